# SPDX-License-Identifier: GPL-2.0-only
"""What a reader of one format gives: channels, and their samples a block at a time."""

import re
import sys
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, Iterator, NamedTuple, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

from auo_lvds.errors import ToolError

PREFIXES = {"G": 1e9, "M": 1e6, "k": 1e3, "K": 1e3, "": 1.0, "m": 1e-3, "u": 1e-6,
            "\u00b5": 1e-6, "\u03bc": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}

Floats = NDArray[Any]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class Block(NamedTuple):
    """A stretch of the capture."""

    times_s: Floats
    # By channel: in volts, or 0 and 1. It may lack some channels.
    values: dict[int, Floats]
    # How much of the file has been read, from 0 to 1.
    done: float


class Source(ABC):
    path: Path
    names: list[str]
    # For a file that lists only changes: the sample period, once it has been read.
    # Otherwise a change lies anywhere between two samples.
    resolution_s: Optional[float] = None

    @abstractmethod
    def blocks(self, channels: Sequence[int]) -> Iterator[Block]:
        """Only these channels will be asked for."""


def runs(mask: Mask) -> tuple[Indices, Indices]:
    """The first and the last index of each run of True."""
    changes = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return changes[::2], changes[1::2] - 1


def drift(values: Floats) -> float:
    """How far a signal moves in the middle of a stretch, whatever its ends do."""
    _, second, third, _ = np.array_split(values, 4)
    return abs(float(np.median(second) - np.median(third))) if len(third) else np.inf


def hertz(text: str) -> float:
    match = re.fullmatch(r"\s*([\d.]+)\s*([kKMG]?)\s*(?:Hz)?\s*", text)
    if not match or not re.fullmatch(r"\d*[1-9]\d*(\.\d*)?|0?\.\d*[1-9]\d*", match[1]):
        raise ToolError(f"the sample rate is {text!a}, which is no frequency")
    return float(match[1]) * PREFIXES[match[2]]


class Progress:
    """One line on a terminal, for a file that takes a while."""

    def __init__(self) -> None:
        self.next_s = time.monotonic() + 0.5
        self.shown = False

    def show(self, done: float) -> None:
        if sys.stderr.isatty() and time.monotonic() > self.next_s:
            print(f"\rreading: {done:4.0%}", end="", file=sys.stderr, flush=True)
            self.next_s = time.monotonic() + 0.2
            self.shown = True

    def clear(self) -> None:
        if self.shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
