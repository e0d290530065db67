# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds edid."""

import argparse

from auo_lvds.commands.output import save, tell
from auo_lvds.edid import facts, find, models
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS

SUMMARY = "find an EDID in a file, and say what its panel needs"
EXAMPLE = "auo-lvds edid /sys/class/drm/card0-LVDS-1/edid"


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("file", metavar="FILE",
                     help="binary, or any text with the EDID in hex")
    sub.add_argument("-o", "--output", metavar="BIN", help="write the binary EDID")
    sub.add_argument("--index", metavar="N", type=int, default=0,
                     help="which EDID, if the file has several")
    sub.add_argument("--fix-checksum", action="store_true",
                     help="accept a bad checksum, and write a good one")


def show_model(panel: facts.Facts) -> None:
    sheet = panel.sheet()
    if model := models.by_name(panel):
        sheet = PANELS[model]
        print(f"links: {sheet.links}, from its datasheet\nmapping: {sheet.mapping}\n"
              f"compatible: auo,{model}")
    elif model := models.by_id_and_timing(panel):
        sheet = PANELS[model]
        print(f"model: probably {sheet.title}, whose datasheet has this ID and timing. "
              "Other panels do too, so read the label\n"
              f"links: {sheet.links}, from that datasheet\nmapping: {sheet.mapping}\n"
              f"compatible: auo,{model} if the label agrees, otherwise auo,{GENERIC}")
    else:
        print(f"links: {sheet.links}, assumed from the clock\n"
              f"mapping: {sheet.mapping}, assumed from the bits\n"
              f"compatible: auo,{GENERIC}")


def run(args: argparse.Namespace) -> int:
    found = find.load(args.file, args.index)
    panel = facts.describe(found.data)
    tell("warning", [*found.notes, *panel.warnings])
    print(f"panel: {panel.title}, {panel.size_mm[0]}x{panel.size_mm[1]} mm, "
          f"{panel.depth}")
    for mode in panel.modes:
        print(f"mode: {mode}")
    show_model(panel)

    if not found.intact and not args.fix_checksum:
        raise ToolError("the kernel refuses an EDID with a bad checksum. If the mode "
                        "above is right, --fix-checksum fixes it")
    if args.output:
        save(args.output, find.with_checksum(found.data), args.file)
        print(f"{args.output}: {len(found.data)} bytes, for drm.edid_firmware=")
    return 0
