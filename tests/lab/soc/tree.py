# SPDX-License-Identifier: GPL-2.0-only
"""Change as little of a board's tree as QEMU needs to boot it."""

from typing import Iterable, Mapping, Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading.fdt import Node, Spec
from lab.soc import parts, registers
from lab.trees import dtc

# What QEMU's "virt" machine has in place of the SoC's cores and their neighbours.
VIRT = """
    / {{
        interrupt-parent = <{gic}>;
        chosen {{ stdout-path = "/serial@9000000"; }};
        cpus {{ #address-cells = <1>; #size-cells = <0>;
            cpu@0 {{ device_type = "cpu"; compatible = "arm,cortex-a53"; reg = <0>; }};
        }};
        psci {{ compatible = "arm,psci-1.0"; method = "hvc"; }};
        timer {{ compatible = "arm,armv8-timer"; always-on;
            interrupts = <1 13 4>, <1 14 4>, <1 11 4>, <1 10 4>; }};
        interrupt-controller@8000000 {{ compatible = "arm,gic-v3"; phandle = <{gic}>;
            interrupt-controller; #interrupt-cells = <3>;
            reg = <0 0x8000000 0 0x10000>, <0 0x80a0000 0 0xf60000>; }};
        virt_clock: virt-clock {{ compatible = "fixed-clock"; #clock-cells = <0>;
            clock-frequency = <24000000>; }};
        serial@9000000 {{ compatible = "arm,pl011", "arm,primecell";
            reg = <0 0x9000000 0 0x1000>; interrupts = <0 1 4>;
            clocks = <&virt_clock>, <&virt_clock>;
            clock-names = "uartclk", "apb_pclk"; }};
    }};"""
REPLACED_PATHS = ("/chosen", "/cpus", "/psci", "/reserved-memory", "/__symbols__")
# The last two would start before any module is loaded.
REPLACED = ("arm,gic-v3", "arm,armv8-timer", "nxp,sysctr-timer", "arm,primecell")
# Their providers have no driver here, and nothing on the way to a panel needs them.
DROPPED = ("interconnects", "dmas", "memory-region")


def packed(values: Iterable[int], size: int = 4) -> bytes:
    return b"".join(value.to_bytes(size, "big", signed=value < 0) for value in values)


def source(node: Node) -> str:
    body = [f"{name} = [{value.hex()}];" for name, value in node.props.items()
            if name not in DROPPED]
    body += [source(child) for child in node.children
             if child.path not in REPLACED_PATHS and not child.is_a(*REPLACED)]
    return f"{node.name or '/'} {{\n{' '.join(body)}}};\n"


def clock_of(node: Node) -> Optional[Spec]:
    """The clock that a part counts. An empty name stands for its only one."""
    part = parts.part_of(node)
    if not part or part.clock is None:
        return None
    names = node.strings("clock-names") or [""]
    return dict(zip(names, node.specs("clocks", "clock"))).get(part.clock)


def clocked(root: Node) -> list[Node]:
    """The nodes whose clocks the guest reports, in its order."""
    return [node for node, _ in parts.enabled(root) if clock_of(node)]


def add_tables(root: Node, controller: Node, boot: Mapping[int, int]) -> None:
    """For tests/virtual-soc, which reads them from /vsoc."""
    rules: list[int] = []
    resets: list[int] = []
    watched: list[int] = []
    for node, part in parts.enabled(root):
        base = parts.base_of(node)
        for rule in part.reads:
            first = base + rule.offset
            rules += [first, first + (rule.times - 1) * rule.step, rule.step, rule.ones,
                      rule.zeros, rule.source - rule.offset if rule.echoed else 0,
                      rule.echoed]
        for offset, value in part.resets:
            resets += [base + offset, value]
        watched += [base + offset + alias for offset in part.watched
                    for alias in (0, part.alias)]
    clocks: list[int] = []
    for provider, cells in filter(None, map(clock_of, clocked(root))):
        clocks += [provider.number("phandle") if provider else 0, *cells]
    Node("vsoc", root).props = {
        "rules": packed(rules, 8), "resets": packed(resets, 8),
        "watched": packed(dict.fromkeys(watched), 8), "clocks": packed(clocks),
        "boot": packed((cell for write in boot.items() for cell in write), 8),
        "interrupts": controller.props.get("interrupts", b"")}


def bootable(board: Node, controller: Node, boot: Mapping[int, int]) -> bytes:
    """controller is the display controller, which needs an interrupt for each frame.

    boot has the registers that a boot loader has written, by their addresses.
    """
    root = board.copy()
    soc, gic = root.child("soc@0"), root.target("interrupt-parent")
    if not (soc and gic and soc.cells("ranges")):
        raise ToolError("the device tree lacks mainline's /soc@0, or its interrupt "
                        "controller")
    # Each range is the child's address, the parent's in two cells, and a size.
    ranges = list(soc.cells("ranges"))
    for at in range(1, len(ranges), 4):
        ranges[at] += registers.MMIO_BASE >> 32
    soc.props["ranges"] = packed(ranges)

    for bus in registers.buses(root):
        bus.props["vsoc,base"] = packed([registers.bus_base(bus)], 8)
        bus.props["compatible"] += b"vsoc,i2c\0"
    add_tables(root, controller, boot)
    return dtc.build(f"/dts-v1/; {source(root)}"
                     + VIRT.format(gic=gic.number("phandle")))
