# SPDX-License-Identifier: GPL-2.0-only
"""Trees on which a guess would be wrong. Each file's head has its wanted result."""

import re

import fitting
import pytest
from common import command
from fitting import Result, small_tree

ONE, TWO = ("--panel", "b140xw03"), ("--panel", "b140rw02")
WIRED = ("--adapter", "--vdd-gpio", "gpio:5", "--pwm", "pwm")


@pytest.fixture
def overlay(tmp_path):
    return lambda name, *words, more="": fitting.overlay(tmp_path,
                                                         small_tree(name, more), *words)


def test_nothing_beyond_an_unknown_device_is_enabled(overlay):
    made = overlay("nxp-imx95-second-stream", *ONE)
    assert made.node("/interleaver/channel@0").disabled_at
    assert "This enables" not in made.said
    assert made.board.chain.stages[-1].node.path == "/pixel-link"


def test_what_an_unknown_device_may_read_from_the_panel_is_kept(overlay):
    made = overlay("nxp-imx95-second-stream", *ONE, more="""
        &{/panel} { acme,lane-order = <3 2 1 0>; bus-format = <0x1011>; };
        &panel_in { acme,swing; };""")
    panel = made.board.panel
    assert panel.cells("acme,lane-order") == (3, 2, 1, 0)
    assert panel.number("bus-format") == 0x1010 and "acme,swing" in panel.endpoints[0]
    assert "/pixel-link may read acme,lane-order, bus-format" in made.header


def test_enabled_channel_is_followed(overlay):
    made = overlay("nxp-one-way-link", *ONE)
    assert made.board.chain.outputs[0].owner.name == "lvds-channel@1"
    assert made.node("/ldb-display-controller/lvds-channel@0").disabled_at


@pytest.mark.parametrize("words", [(), ("--pwm", "/pwm-lvds")], ids=["kept", "named"])
def test_spare_cell_of_pwms_is_ignored(overlay, words):
    assert overlay("pwm-spare-cell", *ONE,
                   *words).board.panel.cells("pwms")[1:] == (0, 2500000)


def test_a10_has_no_lvds_in_mainline(overlay):
    made = overlay("allwinner-a10", *ONE)
    assert made.refuses("no LVDS for this TCON") and made.states.startswith("cannot")


def test_olimexs_two_links(overlay):
    assert overlay("allwinner-two-links", *ONE).refuses("has 1 link.*sends 2")
    fitted = overlay("allwinner-two-links", *TWO).board
    assert fitted.chain.links == 2 and "allwinner,lvds-dual-link" in fitted.panel.endpoints[0]


@pytest.mark.parametrize("compatible, doubt", [
    ("toshiba,tc358775", "a third or a sixth"), ("acme,bridge", "acme,bridge was not")])
def test_encoder_that_the_user_names_is_one(overlay, compatible, doubt):
    made = overlay("tc358775-no-panel", *ONE, "--encoder", "/bridge", *WIRED,
                   more=f'&tc {{ compatible = "{compatible}"; }};')
    assert [end.port for end in made.board.chain.outputs] == [1]
    assert re.match(f"picture: unknown: .*{doubt}", made.verdicts[0])


def test_vled_that_is_always_on_needs_a_switch(overlay):
    assert re.match("backlight: needs: .*VLED is always on",
                    overlay("vled-always-on", *ONE).verdicts[2])


def test_each_change_to_the_boards_backlight_is_noted(overlay):
    mode = fitting.TREES.parent / "timings/xorg-modeline.txt"
    header = overlay("brightness-floor", "--timing", mode, "--mapping",
                     "vesa-24").header
    for words in ("ran at 40000 Hz, and now runs at 400 Hz", "least duty was 16%",
                  "auo,pwm-range-hz and auo,pwm-min-duty-percent"):
        assert words in header


def test_even_pixels_on_the_ldbs_first_link():
    done = command("check", fitting.TREES / "ldb-swapped-links.dts")
    assert done.returncode == 1
    assert re.match("picture: cannot: .*its probe fails",
                    Result(done.stdout).verdicts[0])
