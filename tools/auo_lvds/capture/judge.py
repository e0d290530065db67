# SPDX-License-Identifier: GPL-2.0-only
"""Hold a capture against a datasheet, and never pass what it does not show."""

from dataclasses import replace
from typing import Optional

from auo_lvds.sheets import Limit, Sheet
from auo_lvds.trace.checker import BACKLIGHT, FOR_EVER_NS, NAMES, Checker, Gap, Report
from auo_lvds.trace.waveform import Edge, Waveform

RAILS = ("vdd", "vled")
# Each of a sheet's times, in words, and the lines that it takes to see it.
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


class CaptureChecker(Checker):
    def __init__(self, wave: Waveform, sheet: Sheet) -> None:
        assert wave.capture
        self.capture = wave.capture
        self.still = wave.lines - {edge.line for edge in wave.edges}

        # A rail that is always on is no line of the sequence, as in a log. Nor is a
        # line that stays low, which may not be wired. A VDD that stays low is another
        # matter.
        idle = {line for line in self.still if (line in wave.found) == (line in RAILS)}
        self.blind = self.capture.unprobed | idle
        super().__init__(replace(wave, lines=wave.lines - idle,
                                 found=wave.found - idle), sheet)
        self.dark_since: Optional[Edge] = None
        self.report.wave.edges = [self.ramp(edge) if edge.line in RAILS else edge
                                  for edge in wave.edges]
        self.begin(Edge("the start", False, self.capture.start_ns, FOR_EVER_NS))

    def begin(self, start: Edge) -> None:
        """Each line has had its level since some time before the capture."""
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

    def gap(self, start: Optional[Edge], end: Edge, rule: str, ramp: str = "") -> None:
        super().gap(start, end, rule, ramp)
        if not start:
            return
        gap = self.report.gaps[-1]
        if self.blind.intersection(RULES[rule][1]):
            self.report.gaps[-1] = gap._replace(doubtful=True)
        # The gap goes on after the capture, so it can only be too long.
        if end.line == "end" and gap.verdict != "VIOLATION":
            self.report.gaps[-1] = gap._replace(doubtful=True)

    def forbid(self, edge: Edge, lines: list[str], high: bool) -> None:
        super().forbid(edge, [line for line in lines if line not in self.blind], high)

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
        """Judge a rail's ramp. Returns the edge that the next gap counts from."""
        rule = f"{edge.line}_{'rise' if edge.high else 'fall'}"
        limit: Limit = getattr(self.sheet, rule)
        most = limit.most
        if edge.ramp_ns is None or not most:
            return edge._replace(ramp_ns=None)
        if edge.high:
            limit = limit._replace(least=getattr(self.sheet, f"{edge.line}_least_rise"))
        end = Edge(f"{NAMES[edge.line]} at {'90' if edge.high else '10'}%", edge.high,
                   edge.ns + edge.ramp_ns, None, edge.blur_ns)
        if not edge.whole:
            end = end._replace(line=f"{NAMES[edge.line]} part way")
        gap = Gap(edge._replace(ramp_ns=None), end, limit, rule)
        if not edge.whole and gap.shortest_ms <= most:
            gap = gap._replace(limit=limit._replace(least=0), doubtful=True)
        elif not limit.least and gap.longest_ms <= most:
            # No ramp is shorter than nothing.
            gap = gap._replace(end=end._replace(blur_ns=min(edge.blur_ns,
                                                            edge.ramp_ns)))
        self.report.gaps.append(gap)
        return edge

    def voltages(self) -> None:
        for ns in self.capture.sags_ns:
            self.report.faults.append((Edge("VDD sags", False, ns), "under 90%"))
        for line, span in (("vdd", self.sheet.vdd_mv), ("vled", self.sheet.vled_mv)):
            name = NAMES[line]
            if span and line not in self.capture.volts:
                self.report.unknown.append(
                    f"{name}'s voltage: {self.why((line,), True)}")
            if not span or line not in self.capture.volts:
                continue
            low, high = self.capture.volts[line]
            level = Edge(f"{name}'s level", True, self.capture.start_ns)
            allowed = f"{span[0] / 1000:g}..{span[1] / 1000:g}"
            if span[0] <= high * 1000 <= span[1]:
                self.report.kept.append(f"{name} is {high:.2f} V, within {allowed}")
            else:
                self.report.faults.append((level, f"{high:.2f} V, not {allowed}"))
            if high / 10 < low < high:
                self.report.faults.append(
                    (level, f"{low:.2f} V when off, not under 10%: something feeds it"))

    def pulses(self) -> None:
        """The breaches are among the faults already."""
        span, duties = self.sheet.pwm_hz, self.report.wave.duties
        if not span:
            return
        if not duties:
            why = "it shows no steady pulses, or has under 100,000 samples a second"
            if "pwm" in self.blind:
                why = self.why(("pwm",))
            self.report.unknown.append(f"the PWM's frequency and least duty: {why}")
            return

        rates = [1e9 / (duty.period_ns + side * duty.period_blur_ns)
                 for duty in duties for side in (-1, 1)]
        spare = min((duty.high_ns - duty.high_blur_ns) * 100 / duty.period_ns
                    - self.sheet.duty_at(1e9 / duty.period_ns) for duty in duties)
        least = min(duty.high_ns * 100 / duty.period_ns for duty in duties)
        broken = " ".join(text for edge, text in self.report.faults
                          if edge.line == "PWM set")
        hz = f"{1e9 / duties[0].period_ns:.0f} Hz"
        for what, seen, inside, word in (
                ("frequency", hz, span[0] <= min(rates) and max(rates) <= span[1],
                 "Hz"),
                ("least duty", f"{least:.1f}%", spare >= 0, "duty")):
            if inside:
                self.report.kept.append(f"the PWM's {what} is {seen}")
            elif word not in broken:
                self.report.unknown.append(
                    f"the PWM's {what}: {seen} is within a sample of its limit")

    def why(self, lines: tuple[str, ...], analogue: bool = False) -> str:
        for group, words in ((self.capture.unprobed, "not probed"),
                             (self.still, "never switched")):
            if names := [NAMES[line] for line in lines if line in group]:
                return f"{' and '.join(names)} {'were' if names[1:] else 'was'} {words}"
        if analogue and lines[0] not in self.capture.volts:
            return "that takes an analogue channel"
        return "the capture does not hold both of its edges"

    def finish(self, wave: Waveform) -> None:
        super().finish(wave)
        if self.high:
            self.report.unknown.append("the last cycle: the capture ends within it")
        seen = {gap.rule for gap in self.report.gaps}
        for rule, (words, lines) in RULES.items():
            limit: Limit = getattr(self.sheet, rule)
            if limit.symbol and rule not in seen:
                why = self.why(lines, rule.endswith(("rise", "fall")))
                self.report.unknown.append(f"{words} ({limit.symbol}): {why}")
        self.voltages()
        self.pulses()


def check(wave: Waveform, sheet: Sheet) -> Report:
    return CaptureChecker(wave, sheet).run()
