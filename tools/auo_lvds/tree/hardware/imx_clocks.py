# SPDX-License-Identifier: GPL-2.0-only
"""The video PLLs behind the i.MX LDBs, as drivers/clk/imx sets them in Linux 7.3.

A pixel takes seven bits of a link, and both clocks are divided from one PLL.
"""

from math import ceil
from typing import NamedTuple, Optional

from auo_lvds.tree.hardware import assigned
from auo_lvds.tree.hardware.assigned import Change, Tuning
from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.reading.fdt import Node, Spec

BITS_A_CLOCK = 7


class Pll(NamedTuple):
    """Clocks, by their numbers in the SoC's binding."""

    clock: int
    output: int
    ldb: int
    pixel: int
    # The clock by which a device names each child of the PLL, where that is another.
    gates: dict[int, int]


IMX8MP = Pll(20, 40, 174, 313, {172: 273, 174: 329, 313: 274})
IMX93 = Pll(10, 10, 79, 80, {79: 168})
IMX6_LDB_SELECTS, IMX6_PLL3, IMX6_PLL3_KHZ, IMX6_PLL5 = (33, 34), 172, 480000, 195
REFERENCE_HZ = 24000000
# The driver takes the next rate down in its table. These are there since Linux 6.12.
IMX93_TABLE_HZ = (1039500000, 650000000, 594000000, 560000000, 519750000, 498000000,
                  484000000, 445333333, 400000000, 393216000, 300000000)
IMX93_LATER_HZ = (477400000, 333333333, 332600000, 241900000)
IMX95_MIN_VCO_HZ = 2500000000
# How far a pixel clock is moved, to find a rate that the PLL makes exactly.
MAX_NUDGE_KHZ = 50


def other_users(chain: Chain, pll: Pll) -> list[Node]:
    """The enabled devices, beside the chain's, that have a clock from this PLL."""
    provider = assigned.provider_of(chain)
    enabled = [node for node in chain.device.root.walk() if not node.disabled_at]
    children = {pll.clock, pll.output}
    for clock, parent in assigned.parents_in(enabled).items():
        if parent == pll.output:
            children |= {clock, pll.gates.get(clock, clock)}
    own = assigned.assigners(chain)
    # A power domain lists the clocks of all that it holds.
    return [node for node in enabled if node not in own
            and "#power-domain-cells" not in node
            and any(spec.provider is provider and assigned.number_of(spec) in children
                    for spec in node.specs("clocks", "clock"))]


def feeds_both(chain: Chain, pll: Pll) -> bool:
    """Whether the PLL is the parent of the link's clock, and of the pixel clock."""
    parents = assigned.parents_in(assigned.assigners(chain))
    return all(parents.get(clock, pll.output) == pll.output
               for clock in (pll.ldb, pll.pixel))


def pll_hz(chain: Chain, pll: Pll) -> Optional[int]:
    rate = assigned.rate_of(chain, pll.clock)
    return rate.hz if rate and feeds_both(chain, pll) else None


def free_provider(chain: Chain, pll: Pll) -> Optional[Node]:
    """The clock controller, if the PLL may be given another rate."""
    if other_users(chain, pll) or not feeds_both(chain, pll):
        return None
    return assigned.provider_of(chain)


def imx8mp_makes(hz: int) -> bool:
    """Its rate is 24 MHz times m over d, where m has 16 bits of fraction."""
    dividers = {pre << post for pre in range(1, 64) for post in range(7)}
    if abs(hz - 173 * REFERENCE_HZ // 4) <= REFERENCE_HZ // 8:
        # From the usual 1039.5 MHz, the driver changes only the fraction.
        dividers = {4}
    for divider in dividers:
        m = (hz * divider * 65536 + REFERENCE_HZ // 2) // REFERENCE_HZ
        if 64 << 16 <= m <= 1023 << 16 and m * REFERENCE_HZ // (divider << 16) == hz:
            return True
    return False


def imx8mp_rates(chain: Chain, ldb: Node) -> Optional[list[int]]:
    """For any other clock, to the Hz, the LCDIF retunes the PLL under the link."""
    hz = pll_hz(chain, IMX8MP)
    if not hz:
        return None
    steps = [BITS_A_CLOCK * 1000 * n for n in range(1, 9)]
    return [hz // step for step in steps if not hz % step and imx8mp_makes(hz)]


def imx8mp_tuning(chain: Chain, ldb: Node, khz: int) -> Optional[Tuning]:
    provider = free_provider(chain, IMX8MP)
    if not provider:
        return None
    nearby = sorted(range(khz - MAX_NUDGE_KHZ, khz + MAX_NUDGE_KHZ + 1),
                    key=lambda each: (abs(each - khz), -each))
    max_khz = chain.encoder.link_khz if chain.encoder else None
    for clock_khz in nearby:
        link_hz = clock_khz * 1000 * BITS_A_CLOCK // chain.links
        if clock_khz > khz and max_khz and clock_khz > max_khz * chain.links:
            continue
        if imx8mp_makes(2 * link_hz):
            rates = {IMX8MP.clock: 2 * link_hz}
            for clock, hz in ((IMX8MP.ldb, link_hz), (IMX8MP.pixel, clock_khz * 1000)):
                if assigned.rate_of(chain, clock):
                    rates[clock] = hz
            return Tuning(clock_khz, assigned.with_rates(chain, provider, rates))
    return None


def imx93_khz(hz: int) -> list[int]:
    """Rounded up: a divider gives the highest rate that is not above the request."""
    return [ceil(hz / n / BITS_A_CLOCK / 1000) for n in range(1, 9)]


def imx93_rates(chain: Chain, ldb: Node) -> Optional[list[int]]:
    hz = pll_hz(chain, IMX93)
    table = sorted((*IMX93_TABLE_HZ, *IMX93_LATER_HZ))
    if not hz:
        return None
    return imx93_khz(max((rate for rate in table if rate <= hz), default=table[0]))


def imx93_tuning(chain: Chain, ldb: Node, khz: int) -> Optional[Tuning]:
    provider = free_provider(chain, IMX93)
    if not provider:
        return None
    max_khz = (chain.encoder.link_khz if chain.encoder else None) or khz
    choices = [(abs(each - khz), each, hz) for hz in IMX93_TABLE_HZ
               for each in imx93_khz(hz) if each <= max(khz, max_khz)]
    _, nearest, hz = min(choices)
    return Tuning(nearest, assigned.with_rates(chain, provider, {IMX93.clock: hz}))


def imx6_parent(chain: Chain, ldb: Node) -> Optional[int]:
    """Only the clock controller's own node can give the LDB's clock a parent."""
    channel = chain.outputs[0].owner.number("reg") % 2
    return assigned.parents_in([ldb.target("clocks") or Node()]).get(
        IMX6_LDB_SELECTS[channel])


def imx6_follows(chain: Chain, ldb: Node) -> bool:
    return imx6_parent(chain, ldb) == IMX6_PLL5


def imx6_rates(chain: Chain, ldb: Node) -> Optional[list[int]]:
    if imx6_parent(chain, ldb) == IMX6_PLL3:
        return [ceil(IMX6_PLL3_KHZ / BITS_A_CLOCK * chain.links)]
    return None


def imx6_tuning(chain: Chain, ldb: Node, khz: int) -> Optional[Tuning]:
    """After a reset, the parent is the memory's clock."""
    provider = ldb.target("clocks")
    if not provider or imx6_parent(chain, ldb) is not None:
        return None
    given = assigned.parents_in([provider])
    return Tuning(khz, assigned.with_values(provider, provider, assigned.PARENTS, {
        clock: Spec(provider, (IMX6_PLL5,))
        for clock in IMX6_LDB_SELECTS if clock not in given}))


def imx95_rates(chain: Chain, ldb: Node) -> Optional[list[int]]:
    """Its rates are those of the PLL's oscillator, and of its output."""
    rates = ldb.cells(assigned.RATES)
    return [round(rates[1] / BITS_A_CLOCK / 1000)] if len(rates) == 2 else None


def imx95_tuning(chain: Chain, ldb: Node, khz: int) -> Optional[Tuning]:
    """Not under a second panel, on its other channel."""
    sinks = {sink.owner for channel in ldb.children if not channel.disabled_at
             for end in channel.endpoints
             if end.port and (sink := end.target("remote-endpoint"))
             and not sink.disabled_at}
    if len(sinks) > 1 or not imx95_rates(chain, ldb):
        return None
    hz = khz * 1000 * BITS_A_CLOCK
    return Tuning(khz, [Change(ldb, assigned.RATES,
                               [hz * ceil(IMX95_MIN_VCO_HZ / hz), hz])])
