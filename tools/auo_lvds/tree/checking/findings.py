# SPDX-License-Identifier: GPL-2.0-only
"""What a check finds, and the four verdicts that follow from it."""

from enum import Enum, IntEnum
from typing import NamedTuple, Optional, Sequence

from auo_lvds import timing
from auo_lvds.sheets import Mode, Range
from auo_lvds.timing import Axis, Timing
from auo_lvds.tree.hardware import chain, panels, rails
from auo_lvds.tree.reading.fdt import Node


class Aspect(Enum):
    PICTURE = "picture"
    COLOURS = "colours"
    BACKLIGHT = "backlight"
    VDD = "VDD's sequence"


class State(IntEnum):
    """From the best to the worst."""

    OK = 0
    UNKNOWN = 1
    NEEDS = 2
    CANNOT = 3

    def __str__(self) -> str:
        return self.name.lower()


class Finding(NamedTuple):
    # "error", "warning" or "note". None: only the verdict tells of it.
    level: Optional[str]
    text: str
    aspect: Optional[Aspect] = None
    state: State = State.OK


def state_of(findings: Sequence[Finding], aspect: Aspect) -> State:
    return max((found.state for found in findings if found.aspect is aspect),
               default=State.OK)


def verdicts(findings: Sequence[Finding]) -> list[str]:
    """One line an aspect. The worst state comes first, and hides no other."""
    lines = []
    for aspect in Aspect:
        parts = []
        for state in (State.CANNOT, State.NEEDS, State.UNKNOWN):
            reasons = [found.text for found in findings
                       if (found.aspect, found.state) == (aspect, state)]
            if reasons:
                parts.append(f"{state}: {'; '.join(reasons)}")
        lines.append(f"{aspect.value}: {'. Also '.join(parts) or State.OK!s}")
    return lines


def timing_of(node: Node) -> Timing:
    h, v = (Axis(*(node.number(axis + part) for part in timing.PARTS)) for axis in "hv")
    return Timing(node.number("clock-frequency") // 1000, h, v)


class Subject:
    """One of our panels, what it hangs on, and what has been found so far."""

    def __init__(self, panel: Node, links: Optional[int] = None) -> None:
        """links is how many the panel has, where only the caller can know."""
        self.panel = panel
        self.model = panels.model_of(panel)
        self.sheet = panels.sheet_of(panel)
        self.links = links or self.sheet.links or None
        self.chain = chain.leading_to(panel)
        self.vdd = rails.rail(panel, "power-supply")
        self.order = self.chain.order(self.vdd) if self.chain else chain.Order()
        self.backlight = panel.target("backlight")
        self.findings: list[Finding] = []

    @property
    def switched(self) -> bool:
        """Whether the driver has a switch for VDD."""
        return bool(self.vdd.switch) or "enable-gpios" in self.panel

    @property
    def timing(self) -> Optional[Timing]:
        """The one that the driver will prefer, if the tree can tell."""
        node = self.panel.child("panel-timing")
        return timing_of(node) if node else timing.native(self.sheet)

    @property
    def mode(self) -> Optional[Mode]:
        return self.timing.mode if self.timing else None

    def say(self, level: Optional[str], node: Node, text: str,
            aspect: Optional[Aspect] = None, state: State = State.OK) -> None:
        self.findings.append(Finding(level, f"{node}: {text}", aspect, state))

    def cannot(self, aspect: Aspect, node: Node, text: str) -> None:
        self.say("error", node, text, aspect, State.CANNOT)

    def needs(self, aspect: Aspect, node: Node, text: str) -> None:
        self.say("warning", node, text, aspect, State.NEEDS)

    def unknown(self, aspect: Aspect, node: Node, text: str) -> None:
        self.say(None, node, text, aspect, State.UNKNOWN)

    def within(self, aspect: Aspect, node: Node, what: str, value: float,
               span: Range) -> None:
        if span and not span[0] <= value <= span[1]:
            self.cannot(aspect, node, f"{what} is {value:g}, outside {self.model}'s "
                        f"{span[0]}-{span[1]}")
