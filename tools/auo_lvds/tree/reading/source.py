# SPDX-License-Identifier: GPL-2.0-only
"""Read flat device tree source, as dtc writes it: without macros or expressions."""

import re
from itertools import count
from typing import Iterator, Optional, Union

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import limits
from auo_lvds.tree.reading.fdt import Node

OVERLAY = ("this is an overlay: apply it to the board's device tree with fdtoverlay, "
           "and give the result")
COMPILE_IT = ("Compile it, and give the .dtb. In the kernel source, "
              "'make DTC_FLAGS=-@ dtbs' does that and keeps the labels")
TOKEN = re.compile(r"""
    \s+ | //[^\n]* | /\*.*?\*/
  | \#\ \d+\ "[^\n]*                # cpp's line marker: # 1 "board.dts"
  | ( "[^"\\]*(?:\\.[^"\\]*){0,65535}"  # "okay"
    | /\*                           # a comment with no end
    | /[a-z1-]+/                    # /bits/
    | &\{[^\s{}]*\} | &\w+          # &{/soc/pwm} or &pwm2
    | \w+:                          # pwm2:
    | [\w\#?][\w,.+@\#?*-]*         # a name or a number
    | . )
""", re.VERBOSE | re.DOTALL)
# Of a number: 64 bits in octal.
MAX_DIGITS = 23
ESCAPE = re.compile(rb"\\(x[0-9a-fA-F]{1,2}|0|[1-3][0-7]{2}|.)")


def unescape(match: "re.Match[bytes]") -> bytes:
    """Older dtc writes "a\\0b" for a list, even where b starts with a digit."""
    code = match[1]
    if code[:1] == b"x" and code[1:]:
        return bytes([int(code[1:], 16)])
    if code[:1] in b"0123":
        return bytes([int(code, 8)])
    return {b"n": b"\n", b"t": b"\t", b"r": b"\r"}.get(code, code)


class Parser:
    def __init__(self, text: str, base: Optional[Node] = None) -> None:
        """With a base, the text is an overlay that changes it."""
        self.text = text
        self.tokens = (match for match in TOKEN.finditer(text) if match[1])
        self.at = 0
        self.base, self.root = base, base or Node()
        self.builder = limits.Builder()
        self.paths = {str(node): node for node in self.root.walk()}
        # Not cached on the root, whose labels the text may add to.
        symbols = self.root.child("__symbols__") or Node()
        known = self.root.source_labels | {label: symbols.string(label)
                                           for label in symbols.props}
        self.labels = {label: self.paths[path] for label, path in known.items()
                       if path in self.paths}
        # A string in a value is a reference, which waits for the whole tree.
        self.values: dict[tuple[Node, str], list[Union[bytes, str]]] = {}

    def fail(self, what: str) -> ToolError:
        line = self.text.count("\n", 0, self.at) + 1
        return ToolError(f"line {line}: {what}. Source must be flat, as "
                         f"'dtc -O dts' writes it. {COMPILE_IT}")

    def next(self) -> str:
        match = next(self.tokens, None)
        if not match:
            raise self.fail("the file ends too soon")
        self.at = match.start()
        if match[1] in ('"', "/*"):
            raise self.fail("a string or a comment has no end")
        return match[1]

    def expect(self, token: str) -> None:
        if (got := self.next()) != token:
            raise self.fail(f"{got[:20]!a} where {token!a} should be")

    def number(self, token: str, bits: int) -> bytes:
        if len(token) > MAX_DIGITS:
            raise self.fail(f"{token[:20]!a}... is too long for a number")
        try:
            base = 8 if re.fullmatch(r"0\d+", token) else 0
            return int(token, base).to_bytes(bits // 8, "big")
        except (ValueError, OverflowError) as error:
            raise self.fail(f"{token[:20]!a} is not a number") from error

    def byte_string(self, token: str) -> bytes:
        try:
            return bytes.fromhex(token)
        except ValueError as error:
            raise self.fail(f"{token[:20]!a} is not a string of bytes") from error

    def cells(self, bits: int) -> Iterator[Union[bytes, str]]:
        """Each reference, and the numbers between them."""
        data = bytearray()
        for cell in iter(self.next, ">"):
            if cell[0] == "&":
                yield bytes(data)
                yield cell
                data.clear()
            else:
                data += self.number(cell, bits)
        yield bytes(data)

    def value(self) -> list[Union[bytes, str]]:
        parts: list[Union[bytes, str]] = []
        bits = 32
        while (token := self.next()) != ";":
            if token == "/bits/":
                bits = self.number(self.next(), 8)[0]
            elif token == "<":
                parts += self.cells(bits)
                bits = 32
            elif token == "[":
                data = bytearray()
                for word in iter(self.next, "]"):
                    data += self.byte_string(word)
                parts.append(bytes(data))
            elif token[0] == '"':
                parts.append(ESCAPE.sub(unescape, token[1:-1].encode()) + b"\0")
            elif token[0] == "&":
                parts.append(token.encode() + b"\0")
            elif token != ",":
                raise self.fail(f"{token[:20]!a} in a value")
        return parts

    def body(self, node: Node) -> None:
        labels = []
        for name in iter(self.next, "}"):
            if name.endswith(":"):
                limits.check_name("label", name[:-1], node)
                labels.append(name[:-1])
                continue
            token = self.next()
            if name == "/delete-property/":
                node.props.pop(token, None)
                self.values.pop((node, token), None)
                self.expect(";")
            elif token == "{":
                child = node.child(name) or self.builder.add_node(node, name)
                self.paths[child.path] = child
                self.labels |= dict.fromkeys(labels, child)
                self.body(child)
            elif token in ("=", ";"):
                self.builder.add_property(node, name, b"")
                self.values[node, name] = self.value() if token == "=" else []
            else:
                raise self.fail(f"{token[:20]!a} after {name[:20]!a}")
            labels = []
        self.expect(";")

    def find(self, reference: str) -> Node:
        node = self.labels.get(reference[1:]) or self.paths.get(reference[2:-1])
        if not node:
            raise ToolError(f"{reference[:200]!a} names no node")
        return node

    def link(self) -> None:
        """Give each value its bytes, and each node that one names dtc's own phandle."""
        for (node, name), parts in self.values.items():
            node.props[name] = b"".join(p for p in parts if isinstance(p, bytes))
        used = {node.number("phandle") for node in self.root.walk()}
        free = (number for number in count(1) if number not in used)

        def phandle(reference: str) -> bytes:
            props = self.find(reference).props
            if "phandle" not in props:
                props["phandle"] = next(free).to_bytes(4, "big")
            return props["phandle"]

        for node in self.root.walk():
            for name in [name for name in node.props if (node, name) in self.values]:
                node.props[name] = b"".join(
                    phandle(part) if isinstance(part, str) else part
                    for part in self.values[node, name])

    def parse(self) -> Node:
        for match in self.tokens:
            token, self.at = match[1], match.start()
            if token == "/plugin/" and not self.base:
                raise ToolError(OVERLAY)
            if token in ("/dts-v1/", "/plugin/", "/memreserve/"):
                list(iter(self.next, ";"))
            elif token == "/" or token[0] == "&":
                self.expect("{")
                self.body(self.root if token == "/" else self.find(token))
            else:
                raise self.fail(f"{token[:20]!a} outside a node")
        self.link()
        for label, node in self.labels.items():
            self.root.source_labels[label] = node.path
        return self.root


def parse(text: str) -> Node:
    return Parser(text).parse()


def apply(root: Node, overlay: str) -> Node:
    """A copy of the device tree, with an overlay's source applied."""
    return Parser(overlay, root.copy()).parse()
