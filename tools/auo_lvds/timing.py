# SPDX-License-Identifier: GPL-2.0-only
"""A mode with its porches, and the forms in which people post one."""

import re
from dataclasses import replace
from typing import Iterator, NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, LINK_MOST_KHZ, SHEETS, Mode, Sheet

PARTS = ("active", "front-porch", "sync-len", "back-porch")
FORMS = ("a device tree's timing node, an Xorg Modeline or Mode section, fbset's mode, "
         "or U-Boot's VIDEO_LCD_MODE")
SANE_HZ = (20, 250)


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


def high_in(text: str, pattern: str) -> str:
    return "".join(axis for axis in "hv" if re.search(pattern.format(axis), text))


def from_nodes(text: str) -> Iterator[Timing]:
    for body in re.split("[{}]", text):
        values = {}
        for name, cells in re.findall(r"([a-z-]+)\s*=\s*<([\dxa-f\s]+)>", body):
            numbers = [int(cell, 16 if "x" in cell else 10) for cell in cells.split()]
            if numbers:
                values[name] = numbers[len(numbers) // 2]
        if "hactive" not in values:
            continue
        names = ["clock-frequency", *(axis + part for axis in "hv" for part in PARTS)]
        if missing := [name for name in names if name not in values]:
            raise ToolError(f"its timing lacks {', '.join(missing)}")
        h, v = (Axis(*(values[axis + part] for part in PARTS)) for axis in "hv")
        yield Timing(values["clock-frequency"] // 1000, h, v,
                     high_in(body, r"{}sync-active\s*=\s*<(0x0*)?1>"))


def from_xorg(text: str) -> Iterator[Timing]:
    mhz, four = r"(\d+(?:\.\d+)?)", r"((?:\s+\d+){4})"
    found = re.findall(rf'modeline\s+"[^"\n]*"\S*\s+{mhz}{four}{four}(.*)', text)
    found += re.findall(rf"dotclock\s+{mhz}\s+htimings{four}\s+vtimings{four}"
                        r"(\s+flags.*)?", text)
    for clock, across, down, flags in found:
        if "interlace" in flags:
            raise ToolError("its timing is interlaced, which no LVDS panel is")
        h, v = (Axis.between(*map(int, words.split())) for words in (across, down))
        yield Timing(round(float(clock) * 1000), h, v, high_in(flags, r"\+{}sync"))


def khz_of(period_ps: int) -> int:
    return round(1e9 / period_ps) if period_ps else 0


def from_fbset(text: str) -> Iterator[Timing]:
    for width, height, numbers, rest in re.findall(
            r"geometry\s+(\d+)\s+(\d+).*\s+timings((?:\s+\d+){7})"
            r"((?:\s+\wsync\s+\w+)*)", text):
        period_ps, left, right, upper, lower, hsync, vsync = map(int, numbers.split())
        yield Timing(khz_of(period_ps), Axis(int(width), right, hsync, left),
                     Axis(int(height), lower, vsync, upper),
                     high_in(rest, r"{}sync\s+high"))


def from_u_boot(text: str) -> Iterator[Timing]:
    for words in re.findall(r"\bx:\d+(?:,\w+:\d+)+", text):
        given = {name: int(value) for name, value in re.findall(r"(\w+):(\d+)", words)}
        names = ("x", "ri", "hs", "le", "y", "lo", "vs", "up")
        if missing := [name for name in names if name not in given]:
            raise ToolError(f"its mode lacks {', '.join(missing)}")
        values = [given[name] for name in names]
        high = "".join(axis for bit, axis in ((1, "h"), (2, "v"))
                       if given.get("sync", 0) & bit)
        yield Timing(given.get("pclk_khz", khz_of(given.get("pclk", 0))),
                     Axis(*values[:4]), Axis(*values[4:]), high)


def search(text: str) -> list[Timing]:
    """Each different timing in a text."""
    text = text.lower()
    try:
        found = [timing for form in (from_nodes, from_xorg, from_fbset, from_u_boot)
                 for timing in form(text)]
    except (ValueError, OverflowError) as error:
        raise ToolError(f"a value of its timing is no number: {error}") from error
    return list({timing[:3]: timing for timing in found}.values())


def only_one(text: str) -> Timing:
    every = search(text)
    if not every:
        raise ToolError(f"found no timing. It should be {FORMS}")
    if len(every) > 1:
        raise ToolError(f"it holds {len(every)} different timings ("
                        + "; ".join(str(each.mode) for each in every[:6])
                        + "): keep one")
    timing = every[0]
    for axis in (timing.h, timing.v):
        if min(axis) < 0 or not 0 < axis.active < sum(axis) <= 0xffff:
            raise ToolError("its timing is impossible: the active part, front porch, "
                            f"sync and back porch are {', '.join(map(str, axis))}")
    if not SANE_HZ[0] <= timing.mode.hz <= SANE_HZ[1]:
        raise ToolError(f"it gives {timing.mode}. Is the clock in the right unit?")
    return timing


def load(name: str) -> tuple[Sheet, Optional[str]]:
    """The strictest sheet with this timing, and the mapping if the file has one."""
    text = textfile.decode(textfile.read(name, 4 << 20))
    try:
        timing = only_one(text)
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    mapping = None
    if given := re.search(r'data-mapping\s*=\s*"(jeida-18|jeida-24|vesa-24)"', text):
        mapping = given[1]
    elif ",depth:18," in text:
        mapping = "jeida-18"
    mode = timing.mode
    return replace(SHEETS[GENERIC], title=f"a {mode.hactive}x{mode.vactive} panel",
                   modes=(mode,), links=1 + (mode.clock_khz > LINK_MOST_KHZ),
                   porches=(*timing.h[1:3], *timing.v[1:3]),
                   high_syncs=timing.high), mapping
