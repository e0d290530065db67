# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clocks that a chain can make, and the rates that an overlay can change."""

from math import ceil
from typing import Callable, Iterator, NamedTuple, Optional

from auo_lvds.sheets import Mode, Sheet
from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.reading.fdt import Node

IMX6_LDB_DI0_SEL, IMX6_PLL3, IMX6_PLL3_KHZ = 33, 172, 480000
IMX8MP_VIDEO_PLL, IMX8MP_LDB, IMX8MP_PIXEL = 20, 174, 313
# The rate that the SoC's own tree sets, and that DSI counts on too.
IMX8MP_SHARED_HZ = 1039500000
IMX93_VIDEO_PLL = 10
IMX95_LEAST_VCO_HZ = 2500000000
NXP_IMX8MP_KHZ = 74250
# PLL_P by its number, in Tegra20 and Tegra30. The driver retunes only PLL_D.
TEGRA_FIXED_KHZ = {121: 216000, 179: 408000}
VC4_PLL_KHZ = 3000000
BURST, RATES = "samsung,burst-clock-frequency", "assigned-clock-rates"
BITS_A_CLOCK, DSI_BITS = 7, 24
# How far from a panel's own clock a board's fixed one may be.
MOST_DETUNE = 0.10

Rates = Optional[list[int]]


class Assigned(NamedTuple):
    node: Node
    at: int
    hz: int


def ids(node: Node) -> list[int]:
    return [cells[0] if cells else -1
            for _, cells in node.specs("assigned-clocks", "clock")]


def assigned(chain: Chain, clock: int) -> Optional[Assigned]:
    """The rate that is given last to one of the SoC's clocks."""
    for node in [*chain.device.lineage(), *(stage.node for stage in chain.stages[1:])]:
        for at, (number, hz) in enumerate(zip(ids(node), node.cells(RATES))):
            if number == clock and hz:
                return Assigned(node, at, hz)
    return None


def divided(chain: Chain, clock: int) -> Rates:
    """Rounded up: a divider gives the greatest rate that is not above the request."""
    pll = assigned(chain, clock)
    if not pll:
        return None
    return [ceil(pll.hz / n / BITS_A_CLOCK / 1000 * chain.links) for n in range(1, 9)]


def imx6(chain: Chain, ldb: Node) -> Rates:
    soc = ldb.target("clocks") or Node()
    parents = dict(zip(ids(soc), soc.specs("assigned-clock-parents", "clock")))
    parent = parents.get(IMX6_LDB_DI0_SEL + chain.outputs[0].owner.number("reg"))
    if parent and parent.cells == (IMX6_PLL3,):
        return [ceil(IMX6_PLL3_KHZ / BITS_A_CLOCK * chain.links)]
    return None


def imx95(chain: Chain, ldb: Node) -> Rates:
    """Its rates are those of the PLL's oscillator, and of its output."""
    rates = ldb.cells(RATES)
    return [round(rates[1] / BITS_A_CLOCK / 1000)] if len(rates) == 2 else None


def tegra(chain: Chain, controller: Node) -> Rates:
    """Rounded down: the divider, in halves, gives the next rate above the request."""
    named = dict(zip(controller.strings("clock-names"),
                     controller.specs("clocks", "clock")))
    parent = named.get("parent")
    khz = TEGRA_FIXED_KHZ.get(parent.cells[0]) if parent and parent.cells else None
    return [2 * khz // halves for halves in range(2, 40)] if khz else None


def burst(chain: Chain, host: Node) -> Rates:
    if host.number(BURST) and chain.encoder and chain.encoder.lane_kbit:
        return [round(host.number(BURST) * chain.lanes / DSI_BITS / 1000)]
    return None


def vc4(chain: Chain, host: Node) -> Rates:
    """Rounded down, since it takes the next rate that is not below the request."""
    return [VC4_PLL_KHZ * chain.lanes // DSI_BITS // n for n in range(3, 16)]


RULES: dict[str, Callable[[Chain, Node], Rates]] = {
    "imx6": imx6, "imx95": imx95, "tegra": tegra, "burst": burst, "vc4": vc4,
    "imx8mp": lambda chain, _: divided(chain, IMX8MP_VIDEO_PLL),
    "imx93": lambda chain, _: divided(chain, IMX93_VIDEO_PLL),
    "nxp-imx8mp": lambda chain, _: [NXP_IMX8MP_KHZ * chain.links],
}


class Source(NamedTuple):
    """The device that can make only some clocks."""

    node: Node
    rule: str
    khz: list[int]


def source_of(chain: Chain) -> Optional[Source]:
    for node, row in chain.known:
        if row.clock and (rates := RULES[row.clock](chain, node)):
            return Source(node, row.clock, rates)
    return None


def ceilings(chain: Chain) -> Iterator[tuple[int, Node, str]]:
    """Each limit on the pixel clock, whose it is, and what it depends on."""
    for node, row in chain.known:
        if row.link_khz:
            yield row.link_khz * chain.links, node, f" on {chain.links} link(s)"
        if row.most_khz:
            yield row.most_khz, node, ""
        if row.lane_kbit:
            yield (row.lane_kbit * chain.lanes // DSI_BITS, node,
                   f" on {chain.lanes} DSI lane(s)")


def can_retune(chain: Chain) -> bool:
    """Whether the rate was set for this board's panel alone."""
    source = source_of(chain)
    if source and source.rule == "imx8mp":
        pll = assigned(chain, IMX8MP_VIDEO_PLL)
        return bool(pll and pll.hz != IMX8MP_SHARED_HZ)
    return bool(source and source.rule in ("burst", "imx95"))


def retuned(chain: Chain, clock_khz: int) -> dict[Node, tuple[str, list[int]]]:
    """The properties that must change for this pixel clock."""
    source, hz = source_of(chain), clock_khz * 1000
    if source and source.rule == "burst":
        return {source.node: (BURST, [hz * DSI_BITS // chain.lanes])}
    if source and source.rule == "imx95":
        pll_hz = hz * BITS_A_CLOCK
        return {source.node: (RATES,
                              [pll_hz * ceil(IMX95_LEAST_VCO_HZ / pll_hz), pll_hz])}

    changes: dict[Node, tuple[str, list[int]]] = {}
    if chain.encoder and chain.encoder.clock == "imx8mp":
        link_hz = hz * BITS_A_CLOCK // chain.links
        rates = {IMX8MP_LDB: link_hz, IMX8MP_PIXEL: hz}
        if can_retune(chain):
            rates[IMX8MP_VIDEO_PLL] = 2 * link_hz
        for clock, rate in rates.items():
            if found := assigned(chain, clock):
                cells = list(found.node.cells(RATES))
                changes.setdefault(found.node, (RATES, cells))[1][found.at] = rate
    return changes


def at_clock(sheet: Sheet, mode: Mode, clock_khz: int) -> Optional[Mode]:
    """With the even line length that keeps the frame rate, if the sheet allows it."""
    htotal = mode.htotal
    if sheet.htotal and clock_khz != mode.clock_khz:
        htotal = mode.htotal * clock_khz // mode.clock_khz // 2 * 2
        htotal = min(max(htotal, sheet.htotal[0]), sheet.htotal[1])
    moved = mode._replace(clock_khz=clock_khz, htotal=htotal)
    if sheet.misfits(moved) or abs(clock_khz / mode.clock_khz - 1) > MOST_DETUNE:
        return None
    return moved


def nearest_khz(chain: Chain, clock_khz: int, retuning: bool) -> int:
    most = min((khz for khz, _, _ in ceilings(chain)), default=None)
    source = source_of(chain)
    if not source or (retuning and can_retune(chain)):
        return min(clock_khz, most or clock_khz)
    allowed = [khz for khz in source.khz if not most or khz <= most]
    return min(allowed or source.khz, key=lambda khz: abs(khz - clock_khz))
