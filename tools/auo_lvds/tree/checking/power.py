# SPDX-License-Identifier: GPL-2.0-only
"""Checks of VDD: its voltage, its switch, and its time without a signal."""

from typing import Optional

from auo_lvds.sheets import GENERIC, WAITS, Sheet
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import rails, suppliers
from auo_lvds.tree.hardware.chain import Order
from auo_lvds.tree.reading.fdt import Node

VDD = Aspect.VDD


def voltage_of(rail: rails.Rail, side: int) -> str:
    """In words, for a rail that is above (1) or below (-1) an allowed range."""
    assert rail.mv and rail.source
    words = f"{rail.mv[0] if side > 0 else rail.mv[1]:g} mV"
    if rail.source is not rail.chain[0]:
        words += f" (from {name_of(rail.source)}, through {name_of(rail.chain[0])})"
    return words


def voltage(board: Board) -> None:
    span, vdd = board.sheet.vdd_mv, board.vdd
    assert span
    for name in ("power-supply", "vedid-supply"):
        rail = rails.rail(board.panel, name)
        if side := rail.side_of(span):
            refused = ", and the driver refuses it" if side > 0 else ""
            board.cannot(VDD, Code.VDD_VOLTAGE, board.panel,
                         f"{name} is {voltage_of(rail, side)}, outside {board.model}'s "
                         f"{span[0]}-{span[1]} mV{refused}")
    surely_inside = vdd.mv and span[0] <= vdd.mv[0] <= vdd.mv[1] <= span[1]
    if not vdd.side_of(span) and not surely_inside:
        board.unknown(VDD, Code.VDD_UNKNOWN, vdd.chain[0] if vdd.chain else board.panel,
                      "the device tree does not set VDD's voltage")


def too_slow(sheet: Sheet, vdd: rails.Rail, order: Order) -> Optional[str]:
    """Why a switched VDD would be on for too long without a signal, if it would."""
    name, ramp_ms = vdd.ramp
    rise_ms = max(ramp_ms, sheet.vdd_rise.maximum or 0)
    if rise_ms + order.start_ms > (sheet.vdd_to_lvds.maximum or 0):
        why = "its rise"
        if vdd.switch and ramp_ms == rise_ms:
            why = f"{name} of {name_of(vdd.switch)}"
        if order.start_ms:
            why += f", and {order.start_ms:g} ms for the bridges and their supplies"
        return (f"VDD is on for {rise_ms + order.start_ms:g} ms before the signal "
                f"starts, and the maximum is {sheet.vdd_to_lvds.maximum} ms: "
                f"{rise_ms:g} ms for {why}")
    if order.stop_ms > (sheet.lvds_to_vdd.maximum or 0):
        return (f"the bridges keep VDD on for {order.stop_ms:g} ms after the signal "
                f"stops, and the maximum is {sheet.lvds_to_vdd.maximum} ms")
    return None


def out_of_turn(order: Order) -> Optional[str]:
    """How a signal runs outside the time that the panel has power, if it does."""
    ways = []
    if order.early:
        ways.append("starts before the panel's prepare")
    if order.late:
        ways.append("stops after the panel's unprepare")
    return " and ".join(ways) or None


def holders(board: Board) -> list[Node]:
    """The other devices that keep VDD on when the panel releases it."""
    if not board.vdd.switch or "enable-gpios" in board.panel:
        return []
    # These release it before the panel does.
    own = [board.panel, board.backlight, board.chain.device if board.chain else None]
    return [node for node in suppliers.holders(board.vdd.switch) if node not in own]


def always_on(board: Board) -> None:
    fix = ""
    if how := out_of_turn(board.order):
        fix = f"This needs a switch and another encoder: this one's signal {how}."
    elif too_slow(board.sheet, rails.Rail(()), board.order):
        fix = "This needs a switch, and bridges that start and stop within 50 ms."
    board.needs(VDD, Code.VDD_ALWAYS_ON, board.panel,
                "VDD is always on, so its off time and its 50 ms limits are not met",
                fix)


def sequence(board: Board) -> None:
    sheet, panel = board.sheet, board.panel
    if board.model == GENERIC and any(name in panel for name in WAITS):
        board.note(Code.GENERIC_DELAYS, panel,
                   f"waits {sheet.lvds_to_light.minimum} ms from signal to backlight, "
                   f"{sheet.dark_to_lvds.minimum} ms from backlight off to signal off, "
                   f"and {sheet.vdd_off.minimum} ms with VDD off")
    if not board.switched:
        always_on(board)
        return
    if others := holders(board):
        more = f" and {len(others) - 1} more" if others[1:] else ""
        board.needs(VDD, Code.VDD_SHARED, board.vdd.switch or panel,
                    f"VDD is held on by {name_of(others[0])}{more}, so it is not "
                    "switched")
    if why := too_slow(sheet, board.vdd, board.order):
        board.cannot(VDD, Code.VDD_TOO_SLOW, panel, why)
    if not board.chain:
        board.unknown(VDD, Code.ENCODER_MISSING, panel, "no encoder is linked to it")
        return
    if how := out_of_turn(board.order):
        board.cannot(VDD, Code.SIGNAL_WITHOUT_VDD, panel,
                     f"VDD is switched, but the signal of "
                     f"{name_of(board.chain.device)} {how}")
    for node, row in board.chain.stages:
        if not row:
            board.unknown(VDD, Code.DRIVER_UNKNOWN, node,
                          "when its signal starts and stops was not checked")
        elif row.vdd_doubt:
            board.unknown(VDD, Code.DRIVER_QUIRK, node, row.vdd_doubt,
                          "Measure the LVDS pairs while VDD is off, or keep VDD on.")


def splash(board: Board) -> None:
    """A boot loader may enable a framebuffer node that is disabled here."""
    screen = next((node for node in board.panel.root.walk()
                   if node.is_a("simple-framebuffer")), None)
    if not screen and "auo,keep-splash" not in board.panel:
        return
    for rail in (board.vdd, rails.rail(board.panel, "vled-supply"),
                 rails.rail(board.backlight, "power-supply")):
        if rail.switch and "regulator-boot-on" not in rail.switch:
            board.warn(Code.SPLASH_CUT, rail.switch,
                       "lacks regulator-boot-on, so the kernel turns it off under the "
                       f"splash of {name_of(screen) if screen else 'the boot loader'}")


CHECKS = (voltage, sequence, splash)
