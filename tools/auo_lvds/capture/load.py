# SPDX-License-Identifier: GPL-2.0-only
"""From a capture's file to the waveform on the panel's connector."""

import re
from pathlib import Path
from typing import NamedTuple, Sequence

import numpy as np

from auo_lvds import textfile
from auo_lvds.capture import (inputs, instrument, layout, lines, link, sigrok, table,
                              vcd, wires)
from auo_lvds.capture.channel import GAIN_ERROR, Channel
from auo_lvds.capture.follow import TOP, Follower
from auo_lvds.capture.rails import Rail
from auo_lvds.capture.samples import Progress, Source
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, SHEETS, Sheet
from auo_lvds.trace.dump import WIRES
from auo_lvds.trace.waveform import Capture, Edge, Waveform

KINDS = {"lvds": lines.Clock, "pwm": lines.Pwm}
MAX_BYTES = 4 << 30
HEAD = 1 << 15
LOGIC_VOLTS = 3.3
# No capture of a power sequence is shorter, or longer.
SANE_LENGTH_S = (0.001, 86400)


class Recording(NamedTuple):
    wave: Waveform
    channels: dict[str, Channel]
    # Those that are on analogue channels.
    rails: dict[str, Rail]
    lvds: link.Link
    # Whether the PWM is on an analogue channel that shows no clear pulses.
    pwm_may_be_averaged: bool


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
    if path.stat().st_size > MAX_BYTES:
        raise ToolError(f"it has {path.stat().st_size >> 20} MiB, and the limit is "
                        f"{MAX_BYTES >> 20}: capture at a lower rate")
    return source


def in_order(edges: list[Edge]) -> list[Edge]:
    """Edges that the samples cannot tell apart are taken in the datasheet's order.

    The interval between them is then unknown.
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
    """Each signal's samples. Dates in several files count from the first file's."""
    probes = wires.assign(sources, wiring)
    channels = {line: Channel(probe.names[0]) for line, probe in probes.items()}
    progress, epoch = Progress(), None
    for number, source in enumerate(sources):
        own = {probe.at: channels[line] for line, probe in probes.items()
               if probe.source is source}
        if not own:
            raise ToolError(f"no signal is on {source.path.name}: name it in --wires")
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


def input_range(line: str, sheet: Sheet) -> tuple[float, float]:
    """The maximum voltage that is low, and the minimum that is high."""
    low, high, _ = sheet.input_levels(line) or SHEETS[GENERIC].pwm_mv or (0, 0, 0)
    return low / 1000, high / 1000


def zone_bounds(line: str, channel: Channel, sheet: Sheet) -> list[float]:
    """The voltages that divide the zones of a Follower."""
    if not channel.analogue:
        return [0.5] * TOP
    if line == "lvds":
        return [link.COMMON_MODE_VOLTS] * TOP
    low, high = input_range(line, sheet)
    bounds = [low * (1 - GAIN_ERROR), low + 0.2, high - 0.2, high * (1 + GAIN_ERROR)]
    # An input that is clipped, averaged or too weak still shows when it switches.
    top = float(channel.cells.maximum.max()) - channel.noise.margin(4)
    if low < top < high + 0.2:
        return [bound * top / LOGIC_VOLTS for bound in bounds]
    return bounds


def logic_edges(kind: lines.Line, channel: Channel, sheet: Sheet,
                wave: Waveform) -> tuple[bool, list[Edge]]:
    """Of a logic channel, or of an input, whose thresholds are the datasheet's."""
    assert wave.capture
    follower = Follower(kind.add, channel.resolution_s,
                        lines.CHATTER_S / 8 if kind.line == "lvds" else 0)
    bounds = zone_bounds(kind.line, channel, sheet)
    for times, volts in channel.blocks():
        zones = np.zeros(len(volts), np.uint8)
        for bound in bounds:
            zones += volts > bound
        follower.feed(zones.tobytes(), times)
    follower.finish()
    found, edges = kind.edges(lines.Span(wave.capture.start_ns / 1e9, wave.end_ns / 1e9,
                                         follower.found))
    wave.duties += kind.duties
    return found, edges


def recording(sources: Sequence[Source], wiring: str, sheet: Sheet) -> Recording:
    channels = instrument.calibrated(read(sources, wiring))
    first_s, last_s = common_time(list(channels.values()))
    wave = Waveform(set(channels), set(), [], end_ns=lines.ns(last_s),
                    capture=Capture(lines.ns(first_s), set(WIRES) - set(channels)))
    rails, lvds = {}, link.Link(False, [])
    for line, channel in channels.items():
        if channel.analogue and line in ("vdd", "vled"):
            span_mv = sheet.rail_mv(line)
            rails[line] = Rail(line, channel, span_mv[0] if span_mv else None)
            found, edges = rails[line].found, rails[line].edges
        elif channel.analogue and line == "lvds" and channel.resolution_s is None:
            lvds = link.follow(channel)
            found, edges = lvds.found, lvds.edges
        else:
            kind = KINDS.get(line, lines.Line)(line, channel.name)
            found, edges = logic_edges(kind, channel, sheet, wave)
            if line == "lvds":
                lvds = link.Link(found, edges, kind.toggles())
        for edge in edges:
            if edge.ns <= lines.ns(first_s):
                found = edge.high
            else:
                wave.edges.append(edge)
        if found:
            wave.found.add(line)
    wave.edges = in_order(wave.edges)
    pwm = channels.get("pwm")
    may_be_averaged = pwm is not None and pwm.analogue \
        and not inputs.shows_pulses(pwm, input_range("pwm", sheet)[0])
    return Recording(wave, channels, rails, lvds, may_be_averaged)
