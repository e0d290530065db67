# SPDX-License-Identifier: GPL-2.0-only
"""No state that the lines are found in, and no false read, leaves the panel dark."""

import pytest

from lab.rig import sweep

LIT = {"vdd", "enable", "lvds", "vled", "pwm", "led-enable"}


@pytest.mark.board
@pytest.mark.long
@pytest.mark.more
@pytest.mark.parametrize("active_low", [False, True], ids=["active-high", "active-low"])
@pytest.mark.parametrize("keep_splash", [False, True], ids=["blink", "keep-splash"])
def test_every_start_ends_lit(new_log, keep_splash, active_low):
    starts = list(sweep.run(active_low, keep_splash, new_log()))
    honest = [start for start in starts if not start.misled(keep_splash)]

    assert [start for start in starts if start.lit != LIT or start.left][:1] == []
    assert [start for start in honest if start.violations()][:1] == []
    assert (len(starts), len(honest)) == (32400, 1908 if keep_splash else 2304)
