# SPDX-License-Identifier: GPL-2.0-only
"""What a boot loader, or a reset, leaves behind."""

import pytest
from builds import counts_off_on_delay_from_probe, every_build
from common import (BACKLIGHT, DEBUGFS, DISPLAY_PROBES, DOWN, IDLE, KEEP, LIT,
                    SIMPLEDRM, SUSPEND, UP, USERS, brightness, held_rails, near,
                    sheet_edid)

from auo_lvds.sheets import GENERIC
from lab.kernels import kernel, modules
from lab.rig.board import USUAL, Board
from lab.rig.pins import gpio, mask
from lab.rig.session import DETACH, LOAD, UNLOAD

NO_DISPLAY = '&display { status = "disabled"; };'
SIMPLE_FRAMEBUFFER = """/ {
    reserved-memory { #address-cells = <2>; #size-cells = <2>; ranges;
        splash@4f000000 { reg = <0 0x4f000000 0 0x300000>; no-map; }; };
    framebuffer@4f000000 { compatible = "simple-framebuffer";
        reg = <0 0x4f000000 0 0x300000>; width = <1024>; height = <768>;
        stride = <4096>; format = "x8r8g8b8"; }; };"""
# Long enough for the regulator core's sweep of unused rails.
LONG = "sleep 40000"
DARK = [*DOWN[:3], "vdd-"]


def kept(**fields):
    return Board(**{"found": LIT, "encoder": "own", "panel": KEEP, **fields})


def firmware_framebuffer():
    """Before Linux 5.14 there is no simpledrm, which never calls a panel anyway."""
    return [SIMPLEDRM, LOAD, "on"] if "simpledrm" in modules.build(kernel.build()) \
        else [LOAD]


def ours(outcome):
    """Without what the encoder's probe does, by stopping the signal under the light."""
    return [found for found in outcome.violations
            if not found.startswith("LVDS off") and "after LVDS off" not in found]


@pytest.mark.parametrize("board", [
    kept(), kept(inverted=True),
    kept(params={"pwm_period": 2000000, "pwm_duty": 1000000}),
    kept(dimming="gpio-backlight"), kept(indirect=("vdd", "vled")),
    kept(wired=(*USUAL, "enable", "cabc"), found=(*LIT, "enable")),
    kept(dimming="none", wired=("vdd",), found=("vdd", "lvds")),
], ids=["pwms", "inverted", "other-period", "backlight", "indirect", "all-pins",
        "vdd-alone"])
def test_splash_is_kept_where_the_board_says_so(play, board):
    log = play(board, LOAD, f"?sh cat {BACKLIGHT}/brightness", LONG, "on", "off",
               "on").log
    before = log.steps[:log.steps.index(log.each("off")[0])]
    assert [step.edges for step in before] == [[]] * len(before)
    assert [step.command for step in before if step.of("duty")] in ([], ["on"])
    assert log.each("on")[0].ms < 2
    assert {edge[:-1] for edge in log.each("off")[0].edges} == set(board.found)
    if board.dimming == "pwms":
        # Half duty is L* = 74.1 of the span above the least duty.
        assert log.output == "190"
        assert log.values("duty") == [
            (board.period_ns, pytest.approx(board.period_ns / 2, rel=0.02))] * 2


@pytest.mark.parametrize("pwm", ["rcar", "samsung"])
def test_splash_is_kept_on_lines_that_cannot_be_read(play, pwm):
    board = kept(pwm=pwm, params={"gpio_unreadable": mask(["led-enable"])})
    log = play(board, LOAD, brightness(50), LONG, "on", "off").log
    assert log.edges == log.each("off")[0].edges == DOWN


def test_splash_that_was_only_guessed_lights_in_order(play):
    board = kept(found=(), always_on=("vdd", "vled"), pwm="bcm2835",
                 params={"gpio_unreadable": mask(["led-enable"])})
    log = play(board, LOAD, brightness(50), "on").log
    assert log.each("on")[0].edges == ["lvds+", "pwm+", "led-enable+"]


@pytest.mark.parametrize("period_ns, duty_ns, share",
                         [(20000, 10000, 0.5), (2000000, 1000, 0.0578)])
def test_boot_loaders_illegal_pwm_is_corrected(play, period_ns, duty_ns, share):
    board = kept(period_ns=2000000, params={
                 "pwm_period": period_ns, "pwm_duty": duty_ns})
    load = play(board, LOAD, "on", "off").log.each(LOAD)[0]
    assert load.edges == []
    assert load.values("duty") == [(2000000, pytest.approx(2e6 * share, rel=0.02))]


@pytest.mark.parametrize("found", [LIT, ("vdd",)], ids=["splash", "vdd-alone"])
@pytest.mark.parametrize("indirect", [(), ("vdd",)], ids=["direct", "indirect"])
def test_off_time_holds_after_a_regulators_probe_cuts_vdd(play, found, indirect):
    """With VDD alone left on, nothing tells this boot from a cold one."""
    board = Board(found=found, no_boot_on=("vdd", "vled"), indirect=indirect)
    outcome = play(board, LOAD, "on", early_ms=2000, rest=False, violations=True)
    gap = next(gap for gap in outcome.report.gaps if gap.limit.symbol == "T12+T13")
    assert gap.verdict == "ok" and gap.longest_ms < 450
    assert outcome.log.edges[-10:] == UP + DOWN


DECLARED = "&vdd { off-on-delay-us = <410000>; };"


def test_off_time_holds_where_the_regulator_keeps_it(play):
    board = Board(found=("vdd",), no_boot_on=("vdd",), after=DECLARED)
    log = play(board, LOAD, "on", early_ms=2000, rest=False).log
    assert log.edges == ["vdd-", *UP, *DOWN]


@pytest.mark.parametrize("board, wait_ms", [
    (Board(), 410), (Board(after=DECLARED), 0), (Board(pmic=True), 0),
    (Board(wired=(*USUAL, "enable")), 0),
    (Board(after="&vdd { off-on-delay-us = <400000>; };"), 410),
], ids=["gpio", "off-on-delay", "pmic", "own-switch", "short-off-on-delay"])
def test_cold_boot_waits_only_if_vdd_can_have_been_cut(play, board, wait_ms):
    if board.after == DECLARED and not counts_off_on_delay_from_probe():
        wait_ms = 410
    log = play(board, LOAD, "on").log
    after_ms = (log.of("edge")[0].ns - log.each(LOAD)[0].end_ns) / 1e6
    assert after_ms == pytest.approx(wait_ms, abs=5)


def test_off_time_counts_from_the_boot(play):
    """A reset by the watchdog gives no chance to wait before it."""
    log = play(Board("b140rw02", pmic=True), LOAD, "on", rest=False).log
    assert log.each("on")[0].start_ns < 400e6
    assert log.of("edge")[0].ns / 1e6 == near(510)


@pytest.mark.parametrize("pause", ["sleep 0", "sleep 3000"])
@pytest.mark.parametrize("pwm", ["perfect", "rcar", "samsung"])
def test_signal_restarts_in_the_dark(play, pwm, pause):
    outcome = play(Board(found=LIT, pwm=pwm), LOAD, pause, "on", LONG, violations=True)
    assert outcome.log.edges == ["lvds-", *DOWN[:3], *UP[1:], *DOWN]
    assert ours(outcome) == []
    assert outcome.log.each(LONG)[0].edges == []


def test_signal_that_survives_unannounced_keeps_its_vdd(play):
    log = play(Board(found=LIT, encoder="own"), LOAD, "on", "off").log
    assert log.edges == DOWN[:3] + UP[2:] + DOWN


@every_build
def test_unclaimed_panel_goes_down(play):
    outcome = play(Board(found=LIT), LOAD, "sleep 29000", USERS, "on", violations=True)
    assert outcome.log.edges == ["lvds-", *DARK, *UP, *DOWN]
    assert held_rails(outcome.log.each(USERS)[0]) == [] and ours(outcome) == []


def test_splash_stays_lit_under_simple_framebuffer(play):
    board = Board(found=LIT, encoder="own", after=NO_DISPLAY + SIMPLE_FRAMEBUFFER)
    log = play(board, *firmware_framebuffer(), LONG,
               f"sh grep state {DEBUGFS}/summary", violations=True).log
    assert log.output.endswith("state: inherited")
    assert log.edges == log.each("poweroff")[0].edges


@pytest.mark.parametrize("pwm, blink", [("stm32", DOWN[:3] + UP[2:]), ("rcar", [])])
def test_splash_under_simpledrm_outlasts_suspend_to_idle(play, pwm, blink):
    """A splash that is only a guess stays lit, since it could not be lit again."""
    board = Board(found=LIT, encoder="own", pwm=pwm,
                  after=NO_DISPLAY + SIMPLE_FRAMEBUFFER)
    outcome = play(board, *firmware_framebuffer(), IDLE, violations=True, warnings=True)
    assert "VDD stays on during suspend" in outcome.log.said(4)[0]
    assert outcome.log.each(IDLE)[0].edges == blink
    assert all("LVDS is on" in found for found in outcome.violations)


def test_guessed_splash_stops_a_pwm_that_would_block_suspend(play):
    board = Board(found=LIT, encoder="own", pwm="stm32", after=NO_DISPLAY,
                  params={"gpio_unreadable": mask(["led-enable"])})
    log = play(board, LOAD, IDLE, violations=True, warnings=True).log
    assert log.each(IDLE)[0].edges == DOWN[:2]


@pytest.mark.parametrize("keep", ["", KEEP], ids=["blink", "keep-splash"])
@pytest.mark.parametrize("model", ["b140xw03", GENERIC])
def test_cold_boot_that_reads_as_a_splash(play, model, keep):
    """As on K3: the undriven, active-low switch reads 0, and the PWM cannot be read."""
    board = Board(
        model, wired=("vdd", "enable"), always_on=("vdd",), pwm="bcm2835", ddc="vdd",
        eeprom=sheet_edid("b140xw03"),
        panel=f"enable-gpios = {gpio('enable', 1)}; {keep}",
        params={"gpio_active_low": mask(["enable"]), "gpio_misread": mask(["enable"])})
    log = play(board, LOAD, "on", "off").log
    assert log.each("on")[0].edges == ["enable+", "lvds+", "pwm+"]


@pytest.mark.parametrize("pwm", ["perfect", "bcm2835"])
def test_rails_that_cannot_be_read_until_they_are_switched(play, pwm):
    board = Board(wired=("vdd", "vled"), pmic=True, pwm=pwm,
                  params={"rail_unreadable": mask(["vdd", "vled"])})
    assert play(board, LOAD, "on", "off").log.edges == UP[:4] + DOWN[1:]


@pytest.mark.parametrize("pin", ["bist", "cabc"])
def test_pulled_up_option_pin_is_no_setting(play, pin):
    board = kept(wired=(*USUAL, pin), found=(*LIT, pin))
    log = play(board, LOAD, "on", "off", "on").log
    assert log.edges == [f"{pin}-", *DOWN, *UP, *DOWN]


@pytest.mark.parametrize("quirks", [
    {}, {"pwm": "rcar"}, {"pwm": "samsung"},
    {"pwm": "bcm2835", "params": {"gpio_unreadable": mask(["led-enable"])}},
], ids=["perfect", "rcar", "samsung", "all-unreadable"])
@pytest.mark.parametrize("event", [UNLOAD, SUSPEND, "poweroff"])
def test_found_lit_and_never_claimed_goes_down(play, event, quirks):
    """Nobody stops the boot loader's signal here, so it starts out stopped."""
    log = play(kept(found=(*USUAL, "pwm"), **quirks), LOAD, DISPLAY_PROBES, DETACH,
               event).log
    step = log.each(event)[0]
    assert log.edges == step.edges == DARK
    assert step.ms_to("vdd-") - step.ms_to("vled-") == near(210)


@pytest.mark.parametrize("pwm", ["perfect", "samsung"])
@pytest.mark.parametrize("found", [
    ("vdd",), ("vdd", "vled"), ("vdd", "vled", "pwm"), ("vdd", "led-enable"),
    ("vled", "pwm", "led-enable"), ("vdd", "cabc"), ("pwm",)], ids="+".join)
def test_found_half_on_goes_down_in_order(play, found, pwm):
    log = play(Board(wired=(*USUAL, "cabc"), found=found, pwm=pwm), LOAD, USERS,
               "on", "off").log
    load, order = log.each(LOAD)[0], [*DOWN[:3], "cabc-", "vdd-"]
    assert load.edges == [edge for edge in order if edge[:-1] in found]
    assert held_rails(log.each(USERS)[0]) == []
    assert log.each("on")[0].edges == UP
    if {"vdd", "vled"} <= set(found):
        assert load.ms_to("vdd-") - load.ms_to("vled-") == near(210)
