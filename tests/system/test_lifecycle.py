# SPDX-License-Identifier: GPL-2.0-only
"""Suspend, shutdown, shared rails and the option pins."""

import pytest
from builds import IN_TREE, NO_OPTIONS, OUT_OF_TREE, every_build
from common import (BOUND, DEBUGFS, DEVICE, DISPLAY_PROBES, DOWN, READY, SUSPEND, UP,
                    bench, brightness, every_panel, near, param)

from auo_lvds.sheets import PANELS
from lab.rig.board import USUAL, Board
from lab.rig.session import LOAD

OPTIONS = {"cabc": f"{DEVICE}/cabc", "color-engine": f"{DEVICE}/color_engine",
           "bist": f"{DEBUGFS}/bist"}


@pytest.mark.parametrize("dimming, build", [
    ("pwms", OUT_OF_TREE), ("pwm-backlight", OUT_OF_TREE), ("pwms", IN_TREE),
    ("pwm-backlight", NO_OPTIONS)])
@pytest.mark.parametrize("asleep_ms, off_ms", [(300, 410), (5000, 5000)])
def test_time_asleep_counts_toward_the_off_time(play, dimming, asleep_ms, off_ms):
    step = play(Board(dimming=dimming), LOAD, "on", param("sleep_ms", asleep_ms),
                SUSPEND).log.each(SUSPEND)[0]
    assert step.edges == DOWN + UP
    assert step.ms_to("vdd+") - step.ms_to("vdd-") == near(off_ms)


@every_build
def test_off_time_holds_after_a_resume_from_disk(play):
    """The kernel that loads the image lights the panel, and then cuts it."""
    log = play(Board(), LOAD, "on", "off", bench("freeze"), "sleep 5000",
               bench("vdd-on"), bench("vdd-off"), bench("restore"), "on").log
    assert log.each("on")[1].ms_to("vdd+") == pytest.approx(410, abs=2)


def test_suspend_while_off_moves_nothing(play):
    assert play(Board(), LOAD, "probe", SUSPEND).log.edges == []


@every_build
def test_suspend_under_a_display_that_stays_on(play):
    log = play(Board(params={"display_stays_awake": 1}), LOAD, "on", SUSPEND,
               warnings=True).log
    assert log.each(SUSPEND)[0].edges == DOWN[:3] + UP[2:]


@every_panel
@pytest.mark.parametrize("end, display_last", [("poweroff", 0), ("reboot", 1)])
def test_shutdown_while_lit(play, model, end, display_last):
    board = Board(model, params={"display_goes_last": display_last})
    log = play(board, LOAD, "on", end).log
    step = log.each(end)[0]
    assert step.edges == DOWN
    assert len(step.said()) == display_last
    assert (log.of("reset")[0].ns - step.of("edge")[-1].ns) / 1e6 == \
        near(10 + PANELS[model].vdd_off.minimum)


@every_build
@pytest.mark.parametrize("end, display_last", [("poweroff", 1), ("reboot", 0)])
@pytest.mark.parametrize("before", ["sleep 1", "off"])
def test_shutdown_with_a_backlight_device(play, end, display_last, before):
    board = Board(dimming="pwm-backlight", wired=(*USUAL, "enable"),
                  params={"display_goes_last": display_last})
    log = play(board, LOAD, "on", before, end).log
    assert log.of("reset") and log.edges[-2:] == ["enable-", "vdd-"]


def test_losing_a_supplier_tears_down_display_first(play):
    log = play(Board(dimming="pwm-backlight"), LOAD, DISPLAY_PROBES,
               bench("prepare"), bench("lvds-on"), bench("enable"),
               "sh rmmod pwm_bl", "!" + BOUND, "!sh ls /dev/dri/card0",
               "sh insmod /m/pwm_bl.ko", "sleep 10", "on", "off",
               violations=True).log
    assert log.each("sh rmmod")[0].edges == [*DOWN[:3], "vdd-"]
    assert log.each("off")[0].edges == DOWN


@pytest.mark.parametrize("always_on, on_ms, off_ms, again_ms", [
    (("vdd",), 280, 220, 280), (("vled",), 270, 210, 780),
    (("vdd", "vled"), 260, 210, 260)], ids=str)
def test_always_on_rails_cost_no_wait(play, always_on, on_ms, off_ms, again_ms):
    log = play(Board("b140rw02", always_on=always_on), *READY, "probe",
               "on", "off", "on").log
    assert log.each("on")[0].ms == near(on_ms)
    assert log.each("off")[0].ms == near(off_ms)
    assert log.each("on")[1].ms == pytest.approx(again_ms, abs=2)


def test_switch_behind_an_always_on_rail_keeps_the_off_time(play):
    board = Board("b140rw02", wired=(*USUAL, "enable"), always_on=("vdd",))
    on = play(board, LOAD, "on", "off", "on").log.each("on")[1]
    assert on.ms_to("enable+") == pytest.approx(510, abs=1)


def test_shared_rail_is_timed_from_when_it_really_falls(play):
    log = play(Board("b140rw02"), LOAD, "on", bench("hold"), "off", "on", "off",
               "sleep 40", bench("release"), "sleep 100", "on").log
    _, held, released = log.each("on")
    assert held.edges == UP[1:] and held.ms == near(280)
    assert released.ms_to("vdd+") == pytest.approx(510 - 100, abs=1)


@pytest.mark.parametrize("pin", OPTIONS)
def test_option_pin(play, pin):
    path, up, down = OPTIONS[pin], f"{pin}+", f"{pin}-"
    log = play(Board(wired=(*USUAL, pin)), LOAD, f"sh cat {path}", "on", "off",
               f"write {path} 1", f"sh cat {path}", "on", f"write {path} 0",
               f"write {path} 1", brightness(0), brightness(9), "off",
               f"!write {path} 7",
               *(f"!sh ls {other}" for other in OPTIONS.values() if other != path)
               ).log
    assert [step.output for step in log.each("sh cat")] == ["0", "1"]
    assert log.edges == [*UP, *DOWN, "vdd+", up, *UP[1:], down, up, *DOWN[:3],
                         *UP[2:], *DOWN[:4], down, "vdd-"]
