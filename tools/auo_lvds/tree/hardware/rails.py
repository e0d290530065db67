# SPDX-License-Identifier: GPL-2.0-only
"""A supply, followed up through its parents as the regulator core follows it."""

from typing import NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.reading.fdt import Node

MAX_PARENTS = 32
# A PMIC's load switches know no voltage, and pass on that of one of its inputs.
PMIC_SWITCHES = {
    "rockchip,rk808": {"SWITCH_REG1": "vcc8", "SWITCH_REG2": "vcc12"},
    "rockchip,rk809": {"SWITCH_REG1": "vcc9", "SWITCH_REG2": "vcc8"},
    "rockchip,rk818": {"SWITCH_REG": "vcc9"},
    "ti,tps65090": {f"fet{n}": f"infet{n}" for n in range(1, 8)},
}


def parent_of(node: Node) -> Optional[Node]:
    pmic = node.device
    inputs = PMIC_SWITCHES.get(pmic.string("compatible"), {})
    return pmic.target(f"{inputs[node.name]}-supply") if node.name in inputs \
        else node.target("vin-supply")


def is_discrete(node: Node) -> bool:
    return node.is_a("regulator-fixed", "regulator-gpio")


def gpio_of(node: Node) -> str:
    """The property that names a regulator's switch, if a GPIO is that."""
    names = ("enable-gpios", "enable-gpio")
    if node.is_a("regulator-fixed"):
        names = ("gpio", "gpios")
    return next((name for name in names if name in node), "")


class Rail(NamedTuple):
    """The regulator that a consumer names, and then its parents."""

    chain: tuple[Node, ...]

    @property
    def source(self) -> Optional[Node]:
        """The one that sets the voltage. A fixed one or a switch may leave it open."""
        for node in self.chain:
            if "regulator-max-microvolt" in node:
                return node
            if node.device.string("compatible") not in PMIC_SWITCHES \
                    and not is_discrete(node):
                break
        return None

    @property
    def mv(self) -> Optional[tuple[float, float]]:
        """The minimum and the maximum that the device tree allows."""
        node = self.source
        return (node.number("regulator-min-microvolt") / 1000,
                node.number("regulator-max-microvolt") / 1000) if node else None

    @property
    def switch(self) -> Optional[Node]:
        """The one that goes off when the panel releases it. None: it is always on."""
        for node in self.chain:
            if "regulator-always-on" in node:
                break
            if gpio_of(node) or not is_discrete(node):
                return node
        return None

    @property
    def ramp(self) -> tuple[str, float]:
        """The property that declares the switch's start-up time, and that in ms."""
        node = self.switch or Node()
        name = "regulator-enable-ramp-delay"
        name = name if name in node else "startup-delay-us"
        return name, node.number(name) / 1000

    def delay_ms(self, already_on: "Rail") -> float:
        """How long it takes to start, with those of its parents that are off."""
        total_us = 0
        for node in self.chain:
            if "regulator-always-on" in node or node in already_on.chain:
                break
            total_us += node.number("regulator-enable-ramp-delay") \
                or node.number("startup-delay-us")
        return total_us / 1000

    def side_of(self, span: Optional[tuple[int, int]]) -> int:
        """1 if the voltage is surely above the range, -1 if surely below, else 0."""
        if not (span and self.mv):
            return 0
        if self.mv[0] > span[1]:
            return 1
        return -1 if self.mv[1] < span[0] else 0


def upward(node: Optional[Node]) -> Rail:
    chain: list[Node] = []
    while node and node not in chain:
        if len(chain) > MAX_PARENTS:
            raise ToolError(f"{chain[0]} has more than the maximum of {MAX_PARENTS} "
                            "regulators above it")
        chain.append(node)
        node = parent_of(node)
    return Rail(tuple(chain))


def rail(consumer: Optional[Node], name: str) -> Rail:
    return upward(consumer.target(name) if consumer else None)
