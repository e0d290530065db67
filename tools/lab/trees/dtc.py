# SPDX-License-Identifier: GPL-2.0-only
"""Compile device trees."""

import subprocess

from auo_lvds.errors import ToolError
from lab.host import ENV


def convert(data: bytes, *options: str) -> tuple[bytes, str]:
    """Return dtc's output, and its warnings."""
    done = subprocess.run(["dtc", *options, "-"], input=data, env=ENV,
                          capture_output=True)
    warnings = done.stderr.decode(errors="replace")
    if done.returncode:
        raise ToolError(f"dtc failed:\n{warnings}")
    return done.stdout, warnings


def build(source: str) -> bytes:
    return convert(source.encode(), "-q", "-I", "dts", "-O", "dtb")[0]


def source_of(blob: bytes) -> str:
    return convert(blob, "-q", "-I", "dtb", "-O", "dts")[0].decode()
