# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clocks that a board can make, where its tree shows that."""

from typing import NamedTuple

from auo_lvds.tree import encoders
from auo_lvds.tree.encoders import Video
from auo_lvds.tree.fdt import Node

IMX6_LDB_DI0_SEL, IMX6_PLL3, IMX6_PLL3_HZ = 33, 172, 480000000
IMX8MP_VIDEO_PLL, IMX8MP_LDB, IMX8MP_PIXEL = 20, 174, 313
# The rate that the SoC's own tree sets, and that DSI counts on too.
IMX8MP_SHARED_HZ = 1039500000
IMX93_VIDEO_PLL = 10
BURST = "samsung,burst-clock-frequency"
VC4_PLL_HZ = 3000000000
BITS_A_CLOCK, DSI_BITS = 7, 24


class Assigned(NamedTuple):
    node: Node
    at: int
    hz: int


def ids(node: Node) -> list[int]:
    return [cells[0] if cells else -1
            for _, cells in node.specs("assigned-clocks", "clock")]


def assigned(device: Node, clock: int) -> list[Assigned]:
    """The rates given to one of the SoC's clocks. The first is applied last."""
    nodes = [*device.lineage(), *(end.device for end in encoders.sources(device))]
    return [Assigned(node, at, hz) for node in nodes for at, (number, hz) in enumerate(
        zip(ids(node), node.cells("assigned-clock-rates"))) if number == clock and hz]


def dsi_host(video: Video) -> tuple[Node, int]:
    """The DSI host whose clock an SN65DSI83/84 divides, and its lanes."""
    if video.device.is_a("ti,sn65dsi83", "ti,sn65dsi84"):
        for end in encoders.sources(video.device):
            ours = end.target("remote-endpoint") or end
            return end.device, len(ours.cells("data-lanes")
                                   or end.cells("data-lanes")) or 4
    return Node(), 4


def pll_hz(video: Video) -> int:
    """The rate that a link's bit clock is divided from. 0: it follows the mode."""
    device = video.device
    if device.is_a("fsl,imx6q-ldb") and (soc := device.target("clocks")):
        channel = next((node.number("reg") for node in video.outputs[0].lineage()
                        if node.parent is device), 0)
        parents = dict(zip(ids(soc), soc.specs("assigned-clock-parents", "clock")))
        parent = parents.get(IMX6_LDB_DI0_SEL + channel)
        return IMX6_PLL3_HZ if parent and parent.cells == (IMX6_PLL3,) else 0
    for name, clock in (("fsl,imx8mp-ldb", IMX8MP_VIDEO_PLL),
                        ("fsl,imx93-ldb", IMX93_VIDEO_PLL)):
        if device.is_a(name):
            return next((rate.hz for rate in assigned(device, clock)), 0)
    return 0


def possible_khz(video: Video) -> list[float]:
    """Empty: any, or not known."""
    host, lanes = dsi_host(video)
    if host.number(BURST):
        return [host.number(BURST) * lanes / DSI_BITS / 1000]
    if host.is_a("brcm,bcm2711-dsi1"):
        # Rounded down, since vc4 takes the next rate that is not below the request.
        return [VC4_PLL_HZ * lanes // DSI_BITS // n // 1000 for n in range(3, 16)]
    hz = pll_hz(video)
    dividers = range(1, 2 if video.device.is_a("fsl,imx6q-ldb") else 9)
    return [hz / n / BITS_A_CLOCK / 1000 * video.links for n in dividers if hz]


def can_retune(video: Video) -> bool:
    """Whether the rate was set for this board's panel alone."""
    return bool(dsi_host(video)[0].number(BURST)) or (
        video.device.is_a("fsl,imx8mp-ldb")
        and pll_hz(video) not in (0, IMX8MP_SHARED_HZ))


def retuned(video: Video, clock_khz: int) -> dict[Node, tuple[str, list[int]]]:
    """The properties that must change for this pixel clock."""
    host, lanes = dsi_host(video)
    if host.number(BURST):
        return {host: (BURST, [clock_khz * 1000 * DSI_BITS // lanes])}
    changes: dict[Node, tuple[str, list[int]]] = {}
    if video.device.is_a("fsl,imx8mp-ldb"):
        link_hz = clock_khz * 1000 * BITS_A_CLOCK // video.links
        rates = {IMX8MP_LDB: link_hz, IMX8MP_PIXEL: clock_khz * 1000}
        if can_retune(video):
            rates[IMX8MP_VIDEO_PLL] = 2 * link_hz
        for clock, hz in rates.items():
            for node, at, _ in assigned(video.device, clock)[:1]:
                name = "assigned-clock-rates"
                changes.setdefault(node, (name, list(node.cells(name))))[1][at] = hz
    return changes
