# SPDX-License-Identifier: GPL-2.0-only
"""Check the levels of the PWM and LED_EN inputs, on an analogue channel."""

from typing import Optional

import numpy as np

from auo_lvds.capture.channel import Channel, grouped
from auo_lvds.capture.samples import Floats, drift, runs
from auo_lvds.capture.volts import (LIGHT_TABLE, STEADY, Bound, Excursion, Findings,
                                    compare, near_limit, shows_extremes, ten_times_off)
from auo_lvds.trace.checker import NAMES

# An input may take this long to pass from one level to the other.
SLOPE_S = 0.005
# A level that drifts by less than this is at rest.
REST_VOLTS = 0.005
# A PWM is resolved if it has MIN_PULSES pulses, and pauses, of MIN_SAMPLES each.
MIN_PULSES, MIN_SAMPLES = 8, 4


def shows_pulses(channel: Channel, low: float) -> bool:
    """False for a PWM that the instrument has averaged, and for one at full duty."""
    count = 0
    for _, volts in channel.blocks():
        pauses, pulses = (first[last - first + 1 >= MIN_SAMPLES] for first, last in
                          (runs(volts < low / 2), runs(volts > low)))
        count += max(len(np.unique(np.searchsorted(pauses, pulses))) - 1, 0)
        if count >= MIN_PULSES:
            return True
    return False


class Between:
    """Finds where an input is neither low nor high, other than on a quick edge."""

    def __init__(self, channel: Channel, low: float, high: float) -> None:
        self.channel, self.noise = channel, channel.noise
        self.low, self.high = low, high
        self.violation: Optional[Excursion] = None
        # The limit that it rests too near to, and the length of its slowest slow edge.
        self.near: Optional[float] = None
        self.slow_edge_s = 0.0

        slack = self.noise.margin(2, STEADY)
        band = (low - channel.accuracy(low) - slack,
                high + channel.accuracy(high) + slack)
        for times, volts in channel.blocks():
            if volts.max() < band[0] or volts.min() > band[1]:
                continue
            self.search(times, volts, band, 1)
            groups = grouped(volts, STEADY)
            means = groups.mean(axis=1)
            # The mean of a PWM's pulses is not a level.
            inside = np.flatnonzero((means > band[0]) & (means < band[1]))
            uneven = np.ptp(groups[inside], axis=1) > 2 * self.noise.margin(4)
            means[inside[uneven]] = np.nan
            self.search(grouped(times, STEADY)[:, 0], means, band, STEADY)
            if self.violation:
                break

    def search(self, times: Floats, volts: Floats, band: tuple[float, float],
               samples: int) -> None:
        """Each value is the mean of so many samples."""
        first, last = runs((volts > band[0]) & (volts < band[1]))
        first, last = first[last - first >= 2], last[last - first >= 2]
        is_long = times[last] - times[first] > SLOPE_S
        # A runt is a pulse that returns to the level that it left.
        before, after = volts[first - 1], volts[np.minimum(last + 1, len(volts) - 1)]
        is_runt = (first > 0) & (last < len(volts) - 1) & (samples == 1) \
            & ((before > band[0]) == (after > band[0]))

        margin = self.noise.margin(4, samples)
        floor = self.low + self.channel.accuracy(self.low) + margin
        ceiling = min(self.high - self.channel.accuracy(self.high),
                      self.channel.ceiling or np.inf) - margin
        for at in np.flatnonzero(is_long | is_runt):
            stay = volts[first[at]:last[at] + 1]
            level = float(stay.mean())
            if is_long[at] and drift(stay) > REST_VOLTS + self.noise.margin(
                    5, max(samples * len(stay) // 4, 1)):
                self.slow_edge_s = max(self.slow_edge_s,
                                       times[last[at]] - times[first[at]])
            elif floor < level < ceiling:
                self.violation = self.violation or Excursion(times[first[at]], level)
                return
            elif is_long[at] or self.low + margin < level < self.high - margin:
                self.near = self.low if level <= floor else self.high


def check(found: Findings, line: str, channel: Channel, levels_mv: tuple[int, int, int],
          may_be_averaged: bool) -> None:
    name = NAMES[line]
    low, high, maximum = (mv / 1000 for mv in levels_mv)
    top = float(channel.cells.mean.max())
    violated, doubted = compare(channel, [Bound(1, maximum)])
    for at_s, volts in violated.values():
        found.fault(f"{name}'s level", at_s, f"{volts:.2f} V, not <= {maximum:g} "
                    f"({LIGHT_TABLE}){ten_times_off(volts, high, maximum)}")

    between = Between(channel, low, high)
    hint = ten_times_off(top - channel.noise.margin(4), high, maximum)
    if may_be_averaged and (between.violation or between.near or between.slow_edge_s):
        found.unknown.append(
            f"{name}'s levels: it stays between {low:g} V and {high:g} V, which may be "
            "an average of its pulses. High-resolution and peak-detect modes do that: "
            "use normal acquisition, at a higher sample rate")
    elif between.violation:
        found.fault(f"{name}'s level", between.violation.at_s,
                    f"{between.violation.volts:.2f} V, neither <= {low:g} nor >= "
                    f"{high:g} ({LIGHT_TABLE})")
    elif between.slow_edge_s:
        found.unknown.append(
            f"{name}'s levels: an edge takes {between.slow_edge_s * 1000:.0f} ms "
            f"between {low:g} V and {high:g} V, and the panel may switch at any time "
            "in it. Probe at the connector, and look for an RC filter on the signal")
    elif between.near or doubted:
        found.unknown.append(near_limit(name, channel, between.near or maximum))
    elif top < low and hint:
        found.unknown.append(f"{name}'s levels: it reaches only {top:.2f} V{hint}")
    elif top > low and not violated and shows_extremes(channel):
        found.kept.append(f"{name} is under {low:g} V or within {high:g}..{maximum:g} "
                          f"({LIGHT_TABLE})")
