# SPDX-License-Identifier: GPL-2.0-only
"""Report the links and the mapping that neither the panel's file nor a flag gives.

The board's old panel is no evidence about the new one.
"""

from typing import Iterator

from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, Finding, State, finding
from auo_lvds.tree.hardware.chain import LINK_NAMES
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading.fdt import Node


def findings(asked: Request, panel: Node) -> Iterator[Finding]:
    if asked.guesses_links:
        yield finding(Code.LINK_COUNT_GUESSED, panel,
                      f"{LINK_NAMES[asked.sheet.links]} is a guess, the likeliest for "
                      "a notebook panel with this timing",
                      Aspect.PICTURE, State.UNKNOWN)
    if asked.guesses_mapping:
        yield finding(Code.MAPPING_GUESSED, panel,
                      f"{asked.sheet.mapping} is a guess. Most notebook panels are "
                      "6-bit and take jeida-18, and most 8-bit panels take vesa-24",
                      Aspect.COLOURS, State.UNKNOWN)
