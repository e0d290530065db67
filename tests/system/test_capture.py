# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds trace on captures: what it passes, fails, and cannot know."""

import re
from dataclasses import replace

import pytest
from common import READY, brightness, command

from auo_lvds.capture import judge, load, sequence
from auo_lvds.sheets import PANELS
from auo_lvds.trace import diagram, dump, table
from auo_lvds.trace.waveform import Edge, Waveform
from lab.host import run
from lab.rig.board import Board
from lab.rig.scope import VOLTS, Scope
from lab.targets import bench

# A B140RW02 with 5 ms to spare everywhere, in ms from the start of the capture.
CYCLE = {"vdd+": 600, "lvds+": 615, "vled+": 870, "pwm+": 895, "led-enable+": 910,
         "led-enable-": 1000, "pwm-": 1015, "vled-": 1030, "lvds-": 1235, "vdd-": 1240}


def cycle(changes=None, start_ms=0, end_ms=1300, without=()):
    times = {**CYCLE, **(changes or {})}
    edges = sorted((Edge(name.rstrip("+-"), "+" in name, round((ms - start_ms) * 1e6))
                    for name, ms in times.items() if name not in without),
                   key=lambda edge: edge.ns)
    found = {edge.line: edge.high for edge in edges if edge.ns <= 0}
    end_ns = (end_ms - start_ms) * 10**6
    return Waveform(set(dump.WIRES), {line for line in found if found[line]},
                    [edge for edge in edges if 0 < edge.ns < end_ns], end_ns=end_ns)


def judged(path, wires="", model="b140rw02"):
    return judge.check(load.recording([load.source_of(str(path))], wires,
                                      PANELS[model]),
                       PANELS[model])


@pytest.fixture
def capture(tmp_path):
    def save(wave, model="b140rw02", step_ns=25000, **options):
        scope = Scope(wave, step_ns, **options)
        (tmp_path / "scope.csv").write_text("".join(scope.csv()))
        return judged(tmp_path / "scope.csv", scope.wires, model)
    return save


def verdicts(report):
    return {gap.rule: gap.verdict for gap in report.gaps}


def broken(report):
    return {gap.rule for gap in report.gaps if gap.verdict == "VIOLATION"}


LONG_WAITS = {"lvds_to_light", "pwm_to_en", "dark_to_lvds", "lvds_to_vdd", "vdd_off"}
SIMPLE = replace(bench.RIVALS["panel-simple"], mainline="auo,b101xtn01")


@pytest.mark.parametrize("driver", ["ours", "panel-simple"])
def test_virtual_boards_run_gets_the_verdict_of_its_log(play, tmp_path, capture,
                                                        driver):
    if driver == "ours":
        board = Board(period_ns=2000000)
        log = play(board, *READY, brightness(128), "on", "sleep 50", "off", "on", "off",
                   "sleep 50").report
    else:
        board = SIMPLE
        log = play(board, "sh insmod /m/panel-simple.ko", "sleep 100", "on",
                   "sleep 300", "off", "sleep 1700", violations=True).report
    wave = replace(log.wave, end_ns=log.wave.edges[-1].ns + 50 * 10**6)
    saved = tmp_path / "run.vcd"
    saved.write_text(dump.render(wave, dump.WIRES))

    reports = [judged(saved, model=board.model)]
    for name, form in (("a.sr", "srzip"), ("b.vcd", "vcd"), ("c.csv", "csv")):
        run(["sigrok-cli", "-I", "vcd:downsample=10000", "-i", saved, "-O", form, "-o",
             tmp_path / name])
        reports.append(judged(tmp_path / name, model=board.model))
    for report in reports:
        assert [edge[:2] for edge in report.wave.edges].count(("vdd", True)) == \
            [edge[:2] for edge in wave.edges].count(("vdd", True))
        assert len(report.wave.edges) == len(wave.edges)
    pulses = log.wave.duties[0][1:3] if driver == "ours" else ()
    reports.append(capture(wave, board.model, 10000, pulses_ns=pulses))

    assert bool(log.violations) == (driver != "ours")
    for report in reports:
        assert bool(report.violations) == bool(log.violations), table.render(report)
        # The other rules join edges that are a sample or so apart, in either order.
        assert broken(report) & LONG_WAITS == broken(log) & LONG_WAITS
    if driver == "ours":
        assert reports[0].unknown == reports[1].unknown
        # The dump has LVDS as a level, which does not show its clock.
        assert len(reports[0].gaps) == 18
        for gap in reports[0].gaps:
            assert gap.verdict == ("unknown" if "lvds" in gap.rule else "ok")
        assert "the PWM's frequency is 500 Hz" in reports[-1].kept


@pytest.mark.parametrize("differential", [False, True], ids=["leg", "pair"])
def test_whole_analogue_cycle_leaves_nothing_unknown(capture, differential):
    report = capture(cycle(), step_ns=10000, differential=differential, noise=0.004,
                     pulses_ns=(2000000, 200000))
    assert (report.violations, report.unknown) == ([], [])
    assert set(verdicts(report).values()) == {"ok"}
    measured = {gap.rule: gap.shortest_ms for gap in report.gaps}
    assert measured["vdd_rise"] == pytest.approx(2.0, abs=0.2)
    assert measured["vdd_to_lvds"] == pytest.approx(15 - 2.25, abs=0.2)
    assert measured["lvds_to_light"] == pytest.approx(255.25, abs=0.2)
    assert table.render(report).endswith("B140RW02 V2: 10 edges, 0 violations")
    assert "VDD" in diagram.render(report)


def test_gap_counts_from_the_real_end_of_the_ramp(capture, tmp_path):
    """A logic analyser cannot see that this VDD has risen, and allows it the most."""
    wave = cycle({"lvds+": 604})
    assert capture(wave).violations == []
    assert broken(capture(wave, ramp_ms=8)) == {"vdd_to_lvds"}
    (tmp_path / "a.vcd").write_text(dump.render(wave, dump.WIRES))
    assert broken(judged(tmp_path / "a.vcd")) == {"vdd_to_lvds"}


@pytest.mark.parametrize("changes, options, words", [
    ({"lvds+": 640, "vled+": 893, "pwm+": 925, "led-enable+": 940}, dict(ramp_ms=20),
     r"VDD at 90%: 1[3-6]\.\d+.* not 0.5..10"),
    ({}, dict(ramp_ms=0.2, step_ns=10000), r"VLED at 90%: 0\.1.* not 0.5..10"),
    ({}, dict(volts={**VOLTS, "vdd": 5.0}), r"VDD's level: 5.\d\d V, not 3..3.6"),
    ({}, dict(volts={**VOLTS, "vled": 5.0}), r"VLED's level: [45].\d\d V, not 6..21"),
    ({}, dict(step_ns=10000, pulses_ns=(8000000, 4000000)), "125.0 Hz, not 200..20000"),
    ({}, dict(step_ns=10000, pulses_ns=(2000000, 50000)), "2.50% duty, not >= 5"),
    ({"led-enable+": -1}, {}, "the start: LED_EN is on, and VDD is off"),
    ({"pwm++": 100, "pwm--": 200}, {}, "PWM on: VDD is off"),
    ({"vdd++": 1242}, {}, r"VDD on: .* after VDD off, not >= 500"),
    ({"vdd--": 700, "vdd++": 701}, {}, r"VDD's level: [12]\.\d+ V, .* at 700"),
    ({"lvds+": 660, "vled+": 915, "pwm+": 940, "led-enable+": 955}, {},
     r"LVDS on: 57\.\d+.* not <= 50")])
def test_violation(capture, changes, options, words):
    found = capture(cycle(changes), **options).violations
    assert any(re.search(words, text) for text in found), found


@pytest.mark.parametrize("line, rules", [
    ("vdd", {"vdd_rise", "vdd_to_lvds", "lvds_to_vdd", "vdd_fall", "vdd_off"}),
    ("lvds", {"vdd_to_lvds", "lvds_to_light", "dark_to_lvds", "lvds_to_vdd"}),
    ("vled", {"lvds_to_light", "vled_rise", "vled_to_pwm", "pwm_to_vled",
              "dark_to_lvds"}),
    ("pwm", {"lvds_to_light", "vled_to_pwm", "pwm_to_en", "en_to_pwm", "pwm_to_vled",
             "dark_to_lvds"})])
def test_line_that_was_not_probed_passes_none_of_its_limits(capture, line, rules):
    report = capture(cycle(), lines=tuple(set(dump.WIRES) - {line}))
    passed = {rule for rule, verdict in verdicts(report).items() if verdict == "ok"}
    assert report.violations == []
    assert set(sequence.RULES) - passed == rules | {"vled_fall"}
    assert any("not probed" in text for text in report.unknown)


def test_too_short_a_wait_shows_even_without_lvds(capture):
    report = capture(cycle({"vled+": 700}), lines=("vdd", "vled"))
    assert broken(report) == {"lvds_to_light"}


@pytest.mark.parametrize("window, unknown, words", [
    (dict(start_ms=500), "vdd_off", ""),
    (dict(start_ms=610), "vdd_to_lvds", "the first cycle"),
    (dict(start_ms=700), "lvds_to_light", "the first cycle"),
    (dict(start_ms=1100), "dark_to_lvds", "the first cycle"),
    (dict(end_ms=610), "vdd_to_lvds", "the last cycle"),
    (dict(end_ms=1238), "lvds_to_vdd", "the last cycle")])
def test_capture_that_starts_or_ends_within_a_cycle(capture, window, unknown, words):
    report = capture(cycle(**window))
    assert report.violations == [] and verdicts(report).get(unknown) != "ok"
    assert any(words in text for text in report.unknown)
    assert table.render(report).endswith(" unknown")


def test_vdd_that_is_still_on_long_after_the_signal_is_a_violation(capture):
    assert broken(capture(cycle(without=["vdd-"]))) == {"lvds_to_vdd"}


@pytest.mark.parametrize("ms, verdict", [(9.7, "VIOLATION"), (9.95, "unknown"),
                                         (10.05, "unknown"), (10.3, "ok")])
def test_gap_within_a_sample_of_its_limit(capture, ms, verdict):
    wave = cycle({"pwm+": 895.06, "led-enable+": 895.06 + ms * 0.9999})
    report = capture(wave, "b140xw03", 200000 if verdict == "unknown" else 100000)
    assert verdicts(report)["pwm_to_en"] == verdict


def test_slow_capture_does_not_judge_the_pwm(capture):
    report = capture(cycle(), pulses_ns=(2000000, 1000000))
    assert any("under 100,000 samples a second" in text for text in report.unknown)
    assert not any("PWM's" in text for text in report.kept)


def test_rail_that_is_always_on_is_unknown_and_no_violation(capture):
    report = capture(cycle({"vled+": -1}, without=["vled-"]))
    assert report.violations == []
    assert "VLED on to PWM on (T8): VLED was never switched" in report.unknown


def test_command_has_the_demos_exit_status_and_diagram(tmp_path):
    path, picture = tmp_path / "a.vcd", tmp_path / "a.svg"
    path.write_text(dump.render(cycle(), {line: name.upper()
                                          for line, name in dump.WIRES.items()}))
    done = command("trace", path, "--panel", "b140rw02", "-o", picture)
    assert done.returncode == 0 and "10 edges, 0 violations" in done.stdout
    assert "\u2265 250 (T3)" in picture.read_text()
    done = command("trace", path, "--panel", "b140xw03")
    assert done.returncode == 1 and "VIOLATION" in done.stdout
