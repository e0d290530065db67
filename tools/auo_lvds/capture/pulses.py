# SPDX-License-Identifier: GPL-2.0-only
"""Check the PWM's frequency and duty cycle, as far as the sample rate can show them.

An alias is never faster than its PWM, so "too fast" is sure at any rate. The exception
is half of the sample rate, which is what the pairs of peak-detect mode look like.
"""

from typing import Optional

import numpy as np

from auo_lvds.capture.channel import QUIET_VOLTS, Channel
from auo_lvds.capture.load import LOGIC_VOLTS, Recording
from auo_lvds.capture.volts import LIGHT_TABLE, Findings
from auo_lvds.sheets import Sheet
from auo_lvds.trace.waveform import Duty

BOTH = "the PWM's frequency and minimum duty"
# Below this rate, a PWM of 50 kHz could pass for a slow one.
MIN_RATE = 100000
# For a datasheet that gives no range.
FASTEST_HZ = 20000
# A backlight that is really switched off stays so for longer than this.
SHORTEST_OFF_NS = 350 * 10**6


def rate_of(recording: Recording) -> float:
    return 1.001 / max(recording.channels["pwm"].step_s, 1e-12)


def is_partial(channel: Channel) -> bool:
    """Whether a PWM spends much of its time between off and its full voltage."""
    mean = channel.cells.mean
    active = mean[mean > QUIET_VOLTS]
    return bool(len(active) and np.percentile(active, 10) < 0.8 * LOGIC_VOLTS)


def aliasing(recording: Recording, sheet: Sheet) -> Optional[str]:
    """Why a PWM that seems off may be running, if it may."""
    if "pwm" not in recording.channels:
        return None
    channel = recording.channels["pwm"]
    # A level that is clearly high throughout is full duty, and hides nothing.
    if recording.pwm_may_be_averaged and (channel.peak_detect or is_partial(channel)):
        return "the instrument may have averaged its pulses. Use normal acquisition"
    fastest_hz = sheet.pwm_hz[1] if sheet.pwm_hz else FASTEST_HZ
    edges = [edge for edge in recording.wave.edges if edge.line == "pwm"]
    blinks = any(not fell.high and rose.ns - fell.ns < SHORTEST_OFF_NS
                 for fell, rose in zip(edges, edges[1:]))
    # To see that it runs takes two samples a period; to see each pulse, one in each.
    needed = 2 * fastest_hz
    if blinks or not edges or not all(map(is_resolved, recording.wave.duties)):
        needed = fastest_hz * 100 // (sheet.duty_at(fastest_hz) or 1)
    if rate_of(recording) >= needed:
        return None
    return f"the samples can miss its pulses. That takes {needed:,} samples a second"


def is_resolved(duty: Duty) -> bool:
    """Whether no pulse, and no pause, can have been missed."""
    return 1.5 * duty.high_blur_ns < min(duty.high_ns, duty.period_ns - duty.high_ns)


def check(found: Findings, recording: Recording, sheet: Sheet) -> None:
    duties = recording.wave.duties
    channel = recording.channels["pwm"]
    # Peak-detect mode misses no pulse, so it has no aliases.
    is_quick = rate_of(recording) >= MIN_RATE or channel.peak_detect
    if not sheet.pwm_hz:
        return
    if not duties:
        found.unknown.append(f"{BOTH}: it shows no steady pulses. Set a medium "
                             "brightness, and turn high-resolution mode off")
        return

    slowest_hz, fastest_hz = sheet.pwm_hz
    shortest_ns = 1e7 * sheet.duty_at(fastest_hz) / fastest_hz
    violated: dict[str, tuple[Duty, str]] = {}
    doubted = set()
    for duty in duties:
        hz = 1e9 / duty.period_ns
        min_hz = 1e9 / (duty.period_ns + duty.period_blur_ns)
        max_hz = 1e9 / max(duty.period_ns - duty.period_blur_ns, 1)
        can_alias = not is_quick or not is_resolved(duty)
        may_be_pairs = not channel.logic and hz > rate_of(recording) / 3
        if (min_hz > fastest_hz and not may_be_pairs) \
                or (max_hz < slowest_hz and not can_alias):
            violated.setdefault("frequency", (
                duty, f"{hz:.1f} Hz, not {slowest_hz}..{fastest_hz}"))
        elif can_alias or min_hz < slowest_hz or max_hz > fastest_hz:
            doubted.add("frequency")

        min_ns = sheet.duty_at(hz) * duty.period_ns / 100
        # Where pulses are shorter than a sample, a period may span several.
        is_short = duty.high_ns + duty.high_blur_ns < min_ns
        sees_each_pulse = is_resolved(duty) or (
            is_quick and hz >= slowest_hz and 2 * duty.high_blur_ns < shortest_ns)
        if is_short and sees_each_pulse:
            violated.setdefault("minimum duty", (
                duty, f"{100 * duty.high_ns / duty.period_ns:.2f}% duty, not >= "
                f"{sheet.duty_at(hz)}"))
        elif not is_quick or duty.high_ns - duty.high_blur_ns < min_ns:
            doubted.add("minimum duty")

    for duty, text in violated.values():
        found.fault("PWM set", duty.ns / 1e9, f"{text} ({LIGHT_TABLE})")
    minimum = min(100 * duty.high_ns / duty.period_ns for duty in duties)
    for what, seen in (("frequency", f"{1e9 / duties[0].period_ns:.0f} Hz"),
                       ("minimum duty", f"{minimum:.1f}%")):
        if what in violated:
            continue
        if what not in doubted:
            found.kept.append(f"the PWM's {what} is {seen}")
        elif is_quick:
            found.unknown.append(f"the PWM's {what}: {seen} is within a sample of its "
                                 f"limit. Try {10 * rate_of(recording) / 1.001:,.0f} "
                                 "samples a second")
        else:
            found.unknown.append(f"the PWM's {what}: it seems {seen}, but under "
                                 f"{MIN_RATE:,} samples a second that may be an "
                                 "alias")
