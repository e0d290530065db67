# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the mode and its clock, against the datasheet and the display pipeline."""

from typing import Iterator

from auo_lvds.sheets import GENERIC, PADDED_WIDTHS
from auo_lvds.timing import Timing
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import assigned, clocks, imx_clocks
from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.hardware.devices import Clock, Device

PICTURE = Aspect.PICTURE
PADDING = ("No datasheet covers that, but mainline's imx6dl-b155v2 does the same to "
           "AUO's 1366-pixel G156XTN01")


def timing(board: Board) -> None:
    node, mode = board.panel.child("panel-timing"), board.mode
    if board.model == GENERIC and not node and "ddc-i2c-bus" not in board.panel:
        board.needs(PICTURE, Code.MODE_MISSING, board.panel,
                    "has neither panel-timing nor ddc-i2c-bus")
    elif not mode:
        board.unknown(PICTURE, Code.MODE_UNKNOWN, board.panel,
                      "its mode comes from an EDID, which was not checked")
    if node and mode:
        if mode.hactive in PADDED_WIDTHS:
            board.note(Code.WIDTH_PADDED, node, f"hactive is {mode.hactive}. {PADDING}")
        for why in board.sheet.misfits(mode):
            board.cannot(PICTURE, Code.MODE_OUT_OF_RANGE, node, why)


def unsupported(row: Device, given: Timing) -> Iterator[str]:
    """Each reason why a device cannot send this timing."""
    width = given.h.active
    if width % row.width_step:
        yield f"can send only a multiple of {row.width_step} pixels, not {width}"
    if row.max_width and width > row.max_width:
        yield f"can send a maximum of {row.max_width} pixels, not {width}"
    for what, value, minimum in (
            ("hsync-len plus hback-porch", given.h.sync + given.h.back, row.min_hback),
            ("vsync-len", given.v.sync, row.min_vsync),
            ("vback-porch", given.v.back, row.min_vback)):
        if value < minimum:
            yield f"needs a minimum {what} of {minimum}, but the mode has {value}"


def shape(board: Board, chain: Chain, given: Timing) -> None:
    for node, row in chain.known:
        for why in unsupported(row, given):
            board.cannot(PICTURE, Code.MODE_UNSUPPORTED, node, why)
        if extra := -given.h.active % row.pads_to:
            board.note(Code.WIDTH_PADDED, node,
                       f"sends {given.h.active + extra} pixels per line, not "
                       f"{given.h.active}. {PADDING}")


def clock_limits(board: Board, chain: Chain, khz: int) -> None:
    # With the wrong number of links, each link's clock is wrong as a consequence.
    links = board.links or chain.links
    for maximum, node, when in clocks.ceilings(chain._replace(links=links)):
        if khz > maximum:
            board.cannot(PICTURE, Code.CLOCK_LIMIT, node,
                         f"the pixel clock is {khz} kHz, above its maximum of "
                         f"{maximum} kHz{when}")
    for node, row in chain.known:
        if khz < row.min_link_khz * links:
            board.cannot(PICTURE, Code.CLOCK_LIMIT, node,
                         f"the pixel clock is {khz} kHz, below its minimum of "
                         f"{row.min_link_khz} kHz per link")
        if row.burst_factor != 1 and chain.encoder and chain.encoder.lane_kbit:
            board.cannot(PICTURE, Code.CLOCK_MISMATCH, node,
                         f"runs its lanes {row.burst_factor - 1:.0%} faster in burst "
                         f"mode, and {name_of(chain.device)} divides the panel's clock "
                         "from theirs", "Use a bridge that has its own PLL reference.")


def ldb_clock(board: Board, chain: Chain, khz: int) -> None:
    if not chain.encoder or chain.encoder.clock is not Clock.IMX8MP:
        return
    wanted_hz = khz * 1000 * imx_clocks.BITS_A_CLOCK // chain.links
    given = assigned.rate_of(chain, imx_clocks.IMX8MP.ldb)
    if given and abs(given.hz / wanted_hz - 1) > clocks.TOLERANCE:
        board.cannot(PICTURE, Code.CLOCK_MISMATCH, given.node,
                     f"assigned-clock-rates gives the LDB {given.hz} Hz, which is not "
                     "seven times the link's clock", f"Set it to {wanted_hz}.")


def clock_fix(chain: Chain, source: clocks.Source, khz: int) -> str:
    if tuning := clocks.tuning(chain, khz):
        node, name, values = tuning.changes[-1]
        cells = [str(value) if isinstance(value, int) else
                 " ".join([name_of(value.provider or node), *map(str, value.cells)])
                 for value in values]
        fix = f"Set {name} of {name_of(node)} to <{' '.join(cells)}>"
        if tuning.khz != khz:
            fix += f", with a panel-timing for {tuning.khz} kHz"
        if source.clock is Clock.BURST:
            fix += f", for its {chain.lanes} lanes"
        return f"{fix}."
    if source.clock is Clock.IMX8MP:
        for user in imx_clocks.other_users(chain, imx_clocks.IMX8MP):
            return (f"The video PLL also feeds {name_of(user)}. Disable that device, "
                    "or give its clock another parent.")
    return ""


def clock_source(board: Board, chain: Chain, khz: int) -> None:
    source = clocks.source_of(chain)
    if not source or not board.mode:
        return
    if source.khz is None:
        board.unknown(PICTURE, Code.CLOCK_UNKNOWN, source.node,
                      f"its clock comes from {source.clock.value}, and the device tree "
                      f"does not show that this makes {khz} kHz")
        return
    offered = [board.mode] if board.panel.child("panel-timing") else board.sheet.modes
    missed = [each.clock_khz for each in offered if not source.makes(each.clock_khz)]
    if not missed:
        return
    message = f"its clock cannot make {missed[0]} kHz"
    if source.khz:
        nearest = clocks.nearest_khz(chain, khz)
        if clocks.at_clock(board.sheet, board.mode, nearest):
            board.needs(PICTURE, Code.CLOCK_MISMATCH, source.node, message,
                        f"Give the panel a panel-timing for {nearest} kHz.")
            return
        message += f", and the nearest is {nearest} kHz"
    if source.clock is Clock.NXP_IMX8MP:
        board.needs(PICTURE, Code.CLOCK_FORCED, source.node,
                    f"{message}, because NXP's driver forces that rate")
    else:
        board.cannot(PICTURE, Code.CLOCK_MISMATCH, source.node, message,
                     clock_fix(chain, source, khz))


def pipeline(board: Board) -> None:
    chain, given = board.chain, board.timing
    if not chain or not given:
        return
    shape(board, chain, given)
    if given.mode.clock_khz:
        for each in (clock_limits, ldb_clock, clock_source):
            each(board, chain, given.mode.clock_khz)


CHECKS = (timing, pipeline)
