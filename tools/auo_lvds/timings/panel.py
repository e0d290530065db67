# SPDX-License-Identifier: GPL-2.0-only
"""Read a file that has a panel's timing, and choose the one that it means."""

import re
from dataclasses import replace
from typing import NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.timings import extras, forms, halves
from auo_lvds.timings.forms import Found
from auo_lvds.timings.live import live
from auo_lvds.sheets import GENERIC, LINK_MAX_KHZ, SHEETS, Sheet
from auo_lvds.timing import Timing

SANE_HZ = (20, 250)
MAX_BYTES = 1 << 20


class TimingFile(NamedTuple):
    """What a file says about its panel."""

    timing: Timing
    # None: the file does not say.
    links: Optional[int]
    mapping: Optional[str]
    size_mm: Optional[tuple[int, int]]
    polarities: dict[str, int]
    mirrored: bool
    warnings: list[str]

    @property
    def likely_links(self) -> int:
        mode = self.timing.mode
        return 1 if halves.is_small(mode) or mode.clock_khz <= LINK_MAX_KHZ else 2

    def sheet(self) -> Sheet:
        """The strictest limits. What is not given is the likeliest for a notebook."""
        timing, mode, strictest = self.timing, self.timing.mode, SHEETS[GENERIC]
        return replace(strictest, title=f"a {mode.hactive}x{mode.vactive} panel",
                       modes=(mode,), links=self.links or self.likely_links,
                       mapping=self.mapping or strictest.mapping,
                       porches=(*timing.h[1:3], *timing.v[1:3]), high_syncs=timing.high)


def names_of(found: Found) -> set[str]:
    """Its labels, or in a decompiled device tree its phandle."""
    return {*re.findall(r"\b(\w+)\s*:", found.head),
            *re.findall(r"phandle\s*=\s*<(\w+)>", found.text)}


def chosen(every: list[Found], text: str, warnings: list[str]) -> Found:
    different = {found.timing[:3]: found for found in every}
    if not every:
        raise ToolError("found no timing outside comments. It should be one of these: "
                        + "; ".join(forms.NAMES))
    if len(different) == 1:
        return every[0]
    native = set(re.findall(r"native-mode\s*=\s*<\s*&?(\w+)\s*>", text))
    marked = {found.timing[:3]: found for found in every
              if found.preferred or native & names_of(found)}
    if len(marked) != 1:
        raise ToolError(f"it holds {len(different)} different timings ("
                        + "; ".join(str(found.timing.mode)
                                    for found in list(different.values())[:6])
                        + "): keep one")
    [found] = marked.values()
    warnings.append(f"of {len(different)} timings, the preferred one is taken: "
                    f"{found.timing.mode}")
    return found


def fills_two_channels(every: list[Found], text: str) -> bool:
    """Some vendors' device trees give each of two channels its half of every line."""
    channels = set(re.findall(r"lvds-channel@(\d)", text))
    return len(channels) == len(every) == 2 and every[0].timing == every[1].timing \
        and halves.is_half_line(every[0].timing.mode, 2)


def checked(timing: Timing) -> Timing:
    for axis in (timing.h, timing.v):
        if min(axis) < 0 or not 0 < axis.active < sum(axis) <= 0xffff:
            raise ToolError("its timing is impossible: the active part, front porch, "
                            f"sync and back porch are {', '.join(map(str, axis))}")
    if not SANE_HZ[0] <= timing.mode.hz <= SANE_HZ[1]:
        raise ToolError(f"it gives {timing.mode}. Is the clock in the right unit?")
    return timing


def parse(source: str, links: Optional[int] = None,
          mapping: Optional[str] = None) -> TimingFile:
    """The links and the mapping that are given here go before the text's own."""
    text, warnings = live(source).lower(), list[str]()
    every = forms.search(text)
    found = chosen(every, text, warnings)
    if not links:
        links = 2 if fills_two_channels(every, text) else extras.links(text)
    timing = halves.in_whole_pixels(checked(found.timing), links, warnings)
    return TimingFile(checked(timing), links,
                      mapping or extras.mapping(text), extras.size_mm(text),
                      extras.polarities(found.text, text), extras.is_mirrored(text),
                      warnings + extras.left_out(text))


def load(name: str, links: Optional[int] = None,
         mapping: Optional[str] = None) -> TimingFile:
    text = textfile.decode(textfile.read(name, MAX_BYTES))
    try:
        return parse(text, links, mapping)
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
