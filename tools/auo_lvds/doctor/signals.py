# SPDX-License-Identifier: GPL-2.0-only
"""Find what is wrong with the clocks, the power sequence or the backlight."""

import re
from typing import Optional

from auo_lvds.doctor.codes import Code
from auo_lvds.doctor.findings import Finding
from auo_lvds.doctor.pipeline import Pipeline
from auo_lvds.tree.hardware import clocks, imx_clocks

# "failed to lock PLL" of the SN65DSI83, "PLL failed to stabilize" of Samsung's DSIM.
PLL_FAILED = re.compile(r"(?i)failed to lock PLL|PLL failed to (lock|stabilize)")
# By a compatible in the display pipeline, the names of its clocks in debugfs.
PIXEL_CLOCKS = {"fsl,imx8mm-lcdif": "lcdif_pixel", "fsl,imx8mn-lcdif": "disp_pixel",
                "fsl,imx8mp-mipi-dsim": "media_disp1_pix",
                "fsl,imx8mp-ldb": "media_disp2_pix",
                "fsl,imx93-lcdif": "media_disp_pix_root"}
LINK_CLOCKS = {"fsl,imx8mp-ldb": "media_ldb", "fsl,imx93-ldb": "media_ldb_root"}
# The summary's states of a panel that is on, and its mark of a violated limit.
ON_STATES = ("enabled", "inherited")
OUTSIDE = " OUTSIDE"
MAX_QUOTED_ERRORS = 3


def pll(pipeline: Pipeline) -> Optional[Finding]:
    paths = {device.name: node.path for node in pipeline.video
             if (device := pipeline.device_of(node))}
    for message in pipeline.complaints:
        if PLL_FAILED.search(message.text):
            if message.device in paths or not pipeline.board:
                return Finding(Code.PLL_NOT_LOCKED, paths.get(message.device),
                               f'a PLL did not lock: "{message.text}"')
    return None


def power_on(pipeline: Pipeline) -> Optional[Finding]:
    state, connector = pipeline.summary_value("state"), pipeline.connector
    if not (state and connector and pipeline.device) or state in ON_STATES:
        return None
    what = f'a mode is set on {connector.name}, but the panel\'s state is "{state}"'
    errors = list(dict.fromkeys(
        f'"{each.text}"' for each in pipeline.complaints
        if each.is_error and each.device == pipeline.device.name))
    if errors:
        return pipeline.finding(Code.POWER_ON_FAILED,
                                f"{what}: {', '.join(errors[-MAX_QUOTED_ERRORS:])}")
    return pipeline.finding(Code.PANEL_NOT_ENABLED,
                            f"{what}, and the reason is unknown")


def backlight(pipeline: Pipeline) -> Optional[Finding]:
    node = pipeline.board.backlight if pipeline.board else None
    path = node.path if node else pipeline.path
    device = pipeline.report.devices.get(path)
    light = pipeline.report.backlights.get(device.name) if device else None
    if not light:
        return None
    folder = f"/sys/class/backlight/{light.name}"
    if not light.brightness:
        return Finding(Code.BRIGHTNESS_ZERO, path, "the brightness is 0",
                       f"Write a higher value to {folder}/brightness.")
    if light.blanked:
        return Finding(Code.BACKLIGHT_BLANKED, path, "the backlight is blanked",
                       f"Write 0 to {folder}/bl_power.")
    return None


def rate_hz(pipeline: Pipeline, names: dict[str, str]) -> Optional[int]:
    for compatible, name in names.items():
        if any(node.is_a(compatible) for node in pipeline.video):
            return pipeline.report.clocks_hz.get(name)
    return None


def clock_rates(pipeline: Pipeline) -> Optional[Finding]:
    if not pipeline.chain or not pipeline.connector:
        return None
    modes_khz = pipeline.report.scanouts_khz.get(pipeline.connector.name, set())
    if len(modes_khz) != 1 or 0 in modes_khz:
        pipeline.unknown.append(pipeline.finding(
            Code.MODE_UNKNOWN, "the report does not show its mode, so the clock rates "
            "were not checked"))
        return None
    pixel_hz = min(modes_khz) * 1000
    link_hz = pixel_hz * imx_clocks.BITS_A_CLOCK / pipeline.chain.links
    for what, names, wanted_hz in (("pixel clock", PIXEL_CLOCKS, pixel_hz),
                                   ("LVDS bit clock", LINK_CLOCKS, link_hz)):
        hz = rate_hz(pipeline, names)
        if hz is None:
            pipeline.unknown.append(pipeline.finding(
                Code.CLOCK_UNKNOWN, f"the {what} was not checked, because its name on "
                "this SoC is not known"))
        elif abs(hz / wanted_hz - 1) > clocks.TOLERANCE:
            return pipeline.finding(Code.CLOCK_RATE_WRONG,
                                    f"the {what} is {hz / 1e6:g} MHz, but the mode "
                                    f"needs {wanted_hz / 1e6:g} MHz")
    return None


def intervals(pipeline: Pipeline) -> Optional[Finding]:
    if not pipeline.summary:
        pipeline.unknown.append(pipeline.finding(
            Code.SUMMARY_MISSING, "the panel driver has no summary, so its state and "
            "its power sequence were not checked"))
    for line in pipeline.summary:
        if line.endswith(OUTSIDE):
            return pipeline.finding(Code.INTERVAL_OUTSIDE, "an interval may have "
                                    "violated the datasheet: "
                                    f"{line.removesuffix(OUTSIDE)} ms")
    return None
