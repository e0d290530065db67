# SPDX-License-Identifier: GPL-2.0-only
"""Go through a board's report in the order in which a panel is powered on."""

from typing import Callable, Optional

from auo_lvds.doctor import device_tree, log, modeset, probes, signals
from auo_lvds.doctor.codes import PROBLEM, Code
from auo_lvds.doctor.findings import Diagnosis, Finding
from auo_lvds.doctor.pipeline import Pipeline
from auo_lvds.doctor.report import IN_DEBUGFS, PARTS, Report
from auo_lvds.errors import ToolError
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import panels

MAX_PANELS = 8
MAX_QUOTED_LINES = 40
# Each step, and the parts of the report without which it is skipped.
STEPS: tuple[tuple[Callable[[Pipeline], Optional[Finding]], tuple[str, ...]], ...] = (
    (probes.other_driver, ("devices",)),
    (device_tree.first_error, ("tree",)),
    (modeset.nomodeset, ("cmdline", "connectors")),
    (probes.missing_driver, ("tree", "devices")),
    (modeset.no_timing, ("summaries",)),
    (modeset.connector_state, ("connectors",)),
    (signals.pll, ("log",)),
    (signals.power_on, ("summaries", "connectors")),
    (signals.backlight, ("backlights",)),
    (signals.clock_rates, ("scanouts", "clocks")),
    (signals.intervals, ("devices", "summaries")),
)


def first_fault(pipeline: Pipeline) -> Optional[Finding]:
    for step, parts in STEPS:
        if all(map(pipeline.report.has, parts)) and (found := step(pipeline)):
            return found
    return None


def missing_parts(report: Report) -> list[Finding]:
    found = [Finding(Code.PART_MISSING, None,
                     f"the report lacks {PARTS[part][1]}: {reason}")
             for part, reason in report.failed.items()]
    if "debugfs" in report.unreadable:
        lost = ", ".join(PARTS[part][1] for part in IN_DEBUGFS)
        found.append(Finding(Code.DEBUGFS_UNREADABLE, None,
                             f"debugfs could not be read, so the report lacks {lost}"))
    return found


def pipelines_of(report: Report) -> list[Pipeline]:
    """Without the device tree, a panel is known only if our driver is bound to it."""
    nodes = {node.path: node for node in report.root.walk()
             if panels.model_of(node) and not node.disabled_at}
    paths = list(nodes) if report.has("tree") else [
        path for path, device in report.devices.items() if device.driver == probes.OURS]
    if len(paths) > MAX_PANELS:
        raise ToolError(f"the report has more than the maximum of {MAX_PANELS} panels")
    return [Pipeline(report, path, Board(nodes[path]) if nodes else None)
            for path in paths]


def diagnose(report: Report) -> Diagnosis:
    if "tree" in report.unreadable:
        return Diagnosis([Finding(Code.NO_DEVICE_TREE, None, "this system was not "
                                  "booted with a device tree")], [])
    pipelines = pipelines_of(report)
    faults = [found for found in map(first_fault, pipelines) if found]
    if not pipelines and report.has("tree"):
        disabled = [node for node in report.root.walk() if panels.model_of(node)]
        faults.append(device_tree.no_panel(report, disabled))

    unknown = missing_parts(report)
    unknown += [found for pipeline in pipelines for found in pipeline.unknown]
    if report.format == 1 and any(found.code.level == PROBLEM for found in faults):
        unknown.append(Finding(Code.OLD_REPORT, None, "format 1 lacks the kernel's "
                               "parameters, the loaded drivers and some of the log"))

    relevant = {message for pipeline in pipelines for message in pipeline.complaints}
    if not report.has("tree"):
        # Any device could be part of the display pipeline.
        relevant = {each for each in report.messages if each.level <= log.KERN_WARNING}
    quoted = [message.text for message in report.messages if message in relevant]
    return Diagnosis(list(dict.fromkeys([*faults, *unknown])),
                     list(dict.fromkeys(quoted))[:MAX_QUOTED_LINES])
