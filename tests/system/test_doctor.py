# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds doctor, on reports from a guest with real i.MX drivers and a real fault."""

from dataclasses import replace
from typing import Callable, NamedTuple, Optional, Sequence

import pytest
from common import DISPLAY_PROBES
from reporting import REPORT, SMALL_REPORT, codes, diagnosis_of, faults, guest_for

from auo_lvds.doctor import report
from auo_lvds.doctor.diagnose import diagnose
from auo_lvds.tree.reading import read
from lab.host import BUILD
from lab.kernels import modules
from lab.rig import busybox
from lab.rig.session import LOAD
from lab.soc import guest, parts
from lab.trees import dtc, overlays

pytestmark = pytest.mark.soc

TQ, PANEL = "imx8mp-tqma8mpql-mba8mpxl", "&{/panel-auo}"
CONTROLLERS = ("display-controller@32e90000", "display-controller@4ae30000",
               "lcdif@32e00000")
AS_NOBODY = ("sh echo nobody:x:99:99::/:/bin/sh >/etc/passwd; "
             f"su nobody -c '{busybox.SHELL} /auo-lvds-report'")
LIT, LIGHT = (LOAD, "on"), "/sys/class/backlight/panel-auo"
PRIVATE = """&{/} { serial-number = "SN-4711"; };
    &fec { local-mac-address = [02 11 22 33 44 55]; };"""
PRIVATE_PARAMETERS = 'secret=4711 note="a video=4711"'
# With too little CMA the kernel logs this error, which the rig would not accept.
NO_FBDEV = "fbdev: Failed to setup"
# A regulator that takes the PWM's pad, and probes before the PWM's driver is loaded.
PAD_THIEF = """&{/} { thief { compatible = "regulator-fixed"; regulator-name = "thief";
    pinctrl-names = "default"; pinctrl-0 = <&pinctrl_pwm2>; }; };"""
FIRMWARE_FRAMEBUFFER = """&{/} { framebuffer@80000000 {
    compatible = "simple-framebuffer"; reg = <0 0x80000000 0 0x12c000>;
    width = <640>; height = <480>; stride = <2560>; format = "x8r8g8b8"; }; };"""


def report_of(name, tree, script, without=(), cmdline="", last=SMALL_REPORT):
    root = read.parse(tree)
    controller = next(node for node in root.walk() if node.name in CONTROLLERS)
    script, files = guest_for([*script, DISPLAY_PROBES, last, "sleep 1"])
    log = guest.play(root, controller, script, BUILD / f"results/doctor/{name}.log",
                     without, f"{PRIVATE_PARAMETERS} {cmdline}", files, NO_FBDEV)
    step = log.each(last)[0]
    assert step.result == 0 and not step.of("write"), "the report changed a register"
    return step.output + "\n"


def tq(change=""):
    return dtc.amend(overlays.merged(TQ, "b140xw03"), PRIVATE + change)


def imx93(change=""):
    tree = overlays.merged("imx93-11x11-evk", "b140xw03")
    return dtc.amend(tree, change) if change else tree


def without_timing():
    tree = tq(PANEL + '{ compatible = "auo,lvds-panel"; };')
    return dtc.build(dtc.source_of(tree) + PANEL + "{ /delete-node/ panel-timing; };")


class Fault(NamedTuple):
    code: str
    # The name of the finding's node, and facts that its line must give.
    node: Optional[str]
    facts: Sequence[str] = ()
    tree: Callable[[], bytes] = tq
    script: Sequence[str] = LIT
    # The modules that are not loaded.
    without: Sequence[str] = ()
    cmdline: str = ""


FAULTS = {
    "no-overlay": Fault("no-panel-node", None, [], lambda: overlays.base(TQ), [LOAD]),
    "misspelled": Fault("compatible-misspelled", "panel-auo",
                        ["auo,b140wx03", "auo,b140xw03"],
                        lambda: tq(PANEL + '{ compatible = "auo,b140wx03"; };'),
                        [LOAD]),
    "tree-error": Fault("device-tree-error", "pwm@30670000", ["device-disabled"],
                        lambda: tq('&pwm2 { status = "disabled"; };'), [LOAD]),
    "nomodeset": Fault("nomodeset", None, script=[LOAD], cmdline="nomodeset"),
    "forced-off": Fault("connector-forced-off", "panel-auo", ["video=LVDS-1:d"],
                        script=[LOAD, "probe"], cmdline="video=LVDS-1:d"),
    "little-cma": Fault("cma-too-small", "panel-auo", ["4098 KiB", "4096 KiB"],
                        cmdline="cma=4M"),
    "no-cma": Fault("cma-too-small", "panel-auo", ["ret=-12"], cmdline="cma=0"),
    "not-loaded": Fault("driver-not-loaded", "panel-auo", ["modprobe panel-auo-lvds"],
                        script=[]),
    "no-encoder": Fault("driver-not-loaded", "bridge@5c",
                        ["fsl-ldb", "CONFIG_DRM_FSL_LDB"], tq, [LOAD], ["fsl-ldb"]),
    "no-controller": Fault("driver-not-loaded", CONTROLLERS[0],
                           ["imx-lcdif", "CONFIG_DRM_IMX_LCDIF"], tq, [LOAD],
                           ["imx-lcdif"]),
    "no-pwm": Fault("driver-not-loaded", "pwm@30670000", ["CONFIG_PWM_IMX27"], tq,
                    [LOAD], ["pwm-imx27"]),
    "no-expander-behind-a-rail": Fault("driver-not-loaded", "gpio@22",
                                       ["CONFIG_GPIO_PCA953X"], imx93, [LOAD],
                                       ["gpio-pca953x"]),
    "pad-taken": Fault("pad-taken", "pwm@30670000", ["MX8MP_IOMUXC_", "thief"],
                       lambda: tq(PAD_THIEF), [LOAD]),
    "panel-probe-failed": Fault("probe-failed", "panel-auo", ["pwms"],
                                lambda: tq(PANEL + "{ pwms = <&pwm2 7 2000000 0>; };"),
                                [LOAD]),
    "supplier-probe-failed": Fault("probe-failed", "pwm@30670000", ["pwm-imx27"],
                                   lambda: tq('&pwm2 { clock-names = "a", "b"; };'),
                                   [LOAD]),
    "unbound-by-hand": Fault(
        "device-unbound", CONTROLLERS[0], ["imx-lcdif"],
        script=[LOAD, "sleep 100", "sh cd /sys/bus/platform/drivers/imx-lcdif; "
                "echo *.display-controller >unbind"]),
    "another-driver": Fault(
        "other-driver", "panel-auo", ["panel-lvds"],
        lambda: tq(PANEL + """{ width-mm = <309>; height-mm = <174>;
            compatible = "auo,b140xw03", "panel-lvds"; };"""),
        ["load /m/panel-lvds.ko", LOAD]),
    "no-timing": Fault("no-timing", "panel-auo", [], without_timing, [LOAD, "probe"]),
    "mode-not-set": Fault("mode-not-set", "panel-auo", ["card0-LVDS-1"],
                          script=[*LIT, "off"]),
    "dpms": Fault("dpms-off", "panel-auo", script=[*LIT, "dpms off"]),
    "brightness": Fault("brightness-zero", "panel-auo", [f"{LIGHT}/brightness"],
                        script=[*LIT, f"write {LIGHT}/brightness 0"]),
    "blanked": Fault("backlight-blanked", "panel-auo", [f"{LIGHT}/bl_power"],
                     script=[*LIT, f"write {LIGHT}/bl_power 4"]),
    "link-clock": Fault("clock-rate-wrong", "panel-auo", ["69.3 MHz", "485.1 MHz"],
                        lambda: tq("&lvds_bridge { assigned-clock-rates; };"
                                   "&media_blk_ctrl { assigned-clock-rates; };")),
    "pixel-clock": Fault("clock-rate-wrong", "panel-auo", [" 0 MHz", "71.143 MHz"],
                         lambda: imx93("&lcdif { assigned-clock-rates; };")),
    # auo-lvds check cannot know that this expander's bus is so slow.
    "slow-expander": Fault("interval-outside", "panel-auo", ["<= 50"],
                           lambda: imx93("""&lpi2c2 { clock-frequency = <400>; };
                               &{/panel-auo} { enable-gpios = <&pcal6524 22 0>; };"""),
                           ["sleep 30000", *LIT, "off", "on"]),
}
# CI has time for only these, and none to build the small BusyBox.
IN_CI = ("no-pwm", "link-clock")


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=() if name in IN_CI else pytest.mark.slow)
    for name in FAULTS])
def test_first_fault(name):
    fault = FAULTS[name]
    diagnosis = diagnosis_of(report_of(
        name, fault.tree(), fault.script, fault.without, fault.cmdline,
        REPORT if name in IN_CI else SMALL_REPORT))
    assert codes(diagnosis) == [fault.code], diagnosis.lines()
    [found] = diagnosis.findings
    assert (found.node and found.node.rpartition("/")[2]) == fault.node
    for fact in fault.facts:
        assert fact in found.line


@pytest.mark.slow
def test_simpledrms_card_does_not_hide_a_missing_one():
    names = modules.with_needs(modules.build(guest.newest()), ["simpledrm"])
    text = report_of("simpledrm", tq(FIRMWARE_FRAMEBUFFER),
                     [*(f"load /m/{name}.ko" for name in names), LOAD], ["imx-lcdif"])
    assert "\nconnector card0-Unknown-1 " in text
    [found] = diagnosis_of(text).findings
    assert str(found.code) == "driver-not-loaded"
    assert found.node.endswith(CONTROLLERS[0])


@pytest.mark.slow
def test_bridge_whose_pll_does_not_lock(monkeypatch):
    bridge = replace(parts.PARTS["ti,sn65dsi84"], reads=())
    for name in ("ti,sn65dsi83", "ti,sn65dsi84"):
        monkeypatch.setitem(parts.PARTS, name, bridge)
    tree = overlays.merged("imx8mm-tqma8mqml-mba8mx", "b140xw03")
    text = report_of("pll", tree, LIT)
    diagnosis = diagnosis_of(text)
    [found] = faults(diagnosis)
    assert str(found.code) == "pll-not-locked" and found.node.endswith("/bridge@2d")
    assert any("failed to lock PLL" in line for line in diagnosis.log)

    # Format 1 lacks the DSI host's escape clock, which is then no cause.
    old = replace(report.parse(text), format=1)
    for node in old.root.walk():
        node.props.pop("samsung,esc-clock-frequency", None)
    assert faults(diagnose(old)) == [found]


@pytest.mark.parametrize("last", [
    pytest.param(REPORT, id="debian"),
    pytest.param(SMALL_REPORT, id="small", marks=pytest.mark.slow)])
def test_healthy_board(request, last):
    text = report_of(f"healthy-{request.node.callspec.id}", tq(), LIT, last=last)
    assert diagnosis_of(text).findings == []
    assert "\nparameter cma=48M\n" in text
    for secret in ("SN-4711", "=4711", b"4711".hex(), "021122334455", "chosen",
                   "mac-address"):
        assert secret not in text


@pytest.mark.slow
def test_without_root_it_says_what_is_unknown():
    diagnosis = diagnosis_of(report_of("nobody", tq(), LIT, last=AS_NOBODY))
    assert codes(diagnosis) == ["debugfs-unreadable"]
