# SPDX-License-Identifier: GPL-2.0-only
"""Read a file that a user hands us, however it was saved."""

import codecs
import io
import re
from pathlib import Path
from typing import Iterator

from auo_lvds.errors import ToolError

MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
         (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
         (codecs.BOM_UTF8, "utf-8-sig"))
CHUNK = 1 << 20


def start_of(name: str, size: int) -> bytes:
    try:
        with Path(name).expanduser().open("rb") as file:
            data = file.read(size)
    except OSError as error:
        raise ToolError(f"cannot read {name}: {error.strerror}") from error
    if not data:
        raise ToolError(f"{name} is empty")
    return data


def read(name: str, max_bytes: int = 256 << 20) -> bytes:
    data = start_of(name, max_bytes + 1)
    if len(data) > max_bytes:
        raise ToolError(f"{name} is too large: the maximum is {max_bytes} bytes")
    return data


def encoding_of(data: bytes) -> str:
    """Only ASCII matters to us, so other bytes need not come out right."""
    encoding = next((e for mark, e in MARKS if data.startswith(mark)), "utf-8")
    head = data[:64]
    if encoding == "utf-8" and head.count(0) * 2 == len(head):
        encoding = "utf-16-le" if head[0] else "utf-16-be"
    return encoding


def decode(data: bytes) -> str:
    text = data.decode(encoding_of(data), errors="replace")
    # Byte-order marks, and the colours of a saved terminal.
    text = re.sub("\ufeff|\x1b\\[[0-9;]*[mK]", "", text)
    # A web page or a mail makes its spaces unbreakable.
    text = text.replace("\xa0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def stream(path: Path, size: int = CHUNK) -> Iterator[tuple[str, float]]:
    """A large file, in whole lines, and with each part the share that has been read."""
    with path.open("rb") as raw:
        encoding = encoding_of(raw.read(64))
        raw.seek(0)
        file = io.TextIOWrapper(raw, encoding, errors="replace")
        total = path.stat().st_size
        while text := file.read(size):
            rest = file.readline(CHUNK)
            if len(rest) == CHUNK:
                raise ToolError(f"it has a line of over {CHUNK} characters")
            text = (text + rest).replace("\ufeff", "").rstrip("\x1a")
            yield text if text.endswith("\n") else f"{text}\n", raw.tell() / total


def head(path: Path, size: int) -> str:
    """The first lines."""
    return next(stream(path, size), ("", 0))[0]
