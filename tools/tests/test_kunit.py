# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, as a module beside the driver's."""

from lab import ktap
from lab.board import Board
from lab.session import LOAD


def test_kunit(play, results):
    log = play(Board(), LOAD, ktap.LOAD).log
    passed, failed = ktap.save(log, results / "kunit.ktap")
    assert failed == []
    assert passed == ktap.SUITES
