# SPDX-License-Identifier: GPL-2.0-only
"""make test and make test-all: build what the tests need, then run pytest."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Sequence
from xml.etree import ElementTree

from lab.host import BUILD, ENV, JOBS, ROOT, fresh, say
from lab.kernels import kernel, modules, sources

# What make test-all runs again on other series, and the kernels that this takes.
OTHER_SERIES = {sources.OLDEST: ("board and not slow and not debug", ("board",)),
                sources.NEWEST: ("board and not slow", ("board", "debug"))}


def run(options: Sequence[str], results: Path, series: str = "") -> int:
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-rsfE", f"-n{JOBS}",
         "--dist=loadgroup", f"--results={results}",
         f"--junitxml={results}/junit.xml", *options],
        cwd=ROOT / "tools", env={**ENV, **({"SERIES": series} if series else {})}
    ).returncode


def total(folders: Sequence[Path]) -> str:
    """A run that left no JUnit file counts as one failure."""
    passed = failed = skipped = 0
    for junit in (folder / "junit.xml" for folder in folders):
        if not junit.exists():
            failed += 1
            continue
        for case in ElementTree.parse(junit).iter("testcase"):
            marks = {child.tag for child in case}
            if marks & {"failure", "error"}:
                failed += 1
            elif "skipped" in marks:
                skipped += 1
            else:
                passed += 1
    return f"{passed} passed, {failed} failed, {skipped} skipped"


def test(everything: bool, only: str) -> int:
    """Long builds come first, where their progress can be seen.

    With ONLY they do not, since the chosen tests may need no kernel.
    """
    sources.source()
    kernels = [("board", ""), ("debug", "")]
    runs = {"test": ("not slow", "")}
    if everything:
        kernels.append(("exynos", ""))
        runs["slow"] = ("slow", "")
    if everything and not os.environ.get("KSRC"):
        for series, (marks, flavours) in OTHER_SERIES.items():
            kernels += [(flavour, series) for flavour in flavours]
            runs[series] = (marks, series)
    for each in (kernel.build(*which) for which in kernels if not only):
        say(f"Building the modules for {each.name} ...")
        modules.build(each)

    folders = [fresh(BUILD / "results" / name) for name in runs]
    # pytest's status 5 is for a run in which ONLY matched nothing.
    codes = {run(["-m", marks, "-k", only], folder, series)
             for folder, (marks, series) in zip(folders, runs.values())}
    print(f"KTAP, JUnit and the guests' logs: "
          f"{os.path.relpath(BUILD / 'results')}")
    print(total(folders))
    return int(codes - {5} != {0})
