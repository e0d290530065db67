# SPDX-License-Identifier: GPL-2.0-only
"""Get an EDID's bytes out of the forms in which people have it."""

import re

from auo_lvds import textfile
from auo_lvds.errors import ToolError

HEADER = bytes.fromhex("00ffffffffffff00")
BLOCK = 128
FORMS = ("raw binary, plain hex, or the output of edid-decode, "
         "xrandr --verbose, xxd, hexdump -C or i2cdump")

# An offset, then bytes, then perhaps the same as characters.
DUMP_ROW = re.compile(
    r"\s*(?:([0-9a-f]{2,8}):|([0-9a-f]{8})(?=  \w\w |\s*$))"
    r"((?:\s{1,2}(?:[0-9a-f]{2}|XX)+(?=\s|$))*)", re.IGNORECASE)
HEX_ROW = re.compile(r"\s*(?:[0-9a-f]{2}\s*)+", re.IGNORECASE)


def hex_run(lines: list[str]) -> bytes:
    """The rows of hex at the start of these lines."""
    data = b""
    for line in filter(str.strip, lines):
        if not HEX_ROW.fullmatch(line):
            if len(data) < BLOCK:
                raise ToolError(f"the hex stops after {len(data)} bytes, at "
                                f"{line.strip()[:30]!a}")
            break
        data += bytes.fromhex("".join(line.split()))
    return data


def from_xrandr(lines: list[str]) -> bytes:
    """Of several outputs, the one that is a built-in panel."""
    found: dict[str, bytes] = {}
    output = "an output"
    for at, line in enumerate(lines):
        if match := re.match(r"\s*(\S+) (dis)?connected", line):
            output = match[1]
        elif line.strip() in ("EDID:", "EDID_DATA:"):
            found[output] = hex_run(lines[at + 1:])
    inner = [o for o in found if re.match("LVDS|eDP", o, re.IGNORECASE)]
    choice = inner or list(found)
    if len(choice) != 1:
        raise ToolError(f"xrandr lists EDIDs for {', '.join(found) or 'nothing'}"
                        ": keep the one output that is the panel")
    return found[choice[0]]


def from_dump(lines: list[str]) -> bytes:
    offsets = [int(row[1] or row[2], 16) for row in map(DUMP_ROW.match, lines) if row]
    # The characters at a row's end can look like more hex.
    width = min([b - a for a, b in zip(offsets, offsets[1:]) if b > a] + [BLOCK])
    data, skipping = b"", False
    for number, line in enumerate(lines, 1):
        skipping |= line.strip() == "*"
        row = DUMP_ROW.match(line)
        if not row:
            continue
        offset = int(row[1] or row[2], 16)
        while skipping and 0 < len(data) < min(offset, 1 << 16):
            data += data[-width:]
        skipping = False
        if offset != len(data):
            raise ToolError(f"line {number} is for offset {offset:#x}, but "
                            f"{len(data):#x} bytes came before it")
        digits = "".join(row[3].split())[:2 * width]
        if "X" in digits.upper():
            if offset >= BLOCK:
                return data[:BLOCK]
            raise ToolError(f"line {number} has XX: i2cdump could not read the "
                            "EEPROM. Is it powered, and at address 0x50?")
        data += bytes.fromhex(digits)
    return data


def from_plain(lines: list[str]) -> bytes:
    digits = ""
    for number, line in enumerate(lines, 1):
        words = re.sub(r"#.*|//.*|0[xX]|\\x|[,;:\"]", " ", line).split()
        for word in words:
            if not re.fullmatch(r"(?:[0-9a-fA-F]{2})+", word):
                raise ToolError(f"line {number} has {word[:20]!a}, which is "
                                f"not whole bytes of hex. Give {FORMS}")
        digits += "".join(words)
    return bytes.fromhex(digits)


def from_text(text: str) -> bytes:
    lines = text.split("\n")
    bare = [line.strip() for line in lines]
    if "edid-decode (hex):" in bare:
        return hex_run(lines[bare.index("edid-decode (hex):") + 1:])
    if "Extracted contents:" in bare:  # edid-decode before 2019
        return hex_run([line.partition(":")[2] or line for line in
                        lines[bare.index("Extracted contents:") + 1:]])
    if re.search(r"^\s*(EDID(_DATA)?:\s*$|\S+ connected )", text, re.M):
        return from_xrandr(lines)
    if re.search(r"^\s*(00+: |0{8}  \w\w )", text, re.M):
        return from_dump(lines)
    if "Block 0, Base EDID:" in bare:
        raise ToolError("this edid-decode output lacks its hex dump: "
                        "run it without -s")
    return from_plain(lines)


def parse(content: bytes) -> bytes:
    """What a panel's EEPROM would hold. The driver judges the checksum."""
    binary = HEADER[1:7] in content[:8] or content[:BLOCK] in (
        bytes(BLOCK), b"\xff" * BLOCK)
    data = content if binary else from_text(textfile.decode(content))
    if len(data) < BLOCK or len(data) % BLOCK:
        raise ToolError(f"found {len(data)} bytes, but an EDID is whole blocks "
                        f"of {BLOCK}")
    if len(set(data[:BLOCK])) == 1:
        raise ToolError(f"every byte is {data[0]:02x}: the EEPROM is blank, "
                        "or had no power")
    if data.startswith(bytes.fromhex("ff00ffffffff00ff")):
        raise ToolError("the bytes are swapped in pairs: use hexdump -C")
    if sum(a == b for a, b in zip(data, HEADER)) < 6:
        raise ToolError(f"it starts {data[:8].hex(' ')}, but an EDID starts "
                        + HEADER.hex(" "))
    return data[:2 * BLOCK]


def load(name: str) -> bytes:
    content = textfile.read(name, 1 << 20)
    try:
        return parse(content)
    except ToolError as error:
        raise ToolError(f"no EDID in {name}: {error}") from error
