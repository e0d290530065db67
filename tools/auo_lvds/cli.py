# SPDX-License-Identifier: GPL-2.0-only
"""The command line of auo-lvds."""

import argparse
import sys

from auo_lvds import VERSION
from auo_lvds.commands import check, doctor, edid, overlay, trace
from auo_lvds.commands.output import tell
from auo_lvds.errors import ToolError

COMMANDS = {"overlay": overlay, "check": check, "doctor": doctor, "edid": edid,
            "trace": trace}


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="auo-lvds", description="Bring up a panel with the panel-auo-lvds driver.")
    top.add_argument("--version", action="version", version=f"auo-lvds {VERSION}")
    commands = top.add_subparsers(required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        sub = commands.add_parser(
            name, help=module.SUMMARY,
            description=f"{module.SUMMARY[0].upper()}{module.SUMMARY[1:]}.",
            epilog=f"example:\n  {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter)
        sub.set_defaults(run=module.run)
        module.add_arguments(sub)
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
