# SPDX-License-Identifier: GPL-2.0-only
"""Power a board's panel on under its SoC's drivers, and check what they really set."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, Mode
from auo_lvds.trace import checker
from auo_lvds.trace.guestlog import Log
from auo_lvds.tree.checking import pinmux, resources
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import pads, panels
from auo_lvds.tree.hardware.clocks import TOLERANCE
from auo_lvds.tree.reading.fdt import Node
from lab.rig import rehearsal
from lab.rig.encoders import Sent
from lab.rig.session import LOAD
from lab.soc import guest, parts
from lab.soc.lines import Connector

DEFERRED = "sh cat /sys/kernel/debug/devices_deferred"
# Only the panel's own backlight device.
DIMMEST = "sh for f in /sys/bus/platform/drivers/panel-auo-lvds/*/backlight/*; do " \
    "[ ! -e $f ] || echo 1 >$f/brightness; done"
# Twice, so that the off time shows too; the second time at the minimum duty cycle.
SCRIPT = (LOAD, "probe", "on", guest.REPORT, DEFERRED, "off", DIMMEST, "on", "off")
STUB = "vsoc-i2c"


@dataclass
class Rehearsal:
    board: Board
    log: Log
    report: checker.Report
    # The driver of each device that the panel needs.
    drivers: dict[Node, str] = field(default_factory=dict)
    mode: Optional[Mode] = None
    sent: Optional[Sent] = None
    pixel_hz: Optional[float] = None
    link_hz: Optional[float] = None
    # What the rig could not run or read. None of it is a pass.
    unknown: list[str] = field(default_factory=list)
    # What the drivers did that gives no picture, and the edges that violate a limit.
    misfits: list[str] = field(default_factory=list)
    violations: list[str] = field(default_factory=list)
    # The signals whose pads have another function, and those whose pads no driver set.
    wrong_pads: list[str] = field(default_factory=list)
    unchecked_pads: list[str] = field(default_factory=list)

    @property
    def pwm_hz(self) -> Optional[float]:
        duties = self.report.wave.duties
        return 1e9 / duties[-1].period_ns if duties else None

    @property
    def problems(self) -> list[str]:
        return [*self.unknown, *self.misfits, *self.wrong_pads, *self.violations]


def first_error(log: Log, *names: str) -> str:
    """A driver's message begins with the name of its device or of its node."""
    for level, text in log.messages:
        source, _, message = text.partition(": ")
        if level <= 3 and source.rpartition(" ")[2] in names:
            return message
    return "it logged no error"


def find_drivers(run: Rehearsal) -> None:
    bound, unbound = (dict(record.text.split(" ", 1) for record in run.log.of(kind))
                      for kind in ("bound", "unbound"))
    reasons = dict(line.partition("\t")[::2]
                   for step in run.log.each(DEFERRED)
                   for line in step.output.split("\n"))
    needed = {above for node in resources.needed(run.board)
              for above in node.lineage() if not above.is_a("simple-bus")}
    for node in sorted(needed, key=str):
        if node.path in bound:
            run.drivers[node] = bound[node.path]
        elif unbound.get(node.path) in reasons:
            why = reasons[unbound[node.path]] or "its driver gives no reason"
            run.unknown.append(f"{node} stayed deferred: {why}")
        elif node.path in unbound and (parts.part_of(node) or node is run.board.panel):
            run.misfits.append(f"{node}: its driver's probe failed: "
                               + first_error(run.log, node.path, unbound[node.path]))
        elif node.path in unbound:
            run.unknown.append(f"{node} had no real driver: the rig has none for "
                               f"{node.string('compatible')}")


def check_clocks(run: Rehearsal) -> None:
    assert run.mode and run.sent
    if run.pixel_hz is None or run.link_hz is None:
        run.unknown.append("the pixel clock or the link's clock could not be read")
        return
    wanted_hz = run.mode.clock_khz * 1000
    if abs(run.pixel_hz / wanted_hz - 1) > TOLERANCE:
        run.misfits.append(f"the pixel clock is {run.pixel_hz / 1e6:g} MHz, and the "
                           f"mode needs {wanted_hz / 1e6:g}")
    wanted_hz //= run.sent.links
    if abs(run.link_hz / wanted_hz - 1) > TOLERANCE:
        run.misfits.append(f"each link sends {7 * run.link_hz / 1e6:g} Mbit/s a pair, "
                           f"and the mode needs {7 * wanted_hz / 1e6:g}")


def check_picture(run: Rehearsal, connector: Connector, eeprom: bytes) -> None:
    assert run.board.chain
    modes = run.log.values("mode")
    if not (modes and connector.link):
        if not run.problems:
            said = run.log.said(3) or ["the drivers take none of its modes"]
            run.misfits.append(f"the panel stays off: {said[0]}")
        return
    run.mode = Mode(*modes[0][:5])
    run.sent = Sent(connector.link.links, connector.link.mapping)
    run.pixel_hz = connector.hz.get(run.board.chain.stages[-1].node)
    if connector.link_input_hz is not None:
        run.link_hz = connector.link_input_hz / connector.link.divider
    check_clocks(run)
    run.misfits += rehearsal.misfits(run.board, run.sent, eeprom)
    if "pwm" in connector.levels and not any(
            edge.line == "pwm" and edge.high for edge in run.report.wave.edges):
        run.violations.append("the PWM never starts: " + "; ".join(run.log.said(3)))


def check_pads(run: Rehearsal, connector: Connector) -> None:
    """By what the pinctrl driver wrote to the mux registers."""
    for gpio in pinmux.gpios(run.board):
        found = pads.gpio_pad(gpio.spec)
        mode = connector.mux_mode(found[0]) if found else None
        if not found or mode is None:
            run.unchecked_pads.append(str(gpio))
        elif mode != found[1]:
            run.wrong_pads.append(f"{gpio} does not reach {found[0]}, which has mux "
                                  f"mode {mode} instead of {found[1]}")
    if pwm := pinmux.soc_pwm(run.board):
        choices = pads.pwm_pads(pwm)
        if not choices:
            run.unchecked_pads.append(f"the output of {pwm.chip}")
        elif all(connector.mux_mode(pad) != mode for pad, mode in choices.items()):
            run.wrong_pads.append(f"no pad is multiplexed to the output of {pwm.chip}")


def each_panel_alone(root: Node) -> list[Node]:
    """For each of our panels, a copy of the device tree with the others disabled."""
    copies = []
    for wanted in panels.ours(root):
        copies.append(root.copy())
        for panel in panels.ours(copies[-1]):
            if panel.path != wanted.path:
                panel.props["status"] = b"disabled\0"
    return copies


def rehearse(root: Node, path: Path, eeprom: bytes = b"") -> Rehearsal:
    """An EDID comes through drm.edid_firmware=."""
    parts.soc_of(root)
    panel, *others = panels.ours(root)
    board = Board(panel)
    if not board.chain:
        raise ToolError(f"no encoder is linked to {board.panel}")
    if board.model == GENERIC and not (eeprom or board.mode):
        raise ToolError(f"{panel} takes its mode from an EDID: give one with EDID=")
    log = guest.play(root, board.chain.stages[-1].node, SCRIPT, path,
                     files={"lib/firmware/edid": eeprom},
                     cmdline="drm.edid_firmware=edid" if eeprom else "")

    connector = Connector(board, log)
    wave = connector.waveform(log.each(LOAD)[0].start_ns)
    run = Rehearsal(board, log, checker.check(wave, board.sheet))
    find_drivers(run)
    run.unknown += [f"{checker.NAMES[line]} cannot be read: it comes from {node}"
                    for line, node in connector.unreadable.items()]
    if "lvds" in connector.levels:
        run.violations = rehearsal.violations(board, run.report)
    check_picture(run, connector, eeprom)
    if run.sent:
        check_pads(run, connector)
    run.unknown += [f"the other panel, {node}, was not run" for node in others]
    return run
