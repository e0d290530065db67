# SPDX-License-Identifier: GPL-2.0-only
"""Find why the panel has no connector, or why no mode is set on it."""

import re
from typing import Optional

from auo_lvds.doctor.codes import Code
from auo_lvds.doctor.findings import Finding
from auo_lvds.doctor.pipeline import Pipeline
from auo_lvds.doctor.report import Connector

# Before this release, the display drivers of SoCs ignore nomodeset.
NOMODESET_SINCE = [5, 18]
FORCED_OFF = re.compile(r"""
    video=(?:([^:]+):)?     # video=LVDS-1:1366x768@60d,rotate=180
    [\dxMR@im-]*d           # an optional mode, and then "d" for disabled
    (?:,.*)?""", re.VERBOSE)
# "cma: cma_alloc: alloc failed", or "fbdev: Failed to setup emulation (ret=-12)"
NO_MEMORY = re.compile(r"^cma: .*(alloc failed|Failed to reserve)|fbdev.*\(ret=-12\)")
# With pages of 4 KiB, the kernel can allocate this much without CMA.
MAX_KIB_WITHOUT_CMA = 4096
BYTES_PER_PIXEL = 4


def nomodeset(pipeline: Pipeline) -> Optional[Finding]:
    report = pipeline.report
    release = [int(part) for part in re.findall(r"\d{1,9}", report.kernel)[:2]]
    given = any(each.partition("=")[0] == "nomodeset" for each in report.parameters)
    if given and release >= NOMODESET_SINCE and not pipeline.connectors:
        return Finding(Code.NOMODESET, None, "the kernel was booted with nomodeset, so "
                       "it does not load the display controller's driver")
    return None


def forced_off(pipeline: Pipeline, connector: Connector) -> Optional[Finding]:
    if connector.status == "connected":
        return None
    name = connector.name.partition("-")[2]
    for parameter in pipeline.report.parameters:
        found = FORCED_OFF.fullmatch(parameter)
        if found and found[1] in (None, name):
            return pipeline.finding(Code.CONNECTOR_FORCED_OFF, "the kernel parameter "
                                    f"{parameter} disables {connector.name}")
    return None


def too_little_cma(pipeline: Pipeline) -> Optional[Finding]:
    """The log need not tell: DRM allocates its buffers without a warning."""
    if any("iommus" in node or "memory-region" in node for node in pipeline.video):
        return None
    cma_kib = pipeline.report.cma_kib
    mode = pipeline.board.mode if pipeline.board else None
    if mode and cma_kib:
        frame_kib = -(-mode.hactive * mode.vactive * BYTES_PER_PIXEL // 1024)
        if frame_kib > max(cma_kib, MAX_KIB_WITHOUT_CMA):
            return pipeline.finding(
                Code.CMA_TOO_SMALL, f"a framebuffer of {mode.hactive}x{mode.vactive} "
                f"needs {frame_kib} KiB, but the CMA area has {cma_kib} KiB")
    for message in pipeline.complaints:
        if NO_MEMORY.search(message.text):
            return pipeline.finding(Code.CMA_TOO_SMALL, "no mode is set, and the "
                                    f'kernel ran out of memory: "{message.text}"')
    return None


def mode_not_set(pipeline: Pipeline, connector: Connector) -> Finding:
    if found := too_little_cma(pipeline):
        return found
    if pipeline.video_errors:
        return pipeline.finding(Code.MODESET_ERRORS, f"no mode is set on "
                                f"{connector.name}, and its drivers have logged errors")
    return pipeline.finding(Code.MODE_NOT_SET, f"no mode is set on {connector.name}")


def no_timing(pipeline: Pipeline) -> Optional[Finding]:
    if pipeline.summary_value("mode") == "none":
        return pipeline.finding(Code.NO_TIMING, "the panel driver has no timing, so "
                                "the connector has no mode")
    return None


def connector_state(pipeline: Pipeline) -> Optional[Finding]:
    if not pipeline.connectors:
        others = ", ".join(f"{each.name} of {each.device}"
                           for each in pipeline.report.connectors[:8])
        return pipeline.finding(Code.NO_CONNECTOR, "it has no DRM connector, and the "
                                "reason is unknown"
                                + (f". There is only {others}" if others else ""))
    connector = pipeline.connector
    if not connector:
        pipeline.unknown.append(pipeline.finding(
            Code.CONNECTOR_UNKNOWN, "several connectors could be its own, so its mode "
            "was not checked"))
        return None
    if found := forced_off(pipeline, connector):
        return found
    if connector.status == "disconnected":
        return pipeline.finding(Code.CONNECTOR_DISCONNECTED, f"{connector.name} is "
                                "disconnected, and the reason is unknown")
    if connector.status == "connected" and not connector.modes:
        return pipeline.finding(Code.NO_MODES, f"{connector.name} lists no mode, and "
                                "the reason is unknown")
    if not connector.enabled:
        return mode_not_set(pipeline, connector)
    if not connector.dpms_on:
        return pipeline.finding(Code.DPMS_OFF, f"DPMS has turned {connector.name} off")
    return None
