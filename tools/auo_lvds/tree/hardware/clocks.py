# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clocks that a display pipeline can make, and how to get others."""

from typing import Callable, Iterator, NamedTuple, Optional

from auo_lvds.sheets import Mode, Sheet
from auo_lvds.tree.hardware import imx_clocks
from auo_lvds.tree.hardware.assigned import Change, Tuning
from auo_lvds.tree.hardware.chain import LINK_NAMES, Chain
from auo_lvds.tree.hardware.devices import Clock
from auo_lvds.tree.reading.fdt import Node

NXP_IMX8MP_KHZ = 74250
# PLL_P by its number, in Tegra20 and Tegra30.
TEGRA_FIXED_KHZ = {121: 216000, 179: 408000}
VC4_PLL_KHZ = 3000000
BURST = "samsung,burst-clock-frequency"
ESCAPE = "samsung,esc-clock-frequency"
DSI_BITS = 24
# How far from a panel's own clock a board's fixed one may be.
MAX_DETUNE = 0.10
# A clock that is this close to the mode's is close enough.
TOLERANCE = 0.005

Rates = Optional[list[int]]


def named_clock(node: Node, name: str) -> tuple[Optional[Node], tuple[int, ...]]:
    named = dict(zip(node.strings("clock-names"), node.specs("clocks", "clock")))
    return named.get(name, (None, ()))


def tegra(chain: Chain, controller: Node) -> Rates:
    """Rounded down: the divider, in halves, gives the next rate above the request."""
    _, cells = named_clock(controller, "parent")
    khz = TEGRA_FIXED_KHZ.get(cells[0]) if cells else None
    return [2 * khz // halves for halves in range(2, 40)] if khz else None


def burst(chain: Chain, host: Node) -> Rates:
    return [round(host.number(BURST) * chain.lanes / DSI_BITS / 1000)]


def burst_tuning(chain: Chain, host: Node, khz: int) -> Tuning:
    return Tuning(khz, [Change(host, BURST, [khz * 1000 * DSI_BITS // chain.lanes])])


def vc4(chain: Chain, host: Node) -> Rates:
    """Rounded down, since it takes the next rate that is not below the request."""
    return [VC4_PLL_KHZ * chain.lanes // DSI_BITS // n for n in range(3, 16)]


def rcar_follows(chain: Chain, controller: Node) -> bool:
    """The first channel feeds the LVDS encoder, and may have a clock generator."""
    provider, _ = named_clock(controller, "dclkin.0")
    return bool(provider and not provider.is_a("fixed-clock"))


class Rule(NamedTuple):
    """Each function takes the chain, and the node whose entry names the rule."""

    # Whether it makes whatever clock the mode has.
    follows: Callable[[Chain, Node], bool] = lambda chain, node: False
    # Or else the clocks that it makes, in kHz. None: they are not known.
    rates: Callable[[Chain, Node], Rates] = lambda chain, node: None
    # The nearest clock to this one that an overlay can give it. None: it cannot.
    tuning: Callable[[Chain, Node, int], Optional[Tuning]] = \
        lambda chain, node, khz: None
    tolerance: float = TOLERANCE


RULES = {
    Clock.OWN_PLL: Rule(lambda chain, node: True),
    Clock.FIRMWARE: Rule(lambda chain, node: True),
    Clock.SOC: Rule(),
    Clock.RCAR: Rule(rcar_follows),
    Clock.IMX6: Rule(imx_clocks.imx6_follows, imx_clocks.imx6_rates,
                     imx_clocks.imx6_tuning),
    Clock.IMX8MP: Rule(rates=imx_clocks.imx8mp_rates, tuning=imx_clocks.imx8mp_tuning,
                       tolerance=0),
    Clock.IMX93: Rule(rates=imx_clocks.imx93_rates, tuning=imx_clocks.imx93_tuning),
    Clock.IMX95: Rule(rates=imx_clocks.imx95_rates, tuning=imx_clocks.imx95_tuning),
    Clock.NXP_IMX8MP: Rule(rates=lambda chain, node: [NXP_IMX8MP_KHZ * chain.links]),
    Clock.TEGRA: Rule(rates=tegra),
    Clock.BURST: Rule(lambda chain, host: not host.number(BURST), burst, burst_tuning),
    Clock.VC4: Rule(rates=vc4),
}


class Source(NamedTuple):
    """The device that decides the pixel clock, where that is not simply the mode's."""

    node: Node
    clock: Clock
    # None: unknown.
    khz: Rates

    def makes(self, khz: int) -> bool:
        return any(abs(rate / khz - 1) <= RULES[self.clock].tolerance
                   for rate in self.khz or ())


def source_of(chain: Chain) -> Optional[Source]:
    """None also behind an unknown device, which has its own "unknown"."""
    for node, row in chain.stages:
        if not row:
            break
        if row.clock is not Clock.INPUT:
            rule = RULES[row.clock]
            if rule.follows(chain, node):
                break
            return Source(node, row.clock, rule.rates(chain, node))
    return None


def ceilings(chain: Chain) -> Iterator[tuple[int, Node, str]]:
    """Each limit on the pixel clock, whose it is, and what it depends on."""
    for node, row in chain.known:
        if row.link_khz:
            yield row.link_khz * chain.links, node, f" for {LINK_NAMES[chain.links]}"
        if row.max_khz:
            yield row.max_khz, node, ""
        if row.lane_kbit:
            yield (row.lane_kbit * chain.lanes // DSI_BITS, node,
                   f" on {chain.lanes} DSI lanes")


def tuning(chain: Chain, khz: int) -> Optional[Tuning]:
    """None where the present rates are as near to this clock as any others."""
    source = source_of(chain)
    found = RULES[source.clock].tuning(chain, source.node, khz) if source else None
    if not source or not found or any(abs(rate - khz) <= abs(found.khz - khz)
                                      for rate in source.khz or ()):
        return None
    return found


def at_clock(sheet: Sheet, mode: Mode, clock_khz: int) -> Optional[Mode]:
    """With the even line length that keeps the frame rate, if the datasheet allows."""
    htotal = mode.htotal
    if sheet.htotal and clock_khz != mode.clock_khz:
        htotal = mode.htotal * clock_khz // mode.clock_khz // 2 * 2
        htotal = min(max(htotal, sheet.htotal[0]), sheet.htotal[1])
    moved = mode._replace(clock_khz=clock_khz, htotal=htotal)
    if sheet.misfits(moved) or abs(clock_khz / mode.clock_khz - 1) > MAX_DETUNE:
        return None
    return moved


def nearest_khz(chain: Chain, clock_khz: int) -> int:
    """With the device tree's own rates."""
    maximum = min((khz for khz, _, _ in ceilings(chain)), default=None)
    source = source_of(chain)
    if not source or not source.khz:
        return min(clock_khz, maximum or clock_khz)
    allowed = [khz for khz in source.khz if not maximum or khz <= maximum]
    return min(allowed or source.khz, key=lambda khz: abs(khz - clock_khz))


def best_for(chain: Chain, clock_khz: int) -> Tuning:
    """The nearest clock that can be had, with or without a change."""
    wanted = min([clock_khz, *(khz for khz, _, _ in ceilings(chain))])
    return tuning(chain, wanted) or Tuning(nearest_khz(chain, clock_khz), [])


def hosts_without_escape_clock(chain: Chain) -> list[Node]:
    """NXP's driver for the same DSI host has other clocks, and needs no such rate."""
    return [node for node, row in chain.known if row.clock is Clock.BURST
            and "sclk_mipi" in node.strings("clock-names") and ESCAPE not in node]
