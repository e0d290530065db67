# SPDX-License-Identifier: GPL-2.0-only
"""The checker can fail: on mainline's drivers, and on each rule in turn."""

import re
from dataclasses import replace

import pytest

from auo_lvds.sheets import SHEETS
from auo_lvds.trace import checker
from auo_lvds.trace.waveform import Duty, Edge, Waveform
from lab.kernels import kernel
from lab.targets import bench

# B140RW02 at its floor: each edge, and the ms since the one before.
PERFECT = [("vdd+", 0), ("lvds+", 10), ("vled+", 250), ("pwm+", 20),
           ("led-enable+", 10), ("led-enable-", 1000), ("pwm-", 10),
           ("vled-", 10), ("lvds-", 200), ("vdd-", 0), ("vdd+", 510),
           ("vdd-", 50)]


def judge(steps, model="b140rw02", tail_ms=0, **fields):
    edges, ns = [], 0
    for edge, ms in steps:
        ns += round(ms * 1e6)
        edges.append(Edge(edge[:-1], edge[-1] == "+", ns))
    wave = Waveform({edge.line for edge in edges}, set(), edges,
                    end_ns=ns + round(tail_ms * 1e6), **fields)
    return checker.check(wave, SHEETS[model]).violations


def test_the_floor_passes():
    assert judge(PERFECT, tail_ms=510, reset=True) == []


@pytest.mark.parametrize("at, ms, limit", [
    (1, 9.999, "10..50 (T1+T2)"), (1, 50.001, "10..50 (T1+T2)"),
    (2, 249.999, ">= 250 (T3)"), (3, 19.999, ">= 20 (T12+T8)"),
    (4, 9.999, "10..180 (T9)"), (4, 180.001, "10..180 (T9)"),
    (6, 9.999, "10..180 (T10)"), (6, 180.001, "10..180 (T10)"),
    (7, 9.999, ">= 10 (T11)"), (8, 199.999, ">= 200 (T4)"),
    (9, 50.001, "<= 50 (T5)"), (10, 509.999, ">= 510 (T6+T7)"),
    (11, 50.001, "<= 50 (T2)")])
def test_a_microsecond_past_a_limit_fails(at, ms, limit):
    steps = list(PERFECT)
    steps[at] = (steps[at][0], ms)
    [violation] = judge(steps)
    assert f"not {limit}" in violation


@pytest.mark.parametrize("at", [0, 1, 2, 3, 5, 6, 7, 8])
def test_any_two_edges_swapped_fail(at):
    steps = list(PERFECT)
    steps[at:at + 2] = [(steps[at + 1][0], steps[at][1]),
                        (steps[at][0], steps[at + 1][1])]
    assert any(" is o" in violation for violation in judge(steps))


@pytest.mark.parametrize("steps, options, words", [
    (PERFECT, dict(tail_ms=509, reset=True), "reset: 509.00 ms after VDD off"),
    (PERFECT[:2], dict(reset=True), "reset: VDD is on"),
    (PERFECT[:9], dict(tail_ms=51), "end: 51.00 ms after LVDS off"),
    (PERFECT[:9] + [("lvds+", 51)], {}, "LVDS on: 51.00 ms after LVDS off"),
    (PERFECT + [("cabc+", 1)], {}, "CABC on: VDD is off"),
    ([("vdd+", 0), ("bist+", 9)], {}, "BIST on: 9.00 ms after VDD on"),
    ([("vdd+", 0), ("bist+", 10), ("vdd-", 1)], {}, "VDD off: BIST is on"),
    (PERFECT, dict(duties=[Duty(0, 49999, 49999)]), "Hz, not 200..20000"),
    (PERFECT, dict(duties=[Duty(0, 5000001, 5000001)]), "Hz, not 200..20000"),
    (PERFECT, dict(duties=[Duty(0, 1000000, 49999)]), "duty, not >= 5"),
    (PERFECT, dict(duties=[Duty(0, 200000, 9999)], model="b116xtn04"),
     "duty, not >= 5"),
    (PERFECT, dict(model="b140xw03"), "not >= 210 (T9+T10)")])
def test_other_rules(steps, options, words):
    assert any(words in violation for violation in judge(steps, **options))


# Linux 6.1's panel-simple lacks the benchmark's model.
SIMPLE = replace(bench.RIVALS["panel-simple"], mainline="auo,b101xtn01")
# pwm-backlight has the wrong order in 6.12, and no wait in 6.1.
BACKLIGHT = r"PWM on: (VLED is off|.* after VLED on, not >= 20)"


@pytest.mark.board
@pytest.mark.parametrize("driver, board, caught", [
    ("panel-simple", SIMPLE, [BACKLIGHT, r"VDD off: 1\d{3}.* LVDS off, not <= 50"]),
    ("panel-lvds", bench.RIVALS["panel-lvds"], [
        BACKLIGHT, "after LVDS on, not >= 200", "after VDD off, not >= 510",
        "after VDD on, not 10..50"])], ids=["panel-simple", "panel-lvds"])
def test_mainline_is_caught(new_log, driver, board, caught):
    _, outcome = bench.measure(driver, board, kernel.build(), new_log())
    for pattern in caught:
        assert any(re.search(pattern, found) for found in outcome.violations), pattern
