# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver, in U-Boot's sandbox, whose clock does not depend on the host."""

import re
from dataclasses import replace

import project
import pytest
from booting import BOOT, KEEP_LIT, LOADING, own
from common import DOWN, KEEP, UP, every_panel, timing

from auo_lvds.sheets import GENERIC, PANELS
from auo_lvds.trace import checker
from auo_lvds.tree.reading import read
from lab.host import attempt
from lab.rig.board import USUAL
from lab.rig.pins import LINES, gpio
from lab.rig.session import LOAD
from lab.targets import uboot
from lab.uboot import tree

pytestmark = pytest.mark.slow

MODE = (70000, 1366, 1500, 768, 800)


@every_panel
def test_each_delay_is_the_datasheets_own(u_boot, model):
    done = u_boot(uboot.board_for(model), LOADING, "reset")
    assert done.log.edges == UP + DOWN and done.log.of("reset")
    assert done.log.values("scanout") == [PANELS[model].modes[0]]
    assert done.log.each("load")[0].edges[:3] == UP[2:]
    assert 10 <= done.held_ms <= uboot.MAX_HELD_MS and done.said == []

    # Give or take a turn of the cyclic function, and the frame that ends the signal.
    for gap in done.outcome.report.gaps:
        frame_ms = 17 if gap.rule == "dark_to_lvds" else 0
        assert gap.shortest_ms < gap.limit.minimum + frame_ms + 2.5, gap


@pytest.mark.parametrize("board", [
    own(dimming="pwm-backlight"), own(dimming="gpio-backlight"),
    own(dimming="pwm-backlight", panel="""/delete-property/ vled-supply;
        /delete-property/ led-enable-gpios;""",
        after="&backlight "
        f"{{ power-supply = <&vled>; enable-gpios = {gpio('led-enable')}; }};"),
    own(indirect=("vdd", "vled")), own(after="&pwm { no-zero; };"),
    own(period_ns=50000), own(pmic=True, indirect=("vled",)),
    own(GENERIC, panel=timing(*MODE), waits=(120, 80, 590)),
], ids=["pwm-backlight", "gpio-backlight", "lines-in-the-backlight", "indirect",
        "no-zero-duty", "period-out-of-range", "pmic", "generic"])
def test_takes_the_same_node_as_linux(u_boot, board):
    done = u_boot(board, LOADING, "reset")
    assert done.log.edges == UP + DOWN and done.held_ms <= uboot.MAX_HELD_MS


SWITCH = f'compatible = "regulator-fixed"; enable-active-high; gpio = {gpio("spare")};'
PMIC = f'compatible = "vboard,regulator"; line = <{LINES.index("spare")}>;'


def behind(parent, *rails, **fields):
    return own(after=f'/ {{ up: up {{ regulator-name = "up"; {parent} }}; }};'
               + "".join(f"&{rail} {{ vin-supply = <&up>; }};" for rail in rails),
               **fields)


def with_parent(done):
    """The edges, and among them those of the spare pin."""
    return [("up" if record.kind == "pin" else record.text.split()[0])
            + "-+"[int(record.text[-1])]
            for record in done.log.records if record.kind in ("edge", "pin")]


@pytest.mark.parametrize("board, edges", [
    (behind(SWITCH, "vdd"), ["up+", *UP, *DOWN[:3], *UP[2:], *DOWN, "up-"]),
    (behind(SWITCH, "vdd", "vled"), ["up+", *UP, *DOWN[:3], *UP[2:], *DOWN, "up-"]),
    (behind(SWITCH, "vled", indirect=("vled",)),
     [*UP[:2], *["up+", *UP[2:], *DOWN[:3], "up-"] * 2, *DOWN[3:]]),
    (behind(SWITCH + "regulator-boot-on;", "vdd", "vled"),
     ["up+", *UP, *DOWN[:3], *UP[2:], *DOWN]),
    (behind(PMIC, "vdd", "vled"), ["up+", *UP, *DOWN[:3], *UP[2:], *DOWN]),
], ids=["vdd", "both", "through-a-wire", "has-another-user", "pmic"])
def test_parent_of_a_switch_goes_off_after_it_if_nothing_else_can_need_it(u_boot, board,
                                                                          edges):
    done = u_boot(board, LOADING, "vboard light 0", "vboard light 50", LOADING, "reset")
    assert with_parent(done) == edges


def test_rail_that_stays_on_keeps_its_parent(u_boot):
    done = u_boot(behind(SWITCH, "vled", always_on=("vled",)), LOADING, "reset",
                  violations=True)
    assert [edge for edge in with_parent(done) if edge.startswith("up")] == ["up+"]


def test_switch_that_fails_gives_its_parent_back(u_boot):
    board = behind(SWITCH, "vdd")
    done = u_boot(replace(board, after=board.after + "&gpio { cannot-raise = <0>; };"),
                  LOADING, "reset")
    assert with_parent(done) == ["up+", "up-"]


def test_own_switch_and_option_pins(u_boot):
    done = u_boot(own(wired=(*USUAL, "enable", "bist"), panel=timing(*MODE)), LOADING,
                  "reset")
    assert done.log.edges == ["vdd+", "enable+", *UP[1:], *DOWN[:4], "enable-", "vdd-"]
    assert done.log.values("scanout") == [MODE]


def test_brightness_meets_the_minimum_duty_and_the_order(u_boot):
    done = u_boot(own(panel="default-brightness = <1>;"), LOADING, "vboard light 100",
                  "vboard light 0", "vboard light 50", LOADING, "reset")
    assert done.log.edges == UP + DOWN[:3] + UP[2:] + DOWN
    shares = [high / period for period, high in done.log.values("duty")]
    assert 0.05 <= shares[0] < 0.06 and max(shares) == 1 and 0.2 < shares[-1] < 0.25


def test_off_time_counts_from_the_reset(u_boot):
    done = u_boot(own("b140rw02"), LOADING, "reset", display="starts-at-ms = <0>;")
    assert done.log.of("edge")[0].ns / 1e6 == pytest.approx(510.5, abs=0.5)


@pytest.mark.parametrize("asks", ["early", "late"])
def test_checker_catches_simple_panel(u_boot, asks):
    found = u_boot(uboot.SIMPLE, LOADING, "reset", video="unknown",
                   display=f'asks = "{asks}";', violations=True).outcome.violations
    assert any(text.startswith("reset: VDD is on") for text in found)
    assert any(re.match(r"VLED on: (LVDS is off|.* not >= 300)", text)
               for text in found)


@pytest.mark.parametrize("keep_lit", [True, False], ids=["lit", "down"])
def test_whole_waveform_from_reset_to_linuxs_power_off(u_boot, play, keep_lit):
    board = own("b140rw02", panel=KEEP)
    first = u_boot(board, LOADING, BOOT, options=KEEP_LIT if keep_lit else ())
    wave = first.outcome.report.wave
    last = {edge.line: edge.high for edge in wave.edges}
    high = tuple(line for line in last if last[line])
    boot_on = {node.name for node in read.parse(first.tree).walk()
               if "regulator-boot-on" in node}
    period, duty = first.log.values("duty")[-1]
    second = play(replace(board, found=high, no_boot_on=tuple({*high} - boot_on),
                          params={"pwm_period": period, "pwm_duty": duty} if high
                          else {}),
                  LOAD, "on", "off", "on", rest=False).report.wave

    wave.edges += [edge._replace(ns=edge.ns + wave.end_ns) for edge in second.edges]
    wave.duties += second.duties
    wave.end_ns, wave.reset = wave.end_ns + second.end_ns, second.reset
    report = checker.check(wave, board.sheet)
    assert report.violations == [] and wave.reset
    assert len(wave.edges) == (20 if keep_lit else 30)
    assert {gap.verdict for gap in report.gaps} == {"ok"}


BAD = {
    "power-supply is 5000 mV, outside 3000-3600 mV": own(indirect=("vdd",),
                                                         after="""&vdd {
        regulator-min-microvolt = <5000000>;
        regulator-max-microvolt = <5000000>; };"""),
    "cannot get vled-supply": own(after='&vled { status = "disabled"; };'),
    "power-supply has a loop": own(after="&vdd { vin-supply = <&vdd>; };"),
    "cannot get pwms": own(after='&pwm { status = "disabled"; };'),
    "cannot get led-enable-gpios": own(panel=f"led-enable-gpios = {gpio('vdd')};"),
    "backlight and pwms are both set": own(dimming="gpio-backlight",
                                           panel="pwms = <&pwm 0 2000000 0>;"),
    "panel-timing is missing or incomplete": own(GENERIC),
    "auo,power-off-ms is 9, outside 100-5000": own(GENERIC, panel=timing(*MODE),
                                                   waits=(300, 200, 9)),
    "cannot hold the PWM low": own(inverted=True),
}


@pytest.mark.parametrize("message", BAD)
def test_bad_node_gets_a_message_and_no_power(u_boot, message):
    done = u_boot(BAD[message], LOADING, BOOT)
    assert done.said[0].startswith(message) and done.log.edges == [] and done.tree


def test_timing_outside_the_limits_gives_way_to_the_native_one(u_boot):
    done = u_boot(own(panel=timing(69300, 1366, 1390, 768, 803)), LOADING, "reset")
    assert done.said[0].startswith("panel-timing not used")
    assert done.log.values("scanout") == [PANELS["b140xw03"].modes[0]]


def test_off_on_delay_is_kept_by_the_clock_and_not_slept(u_boot):
    slow = own(after="&vdd { off-on-delay-us = <550000>; };")
    plain, done = (u_boot(board, LOADING, BOOT) for board in (own(), slow))
    assert done.held_ms <= uboot.MAX_HELD_MS
    assert done.log.each("boot")[0].ms == pytest.approx(plain.log.each("boot")[0].ms,
                                                        abs=1)
    again = u_boot(slow, LOADING, "vboard restart display", "reset").outcome.report
    assert all(550 <= gap.shortest_ms < 552 for gap in again.gaps
               if gap.rule == "vdd_off")


def test_inverted_pwm_on_a_driver_that_ignores_the_inversion(u_boot):
    done = u_boot(own(inverted=True, panel="default-brightness = <1>;",
                      after='&pwm { compatible = "vboard,imx-pwm"; inverter; };'),
                  LOADING, "reset")
    assert done.log.edges == UP + DOWN
    period, high = done.log.values("duty")[-1]
    assert 0.05 <= high / period < 0.07


def test_node_of_another_panel_gives_the_pwms_range(u_boot):
    done = u_boot(own(GENERIC, panel=timing(*MODE), pwm_limits=(18000, 22000, 10),
                      period_ns=50000), LOADING, "reset")
    assert done.log.values("duty")[0][0] == pytest.approx(50000, rel=0.01)


EXPANDER = """/ { aliases { i2c0 = "/i2c"; }; i2c { compatible = "vboard,i2c";
    #address-cells = <1>; #size-cells = <0>;
    expander: gpio@20 { compatible = "nxp,pca9554"; reg = <0x20>; gpio-controller;
        #gpio-cells = <2>; }; }; };"""


@pytest.mark.parametrize("line, owner, holds", [
    ("led-enable", "&panel { led-enable-gpios", True), ("vled", "&vled { gpio", True),
    ("vdd", "&vdd { gpio", False)])
def test_line_on_an_expander_is_never_moved_within_a_transfer(u_boot, line, owner,
                                                              holds):
    pin = f"<&expander {LINES.index(line)} 0>"
    done = u_boot(own("b140rw02", after=f"{EXPANDER} {owner} = {pin}; }};"), LOADING,
                  "vboard light 0", "vboard light 50", LOADING, "reset")
    assert done.log.edges == UP + DOWN[:3] + UP[2:] + DOWN
    assert not done.log.of("nested")
    assert (done.held_ms > 200) == holds


@pytest.mark.parametrize("load_ms", [0, 1000], ids=["at-the-hand-over", "cyclic"])
def test_backlight_that_fails_is_not_left_half_on(u_boot, load_ms):
    done = u_boot(own(after="&gpio { cannot-raise = <4>; };"), f"vboard load {load_ms}",
                  BOOT, options=KEEP_LIT)
    assert done.log.edges == UP[:4] + DOWN[1:]
    assert done.said == ["cannot turn the backlight on"]


STARTUP_DELAY = "startup-delay-us = <2000>;"


def test_startup_delay_does_not_let_the_next_step_in(u_boot):
    """The load's length moves the hand-over against the cyclic function's period."""
    board = own(after=f"&vled {{ {STARTUP_DELAY} }};")
    for load_ms in range(12):
        done = u_boot(board, f"vboard load {load_ms}", BOOT, options=KEEP_LIT)
        assert done.log.edges == UP


def test_startup_delay_of_a_parent_does_not_let_the_next_step_in(u_boot):
    """After the first of two delays, the cyclic function is always due."""
    board = behind(SWITCH + STARTUP_DELAY, "vled")
    board = replace(board, after=f"{board.after} &vled {{ {STARTUP_DELAY} }};")
    assert u_boot(board, BOOT, options=KEEP_LIT).log.edges == UP


@pytest.mark.parametrize("volts", [12, 24, 36])
def test_b101uan02_does_not_limit_the_supply_of_the_boards_led_driver(u_boot, volts):
    board = replace(uboot.board_for("b101uan02"), after=f"""&vled {{
        regulator-min-microvolt = <{volts}000000>;
        regulator-max-microvolt = <{volts}000000>; }};""")
    done = u_boot(board, LOADING, "reset")
    assert done.log.edges == UP + DOWN and done.said == []


@pytest.mark.parametrize("words, driver, sheet", [
    (["PANEL=b154sw01"], "LTDC", "B154SW01 V9"),
    (["VIDEO=tidss"], "tidss", "B101UAN02")])
def test_make_u_boot_demo(words, driver, sheet):
    out = project.made("u-boot-demo", *words)
    assert f"\n{sheet}: 20 edges, 0 violations\n" in out
    assert re.search(f"U-Boot's own .*{driver}", out)


@pytest.mark.parametrize("words, message", [
    (["VIDEO=tidss", "PANEL=b140xw03"], "stays off: tidss_drv is dual-link only"),
    (["VIDEO=ltdc", "PANEL=b140rw02"], "maximum pixel clock is 90000 kHz"),
    (["VIDEO=vop"], "the real drivers here are ltdc, ltdc-150, tidss")])
def test_make_u_boot_demo_says_why_it_cannot(words, message):
    done = project.make("u-boot-demo", *words)
    assert done.returncode and message in done.stdout


def test_u_boots_own_checkpatch():
    source = tree.with_driver()
    files = [path.relative_to(source) for path in (source / tree.FOLDER).iterdir()]
    done = attempt(["scripts/checkpatch.pl", "--strict", "--quiet", "--terse",
                    "--no-summary", "-f", *files], cwd=source)
    assert (done.returncode, done.stdout) == (0, "")
