# SPDX-License-Identifier: GPL-2.0-only
"""What the user asks of an overlay: the panel, and wiring that only the user knows."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import Sheet
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.hardware.pwms import Pwm
from auo_lvds.tree.reading.fdt import Node, Spec

ACTIVE_LOW = 1


class Form(Enum):
    """What is written. Only an overlay cannot delete a property."""

    OVERLAY = auto()
    # An overlay, which auo-lvds itself applies to the device tree.
    MERGED = auto()
    # A .dtsi, for the board's own source.
    INCLUDE = auto()


@dataclass(frozen=True)
class Request:
    model: str
    sheet: Sheet
    size_mm: Optional[tuple[int, int]] = None
    form: Form = Form.OVERLAY
    # The rest are the command's flags, as they were typed.
    node: Optional[str] = None
    encoder: Optional[str] = None
    vdd_gpio: Optional[str] = None
    led_en_gpio: Optional[str] = None
    pwm: Optional[str] = None
    adapter: bool = False
    config: Optional[Config] = None
    # Of a timing or an EDID: what it leaves open, and what else it says.
    guesses_links: bool = False
    guesses_mapping: bool = False
    polarities: dict[str, int] = field(default_factory=dict)
    mirrored: bool = False

    @property
    def names_pins(self) -> bool:
        return bool(self.vdd_gpio or self.led_en_gpio or self.pwm)


def node_named(root: Node, flag: str, name: str) -> Node:
    """By its label, its path, or its own name if no other node has that."""
    name = name.removeprefix("&")
    path = (root.child("__symbols__") or Node()).string(name) \
        or root.source_labels.get(name, name)
    found = [node for node in root.walk() if path in (node.path, node.name)]
    if len(found) != 1:
        raise ToolError(f"{flag}: {len(found) or 'no'} nodes are called {name}. Give a "
                        "label or a full path")
    return found[0]


def provider(root: Node, flag: str, text: str, kind: str) -> tuple[Node, int,
                                                                   list[str]]:
    """The controller, its count of cells, and the words after its name."""
    name, *words = re.split(r"[\s:]+|,(?=\d|low|high)", text.strip())
    chip = node_named(root, flag, name)
    if not chip.number(f"#{kind}-cells"):
        others = [node.label or node.path for node in root.walk()
                  if f"#{kind}-cells" in node]
        raise ToolError(f"{flag}: {chip} is not a {kind.upper()} controller. The "
                        "device tree has " + (", ".join(others) or "none"))
    return chip, chip.number(f"#{kind}-cells"), words


def numbers(flag: str, words: list[str], count: int, form: str) -> list[int]:
    if len(words) != count \
            or not all(re.fullmatch(r"[0-9]{1,5}", word) for word in words):
        raise ToolError(f"{flag}: this controller takes {form}")
    return [int(word) for word in words]


def gpio(root: Node, flag: str, text: str) -> Spec:
    chip, count, words = provider(root, flag, text, "gpio")
    flags = 0
    if words[-1:] in (["low"], ["high"]) and count > 1:
        flags = ACTIVE_LOW if words.pop() == "low" else 0
    form = "CHIP:BANK:PIN[:low]" if count == 3 else "CHIP:PIN[:low]"
    return Spec(chip, (*numbers(flag, words, max(count - 1, 1), form), flags)[:count])


def pwm(root: Node, text: str) -> Pwm:
    """Its period is left at 0, for the plan to choose."""
    chip, count, words = provider(root, "--pwm", text, "pwm")
    [channel] = numbers("--pwm", words or ["0"], 1, "CHIP[:CHANNEL]")
    return Pwm(chip, (channel, 0, 0)[:count] if count > 1 else (0,))
