# SPDX-License-Identifier: GPL-2.0-only
"""Some vendors describe a dual-link panel by one link's line, or one link's clock."""

from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import Mode
from auo_lvds.timing import Axis, Timing

# No panel is known that is this small and has two links.
SINGLE_LINK_PIXELS = 1368 * 800
# The sizes of dual-link panels whose halves are no panel's size.
DUAL_LINK_SIZES = {(1280, 1024), (1400, 1050), (1440, 900), (1600, 900), (1600, 1200),
                   (1680, 945), (1680, 1050), (1920, 720), (1920, 1080), (1920, 1200),
                   (2048, 1152), (2048, 1536), (2560, 1440), (2560, 1600)}
# Panels run at 40 to 75 Hz. Half of that, or twice, shows a clock of the other kind.
MIN_HZ, MAX_HZ = 38, 90


def is_small(mode: Mode) -> bool:
    return mode.hactive * mode.vactive <= SINGLE_LINK_PIXELS


def is_half_line(mode: Mode, links: Optional[int]) -> bool:
    if (2 * mode.hactive, mode.vactive) in DUAL_LINK_SIZES:
        return True
    return links == 2 and mode.hactive < mode.vactive <= 1.5 * mode.hactive


def in_whole_pixels(timing: Timing, links: Optional[int],
                    warnings: list[str]) -> Timing:
    """links is None where neither the file nor a flag gives them."""
    mode = timing.mode
    if links == 1:
        return timing
    if is_half_line(mode, links):
        what = "one link's half of a line"
        whole = timing._replace(h=Axis(*(2 * part for part in timing.h)))
        if mode.hz <= MAX_HZ:
            whole = whole._replace(clock_khz=2 * timing.clock_khz)
    elif mode.hz < MIN_HZ and (links == 2 or not is_small(mode)):
        what = "one link's clock"
        whole = timing._replace(clock_khz=2 * timing.clock_khz)
    else:
        return timing
    if not links:
        raise ToolError(f"its timing ({mode}) seems to give {what}. For a dual-link "
                        f"panel ({whole.mode}), give --links 2. To take the timing as "
                        "it is, give --links 1")
    warnings.append(f"it gives {what}, so the dual-link panel is {whole.mode}")
    return whole
