# SPDX-License-Identifier: GPL-2.0-only
"""Check that a kernel's configuration has a driver for all that a panel needs."""

import re
from typing import Optional

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, OPTION_PINS
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect
from auo_lvds.tree.hardware import drivers, pwms, rails, suppliers
from auo_lvds.tree.reading import containers
from auo_lvds.tree.reading.fdt import Node

# The options that are y or m, without "CONFIG_".
Config = frozenset[str]

MAX_BYTES = 4 << 20
IN_TREE = "DRM_PANEL_AUO_LVDS"
# The option of this driver's own that each property needs.
PARTS = {"pwms": "PWM", "auo,keep-splash": "SPLASH", "ddc-i2c-bus": "EDID",
         **dict.fromkeys(OPTION_PINS, "OPTIONS")}


def load(name: str) -> Config:
    data = textfile.read(name, MAX_BYTES)
    try:
        text = textfile.decode(containers.unpacked(data, MAX_BYTES))
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    options = frozenset(re.findall(r"(?m)^\s*CONFIG_(\w+)\s*=\s*[ym]\b", text))
    if not options:
        raise ToolError(f"{name} is no kernel configuration: no line sets a CONFIG_ "
                        "option. Give .config, /boot/config-* or /proc/config.gz")
    # Kconfig itself writes this one, so a file of only the differences lacks it.
    if "HAS_IOMEM" not in options:
        raise ToolError(f"{name} is a defconfig or a fragment, which leaves out what "
                        "is on by default. Give the .config that is made from it")
    return options


def own_options(board: Board, config: Optional[Config]) -> tuple[str, ...]:
    if not config or IN_TREE not in config:
        return drivers.OURS.options
    parts = [part for name, part in PARTS.items() if name in board.panel]
    if board.model == GENERIC:
        parts.append("GENERIC")
    return tuple(f"{IN_TREE}_{part}" for part in dict.fromkeys(parts))


def aspects_of(board: Board, node: Node) -> list[Aspect]:
    """Without any one of its suppliers, the panel's driver does not probe at all."""
    pwm = pwms.pwm(board.backlight or board.panel)
    light = [board.backlight, pwm.chip if pwm else None,
             *rails.rail(board.panel, "vled-supply").chain]
    aspects = [Aspect.PICTURE]
    if any(part and part.device is node for part in light):
        aspects.append(Aspect.BACKLIGHT)
    if any(part.device is node for part in board.vdd.chain):
        aspects.append(Aspect.VDD)
    return aspects


def options(board: Board, config: Optional[Config]) -> None:
    wanted: dict[Node, Optional[tuple[str, ...]]] = {}
    for node in suppliers.probed_first(board.panel, board.chain):
        driver = drivers.driver_of(node)
        wanted[node] = driver.options if driver else None
    wanted[board.panel] = own_options(board, config)

    if config is None:
        every = sorted({option for names in wanted.values() for option in names or ()})
        unknown = {node.string("compatible") for node in wanted
                     if wanted[node] is None}
        text = f"the kernel needs CONFIG_{', CONFIG_'.join(every)}"
        if unknown:
            text += f", and drivers for {', '.join(sorted(unknown))}"
        board.note(Code.KERNEL_NOT_CHECKED, board.panel, text)
        return

    for node, names in wanted.items():
        lacking = tuple(name for name in names or ()
                        if not {name, drivers.FORMERLY.get(name)} & config)
        for aspect in aspects_of(board, node):
            if names is None:
                board.unknown(aspect, Code.KERNEL_OPTION_UNKNOWN, node,
                              "the Kconfig option for "
                              f"{node.string('compatible')} is not known")
            elif lacking:
                board.needs(aspect, Code.KERNEL_OPTION_MISSING, node,
                            f"the kernel lacks {drivers.spelt(lacking)}")
