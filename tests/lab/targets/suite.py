# SPDX-License-Identifier: GPL-2.0-only
"""The test targets: build what the tests need, then run pytest."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple, Sequence

from auo_lvds.errors import ToolError
from lab.host import BUILD, ENV, JOBS, ROOT, fresh, say
from lab.kernels import kernel, modules, sources
from lab.targets import results


class Stage(NamedTuple):
    name: str
    # tests/setup.cfg describes the marks.
    marks: str
    flavour: str = "board"
    series: str = ""
    # The files to collect tests from, if not all.
    files: tuple[str, ...] = ()


# These test the driver itself. They need no linter, and no kernel source but KSRC.
DRIVER_TESTS = tuple(f"system/test_{name}.py" for name in (
    "asking", "backlight", "bringup", "builds", "edid", "faults", "generic", "handover",
    "kunit", "lifecycle", "lifetime", "load", "pwm_gpio", "rails", "sequence",
    "shared"))
ON_ANY_KERNEL = "board and not soc and not slow and not sanitized_only"

TEST = (Stage("test", "not more and not slow and not sanitized_only"),)
CI = (*TEST,
      Stage("more", "more and not slow and not sanitized_only"),
      Stage("sanitizers", "sanitized or sanitized_only", "debug"),
      Stage("newest", "board and not more and not slow and not sanitized_only",
            series=sources.NEWEST))
ALL = (*CI,
       Stage("newest-more", "board and more and not slow and not sanitized_only",
             series=sources.NEWEST),
       Stage("oldest", ON_ANY_KERNEL, series=sources.OLDEST, files=DRIVER_TESTS),
       Stage("slow", "slow", "exynos"))
# The minutes of one core that a first "make test" takes, on a quick and a slow machine.
FIRST_TEST = (10, 22)


def run(options: Sequence[str], folder: Path, series: str = "") -> int:
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-rsfE", f"-n{JOBS}",
         "--dist=loadgroup", f"--results={folder}",
         f"--junitxml={folder}/junit.xml", *options],
        cwd=ROOT / "tests", env={**ENV, **({"SERIES": series} if series else {})}
    ).returncode


def forecast() -> str:
    """More cores help less and less, since some steps use only one."""
    minimum, maximum = (max(2, round(minutes / JOBS)) for minutes in FIRST_TEST)
    return (f"A first make test builds a kernel. On {JOBS} core(s) it is likely to "
            f"take {minimum} to {maximum} minutes, and later runs a quarter of that.")


def run_stages(wanted: Sequence[Stage], only: str) -> int:
    """With ONLY, a kernel waits for a test that needs it, since there may be none."""
    if not only and wanted[0] in TEST and not kernel.any_built():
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
        options = ["-m", stage.marks, "-k", only, *stage.files]
        if stage.flavour == "debug":
            options.append("--sanitizers")
        if stage.series:
            options.append("--two-models")
        codes.add(run(options, folder, stage.series))
        results.write_ktap(folder)
        say(f"Stage '{stage.name}' ended at {time.monotonic() - start:.0f} s.")

    print(f"KTAP, JUnit and the guests' logs: {os.path.relpath(BUILD / 'results')}")
    print(results.total(folders))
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


def kernel_ci(ksrc: str, only: str) -> int:
    """Only KUnit and the virtual board's tests, with every case."""
    if not ksrc:
        raise ToolError("say which kernel source to test, with KSRC=<directory>")
    return run_stages([Stage("kernel-ci", ON_ANY_KERNEL, files=DRIVER_TESTS)], only)
