# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds trace."""

import argparse
import os
from pathlib import Path
from typing import Optional

from auo_lvds import textfile
from auo_lvds.commands.output import save
from auo_lvds.errors import ToolError
from auo_lvds.sheets import SHEETS, model_named
from auo_lvds.trace import checker, diagram, saved, table

SUMMARY = "check a power sequence, from a trace or (experimental) a capture"
EXAMPLE = """auo-lvds trace saved.trace -o sequence.svg
  auo-lvds trace a.csv b.csv --panel b140xw03 --strict \\
      --wires vdd=CH1,vled=CH2,pwm=CH3,lvds=CH4 \\
      --wires vdd=CH1,vled=CH2,pwm=CH3,led_en=CH4

Checking a capture is experimental: no capture of a real panel has been tried."""


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("files", metavar="FILE", nargs="+", help="a copy of tracefs's "
                     "trace; or (experimental) one board's captures from an "
                     "oscilloscope or a logic analyser, as CSV, VCD or sigrok's .sr")
    sub.add_argument("--strict", action="store_true",
                     help="also fail if anything is unknown")
    sub.add_argument("--wires", metavar="SIGNAL=CHANNEL,...", action="append",
                     default=[], help="the channels that have vdd, lvds, vled, pwm and "
                     "led_en. Write CHANNEL:inverted for one that is low when on. "
                     "Repeat the option for each capture")
    sub.add_argument("--panel", metavar="MODEL", default="", help="the panel of a "
                     "capture; for a trace, check against this model's datasheet")
    sub.add_argument("--device", metavar="NAME", default="",
                     help="which panel, if the trace has several")
    sub.add_argument("-o", "--output", metavar="FILE.svg", help="draw a diagram too")


def draw(picture: str, svg: str, *inputs: str) -> None:
    save(picture, svg.encode(), *inputs)
    print(f"Timing diagram: {os.path.relpath(picture)}")


def show(report: checker.Report, picture: Optional[str], *inputs: str) -> int:
    print(table.render(report))
    if picture:
        draw(picture, diagram.render(report), *inputs)
    return int(bool(report.violations))


def show_captures(args: argparse.Namespace) -> list[checker.Report]:
    try:
        # Only a capture needs NumPy.
        from auo_lvds.capture import judge, load, picture, wires
    except ImportError as error:
        raise ToolError("a capture needs NumPy: install python3-numpy, or with pip the "
                        "extra auo-lvds[captures]") from error
    # An error names the files that were being read.
    files = args.files
    try:
        sources = [load.source_of(name) for name in args.files]
        if not args.panel:
            raise ToolError(f"a capture needs --panel, with one of {', '.join(SHEETS)}")
        sheet = SHEETS[model_named(args.panel, SHEETS)]
        titles, recordings = [], []
        for group, wiring in wires.captures(sources, args.wires):
            files = [args.files[sources.index(source)] for source in group]
            titles.append(", ".join(files))
            recordings.append(load.recording(group, wiring, sheet))
        files = args.files
        reports = judge.check_together(recordings, sheet)
    except ToolError as error:
        raise ToolError(f"{', '.join(files)}: {error}") from error

    print(table.render_together(reports, titles))
    if args.output:
        channels = [recording.channels for recording in recordings]
        draw(args.output, picture.render(reports, channels, titles), *args.files)
    return reports


def run(args: argparse.Namespace) -> int:
    name, *more = args.files
    # A pipe can be read only once, and is taken for a trace.
    if more or (Path(name).expanduser().is_file() and not saved.is_trace(
            textfile.decode(textfile.start_of(name, 1 << 20)))):
        reports = show_captures(args)
    else:
        reports = [saved.judge(textfile.decode(textfile.read(name, 64 << 20)),
                               args.panel, args.device)]
        show(reports[0], args.output, name)
    return int(any(report.violations or (args.strict and report.doubts)
                   for report in reports))
