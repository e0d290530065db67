# SPDX-License-Identifier: GPL-2.0-only
"""Plan an overlay, apply it to a copy of the device tree, and check the result."""

from typing import NamedTuple

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Finding, verdicts
from auo_lvds.tree.hardware import chain, suppliers
from auo_lvds.tree.planning import (edits, guesses, overlay, power, repairs, request,
                                    sites, video)
from auo_lvds.tree.planning.plan import DISABLED, OKAY, Plan
from auo_lvds.tree.planning.request import Form, Request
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
    # The properties that must go, each as a node's path and a name.
    deletions: list[tuple[str, str]]

    @property
    def other_findings(self) -> list[str]:
        """The lines of those that are under no verdict."""
        return [found.line for found in self.findings if not found.aspect]


def start(root: Node, asked: Request, site: sites.Site) -> Plan:
    # The device tree may have had one of our overlays before.
    taken = {node.name for node in root.children}
    suffix = next(text for text in ["", *map(str, range(2, len(taken) + 3))]
                  if f"panel-auo{text}" not in taken)
    plan = Plan(asked, f"panel-auo{suffix}", f"auo{suffix}_panel", site.panel or Node(),
                chain.trace(site.outputs), edits.Edits(f"auo{suffix}", asked.form))
    if suffix and asked.form is Form.INCLUDE:
        plan.notes.append("The device tree already has /panel-auo, so this file works "
                          "only after the one that added it. To replace that file, "
                          "give a device tree that was built without it.")
    if site.receiver:
        plan.edits.set(site.receiver, DISABLED, "The panel takes this bridge's place.")
    if site.panel:
        plan.edits.set(site.panel, DISABLED, "The new panel replaces this one.")
        for node, name in chain.pointers_to(site.panel):
            plan.edits.set(node, f"{name} = <&{plan.label}>;")
    row = plan.chain.encoder
    if row and not row.is_mainline:
        plan.notes.append(f"The device tree has the layout of {row.source}, and the "
                          "result is for that kernel.")
    if site.is_open:
        plan.notes.append(f"No panel was linked to {sites.name_of(site.encoder)}. This "
                          f"one is on its port@{site.outputs[0].port}.")
    if "reset-gpios" in plan.old:
        plan.notes.append(f"reset-gpios of {plan.old} is left out: these panels have "
                          "no such pin.")
    return plan


def enable(plan: Plan) -> None:
    """Whatever the panel needs, and the device tree has disabled."""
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
        plan.notes.append("This sets no pin multiplexing. Add pinctrl for the PWM and "
                          "the GPIOs, unless the board already has it.")


def note_on_names(plan: Plan) -> None:
    form = plan.request.form
    if form is Form.INCLUDE and not plan.root.all_labels:
        plan.notes.append("The device tree has no labels, so this file names nodes by "
                          "their paths. For labels, build it with 'make DTC_FLAGS=-@ "
                          "dtbs'.")
    elif form is Form.OVERLAY and (plan.edits.uses_numbers or not plan.root.labels):
        plan.notes.append("The device tree lacks symbols, so this overlay names nodes "
                          "by path and number, and fits only the device tree that it "
                          "was made from.")


def planned(root: Node, asked: Request) -> tuple[Plan, str]:
    """The plan, and in words where it puts the panel. Planning changes root."""
    encoder = None
    if asked.encoder:
        encoder = request.node_named(root, "--encoder", asked.encoder)
    found = sites.narrowed(sites.every(root, encoder), asked.node, encoder)
    site = sites.choose(found, asked.names_pins or bool(encoder))

    plan = start(root, asked, site)
    repairs.encoder(plan)
    video.links(plan, site)
    for step in (video.mapping, video.mode, power.vdd, power.backlight, power.off_time,
                 enable):
        step(plan)

    others = {node.path: None for other in found
              if (node := other.described) and node is not site.described}
    if others:
        plan.notes.append(f"This takes the wiring of {site.described}. --node chooses "
                          f"{' or '.join(others)}.")
    if site.panel:
        return plan, f"in place of {site.panel}"
    return plan, f"on {site.outputs[0].owner}"


def header(asked: Request, made: Fitted) -> list[str]:
    root = made.merged
    board = root.string("model") or root.string("compatible") or "this board"
    about = (f"For {asked.sheet.title} on {board}, {made.place}. Written by auo-lvds "
             "overlay, from the board's device tree alone.")
    if asked.form is Form.INCLUDE:
        about += " Include this file at the end of the board's .dts."
    return [LICENCE, *edits.comment(about, "\n".join(verdicts(made.findings)),
                                    *made.other_findings, *made.notes)]


def fit(root: Node, asked: Request) -> Fitted:
    plan, place = planned(root.copy(), asked)
    body = overlay.Writer(plan).source()
    note_on_names(plan)

    merged = source.apply(root, body)
    # These labels would tell the user less than a path does.
    for label in plan.edits.labels.values():
        del merged.source_labels[label]
    panel = merged.children_by_name[plan.name]
    findings = check.check_tree(merged, {panel.path: asked.sheet.links}, asked.config)
    findings += guesses.findings(asked, panel)

    made = Fitted(body, panel.path, place, plan.notes, merged, findings,
                  [(node.path, name) for node, name in plan.edits.deletions])
    return made._replace(text="\n".join([*header(asked, made), "", body]))
