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
    "", ("auo-lvds", "desc", "display", "drv", "features", "gpio", "handover", "lines",
         "order", "rail", "seq", "shared", "sleep", "timeline", "video", "window"),
    "drm/panel: Add a driver for AUO LVDS notebook panels", """
The datasheets limit how long VDD may be on without a signal, and give an
order for the backlight's supply, PWM and enable pin. panel-simple and
panel-lvds violate both. This driver counts each delay from the edge that
starts it, so it waits no longer than the datasheet requires.

The sequence is also met if the boot loader has powered the panel. Device
links make the display suspend and shut down before the panel, and the
panel before its GPIO controllers. Without them, VDD stays on during
suspend if it is switched by an I2C expander.

The node may have rotation, data-mapping and panel-timing. The last two
are checked against the panel's datasheet.

This has run under emulation only, not on a physical panel.""")

PARTS = (
    CORE,
    Part("PWM", ("backlight", "controller", "duty", "pwm", "tune"),
         "drm/panel: auo-lvds: Drive the backlight's PWM", """
pwm-backlight starts the PWM before its supply, and these datasheets ask
for the opposite order. It also knows neither their frequency range nor
their minimum duty cycle. If the panel's node has pwms, register a
backlight device that meets all three.""", ("pwm", "backlight")),
    Part("OPTIONS", ("options",), "drm/panel: auo-lvds: Add the option pins", """
Some of the panels have inputs for an adaptive backlight, a colour engine
and a self-test. Like every input, they may be high only while VDD is on.""",
         ("options", "groups")),
    Part("SPLASH", ("splash",), "drm/panel: auo-lvds: Keep a boot splash on", """
If the boot loader has turned the backlight on, leave it on until a
display driver takes over. The first modeset still sets every signal,
because what the driver reads at probe can be wrong.""", ("splash",)),
    Part("EDID", ("connector", "edid", "eeprom"),
         "drm/panel: auo-lvds: Read the EDID", """
Read it in the background, so that a slow bus neither delays the
backlight nor keeps VDD on without a signal.""", ("eeprom", "connector")),
    Part("GENERIC", ("generic", "pulse"),
         "drm/panel: auo-lvds: Add a compatible for any notebook LVDS panel", """
Take the mode from an EDID or from panel-timing. Use the longest delays of
the five known panels, unless the device tree gives its own.""",
         ("generic",)),
    Part("WATCH", ("debugfs", "gaps", "trace", "watch"),
         "drm/panel: auo-lvds: Add tracepoints and a summary", """
Show each edge and each interval during bring-up, and warn when an encoder
leaves VDD on for too long without a signal.""", ("watch", "debugfs")),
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
