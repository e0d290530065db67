# SPDX-License-Identifier: GPL-2.0-only
"""What the driver costs: time beyond the minimum, CPU and wake-ups."""

import pytest
from builds import counts_off_on_delay_from_probe
from common import every_panel, near, sheet_edid

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from lab.kernels import kernel
from lab.rig.board import PWMS, Board
from lab.rig.session import LOAD
from lab.targets import bench, soak

TRACING = "/sys/kernel/tracing"


@pytest.mark.board
@pytest.mark.sanitized
@pytest.mark.parametrize("model, seed", [("b140rw02", 1), ("b140xw03", 2)])
def test_short_soak(request, new_log, model, seed):
    result = soak.soak_one(model, 200, seed, new_log(),
                           sanitizers=request.config.getoption("sanitizers"))
    assert result.problems == []
    assert result.edges > 200


def test_soak_draws_every_quirk_from_its_seed():
    boards = [soak.draw("b140xw03", seed) for seed in range(60)]
    assert boards == [soak.draw("b140xw03", seed) for seed in range(60)]
    assert {board.pwm for board in boards} == set(PWMS)
    assert len({soak.quirks(board) for board in boards}) > 40


def test_soak_refuses_a_kernel_without_sanitizers(new_log, monkeypatch):
    plain = kernel.build()
    monkeypatch.setattr(kernel, "build", lambda flavour="": plain)
    with pytest.raises(ToolError, match="needs CONFIG_KASAN"):
        soak.soak_one("b140rw02", 1, 1, new_log())


@pytest.mark.board
@every_panel
def test_on_off_and_again_are_at_the_floor(new_log, model):
    times, outcome = bench.measure(bench.OURS, Board(model), kernel.build(),
                                   new_log())
    assert outcome.violations == []
    assert list(times) == [near(ms) for ms in bench.floor(PANELS[model])]


@pytest.mark.board
@pytest.mark.parametrize("start, floor_ms", zip(bench.starts(), (750, 340, 340, 550)))
def test_load_to_first_light_is_at_the_floor(new_log, start, floor_ms):
    board, minimum_ms = bench.starts()[start]
    assert minimum_ms == floor_ms
    if "off-on-delay-us" in board.after and not counts_off_on_delay_from_probe():
        floor_ms += 410
    over_ms = bench.measure_start(board, kernel.build(), new_log()) - floor_ms
    assert 0 <= over_ms <= bench.START_SLACK_MS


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
