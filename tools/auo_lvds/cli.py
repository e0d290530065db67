# SPDX-License-Identifier: GPL-2.0-only
"""The command line of auo-lvds."""

import argparse
import os
import sys
from pathlib import Path
from typing import Optional, Sequence

from auo_lvds import textfile
from auo_lvds.capture import judge, load
from auo_lvds.capture.samples import Source
from auo_lvds.edid import facts, find
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS, SHEETS, model_named
from auo_lvds.trace import checker, diagram, saved, table
from auo_lvds.tree import check, overlay, plan, read

TREE = "a .dtb, a flat .dts, or /proc/device-tree"


def tell(level: str, lines: Sequence[str]) -> None:
    for line in lines:
        print(f"{level}: {line}", file=sys.stderr)


def save(name: str, data: bytes, *inputs: Optional[str]) -> None:
    path = Path(name)
    if path.exists() and any(given and path.samefile(given) for given in inputs):
        raise ToolError(f"{name} is also the input: name another file")
    try:
        path.write_bytes(data)
    except OSError as error:
        raise ToolError(f"cannot write {name}: {error.strerror}") from error


def run_overlay(args: argparse.Namespace) -> int:
    model, size_mm = model_named(args.panel) if args.panel else GENERIC, (0, 0)
    if args.panel:
        sheet = PANELS[model]
    else:
        found = find.load(args.edid)
        if not found.intact:
            raise ToolError(f"{args.edid}: {found.notes[-1]}")
        tell("warning", found.notes)
        panel = facts.describe(found.data)
        sheet, size_mm = panel.sheet(), panel.size_mm

    made = plan.make_plan(read.load(args.tree), sheet, args.node)
    text = overlay.Writer(made, model, size_mm).text()
    tell("note", overlay.notes(made))
    if args.output:
        save(args.output, text.encode(), args.tree, args.edid)
        print(f"{args.output}: {sheet.title} in place of {made.old}")
    else:
        print(text, end="")
    return 0


def run_check(args: argparse.Namespace) -> int:
    findings = check.check(read.load(args.tree))
    for finding in findings:
        print(f"{finding.level}: {finding.text}")
    levels = [finding.level for finding in findings]
    print(f"{args.tree}: {levels.count('error')} error(s), "
          f"{levels.count('warning')} warning(s)")
    return int("error" in levels)


def run_edid(args: argparse.Namespace) -> int:
    found = find.load(args.file, args.index)
    panel = facts.describe(found.data)
    tell("warning", found.notes)
    print(f"panel: {panel.title}, {panel.size_mm[0]}x{panel.size_mm[1]} mm, "
          f"{panel.bits} bits")
    for mode in panel.modes:
        print(f"mode: {mode}")
    sheet = panel.sheet()
    print(f"links: {sheet.links}, as the clock implies\nmapping: {sheet.mapping}")
    models = [model for model, known in PANELS.items()
              if known.title.split()[0].split(".")[0] in panel.name]
    print(f"compatible: auo,{(models or [GENERIC])[0]}")

    if not found.intact and not args.fix_checksum:
        raise ToolError("the kernel refuses an EDID with a bad checksum. If the mode "
                        "above is right, --fix-checksum mends it")
    if args.output:
        save(args.output, find.sealed(found.data), args.file)
        print(f"{args.output}: {len(found.data)} bytes, for drm.edid_firmware=")
    return 0


def show(report: checker.Report, picture: Optional[str], *inputs: str) -> int:
    print(table.render(report))
    if picture:
        save(picture, diagram.render(report).encode(), *inputs)
        print(f"Timing diagram: {os.path.relpath(picture)}")
    return int(bool(report.violations))


def judge_capture(source: Source, args: argparse.Namespace) -> checker.Report:
    if not args.panel:
        raise ToolError(f"a capture needs --panel, with one of {', '.join(SHEETS)}")
    sheet = SHEETS[model_named(args.panel, SHEETS)]
    return judge.check(load.waveform(source, args.wires), sheet)


def run_trace(args: argparse.Namespace) -> int:
    try:
        source = load.recognise(args.file)
        report = judge_capture(source, args) if source else None
    except ToolError as error:
        raise ToolError(f"{args.file}: {error}") from error
    if not report:
        text = textfile.decode(textfile.read(args.file, 64 << 20))
        report = saved.judge(text, args.panel, args.device)
    return show(report, args.output, args.file)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="auo-lvds", description="Bring up a panel with the panel-auo-lvds driver.")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        sub.set_defaults(run=run)
        return sub

    sub = command("overlay", run_overlay, "write an overlay that puts a panel where "
                  "the board's own is")
    sub.add_argument("tree", metavar="BOARD.dtb", help=f"{TREE}, with symbols")
    which = sub.add_mutually_exclusive_group(required=True)
    which.add_argument("--panel", metavar="MODEL", help=", ".join(PANELS))
    which.add_argument("--edid", metavar="FILE", help="any other panel's EDID")
    sub.add_argument("--node", metavar="PATH", default="",
                     help="which panel to replace, if the tree has several")
    sub.add_argument("-o", "--output", metavar="FILE.dtso",
                     help="instead of standard output")

    sub = command("check", run_check, "hold a tree against its panel and encoder")
    sub.add_argument("tree", metavar="TREE", help=TREE)

    sub = command("edid", run_edid, "find an EDID in a file, and say what it needs")
    sub.add_argument("file", metavar="FILE", help="binary, or any text with it in hex")
    sub.add_argument("-o", "--output", metavar="BIN", help="write its bytes here")
    sub.add_argument("--index", metavar="N", type=int, default=0,
                     help="which one, if the file has several")
    sub.add_argument("--fix-checksum", action="store_true",
                     help="accept a bad checksum, and write a good one")

    sub = command("trace", run_trace, "hold a board's edges against the datasheet")
    sub.add_argument("file", metavar="FILE", help="a copy of tracefs's trace, or an "
                     "instrument's capture as CSV, VCD or sigrok's .sr")
    sub.add_argument("--wires", metavar="LINE=CHANNEL,...", default="",
                     help="where a capture has vdd, lvds, vled, pwm and led_en")
    sub.add_argument("--panel", metavar="MODEL", default="",
                     help="the panel of a capture, or another sheet for a trace")
    sub.add_argument("--device", metavar="NAME", default="",
                     help="which panel, if the trace has several")
    sub.add_argument("-o", "--output", metavar="FILE.svg", help="draw a diagram too")
    return top


def main() -> int:
    args = parser().parse_args()
    try:
        return int(args.run(args))
    except (ToolError, OSError) as error:
        sys.stdout.flush()
        tell("error", [str(error)])
        return 1
    except KeyboardInterrupt:
        return 130
