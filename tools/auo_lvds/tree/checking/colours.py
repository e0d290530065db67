# SPDX-License-Identifier: GPL-2.0-only
"""Check that the panel is sent the LVDS data mapping that it takes."""

from typing import Optional

from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.hardware.devices import Chooser, Device

COLOURS = Aspect.COLOURS


def same_colours(one: str, other: str) -> bool:
    """JEIDA's first three pairs carry the top six bits, so its two widths mix."""
    return one.startswith("vesa") == other.startswith("vesa")


def encoder(board: Board, chain: Chain, row: Device, asked: str) -> None:
    if row.chooser is Chooser.PANELS_NODE and not board.panel.string("data-mapping"):
        board.cannot(COLOURS, Code.MAPPING_MISSING, board.panel,
                     f"has no data-mapping, and {name_of(chain.device)} does not ask "
                     "the panel's driver")
    elif row.chooser is not Chooser.WIRING and not chain.forced_mapping \
            and asked and asked not in row.mappings:
        board.cannot(COLOURS, Code.MAPPING_UNSUPPORTED, chain.device,
                     f"cannot send {asked}",
                     f"Set data-mapping to {' or '.join(row.mappings)}.")
    if row.doubtful and row.doubtful == asked:
        board.unknown(COLOURS, Code.MAPPING_UNKNOWN, chain.device,
                      f"kernels disagree on how it sends {row.doubtful}",
                      'Set data-mapping = "jeida-24".')


def fixed_mapping(board: Board, chain: Chain) -> tuple[Optional[str], str]:
    """What is sent whatever the panel asks for, and how to change that."""
    if chain.encoder and chain.encoder.chooser is Chooser.WIRING:
        former = panels.former(chain.outputs[0], board.panel)
        if former and (sent := panels.mapping_of(former)):
            return sent, (f"Rewire the transmitter, which is wired for {sent} as "
                          f"{name_of(former)} shows.")
        board.unknown(COLOURS, Code.MAPPING_UNKNOWN, chain.device,
                      "the device tree does not show which mapping the transmitter is "
                      "wired for")
        return None, ""
    if chain.channel:
        return chain.forced_mapping, ("Change fsl,data-mapping and fsl,data-width of "
                                      f"{name_of(chain.channel)}.")
    return chain.forced_mapping, "Use another encoder: this one sends nothing else."


def mapping(board: Board) -> None:
    chain = board.chain
    if not chain:
        board.unknown(COLOURS, Code.ENCODER_MISSING, board.panel,
                      "no encoder is linked to it")
        return
    given = board.panel.string("data-mapping")
    wanted = board.sheet.mapping if board.sheet.modes else given
    if chain.encoder:
        encoder(board, chain, chain.encoder, given or wanted)
    else:
        board.unknown(COLOURS, Code.DRIVER_UNKNOWN, chain.device,
                      "the mapping that it sends was not checked")

    sent, fix = fixed_mapping(board, chain)
    if sent and not wanted:
        board.unknown(COLOURS, Code.MAPPING_UNKNOWN, board.panel,
                      f"is sent {sent}, and its EDID was not checked")
    elif sent and not same_colours(sent, wanted):
        board.cannot(COLOURS, Code.MAPPING_MISMATCH, board.panel,
                     f"is sent {sent}, but {board.model} takes {wanted}", fix)
    elif given and not same_colours(given, wanted):
        board.cannot(COLOURS, Code.MAPPING_MISMATCH, board.panel,
                     f"is sent {given}, but {board.model} takes {wanted}")


CHECKS = (mapping,)
