# SPDX-License-Identifier: GPL-2.0-only
"""Check a trace saved from tracefs, or a log of the virtual board."""

import re

from auo_lvds.errors import ToolError
from auo_lvds.sheets import SHEETS, model_named, sheet_for
from auo_lvds.trace import checker, guestlog, waveform


def is_trace(head: str) -> bool:
    return bool(re.search(r"auo_lvds_|# tracer:|\bvb \d+ ", head))


def judge(text: str, panel: str, device: str = "") -> checker.Report:
    waits: list[int] = []
    pwm: list[int] = []
    if events := waveform.trace_events(text, device):
        wave = waveform.from_trace(events)
        edge: dict[str, str] = next((event for event in events if "model" in event), {})
        panel = panel or edge.get("model", "")
        waits = [int(ms) for ms in edge.get("waits_ms", "").split(",") if ms]
        limits = next((event["limits"] for event in events if "limits" in event), "")
        if re.fullmatch(r"\d+,\d+,\d+", limits):
            pwm = [int(number) for number in limits.split(",")]
    else:
        wave = waveform.from_board(guestlog.parse(text))
    if not wave.edges:
        raise ToolError("the file holds no auo_lvds_edge event, and no edge of the "
                        "virtual board. Was events/panel_auo_lvds enabled while the "
                        "panel was switched?")
    if not panel:
        raise ToolError("a log of the virtual board needs PANEL= or --panel")
    return checker.check(wave, sheet_for(model_named(panel, SHEETS), waits, pwm))
