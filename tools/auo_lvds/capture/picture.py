# SPDX-License-Identifier: GPL-2.0-only
"""Draw a capture to scale, over its allowed ranges, with each violation marked."""

from typing import Sequence

import numpy as np

from auo_lvds.capture.channel import Channel
from auo_lvds.sheets import Sheet
from auo_lvds.trace import diagram
from auo_lvds.trace.checker import NAMES, Report
from auo_lvds.trace.diagram import COLOURS, GREY, path, text

LEFT, WIDTH, TOP, LANE, GAP = 120, 960, 66, 84, 22
RED, GREEN = COLOURS["VIOLATION"], "#d7f0dc"
# The space that a violation's number needs, and that a voltage's label needs.
NUMBER_WIDTH, LABEL_HEIGHT = 26, 11


def ranges(line: str, channel: Channel, sheet: Sheet) -> list[tuple[float, float]]:
    """In volts: where a signal may be while it is off, and while it is on."""
    span_mv = sheet.rail_mv(line)
    levels_mv = sheet.input_levels(line)
    if not channel.analogue:
        return []
    if span_mv:
        on = float(np.clip(np.percentile(channel.cells.mean, 95) * 1000, *span_mv))
        return [(0, on / 10000), (span_mv[0] / 1000, span_mv[1] / 1000)]
    if levels_mv:
        return [(0, levels_mv[0] / 1000), (levels_mv[1] / 1000, levels_mv[2] / 1000)]
    return []


def lane(line: str, channel: Channel, sheet: Sheet, span_s: tuple[float, float],
         top: int) -> list[str]:
    """Each column shows the minimum and the maximum of its samples."""
    cells, allowed = channel.cells, ranges(line, channel, sheet)
    starts = np.searchsorted(cells.first_s, np.linspace(*span_s, WIDTH, False), "right")
    starts = np.maximum(starts - 1, 0)
    minimum = np.minimum.reduceat(cells.minimum, starts)
    maximum = np.maximum.reduceat(cells.maximum, starts)
    floor = min(0, float(minimum.min()))
    ceiling = 1.05 * max(float(maximum.max()), 0.1, *(high for _, high in allowed))

    def y(volts: float) -> float:
        return round(top + LANE * (ceiling - float(volts)) / (ceiling - floor), 1)

    parts = [f'<rect x="{LEFT}" y="{top}" width="{WIDTH}" height="{LANE}" fill="none" '
             'stroke="#c4c9cf"/>',
             text(8, top + LANE / 2, NAMES[line], 'font-weight="bold"')]
    labelled: list[float] = [top + LANE]
    for low, high in allowed:
        parts.append(f'<rect x="{LEFT}" y="{y(high)}" width="{WIDTH}" '
                     f'height="{y(low) - y(high):.1f}" fill="{GREEN}"/>')
    marks = [volts for pair in allowed for volts in pair if volts]
    for volts in marks or [float(maximum.max())] * channel.analogue:
        labelled.append(min(y(volts) + 3, labelled[-1] - LABEL_HEIGHT) if labelled[1:]
                        else y(volts) + 3)
        parts.append(text(LEFT - 4, labelled[-1], f"{volts:.3g} V",
                          f'text-anchor="end" font-size="9" fill="{GREY}"'))
    outline = [f"{LEFT + x} {y(volts)}" for x, volts in enumerate(maximum)]
    outline += [f"{LEFT + x} {y(volts)}" for x, volts in enumerate(minimum)][::-1]
    return [*parts,
            f'<path d="M{"L".join(outline)}Z" fill="#0b3d91" stroke="#0b3d91"/>']


def drawing(report: Report, channels: dict[str, Channel],
            title: str) -> diagram.Drawing:
    assert report.wave.capture
    span_s = report.wave.capture.start_ns / 1e9, report.wave.end_ns / 1e9
    lines = [line for line in NAMES if line in channels]
    bottom = TOP + len(lines) * (LANE + GAP) - GAP

    def x(seconds: float) -> float:
        share = (seconds - span_s[0]) / (span_s[1] - span_s[0])
        return round(LEFT + WIDTH * min(max(share, 0), 1), 1)

    parts = [text(12, 22, title, 'font-size="15" font-weight="bold"'),
             text(12, 40, "To scale, without the instrument's offset and spikes. The "
                  "green bands are the datasheet's allowed ranges.", f'fill="{GREY}"')]
    for at, line in enumerate(lines):
        parts += lane(line, channels[line], report.sheet, span_s,
                      TOP + at * (LANE + GAP))
    for seconds in np.linspace(*span_s, 7):
        parts.append(text(x(seconds), bottom + 16, f"{seconds * 1000:.0f} ms",
                          f'text-anchor="middle" fill="{GREY}"'))

    taken: dict[int, float] = {}
    for number, (edge, _) in enumerate(report.breaches, 1):
        row = next((at for at, line in enumerate(lines)
                    if edge.line == line or edge.line.startswith(NAMES[line])), 0)
        top, left = TOP + row * (LANE + GAP), x(edge.ns / 1e9)
        parts.append(path(f"M{left} {top - 4}v{LANE + 4}", RED,
                          'stroke-width="1.5" stroke-dasharray="4 3" '
                          'class="violation"'))
        # Where violations crowd, only the first gets its number. The list has them all.
        if left >= taken.get(row, 0) + NUMBER_WIDTH:
            taken[row] = left
            parts.append(text(left, top - 7, str(number),
                              f'text-anchor="middle" font-weight="bold" fill="{RED}"'))
    return diagram.Drawing("\n".join(parts), LEFT + WIDTH + 40, bottom + 30)


def render(reports: Sequence[Report], channels: Sequence[dict[str, Channel]],
           titles: Sequence[str]) -> str:
    """For each capture in turn: its waveforms, and the diagram of its intervals."""
    drawings = []
    for report, own, title in zip(reports, channels, titles):
        drawings += [drawing(report, own, title), diagram.drawing(report)]
    return diagram.stacked(drawings).svg
