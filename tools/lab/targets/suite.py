# SPDX-License-Identifier: GPL-2.0-only
"""make test and make test-all: build what the tests need, then run pytest."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Sequence
from xml.etree import ElementTree

from lab.host import BUILD, ENV, JOBS, ROOT, fresh, say
from lab.kernels import debs, kernel, modules
from lab.rig import initramfs

# The series besides the default one that make test-all covers.
OLDER_SERIES = "6.1"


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
    """Long builds come first, where their progress can be seen."""
    kernels = [kernel.build(), kernel.build("debug")]
    runs = {"test": ("not slow", "")}
    if everything:
        kernels.append(kernel.build("exynos"))
        runs["slow"] = ("slow", "")
        if not os.environ.get("KSRC"):
            kernels.append(kernel.build("board", OLDER_SERIES))
            runs[OLDER_SERIES] = ("board and not slow", OLDER_SERIES)
    for each in kernels:
        say(f"Building the modules for {each.name} ...")
        modules.build(each)
        debs.unpacked(each.arch, "busybox-static")
        debs.unpacked(each.arch, *initramfs.MODETEST)

    folders = [fresh(BUILD / "results" / name) for name in runs]
    # pytest's status 5 is for a run in which ONLY matched nothing.
    codes = {run(["-m", marks, "-k", only], folder, series)
             for folder, (marks, series) in zip(folders, runs.values())}
    print(f"KTAP, JUnit and the guests' logs: "
          f"{os.path.relpath(BUILD / 'results')}")
    print(total(folders))
    return int(codes - {5} != {0})
