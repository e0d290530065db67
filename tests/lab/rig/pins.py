# SPDX-License-Identifier: GPL-2.0-only
"""The virtual board's GPIO numbers, as in tests/virtual-board/vboard.h."""

from typing import Iterable

# "spare" is the first of several pins that do not reach the panel.
LINES = ("vdd", "enable", "vled", "pwm", "led-enable", "lvds", "cabc",
         "color-engine", "bist", "vedid", "bridge", "spare")
PINS = 32


def mask(lines: Iterable[str]) -> int:
    return sum(1 << LINES.index(line) for line in set(lines))


def gpio(line: str, flags: int = 0) -> str:
    return f"<&gpio {LINES.index(line)} {flags}>"
