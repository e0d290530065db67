# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay: write a plan out as an overlay's source.

An overlay cannot delete a property, so the panel gets a new node. The board's own
is disabled, and whatever pointed to it is pointed to ours.
"""

import textwrap
from typing import Iterable, Optional

from auo_lvds.sheets import GENERIC, WAITS, Mode
from auo_lvds.tree import clocks, encoders, rails
from auo_lvds.tree.encoders import PIXELS
from auo_lvds.tree.fdt import Node
from auo_lvds.tree.plan import Plan

Lines = list[str]
OPTION_PINS = ("cabc-gpios", "color-engine-gpios", "bist-gpios")


def comment(*paragraphs: str) -> Lines:
    lines = [line for text in paragraphs for line in ["", *textwrap.wrap(
        text.replace("*/", "* /"), 76, break_on_hyphens=False, break_long_words=False)]]
    if len(lines) == 2:
        return [f"/* {lines[1]} */"]
    return ["/*", *(f" * {line}".rstrip() for line in lines[1:]), " */"]


def block(head: str, *parts: Lines) -> Lines:
    """Its parts are set apart by empty lines."""
    body = [line for part in parts if part for line in ["", *part]][1:]
    return [f"{head} {{", *(f"\t{line}" if line else "" for line in body), "};"]


def amend(node: Node, *lines: str) -> Lines:
    label = node.root.labels.get(node.path)
    return block(f"&{label}" if label else f"&{{{node}}}", list(lines))


def phandle(node: Optional[Node], cells: Iterable[int] = ()) -> str:
    """A node that has no label keeps its number, in this very tree."""
    label = node.root.labels.get(node.path) if node else None
    name = f"&{label}" if label else str(node.number("phandle") if node else 0)
    return f"<{' '.join([name, *map(str, cells)])}>"


def copied(node: Optional[Node], name: str, kind: str = "", new: str = "") -> Lines:
    specs = node.specs(name, kind) if node else []
    return [f"{new or name} = {', '.join(phandle(*spec) for spec in specs)};"] \
        if specs else []


def timing(mode: Mode) -> Lines:
    """These panels look only at the totals, so the porches are ours to choose."""
    lines = [f"clock-frequency = <{mode.clock_khz * 1000}>;"]
    for axis, active, total, most in (("h", mode.hactive, mode.htotal, 16),
                                      ("v", mode.vactive, mode.vtotal, 3)):
        part = min(most, (total - active) // 3)
        part -= part % 2 if axis == "h" and part > 1 else 0
        lines += [f"{axis}active = <{active}>;", f"{axis}front-porch = <{part}>;",
                  f"{axis}sync-len = <{part}>;",
                  f"{axis}back-porch = <{total - active - 2 * part}>;"]
    return block("panel-timing", lines)


class Writer:
    def __init__(self, plan: Plan, model: str, size_mm: tuple[int, int]) -> None:
        self.plan, self.model, self.size_mm = plan, model, size_mm
        self.old, self.video = plan.old, plan.video
        # The tree may have had one of our overlays before.
        taken = {node.name for node in self.old.root.children}
        suffix = next(text for text in ["", *map(str, range(2, 99))]
                      if f"panel-auo{text}" not in taken)
        self.name, self.label = f"panel-auo{suffix}", f"auo{suffix}_panel"
        self.hold_pin = bool(plan.hold_vdd) and "enable-gpios" in self.old
        self.allwinner = bool(self.video.encoder
                              and self.video.encoder.family == "Allwinner")

    def own_rail(self) -> Lines:
        """An always-on rail: for a board that names none, or to hold its switch."""
        if "power-supply" in self.old and not self.hold_pin:
            return []
        lines = ['compatible = "regulator-fixed";',
                 f'regulator-name = "{self.name}-vdd";', "regulator-always-on;"]
        lines += copied(self.old, "power-supply", new="vin-supply") or [
            f"regulator-{end}-microvolt = <3300000>;" for end in ("min", "max")]
        if self.hold_pin:
            lines += [*copied(self.old, "enable-gpios", "gpio", "gpio"),
                      "regulator-boot-on;"]
            if not self.old.cells("enable-gpios")[-1] & 1:
                lines.append("enable-active-high;")
        return block(f"{self.label}_vdd: regulator-{self.name}", lines)

    def power(self) -> Lines:
        lines = [f"power-supply = <&{self.label}_vdd>;"] if self.own_rail() else \
            copied(self.old, "power-supply")
        return lines + ([] if self.hold_pin
                        else copied(self.old, "enable-gpios", "gpio"))

    def light(self) -> Lines:
        plan, source = self.plan, self.plan.moved or self.old
        lines = comment("The backlight's lines, here so that their order holds.") \
            if plan.moved else copied(self.old, "backlight")
        if plan.vled:
            lines.append(f"vled-supply = {phandle(plan.vled)};")
        if plan.pwm_cells:
            lines.append(f"pwms = {phandle(source.target('pwms'), plan.pwm_cells)};")
        return lines + copied(source, "enable-gpios" if plan.moved
                              else "led-enable-gpios",
                              "gpio", "led-enable-gpios")

    def rest(self) -> Lines:
        old, generic = self.old, self.model == GENERIC
        lines = [f'data-mapping = "{self.plan.sheet.mapping}";']
        # With a size as well, the panel-lvds driver could take the node.
        if generic and all(self.size_mm) and not self.allwinner:
            lines += [f"{name}-mm = <{mm}>;"
                      for name, mm in zip(("width", "height"), self.size_mm)]
        # An EDID would win over the panel-timing that such a board needs.
        if not (generic and self.plan.timing):
            lines += copied(old, "ddc-i2c-bus") + copied(old, "vedid-supply")
        lines += [f"{name} = <{old.number(name)}>;"
                  for name in ("rotation", *(WAITS if generic else ())) if name in old]
        lines += [line for name in OPTION_PINS for line in copied(old, name, "gpio")]
        pins = [phandle(*spec) for node in (old, self.plan.moved) if node
                for spec in node.specs("pinctrl-0")]
        if pins:
            lines += ['pinctrl-names = "default";',
                      f"pinctrl-0 = {', '.join(dict.fromkeys(pins))};"]
        return lines

    def mode(self) -> Lines:
        if self.plan.timing:
            return comment("The one clock that the board makes for this panel.") \
                + timing(self.plan.timing)
        return timing(self.plan.sheet.modes[0]) if self.model == GENERIC else []

    def ports(self) -> Lines:
        ends = [block(f"{self.label}_in{at}: endpoint",
                      [f"remote-endpoint = {phandle(output)};"])
                for at, output in enumerate(self.video.outputs)
                if "remote-endpoint" in output]
        if len(ends) < 2:
            return block("port", *ends) if ends else []
        return block("ports", ["#address-cells = <1>;", "#size-cells = <0>;"], *(
            block(f"port@{at}", [f"reg = <{at}>;", f"{PIXELS[at]};"], end)
            for at, end in enumerate(ends)))

    def changes(self) -> Iterable[Lines]:
        plan, video = self.plan, self.video
        yield comment("The board's own panel makes way.") + amend(
            self.old, 'status = "disabled";')
        if plan.moved:
            yield amend(plan.moved, 'status = "disabled";')
        for at, output in enumerate(video.outputs):
            if "remote-endpoint" in output:
                yield amend(output, f"remote-endpoint = <&{self.label}_in{at}>;")
        for node, name in encoders.namers(self.old):
            yield amend(node, f"{name} = <&{self.label}>;")
        if channel := encoders.channel(video.outputs[0]):
            kind, bits = encoders.IMX6_MAPPINGS[plan.sheet.mapping]
            yield comment("This mapping wins over the panel's.") + amend(
                channel, f'fsl,data-mapping = "{kind}";', f"fsl,data-width = <{bits}>;")
        switch = rails.rail(self.old, "power-supply").switch
        if plan.hold_vdd and switch:
            yield amend(switch, "regulator-always-on;")
        rates = clocks.retuned(video, plan.timing.clock_khz) if plan.timing else {}
        for node, (name, values) in rates.items():
            yield comment("These rates were set for the board's own panel.") + amend(
                node, f"{name} = {', '.join(f'<{value}>' for value in values)};")

    def text(self) -> str:
        plan, root = self.plan, self.old.root
        board = root.string("model") or root.string("compatible")
        compatible = f'"auo,{self.model}"' + ', "panel-lvds"' * self.allwinner
        panel = block(f"{self.label}: {self.name}",
                      [f"compatible = {compatible};", *self.power()], self.light(),
                      self.rest(), self.mode(), self.ports())
        parts = [
            ["// SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)",
             *comment(f"{plan.sheet.title} on {board}, in place of {self.old}. Written "
                      "by auo-lvds overlay, from the board's tree alone. Compile it "
                      "with dtc -@ -q, and apply it with fdtoverlay.", *notes(plan))],
            ["/dts-v1/;", "/plugin/;"], block("&{/}", self.own_rail(), panel),
            *self.changes()]
        return "\n\n".join("\n".join(part) for part in parts) + "\n"


def notes(plan: Plan) -> list[str]:
    held = f"VDD is kept on, because the encoder's signal {plan.hold_vdd}."
    dropped = f"reset-gpios of {plan.old} is left out: these panels have no such pin."
    return [*plan.notes, *[held] * bool(plan.hold_vdd),
            *[dropped] * ("reset-gpios" in plan.old)]
