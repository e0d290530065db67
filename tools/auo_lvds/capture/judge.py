# SPDX-License-Identifier: GPL-2.0-only
"""Hold a capture against a datasheet, and never pass what it does not show."""

from dataclasses import replace
from typing import Optional

from auo_lvds.capture import pulses, volts
from auo_lvds.capture.lines import CHATTER_S
from auo_lvds.capture.load import Recording
from auo_lvds.errors import ToolError
from auo_lvds.sheets import Limit, Sheet
from auo_lvds.trace.checker import BACKLIGHT, FOR_EVER_NS, NAMES, Checker, Gap, Report
from auo_lvds.trace.dump import WIRES
from auo_lvds.trace.waveform import Duty, Edge, Waveform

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
    def __init__(self, recording: Recording, sheet: Sheet) -> None:
        self.recording, wave = recording, recording.wave
        assert wave.capture
        self.capture = wave.capture
        self.aliasing = pulses.aliasing(recording, sheet)
        self.still = wave.lines - {edge.line for edge in wave.edges}

        # A rail that is always on is no line of the sequence, as in a log. Nor is a
        # line that stays low, which may not be wired. Every board has VDD and LVDS.
        idle = {line for line in self.still if (line in wave.found) == (line in RAILS)}
        idle -= {"lvds"}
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
        # A sample that is high is sure. One that is low may have missed a pulse.
        if self.aliasing and "pwm" in (start.line, end.line):
            is_sure = end.high if end.line == "pwm" else not start.high
            self.report.gaps[-1] = gap._replace(doubtful=True, blind=not is_sure)
        # The gap goes on after the capture, so it can only be too long.
        if end.line == "end" and gap.verdict != "VIOLATION":
            self.report.gaps[-1] = gap._replace(doubtful=True)

    def forbid(self, edge: Edge, lines: list[str], high: bool) -> None:
        lines = [line for line in lines if line not in self.blind]
        if self.aliasing and not high:
            lines = [line for line in lines if line != "pwm"]
        if self.aliasing and high and edge.line == "pwm":
            lines = []
        super().forbid(edge, lines, high)

    def duty(self, duty: Duty) -> None:
        """The pulses are judged together, at the end."""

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
        maximum = limit.maximum
        if edge.ramp_ns is None or not maximum:
            return edge._replace(ramp_ns=None)
        if edge.high:
            limit = limit._replace(minimum=getattr(self.sheet, f"{edge.line}_min_rise"))
        end = Edge(f"{NAMES[edge.line]} at {'90' if edge.high else '10'}%", edge.high,
                   edge.ns + edge.ramp_ns, None, edge.blur_ns)
        if not edge.whole:
            end = end._replace(line=f"{NAMES[edge.line]} part way")
        gap = Gap(edge._replace(ramp_ns=None), end, limit, rule)
        if not edge.whole and gap.shortest_ms <= maximum:
            gap = gap._replace(limit=limit._replace(minimum=0), doubtful=True)
        elif not limit.minimum and gap.longest_ms <= maximum:
            # No ramp is shorter than nothing.
            gap = gap._replace(end=end._replace(blur_ns=min(edge.blur_ns,
                                                            edge.ramp_ns)))
        self.report.gaps.append(gap)
        return edge

    def levels(self) -> volts.Findings:
        found, sheet = volts.Findings(), self.sheet
        for line, table in (("vdd", volts.VDD_TABLE), ("vled", volts.LIGHT_TABLE)):
            span_mv, rail = sheet.rail_mv(line), self.recording.rails.get(line)
            if span_mv and rail and rail.level:
                volts.judge_rail(found, rail, span_mv, table)
                if line == "vdd":
                    volts.judge_ripple(found, rail, sheet.vdd_ripple_mv)
            elif span_mv:
                found.unknown.append(f"{NAMES[line]}'s voltage: "
                                     f"{self.why((line,), True)}")
        for line in ("pwm", "led-enable"):
            channel = self.recording.channels.get(line)
            if channel and channel.analogue:
                volts.judge_input(found, line, channel, sheet)
            elif sheet.input_levels(line):
                found.unknown.append(f"{NAMES[line]}'s levels: "
                                     f"{self.why((line,), True)}")

        if "pwm" not in self.blind:
            pulses.judge(found, self.recording, sheet)
        elif sheet.pwm_hz:
            found.unknown.append(f"{pulses.BOTH}: {self.why(('pwm',))}")
        if self.aliasing:
            found.unknown.append(f"when the PWM starts and stops: {self.aliasing}")
        if self.recording.link_unseen_s > CHATTER_S:
            found.unknown.append(
                f"LVDS, for up to {self.recording.link_unseen_s * 1000:.0f} ms at a "
                "time: its clock beats against the sample rate. Probe one leg against "
                "ground, change the rate, or take over 170 million samples a second")
        return found

    def why(self, lines: tuple[str, ...], analogue: bool = False) -> str:
        for group, words in ((self.capture.unprobed, "not probed"),
                             (self.still, "never switched")):
            if names := [NAMES[line] for line in lines if line in group]:
                return f"{' and '.join(names)} {'were' if names[1:] else 'was'} {words}"
        if analogue and not self.recording.channels[lines[0]].analogue:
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
        found = self.levels()
        self.report.faults += found.faults
        self.report.kept += found.kept
        self.report.unknown += found.unknown


def check(recording: Recording, sheet: Sheet) -> Report:
    report, wave = CaptureChecker(recording, sheet).run(), recording.wave
    if not wave.edges and not any("'s " in edge.line for edge, _ in report.faults):
        assert wave.capture
        hints = [text for text in report.unknown if text.endswith(volts.PROBE)]
        raise ToolError(". ".join([
            f"it has no edge: in its {(wave.end_ns - wave.capture.start_ns) / 1e6:g} "
            f"ms, none of {', '.join(WIRES[line] for line in recording.channels)} goes "
            "on or off", *hints]))
    return report
