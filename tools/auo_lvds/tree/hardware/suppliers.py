# SPDX-License-Identifier: GPL-2.0-only
"""What a panel's probe, and its picture, wait for; and who else claims it."""

from collections import defaultdict
from typing import Iterable, Iterator, NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import drivers, rails
from auo_lvds.tree.hardware.chain import Chain, stage_of
from auo_lvds.tree.reading.fdt import Node

Pin = tuple[Optional[Node], tuple[int, ...]]
LINKS = ("pwms", "backlight", "ddc-i2c-bus", "phys", "iommus")
# How the node that gathers a display's parts names its controllers.
GATHERS = ("ports", "allwinner,pipelines")
MAX_SUPPLIERS = 256


class Need(NamedTuple):
    consumer: Node
    name: str
    # None: the phandle leads nowhere.
    supplier: Optional[Node]


def check_count(count: int, node: Node) -> None:
    if count > MAX_SUPPLIERS:
        raise ToolError(f"{node} depends on more than the maximum of {MAX_SUPPLIERS} "
                        "devices")


def needs(nodes: Iterable[Node]) -> Iterator[Need]:
    """Those of these nodes, and of their suppliers in turn."""
    waiting = list(dict.fromkeys(nodes))
    for node in waiting:
        for name in (*node.supplies, *LINKS, *node.gpio_lists):
            if any(node.cells(name)[:1]):
                supplier = node.target(name)
                yield Need(node, name, supplier)
                if supplier and supplier not in waiting:
                    waiting.append(supplier)
                    check_count(len(waiting), waiting[0])


def devices_of(chain: Chain) -> list[Node]:
    """Each stage, a second link's encoder, and the node that gathers them."""
    found = [*(stage.node for stage in chain.stages),
             *(stage_of(output).node for output in chain.outputs)]
    found += [node for node in chain.device.root.children for name in GATHERS
              for part, _ in node.specs(name) if part and part.device in found]
    check_count(len(set(found)), chain.device)
    return list(dict.fromkeys(found))


def waited_for(node: Node) -> list[Node]:
    """The devices that must have their drivers before this one's can probe."""
    found = [node.target(name) for name in (*node.supplies, *LINKS, "pinctrl-0")]
    for name, kind in (("clocks", "clock"), ("power-domains", "power-domain"),
                       *((name, "gpio") for name in node.gpio_lists)):
        found += [spec.provider for spec in node.specs(name, kind)]
    return [each.device for each in (node.parent, *found) if each
            and each.device.parent]


def probed_first(panel: Node, chain: Optional[Chain]) -> list[Node]:
    """Every device that the panel needs a driver for, each after its suppliers."""
    order: list[Node] = []
    seen: set[Node] = set()

    def visit(node: Node) -> None:
        if node not in seen:
            seen.add(node)
            check_count(len(seen), panel)
            for supplier in waited_for(node):
                visit(supplier)
            if "compatible" in node and not node.is_a(*drivers.DRIVERLESS):
                order.append(node)

    for node in (panel, *(devices_of(chain) if chain else ())):
        visit(node.device)
    return order


def pin_of(chip: Optional[Node], cells: tuple[int, ...]) -> Pin:
    """The last cell is flags. Some controllers have a bank ahead of the number."""
    return chip, cells[:1] if chip and chip.is_a("gpio-delay") else cells[:-1] or cells


def claims(root: Node) -> dict[Pin, list[tuple[Node, str]]]:
    """Who names each GPIO."""
    found = defaultdict(list)
    for node in root.walk():
        pins = [(pin_of(*spec), name) for name in node.gpio_lists
                for spec in node.specs(name, "gpio") if spec.provider]
        if "gpio-hog" in node and node.parent:
            step, cells = node.parent.number("#gpio-cells") or 2, node.cells("gpios")
            pins = [(pin_of(node.parent, cells[at:at + step]), "gpios")
                    for at in range(0, len(cells), step)]
        for pin, name in pins if pins and not node.disabled_at else ():
            found[pin].append((node, name))
    return found


def shared_pins(root: Node,
                nodes: set[Node]) -> Iterator[tuple[Pin, list[tuple[Node, str]]]]:
    """Only regulators can share a pin. Anyone else is refused it, or outvoted."""
    for pin, users in claims(root).items():
        if len(users) > 1 and nodes.intersection(node for node, _ in users) \
                and not all(name == rails.gpio_of(node) and rails.is_discrete(node)
                            for node, name in users):
            yield pin, users


def holders(switch: Node) -> Iterator[Node]:
    """The enabled devices that can keep a switch on, or another on the same pin."""
    twins = {switch}
    for users in claims(switch.root).values():
        if (switch, rails.gpio_of(switch)) in users:
            twins.update(node for node, _ in users)
    for node in switch.root.walk():
        always_on = "regulator-always-on" in node
        passes_on = rails.is_discrete(node) or "regulator-name" in node
        if node.disabled_at or (passes_on and not always_on):
            continue
        if node in twins or any(twins.intersection(rails.rail(node, name).chain)
                                for name in node.supplies):
            yield node
