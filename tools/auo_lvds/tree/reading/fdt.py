# SPDX-License-Identifier: GPL-2.0-only
"""A device tree, as nodes."""

import re
import struct
from functools import cached_property
from typing import Iterator, NamedTuple, Optional

GPIO_PROPERTY = re.compile(r"(?!(.*,)?nr-)(.*-)?gpios?")
GRAPH = re.compile(r"(ports?|endpoint)(@.*)?")


class Spec(NamedTuple):
    """One entry of a list such as pwms: who provides it, and the cells after."""

    provider: Optional["Node"]
    cells: tuple[int, ...]


class Node:
    def __init__(self, name: str = "", parent: Optional["Node"] = None) -> None:
        self.name, self.parent = name, parent
        self.root: Node = parent.root if parent else self
        self.path: str = f"{parent.path}/{name}" if parent else ""
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        self.children_by_name: dict[str, Node] = {}
        # It is not in the device tree yet, but an overlay may add it.
        self.planned = False
        # Of a root that was read from source: each label's path.
        self.source_labels: dict[str, str] = {}
        if parent:
            parent.children.append(self)
            parent.children_by_name.setdefault(name, self)

    def __str__(self) -> str:
        return self.path or "/"

    def __contains__(self, name: str) -> bool:
        return name in self.props

    @cached_property
    def phandles(self) -> dict[int, "Node"]:
        return {node.number(name): node for node in self.walk()
                for name in ("phandle", "linux,phandle") if node.number(name)}

    @cached_property
    def labels(self) -> dict[str, str]:
        """By path, the labels in __symbols__, which an overlay can use."""
        symbols = self.child("__symbols__") or Node()
        return {symbols.string(label): label for label in reversed(symbols.props)}

    @cached_property
    def all_labels(self) -> dict[str, str]:
        """By path, those and the labels of the source that the root was read from."""
        from_source = reversed(self.source_labels.items())
        return {path: label for label, path in from_source} | self.labels

    @property
    def label(self) -> Optional[str]:
        return self.root.all_labels.get(self.path)

    def cells(self, name: str) -> tuple[int, ...]:
        data = self.props.get(name, b"")
        return struct.unpack_from(f">{len(data) // 4}I", data)

    def number(self, name: str) -> int:
        """Of a <min typ max> triple, the typical value. 0 if there is none."""
        cells = self.cells(name) or (0,)
        return cells[1] if len(cells) == 3 else cells[0]

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode(errors="replace").split("\0")[:-1]

    def string(self, name: str) -> str:
        return "".join(self.strings(name)[:1])

    def is_a(self, *compatibles: str) -> bool:
        return not set(compatibles).isdisjoint(self.strings("compatible"))

    def target(self, name: str) -> Optional["Node"]:
        """What a property's first phandle points to."""
        return self.root.phandles.get((self.cells(name) or (0,))[0])

    def specs(self, name: str, kind: str = "") -> list[Spec]:
        """Split a list of phandles by each provider's #<kind>-cells."""
        cells, found, at = self.cells(name), [], 0
        while at < len(cells):
            provider = self.root.phandles.get(cells[at])
            count = provider.number(f"#{kind}-cells") if provider else 0
            found.append(Spec(provider, cells[at + 1:at + 1 + count]))
            at += 1 + count
        return found

    def child(self, name: str) -> Optional["Node"]:
        return self.children_by_name.get(name)

    def child_or_planned(self, name: str) -> "Node":
        node = self.child(name)
        if not node:
            node = Node(name, self)
            node.planned = True
        return node

    def copy(self, parent: Optional["Node"] = None) -> "Node":
        twin = Node(self.name, parent)
        twin.props = dict(self.props)
        twin.source_labels = dict(self.source_labels)
        for child in self.children:
            if not child.planned:
                child.copy(twin)
        return twin

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def graph(self) -> Iterator["Node"]:
        """This node, with its own ports and their endpoints."""
        yield self
        for child in self.children:
            if GRAPH.fullmatch(child.name):
                yield from child.graph()

    def lineage(self) -> Iterator["Node"]:
        yield self
        if self.parent:
            yield from self.parent.lineage()

    @property
    def device(self) -> "Node":
        """The nearest node, from here up, that a driver binds to."""
        return next((node for node in self.lineage()
                     if "compatible" in node and node.parent), self.owner)

    @property
    def owner(self) -> "Node":
        """For a port or an endpoint, its device, or the channel of one."""
        return next(node for node in self.lineage() if not GRAPH.fullmatch(node.name))

    @property
    def disabled_at(self) -> Optional["Node"]:
        return next((node for node in self.lineage()
                     if node.string("status") not in ("", "ok", "okay")), None)

    @property
    def endpoints(self) -> list["Node"]:
        if self.owner is not self:
            return []
        return [node for node in self.graph() if "remote-endpoint" in node]

    @property
    def port(self) -> int:
        """For an endpoint, the number of its port."""
        return self.parent.number("reg") if self.parent else 0

    @property
    def supplies(self) -> list[str]:
        return [name for name in self.props if name.endswith("-supply")]

    @property
    def gpio_lists(self) -> list[str]:
        """The properties that name other devices' GPIOs."""
        return [name for name in self.props
                if GPIO_PROPERTY.fullmatch(name) and "gpio-hog" not in self]
