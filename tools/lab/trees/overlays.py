# SPDX-License-Identifier: GPL-2.0-only
"""Apply our overlays to the boards' own trees, from Debian's Linux 6.12."""

import shutil
import tempfile
from functools import cache
from pathlib import Path

from lab.host import BUILD, ROOT, cached, digest, run
from lab.kernels import sources
from lab.trees import dtc

DTS = ROOT / "dts"
BOARDS = sorted(path.stem for path in DTS.glob("boards/*.dtsi"))
PAIRS = [(board, path.stem[len(board) + 1:]) for board in BOARDS
         for path in sorted(DTS.glob(f"{board}-*.dtso"))]


@cache
def built() -> Path:
    """A folder of all the .dtbo files, made as "make dtbs" makes them."""
    def fill(path: Path) -> None:
        shutil.copytree(DTS, path, dirs_exist_ok=True,
                        ignore=shutil.ignore_patterns("*.dtbo"))
        (path / "log").write_text(run(["make", "-s", "-C", path, "dtbs"]))

    sources = sorted([*DTS.rglob("*.dts[io]"), DTS / "Makefile"])
    key = digest(*(path.name.encode() + path.read_bytes() for path in sources))
    return cached(BUILD / f"dts/{key}", fill)


def preprocess(source: Path) -> str:
    """With the kernel's headers for device trees."""
    prefixes = sources.debian_source() / "scripts/dtc/include-prefixes"
    return run(["cpp", "-nostdinc", "-undef", "-D__DTS__", "-P", "-I", prefixes,
                "-x", "assembler-with-cpp", source])


@cache
def base(board: str) -> bytes:
    """With symbols, which an overlay needs."""
    source = next(path for arch in ("arm64", "arm") for path in
                  sources.debian_source().glob(f"arch/{arch}/boot/dts/**/{board}.dts"))
    return dtc.convert(preprocess(source).encode(), "-q", "-@", "-I", "dts",
                       "-O", "dtb")[0]


def apply(tree: bytes, overlay: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "tree").write_bytes(tree)
        (work / "overlay").write_bytes(overlay)
        run(["fdtoverlay", "-i", "tree", "-o", "merged", "overlay"], cwd=work)
        return (work / "merged").read_bytes()


def merged(board: str, model: str) -> bytes:
    return apply(base(board), (built() / f"{board}-{model}.dtbo").read_bytes())


def amend(tree: bytes, source: str) -> bytes:
    """Apply a few more lines, which may use the tree's labels."""
    return apply(tree, dtc.build(f"/dts-v1/; /plugin/; {source}"))
