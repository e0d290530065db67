# SPDX-License-Identifier: GPL-2.0-only
"""A rail's ramps, timed at 10% and 90% of its voltage, counted from 0 V."""

from typing import NamedTuple, Optional

import numpy as np

from auo_lvds.capture.channel import Channel
from auo_lvds.capture.lines import MOST_EDGES, ns
from auo_lvds.capture.samples import Floats
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Edge

# A level changes only on crossing the further of these shares.
HYSTERESIS = (0.35, 0.65)
# The least that is taken for a rail, behind a probe that is set wrongly.
LEAST_VOLTS = 0.2
# More changes than this, each within 2 ms of the last, are no rail's.
MOST_CHATTER, CHATTER_S = 12, 0.002


class Stretch(NamedTuple):
    """The time between two ramps."""

    on: bool
    start_s: float
    end_s: float
    # Its own voltage if it is on, else that of the rail.
    volts: float
    # The time that it may take, at either end, between 90% and its range.
    settling_s: tuple[float, float]


class Ramp(NamedTuple):
    edge: Edge
    start_s: float
    end_s: float
    length_s: float


def on_level(channel: Channel, least_mv: Optional[int]) -> Optional[float]:
    """None if it is never on."""
    mean = channel.cells.mean
    for floor in ((least_mv or 2000) / 2000, LEAST_VOLTS + channel.noise.margin(6)):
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


class Rail:
    def __init__(self, line: str, channel: Channel, least_mv: Optional[int]) -> None:
        self.line, self.channel, self.cells = line, channel, channel.cells
        self.level = on_level(channel, least_mv)
        self.found = False
        self.edges: list[Edge] = []
        self.stretches: list[Stretch] = []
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
        if len(changes) > MOST_EDGES or quick.sum() > MOST_CHATTER:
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
        # What never got to 10% or 90% is judged from where it changed.
        change_s = float(cells.first_s[at])
        start_s, end_s = began[0] if start else change_s, ended[1] if end else change_s
        return Ramp(edge, start_s, end_s, end_s - start_s)

    def follow(self, level: float) -> None:
        cells = self.cells
        bounds = [0, *self.changes(level), len(cells.mean)]
        states = [self.found == (at % 2 == 0) for at in range(len(bounds) - 1)]
        volts = [float(np.median(cells.mean[start:end])) if on else level
                 for on, start, end in zip(states, bounds, bounds[1:])]
        ramps = [self.ramp(bounds[at - 1], bounds[at], bounds[at + 1], states[at],
                           max(volts[at if states[at] else at - 1], level / 2))
                 for at in range(1, len(states))]
        self.edges = [ramp.edge for ramp in ramps]

        first_s, last_s = float(cells.first_s[0]), float(cells.last_s[-1])
        starts = [(first_s, 0.0), *((ramp.end_s, ramp.length_s) for ramp in ramps)]
        ends = [*((ramp.start_s, ramp.length_s) for ramp in ramps), (last_s, 0.0)]
        self.stretches = [Stretch(on, start[0], end[0], own, (start[1], end[1]))
                          for on, own, start, end in zip(states, volts, starts, ends)]
