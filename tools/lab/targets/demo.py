# SPDX-License-Identifier: GPL-2.0-only
"""make demo and make check-trace: show the edges beside their limits."""

import os

from auo_lvds import edidfile, textfile
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS, SHEETS, Mode, model_named
from auo_lvds.trace import checker, diagram, saved, table
from lab.host import BUILD
from lab.rig import session
from lab.rig.board import Board

MODETEST = "sh sleep 1 | modetest -M vboard -s 'LVDS-1:#0'"
MAPPINGS = {0x1010: "jeida-18", 0x1011: "vesa-24", 0x1012: "jeida-24"}


def show(report: checker.Report, name: str) -> int:
    picture = BUILD / f"{name}.svg"
    picture.parent.mkdir(parents=True, exist_ok=True)
    picture.write_text(diagram.render(report), encoding="utf-8")
    print(table.render(report))
    print(f"Timing diagram: {os.path.relpath(picture)}")
    return int(bool(report.violations))


def demo(panel: str, edid: str) -> int:
    eeprom = edidfile.load(edid) if edid else b""
    model = model_named(panel or (GENERIC if edid else "b140xw03"),
                        SHEETS if edid else PANELS)
    board = Board(model, ddc="vdd" * bool(edid), eeprom=eeprom)
    # Twice, so that the off time shows too.
    outcome = session.play(board, [session.LOAD, MODETEST, MODETEST],
                           BUILD / f"demo/{model}.log")
    for line in outcome.log.said():
        print(f"driver: {line}")
    if not outcome.log.of("scanout"):
        raise ToolError("the panel stays dark: the driver offers no mode")
    for step in outcome.log.each(MODETEST):
        if step.result or "failed to set mode" in step.output:
            raise ToolError(f"modetest failed:\n{step.output}")

    mode = Mode(*outcome.log.values("scanout")[0])
    bus, bpc, _ = outcome.log.values("bus")[0]
    print(f"modetest set {mode.hactive}x{mode.vactive} at "
          f"{mode.clock_khz * 1000 / mode.htotal / mode.vtotal:.2f} Hz: "
          f"{mode.clock_khz} kHz, totals {mode.htotal}x{mode.vtotal}, "
          f"{MAPPINGS[bus]}, {bpc} bits\n")
    return show(outcome.report, f"demo/{model}")


def check_trace(trace: str, panel: str, device: str) -> int:
    if not trace:
        raise ToolError("say which file: make check-trace TRACE=<file>")
    text = textfile.decode(textfile.read(trace))
    return show(saved.judge(text, panel, device), "trace")
