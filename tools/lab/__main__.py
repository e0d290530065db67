# SPDX-License-Identifier: GPL-2.0-only
"""What the Makefile's targets run. Options are make's variables."""

import os
import sys
from importlib import import_module

from .host import LabError, say

# target: module, function, and its arguments (a string names a variable)
TARGETS: dict[str, tuple[str, str, tuple[object, ...]]] = {
    "bench": ("bench", "bench", ()),
    "check-dtb": ("dtcheck", "check_dtb", ("DTB",)),
    "check-trace": ("demo", "check_trace", ("TRACE", "PANEL", "DEVICE")),
    "coverage": ("coverage", "coverage", ()),
    "demo": ("demo", "demo", ("PANEL", "EDID")),
    "in-tree": ("intree", "in_tree", ("KSRC",)),
    "patches": ("intree", "patches", ("KSRC",)),
    "screenshot": ("screenshot", "screenshot", ("PANEL",)),
    "soak": ("soak", "soak", ("PANEL", "OPS", "SEED")),
    "test": ("suite", "test", (False, "ONLY")),
    "test-all": ("suite", "test", (True, "ONLY")),
}


def main(words: list[str]) -> int:
    if len(words) != 1 or words[0] not in TARGETS:
        say(f"usage: python3 -m lab {'|'.join(TARGETS)}")
        return 2
    module, function, names = TARGETS[words[0]]
    arguments = [os.environ.get(name, "") if isinstance(name, str) else name
                 for name in names]
    try:
        return int(getattr(import_module(f"lab.{module}"),
                           function)(*arguments))
    except (LabError, OSError) as error:
        say(f"error: {error}")
        return 1
    except KeyboardInterrupt:
        return 130


sys.exit(main(sys.argv[1:]))
