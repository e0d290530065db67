# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Iterator

from auo_lvds.commands.check import TREE, config_flag, config_of
from auo_lvds.commands.output import save, tell
from auo_lvds.edid import facts, find
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS, model_named
from auo_lvds.timings import panel as timings
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.hardware.devices import MAPPINGS
from auo_lvds.tree.planning import fit
from auo_lvds.tree.planning.request import Form, Request
from auo_lvds.tree.reading import compiled, read

SUMMARY = "write an overlay that puts a panel on a board's LVDS output"
EXAMPLE = "auo-lvds overlay board.dtb --panel b140xw03 -o new.dtb"
FORMS = {".dtsi": Form.INCLUDE, ".dtb": Form.MERGED}


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("tree", metavar="BOARD.dtb", help=TREE)
    config_flag(sub)
    which = sub.add_mutually_exclusive_group(required=True)
    which.add_argument("--panel", metavar="MODEL", help=", ".join(PANELS))
    which.add_argument("--edid", metavar="FILE", help="any other panel's EDID")
    which.add_argument("--timing", metavar="FILE", help="any other panel's timing")
    sub.add_argument("--mapping", choices=MAPPINGS,
                     help="the LVDS data mapping, with --edid or --timing")
    sub.add_argument("--links", type=int, choices=(1, 2),
                     help="single-link or dual-link, with --edid or --timing")
    sub.add_argument("--node", metavar="PATH",
                     help="which panel to replace, if the device tree has several")
    sub.add_argument("--force", action="store_true",
                     help="write even what cannot work, for a rewired board")
    sub.add_argument("-o", "--output", metavar="FILE",
                     help="by its suffix: .dtsi, a file for the board's .dts to "
                     "include; .dtb, the merged device tree; .dtbo, a compiled "
                     "overlay; any other, the overlay's source")
    wiring = sub.add_argument_group("wiring that the device tree does not show",
                                    "Name a node by its label or its path.")
    wiring.add_argument("--adapter", action="store_true",
                        help="an adapter supplies VDD and VLED")
    wiring.add_argument("--encoder", metavar="NODE",
                        help="the LVDS encoder, or its channel")
    wiring.add_argument("--vdd-gpio", metavar="CHIP:PIN[:low]", help="VDD's switch")
    wiring.add_argument("--led-en-gpio", metavar="CHIP:PIN[:low]",
                        help="the LED_EN pin")
    wiring.add_argument("--pwm", metavar="CHIP[:CHANNEL]", help="the backlight's PWM")


def from_model(args: argparse.Namespace) -> Request:
    for flag in ("mapping", "links"):
        if getattr(args, flag):
            raise ToolError(f"--{flag} is for --edid and --timing: a model has its own")
    model = model_named(args.panel)
    return Request(model, PANELS[model])


def from_timing(args: argparse.Namespace) -> Request:
    panel = timings.load(args.timing, args.links, args.mapping)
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
    # Six bits have only one mapping. An EDID never gives the links.
    return Request(GENERIC, replace(sheet, links=args.links or sheet.links,
                                    mapping=args.mapping or sheet.mapping),
                   panel.size_mm, guesses_links=not args.links,
                   guesses_mapping=not args.mapping and panel.bits != 6)


def suffix_of(args: argparse.Namespace) -> str:
    return Path(args.output or "").suffix.lower()


def requested(args: argparse.Namespace) -> Request:
    read_panel = from_model if args.panel else from_timing if args.timing else from_edid
    return replace(read_panel(args), form=FORMS.get(suffix_of(args), Form.OVERLAY),
                   node=args.node, encoder=args.encoder, vdd_gpio=args.vdd_gpio,
                   led_en_gpio=args.led_en_gpio, pwm=args.pwm, adapter=args.adapter,
                   config=config_of(args))


def advice(asked: Request, made: fit.Fitted) -> Iterator[str]:
    """The flags that could turn a refusal into a result."""
    codes = {error.code for error in check.errors(made.findings)}
    if asked.form is Form.OVERLAY:
        for path, name in made.deletions:
            yield (f"An overlay cannot delete {name} from {path}. Give -o new.dtb or "
                   "-o panel.dtsi, which can.")
    if asked.guesses_links and codes & {Code.LINK_COUNT, Code.CLOCK_LIMIT}:
        yield "If the guess of single-link or dual-link is wrong, give --links."
    if asked.guesses_mapping and Code.MAPPING_MISMATCH in codes:
        yield "If the guess of the data mapping is wrong, give --mapping."
    if codes & {Code.VDD_VOLTAGE, Code.VLED_VOLTAGE}:
        yield "If an adapter makes VDD and VLED, give --adapter."
    yield "If the board has been rewired, --force writes the file anyway."


def run(args: argparse.Namespace) -> int:
    asked = requested(args)
    root, content = read.load_with_content(args.tree)
    made = fit.fit(root, asked)
    lines = "\n".join(verdicts(made.findings))
    errors = check.errors(made.findings)
    if errors and not args.force:
        raise ToolError("\n".join([
            f"{asked.sheet.title} cannot work {made.place}: {errors[0].text}", lines,
            *advice(asked, made)]))

    tell("note", made.notes)
    for line in made.other_findings:
        print(line, file=sys.stderr)
    if not args.output:
        print(lines, file=sys.stderr)
        print(made.text, end="")
        return 0
    data = made.text.encode()
    if asked.form is Form.MERGED:
        data = compiled.dtb(content, made.text, made.deletions)
    elif suffix_of(args) == ".dtbo":
        data = compiled.dtbo(made.text)
    save(args.output, data, args.tree, args.edid, args.timing)
    print(f"{lines}\n{args.output}: {asked.sheet.title} {made.place}")
    if asked.form is Form.INCLUDE:
        print("Put it beside the board's .dts, add this as that file's last line, and "
              f'build the .dtb again:\n#include "{Path(args.output).name}"')
    return 0
