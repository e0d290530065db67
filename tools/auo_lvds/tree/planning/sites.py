# SPDX-License-Identifier: GPL-2.0-only
"""Find where a panel can go: the LVDS outputs, and what is linked to each."""

import re
from itertools import islice
from typing import Iterator, NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import chain, devices, panels
from auo_lvds.tree.hardware.devices import Signal
from auo_lvds.tree.reading.fdt import Node

CHANNEL = re.compile(r"(lvds-channel|channel|oldi)@\d")
RECEIVERS = ("lvds-decoder", "thine,thc63lvd1024", "ite,it6263")
FLAGS = "--vdd-gpio, --led-en-gpio and --pwm"
# Each is compared with the others, so their numbers are limited.
MAX_ENDPOINTS, MAX_SITES = 2000, 64


class Site(NamedTuple):
    # The encoder's endpoints, odd pixels first, or the node that names its panel.
    outputs: list[Node]
    # The node that records the wiring.
    panel: Optional[Node] = None
    # Nothing is linked to the outputs, so nothing says how many links there are.
    is_open: bool = False
    # A bridge that the panel would take the place of.
    receiver: Optional[Node] = None

    @property
    def encoder(self) -> Node:
        return chain.stage_of(self.outputs[0]).node

    @property
    def described(self) -> Optional[Node]:
        """The panel, or else a channel that has a panel's timing."""
        channel = self.outputs[0].owner
        return self.panel or (channel if channel.child("display-timings") else None)

    @property
    def rank(self) -> tuple[bool, ...]:
        """Whatever is nearest to working comes first."""
        node = self.described
        return (bool(self.receiver), not node, bool(node and node.disabled_at),
                bool(self.panel and self.is_open),
                bool(self.outputs[0].owner.disabled_at))


def limit(count: int, maximum: int, what: str) -> None:
    if count > maximum:
        raise ToolError(f"the device tree has too many {what}: the maximum is "
                        f"{maximum}")


def endpoint_on(owner: Node, number: int) -> Node:
    """A port's endpoint, which is planned if the device tree lacks it."""
    holder = owner
    if owner.child("ports") or not ("channel" in owner.name or any(
            child.name.startswith("port") for child in owner.children)):
        holder = owner.child_or_planned("ports")
    port = next((child for child in holder.children if child.name.startswith("port")
                 and child.number("reg") == number), None)
    if not port:
        port = holder.child_or_planned(f"port@{number}")
        port.props["reg"] = number.to_bytes(4, "big")
    ends = [child for child in port.children if child.name.startswith("endpoint")]
    return ends[0] if ends else port.child_or_planned("endpoint")


def where_the_kernel_looks(end: Node) -> Node:
    """Where a node has "ports", the kernel finds no port beside it."""
    if end.parent and end.parent.parent is end.owner and end.owner.child("ports"):
        inside = endpoint_on(end.owner, end.port)
        if "remote-endpoint" not in inside:
            return inside
    return end


def lacks_rockchip_output(node: Node) -> bool:
    """The SoC's own device tree leaves the choice of LVDS or RGB to the board's."""
    return chain.row_of(node) is devices.ROCKCHIP_RGB and "rockchip,output" not in node


def could_carry(output: Node, node: Node) -> bool:
    """Whether this is an LVDS output, as far as it and what is linked to it show."""
    device, row = chain.stage_of(output)
    if device.is_a("brcm,bcm2835-dpi"):
        # Adapters with an LVDS transmitter describe their panel as a parallel one.
        return is_panel(node)
    if not row:
        names = " ".join(device.strings("compatible"))
        if re.search("lvds|ldb|oldi", names):
            return output.port != 0 and not device.is_a(*RECEIVERS) \
                and not panels.says_lvds(device)
        return "dsi" not in names and panels.says_lvds(node)
    if row.sends is Signal.RGB or row.needs_panel_lvds:
        return panels.says_lvds(node)
    if row.ports is None:
        return row.sends is Signal.LVDS and not chain.row_of(node)
    return row.sends is Signal.LVDS and output.port in row.ports


def links_in(root: Node) -> dict[Node, Node]:
    """Each endpoint's far end, which an unfinished device tree may give one way."""
    named = {node: far for node in root.walk()
             if (far := node.target("remote-endpoint"))}
    limit(len(named), MAX_ENDPOINTS, "linked endpoints")
    links = {far: node for node, far in named.items() if far not in named}
    links |= {node: far for node, far in named.items() if named.get(far, node) is node}
    # An encoder's driver follows its enabled channel, whatever the panel's link says.
    for node, far in named.items():
        stale = links.get(far)
        if stale and stale.disabled_at and not node.disabled_at \
                and stale.device is node.device:
            links.pop(stale, None)
            links |= {far: node, node: far}
    return links


def linked(root: Node) -> Iterator[Site]:
    links = links_in(root)
    ends: dict[Node, list[Node]] = {}
    for node in root.walk():
        if node in links:
            ends.setdefault(node.owner, []).append(node)
    for owner, own in ends.items():
        outputs = [where_the_kernel_looks(links[end]) for end in chain.odd_first(own)
                   if could_carry(links[end], owner)]
        if outputs and (len(outputs) < len(own) or owner.is_a(*RECEIVERS)):
            yield Site(outputs, receiver=owner)
        elif outputs:
            yield Site(outputs, owner)
    for node in root.walk():
        panel = node.target("nvidia,panel")
        if panel and node.name == "rgb" and panels.says_lvds(panel):
            yield Site([node], panel)


def unlinked(root: Node, taken: list[Site]) -> Iterator[Site]:
    """The first link of each encoder, or channel of one, that drives nothing."""
    busy = {output.owner for site in taken for output in site.outputs}
    for node in list(root.walk()):
        row = chain.row_of(node)
        if lacks_rockchip_output(node):
            row = devices.ROCKCHIP_LVDS
        if not row or row.sends is not Signal.LVDS or not row.ports \
                or row.needs_panel_lvds:
            continue
        channels = [child for child in node.children if CHANNEL.match(child.name)]
        if any(name in node for name in chain.PAIRED):
            channels = channels[:1]
        for owner in channels or [node]:
            output = endpoint_on(owner, row.ports[0])
            if owner not in busy and not output.target("remote-endpoint"):
                yield Site([output], owner.target("fsl,panel"), is_open=True)


def is_loose_panel(node: Node) -> bool:
    """A record of the wiring that waits for a board's own overlay to link it."""
    if "compatible" in node and not panels.says_lvds(node):
        return False
    return bool(re.search("panel|display|lcd|lvds", node.name)) \
        and not re.search("dsi|dpi|rgb|parallel|edp", node.name) \
        and bool(node.target("backlight") or node.target("power-supply")) \
        and not node.endpoints


def on_named(encoder: Node) -> Iterator[Site]:
    """A device that is not known, but that the user says is an encoder."""
    ports = sorted({node.number("reg") for node in encoder.walk()
                    if re.match("port(@|$)", node.name) and node.owner is encoder})
    if chain.row_of(encoder.device) or not ports:
        return
    for end in encoder.endpoints:
        far = end.target("remote-endpoint")
        if far and is_panel(far.owner):
            yield Site([end], far.owner)
            return
    linked_ports = {end.port for end in encoder.endpoints}
    free = [port for port in ports if port and port not in linked_ports]
    yield Site([endpoint_on(encoder, free[0] if free else ports[-1] + 1)], is_open=True)


def is_panel(node: Node) -> bool:
    return panels.says_lvds(node) or "backlight" in node or "panel" in node.name


def every(root: Node, encoder: Optional[Node] = None) -> list[Site]:
    sites = list(linked(root))
    sites += islice(unlinked(root, sites), MAX_SITES + 1)
    if encoder and not any(encoder in site.outputs[0].lineage() for site in sites):
        sites += on_named(encoder)
    placed = {site.panel for site in sites}
    loose = [node for node in root.walk() if is_loose_panel(node)
             and node not in placed]
    limit(len(sites) + len(loose), MAX_SITES, "LVDS outputs and panels")
    vacant = [site for site in sites if site.is_open and not site.described]
    sites += [site._replace(panel=panel) for panel in loose for site in vacant]
    return sorted(sites, key=lambda site: site.rank)


def name_of(node: Node) -> str:
    return node.label or node.path


def encoders_of(sites: list[Site]) -> str:
    return ", ".join(dict.fromkeys(name_of(site.encoder) for site in sites))


def narrowed(sites: list[Site], path: Optional[str],
             encoder: Optional[Node]) -> list[Site]:
    if not sites:
        raise ToolError("the device tree has no LVDS panel, and no LVDS encoder that "
                        "auo-lvds knows. If a bridge board adds one, apply its overlay "
                        "first. Older kernels do not describe every SoC's display: "
                        "Linux 6.12 lacks the i.MX93's. For an encoder that auo-lvds "
                        "does not know, give --encoder NODE")
    if encoder:
        found = [site for site in sites
                 if any(encoder in output.lineage() for output in site.outputs)]
        if not found:
            raise ToolError(f"{encoder} is not one of the board's LVDS encoders: "
                            + encoders_of(sites))
        sites = found
    if path:
        paths = [node.path for site in sites if (node := site.described)]
        if path not in paths:
            raise ToolError(f"{path} is not one of the board's LVDS panels: "
                            + (", ".join(dict.fromkeys(paths)) or "it has none"))
        sites = [site for site in sites if site.described
                 and site.described.path == path]
    return sites


def choose(sites: list[Site], is_wired: bool) -> Site:
    """is_wired: the user has said how the panel is wired, so it needs no record."""
    best = sites[0]
    row = chain.stage_of(best.outputs[0]).row
    if row and row.no_panel and row.sends is Signal.LVDS and not row.needs_panel_lvds:
        raise ToolError(f"{best.encoder}: {'. '.join(row.no_panel)}")
    if not best.described and not is_wired:
        busy = ""
        if best.receiver:
            busy = f" It drives {best.receiver}, which is not a panel."
        raise ToolError(f"the device tree has the encoder {encoders_of(sites)}, but no "
                        f"LVDS panel to copy the wiring from.{busy} Say how the panel "
                        f"is wired, with --encoder {name_of(best.encoder)}, {FLAGS}")
    is_a_guess = not best.described or (best.is_open and best.panel)
    rivals = [site for site in sites if site.rank == best.rank]
    if is_a_guess and len({site.outputs[0].device for site in rivals}) > 1:
        raise ToolError("the device tree does not say which encoder drives the panel: "
                        f"give --encoder with one of {encoders_of(rivals)}")
    return best
