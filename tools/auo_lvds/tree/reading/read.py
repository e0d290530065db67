# SPDX-License-Identifier: GPL-2.0-only
"""Read a whole tree: compiled, as flat source, or from a running kernel."""

import re
from pathlib import Path
from typing import Union

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import containers, source
from auo_lvds.tree.reading.containers import MAGIC
from auo_lvds.tree.reading.fdt import Node

MOST_BYTES, MOST_INCLUDES = 16 << 20, 64
INCLUDE = re.compile(r'(?m)^[ \t]*/include/\s*"([^"\n]*)"')

# A blob, flat source, or a folder such as /proc/device-tree.
Content = Union[bytes, str, Path]


def from_blob(data: bytes) -> Node:
    try:
        import libfdt  # The other subcommands do without it.
    except ImportError as error:
        raise ToolError("reading a .dtb needs libfdt's Python module: install "
                        "python3-libfdt") from error

    def fill(node: Node, offset: int) -> Node:
        at = blob.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = blob.get_property_by_offset(at)
            node.props[prop.name] = bytes(prop)
            at = blob.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = blob.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            fill(Node(blob.get_name(at), node), at)
            at = blob.next_subnode(at, libfdt.QUIET_NOTFOUND)
        return node

    if len(data) < max(40, int.from_bytes(data[4:8], "big")):
        raise ToolError("the device tree is cut short")
    try:
        blob = libfdt.FdtRo(data)
        return fill(Node(), 0)
    except (libfdt.FdtException, TypeError, UnicodeError) as error:
        raise ToolError(f"the device tree is damaged: {error}") from error


def from_folder(folder: Path, node: Node) -> Node:
    for path in sorted(folder.iterdir()):
        if path.is_dir() and not path.is_symlink():
            from_folder(path, Node(path.name, node))
        elif path.is_file() and path.name != "name":
            # The kernel keeps a few properties, such as passwords, from all but root.
            try:
                node.props[path.name] = path.read_bytes()
            except PermissionError:
                node.props[path.name] = b""
    return node


def with_includes(text: str, folder: Path) -> str:
    for _ in range(MOST_INCLUDES):
        match = INCLUDE.search(text)
        if not match:
            return text
        part = textfile.decode(textfile.read(str(folder / match[1]), MOST_BYTES))
        text = text[:match.start()] + part + text[match.end():]
        if len(text) > MOST_BYTES:
            break
    raise ToolError("its includes are too many or too large: give the .dtb")


def without_terminal(text: str) -> str:
    """Drop a prompt or dtc's warnings from around a dump, and keep its line numbers."""
    start = re.search(r"(?m)^[ \t]*/dts-v1/", text) or re.search("/dts-v1/", text)
    if start and "#include" not in text[:start.start()]:
        text = "\n" * text.count("\n", 0, start.start()) + text[start.start():]
    body, end, tail = text.rpartition("\n};")
    return body + end if end and not re.search("[{;]", tail) else text


def content_of(data: bytes, folder: Path) -> Content:
    data = containers.unpacked(data, MOST_BYTES)
    containers.refuse(data)
    if len(data) > MOST_BYTES:
        raise ToolError(f"it is too large for a device tree: over {MOST_BYTES} bytes")
    if data.startswith(MAGIC):
        return data
    text = with_includes(textfile.decode(data), folder)
    if "/dts-v1/" not in text:
        raise ToolError(f"not a device tree: it starts {data[:4].hex(' ')}, not "
                        f"{MAGIC.hex(' ')}, and has no /dts-v1/")
    if "\n/dts-v1/" in text.partition("/dts-v1/")[2].partition("\n};")[2]:
        raise ToolError("it holds several trees: keep the board's own")
    return without_terminal(text)


def parse(content: Content) -> Node:
    if isinstance(content, Path):
        return from_folder(content, Node())
    root = from_blob(content) if isinstance(content, bytes) else source.parse(content)
    if any(node.child("__overlay__") for node in root.children):
        raise ToolError(source.OVERLAY)
    return root


def load_with_content(name: str) -> tuple[Node, Content]:
    path = Path(name).expanduser()
    if path.is_dir():
        if not any((path / part).is_file()
                   for part in ("compatible", "#address-cells")):
            raise ToolError(
                f"{name} is a folder, but not a tree like /proc/device-tree")
        return parse(path), path
    data = textfile.start_of(name, MOST_BYTES + 1)
    try:
        content = content_of(data, path.parent)
        return parse(content), content
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    except RecursionError as error:
        raise ToolError(f"{name}: its nodes nest too deeply") from error


def load(name: str) -> Node:
    return load_with_content(name)[0]
