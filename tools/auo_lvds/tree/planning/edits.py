# SPDX-License-Identifier: GPL-2.0-only
"""The changes that an overlay makes to a board's own nodes, and their source."""

import textwrap
from typing import Iterable, Iterator, Optional

from auo_lvds.tree.planning.request import Form
from auo_lvds.tree.reading.fdt import Node

Lines = list[str]
CELLS = ["#address-cells = <1>;", "#size-cells = <0>;"]


def escaped(text: str) -> str:
    """Text from a user's file must not end a comment, or hold control characters."""
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    return text.replace("*/", "* /").replace("/*", "/ *")


def comment(*paragraphs: str) -> Lines:
    lines: Lines = []
    for text in paragraphs:
        lines.append("")
        for line in text.split("\n"):
            indent = "    " if line.startswith(" ") else ""
            lines += textwrap.wrap(escaped(line), 76, subsequent_indent=indent,
                                   break_on_hyphens=False, break_long_words=False)
    if len(lines) == 2:
        return [f"/* {lines[1]} */"]
    return ["/*", *(f" * {line}".rstrip() for line in lines[1:]), " */"]


def block(head: str, *parts: Lines) -> Lines:
    """Its parts are set apart by empty lines."""
    body = [line for part in parts if part for line in ["", *part]][1:]
    return [f"{head} {{", *(f"\t{line}" if line else "" for line in body), "};"]


class Edits:
    def __init__(self, prefix: str, form: Form) -> None:
        self.prefix, self.form = prefix, form
        self.lines: dict[Node, Lines] = {}
        self.reasons: dict[Node, str] = {}
        # Of the nodes that had no phandle, which the overlay gives one.
        self.labels: dict[Node, str] = {}
        self.uses_numbers = False
        # The properties to delete, whether or not this form can.
        self.deletions: list[tuple[Node, str]] = []

    def set(self, node: Node, line: str, why: Optional[str] = None) -> None:
        lines = self.lines.setdefault(node, [])
        if line not in lines:
            lines.append(line)
        if why:
            self.reasons.setdefault(node, why)

    def delete(self, node: Node, name: str, why: str) -> bool:
        """Return whether this form can."""
        self.deletions.append((node, name))
        if self.form is not Form.OVERLAY:
            self.set(node, f"/delete-property/ {name};", why)
        return self.form is not Form.OVERLAY

    def label_of(self, node: Node) -> Optional[str]:
        """An overlay can use only the labels in __symbols__."""
        if self.form is Form.INCLUDE:
            return node.label
        return node.root.labels.get(node.path)

    def target(self, node: Node) -> str:
        if self.form is Form.INCLUDE and not node.parent:
            return "/"
        label = self.label_of(node)
        return f"&{label}" if label else f"&{{{node}}}"

    def reference(self, node: Node) -> str:
        if label := self.label_of(node):
            return f"&{label}"
        if self.form is Form.INCLUDE and not node.planned:
            return f"&{{{node}}}"
        if number := node.number("phandle") or node.number("linux,phandle"):
            self.uses_numbers = True
            return str(number)
        self.lines.setdefault(node, [])
        label = f"{self.prefix}_ref{len(self.labels)}"
        return f"&{self.labels.setdefault(node, label)}"

    def phandle(self, node: Optional[Node], cells: Iterable[int] = ()) -> str:
        name = self.reference(node) if node else "0"
        return f"<{' '.join([name, *map(str, cells)])}>"

    def is_nested(self, node: Node) -> bool:
        """A fragment can neither label its target, nor make it."""
        return node.planned or node in self.labels

    def body(self, node: Node) -> list[Lines]:
        children = [child for child in node.children if self.is_nested(child)
                    and any(child in edited.lineage() for edited in self.lines)]
        lines = self.lines.get(node, [])
        if node.planned and "reg" in node:
            lines = [f"reg = <{node.number('reg')}>;", *lines]
        if any(child.planned and "reg" in child for child in children):
            lines = [*CELLS, *lines]
        parts = [lines]
        for child in children:
            label = f"{self.labels[child]}: " if child in self.labels else ""
            parts.append(block(label + child.name, *self.body(child)))
        return parts

    def fragments(self) -> Iterator[Lines]:
        targets: dict[Node, Optional[str]] = {}
        for edited in self.lines:
            target = next(node for node in edited.lineage() if not self.is_nested(node))
            targets[target] = targets.get(target) or self.reasons.get(edited)
        for node, why in targets.items():
            lines = block(self.target(node), *self.body(node))
            yield [*comment(why), *lines] if why else lines
