# SPDX-License-Identifier: GPL-2.0-only
"""What the checks of one panel share."""

from typing import NamedTuple, Optional

from auo_lvds.sheets import Mode, Range
from auo_lvds.tree import encoders, panels, rails
from auo_lvds.tree.fdt import Node


class Finding(NamedTuple):
    level: str
    text: str


def timing_of(node: Node) -> Mode:
    h, v = (sum(node.number(axis + part) for part in (
        "active", "front-porch", "sync-len", "back-porch")) for axis in "hv")
    return Mode(node.number("clock-frequency") // 1000, node.number("hactive"), h,
                node.number("vactive"), v)


class Subject:
    """One of our panels, what it hangs on, and what has been found so far."""

    def __init__(self, panel: Node) -> None:
        self.panel = panel
        self.model = panels.model_of(panel)
        self.sheet = panels.sheet_of(panel)
        self.video = encoders.video(panel)
        self.vdd = rails.rail(panel, "power-supply")
        self.backlight = panel.target("backlight")
        self.findings: list[Finding] = []

    @property
    def switched(self) -> bool:
        """Whether the driver can take VDD from the panel."""
        return bool(self.vdd.switch) or "enable-gpios" in self.panel

    @property
    def mode(self) -> Optional[Mode]:
        """The mode that the driver will prefer, if the tree can tell."""
        node = self.panel.child("panel-timing")
        modes = [timing_of(node)] if node else self.sheet.modes
        return modes[0] if modes else None

    def say(self, level: str, node: Node, text: str) -> None:
        self.findings.append(Finding(level, f"{node}: {text}"))

    def within(self, node: Node, what: str, value: float, span: Range) -> None:
        if span and not span[0] <= value <= span[1]:
            self.say("error", node, f"{what} is {value:g}, outside {self.model}'s "
                     f"{span[0]}-{span[1]}")
