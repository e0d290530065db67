# SPDX-License-Identifier: GPL-2.0-only
"""Go through a board's report in the order in which a panel lights."""

from typing import Optional

from auo_lvds.doctor import probes
from auo_lvds.doctor.report import Connector, Report
from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import clocks, imx_clocks, panels

WAYS = {
    "debugfs": "deferred probes, the clocks and the driver's summary. Run this as "
    "root, after: mount -t debugfs none /sys/kernel/debug",
    "log": "what the drivers have logged. Run this as root",
}
# By the last device of the chain or the first, the names of the clocks in debugfs.
PIXEL_CLOCKS = {"fsl,imx8mm-lcdif": "lcdif_pixel", "fsl,imx8mn-lcdif": "disp_pixel",
                "fsl,imx8mp-mipi-dsim": "media_disp1_pix",
                "fsl,imx8mp-ldb": "media_disp2_pix",
                "fsl,imx93-lcdif": "media_disp_pix_root"}
LINK_CLOCKS = {"fsl,imx8mp-ldb": "media_ldb", "fsl,imx93-ldb": "media_ldb_root"}
NOTHING_FOUND = """\
No cause was found. Software cannot see the cable, the pin multiplexing, the voltages or
the LVDS signal itself. Shine a torch on the glass. If a picture is there, measure VLED,
LED_EN and the PWM at the connector. If none is, measure VDD and the LVDS clock pair."""


class Examination:
    """Of one panel. Each step returns a cause with its cure, or None."""

    def __init__(self, report: Report, board: Board) -> None:
        self.report, self.board = report, board
        self.unknown: list[str] = []
        self.device = report.devices.get(board.panel.path)
        self.summary = report.summaries.get(self.device.name if self.device else "", [])
        self.nodes = [stage.node for stage in board.chain.stages] if board.chain else []

    @property
    def connector(self) -> Optional[Connector]:
        """Some cards are devices of their own, beside the chain."""
        devices = {self.report.devices[node.path].name for node in self.nodes
                   if node.path in self.report.devices}
        ours = [each for each in self.report.connectors if each.device in devices]
        lvds = [each for each in ours or self.report.connectors
                if "-LVDS-" in each.name]
        found = lvds or ours
        return found[0] if len(found) == 1 else None

    def owner(self) -> Optional[str]:
        if self.device and self.device.driver not in (None, probes.OURS):
            return (f"The driver {self.device.driver} has {self.board.panel}, and does "
                    "not keep its datasheet. Delete the node's other compatible.")
        return None

    def tree(self) -> Optional[str]:
        for error in check.errors(check.check_panel(self.board)):
            return f"The booted tree has an error: {error.text}. {error.fix}"
        return None

    def drivers(self) -> Optional[str]:
        return probes.cause(self.report, self.board)

    def mode(self) -> Optional[str]:
        connector = self.connector
        if not self.report.connectors:
            return ("No DRM card has appeared, though the chain has its drivers. "
                    "Another of its outputs may lack one: disable those that are not "
                    "used.")
        if "mode: none" in self.summary:
            return ("The connector has no mode. Give the panel's node a panel-timing, "
                    "or an EDID on ddc-i2c-bus or through drm.edid_firmware=.")
        if not connector:
            self.unknown.append("which connector is the panel's, so whether it has a "
                                "mode")
            return None
        if connector.status == "connected" and not connector.modes:
            return (f"{connector.name} has no mode: the panel offers none, or the "
                    "display's drivers refuse its clock. Give a panel-timing that they "
                    "take.")
        if not connector.enabled:
            return (f"Nobody has set a mode on {connector.name}. Start a compositor, "
                    "or enable CONFIG_FRAMEBUFFER_CONSOLE and "
                    "CONFIG_DRM_FBDEV_EMULATION.")
        if not connector.dpms_on:
            return (f"{connector.name} is switched off by DPMS. Wake it, with a key or "
                    "from the program that blanked it.")
        return None

    def lines(self) -> Optional[str]:
        if self.device and "state: enabled" not in self.summary:
            for line in reversed(probes.said_by(self.report, self.device)):
                if line.startswith(("cannot raise", "cannot lower")):
                    return (f"The driver {line}. Look at that line's regulator, GPIO "
                            "or PWM controller.")
        return None

    def brightness(self) -> Optional[str]:
        device = self.report.devices.get((self.board.backlight or self.board.panel).path)
        light = self.report.backlights.get(device.name) if device else None
        if not light:
            return None
        folder = f"/sys/class/backlight/{light.name}"
        if not light.brightness:
            return f"The brightness is 0. Write a higher one to {folder}/brightness."
        if light.blanked:
            return f"The backlight is blanked. Write 0 to {folder}/bl_power."
        return None

    def rate_of(self, names: dict[str, str], what: str) -> Optional[int]:
        for compatible, name in names.items():
            if name in self.report.clocks_hz and any(node.is_a(compatible)
                                                     for node in self.nodes):
                return self.report.clocks_hz[name]
        self.unknown.append(f"the {what}, whose name on this SoC is not known. Look "
                            "for it in /sys/kernel/debug/clk/clk_summary")
        return None

    def clocks(self) -> Optional[str]:
        if "debugfs" in self.report.unreadable or not self.board.chain:
            return None
        khz = self.report.scanout_khz.get(self.connector.name if self.connector else "")
        if not khz:
            self.unknown.append("the mode that is set, so whether the clocks suit it")
            return None
        link_hz = khz * 1000 * imx_clocks.BITS_A_CLOCK / self.board.chain.links
        for what, names, wanted_hz in (("pixel clock", PIXEL_CLOCKS, khz * 1000),
                                       ("link's bit clock", LINK_CLOCKS, link_hz)):
            hz = self.rate_of(names, what)
            if hz is not None and abs(hz / wanted_hz - 1) > clocks.TOLERANCE:
                return (f"The {what} is {hz / 1e6:g} MHz, and the mode needs "
                        f"{wanted_hz / 1e6:g}. Have auo-lvds overlay write the tree "
                        "again, which gives the PLL a rate for this mode.")
        return None

    def gaps(self) -> Optional[str]:
        if not self.summary and "debugfs" not in self.report.unreadable:
            self.unknown.append("the driver's summary. Build it with "
                                "CONFIG_DRM_PANEL_AUO_LVDS_WATCH")
        for line in self.summary:
            if line.endswith("OUTSIDE"):
                return (f"A gap may have broken the datasheet: {line[:-8]} ms. Speed "
                        "up the rail or the encoder, or keep VDD on; auo-lvds trace "
                        "shows each edge.")
        return None

    def cause(self) -> Optional[str]:
        for step in (self.owner, self.tree, self.drivers, self.mode, self.lines,
                     self.brightness, self.clocks, self.gaps):
            if found := step():
                return found
        return None


def examine(report: Report) -> tuple[Optional[str], list[str]]:
    """The first cause, and what could not be seen."""
    if "tree" in report.unreadable:
        return ("This system was not booted with a device tree, or has no /sys. Run "
                "auo-lvds-report on the board, and give its output to auo-lvds doctor.",
                [])
    try:
        ours = panels.ours(report.root)
    except ToolError:
        return ("The booted tree has no enabled panel of this driver's, so the overlay "
                "was not applied. Boot the tree that auo-lvds overlay wrote, or have "
                "the boot loader apply the .dtbo.", [])
    unknown = [way for name, way in WAYS.items() if name in report.unreadable]
    for panel in ours:
        examination = Examination(report, Board(panel))
        cause = examination.cause()
        unknown += examination.unknown
        if cause:
            return cause, unknown
    return None, unknown
