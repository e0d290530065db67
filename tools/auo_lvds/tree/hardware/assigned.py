# SPDX-License-Identifier: GPL-2.0-only
"""The clock rates and parents that a device tree assigns, and how to change them."""

from typing import Iterable, NamedTuple, Optional, Sequence, Union

from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.reading.fdt import Node, Spec

CLOCKS, RATES = "assigned-clocks", "assigned-clock-rates"
PARENTS = "assigned-clock-parents"


class Change(NamedTuple):
    """A property's new value."""

    node: Node
    name: str
    values: Sequence[Union[int, Spec]]


class Tuning(NamedTuple):
    """A pixel clock that can be had, and what must change for it."""

    khz: int
    changes: list[Change]


class Rate(NamedTuple):
    node: Node
    hz: int


def number_of(spec: Spec) -> Optional[int]:
    return spec.cells[0] if spec.cells else None


def numbers(node: Node, name: str = CLOCKS) -> list[Optional[int]]:
    return [number_of(spec) for spec in node.specs(name, "clock")]


def provider_of(chain: Chain) -> Optional[Node]:
    """The SoC's clock controller."""
    return chain.device.target(CLOCKS) or chain.device.target("clocks")


def assigners(chain: Chain) -> list[Node]:
    """A node's assignments apply at its probe. The last to probe comes first here."""
    nodes = [*(stage.node for stage in chain.stages[:0:-1]), *chain.device.lineage()]
    provider = provider_of(chain)
    return list(dict.fromkeys([*nodes, provider] if provider else nodes))


def rate_of(chain: Chain, clock: int) -> Optional[Rate]:
    for node in assigners(chain):
        for number, hz in zip(numbers(node), node.cells(RATES)):
            if number == clock and hz:
                return Rate(node, hz)
    return None


def parents_in(nodes: Iterable[Node]) -> dict[int, int]:
    """Each clock's parent. The first node that gives one wins."""
    parents: dict[int, int] = {}
    for node in nodes:
        for clock, parent in zip(numbers(node), numbers(node, PARENTS)):
            if clock is not None and parent is not None:
                parents.setdefault(clock, parent)
    return parents


def with_values(node: Node, provider: Node, name: str,
                wanted: dict[int, Union[int, Spec]]) -> list[Change]:
    """Give some clocks a rate or a parent, and keep what the node gives the others."""
    clocks = node.specs(CLOCKS, "clock")
    missing = [Spec(provider, (clock,)) for clock in wanted
               if clock not in numbers(node)]
    values: list[Union[int, Spec]]
    values = [*node.cells(name)] if name == RATES else [*node.specs(name, "clock")]
    before = list(values)
    for at, spec in enumerate([*clocks, *missing]):
        if spec.cells and spec.cells[0] in wanted:
            values += [0] * (at + 1 - len(values))
            values[at] = wanted[spec.cells[0]]
    changes = [Change(node, CLOCKS, [*clocks, *missing])] if missing else []
    if values != before:
        changes.append(Change(node, name, values))
    return changes


def with_rates(chain: Chain, provider: Node, rates: dict[int, int]) -> list[Change]:
    """Each where it is given now, or else on the encoder."""
    places: dict[Node, dict[int, Union[int, Spec]]] = {}
    for clock, hz in rates.items():
        given = rate_of(chain, clock)
        places.setdefault(given.node if given else chain.device, {})[clock] = hz
    return [change for node, wanted in places.items()
            for change in with_values(node, provider, RATES, wanted)]
