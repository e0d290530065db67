# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check, on common mistakes and on each form of tree."""

import re

import pytest
from common import CM4_BRIDGE, SLOW_VCC, command, timing
from fitting import Result

from auo_lvds.sheets import GENERIC
from auo_lvds.tree.checking import check
from auo_lvds.tree.reading import read
from lab.trees import dtc, overlays

PANEL = "&{/panel-auo}"
TQ = "imx8mp-tqma8mpql-mba8mpxl"
PX30 = "px30-engicam-px30-core-ctouch2"
CM4 = "rpi-cm4-sn65dsi84"


def switch(more="", chip="gpio"):
    return f"""&{{/}} {{ sw: switch {{ compatible = "regulator-fixed";
        gpio = <&{chip} 5 0>; {more} }}; }}; {PANEL} {{ power-supply = <&sw>; }};"""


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
        r"warning: .*cannot make 69300 kHz; give a panel-timing for 68572"),
    "timing outside the window": (
        "imx8mp-evk", "b116xtn04",
        PANEL + f"{{ {timing(74250, 1366, 1400, 768, 960)} }};",
        r"error: .*vertical total is 960, outside B116XTN04.0's 776-948"),
    "one-way link": (
        TQ, "b140xw03", "&ldb_lvds_ch0 { remote-endpoint = <&ldb_lvds_ch1>; };",
        r"error: .*endpoint does not point back"),
    "12 V on VDD": (TQ, "b140xw03", PANEL + "{ power-supply = <&reg_vcc_12v0>; };",
                    r"error: .*power-supply is 12000 mV, outside .* 3000-3600"),
    "EDID address taken": (
        "r8a77990-ebisu", GENERIC, PANEL + "{ ddc-i2c-bus = <&i2c_dvfs>; };",
        r"error: .*eeprom@50: has the EDID's address"),
    "misspelt property": (
        TQ, "b140xw03", PANEL + "{ vdd-supply = <&reg_vcc_3v3>; };",
        r"error: .*'vdd-supply' is not read: write power-supply"),
    "backlight with pwms": (
        TQ, "b140xw03", PANEL + "{ backlight = <&backlight_lvds>; };",
        r"error: .*backlight and pwms are both set"),
    "a switch fed from 5 V": (
        CM4, "b140xw03", """&{/} { v5: five { compatible = "regulator-fixed";
            regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>;
        }; };""" + switch("vin-supply = <&v5>;"),
        r"error: .*5000 mV, which switch only passes on from /five.* refuses"),
    "a PMIC's switch fed from 5 V": (
        PX30, "b140xw03", PANEL + "{ power-supply = <&vcc3v3_lcd>; };",
        r"error: .*5000 mV, which SWITCH_REG1 only passes on"),
    "a slow rail and a slow encoder": (
        CM4, "b140xw03", switch("startup-delay-us = <25000>;"),
        r"error: .*on for 54 ms .* 25 ms for startup-delay-us of /switch, and 29 ms"),
    "a delayed enable pin": (
        "imx8mm-tqma8mqml-mba8mx", "b140xw03",
        "&panel { enable-gpios = <&gpio1 2 0>; };", r"error: .*on for 169 ms"),
    "a signal that stops late": (
        "r8a77990-ebisu", "b140xw03", PANEL + "{ enable-gpios = <&gpio1 2 0>; };",
        r"error: .*VDD is switched, but .*lvds.* stops after the panel's unprepare"),
    "a signal that starts early": (
        "exynos4210-smdkv310", "b140xw03", PANEL + "{ enable-gpios = <&gpa0 2 0>; };",
        r"error: .*fimd.* starts before the panel's prepare"),
    "one GPIO twice": (
        CM4, "b140xw03", PANEL + "{ led-enable-gpios = <&gpio 17 0>; };",
        r"error: .*GPIO 17 is claimed by .*panel-auo.*"),
    "a hogged GPIO": (
        CM4, "b140xw03", "&gpio { hog { gpio-hog; gpios = <27 0>; output-low; }; };",
        r"error: .*GPIO 27 is claimed by .*/hog"),
    "a splash that is cut": (
        TQ, "b140xw03", '&{/chosen} { fb { compatible = "simple-framebuffer"; }; };',
        r"warning: /regulator.*: lacks regulator-boot-on.*/chosen/fb"),
    "a backlight that is always lit": (
        "exynos4210-smdkv310", "b140xw03", PANEL + "{ };",
        r"warning: .*nothing can darken the backlight"),
    "falling levels": (
        "imx6q-sabrelite", "b140xw03",
        "&backlight_lvds { brightness-levels = <9 5 0>; };",
        r"warning: .*brightness-levels fall"),
    "the LDB's clock": (
        TQ, "b140xw03",
        "&lvds_bridge { assigned-clock-rates = <519750000 970200000>; };",
        r"error: .*gives the LDB 519750000 Hz, but seven times .* is 485100000"),
    "display-timings": (TQ, "b140xw03", PANEL + "{ display-timings { }; };",
                        r"error: .*'display-timings' .* as the node panel-timing"),
    "enable-delay-ms": (TQ, "b140xw03", PANEL + "{ enable-delay-ms = <120>; };",
                        r"error: .*'enable-delay-ms' .* auo,signal-to-backlight-ms"),
    "rockchip,data-mapping": (
        PX30, "b140xw03",
        PANEL + '{ rockchip,data-mapping = "jeida"; rockchip,data-width = <24>; };',
        r"error: .*'rockchip,data-mapping' .* write data-mapping = .jeida-24."),
    "an absurd wait": ("r8a77990-ebisu", GENERIC,
                       PANEL + "{ auo,power-off-ms = <9>; };",
                       r"error: .*auo,power-off-ms is 9, outside 100-5000"),
    "given waits": ("r8a77990-ebisu", GENERIC,
                    PANEL + "{ auo,power-off-ms = <1000>; };",
                    r"note: .*waits 300 ms .* 200 ms .* 1000 ms with VDD off"),
    "a clock that vc4 would change": (
        CM4, "b140xw03", PANEL + f"{{ {timing(69300, 1366, 1436, 768, 803)} }};",
        r"warning: .*cannot make 69300 kHz; give a panel-timing for 71428"),
    "one PWM twice": (
        TQ, "b140xw03", "&{/} { fan { pwms = <&pwm2 0 40000 0>; }; };",
        r"error: .*pwm@30670000: PWM 0 is claimed by /fan and by /panel-auo"),
    "a low VLED": (TQ, "b140xw03", PANEL + "{ vled-supply = <&reg_vcc_3v3>; };",
                   r"warning: .*vled-supply is 3300 mV, outside b140xw03's 7000-21000"),
    "no VLED": (CM4, "b140xw03", PANEL + "{ };", r"warning: .*nothing supplies VLED"),
    "a backlight with no PWM": (
        "exynos4210-smdkv310", "b140xw03",
        """&{/} { bl: bl { compatible = "gpio-backlight"; gpios = <&gpa0 2 0>; }; };"""
        + PANEL + "{ backlight = <&bl>; };",
        r"warning: /bl: leaves the panel's PWM pin undriven"),
    "VDD held on": (
        "imx8mp-evk", "b140xw03",
        switch(chip="gpio5") + "&{/} { touch { vdd-supply = <&sw>; }; };",
        r"warning: /switch: VDD is held on by /touch"),
    "VDD held on through its pin": (
        "imx8mp-evk", "b140xw03", switch(chip="gpio5") + """&{/} { twin {
            compatible = "regulator-fixed"; gpio = <&gpio5 5 0>;
            regulator-always-on; }; };""",
        r"warning: /switch: VDD is held on by /twin"),
    "channel B alone": (
        CM4, "b140xw03", "&{" + CM4_BRIDGE + "/ports/port@2} { reg = <3>; };",
        r"error: .*bridge@2c: its driver cannot drive channel B alone"),
    "the encoder's slow supply": (
        CM4, "b140xw03", SLOW_VCC, r"error: .*on for 79 ms .* 69 ms for the bridges"),
    "a burst clock for another mode": (
        "imx8mm-tqma8mqml-mba8mx", "b140xw03",
        "&mipi_dsi { samsung,burst-clock-frequency = <891000000>; };",
        r"error: .*nearest is 148500: set samsung,burst-clock-frequency .* to "
        r"415800000"),
    "R-Car's back porch": (
        "r8a77990-ebisu", "b116xtn04", PANEL + '{ compatible = "auo,b140xw03"; };',
        r"error: .*needs hsync-len and hback-porch of 45, and the mode has 32"),
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_mistake_is_named(tmp_path, mistake):
    board, model, change, expected = MISTAKES[mistake]
    path = tmp_path / "board.dtb"
    path.write_bytes(dtc.amend(overlays.merged(board, model), change))
    done = command("check", path)
    assert re.search(f"(?m)^{expected}", done.stdout), done.stdout
    assert done.returncode == expected.startswith("error")


def test_unknown_device_is_named_and_is_no_pass(tmp_path):
    change = '&lcdif2 { compatible = "acme,lcd"; }; &pwm2 { compatible = "acme,pwm"; };'
    for more, states in (("", "ok ok ok ok"), (change, "unknown ok unknown unknown")):
        tree = overlays.merged(TQ, "b140xw03")
        (tmp_path / "a.dtb").write_bytes(dtc.amend(tree, more) if more else tree)
        done = Result(command("check", tmp_path / "a.dtb").stdout)
        assert done.states == states
    assert "the driver for acme,lcd was not checked" in done.verdicts[0]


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
    assert "error: /p: power-supply is 5000 mV" in command("check",
                                                           tmp_path / "a.dts").stdout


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
