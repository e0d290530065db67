# SPDX-License-Identifier: GPL-2.0-only
"""A board as one of its panels sees it. Every check takes one of these."""

from typing import Optional

from auo_lvds import timing
from auo_lvds.sheets import Mode
from auo_lvds.timing import Axis, Timing
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import WARNING, Aspect, Finding, State, finding
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.hardware import chain, panels, rails
from auo_lvds.tree.reading.fdt import Node


def timing_of(node: Node) -> Timing:
    h, v = (Axis(*(node.number(axis + part) for part in timing.PARTS)) for axis in "hv")
    return Timing(node.number("clock-frequency") // 1000, h, v)


class Board:
    """One of our panels, what it is connected to, and what has been found so far."""

    def __init__(self, panel: Node, links: Optional[int] = None,
                 config: Optional[Config] = None) -> None:
        """links is how many the panel has, where only the caller can know."""
        self.panel = panel
        self.config = config
        self.model = panels.model_of(panel)
        self.sheet = panels.sheet_of(panel)
        self.links = links or self.sheet.links or None
        self.chain = chain.leading_to(panel)
        self.vdd = rails.rail(panel, "power-supply")
        self.order = self.chain.order(self.vdd) if self.chain else chain.Order()
        self.backlight = panel.target("backlight")
        self.findings: list[Finding] = []

    @property
    def kernel_version(self) -> tuple[int, ...]:
        """Empty, and so less than any version, if it is not known."""
        return self.config.version if self.config else ()

    @property
    def switched(self) -> bool:
        """Whether the driver has a switch for VDD."""
        return bool(self.vdd.switch) or "enable-gpios" in self.panel

    @property
    def timing(self) -> Optional[Timing]:
        """The one that the driver will prefer, if the device tree shows it."""
        node = self.panel.child("panel-timing")
        return timing_of(node) if node else timing.native(self.sheet)

    @property
    def mode(self) -> Optional[Mode]:
        return self.timing.mode if self.timing else None

    def cannot(self, aspect: Aspect, code: Code, node: Node, message: str,
               fix: str = "") -> None:
        self.findings.append(finding(code, node, message, aspect, State.CANNOT, fix))

    def needs(self, aspect: Aspect, code: Code, node: Node, message: str,
              fix: str = "", level: str = "") -> None:
        self.findings.append(
            finding(code, node, message, aspect, State.NEEDS, fix, level))

    def unknown(self, aspect: Aspect, code: Code, node: Node, message: str,
                fix: str = "") -> None:
        self.findings.append(finding(code, node, message, aspect, State.UNKNOWN, fix))

    def warn(self, code: Code, node: Node, message: str, fix: str = "") -> None:
        """Like a note, this changes no verdict."""
        self.findings.append(finding(code, node, message, fix=fix, level=WARNING))

    def note(self, code: Code, node: Node, message: str, fix: str = "") -> None:
        self.findings.append(finding(code, node, message, fix=fix))
