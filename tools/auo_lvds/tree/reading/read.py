# SPDX-License-Identifier: GPL-2.0-only
"""Read a whole device tree: compiled, as flat source, or from a running kernel."""

import re
from pathlib import Path
from typing import Union

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import containers, source
from auo_lvds.tree.reading.containers import MAGIC
from auo_lvds.tree.reading.fdt import Node
from auo_lvds.tree.reading.limits import MAX_BYTES, Builder

MAX_INCLUDES = 64
HEADER_BYTES = 40
INCLUDE = re.compile(r'(?m)^[ \t]*/include/\s*"([^"\n\0]*)"')
CPP_INCLUDE = re.compile(r'(?m)^[ \t]*#[ \t]*include[ \t]*["<]')
TOO_LARGE = f"it is too large for a device tree: the maximum is {MAX_BYTES} bytes"

# A blob, flat source, or a directory such as /proc/device-tree.
Content = Union[bytes, str, Path]


def size_of(blob: bytes) -> int:
    """As its header gives it."""
    return max(HEADER_BYTES, int.from_bytes(blob[4:8], "big"))


def from_blob(data: bytes) -> Node:
    try:
        import libfdt  # The other subcommands do without it.
    except ImportError as error:
        raise ToolError("reading a .dtb needs libfdt's Python module: install "
                        "python3-libfdt, or pylibfdt with pip") from error

    def fill(node: Node, offset: int) -> Node:
        at = blob.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = blob.get_property_by_offset(at)
            builder.add_property(node, prop.name, bytes(prop))
            at = blob.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = blob.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            fill(builder.add_node(node, blob.get_name(at)), at)
            at = blob.next_subnode(at, libfdt.QUIET_NOTFOUND)
        return node

    if len(data) < size_of(data):
        raise ToolError("the device tree is cut short")
    builder = Builder()
    try:
        blob = libfdt.FdtRo(data)
        return fill(Node(), 0)
    except (libfdt.FdtException, TypeError, UnicodeError) as error:
        raise ToolError(f"the device tree is damaged: {error}") from error


def property_in(path: Path) -> bytes:
    """The kernel hides a few properties, such as passwords, from all but root."""
    try:
        with path.open("rb") as file:
            return file.read(min(path.stat().st_size, MAX_BYTES + 1))
    except PermissionError:
        return b""


def from_directory(top: Path) -> Node:
    root, builder, size = Node(), Builder(), 0
    waiting = [(top, root)]
    for directory, node in waiting:
        for path in sorted(directory.iterdir()):
            if path.is_dir() and not path.is_symlink():
                waiting.append((path, builder.add_node(node, path.name)))
            elif path.is_file() and path.name != "name":
                builder.add_property(node, path.name, property_in(path))
                size += len(node.props[path.name])
                if size > MAX_BYTES:
                    raise ToolError(TOO_LARGE)
    return root


def with_includes(text: str, directory: Path) -> str:
    at = 0
    for _ in range(MAX_INCLUDES + 1):
        match = INCLUDE.search(text, at)
        if not match:
            return text
        part = textfile.decode(textfile.read(str(directory / match[1]), MAX_BYTES))
        text, at = text[:match.start()] + part + text[match.end():], match.start()
        if len(text) > MAX_BYTES:
            raise ToolError(TOO_LARGE)
    raise ToolError(f"it has more than the maximum of {MAX_INCLUDES} includes")


def without_terminal(text: str) -> str:
    """Drop a prompt or dtc's warnings from around a dump, and keep its line numbers."""
    start = re.search(r"(?m)^[ \t]*/dts-v1/", text) or re.search("/dts-v1/", text)
    if start:
        text = "\n" * text.count("\n", 0, start.start()) + text[start.start():]
    body, end, tail = text.rpartition("\n};")
    return body + end if end and not re.search("[{;]", tail) else text


def content_of(data: bytes, directory: Path) -> Content:
    data = containers.unpacked(data, MAX_BYTES)
    containers.refuse(data)
    # A blob may be followed by the padding of the partition that it was read from.
    if data.startswith(MAGIC) and size_of(data) <= MAX_BYTES:
        return data[:size_of(data)]
    if data.startswith(MAGIC) or len(data) > MAX_BYTES:
        raise ToolError(TOO_LARGE)
    text = with_includes(textfile.decode(data), directory)
    if include := CPP_INCLUDE.search(text):
        line = text.count("\n", 0, include.start()) + 1
        raise ToolError(f"line {line}: #include needs the C preprocessor, and source "
                        f"must be flat. {source.COMPILE_IT}")
    if "/dts-v1/" not in text:
        raise ToolError(f"not a device tree: it starts {data[:4].hex(' ')}, not "
                        f"{MAGIC.hex(' ')}, and has no /dts-v1/")
    if "\n/dts-v1/" in text.partition("/dts-v1/")[2].partition("\n};")[2]:
        raise ToolError("it holds several device trees: keep the board's own")
    return without_terminal(text)


def parse(content: Content) -> Node:
    if isinstance(content, Path):
        return from_directory(content)
    root = from_blob(content) if isinstance(content, bytes) else source.parse(content)
    if any(node.child("__overlay__") for node in root.children):
        raise ToolError(source.OVERLAY)
    return root


def load_with_content(name: str) -> tuple[Node, Content]:
    path = Path(name).expanduser()
    data = None
    if not path.is_dir():
        data = textfile.start_of(name, MAX_BYTES + 1)
    elif not any((path / part).is_file() for part in ("compatible", "#address-cells")):
        raise ToolError(f"{name} is a directory, but not a device tree like "
                        "/proc/device-tree")
    try:
        content = content_of(data, path.parent) if data else path
        return parse(content), content
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error


def load(name: str) -> Node:
    return load_with_content(name)[0]
