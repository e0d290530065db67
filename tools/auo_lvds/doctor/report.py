# SPDX-License-Identifier: GPL-2.0-only
"""Read what auo-lvds-report wrote, as it was saved or pasted."""

import re
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import containers
from auo_lvds.tree.reading.fdt import Node

SCRIPT = Path(__file__).resolve().parents[2] / "auo-lvds-report"
VERSION, MOST_BYTES = 1, 16 << 20
HEAD = re.compile(r"(?m)^([ \t>|]*)auo-lvds-report (\d+)[ \t]*$")
# A kernel's message, which a serial console puts between the report's lines.
CONSOLE = re.compile(r"\[ *\d+\.\d+\]")
AGAIN = "Attach the file itself, or run auo-lvds-report again"


class Device(NamedTuple):
    name: str
    driver: Optional[str]


class Connector(NamedTuple):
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
    root: Node = field(default_factory=Node)
    kernel: str = ""
    loaded: bool = False
    # Of "tree", "debugfs" and "log".
    unreadable: set[str] = field(default_factory=set)
    # By their nodes' paths.
    devices: dict[str, Device] = field(default_factory=dict)
    connectors: list[Connector] = field(default_factory=list)
    # The clock in kHz of the mode that is set, by its connector's name.
    scanout_khz: dict[str, int] = field(default_factory=dict)
    # These three are by their devices' names.
    backlights: dict[str, Backlight] = field(default_factory=dict)
    deferred: dict[str, str] = field(default_factory=dict)
    summaries: dict[str, list[str]] = field(default_factory=dict)
    clocks_hz: dict[str, int] = field(default_factory=dict)
    log: list[str] = field(default_factory=list)


class Reader:
    def __init__(self) -> None:
        self.report = Report()
        self.node = self.report.root
        self.prop = ""

    def tree_record(self, kind: str, words: list[str]) -> None:
        if kind == "node":
            [path] = words
            self.node = self.report.root
            for name in filter(None, path.split("/")):
                self.node = self.node.child(name) or Node(name, self.node)
            return
        if kind == "prop":
            self.prop = words.pop(0)
            self.node.props[self.prop] = b""
        self.node.props[self.prop] += bytes.fromhex("".join(words))

    def record(self, line: str) -> None:
        report, (kind, *words) = self.report, line.split()
        if kind in ("node", "prop", "more"):
            self.tree_record(kind, words)
        elif kind == "device":
            name, driver, path = words
            report.devices[path] = Device(name, None if driver == "-" else driver)
        elif kind == "connector":
            name, device, status, enabled, dpms, modes = words
            report.connectors.append(Connector(name, device, status,
                                               enabled == "enabled",
                                               dpms == "On", int(modes)))
        elif kind == "backlight":
            name, device, brightness, power = words
            report.backlights[device] = Backlight(name, int(brightness), power != "0")
        elif kind in ("scanout", "clock"):
            name, value = words
            table = report.clocks_hz if kind == "clock" else report.scanout_khz
            table[name] = int(value)
        elif kind == "deferred":
            report.deferred[words[0]] = " ".join(words[1:])
        elif kind == "summary":
            report.summaries.setdefault(words[0], []).append(" ".join(words[1:]))
        elif kind == "log":
            report.log.append(" ".join(words))
        elif kind == "unreadable":
            report.unreadable.add(words[0])
        elif kind == "kernel":
            report.kernel = words[0]
        elif kind == "loaded":
            report.loaded = True
        else:
            raise ValueError(kind)


def parse(text: str) -> Report:
    heads = list(HEAD.finditer(text))
    if not heads:
        raise ToolError("it lacks the first line of a report, 'auo-lvds-report 1'. "
                        f"{AGAIN}")
    if len(heads) > 1:
        raise ToolError(f"it holds {len(heads)} reports: keep one")
    head = heads[0]
    if int(head[2]) != VERSION:
        raise ToolError(f"it has format {head[2]}, and this auo-lvds reads only format "
                        f"{VERSION}: use a later release")

    first = text.count("\n", 0, head.start()) + 2
    lines = [(number, line.lstrip(" \t>|").rstrip())
             for number, line in enumerate(text[head.end():].split("\n")[1:], first)]
    lines = [(number, line) for number, line in lines if line
             and not CONSOLE.match(line)]
    last = next((at for at, (_, line) in enumerate(lines)
                 if re.fullmatch(r"end \d+", line)), None)
    if last is None:
        raise ToolError(f"it is cut short: it has no last line, 'end N'. {AGAIN}")

    reader = Reader()
    for number, line in lines[:last]:
        try:
            reader.record(line)
        except (ValueError, IndexError, KeyError) as error:
            raise ToolError(f"line {number} is damaged, or was wrapped: {line[:40]!a}. "
                            f"{AGAIN}") from error
    written = int(lines[last][1].split()[1])
    if written != last + 1:
        raise ToolError(f"it has {last + 1} lines, and {written} were written. {AGAIN}")
    return reader.report


def load(name: str) -> Report:
    data = textfile.read(name, MOST_BYTES)
    try:
        return parse(textfile.decode(containers.unpacked(data, MOST_BYTES)))
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error


def of_this_system() -> Report:
    done = subprocess.run(["sh", str(SCRIPT)], capture_output=True)
    if done.returncode:
        raise ToolError(f"{SCRIPT} failed: {textfile.decode(done.stderr).strip()}")
    return parse(textfile.decode(done.stdout))
