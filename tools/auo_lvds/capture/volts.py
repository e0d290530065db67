# SPDX-License-Identifier: GPL-2.0-only
"""Check every sample against the allowed range that its signal has at that time.

A short excursion must stand out of the capture's noise by itself, and a long one need
only do so on average. A level within the noise or the accuracy of a limit is unknown.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from auo_lvds.capture.channel import SPIKE_SAMPLES, Channel, grouped
from auo_lvds.capture.lines import ns
from auo_lvds.capture.rails import Interval, Rail
from auo_lvds.capture.samples import runs
from auo_lvds.trace.checker import NAMES
from auo_lvds.trace.waveform import Edge

# The numbers of samples that are averaged. From STEADY on, noise hides nothing.
SCALES, STEADY = (1, 4, 16, 64, 256), 16
SIGMAS = 6.5
RIPPLE_WINDOW_S = 0.02
VDD_TABLE, LIGHT_TABLE = "section 5.1.1", "section 5.2.2"
PROBE = "; that is ten times off, so check the probe's setting, 1x or 10x"


class Bound(NamedTuple):
    """For a while, a signal must stay under some volts, or if sign is -1 over them."""

    sign: int
    volts: float
    during_s: Interval = (-np.inf, np.inf)
    words: str = ""
    # A ramp passes through this bound, so to come near it is no cause for doubt.
    on_ramp: bool = False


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


def compare(channel: Channel, bounds: list[Bound]) -> tuple[dict[Bound, Excursion],
                                                            set[Bound]]:
    """The bounds that are violated, each with its first place, and those in doubt."""
    noise, violated, doubted = channel.noise, {}, set()
    for times, volts in channel.blocks():
        for bound in bounds:
            part = slice(np.searchsorted(times, bound.during_s[0]),
                         np.searchsorted(times, bound.during_s[1], "right"))
            if bound in violated or part.start >= part.stop:
                continue
            # How far each sample is past the last reading that surely meets the bound.
            accuracy = channel.accuracy(bound.volts)
            safe = bound.volts - bound.sign * accuracy
            over = bound.sign * (volts[part] - np.float32(safe))
            # The level around which the worst sample is noise, if it is only that.
            some = over[::1 + len(over) // 1000]
            some = some[some >= over.max() - 2 * noise.margin(SIGMAS)]
            usual = float(np.median(some)) if len(some) else -np.inf
            for scale in SCALES:
                if not len(over):
                    break
                worst, margin = float(over.max()), noise.margin(SIGMAS, scale)
                first, last = runs(over > 2 * accuracy + margin)
                first = first[(last - first + 1) * scale > SPIKE_SAMPLES]
                if len(first):
                    violated[bound] = Excursion(float(times[part][first[0] * scale]),
                                                safe + bound.sign * worst)
                    break
                if usual > 0 or worst > max(0, usual + margin) \
                        or (scale >= STEADY and worst > -noise.margin(1, scale)):
                    doubted.add(bound)
                if worst < -noise.margin(1, STEADY):
                    break
                over = grouped(over, 4).sum(axis=1) / 4
    return violated, {bound for bound in doubted - set(violated) if not bound.on_ramp}


def near_limit(name: str, channel: Channel, volts: float) -> str:
    advice = "Measure it with a multimeter"
    if channel.offset is None:
        advice += ", or capture it while it is off too, to show the offset"
    return (f"{name}'s level: it is within the instrument's accuracy "
            f"({channel.accuracy(volts) * 1000:.0f} mV) and noise "
            f"({channel.noise.rms * 1000:.0f} mV rms) of {volts:g} V. {advice}")


def shows_extremes(channel: Channel) -> bool:
    """If not, no level of this channel can pass, and the report says why."""
    return channel.ceiling is None and not channel.peak_detect


def ten_times_off(volts: float, minimum: float, maximum: float) -> str:
    is_off = not minimum <= volts <= maximum and any(
        minimum <= volts * factor <= maximum for factor in (0.1, 10))
    return PROBE if is_off else ""


def rail_bounds(rail: Rail, minimum: float, maximum: float, table: str) -> list[Bound]:
    allowed = f"not {minimum:g}..{maximum:g} ({table})"
    fed = "not under 10% while it is off: something feeds it"
    is_known = any(each.on and not rail.is_clipped(each.volts)
                   for each in rail.stretches)
    bounds = [Bound(1, maximum, words=allowed)]
    for each in rail.stretches:
        if each.on:
            bounds.append(Bound(-1, min(minimum, 0.9 * each.volts), each.whole_s,
                                allowed, on_ramp=True))
            # A clipped level is only a lower bound.
            if not rail.is_clipped(each.volts) or each.volts > minimum:
                bounds.append(Bound(-1, minimum, each.settled_s, allowed))
        else:
            limit = (each.volts if is_known else max(each.volts, maximum)) / 10
            bounds += [Bound(1, limit, each.whole_s, fed, on_ramp=True),
                       Bound(1, limit, each.settled_s, fed)]
    return bounds


def check_rail(found: Findings, rail: Rail, span_mv: tuple[int, int],
               table: str) -> None:
    assert rail.level
    name, (minimum, maximum) = NAMES[rail.line], (mv / 1000 for mv in span_mv)
    channel = rail.channel
    violated, doubted = compare(channel, rail_bounds(rail, minimum, maximum, table))
    for bound, (at_s, volts) in violated.items():
        # The same excursion usually violates the bound of the settled rail too.
        if not bound.on_ramp or not any(
                not other.on_ramp and other.sign == bound.sign
                and bound.during_s[0] <= other.during_s[0] <= bound.during_s[1]
                for other in violated):
            found.fault(f"{name}'s level", at_s, f"{volts:.2f} V, {bound.words}"
                        + ten_times_off(rail.level, minimum, maximum))
    for limit in sorted({round(bound.volts, 2) for bound in doubted}):
        found.unknown.append(near_limit(name, channel, limit))

    levels = [each.volts for each in rail.stretches if each.on]
    if not levels:
        found.unknown.append(f"{name}'s voltage: it does not settle in the capture")
    elif not violated and not doubted and shows_extremes(channel):
        text = (f"{name} is {np.median(levels):.2f} V, within {minimum:g}..{maximum:g} "
                f"({table}) while it is on")
        if len(levels) < len(rail.stretches):
            text += ", and under 10% while it is off"
        if offset_mv := round((channel.offset or 0) * 1000):
            text += f". An offset of {offset_mv} mV was removed"
        found.kept.append(text)


def check_ripple(found: Findings, rail: Rail, max_mv: int) -> None:
    """By its power above the noise's. Peak to peak is 2 to 3.5 times its rms."""
    channel, noise = rail.channel, rail.channel.noise
    size = int(np.clip(RIPPLE_WINDOW_S / (channel.step_s or 1), 128, 1 << 16))
    starts, powers, peaks = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for times, volts in channel.blocks():
        for each in filter(lambda each: each.on, rail.stretches):
            part = slice(*np.searchsorted(times, each.settled_s))
            windows = grouped(volts[part], size)
            starts.append(grouped(times[part], size)[:, 0].copy())
            powers.append(windows.var(axis=1))
            peaks.append(np.ptp(windows, axis=1))
    start_s, power, peak = map(np.concatenate, (starts, powers, peaks))
    limit, own = max_mv / 1000, max(noise.rms**2, noise.step**2 / 4)
    if channel.resolution_s is not None or not len(power):
        found.unknown.append("VDD's ripple: the capture has too few samples of it")
        return

    error = 4 * (2 / size)**0.5
    over = power * (1 - error) - own > (limit / 2)**2
    first, last = runs(over)
    # One window alone may hold a step of the load.
    first, last = first[last > first], last[last > first]
    if len(first) and noise.is_pure:
        at = first[0] + power[first[0]:last[0] + 1].argmax()
        found.fault("VDD's ripple", float(start_s[at]),
                    f"over {2000 * (power[at] - own)**0.5:.0f} mV peak to peak, not <= "
                    f"{max_mv} ({VDD_TABLE})")
    elif not shows_extremes(channel):
        found.unknown.append("VDD's ripple: a trace that is clipped or in peak-detect "
                             "mode does not show it")
    elif peak.max() + noise.step <= limit or (
            noise.is_pure and peak.max() <= limit + 10 * noise.rms
            and (power * (1 + error) - noise.rms**2).max() <= limit**2 / 12):
        found.kept.append(f"VDD's ripple is under {max_mv} mV ({VDD_TABLE})")
    else:
        found.unknown.append(f"VDD's ripple: with {noise.rms * 1000:.0f} mV of noise, "
                             f"it cannot be told from {max_mv} mV. Use a finer range")
