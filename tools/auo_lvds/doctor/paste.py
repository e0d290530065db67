# SPDX-License-Identifier: GPL-2.0-only
"""Find a report in a saved file or a paste, and refuse a copy that is not complete."""

import re
from typing import NamedTuple

from auo_lvds.errors import ToolError

FORMATS = ("1", "2")
MAX_LINES, MAX_LINE_LENGTH = 50000, 4096
TERMINAL_COLUMNS = 80
QUOTING = " \t>|"
HEAD = re.compile(r"(?m)^[ \t>|]*auo-lvds-report (\d{1,9})[ \t]*$")
# The number of lines before it and, from format 2, of their characters without spaces.
END = re.compile(r"end (\d{1,9})(?: (\d{1,9}))?")
# A kernel message, which a serial console puts between the report's lines.
CONSOLE = re.compile(r"\[ *\d+\.\d+\]")
# Under a small BusyBox, the script of format 1 lets these commands print their errors.
FAILING_COMMANDS = ("xargs:", "od:")
FORMAT_1_WORDS = ("kernel loaded log node prop more device connector scanout backlight "
                  "deferred clock summary unreadable").split()
AGAIN = "Attach the file itself, or run auo-lvds-report again"


class Line(NamedTuple):
    number: int
    # As it was pasted, with any quoting.
    width: int
    words: list[str]


class Paste(NamedTuple):
    format: int
    # Those between the first line and the last.
    lines: list[Line]


def without_errors(lines: list[Line]) -> list[Line]:
    if not any(line.words[0] in FAILING_COMMANDS for line in lines):
        return lines
    return [line for line in lines if line.words[0] in FORMAT_1_WORDS]


def check_complete(paste: Paste, lines: int, characters: int) -> None:
    """lines and characters are the counts that the script wrote."""
    count = len(paste.lines) + 1
    if count != lines:
        how = "wrapped or added" if count > lines else "lost"
        raise ToolError(f"it has {count} lines, but {lines} were written, so some were "
                        f"{how}. {AGAIN}")
    if paste.format == 1:
        # It has no count of characters, but lines that were cut all have one width.
        widest = sorted(line.width for line in paste.lines)[-2:]
        if widest == [TERMINAL_COLUMNS] * 2:
            raise ToolError(f"its lines were cut at column {TERMINAL_COLUMNS}. {AGAIN}")
        return
    count = len(f"auo-lvds-report{paste.format}") + sum(
        len(word) for line in paste.lines for word in line.words)
    if count != characters:
        raise ToolError(f"its lines were cut or changed: they have {count} characters, "
                        f"but {characters} were written. {AGAIN}")


def find(text: str) -> Paste:
    heads = list(HEAD.finditer(text))
    if not heads:
        raise ToolError("it lacks the first line of a report, such as "
                        f"'auo-lvds-report {FORMATS[-1]}'. {AGAIN}")
    if len(heads) > 1:
        raise ToolError(f"it holds {len(heads)} reports: keep one")
    [head] = heads
    if head[1] not in FORMATS:
        raise ToolError(f"it has format {head[1]}, but this auo-lvds reads only "
                        f"formats {' and '.join(FORMATS)}: use a later release")

    lines: list[Line] = []
    first = text.count("\n", 0, head.start()) + 2
    rest = text[head.end():].split("\n", MAX_LINES + 1)[1:]
    for number, pasted in enumerate(rest[:MAX_LINES], first):
        if len(pasted) > MAX_LINE_LENGTH:
            raise ToolError(f"line {number} is longer than the maximum of "
                            f"{MAX_LINE_LENGTH} characters")
        line = pasted.lstrip(QUOTING).rstrip()
        if end := END.fullmatch(line):
            paste = Paste(int(head[1]),
                          without_errors(lines) if head[1] == "1" else lines)
            check_complete(paste, int(end[1]), int(end[2] or 0))
            return paste
        if line and not CONSOLE.match(line):
            # doctor quotes some lines to a terminal, so control codes are replaced.
            printable = re.sub(r"[^\t -~]", "?", line)
            lines.append(Line(number, len(pasted), printable.split()))
    if len(rest) > MAX_LINES:
        raise ToolError(f"it has more than the maximum of {MAX_LINES} lines")
    raise ToolError(f"it is cut short: its last line, 'end', is missing. {AGAIN}")
