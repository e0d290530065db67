# SPDX-License-Identifier: GPL-2.0-only
"""Draw a report as an SVG timing diagram. Edges are evenly spaced."""

from html import escape
from typing import NamedTuple, Sequence

from auo_lvds.trace.checker import NAMES, POWER, Report
from auo_lvds.trace.waveform import Edge

LEFT, MIN_STEP, TOP, LANE, SWING, ROW = 84, 96, 84, 40, 22, 46
# No character of the labels is wider than this on average, even in bold.
CHARACTER = 8
MAX_EDGES, MAX_LISTED = 24, 40
COLOURS = {"ok": "#1a7f37", "unknown": "#9a6700", "VIOLATION": "#cf222e"}
GREY = "#57606a"


class Drawing(NamedTuple):
    body: str
    width: int
    height: int

    @property
    def svg(self) -> str:
        return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width}" '
                f'height="{self.height}" font-family="sans-serif" font-size="12">\n'
                '<rect width="100%" height="100%" '
                f'fill="white"/>\n{self.body}\n</svg>\n')


def stacked(drawings: Sequence[Drawing]) -> Drawing:
    """One below the other."""
    parts, height = [], 0
    for each in drawings:
        parts.append(f'<g transform="translate(0 {height})">{each.body}</g>')
        height += each.height
    return Drawing("\n".join(parts), max(each.width for each in drawings), height)


def one_cycle(report: Report) -> list[Edge]:
    """From a power-on to the next: the first that has a violation, if any."""
    edges = report.wave.edges
    bad = [gap.end for gap in report.gaps if gap.verdict == "VIOLATION"]
    bad += [edge for edge, _ in report.faults]
    first = min((edges.index(e) for e in bad if e in edges), default=None)
    if first is None:
        first = next((at for at, e in enumerate(edges) if e.line == "lvds"), 0)
    switch = next((n for n in POWER if n in report.wave.lines), "lvds")
    ons = [at for at, e in enumerate(edges) if e.line == switch and e.high]
    start = max([at for at in ons if at < first] + [0, first - MAX_EDGES + 4])
    stop = min([at for at in ons if at > start] + [len(edges)])
    return edges[start:min(stop + 1, start + MAX_EDGES)]


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{escape(words, quote=False)}</text>'


def path(steps: str, colour: str, style: str = "") -> str:
    return f'<path d="{steps}" stroke="{colour}" fill="none" {style}/>'


def legend(y: int) -> list[str]:
    parts = []
    for at, (verdict, colour) in enumerate(COLOURS.items()):
        x = 12 + MIN_STEP * at
        parts += [f'<rect x="{x}" y="{y - 10}" width="12" height="12" '
                  f'fill="{colour}"/>',
                  text(x + 18, y, verdict, f'fill="{GREY}"')]
    return parts


def lane(report: Report, line: str, xs: dict[Edge, int], y: int,
         right: int) -> list[str]:
    earlier = report.wave.edges[:report.wave.edges.index(next(iter(xs)))]
    high = next((e.high for e in reversed(earlier) if e.line == line),
                line in report.wave.found)
    steps, marks = f"M{LEFT} {y - SWING * high}", []
    faulty = {edge for edge, _ in report.faults}
    for edge, x in xs.items():
        if edge.line != line:
            continue
        steps += f"H{x}V{y - SWING * edge.high}"
        if edge.unseen_ns is not None:
            marks.append(text(x + 5, y - 6, "not seen",
                              f'fill="{COLOURS["unknown"]}"'))
        if edge in faulty:
            marks.append(text(x + 5, y + 13, "out of order",
                              f'fill="{COLOURS["VIOLATION"]}"'))
    return [text(12, y - 6, NAMES.get(line, line), 'font-weight="bold"'),
            path(f"{steps}H{right}", "#0b3d91", 'stroke-width="2"'), *marks]


def drawing(report: Report) -> Drawing:
    edges = one_cycle(report)
    gaps = [gap for gap in report.gaps if {gap.start, gap.end} <= set(edges)]
    # Each label has to fit between two neighbouring edges.
    step = max([MIN_STEP, *(CHARACTER * len(gap.measured) + 12 for gap in gaps)])
    xs = {edge: LEFT + 30 + step * at for at, edge in enumerate(edges)}
    lines = [line for line in NAMES if line in {e.line for e in xs}]
    width = max([*xs.values(), 640]) + MIN_STEP
    base = TOP + LANE * len(lines) + 40
    parts, rows = [], [0]

    for gap in sorted(gaps, key=lambda gap: xs[gap.start]):
        left, right = xs[gap.start], xs[gap.end]
        if min(rows) > left:
            rows.append(0)
        row = next(at for at, end in enumerate(rows) if end <= left)
        rows[row] = right
        y, colour = base + ROW * row, COLOURS[gap.verdict]
        middle = f'text-anchor="middle" fill="{colour}"'
        limit = gap.allowed.replace(">=", "\u2265").replace("<=", "\u2264")
        parts += [
            path(f"M{left + 6} {y - 4}l-6 4l6 4m-6 -4H{right}"
                 "m-6 -4l6 4l-6 4", colour),
            text((left + right) / 2, y - 7, gap.measured,
                 middle + ' font-weight="bold"'),
            text((left + right) / 2, y + 17, limit,
                 middle + ' font-size="10"')]

    height = base + ROW * len(rows)
    for at, line in enumerate(lines):
        parts += lane(report, line, xs, TOP + LANE * at + SWING, width - 20)
    guides = [path(f"M{x} {TOP - 8}V{height - 22}", "#c4c9cf",
                   'stroke-dasharray="3 3"') for x in xs.values()]
    # Not every violation is at an edge, or in this cycle.
    listed = [f"{number}. {words}" for number, words in enumerate(report.violations, 1)]
    if len(listed) > MAX_LISTED:
        listed[MAX_LISTED:] = [f"and {len(listed) - MAX_LISTED} more"]
    parts += [text(12, height + 16 * at, words, f'fill="{COLOURS["VIOLATION"]}"')
              for at, words in enumerate(listed)]
    return Drawing("\n".join([
        text(12, 22, report.summary, 'font-size="15" font-weight="bold"'),
        text(12, 40, "Each interval in ms, above its datasheet limit and symbol "
             "(* inferred). Not to scale.", f'fill="{GREY}"'),
        *legend(60),
        text(12, base - 7, "measured"), text(12, base + 17, "limit"),
        *guides, *parts]), max([width, *(7 * len(words) for words in listed)]),
        height + 16 * len(listed))


def render(report: Report) -> str:
    return drawing(report).svg
