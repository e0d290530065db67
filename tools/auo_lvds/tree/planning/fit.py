# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay: plan an overlay, apply it to a copy of the tree, and check that."""

from typing import NamedTuple

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Finding, verdicts
from auo_lvds.tree.hardware import chain, suppliers
from auo_lvds.tree.planning import edits, guesses, overlay, power, request, sites, video
from auo_lvds.tree.planning.plan import DISABLED, OKAY, Plan
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading import source
from auo_lvds.tree.reading.fdt import Node

LICENCE = "// SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)"


class Fitted(NamedTuple):
    text: str
    # The new node's.
    path: str
    # Where the panel went, in words.
    place: str
    notes: list[str]
    merged: Node
    findings: list[Finding]


def start(root: Node, asked: Request, site: sites.Site) -> Plan:
    # The tree may have had one of our overlays before.
    taken = {node.name for node in root.children}
    suffix = next(text for text in ["", *map(str, range(2, len(taken) + 3))]
                  if f"panel-auo{text}" not in taken)
    plan = Plan(asked, f"panel-auo{suffix}", f"auo{suffix}_panel", site.panel or Node(),
                chain.trace(site.outputs), edits.Edits(f"auo{suffix}"))
    if site.receiver:
        plan.edits.set(site.receiver, DISABLED, "The panel takes this bridge's place.")
    if site.panel:
        plan.edits.set(site.panel, DISABLED, "The board's own panel makes way.")
        for node, name in chain.namers(site.panel):
            plan.edits.set(node, f"{name} = <&{plan.label}>;")
    row = plan.chain.encoder
    if row and not row.is_mainline:
        plan.notes.append(f"The tree has the layout of {row.source}, and the overlay "
                          "is for that kernel.")
    if site.is_open:
        plan.notes.append(f"The tree linked no panel to {site.encoder}. This one hangs "
                          f"on {site.outputs[0].parent}.")
    if "reset-gpios" in plan.old:
        plan.notes.append(f"reset-gpios of {plan.old} is left out: these panels have "
                          "no such pin.")
    return plan


def enable(plan: Plan) -> None:
    """Whatever the picture and the light need, and the tree has disabled."""
    pins = (plan.vdd_pin, plan.held_pin, plan.led_pin)
    wanted = [*suppliers.devices_of(plan.chain), *plan.chain.outputs, *plan.chain.feeds,
              *(end.target("remote-endpoint") for end in plan.chain.feeds),
              plan.vdd, plan.vled, plan.backlight, plan.pwm.chip if plan.pwm else None,
              plan.old.target("ddc-i2c-bus"), *(pin.provider for pin in pins if pin)]
    nodes = [node for node in wanted if node]
    nodes += [need.supplier for need in suppliers.needs(nodes) if need.supplier]
    disabled = dict.fromkeys(above for node in nodes for above in node.lineage()
                             if above.string("status") == "disabled")
    for node in disabled:
        plan.edits.set(node, OKAY)
    if disabled:
        plan.notes.append(f"This enables {', '.join(map(sites.name_of, disabled))}.")
    if plan.request.names_pins or (
            plan.pwm and plan.pwm.chip in disabled
            and "pinctrl-0" not in plan.pwm.chip):
        plan.notes.append("The pin multiplexing is left to you: add pinctrl for the "
                          "PWM and the GPIOs.")


def fit(root: Node, asked: Request) -> Fitted:
    encoder = None
    if asked.encoder:
        encoder = request.node_named(root, "--encoder", asked.encoder)
    found = sites.narrowed(sites.every(root, encoder), asked.node, encoder)
    site = sites.choose(found, asked.names_pins or bool(encoder))

    asked, notes, doubts = guesses.settle(asked, site)
    plan = start(root, asked, site)
    plan.notes += notes
    video.links(plan, site)
    for step in (video.mapping, video.mode, power.vdd,
                 power.backlight,
                 enable):
        step(plan)
    body = overlay.Writer(plan).source()
    merged = source.apply(root, body)
    path = f"/{plan.name}"
    findings = check.check_tree(merged, {path: asked.sheet.links}, asked.config)
    findings += doubts
    plan.notes += [found.text for found in findings if found.level == "note"]

    others = {node.path: None for other in found
              if (node := other.described) and node is not site.described}
    if others:
        plan.notes.append(f"This takes the wiring of {site.described}. --node chooses "
                          f"{' or '.join(others)}.")
    if plan.edits.uses_numbers or not root.labels:
        plan.notes.append("The tree lacks symbols, so this overlay names its nodes by "
                          "path and number, and fits only the tree that it was made "
                          "from.")
    place = f"in place of {site.panel}" if site.panel else f"on {site.outputs[0].owner}"
    board = root.string("model") or root.string("compatible") or "this board"
    header = edits.comment(
        f"{asked.sheet.title} on {board}, {place}. Written by auo-lvds overlay, from "
        "the board's tree alone.", "\n".join(verdicts(findings)), *plan.notes)
    return Fitted("\n".join([LICENCE, *header, "", body]), path, place, plan.notes,
                  merged, findings)
