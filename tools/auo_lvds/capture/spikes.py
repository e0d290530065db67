# SPDX-License-Identifier: GPL-2.0-only
"""Remove spikes of one or two samples, and count them.

A long ground lead or crosstalk adds such spikes, and a capture cannot tell them from
glitches of the board. So they are reported as unknown, and not as violations.
"""

import numpy as np

from auo_lvds.capture.channel import Channel
from auo_lvds.capture.lines import PWM_QUIET_S
from auo_lvds.capture.samples import Floats, Indices, Mask

MIN_VOLTS = 0.1
# The limits of a spike's length in a file of changes, whose sample rate is inferred.
SPIKE_RANGE_S = (1e-6, 1e-3)
# Within CROWD samples, a clock or fast ripple changes more often than this.
CROWD, CLOCK_CHANGES, RIPPLE_CHANGES = 96, 12, 48
PWM_MIDDLE_VOLTS = 1.5


def median_of_five(volts: Floats) -> Floats:
    """This is several times faster than np.median() over a sliding window."""
    padded = np.pad(volts, 2, "edge")
    lower = np.minimum(padded[:-1], padded[1:])
    upper = np.maximum(padded[:-1], padded[1:])
    # The middle two of each sample's four neighbours.
    one, other = np.maximum(lower[:-3], lower[3:]), np.minimum(upper[:-3], upper[3:])
    median: Floats = np.minimum(np.maximum(volts, np.minimum(one, other)),
                                np.maximum(one, other))
    return median


def lasting_levels(times: Floats, volts: Floats, spike_s: float) -> Floats:
    """For a file of changes: at each row, the last level that outlasted a spike."""
    starts = np.flatnonzero(np.diff(volts, prepend=np.nan))
    lasts = np.diff(times[starts], append=np.inf) > spike_s
    source = np.zeros(len(volts), np.intp)
    source[starts[lasts]] = starts[lasts]
    return np.asarray(volts[np.maximum.accumulate(source)])


def in_crowd(suspects_s: Floats, events_s: Floats, count: int, step_s: float) -> Mask:
    """Which of the suspect samples have more than count events around them."""
    crowd_s, ends_s = CROWD * step_s, events_s[count:]
    dense_s = ends_s[ends_s - events_s[:-count] < crowd_s]
    following_s = np.append(dense_s, np.inf)[
        np.searchsorted(dense_s, suspects_s - crowd_s / 2)]
    return np.asarray(following_s < suspects_s + crowd_s)


def in_pulse_train(times: Floats, high: Mask, suspects: Indices,
                   step_s: float) -> Mask:
    """Which of the suspect samples belong to one of three evenly spaced pulses."""
    rises = np.flatnonzero(high[1:] & ~high[:-1]) + 1
    periods = np.diff(times[rises])
    even = np.flatnonzero((np.abs(np.diff(periods)) < 2.5 * step_s)
                          & (periods[1:] < PWM_QUIET_S))
    return np.isin(np.searchsorted(rises, suspects - 1), [even, even + 1, even + 2])


def remove(line: str, channel: Channel, min_volts: float) -> None:
    step_s = channel.step_s
    if channel.resolution_s is not None:
        if not channel.logic:
            return
        step_s = float(np.clip(2.5 * step_s, *SPIKE_RANGE_S)) / 2.5

    # The blocks overlap, so that a spike at the end of one is seen whole in the next.
    for start, times, volts in channel.raw_blocks(overlap=2 * CROWD):
        if channel.resolution_s is None:
            smooth = median_of_five(volts)
        else:
            smooth = lasting_levels(times, volts, 2.5 * step_s)
        suspects = np.flatnonzero(np.abs(volts - smooth) > min_volts)
        if not len(suspects):
            continue
        if line == "pwm":
            middle = 0.5 if channel.logic else PWM_MIDDLE_VOLTS
            high = volts > middle
            crosses = high[suspects] != (smooth[suspects] > middle)
            suspects = suspects[~(crosses & in_pulse_train(times, high, suspects,
                                                           step_s))]
        else:
            changes_s = times[1:][np.abs(np.diff(volts)) > min_volts / 2]
            count = CLOCK_CHANGES if line == "lvds" else RIPPLE_CHANGES
            suspects = suspects[~in_crowd(times[suspects], changes_s, count, step_s)]
        if len(suspects):
            if not channel.spikes:
                channel.first_spike_s = float(times[suspects[0]])
            channel.spikes += 1 + np.count_nonzero(np.diff(suspects) > 1)
            cleaned = volts.copy()
            cleaned[suspects] = smooth[suspects]
            channel.overwrite(start, cleaned)
