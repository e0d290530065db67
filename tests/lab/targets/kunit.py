# SPDX-License-Identifier: GPL-2.0-only
"""make kunit: only the KUnit suites, with their results."""

import re

from lab.host import BUILD
from lab.kernels import kernel
from lab.rig import ktap, session
from lab.rig.board import Board


def kunit() -> int:
    if reason := ktap.why_absent(kernel.build()):
        print(f"Skipped: {reason}.\n0 passed, 0 failed, 1 skipped")
        return 0

    results = BUILD / "results/kunit"
    log = session.play(Board(), [session.LOAD, ktap.LOAD], results / "guest.log").log
    passed, failed = ktap.save(log, results / "kunit.ktap")
    report = (results / "kunit.ktap").read_text()

    # Of a run that fails, every line is worth seeing.
    good = not failed and passed == ktap.SUITES
    for line in report.splitlines():
        if not good or re.match(r"ok |    ok ", line):
            print(line)
    cases = re.findall(r"(?m)^    (ok|not ok) ", report)
    failures = cases.count("not ok") or int(not good)
    print(f"{cases.count('ok')} passed, {failures} failed")
    return int(not good)
