# SPDX-License-Identifier: GPL-2.0-only
"""When the LVDS link runs, from an analogue channel that cannot resolve its clock.

One leg shows a common-mode level. A differential probe shows an alias of the clock,
which can beat so slowly against the sample rate that it dwells near 0 V for a while.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from auo_lvds.capture.channel import Channel
from auo_lvds.capture.lines import CHATTER_S, MOST_EDGES, ns
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Edge

# Half of the common-mode level, and the receivers' threshold: each sheet's 5.1.2.
COMMON_MODE_VOLTS, DIFFERENTIAL_VOLTS = 0.6, 0.1
LEAST_CELLS = 4


class Running(NamedTuple):
    found: bool
    edges: list[Edge]
    # The longest that the running clock could not be seen for.
    unseen_s: float


def runs(mask: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first and the last index of each run of True."""
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return changes[::2], changes[1::2] - 1


def running(channel: Channel) -> Running:
    cells, noise = channel.cells, channel.noise
    threshold = max(DIFFERENTIAL_VOLTS, noise.margin(6))
    # A leg that keeps its common-mode level may still start and stop toggling.
    is_single_ended = cells.minimum.min() > COMMON_MODE_VOLTS
    rest = float(np.median(cells.mean)) if is_single_ended else 0
    above, below = cells.maximum - rest > threshold, cells.minimum - rest < -threshold
    toggles = min(above.sum(), below.sum()) >= LEAST_CELLS
    if not toggles and (rest or np.abs(cells.mean).max() > COMMON_MODE_VOLTS):
        above, below = cells.mean > COMMON_MODE_VOLTS, np.zeros_like(below)
    first, last = runs(above | below)
    if not len(first):
        return Running(False, [], 0)

    # A slow beat leaves and comes back by degrees. A link starts and stops at once.
    size = np.maximum(cells.maximum - rest, rest - cells.minimum)
    gradual = size < (2 * threshold + size.max()) / 3
    half_beat_s = max(float((cells.last_s[end] - cells.first_s[start]).max(initial=0))
                      for start, end in (runs(above & ~below), runs(below & ~above)))
    gaps_s = cells.first_s[first[1:]] - cells.last_s[last[:-1]]
    beats = gradual[last[:-1]] & gradual[first[1:]] & (gaps_s < half_beat_s)
    bridged = (gaps_s < max(CHATTER_S, 2.5 * channel.step_s)) | beats
    if toggles:
        bridged |= gaps_s < 30 * channel.step_s
    unseen_s = float(gaps_s[bridged].max(initial=0)) if toggles else 0
    first, last = first[np.append(True, ~bridged)], last[np.append(~bridged, True)]
    if len(first) > MOST_EDGES:
        raise ToolError(f"{channel.name} has over {MOST_EDGES} edges: is it really "
                        "lvds?")

    cell_s = channel.step_s * cells.samples
    found, edges = False, []
    for start, end in zip(first, last):
        if toggles and end - start < LEAST_CELLS:
            continue
        blur_s = cell_s + 1.2 * unseen_s
        on_s, off_s = float(cells.last_s[start]), float(cells.last_s[end]) + blur_s
        if on_s - cells.first_s[0] < blur_s:
            found = True
        else:
            edges.append(Edge("lvds", True, ns(on_s), None, ns(blur_s)))
        if off_s <= cells.last_s[-1]:
            edges.append(Edge("lvds", False, ns(off_s), None,
                              ns(blur_s + cell_s - channel.step_s)))
    return Running(found, edges, unseen_s)
