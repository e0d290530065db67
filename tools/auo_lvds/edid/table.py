# SPDX-License-Identifier: GPL-2.0-only
"""Read the EDID table of a datasheet: one byte a row, after its address.

Text that was copied from a PDF loses rows and swaps cells. So a row counts only if it
has the next address, and where it gives its byte in several bases, two must agree.
"""

import re
from typing import Iterator, Optional

from auo_lvds.edid.rows import BLOCK, HEADER
from auo_lvds.errors import ToolError

HEX = re.compile(r"(?:0x)?([0-9a-f]{1,2})h?:?")
BASES = re.compile(r"(?<!\S)(?:0x)?([0-9a-f]{2})h?\s+([01]{4} "
                   r"?[01]{1,4})b?(?:\s+(\d+))?"
                   r"(?!\S)")
PLAIN = re.compile(r"(?<!\S)(?:0x)?([0-9a-f]{2})h?(?:\s+(\d{1,3}))?$")


def has_address(line: str, address: int) -> bool:
    """It is the first word, or the second cell, after the title of a group of rows."""
    words = [*line.replace("|", " ").split()[:1], *re.split(r"[\t|]", line)[1:2]]
    matches = (HEX.fullmatch(word.strip()) for word in words)
    return any(match and int(match[1], 16) == address for match in matches)


def value_in(line: str, has_binary: bool) -> Optional[int]:
    text = " ".join(line.replace("|", " ").split()[1:])
    if has_binary:
        for digits, bits, decimal in BASES.findall(text):
            value = int(digits, 16)
            if value == int(bits.replace(" ", ""), 2) or str(value) == decimal:
                return value
        return None
    if not (match := PLAIN.search(text)):
        return None
    value = int(match[1], 16)
    return value if match[2] in (None, str(value)) else None


def read_from(lines: list[str], has_binary: bool) -> bytes:
    data = b""
    for line in lines:
        if len(data) < BLOCK and has_address(line, len(data)):
            value = value_in(line, has_binary)
            if value is not None:
                data += bytes([value])
    return data


def tables(text: str) -> Iterator[bytes]:
    lines = [line for line in text.lower().split("\n") if 0 < len(line.strip()) < 400]
    for number, line in enumerate(lines[:-1]):
        if "ff" not in lines[number + 1] or not has_address(line, 0):
            continue
        has_binary = bool(BASES.search(line.replace("|", " ")))
        if read_from(lines[number:number + len(HEADER)], has_binary) != HEADER:
            continue
        data = read_from(lines[number:number + 4 * BLOCK], has_binary)
        if len(data) < BLOCK:
            raise ToolError(f"its table has no valid row for byte {len(data):02X}: "
                            "correct that row from the datasheet")
        yield data
