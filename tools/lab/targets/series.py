# SPDX-License-Identifier: GPL-2.0-only
"""The driver as a series of patches: the whole files that each adds, and why."""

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

    @property
    def symbol(self) -> str:
        return f"{SYMBOL}_{self.feature}" if self.feature else SYMBOL

    @property
    def files(self) -> list[Path]:
        return sorted(path for stem in self.stems
                      for path in (ROOT / DRIVER).glob(f"{stem}.[ch]"))


CORE = Part(
    "", ("auo-lvds", "desc", "drv", "features", "lines", "rail", "seq", "timeline"),
    "drm/panel: Add a driver for AUO LVDS notebook panels", """
The datasheets limit how long VDD may be on without a signal, and order
the backlight's three lines. panel-simple and panel-lvds break both.
Each wait here is a deadline from the edge that starts it.

features.h has the places where the later patches' files are called.

This has run under emulation only, not on a physical panel.""")

PARTS = (
    CORE,
    Part("SLEEP", ("sleep",), "drm/panel: auo-lvds: Handle system sleep", """
Go dark in suspend under a display driver that leaves the panel on, and
keep the off time after a resume from disk."""),
    Part("VIDEO", ("video", "window"),
         "drm/panel: auo-lvds: Take the board's video from the device tree", """
Obey rotation, data-mapping and panel-timing, and hold the last two
against what the panel's datasheet allows."""),
    Part("PWM", ("backlight", "duty", "pwm"),
         "drm/panel: auo-lvds: Drive the backlight's PWM", """
pwm-backlight starts the PWM before its supply, the reverse of these
sheets, and knows neither their range nor their least duty. With pwms in
the panel's node, register a backlight device that keeps all three."""),
    Part("OPTIONS", ("options",), "drm/panel: auo-lvds: Add the option pins", """
Some of the panels have inputs for an adaptive backlight, a colour engine
and a self-test. Like every input, they may be high only while VDD is."""),
    Part("SPLASH", ("shared", "splash"),
         "drm/panel: auo-lvds: Take the panel over from a boot loader", """
Keep a panel that seems lit, and take one that is half on down in order.
What is read may only spare a blink: once a display driver claims the
panel, every line is driven."""),
    Part("EDID", ("connector", "display", "edid", "eeprom"),
         "drm/panel: auo-lvds: Read the EDID", """
Read it in the background, so that neither first light nor the limit on
VDD without a signal depends on the bus."""),
    Part("GENERIC", ("generic", "pulse"),
         "drm/panel: auo-lvds: Add a compatible for any notebook LVDS panel", """
Take the mode from an EDID or from panel-timing, and keep the longest
waits of the five known panels unless the device tree gives its own."""),
    Part("WATCH", ("debugfs", "gaps", "trace", "watch"),
         "drm/panel: auo-lvds: Add tracepoints and a summary", """
Show each edge and each gap at bring-up, and warn when an encoder leaves
VDD on for too long without a signal."""),
)


def build_rules(parts: list[Part]) -> tuple[str, str]:
    """The driver's Kconfig and Makefile, less the entries of the other parts."""
    absent = [part.symbol for part in PARTS if part not in parts]
    entries = (ROOT / DRIVER / "Kconfig").read_text().rstrip().split("\n\n")
    kconfig = [entry for entry in entries if entry.split()[1] not in absent]
    makefile = [line for line in (ROOT / DRIVER / "Makefile").read_text().splitlines()
                if not any(f"(CONFIG_{symbol})" in line for symbol in absent)]
    return "\n\n".join(kconfig) + "\n", "\n".join(makefile) + "\n"
