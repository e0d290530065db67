# SPDX-License-Identifier: GPL-2.0-only
"""Far past any datasheet's limit is a violation, and just past it is never ok."""

import re
import zlib

import numpy as np
import pytest
from boards import Board, held
from common import every_panel

from auo_lvds.capture import judge, picture, sequence
from auo_lvds.sheets import PANELS

pytestmark = pytest.mark.slow

MODEL = "b140xw03"


@pytest.fixture
def board(request):
    seeds = iter(range(zlib.crc32(request.node.name.encode()), 1 << 33))
    return lambda model=MODEL: Board(PANELS[model], next(seeds))


def bounds_of(sheet):
    """Each time limit: its rule, its ms, and on which side of it a breach lies."""
    for rule in sequence.RULES:
        limit = getattr(sheet, rule)
        minimum = limit.minimum
        if rule.endswith("_rise"):
            minimum = getattr(sheet, rule.replace("_rise", "_min_rise"))
        if minimum:
            yield rule, minimum, -1
        if limit.maximum:
            yield rule, limit.maximum, 1


@every_panel
def test_board_that_is_clearly_within_every_limit(board, model):
    for _ in range(4):
        report = board(model).judged()
        assert report.violations == [] and len(report.wave.edges) == 20
        assert {gap.verdict for gap in report.gaps} == {"ok"}
        assert any(text.startswith("VDD is 3.") for text in report.kept)


@pytest.mark.parametrize("model, rule, ms, side", [
    (model, *bound) for model, sheet in PANELS.items() for bound in bounds_of(sheet)])
def test_time_limit(board, model, rule, ms, side):
    for share, allowed in ((0.5, {"VIOLATION"}), (0.002, {"VIOLATION", "unknown"})):
        bad = board(model)
        bad.ms[rule] = ms * (1 + side * share)
        found = {gap.verdict for gap in bad.judged().gaps
                 if gap.rule == rule and gap.start.line != "the start"}
        assert found and found <= allowed


def windows_of(sheet):
    """Each limit in volts: its line, its side, and when it holds."""
    lit, off = ("led_en", 2, 50), ("vdd", 1, 100)
    for line, span in (("vdd", sheet.vdd_mv), ("vled", sheet.vled_mv)):
        if span:
            yield from ((line, span[0], -1, lit), (line, span[1], 1, lit))
    for line, levels in (("pwm", sheet.pwm_mv), ("led_en", sheet.led_en_mv)):
        if levels:
            yield from ((line, levels[0], 1, off), (line, levels[1], -1, lit),
                        (line, levels[2], 1, lit))


@pytest.mark.parametrize("model, line, mv, side, when", [
    (model, *window) for model, sheet in PANELS.items()
    for window in windows_of(sheet)])
def test_limit_in_volts(board, model, line, mv, side, when):
    name = line.upper()
    for share in (0.2, 0.002):
        bad = board(model)
        bad.faults.append(held(line, mv / 1000 * (1 + side * share), when, 20))
        report = bad.judged()
        assert not any(text.startswith(f"{name} is ") for text in report.kept)
        assert share < 0.1 or any(text.startswith(f"{name}'s level")
                                  for text in report.violations)


def ripple(volts):
    def fault(t, lines, at):
        lit = (t > at["led_en"][2]) & (t < at["led_en"][3])
        lines["vdd"] += lit * volts / 2 * np.sin(2 * np.pi * 437.3 * t)
    return fault


def tail(ms):
    def fault(t, lines, at):
        since = t - at["vdd"][3]
        slow = (since > 0) & (since < ms)
        lines["vdd"][slow] = np.maximum(lines["vdd"], 0.55 - 0.2 * since / ms)[slow]
    return fault


FAULTS = {
    "overshoot": (held("vdd", 4.5, ("vdd", 0, 6), 1), r"VDD's level: 4\.5"),
    "brown-out": (held("vdd", 2.4, ("led_en", 0, 9), 0.06), r"VDD's level: 2\.[34]"),
    "ripple": (ripple(0.4),
               r"VDD's ripple: over [23]\d\d mV .* <= 100 \(section 5.1.1"),
    "fed-back": (held("vdd", 0.9, ("vdd", 1, 100), 80), "something feeds it"),
    "fed-back-to-2-v": (held("vdd", 2, ("vdd", 1, 100), 80), "something feeds it"),
    "slow-tail": (tail(150), r"VDD at 10%: 1\d\d"),
    "still-falling": (tail(1000), r"VDD part way: .* not <= 10"),
    "resting": (held("led_en", 1.6, ("vdd", 1, 0), 300), r"LED_EN's level: 1\.6"),
    "dead-link": (held("lvds", 0, ("vdd", 2, 0), 9999), "VLED on: LVDS is off"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_fault_is_a_violation_and_is_drawn(board, name):
    bad = board()
    bad.faults.append(FAULTS[name][0])
    recording = bad.recording()
    report = judge.check(recording, bad.sheet)
    assert any(re.search(FAULTS[name][1], text) for text in report.violations)
    drawn = picture.render([report], [recording.channels], ["board"])
    assert drawn.count('class="violation"') == len(report.violations)


@pytest.mark.parametrize("volts, verdict", [(0.03, "kept"), (0.11, "unknown")])
def test_ripple_near_its_limit(board, volts, verdict):
    near = board()
    near.faults.append(ripple(volts))
    assert any("VDD's ripple" in text for text in getattr(near.judged(), verdict))


@pytest.mark.parametrize("line, volts, words", [
    ("pwm", 1.2, r"PWM's level: 1\.2\d V, neither"),
    ("led_en", 12, r"12\.\d\d V, not <= 5.5"),
    ("vdd", 33, "check the probe's setting"),
    ("vdd", 0.33, "check the probe's setting")])
def test_wrong_level(board, line, volts, words):
    bad = board()
    bad.volts[line] = volts
    assert re.search(words, str(bad.judged().violations))


@pytest.mark.parametrize("model", [name for name in PANELS if PANELS[name].pwm_hz])
def test_pwms_limits(board, model):
    sheet = PANELS[model]
    minimum = sheet.duty_at(400) / 100
    for hz, duty, what in ((0.7 * sheet.pwm_hz[0], 0.5, "Hz, not"),
                           (1.3 * sheet.pwm_hz[1], 0.5, "Hz, not"),
                           (400, minimum / 2, "duty, not"),
                           (400, 0.99 * minimum, None)):
        bad = board(model)
        bad.pwm_hz, bad.duty, bad.rate = hz, duty, 200000
        report = bad.judged()
        assert what in str(report.violations) if what \
            else "minimum duty" not in str(report.kept)


def test_fade_to_under_the_minimum_duty(board):
    bad = board()
    bad.rate = 500000
    bad.duty = lambda t: np.interp(t, bad.at["led_en"][:2], (0.5, 0.006))
    assert re.search(r"PWM set: 0\.\d+% duty", str(bad.judged().violations))


def test_pwm_that_is_too_fast_shows_at_25_samples_a_period(board):
    bad = board()
    bad.pwm_hz, bad.rate = 2000, 50000
    assert re.search(r"PWM set: (1999|2000)\.\d Hz", str(bad.judged().violations))


@pytest.mark.parametrize("beat_hz", [3, 11, 40])
def test_slow_beat_of_the_lvds_clock_is_no_violation(board, beat_hz):
    for _ in range(3):
        good = board()
        good.beat_hz = beat_hz
        report = good.judged()
        assert report.violations == [] and "beats against" in str(report.unknown)


@pytest.mark.parametrize("model, hz, rate, duty", [
    ("b140xw03", 990, 1000, 0.5), ("b140xw03", 700, 1000, 0.2),
    ("b140rw02", 10012, 10000, 0.5), ("b140rw02", 10000.3, 10000, 0.5),
    ("b140rw02", 19999, 40000, 0.06)])
def test_pwm_that_is_sampled_too_slowly_is_no_violation(board, model, hz, rate, duty):
    good = board(model)
    good.pwm_hz, good.rate, good.duty, good.beat_hz = hz, rate, duty, None
    report = good.judged()
    assert report.violations == [] and "PWM's" not in str(report.kept)
    assert re.search(r"PWM starts and stops: .* [\d,]+ samples a second",
                     str(report.unknown))
