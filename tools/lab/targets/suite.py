# SPDX-License-Identifier: GPL-2.0-only
"""make test and make test-all: build what the tests need, then run pytest."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, Sequence
from xml.etree import ElementTree

from lab.host import BUILD, ENV, JOBS, ROOT, fresh, say
from lab.kernels import kernel, modules, sources


class Stage(NamedTuple):
    name: str
    marks: str
    flavours: tuple[str, ...]
    series: str = ""


STAGES = (Stage("test", "not slow", ("board", "debug")),
          Stage("slow", "slow", ("exynos",)),
          Stage(sources.NEWEST, "board and not slow", ("board",), sources.NEWEST))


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


def build(stage: Stage) -> None:
    for flavour in stage.flavours:
        built = kernel.build(flavour, stage.series)
        say(f"Building the modules for {built.name} ...")
        modules.build(built)


def test(everything: bool, only: str) -> int:
    """A stage's kernels are built while the stages before it run.

    With ONLY, each waits for a test that needs it, since there may be none.
    """
    sources.source()
    stages = [stage for stage in STAGES[:None if everything else 1]
              if not (stage.series and os.environ.get("KSRC"))]
    folders = [fresh(BUILD / "results" / stage.name) for stage in stages]
    codes = set()
    with ThreadPoolExecutor(2) as pool:
        builds = [] if only else [pool.submit(build, stage) for stage in stages]
        for at, (stage, folder) in enumerate(zip(stages, folders)):
            if builds:
                builds[at].result()
            codes.add(run(["-m", stage.marks, "-k", only,
                           *["--brief"] * bool(stage.series)], folder,
                          stage.series))
    print(f"KTAP, JUnit and the guests' logs: "
          f"{os.path.relpath(BUILD / 'results')}")
    print(total(folders))
    # pytest's status 5 is for a run in which ONLY matched nothing.
    return int(codes - {5} != {0})
