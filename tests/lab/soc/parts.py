# SPDX-License-Identifier: GPL-2.0-only
"""The SoCs that can be run, and the table entry of each node."""

from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import vendors
from auo_lvds.tree.reading.fdt import Node
from lab.soc import chips, imx, registers
from lab.soc.registers import Part

SOCS = {"fsl,imx8mp": "i.MX8M Plus", "fsl,imx93": "i.MX93", "fsl,imx8mm": "i.MX8M Mini",
        "fsl,imx8mn": "i.MX8M Nano"}
# On these SoCs, only NXP's own kernel has such nodes.
NXP_ONLY = ("fsl,imx-display-subsystem", "fsl,imx8mp-lcdif1", "fsl,imx8m-pm-domain")
WITHOUT_REGISTERS = {
    "gpio-backlight": Part(("gpio_backlight",)),
    "gpio-delay": Part(("gpio-aggregator",)),
    "pwm-backlight": Part(("pwm_bl",)),
    "pwm-regulator": Part(("pwm-regulator",)),
    "regulator-gpio": Part(("gpio-regulator",)),
}
PARTS = {name: part for table in (imx.PARTS, chips.PARTS, WITHOUT_REGISTERS)
         for names, part in table.items() for name in names.split()}


def vendors_node(root: Node) -> Optional[Node]:
    """A node which shows that the device tree is laid out for a vendor's kernel."""
    markers = NXP_ONLY if root.is_a(*SOCS) else ()
    return next((node for node in root.walk()
                 if node.is_a(*markers) or vendors.row_of(node, None)), None)


def can_run(root: Node) -> bool:
    return root.is_a(*SOCS) and not vendors_node(root)


def soc_of(root: Node) -> str:
    """Its name. It is an error if the rig cannot run this device tree."""
    if node := vendors_node(root):
        raise ToolError(f"this device tree cannot be run: {node} is laid out for a "
                        "vendor's kernel, and the rig has only mainline's drivers. "
                        "auo-lvds check knows that layout")
    for compatible, name in SOCS.items():
        if root.is_a(compatible):
            return name
    raise ToolError(f"the drivers of {''.join(root.strings('compatible')[-1:])} cannot "
                    f"be run, only those of the {', '.join(SOCS.values())}. make demo "
                    "DTB= rehearses any SoC's board, without its clocks")


def part_of(node: Node) -> Optional[Part]:
    return next((PARTS[name] for name in node.strings("compatible") if name in PARTS),
                None)


def enabled(root: Node) -> list[tuple[Node, Part]]:
    return [(node, part) for node in root.walk()
            if (part := part_of(node)) and not node.disabled_at]


def base_of(node: Node) -> int:
    part = part_of(node)
    owner = node.parent if part and part.in_parent else node
    return registers.base_of(owner or node)
