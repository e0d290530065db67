# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver, in U-Boot's sandbox, whose clock does not depend on the host."""

import re
import shutil
from dataclasses import replace

import project
import pytest
from common import DOWN, KEEP, LIT, UP, every_panel, timing

from auo_lvds.sheets import GENERIC, PANELS
from auo_lvds.trace import checker
from auo_lvds.tree.reading import read
from lab.host import attempt, run
from lab.rig.board import USUAL, Board
from lab.rig.pins import LINES, gpio
from lab.rig.session import LOAD
from lab.targets import uboot
from lab.uboot import sandbox, tree

pytestmark = pytest.mark.more

LOADING, BOOT = "vboard load 1000", "vboard boot linux.dtb"
MODE = (70000, 1366, 1500, 768, 800)
TIDY = 'compatible = "vboard,display-tidy";'
STUBBORN = 'compatible = "vboard,display-stubborn";'


def own(*words, **fields):
    return Board(*words, encoder="own", **fields)


@pytest.fixture
def boot(new_log):
    def play(board, *commands, violations=False, **options):
        done = sandbox.play(board, commands, new_log(), **options)
        assert violations or done.outcome.violations == []
        return done
    return play


def said(done):
    return [message.text.partition(": ")[2] for message in done.log.messages
            if message.text.startswith("panel: ")]


@every_panel
@pytest.mark.parametrize("asks", uboot.KINDS)
def test_order_holds_whatever_the_display_driver_does(boot, model, asks):
    done = boot(own(model), LOADING, "reset", display=f'asks = "{asks}";')
    assert done.log.edges == UP + DOWN and done.log.of("reset")
    assert done.log.values("scanout") == [PANELS[model].modes[0]]
    assert done.log.each("load")[0].edges[:3] == UP[2:]
    assert 10 <= done.held_ms <= uboot.MOST_HELD_MS and said(done) == []

    # Each wait is the datasheet's own, give or take a turn of the cyclic function.
    for gap in done.outcome.report.gaps:
        assert gap.shortest_ms < gap.limit.least + 2.5, gap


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
def test_takes_the_same_node_as_linux(boot, board):
    done = boot(board, LOADING, "reset")
    assert done.log.edges == UP + DOWN and done.held_ms <= uboot.MOST_HELD_MS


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
def test_parent_of_a_switch_goes_off_after_it_if_nothing_else_can_need_it(boot, board,
                                                                          edges):
    done = boot(board, LOADING, "vboard light 0", "vboard light 50", LOADING, "reset")
    assert with_parent(done) == edges


def test_rail_that_stays_on_keeps_its_parent(boot):
    done = boot(behind(SWITCH, "vled", always_on=("vled",)), LOADING, "reset",
                violations=True)
    assert [edge for edge in with_parent(done) if edge.startswith("up")] == ["up+"]


def test_switch_that_fails_gives_its_parent_back(boot):
    board = behind(SWITCH, "vdd")
    done = boot(replace(board, after=board.after + "&gpio { cannot-raise = <0>; };"),
                LOADING, "reset")
    assert with_parent(done) == ["up+", "up-"]


def test_own_switch_and_option_pins(boot):
    done = boot(own(wired=(*USUAL, "enable", "bist"), panel=timing(*MODE)), LOADING,
                "reset")
    assert done.log.edges == ["vdd+", "enable+", *UP[1:], *DOWN[:4], "enable-", "vdd-"]
    assert done.log.values("scanout") == [MODE]


def test_brightness_keeps_the_least_duty_and_the_order(boot):
    done = boot(own(panel="default-brightness = <1>;"), LOADING, "vboard light 100",
                "vboard light 0", "vboard light 50", LOADING, "reset")
    assert done.log.edges == UP + DOWN[:3] + UP[2:] + DOWN
    shares = [high / period for period, high in done.log.values("duty")]
    assert 0.05 <= shares[0] < 0.06 and max(shares) == 1 and 0.2 < shares[-1] < 0.25


def test_off_time_counts_from_the_reset(boot):
    done = boot(own("b140rw02"), LOADING, "reset", display="starts-at-ms = <0>;")
    assert done.log.of("edge")[0].ns / 1e6 == pytest.approx(510.5, abs=0.5)


@pytest.mark.parametrize("asks", ["early", "late"])
def test_checker_catches_simple_panel(boot, asks):
    found = boot(uboot.SIMPLE, LOADING, "reset", display=f'asks = "{asks}";',
                 violations=True).outcome.violations
    assert any(text.startswith("reset: VDD is on") for text in found)
    assert any(re.match(r"VLED on: (LVDS is off|.* not >= 300)", text)
               for text in found)


@pytest.mark.parametrize("load_ms", [0, 315, 1000], ids=["dark", "half-lit", "lit"])
@pytest.mark.parametrize("keep_lit, display, lit", [
    (False, "", False), (True, "", True), (True, TIDY, False), (False, STUBBORN, True),
], ids=["down", "keep", "display-stops-itself", "display-cannot-stop"])
def test_hand_over_is_never_half_on(boot, load_ms, keep_lit, display, lit):
    done = boot(own(), f"vboard load {load_ms}", BOOT, display=display,
                keep_lit=keep_lit)
    last = {edge[:-1]: edge[-1] for edge in done.log.edges}
    assert {line for line in last if last[line] == "+"} == (set(LIT) if lit else set())
    kept = [node.name for node in read.parse(done.tree).walk()
            if "regulator-boot-on" in node]
    assert kept == (["vdd", "vled"] if lit else [])


def test_reset_under_a_signal_that_cannot_be_stopped_leaves_vdd_to_the_reset(boot):
    done = boot(own(), LOADING, "reset", display=STUBBORN, violations=True)
    assert done.log.edges == UP + DOWN[:3]
    assert done.log.of("reset")[0].ns - done.log.of("edge")[-1].ns >= 210e6


@pytest.mark.parametrize("keep_lit", [True, False], ids=["lit", "down"])
def test_whole_waveform_from_reset_to_linuxs_power_off(boot, play, keep_lit):
    board = own("b140rw02", panel=KEEP)
    first = boot(board, LOADING, BOOT, keep_lit=keep_lit)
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
def test_bad_node_gets_a_message_and_no_power(boot, message):
    done = boot(BAD[message], LOADING, BOOT)
    assert said(done)[0].startswith(message) and done.log.edges == [] and done.tree


def test_timing_outside_the_window_gives_way_to_the_native_one(boot):
    done = boot(own(panel=timing(69300, 1366, 1390, 768, 803)), LOADING, "reset")
    assert said(done)[0].startswith("panel-timing not used")
    assert done.log.values("scanout") == [PANELS["b140xw03"].modes[0]]


def test_display_driver_that_fails_leaves_no_power(boot):
    done = boot(own(), LOADING, "reset", display='asks = "early"; fails;')
    assert done.log.edges == ["vdd+", "vdd-"]


def test_backlight_that_cannot_be_lit_is_not_left_half_on(boot):
    done = boot(own(after="&gpio { cannot-raise = <4>; };"), LOADING, BOOT,
                keep_lit=True)
    assert said(done) == ["cannot light the backlight"]
    assert done.log.edges == UP[:4] + DOWN[1:]


def test_make_u_boot_demo():
    out = project.made("u-boot-demo", "PANEL=b154sw01")
    assert "\nB154SW01 V9: 20 edges, 0 violations\n" in out


def test_make_u_boot_can_be_repeated_and_refuses_another_tree(tmp_path):
    for name in ("include/cyclic.h", *(f"{tree.VIDEO}/{name}" for name in (
            "Kconfig", "Makefile", "panel-uclass.c"))):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(tree.debian_source() / name, tmp_path / name)
    for _ in range(2):
        project.made("u-boot", f"USRC={tmp_path}")
    assert (tmp_path / tree.VIDEO / "Makefile").read_text().count("auo_lvds/") == 1
    assert (tmp_path / tree.VIDEO / "Kconfig").read_text().count("auo_lvds/") == 1
    assert "is not a U-Boot source tree" in project.make("u-boot", "USRC=dts").stdout


@pytest.mark.long
def test_compiles_for_a_real_arm64_board(tmp_path):
    source, cross = tree.with_driver(), "CROSS_COMPILE=aarch64-linux-gnu-"
    sandbox.configure(source, tmp_path, "pinebook-pro-rk3399_defconfig",
                      f"CONFIG_PANEL_AUO_LVDS=y\n{sandbox.KEEP_LIT}=y\n", cross)
    assert f"{sandbox.KEEP_LIT}=y" in (tmp_path / ".config").read_text()
    out = run(sandbox.make(source, tmp_path, cross, "W=1", f"{tree.FOLDER}/"))
    assert not re.search(rf"{tree.FOLDER}/\S+ warning", out), out
    assert "_u_boot_list_2_driver_2_auo_lvds" in run(
        ["aarch64-linux-gnu-nm", tmp_path / tree.FOLDER / "panel.o"])


def test_u_boots_own_checkpatch():
    source = tree.with_driver()
    files = [path.relative_to(source) for path in (source / tree.FOLDER).iterdir()]
    done = attempt(["scripts/checkpatch.pl", "--strict", "--quiet", "--terse",
                    "--no-summary", "-f", *files], cwd=source)
    assert (done.returncode, done.stdout) == (0, "")
