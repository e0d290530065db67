# SPDX-License-Identifier: GPL-2.0-only
"""Compile device trees."""

import subprocess

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import compiled
from lab.host import ENV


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


def amend(tree: bytes, source: str) -> bytes:
    """Apply a few more lines, which may use the tree's labels."""
    return compiled.dtb(tree, f"/dts-v1/; /plugin/; {source}")
