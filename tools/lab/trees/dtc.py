# SPDX-License-Identifier: GPL-2.0-only
"""Compile device trees."""

import subprocess
import tempfile
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import ENV, run


def convert(data: bytes, *options: str, tool: str = "dtc") -> tuple[bytes, str]:
    """Return dtc's output, and its warnings."""
    done = subprocess.run([tool, *options, "-"], input=data, env=ENV,
                          capture_output=True)
    warnings = done.stderr.decode(errors="replace")
    if done.returncode:
        raise ToolError(f"dtc failed:\n{warnings}")
    return done.stdout, warnings


def build(source: str, *options: str, tool: str = "dtc") -> bytes:
    return convert(source.encode(), "-q", *options, "-I", "dts", "-O", "dtb",
                   tool=tool)[0]


def source_of(blob: bytes) -> str:
    return convert(blob, "-q", "-I", "dtb", "-O", "dts")[0].decode()


def apply(tree: bytes, *overlays: bytes) -> bytes:
    with tempfile.TemporaryDirectory() as name:
        names = [str(at) for at in range(1 + len(overlays))]
        for file, blob in zip(names, (tree, *overlays)):
            Path(name, file).write_bytes(blob)
        run(["fdtoverlay", "-o", "merged", "-i", *names], cwd=Path(name))
        return Path(name, "merged").read_bytes()


def amend(tree: bytes, source: str) -> bytes:
    """Apply a few more lines, which may use the tree's labels."""
    return apply(tree, build(f"/dts-v1/; /plugin/; {source}", "-@"))
