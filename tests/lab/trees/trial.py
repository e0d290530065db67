# SPDX-License-Identifier: GPL-2.0-only
"""Write a board's overlay for a panel, and check its verdicts against a rehearsal."""

from pathlib import Path
from typing import NamedTuple, Optional

from auo_lvds.edid import facts
from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC, PANELS
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, Finding, State, state_of
from auo_lvds.tree.planning import fit
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.reading import compiled, read
from lab.rig import rehearsal as virtual
from lab.soc import parts, rehearsal as real

# The single-link ones come first: more boards take them.
MODELS = ("b140xw03", "b116xtn04", "b140rw02", "b154sw01", "b101uan02")
PAD_CODES = {Code.PAD_FUNCTION, Code.PAD_MISSING}


class Trial(NamedTuple):
    # The four verdicts. None: the overlay was refused.
    states: Optional[tuple[State, ...]]
    # Whether the SoC's own drivers turned the panel on, with every signal read.
    ran: bool = False
    # What a rehearsal has against the verdicts.
    problems: tuple[str, ...] = ()
    # What the SoC's drivers could not show.
    unknown: tuple[str, ...] = ()


def request_for(model: str) -> Request:
    return Request(model, PANELS[model])


def request_from(edid: bytes) -> Request:
    panel = facts.describe(edid)
    return Request(GENERIC, panel.sheet(), panel.size_mm)


def essence(findings: list[Finding]) -> set[tuple[str, str, str, State]]:
    """Without the wording, which depends on the labels that a device tree has."""
    return {(str(found.code), found.path, str(found.aspect), found.state)
            for found in findings}


def attempt(tree: bytes, asked: Request, log: Path, virtually: bool = False) -> Trial:
    """virtually: rehearse it on the virtual board too."""
    try:
        made = fit.fit(read.parse(tree), asked)
    except ToolError:
        return Trial(None)
    if check.errors(made.findings):
        return Trial(None)
    states = tuple(state_of(made.findings, aspect) for aspect in Aspect)
    runs = parts.can_run(made.merged)
    if not (runs or virtually):
        return Trial(states)

    root = read.parse(compiled.dtb(tree, made.text))
    problems = []
    if essence(check.check_tree(root, {made.path: asked.sheet.links})) \
            != essence(made.findings):
        problems.append("fdtoverlay's result does not get the overlay's own verdicts")
    if virtually:
        problems += virtual.rehearse(root, log.with_suffix(".virtual.log")).violations
    if not runs:
        return Trial(states, False, tuple(problems))

    run = real.rehearse(root, log)
    problems += run.violations
    if state_of(made.findings, Aspect.PICTURE) is State.OK:
        problems += run.misfits
    if PAD_CODES.isdisjoint(found.code for found in made.findings):
        problems += run.wrong_pads
    ran = not (run.unknown or run.misfits or run.wrong_pads)
    return Trial(states, ran, tuple(problems), tuple(run.unknown))


def every_panel(path: Path, logs: Path) -> dict[str, Trial]:
    """The virtual board's result is the same for each model, so it runs one."""
    trials: dict[str, Trial] = {}
    for model in MODELS:
        first = not any(trial.states for trial in trials.values())
        trials[model] = attempt(path.read_bytes(), request_for(model),
                                logs / f"{path.stem}-{model}.log", first)
    return trials
