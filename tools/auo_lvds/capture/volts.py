# SPDX-License-Identifier: GPL-2.0-only
"""Hold every sample against the window that its line's state has in the datasheet.

A short excursion must stand out of the capture's noise by itself, and a long one need
only do so on average. What is near a limit, but within the noise, is unknown.
"""

from dataclasses import dataclass, field
from typing import NamedTuple, Optional

import numpy as np

from auo_lvds.capture.channel import Channel, grouped
from auo_lvds.capture.lines import ns
from auo_lvds.capture.link import runs
from auo_lvds.capture.rails import Rail
from auo_lvds.capture.samples import Floats
from auo_lvds.sheets import Sheet
from auo_lvds.trace.checker import NAMES
from auo_lvds.trace.waveform import Edge

# The numbers of samples that are averaged. From STEADY on, noise hides nothing.
SCALES, STEADY = (1, 4, 16, 64, 256), 16
SIGMAS = 6.5
# An input may take this long to pass from one level to the other.
SLOPE_S = 0.005
RIPPLE_WINDOW_S = 0.02
VDD_TABLE, LIGHT_TABLE = "section 5.1.1", "section 5.2.2"
PROBE = "; that is ten times off, so check the probe's setting, 1x or 10x"


class Bound(NamedTuple):
    """For a while, a line must stay under some volts, or if sign is -1 over them."""

    sign: int
    volts: float
    start_s: float
    end_s: float
    words: str


class Excursion(NamedTuple):
    at_s: float
    volts: float


@dataclass
class Findings:
    faults: list[tuple[Edge, str]] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    def fault(self, what: str, at_s: float, text: str) -> None:
        self.faults.append((Edge(what, True, ns(at_s)), text))


def hold(channel: Channel, bounds: list[Bound]) -> tuple[dict[Bound, Excursion],
                                                         set[Bound]]:
    """The bounds that are surely broken, each where it first is, and those in doubt."""
    noise, broken, doubted = channel.noise, {}, set()
    for times, volts in channel.blocks():
        for bound in bounds:
            part = slice(np.searchsorted(times, bound.start_s),
                         np.searchsorted(times, bound.end_s, "right"))
            if bound in broken or part.start >= part.stop:
                continue
            over = bound.sign * (volts[part] - np.float32(bound.volts))
            usual = float(np.median(over[::1 + len(over) // 1000]))
            for scale in SCALES:
                if not len(over):
                    break
                at, margin = int(over.argmax()), noise.margin(SIGMAS, scale)
                if over[at] > margin + 1e-6:
                    first = int((over > margin).argmax())
                    worst = bound.volts + bound.sign * float(over[at])
                    broken[bound] = Excursion(float(times[part][first * scale]), worst)
                    break
                if (scale >= STEADY and over[at] > -noise.margin(1, scale)) \
                        or over[at] > max(1e-6, usual + margin):
                    doubted.add(bound)
                if over[at] < -noise.margin(1, STEADY):
                    break
                over = grouped(over, 4).sum(axis=1) / 4
    return broken, doubted - set(broken)


def ten_times_off(volts: float, minimum: float, maximum: float) -> str:
    is_off = not minimum <= volts <= maximum and any(
        minimum <= volts * factor <= maximum for factor in (0.1, 10))
    return PROBE if is_off else ""


def judge_rail(found: Findings, rail: Rail, span_mv: tuple[int, int],
               table: str) -> None:
    assert rail.level
    name, (minimum, maximum) = NAMES[rail.line], (mv / 1000 for mv in span_mv)
    allowed = f"not {minimum:g}..{maximum:g} ({table})"
    bounds = []
    for each in rail.stretches:
        if each.on:
            rising_s, falling_s = each.settling_s
            bounds += [Bound(1, maximum, each.start_s - rising_s, each.end_s, allowed),
                       Bound(-1, minimum, each.start_s + rising_s,
                             each.end_s - falling_s,
                             allowed)]
        else:
            bounds.append(Bound(1, each.volts / 10,
                                each.start_s + each.settling_s[0] / 2,
                                each.end_s - each.settling_s[1] / 2,
                                "not under 10% while it is off: something feeds it"))
    broken, doubted = hold(rail.channel, bounds)
    for bound, (at_s, volts) in broken.items():
        found.fault(f"{name}'s level", at_s, f"{volts:.2f} V, {bound.words}"
                    + ten_times_off(rail.level, minimum, maximum))
    for limit in sorted({round(bound.volts, 2) for bound in doubted}):
        found.unknown.append(f"{name}'s level: it comes within the capture's noise, "
                             f"{rail.channel.noise.rms * 1000:.0f} mV, of {limit:g} V")
    if not broken and not doubted:
        found.kept.append(f"{name} is {rail.level:.2f} V, within "
                          f"{minimum:g}..{maximum:g} "
                          f"({table}) while it is on, and under 10% while it is off")


def judge_ripple(found: Findings, rail: Rail, most_mv: int) -> None:
    """By its power above the noise's. Peak to peak is 2 to 3.5 times its rms."""
    channel, noise = rail.channel, rail.channel.noise
    size = int(np.clip(RIPPLE_WINDOW_S / (channel.step_s or 1), 128, 1 << 16))
    starts, powers, peaks = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for times, volts in channel.blocks():
        for each in filter(lambda each: each.on, rail.stretches):
            part = slice(np.searchsorted(times, each.start_s + 2 * each.settling_s[0]),
                         np.searchsorted(times, each.end_s - each.settling_s[1]))
            windows = grouped(volts[part], size)
            starts.append(grouped(times[part], size)[:, 0].copy())
            powers.append(windows.var(axis=1))
            peaks.append(np.ptp(windows, axis=1))
    start_s, power, peak = map(np.concatenate, (starts, powers, peaks))
    limit, own = most_mv / 1000, max(noise.rms**2, noise.step**2 / 4)
    if channel.resolution_s is not None or not len(power):
        found.unknown.append("VDD's ripple: the capture has too few samples of it")
        return

    error = 4 * (2 / size)**0.5
    over = power * (1 - error) - own > (limit / 2)**2
    first, last = runs(over)
    # One window alone may hold a step of the load.
    lasting = first[last > first]
    if len(lasting) and noise.is_pure:
        at = int(lasting[0])
        found.fault("VDD's ripple", float(start_s[at]),
                    f"over {2000 * (power[at] - own)**0.5:.0f} mV peak to peak, not <= "
                    f"{most_mv} ({VDD_TABLE})")
    elif peak.max() + noise.step <= limit or (
            noise.is_pure and peak.max() <= limit + 10 * noise.rms
            and (power * (1 + error) - noise.rms**2).max() <= limit**2 / 12):
        found.kept.append(f"VDD's ripple is under {most_mv} mV ({VDD_TABLE})")
    else:
        found.unknown.append(f"VDD's ripple: with {noise.rms * 1000:.0f} mV of noise, "
                             f"it cannot be told from {most_mv} mV. Use a finer range")


def dwell(times: Floats, volts: Floats, band: tuple[float, float], margin: float,
          runts: bool) -> Optional[Excursion]:
    """The first stay within a band that is not a quick passage through it."""
    first, last = runs((volts > band[0]) & (volts < band[1]))
    first, last = first[last - first >= 2], last[last - first >= 2]
    if not len(first):
        return None
    sums = np.concatenate([[0], np.cumsum(np.nan_to_num(volts), dtype=np.float64)])
    mean = (sums[last + 1] - sums[first]) / (last + 1 - first)
    stays = times[last] - times[first] > SLOPE_S
    if runts:
        inside = (first > 0) & (last < len(volts) - 1)
        before, after = volts[first - 1], volts[np.minimum(last + 1, len(volts) - 1)]
        stays |= inside & ((before > band[0]) == (after > band[0]))
    stays &= (mean > band[0] + margin) & (mean < band[1] - margin)
    at = int(stays.argmax())
    return Excursion(float(times[first[at]]), float(mean[at])) if stays[at] else None


def between_levels(channel: Channel,
                   band: tuple[float, float]) -> tuple[Optional[Excursion], bool]:
    """Where an input is surely neither low nor high, and else whether it may be."""
    noise, in_doubt = channel.noise, False
    slack = noise.margin(2, STEADY)
    for times, volts in channel.blocks():
        if volts.max() < band[0] - slack or volts.min() > band[1] + slack:
            continue
        groups = grouped(volts, STEADY)
        means, starts = groups.mean(axis=1), grouped(times, STEADY)[:, 0]
        # The mean of a PWM's pulses is no level.
        near = np.flatnonzero((means > band[0] - slack) & (means < band[1] + slack))
        means[near[np.ptp(groups[near], axis=1) > 2 * noise.margin(4)]] = np.nan
        excursion = dwell(times, volts, band, noise.margin(4), runts=True) \
            or dwell(starts, means, band, noise.margin(4, STEADY), runts=False)
        if excursion:
            return excursion, False
        widened = (band[0] - slack, band[1] + slack)
        in_doubt |= bool(dwell(starts, means, widened, 0, runts=False))
    return None, in_doubt


def judge_input(found: Findings, line: str, channel: Channel, sheet: Sheet) -> None:
    name, levels = NAMES[line], sheet.input_levels(line)
    if not levels:
        found.unknown.append(f"{name}'s levels: the datasheet gives none")
        return
    low, high, maximum = (mv / 1000 for mv in levels)
    top = float(channel.cells.mean.max())
    broken, doubted = hold(channel, [Bound(1, maximum, -np.inf, np.inf, "")])
    between, in_doubt = between_levels(channel, (low, high))
    for at_s, volts in broken.values():
        found.fault(f"{name}'s level", at_s, f"{volts:.2f} V, not <= {maximum:g} "
                    f"({LIGHT_TABLE}){ten_times_off(volts, high, maximum)}")
    if between:
        found.fault(f"{name}'s level", between.at_s, f"{between.volts:.2f} V, neither "
                    f"<= {low:g} nor >= {high:g} ({LIGHT_TABLE})")
    if broken or between:
        return
    hint = ten_times_off(top - channel.noise.margin(4), high, maximum)
    if top < low and hint:
        found.unknown.append(f"{name}'s levels: it reaches only {top:.2f} V{hint}")
    elif doubted or in_doubt:
        found.unknown.append(f"{name}'s levels: one is within the capture's noise of "
                             "its limit")
    elif top > low:
        found.kept.append(f"{name} is under {low:g} V or within {high:g}..{maximum:g} "
                          f"({LIGHT_TABLE})")
