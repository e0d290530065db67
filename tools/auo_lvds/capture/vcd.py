# SPDX-License-Identifier: GPL-2.0-only
"""Read a value change dump."""

import math
import re
from pathlib import Path
from typing import Iterator, Optional, Sequence

import numpy as np

from auo_lvds import textfile
from auo_lvds.capture.samples import PREFIXES, Block, Source
from auo_lvds.errors import ToolError

BLOCK_ROWS = 1 << 15
MAX_HEADER_WORDS = 1 << 20


class Dump(Source):
    def __init__(self, path: Path) -> None:
        self.path = path
        self.done = 0.0
        self.names = []
        self.codes: list[str] = []
        self.tick_s = 0.0
        for keyword, words in self.header(self.words()):
            if keyword == "$timescale":
                self.tick_s = self.timescale("".join(words))
            elif keyword == "$var" and len(words) > 3:
                kind, bits, code, *name = words
                if bits == "1" or kind == "real":
                    self.codes.append(code)
                    self.names.append(" ".join(name))
        if not self.tick_s:
            raise ToolError("the VCD has no $timescale")

    @staticmethod
    def timescale(text: str) -> float:
        match = re.fullmatch(r"([1-9]\d*)([munpf]?)s", text)
        if not match:
            raise ToolError(f"$timescale is {text!a}")
        return int(match[1]) * PREFIXES[match[2]]

    def words(self) -> Iterator[str]:
        for text, self.done in textfile.stream(self.path):
            yield from text.split()

    @staticmethod
    def header(words: Iterator[str]) -> list[tuple[str, list[str]]]:
        sections: list[tuple[str, list[str]]] = []
        inside = False
        for word, _ in zip(words, range(MAX_HEADER_WORDS)):
            if word == "$enddefinitions":
                return sections
            if word == "$end":
                inside = False
            elif inside:
                sections[-1][1].append(word)
            elif word.startswith("$"):
                sections.append((word, []))
                inside = True
        raise ToolError("the VCD has no $enddefinitions")

    def changes(self) -> Iterator[tuple[Optional[str], str]]:
        """Each code and its value. A time has the code None."""
        words = self.words()
        self.header(words)
        for word in words:
            if word[0] == "#":
                yield None, word[1:]
            elif word[0] in "bBrRsS":
                # Anything can be a code, so it is taken by its place.
                yield next(words, ""), word[1:]
            elif word == "$comment":
                while next(words, "$end") != "$end":
                    pass
            elif word[0] != "$":
                yield word[1:], word[0]

    def rows(self, channels: Sequence[int]) -> Iterator[tuple[int, list[float]]]:
        """The levels at each time, once all its changes are in."""
        state = {self.codes[at]: "x" for at in channels}
        now: Optional[int] = None

        def levels() -> list[float]:
            try:
                return [float(state[self.codes[at]]) for at in channels]
            except ValueError:
                raise ToolError(f"at #{now}, a channel has no level: it is x or z, or "
                                "has not been given") from None

        for code, value in self.changes():
            if code is not None:
                if code in state:
                    state[code] = value
                continue
            if not value.isdecimal() or int(value) < (now or 0):
                raise ToolError(f"the time #{value[:20]} follows #{now}")
            if now is not None and int(value) > now:
                yield now, levels()
            now = int(value)
        if now is not None:
            yield now, levels()

    def blocks(self, channels: Sequence[int]) -> Iterator[Block]:
        rows = self.rows(channels)
        first: Optional[int] = None
        grid = 0
        while part := [row for _, row in zip(range(BLOCK_ROWS), rows)]:
            if first is None:
                first = part[0][0]
            # A dump does not give the sample rate, but every change lies on its grid.
            grid = math.gcd(grid, *(tick - first for tick, _ in part))
            self.resolution_s = grid * self.tick_s
            columns = np.array([levels for _, levels in part]).T
            yield Block(np.array([tick * self.tick_s for tick, _ in part]),
                        dict(zip(channels, columns)), self.done)
