# SPDX-License-Identifier: GPL-2.0-only
"""Kernel source trees: Debian's, by series, or the user's own."""

import os
import re
import time
from functools import cache
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, attempt, cached, locked, run, run_long
from lab.kernels import debs

DEFAULT, OLDEST, NEWEST = "6.12", "5.10", "newest"
# The series of Debian's releases, with their suites. The host has the default.
RELEASED = {OLDEST: "bullseye", "6.1": "bookworm", DEFAULT: ""}
# Of two suites that have a series, the first is taken.
SUITES = ("trixie-backports", "sid")
LOOK_UP_EVERY_S = 24 * 3600


def numbers(text: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", text)]


@cache
def offered() -> dict[str, str]:
    """Each series that Debian's later suites have, and a suite that has it."""
    note = CACHE / "offered-series"
    with locked(note):
        if not note.exists() or time.time() - note.stat().st_mtime > LOOK_UP_EVERY_S:
            note.write_text("".join(
                f"{name.removeprefix('linux-source-')} {suite}\n"
                for suite in reversed(SUITES)
                for name in debs.names("arm64", suite, r"linux-source-[\d.]+")))
        return {series: suite for series, suite in
                map(str.split, note.read_text().splitlines())}


def resolve(series: str) -> tuple[str, str]:
    """A series' number, and the suite to get it from."""
    if series in RELEASED:
        return series, RELEASED[series]
    if series == NEWEST:
        series = max(offered(), key=numbers, default="")
    if series not in offered():
        raise ToolError(f"Debian has no linux-source-{series}; SERIES may be "
                        + ", ".join([*RELEASED, *offered(), NEWEST]))
    return series, offered()[series]


def tarball(series: str = DEFAULT) -> tuple[Path, str]:
    """The host's own package if it has one, else a download. And its version."""
    series, suite = resolve(series)
    package = f"linux-source-{series}"
    path = Path(f"/usr/src/{package}.tar.xz")
    found = attempt(["dpkg-query", "-W", "-f", "${Version}", package])
    if path.exists() and not found.returncode:
        return path, re.sub(r"[^\w.]", "-", found.stdout)
    top = debs.unpacked("arm64", package, suite=suite)
    head = run(["zcat", top / f"usr/share/doc/{package}/changelog.Debian.gz"])
    return top / path.relative_to("/"), re.sub(r"[^\w.]", "-", head.split()[1][1:-1])


@cache
def debian_source(series: str = DEFAULT) -> Path:
    archive, version = tarball(series)
    return cached(CACHE / f"linux-{version}", lambda path: run_long(
        f"Unpacking {archive.name}",
        ["tar", "-C", path, "--strip-components=1", "-I", "xz -T0", "-xf", archive],
        Path(f"{path}.log")))


def source(series: str = "") -> Path:
    """The tree under test: that series, else KSRC, else the default."""
    if series or not os.environ.get("KSRC"):
        return debian_source(series or os.environ.get("SERIES") or DEFAULT)
    return check_tree(Path(os.environ["KSRC"]))


def check_tree(path: Path) -> Path:
    tree = path.expanduser().resolve()
    if not (tree / "drivers/gpu/drm/drm_panel.c").exists():
        raise ToolError(f"{path} is not a kernel source tree: it has no "
                        "drivers/gpu/drm/drm_panel.c")
    return tree
