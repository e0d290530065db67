# SPDX-License-Identifier: GPL-2.0-only
"""A mode with its porches."""

from typing import NamedTuple, Optional

from auo_lvds.sheets import Mode, Sheet

PARTS = ("active", "front-porch", "sync-len", "back-porch")


class Axis(NamedTuple):
    active: int
    front: int
    sync: int
    back: int

    @staticmethod
    def between(active: int, start: int, end: int, total: int) -> "Axis":
        return Axis(active, start - active, end - start, total - end)


class Timing(NamedTuple):
    clock_khz: int
    h: Axis
    v: Axis
    # The letters of the axes whose sync pulse is high.
    high: str = ""

    @property
    def mode(self) -> Mode:
        return Mode(self.clock_khz, self.h.active, sum(self.h), self.v.active,
                    sum(self.v))


def with_porches(mode: Mode) -> Timing:
    """Notebook panels look only at the totals, so the porches are ours to choose."""
    hblank, vblank = mode.htotal - mode.hactive, mode.vtotal - mode.vactive
    h, v = min(16, hblank // 3), min(3, vblank // 3)
    if h > 1:
        h -= h % 2
    return Timing(mode.clock_khz, Axis(mode.hactive, h, h, hblank - 2 * h),
                  Axis(mode.vactive, v, v, vblank - 2 * v))


def native(sheet: Sheet) -> Optional[Timing]:
    if not sheet.modes:
        return None
    mode = sheet.modes[0]
    if not sheet.porches:
        return with_porches(mode)
    hfront, hsync, vfront, vsync = sheet.porches
    return Timing(
        mode.clock_khz,
        Axis(mode.hactive, hfront, hsync, mode.htotal - mode.hactive - hfront - hsync),
        Axis(mode.vactive, vfront, vsync, mode.vtotal - mode.vactive - vfront - vsync),
        sheet.high_syncs)
