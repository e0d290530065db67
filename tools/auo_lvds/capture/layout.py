# SPDX-License-Identifier: GPL-2.0-only
"""Work out how a CSV file is laid out, from its first lines.

The rows of numbers show the separator and the decimal mark. The rows above them give
the names and the units, and any settings that time the samples of a file with no time
column.
"""

import csv
import math
import re
from dataclasses import dataclass, field
from typing import Optional

from auo_lvds.capture.samples import PREFIXES, hertz
from auo_lvds.errors import ToolError

SEPARATORS = ",;\t"
NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?")
STAMP = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(\.\d+)?(Z|[-+]\d\d:\d\d)?")
TIME_NAME = re.compile(r"(?i)time.*|x|x-axis|t|(milli|micro|nano)?seconds?")
INDEX_NAME = re.compile(r"(?i)sequence|index|samples?( number)?|no\.?|#|")
# A micro sign that was saved in some code page reaches us as U+FFFD.
UNIT = re.compile(r"[(\[]?([mu\u00b5\u03bc\ufffdnp]?)(s|V)( DC)?[)\]]?")
QUANTITY = re.compile(rf"{NUMBER.pattern} ?{UNIT.pattern}")
UNIT_IN_NAME = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
TIME = re.compile(
    rf"(?P<number>{NUMBER.pattern})((?P<prefix>[mu\u00b5\u03bc\ufffdnp]?)[sS])?")
# A row of settings that has the channels' names.
NAMES_ROW = re.compile(r"(?i)channel data|tracename")
WORDS = {"second": "s", "seconds": "s", "milliseconds": "ms", "microseconds": "us",
         "nanoseconds": "ns", "volt": "V", "volts": "V", "voltage": "V", "value": "V",
         "logic": "V"}


@dataclass
class Layout:
    separator: str
    # How many lines come before the first row, and how many cells a row has.
    skip: int
    width: int
    # For each channel: its name, its column, and the volts in one of its units.
    names: list[str] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    volts: list[float] = field(default_factory=list)
    # The column of the times or of the samples' numbers. Without one, rows are counted.
    time_column: Optional[int] = None
    seconds: float = 1.0
    # The time of the first row, where the rows are only counted.
    start_s: float = 0
    stamped: bool = False
    # There is a row only where a channel changes.
    changes_only: bool = False


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    try:
        return [cell.strip()
                for cell in next(csv.reader([line], delimiter=separator), [])]
    except csv.Error:
        return [line]


def is_value(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell) or STAMP.fullmatch(cell))


def seconds_in(cell: str) -> Optional[float]:
    """A plain number, or one with its own unit and perhaps spaces in its digits."""
    match = TIME.fullmatch(cell.replace(" ", ""))
    if not match:
        return None
    unit_s = PREFIXES.get(match["prefix"] or "", 1e-6)
    return float(match["number"].replace(",", ".")) * unit_s


def is_row(cells: list[str]) -> bool:
    if cells and not is_value(cells[0]) and seconds_in(cells[0]) is not None:
        return all(is_value(cell) for cell in cells[1:] if cell)
    return bool(cells) and is_value(cells[0])


def beside_settings(table: list[list[str]]) -> Optional[Layout]:
    """Some oscilloscopes put their settings in three columns, and the samples after.

    Tektronix's samples start in the first row. Siglent has two rows of headings:

        Record Length,20480,,Source,CH1,CH2
        Sample Interval,1e-4,,Second,Volt,Volt
    """
    def has_samples(cells: list[str]) -> bool:
        return len(cells) > 4 and not is_value(cells[0]) \
            and all(map(is_value, cells[3:5]))

    skip = next((at for at, cells in enumerate(table[:3]) if has_samples(cells)), None)
    rows = [cells for cells in table[skip:] if any(cells)]
    if skip is None or len(rows) < 3 or is_row(rows[0]) \
            or not all(map(has_samples, rows)):
        return None
    width = len(rows[0])
    if not skip:
        name = next((cells[1] for cells in rows if cells[0] == "Source"), "column5")
        return Layout(",", 0, width, [name], [4], [1.0], time_column=3)

    names, units = headings([cells[3:] for cells in table[:skip]], width - 3)
    scales = [(unit_of(unit) or (1.0, ""))[0] for unit in units]
    layout = Layout(",", skip, width, time_column=3, seconds=scales[0])
    for at in range(4, width):
        if is_value(rows[0][at]):
            layout.names.append(names[at - 3] or f"column{at + 1}")
            layout.columns.append(at)
            layout.volts.append(scales[at - 3])
    return layout


def refuse_units(cells: list[str], line: int) -> None:
    others = [cell for cell in cells if cell and not is_value(cell)]
    if len(cells) > 1 and others and all(map(QUANTITY.fullmatch, others)):
        raise ToolError(f"line {line}: {others[0][:30]!a} has a unit in its cell: "
                        "export plain numbers, with the units in the heading")


def choose_separator(lines: list[str]) -> str:
    """A comma may be a decimal mark, so any other that every row has goes before it."""
    rows = [line for line in lines if re.match(r"""\s*["']?[-+.]?\d""", line)][-20:]
    for separator in reversed(SEPARATORS):
        if rows and all(separator in row.strip() for row in rows):
            return separator
    return " " if rows and all(len(row.split()) > 1 for row in rows) else ","


def unit_of(cell: str) -> Optional[tuple[float, str]]:
    match = UNIT.fullmatch(WORDS.get(cell.lower(), cell))
    if not match:
        return None
    return PREFIXES.get(match[1], 1e-6), match[2]


def headings(above: list[list[str]], width: int) -> tuple[list[str], list[str]]:
    """Each column's name and its unit. Either may be empty."""
    rows = [row + [""] * (width - len(row)) for row in above
            if any(row) and not (row[0].startswith("#") and "=" in row[0])][-2:]
    names, units = [""] * width, [""] * width
    # A row of units may have a setting's value at its end.
    last = [cell for row in rows[-1:] for cell in row[1:width]
            if cell.strip("-") and not NUMBER.fullmatch(cell)]
    if rows and (any(map(unit_of, rows[-1][:width])) or {*rows[-1]} == {"-"}) \
            and all(map(unit_of, last)):
        units = rows.pop()[:width]
    if rows and not rows[-1][0].startswith(";"):
        names = rows[-1][:width]

    for at, name in enumerate(names):
        if match := UNIT_IN_NAME.fullmatch(name):
            if unit_of(match[2]):
                names[at], units[at] = match[1], match[2]
    for row in above:
        if row and NAMES_ROW.fullmatch(row[0]):
            names[1:len(row)] = row[1:width]
    return names, units


def stated_step_s(above: list[list[str]], preamble: str) -> Optional[float]:
    """The time from one sample to the next, where the settings give it."""
    if match := re.search(r"(?im)sample ?rate[:,=]\s*([\d.]+ *[kMG]?(?:Hz)?)",
                          preamble):
        return 1 / hertz(match[1])
    if match := re.search(rf"(?i)tinc\s*=\s*({NUMBER.pattern})", preamble):
        return float(match[1].replace(",", "."))
    if match := re.search(r"(?im)^time interval\W*(\d.*)", preamble):
        return seconds_in(match[1].strip())
    return setting_under("increment", above)


def setting_under(heading: str, above: list[list[str]]) -> Optional[float]:
    for names, values in zip(above, above[1:]):
        for name, value in zip(names, values):
            if name.lower() == heading and NUMBER.fullmatch(value):
                return float(value.replace(",", "."))
    return None


def stated_start_s(above: list[list[str]], preamble: str) -> float:
    if match := re.search(rf"(?i)t0\s*=\s*({NUMBER.pattern})", preamble):
        return float(match[1].replace(",", "."))
    return setting_under("start", above) or 0


def find_time(layout: Layout, names: list[str], units: list[str], rows: list[list[str]],
              step_s: Optional[float], from_sigrok: bool) -> None:
    def counts(at: int) -> bool:
        cells = [row[at] for row in rows[:50]]
        return len(cells) > 2 and all(map(str.isdecimal, cells)) and all(
            int(b) - int(a) == 1 for a, b in zip(cells, cells[1:]))

    timed = [at for at, unit in enumerate(map(unit_of, units))
             if unit and unit[1] == "s"]
    timed += [at for at, name in enumerate(names) if TIME_NAME.fullmatch(name)]
    # Its heading may be in any language, but it never stands still.
    if not timed and len({row[0] for row in rows}) == len(rows) > 2 and not counts(0):
        timed = [0]

    if timed:
        layout.time_column = timed[0]
        layout.stamped = bool(STAMP.fullmatch(rows[0][timed[0]]))
        unit = unit_of(units[timed[0]])
        if from_sigrok and step_s and not unit:
            # Its unit is the longest in which a sample lasts 1 or more, rounded down.
            unit_s = 1000.0 ** -math.ceil(math.log(1 / step_s, 1000) - 1e-9)
            layout.seconds = step_s / math.floor(step_s / unit_s + 1e-6)
        elif unit:
            layout.seconds = unit[0]
        elif counts(timed[0]) and not layout.stamped:
            layout.seconds = step_s or 0
    else:
        layout.seconds = step_s or 0
    if not layout.seconds > 0:
        raise ToolError("it has no time column, and states no sample rate: export it "
                        "with its times")

    for at, name in enumerate(names):
        filled = any(row[at] for row in rows)
        if filled and at != layout.time_column and not (
                INDEX_NAME.fullmatch(name) and counts(at)):
            layout.columns.append(at)


def find(head: str) -> Optional[Layout]:
    """None if this is no table at all."""
    lines = head.split("\n")[:-1]
    separator = choose_separator(lines)
    table = [split(line, separator) for line in lines]
    if layout := beside_settings(table):
        return layout
    skip = next((at for at, cells in enumerate(table) if is_row(cells)), None)
    if skip is None:
        if table:
            refuse_units(table[-1], len(table))
        return None
    width, above = len(table[skip]), table[:skip]
    rows = [cells for cells in table[skip:] if len(cells) == width and is_row(cells)]
    preamble = "\n".join(lines[:skip])
    from_sigrok = "libsigrok" in preamble
    if width < 2 and not from_sigrok:
        if len(rows) < len(table) / 2:
            return None
        raise ToolError("it has one column of numbers: export it with its times, in "
                        "volts")

    # No heading has only fractions after its first cell.
    if above and len(above[-1]) == width > 1 and all(
            NUMBER.fullmatch(cell) and not cell.isdecimal() for cell in above[-1][1:]):
        raise ToolError(f"line {skip}: {above[-1][0][:30]!a} is not a time")

    names, units = headings(above, width)
    layout = Layout(separator, skip, width)
    find_time(layout, names, units, rows, stated_step_s(above, preamble), from_sigrok)
    if layout.seconds == stated_step_s(above, preamble):
        layout.start_s = stated_start_s(above, preamble)

    listed = re.search(r"(?m)^; Channels \(.*?\): (.*)", preamble)
    if listed and len(listed[1].split(", ")) == len(layout.columns):
        for at, name in zip(layout.columns, listed[1].split(", ")):
            names[at] = name
    firsts = {at: next(row[at] for row in rows if row[at]) for at in layout.columns}
    texts = [at for at in layout.columns if not NUMBER.fullmatch(firsts[at])]
    layout.columns = [at for at in layout.columns if at not in texts]
    # A column of remarks does no harm.
    if texts and len(texts) >= len(layout.columns):
        refuse_units(table[skip], skip + 1)
        raise ToolError("it holds no levels: the column "
                        f"{names[texts[0]] or texts[0] + 1!a} has "
                        f"{firsts[texts[0]][:20]!a}. If this is a decoder's table, "
                        "export the raw data instead")
    for at in layout.columns:
        layout.names.append(names[at] or f"column{at + 1}")
        # Hantek names no unit, and writes millivolts.
        unit = unit_of(units[at] or ("mV" if "#voltbase=" in preamble else ""))
        layout.volts.append(unit[0] if unit else 1.0)

    levels = [[row[at] for at in layout.columns] for row in rows]
    layout.changes_only = (
        layout.time_column is not None
        and all(cell in ("0", "1") for row in levels for cell in row)
        and all(a != b for a, b in zip(levels, levels[1:-1])))
    return layout
