# SPDX-License-Identifier: GPL-2.0-only
"""Power a real board's panel on the virtual board, and explain each violation."""

from pathlib import Path
from typing import NamedTuple, Optional

from auo_lvds.edid import facts
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC
from auo_lvds.trace.checker import NAMES, POWER, Report
from auo_lvds.trace.waveform import Edge
from auo_lvds.tree.checking import power as check_power
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.hardware.chain import LINK_NAMES
from auo_lvds.tree.reading.fdt import Node
from lab.kernels.kernel import Kernel
from lab.rig import session
from lab.rig.encoders import Sent
from lab.rig.transplant import Transplant

DIMMEST = "sh for f in /sys/class/backlight/panel/brightness; do " \
    "[ ! -e $f ] || echo 1 >$f; done"
# Twice, so that the off time shows too; the second time at the minimum duty cycle.
SCRIPT = (session.LOAD, "on", "off", DIMMEST, "on", "off")
# The limits on the time that VDD is on without a signal.
UNSIGNALLED = ("vdd_to_lvds", "lvds_to_vdd")


class Rehearsal(NamedTuple):
    transplant: Transplant
    outcome: session.Outcome
    sent: Sent
    # Each violation, with its likely cause.
    violations: list[str]


def slow_parts(board: Board, edge: Edge) -> str:
    """What keeps VDD on for too long without a signal."""
    assert board.chain
    name, ramp_ms = board.vdd.ramp
    slow = []
    if ramp_ms > (board.sheet.vdd_rise.maximum or 0) and edge.line == "lvds":
        slow.append(f"{name} of {board.vdd.switch}")
    if not slow or board.order.start_ms:
        slow.append(f"the time that {board.chain.device} takes, with its supplies and "
                    "whatever feeds it")
    return " and ".join(slow)


def cause(board: Board, report: Report, edge: Edge) -> str:
    """The likely reason why this edge violates the datasheet."""
    assert board.chain
    if any(gap.end == edge and gap.rule in UNSIGNALLED and gap.verdict == "VIOLATION"
           for gap in report.gaps):
        return slow_parts(board, edge)
    if edge.line in (*POWER, "lvds") and (how := check_power.out_of_turn(board.order)) \
            and board.switched:
        return f"{board.chain.device}: its signal {how}, and VDD is switched"
    if board.backlight:
        # A change of the duty cycle is an edge of no signal.
        if edge.line not in NAMES:
            return f"{board.backlight}: its pwms or brightness-levels"
        return (f"{board.backlight}: it switches its own signals. Give them to the "
                "panel, with pwms")
    if "vled-supply" in board.panel and any(
            other.line == "vled" for other, _ in report.breaches):
        return f"vled-supply of {board.panel}, which something else switches too"
    return f"the wiring of {board.panel}: run auo-lvds check"


def violations(board: Board, report: Report) -> list[str]:
    return [f"{text}; likely cause: {cause(board, report, edge)}"
            for edge, text in report.breaches]


def sent_by(transplant: Transplant, outcome: session.Outcome) -> Sent:
    """From a real driver's registers, else from the device tree and our driver."""
    chain = transplant.board.chain
    assert chain
    if transplant.wiring.sent:
        return transplant.wiring.sent(outcome.log)
    asked = panels.BUS_FORMATS.get(outcome.log.values("bus")[0][0], "another mapping")
    return Sent(chain.links, chain.forced_mapping or asked)


def misfits(board: Board, sent: Sent, eeprom: bytes) -> list[str]:
    assert board.chain and board.chain.encoder
    generic = board.model == GENERIC
    sheet = facts.describe(eeprom).sheet() if generic and eeprom else board.sheet
    mapping = board.panel.string("data-mapping") if generic else ""
    wanted = sheet.mapping if sheet.modes else mapping or sent.mapping
    found = []
    if board.chain.encoder.links and sheet.links not in (0, sent.links):
        found.append(f"{LINK_NAMES[sent.links]} LVDS is sent, and {sheet.title} is "
                     f"{LINK_NAMES[sheet.links]}; likely cause: the ports of "
                     f"{board.panel} and of {board.chain.device}")
    if sent.mapping.startswith("vesa") != wanted.startswith("vesa"):
        channel = board.chain.channel
        where = f"data-mapping of {board.panel}"
        if channel:
            where = f"fsl,data-mapping of {channel}"
        found.append(f"{sent.mapping} is sent, and {sheet.title} takes {wanted}; "
                     f"likely cause: {where}")
    return found


def rehearse(root: Node, log: Path, eeprom: bytes = b"",
             on: Optional[Kernel] = None) -> Rehearsal:
    """Where the panel has no DDC bus, the EDID comes through drm.edid_firmware=."""
    panel, *others = panels.ours(root)
    board = Board(panel)
    if board.model == GENERIC and not (eeprom or board.mode):
        raise ToolError(f"{panel} takes its mode from an EDID: give one with EDID=")
    transplant = Transplant(board, eeprom)
    transplant.unmodelled += [f"the other panel, {node}" for node in others]
    firmware = bool(eeprom) and "ddc-i2c-bus" not in panel
    outcome = session.play(transplant, SCRIPT, log, on,
                           files={"lib/firmware/edid": eeprom},
                           cmdline="drm.edid_firmware=edid" if firmware else "")

    if not outcome.log.of("scanout"):
        assert board.chain
        said = [message.text.split(": ", 1)[-1] for step in outcome.log.steps[2:]
                for message in step.messages if message.level <= 4]
        who = panel if outcome.log.said(3) else board.chain.device
        raise ToolError(f"the panel stays off, because of {who}: "
                        + (said[0] if said else "its driver takes none of the modes"))
    sent = sent_by(transplant, outcome)
    return Rehearsal(transplant, outcome, sent,
                     violations(board, outcome.report) + misfits(board, sent, eeprom))
