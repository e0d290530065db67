# SPDX-License-Identifier: GPL-2.0-only
"""Check a device tree in process, and look at the findings without their wording."""

import re

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Aspect, state_of
from auo_lvds.tree.reading import read


def checked(tree, config=None):
    return check.check_tree(read.parse(tree), config=config)


def states(findings):
    return " ".join(str(state_of(findings, aspect)) for aspect in Aspect)


def names(findings, *codes):
    """Of the nodes that have a finding with one of these codes."""
    return {found.name for found in findings if found.code in codes}


def error_codes(output):
    return set(re.findall(r"(?m)^ +error: .* \[([a-z0-9-]+)\]$", output))
