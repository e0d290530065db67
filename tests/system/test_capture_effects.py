# SPDX-License-Identifier: GPL-2.0-only
"""What a real bench does to a capture must neither fail a board nor pass one."""

import re
import zlib
from typing import NamedTuple

import numpy as np
import pytest
from boards import COMMON_MODE, RAMP, TO_90, Board, held

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from auo_lvds.trace import table

SIGNALS = ("vdd", "lvds", "vled", "pwm", "led_en")


class Case(NamedTuple):
    """A board on a bench. The patterns are searched for in the printed report."""

    # Attributes of the Board. A dictionary updates the attribute of that name.
    settings: dict
    says: str = ""
    never_says: str = "VIOLATION"
    model: str = "b140xw03"

    def board(self, seed):
        board = Board(PANELS[self.model], seed, cycles=1)
        board.beat_hz = None
        for name, value in self.settings.items():
            if isinstance(value, dict):
                getattr(board, name).update(value)
            else:
                setattr(board, name, value)
        return board

    def check(self, printed):
        assert re.search(self.says, printed), printed
        assert not self.never_says or not re.search(self.never_says, printed), printed


def passes(settings):
    return Case(settings, r"10 edges, 0 violations\s*$")


def violates(settings, words, model="b140xw03"):
    return Case(settings, f"{words}.*VIOLATION", "", model)


def starts(line, number, ms):
    return lambda at: (at[line][number] + ms, np.inf)


def ends(line, number, ms):
    return lambda at: (0, at[line][number] + ms)


def slow_led_en(tau_ms):
    def fault(t, lines, at):
        on, off = (np.maximum(t - edge, 0) / tau_ms for edge in at["led_en"])
        lines["led_en"] = 3.3 * (np.exp(-off) - np.exp(-on))
    return fault


def no_clock(t, lines, at):
    lines["lvds"] = np.where(lines["lvds"] > 0, COMMON_MODE, 0)


def late_clock(volts):
    """The pair rests at this voltage for the first 60 ms."""
    return held("lvds", volts, ("lvds", 0, 0), 60)


# With these, a rail passes 30%, 60% and 80% of its ramp after 0.65, 1.7 and 2.9 ms.
RAMPS = dict(ms=dict(vdd_rise=4, vdd_fall=4, vled_rise=4, vled_fall=4))
SPIKES = dict(spikes=dict(vdd=1.2, lvds=0.9, vled=12, pwm=3, led_en=3))
LOGIC = dict(threshold=dict.fromkeys(SIGNALS, 1.65), ms=dict(vled_to_pwm=30))
FAST_PWM = dict(pwm_hz=19000, rate=10000, duty=0.5)
EARLY_LIGHT = r"VLED on .* >= 300 \(T3\)"

GOOD = {
    "clipped-vdd": Case(dict(ceiling=dict(vdd=2.8)), "unknown: VDD's max.*clipped"),
    "clipped-vled": Case(dict(ceiling=dict(vled=5)), "unknown: VLED's max.*clipped"),
    "clipped-input": Case(dict(ceiling=dict(led_en=2)), "10 edges"),
    "lvds-offset": passes(dict(offset=dict(lvds=0.07), beat_hz=5000, noise=0.004)),
    "large-lvds-offset": passes(dict(offset=dict(lvds=-0.15), beat_hz=5000)),
    "vdd-offset": Case(dict(offset=dict(vdd=0.15), volts=dict(vdd=3.38),
                            gain=dict(vdd=1.02)), "ok: VDD is 3.4.*offset of 1[45]"),
    "gain": Case(dict(volts=dict(vdd=3.57), gain=dict(vdd=1.03)),
                 "unknown: VDD's level: .*accuracy .* of 3.6 V"),
    "resting-leg": passes(dict(rest_ms=12, ms=dict(
        vdd_to_lvds=30, lvds_to_vdd=30, lvds_to_light=305))),
    "peak-detect": Case(dict(mode="peak-detect", rate=40000),
                        "unknown: VDD's extremes.*normal acquisition"),
    "peak-detect-pwm": Case(dict(mode="peak-detect", pwm_hz=19000, rate=42000),
                            "unknown: PWM's levels.*normal acq", model="b140rw02"),
    "peak-detect-without-noise": Case(
        dict(mode="peak-detect", pwm_hz=19000, rate=42000, noise=0.0002),
        "unknown: the PWM's frequency", model="b140rw02"),
    "high-resolution": Case(dict(mode="high-resolution", **FAST_PWM),
                            "unknown: PWM's levels.*High-resolution", model="b140rw02"),
    "high-resolution-pair": Case(
        dict(mode="high-resolution", rate=10000, beat_hz=10000),
        "unknown: LVDS: .*high-resolution mode off"),
    "spikes": Case(SPIKES, r"(?s)VDD's spikes: 8 .*ground lead.* 10 edges"),
    "spikes-on-a-pair": Case(dict(beat_hz=5000, **SPIKES), "10 edges"),
    "alias-near-half-the-rate": Case(dict(rate=25000, beat_hz=12452, noise=0.006),
                                     "10 edges"),
    "starts-in-rise": Case(dict(window=starts("vdd", 0, 0.65), **RAMPS), "VDD's ramp"),
    "starts-late-in-rise": Case(dict(window=starts("vdd", 0, 2.9), **RAMPS),
                                "VDD's ramp"),
    "starts-in-fall": Case(dict(window=starts("vled", 1, 1.7), **RAMPS), "VLED's ramp"),
    "ends-in-fall": Case(dict(window=ends("vdd", 1, 0.65), **RAMPS), "VDD's ramp"),
    "slow-led-en": Case(dict(faults=[slow_led_en(8)]),
                        r"unknown: LED_EN's levels: an edge takes \d+ ms"),
    "leg-under-threshold": Case(LOGIC, "unknown: LVDS: .*threshold .* 1.3 V"),
    "leg-on-a-logic-channel": passes(dict(threshold=dict(lvds=1.3), rest_ms=10)),
    "crosstalk": Case(dict(spikes=dict.fromkeys(SIGNALS, 2), **LOGIC),
                      "(?s)LED_EN's spikes.* 8 edges"),
}

# The capture cannot show that these boards are bad, but it must not pass them.
HIDDEN = {
    "5-v-clipped": Case(dict(volts=dict(vdd=5), ceiling=dict(vdd=3.5)),
                        "clipped at 3.50 V.*lower bound", "ok: VDD|VDD at 90%.* ok"),
    "5-v-clipped-at-3.3": Case(dict(volts=dict(vdd=5), ceiling=dict(vdd=3.3)),
                               "clipped at 3.30 V", "ok: VDD"),
    "overshoot-clipped": Case(
        dict(faults=[held("vdd", 4.5, ("vdd", 0, 9), 1)], ceiling=dict(vdd=3.45)),
        "clipped at 3.45 V", "ok: VDD"),
    "low-gain": Case(dict(volts=dict(vdd=3.63), gain=dict(vdd=0.97)),
                     "accuracy .* of 3.6 V", "ok: VDD is"),
    "ends-in-rise": Case(dict(window=ends("vdd", 0, 4), **RAMPS),
                         "VDD's voltage: it does not settle", "ok: VDD|VIOLATION"),
    "no-clock": Case(dict(faults=[no_clock]), "unknown: LVDS's clock",
                     r"\(T(2|3|10|11)\) +ok"),
    "static-pair": Case(dict(faults=[late_clock(0.35)], beat_hz=5000),
                        r"\(T2\) +unknown", r"\(T[23]\) +ok"),
}

BAD = {
    "dip-after-rise": violates(
        dict(faults=[held("vdd", 2.3, ("vdd", 0, 4 * TO_90 / RAMP + 1), 1.5)], **RAMPS),
        r"VDD's level .*2\.[23]\d V"),
    "dip-before-fall": violates(
        dict(faults=[held("vdd", 2.3, ("vdd", 1, -2.5), 1.5)], **RAMPS),
        r"VDD's level .*2\.[23]\d V"),
    "late-clock": violates(dict(faults=[late_clock(COMMON_MODE)]), r"<= 50 \(T2\)"),
    "driven-without-vdd": violates(dict(rest_ms=100), "common-mode level, and VDD is"),
    "hidden-by-offset": violates(dict(volts=dict(vdd=2.87), offset=dict(vdd=0.15),
                                      noise=0.001), r"2\.8\d V, not 3\.\.3\.6"),
    "clipped-above-limit": violates(dict(volts=dict(vdd=5), ceiling=dict(vdd=4.2)),
                                    r"4\.20 V, not 3\.\.3\.6"),
    "dip-under-clipping": violates(
        dict(faults=[held("vdd", 2.3, ("pwm", 0, 50), 1)], ceiling=dict(vdd=3.2)),
        r"VDD's level .*2\.[23]\d V"),
    "slow-pwm-in-peak-detect": violates(
        dict(mode="peak-detect", rate=20000, pwm_hz=60), r"60\.0 Hz"),
    "weak-led-en": violates(dict(volts=dict(led_en=1.8), **SPIKES), "V, neither"),
    **{f"early-light-{name}": violates(
        {**GOOD[name].settings,
         "ms": {**GOOD[name].settings.get("ms", {}), "lvds_to_light": 150}},
        EARLY_LIGHT)
       for name in ("clipped-vled", "large-lvds-offset", "peak-detect", "spikes",
                    "high-resolution", "starts-in-rise", "slow-led-en", "crosstalk")},
    **{f"{model}-{rail}-rises-in-{ms}-ms": violates(
        dict(ms={f"{rail}_rise": ms}, noise=0.001, rate=200000, probes=(rail,),
             window=lambda at, rail=rail: (at[rail][0] - 20, at[rail][0] + 20)),
        rf"{rail.upper()} at 90% .* 0\.5\.\.10", model)
       for model, rail in (("b116xtn04", "vdd"), ("b116xtn04", "vled"),
                           ("b154sw01", "vdd")) for ms in (0.05, 0.4)},
}
CASES = {**GOOD, **HIDDEN, **BAD}


def seed_of(name):
    return zlib.crc32(name.encode())


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.more] if name in BAD else [])
    for name in CASES])
def test_board_on_a_bench(name):
    case = CASES[name]
    case.check(table.render(case.board(seed_of(name)).judged()))


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_same_board_with_other_seeds(name):
    case = CASES[name]
    for seed in range(4):
        case.check(table.render(case.board(seed).judged()))


@pytest.mark.slow
@pytest.mark.parametrize("model", PANELS)
@pytest.mark.parametrize("seed", range(8))
def test_offset_gain_and_spikes_together(model, seed):
    board = Board(PANELS[model], seed)
    board.miscalibrate()
    report = board.judged()
    assert (report.violations, report.doubts) == ([], 0), table.render(report)
    board.spikes = SPIKES["spikes"]
    assert board.judged().violations == []
    board.ms["vdd_off"] *= 0.7
    [violation] = board.judged().violations
    assert re.match("VDD on: .* after VDD off", violation)


def test_trace_without_its_baseline_is_refused():
    board = Case(dict(probes=("vdd",), floor=dict(vdd=2.5))).board(0)
    with pytest.raises(ToolError, match="clipped at the bottom, at 2.50 V"):
        board.judged()


def test_narrow_pwm_pulses_are_not_spikes():
    report = Case(dict(pwm_hz=1000, duty=0.02)).board(0).judged()
    assert "2.00% duty, not >= 5" in str(report.violations)
    assert "spikes" not in str(report.unknown)
