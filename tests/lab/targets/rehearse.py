# SPDX-License-Identifier: GPL-2.0-only
"""make rehearse: a board's own device tree under its SoC's own drivers."""

import os
from pathlib import Path
from typing import Optional

from auo_lvds.commands.output import tell
from auo_lvds.edid import find
from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.hardware.chain import LINK_NAMES
from auo_lvds.tree.reading import read
from lab.host import BUILD
from lab.soc import guest, parts, rehearsal
from lab.targets import demo


def rate(hz: Optional[float], unit: str, scale: float) -> str:
    return "unknown" if hz is None else f"{hz / scale:.6g} {unit}"


def show_settings(run: rehearsal.Rehearsal) -> None:
    for node, driver in run.drivers.items():
        if driver == rehearsal.STUB:
            print(f"stub: a bus of register files for {node}")
        else:
            print(f"real driver: {driver} for {node}")
    for line in run.log.said():
        print(f"driver: {line}")
    if run.mode and run.sent:
        bit_hz = None if run.link_hz is None else 7 * run.link_hz
        print(f"mode: {run.mode}\n"
              f"pixel clock: {rate(run.pixel_hz, 'MHz', 1e6)}\n"
              f"link clock: {rate(run.link_hz, 'MHz', 1e6)}, or "
              f"{rate(bit_hz, 'Mbit/s', 1e6)} a pair\n"
              f"encoder: {LINK_NAMES[run.sent.links]}, {run.sent.mapping}\n"
              f"PWM: {rate(run.pwm_hz, 'Hz', 1)}")
    print()


def show(run: rehearsal.Rehearsal, name: Path) -> None:
    show_settings(run)
    if run.sent:
        demo.show(run.report, name)
        demo.tell_unswitched(run.board.switched, run.report.wave.lines)
    if run.unchecked_pads:
        print("note: the pin multiplexing was not checked for "
              f"{', '.join(run.unchecked_pads)}: no driver here sets those pads")
    for text in run.unknown:
        print(f"unknown: {text}")
    for text in (*run.misfits, *run.wrong_pads, *run.violations):
        print(f"VIOLATION: {text}")
    if run.problems:
        print(f"Kernel log: {os.path.relpath(name)}.log")


def rehearse(dtb: str, edid: str) -> int:
    if not dtb:
        raise ToolError("name the device tree: make rehearse DTB=<file>")
    found = find.load(edid) if edid else find.Found(b"")
    tell("warning", found.notes)
    root = read.load(dtb)
    soc, findings = parts.soc_of(root), check.check_tree(root)
    print(*verdicts(findings), sep="\n", end="\n\n", flush=True)

    trees, failed = rehearsal.each_panel_alone(root), bool(check.errors(findings))
    if len(trees) > 1:
        print(f"note: each of the {len(trees)} panels runs alone, so their effect on "
              "each other's clocks is not tested")
    for number, alone in enumerate(trees, 1):
        suffix = f"-{number}" if number > 1 else ""
        name = BUILD / "rehearse" / f"{Path(dtb).stem}{suffix}"
        run = rehearsal.rehearse(alone, Path(f"{name}.log"), found.data)
        print(f"SoC: {soc}, under {guest.newest().name.removesuffix('-board')}\n"
              f"panel: {run.board.panel}")
        show(run, name)
        failed = failed or bool(run.problems)
    for error in check.errors(findings):
        print(f"error: {error.text}")
    return int(failed)
