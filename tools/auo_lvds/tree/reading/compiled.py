# SPDX-License-Identifier: GPL-2.0-only
"""Compile an overlay, and apply it, with dtc's own programs."""

import subprocess
import tempfile
from pathlib import Path
from typing import Sequence

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading.read import Content


def run(words: list[str], data: bytes = b"") -> bytes:
    try:
        done = subprocess.run(words, input=data, capture_output=True)
    except FileNotFoundError as error:
        raise ToolError(f"writing a .dtbo or a .dtb needs {words[0]}: install "
                        "device-tree-compiler, or write a .dtso") from error
    if done.returncode:
        raise ToolError(
            f"{words[0]} failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def dtbo(overlay: str) -> bytes:
    return run(["dtc", "-@", "-q", "-I", "dts", "-O", "dtb", "-"], overlay.encode())


def apply(tree: bytes, *overlays: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as work:
        merged = Path(work, "merged")
        files = [Path(work, str(at)) for at in range(1 + len(overlays))]
        for file, blob in zip(files, (tree, *overlays)):
            file.write_bytes(blob)
        run(["fdtoverlay", "-o", str(merged), "-i", *map(str, files)])
        return merged.read_bytes()


def without(tree: bytes, properties: Sequence[tuple[str, str]]) -> bytes:
    """Each property is a node's path and a name."""
    with tempfile.TemporaryDirectory() as work:
        file = Path(work, "tree")
        file.write_bytes(tree)
        for path, name in properties:
            run(["fdtput", "--delete", str(file), path, name])
        return file.read_bytes()


def dtb(tree: Content, overlay: str, deleted: Sequence[tuple[str, str]] = ()) -> bytes:
    """The merged device tree, less the properties that an overlay cannot delete."""
    if isinstance(tree, Path):
        tree = run(["dtc", "-q", "-I", "fs", "-O", "dtb", str(tree.resolve())])
    elif isinstance(tree, str):
        tree = run(["dtc", "-q", "-I", "dts", "-O", "dtb", "-"], tree.encode())
    return without(apply(tree, dtbo(overlay)), deleted)
