# SPDX-License-Identifier: GPL-2.0-only
"""Read a whole tree: compiled, as flat source, or from a running kernel."""

from pathlib import Path

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.tree import source
from auo_lvds.tree.fdt import Node

MAGIC = b"\xd0\x0d\xfe\xed"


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


def parse(data: bytes) -> Node:
    if data.startswith(MAGIC):
        root = from_blob(data)
    elif "/dts-v1/" in (text := textfile.decode(data)):
        root = source.parse(text)
    else:
        raise ToolError(f"not a device tree: it starts {data[:4].hex(' ')}, not "
                        f"{MAGIC.hex(' ')}, and has no /dts-v1/")
    if any(node.child("__overlay__") for node in root.children):
        raise ToolError(source.OVERLAY)
    return root


def load(name: str) -> Node:
    path = Path(name).expanduser()
    if path.is_dir():
        if not any((path / part).is_file()
                   for part in ("compatible", "#address-cells")):
            raise ToolError(f"{name} is a folder, but not a tree like "
                            "/proc/device-tree")
        return from_folder(path, Node())
    data = textfile.read(name, 16 << 20)
    try:
        return parse(data)
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    except RecursionError as error:
        raise ToolError(f"{name}: its nodes nest too deeply") from error
