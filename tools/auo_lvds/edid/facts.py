# SPDX-License-Identifier: GPL-2.0-only
"""What an EDID's base block says, read as the driver reads it."""

import re
from dataclasses import replace
from typing import NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, LINK_MAX_KHZ, SHEETS, Mode, Sheet

DISPLAYPORT = 5
# By their code in the input's byte, which only EDID 1.4 has.
BITS = {1: 6, 2: 8}


class Facts(NamedTuple):
    maker: str
    product: int
    name: str
    modes: tuple[Mode, ...]
    size_mm: tuple[int, int]
    # None: it does not say.
    bits: Optional[int]
    displayport: bool

    @property
    def title(self) -> str:
        return f'{self.maker} {self.product:#06x} "{self.name}"'

    @property
    def depth(self) -> str:
        return f"{self.bits} bits" if self.bits else "6 bits, assumed: it does not say"

    @property
    def warnings(self) -> list[str]:
        return [f"its clock is {mode.clock_khz} kHz, and two links carry about "
                f"{2 * LINK_MAX_KHZ} at most: the panel may have four, or not be LVDS"
                for mode in self.modes[:1] if mode.clock_khz > 2 * LINK_MAX_KHZ]

    def sheet(self) -> Sheet:
        """The strictest limits, with this panel's modes."""
        if self.displayport:
            raise ToolError(f"{self.title} declares DisplayPort: an eDP panel, not "
                            "LVDS")
        if not self.modes:
            raise ToolError(f"{self.title} has no detailed timing")
        return replace(SHEETS[GENERIC], title=self.title, modes=self.modes,
                       links=2 if self.modes[0].clock_khz > LINK_MAX_KHZ else 1,
                       mapping="vesa-24" if self.bits == 8 else "jeida-18")


def twelve_bits(timing: bytes, at: int) -> tuple[int, int]:
    """Two low bytes, then a byte of their high halves."""
    high = timing[at + 2]
    return timing[at] | high >> 4 << 8, timing[at + 1] | (high & 15) << 8


def describe(edid: bytes) -> Facts:
    modes: list[Mode] = []
    names: dict[int, str] = {}
    size = (edid[21] * 10, edid[22] * 10)
    for part in (edid[at:at + 18] for at in range(54, 126, 18)):
        clock_khz = int.from_bytes(part[:2], "little") * 10
        (width, hblank), (height, vblank) = twelve_bits(part, 2), twelve_bits(part, 5)
        if not clock_khz:
            # The last text is the model. On a Dell panel, a second one is binary data.
            if part[3] not in names or re.fullmatch(rb"[ -~\n]*", part[5:]):
                text = re.sub(rb"[^ -~]", b" ", part[5:].partition(b"\n")[0])
                names[part[3]] = text.decode().strip()
        elif min(width, height) >= 64 and hblank and vblank and part[17] < 0x80:
            fine = twelve_bits(part, 12)
            if not modes and fine[0] * 2 >= size[0] and fine[1] * 2 >= size[1]:
                size = fine
            if not modes or (width, height) == (modes[0].hactive, modes[0].vactive):
                modes.append(Mode(clock_khz, width, width + hblank, height,
                                  height + vblank))
    maker = int.from_bytes(edid[8:10], "big")
    return Facts("".join(chr(64 + (maker >> shift & 31)) for shift in (10, 5, 0)),
                 int.from_bytes(edid[10:12], "little"),
                 names.get(0xfc, names.get(0xfe, "")), tuple(modes), size,
                 BITS.get(edid[20] >> 4 & 7),
                 edid[20] & 15 == DISPLAYPORT)
