# SPDX-License-Identifier: GPL-2.0-only
"""One panel's display pipeline on a running board: its devices, connector and log."""

from functools import cached_property
from typing import Callable, Iterable, Optional

from auo_lvds.doctor import log
from auo_lvds.doctor.codes import Code
from auo_lvds.doctor.findings import Finding
from auo_lvds.doctor.report import Connector, Device, Report
from auo_lvds.errors import ToolError
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import suppliers
from auo_lvds.tree.reading.fdt import Node

MAX_DEVICES = 200
# Connectors of these types never lead to an LVDS panel.
OTHER_TYPES = ("-HDMI-", "-DVI-", "-VGA-", "-Composite-", "-TV-", "-Virtual-",
               "-Writeback-")


def with_suppliers(nodes: Iterable[Node], follow: Callable[[Node], bool]) -> list[Node]:
    """Those nodes, their suppliers and so on, as far as follow() is true of each."""
    found = list(filter(follow, nodes))
    seen = set(found)
    for node in found:
        for supplier in suppliers.waited_for(node):
            if supplier not in seen and follow(supplier):
                seen.add(supplier)
                found.append(supplier)
    return found


class Pipeline:
    def __init__(self, report: Report, path: str, board: Optional[Board]) -> None:
        """path is the panel's. Without the device tree there is no board."""
        self.report, self.path, self.board = report, path, board
        self.chain = board.chain if board else None
        self.device = report.devices.get(path)
        self.summary = report.summaries.get(self.device.name, []) if self.device else []
        # From the encoder to the display controller.
        self.video = suppliers.devices_of(self.chain) if self.chain else []
        self.nodes = [board.panel, *self.video] if board else []
        self.needed = with_suppliers(self.nodes, lambda node: True)
        if len(self.needed) > MAX_DEVICES:
            raise ToolError(f"{path} depends on more than the maximum of {MAX_DEVICES} "
                            "devices")
        self.unknown: list[Finding] = []

    def finding(self, code: Code, message: str, fix: str = "") -> Finding:
        """About the panel's node."""
        return Finding(code, self.path, message, fix)

    def device_of(self, node: Node) -> Optional[Device]:
        return self.report.devices.get(node.path)

    def names_of(self, nodes: Iterable[Node]) -> set[str]:
        return {device.name for device in map(self.device_of, nodes) if device}

    def is_bound(self, node: Node) -> bool:
        device = self.device_of(node)
        return bool(device and device.driver)

    def summary_value(self, name: str) -> Optional[str]:
        return next((line.removeprefix(f"{name}: ") for line in self.summary
                     if line.startswith(f"{name}: ")), None)

    @cached_property
    def connectors(self) -> list[Connector]:
        """Those that could be the panel's."""
        ours = self.names_of(self.video)
        possible = [each for each in self.report.connectors
                    if not any(kind in each.name for kind in OTHER_TYPES)]
        found = [each for each in possible if each.device in ours]
        if not found:
            # Some cards belong to a device of their own, which is not in the graph.
            # Those of simpledrm and of another display controller are not the panel's.
            found = [each for each in possible if "framebuffer" not in each.device
                     and each.device not in self.other_controllers]
        return [each for each in found if "-LVDS-" in each.name] or found

    @cached_property
    def other_controllers(self) -> set[str]:
        """They can be told only if the graph leads to the panel's own controller."""
        if not self.chain or not self.chain.stages[-1].row:
            return set()
        in_graph = {node.device for node in self.report.root.walk()
                    if "remote-endpoint" in node}
        return self.names_of(in_graph - set(self.video))

    @property
    def connector(self) -> Optional[Connector]:
        return self.connectors[0] if len(self.connectors) == 1 else None

    @cached_property
    def complaints(self) -> list[log.Message]:
        """The warnings and errors of these devices, their suppliers, DRM and CMA."""
        names = self.names_of(self.needed)
        names |= {each.device for each in self.connectors} | {""}
        return [each for each in self.report.messages if each.level <= log.KERN_WARNING
                and (each.device in names or not self.board)]

    @cached_property
    def video_errors(self) -> list[log.Message]:
        """The errors of the devices that carry the picture, and of their card."""
        names = self.names_of(self.video) | {each.device for each in self.connectors}
        return [each for each in self.complaints
                if each.is_error and each.device in names]
