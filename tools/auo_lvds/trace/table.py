# SPDX-License-Identifier: GPL-2.0-only
"""Print a report as a table of edges."""

from typing import Sequence

from auo_lvds.trace.checker import Report, name


def columns(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(
        cell.rjust(width) if at in right else cell.ljust(width)
        for at, (cell, width) in enumerate(zip(row, widths))).rstrip()
        for row in rows)


def render(report: Report) -> str:
    edges = report.wave.edges
    notes: dict[object, list[list[str]]] = {edge: [] for edge in edges}
    for gap in report.gaps:
        notes.setdefault(gap.end, []).append(
            [name(gap.start), gap.measured, gap.allowed, gap.verdict])
    for edge, fault in report.faults:
        notes.setdefault(edge, []).append(["", "", fault, "VIOLATION"])

    ends = [g.end for g in report.gaps] + [e for e, _ in report.faults]
    every = sorted(dict.fromkeys([*edges, *ends]), key=lambda edge: edge.ns)
    rows = [["ms", "edge", "after", "interval, ms", "datasheet, ms", ""]]
    for edge in every:
        head = [f"{(edge.ns - every[0].ns) / 1e6:.2f}",
                name(edge) + " ?" * (edge.unseen_ns is not None)]
        for note in notes[edge] or [[""] * 4]:
            rows.append(head + note)
            head = ["", ""]

    lines = [columns(rows, right=(0, 3)), ""]
    if any("*" in gap.limit.symbol for gap in report.gaps) \
            or any("(*)" in text for text in report.unknown):
        lines.append("* inferred: not in this panel's datasheet")
    if any(edge.unseen_ns is not None for edge in edges):
        reason = "the rail's full voltage is not in the capture" \
            if report.wave.capture else "known only to lie between two callbacks"
        lines.append(f"? not seen: {reason}")
    lines += [f"ok: {text}" for text in report.kept]
    lines += [f"unknown: {text}" for text in report.unknown]

    return "\n".join([*lines, report.summary])


def render_together(reports: Sequence[Report], titles: Sequence[str]) -> str:
    """Several captures of one board each get a heading, and a total follows them."""
    if len(reports) == 1:
        return render(reports[0])
    count = sum(len(report.violations) for report in reports)
    total = (f"{reports[0].sheet.title}: {len(reports)} captures, {count} "
             f"violation{'s' * (count != 1)}")
    if doubts := sum(report.doubts for report in reports):
        total += f", {doubts} unknown"
    return "\n\n".join([*(f"{title}:\n{render(report)}"
                          for report, title in zip(reports, titles)), total])
