# SPDX-License-Identifier: GPL-2.0-only
"""make coverage: the driver's lines that the board's tests run in the guest."""

import base64
import io
import json
import shutil
import subprocess
import tarfile
import tempfile
from collections import defaultdict
from pathlib import Path

from auo_lvds.errors import ToolError
from auo_lvds.trace import guestlog, table
from lab.host import BUILD, ENV, fresh
from lab.kernels import kernel, modules
from lab.targets import suite

FLAG = "GCOV_PROFILE=y"
GOAL_PERCENT = 95
# tar would take each debugfs file for empty, so they are copied first.
DUMP = ("sh mkdir /gcda; find /sys/kernel/debug/gcov -path '*/auo-lvds/*.gcda' |"
        " while read f; do cat $f >/gcda/${f##*/}; done; "
        "tar -c -C /gcda . | gzip | base64 | "
        "while read l; do echo vb 0 gcda $l >/dev/kmsg; done")


def counts(log: Path, objects: Path) -> list[tuple[str, int, int]]:
    """Each line's file, number and count, in one guest."""
    dump = guestlog.parse(log.read_text(errors="replace")).of("gcda")
    if not dump:
        return []
    packed = base64.b64decode("".join(record.text for record in dump))
    with tempfile.TemporaryDirectory() as work, tarfile.open(
            fileobj=io.BytesIO(packed)) as tar:
        names = []
        for member in tar:
            if data := tar.extractfile(member):
                copy = Path(work, Path(member.name).name)
                copy.write_bytes(data.read())
                shutil.copy(objects / f"{copy.stem}.gcno", work)
                names.append(copy.name)
        if not names:
            return []
        lines = subprocess.check_output(
            ["aarch64-linux-gnu-gcov", "-jt", *names], cwd=work, env=ENV)
    return [(Path(file["file"]).name, line["line_number"], line["count"])
            for report in map(json.loads, lines.splitlines())
            for file in report["files"] if file["file"].endswith(".c")
            for line in file["lines"]]


def coverage() -> int:
    results = fresh(BUILD / "coverage")
    objects = modules.build(kernel.build("hz100"), FLAG)["panel-auo-lvds"]
    marks = "board and not slow and not sanitized_only"
    failed = suite.run(["-m", marks, "--coverage"], results)

    hit: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for log in results.rglob("*.log"):
        for name, line, count in counts(
                log, objects.parent / modules.DRIVER):
            hit[name][line] += count
    if not hit:
        raise ToolError(f"no guest gave coverage data; see {results}")

    rows, ran, total = [["file", "run", "lines", "not run"]], 0, 0
    for name, lines in sorted(hit.items()):
        missed = [str(line) for line in sorted(lines) if not lines[line]]
        rows.append([name, str(len(lines) - len(missed)), str(len(lines)),
                     " ".join(missed)])
        ran, total = ran + len(lines) - len(missed), total + len(lines)
    print(table.columns(rows, right=(1, 2)))
    print(f"\n{ran} of {total} lines: {100 * ran / total:.1f}% "
          f"(the goal is {GOAL_PERCENT}%)")
    return int(bool(failed) or 100 * ran < GOAL_PERCENT * total)
