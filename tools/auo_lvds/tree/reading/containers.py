# SPDX-License-Identifier: GPL-2.0-only
"""Unpack gzip, and name a file that holds device trees without being one."""

import re
import zlib
from typing import Iterator

from auo_lvds.errors import ToolError

MAGIC = b"\xd0\x0d\xfe\xed"
GZIP = b"\x1f\x8b"
# A header's sizes and offsets, and then its two version numbers.
HEADER = re.compile(b"(?s)" + MAGIC + rb"(.{4}).{12}\0\0\0[\x10\x11]\0\0\0[\x02\x10]")
IMAGES = {
    b"\xd7\xb7\xab\x1e": "an Android dtb.img or dtbo.img: take the board's device "
    "tree out with mkdtboimg dump",
    b"ANDROID!": "an Android boot image: take its dtb out with unpack_bootimg",
    b"VNDRBOOT": "an Android vendor boot image: take its dtb out with unpack_bootimg",
    b"RSCE": "a Rockchip resource image: take rk-kernel.dtb out with resource_tool",
}
FIT_NODE, FIT_WITHIN = b"\0\0\0\1images\0", 4096


def unpacked(data: bytes, max_bytes: int) -> bytes:
    """Longer data is cut at one byte over the maximum, for the caller to refuse."""
    if not data.startswith(GZIP):
        return data
    stream = zlib.decompressobj(zlib.MAX_WBITS | 16)
    try:
        data = stream.decompress(data, max_bytes + 1)
    except zlib.error as error:
        raise ToolError(f"its gzip data is damaged: {error}") from error
    if not stream.eof and len(data) <= max_bytes:
        raise ToolError("its gzip data is cut short")
    if stream.unused_data.startswith(GZIP):
        raise ToolError("it is several gzip files in one: give one device tree")
    return data


def offsets(data: bytes) -> Iterator[int]:
    """Where each device tree starts, but for those inside another."""
    at = 0
    while match := HEADER.search(data, at):
        yield match.start()
        at = max(match.end(), match.start() + int.from_bytes(match[1], "big"))


def refuse(data: bytes) -> None:
    """The start of a file is enough."""
    for magic, words in IMAGES.items():
        if data.startswith(magic):
            raise ToolError(f"this is {words}")
    if data.startswith(MAGIC) and FIT_NODE in data[:FIT_WITHIN]:
        raise ToolError("this is a FIT image: list it with dumpimage -l, and take the "
                        "board's device tree out with dumpimage -T flat_dt -p N")
    starts = list(offsets(data))
    if starts and starts != [0]:
        shown = ", ".join(map(str, starts[:12])) + (" and on" if starts[12:] else "")
        raise ToolError(f"it is an image with a device tree at byte {shown}: cut the "
                        "board's own out, as with dd iflag=skip_bytes,count_bytes")
