# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the backlight: its supply, its PWM and its switches."""

from auo_lvds.sheets import GENERIC, PWM_RANGE
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, listed, name_of
from auo_lvds.tree.checking.power import voltage_of
from auo_lvds.tree.hardware import pwms, rails
from auo_lvds.tree.reading.fdt import Node

LIGHT = Aspect.BACKLIGHT


def voltage(board: Board, node: Node, name: str) -> None:
    span, vled = board.sheet.vled_mv, rails.rail(node, name)
    if strings := board.sheet.led_string_mv:
        board.unknown(LIGHT, Code.VLED_UNKNOWN, board.panel,
                      f"{board.model} has no LED driver, so VLED is the input of the "
                      "board's own, and the datasheet does not limit it",
                      "Check that the board's LED driver accepts VLED, and can make "
                      f"{strings[0]}-{strings[1]} mV across the LED strings.")
        return
    if not span:
        board.unknown(LIGHT, Code.VLED_UNKNOWN, board.panel,
                      f"{board.model}'s datasheet leaves the backlight's supply and "
                      "dimming to an inverter",
                      "Check both against the inverter's datasheet.")
        return
    wanted = f"{span[0]}-{span[1]} mV"
    if not vled.chain:
        board.needs(LIGHT, Code.VLED_MISSING, board.panel,
                    f"nothing supplies VLED, which must be {wanted}")
    elif side := vled.side_of(span):
        message = (f"{name} is {voltage_of(vled, side)}, outside {board.model}'s "
                   f"{wanted}")
        if side > 0 and node is board.panel:
            message += ", and the driver refuses it"
        if side > 0:
            board.cannot(LIGHT, Code.VLED_VOLTAGE, node, message)
        else:
            board.needs(LIGHT, Code.VLED_VOLTAGE, node, message)
    elif not vled.mv:
        board.unknown(LIGHT, Code.VLED_UNKNOWN, vled.chain[0],
                      f"the device tree gives no voltage, and VLED takes {wanted}")


def supply(board: Board) -> None:
    node, name = board.panel, "vled-supply"
    if name not in node and board.backlight:
        node, name = board.backlight, "power-supply"
    voltage(board, node, name)
    vled = rails.rail(node, name)
    # Where the LED driver is on the board, its input is not a pin of the panel.
    if board.sheet.vled_mv and vled.chain and not vled.switch \
            and not vled.side_of(board.sheet.vled_mv):
        board.needs(LIGHT, Code.VLED_ALWAYS_ON, board.panel,
                    "VLED is always on, also while VDD and the LVDS signal are off")


def period(board: Board, node: Node, pwm: pwms.Pwm) -> None:
    hz, span = 1e9 / pwm.period_ns, board.sheet.pwm_hz
    if span and not span[0] <= hz <= span[1]:
        fix = Code.PWM_FREQUENCY.fix
        if board.model == GENERIC:
            fix += f" If the panel accepts this frequency, set its {PWM_RANGE}."
        board.cannot(LIGHT, Code.PWM_FREQUENCY, node,
                     f"the pwms period of {pwm.period_ns} ns is {hz:g} Hz, outside "
                     f"{board.model}'s {span[0]}-{span[1]} Hz", fix)
    if not pwm.row:
        board.unknown(LIGHT, Code.DRIVER_UNKNOWN, pwm.chip,
                      "the periods that it can make were not checked")
    elif not pwm.can_make(pwm.period_ns):
        board.cannot(LIGHT, Code.PWM_INVALID, pwm.chip,
                     f"cannot make a period of {pwm.period_ns} ns, only ones up to "
                     f"{pwm.row.longest_ns} ns", "Use another PWM controller.")
    levels = [level for level in node.cells("brightness-levels") if level]
    minimum = board.sheet.duty_at(hz)
    if board.backlight and minimum \
            and (not levels or min(levels) * 100 < minimum * max(levels)):
        board.needs(LIGHT, Code.PWM_MIN_DUTY, node,
                    f"brightness-levels allows less than {board.model}'s minimum duty "
                    f"cycle of {minimum}%")


def dimming(board: Board) -> None:
    node = board.backlight or board.panel
    pwm = pwms.pwm(node)
    if not pwm:
        if board.sheet.pwm_hz and "pwms" not in node:
            board.needs(LIGHT, Code.PWM_MISSING, node,
                        "leaves the panel's PWM pin undriven")
        return
    count, chip = pwm.chip.number("#pwm-cells"), name_of(pwm.chip)
    if len(pwm.cells) != count or not count:
        board.cannot(LIGHT, Code.PWM_INVALID, node,
                     f"pwms has {len(pwm.cells)} cells after the phandle, but {chip} "
                     f"has #pwm-cells = <{count}>", "Correct pwms.")
    elif not pwm.period_ns:
        board.cannot(LIGHT, Code.PWM_INVALID, node, "pwms has a period of 0",
                     "Give the period in nanoseconds.")
    elif pwm.inverted and not pwm.can_invert:
        board.cannot(LIGHT, Code.PWM_INVALID, node,
                     f"pwms is inverted, which the driver of {chip} refuses")
    else:
        period(board, node, pwm)
    users = pwms.users(pwm)
    if len(users) > 1:
        board.cannot(LIGHT, Code.PWM_CONFLICT, pwm.chip,
                     f"PWM {pwm.channel[1]} is claimed by "
                     + listed([name_of(user) for user in users]))


def other_panels(backlight: Node, panel: Node) -> list[Node]:
    return [user for user in backlight.root.walk() if user is not panel
            and user.target("backlight") is backlight and not user.disabled_at]


def pwm_backlight(board: Board, node: Node) -> None:
    pwm = pwms.pwm(node)
    if "pwms" not in node:
        board.cannot(LIGHT, Code.PROPERTY_MISSING, node,
                     "has no pwms, so neither it nor the panel ever probes")
    if pwm and pwms.levels_fall(node):
        message = ("brightness-levels falls, which implies an inverter. Turning this "
                   "backlight off then drives the PWM pin fully on")
        if pwm.can_invert:
            board.needs(LIGHT, Code.PWM_LEVELS_FALL, node, message)
        else:
            board.cannot(LIGHT, Code.PWM_LEVELS_FALL, node,
                         f"{message}, and its PWM cannot be inverted to match",
                         "Wire the PWM without the inverter, and use a rising table.")
    switch = rails.rail(node, "power-supply").switch
    if switch and switch is not board.vdd.switch:
        board.needs(LIGHT, Code.BACKLIGHT_ORDER, node,
                    "pwm-backlight switches power-supply after the PWM",
                    "Make it the panel's vled-supply.")
    if "enable-gpios" in node and (
            node.number("post-pwm-on-delay-ms") < board.sheet.pwm_to_en.minimum
            or node.number("pwm-off-delay-ms") < board.sheet.en_to_pwm.minimum):
        board.needs(LIGHT, Code.BACKLIGHT_ORDER, node,
                    "switches enable-gpios too close to the PWM",
                    "Make it the panel's led-enable-gpios.")


def switches(board: Board) -> None:
    panel = board.panel
    if node := board.backlight:
        for other in other_panels(node, panel)[:1]:
            board.cannot(LIGHT, Code.BACKLIGHT_SHARED, node,
                         f"is also the backlight of {name_of(other)}, so the power "
                         "sequence cannot be met")
        if node.is_a("pwm-backlight"):
            pwm_backlight(board, node)
    elif "pwms" not in panel and "led-enable-gpios" not in panel \
            and not rails.rail(panel, "vled-supply").switch:
        board.needs(LIGHT, Code.BACKLIGHT_ALWAYS_ON, panel,
                    "nothing can turn the backlight off, so it is on while the LVDS "
                    "signal starts and stops")


CHECKS = (switches, supply, dimming)
