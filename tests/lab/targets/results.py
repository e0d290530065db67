# SPDX-License-Identifier: GPL-2.0-only
"""Count the results in pytest's JUnit files, and write them as KTAP."""

from pathlib import Path
from typing import NamedTuple, Sequence
from xml.etree import ElementTree

PASSED, FAILED, SKIPPED = "passed", "failed", "skipped"


class Case(NamedTuple):
    name: str
    outcome: str
    reason: str = ""


def case_of(element: ElementTree.Element) -> Case:
    module = element.get("classname", "").rpartition(".")[2]
    # In KTAP, "#" starts a directive.
    name = f"{module}.{element.get('name')}".replace("#", "_")
    for tag, outcome in (("failure", FAILED), ("error", FAILED), ("skipped", SKIPPED)):
        child = element.find(tag)
        if child is not None:
            return Case(name, outcome, child.get("message", "").partition("\n")[0])
    return Case(name, PASSED)


def cases(folder: Path) -> list[Case]:
    """A run that left no JUnit file counts as one failure."""
    junit = folder / "junit.xml"
    if not junit.exists():
        return [Case("pytest", FAILED, "it wrote no junit.xml")]
    return [case_of(element) for element in ElementTree.parse(junit).iter("testcase")]


def total(folders: Sequence[Path]) -> str:
    outcomes = [case.outcome for folder in folders for case in cases(folder)]
    return ", ".join(f"{outcomes.count(outcome)} {outcome}"
                     for outcome in (PASSED, FAILED, SKIPPED))


def write_ktap(folder: Path) -> None:
    found = cases(folder)
    lines = ["KTAP version 1", f"1..{len(found)}"]
    for number, case in enumerate(found, 1):
        if case.outcome == FAILED:
            lines += [f"# {case.reason}", f"not ok {number} {case.name}"]
        elif case.outcome == SKIPPED:
            lines.append(f"ok {number} {case.name} # SKIP {case.reason}")
        else:
            lines.append(f"ok {number} {case.name}")
    (folder / "results.ktap").write_text("".join(f"{line}\n" for line in lines))
