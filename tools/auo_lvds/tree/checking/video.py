# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the display pipeline: its graph, its drivers and its LVDS links."""

from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, name_of
from auo_lvds.tree.hardware import panels, vendors
from auo_lvds.tree.hardware.chain import LINK_NAMES, PIXELS, Chain
from auo_lvds.tree.hardware.devices import Device, Signal

PICTURE = Aspect.PICTURE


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


def stages(board: Board, chain: Chain) -> None:
    for node, row in chain.stages:
        if not row:
            board.unknown(PICTURE, Code.DRIVER_UNKNOWN, node,
                          f"the driver for {node.string('compatible')} was not checked")
        elif row.picture_doubt:
            board.unknown(PICTURE, Code.DRIVER_QUIRK, node, row.picture_doubt)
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
    if chain.encoder is vendors.ROCKCHIP:
        for route in vendors.lvds_routes(board.panel.root):
            board.cannot(PICTURE, Code.ROCKCHIP_ROUTE, route,
                         "with a boot logo, Rockchip's kernel treats any panel as its "
                         "own, and overwrites this driver's memory")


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
    if row.lane_kbit and used == [3]:
        board.cannot(PICTURE, Code.ENCODER_PORT, chain.device,
                     "its driver cannot drive channel B alone before Linux 7.4",
                     "Wire the panel to channel A, on port@2.")
    elif row.ports and not set(used) <= set(row.ports):
        board.cannot(PICTURE, Code.ENCODER_PORT, chain.device,
                     f"its driver looks for the panel on port@{row.ports[0]}")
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
        stages(board, chain)
        if chain.encoder:
            link_count(board, chain, chain.encoder)
            output_ports(board, chain, chain.encoder)


CHECKS = (graph, pipeline)
