# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the display pipeline: its graph, its drivers and its LVDS links."""

from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import clocks, panels, vendors
from auo_lvds.tree.hardware.chain import LINK_NAMES, PIXELS, Chain
from auo_lvds.tree.hardware.devices import Device, Lanes, Signal

PICTURE = Aspect.PICTURE
MAX_DSI_LANES = 4


def graph(board: Board) -> None:
    panel, chain = board.panel, board.chain
    for end in (*panel.endpoints, *(chain.feeds if chain else ())):
        remote = end.target("remote-endpoint")
        if not remote or remote.target("remote-endpoint") is not end:
            other = name_of(remote) if remote else "its remote-endpoint"
            board.cannot(PICTURE, Code.GRAPH_ONE_WAY, end,
                         f"{other} does not point back")
    if not chain and not panel.endpoints:
        board.needs(PICTURE, Code.ENCODER_MISSING, panel,
                    "has no port. From Linux 6.12, LVDS encoders find their panel "
                    "through a port, not by fsl,panel")
    marks = [mark for node in panel.walk() for mark in PIXELS if mark in node]
    if marks and board.links == 1:
        board.cannot(PICTURE, Code.LINK_ORDER, panel,
                     f"has {marks[0]}, but {board.model} is single-link",
                     "Delete the property.")
    if chain and len(chain.outputs) == 2 and sorted(marks) != sorted(PIXELS):
        board.cannot(PICTURE, Code.LINK_ORDER, panel,
                     "its two ports do not say which has the odd pixels")


def ports(board: Board, chain: Chain) -> None:
    """Where a node has "ports", of_graph_get_port_by_id() looks nowhere else."""
    sources = [end.target("remote-endpoint") or end for end in chain.feeds]
    for end in (*chain.outputs, *chain.feeds, *sources):
        port = end.parent
        if port and port.parent is end.owner and end.owner.child("ports"):
            board.cannot(PICTURE, Code.PORT_IGNORED, port,
                         'is beside a "ports" node, so the kernel does not find it')


def dsi_lanes(board: Board, chain: Chain) -> None:
    for (node, row), end in zip(chain.stages, chain.feeds):
        if not row or not row.lanes or row.no_panel:
            continue
        lanes = end.cells("data-lanes")
        if not lanes and row.lanes is Lanes.OWN_OR_HOSTS:
            lanes = (end.target("remote-endpoint") or end).cells("data-lanes")
        if not 1 <= len(lanes) <= MAX_DSI_LANES:
            board.cannot(PICTURE, Code.DSI_LANES, end,
                         f"has {len(lanes) or 'no'} data-lanes, and the driver of "
                         f"{name_of(node)} needs 1 to {MAX_DSI_LANES} on this endpoint")


def dsi_escape_clock(board: Board, chain: Chain) -> None:
    for node in clocks.hosts_without_escape_clock(chain):
        board.cannot(PICTURE, Code.DSI_ESCAPE_CLOCK, node,
                     f"has no {clocks.ESCAPE}, so its probe fails")


def rockchip_routes(board: Board, chain: Chain) -> None:
    if chain.encoder is not vendors.ROCKCHIP \
            or vendors.ROCKCHIP_ROUTE_FIXED <= board.kernel_version < (6, 2):
        return
    for route in vendors.lvds_routes(board.panel.root):
        board.cannot(PICTURE, Code.ROCKCHIP_ROUTE, route,
                     "with a boot logo, Rockchip's kernel treats any panel as its own, "
                     "and overwrites this driver's memory. Its 6.1.75 does so, and its "
                     "6.1.141 no longer does")


def stages(board: Board, chain: Chain) -> None:
    for node, row in chain.stages:
        if not row:
            board.unknown(PICTURE, Code.DRIVER_UNKNOWN, node,
                          f"the driver for {node.string('compatible')} was not checked")
        elif row.picture_doubt:
            board.unknown(PICTURE, Code.DRIVER_QUIRK, node, row.picture_doubt)
        if row and row.no_lvds_format:
            board.cannot(PICTURE, Code.DPI_FORMAT, node, row.no_lvds_format)
    node, row = chain.stages[-1]
    if row and row.inputs and row.sends is Signal.LVDS:
        board.needs(PICTURE, Code.INPUT_MISSING, node, "nothing feeds it")
    elif row and row.inputs:
        board.unknown(PICTURE, Code.INPUT_MISSING, node,
                      "the device tree does not show what feeds it",
                      "Check that its display controller is enabled.")
    if chain.encoder and chain.encoder.no_panel:
        board.cannot(PICTURE, Code.ENCODER_UNSUPPORTED, chain.device,
                     *chain.encoder.no_panel)


def hidden_links(board: Board, chain: Chain) -> None:
    former = panels.former(chain.outputs[0], board.panel)
    if not (former and panels.has_one_link(former)):
        board.unknown(PICTURE, Code.LINK_COUNT_UNKNOWN, chain.device,
                      "the device tree does not show whether the transmitter after it "
                      "is single-link or dual-link")
    elif board.links == 2:
        board.cannot(PICTURE, Code.LINK_COUNT, board.panel,
                     f"{board.model} is dual-link, but the board's transmitter was "
                     f"made for the single-link {name_of(former)}",
                     "Use a dual-link transmitter.")


def link_count(board: Board, chain: Chain, row: Device) -> None:
    if not row.links:
        hidden_links(board, chain)
    elif chain.links > row.links:
        board.cannot(PICTURE, Code.LINK_COUNT, chain.device,
                     "is single-link, but is described as dual-link")
    elif board.links and board.links != chain.links:
        if board.links == 1:
            fix = "Remove the second link from the board's device tree."
        elif row.links == 2:
            fix = "If the board has the second link, describe it."
        else:
            fix = "Use a dual-link encoder."
        board.cannot(PICTURE, Code.LINK_COUNT, board.panel,
                     f"{board.model} is {LINK_NAMES[board.links]}, but "
                     f"{name_of(chain.device)} sends {LINK_NAMES[chain.links]}", fix)
    if len(chain.outputs) == 1 and chain.device.target("ti,companion-oldi"):
        board.cannot(PICTURE, Code.LINK_COUNT, chain.device,
                     "ti,companion-oldi asks for a second link or a second panel",
                     "Delete it, or set it to <0>.")


def output_ports(board: Board, chain: Chain, row: Device) -> None:
    used = [end.port for end in chain.outputs]
    if row.lane_kbit and used == [3] and board.kernel_version < (7, 4):
        board.cannot(PICTURE, Code.ENCODER_PORT, chain.device,
                     "its driver cannot drive channel B alone before Linux 7.4",
                     "Wire the panel to channel A, on port@2.")
    elif row.ports and not set(used) <= set(row.ports):
        board.cannot(PICTURE, Code.ENCODER_PORT, chain.device,
                     f"its driver looks for the panel on port@{row.ports[0]}")
    elif row.first_endpoint and any(end.number("reg") for end in chain.outputs):
        board.cannot(PICTURE, Code.ENCODER_PORT, chain.device,
                     "its driver looks for the panel only on endpoint 0 of the port",
                     "Delete the endpoint's reg, or set it to <0>.")
    if row.odd_first and used != sorted(used):
        board.cannot(PICTURE, Code.LINK_ORDER, chain.device,
                     "its probe fails if the first link has the even pixels",
                     "Put the odd pixels on the first link, and swap the two cables.")
    if row.needs_panel_lvds and not board.panel.is_a("panel-lvds"):
        board.cannot(PICTURE, Code.NEEDS_PANEL_LVDS, board.panel,
                     'is not compatible with "panel-lvds", so Allwinner\'s driver '
                     "sends parallel RGB")


def pipeline(board: Board) -> None:
    if chain := board.chain:
        for each in (ports, dsi_lanes, dsi_escape_clock, stages, rockchip_routes):
            each(board, chain)
        if chain.encoder:
            link_count(board, chain, chain.encoder)
            output_ports(board, chain, chain.encoder)


CHECKS = (graph, pipeline)
