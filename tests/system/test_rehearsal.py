# SPDX-License-Identifier: GPL-2.0-only
"""make demo DTB=: it must be able to fail, and then name the cause."""

import re

import project
import pytest
from common import CM4_BRIDGE, DOWN, READY, SLOW_VCC, UP, command, sheet_edid
from fitting import Result

from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC
from auo_lvds.tree.reading import read
from lab.rig import encoders, rehearsal
from lab.rig.board import Board
from lab.rig.session import LOAD
from lab.trees import dtc, overlays

PANEL = "&{/panel-auo}"
CM4 = "rpi-cm4-sn65dsi84"
TQ = "imx8mp-tqma8mpql-mba8mpxl"
SLOW = """&{/} { sw: switch { compatible = "regulator-fixed"; gpio = <&gpio 5 1>;
    vin-supply = <&auo_panel_vdd>; startup-delay-us = <40000>; }; };
    &auo_panel { power-supply = <&sw>; enable-gpios = <&gpio 6 1>; };"""


def changed(board, model, change=""):
    tree = overlays.merged(board, model)
    return dtc.amend(tree, change) if change else tree


def without(tree, node, name):
    return dtc.build(f"{dtc.source_of(tree)} &{{{node}}} "
                     f"{{ /delete-property/ {name}; }};")


def slow_cm4():
    return without(changed(CM4, "b140xw03", SLOW), "/panel-auo", "enable-gpios")


# Each ends with the edge, the numbers and the nodes that its violation must name.
BROKEN = {
    "slow rail": (
        slow_cm4, r"LVDS on: 6\d\.\d+ ms.*startup-delay-us.*/switch.*bridge@2c"),
    "the encoder's slow supply": (
        lambda: changed(CM4, "b140xw03", SLOW_VCC),
        r"LVDS on: [78]\d\.\d+ ms.*bridge@2c"),
    "delayed enable pin": (
        lambda: changed("imx8mm-tqma8mqml-mba8mx", "b140xw03",
                        "&panel { enable-gpios = <&gpio1 2 0>; };"),
        r"LVDS on: 1\d\d\.\d+ ms.*bridge@2d"),
    "late signal": (
        lambda: changed("r8a77990-ebisu", "b140xw03",
                        PANEL + "{ enable-gpios = <&gpio1 2 0>; };"),
        "ENABLE off: .*lvds-encoder@.*unprepare"),
    "early signal": (
        lambda: changed("exynos4210-smdkv310", "b140xw03",
                        PANEL + "{ enable-gpios = <&gpa0 2 0>; };"),
        "LVDS on: .*fimd.* prepare"),
    "backlight's own supply": (
        lambda: changed("imx6q-sabrelite", "b140xw03",
                        "&backlight_lvds { power-supply = <&reg_can_xcvr>; };"),
        "PWM on: VLED.*/backlight-lvds"),
    "VLED on VDD's switch": (
        lambda: changed("imx6q-novena", "b140rw02",
                        PANEL + "{ vled-supply = <&reg_display>; };"),
        "VLED on: LVDS.*vled-supply.*/panel-auo"),
    "mapping": (lambda: changed(TQ, "b140xw03",
                                PANEL + '{ data-mapping = "vesa-24"; };'),
                "vesa-24 .* jeida-18.*data-mapping.*/panel-auo"),
    "unmarked ports": (
        lambda: without(changed(CM4, "b140rw02"), "/panel-auo/ports/port@1",
                        "dual-lvds-even-pixels"),
        "single-link .* B140RW02 V2 .* dual-link"),
}


@pytest.mark.parametrize("case", BROKEN)
def test_violation_names_its_likely_cause(new_log, case):
    tree, expected = BROKEN[case]
    found = rehearsal.rehearse(read.parse(tree()), new_log()).violations
    assert any(re.match(expected, line) for line in found), found


def test_each_supply_and_pin_that_is_left_out_is_named(new_log):
    change = f"&{{{CM4_BRIDGE}}} {{ io-supply = <&auo_panel_vdd>; }};"
    left_out = rehearsal.rehearse(read.parse(changed(CM4, "b140xw03", change)),
                                  new_log()).transplant.unmodelled
    assert [part for part in left_out if CM4_BRIDGE in part] == [
        f"io-supply of {CM4_BRIDGE}"]


def test_novenas_fixed_links_and_mapping_are_checked_against_the_edid(new_log):
    root = read.parse(changed("imx6q-novena", GENERIC))
    for model, words in (("b140xw03", "/panel-auo"),
                         ("b101uan02", "/ldb/lvds-channel@0")):
        [found] = rehearsal.rehearse(root, new_log(), sheet_edid(model)).violations
        assert words in found


@pytest.mark.parametrize("board, model, change, cause", [
    (TQ, "b140xw03", '&lvds_bridge { compatible = "acme,lvds"; };',
     "bridge@5c: .*acme,lvds"),
    (TQ, "b140xw03", '&pwm2 { status = "disabled"; };', "&pwm2"),
    (TQ, "b140xw03", PANEL + "{ power-supply = <&reg_vcc_12v0>; };",
     "/panel-auo: .*12000 mV"),
    ("imx6q-novena", GENERIC, "", "/panel-auo .*EDID=")])
def test_tree_that_cannot_be_moved_or_powered(new_log, board, model, change, cause):
    with pytest.raises(ToolError, match=cause):
        rehearsal.rehearse(read.parse(changed(board, model, change)), new_log())


@pytest.mark.more
def test_make_demo_says_what_was_real(tmp_path):
    (tmp_path / "evk.dtb").write_bytes(changed("imx8mp-evk", "b140xw03"))
    out = project.made("demo", f"DTB={tmp_path}/evk.dtb")
    for words in ("real driver: fsl-ldb for", "stub: a PWM",
                  "not modelled: the clock tree",
                  "single-link, jeida-18, from its registers",
                  "0 violations", "VDD is always on", "Timing diagram"):
        assert words in out
    four = Result(command("check", tmp_path / "evk.dtb").stdout).verdicts
    assert len(four) == 4 and Result(out).verdicts == four

    (tmp_path / "cm4.dtb").write_bytes(slow_cm4())
    done = project.make("demo", f"DTB={tmp_path}/cm4.dtb")
    assert done.returncode and "VIOLATION: LVDS on" in done.stdout
    assert "VDD is always on" not in done.stdout


@pytest.mark.parametrize("encoder, model, sent", [
    ("sn65dsi84", "b140xw03", (1, "jeida-18")),
    ("sn65dsi84", "b101uan02", (2, "vesa-24")),
    ("imx8mp-ldb", "b140rw02", (2, "jeida-18")),
    ("imx8mp-ldb", "b101uan02", (2, "vesa-24")),
    ("imx93-ldb", "b116xtn04", (1, "jeida-18")),
    ("imx6sx-ldb", "b140xw03", (1, "jeida-18"))])
def test_mainlines_encoders_send_what_the_panel_takes(play, encoder, model, sent):
    if encoder not in ("sn65dsi84", "imx8mp-ldb") and project.SERIES == "6.1":
        pytest.skip("Linux 6.1's LDB driver knows only the i.MX8M Plus")
    log = play(Board(model, encoder=encoder), LOAD, "on", "off").log
    assert log.edges == UP + DOWN
    assert encoders.WIRING[encoder].sent(log)[:2] == sent


@pytest.mark.parametrize("first", [True, False], ids=["panel-lvds-first", "ours-first"])
def test_allwinners_second_compatible_leaves_the_panel_ours(play, first):
    """panel-lvds matches too, but refuses a node that gives no size."""
    theirs = "sh insmod /m/panel-lvds.ko"
    board = Board(panel='compatible = "auo,b140xw03", "panel-lvds";')
    log = play(board, *([theirs, *READY] if first else [*READY, theirs]), "on", "off",
               "sh readlink /sys/devices/platform/panel/driver").log
    assert log.edges == UP + DOWN and log.output.endswith("/panel-auo-lvds")
