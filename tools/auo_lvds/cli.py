# SPDX-License-Identifier: GPL-2.0-only
"""The command line of auo-lvds."""

import argparse
import os
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Callable, Optional, Sequence

from auo_lvds import VERSION, textfile
from auo_lvds.doctor import causes, report as board_report
from auo_lvds.edid import facts, find
from auo_lvds.errors import ToolError
from auo_lvds.posted import panel as posted
from auo_lvds.sheets import GENERIC, PANELS, SHEETS, model_named
from auo_lvds.trace import checker, diagram, saved, table
from auo_lvds.tree.checking import check, kernel
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.hardware.devices import MAPPINGS
from auo_lvds.tree.planning import fit
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading import compiled, read

TREE = "a .dtb or a flat .dts, gzipped or not, or /proc/device-tree"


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


def config_of(args: argparse.Namespace) -> Optional[kernel.Config]:
    return kernel.load(args.kernel_config) if args.kernel_config else None


def from_model(args: argparse.Namespace) -> Request:
    for flag in ("mapping", "links"):
        if getattr(args, flag):
            raise ToolError(f"--{flag} is for --edid and --timing: a model has its own")
    model = model_named(args.panel)
    return Request(model, PANELS[model])


def from_timing(args: argparse.Namespace) -> Request:
    panel = posted.load(args.timing, args.links, args.mapping)
    tell("warning", [f"{args.timing}: {text}" for text in panel.warnings])
    return Request(GENERIC, panel.sheet(), panel.size_mm, guesses_links=not panel.links,
                   guesses_mapping=not panel.mapping, polarities=panel.polarities,
                   mirrored=panel.mirrored)


def from_edid(args: argparse.Namespace) -> Request:
    found = find.load(args.edid)
    if not found.intact:
        raise ToolError(f"{args.edid}: {found.notes[-1]}")
    panel = facts.describe(found.data)
    sheet = panel.sheet()
    tell("warning", [*found.notes, *panel.warnings])
    if not args.links:
        tell("note", [f"{sheet.links} link(s) is assumed from the clock. --links gives "
                      "another count."])
    if not args.mapping:
        tell("note", [f"{sheet.mapping} is assumed, for {panel.depth}. --mapping gives "
                      "another."])
    return Request(GENERIC, replace(sheet, links=args.links or sheet.links,
                                    mapping=args.mapping or sheet.mapping),
                   panel.size_mm)


def requested(args: argparse.Namespace) -> Request:
    read_panel = from_model if args.panel else from_timing if args.timing else from_edid
    return replace(read_panel(args), node=args.node, encoder=args.encoder,
                   vdd_gpio=args.vdd_gpio, led_en_gpio=args.led_en_gpio, pwm=args.pwm,
                   adapter=args.adapter, config=config_of(args))


def run_overlay(args: argparse.Namespace) -> int:
    asked = requested(args)
    root, content = read.load_with_content(args.tree)
    made = fit.fit(root, asked)
    lines = "\n".join(verdicts(made.findings))
    errors = check.errors(made.findings)
    if errors and not args.force:
        advice = "If the board has been rewired, --force writes the overlay anyway."
        if any("supply is" in error for error in errors):
            advice = f"If an adapter makes VDD and VLED, give --adapter. {advice}"
        if asked.guesses_links and any("link" in error for error in errors):
            advice = f"If the count of links is wrong, give --links. {advice}"
        raise ToolError(f"{asked.sheet.title} cannot work {made.place}: {errors[0]}\n"
                        f"{lines}\n{advice}")

    tell("note", made.notes)
    if not args.output:
        print(lines, file=sys.stderr)
        print(made.text, end="")
        return 0
    data, suffix = made.text.encode(), Path(args.output).suffix.lower()
    if suffix == ".dtbo":
        data = compiled.dtbo(made.text)
    elif suffix == ".dtb":
        data = compiled.dtb(content, made.text)
    save(args.output, data, args.tree, args.edid, args.timing)
    print(f"{lines}\n{args.output}: {asked.sheet.title} {made.place}")
    return 0


def run_check(args: argparse.Namespace) -> int:
    findings = check.judge(read.load(args.tree), config=config_of(args))
    # One fault can bear on several verdicts.
    said = dict.fromkeys((found.level, found.text) for found in findings if found.level)
    for level, text in said:
        print(f"{level}: {text}")
    levels = [level for level, _ in said]
    print(*verdicts(findings), sep="\n")
    print(f"{args.tree}: {levels.count('error')} error(s), "
          f"{levels.count('warning')} warning(s)")
    return int("error" in levels)


def run_doctor(args: argparse.Namespace) -> int:
    if args.file:
        report = board_report.load(args.file)
    else:
        report = board_report.of_this_system()
    cause, unknown = causes.examine(report)
    print(f"cause: {cause}" if cause else causes.NOTHING_FOUND)
    for text in unknown:
        print(f"unknown: {text}")
    return int(bool(cause))


def run_edid(args: argparse.Namespace) -> int:
    found = find.load(args.file, args.index)
    panel = facts.describe(found.data)
    tell("warning", [*found.notes, *panel.warnings])
    print(f"panel: {panel.title}, {panel.size_mm[0]}x{panel.size_mm[1]} mm, "
          f"{panel.depth}")
    for mode in panel.modes:
        print(f"mode: {mode}")
    sheet = panel.sheet()
    models = [model for model, known in PANELS.items()
              if known.title.split()[0].split(".")[0] in panel.name]
    if models:
        sheet = PANELS[models[0]]
        print(f"links: {sheet.links}, from its datasheet\nmapping: {sheet.mapping}\n"
              f"compatible: auo,{models[0]}")
    else:
        print(f"links: {sheet.links}, assumed from the clock\n"
              f"mapping: {sheet.mapping}, assumed from the bits\n"
              f"compatible: auo,{GENERIC}")

    if not found.intact and not args.fix_checksum:
        raise ToolError("the kernel refuses an EDID with a bad checksum. If the mode "
                        "above is right, --fix-checksum mends it")
    if args.output:
        save(args.output, find.sealed(found.data), args.file)
        print(f"{args.output}: {len(found.data)} bytes, for drm.edid_firmware=")
    return 0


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


def run_trace(args: argparse.Namespace) -> int:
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


def config_flag(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--kernel-config", metavar="FILE",
                     help="the board's kernel's .config, gzipped or not")


def overlay_flags(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("tree", metavar="BOARD.dtb", help=TREE)
    config_flag(sub)
    which = sub.add_mutually_exclusive_group(required=True)
    which.add_argument("--panel", metavar="MODEL", help=", ".join(PANELS))
    which.add_argument("--edid", metavar="FILE", help="any other panel's EDID")
    which.add_argument("--timing", metavar="FILE", help="any other panel's timing")
    sub.add_argument("--mapping", choices=MAPPINGS, help="that other panel's mapping")
    sub.add_argument("--links", type=int, choices=(1, 2), help="and its LVDS links")
    sub.add_argument("--node", metavar="PATH",
                     help="which panel to replace, if the tree has several")
    sub.add_argument("--force", action="store_true",
                     help="write even what cannot work, for a rewired board")
    sub.add_argument("-o", "--output", metavar="FILE",
                     help="the source, or as FILE.dtbo "
                     "the compiled overlay, or as FILE.dtb the merged tree")
    wiring = sub.add_argument_group("wiring that the tree cannot know",
                                    "Name a node by its label or its path.")
    wiring.add_argument("--adapter", action="store_true",
                        help="an adapter supplies VDD and VLED")
    wiring.add_argument("--encoder", metavar="NODE",
                        help="the LVDS encoder, or its channel")
    wiring.add_argument("--vdd-gpio", metavar="CHIP:PIN[:low]", help="VDD's switch")
    wiring.add_argument("--led-en-gpio", metavar="CHIP:PIN[:low]",
                        help="the LED_EN pin")
    wiring.add_argument("--pwm", metavar="CHIP[:CHANNEL]", help="the backlight's PWM")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="auo-lvds", description="Bring up a panel with the panel-auo-lvds driver.")
    top.add_argument("--version", action="version", version=f"auo-lvds {VERSION}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: object, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        sub.set_defaults(run=run)
        return sub

    overlay_flags(command("overlay", run_overlay,
                          "write an overlay that puts a panel on a board's LVDS "
                          "output"))

    sub = command("check", run_check, "hold a tree against its panel and encoder")
    sub.add_argument("tree", metavar="TREE", help=TREE)
    config_flag(sub)

    sub = command("doctor", run_doctor, "say why a running board's panel is dark")
    sub.add_argument("file", metavar="FILE", nargs="?", help="what auo-lvds-report "
                     "wrote on the board; without it, this system is read")

    sub = command("edid", run_edid, "find an EDID in a file, and say what it needs")
    sub.add_argument("file", metavar="FILE", help="binary, or any text with it in hex")
    sub.add_argument("-o", "--output", metavar="BIN", help="write its bytes here")
    sub.add_argument("--index", metavar="N", type=int, default=0,
                     help="which one, if the file has several")
    sub.add_argument("--fix-checksum", action="store_true",
                     help="accept a bad checksum, and write a good one")

    sub = command("trace", run_trace, "hold a board's edges against the datasheet")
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
