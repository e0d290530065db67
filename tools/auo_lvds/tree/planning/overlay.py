# SPDX-License-Identifier: GPL-2.0-only
"""Write a plan out as source: an overlay, or a file for the board's .dts to include.

An overlay cannot delete a property, so the panel gets a new node. The board's own
is disabled, and whatever pointed to it is pointed to ours.
"""

from typing import Optional

from auo_lvds.sheets import GENERIC, PWM_LIMITS, WAITS
from auo_lvds.timing import PARTS, Timing
from auo_lvds.tree.checking import binding
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.hardware.chain import PIXELS
from auo_lvds.tree.hardware.devices import Chooser
from auo_lvds.tree.planning.edits import CELLS, Lines, block
from auo_lvds.tree.planning.plan import Plan
from auo_lvds.tree.planning.request import ACTIVE_LOW, Form
from auo_lvds.tree.reading.fdt import Node, Spec

VDD_MV, USUAL_VLED_MV = 3300, 12000


def timing_node(timing: Timing, polarities: dict[str, int]) -> Lines:
    lines = [f"clock-frequency = <{timing.clock_khz * 1000}>;"]
    for letter, axis in (("h", timing.h), ("v", timing.v)):
        lines += [f"{letter}{part} = <{value}>;" for part, value in zip(PARTS, axis)]
    lines += [f"{letter}sync-active = <1>;" for letter in timing.high]
    lines += [f"{name} = <{level}>;" for name, level in polarities.items()]
    return block("panel-timing", lines)


def voltage(mv: int) -> Lines:
    return [f"regulator-{end}-microvolt = <{mv * 1000}>;" for end in ("min", "max")]


def verbatim(node: Node, name: str) -> str:
    value = node.props[name]
    return f"{name} = [{value.hex(' ')}];" if value else f"{name};"


class Writer:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.old, self.edits = plan, plan.old, plan.edits
        self.is_generic = plan.request.model == GENERIC
        row = plan.chain.encoder
        self.is_panel_lvds = bool(row and row.needs_panel_lvds)
        self.rails: list[Lines] = []

    def link(self, name: str, spec: Optional[Spec]) -> Lines:
        if not spec or not spec.provider:
            return []
        return [f"{name} = {self.edits.phandle(*spec)};"]

    def copied(self, name: str, kind: str = "") -> Lines:
        return [line for spec in self.old.specs(name, kind)[:1]
                for line in self.link(name, spec)]

    def own_rail(self, name: str, lines: Lines) -> str:
        """Add an always-on regulator, and return its phandle."""
        node, label = f"{self.plan.name}-{name}", f"{self.plan.label}_{name}"
        self.rails.append(block(f"{label}: regulator-{node}", [
            'compatible = "regulator-fixed";', f'regulator-name = "{node}";',
            "regulator-always-on;", *lines]))
        return f"<&{label}>"

    def power(self) -> Lines:
        plan = self.plan
        lines = self.link("vin-supply", Spec(plan.vdd, ()))
        if plan.request.adapter:
            lines += voltage(VDD_MV)
        if plan.held_pin:
            lines += [*self.link("gpio", plan.held_pin), "regulator-boot-on;"]
            if not plan.held_pin.cells[-1] & ACTIVE_LOW:
                lines.append("enable-active-high;")
        if plan.vdd and not plan.held_pin:
            supply = self.edits.phandle(plan.vdd)
        else:
            supply = self.own_rail("vdd", lines)
        return [f"power-supply = {supply};", *self.link("enable-gpios", plan.vdd_pin)]

    def light(self) -> Lines:
        plan, sheet = self.plan, self.plan.request.sheet
        lines = self.link("backlight", Spec(plan.backlight, ()))
        lines += self.link("vled-supply", Spec(plan.vled, ()))
        if plan.request.adapter and (sheet.vled_mv or sheet.led_string_mv):
            # Where the LED driver is on the adapter, no datasheet gives its input.
            known = voltage(USUAL_VLED_MV) if sheet.vled_mv else []
            lines.append(f"vled-supply = {self.own_rail('vled', known)};")
        if plan.pwm:
            lines += self.link("pwms", Spec(*plan.pwm))
        return lines + self.link("led-enable-gpios", plan.led_pin)

    def rest(self) -> Lines:
        old, size_mm = self.old, self.plan.request.size_mm
        lines = [f'data-mapping = "{self.plan.mapping}";']
        # With a size as well, the panel-lvds driver could take the node.
        if self.is_generic and size_mm and all(size_mm) and not self.is_panel_lvds:
            lines += [f"width-mm = <{size_mm[0]}>;", f"height-mm = <{size_mm[1]}>;"]
        if self.plan.request.mirrored:
            lines.append("data-mirror;")
        # On auo,lvds-panel, an EDID would win over the panel-timing.
        if not self.is_generic:
            lines += self.copied("ddc-i2c-bus") + self.copied("vedid-supply")
        kept = ["rotation", *WAITS, *PWM_LIMITS] if self.is_generic else ["rotation"]
        lines += [f"{name} = <{' '.join(map(str, old.cells(name)))}>;"
                  for name in kept if name in old]
        for name in self.plan.request.sheet.options:
            lines += self.copied(name, "gpio")
        pins = [self.edits.phandle(*spec) for node in (old, self.plan.moved or Node())
                for spec in node.specs("pinctrl-0")]
        if pins:
            lines += ['pinctrl-names = "default";',
                      f"pinctrl-0 = {', '.join(dict.fromkeys(pins))};"]
        return lines

    def for_unknown_device(self) -> Lines:
        """What an unknown device may read from the old panel, with the new mapping."""
        names = binding.vendors_own(self.old)
        if not self.plan.chain.unknown_device or not names:
            return []
        self.plan.notes.append(f"{self.plan.chain.unknown_device} may read "
                               f"{', '.join(names)} from the panel, so the new node "
                               "has that too. Check it.")
        kind, bits = self.plan.mapping.split("-")
        formats = {name: code for code, name in panels.BUS_FORMATS.items()}
        lines = []
        for name in names:
            if name == "bus-format":
                lines.append(f"{name} = <{formats[self.plan.mapping]:#x}>;")
            elif name.endswith(",data-width"):
                lines.append(f"{name} = <{bits}>;")
            elif name.endswith(",data-mapping"):
                is_spwg = name.startswith("fsl,") and self.plan.mapping != "jeida-24"
                lines.append(f'{name} = "{"spwg" if is_spwg else kind}";')
            else:
                lines.append(verbatim(self.old, name))
        return lines

    def unlink(self, old: Node) -> None:
        """In the board's own source, dtc warns of a link that is not returned."""
        if self.edits.form is not Form.INCLUDE or "remote-endpoint" not in old:
            return
        row = self.plan.chain.encoder
        if row and (row.chooser is Chooser.WIRING or not row.links):
            self.plan.notes.append(
                f"dtc will warn that the link from {old} is not bidirectional. Keep "
                "it: it shows auo-lvds check how the LVDS transmitter is wired.")
        else:
            self.edits.delete(old, "remote-endpoint",
                              "The encoder is linked to the new panel instead.")

    def ports(self) -> Lines:
        ends = []
        for at, output in enumerate(self.plan.chain.outputs):
            if output.owner is not output:
                label = f"{self.plan.label}_in{at}"
                old = output.target("remote-endpoint") or Node()
                ends.append(block(f"{label}: endpoint", [
                    *self.link("remote-endpoint", Spec(output, ())),
                    *(verbatim(old, name) for name in binding.vendors_own(old))]))
                self.edits.set(output, f"remote-endpoint = <&{label}>;")
                self.unlink(old)
        if len(ends) < 2:
            return block("port", *ends) if ends else []
        return block("ports", CELLS, *(
            block(f"port@{at}", [f"reg = <{at}>;", f"{PIXELS[at]};"], end)
            for at, end in enumerate(ends)))

    def source(self) -> str:
        plan = self.plan
        compatible = f'"auo,{plan.request.model}"'
        if self.is_panel_lvds:
            compatible += ', "panel-lvds"'
        timing = timing_node(plan.timing,
                             plan.request.polarities) if plan.timing else []
        panel = block(f"{plan.label}: {plan.name}",
                      [f"compatible = {compatible};", *self.power()], self.light(),
                      self.rest(), self.for_unknown_device(), timing, self.ports())
        parts = [block(self.edits.target(plan.root), *self.rails, panel),
                 *self.edits.fragments()]
        if self.edits.form is not Form.INCLUDE:
            parts.insert(0, ["/dts-v1/;", "/plugin/;"])
        return "\n\n".join("\n".join(part) for part in parts) + "\n"
