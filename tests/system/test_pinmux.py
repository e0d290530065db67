# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check on pin multiplexing. test_soc.py has it under the real drivers."""

import re

import fitting
import pytest
from checking import checked, error_codes, names, states
from fitting import small_tree

from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.hardware import imx_pads, pads
from auo_lvds.tree.reading import read
from auo_lvds.tree.reading.fdt import Spec
from lab.kernels import sources
from lab.trees import dtc, mainline, overlays

TQ = "imx8mp-tqma8mpql-mba8mpxl"
RIVAL = """&{/} { rival { compatible = "acme,rival"; pinctrl-0 = <&pinctrl_pwm2>;
    pinctrl-names = "%s"; status = "%s"; }; };"""
CASES = {
    "as shipped": ("&pwm2 { };", "ok ok ok ok", []),
    "PWM's pad is a GPIO": ("&pinctrl_pwm2 { fsl,pins = <0x134 0x394 0 5 0 0x14>; };",
                            "ok ok cannot ok", [Code.PAD_FUNCTION]),
    "PWM has no pad": ("&pwm2 { pinctrl-0; }; ", "ok ok needs ok", [Code.PAD_MISSING]),
    "GPIO's pad has another function": (
        "&pinctrl_lvdsdisplay { fsl,pins = <0x130 0x390 0 0 0 0x10>; };",
        "ok ok ok cannot", [Code.PAD_FUNCTION]),
    "GPIO's pad is not set": ("&pinctrl_lvdsdisplay { fsl,pins; };", "ok ok ok ok",
                              [Code.PINMUX_NOT_CHECKED]),
    "rival": (RIVAL % ("default", "okay"), "cannot ok ok ok", [Code.PAD_CONFLICT]),
    "rival of a GPIO controller": (
        """&gpio3 { pinctrl-names = "default"; pinctrl-0 = <&pinctrl_wdog>; };""",
        "ok ok ok ok", [Code.PAD_CONFLICT]),
    "disabled rival": (RIVAL % ("default", "disabled"), "ok ok ok ok", []),
    "rival in its sleep state": (RIVAL % ("sleep", "okay"), "ok ok ok ok", []),
}


@pytest.mark.parametrize("case", CASES)
def test_imx_pads(case):
    change, wanted, codes = CASES[case]
    findings = checked(dtc.amend(overlays.merged(TQ, "b140xw03"), change))
    assert states(findings) == wanted
    assert [found.code for found in findings
            if found.code is not Code.KERNEL_NOT_CHECKED] == codes


@pytest.mark.parametrize("compatible, group, first, second", [
    ("fsl,imx6q-iomuxc", "fsl,pins = <%s 0x300 0 2 0 0>;", "0x40", "0x44"),
    ("fsl,imx8qxp-iomuxc", "fsl,pins = <%s 2 0>;", "7", "8"),
    ("rockchip,px30-pinctrl", "rockchip,pins = <0 %s 1 0>;", "7", "8"),
    ("pinctrl-single", "pinctrl-single,pins = <%s 2>;", "0x40", "0x44"),
    ("st,stm32mp157-pinctrl", "pins { pinmux = <%s>; };", "0x702", "0x802"),
    ("brcm,bcm2711-gpio", "brcm,function = <4>; brcm,pins = <%s>;", "12", "13"),
    ("allwinner,sun7i-a20-pinctrl", 'function = "pwm"; pins = "%s";', "PB2", "PI3"),
    ("renesas,pfc-r8a77990", 'function = "pwm"; groups = "%s";', "pwm5_a", "pwm3_b"),
], ids=lambda value: value[:20])
def test_conflict_in_each_binding(compatible, group, first, second):
    def with_rival_on(pad):
        return checked(small_tree("one-link-board", f"""/ {{
            pinctrl {{ compatible = "{compatible}";
                a: a {{ {group % first} }}; b: b {{ {group % pad} }}; }};
            rival {{ compatible = "acme,rival"; pinctrl-names = "default";
                pinctrl-0 = <&b>; }}; }};
            &pwm {{ pinctrl-names = "default"; pinctrl-0 = <&a>; }};
            &panel {{ compatible = "auo,b140xw03"; }};"""))

    assert len(names(with_rival_on(first), Code.PAD_CONFLICT)) == 1
    assert [found.code for found in with_rival_on(second)
            if found.code in (Code.PAD_CONFLICT, Code.PINMUX_NOT_CHECKED)
            ] == [Code.PINMUX_NOT_CHECKED]


@pytest.mark.parametrize("vdd, led_en, errors", [
    ("gpio3:20", "gpio3:19", {"pad-function"}), ("gpio5:11", "gpio5:13", set())])
def test_flags_for_the_imx8mp_evk(tmp_path, vdd, led_en, errors):
    made = fitting.overlay(tmp_path, mainline.tree("imx8mp-evk"), "--panel", "b140xw03",
                           "--adapter", "--encoder", "lvds_bridge", "--pwm", "pwm2",
                           "--vdd-gpio", vdd, "--led-en-gpio", led_en)
    assert error_codes(made.said) == errors and bool(made.text) == (not errors)


@pytest.mark.more
@pytest.mark.parametrize("soc, board", [
    ("imx8mm", "imx8mm-evk"), ("imx8mn", "imx8mn-evk"), ("imx8mp", "imx8mp-evk"),
    ("imx93", "imx93-11x11-evk")])
def test_tables_are_those_of_the_kernels_headers(soc, board):
    header = (sources.debian_source(sources.NEWEST)
              / f"arch/arm64/boot/dts/freescale/{soc}-pinfunc.h").read_text()
    root = read.parse(mainline.tree(board, sources.NEWEST))
    nodes = {node.label: node for node in root.walk()}
    cells = r"\s+(0x\w+) +\w+ +\w+ +(0x\w+)"

    pwms = {}
    for chip, channel, offset, mode in re.findall(
            rf"_(PWM\d|TPM\d)_(?:OUT|CH(\d)){cells}", header):
        key = nodes[chip.lower()].cells("reg")[0], int(channel or 0)
        pwms.setdefault(key, {})[int(offset, 16)] = int(mode, 16)
    assert pwms == imx_pads.SOCS[f"fsl,{soc}-iomuxc"].pwms

    gpios = {(int(offset, 16), int(mode, 16)):
             pads.gpio_pad(Spec(nodes[chip.lower()], (int(pin), 0)))
             for chip, pin, offset, mode in re.findall(
                 rf"_(GPIO\d)_IO(\d+){cells}", header)}
    known = {wanted: (found[0].key, found[1])
             for wanted, found in gpios.items() if found}
    assert len(known) > 100 and list(known) == list(known.values())
