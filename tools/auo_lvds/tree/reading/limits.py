# SPDX-License-Identifier: GPL-2.0-only
"""Build a device tree from a user's file, within limits and with valid names only.

Names are written back into device tree source, where an invalid one could be syntax.
"""

import re

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading.fdt import Node

MAX_BYTES = 4 << 20
MAX_NODES = 20000
MAX_PROPERTIES = 100000
MAX_DEPTH = 32
# The specification allows 31 characters, but many real names are longer.
MAX_NAME_LENGTH = 255
MAX_PATH_LENGTH = 1024

# The characters are those of the Devicetree Specification, 2.2.1, 2.2.4 and 6.2.
NAMES = {
    "node": re.compile(r"[\w,.+-]+(@[\w,.+-]*)?", re.ASCII),
    "property": re.compile(r"[\w,.+?#-]+", re.ASCII),
    "label": re.compile(r"[A-Za-z_]\w*", re.ASCII),
}


def check_name(kind: str, name: str, parent: Node) -> None:
    if len(name) > MAX_NAME_LENGTH:
        raise ToolError(f"a {kind} name in {parent} is longer than the maximum of "
                        f"{MAX_NAME_LENGTH} characters")
    if not NAMES[kind].fullmatch(name):
        raise ToolError(f"{name!a} in {parent} is not a {kind} name that the "
                        "Devicetree Specification allows")


class Builder:
    """Adds to one device tree, and counts what it has added."""

    def __init__(self) -> None:
        self.nodes = 0
        self.properties = 0

    def add_node(self, parent: Node, name: str) -> Node:
        check_name("node", name, parent)
        self.nodes += 1
        if self.nodes > MAX_NODES:
            raise ToolError(f"it has more than the maximum of {MAX_NODES} nodes")
        if parent.path.count("/") >= MAX_DEPTH:
            raise ToolError(f"its nodes nest too deeply: the maximum is {MAX_DEPTH} "
                            "levels")
        if len(parent.path) + len(name) >= MAX_PATH_LENGTH:
            raise ToolError("a node's path is longer than the maximum of "
                            f"{MAX_PATH_LENGTH} characters")
        return Node(name, parent)

    def add_property(self, node: Node, name: str, value: bytes) -> None:
        check_name("label" if node.path == "/__symbols__" else "property", name, node)
        self.properties += 1
        if self.properties > MAX_PROPERTIES:
            raise ToolError(f"it has more than the maximum of {MAX_PROPERTIES} "
                            "properties")
        node.props[name] = value
