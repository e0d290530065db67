# SPDX-License-Identifier: GPL-2.0-only
"""Decide what a channel can show, before anything is checked against the datasheet.

This finds what the instrument did to the signal: peak-detect mode, offset, clipping and
spikes. It removes what it can, and records the rest in the channel.
"""

from typing import Optional

import numpy as np

from auo_lvds.capture import spikes
from auo_lvds.capture.channel import (GAIN_ERROR, MAX_OFFSET_VOLTS, QUIET_VOLTS,
                                      Channel, grouped)
from auo_lvds.errors import ToolError

# A clipped trace has at least this many samples at its extreme value.
MIN_CLIPPED_SAMPLES = 8
# For ordinary noise the ratio in peak_phase() is 1.
PEAK_RATIO = 3


def peak_phase(channel: Channel) -> Optional[int]:
    """In peak-detect mode, the index of the first pair of a minimum and a maximum.

    The difference within such a pair is large, while its sum hardly varies.
    """
    windows = channel.windows
    windows = windows[np.ptp(windows, axis=1) < 2 * channel.noise.margin(4)]
    if len(windows) < 3:
        return None
    for phase in (0, 1):
        first, second = windows[:, phase:-1:2], windows[:, phase + 1::2]
        difference = np.median(((first - second)**2).mean(axis=1))
        if difference > PEAK_RATIO * np.median((first + second).var(axis=1)) \
                and channel.noise.is_visible:
            return phase
    return None


def midpoints(channel: Channel, phase: int) -> Channel:
    """Replace each pair of a minimum and a maximum with one sample."""
    merged = Channel(channel.name)
    merged.inverted, merged.peak_detect = channel.inverted, True
    for _, times, volts in channel.raw_blocks(first=phase):
        merged.add(grouped(times, 2).mean(axis=1), grouped(volts, 2).mean(axis=1))
    return merged


def offset(channel: Channel) -> Optional[float]:
    """The reading while the signal is off, or None if the capture never shows that."""
    means = channel.windows.mean(axis=1)
    quiet = means[np.abs(means) < QUIET_VOLTS]
    if len(quiet) and abs(np.median(quiet)) <= MAX_OFFSET_VOLTS:
        return float(np.median(quiet))
    return None


def is_clipped_at(channel: Channel, extreme: float) -> bool:
    """Noise makes the extreme value rare, whereas clipping piles samples up on it."""
    noise = channel.noise
    if not noise.is_visible:
        return False
    at_extreme = nearby = 0
    for _, _, volts in channel.raw_blocks():
        distance = np.abs(volts - np.float32(extreme))
        at_extreme += np.count_nonzero(distance == 0)
        nearby += np.count_nonzero(distance < max(2.5 * noise.step, noise.rms))
    return at_extreme >= MIN_CLIPPED_SAMPLES and 2 * at_extreme > nearby


def corrected(line: str, channel: Channel, phase: Optional[int]) -> Channel:
    """The channel without its offset and its spikes, and with its flaws recorded."""
    if channel.logic:
        spikes.remove(line, channel, 0.5)
        return channel

    # Only the swing of the LVDS clock matters, and peak-detect mode shows that well.
    if line != "lvds":
        is_clipped = is_clipped_at(channel, channel.maximum)
        ceiling = channel.maximum
        if channel.minimum > QUIET_VOLTS and is_clipped_at(channel, channel.minimum):
            raise ToolError(f"{channel.name} is clipped at the bottom, at "
                            f"{channel.minimum:.2f} V: keep 0 V on the screen")
        if phase is not None:
            channel = midpoints(channel, phase)
        if is_clipped:
            channel.ceiling = ceiling - (offset(channel) or 0)

    channel.offset = offset(channel)
    # A smaller spike is within the instrument's accuracy, so cannot cause a violation.
    top = float(channel.windows.mean(axis=1).max(initial=0))
    spikes.remove(line, channel,
                  max(channel.noise.margin(8) + channel.noise.step, GAIN_ERROR * top,
                      spikes.MIN_VOLTS))
    return channel


def calibrated(channels: dict[str, Channel]) -> dict[str, Channel]:
    """Correct each channel of one capture.

    Peak-detect mode may not show on a channel that has little noise. It is a setting of
    the whole instrument, so it applies to every channel with the same time base.
    """
    phases: dict[tuple[int, float], int] = {}
    for line, channel in channels.items():
        # An alias of the LVDS clock can look like such pairs in any mode.
        if line == "lvds" or channel.logic:
            continue
        if (phase := peak_phase(channel)) is not None:
            phases[channel.count, channel.first_s] = phase
    return {line: corrected(line, channel, phases.get((channel.count, channel.first_s)))
            for line, channel in channels.items()}
