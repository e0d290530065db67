# SPDX-License-Identifier: GPL-2.0-only
"""What a channel's crossings mean: a level, a running clock, or a PWM's pulses."""

from dataclasses import dataclass
from typing import NamedTuple, Optional

from auo_lvds.capture.follow import Crossing
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Duty, Edge

# Crossings that are closer than this are chatter, or the toggling of a clock.
CHATTER_S = 0.002
# A PWM that is low for longer is off. The longest allowed period is 10 ms.
PWM_QUIET_S = 0.025
MAX_EDGES = 20000


def ns(seconds: float) -> int:
    return round(float(seconds) * 1e9)


class Span(NamedTuple):
    """What is known of a channel besides its crossings."""

    first_s: float
    last_s: float
    found: bool


@dataclass
class Burst:
    first: Crossing
    last: Crossing
    count: int = 1


class Line:
    """A logic input, or a rail as a logic analyser sees it."""

    def __init__(self, line: str, channel: str) -> None:
        self.line, self.channel = line, channel
        self.bursts: list[Burst] = []
        self.duties: list[Duty] = []

    def joins(self, burst: Burst, crossing: Crossing) -> bool:
        return crossing.began - burst.last.ended < max(CHATTER_S, 2.5 * crossing.blur)

    def add(self, crossing: Crossing) -> None:
        if self.bursts and self.joins(self.bursts[-1], crossing):
            self.bursts[-1].last = crossing
            self.bursts[-1].count += 1
        elif len(self.bursts) < MAX_EDGES:
            self.bursts.append(Burst(crossing, crossing))
        else:
            raise ToolError(f"{self.channel} has over {MAX_EDGES} edges: is it really "
                            f"{self.line}?")

    def edge(self, first: Crossing, last: Crossing) -> Edge:
        """An input switches at some moment of its slope."""
        return Edge(self.line, last.high, ns(last.ended), None,
                    ns(last.ended - first.began + first.blur))

    def toggles(self) -> bool:
        return any(burst.count > 6 and burst.last.began - burst.first.ended > CHATTER_S
                   for burst in self.bursts)

    def edges(self, span: Span) -> tuple[bool, list[Edge]]:
        """Whether the line is on at the start, and its edges."""
        if self.toggles():
            raise ToolError(f"{self.channel} toggles like a clock or a PWM: is it "
                            f"really {self.line}?")
        edges = []
        for burst in self.bursts:
            if burst.first.high == burst.last.high:
                edges.append(self.edge(burst.first, burst.last))
            else:
                edges += [self.edge(end, end)
                          for end in (burst.first, burst.last)]
        return span.found, edges


class Clock(Line):
    """LVDS is on while its clock toggles, or if it never does, while it is high."""

    def edges(self, span: Span) -> tuple[bool, list[Edge]]:
        if not self.toggles():
            return super().edges(span)
        found, edges = False, []
        for burst in self.bursts:
            if burst.count < 4:
                continue
            # Samples can miss a few cycles at either end.
            blur = ns(4 * burst.first.blur)
            if burst.first.ended - span.first_s < CHATTER_S:
                found = True
            else:
                edges.append(Edge(self.line, True, ns(burst.first.ended), None, blur))
            if span.last_s - burst.last.began >= CHATTER_S:
                edges.append(Edge(self.line, False, ns(burst.last.began) + blur, None,
                                  blur + ns(burst.last.blur)))
        return found, edges


@dataclass
class Run:
    """Periods in a row that are as long as each other."""

    total: float
    last_high: float
    count: int = 1
    # The minimum high time that two periods in a row have, and when.
    minimum: tuple[float, float] = (float("inf"), 0)


class Pwm(Line):
    """On from its first pulse to its last. At full duty that is one long pulse."""

    def __init__(self, line: str, channel: str) -> None:
        super().__init__(line, channel)
        self.rose: Optional[Crossing] = None
        self.fell: Optional[Crossing] = None
        self.run: Optional[Run] = None
        # For each burst that has pulses: when its last period ends.
        self.period_ends: dict[int, float] = {}

    def joins(self, burst: Burst, crossing: Crossing) -> bool:
        return not crossing.high or crossing.began - burst.last.ended < PWM_QUIET_S

    def add(self, crossing: Crossing) -> None:
        super().add(crossing)
        if not crossing.high:
            self.fell = crossing
            return
        if self.rose and self.fell and self.bursts[-1].count > 2:
            self.period(self.rose, self.fell, crossing)
        self.rose = crossing

    def period(self, rose: Crossing, fell: Crossing, again: Crossing) -> None:
        period = again.ended - rose.ended
        high = (fell.began + fell.ended - rose.began - rose.ended) / 2
        slack = 2 * again.blur + period / 100
        run = self.run
        if run and abs(period - run.total / run.count) <= slack:
            run.minimum = min(run.minimum, (max(high, run.last_high), rose.ended))
            run.total, run.count = run.total + period, run.count + 1
            run.last_high = high
            self.period_ends[len(self.bursts) - 1] = again.ended + run.total / run.count
        else:
            self.end_run(again.blur)
            self.run = Run(period, high)

    def end_run(self, blur: float) -> None:
        """An odd period is a change of brightness, and two may be split by a spike."""
        run, self.run = self.run, None
        if run and run.count > 2 and len(self.duties) < MAX_EDGES:
            high, when = run.minimum
            self.duties.append(Duty(ns(when), ns(run.total / run.count), ns(high),
                                    ns(blur), ns(blur / run.count) + 1))

    def edges(self, span: Span) -> tuple[bool, list[Edge]]:
        if self.rose:
            self.end_run(self.rose.blur)
        found, edges = span.found, []
        for at, burst in enumerate(self.bursts):
            first, last = burst.first, burst.last
            if first.high and burst.count > 2 \
                    and first.ended - span.first_s < PWM_QUIET_S:
                found = True
            elif first.high:
                edges.append(self.edge(first, first))
            if last.high \
                    or (burst.count > 2 and span.last_s - last.ended < PWM_QUIET_S):
                continue
            # Its last period may run on, low, after its last pulse.
            edge = self.edge(last, last)
            rest_ns = max(0, ns(self.period_ends.get(at, 0)) - edge.ns) \
                if at in self.period_ends else 0
            edges.append(edge._replace(ns=edge.ns + rest_ns, ramp_ns=-rest_ns,
                                       blur_ns=edge.blur_ns + rest_ns))
        return found, edges
