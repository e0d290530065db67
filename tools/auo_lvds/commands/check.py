# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check."""

import argparse
from typing import Optional

from auo_lvds.tree.checking import check, kernel
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.reading import read

SUMMARY = "check a device tree against its panel and its encoder"
EXAMPLE = "auo-lvds check board.dtb --kernel-config .config"
TREE = "a .dtb or a flat .dts, gzipped or not, or /proc/device-tree"


def config_flag(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("--kernel-config", metavar="FILE",
                     help="the board's kernel's .config, gzipped or not")


def config_of(args: argparse.Namespace) -> Optional[kernel.Config]:
    return kernel.load(args.kernel_config) if args.kernel_config else None


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("tree", metavar="TREE", help=TREE)
    config_flag(sub)


def run(args: argparse.Namespace) -> int:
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
