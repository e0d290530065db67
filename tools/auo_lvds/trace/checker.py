# SPDX-License-Identifier: GPL-2.0-only
"""Check a waveform against a datasheet."""

from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from auo_lvds.sheets import Limit, Sheet, ramped
from auo_lvds.trace.waveform import Duty, Edge, Waveform

NAMES = {"vdd": "VDD", "enable": "ENABLE", "lvds": "LVDS", "vled": "VLED",
         "pwm": "PWM", "led-enable": "LED_EN", "cabc": "CABC",
         "color-engine": "CE_EN", "bist": "BIST", "vedid": "VEDID"}
POWER = ("vdd", "enable")
BACKLIGHT = ("vled", "pwm", "led-enable")
OPTIONS = ("cabc", "color-engine", "bist")
FOR_EVER_NS = 10**18


def name(edge: Edge) -> str:
    if edge.line not in NAMES:
        return edge.line
    return f"{NAMES[edge.line]} {'on' if edge.high else 'off'}"


class Gap(NamedTuple):
    start: Edge
    end: Edge
    limit: Limit
    # The field of Sheet that it is checked against.
    rule: str = ""
    # A signal that was not seen may have moved within it, so it can only be too short.
    doubtful: bool = False
    # One of its edges may be far from where it was seen.
    blind: bool = False

    @property
    def shortest_ms(self) -> float:
        return (self.end.earliest_ns - self.start.ns - (self.start.ramp_ns or 0)) / 1e6

    @property
    def longest_ms(self) -> float:
        return (self.end.ns - self.start.earliest_ns - (self.start.ramp_ns or 0)) / 1e6

    @property
    def verdict(self) -> str:
        """Where an edge was not seen, the interval may be unknown."""
        minimum, maximum = self.limit.minimum, self.limit.maximum or float("inf")
        if self.blind:
            return "unknown"
        if self.longest_ms < minimum or (self.shortest_ms > maximum
                                         and not self.doubtful):
            return "VIOLATION"
        inside = self.shortest_ms >= minimum and self.longest_ms <= maximum
        return "ok" if inside and not self.doubtful else "unknown"

    @property
    def measured(self) -> str:
        short, long = f"{max(self.shortest_ms, 0):.2f}", f"{self.longest_ms:.2f}"
        if self.longest_ms > FOR_EVER_NS / 2e6:
            return f">= {short}"
        return short if short == long else f"{short}..{long}"

    @property
    def allowed(self) -> str:
        symbol, minimum, maximum = self.limit
        if maximum is None:
            return f">= {minimum} ({symbol})"
        return f"{minimum}..{maximum} ({symbol})" if minimum else \
            f"<= {maximum} ({symbol})"


@dataclass
class Report:
    wave: Waveform
    sheet: Sheet
    gaps: list[Gap] = field(default_factory=list)
    # Violations that are not about the length of an interval.
    faults: list[tuple[Edge, str]] = field(default_factory=list)
    # Each time that VDD was on without a signal.
    unsignalled_ms: list[float] = field(default_factory=list)
    # Of a capture: what else it shows to be right, and what it cannot show.
    kept: list[str] = field(default_factory=list)
    unknown: list[str] = field(default_factory=list)

    @property
    def breaches(self) -> list[tuple[Edge, str]]:
        """Each violation in turn, with its edge."""
        found = self.faults + [
            (gap.end, f"{gap.measured} ms after {name(gap.start)}, "
             f"not {gap.allowed}")
            for gap in self.gaps if gap.verdict == "VIOLATION"]
        return [(edge, f"{name(edge)}: {what}, at {edge.ns / 1e6:.2f} ms")
                for edge, what in sorted(found, key=lambda f: f[0].ns)]

    @property
    def violations(self) -> list[str]:
        return [text for _, text in self.breaches]

    @property
    def doubts(self) -> int:
        return len(self.unknown) + sum(gap.verdict == "unknown" for gap in self.gaps)

    @property
    def summary(self) -> str:
        count = len(self.violations)
        text = (f"{self.sheet.title}: {len(self.wave.edges)} edges, {count} "
                f"violation{'s' * (count != 1)}")
        return f"{text}, {self.doubts} unknown" if self.wave.capture and self.doubts \
            else text


class Checker:
    """Follows the panel's state from edge to edge."""

    def __init__(self, wave: Waveform, sheet: Sheet) -> None:
        self.report = Report(wave, sheet)
        self.sheet = sheet
        self.high = set(wave.found)
        self.switches = wave.lines.intersection(POWER)
        self.chain = [line for line in BACKLIGHT if line in wave.lines]
        self.last: dict[str, Edge] = {}
        # The edge that last gave or took the panel's power.
        self.power: Optional[Edge] = None
        # The edge since which the panel has had power and no signal.
        self.idle: Optional[Edge] = None
        # The backlight's edges since LVDS started.
        self.light: list[Edge] = []

    @property
    def powered(self) -> bool:
        return self.switches <= self.high

    def gap(self, start: Optional[Edge], end: Edge, rule: str, ramp: str = "") -> None:
        """Unless start's ramp was measured, the datasheet's maximum is added."""
        if not start:
            return
        limit = getattr(self.sheet, rule) if rule else Limit("")
        if ramp and start.ramp_ns is None:
            limit = ramped(getattr(self.sheet, ramp), limit)
        self.report.gaps.append(Gap(start, end, limit, rule))

    def forbid(self, edge: Edge, lines: list[str], high: bool) -> None:
        for line in lines:
            if (line in self.high) == high:
                self.report.faults.append(
                    (edge, f"{NAMES[line]} is {'on' if high else 'off'}"))

    def end_idle(self, edge: Edge) -> None:
        """VDD may be on without a signal only so long, however that ends."""
        if self.idle and self.switches:
            if not self.idle.high:
                self.gap(self.idle, edge, "lvds_to_vdd")
            else:
                self.gap(self.idle, edge, "vdd_to_lvds",
                         "vdd_rise" if edge.line == "lvds" else "")
            self.report.unsignalled_ms.append(self.report.gaps[-1].longest_ms)
        self.idle = None

    def power_moved(self, edge: Edge) -> None:
        if edge.high:
            self.gap(self.power, edge, "vdd_off", "vdd_fall")
            self.idle = None if "lvds" in self.high else edge
        else:
            self.forbid(edge, ["lvds", *self.chain, *OPTIONS], True)
            self.end_idle(edge)
        self.power = edge

    def end_dark(self, edge: Edge) -> None:
        if self.light and not self.light[-1].high:
            self.gap(self.light[-1], edge, "dark_to_lvds",
                     "vled_fall" if self.light[-1].line == "vled" else "")

    def lvds_moved(self, edge: Edge) -> None:
        self.forbid(edge, self.chain, True)
        if edge.high:
            self.end_idle(edge)
        else:
            self.idle = edge if self.powered else None
            self.end_dark(edge)
        self.light = []

    def backlight_moved(self, edge: Edge) -> None:
        at = self.chain.index(edge.line)
        below, above = self.chain[:at], self.chain[at + 1:]
        self.forbid(edge, above, True)
        if edge.high:
            self.forbid(edge, ["lvds", *below], False)
            if "lvds" in self.high and not self.light:
                self.gap(self.last.get("lvds"), edge, "lvds_to_light")
            if below and below[-1] == "pwm" and "pwm" in self.high:
                self.gap(self.last.get("pwm"), edge, "pwm_to_en")
            elif below and below[-1] in self.high:
                self.gap(self.last.get("vled"), edge, "vled_to_pwm", "vled_rise")
        elif self.light and self.light[-1].line in above \
                and not self.light[-1].high:
            self.gap(self.light[-1], edge,
                     "en_to_pwm" if edge.line == "pwm" else "pwm_to_vled")
        self.light.append(edge)

    def step(self, edge: Edge) -> None:
        was_powered = self.powered
        if edge.high:
            self.high.add(edge.line)
        else:
            self.high.discard(edge.line)
        if edge.line in POWER:
            if self.powered != was_powered:
                self.power_moved(edge)
        elif edge.line != "vedid" and edge.high and not self.powered:
            self.report.faults.append((edge, "VDD is off"))

        if edge.line == "lvds":
            self.lvds_moved(edge)
        elif edge.line in self.chain:
            self.backlight_moved(edge)
        elif edge.line in OPTIONS and edge.high and self.powered:
            self.gap(self.power, edge, "", "vdd_rise")
        self.last[edge.line] = edge

    def duty(self, duty: Duty) -> None:
        edge = Edge("PWM set", True, duty.ns)
        hz = 1e9 / duty.period_ns
        span, minimum = self.sheet.pwm_hz, self.sheet.duty_at(hz)
        if span and not span[0] <= hz <= span[1]:
            self.report.faults.append(
                (edge, f"{hz:.1f} Hz, not {span[0]}..{span[1]}"))
        if duty.high_ns * 100 < minimum * duty.period_ns:
            self.report.faults.append(
                (edge, f"{100 * duty.high_ns / duty.period_ns:.2f}% duty, "
                 f"not >= {minimum}"))

    def finish(self, wave: Waveform) -> None:
        """After a reset, anyone may power the panel at once."""
        end = Edge("reset" if wave.reset else "end", False, wave.end_ns)
        if self.idle and self.idle.ns < end.ns:
            self.end_idle(end)
        if wave.reset:
            self.forbid(end, ["lvds", *self.chain, *OPTIONS], True)
            if self.switches and self.powered:
                self.report.faults.append((end, "VDD is on"))
            elif self.switches:
                self.gap(self.power, end, "vdd_off", "vdd_fall")

    def run(self) -> Report:
        wave = self.report.wave
        for edge in wave.edges:
            self.step(edge)
        for duty in wave.duties:
            if duty.period_ns:
                self.duty(duty)
        self.finish(wave)
        return self.report


def check(wave: Waveform, sheet: Sheet) -> Report:
    return Checker(wave, sheet).run()
