# SPDX-License-Identifier: GPL-2.0-only
"""make survey: write, check and rehearse an overlay for mainline's LVDS boards."""

import os
import re
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Aspect, State, state_of
from auo_lvds.tree.planning import fit
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading import compiled, read
from lab.host import BUILD, JOBS, ROOT
from lab.kernels import sources
from lab.rig import rehearsal
from lab.trees import mainline

PAGE = ROOT / "Documentation/mainline-boards.rst"
# The first of these that a board can take.
MODELS = ("b140xw03", "b116xtn04", "b140rw02")


class Verdict(NamedTuple):
    board: str
    model: str
    states: tuple[State, ...]
    # What the rehearsal has against an overlay that was not refused.
    problems: tuple[str, ...] = ()

    @property
    def row(self) -> str:
        return ", ".join([f'"{self.board}"', self.model.upper(),
                          *map(str, self.states)])


def best_fit(tree: bytes) -> tuple[str, fit.Fitted]:
    tried = []
    for model in MODELS:
        made = fit.fit(read.parse(tree), Request(model, PANELS[model]))
        if not check.errors(made.findings):
            return model, made
        tried.append((model, made))
    return min(tried, key=lambda pair: len(check.errors(pair[1].findings)))


def try_board(path: Path, logs: Path) -> Verdict:
    model, made = best_fit(path.read_bytes())
    states = tuple(state_of(made.findings, aspect) for aspect in Aspect)
    if check.errors(made.findings):
        return Verdict(path.stem, model, states)
    root = read.parse(compiled.dtb(path.read_bytes(), made.text))
    problems = rehearsal.rehearse(root, logs / f"{path.stem}.log").violations
    if check.judge(root) != made.findings:
        problems.append("fdtoverlay's result does not get the overlay's own verdicts")
    return Verdict(path.stem, model, states, tuple(problems))


def listing(verdicts: list[Verdict]) -> str:
    written = [verdict for verdict in verdicts if State.CANNOT not in verdict.states]

    def good(count: int) -> int:
        return sum(not any(each.states[:count]) and not each.problems
                   for each in written)

    lines = [textwrap.fill(
        f"Linux {sources.resolve(sources.NEWEST)[0]} has {len(verdicts)} such trees. "
        f"{len(verdicts) - len(written)} are refused. Of the {len(written)} that get "
        f"an overlay, {good(2)} are ok for the picture and the colours, {good(3)} for "
        f"the backlight too, and {good(4)} for all four.", 80)]
    titles = ", ".join(aspect.value[0].upper() + aspect.value[1:] for aspect in Aspect)
    lines += ["", ".. csv-table:: The trees that get an overlay, by verdict",
              f"   :header: Verdict, {titles}", ""]
    for state in (State.OK, State.NEEDS, State.UNKNOWN):
        counts = (sum(verdict.states[at] is state for verdict in written)
                  for at in range(len(Aspect)))
        lines.append(f"   {state!s}, {', '.join(map(str, counts))}")
    lines += ["", ".. csv-table:: Every tree", f"   :header: Tree, Panel, {titles}", "",
              *(f"   {verdict.row}" for verdict in verdicts)]
    return "\n".join(lines) + "\n"


def survey() -> int:
    """The page's own text ends at a marker, and the rest is written here."""
    with ThreadPoolExecutor(JOBS) as pool:
        verdicts = list(pool.map(lambda path: try_board(path, BUILD / "survey"),
                                 mainline.with_lvds_panel()))
    head = re.match(r"(?s).*?\.\. make survey.*?\n\n", PAGE.read_text())
    if not head:
        raise ToolError(f"{PAGE} has lost its '.. make survey' line")
    PAGE.write_text(head[0] + listing(verdicts))
    for verdict in verdicts:
        for problem in verdict.problems:
            print(f"{verdict.board}: {problem}")
    print(f"Wrote {os.path.relpath(PAGE)}")
    return int(any(verdict.problems for verdict in verdicts))
