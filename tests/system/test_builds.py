# SPDX-License-Identifier: GPL-2.0-only
"""Safety properties that no Kconfig option and no way of building may remove."""

import builds
import pytest
from builds import every_build
from common import DOWN, LIT, SUSPEND, UP, bench, near, param

from lab.kernels import kernel, modules
from lab.rig.board import USUAL, Board
from lab.rig.pins import gpio, mask
from lab.rig.session import LOAD
from lab.soc import guest

STAYS_ON = "VDD stays on during suspend"
# It asks for its pin to be low when its module is loaded.
LATE_USER = f"""/ {{ late {{ compatible = "gpio-backlight";
    gpios = {gpio("enable")}; }}; }};"""
LATE_PROBE = "sh insmod /m/gpio_backlight.ko; ls /sys/class/backlight/late"


@pytest.mark.more
@pytest.mark.board
@every_build
def test_builds_without_a_warning(build):
    module = builds.module(build, kernel.build())
    assert (module.parent / modules.WARNINGS).read_text() == ""


@every_build
def test_supplies_that_the_boot_loader_left_on(play, build):
    """Both have regulator-boot-on. VLED must go off before the LVDS signal starts."""
    log = play(Board(found=("vdd", "vled")), LOAD, "on", "off").log
    assert log.edges == ["vled-", "vdd-", *UP, *DOWN]
    fell, rose = log.of("edge")[1:3]
    assert (rose.ns - fell.ns) / 1e6 == near(410)


@every_build
def test_signal_that_the_boot_loader_left_running_keeps_its_vdd(play, build):
    log = play(Board(found=LIT, encoder="own"), LOAD, "on", "off").log
    assert log.edges == DOWN[:3] + UP[2:] + DOWN


@every_build
def test_failed_prepare_after_a_splash_leaves_the_panel_off(play, build):
    board = Board(found=(*USUAL, "enable", "pwm"), wired=(*USUAL, "enable"))
    log = play(board, LOAD, "probe", "sleep 500", param("stuck", "gpio-raise"),
               "!" + bench("prepare"), warnings=True).log
    assert log.each(bench("prepare"))[0].edges == ["enable-", "vdd-"]
    assert "enable" in log.said(3)[0]


@every_build
@pytest.mark.parametrize("board, warnings", [
    (Board(params={"display_stays_awake": 1}), 2), (Board(always_on=("vdd",)), 1),
    (Board(always_on=("vdd",), wired=(*USUAL, "enable")), 0),
], ids=["display-stays-on", "always-on", "own-switch"])
def test_vdd_that_stays_on_during_suspend_is_logged(play, build, board, warnings):
    """What the board cannot switch at all is logged only once."""
    log = play(board, LOAD, "on", SUSPEND, SUSPEND, warnings=True).log
    assert [text.partition(":")[0] for text in log.said(4)] == [STAYS_ON] * warnings


@every_build
def test_display_goes_first_without_fw_devlink(play, build):
    """A GPIO controller that is suspended loses what is written to it."""
    board = Board(wired=(*USUAL, "enable"), params={"gpio_sleeps": 1})
    log = play(board, LOAD, "on", SUSPEND, "poweroff", cmdline="fw_devlink=off").log
    down = [*DOWN[:4], "enable-", "vdd-"]
    assert log.each(SUSPEND)[0].edges[:6] == log.each("poweroff")[0].edges == down


def test_backlight_goes_off_when_a_display_attaches(play):
    """No client probes the connector, and Linux 5.10 has no get_orientation()."""
    log = play(Board(found=LIT), LOAD, "sleep 1000", violations=True).log
    assert log.edges[:4] == ["lvds-", *DOWN[:3]]
    assert log.each("poweroff")[0].edges == ["vdd-"]


@pytest.mark.soc
@pytest.mark.parametrize("inputs", [(), ("enable",)], ids=["output", "input"])
def test_shared_gpio_stays_on_when_another_user_probes(play, inputs):
    board = Board(wired=(*USUAL, "enable"), after=LATE_USER,
                  params={"gpio_inputs": mask(inputs)})
    log = play(board, LOAD, "on", LATE_PROBE, "off", "on", on=guest.newest()).log
    assert log.each(LATE_PROBE)[0].edges == []
    assert log.each("on")[1].edges == ["vdd+", "enable+", *UP[1:]]


@pytest.mark.soc
def test_shared_gpio_of_a_splash_stays_on_when_another_user_probes(play):
    board = Board(wired=(*USUAL, "enable"), found=(*LIT, "enable"), encoder="own",
                  panel="auo,keep-splash;", after=LATE_USER)
    log = play(board, LOAD, LATE_PROBE, "on", "off", on=guest.newest()).log
    assert log.edges == log.each("off")[0].edges == [*DOWN[:4], "enable-", "vdd-"]
