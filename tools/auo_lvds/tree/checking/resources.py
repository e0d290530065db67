# SPDX-License-Identifier: GPL-2.0-only
"""Checks that what the panel depends on is enabled, and not taken by another device."""

from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, listed, name_of
from auo_lvds.tree.hardware import rails, suppliers
from auo_lvds.tree.reading.fdt import Node

PICTURE = Aspect.PICTURE
EEPROM_ADDRESS = 0x50
GPIO_ACTIVE_LOW = 1


def pipeline(board: Board) -> list[Node]:
    """The panel, and the devices that bring it its picture."""
    return [board.panel, *(suppliers.devices_of(board.chain) if board.chain else ())]


def needed(board: Board) -> list[Node]:
    """The display pipeline, and its suppliers however indirect."""
    nodes = pipeline(board)
    nodes += [need.supplier for need in suppliers.needs(nodes) if need.supplier]
    return list(dict.fromkeys(nodes))


def regulators(board: Board) -> dict[Node, Aspect]:
    """Those of the pipeline and the backlight, with the verdict that each affects."""
    found: dict[Node, Aspect] = {}
    for node in (*pipeline(board), *filter(None, [board.backlight])):
        for name in node.supplies:
            aspect = PICTURE
            if node is board.backlight or name == "vled-supply":
                aspect = Aspect.BACKLIGHT
            elif node is board.panel:
                aspect = Aspect.VDD
            for regulator in rails.rail(node, name).chain:
                if regulator not in found or aspect is Aspect.VDD:
                    found[regulator] = aspect
    return found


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
        names = listed([f"{name} of {name_of(node)}" for node, name in users])
        board.cannot(PICTURE, Code.GPIO_CONFLICT, chip or board.panel,
                     f"GPIO {' '.join(map(str, number))} is claimed by {names}")


def phys(board: Board) -> None:
    """An encoder names its PHY in its own node, or in that of a channel."""
    if not board.chain:
        return
    own = set(pipeline(board))
    wanted = {spec for node in (board.chain.device, board.chain.outputs[0].owner)
              for spec in node.specs("phys", "phy") if spec.provider}
    for node in board.panel.root.walk():
        if wanted.intersection(node.specs("phys", "phy")) and node.device not in own \
                and not node.disabled_at:
            board.cannot(PICTURE, Code.PHY_CONFLICT, node,
                         "is enabled, and uses the PHY of "
                         + name_of(board.chain.device), "Disable it.")


def polarities(board: Board) -> None:
    for node, aspect in regulators(board).items():
        specs = node.specs(rails.gpio_of(node), "gpio")
        if not rails.is_discrete(node) or not specs or len(specs[0].cells) < 2:
            continue
        flag_is_low = bool(specs[0].cells[-1] & GPIO_ACTIVE_LOW)
        if not flag_is_low and "enable-active-high" not in node:
            board.needs(aspect, Code.REGULATOR_POLARITY, node,
                        "its GPIO's flag says active high, but without "
                        "enable-active-high the kernel drives it as active low",
                        "Add enable-active-high, or if the switch is active low, "
                        "set GPIO_ACTIVE_LOW.")
        elif flag_is_low and "enable-active-high" in node:
            board.needs(aspect, Code.REGULATOR_POLARITY, node,
                        "its GPIO's flag says active low, but with enable-active-high "
                        "the kernel drives it as active high",
                        "Delete enable-active-high, or if the switch is active high, "
                        "set GPIO_ACTIVE_HIGH.")


def ddc(board: Board) -> None:
    bus = board.panel.target("ddc-i2c-bus")
    for node in bus.children if bus else ():
        if node.cells("reg") == (EEPROM_ADDRESS,) and not node.disabled_at:
            board.cannot(PICTURE, Code.DDC_ADDRESS_TAKEN, node,
                         "has the EDID's address on ddc-i2c-bus")


CHECKS = (enabled, gpios, phys, polarities, ddc)
