# SPDX-License-Identifier: GPL-2.0-only
"""Check the captures of one board against a datasheet.

Nothing passes unless a capture shows it. What one capture did not probe, another may.
"""

from typing import Iterator, Sequence

import numpy as np

from auo_lvds.capture import inputs, pulses, volts
from auo_lvds.capture.lines import CHATTER_S
from auo_lvds.capture.load import Recording
from auo_lvds.capture.sequence import BACKLIGHT_ORDER, RULES, CaptureChecker
from auo_lvds.errors import ToolError
from auo_lvds.sheets import Sheet
from auo_lvds.trace.checker import NAMES, Report
from auo_lvds.trace.dump import WIRES

SHOW_CLOCK = ("Use an analogue channel at its full bandwidth, with high-resolution "
              "mode off, or set a logic analyser's threshold just above the pair's "
              "common-mode level, to about 1.3 V")


def why(checker: CaptureChecker, lines: tuple[str, ...], analogue: bool = False) -> str:
    """Why the capture does not show a limit of these signals."""
    for group, words in ((checker.capture.unprobed, "not probed"),
                         (checker.still, "never switched")):
        if names := [NAMES[line] for line in lines if line in group]:
            *others, last = names
            if others:
                return f"{', '.join(others)} and {last} were {words}"
            return f"{last} was {words}"
    if analogue and not checker.recording.channels[lines[0]].analogue:
        return "that needs an analogue channel"
    return "the capture does not contain both of its edges"


def flaws(recording: Recording) -> Iterator[str]:
    """What the instrument hid, each with the setting that would show it."""
    for line, channel in recording.channels.items():
        name = NAMES[line]
        if channel.ceiling is not None and channel.analogue:
            yield (f"{name}'s maximum: the trace is clipped at {channel.ceiling:.2f} "
                   "V, which is only a lower bound. Use more volts per division")
        if channel.peak_detect:
            yield (f"{name}'s extremes: the samples are pairs from peak-detect mode, "
                   "and only their midpoints were checked. Use normal acquisition")
        if channel.spikes:
            yield (f"{name}'s spikes: {channel.spikes} of one or two samples, the "
                   f"first at {channel.first_spike_s * 1000:.2f} ms, may come from the "
                   "probe. Use a shorter ground lead and a higher sample rate")
        if line in recording.rails and recording.rails[line].cut_short:
            yield (f"{name}'s ramp: the capture starts or ends during it. Move the "
                   "trigger, or capture for longer")


def check_resting_pair(found: volts.Findings, checker: CaptureChecker) -> None:
    """No input may be driven while VDD is off, even without a clock."""
    wave, resting_s = checker.recording.wave, checker.recording.lvds.resting_s
    if "vdd" in checker.blind or not len(resting_s):
        return
    changes_ns = [edge.earliest_ns if edge.high else edge.ns + (edge.ramp_ns or 0)
                  for edge in wave.edges if edge.line == "vdd"]
    has_changed = np.searchsorted(changes_ns, resting_s * 1e9) % 2 == 1
    unpowered_s = resting_s[has_changed == ("vdd" in wave.found)]
    channel = checker.recording.channels["lvds"]
    if len(unpowered_s) * channel.cells.samples * channel.step_s <= CHATTER_S:
        return
    if channel.offset is None:
        found.unknown.append("LVDS while VDD is off: the leg never leaves its "
                             "common-mode level. Check that nothing drives it then")
    else:
        found.fault("LVDS's level", unpowered_s[0],
                    "at its common-mode level, and VDD is off")


def check_link(found: volts.Findings, checker: CaptureChecker) -> None:
    lvds = checker.recording.lvds
    if "lvds" in checker.blind:
        found.unknown.append("LVDS: the channel shows no clock. Either the link never "
                             f"runs, or the instrument cannot see it. {SHOW_CLOCK}")
    elif not lvds.shows_clock:
        found.unknown.append("LVDS's clock: the channel shows only a level, which a "
                             f"pair also has without a clock. {SHOW_CLOCK}")
    elif lvds.unseen_s > CHATTER_S:
        found.unknown.append(
            f"LVDS, for up to {lvds.unseen_s * 1000:.0f} ms at a time: its clock "
            "pauses, or beats against the sample rate. Change the sample rate")
    check_resting_pair(found, checker)


def check_signals(checker: CaptureChecker, elsewhere: set[str]) -> volts.Findings:
    """Everything but the timing, for each signal that is not left to other captures."""
    recording, sheet = checker.recording, checker.sheet
    found = volts.Findings(unknown=list(flaws(recording)))
    for line, table in (("vdd", volts.VDD_TABLE), ("vled", volts.LIGHT_TABLE)):
        span_mv, rail = sheet.rail_mv(line), recording.rails.get(line)
        if span_mv and rail and rail.level:
            volts.check_rail(found, rail, span_mv, table)
            if line == "vdd":
                volts.check_ripple(found, rail, sheet.vdd_ripple_mv)
        elif span_mv and line not in elsewhere:
            found.unknown.append(f"{NAMES[line]}'s voltage: "
                                 f"{why(checker, (line,), True)}")
    for line in ("pwm", "led-enable"):
        channel, levels_mv = recording.channels.get(line), sheet.input_levels(line)
        if levels_mv and channel and channel.analogue:
            may_be_averaged = recording.pwm_may_be_averaged or channel.peak_detect
            inputs.check(found, line, channel, levels_mv,
                         line == "pwm" and may_be_averaged)
        elif levels_mv and line not in elsewhere:
            found.unknown.append(f"{NAMES[line]}'s levels: "
                                 f"{why(checker, (line,), True)}")

    if "pwm" not in checker.blind:
        pulses.check(found, recording, sheet)
    elif sheet.pwm_hz and "pwm" not in elsewhere:
        found.unknown.append(f"{pulses.BOTH}: {why(checker, ('pwm',))}")
    if checker.aliasing:
        found.unknown.append(f"when the PWM starts and stops: {checker.aliasing}")
    if "lvds" in recording.channels:
        check_link(found, checker)
    return found


def require_an_edge(recording: Recording, report: Report) -> None:
    wave = recording.wave
    assert wave.capture
    # A wrong voltage is worth reporting even so.
    if wave.edges or any(edge.line.endswith(("level", "ripple"))
                         for edge, _ in report.faults):
        return
    hints = [text for text in report.unknown if text.endswith(volts.PROBE)]
    raise ToolError(". ".join([
        f"it has no edge: in its {(wave.end_ns - wave.capture.start_ns) / 1e6:g} ms, "
        f"none of {', '.join(WIRES[line] for line in recording.channels)} goes on or "
        "off", *hints]))


def complete(checker: CaptureChecker, met: set[str], probed: set[str]) -> Report:
    """met and probed are the timing limits and the signals of all captures together."""
    report, unprobed = checker.report, checker.capture.unprobed
    covered = {rule for rule in met if unprobed.intersection(checker.needs(rule))}
    report.gaps = [gap for gap in report.gaps
                   if gap.rule not in covered or gap.verdict == "VIOLATION"]
    measured = covered | {gap.rule for gap in report.gaps}
    for rule, (words, _) in RULES.items():
        symbol = getattr(checker.sheet, rule).symbol
        if symbol and rule not in measured:
            reason = why(checker, checker.needs(rule), rule.endswith(("rise", "fall")))
            report.unknown.append(f"{words} ({symbol}): {reason}")

    found = check_signals(checker, unprobed & probed)
    report.faults += found.faults
    report.kept += found.kept
    report.unknown += found.unknown
    require_an_edge(checker.recording, report)
    return report


def limits_met(checkers: Sequence[CaptureChecker]) -> set[str]:
    return {gap.rule for checker in checkers for gap in checker.run().gaps
            if gap.verdict == "ok"}


def check_together(recordings: Sequence[Recording], sheet: Sheet) -> list[Report]:
    """A report for each capture. The board must do the same in all of them."""
    checkers = [CaptureChecker(recording, sheet) for recording in recordings]
    met = limits_met(checkers)
    if BACKLIGHT_ORDER <= met:
        checkers = [CaptureChecker(recording, sheet, order_is_known=True)
                    for recording in recordings]
        met = limits_met(checkers)
    probed = {line for recording in recordings for line in recording.channels}
    return [complete(checker, met, probed) for checker in checkers]


def check(recording: Recording, sheet: Sheet) -> Report:
    return check_together([recording], sheet)[0]
