# SPDX-License-Identifier: GPL-2.0-only
"""A device tree that still has panel-lvds, as it would be with this driver."""

from auo_lvds.sheets import GENERIC
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import WARNING, Finding, finding
from auo_lvds.tree.hardware import chain, panels
from auo_lvds.tree.reading.fdt import Node

STOCK = "panel-lvds"


def switch(panel: Node) -> Finding:
    """Change the node, and tell the user how to do the same."""
    pipeline = chain.leading_to(panel)
    names, more = [f"auo,{GENERIC}"], ""
    if pipeline and pipeline.encoder and pipeline.encoder.needs_panel_lvds:
        names.append(STOCK)
        panel.props.pop("width-mm", None)
        more = ", and delete width-mm so that panel-lvds does not bind"
    panel.props["compatible"] = "".join(f"{name}\0" for name in names).encode()
    quoted = ", ".join(f'"{name}"' for name in names)
    return finding(Code.STILL_PANEL_LVDS, panel,
                   f"still uses the {STOCK} driver, and was checked as auo,{GENERIC}",
                   fix=f"To switch drivers, set compatible = {quoted}{more}.",
                   level=WARNING)


def switched(root: Node) -> tuple[Node, list[Finding]]:
    """One that has an enabled panel of ours is returned as it is."""
    if any(panels.model_of(node) and not node.disabled_at for node in root.walk()):
        return root, []
    root = root.copy()
    stock = [node for node in root.walk() if node.is_a(STOCK) and not node.disabled_at]
    return root, [switch(panel) for panel in panels.limited(stock)]
