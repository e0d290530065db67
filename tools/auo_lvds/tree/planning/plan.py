# SPDX-License-Identifier: GPL-2.0-only
"""What an overlay is to say. The steps that fill it in leave the verdicts to check."""

from dataclasses import dataclass, field
from typing import Optional

from auo_lvds.timing import Timing
from auo_lvds.tree.hardware.chain import Chain
from auo_lvds.tree.hardware.pwms import Pwm
from auo_lvds.tree.planning.edits import Edits
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading.fdt import Node, Spec

DISABLED, OKAY = 'status = "disabled";', 'status = "okay";'


@dataclass
class Plan:
    request: Request
    # The new node's name and label.
    name: str
    label: str
    # The record of the wiring: the board's own panel, or a node that says nothing.
    old: Node
    chain: Chain
    edits: Edits

    mapping: str = "jeida-18"
    # Given where the board cannot make every one of the panel's modes.
    timing: Optional[Timing] = None

    vdd: Optional[Node] = None
    vdd_pin: Optional[Spec] = None
    # A pin that must be on for VDD, but that the driver is not to switch.
    held_pin: Optional[Spec] = None
    # VDD has a switch, but the encoder's timing does not allow its use.
    is_vdd_kept_on: bool = False

    vled: Optional[Node] = None
    pwm: Optional[Pwm] = None
    led_pin: Optional[Spec] = None
    # A backlight that keeps its own driver, or one whose signals move to the panel.
    backlight: Optional[Node] = None
    moved: Optional[Node] = None

    # What was done for the user, who may want to know.
    notes: list[str] = field(default_factory=list)

    @property
    def root(self) -> Node:
        return self.chain.device.root
