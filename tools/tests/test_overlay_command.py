# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay, on real boards."""

import re

import pytest
from common import command, sheet_edid

from auo_lvds.tree import check, clocks, panels, read
from auo_lvds.tree.findings import Subject
from lab.trees import dtc, mainline, overlays

NEWEST = "newest"
MBA8MPXL = "imx8mp-tqma8mpql-mba8mpxl-lvds-g133han01"


@pytest.fixture
def overlay(tmp_path):
    def run(tree, *words):
        (tmp_path / "board.dtb").write_bytes(tree)
        done = command("overlay", tmp_path / "board.dtb", *words, "-o",
                       tmp_path / "out")
        if done.returncode:
            assert not (tmp_path / "out").exists()
            return done.stdout
        text = (tmp_path / "out").read_text()
        assert len(text.splitlines()) < 120
        root = read.parse(dtc.apply(tree, dtc.build(text, "-@")))
        assert [found for found in check.check(root) if found.level == "error"] == []
        return Subject(panels.ours(root)[0])
    return run


def test_backlights_lines_move_and_the_boards_are_kept(overlay):
    tree = mainline.tree(MBA8MPXL, NEWEST)
    old = next(node for node in panels.lvds(read.parse(tree)))
    light = old.target("backlight")
    it = overlay(tree, "--panel", "b140rw02")
    panel = it.panel

    assert "backlight" not in panel and it.video.links == 2
    for new, node, name in [("power-supply", old, "power-supply"),
                            ("enable-gpios", old, "enable-gpios"),
                            ("vled-supply", light, "power-supply"),
                            ("led-enable-gpios", light, "enable-gpios")]:
        assert panel.cells(new) == node.cells(name)
    assert panel.cells("pinctrl-0") == old.cells("pinctrl-0") + light.cells("pinctrl-0")
    assert [bool(node.disabled_at) for node in panel.root.walk()
            if node.path in (old.path, light.path)] == [True, True]
    assert clocks.pll_hz(it.video) == 107800000 * 7 and it.mode == it.sheet.modes[0]


def test_one_link_of_two(overlay):
    it = overlay(mainline.tree(MBA8MPXL, NEWEST), "--panel", "B140XW03")
    assert [end.port for end in it.video.outputs] == [1]


def test_fixed_clock_gets_a_timing_and_the_encoder_the_mapping(overlay):
    it = overlay(mainline.tree("imx6q-sabresd"), "--panel", "b116xtn04")
    assert it.mode.clock_khz == 68572 and 60 <= it.mode.hz < 60.3
    assert it.panel.string("data-mapping") == "jeida-18"


def test_any_other_panel_from_its_edid(overlay, tmp_path):
    (tmp_path / "edid").write_text(sheet_edid("b101uan02").hex(" "))
    it = overlay(mainline.tree(MBA8MPXL, NEWEST), "--edid", tmp_path / "edid")
    assert it.model == "lvds-panel" and it.mode == (157600, 1920, 2100, 1200, 1250)
    assert it.panel.string("data-mapping") == "vesa-24"
    assert (it.panel.number("width-mm"), it.video.links) == (216, 2)


def test_vdd_stays_on_under_a_signal_that_comes_early(overlay):
    it = overlay(mainline.tree("sun8i-a83t-tbs-a711"), "--panel", "b140xw03")
    assert not it.switched and it.panel.is_a("panel-lvds")


def test_one_of_our_own_can_be_replaced(overlay):
    it = overlay(overlays.merged("rpi-cm4-sn65dsi84", "b140rw02"), "--panel",
                 "b154sw01")
    assert (it.model, it.mode.clock_khz) == ("b154sw01", 125000)
    assert "pwms" in it.panel and "led-enable-gpios" in it.panel


def without_symbols(tree):
    return dtc.build(dtc.source_of(tree) + "/ { /delete-node/ __symbols__; };")


@pytest.mark.parametrize("tree, model, cause", [
    (lambda: mainline.tree("imx6dl-b105pv2"), "b140xw03",
     "5000 mV.*needs a 3.3 V rail"),
    (lambda: mainline.tree("px30-engicam-px30-core-ctouch2-of10"), "b140xw03",
     "5000 mV, which SWITCH_REG1 only passes on"),
    (lambda: mainline.tree("imx6q-sabrelite"), "b140rw02",
     "needs two links.*describe it"),
    (lambda: without_symbols(mainline.tree("imx6q-sabrelite")), "b140xw03", "dtc -@"),
    (lambda: mainline.tree("imx8mp-evk"), "b140xw03", "no LVDS panel"),
    (lambda: mainline.tree("tegra20-acer-a500-picasso"), "b140xw03", "on for 300 ms"),
    (lambda: mainline.tree("imx6q-sabrelite"), "b999", "unknown panel"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_refusal_says_what_would_have_to_change(overlay, tree, model, cause):
    assert re.match(f"error: .*{cause}", overlay(tree(), "--panel", model))
