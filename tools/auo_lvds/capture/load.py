# SPDX-License-Identifier: GPL-2.0-only
"""From a capture's file to the waveform on the panel's connector."""

import re
from pathlib import Path
from typing import Optional

from auo_lvds import textfile
from auo_lvds.capture import layout, lines, sigrok, table, vcd
from auo_lvds.capture.follow import Follower
from auo_lvds.capture.levels import Survey, Swing
from auo_lvds.capture.samples import Progress, Source, Ticks
from auo_lvds.errors import ToolError
from auo_lvds.trace.waveform import Capture, Edge, Waveform

# The checker's name for each line, in power-on order, and the user's.
WIRES = {"vdd": "vdd", "lvds": "lvds", "vled": "vled", "pwm": "pwm",
         "led-enable": "led_en"}
KINDS = {"lvds": lines.Link, "pwm": lines.Pwm}
MOST_BYTES = 4 << 30
HEAD = 1 << 15
# In volts: less of a swing than this is noise, and a steady level above it is high.
LEAST_SWING = {"lvds": 0.25}
LEAST_HIGH = {"lvds": 0.6}
LOGIC_VOLTS = 0.8


def recognise(name: str) -> Optional[Source]:
    """None for a file that is no capture, and may be a kernel's trace."""
    path = Path(name).expanduser()
    if not path.is_file() or not path.stat().st_size:
        return None
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            return sigrok.Session(path)

    source: Source
    head = textfile.head(path, HEAD)
    if re.search(r"auo_lvds_|# tracer:|\bvb \d+ ", head):
        return None
    if re.search(r"(?m)^\s*\$(timescale|var|scope|enddefinitions)\b", head):
        source = vcd.Dump(path)
    elif found := layout.find(head):
        source = table.Table(path, found)
    else:
        return None
    if path.stat().st_size > MOST_BYTES:
        raise ToolError(f"it has {path.stat().st_size >> 20} MiB, and the limit is "
                        f"{MOST_BYTES >> 20}: capture at a lower rate")
    return source


def plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).lower()


def assign(names: list[str], wires: str) -> dict[str, int]:
    """Each line's channel: the one that --wires gives, else one of its own name."""
    if not names:
        raise ToolError("it holds no levels: it has no channel")
    listing = f"the file's channels are {', '.join(names)}"

    def channel(name: str) -> Optional[int]:
        found = [at for at, other in enumerate(names) if plain(other) == plain(name)]
        if len(found) > 1:
            raise ToolError(f"{len(found)} channels are called {name}: rename one")
        return found[0] if found else None

    known = {plain(wire): line for line, wire in WIRES.items()}
    given: dict[str, int] = {}
    for part in filter(None, wires.split(",")):
        wire, _, name = part.partition("=")
        if plain(wire) not in known or not name:
            raise ToolError(f"--wires has {part!a}: write LINE=CHANNEL, where the "
                            f"lines are {', '.join(WIRES.values())}")
        at = channel(name)
        if at is None:
            raise ToolError(f"there is no channel {name!a}: {listing}")
        if known[plain(wire)] in given or at in given.values():
            raise ToolError(f"--wires gives {wire} or {name} twice")
        given[known[plain(wire)]] = at

    for line, wire in WIRES.items():
        at = None if line in given else channel(wire)
        if at is not None and at not in given.values():
            given[line] = at
    if not given:
        raise ToolError("say which channel is which line, as in --wires "
                        f"vdd={names[0]}: {listing}")
    return given


def in_order(edges: list[Edge]) -> list[Edge]:
    """Edges that the samples cannot tell apart are taken in the datasheet's order.

    The gap between them is then neither good nor bad.
    """
    def rank(edge: Edge) -> int:
        at = list(WIRES).index(edge.line)
        return at if edge.high else -1 - at

    ordered: list[Edge] = []
    for edge in sorted(edges, key=lambda edge: edge.ns):
        at = len(ordered)
        while at and ordered[at - 1].line != edge.line \
                and edge.earliest_ns < ordered[at - 1].ns + (not edge.blur_ns) \
                and rank(edge) < rank(ordered[at - 1]):
            at -= 1
        ordered.insert(at, edge)
    return ordered


class Reading:
    """Two passes: one finds each channel's levels, and one its edges."""

    def __init__(self, source: Source, channels: dict[str, int]) -> None:
        self.source, self.channels = source, channels
        self.progress = Progress()
        self.surveys = {line: Survey(source.names[at]) for line, at in channels.items()}
        # For each block and line: the times of its first and its last sample.
        self.spans: list[dict[str, tuple[float, float]]] = []
        self.first_s, self.last_s = float("inf"), float("-inf")

    def survey(self) -> None:
        latest: dict[str, float] = {}
        for block in self.source.blocks(list(self.channels.values())):
            self.spans.append({})
            for line, at in self.channels.items():
                values = block.values(at)
                self.surveys[line].add(values)
                if not values:
                    continue
                first, last = block.times()[0], block.times()[len(values) - 1]
                if first < latest.get(line, first):
                    raise ToolError(
                        f"its times go back, from {latest[line]} s to {first}")
                latest[line] = last
                self.spans[-1][line] = first, last
                self.first_s, self.last_s = min(self.first_s, first), max(self.last_s,
                                                                          last)
            self.progress.show(block.done / 2)

    def follow(self, swings: dict[str, Swing], followers: dict[str, Follower]) -> None:
        blocks = self.source.blocks(list(self.channels.values()))
        for number, block in enumerate(blocks):
            for line, follower in followers.items():
                extremes = self.surveys[line].extremes[number]
                if not extremes:
                    continue
                zones = swings[line].zones(extremes)
                if zones[0] != zones[1]:
                    follower.feed(swings[line].zones(block.values(self.channels[line])),
                                  block.times())
                else:
                    # Nothing happens in it, so its two ends say it all.
                    first, last = self.spans[number][line]
                    follower.feed(zones, Ticks(first, last - first))
            self.progress.show(0.5 + block.done / 2)

    def waveform(self) -> Waveform:
        self.survey()
        swings = {line: survey.swing(LEAST_SWING.get(line, LOGIC_VOLTS), line == "lvds")
                  for line, survey in self.surveys.items()}
        moving = {line: KINDS.get(line, lines.Line)(line, self.surveys[line].name)
                  for line, swing in swings.items() if swing.low < swing.high}
        followers = {line: Follower(kind.add, self.source.resolution_s,
                                    lines.CHATTER_S / 8 if line == "lvds" else 0)
                     for line, kind in moving.items()}
        if "vdd" in followers:
            followers["vdd"].sags = []
        if followers:
            self.follow(swings, followers)

        wave = Waveform(set(swings), set(), [], end_ns=lines.ns(self.last_s))
        wave.capture = Capture(lines.ns(self.first_s), set(WIRES) - set(swings))
        for line, swing in swings.items():
            found = swing.high > LEAST_HIGH.get(line, LOGIC_VOLTS)
            if line in moving:
                followers[line].finish()
                found, edges = moving[line].edges(lines.Span(
                    self.first_s, self.last_s, followers[line].found, swing.analogue))
                wave.edges += edges
                wave.duties += moving[line].duties
            if found:
                wave.found.add(line)
            if swing.analogue and (found or line in moving):
                wave.capture.volts[line] = swing.low, swing.high
        if "vdd" in followers:
            wave.capture.sags_ns = list(map(lines.ns, followers["vdd"].sags or ()))
        wave.edges = in_order(wave.edges)
        return wave


def waveform(source: Source, wires: str) -> Waveform:
    channels = assign(source.names, wires)
    reading = Reading(source, channels)
    try:
        wave = reading.waveform()
    finally:
        reading.progress.clear()
    if not wave.edges:
        raise ToolError(
            f"it has no edge: in its {(reading.last_s - reading.first_s) * 1000:g} ms, "
            f"none of {', '.join(WIRES[line] for line in channels)} goes on or off")
    return wave
