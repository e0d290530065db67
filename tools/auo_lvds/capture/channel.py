# SPDX-License-Identifier: GPL-2.0-only
"""One channel's samples. They are parsed once, and kept in a temporary file."""

import tempfile
from functools import cached_property
from typing import Iterator, NamedTuple, Optional

import numpy as np

from auo_lvds.capture.samples import Floats
from auo_lvds.errors import ToolError

# Instruments write some huge number for a sample that is off the screen.
MAX_VOLTS = 1000
BLOCK = 1 << 19
# The fastest ramp that a datasheet allows is 25 such cells long.
CELL_S, MAX_CELLS = 20e-6, 1 << 19
NOISE_WINDOW = 64
# A signal that is nearer to 0 V than this is off, and shows the instrument's own noise.
QUIET_VOLTS = 0.3
# The accuracy that is assumed of an oscilloscope with its probe.
GAIN_ERROR, MAX_OFFSET_VOLTS = 0.03, 0.2
# An excursion of no more samples than this may come from the probe.
SPIKE_SAMPLES = 2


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
    # False if the signal is never off, so that its own ripple may be in this.
    is_pure: bool

    @property
    def is_visible(self) -> bool:
        return self.rms > self.step / 5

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
        # What instrument.calibrated() found. The offset is None if it was not measured,
        # and the ceiling is the voltage at which the trace is clipped, if it is.
        self.offset: Optional[float] = None
        self.ceiling: Optional[float] = None
        self.peak_detect = False
        self.spikes, self.first_spike_s = 0, 0.0

    def add(self, times: Floats, volts: Floats) -> None:
        if not len(volts):
            return
        minimum, maximum = float(volts.min()), float(volts.max())
        if not max(maximum, -minimum) <= MAX_VOLTS or np.isnan(minimum):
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

    def accuracy(self, volts: float) -> float:
        """How far off a reading of this voltage may be, apart from noise."""
        if self.offset is None:
            return GAIN_ERROR * volts + MAX_OFFSET_VOLTS
        return GAIN_ERROR * volts

    def raw_blocks(self, size: int = BLOCK, first: int = 0,
                   overlap: int = 0) -> Iterator[tuple[int, Floats, Floats]]:
        """The index of each block's first sample, and its times and its readings."""
        for start in range(first, self.count, size):
            self.time_file.seek(8 * start)
            self.volt_file.seek(4 * start)
            yield (start,
                   np.frombuffer(self.time_file.read(8 * (size + overlap)), np.float64),
                   np.frombuffer(self.volt_file.read(4 * (size + overlap)), np.float32))

    def overwrite(self, start: int, volts: Floats) -> None:
        self.volt_file.seek(4 * start)
        self.volt_file.write(volts.tobytes())

    def blocks(self, size: int = BLOCK) -> Iterator[tuple[Floats, Floats]]:
        """Times and volts. An inverted channel gives 0 and 1, the right way up."""
        middle = 0.5 if self.logic else max((self.minimum + self.maximum) / 2, 0.8)
        for _, times, volts in self.raw_blocks(size):
            part = slice(np.searchsorted(times, self.window_s[0]),
                         np.searchsorted(times, self.window_s[1], "right"))
            if self.inverted:
                volts = (volts < middle).astype(np.float32)
            elif self.offset:
                volts = volts - np.float32(self.offset)
            if len(times[part]):
                yield times[part], volts[part]

    @cached_property
    def cells(self) -> Cells:
        size = -(-self.count // MAX_CELLS)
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
    def windows(self) -> Floats:
        """Rows of consecutive readings, spread evenly over the capture."""
        if self.resolution_s is not None:
            return np.zeros((0, NOISE_WINDOW))
        stride = 1 + self.count // (1 << 18)
        return np.concatenate([grouped(volts, NOISE_WINDOW)[::stride].copy()
                               for _, _, volts in self.raw_blocks()])

    @cached_property
    def noise(self) -> Noise:
        """Measured while the signal is off, or else in its quietest stretches."""
        windows = self.windows
        if len(windows) < 4:
            return Noise(0, 0, True)
        gaps = np.diff(np.unique(windows))
        step = float(gaps.min()) if len(gaps) > 2 else 0
        if step > (self.maximum - self.minimum) / 20:
            step = 0

        spread = windows.astype(np.float64).var(axis=1, ddof=1)
        quiet = np.abs(windows.mean(axis=1)) < QUIET_VOLTS
        is_pure = bool(quiet.sum() > 2)
        # A trace that never reaches 0 V may be clipped at its minimum.
        pool = spread[quiet if is_pure else windows.max(axis=1) > self.minimum]
        if not len(pool):
            return Noise(0, step, False)
        # A differential pair is near 0 V whether it runs or not, but mostly it runs.
        typical = pool[pool <= max(4 * np.percentile(pool, 10), step**2 / 2)].mean()
        return Noise(float(typical**0.5), step, is_pure)
