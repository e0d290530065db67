# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check: hold a board's device tree against its panel and encoder."""

from collections import defaultdict
from typing import Iterator, Optional

from auo_lvds.tree import binding, check_power, check_video, encoders, panels, rails
from auo_lvds.tree.fdt import Node
from auo_lvds.tree.findings import Finding, Subject

EEPROM_ADDRESS = 0x50

Pin = tuple[Optional[Node], tuple[int, ...]]


def needs(node: Node) -> Iterator[tuple[str, Optional[Node]]]:
    """What a node's driver waits for, and the property that names it."""
    for name in node.props:
        if name.endswith("-supply") or name in (
                "pwms", "backlight", "ddc-i2c-bus", "phys", *node.gpio_lists):
            if any(node.cells(name)[:1]):
                yield name, node.target(name)


def suppliers(it: Subject) -> set[Node]:
    """A disabled supplier, however far off, defers the probe for ever."""
    seen: set[Node] = set()
    waiting = [it.panel]
    for output in it.video.outputs if it.video else ():
        waiting.append(output.device)
        feeds = encoders.sources(output.device)
        if output.disabled_at:
            it.say("error", it.panel, f"the link needs {output.disabled_at}, which is "
                   "disabled")
        elif feeds and all(feed.disabled_at for feed in feeds):
            it.say("error", output.device,
                   f"its input {feeds[0].disabled_at} is disabled")
    for node in waiting:
        for name, supplier in needs(node) if node not in seen else ():
            if not supplier:
                it.say("error", node, f"{name} points to no node")
            elif supplier.disabled_at:
                it.say("error", node, f"{name} needs {supplier.disabled_at}, which is "
                       "disabled")
            else:
                waiting.append(supplier)
        seen.add(node)
    return seen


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


def shared_pins(root: Node, nodes: set[Node]) -> Iterator[tuple[Node, str]]:
    """Only regulators can share a pin. Anyone else is refused it, or outvoted."""
    for (chip, number), users in claims(root).items():
        if len(users) > 1 and nodes.intersection(node for node, _ in users) \
                and not all(name == rails.gpio_of(node) and rails.is_discrete(node)
                            for node, name in users):
            yield chip or root, (
                f"GPIO {' '.join(map(str, number))} is claimed by "
                + " and by ".join(f"{name} of {node}" for node, name in users))


def ddc(it: Subject) -> None:
    bus = it.panel.target("ddc-i2c-bus")
    for node in bus.children if bus else ():
        if node.cells("reg") == (EEPROM_ADDRESS,) and not node.disabled_at:
            it.say("error", node, "has the EDID's address on ddc-i2c-bus")


def check_panel(panel: Node) -> list[Finding]:
    it = Subject(panel)
    for mistake in binding.mistakes(panel, it.model, it.sheet.mapping):
        it.say("error", panel, mistake)
    for chip, text in shared_pins(panel.root, suppliers(it)):
        it.say("error", chip, text)
    for each in (ddc, *check_power.CHECKS, *check_video.CHECKS):
        each(it)
    return it.findings


def check(root: Node) -> list[Finding]:
    return list(dict.fromkeys(found for panel in panels.ours(root)
                              for found in check_panel(panel)))
