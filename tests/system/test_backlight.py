# SPDX-License-Identifier: GPL-2.0-only
"""The backlight device that the driver registers for pwms."""

import pytest
from common import BACKLIGHT, DOWN, READY, UP, bl_power, brightness, near

from lab.rig.board import Board
from lab.rig.session import LOAD


@pytest.mark.parametrize("model, period_ns, least_ns", [
    ("b101uan02", 64000, 3701), ("b116xtn04", 1000000, 17813),
    ("b116xtn04", 200000, 11563), ("b140rw02", 4000000, 231251),
    ("b140xw03", 2000000, 115626), ("b154sw01", 1000000, 17813)])
def test_scale_runs_from_least_duty_to_full(play, model, period_ns, least_ns):
    """Level 1 is the sheet's least duty, and 1/128 for the controller to lose."""
    log = play(Board(model, period_ns=period_ns), LOAD, "on",
               *map(brightness, range(1, 256)), "!" + brightness(256)).log
    steps = log.each("write")[:-1]
    duties = [duty for step in steps for _, duty in step.values("duty")]

    assert (duties[0], duties[-1]) == (least_ns, period_ns)
    assert duties == sorted(set(duties)) and len(duties) == 255
    assert duties[127] < period_ns / 4
    assert {(step.sleeps, len(step.edges)) for step in steps} == {(0, 0)}


def test_zero_runs_the_off_sequence_and_counts_as_dark_time(play):
    log = play(Board(), LOAD, "on", brightness(0), "sleep 150", "off").log
    assert log.each(brightness(0))[0].edges == DOWN[:3]
    assert log.each("off")[0].ms == pytest.approx(210 - 150, abs=1)


def test_enabled_dark_then_lit_waits_only_what_is_left(play):
    log = play(Board(panel="default-brightness = <0>;"), *READY, "probe", "on",
               "sleep 100", brightness(9)).log
    assert log.each("on")[0].ms == near(10)
    assert log.each("write")[0].edges == UP[2:]
    assert log.each("write")[0].ms == pytest.approx(330 - 100, abs=1)


def test_bl_power_outlasts_a_modeset(play):
    log = play(Board(), LOAD, "on", bl_power(False), "off", "on",
               bl_power(True)).log
    assert log.each("on")[1].edges == UP[:2]
    assert log.each(bl_power(True))[0].edges == UP[2:]


@pytest.mark.parametrize("node, level, duty_ns",
                         [("", 255, 1010000),
                          ("default-brightness = <1>;", 1, 58391)])
def test_cold_start_level(play, node, level, duty_ns):
    log = play(Board(panel=node), LOAD, "on",
               f"sh cd {BACKLIGHT}; cat brightness max_brightness scale").log
    assert log.output.split() == [str(level), "255", "non-linear"]
    assert log.values("duty") == [(1010000, duty_ns)]


def test_inverted_polarity(play):
    log = play(Board(inverted=True), LOAD, brightness(1), "on", "off").log
    assert log.edges == UP + DOWN
    assert log.values("duty") == [(1010000, 58391)]


def test_another_drivers_backlight_can_break_the_order(play):
    """The manual gives this as the reason to prefer pwms."""
    device = "/sys/class/backlight/backlight"
    outcome = play(Board(dimming="pwm-backlight"), LOAD, "on",
                   brightness(0, device), violations=True)
    assert outcome.violations[0].startswith("PWM off: LED_EN is on")
