# SPDX-License-Identifier: GPL-2.0-only
"""make bench-capture: the time and the memory that a deep capture takes to check."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from auo_lvds.errors import ToolError
from auo_lvds.trace import table
from auo_lvds.trace.waveform import Edge, Waveform
from lab.host import BUILD, ROOT, run, say
from lab.rig.scope import Scope

# One cycle of a B140XW03, with a little to spare, in ms.
CYCLE = (("vdd", True, 500), ("lvds", True, 515), ("vled", True, 820),
         ("pwm", True, 845), ("pwm", False, 1600), ("vled", False, 1615),
         ("lvds", False, 1830), ("vdd", False, 1835))
LENGTH_NS = 2400 * 10**6
POINTS = (2400000, 24000000)
MAX_MB, MAX_TIMES_LOADTXT = 200, 2
LOADTXT = """
import sys, time, numpy
start = time.monotonic()
numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=2, usecols=range(5))
print(time.monotonic() - start)"""


def measure(path: Path, points: int) -> tuple[float, float, float]:
    """Our seconds, those of numpy.loadtxt, and our peak memory in MB."""
    edges = [Edge(line, high, ms * 10**6) for line, high, ms in CYCLE]
    scope = Scope(Waveform(set(), set(), edges, end_ns=LENGTH_NS), LENGTH_NS // points,
                  ("vdd", "lvds", "vled", "pwm"), differential=True,
                  pulses_ns=(2000000, 500000))
    say(f"Writing {points} points ...")
    with path.open("w") as file:
        file.writelines(scope.csv())

    start = time.monotonic()
    with subprocess.Popen([ROOT / "tools/auo-lvds", "trace", path, "--panel=b140xw03",
                           f"--wires={scope.wires}"], stdout=subprocess.PIPE,
                          text=True) as child:
        assert child.stdout
        said = child.stdout.read()
        _, _, usage = os.wait4(child.pid, 0)
    if "8 edges, 0 violations" not in said:
        raise ToolError(f"the capture was misread:\n{said}")
    ours = time.monotonic() - start
    return ours, float(run([sys.executable, "-c", LOADTXT,
                            path])), usage.ru_maxrss / 1000


def bench() -> int:
    rows = [["points, on 4 channels", "file, MB", "seconds", "numpy.loadtxt",
             "memory, MB"]]
    BUILD.mkdir(exist_ok=True)
    max_mb = 0.0
    for points in POINTS:
        with tempfile.TemporaryDirectory(dir=BUILD) as work:
            path = Path(work, "capture.csv")
            seconds, loadtxt_s, mb = measure(path, points)
            rows.append([str(points), f"{path.stat().st_size / 1e6:.0f}",
                         f"{seconds:.1f}", f"{loadtxt_s:.1f}", f"{mb:.0f}"])
        max_mb = max(max_mb, mb)
    print(table.columns(rows, right=range(5)))
    # Only the deep capture's time counts: the other's is largely Python's start.
    return int(max_mb > MAX_MB or seconds > MAX_TIMES_LOADTXT * loadtxt_s)
