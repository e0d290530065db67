# SPDX-License-Identifier: GPL-2.0-only
"""PWM controllers and GPIOs with the habits of real ones."""

import pytest
from common import DOWN, READY, SUSPEND, UP, brightness, near

from lab.rig.board import PWMS, USUAL, Board
from lab.rig.pins import mask
from lab.rig.session import DETACH, LOAD, UNLOAD

BLANK = "write /sys/class/graphics/fb0/blank "


@pytest.mark.parametrize("pwm", PWMS)
@pytest.mark.parametrize("model, period_ns", [
    ("b140xw03", 1010000), ("b140xw03", 1666667), ("b140rw02", 51000),
    ("b116xtn04", 200001)])
def test_order_rate_and_least_duty_hold(play, pwm, model, period_ns):
    """The checker sees what the controller really makes, and when."""
    log = play(Board(model, pwm=pwm, period_ns=period_ns), LOAD, brightness(1), "on",
               brightness(2), "sleep 20", brightness(0), brightness(255), SUSPEND,
               "off").log
    assert log.edges == UP + DOWN[:3] + UP[2:] + DOWN + UP + DOWN
    assert min(duty / period for period, duty in log.values("duty")) < 0.07


def test_pwm_that_floats_is_held_low(play):
    log = play(Board(params={"pwm_floats": 1, "levels": mask(["pwm"])}), LOAD,
               *["on", "off"] * 2).log
    assert log.edges == ["pwm-"] + (UP + DOWN) * 2


@pytest.mark.parametrize("lit", [True, False], ids=["lit", "dark"])
@pytest.mark.parametrize("inverted", [False, True], ids=["plain", "inverted"])
def test_suspend_on_a_pwm_that_must_be_disabled(play, inverted, lit):
    """Behind the inverter, a pull-up keeps the disabled PWM dark."""
    board = Board(pwm="stm32", inverted=inverted, params={"pwm_floats": int(inverted)})
    log = play(board, LOAD, "on", "sleep 1" if lit else "off", SUSPEND, "on", "off").log
    assert log.each(SUSPEND)[0].edges == (DOWN + UP) * lit
    assert log.edges == (UP + DOWN) * 2


def test_pwm_with_no_pull_floats_only_while_asleep(play):
    log = play(Board(pwm="stm32", params={"pwm_floats": 1}), LOAD, "probe", SUSPEND,
               violations=True).log
    assert log.edges == log.each(SUSPEND)[0].edges == ["pwm+", "pwm-"]


def test_polarity_that_the_controller_refuses_leaves_the_panel_off(play):
    log = play(Board(pwm="rcar", panel="pwms = <&pwm 0 2000000 1>;"), LOAD, "!on",
               warnings=True).log
    assert log.said(3)[0].startswith("cannot switch pwm off") and log.edges == []


@pytest.mark.parametrize("always_on", [(), ("vdd", "vled")], ids=["switched", "always"])
@pytest.mark.parametrize("pins", [("led-enable",), ("enable", "led-enable", "cabc")],
                         ids="+".join)
def test_gpio_that_cannot_be_read(play, pins, always_on):
    board = Board(wired=(*USUAL[:2], *pins), always_on=always_on, pwm="bcm2835",
                  params={"gpio_unreadable": mask(pins)})
    log = play(board, LOAD, brightness(9), "on", "off").log
    up = [edge for edge in ["vdd+", "enable+", *UP[1:]]
          if edge[:-1] in board.lines - set(always_on)]
    assert log.edges == up + [edge[:-1] + "-" for edge in reversed(up)]


def test_modeset_after_an_fbdev_blank_lights(play):
    log = play(Board(params={"display_fbdev": 1}), *READY, BLANK + "0", "sleep 100",
               BLANK + "4", "sleep 600", "on").log
    assert log.each(BLANK + "4")[0].edges == DOWN
    assert log.each("on")[0].edges == UP
    assert log.each("on")[0].ms == pytest.approx(340, abs=20)


def test_zero_duty_that_comes_late_is_waited_for(play):
    off = play(Board(pwm="imx27", period_ns=9000000),
               LOAD, "on", "off").log.each("off")[0]
    assert off.ms_to("pwm-") == pytest.approx(9, abs=0.5)
    assert off.ms_to("vled-") == near(19)


def test_pwm_that_has_neither_zero_nor_full_duty(play):
    log = play(Board(pwm="dwc"), LOAD, "on", "off").log
    assert log.edges == UP + DOWN
    assert log.values("duty") == [(1010000, 1010000 - 7891)]


def test_suspend_after_an_unload(play):
    log = play(Board(pwm="stm32"), LOAD, "on", "close", DETACH, UNLOAD, SUSPEND).log
    assert log.edges == UP + DOWN


@pytest.mark.parametrize("chip, reads", [("", 2), ("st,stm32-pwm-lp", 0),
                                         ("sprd,ums512-pwm", 0)])
def test_brightness_changes_do_not_read_the_controller_each_time(play, chip, reads):
    """It is read once for its period, and once for the lowest duty cycle so far."""
    board = Board(after=f'&pwm {{ compatible = "vboard,pwm", "{chip or "any"}"; }};')
    log = play(board, LOAD, "on", *map(brightness, [200, 1, 100, 2, 1, 255] * 2),
               "sh cat /sys/module/vboard/parameters/pwm_reads").log
    assert int(log.output) == reads
