# SPDX-License-Identifier: GPL-2.0-only
"""make test, test-ci and test-all: build what the tests need, then run pytest."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple, Sequence
from xml.etree import ElementTree

from lab.host import BUILD, ENV, JOBS, ROOT, fresh, say
from lab.kernels import kernel, modules, sources


class Stage(NamedTuple):
    name: str
    # tests/setup.cfg describes the marks.
    marks: str
    flavour: str = "board"
    series: str = ""


TEST = (Stage("test", "not more and not slow and not sanitized_only"),)
CI = (*TEST,
      Stage("more", "more and not slow and not sanitized_only"),
      Stage("sanitizers", "sanitized or sanitized_only", "debug"),
      Stage("newest", "board and not more and not slow and not sanitized_only",
            series=sources.NEWEST))
ALL = (*CI,
       Stage("newest-more", "board and more and not slow and not sanitized_only",
             series=sources.NEWEST),
       Stage("slow", "slow", "exynos"))
# The minutes of one core that a first "make test" takes, on a quick and a slow machine.
FIRST_TEST = (14, 30)


def run(options: Sequence[str], results: Path, series: str = "") -> int:
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-rsfE", f"-n{JOBS}",
         "--dist=loadgroup", f"--results={results}",
         f"--junitxml={results}/junit.xml", *options],
        cwd=ROOT / "tests", env={**ENV, **({"SERIES": series} if series else {})}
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


def forecast() -> str:
    """More cores help less and less, since some steps use only one."""
    minimum, maximum = (max(2, round(minutes / JOBS)) for minutes in FIRST_TEST)
    return (f"A first make test builds a kernel. On {JOBS} core(s) it is likely to "
            f"take {minimum} to {maximum} minutes, and later runs a quarter of that.")


def run_stages(wanted: Sequence[Stage], only: str) -> int:
    """With ONLY, a kernel waits for a test that needs it, since there may be none."""
    if not only and not kernel.any_built():
        say(forecast())
    start = time.monotonic()
    sources.source()

    stages = [stage for stage in wanted
              if not (stage.series and os.environ.get("KSRC"))]
    folders = [fresh(BUILD / "results" / stage.name) for stage in stages]
    codes = set()
    for stage, folder in zip(stages, folders):
        if not only:
            built = kernel.build(stage.flavour, stage.series)
            say(f"Building the modules for {built.name} ...")
            modules.build(built)
        options = ["-m", stage.marks, "-k", only]
        if stage.flavour == "debug":
            options.append("--sanitizers")
        if stage.series:
            options.append("--two-models")
        codes.add(run(options, folder, stage.series))
        say(f"Stage '{stage.name}' ended at {time.monotonic() - start:.0f} s.")

    print(f"KTAP, JUnit and the guests' logs: {os.path.relpath(BUILD / 'results')}")
    print(total(folders))
    # pytest's status 5 is for a run in which ONLY matched nothing.
    return int(codes - {5} != {0})


def test(only: str) -> int:
    """A test that is asked for by name runs with all its cases."""
    if only:
        return run_stages([Stage("test", "not slow and not sanitized_only")], only)
    return run_stages(TEST, only)


def test_ci(only: str) -> int:
    return run_stages(CI, only)


def test_all(only: str) -> int:
    return run_stages(ALL, only)
