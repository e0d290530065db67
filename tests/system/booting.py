# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of the U-Boot driver share."""

from auo_lvds.tree.reading import read
from lab.rig.board import Board
from lab.uboot import sandbox

LOADING, BOOT = "vboard load 1000", "vboard boot linux.dtb"
KEEP_LIT = (sandbox.KEEP_LIT,)


def own(*words, **fields):
    return Board(*words, encoder="own", **fields)


def left_high(done):
    last = {edge[:-1]: edge[-1] for edge in done.log.edges}
    return {line for line in last if last[line] == "+"}


def kept_for_linux(done):
    return [node.name for node in read.parse(done.tree).walk()
            if "regulator-boot-on" in node]
