# SPDX-License-Identifier: GPL-2.0-only
"""Find what is wrong with the device tree that the board has booted."""

import difflib
from typing import Optional

from auo_lvds.doctor.codes import Code
from auo_lvds.doctor.findings import Finding
from auo_lvds.doctor.pipeline import Pipeline
from auo_lvds.doctor.report import Report
from auo_lvds.sheets import ALIASES, SHEETS
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code as CheckCode
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.reading.fdt import Node

COMPATIBLES = [f"auo,{model}" for model in (*SHEETS, *ALIASES)]
# difflib's ratio. This allows one wrong character, or two that have changed places.
MIN_SIMILARITY = 0.88


def misspelled(report: Report) -> Optional[Finding]:
    for node in report.root.walk():
        device = report.devices.get(node.path)
        if not device or device.driver or node.is_a(*panels.LISTED):
            continue
        name = node.string("compatible")
        for meant in difflib.get_close_matches(name.lower(), COMPATIBLES, 1,
                                               MIN_SIMILARITY):
            return Finding(Code.COMPATIBLE_MISSPELLED, node.path,
                           f'no driver is bound to its compatible "{name}"',
                           f'If the panel is "{meant}", write exactly that. For '
                           'another model, use "auo,lvds-panel".')
    return None


def no_panel(report: Report, disabled: list[Node]) -> Finding:
    """The device tree is complete, but has no enabled panel for this driver."""
    if found := misspelled(report):
        return found
    if disabled:
        return Finding(Code.PANEL_DISABLED, str(disabled[0].disabled_at),
                       "it is disabled, so the panel has no device")
    return Finding(Code.NO_PANEL_NODE, None, "no node of the booted device tree has "
                   "one of this driver's compatibles")


def first_error(pipeline: Pipeline) -> Optional[Finding]:
    if not pipeline.board:
        return None
    for error in check.errors(check.check_panel(pipeline.board)):
        # Format 1 leaves out the suppliers in /firmware and in /memory-controller.
        if pipeline.report.format == 1 and error.code is CheckCode.PHANDLE_INVALID:
            pipeline.unknown.append(Finding(Code.OLD_REPORT, error.path, "it refers to "
                                            "a node that the report does not have"))
            continue
        # It also leaves out this property, so its absence shows nothing.
        if pipeline.report.format == 1 and error.code is CheckCode.DSI_ESCAPE_CLOCK:
            continue
        return Finding(Code.DEVICE_TREE_ERROR, error.path,
                       f"{error.message} ({error.code})", error.fix)
    return None
