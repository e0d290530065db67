# SPDX-License-Identifier: GPL-2.0-only
"""make demo: light a panel, and show its edges beside their limits."""

import os
from pathlib import Path

from auo_lvds.commands import trace
from auo_lvds.commands.output import tell
from auo_lvds.edid import find
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS, SHEETS, Mode, model_named
from auo_lvds.trace import dump
from auo_lvds.trace.checker import NAMES, Report
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.hardware.chain import LINK_NAMES
from auo_lvds.tree.reading import read
from lab.host import BUILD
from lab.kernels import kernel, sources, stock
from lab.rig import rehearsal, session
from lab.rig.board import Board
from lab.soc import parts as socs

MODETEST = "sh sleep 1 | modetest -M vboard -s 'LVDS-1:#0'"


def demo_kernel() -> kernel.Kernel:
    """Debian's own needs no build. KSRC or SERIES asks for one from source."""
    if os.environ.get("KSRC") or os.environ.get("SERIES"):
        return kernel.build()
    return stock.kernel(sources.DEFAULT)


def show(report: Report, name: Path) -> int:
    """The table, with a diagram and a VCD to lay beside a capture."""
    lines = {line: line for line in NAMES} | dump.WIRES
    Path(f"{name}.vcd").write_text(dump.render(report.wave, lines))
    status = trace.show(report, f"{name}.svg")
    print(f"Edges: {os.path.relpath(name)}.vcd")
    return status


def tell_unswitched(vdd_switched: bool, moving: set[str]) -> None:
    if not vdd_switched:
        print("VDD is always on. Its off time and its 50 ms limits without a signal "
              "cannot be met, and are not counted as passed.")
    if not moving & {"vled", "pwm", "led-enable"}:
        print("Nothing switches the backlight. Its delays cannot be met, and are not "
              "counted as passed.")


def light_model(panel: str, eeprom: bytes) -> int:
    model = model_named(panel or (GENERIC if eeprom else "b140xw03"),
                        SHEETS if eeprom else PANELS)
    board = Board(model, ddc="vdd" * bool(eeprom), eeprom=eeprom[:256])
    # The display's probe is deferred. Twice, so that the off time shows too.
    outcome = session.play(board, [session.LOAD, "sleep 200", MODETEST, MODETEST],
                           BUILD / f"demo/{model}.log", demo_kernel())
    for line in outcome.log.said():
        print(f"driver: {line}")
    if not outcome.log.of("scanout"):
        raise ToolError("the panel stays off: the driver offers no mode")
    for step in outcome.log.each(MODETEST):
        if step.result or "failed to set mode" in step.output:
            raise ToolError(f"modetest failed:\n{step.output}")

    bus, bpc, _ = outcome.log.values("bus")[0]
    print(f"modetest set {Mode(*outcome.log.values('scanout')[0])}, "
          f"{panels.BUS_FORMATS[bus]}, {bpc} bits\n")
    return show(outcome.report, BUILD / "demo" / model)


def light_tree(dtb: str, eeprom: bytes) -> int:
    name = BUILD / "demo" / Path(dtb).stem
    root = read.load(dtb)
    findings = check.check_tree(root)
    print(*verdicts(findings), sep="\n", end="\n\n", flush=True)
    transplant, outcome, sent, violations = rehearsal.rehearse(
        root, Path(f"{name}.log"), eeprom, demo_kernel())
    for title, parts in (("real driver", ["panel-auo-lvds", *transplant.real]),
                         ("stub", ["a display controller", *transplant.stubs]),
                         ("not modelled", [", ".join(transplant.unmodelled)]),
                         ("driver", outcome.log.said())):
        for part in dict.fromkeys(parts):
            print(f"{title}: {part}")
    source = "its registers" if transplant.wiring.sent else "the device tree"
    print(f"mode: {Mode(*outcome.log.values('scanout')[0])}\n"
          f"encoder: {LINK_NAMES[sent.links]}, {sent.mapping}"
          f"{', swapped' * sent.swapped}, from {source}\n")

    show(outcome.report, name)
    tell_unswitched(transplant.board.switched, transplant.moving)
    if socs.can_run(root):
        print(f"No clock was checked here. make rehearse DTB={dtb} runs the "
              f"{socs.soc_of(root)}'s own drivers, and shows the clocks that they set.")
    for violation in violations:
        print(f"VIOLATION: {violation}")
    errors = check.errors(findings)
    for error in errors:
        print(f"error: {error.text}")
    return int(bool(violations or errors))


def demo(panel: str, edid: str, dtb: str) -> int:
    if panel and dtb:
        raise ToolError("the device tree names the panel: give DTB= without PANEL=")
    found = find.load(edid) if edid else find.Found(b"")
    tell("warning", found.notes)
    return light_tree(dtb, found.data) if dtb else light_model(panel, found.data)
