# SPDX-License-Identifier: GPL-2.0-only
"""Find the device whose driver is really missing, among those that wait for it."""

import re
from typing import Optional

from auo_lvds.doctor.report import Device, Report
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import drivers, suppliers
from auo_lvds.tree.reading.fdt import Node

OURS = drivers.OURS.module


def said_by(report: Report, device: Device) -> list[str]:
    return [line.split(": ", 1)[1] for line in report.log
            if re.match(rf"\S+ {re.escape(device.name)}: ", line)]


def refusal(report: Report, device: Device) -> Optional[str]:
    """The driver's last words before its probe failed, and else that failure."""
    said = said_by(report, device)
    for line in reversed(said):
        if error := re.match(r"error -\w+: (.*)", line):
            return error[1]
    failed = [at for at, line in enumerate(said) if re.search("probe.* failed", line)]
    return said[max(failed[-1] - 1, 0)] if failed else None


def lacks_driver(report: Report, node: Node) -> str:
    compatible, driver = node.string("compatible"), drivers.driver_of(node)
    text = f"{node} has no driver"
    if "log" in report.unreadable:
        text += ", or its probe failed"
    if not driver:
        return f"{text}. Build and load the one for {compatible}."
    return (f"{text}. Load the module {driver.module}, or if Linux {report.kernel} "
            f"lacks it, build a kernel with {drivers.spelt(driver.options)}.")


def own_fault(report: Report, board: Board, node: Node) -> Optional[str]:
    """Of an unbound device, unless it only waits for another."""
    device = report.devices[node.path]
    if device.name in report.deferred:
        return None
    if node is board.panel and not report.loaded:
        return (f"The module {OURS} is not loaded. Install it for Linux "
                f"{report.kernel}, and run: modprobe {OURS}")
    if why := refusal(report, device):
        return f"The probe of {node} was refused: {why}. Mend that, and boot again."
    if node is board.panel:
        return None
    return lacks_driver(report, node)


def cause(report: Report, board: Board) -> Optional[str]:
    # Suppliers come first. A node that has no device waits for its bus, or needs none.
    unbound = [node for node in suppliers.probed_first(board.panel, board.chain)
               if node.path in report.devices and not report.devices[node.path].driver]
    essential = [board.panel, *(stage.node for stage in board.chain.stages)] if board.chain \
        else [board.panel]
    waiting = [node for node in essential
               if node in unbound or node.path not in report.devices]
    if not unbound or not waiting:
        return None

    for node in unbound:
        if fault := own_fault(report, board, node):
            if node in essential:
                return fault
            return f"{waiting[0]} waits for a supplier. {fault}"
    name = report.devices[unbound[0].path].name
    if name in report.deferred:
        return (f"The probe of {unbound[0]} is deferred: "
                f"{report.deferred[name] or 'its driver gives no reason'}. Give that "
                "supplier a driver.")
    return (f"{unbound[0]} is not bound, though {OURS} is loaded. Its probe was "
            "refused or deferred, or it was unbound: run this again as root, soon "
            "after a boot.")
