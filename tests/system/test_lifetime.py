# SPDX-License-Identifier: GPL-2.0-only
"""The panel outlives its encoders and its DRM device, under KASAN and lockdep."""

import pytest
from builds import kernel_declares
from common import DOWN, UP, USERS, brightness, held_rails

from lab.host import run
from lab.kernels import kernel, modules
from lab.rig.board import Board
from lab.rig.session import DETACH, LOAD, REATTACH, UNLOAD

BOUND = ("sh ls -d /sys/bus/platform/drivers/lvds-codec/[ce]* "
         "/sys/bus/i2c/drivers/sn65dsi83/*-002d 2>/dev/null | wc -l")
# The display must not wait for the encoder, or it could not bind inside that probe.
COMPONENT = "&display { component = <&dsi>; post-init-providers = <&encoder>; };"
ENCODERS = {"one": (Board(), 1), "two": (Board("b140rw02"), 2),
            "i2c": (Board("b140rw02", encoder="sn65dsi84"), 1),
            "bound-in-its-probe": (Board(encoder="sn65dsi84", after=COMPONENT), 1),
            "own": (Board(encoder="own"), 0)}


@pytest.mark.parametrize("kind", ENCODERS)
def test_reload_is_refused_in_use_and_safe_after(play, watched, kind):
    """Without get_orientation(), the panel learns of a display at its first probe."""
    board, count = ENCODERS[kind]
    asked = kernel_declares("drm/drm_panel.h", "get_orientation")
    in_use = ["sleep 500"] if asked else ["sleep 500", "probe", "close"]
    reload = [DETACH, "!" + UNLOAD, "close", UNLOAD, BOUND, USERS, LOAD, REATTACH]
    log = play(board, LOAD, *in_use, BOUND, "!" + UNLOAD, "on", "!" + UNLOAD,
               "!write /sys/bus/platform/drivers/panel-auo-lvds/unbind panel",
               *reload, "on", *reload, "on", "off", **watched).log
    assert [int(step.output) for step in log.each(BOUND)] == [count, 0, 0]
    assert log.edges == (UP + DOWN) * 3
    assert log.each(DETACH)[0].edges == DOWN
    assert held_rails(log.each(USERS)[0]) == []


@pytest.mark.parametrize("how", [UNLOAD, "write /sys/bus/platform/drivers/vboard-pwm/"
                                 "unbind pwm"], ids=["rmmod", "supplier"])
@pytest.mark.parametrize("kind", ["two", "i2c"])
def test_encoders_go_with_the_panel_though_no_display_came(play, watched, kind, how):
    """The I2C bus comes after the panel's probe, so its encoder is unknown then."""
    board, count = ENCODERS[kind]
    control = "write /sys/bus/platform/drivers/vboard-i2c/"
    late = kind == "i2c"
    log = play(
        Board(board.model, encoder=board.encoder,
              after='&display { status = "disabled"; };'),
        *[control + "unbind i2c"] * late, LOAD, *[control + "bind i2c"] * late,
        "sleep 500", BOUND, how, BOUND, **watched).log
    assert [int(step.output) for step in log.each(BOUND)] == [count, 0]


def test_second_encoder_that_binds_after_the_display(play):
    override = "sh echo {} >/sys/devices/platform/companion/driver_override"
    log = play(Board("b140rw02"), override.format("none"), LOAD, "on", BOUND,
               override.format(""), "write /sys/bus/platform/drivers_probe companion",
               DETACH, "close", UNLOAD, BOUND, LOAD, REATTACH, "on", BOUND, "off").log
    assert [int(step.output) for step in log.each(BOUND)] == [1, 0, 2]
    assert log.edges == (UP + DOWN) * 2


def test_the_modules_own_code_never_puts_its_reference():
    """Only the kernel can, since the module may be gone the moment after."""
    module = modules.build(kernel.build())["panel-auo-lvds"]
    calls = run(["aarch64-linux-gnu-nm", "-uj", module]).split()
    assert "drm_panel_add" in calls and "module_put" not in calls


def test_both_kinds_of_backlight_in_one_kernel(play, watched):
    board = Board(after="""/ {
        other_light: other-light { compatible = "gpio-backlight";
            gpios = <&gpio 20 0>; };
        other { compatible = "auo,b140xw03"; power-supply = <&logic>;
            backlight = <&other_light>; }; };""")
    log = play(board, "sh insmod /m/gpio_backlight.ko", LOAD, "on", brightness(9),
               "sh ls /sys/devices/platform/other/driver", **watched).log
    assert log.edges == UP + DOWN
