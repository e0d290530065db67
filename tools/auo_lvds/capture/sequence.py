# SPDX-License-Identifier: GPL-2.0-only
"""Check the order and the timing of a capture's edges, as far as it shows them."""

from dataclasses import replace
from typing import Optional

from auo_lvds.capture import pulses
from auo_lvds.capture.load import Recording
from auo_lvds.sheets import Limit, Sheet
from auo_lvds.trace.checker import BACKLIGHT, FOR_EVER_NS, NAMES, Checker, Gap
from auo_lvds.trace.waveform import Duty, Edge, Waveform

RAILS = ("vdd", "vled")
# Each timing limit in words, and the signals that are needed to measure it.
RULES = {
    "vdd_rise": ("VDD's rise", ("vdd",)),
    "vdd_to_lvds": ("VDD on to LVDS on", ("vdd", "lvds")),
    "lvds_to_light": ("LVDS on to backlight on", ("lvds", *BACKLIGHT)),
    "vled_rise": ("VLED's rise", ("vled",)),
    "vled_to_pwm": ("VLED on to PWM on", ("vled", "pwm")),
    "pwm_to_en": ("PWM on to LED_EN on", ("pwm", "led-enable")),
    "en_to_pwm": ("LED_EN off to PWM off", ("pwm", "led-enable")),
    "pwm_to_vled": ("PWM off to VLED off", ("vled", "pwm")),
    "vled_fall": ("VLED's fall", ("vled",)),
    "dark_to_lvds": ("backlight off to LVDS off", ("lvds", *BACKLIGHT)),
    "lvds_to_vdd": ("LVDS off to VDD off", ("vdd", "lvds")),
    "vdd_fall": ("VDD's fall", ("vdd",)),
    "vdd_off": ("VDD off to VDD on", ("vdd",)),
}
# If these limits are met, VLED is the backlight's first signal on and its last off.
BACKLIGHT_ORDER = {"vled_to_pwm", "pwm_to_en", "en_to_pwm", "pwm_to_vled"}


class CaptureChecker(Checker):
    def __init__(self, recording: Recording, sheet: Sheet,
                 order_is_known: bool = False) -> None:
        """order_is_known says that the board's captures meet BACKLIGHT_ORDER."""
        self.order_is_known = order_is_known
        self.recording, wave = recording, recording.wave
        assert wave.capture
        self.capture = wave.capture
        self.aliasing = pulses.aliasing(recording, sheet)
        self.still = wave.lines - {edge.line for edge in wave.edges}

        # A rail that is always on is not part of the sequence, as in a trace. Nor is
        # a signal that stays low, which may not be wired, or may be too weak to see.
        idle = {line for line in self.still if (line in wave.found) == (line in RAILS)}
        if "lvds" in self.still and not recording.lvds.shows_clock:
            idle.add("lvds")
        self.blind = self.capture.unprobed | idle
        super().__init__(replace(wave, lines=wave.lines - idle,
                                 found=wave.found - idle), sheet)
        self.dark_since: Optional[Edge] = None
        self.report.wave.edges = [self.ramp(edge) if edge.line in RAILS else edge
                                  for edge in wave.edges]
        self.begin(Edge("the start", False, self.capture.start_ns, FOR_EVER_NS))

    def begin(self, start: Edge) -> None:
        """Each signal has had its level since some time before the capture."""
        for line in self.report.wave.lines:
            self.last[line] = start._replace(high=line in self.high)
        if not self.powered:
            self.power = start._replace(ramp_ns=0)
            for line in sorted(self.high):
                self.report.faults.append((start._replace(unseen_ns=None),
                                           f"{NAMES[line]} is on, and VDD is off"))
        elif self.switches and "lvds" not in self.high | self.blind:
            self.idle = start._replace(high=True, ramp_ns=0)
        if self.high & {"vdd", *BACKLIGHT, "lvds"}:
            self.report.unknown.append("the first cycle: the capture starts within it")
        if self.high & set(BACKLIGHT):
            self.light = [start._replace(high=True)]
        elif "lvds" in self.high:
            self.dark_since = start

    def needs(self, rule: str) -> tuple[str, ...]:
        lines = RULES[rule][1]
        if self.order_is_known and set(BACKLIGHT) < set(lines):
            return ("lvds", "vled")
        return lines

    def gap(self, start: Optional[Edge], end: Edge, rule: str, ramp: str = "") -> None:
        super().gap(start, end, rule, ramp)
        if not start:
            return
        gap = self.report.gaps[-1]
        if self.blind.intersection(self.needs(rule)):
            self.report.gaps[-1] = gap._replace(doubtful=True)
        # A sample that is high is sure. One that is low may have missed a pulse.
        if self.aliasing and "pwm" in (start.line, end.line):
            is_sure = end.high if end.line == "pwm" else not start.high
            self.report.gaps[-1] = gap._replace(doubtful=True, blind=not is_sure)
        # These intervals can violate a limit, but cannot be shown to meet it: one that
        # outlasts the capture, and one that is timed from LVDS's level, not its clock.
        is_open = end.line == "end" or ("lvds" in RULES[rule][1]
                                        and not self.recording.lvds.shows_clock)
        if is_open and self.report.gaps[-1].verdict == "ok":
            self.report.gaps[-1] = gap._replace(doubtful=True)

    def forbid(self, edge: Edge, lines: list[str], high: bool) -> None:
        lines = [line for line in lines if line not in self.blind]
        if self.aliasing and not high:
            lines = [line for line in lines if line != "pwm"]
        if self.aliasing and high and edge.line == "pwm":
            lines = []
        super().forbid(edge, lines, high)

    def duty(self, duty: Duty) -> None:
        """The pulses are checked together, at the end."""

    def end_dark(self, edge: Edge) -> None:
        if not self.light:
            self.gap(self.dark_since, edge, "dark_to_lvds")
        self.dark_since = None
        super().end_dark(edge)

    def end_idle(self, edge: Edge) -> None:
        if "lvds" not in self.blind:
            super().end_idle(edge)

    def power_moved(self, edge: Edge) -> None:
        """Unseen, the signal still has to fit between VDD and the backlight."""
        if "lvds" in self.blind:
            if not edge.high:
                self.end_dark(edge)
            self.light = []
        super().power_moved(edge)

    def backlight_moved(self, edge: Edge) -> None:
        if "lvds" in self.blind and edge.high and self.powered and not self.light:
            self.gap(self.power, edge, "lvds_to_light")
        super().backlight_moved(edge)

    def ramp(self, edge: Edge) -> Edge:
        """Check a rail's ramp. Returns the edge that the next interval counts from."""
        rule = f"{edge.line}_{'rise' if edge.high else 'fall'}"
        limit: Limit = getattr(self.sheet, rule)
        maximum = limit.maximum
        if edge.ramp_ns is None or not maximum:
            return edge._replace(ramp_ns=None)
        if edge.high:
            limit = limit._replace(minimum=getattr(self.sheet, f"{edge.line}_min_rise"))
        end = Edge(f"{NAMES[edge.line]} at {'90' if edge.high else '10'}%", edge.high,
                   edge.ns + edge.ramp_ns, None, edge.blur_ns)
        if not edge.whole:
            end = end._replace(line=f"{NAMES[edge.line]} part way")
        gap = Gap(edge._replace(ramp_ns=None, unseen_ns=None), end, limit, rule)
        if not edge.whole and gap.shortest_ms <= maximum:
            gap = gap._replace(limit=limit._replace(minimum=0), doubtful=True)
        elif not limit.minimum and gap.longest_ms <= maximum:
            # No ramp is shorter than nothing.
            gap = gap._replace(end=end._replace(blur_ns=min(edge.blur_ns,
                                                            edge.ramp_ns)))
        self.report.gaps.append(gap)
        return edge

    def finish(self, wave: Waveform) -> None:
        super().finish(wave)
        if self.high:
            self.report.unknown.append("the last cycle: the capture ends within it")
