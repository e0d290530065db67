# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds doctor."""

import argparse

from auo_lvds.doctor import causes, report as board_report

SUMMARY = "say why the panel of a running board stays blank"
EXAMPLE = "auo-lvds doctor report.txt"


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("file", metavar="FILE", nargs="?", help="what auo-lvds-report "
                     "wrote on the board; without it, this system is read")


def run(args: argparse.Namespace) -> int:
    if args.file:
        report = board_report.load(args.file)
    else:
        report = board_report.of_this_system()
    cause, unknown = causes.examine(report)
    print(f"cause: {cause}" if cause else causes.NOTHING_FOUND)
    for text in unknown:
        print(f"unknown: {text}")
    return int(bool(cause))
