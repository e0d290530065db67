# SPDX-License-Identifier: GPL-2.0-only
"""The display pipeline: the devices between a display controller and a panel."""

import re
from typing import NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import devices, rails, vendors
from auo_lvds.tree.hardware.devices import Device, Signal
from auo_lvds.tree.reading.fdt import Node

PIXELS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
LINK_NAMES = {1: "single-link", 2: "dual-link"}
# An encoder with one of these sends two links, whatever its graph says.
PAIRED = ("fsl,dual-channel", "rockchip,dual-channel", "dual-channel")
CHANNEL_MAPPINGS = {"jeida-18": ("spwg", 18), "jeida-24": ("jeida", 24),
                    "vesa-24": ("spwg", 24)}
# Any of Allwinner's TCONs but those for TV, and the multiplexer above them.
ALLWINNER_TCON = re.compile(r"allwinner,.*tcon(?!.*(tv|top)).*")
MAX_STAGES = 32
MAX_PANEL_ENDPOINTS = 8


class Stage(NamedTuple):
    node: Node
    # Its entry in the table of devices. None: nobody has read its driver.
    row: Optional[Device]


class Order(NamedTuple):
    """When the signal runs, against the panel's prepare and unprepare."""

    start_ms: float = 0
    stop_ms: float = 0
    early: bool = False
    late: bool = False


def row_of(node: Node, port: Optional[int] = None) -> Optional[Device]:
    """port is that of the output in question, if there is one."""
    if node.name.startswith("oldi@"):
        return devices.OLDI
    if row := vendors.row_of(node, port):
        return row
    if node.is_a("ti,am65x-dss") and not port:
        return devices.AM65_OLDI
    if node.is_a("rockchip,rk3288-lvds") \
            and "lvds" not in node.string("rockchip,output"):
        return devices.ROCKCHIP_RGB
    row = next((devices.DEVICES[name] for name in node.strings("compatible")
                if name in devices.DEVICES), None)
    if row is devices.RCAR_DU and "renesas,cmms" in node:
        return devices.RCAR_DU_WITH_CMM
    if not row and ALLWINNER_TCON.fullmatch(node.string("compatible")[:100]):
        return devices.OTHER_TCON
    return row


def stage_of(output: Node) -> Stage:
    """An OLDI transmitter is a device of its own, though it has no compatible."""
    node = output.owner if output.owner.name.startswith("oldi@") else output.device
    return Stage(node, row_of(node, output.port))


def inputs(output: Node) -> list[Node]:
    """The endpoints of the same device, or channel, that can feed this output.

    For a device without a table entry they are not known, so the pipeline ends there.
    """
    row = stage_of(output).row
    ports = row.inputs if row else None
    return [end for end in output.owner.endpoints
            if ports and end.port in ports and end.parent is not output.parent
            and end.target("remote-endpoint")]


def chosen_input(output: Node) -> Optional[Node]:
    def is_off(end: Node) -> tuple[bool, bool]:
        source = end.target("remote-endpoint") or end
        return bool(source.disabled_at), end.string("status") == "disabled"

    ends = inputs(output)
    return min(ends, key=is_off) if ends else None


def enable_delays_ms(device: Node) -> tuple[float, float]:
    """What a gpio-delay node adds to the rise and the fall of a bridge's enable pin."""
    for provider, cells in device.specs("enable-gpios", "gpio"):
        if provider and provider.is_a("gpio-delay") and len(cells) == 3:
            return cells[1] / 1000, cells[2] / 1000
    return 0, 0


def order_of(stage: Stage, vdd: rails.Rail) -> Order:
    """One device's share. A bridge starts its own supplies after the panel's."""
    node, row = stage
    if not row:
        return Order()
    rise_ms, fall_ms = enable_delays_ms(node)
    if row.inputs:
        rise_ms += max((rails.rail(node, name).delay_ms(vdd) for name in node.supplies),
                       default=0)
    never_reset = bool(row.lane_kbit) and "enable-gpios" not in node
    return Order(row.start_ms + rise_ms, row.stop_ms + fall_ms, row.early,
                 row.late or never_reset)


class Chain(NamedTuple):
    # The encoder's endpoints, odd pixels first; else the node that names the panel.
    outputs: list[Node]
    # From the encoder back to the display controller, as far as that is known.
    stages: list[Stage]
    # The input by which each stage is fed.
    feeds: list[Node]
    links: int

    @property
    def device(self) -> Node:
        return self.stages[0].node

    @property
    def encoder(self) -> Optional[Device]:
        return self.stages[0].row

    @property
    def known(self) -> list[tuple[Node, Device]]:
        return [(node, row) for node, row in self.stages if row]

    @property
    def unknown_device(self) -> Optional[Node]:
        """The device without a table entry, at which the known pipeline ends."""
        return next((node for node, row in self.stages if not row), None)

    @property
    def lanes(self) -> int:
        """Of the encoder's DSI input."""
        for end in self.feeds[:1]:
            for side in (end, end.target("remote-endpoint")):
                if side and side.cells("data-lanes"):
                    return len(side.cells("data-lanes"))
        return 4

    @property
    def channel(self) -> Optional[Node]:
        """An i.MX channel whose own mapping wins over the panel's."""
        return next((node for node in self.outputs[0].lineage()
                     if "fsl,data-mapping" in node), None)

    @property
    def forced_mapping(self) -> Optional[str]:
        """What the encoder's driver sends whatever the panel asks for."""
        if self.encoder and len(self.encoder.mappings) == 1:
            return self.encoder.mappings[0]
        node = self.channel or Node()
        forced = node.string("fsl,data-mapping"), node.number("fsl,data-width")
        return next((name for name, pair in CHANNEL_MAPPINGS.items() if pair == forced),
                    None)

    def order(self, vdd: rails.Rail) -> Order:
        shares = [order_of(stage, vdd) for stage in self.stages]
        total = shares[0]._replace(start_ms=sum(share.start_ms for share in shares),
                                   stop_ms=sum(share.stop_ms for share in shares))
        switch = rails.rail(self.device, "power-supply").switch
        if self.encoder is devices.TRANSMITTER \
                and "powerdown-gpios" not in self.device \
                and (not switch or switch in vdd.chain):
            # It sends for as long as it is given a clock.
            feeder = self.stages[1].row if self.stages[1:] else None
            if not feeder or feeder.sends is not Signal.RGB:
                return total._replace(early=True, late=True)
            return total._replace(early=feeder.early, late=feeder.late)
        return total


def trace(outputs: list[Node]) -> Chain:
    stages, feeds, output = [stage_of(outputs[0])], [], outputs[0]
    while end := chosen_input(output):
        output = end.target("remote-endpoint") or end
        if stage_of(output) in stages:
            break
        if len(stages) == MAX_STAGES:
            raise ToolError(f"the display pipeline of {stages[0].node} has more than "
                            f"the maximum of {MAX_STAGES} devices")
        feeds.append(end)
        stages.append(stage_of(output))
    host = stages[-1].node.parent
    if stages[-1].row and host and (row := row_of(host)) and row.sends is Signal.DSI:
        stages.append(Stage(host, row))

    device = stages[0].node
    paired = any(name in device for name in PAIRED) \
        or device.string("rockchip,output") == "duallvds" \
        or vendors.ALLWINNER_PAIRED in outputs[0]
    return Chain(outputs, stages, feeds, 2 if paired else min(len(outputs), 2))


def pointers_to(panel: Node) -> list[tuple[Node, str]]:
    """The properties that point to a panel outside the graph."""
    return [(node, name) for node in panel.root.walk() for name in node.props
            if name.rpartition(",")[2] == "panel" and node.target(name) is panel
            and not node.path.startswith(("/__", "/aliases"))]


def odd_first(ends: list[Node]) -> list[Node]:
    return sorted(ends, key=lambda end: PIXELS[1] in (end.parent or end))


def leading_to(panel: Node) -> Optional[Chain]:
    if len(panel.endpoints) > MAX_PANEL_ENDPOINTS:
        raise ToolError(f"{panel} has more than the maximum of {MAX_PANEL_ENDPOINTS} "
                        "endpoints")
    outputs = [remote for end in odd_first(panel.endpoints)
               if (remote := end.target("remote-endpoint"))
               and remote.target("remote-endpoint") is end]
    if not outputs:
        outputs = [node for node, name in pointers_to(panel)
                   if name == "nvidia,panel"][:1]
    return trace(outputs) if outputs else None
