# SPDX-License-Identifier: GPL-2.0-only
"""Check a kernel's version, and that it has a driver for all that a panel needs."""

from typing import Optional

from auo_lvds.sheets import GENERIC, OPTION_PINS
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.hardware import drivers, pwms, rails, suppliers, vendors
from auo_lvds.tree.reading.fdt import Node

MIN_VERSION = (5, 10)
IN_TREE = "DRM_PANEL_AUO_LVDS"
# The option of this driver's own that each property needs.
PARTS = {"pwms": "PWM", "auo,keep-splash": "SPLASH", "ddc-i2c-bus": "EDID",
         **dict.fromkeys(OPTION_PINS, "OPTIONS")}
CONSOLE = ("DRM_FBDEV_EMULATION", "FRAMEBUFFER_CONSOLE")

# None: they are not known.
Options = Optional[tuple[str, ...]]


def own_options(board: Board) -> tuple[str, ...]:
    if not board.config or IN_TREE not in board.config.options:
        return drivers.OURS.options
    parts = [part for name, part in PARTS.items() if name in board.panel]
    if board.model == GENERIC:
        parts.append("GENERIC")
    return tuple(f"{IN_TREE}_{part}" for part in dict.fromkeys(parts))


def options_of(board: Board, node: Node) -> Options:
    """NXP's kernel shows in the encoder's layout, or in options that only it has."""
    driver = drivers.driver_of(node)
    mainline = driver.options if driver else None
    nxp = vendors.nxp_option(node)
    if not nxp:
        return mainline
    encoder = board.chain.encoder if board.chain else None
    if encoder and encoder.source == vendors.NXP:
        return (nxp,)
    present = board.config.options if board.config else frozenset()
    if mainline and (present.issuperset(mainline)
                     or present.isdisjoint(vendors.NXP_OPTIONS.values())):
        return mainline
    return (nxp,)


def wanted_options(board: Board) -> dict[Node, Options]:
    wanted = {node: options_of(board, node)
              for node in suppliers.probed_first(board.panel, board.chain)}
    return wanted | {board.panel: own_options(board)}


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


def list_options(board: Board) -> None:
    wanted = wanted_options(board)
    every = sorted({option for names in wanted.values() for option in names or ()})
    unknown = {node.string("compatible") for node in wanted if wanted[node] is None}
    message = f"needs Linux 5.10 or later with CONFIG_{', CONFIG_'.join(every)}"
    if unknown:
        message += f", and drivers for {', '.join(sorted(unknown))}"
    board.note(Code.KERNEL_NOT_CHECKED, board.panel,
               f"{message}. A text console also needs {drivers.spell_out(CONSOLE)}")


def version(board: Board, config: Config) -> None:
    if not config.version:
        board.note(Code.KERNEL_VERSION_UNKNOWN, board.panel,
                   "the kernel's version is unknown, because its configuration has no "
                   "header")
    elif config.version < MIN_VERSION:
        board.cannot(Aspect.PICTURE, Code.KERNEL_TOO_OLD, board.panel,
                     "its driver does not build for Linux "
                     + ".".join(map(str, config.version)))


def options(board: Board, config: Config) -> None:
    for node, names in wanted_options(board).items():
        lacking = tuple(name for name in names or ()
                        if not {name, drivers.FORMERLY.get(name)} & config.options)
        for aspect in aspects_of(board, node):
            if names is None:
                board.unknown(aspect, Code.KERNEL_OPTION_UNKNOWN, node,
                              f"the Kconfig option for {node.string('compatible')} is "
                              "not known")
            elif lacking:
                board.needs(aspect, Code.KERNEL_OPTION_MISSING, node,
                            f"the kernel lacks {drivers.spell_out(lacking)}")
    if lacking := tuple(name for name in CONSOLE if name not in config.options):
        board.note(Code.KERNEL_NO_CONSOLE, board.panel,
                   f"the kernel lacks {drivers.spell_out(lacking)}, so the panel stays "
                   "off until a program sets a mode")


def kernel(board: Board) -> None:
    if board.config:
        version(board, board.config)
        options(board, board.config)
    else:
        list_options(board)


CHECKS = (kernel,)
