# SPDX-License-Identifier: GPL-2.0-only
"""What the Makefile's targets run. Options are make's variables."""

import os
import sys
from importlib import import_module

from auo_lvds.errors import ToolError
from lab.host import say

# target: module, function, and the variables that are its arguments
TARGETS: dict[str, tuple[str, str, tuple[str, ...]]] = {
    "bench": ("targets.bench", "bench", ()),
    "bench-capture": ("targets.capture_bench", "bench", ()),
    "coverage": ("targets.coverage", "coverage", ()),
    "demo": ("targets.demo", "demo", ("PANEL", "EDID", "DTB")),
    "in-tree": ("targets.intree", "in_tree", ("KSRC",)),
    "kernel-ci": ("targets.suite", "kernel_ci", ("KSRC", "ONLY")),
    "kunit": ("targets.kunit", "kunit", ()),
    "patches": ("targets.intree", "patches", ("KSRC",)),
    "rehearse": ("targets.rehearse", "rehearse", ("DTB", "EDID")),
    "screenshot": ("targets.screenshot", "screenshot", ("PANEL",)),
    "soak": ("targets.soak", "soak", ("PANEL", "OPS", "SEED")),
    "survey": ("targets.survey", "survey", ()),
    "test": ("targets.suite", "test", ("ONLY",)),
    "test-all": ("targets.suite", "test_all", ("ONLY",)),
    "test-ci": ("targets.suite", "test_ci", ("ONLY",)),
    "u-boot": ("uboot.tree", "add_to", ("USRC",)),
    "u-boot-bench": ("targets.uboot", "bench", ()),
    "u-boot-demo": ("targets.uboot", "light", ("PANEL", "VIDEO")),
}


def main(words: list[str]) -> int:
    if len(words) != 1 or words[0] not in TARGETS:
        say(f"usage: python3 -m lab {'|'.join(TARGETS)}")
        return 2
    module, function, names = TARGETS[words[0]]
    arguments = [os.environ.get(name, "") for name in names]
    try:
        return int(getattr(import_module(f"lab.{module}"),
                           function)(*arguments))
    except (ToolError, OSError) as error:
        say(f"error: {error}")
        return 1
    except KeyboardInterrupt:
        return 130


sys.exit(main(sys.argv[1:]))
