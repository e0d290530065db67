# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay on its board's real tree, and check-dtb on common mistakes."""

import re
from collections import Counter

import pytest
from common import timing

from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS
from lab.host import run
from lab.trees import dtc, dtcheck, overlays, schema

PANEL = "&{/panel-auo}"
TQ = "imx8mp-tqma8mpql-mba8mpxl"
PX30 = "px30-engicam-px30-core-ctouch2"


def test_every_overlay_is_covered_and_builds_quietly():
    assert len(overlays.PAIRS) == len(list(overlays.DTS.glob("*.dtso")))
    assert len({board for board, _ in overlays.PAIRS}) >= 8
    boards = Counter(model for _, model in overlays.PAIRS)
    assert all(boards[model] >= 2 for model in PANELS) and boards[GENERIC]
    assert "Warning" not in (overlays.built() / "log").read_text()


@pytest.mark.parametrize("board, model", overlays.PAIRS)
def test_overlay(board, model):
    tree = overlays.merged(board, model)
    assert f"auo,{model}\0".encode() in tree
    findings = dtcheck.check(tree)
    if board == "imx8mm-tqma8mqml-mba8mx":
        # The board's own tree has this, and an overlay cannot delete it.
        level, text = findings.pop()
        assert level == "warning" and "'data-lanes' was unexpected" in text
    assert findings == []
    assert dtcheck.dtc_warnings(tree) <= dtcheck.dtc_warnings(overlays.base(board))


def disabled(label):
    return f'&{label} {{ status = "disabled"; }};'


MISTAKES = {
    "disabled PWM": (TQ, "b140xw03", disabled("pwm2"),
                     r"error: .*pwms needs .*/pwm@30670000, which is disabled"),
    "disabled PWM behind a backlight": (
        "imx6q-sabrelite", "b140xw03", disabled("pwm4"),
        r"error: /backlight-lvds: pwms needs .* disabled"),
    "disabled PHY": (PX30, "b140xw03", disabled("dsi_dphy"),
                     r"error: .*/lvds: phys needs /phy@.* disabled"),
    "disabled encoder": (TQ, "b140xw03", disabled("lvds_bridge"),
                         r"error: .*the link needs .*bridge@5c, which is disabled"),
    "disabled controller": (TQ, "b140xw03", disabled("lcdif2"),
                            r"error: .*its input .*display-controller.* disabled"),
    "PWM a cell short": (TQ, "b140xw03", PANEL + "{ pwms = <&pwm2 0 1000000>; };",
                         r"error: .*pwms has 2 cells .* #pwm-cells = <3>"),
    "VESA to 18 bits": (TQ, "b140xw03", PANEL + '{ data-mapping = "vesa-24"; };',
                        r"error: .*is sent vesa-24, but b140xw03 takes jeida-18"),
    "18 bits to VESA": (
        "r8a774c0-ek874", "b101uan02", PANEL + '{ data-mapping = "jeida-18"; };',
        r"error: .*is sent jeida-18, but b101uan02 takes vesa-24"),
    "VESA forced by the encoder": (
        "imx6q-novena", "b140rw02",
        '&ldb { lvds-channel@0 { fsl,data-mapping = "spwg"; }; };',
        r"error: .*is sent vesa-24, but b140rw02 takes jeida-18"),
    "two links on one": (TQ, "b140xw03", PANEL + '{ compatible = "auo,b140rw02"; };',
                         r"error: .*b140rw02 has 2 link\(s\), but .* sends 1"),
    "one link on two": (
        "imx6q-novena", "b140rw02", PANEL + '{ compatible = "auo,b140xw03"; };',
        r"error: .*b140xw03 has 1 link\(s\), but /ldb sends 2"),
    "backlight period": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { pwms = <&pwm4 0 50000 0>; };",
        r"error: .*period 50000 ns, in Hz, is 20000, outside b140xw03's 100-1000"),
    "backlight levels": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { brightness-levels = <0 4 255>; };",
        r"warning: .*less than b140xw03's least duty, 5%"),
    "backlight switches VLED": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { power-supply = <&reg_can_xcvr>; };",
        r"warning: .*make it the panel's vled-supply"),
    "clock over the encoder's": (
        TQ, "b140xw03", PANEL + f"{{ {timing(90000, 1366, 1800, 768, 830)} }};",
        r"error: .*the clock is 90000 kHz, above its 80000 on 1 link"),
    "clock that the PLL cannot make": (
        "imx6q-sabrelite", "b140xw03",
        f"&{{/panel-lvds0}} {{ {timing(69300, 1366, 1436, 768, 803)} }};",
        r"warning: .*cannot make 69300 kHz; give a panel-timing for 68571"),
    "timing outside the window": (
        "imx8mp-evk", "b116xtn04",
        PANEL + f"{{ {timing(74250, 1366, 1400, 768, 960)} }};",
        r"error: .*vertical total is 960, outside b116xtn04's 776-948"),
    "one-way link": (
        TQ, "b140xw03", "&ldb_lvds_ch0 { remote-endpoint = <&ldb_lvds_ch1>; };",
        r"error: .*endpoint does not point back"),
    "12 V on VDD": (TQ, "b140xw03", PANEL + "{ power-supply = <&reg_vcc_12v0>; };",
                    r"error: .*power-supply in mV is 12000, outside .* 3000-3600"),
    "EDID address taken": (
        "r8a77990-ebisu", GENERIC, PANEL + "{ ddc-i2c-bus = <&i2c_dvfs>; };",
        r"error: .*eeprom@50: has the EDID's address"),
    "misspelt property": (
        TQ, "b140xw03", PANEL + "{ vdd-supply = <&reg_vcc_3v3>; };",
        r"error: binding: .*'vdd-supply'"),
    "backlight with pwms": (
        TQ, "b140xw03", PANEL + "{ backlight = <&backlight_lvds>; };",
        r"error: binding: .*backlight"),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_mistake_is_named(tmp_path, capsys, mistake):
    board, model, change, expected = MISTAKES[mistake]
    path = tmp_path / "board.dtb"
    path.write_bytes(overlays.amend(overlays.merged(board, model), change))
    status = dtcheck.check_dtb(str(path))
    assert re.search(f"(?m)^{expected}", capsys.readouterr().out)
    assert status == expected.startswith("error")


@pytest.mark.parametrize("content, cause", [
    (lambda: b"hello, world\n", "not a compiled device tree: it starts 68 65"),
    (lambda: b"/dts-v1/;\n/ { };\n", "it is source"),
    (lambda: overlays.base(TQ)[:999], "cut short"),
    (lambda: overlays.base(TQ)[:40] + bytes(1 << 20), "damaged"),
    (lambda: (overlays.built() / f"{TQ}-b140xw03.dtbo").read_bytes(),
     "this is an overlay"),
    (lambda: overlays.base(TQ), "no node has one of the compatibles auo,b101uan02"),
    (lambda: overlays.amend(overlays.merged(TQ, "b140xw03"),
                            disabled("{/panel-auo}")), "/panel-auo is disabled"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_file_that_cannot_be_checked(content, cause):
    with pytest.raises(ToolError, match=cause):
        dtcheck.check(content())


def test_binding_and_its_examples_pass_dt_schema(tmp_path):
    binding = schema.folder() / "display/panel" / schema.BINDING.name
    assert run(["dt-doc-validate", "-u", schema.folder(), binding]) == ""

    (tmp_path / "example.dts").write_text(run(["dt-extract-example", binding]))
    tree = dtc.build(overlays.preprocess(tmp_path / "example.dts"))
    assert tree.count(b"auo,") == 3
    assert schema.validate(tree) == []
