# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, as a module beside the driver's."""

import pytest

from lab.kernels import kernel
from lab.rig import ktap
from lab.rig.board import Board
from lab.rig.session import LOAD


def test_kunit(play, results):
    if reason := ktap.why_absent(kernel.build()):
        pytest.skip(reason)
    log = play(Board(), LOAD, ktap.LOAD).log
    passed, failed = ktap.save(log, results / "kunit.ktap")
    assert failed == []
    assert passed == ktap.SUITES
