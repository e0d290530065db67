# SPDX-License-Identifier: GPL-2.0-only
"""Find auo-lvds-report, and run it on this system."""

import subprocess
import sys
import sysconfig
from pathlib import Path

from auo_lvds import textfile
from auo_lvds.errors import ToolError

NAME = "auo-lvds-report"


def find() -> Path:
    """It is beside the package, except that pip puts it beside the command."""
    folders = [Path(__file__).resolve().parents[2], Path(sys.argv[0]).resolve().parent,
               Path(sysconfig.get_path("scripts"))]
    for folder in folders:
        if (folder / NAME).is_file():
            return folder / NAME
    raise ToolError(f"cannot find {NAME} in {', '.join(map(str, folders))}. Install "
                    "auo-lvds again, or name a report that the script has written")


def run() -> str:
    script = find()
    done = subprocess.run(["sh", str(script)], capture_output=True)
    if done.returncode:
        raise ToolError(f"{script} failed: {textfile.decode(done.stderr).strip()}")
    return textfile.decode(done.stdout)
