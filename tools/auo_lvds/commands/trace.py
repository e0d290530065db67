# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds trace."""

import argparse
import os
from functools import partial
from pathlib import Path
from typing import Callable, Optional

from auo_lvds import textfile
from auo_lvds.commands.output import save
from auo_lvds.errors import ToolError
from auo_lvds.sheets import SHEETS, model_named
from auo_lvds.trace import checker, diagram, saved, table

SUMMARY = "check a board's power sequence against the datasheet"
EXAMPLE = "auo-lvds trace saved.trace -o sequence.svg"


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("files", metavar="FILE", nargs="+", help="a copy of tracefs's "
                     "trace, or an instrument's capture as CSV, VCD or sigrok's .sr, "
                     "in one file or in one for each channel")
    sub.add_argument("--strict", action="store_true",
                     help="fail if anything is unknown too")
    sub.add_argument("--wires", metavar="LINE=CHANNEL,...", default="",
                     help="where a capture has vdd, lvds, vled, pwm and led_en; "
                     "write CHANNEL:inverted for one that is low when on")
    sub.add_argument("--panel", metavar="MODEL", default="",
                     help="the panel of a capture, or another sheet for a trace")
    sub.add_argument("--device", metavar="NAME", default="",
                     help="which panel, if the trace has several")
    sub.add_argument("-o", "--output", metavar="FILE.svg", help="draw a diagram too")


def show(report: checker.Report, picture: Optional[str], *inputs: str,
         draw: Callable[[checker.Report], str] = diagram.render) -> int:
    print(table.render(report))
    if picture:
        save(picture, draw(report).encode(), *inputs)
        print(f"Timing diagram: {os.path.relpath(picture)}")
    return int(bool(report.violations))


def show_capture(args: argparse.Namespace) -> checker.Report:
    try:
        # Only a capture needs NumPy.
        from auo_lvds.capture import judge, load, picture
    except ImportError as error:
        raise ToolError("a capture needs NumPy: install python3-numpy") from error
    try:
        sources = [load.source_of(name) for name in args.files]
        if not args.panel:
            raise ToolError(f"a capture needs --panel, with one of {', '.join(SHEETS)}")
        sheet = SHEETS[model_named(args.panel, SHEETS)]
        recording = load.recording(sources, args.wires, sheet)
        report = judge.check(recording, sheet)
    except ToolError as error:
        raise ToolError(f"{', '.join(args.files)}: {error}") from error
    show(report, args.output, *args.files,
         draw=partial(picture.render, channels=recording.channels))
    return report


def run(args: argparse.Namespace) -> int:
    name, *more = args.files
    # A pipe can be read only once, and is taken for a trace.
    if more or (Path(name).expanduser().is_file() and not saved.is_trace(
            textfile.decode(textfile.start_of(name, 1 << 20)))):
        report = show_capture(args)
    else:
        report = saved.judge(textfile.decode(textfile.read(name, 64 << 20)), args.panel,
                             args.device)
        show(report, args.output, name)
    return int(bool(report.violations or (args.strict and report.doubts)))
