# SPDX-License-Identifier: GPL-2.0-only
"""What the driver costs: time at the floor, CPU, wake-ups and bytes."""

import pytest
from common import every_panel, near, sheet_edid

from lab import bench, kernel, modules, soak
from lab.board import Board
from lab.host import LabError
from lab.session import LOAD
from lab.sheets import PANELS

TRACING = "/sys/kernel/tracing"


def test_short_soak(new_log):
    result = soak.soak_one("b140rw02", 400, 1, new_log())
    assert result.problems == []
    assert result.edges > 400


def test_soak_refuses_a_kernel_without_sanitizers(new_log, monkeypatch):
    plain = kernel.build()
    monkeypatch.setattr(kernel, "build", lambda flavour: plain)
    with pytest.raises(LabError, match="needs CONFIG_KASAN"):
        soak.soak_one("b140rw02", 1, 1, new_log())


@pytest.mark.board
@every_panel
def test_on_off_and_again_are_at_the_floor(new_log, model):
    times, outcome = bench.measure(bench.OURS, Board(model), kernel.build(),
                                   new_log())
    assert outcome.violations == []
    assert list(times) == [near(ms) for ms in bench.floor(PANELS[model])]


def test_waits_are_sleeps(play):
    log = play(Board(), LOAD, "probe", "sh cat /proc/uptime",
               *["on", "off"] * 20, "sh cat /proc/uptime").log
    (up0, idle0), (up1, idle1) = (map(float, step.output.split())
                                  for step in log.each("sh cat"))
    assert up1 - up0 > 15
    assert (up1 - up0) - (idle1 - idle0) < 0.05


@pytest.mark.parametrize("state", ["on", "off"])
def test_nothing_runs_while_idle(play, state):
    """The first trace shows that this one would see the driver's doings."""
    board = Board(ddc="vdd", eeprom=sheet_edid("b140xw03"))
    count = f"?sh grep -c auo_lvds {TRACING}/trace; echo >{TRACING}/trace"
    log = play(
        board, *(f"write {TRACING}/events/{group}/enable 1"
                 for group in ("timer", "workqueue")),
        LOAD, "on", state, count, "sleep 60000", count).log
    busy, idle = (int(step.output) for step in log.each("sh grep"))
    assert busy > 0 and idle == 0


def test_code_and_data_fit_in_16_kib():
    built = modules.build(kernel.build(series="6.12"), bench.NO_TRACEPOINTS)
    assert 4096 < bench.size(built[bench.OURS])[0] < 16384
