# SPDX-License-Identifier: GPL-2.0-only
"""One channel's samples. They are parsed once, and kept in a temporary file."""

import tempfile
from functools import cached_property
from typing import Iterator, NamedTuple, Optional

import numpy as np

from auo_lvds.capture.samples import Floats
from auo_lvds.errors import ToolError

# Instruments write some huge number for a sample that is off the screen.
MOST_VOLTS = 1000
BLOCK = 1 << 19
# The quickest ramp that a sheet allows is 25 such cells long.
CELL_S, MOST_CELLS = 20e-6, 1 << 19
NOISE_WINDOW = 64
# A line that is nearer to 0 V than this is off, and shows the instrument's own noise.
QUIET_VOLTS = 0.3


class Cells(NamedTuple):
    """A channel, reduced to what fits in memory."""

    # The times of each cell's first and last sample.
    first_s: Floats
    last_s: Floats
    mean: Floats
    minimum: Floats
    maximum: Floats
    samples: int


class Noise(NamedTuple):
    """The instrument's share of each sample, in volts."""

    rms: float
    # One step of its converter.
    step: float
    # False if the line is never off, so that its own ripple may be in this.
    is_pure: bool

    def margin(self, sigmas: float, samples: int = 1) -> float:
        """How far off the mean of so many samples may be."""
        return float(sigmas * self.rms / samples**0.5 + self.step / 2)


def grouped(values: Floats, size: int) -> Floats:
    """A row for each whole group."""
    return values[:len(values) // size * size].reshape(-1, size)


class Channel:
    def __init__(self, name: str) -> None:
        self.name = name
        self.time_file, self.volt_file = (tempfile.TemporaryFile() for _ in range(2))
        self.count = 0
        self.first_s = self.last_s = self.minimum = self.maximum = 0.0
        self.logic = True
        # For a file that lists only changes: the sample period.
        self.resolution_s: Optional[float] = None
        # Only this stretch is read back.
        self.window_s = (-np.inf, np.inf)
        self.inverted = False

    def add(self, times: Floats, volts: Floats) -> None:
        if not len(volts):
            return
        minimum, maximum = float(volts.min()), float(volts.max())
        if not max(maximum, -minimum) <= MOST_VOLTS or np.isnan(minimum):
            raise ToolError(f"{self.name} has samples that are off the scale: capture "
                            "it with a wider range")
        if not self.count:
            self.first_s, self.minimum, self.maximum = float(times[0]), minimum, maximum
        elif times[0] < self.last_s:
            raise ToolError(f"its times go back, from {self.last_s} s to {times[0]}")
        self.minimum = min(self.minimum, minimum)
        self.maximum = max(self.maximum, maximum)
        self.last_s, self.count = float(times[-1]), self.count + len(volts)
        self.logic = self.logic and bool(((volts == 0) | (volts == 1)).all())
        self.time_file.write(times.astype(np.float64).tobytes())
        self.volt_file.write(volts.astype(np.float32).tobytes())

    @property
    def analogue(self) -> bool:
        """Whether it has the volts at the panel's own pin."""
        return not (self.logic or self.inverted)

    @property
    def step_s(self) -> float:
        if self.resolution_s is not None:
            return self.resolution_s
        return (self.last_s - self.first_s) / max(self.count - 1, 1)

    def blocks(self, size: int = BLOCK) -> Iterator[tuple[Floats, Floats]]:
        """Times and volts. An inverted channel gives 0 and 1, the right way up."""
        middle = 0.5 if self.logic else max((self.minimum + self.maximum) / 2, 0.8)
        for start in range(0, self.count, size):
            self.time_file.seek(8 * start)
            self.volt_file.seek(4 * start)
            times = np.frombuffer(self.time_file.read(8 * size), np.float64)
            volts = np.frombuffer(self.volt_file.read(4 * size), np.float32)
            part = slice(np.searchsorted(times, self.window_s[0]),
                         np.searchsorted(times, self.window_s[1], "right"))
            if self.inverted:
                volts = (volts < middle).astype(np.float32)
            if len(times[part]):
                yield times[part], volts[part]

    @cached_property
    def cells(self) -> Cells:
        size = -(-self.count // MOST_CELLS)
        if self.resolution_s is None and self.step_s:
            size = max(size, min(int(CELL_S / self.step_s), self.count // 100))
        parts = []
        for times, volts in self.blocks(max(BLOCK // size, 1) * size):
            starts = np.arange(0, len(volts), size)
            counts = np.diff(starts, append=len(volts))
            parts.append((times[starts], times[starts + counts - 1],
                          np.add.reduceat(volts, starts) / counts,
                          np.minimum.reduceat(volts, starts),
                          np.maximum.reduceat(volts, starts)))
        first_s, last_s, mean, minimum, maximum = map(np.concatenate, zip(*parts))
        return Cells(first_s, last_s, mean, minimum, maximum, size)

    @cached_property
    def noise(self) -> Noise:
        """From the stretches in which the line is off, or else from its quietest."""
        if self.resolution_s is not None or self.count < 4 * NOISE_WINDOW:
            return Noise(0, 0, True)
        means, spreads, steps = [], [], [np.inf]
        for _, volts in self.blocks():
            windows = grouped(volts, NOISE_WINDOW)
            windows = windows[::1 + self.count // (1 << 20)]
            means.append(windows.mean(axis=1))
            spreads.append(windows.var(axis=1, ddof=1))
            gaps = np.diff(np.unique(windows))
            steps += [gaps.min()] if len(gaps) > 2 else []
        mean, spread = np.concatenate(means), np.concatenate(spreads)
        quiet = spread[np.abs(mean) < QUIET_VOLTS]
        pool = quiet if len(quiet) > 2 else spread
        if not len(pool):
            return Noise(0, 0, False)
        # A differential pair is near 0 V whether it runs or not, but mostly it runs.
        typical = pool[pool <= 4 * np.percentile(pool, 10)].mean()
        step = min(steps) if min(steps) < (self.maximum - self.minimum) / 20 else 0
        return Noise(float(typical**0.5), float(step), len(quiet) > 2)
