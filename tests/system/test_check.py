# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check, on common mistakes and on each form of device tree."""

import json
import re

import pytest
from checking import checked, names, states
from common import CM4_BRIDGE, SLOW_VCC, command, timing
from fitting import codes_in, small_tree

from auo_lvds.sheets import GENERIC
from auo_lvds.tree.checking import check, switching
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect
from auo_lvds.tree.reading import read
from lab.host import ROOT
from lab.trees import dtc, overlays

PANEL = "&{/panel-auo}"
TQ = "imx8mp-tqma8mpql-mba8mpxl"
PX30 = "px30-engicam-px30-core-ctouch2"
CM4 = "rpi-cm4-sn65dsi84"


def switch(more="", chip="gpio"):
    return f"""&{{/}} {{ sw: switch {{ compatible = "regulator-fixed";
        gpio = <&{chip} 5 0>; enable-active-high; {more} }}; }};
        {PANEL} {{ power-supply = <&sw>; }};"""


def disabled(label):
    return f'&{label} {{ status = "disabled"; }};'


# Each ends with its finding's level and code, and the names and numbers that it gives.
MISTAKES = {
    "disabled PWM": (TQ, "b140xw03", disabled("pwm2"),
                     "error device-disabled pwm@30670000 pwms"),
    "disabled PWM behind a backlight": (
        "imx6q-sabrelite", "b140xw03", disabled("pwm4"),
        "error device-disabled &pwm4 &backlight_lvds"),
    "disabled PHY": (PX30, "b140xw03", disabled("dsi_dphy"),
                     "error device-disabled &dsi_dphy phys"),
    "disabled encoder": (TQ, "b140xw03", disabled("lvds_bridge"),
                         "error device-disabled bridge@5c"),
    "disabled controller": (TQ, "b140xw03", disabled("lcdif2"),
                            "error device-disabled &lcdif2"),
    "PWM a cell short": (TQ, "b140xw03", PANEL + "{ pwms = <&pwm2 0 1000000>; };",
                         "error pwm-invalid #pwm-cells <3>"),
    "VESA to 18 bits": (TQ, "b140xw03", PANEL + '{ data-mapping = "vesa-24"; };',
                        "error mapping-mismatch vesa-24 jeida-18"),
    "18 bits to VESA": (
        "r8a774c0-ek874", "b101uan02", PANEL + '{ data-mapping = "jeida-18"; };',
        "error mapping-mismatch jeida-18 vesa-24"),
    "VESA forced by the encoder": (
        "imx6q-novena", "b140rw02",
        '&ldb { lvds-channel@0 { fsl,data-mapping = "spwg"; }; };',
        "error mapping-mismatch vesa-24 fsl,data-mapping"),
    "two links on one": (TQ, "b140xw03", PANEL + '{ compatible = "auo,b140rw02"; };',
                         "error link-count b140rw02 &lvds_bridge"),
    "one link on two": (
        "imx6q-novena", "b140rw02", PANEL + '{ compatible = "auo,b140xw03"; };',
        "error link-count b140xw03 &ldb"),
    "backlight period": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { pwms = <&pwm4 0 50000 0>; };",
        "error pwm-frequency 50000 20000 100-1000"),
    "backlight levels": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { brightness-levels = <0 4 255>; };",
        "warning pwm-min-duty 5%"),
    "backlight switches VLED": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { power-supply = <&reg_can_xcvr>; };",
        "warning backlight-order vled-supply"),
    "clock over the encoder's": (
        TQ, "b140xw03", PANEL + f"{{ {timing(90000, 1366, 1800, 768, 830)} }};",
        "error clock-limit 90000 80000"),
    "clock that the PLL cannot make": (
        "imx6q-sabrelite", "b140xw03",
        f"&{{/panel-lvds0}} {{ {timing(69300, 1366, 1436, 768, 803)} }};",
        "warning clock-mismatch 69300 68572"),
    "timing outside the window": (
        "imx8mp-evk", "b116xtn04",
        PANEL + f"{{ {timing(74250, 1366, 1400, 768, 960)} }};",
        "error mode-out-of-range 960 776-948"),
    "one-way link": (
        TQ, "b140xw03", "&ldb_lvds_ch0 { remote-endpoint = <&ldb_lvds_ch1>; };",
        "error graph-one-way &ldb_lvds_ch0"),
    "12 V on VDD": (TQ, "b140xw03", PANEL + "{ power-supply = <&reg_vcc_12v0>; };",
                    "error vdd-voltage 12000 3000-3600"),
    "EDID address taken": (
        "r8a77990-ebisu", GENERIC, PANEL + "{ ddc-i2c-bus = <&i2c_dvfs>; };",
        "error ddc-address-taken eeprom@50"),
    "misspelt property": (
        TQ, "b140xw03", PANEL + "{ vdd-supply = <&reg_vcc_3v3>; };",
        "error property-unknown vdd-supply power-supply"),
    "backlight with pwms": (
        TQ, "b140xw03", PANEL + "{ backlight = <&backlight_lvds>; };",
        "error property-conflict backlight pwms"),
    "a switch fed from 5 V": (
        CM4, "b140xw03", """&{/} { v5: five { compatible = "regulator-fixed";
            regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>;
        }; };""" + switch("vin-supply = <&v5>;"),
        "error vdd-voltage 5000 &v5 &sw"),
    "a PMIC's switch fed from 5 V": (
        PX30, "b140xw03", PANEL + "{ power-supply = <&vcc3v3_lcd>; };",
        "error vdd-voltage 5000 &vcc3v3_lcd"),
    "a slow rail and a slow encoder": (
        CM4, "b140xw03", switch("startup-delay-us = <25000>;"),
        "error vdd-too-slow 54 25 startup-delay-us 29"),
    "a delayed enable pin": (
        "imx8mm-tqma8mqml-mba8mx", "b140xw03",
        "&panel { enable-gpios = <&gpio1 2 0>; };", "error vdd-too-slow 169"),
    "a signal that stops late": (
        "r8a77990-ebisu", "b140xw03", PANEL + "{ enable-gpios = <&gpio1 2 0>; };",
        "error signal-without-vdd &lvds1 unprepare"),
    "a signal that starts early": (
        "exynos4210-smdkv310", "b140xw03", PANEL + "{ enable-gpios = <&gpa0 2 0>; };",
        "error signal-without-vdd &fimd prepare"),
    "one GPIO twice": (
        CM4, "b140xw03", PANEL + "{ led-enable-gpios = <&gpio 17 0>; };",
        "error gpio-conflict 17 led-enable-gpios"),
    "a hogged GPIO": (
        CM4, "b140xw03", "&gpio { hog { gpio-hog; gpios = <27 0>; output-low; }; };",
        "error gpio-conflict 27 /hog"),
    "a splash that is cut": (
        TQ, "b140xw03", '&{/chosen} { fb { compatible = "simple-framebuffer"; }; };',
        "warning splash-cut /regulator /fb"),
    "a backlight that is always lit": (
        "exynos4210-smdkv310", "b140xw03", PANEL + "{ };",
        "warning backlight-always-on /panel-auo"),
    "falling levels": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { brightness-levels = <9 5 0>; };",
        "warning pwm-levels-fall /backlight-lvds"),
    "the LDB's clock": (
        TQ, "b140xw03",
        "&lvds_bridge { assigned-clock-rates = <519750000 970200000>; };",
        "error clock-mismatch 519750000 485100000"),
    "display-timings": (TQ, "b140xw03", PANEL + "{ display-timings { }; };",
                        "error property-unknown display-timings panel-timing"),
    "enable-delay-ms": (
        TQ, "b140xw03", PANEL + "{ enable-delay-ms = <120>; };",
        "error property-unknown enable-delay-ms auo,signal-to-backlight-ms"),
    "rockchip,data-mapping": (
        PX30, "b140xw03",
        PANEL + '{ rockchip,data-mapping = "jeida"; rockchip,data-width = <24>; };',
        "error property-unknown rockchip,data-mapping jeida-24"),
    "an absurd wait": ("r8a77990-ebisu", GENERIC,
                       PANEL + "{ auo,power-off-ms = <9>; };",
                       "error property-invalid auo,power-off-ms 100-5000"),
    "given waits": ("r8a77990-ebisu", GENERIC,
                    PANEL + "{ auo,power-off-ms = <1000>; };",
                    "note generic-delays 300 200 1000"),
    "a clock that vc4 would change": (
        CM4, "b140xw03", PANEL + f"{{ {timing(69300, 1366, 1436, 768, 803)} }};",
        "warning clock-mismatch 69300 71428"),
    "one PWM twice": (
        TQ, "b140xw03", "&{/} { fan { pwms = <&pwm2 0 40000 0>; }; };",
        "error pwm-conflict pwm@30670000 /fan /panel-auo"),
    "a low VLED": (TQ, "b140xw03", PANEL + "{ vled-supply = <&reg_vcc_3v3>; };",
                   "warning vled-voltage 3300 7000-21000"),
    "no VLED": (CM4, "b140xw03", PANEL + "{ };", "warning vled-missing /panel-auo"),
    "a backlight with no PWM": (
        "exynos4210-smdkv310", "b140xw03",
        """&{/} { bl: bl { compatible = "gpio-backlight"; gpios = <&gpa0 2 0>; }; };"""
        + PANEL + "{ backlight = <&bl>; };",
        "warning pwm-missing /bl"),
    "VDD held on": (
        "imx8mp-evk", "b140xw03",
        switch(chip="gpio5") + "&{/} { touch { vdd-supply = <&sw>; }; };",
        "warning vdd-shared /switch /touch"),
    "VDD held on through its pin": (
        "imx8mp-evk", "b140xw03", switch(chip="gpio5") + """&{/} { twin {
            compatible = "regulator-fixed"; gpio = <&gpio5 5 0>;
            regulator-always-on; }; };""",
        "warning vdd-shared /switch /twin"),
    "channel B alone": (
        CM4, "b140xw03", "&{" + CM4_BRIDGE + "/ports/port@2} { reg = <3>; };",
        "error encoder-port bridge@2c port@2"),
    "the encoder's slow supply": (
        CM4, "b140xw03", SLOW_VCC, "error vdd-too-slow 79 69"),
    "a burst clock for another mode": (
        "imx8mm-tqma8mqml-mba8mx", "b140xw03",
        "&mipi_dsi { samsung,burst-clock-frequency = <891000000>; };",
        "error clock-mismatch 148500 samsung,burst-clock-frequency 415800000"),
    "R-Car's back porch": (
        "r8a77990-ebisu", "b116xtn04", PANEL + '{ compatible = "auo,b140xw03"; };',
        "error mode-unsupported hback-porch 45 32"),
}


def changed(board, model, change):
    return dtc.amend(overlays.merged(board, model), change)


@pytest.mark.parametrize("mistake", MISTAKES)
def test_mistake_is_named(mistake):
    board, model, change, expected = MISTAKES[mistake]
    level, code, *facts = expected.split()
    findings = check.check_tree(read.parse(changed(board, model, change)))
    assert any((found.level, str(found.code)) == (level, code)
               and all(fact in f"{found.path} {found.line}" for fact in facts)
               for found in findings), "\n".join(found.line for found in findings)
    assert bool(check.errors(findings)) == (level == "error")


@pytest.mark.parametrize("mistake", [
    "disabled encoder", "disabled controller", "one-way link",
    "clock over the encoder's"])
def test_consequences_of_a_mistake_are_left_out(mistake):
    findings = check.check_tree(read.parse(changed(*MISTAKES[mistake][:3])))
    assert len(check.errors(findings)) == 1


def test_text_and_json_give_the_same_findings(tmp_path):
    path = tmp_path / "board.dtb"
    path.write_bytes(changed(*MISTAKES["disabled PWM"][:3]))
    text, done = command("check", path), command("check", path, "--json")
    data = json.loads(done.stdout)
    assert text.returncode == done.returncode == data["errors"] == 1
    assert data["verdicts"] == {"picture": "cannot", "colours": "ok", "backlight": "ok",
                                "vdd": "ok"}
    assert [found["code"] for found in data["findings"]] == codes_in(text.stdout)
    first = data["findings"][0]
    assert (first["name"], first["verdict"]) == ("&pwm2", "picture")
    assert first["node"].endswith("/pwm@30670000")
    assert text.stdout.splitlines()[:3] == [
        "picture: cannot",
        f"  error: &pwm2: {first['message']}. {first['fix']} [device-disabled]",
        "colours: ok"]


def test_every_code_of_the_catalogue_is_reported_somewhere():
    sources = "".join(path.read_text() for path in
                      (ROOT / "tools/auo_lvds/tree").rglob("*.py")
                      if path.name != "codes.py")
    assert set(re.findall(r"\bCode\.([A-Z_]+)", sources)) == set(Code.__members__)


def test_unknown_device_is_named_and_is_no_pass():
    assert states(checked(overlays.merged(TQ, "b140xw03"))) == "ok ok ok ok"
    findings = checked(changed(TQ, "b140xw03", """&lcdif2 { compatible = "acme,lcd"; };
        &pwm2 { compatible = "acme,pwm"; };"""))
    assert states(findings) == "unknown ok unknown unknown"
    assert names(findings, Code.DRIVER_UNKNOWN) == {"&lcdif2", "&pwm2"}


@pytest.mark.parametrize("flag, more, states_wanted", [
    (0, "", "ok ok ok needs"), (1, "enable-active-high;", "ok ok ok needs"),
    (1, "", "ok ok ok ok"), (0, "enable-active-high;", "ok ok ok ok")])
def test_regulator_whose_flag_the_kernel_overrides(flag, more, states_wanted):
    findings = checked(changed(TQ, "b140xw03", f"""&{{/}} {{ sw: switch {{
        compatible = "regulator-fixed"; gpio = <&gpio5 31 {flag}>; {more}
        vin-supply = <&reg_vcc_3v3>; }}; }}; {PANEL} {{ power-supply = <&sw>; }};"""))
    assert states(findings) == states_wanted
    assert bool(names(findings, Code.REGULATOR_POLARITY)) == ("needs" in states_wanted)


@pytest.mark.parametrize("volts", [12, 24])
def test_b101uan02_takes_any_input_for_the_boards_led_driver(volts):
    """Its 21.6-26.4 V is across the LED strings, after that driver."""
    findings = checked(changed(TQ, "b140rw02", f"""&{{/}} {{ led: led {{
        compatible = "regulator-fixed"; regulator-min-microvolt = <{volts}000000>;
        regulator-max-microvolt = <{volts}000000>; }}; }};
        {PANEL} {{ compatible = "auo,b101uan02"; vled-supply = <&led>; }};"""))
    assert [found.code for found in findings
            if found.aspect is Aspect.BACKLIGHT] == [Code.VLED_UNKNOWN]


@pytest.mark.parametrize("name, fix", [
    ("one-link-board", '"auo,lvds-panel".'),
    ("allwinner-two-links", '"auo,lvds-panel", "panel-lvds"')])
def test_panel_lvds_is_checked_as_the_generic_panel(name, fix):
    root, [how] = switching.switched(read.parse(small_tree(name, f"""&{{/panel}} {{
        compatible = "example,panel", "panel-lvds"; width-mm = <309>; height-mm = <174>;
        {timing(69300, 1366, 1436, 768, 803)} }};""")))
    findings = check.check_tree(root)
    assert how.code is Code.STILL_PANEL_LVDS and fix in how.fix
    assert names(findings, Code.PWM_FREQUENCY)
    assert not names(findings, Code.COMPATIBLE_CONFLICT, Code.NEEDS_PANEL_LVDS)


def test_generic_panel_can_declare_its_backlights_frequency():
    def pwm_findings(more):
        root = read.parse(small_tree(
            "one-link-board", f'&panel {{ compatible = "auo,lvds-panel"; {more} }};'))
        return [found for found in check.check_tree(root)
                if found.code is Code.PWM_FREQUENCY or found.level == "error"]

    [found] = pwm_findings("")
    assert "auo,pwm-range-hz" in found.fix
    assert pwm_findings("auo,pwm-range-hz = <200 25000>;") == []


def test_command_says_how_to_switch_from_panel_lvds(tmp_path):
    (tmp_path / "a.dtb").write_bytes(small_tree("one-link-board"))
    done = command("check", tmp_path / "a.dtb")
    assert {"still-panel-lvds", "mode-missing"} <= set(codes_in(done.stdout))


def test_a_count_of_gpios_is_no_phandle():
    tree = dtc.amend(overlays.merged(CM4, "b140xw03"),
                     "&gpio { ti,ngpio = <9999>; snps,nr-gpios = <9999>; };")
    assert check.errors(check.check_tree(read.parse(tree))) == []


def unfold(node, folder):
    folder.mkdir()
    for name, value in {**node.props, "name": b"x\0"}.items():
        (folder / name).write_bytes(value)
    for child in node.children:
        unfold(child, folder / child.name)


def test_source_and_proc_read_as_the_blob_does(tmp_path):
    board, model, change, _ = MISTAKES["disabled PWM"]
    blob = dtc.amend(overlays.merged(board, model), change)
    (tmp_path / "flat.dts").write_text(dtc.source_of(blob), encoding="utf-16")
    unfold(read.parse(blob), tmp_path / "proc")
    want = check.check_tree(read.parse(blob))
    assert want and all(check.check_tree(read.load(str(tmp_path / name))) == want
                        for name in ("flat.dts", "proc"))


def test_source_with_labels_and_references(tmp_path):
    (tmp_path / "a.dts").write_text('''/dts-v1/; /memreserve/ 0 0x1000; // a comment
        / { v: v { compatible = "regulator-fixed"; regulator-max-microvolt = <5000000>;
                regulator-min-microvolt = <0x4c4b40>; x = /bits/ 8 <1 2>, [ab cd]; };
            p: p { compatible = "auo,b140xw03"; /* } */ }; };
        &p { power-supply = <&v>; };''')
    findings = check.check_tree(read.load(str(tmp_path / "a.dts")))
    assert names(findings, Code.VDD_VOLTAGE) == {"&p"}


@pytest.mark.parametrize("content, cause", [
    (lambda: b"hello, world\n", "not a device tree: it starts 68 65"),
    (lambda: b'/dts-v1/;\n#include "soc.dtsi"\n', "line 2: .* must be flat"),
    (lambda: b"/dts-v1/;\n/ { a = <GPIO_ACTIVE_LOW>; };", "line 2: .* not a number"),
    (lambda: b"/dts-v1/;\n/ { a {", "ends too soon"),
    (lambda: b"/dts-v1/; /plugin/;", "this is an overlay"),
    (lambda: b"/dts-v1/; / {" + b"a {" * 5000, "nest too deeply"),
    (lambda: overlays.base(TQ)[:999], "cut short"),
    (lambda: overlays.base(TQ)[:40] + bytes(1 << 20), "damaged"),
    (lambda: (overlays.built() / f"{TQ}-b140xw03.dtbo").read_bytes(),
     "this is an overlay"),
    (lambda: overlays.base(TQ), "no node has one of the compatibles auo,b101uan02"),
    (lambda: dtc.amend(overlays.merged(TQ, "b140xw03"), disabled("{/panel-auo}")),
     "/panel-auo is disabled"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_file_that_cannot_be_checked(tmp_path, content, cause):
    (tmp_path / "tree").write_bytes(content())
    done = command("check", tmp_path / "tree")
    assert done.returncode == 1 and re.match(f"error: .*{cause}", done.stdout)
