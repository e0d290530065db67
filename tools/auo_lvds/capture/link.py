# SPDX-License-Identifier: GPL-2.0-only
"""When the LVDS clock runs, from an analogue channel that cannot resolve it.

The samples show an alias of the clock, which swings about 0 V on a differential probe,
and about the common-mode level on one leg. The alias can be so slow that it dwells near
the middle for a while. A steady level shows only that the transmitter drives the pair.
"""

from typing import NamedTuple

import numpy as np

from auo_lvds.capture.channel import QUIET_VOLTS, SPIKE_SAMPLES, Channel
from auo_lvds.capture.lines import CHATTER_S, MAX_EDGES, ns
from auo_lvds.capture.samples import Floats, Indices, Mask, runs
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Edge

# Half of the common-mode level, and the receiver's threshold: see section 5.1.2.
COMMON_MODE_VOLTS, DIFFERENTIAL_VOLTS = 0.6, 0.1
MIN_CELLS = 4
# If the alias stays on one side for longer than this, the clock may have stopped.
STATIC_S = 0.01


class Link(NamedTuple):
    found: bool
    edges: list[Edge]
    # If False, the edges are only those of a level, and the clock may never have run.
    shows_clock: bool = False
    # The longest time for which the running clock could not be seen.
    unseen_s: float = 0
    # The times of the cells in which a leg rests at its common-mode level.
    resting_s: Floats = np.zeros(0)


def joined(channel: Channel, first: Indices, last: Indices,
           bridged: Mask) -> list[tuple[int, int]]:
    """The first and the last cell of each run, once the bridged pauses are closed."""
    if len(first) - bridged.sum() > MAX_EDGES:
        raise ToolError(f"{channel.name} has over {MAX_EDGES} edges: is it really "
                        "lvds?")
    return list(zip(first[np.append(True, ~bridged)], last[np.append(~bridged, True)]))


def from_level(channel: Channel, driven: Mask) -> Link:
    cells = channel.cells
    first, last = runs(driven)
    lasts = (last - first + 1) * cells.samples > SPIKE_SAMPLES
    first, last = first[lasts], last[lasts]
    if not len(first):
        return Link(False, [])
    pauses_s = cells.first_s[first[1:]] - cells.last_s[last[:-1]]
    cell_s, edges = channel.step_s * cells.samples, []
    for start, end in joined(channel, first, last,
                             pauses_s < max(CHATTER_S, 2.5 * channel.step_s)):
        if start:
            edges.append(Edge("lvds", True, ns(cells.last_s[start]), None, ns(cell_s)))
        if end + 1 < len(driven):
            edges.append(Edge("lvds", False, ns(cells.last_s[end + 1]), None,
                              ns(2 * cell_s - channel.step_s)))
    return Link(bool(first[0] == 0), edges)


def from_swing(channel: Channel, above: Mask, below: Mask, gradual: Mask,
               driven: Mask) -> Link:
    cells, active = channel.cells, above | below
    first, last = runs(active)
    # A slow alias leaves and comes back by degrees. A link starts and stops at once.
    half_beat_s = max(float((cells.last_s[end] - cells.first_s[start]).max(initial=0))
                      for start, end in (runs(above & ~below), runs(below & ~above)))
    pauses_s = cells.first_s[first[1:]] - cells.last_s[last[:-1]]
    bridged = gradual[last[:-1]] & gradual[first[1:]] \
        & (pauses_s < half_beat_s + STATIC_S)
    # Near half of the sample rate, it is the alias's envelope that does so.
    inwards = np.arange(MIN_CELLS)[:, None]
    fades = gradual.take(last[:-1] - inwards, mode="clip").all(axis=0) \
        & gradual.take(first[1:] + inwards, mode="clip").all(axis=0)
    bridged |= fades & (pauses_s < (cells.last_s[last] - cells.first_s[first]).max())
    bridged |= pauses_s < max(CHATTER_S, 30 * channel.step_s)
    # Such a pause may also hide either end of the clock, or join a spike to it.
    unseen_s = pause_s = float(pauses_s[bridged].max(initial=0))
    blur_s = channel.step_s * cells.samples + 1.2 * pause_s

    found, edges, resting = False, [], driven.copy()
    for start, end in joined(channel, first, last, bridged):
        # The clock is certain only from its first change of side to its last.
        at = start + np.flatnonzero(active[start:end + 1])
        flips = at[1:][(above[at[1:]] & below[at[:-1]])
                       | (below[at[1:]] & above[at[:-1]])]
        if len(flips) < 2 or end - start < MIN_CELLS:
            continue
        resting[flips[0]:flips[-1]] = False
        static_s = float(np.diff(cells.last_s[flips]).max())
        if static_s > STATIC_S:
            unseen_s = max(unseen_s, static_s)

        on_s, off_s = cells.last_s[flips[0]] + pause_s, cells.last_s[end] + blur_s
        # At either end of the capture, the alias may be between two changes of side.
        if cells.last_s[start] - cells.first_s[0] < blur_s \
                and on_s - cells.last_s[start] < 2 * (blur_s + static_s):
            found = True
        else:
            edges.append(Edge("lvds", True, ns(on_s), None,
                              ns(on_s - cells.last_s[start] + blur_s)))
        if off_s <= cells.last_s[-1] \
                or off_s - cells.last_s[flips[-1]] > 2 * (blur_s + static_s):
            edges.append(Edge("lvds", False, ns(off_s), None,
                              ns(off_s - cells.first_s[flips[-1]] + pause_s)))
    return Link(found, edges, found or bool(edges), unseen_s, cells.first_s[resting])


def follow(channel: Channel) -> Link:
    cells, noise = channel.cells, channel.noise
    driven = cells.mean > COMMON_MODE_VOLTS
    is_leg = driven.any() and cells.mean.min() > -QUIET_VOLTS
    if is_leg:
        # One leg has half of the pair's swing.
        threshold = max(DIFFERENTIAL_VOLTS / 2, noise.margin(6))
        middle = float(cells.mean[driven].mean())
        size = np.maximum(cells.maximum - middle, middle - cells.minimum)
        size[cells.minimum < COMMON_MODE_VOLTS] = 0
    else:
        threshold, middle = max(DIFFERENTIAL_VOLTS, noise.margin(6)), 0
        size = np.maximum(cells.maximum, -cells.minimum)
        driven[:] = False
    active = size > threshold
    above = active & (cells.maximum > middle + threshold)
    below = active & (cells.minimum < middle - threshold)

    # A swing that only noise lifts over the threshold would seem to come and go.
    if min(above.sum(), below.sum()) >= MIN_CELLS \
            and np.median(size[active]) > threshold + noise.rms:
        gradual = size < (2 * threshold + np.percentile(size[active], 90)) / 3
        link = from_swing(channel, above, below, gradual, driven)
        if link.shows_clock:
            return link
    return from_level(channel, driven)
