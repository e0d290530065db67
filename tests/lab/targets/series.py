# SPDX-License-Identifier: GPL-2.0-only
"""The driver as a series of patches: the files that each adds, its calls, and why."""

import re
from pathlib import Path
from typing import NamedTuple

from lab.host import ROOT
from lab.kernels.modules import DRIVER

SYMBOL = "DRM_PANEL_AUO_LVDS"


class Part(NamedTuple):
    # The end of its Kconfig symbol, which the core lacks.
    feature: str
    # Each stands for a .c file, a .h file or both.
    stems: tuple[str, ...]
    subject: str
    body: str
    # What the names that other files use of it begin with, after "auo_lvds_".
    hooks: tuple[str, ...] = ()

    @property
    def symbol(self) -> str:
        return f"{SYMBOL}_{self.feature}" if self.feature else SYMBOL

    @property
    def files(self) -> list[Path]:
        return sorted(path for stem in self.stems
                      for path in (ROOT / DRIVER).glob(f"{stem}.[ch]"))


CORE = Part(
    "", ("auo-lvds", "desc", "drv", "features", "lines", "rail", "seq", "sleep",
         "timeline", "video", "window"),
    "drm/panel: Add a driver for AUO LVDS notebook panels", """
The datasheets limit how long VDD may be on without a signal, and order
the backlight's three lines. panel-simple and panel-lvds break both.
Each wait here is a deadline from the edge that starts it.

The node may give rotation, data-mapping and panel-timing. The last two
are held against what the panel's datasheet allows.

This has run under emulation only, not on a physical panel.""")

PARTS = (
    CORE,
    Part("PWM", ("backlight", "duty", "pwm", "tune"),
         "drm/panel: auo-lvds: Drive the backlight's PWM", """
pwm-backlight starts the PWM before its supply, the reverse of these
sheets, and knows neither their range nor their least duty. With pwms in
the panel's node, register a backlight device that keeps all three.""",
         ("pwm", "backlight")),
    Part("OPTIONS", ("options",), "drm/panel: auo-lvds: Add the option pins", """
Some of the panels have inputs for an adaptive backlight, a colour engine
and a self-test. Like every input, they may be high only while VDD is.""",
         ("options", "groups")),
    Part("SPLASH", ("shared", "splash"),
         "drm/panel: auo-lvds: Take the panel over from a boot loader", """
Keep a panel that seems lit, and take one that is half on down in order.
What is read may only spare a blink: once a display driver claims the
panel, every line is driven.""", ("splash",)),
    Part("EDID", ("connector", "display", "edid", "eeprom"),
         "drm/panel: auo-lvds: Read the EDID", """
Read it in the background, so that neither first light nor the limit on
VDD without a signal depends on the bus.""", ("eeprom", "connector")),
    Part("GENERIC", ("generic", "pulse"),
         "drm/panel: auo-lvds: Add a compatible for any notebook LVDS panel", """
Take the mode from an EDID or from panel-timing, and keep the longest
waits of the five known panels unless the device tree gives its own.""",
         ("generic",)),
    Part("WATCH", ("debugfs", "gaps", "trace", "watch"),
         "drm/panel: auo-lvds: Add tracepoints and a summary", """
Show each edge and each gap at bring-up, and warn when an encoder leaves
VDD on for too long without a signal.""", ("watch", "debugfs")),
)


def without(text: str, part: Part) -> str:
    """A source file or a Makefile as it is before that part's patch."""
    hook = f"auo_lvds_(?:{'|'.join(part.hooks)})"
    for pattern in (
            rf"(?s:#ifdef CONFIG_{part.symbol}\n.*?#endif\n)",
            rf".*\(CONFIG_{part.symbol}\).*\n",
            # A call, with its comment, its condition and the test of its result.
            rf"(?:\t+/\*.*\*/\n)?(?:\t+if .*\)\n)?\t+(?:\w+ \+?= |return )?{hook}_\w+\("
            r".*;\n(?:\tif \(ret\)\n\t\treturn ret;\n)?",
            # A member, or a row of a table.
            rf"\t+(?:struct {hook} \*\w+;|\.\w+ = {hook},|(?i:{hook}_id))\n"):
        text = re.sub(f"(?m)^{pattern}", "", text)
    if "#ifdef CONFIG" not in text:
        text = re.sub(r"(?ms)^/\*[^\n]*\nstatic inline int auo_lvds_refuse.*?^}\n", "",
                      text)
    text = re.sub(r"\t/\* private:.*\n(?=};)", "", text)
    return re.sub(r"\n\n+(?=})|(?<={)\n\n+", "\n", re.sub(r"\n\n\n+", "\n\n", text))


def as_of(count: int, path: Path) -> str:
    """A file when the first so many parts are there, with nothing of the others."""
    text = path.read_text(encoding="utf-8")
    for part in PARTS[count:]:
        if path.name == "Kconfig":
            text = re.sub(rf"\nconfig {part.symbol}\n(?:\n*\t.*\n)*", "", text)
        else:
            text = without(text, part)
    return text
