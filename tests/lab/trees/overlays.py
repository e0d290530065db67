# SPDX-License-Identifier: GPL-2.0-only
"""Our overlays, applied to the boards' device trees from Debian's kernel sources."""

import shutil
from functools import cache
from pathlib import Path

from auo_lvds.tree.reading import compiled, read
from lab.host import BUILD, ROOT, cached, digest, run
from lab.kernels import sources
from lab.trees import dtc, mainline

DTS = ROOT / "dts"
BOARDS = sorted(path.stem for path in DTS.glob("boards/*.dtsi"))
PAIRS = [(board, path.stem[len(board) + 1:]) for board in BOARDS
         for path in sorted(DTS.glob(f"{board}-*.dtso"))]
# The boards whose display is described only in later kernels.
LATER = ("imx93-11x11-evk", "k3-am625-beagleplay")
# Mainline's device tree is used for the Raspberry Pi kernel's, given that one's labels.
RASPBERRY_PI = {"rpi4-sn65dsi84": "bcm2711-rpi-4-b",
                "rpi-cm4-sn65dsi84": "bcm2711-rpi-cm4-io"}
RASPBERRY_PI_LABELS = {"i2c0if": "i2c0", "i2c_csi_dsi": "i2c0_1"}


@cache
def built() -> Path:
    """A directory of all the .dtbo files, made as "make dtbs" makes them."""
    def fill(path: Path) -> None:
        shutil.copytree(DTS, path, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("*.dtbo"))
        (path / "log").write_text(run(["make", "-s", "-C", path, "dtbs"]))

    files = sorted([*DTS.rglob("*.dts[io]"), DTS / "Makefile"])
    key = digest(*(path.name.encode() + path.read_bytes() for path in files))
    return cached(BUILD / f"dts/{key}", fill)


@cache
def base(board: str) -> bytes:
    """With symbols, which an overlay needs."""
    if board not in RASPBERRY_PI:
        return mainline.tree(board, sources.NEWEST if board in LATER
                             else sources.DEFAULT)
    tree = mainline.tree(RASPBERRY_PI[board])
    symbols = read.parse(tree).child("__symbols__")
    assert symbols
    return dtc.amend(tree, "&{/__symbols__} {" + "".join(
        f'{theirs} = "{symbols.string(ours)}";'
        for theirs, ours in RASPBERRY_PI_LABELS.items()) + "};")


def merged(board: str, model: str) -> bytes:
    overlay = built() / f"{board}-{model}.dtbo"
    return compiled.apply(base(board), overlay.read_bytes())
