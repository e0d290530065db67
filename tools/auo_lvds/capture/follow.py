# SPDX-License-Identifier: GPL-2.0-only
"""Follow a logic level through its blocks, from one level to the other."""

import re
from typing import Callable, NamedTuple, Optional

from auo_lvds.capture.samples import Floats

# A sample's zone. A line is low in the first, and high in the last, and it changes only
# on reaching the further of their two neighbours.
BOTTOM, LOWISH, MIDDLE, HIGHISH, TOP = range(5)
# By the level that is left: the zones that end it.
LEAVING = {False: re.compile(b"[%c%c]" % (HIGHISH, TOP)),
           True: re.compile(b"[%c%c]" % (BOTTOM, LOWISH))}
RAIL = {False: BOTTOM, True: TOP}


class Crossing(NamedTuple):
    """A change of level. Times are in seconds."""

    high: bool
    # The first sample after the last at the old level, and the first at the new.
    began: float
    ended: float
    # How much earlier each may really have been.
    blur: float
    # False if it turned back, or the capture ended, before the new level was reached.
    whole: bool = True


class Follower:
    def __init__(self, sink: Callable[[Crossing], None], resolution_s: Optional[float],
                 skim_s: float = 0) -> None:
        """Of the crossings within skim_s of one another, only some reach the sink."""
        self.sink, self.resolution_s, self.skim_s = sink, resolution_s, skim_s
        self.found = self.high = False
        self.first_s: Optional[float] = None
        self.last_s = 0.0
        # When the line left the level that it has, if it has, and that time's blur.
        self.left: Optional[tuple[float, float]] = None
        self.pending: Optional[Crossing] = None

    def sample(self, times: Floats, at: int) -> tuple[float, float]:
        """A sample's time, and how long before it the line can have changed."""
        if self.resolution_s is not None:
            return times[at], self.resolution_s
        return times[at], times[at] - (times[at - 1] if at else self.last_s)

    def settle(self, when: float, whole: bool) -> None:
        if self.pending:
            self.sink(self.pending._replace(ended=when, whole=whole))
            self.pending = None

    def stay(self, zones: bytes, times: Floats, start: int, stop: int) -> None:
        """The level does not change between these samples."""
        rail = RAIL[self.high]
        arrived = zones.find(rail, start, stop)
        if arrived >= 0:
            last = zones.rfind(rail, start, stop)
            self.settle(times[arrived], True)
            start = last + 1
            self.left = None
        if self.left is None and start < len(zones):
            self.left = self.sample(times, start)

    def skim(self, zones: bytes, times: Floats, at: int) -> int:
        """Jump over a clock's toggling, to near the last crossing that is close by."""
        step_s = (times[len(zones) - 1] - times[0]) / len(zones)
        if self.resolution_s is not None or step_s <= 0:
            return at
        stop = at + int(self.skim_s / step_s)
        other = max(zones.rfind(zone, at, stop) for zone in
                    ((BOTTOM, LOWISH) if self.high else (HIGHISH, TOP)))
        same = zones.rfind(RAIL[self.high], at, max(other, at))
        return max(at, same)

    def feed(self, zones: bytes, times: Floats) -> None:
        if self.first_s is None:
            self.first_s = self.last_s = times[0]
            self.found = self.high = zones[0] > MIDDLE

        at = 0
        while match := LEAVING[self.high].search(zones, at):
            self.stay(zones, times, at, match.start())
            at = match.start()
            began, blur = self.left or self.sample(times, at)
            if self.pending:
                # It has no level to count from, having never got there.
                began, blur = self.sample(times, at)
                self.settle(began, False)
            self.high = not self.high
            self.pending = Crossing(self.high, began, began, blur)
            self.left = None
            if self.skim_s and zones[at] == RAIL[self.high]:
                self.settle(times[at], True)
                at = self.skim(zones, times, at)
        self.stay(zones, times, at, len(zones))
        self.last_s = times[len(zones) - 1]

    def finish(self) -> None:
        self.settle(self.last_s, False)
