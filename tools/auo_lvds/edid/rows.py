# SPDX-License-Identifier: GPL-2.0-only
"""Read rows of hex, in the style of the row that holds an EDID's header.

No format is known here. The header's row shows how wide the words are, what joins
them, their byte order and what comes before them. Where that leaves a choice, each
reading is offered, the likeliest first, for the checksum to decide.
"""

import re
from typing import Iterator, NamedTuple, Optional, Sequence

HEADER = bytes.fromhex("00ffffffffffff00")
BLOCK = 128
# How many bytes of a header the kernel, too, is willing to fix.
MAX_FIXED = 2
MAX_BYTES, MAX_LINES = 8 * BLOCK, 1200

# None is a byte that the dump could not read.
Bytes = list[Optional[int]]

WORD = re.compile(r"(?:\\x|(?<![0-9a-z])(?:0x)?)((?:[0-9a-f]{2}|xx)+)(?![0-9a-z])")


class Run(NamedTuple):
    """Words of one width, with the same thing between each two."""

    words: list[str]
    joint: str
    before: str
    after: str

    def data(self, swapped: bool) -> Bytes:
        found: Bytes = []
        for word in self.words:
            part = [None if word[at] == "x" else int(word[at:at + 2], 16)
                    for at in range(0, len(word), 2)]
            found += part[::-1] if swapped else part
        return found


def runs(line: str) -> Iterator[Run]:
    matches = list(WORD.finditer(line))
    joints = [line[a.end():b.start()].strip() for a, b in zip(matches, matches[1:])]
    start = 0
    while start < len(matches):
        stop, joint = start + 1, joints[start] if start < len(joints) else ""
        while stop < len(matches) and joints[stop - 1] == joint and len(joint) < 2 \
                and len(matches[stop][1]) == len(matches[start][1]):
            stop += 1
        yield Run([match[1] for match in matches[start:stop]], joint,
                  line[max(0, matches[start].start() - 80):matches[start].start()],
                  line[matches[stop - 1].end():][:80])
        # In "10: 01 13", the second word also starts the row itself.
        start = stop - 1 if stop - start == 2 and joint else stop


def is_header(data: Sequence[Optional[int]]) -> bool:
    return len(data) == len(HEADER) and (not data[0] or not data[-1]) and sum(
        got != want for got, want in zip(data, HEADER)) <= MAX_FIXED


class Style(NamedTuple):
    width: int
    swapped: bool
    # Bytes that look like data, ahead of each row; and the maximum in a row.
    skip: int
    length: Optional[int]
    # Whether a few bytes at the end of a line of prose count as a row.
    lax: bool

    def row(self, line: str, missing: int) -> tuple[Bytes, str]:
        """A line's bytes, and the text ahead of them."""
        fitting = [run for run in runs(line) if len(run.words[0]) == self.width
                   or self.width > 8
                   and (len(run.words[0]) > 8 or not run.before.strip())]
        if not fitting:
            return [], ""
        best = max(fitting, key=lambda run: len(run.words) * len(run.words[0]))
        data = best.data(self.swapped)[self.skip:][:self.length]
        if len(data) < min(4, missing) and (not self.lax or best.after.strip()):
            return [], ""
        return data, best.before + "".join(best.words)[:2 * self.skip]


def offset(text: str, base: int) -> Optional[int]:
    """The number that ends this text, as a dump's offset would."""
    found = re.search(r"([0-9a-f]+)\W*$", text)
    try:
        return int(found[1], base) if found and base else None
    except ValueError:
        return None


def gather(first: Bytes, lines: Sequence[str], style: Style) -> Bytes:
    """A lone "*" stands for more of the last row, up to the next one's offset."""
    data, last, base, skipping = list(first), first, 0, False
    for line in lines:
        row, before = style.row(line, -len(data) % BLOCK or BLOCK)
        if skipping:
            end = offset(before if row else line, base) or 0
            while len(data) < min(end, MAX_BYTES):
                data += last
        skipping = line.strip(" \t>") == "*"
        if row and len(data) == len(first):
            base = next((b for b in (16, 8, 10) if offset(before, b) == len(data)), 0)
        data, last = data + row, row or last
        if len(data) >= MAX_BYTES:
            break
    return data


def readings(lines: Sequence[str], number: int) -> Iterator[list[Bytes]]:
    """For each header on this line, the ways to read what follows it."""
    rest = lines[number + 1:number + MAX_LINES]
    for run in runs(lines[number]):
        width = len(run.words[0])
        for swapped in (False, True) if 2 < width <= 8 else (False,):
            data = run.data(swapped)
            for at in range(len(data) - len(HEADER) + 1):
                if not is_header(data[at:at + len(HEADER)]):
                    continue
                first = data[at:at + MAX_BYTES]
                # The characters beside a dump's row can look like more of it.
                usual = 1 << len(first).bit_length() - 1
                lengths = (usual, None) if usual == len(first) else (None, usual)
                yield [gather(first[:length], rest,
                              Style(width, swapped, skip, length, lax))
                       for lax in (False, True) for skip in dict.fromkeys((at, 0))
                       for length in lengths]
