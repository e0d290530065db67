# SPDX-License-Identifier: GPL-2.0-only
"""The facts that auo-lvds-report wrote, and the parts that it could not write."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.doctor import log, paste
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import containers, limits
from auo_lvds.tree.reading.fdt import Node

MAX_BYTES = 4 << 20
MAX_DRIVERS = 10000
# The part of the report that each kind of line belongs to, and what that part holds.
PARTS = {
    "kernel": ("kernel", "the kernel's release"),
    "cmdline": ("parameter", "the display's parameters on the kernel's command line"),
    "memory": ("cma", "the size of the CMA area"),
    "log": ("log", "the kernel's log"),
    "tree": ("node prop more", "the device tree"),
    "devices": ("device", "which devices have a driver"),
    "drivers": ("loaded", "which drivers are loaded"),
    "connectors": ("connector", "the DRM connectors"),
    "backlights": ("backlight", "the backlight's state"),
    "scanouts": ("scanout", "the mode that is set"),
    "deferred": ("deferred", "the deferred probes"),
    "clocks": ("clock", "the clock rates"),
    "summaries": ("summary", "the panel driver's summary"),
}
PART_OF = {kind: part for part, (kinds, _) in PARTS.items() for kind in kinds.split()}
IN_DEBUGFS = ("scanouts", "deferred", "clocks", "summaries")


class Device(NamedTuple):
    name: str
    driver: Optional[str]


class Connector(NamedTuple):
    # With its card, as in "card0-LVDS-1".
    name: str
    device: str
    status: str
    enabled: bool
    dpms_on: bool
    modes: int


class Backlight(NamedTuple):
    name: str
    brightness: int
    blanked: bool


@dataclass
class Report:
    format: int
    # The parts that are missing, each with the reason.
    failed: dict[str, str] = field(default_factory=dict)
    # Of "tree" and "debugfs": the system has none, or does not let this user read it.
    unreadable: set[str] = field(default_factory=set)
    root: Node = field(default_factory=Node)
    kernel: str = ""
    parameters: list[str] = field(default_factory=list)
    cma_kib: Optional[int] = None
    messages: list[log.Message] = field(default_factory=list)
    # The names of drivers and modules. Format 1 lists only our own.
    loaded: set[str] = field(default_factory=set)
    # By their nodes' paths.
    devices: dict[str, Device] = field(default_factory=dict)
    connectors: list[Connector] = field(default_factory=list)
    # By a connector's name, the clock of its mode. Format 1 has its whole card's.
    scanouts_khz: dict[str, set[int]] = field(default_factory=dict)
    # These three are by their devices' names.
    backlights: dict[str, Backlight] = field(default_factory=dict)
    deferred: dict[str, str] = field(default_factory=dict)
    summaries: dict[str, list[str]] = field(default_factory=dict)
    clocks_hz: dict[str, int] = field(default_factory=dict)

    def has(self, part: str) -> bool:
        if part in IN_DEBUGFS and "debugfs" in self.unreadable:
            return False
        return part not in self.failed


def number(word: str) -> int:
    if not re.fullmatch(r"\d{1,20}", word):
        raise ValueError(word)
    return int(word)


def valid_name(name: str) -> str:
    """A running kernel has names that a file may not, such as "port#1" for a twin."""
    return re.sub(r"[^\w,.+@/-]", "_", name)


class TreeReader:
    def __init__(self, root: Node) -> None:
        self.root = self.node = root
        self.builder = limits.Builder()
        self.values: dict[tuple[Node, str], bytearray] = {}
        self.value: Optional[bytearray] = None

    def read(self, kind: str, words: list[str]) -> None:
        if kind == "node":
            [path] = words
            self.node, self.value = self.root, None
            for name in filter(None, valid_name(path).split("/")):
                self.node = (self.node.child(name)
                             or self.builder.add_node(self.node, name))
            return
        if kind == "prop":
            name, *words = words
            self.value = self.values[self.node, name] = bytearray()
        if self.value is None:
            raise ValueError(kind)
        self.value += bytes.fromhex("".join(words))

    def finish(self) -> None:
        for (node, name), value in self.values.items():
            node.props[name] = bytes(value)


def read_fact(report: Report, kind: str, words: list[str]) -> None:
    if kind == "kernel":
        [report.kernel] = words
    elif kind == "parameter":
        report.parameters += words
    elif kind == "cma":
        [report.cma_kib] = map(number, words)
    elif kind == "log" and report.format == 1:
        report.messages.append(log.message(" ".join(words)))
    elif kind == "log":
        report.messages.append(log.message(" ".join(words[1:]), number(words[0])))
    elif kind == "loaded":
        report.loaded.update(words)
        if len(report.loaded) > MAX_DRIVERS:
            raise ToolError(f"it lists more than the maximum of {MAX_DRIVERS} drivers")
    elif kind == "device":
        name, driver, path = words
        report.devices[valid_name(path)] = Device(name,
                                                  None if driver == "-" else driver)
    elif kind == "connector":
        name, device, status, enabled, dpms, modes = words
        report.connectors.append(Connector(name, device, status, enabled == "enabled",
                                           dpms == "On", number(modes)))
    elif kind == "backlight":
        name, device, brightness, power = words
        report.backlights[device] = Backlight(name, number(brightness), power != "0")
    elif kind == "scanout":
        name, khz = words
        report.scanouts_khz.setdefault(name, set()).add(number(khz))
    elif kind == "clock":
        name, hz = words
        report.clocks_hz[name] = number(hz)
    elif kind == "deferred":
        report.deferred[words[0]] = " ".join(words[1:])
    elif kind == "summary":
        report.summaries.setdefault(words[0], []).append(" ".join(words[1:]))
    elif kind == "unreadable":
        [name] = words
        report.unreadable.add(name)
    else:
        raise ValueError(kind)


def note_silent_failures(report: Report) -> None:
    """Format 1 does not record a command that failed, so its part is just empty."""
    if "log" in report.unreadable:
        report.failed["log"] = "dmesg failed"
    if "tree" in report.unreadable:
        return
    if not any(value for node in report.root.walk() for value in node.props.values()):
        report.failed.setdefault("tree", "the script wrote no property's value")
    if not report.devices:
        report.failed.setdefault("devices", "the script listed no device")


def parse(text: str) -> Report:
    pasted = paste.find(text)
    report = Report(pasted.format)
    tree = TreeReader(report.root)

    # A part that failed may have written some lines first, which cannot be trusted.
    facts = []
    for line in pasted.lines:
        if line.words[0] == "failed" and line.words[1:] and line.words[1] in PARTS:
            report.failed[line.words[1]] = " ".join(line.words[2:])
        else:
            facts.append(line)
    for line in facts:
        kind, *words = line.words
        try:
            if PART_OF.get(kind) in report.failed:
                continue
            if PART_OF.get(kind) == "tree":
                tree.read(kind, words)
            else:
                read_fact(report, kind, words)
        except (ValueError, IndexError) as error:
            raise ToolError(f"line {line.number} is damaged: "
                            f"{' '.join(line.words)[:40]!a}. {paste.AGAIN}") from error
    tree.finish()
    note_silent_failures(report)
    return report


def load(name: str) -> Report:
    data = textfile.read(name, MAX_BYTES)
    try:
        data = containers.unpacked(data, MAX_BYTES)
        if len(data) > MAX_BYTES:
            raise ToolError(f"it unpacks to more than the maximum of {MAX_BYTES} bytes")
        return parse(textfile.decode(data))
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
