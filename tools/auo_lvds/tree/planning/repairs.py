# SPDX-License-Identifier: GPL-2.0-only
"""Fix what would keep the board's encoder from driving any LVDS panel.

Later steps depend on these properties, so the plan's device tree is changed as well.
"""

from auo_lvds.tree.hardware import chain, clocks
from auo_lvds.tree.planning import sites
from auo_lvds.tree.planning.plan import DISABLED, Plan


def rockchip_output(plan: Plan) -> None:
    encoder = plan.chain.device
    if sites.lacks_rockchip_output(encoder):
        encoder.props["rockchip,output"] = b"lvds\0"
        plan.edits.set(encoder, 'rockchip,output = "lvds";',
                       "Without rockchip,output, the encoder sends parallel RGB.")


def dsi_lanes(plan: Plan) -> None:
    row = plan.chain.encoder
    if not (row and row.lane_kbit and plan.chain.feeds):
        return
    own = plan.chain.feeds[0]
    host = own.target("remote-endpoint")
    if host and "data-lanes" in host and "data-lanes" not in own:
        own.props["data-lanes"] = host.props["data-lanes"]
        lanes = " ".join(map(str, own.cells("data-lanes")))
        plan.edits.set(own, f"data-lanes = <{lanes}>;", "The bridge's driver reads "
                       "data-lanes only from its own endpoint.")


def dsi_escape_clock(plan: Plan) -> None:
    for node in clocks.hosts_without_escape_clock(plan.chain):
        plan.edits.set(node, f"{clocks.ESCAPE} = <10000000>;",
                       "The DSI host's probe fails without this.")
        plan.notes.append(f"This gives {sites.name_of(node)} an escape clock of 10 "
                          "MHz, as many mainline boards do.")


def shared_phy(plan: Plan) -> None:
    """Rockchip's SoCs have one PHY for DSI and LVDS."""
    phys = {spec for spec in plan.chain.device.specs("phys", "phy") if spec.provider}
    pipeline = {stage.node for stage in plan.chain.stages}
    for node in plan.root.walk():
        if "dsi" in node.string("compatible") and node not in pipeline \
                and not node.disabled_at and phys & set(node.specs("phys", "phy")):
            plan.edits.set(node, DISABLED, "The LVDS encoder needs this host's PHY.")
            plan.notes.append(f"This disables {sites.name_of(node)}, which shares its "
                              "PHY with the LVDS encoder.")


def encoder(plan: Plan) -> None:
    for repair in (rockchip_output, dsi_lanes, dsi_escape_clock, shared_phy):
        repair(plan)
    plan.chain = chain.trace(plan.chain.outputs)
