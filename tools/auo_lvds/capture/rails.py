# SPDX-License-Identifier: GPL-2.0-only
"""A rail's ramps, timed at 10% and 90% of its voltage, counted from 0 V."""

from typing import NamedTuple, Optional

import numpy as np

from auo_lvds.capture.channel import Channel
from auo_lvds.capture.lines import MAX_EDGES, ns
from auo_lvds.capture.samples import Floats, Indices, drift
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Edge

# A level changes only on crossing the further of these shares.
HYSTERESIS = (0.35, 0.65)
# The minimum that is taken for a rail, behind a probe that is set wrongly.
MIN_VOLTS = 0.2
# More changes than this, each within 2 ms of the last, are not those of a rail.
MAX_CHATTER, CHATTER_S = 12, 0.002
# The longest ramp that a datasheet allows.
MAX_RAMP_S = 0.01

Interval = tuple[float, float]


class Stretch(NamedTuple):
    """The time between two ramps."""

    on: bool
    volts: float
    # From the 10% or 90% point of one ramp to that of the next.
    whole_s: Interval
    # The same without the tails of those ramps.
    settled_s: Interval


class Ramp(NamedTuple):
    edge: Edge
    start_s: float
    end_s: float


def on_level(channel: Channel, min_mv: Optional[int]) -> Optional[float]:
    """None if it is never on."""
    mean = channel.cells.mean
    for floor in ((min_mv or 2000) / 2000, MIN_VOLTS + channel.noise.margin(6)):
        if (mean > floor).any():
            return float(np.median(mean[mean > max(floor, min(mean.max() / 2, 1))]))
    return None


def passage(values: Floats, level: float, margin: float,
            from_the_end: bool) -> Optional[tuple[int, int]]:
    """Of rising values: the last that is surely under a level, and the next over it."""
    if from_the_end:
        under = np.flatnonzero(values <= level - margin)
        if not len(under):
            return None
        over = np.flatnonzero(values[under[-1]:] > level + margin)
        last = int(under[-1])
        return last, last + int(over[0]) if len(over) else len(values) - 1
    over = np.flatnonzero(values >= level + margin)
    if not len(over):
        return None
    under = np.flatnonzero(values[:over[0]] < level - margin)
    return int(under[-1]) if len(under) else 0, int(over[0])


def of_unknown_height(edge: Edge) -> Edge:
    """If a rail is higher than it seems, then it rises later, and it falls earlier."""
    unseen_ns = ns(MAX_RAMP_S)
    return edge._replace(ns=edge.ns + unseen_ns if edge.high else edge.ns,
                         unseen_ns=unseen_ns, whole=False)


class Rail:
    def __init__(self, line: str, channel: Channel, min_mv: Optional[int]) -> None:
        self.line, self.channel, self.cells = line, channel, channel.cells
        self.level = on_level(channel, min_mv)
        self.found = False
        self.edges: list[Edge] = []
        self.stretches: list[Stretch] = []
        # Whether the capture starts or ends during one of its ramps.
        self.cut_short = False
        if self.level:
            self.follow(self.level)

    def changes(self, level: float) -> list[int]:
        """The cells at which it has gone from one state to the other."""
        mean = self.cells.mean
        sure = np.flatnonzero((mean < HYSTERESIS[0] * level)
                              | (mean > HYSTERESIS[1] * level))
        high = mean[sure] > level / 2
        self.found = bool(mean[0] > HYSTERESIS[1] * level)
        changes = sure[np.diff(high, prepend=self.found)]
        quick = np.diff(self.cells.first_s[changes]) < CHATTER_S
        if len(changes) > MAX_EDGES or quick.sum() > MAX_CHATTER:
            raise ToolError(f"{self.channel.name} toggles like a clock or a PWM: is it "
                            f"really {self.line}?")
        return [int(at) for at in changes]

    def ramp(self, before: int, at: int, after: int, rising: bool,
             volts: float) -> Ramp:
        """Between the changes before and after it. A fall is a rise, upside down."""
        cells = self.cells
        share = cells.mean[before:after] / volts
        share = share if rising else 1 - share
        margin = min(self.channel.noise.margin(3, cells.samples) / volts, 0.06)
        start = passage(share[:at - before + 1], 0.1, margin, from_the_end=True)
        end = passage(share[at - before - 1:], 0.9, margin, from_the_end=False)

        def times(pair: tuple[int, int], first: int) -> tuple[float, float]:
            latest = float(cells.last_s[first + pair[1]])
            if self.channel.resolution_s is not None:
                return latest - self.channel.resolution_s, latest
            return float(cells.first_s[first + pair[0]]), latest

        began = times(start or (0, 0), before)
        ended = times(end, at - 1) if end else times((0, 0), after - 1)
        blur = max(began[1] - began[0], ended[1] - ended[0])
        edge = Edge(self.line, rising, ns(began[1]), None, ns(blur),
                    ns(ended[1] - began[1]), bool(start and end))
        # What never got to 10% or 90% is checked from where it changed.
        change_s = float(cells.first_s[at])
        start_s, end_s = began[0] if start else change_s, ended[1] if end else change_s
        return Ramp(edge, start_s, end_s)

    def is_ramp(self, at: Indices) -> bool:
        """Whether these cells, at one end of the capture, can be part of a ramp."""
        assert self.level
        cells = self.cells
        if abs(cells.first_s[at[-1]] - cells.first_s[at[0]]) < MAX_RAMP_S:
            return True
        noise = self.channel.noise.margin(5, cells.samples * max(len(at) // 4, 1))
        return drift(cells.mean[at]) > self.level / 100 + noise

    def is_clipped(self, volts: float) -> bool:
        ceiling = self.channel.ceiling
        return ceiling is not None and volts > ceiling - self.channel.noise.margin(2)

    def tail(self, at: Indices, on: bool, volts: float, ramp: Optional[Ramp]) -> int:
        """How many cells at one end of a stretch belong to a ramp. at leads inwards."""
        share = self.cells.mean[at] / volts
        arrived = share >= 0.99 if on else share <= 0.05
        count = int(arrived.argmax()) if arrived.any() else len(at)
        if ramp:
            since_s = np.abs(self.cells.first_s[at[:count]] - self.cells.first_s[at[0]])
            return int((since_s < ramp.end_s - ramp.start_s).sum())
        if not count or not self.is_ramp(at[:count]):
            return 0
        self.cut_short |= bool(0.1 < share[0] < 0.9)
        return count

    def add_stretch(self, on: bool, volts: float, before: Optional[Ramp],
                    after: Optional[Ramp]) -> None:
        cells = self.cells
        at = np.arange(
            np.searchsorted(cells.last_s, before.end_s if before else -np.inf),
            np.searchsorted(cells.first_s, after.start_s if after else np.inf, "right"))
        if not len(at):
            return
        head = self.tail(at, on, volts, before)
        end = len(at) - self.tail(at[::-1], on, volts, after)
        if head < end:
            first_s, last_s = cells.first_s[at[head]], cells.last_s[at[end - 1]]
            self.stretches.append(Stretch(
                on, volts, (before.end_s if before else first_s,
                            after.start_s if after else last_s), (first_s, last_s)))

    def follow(self, level: float) -> None:
        mean = self.cells.mean
        bounds = [0, *self.changes(level), len(mean)]
        spans = list(zip(bounds, bounds[1:]))
        states = [self.found == (at % 2 == 0) for at in range(len(spans))]
        volts = [float(np.median(mean[start:end])) if on else level
                 for on, (start, end) in zip(states, spans)]
        # The stretches in which the rail is on, but has no time to show its voltage.
        cut = {at for at in (0, len(spans) - 1)
               if states[at] and self.is_ramp(np.arange(*spans[at]))}
        self.cut_short = bool(cut)

        ramps = []
        for at in range(1, len(spans)):
            on_at = at if states[at] else at - 1
            ramp = self.ramp(bounds[at - 1], bounds[at], bounds[at + 1], states[at],
                             max(volts[on_at], level / 2))
            ramps.append(ramp)
            if on_at in cut or self.is_clipped(volts[on_at]):
                self.edges.append(of_unknown_height(ramp.edge))
            else:
                self.edges.append(ramp.edge)
        for at, (before, after) in enumerate(zip([None, *ramps], [*ramps, None])):
            if at not in cut:
                self.add_stretch(states[at], volts[at], before, after)
