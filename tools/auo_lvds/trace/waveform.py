# SPDX-License-Identifier: GPL-2.0-only
"""The edges on a panel's connector, from the virtual board or from a trace."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.trace.guestlog import Log


class Edge(NamedTuple):
    line: str
    high: bool
    ns: int
    # An edge that was not seen lies somewhere in this many ns before that.
    unseen_ns: Optional[int] = None
    # The same for an edge that was seen, but only between two samples.
    blur_ns: int = 0
    # A measured edge begins at ns, and the next gap counts from this much later.
    ramp_ns: Optional[int] = None
    # False if the ramp's start or its end was not seen.
    whole: bool = True

    @property
    def earliest_ns(self) -> int:
        return self.ns - (self.unseen_ns or 0) - self.blur_ns


class Duty(NamedTuple):
    ns: int
    period_ns: int
    high_ns: int
    # How far off a measured high time, and a measured period, may be.
    high_blur_ns: int = 0
    period_blur_ns: int = 0


@dataclass
class Capture:
    """What only an instrument's recording has."""

    start_ns: int
    unprobed: set[str]


@dataclass
class Waveform:
    # The lines that can move. A rail that is always on is not among them.
    lines: set[str]
    # Those that were high before the first edge.
    found: set[str]
    edges: list[Edge]
    duties: list[Duty] = field(default_factory=list)
    # When recording stopped, and whether a reset stopped it.
    end_ns: int = 0
    reset: bool = False
    capture: Optional[Capture] = None


def from_board(log: Log, lines: Optional[set[str]] = None) -> Waveform:
    """Without a list of lines, take the ones that moved."""
    edges = [Edge(r.text[:-2], r.text.endswith("1"), r.ns)
             for r in log.of("edge")]
    lines = {edge.line for edge in edges} if lines is None else lines
    return Waveform(
        lines, {record.text for record in log.of("found")} & lines, edges,
        [Duty(r.ns, *r.numbers) for r in log.of("duty")],
        log.records[-1].ns if log.records else 0, bool(log.of("reset")))


EVENT = re.compile(r"auo_lvds_(?:edge|duty): +(dev=.* boottime_ns=\d+"
                   r"(?: waits_ms=\d+,\d+,\d+)?)\s*$", re.MULTILINE)
LOST = re.compile(r"\[LOST \d+ EVENTS\]|#+ CPU \d+ buffer started")


def trace_events(text: str, device: str = "") -> list[dict[str, str]]:
    if LOST.search(text):
        raise ToolError("the trace lost events: raise buffer_size_kb")
    events = [dict(re.findall(r"(\w+)=(\S+)", fields))
              for fields in EVENT.findall(text)]
    devices = sorted({event["dev"] for event in events})
    if devices and (device not in devices if device else len(devices) > 1):
        raise ToolError(f"the trace holds {', '.join(devices)}: "
                        "choose one with DEVICE= or --device")
    return [event for event in events if device in ("", event["dev"])]


def from_trace(events: list[dict[str, str]]) -> Waveform:
    """The driver does not see LVDS, only the callbacks on either side of it.

    LVDS starts between "ready" and "video" rising, and stops between "video"
    and "ready" falling.
    """
    wave = Waveform(set(), set(), [])
    before: dict[bool, int] = {}
    for event in events:
        try:
            ns = int(event["boottime_ns"])
            wave.end_ns = max(wave.end_ns, ns)
            if "duty_ns" in event:
                wave.duties.append(Duty(ns, int(event["period_ns"]),
                                        int(event["duty_ns"])))
                continue
            edge = Edge(event["line"], bool(int(event["level"])), ns)
        except (KeyError, ValueError) as error:
            raise ToolError(f"a trace event is damaged: {event}") from error

        if edge.line == ("ready" if edge.high else "video"):
            before[edge.high] = ns
            continue
        if edge.line in ("ready", "video"):
            # Power without a picture, as for an EDID: ready, but no video.
            if not edge.high and False not in before:
                continue
            edge = Edge("lvds", edge.high, ns, ns - before.pop(edge.high, ns))
        if edge.line not in wave.lines and not edge.high:
            wave.found.add(edge.line)
        wave.lines.add(edge.line)
        wave.edges.append(edge)
    return wave
