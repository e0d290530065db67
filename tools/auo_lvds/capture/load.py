# SPDX-License-Identifier: GPL-2.0-only
"""From a capture's file to the waveform on the panel's connector."""

import re
from pathlib import Path
from typing import NamedTuple, Sequence

import numpy as np

from auo_lvds import textfile
from auo_lvds.capture import layout, lines, link, sigrok, table, vcd, wires
from auo_lvds.capture.channel import Channel
from auo_lvds.capture.follow import TOP, Follower
from auo_lvds.capture.rails import Rail
from auo_lvds.capture.samples import Progress, Source
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, SHEETS, Sheet
from auo_lvds.trace.dump import WIRES
from auo_lvds.trace.waveform import Capture, Edge, Waveform

KINDS = {"lvds": lines.Link, "pwm": lines.Pwm}
MOST_BYTES = 4 << 30
HEAD = 1 << 15
# No capture of a power sequence is shorter, or longer.
SANE_LENGTH_S = (0.001, 86400)


class Recording(NamedTuple):
    wave: Waveform
    channels: dict[str, Channel]
    # Those that are on analogue channels.
    rails: dict[str, Rail]
    # The longest that a running LVDS clock could not be seen for.
    link_unseen_s: float


def source_of(name: str) -> Source:
    path = Path(name).expanduser()
    textfile.start_of(name, 1)
    with path.open("rb") as file:
        if file.read(2) == b"PK":
            return sigrok.Session(path)

    source: Source
    head = textfile.head(path, HEAD)
    if re.search(r"(?m)^\s*\$(timescale|var|scope|enddefinitions)\b", head):
        source = vcd.Dump(path)
    elif found := layout.find(head):
        source = table.Table(path, found)
    else:
        raise ToolError("it holds no levels as CSV, VCD or .sr: no line of it is a row "
                        "of numbers, and no auo_lvds_edge event is in it")
    if path.stat().st_size > MOST_BYTES:
        raise ToolError(f"it has {path.stat().st_size >> 20} MiB, and the limit is "
                        f"{MOST_BYTES >> 20}: capture at a lower rate")
    return source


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


def read(sources: Sequence[Source], wiring: str) -> dict[str, Channel]:
    """Each line's samples. Dates in several files count from the first file's."""
    probes = wires.assign(sources, wiring)
    channels = {line: Channel(probe.names[0]) for line, probe in probes.items()}
    progress, epoch = Progress(), None
    for number, source in enumerate(sources):
        own = {probe.at: channels[line] for line, probe in probes.items()
               if probe.source is source}
        if not own:
            raise ToolError(f"no line is on {source.path.name}: name it in --wires")
        if isinstance(source, table.Table):
            source.epoch = epoch
        try:
            for block in source.blocks(list(own)):
                for at, values in block.values.items():
                    own[at].add(block.times_s, values)
                progress.show((number + block.done) / len(sources))
        except ToolError as error:
            raise ToolError(f"{source.path.name}: {error}" if sources[1:] else error) \
                from error
        finally:
            progress.clear()
        if isinstance(source, table.Table):
            epoch = source.epoch
        for channel in own.values():
            channel.resolution_s = source.resolution_s
    for line, channel in channels.items():
        if not channel.count:
            raise ToolError(f"{channel.name} has no samples")
        channel.inverted = probes[line].inverted
    return channels


def common_time(channels: list[Channel]) -> tuple[float, float]:
    first_s = max(channel.first_s for channel in channels)
    last_s = min(channel.last_s for channel in channels)
    if last_s < first_s:
        raise ToolError("the files have no time in common: save them from one capture")
    if not SANE_LENGTH_S[0] <= last_s - first_s <= SANE_LENGTH_S[1]:
        raise ToolError(f"by its times it lasts {last_s - first_s:.3g} s, which no "
                        "power sequence does. Is their unit right?")
    for channel in channels:
        # A file of changes has no later row that gives the level at the start.
        start_s = first_s if channel.resolution_s is None else channel.first_s
        channel.window_s = (start_s, last_s)
    return first_s, last_s


def logic_edges(line: str, channel: Channel, sheet: Sheet,
                wave: Waveform) -> tuple[bool, list[Edge]]:
    """Of a logic channel, or of an input, whose thresholds are the datasheet's."""
    assert wave.capture
    kind = KINDS.get(line, lines.Line)(line, channel.name)
    follower = Follower(kind.add, channel.resolution_s,
                        lines.CHATTER_S / 8 if line == "lvds" else 0)
    low, high, _ = (mv / 1000 for mv in sheet.input_levels(line)
                    or SHEETS[GENERIC].pwm_mv or ())
    bounds: tuple[float, ...] = (low, low + 0.2, high - 0.2, high)
    if line == "lvds":
        bounds = (link.COMMON_MODE_VOLTS,) * TOP
    for times, volts in channel.blocks():
        zones = np.zeros(len(volts), np.uint8)
        for bound in bounds if channel.analogue else (0.5,) * TOP:
            zones += volts > bound
        follower.feed(zones.tobytes(), times)
    follower.finish()
    found, edges = kind.edges(lines.Span(wave.capture.start_ns / 1e9, wave.end_ns / 1e9,
                                         follower.found))
    wave.duties += kind.duties
    return found, edges


def recording(sources: Sequence[Source], wiring: str, sheet: Sheet) -> Recording:
    channels = read(sources, wiring)
    first_s, last_s = common_time(list(channels.values()))
    wave = Waveform(set(channels), set(), [], end_ns=lines.ns(last_s),
                    capture=Capture(lines.ns(first_s), set(WIRES) - set(channels)))
    rails, unseen_s = {}, 0.0
    for line, channel in channels.items():
        if channel.analogue and line in ("vdd", "vled"):
            span_mv = sheet.rail_mv(line)
            rails[line] = Rail(line, channel, span_mv[0] if span_mv else None)
            found, edges = rails[line].found, rails[line].edges
        elif channel.analogue and line == "lvds" and channel.resolution_s is None:
            found, edges, unseen_s = link.running(channel)
        else:
            found, edges = logic_edges(line, channel, sheet, wave)
        for edge in edges:
            if edge.ns <= lines.ns(first_s):
                found = edge.high
            else:
                wave.edges.append(edge)
        if found:
            wave.found.add(line)
    wave.edges = in_order(wave.edges)
    return Recording(wave, channels, rails, unseen_s)
