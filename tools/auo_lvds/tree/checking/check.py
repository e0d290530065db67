# SPDX-License-Identifier: GPL-2.0-only
"""Check a device tree's panels against their datasheets and the board's drivers."""

from typing import Optional

from auo_lvds.tree.checking import (binding, colours, kernel, light, modes, pinmux,
                                    power, resources, video)
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.findings import ERROR, Finding, without_consequences
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.reading.fdt import Node

CHECKS = (*binding.CHECKS, *resources.CHECKS, *video.CHECKS, *modes.CHECKS,
          *colours.CHECKS, *light.CHECKS, *power.CHECKS, *pinmux.CHECKS,
          *kernel.CHECKS)


def check_panel(board: Board) -> list[Finding]:
    for each in CHECKS:
        each(board)
    return without_consequences(list(dict.fromkeys(board.findings)))


def check_tree(root: Node, links: Optional[dict[str, int]] = None,
               config: Optional[Config] = None) -> list[Finding]:
    """links has, by its path, the links of a panel whose node does not state them."""
    boards = [Board(panel, (links or {}).get(panel.path), config)
              for panel in panels.ours(root)]
    return list(dict.fromkeys(found for board in boards
                              for found in check_panel(board)))


def errors(findings: list[Finding]) -> list[Finding]:
    return [found for found in findings if found.level == ERROR]
