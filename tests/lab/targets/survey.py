# SPDX-License-Identifier: GPL-2.0-only
"""make survey: write, check and rehearse overlays for mainline's LVDS boards."""

import csv
import os
import re
import textwrap
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from typing import Iterable

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking.findings import State
from lab.host import BUILD, JOBS, ROOT, say
from lab.kernels import kernel, modules, sources
from lab.soc import guest
from lab.trees import mainline, trial
from lab.trees.trial import MODELS, Trial

PAGE = ROOT / "Documentation/mainline-boards.rst"
TABLE = PAGE.with_suffix(".csv")
COLUMNS = ("device_tree", "panel", "overlay", "picture", "colours", "backlight", "vdd",
           "evidence")
FIELD_EDIDS = ROOT.parent / "shared/edid/field.tsv"
EDID_BOARDS = ("imx8mp-tqma8mpql-mba8mpxl", "imx93-tqma9352-mba93xxla")
LOGS = BUILD / "survey"

Board = dict[str, Trial]


def rows(name: str, board: Board) -> list[list[str]]:
    """One for each panel model."""
    found = []
    for model in MODELS:
        one = board[model]
        if one.states:
            found.append([name, model, "written", *map(str, one.states),
                          "emulated" if one.ran else "source"])
        else:
            found.append([name, model, "refused", "", "", "", "", "source"])
    return found


def write_table(boards: dict[str, Board]) -> None:
    with TABLE.open("w", newline="") as file:
        file.write("# SPDX-License-Identifier: GPL-2.0-only\n")
        table = csv.writer(file, lineterminator="\n")
        table.writerow(COLUMNS)
        for name in sorted(boards):
            table.writerows(rows(name, boards[name]))


def read_table() -> list[list[str]]:
    """Without its licence and its column names."""
    with TABLE.open(newline="") as file:
        return list(csv.reader(file))[2:]


def is_ok(one: Trial, verdicts: int) -> bool:
    """Whether the first so many of the four verdicts are "ok"."""
    return one.states is not None and not one.problems and all(
        state is State.OK for state in one.states[:verdicts])


def counts(groups: Iterable[Iterable[Trial]]) -> str:
    """A group counts if one of its trials does."""
    every = [list(group) for group in groups]
    cells = [len(every), sum(any(one.states for one in group) for group in every)]
    for verdicts in (2, 4):
        ran = sum(any(is_ok(one, verdicts) and one.ran for one in group)
                  for group in every)
        all_ok = sum(any(is_ok(one, verdicts) for one in group) for group in every)
        cells += [ran, all_ok - ran]
    return ", ".join(map(str, cells))


def totals(finished: dict[str, Board], unfinished: dict[str, Board],
           edids: dict[str, list[Trial]]) -> str:
    boards = finished | unfinished
    every = [one for board in boards.values() for one in board.values()]
    every += [one for trials in edids.values() for one in trials]
    lines = [textwrap.fill(
        f"Linux {sources.resolve(sources.NEWEST)[0]} has {len(boards)} such device "
        f"trees. In emulation, the SoC's own drivers turned the panel on with "
        f"{sum(one.ran for one in every)} overlays. With "
        f"{sum(bool(one.unknown) for one in every)} more, a device or a signal could "
        "not be emulated. The number of results that emulation contradicted is "
        f"{sum(bool(one.problems) for one in every)}.", 80), "",
        ".. csv-table::",
        '   :header: Group, Tried, Overlay written, "Picture and colours ok: '
        'emulated", "Picture and colours ok: from source", "All four ok: emulated", '
        '"All four ok: from source"', ""]
    for title, group in (("an enabled", finished), ("an unfinished", unfinished)):
        lines.append(f"   Device trees with {title} panel, "
                     + counts(board.values() for board in group.values()))
    lines += [f"   All device trees with a {model.upper()}, "
              + counts([board[model]] for board in boards.values()) for model in MODELS]
    lines += [f"   EDIDs on {name}, " + counts([one] for one in trials)
              for name, trials in edids.items()]
    return "\n".join(lines) + "\n"


def edid_of_each_clock() -> dict[int, bytes]:
    if not FIELD_EDIDS.exists():
        say(f"No real panel's EDID is tried: {os.path.relpath(FIELD_EDIDS)} is absent.")
        return {}
    with FIELD_EDIDS.open() as file:
        return {int(line["clock_khz"]): bytes.fromhex(line["edid"])
                for line in csv.DictReader(file, delimiter="\t")
                if line["displayport"] != "1"}


def try_edid(board: str, khz: int, edid: bytes) -> Trial:
    return trial.attempt(mainline.tree(board, sources.NEWEST), trial.request_from(edid),
                         LOGS / f"{board}-{khz}.log")


def survey() -> int:
    """The page's own text ends at a marker, and the rest is written here."""
    head = re.match(r"(?s).*?\.\. make survey.*?\n\n", PAGE.read_text())
    if not head:
        raise ToolError(f"{PAGE} has lost its '.. make survey' line")
    for each in (kernel.build(), guest.newest()):
        modules.build(each)
    groups = mainline.with_lvds_panel(), mainline.with_unfinished_panel()
    clocks = edid_of_each_clock()
    with ProcessPoolExecutor(JOBS) as pool:
        finished, unfinished = (
            dict(zip((path.stem for path in paths),
                     pool.map(trial.every_panel, paths, repeat(LOGS))))
            for paths in groups)
        edids = {name: list(pool.map(try_edid, repeat(name), clocks, clocks.values()))
                 for name in EDID_BOARDS if clocks}
    PAGE.write_text(head[0] + totals(finished, unfinished, edids))
    write_table(finished | unfinished)

    named = {f"{name}, {model}": one for name, board in (finished | unfinished).items()
             for model, one in board.items()}
    named |= {f"{name}, {khz} kHz": one for name, trials in edids.items()
              for khz, one in zip(clocks, trials)}
    for name, one in named.items():
        for text in one.unknown[:1]:
            print(f"unknown: {name}: {text}")
        for text in one.problems:
            print(f"CONTRADICTION: {name}: {text}")
    print(f"Wrote {os.path.relpath(PAGE)} and {os.path.relpath(TABLE)}")
    return int(any(one.problems for one in named.values()))
