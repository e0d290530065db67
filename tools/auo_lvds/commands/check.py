# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check."""

import argparse
import json
from typing import Optional

from auo_lvds.tree.checking import check, kconfig, switching
from auo_lvds.tree.checking.findings import ERROR, WARNING, as_json, verdicts
from auo_lvds.tree.reading import read

SUMMARY = "check a device tree against its panel and its encoder"
EXAMPLE = "auo-lvds check board.dtb --kernel-config .config"
TREE = "a .dtb or a flat .dts, gzipped or not, or /proc/device-tree"


def config_flag(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--kernel-config", metavar="FILE",
                     help="the .config of the board's kernel, gzipped or not")


def config_of(args: argparse.Namespace) -> Optional[kconfig.Config]:
    return kconfig.load(args.kernel_config) if args.kernel_config else None


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("tree", metavar="TREE", help=TREE)
    config_flag(sub)
    sub.add_argument("--json", action="store_true",
                     help="print the verdicts and the findings as JSON")


def run(args: argparse.Namespace) -> int:
    root, findings = switching.switched(read.load(args.tree))
    findings += check.check_tree(root, config=config_of(args))
    # One fault can bear on several verdicts, and counts once.
    levels = list({found.line: found.level for found in findings}.values())
    errors, warnings = levels.count(ERROR), levels.count(WARNING)
    if args.json:
        print(json.dumps({"format": 1, "file": args.tree, **as_json(findings),
                          "errors": errors, "warnings": warnings}, indent=2))
    else:
        print(*verdicts(findings),
              *(found.line for found in findings if not found.aspect), sep="\n")
        print(f"{args.tree}: {errors} error(s), {warnings} warning(s)")
    return int(bool(errors))
