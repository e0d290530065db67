# SPDX-License-Identifier: GPL-2.0-only
"""make survey: write, check and rehearse an overlay for mainline's LVDS boards."""

import os
import re
import textwrap
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from auo_lvds.tree import check, overlay, plan, read
from lab.host import BUILD, JOBS, ROOT
from lab.kernels import sources
from lab.rig import rehearsal
from lab.trees import dtc, mainline

PAGE = ROOT / "Documentation/mainline-boards.rst"
# The first of these that a board can take.
MODELS = ("b140xw03", "b140rw02")
REFUSALS = {
    "power-supply is": "VDD is not a 3.3 V rail",
    "VDD is on for": "The rail or the encoder leaves VDD on too long without a signal",
    "backlight's supply": "The backlight's supply is above the panel's range",
    "brightness-levels": "An inverter follows a PWM that cannot be inverted",
    "which is disabled": "The panel's LVDS channel is disabled",
    "is claimed by": "Two of the panel's lines share a GPIO",
}


class Verdict(NamedTuple):
    board: str
    model: str = ""
    refusal: str = ""
    # What the check or the rehearsal has against the overlay.
    problems: tuple[str, ...] = ()
    switched: bool = False


def fit(tree: bytes, model: str) -> bytes:
    """The tree, with the overlay that auo-lvds writes for it."""
    made = plan.make_plan(read.parse(tree), PANELS[model])
    return dtc.apply(tree, dtc.build(overlay.Writer(made, model, (0, 0)).text(), "-@"))


def try_board(path: Path, logs: Path) -> Verdict:
    refusals = []
    for model in MODELS:
        try:
            plan.make_plan(read.parse(path.read_bytes()), PANELS[model])
        except ToolError as error:
            refusals.append(str(error))
            continue
        root = read.parse(fit(path.read_bytes(), model))
        errors = [found.text for found in check.check(root) if found.level == "error"]
        run = rehearsal.rehearse(root, logs / f"{path.stem}.log")
        return Verdict(path.stem, model, "", (*errors, *run.violations),
                       run.board.it.switched)
    return Verdict(path.stem, refusal=min(refusals, key=lambda text: " link" in text))


def heading(verdict: Verdict) -> str:
    if verdict.model:
        vdd = "switched" if verdict.switched else "always on"
        return f"{PANELS[verdict.model].title}, with VDD {vdd}"
    return "Refused: " + next((words for key, words in REFUSALS.items()
                               if key in verdict.refusal), verdict.refusal)


def listing(verdicts: list[Verdict]) -> str:
    groups = defaultdict(list)
    for verdict in verdicts:
        groups[heading(verdict)].append(verdict.board)
    good = sum(bool(verdict.model) and not verdict.problems for verdict in verdicts)
    text = textwrap.fill(
        f"Linux {sources.resolve(sources.NEWEST)[0]} has {len(verdicts)} such trees. "
        f"{good} get an overlay that applies, passes the check and is rehearsed with 0 "
        f"violations. {sum(not verdict.model for verdict in verdicts)} are refused.",
        80)
    for title, boards in sorted(groups.items()):
        text += f"\n\n{title} ({len(boards)})\n" + textwrap.fill(
            "; ".join(boards), 80, initial_indent="   ", subsequent_indent="   ",
            break_on_hyphens=False, break_long_words=False)
    return text + "\n"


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
