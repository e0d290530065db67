# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds doctor."""

import argparse
import json

from auo_lvds.doctor import report, script
from auo_lvds.doctor.diagnose import diagnose

SUMMARY = "say why the panel of a running board stays blank"
EXAMPLE = "auo-lvds doctor report.txt"


def add_arguments(sub: argparse.ArgumentParser) -> None:
    sub.add_argument("file", metavar="FILE", nargs="?", help="what auo-lvds-report "
                     "wrote on the board; without it, this system is read")
    sub.add_argument("--json", action="store_true",
                     help="print the result, the findings and the log's errors as JSON")


def run(args: argparse.Namespace) -> int:
    facts = report.load(args.file) if args.file else report.parse(script.run())
    diagnosis = diagnose(facts)
    if args.json:
        print(json.dumps(diagnosis.as_json(), indent=2))
    else:
        print(*diagnosis.lines(), sep="\n")
    return int(diagnosis.has_fault)
