# SPDX-License-Identifier: GPL-2.0-only
"""Find the EDIDs in a file by their headers, whatever surrounds them."""

import re
from itertools import islice
from typing import Iterator, NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.edid import rows, table
from auo_lvds.edid.facts import describe
from auo_lvds.edid.rows import BLOCK, HEADER, Bytes
from auo_lvds.errors import ToolError
from auo_lvds.timings import forms
from auo_lvds.timings.live import live

CONNECTOR = re.compile(r"\b(lvds|edp|hdmi|dvi|vga|dp|displayport|dsi)(?:-[a-z])?-?\d")
MAX_HEADERS = 40
MAX_FILE_BYTES = 4 << 20


class Found(NamedTuple):
    """The bytes, and all that was noticed or changed on the way to them."""

    data: bytes
    notes: tuple[str, ...] = ()
    # The kind of connector that the text names last before it.
    connector: str = ""

    @property
    def intact(self) -> bool:
        return not sum(self.data[:BLOCK]) % 256


def with_checksum(data: bytes) -> bytes:
    """With the base block's checksum made good."""
    return data[:BLOCK - 1] + bytes([-sum(data[:BLOCK - 1]) % 256]) + data[BLOCK:]


def block(data: Bytes, number: int) -> Optional[bytes]:
    part = [byte for byte in data[number * BLOCK:][:BLOCK] if byte is not None]
    return bytes(part) if len(part) == BLOCK else None


def complete(data: Bytes) -> Optional[Found]:
    """Fix the header, and keep the extensions that are there."""
    base = block([*HEADER, *data[len(HEADER):]], 0)
    if not base or base[18] != 1:
        return None
    notes = [f"byte {at} of the header was {'unread' if got is None else f'{got:02x}'}"
             f", and is corrected to {want:02x}"
             for at, (got, want) in enumerate(zip(data, HEADER)) if got != want]
    if sum(base) % 256:
        return None if notes else Found(base, (
            f"bad checksum: the last byte is {base[-1]:02x}, and the others need "
            f"{with_checksum(base)[-1]:02x}. One of them is wrong",))

    more = b""
    for number in range(1, 1 + base[126]):
        extension = block(data, number)
        if not extension or not extension[0] or sum(extension) % 256:
            notes.append(f"{base[126]} extension(s) are announced and {number - 1} "
                         "found; the count and the checksum are corrected")
            base = with_checksum(base[:126] + bytes([number - 1, 0]))
            break
        more += extension
    return Found(base + more, tuple(notes))


def headers(content: bytes) -> Iterator[tuple[list[Bytes], str]]:
    """Each header's readings, and the connector that is named before it."""
    for match in re.finditer(b"(?s)(?=\0.\xff\xff\xff|.\xff\xff\xff.{3}\0|\0\xff)",
                             content):
        data: Bytes = [*content[match.start():match.start() + rows.MAX_BYTES]]
        if rows.is_header(data[:len(HEADER)]):
            yield [data], ""

    text, connector, any_row = textfile.decode(content).lower(), "", False
    if tables := list(islice(table.tables(text), MAX_HEADERS)):
        for block_of_table in tables:
            yield [[*block_of_table]], ""
        return

    lines = text.split("\n")
    for number, line in enumerate(lines):
        connector = (CONNECTOR.findall(line) or [connector])[-1]
        for readings in rows.readings(lines, number) if line.count("ff") > 3 else ():
            any_row = True
            yield readings, connector
    if not any_row:
        # The header may be spread over several lines.
        for readings in rows.readings([" ".join(text[:1 << 16].split())], 0):
            yield readings, ""


def nothing_in(content: bytes, starts: list[Bytes]) -> str:
    """Why a file has no EDID."""
    text = textfile.decode(content).lower()
    for data in starts:
        if data[:len(HEADER)] != [*HEADER]:
            continue
        if len(data) < BLOCK:
            return f"found {len(data)} bytes from the header on, not {BLOCK}"
        if None in data[:BLOCK]:
            return f"byte {data.index(None)} is XX: the dump could not read it"
        return f"after the header, the version is {data[18]} and not 1: is a row lost?"
    if "xx xx xx xx" in text:
        return "the dump has only XX. Is the EEPROM powered, and at address 0x50?"
    for byte in (0x00, 0xff):
        if set(content) == {byte} or re.search(f"(?:{byte:02x} ?){{16}}", text):
            return f"it has no header, but rows of {byte:02x}: the EEPROM may be " \
                "blank, or have had no power"
    if "block 0, base edid:" in text:
        return "this edid-decode output lacks its hex dump: run it without -s"
    if forms.search(live(text)):
        return "it holds a timing instead. Give it to auo-lvds overlay --timing"
    return f"the header, {HEADER.hex(' ')}, is in it neither as bytes nor as hex"


def search(content: bytes) -> list[Found]:
    """Each different EDID, in the file's order."""
    every: dict[bytes, Found] = {}
    starts = []
    for readings, connector in islice(headers(content), MAX_HEADERS):
        starts.append(readings[0])
        whole = [found for found in map(complete, readings) if found]
        if best := max(whole, key=lambda found: found.intact, default=None):
            every.setdefault(best.data[:BLOCK], best._replace(connector=connector))
    if not every:
        raise ToolError(nothing_in(content, starts))
    return list(every.values())


def choose(every: list[Found], index: int) -> Found:
    """Of several, the one that was asked for, or else the one built-in panel."""
    listing = "; ".join(f"{at}: {describe(found.data).title}"
                        + ("" if found.intact else ", bad checksum")
                        for at, found in enumerate(every, 1))
    inner = [found for found in every if found.connector in ("lvds", "edp")]
    if index:
        if not 0 < index <= len(every):
            raise ToolError(f"--index is {index}, but there are only {listing}")
        return every[index - 1]
    if len(every) == 1:
        return every[0]
    several = f"the file holds {len(every)} different EDIDs ({listing})"
    if len(inner) != 1:
        raise ToolError(f"{several}: keep one, or choose with auo-lvds edid --index")
    return inner[0]._replace(notes=(
        f"{several}; taking {every.index(inner[0]) + 1}, which is the "
        f"{inner[0].connector.upper()} connector's", *inner[0].notes))


def load(name: str, index: int = 0) -> Found:
    content = textfile.read(name, MAX_FILE_BYTES)
    try:
        every = search(content)
    except ToolError as error:
        raise ToolError(f"no EDID in {name}: {error}") from error
    return choose(every, index)
