# SPDX-License-Identifier: GPL-2.0-only
"""Read the rows of a CSV file, as a stream."""

import math
from datetime import datetime, timezone
from functools import cached_property
from pathlib import Path
from typing import Iterator, Optional, Sequence

import numpy as np

from auo_lvds import textfile
from auo_lvds.capture.layout import STAMP, Layout, seconds_in, split
from auo_lvds.capture.samples import Block, Floats, Source
from auo_lvds.errors import ToolError


class Rows:
    """Whole lines of the file, of which the first has the number line."""

    def __init__(self, table: "Table", text: str, line: int) -> None:
        self.table, self.layout = table, table.layout
        self.text, self.line = text, line
        self.lines = text.split("\n")[:-1]

    def plain(self, columns: list[int]) -> Optional[Floats]:
        """A row for each column. None unless the lines are all plain numbers."""
        separator, lines = self.layout.separator, self.lines
        if separator != "," and "," in self.text:
            lines = self.text.replace(",", ".").split("\n")[:-1]
        if not self.text.strip() or (separator != " " and self.text.count(separator)
                                     != len(lines) * (self.layout.width - 1)):
            return None
        try:
            return np.loadtxt(lines, delimiter=separator.strip(" ")
                              or None, comments=None, usecols=columns, ndmin=2).T
        except ValueError:
            return None

    @cached_property
    def cells(self) -> list[list[str]]:
        rows, width = [], self.layout.width
        for number, line in enumerate(self.lines, self.line):
            row = split(line, self.layout.separator)
            if any(row[width:]) or (any(row) and len(row) <= self.table.last_column):
                raise ToolError(f"line {number} has {len(row)} cells, not {width}")
            if any(row):
                rows.append([cell.replace(",", ".") for cell in row])
        return rows

    def column(self, at: int) -> list[str]:
        return [row[at] for row in self.cells]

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

    def time(self, cell: str) -> float:
        if self.layout.stamped:
            return self.stamp(cell)
        seconds = seconds_in(cell)
        if seconds is None:
            raise self.complain(cell, "a time")
        return seconds

    def read(self, columns: list[int]) -> list[Floats]:
        quick = self.plain(columns)
        if quick is not None:
            return list(quick)
        return [np.array([self.time(cell) for cell in self.column(at)]
                         if at == self.layout.time_column
                         else self.numbers(at, "a level"))
                for at in columns]


class Table(Source):
    def __init__(self, path: Path, layout: Layout) -> None:
        self.path, self.layout, self.names = path, layout, layout.names
        self.last_column = max([layout.time_column or 0, *layout.columns])
        # What dates are counted from.
        self.epoch: Optional[datetime] = None

    def blocks(self, channels: Sequence[int]) -> Iterator[Block]:
        layout = self.layout
        columns = [layout.columns[at] for at in channels]
        if layout.time_column is not None:
            columns.append(layout.time_column)
        line, row, grid_ns, first_s = 1, 0, 0, None
        for text, done in textfile.stream(self.path):
            if line == 1:
                text = text.split("\n", layout.skip)[-1]
                line += layout.skip
            rows = Rows(self, text, line)
            values = rows.read(columns)
            count = max(map(len, values))
            ticks = np.arange(row, row + count) if layout.time_column is None \
                else values[-1]
            times = layout.start_s + ticks * layout.seconds
            if not np.isfinite(times).all() or (np.diff(times) < 0).any():
                raise ToolError("its times do not rise from row to row, somewhere "
                                f"after line {line}")
            line, row = line + len(rows.lines), row + count

            if layout.changes_only and count:
                # The file may not give the sample rate, but every row is on its grid.
                first_s = times[0] if first_s is None else first_s
                grid_ns = math.gcd(grid_ns,
                                   *np.rint((times - first_s) * 1e9).astype(int))
                self.resolution_s = grid_ns / 1e9
            yield Block(times, {at: volts * layout.volts[at]
                                for at, volts in zip(channels, values)}, done)
