# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, as nodes."""

import struct
from typing import Iterator, Optional

import libfdt

from auo_lvds.errors import ToolError


class Node:
    def __init__(self, blob: "libfdt.FdtRo", offset: int = 0,
                 parent: Optional["Node"] = None) -> None:
        self.parent = parent
        self.name: str = blob.get_name(offset)
        self.path: str = f"{parent.path}/{self.name}" if parent else ""
        self.phandles: dict[int, Node] = parent.phandles if parent else {}
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []

        at = blob.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = blob.get_property_by_offset(at)
            self.props[prop.name] = bytes(prop)
            at = blob.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        if "phandle" in self.props:
            self.phandles[self.number("phandle")] = self

        at = blob.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            self.children.append(Node(blob, at, self))
            at = blob.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def __str__(self) -> str:
        return self.path or "/"

    def cells(self, name: str) -> tuple[int, ...]:
        data = self.props.get(name, b"")
        return struct.unpack_from(f">{len(data) // 4}I", data)

    def number(self, name: str) -> int:
        """Of a <min typ max> triple, the typical value. 0 if there is none."""
        cells = self.cells(name) or (0,)
        return cells[len(cells) == 3]

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode(errors="replace").split("\0")[:-1]

    def string(self, name: str) -> str:
        return "".join(self.strings(name)[:1])

    def target(self, name: str) -> Optional["Node"]:
        """What a property's first phandle points to."""
        return self.phandles.get((self.cells(name) or (0,))[0])

    def child(self, name: str) -> Optional["Node"]:
        return next((node for node in self.children if node.name == name), None)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def lineage(self) -> Iterator["Node"]:
        yield self
        if self.parent:
            yield from self.parent.lineage()

    @property
    def root(self) -> "Node":
        return list(self.lineage())[-1]

    @property
    def device(self) -> "Node":
        """For a port or an endpoint, the device that it belongs to."""
        return next((n for n in self.lineage() if "compatible" in n.props), self)

    @property
    def disabled_at(self) -> Optional["Node"]:
        return next((node for node in self.lineage()
                     if node.string("status") not in ("", "ok", "okay")), None)

    @property
    def endpoints(self) -> list["Node"]:
        return [node for node in self.walk()
                if "remote-endpoint" in node.props and node.device is self]


def parse(data: bytes) -> Node:
    if not data.startswith(b"\xd0\x0d\xfe\xed"):
        hint = "it is source: compile it with dtc" if b"/dts-v1/" in data else \
            f"it starts {data[:4].hex(' ')}, not d0 0d fe ed"
        raise ToolError(f"not a compiled device tree: {hint}")
    if len(data) < max(40, int.from_bytes(data[4:8], "big")):
        raise ToolError("the device tree is cut short")
    try:
        root = Node(libfdt.FdtRo(data))
    except (libfdt.FdtException, TypeError, UnicodeError) as error:
        raise ToolError(f"the device tree is damaged: {error}") from error
    if any(node.child("__overlay__") for node in root.children):
        raise ToolError("this is an overlay: apply it to the board's tree with "
                        "fdtoverlay, and check the result")
    return root
