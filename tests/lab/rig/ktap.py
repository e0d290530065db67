# SPDX-License-Identifier: GPL-2.0-only
"""KUnit's report, out of a guest's log."""

import re
from pathlib import Path

from auo_lvds.trace.guestlog import Log
from lab.kernels import modules
from lab.kernels.kernel import Kernel
from lab.targets import intree

LOAD = "sh insmod /m/panel-auo-lvds-test.ko"
SUITES = {f"auo_lvds_{name}"
          for name in ("desc", "duty", "edid", "gaps", "mode", "timeline")}


def why_absent(on: Kernel) -> str:
    """Why the suites cannot run on this kernel, or an empty string."""
    if intree.can_run_kunit(modules.source_of(on)):
        return ""
    return f"the suites need the KUnit of Linux 6.0 or later, and this is {on.name}"


def save(log: Log, path: Path) -> tuple[set[str], list[str]]:
    """Write the KTAP. Return the suites that passed, and each failed line."""
    lines = [message.text for message in log.each(LOAD)[0].messages]
    path.write_text("".join(f"{line}\n" for line in lines))
    passed = (re.fullmatch(r"ok \d+ (?:- )?(\w+)", line) for line in lines)
    return ({match[1] for match in passed if match},
            [line for line in lines if line.lstrip().startswith("not ok")])
