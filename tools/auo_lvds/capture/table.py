# SPDX-License-Identifier: GPL-2.0-only
"""Read the rows of a CSV file, as a stream."""

import math
import operator
from datetime import datetime, timezone
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Iterator, Optional, Sequence

from auo_lvds import textfile
from auo_lvds.capture.layout import STAMP, Layout, split
from auo_lvds.capture.samples import Block, Clock, Source, Ticks
from auo_lvds.errors import ToolError


class Rows(Block):
    """Whole lines of the file, of which the first has the number line."""

    def __init__(self, table: "Table", text: str, line: int, row: int) -> None:
        self.table, self.layout = table, table.layout
        self.text, self.line, self.row = text, line, row

    @cached_property
    def cells(self) -> list[str]:
        """Those of all the rows, one row after another."""
        separator, width = self.layout.separator, self.layout.width
        text = self.text if separator == "," else self.text.replace(",", ".")
        # A marker for each row's end shows whether the rows are all of one width.
        cells = text.replace("\n", f"{separator}\n{separator}").split(separator)
        lines = text.count("\n")
        if '"' not in text and len(cells) == lines * (width + 1) + 1 \
                and cells[width::width + 1].count("\n") == lines:
            return cells[:-1]

        cells = []
        for number, line in enumerate(text.split("\n")[:-1], self.line):
            row = split(line, separator)
            if any(row[width:]) or (any(row) and len(row) <= self.table.last_column):
                raise ToolError(f"line {number} has {len(row)} cells, not {width}")
            if any(row):
                row = [cell.replace(",", ".") for cell in row] + [""] * width
                cells += [*row[:width], "\n"]
        return cells

    def column(self, at: int) -> list[str]:
        return self.cells[at::self.layout.width + 1]

    def complain(self, cell: str, what: str) -> ToolError:
        before = self.text[:max(self.text.find(cell), 0)]
        line = self.line + before.count("\n")
        return ToolError(f"line {line}: {cell[:30]!a} is not {what}")

    def numbers(self, at: int, what: str) -> list[float]:
        """An empty cell repeats the one before it, as where a channel ends early."""
        cells = self.column(at)
        try:
            return list(map(float, cells))
        except ValueError:
            pass
        numbers: list[float] = []
        for cell in cells:
            try:
                numbers += [float(cell)] if cell.strip() else numbers[-1:]
            except ValueError:
                raise self.complain(cell, what) from None
        return numbers[:1] * (len(cells) - len(numbers)) + numbers

    def stamp(self, cell: str) -> float:
        """A float could not hold both the date and the nanoseconds."""
        match = STAMP.fullmatch(cell.strip())
        if not match:
            raise self.complain(cell, "a time")
        try:
            zone = (match[3] or "Z").replace("Z", "+00:00")
            whole = datetime.fromisoformat(match[1] + zone)
        except ValueError:
            raise self.complain(cell, "a time") from None
        if self.table.epoch is None:
            self.table.epoch = whole.astimezone(timezone.utc)
        return (whole - self.table.epoch).total_seconds() + float(match[2] or 0)

    @cached_property
    def clock(self) -> Clock:
        at, seconds = self.layout.time_column, self.layout.seconds
        if at is None:
            return Ticks(self.row * seconds, seconds)
        if self.layout.stamped:
            times = [self.stamp(cell) for cell in self.column(at)]
        else:
            times = self.numbers(at, "a time")
            if seconds != 1:
                times = [time * seconds for time in times]

        if len(times) != len(self.column(at)):
            raise ToolError(f"from line {self.line} on, the rows have no times")
        if not math.isfinite(sum(times)) \
                or not all(map(operator.le, times, islice(times, 1, None))):
            raise ToolError("its times do not rise from row to row, somewhere after "
                            f"line {self.line}")
        return times

    def times(self) -> Clock:
        return self.clock

    def values(self, channel: int) -> Sequence[float]:
        numbers = self.numbers(self.layout.columns[channel], "a level")
        volts = self.layout.volts[channel]
        return numbers if volts == 1 else [number * volts for number in numbers]


class Table(Source):
    def __init__(self, path: Path, layout: Layout) -> None:
        self.path, self.layout, self.names = path, layout, layout.names
        self.last_column = max([layout.time_column or 0, *layout.columns])
        self.epoch: Optional[datetime] = None

    def blocks(self, channels: Sequence[int]) -> Iterator[Block]:
        line, row, grid_ns, first_s = 1, 0, 0, None
        for text, done in textfile.stream(self.path):
            if line == 1:
                text = text.split("\n", self.layout.skip)[-1]
                line += self.layout.skip
            block = Rows(self, text, line, row)
            block.done = done
            line += text.count("\n")
            if self.layout.time_column is None:
                row += len(block.column(0))

            if self.layout.changes_only:
                # The file does not give the sample rate, but every row is on its grid.
                times = [block.clock[at] for at in range(len(block.column(0)))]
                if first_s is None:
                    first_s = times[0]
                grid_ns = math.gcd(grid_ns,
                                   *(round((t - first_s) * 1e9) for t in times))
                self.resolution_s = grid_ns / 1e9
            yield block
