# SPDX-License-Identifier: GPL-2.0-only
"""Checks that what the panel depends on is enabled, and not taken by another device."""

from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import suppliers
from auo_lvds.tree.reading.fdt import Node

PICTURE = Aspect.PICTURE
EEPROM_ADDRESS = 0x50


def pipeline(board: Board) -> list[Node]:
    """The panel, and the devices that bring it its picture."""
    return [board.panel, *(suppliers.devices_of(board.chain) if board.chain else ())]


def needed(board: Board) -> list[Node]:
    """The display pipeline, and its suppliers however indirect."""
    nodes = pipeline(board)
    nodes += [need.supplier for need in suppliers.needs(nodes) if need.supplier]
    return list(dict.fromkeys(nodes))


def enabled(board: Board) -> None:
    """A disabled supplier, however indirect, defers the probe for ever."""
    nodes = pipeline(board)
    reasons: dict[Node, str] = {}
    ends = [*board.chain.outputs, *board.chain.feeds] if board.chain else []
    for node in (*nodes, *ends):
        if node.disabled_at:
            reasons.setdefault(node.disabled_at, "it is in the display pipeline")
    for consumer, name, supplier in suppliers.needs(nodes):
        if not supplier:
            board.cannot(PICTURE, Code.PHANDLE_INVALID, consumer,
                         f"{name} points to no node")
        elif supplier.disabled_at and not consumer.disabled_at:
            reasons.setdefault(supplier.disabled_at,
                               f"{name} of {name_of(consumer)} needs it")
    for node, reason in reasons.items():
        board.cannot(PICTURE, Code.DEVICE_DISABLED, node, f"is disabled, but {reason}")


def gpios(board: Board) -> None:
    for (chip, number), users in suppliers.shared_pins(board.panel.root,
                                                       set(needed(board))):
        names = " and by ".join(f"{name} of {name_of(node)}" for node, name in users)
        board.cannot(PICTURE, Code.GPIO_CONFLICT, chip or board.panel,
                     f"GPIO {' '.join(map(str, number))} is claimed by {names}")


def ddc(board: Board) -> None:
    bus = board.panel.target("ddc-i2c-bus")
    for node in bus.children if bus else ():
        if node.cells("reg") == (EEPROM_ADDRESS,) and not node.disabled_at:
            board.cannot(PICTURE, Code.DDC_ADDRESS_TAKEN, node,
                         "has the EDID's address on ddc-i2c-bus")


CHECKS = (enabled, gpios, ddc)
