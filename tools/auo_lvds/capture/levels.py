# SPDX-License-Identifier: GPL-2.0-only
"""A first look at a channel: its low level, its high one, and what lies between."""

import math
from bisect import bisect_right
from functools import partial
from statistics import median
from typing import NamedTuple, Optional, Sequence

from auo_lvds.errors import ToolError

# Edges are timed at the outer two shares of the swing. A level changes only on crossing
# the further of the inner two, which is the hysteresis.
SHARES = (0.10, 0.35, 0.65, 0.90)
# The zones that these leave.
BOTTOM, LOWISH, MIDDLE, HIGHISH, TOP = range(5)
LOGIC_ZONES = bytes([BOTTOM, TOP]).ljust(256, b"\0")
MOST_KEPT = 20000
# Instruments write some huge number for a sample that is off the screen.
MOST_VOLTS = 1000


class Swing(NamedTuple):
    low: float
    high: float
    analogue: bool

    def zones(self, values: Sequence[float]) -> bytes:
        """A byte for each sample, so that bytes.find() can look for the edges."""
        if isinstance(values, bytes):
            return values.translate(LOGIC_ZONES)
        bounds = [self.low + share * (self.high - self.low) for share in SHARES]
        return bytes(map(partial(bisect_right, bounds), values))


class Survey:
    """Keeps each block's extremes, and an even sprinkling of the samples."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.extremes: list[Optional[tuple[float, float]]] = []
        self.kept: list[float] = []
        self.stride = 1
        self.logic = True

    def add(self, values: Sequence[float]) -> None:
        if not values:
            self.extremes.append(None)
            return
        if isinstance(values, bytes):
            self.extremes.append((int(0 not in values), int(1 in values)))
            return

        least, most = min(values), max(values)
        if not math.isfinite(sum(values)) or max(most, -least) > MOST_VOLTS:
            raise ToolError(f"{self.name} has samples that are off the scale: capture "
                            "it with a wider range")
        self.extremes.append((least, most))
        self.logic = self.logic and set(values) <= {0, 1}

        # Odd strides, so as not to fall in step with a PWM at a round frequency.
        self.kept += values[::self.stride]
        while len(self.kept) > MOST_KEPT:
            self.kept = self.kept[::3]
            self.stride *= 3

    def swing(self, least_swing: float, rests_in_the_middle: bool) -> Swing:
        """For a channel that never moves, both levels are the one that it has.

        A differential pair rests in the middle of its swing.
        """
        seen = [pair for pair in self.extremes if pair]
        if not seen:
            raise ToolError(f"{self.name} has no samples")
        least, most = min(pair[0] for pair in seen), max(pair[1] for pair in seen)
        if self.logic:
            return Swing(least, most, False)

        # First without the spikes. Then with them, for a line that only glitches.
        kept = sorted(self.kept)
        trim = len(kept) // 1000
        for values in (kept[trim:len(kept) - trim], [least, *kept, most]):
            third = (values[-1] - values[0]) / 3
            lows = [value for value in values if value <= values[0] + third]
            highs = [value for value in values if value >= values[-1] - third]
            low, high = median(lows), median(highs)
            # Most samples lie in the middle third, as those of mere noise do.
            central = 2 * (len(lows) + len(highs)) < len(values)
            if high - low >= max(least_swing, 0.3 * high) \
                    and (rests_in_the_middle or not central):
                return Swing(low, high, True)
        return Swing(median(kept), median(kept), True)
