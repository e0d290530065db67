# SPDX-License-Identifier: GPL-2.0-only
"""Hold a tree's panels against their datasheets, and against the board's drivers."""

from typing import Optional

from auo_lvds.tree.checking import binding, kernel, light, power, video
from auo_lvds.tree.checking.findings import Aspect, Finding, State, Subject
from auo_lvds.tree.hardware import panels, suppliers
from auo_lvds.tree.reading.fdt import Node

EEPROM_ADDRESS = 0x50


def available(it: Subject) -> set[Node]:
    """A disabled supplier, however far off, defers the probe for ever."""
    nodes = [it.panel]
    if it.chain:
        nodes += suppliers.devices_of(it.chain)
        for node in (*it.chain.outputs, *nodes[1:2]):
            if node.disabled_at:
                it.cannot(Aspect.PICTURE, it.panel,
                          f"the link needs {node.disabled_at}, which is disabled")
        for node in (*nodes[2:], *it.chain.feeds):
            if node.disabled_at and not it.chain.outputs[0].disabled_at:
                it.cannot(Aspect.PICTURE, it.chain.device,
                          f"its input {node.disabled_at} is disabled")

    found = set(nodes)
    for consumer, name, supplier in suppliers.needs(nodes):
        if not supplier:
            it.cannot(Aspect.PICTURE, consumer, f"{name} points to no node")
            continue
        found.add(supplier)
        if supplier.disabled_at and not consumer.disabled_at:
            it.cannot(Aspect.PICTURE, consumer,
                      f"{name} needs {supplier.disabled_at}, which is disabled")
    return found


def ddc(it: Subject) -> None:
    bus = it.panel.target("ddc-i2c-bus")
    for node in bus.children if bus else ():
        if node.cells("reg") == (EEPROM_ADDRESS,) and not node.disabled_at:
            it.cannot(Aspect.PICTURE, node, "has the EDID's address on ddc-i2c-bus")


def judge_panel(it: Subject, config: Optional[kernel.Config] = None) -> list[Finding]:
    has_stranger = bool(it.chain and it.chain.stranger)
    for mistake in binding.mistakes(it.panel, it.model, it.sheet.mapping, has_stranger):
        it.say("error", it.panel, mistake, Aspect.PICTURE, State.NEEDS)
    for blemish in binding.blemishes(it.panel, it.model):
        it.say("warning", it.panel, blemish)
    for chip, text in suppliers.shared_pins(it.panel.root, available(it)):
        it.cannot(Aspect.PICTURE, chip, f"{text}: each line needs a pin of its own")
    for each in (ddc, *video.CHECKS, *light.CHECKS, *power.CHECKS):
        each(it)
    kernel.options(it, config)
    return it.findings


def judge(root: Node, links: Optional[dict[str, int]] = None,
          config: Optional[kernel.Config] = None) -> list[Finding]:
    """links has, by its path, the links of a panel whose node does not tell them."""
    subjects = [Subject(panel, (links or {}).get(panel.path))
                for panel in panels.ours(root)]
    return list(dict.fromkeys(found for it in subjects
                              for found in judge_panel(it, config)))


def errors(findings: list[Finding]) -> list[str]:
    return [found.text for found in findings if found.level == "error"]
