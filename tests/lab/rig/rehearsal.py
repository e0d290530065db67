# SPDX-License-Identifier: GPL-2.0-only
"""Light a real board's panel on the virtual board, and say why a limit broke."""

from pathlib import Path
from typing import NamedTuple, Optional

from auo_lvds.edid import facts
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC
from auo_lvds.tree.checking import power as check_power
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.reading.fdt import Node
from lab.kernels.kernel import Kernel
from lab.rig import session
from lab.rig.encoders import Sent
from lab.rig.transplant import Transplant

DIMMEST = "sh for f in /sys/class/backlight/panel/brightness; do " \
    "[ ! -e $f ] || echo 1 >$f; done"
# Twice, so that the off time shows too; the second time at the least duty.
SCRIPT = (session.LOAD, "on", "off", DIMMEST, "on", "off")


class Rehearsal(NamedTuple):
    transplant: Transplant
    outcome: session.Outcome
    sent: Sent
    # Each broken rule, with its likely cause.
    violations: list[str]


def cause(board: Board, violation: str) -> str:
    assert board.chain
    edge = violation.partition(":")[0]
    power = edge.startswith(("VDD", "ENABLE", "LVDS"))
    if power and ("VDD is off" in violation or "LVDS is on" in violation) \
            and (how := check_power.out_of_turn(board.order)):
        return f"{board.chain.device}: its signal {how}, and VDD is switched"
    if power and ("after VDD on" in violation or "after ENABLE on" in violation
                  or "after LVDS off" in violation):
        name, ramp_ms = board.vdd.ramp
        slow = []
        if ramp_ms > 10 and edge == "LVDS on":
            slow.append(f"{name} of {board.vdd.switch}")
        if not slow or board.order.start_ms:
            slow.append(f"the time that {board.chain.device} takes, with its supplies and "
                        "whatever feeds it")
        return " and ".join(slow)
    if board.backlight:
        return f"{board.backlight}: " + (
            "its pwms or brightness-levels" if edge == "PWM set" else
            "it switches its own lines; give them to the panel, with pwms")
    if "VLED" in violation:
        return f"vled-supply of {board.panel}, which something else switches too"
    return f"the wiring of {board.panel}: run auo-lvds check"


def sent_by(transplant: Transplant, outcome: session.Outcome) -> Sent:
    """From a real driver's registers, else from the tree and the panel's driver."""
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
        found.append(f"{sent.links} link(s) are sent, and {sheet.title} takes "
                     f"{sheet.links}; likely cause: the ports of {board.panel} and of "
                     f"{board.chain.device}")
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
                           cmdline="drm.edid_firmware=edid" * firmware)

    if not outcome.log.of("scanout"):
        assert board.chain
        said = [message.text.split(": ", 1)[-1] for step in outcome.log.steps[2:]
                for message in step.messages if message.level <= 4]
        who = panel if outcome.log.said(3) else board.chain.device
        raise ToolError(f"the panel stays dark, because of {who}: "
                        + (said[0] if said else "its driver takes none of the modes"))
    sent = sent_by(transplant, outcome)
    return Rehearsal(transplant, outcome, sent, [
        *(f"{found}; likely cause: {cause(board, found)}" for found in outcome.violations),
        *misfits(board, sent, eeprom)])
