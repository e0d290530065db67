# SPDX-License-Identifier: GPL-2.0-only
"""Plan the links, the mapping and the timing."""

from typing import Optional

from auo_lvds import timing
from auo_lvds.sheets import GENERIC, PADDED_WIDTHS
from auo_lvds.tree.checking import colours, modes
from auo_lvds.tree.hardware import assigned, chain, clocks, devices, panels, vendors
from auo_lvds.tree.hardware.devices import Chooser, Clock
from auo_lvds.tree.planning import sites
from auo_lvds.tree.planning.plan import DISABLED, Plan
from auo_lvds.tree.reading.fdt import Node, Spec

FIRST_LINK = "The panel is single-link, and takes the first of the board's two links."


def join(plan: Plan, one: Node, other: Node) -> None:
    for end, far in ((one, other), (other, one)):
        if end.target("remote-endpoint") is not far:
            plan.edits.set(end, f"remote-endpoint = {plan.edits.phandle(far)};")


def feed_oldi(plan: Plan, oldi: Node) -> None:
    """The SoC's own device tree leaves its transmitters unlinked."""
    if chain.inputs(sites.endpoint_on(oldi, 1)):
        return
    source = sites.endpoint_on(oldi.device, 0)
    if oldi.number("reg") and source.parent:
        source = source.parent.child_or_planned("endpoint@1")
        source.props["reg"] = (1).to_bytes(4, "big")
    join(plan, source, sites.endpoint_on(oldi, 0))


def second_link(plan: Plan) -> Optional[Node]:
    """The endpoint for the even pixels. An i.MX6 takes a property instead."""
    device, row = plan.chain.stages[0]
    if not row or not row.ports or row.links != 2:
        return None
    if len(row.ports) == 2:
        return sites.endpoint_on(device, row.ports[1])
    if companion := device.target("renesas,companion"):
        return sites.endpoint_on(companion, 1)
    if row is devices.OLDI and device.parent and not device.number("reg"):
        if second := device.parent.child("oldi@1"):
            for one, other in ((device, second), (second, device)):
                plan.edits.set(one, f"ti,companion-oldi = {plan.edits.phandle(other)};")
            plan.edits.set(second, "ti,secondary-oldi;")
            return sites.endpoint_on(second, 1)
    if row.source in (devices.IMX6_LDB.source, vendors.NXP) \
            and row is not vendors.NXP_IMX95:
        plan.edits.set(device, "fsl,dual-channel;")
        plan.chain = plan.chain._replace(links=2)
    return None


def first_link(outputs: list[Node]) -> Node:
    """The lowest port, or the lowest channel, or the R-Car encoder that leads."""
    def place(end: Node) -> tuple[int, int, bool]:
        channel = 0 if end.owner is end.device else end.owner.number("reg")
        return end.port, channel, "renesas,companion" not in end.device

    return min(outputs, key=place)


def unpair_channels(plan: Plan) -> None:
    """An i.MX LDB with fsl,dual-channel sends two links, whatever its graph says."""
    ldb = plan.chain.device
    if not plan.edits.delete(ldb, "fsl,dual-channel", "The panel is single-link."):
        return
    del ldb.props["fsl,dual-channel"]
    plan.chain = chain.trace(plan.chain.outputs)
    for channel in ldb.children:
        if sites.CHANNEL.match(channel.name) and not channel.disabled_at \
                and channel is not plan.chain.outputs[0].owner:
            plan.edits.set(channel, DISABLED)
    plan.notes.append(FIRST_LINK)


def links(plan: Plan, site: sites.Site) -> None:
    wanted, row, outputs = plan.request.sheet.links, plan.chain.encoder, site.outputs
    if wanted > plan.chain.links and site.is_open:
        if second := second_link(plan):
            plan.chain = chain.trace([*outputs, second])
    elif wanted == len(outputs) == 1 and "fsl,dual-channel" in plan.chain.device:
        unpair_channels(plan)
    elif wanted < len(outputs) and row and row.can_unpair:
        plan.chain = chain.trace([first_link(outputs)])
        plan.notes.append(FIRST_LINK)
        for output in outputs:
            if row is devices.OLDI and output is plan.chain.outputs[0]:
                plan.edits.set(output.owner, "ti,companion-oldi = <0>;")
            elif output.owner is not output.device and output not in plan.chain.outputs:
                plan.edits.set(output.owner, DISABLED)

    for end in plan.chain.feeds:
        source = end.target("remote-endpoint")
        if source and not source.target("remote-endpoint"):
            join(plan, end, source)
    if row is devices.OLDI:
        for output in plan.chain.outputs:
            feed_oldi(plan, output.owner)
    if row is vendors.ROCKCHIP:
        for route in vendors.lvds_routes(plan.root):
            plan.edits.set(route, DISABLED, "With a boot logo, Rockchip's kernel would "
                           "take our panel for its own, and write into its memory.")


def mapping(plan: Plan) -> None:
    plan.mapping, row = plan.request.sheet.mapping, plan.chain.encoder
    choices = [name for name in row.mappings if name != row.doubtful] if row else []
    if row and row.chooser is Chooser.WIRING:
        # The display controller may choose its pins by this.
        former = panels.former(plan.chain.outputs[0])
        wired = panels.mapping_of(former) if former else None
        choices = [wired] if wired else []
    if plan.mapping not in choices:
        plan.mapping = next((choice for choice in choices
                             if colours.same_colours(choice, plan.mapping)),
                            plan.mapping)
    if channel := plan.chain.channel:
        kind, bits = chain.CHANNEL_MAPPINGS[plan.mapping]
        plan.edits.set(channel, f'fsl,data-mapping = "{kind}";',
                       "This mapping overrides the panel's.")
        plan.edits.set(channel, f"fsl,data-width = <{bits}>;")


def fits(plan: Plan, given: timing.Timing) -> bool:
    return not any(why for _, row in plan.chain.known
                   for why in modes.unsupported(row, given))


def mode(plan: Plan) -> None:
    sheet = plan.request.sheet
    native = timing.native(sheet)
    assert native
    tuning = clocks.best_for(plan.chain, native.clock_khz)
    moved = clocks.at_clock(sheet, native.mode, tuning.khz) or native.mode

    choices = [timing.with_porches(moved)._replace(high=native.high)]
    if moved[1:] == native.mode[1:]:
        choices.insert(0, native._replace(clock_khz=moved.clock_khz))
    for padded, width in PADDED_WIDTHS.items():
        if moved.hactive == width and padded < moved.htotal:
            choices.append(timing.with_porches(moved._replace(hactive=padded)))
    best = next((choice for choice in choices if fits(plan, choice)), choices[0])

    # The panel's other modes would not get their clocks from a fixed rate.
    source = clocks.source_of(plan.chain)
    is_fixed = bool(source and source.khz) or any(
        change.name != assigned.PARENTS for change in tuning.changes[-1:])
    if best != native or is_fixed or plan.request.model == GENERIC:
        plan.timing = best
    for node, name, values in tuning.changes:
        cells = (plan.edits.phandle(*value) if isinstance(value, Spec) else f"<{value}>"
                 for value in values)
        plan.edits.set(node, f"{name} = {', '.join(cells)};",
                       "This gives the panel its clock.")
    if source and source.clock is Clock.IMX6 and tuning.changes:
        plan.notes.append("The LDB gets the video PLL as its parent. HDMI can retune "
                          "that PLL, so the two may not be on together.")
