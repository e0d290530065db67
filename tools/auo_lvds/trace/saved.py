# SPDX-License-Identifier: GPL-2.0-only
"""Judge a trace saved from tracefs, or a log of the virtual board."""

from auo_lvds.errors import ToolError
from auo_lvds.sheets import SHEETS, model_named, sheet_for
from auo_lvds.trace import checker, guestlog, waveform


def judge(text: str, panel: str, device: str = "") -> checker.Report:
    waits: list[int] = []
    if events := waveform.trace_events(text, device):
        wave = waveform.from_trace(events)
        edge: dict[str, str] = next((event for event in events if "model" in event), {})
        panel = panel or edge.get("model", "")
        waits = [int(ms) for ms in edge.get("waits_ms", "").split(",") if ms]
    else:
        wave = waveform.from_board(guestlog.parse(text))
    if not wave.edges:
        raise ToolError("the file holds no levels as CSV, VCD or .sr, no auo_lvds_edge "
                        "event and no edge of the virtual board. For a trace: was "
                        "events/panel_auo_lvds enabled while the panel was switched?")
    if not panel:
        raise ToolError("a log of the virtual board needs PANEL= or --panel")
    return checker.check(wave, sheet_for(model_named(panel, SHEETS), waits))
