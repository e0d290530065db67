# SPDX-License-Identifier: GPL-2.0-only
"""The manual's probing plan: two captures on four channels cover every limit."""

import argparse
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from boards import Board, Samples

from auo_lvds.capture import judge, picture, sequence, wires
from auo_lvds.commands import trace
from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from auo_lvds.trace import diagram
from lab.host import ROOT

PLAN = re.findall(r"--wires (\S+=CH4)",
                  (ROOT / "Documentation/capture.rst").read_text())[:2]
SIGNALS = [tuple(re.findall(r"(\w+)=", wiring)) for wiring in PLAN]


def boards(model="b140xw03", **ms):
    """One board for each capture of the plan, with the errors of a real bench."""
    for seed, probes in enumerate(SIGNALS):
        board = Board(PANELS[model], seed, cycles=1)
        board.probes = probes
        board.ms.update(ms)
        board.miscalibrate()
        yield board


def reports_of(each):
    each = list(each)
    return judge.check_together([board.recording() for board in each], each[0].sheet)


def exit_status(*words):
    parser = argparse.ArgumentParser()
    trace.add_arguments(parser)
    return trace.run(parser.parse_args(map(str, words)))


@pytest.mark.more
def test_command_passes_the_plan_with_strict(tmp_path, capsys):
    files = []
    for number, board in enumerate(boards()):
        samples = board.samples()
        samples.names = ["CH1", "CH2", "CH3", "CH4"]
        files.append(samples.save(tmp_path / f"{number}.csv"))
    first, second = (f"--wires={wiring}" for wiring in PLAN)
    assert exit_status(*files, first, second, "--panel=b140xw03", "--strict") == 0
    assert capsys.readouterr().out.endswith("B140XW03 V1: 2 captures, 0 violations\n")
    assert exit_status(files[0], first, "--panel=b140xw03", "--strict") == 1
    assert "LED_EN was not probed" in capsys.readouterr().out


@pytest.mark.parametrize("model", [
    pytest.param(model, marks=[pytest.mark.more] * (model != "b140xw03"))
    for model in PANELS])
def test_plan_covers_every_limit(model):
    reports = reports_of(boards(model))
    assert [(report.violations, report.doubts) for report in reports] == [([], 0)] * 2
    assert {gap.rule for report in reports for gap in report.gaps} == {
        rule for rule in sequence.RULES if getattr(PANELS[model], rule).symbol}


@pytest.mark.more
@pytest.mark.parametrize("rule, ms", [("lvds_to_light", 295), ("dark_to_lvds", 195),
                                      ("pwm_to_en", 5)])
def test_plan_finds_a_short_delay(rule, ms):
    assert {gap.rule for report in reports_of(boards(**{rule: ms}))
            for gap in report.gaps if gap.verdict == "VIOLATION"} == {rule}


@pytest.mark.more
def test_t3_stays_unknown_unless_led_en_is_shown_to_follow_the_pwm():
    first, _ = reports_of(boards(pwm_to_en=-15))
    assert {gap.verdict for gap in first.gaps if gap.rule == "lvds_to_light"} == {
        "unknown"}


def files(tmp_path, **channels):
    sources = [Samples(None, dict.fromkeys(names.split()))
               for names in channels.values()]
    for source, name in zip(sources, channels):
        source.path = tmp_path / name
    return sources


@pytest.mark.parametrize("channels, wirings, expected", [
    (dict(a="vdd lvds", b="vled pwm"), [], ["ab"]),
    (dict(a="vdd lvds", b="vdd pwm"), [], ["a", "b"]),
    (dict(a="CH1", b="CH1"), ["vdd=a,pwm=b"], ["ab"]),
    (dict(a="CH1 CH2", b="CH1 CH2"), ["vdd=CH1", "pwm=CH1"], ["a", "b"]),
    (dict(a="V", b="V", c="V"), ["vdd=a,pwm=c", "vdd=b"], ["ac", "b"])])
def test_files_are_divided_into_captures(tmp_path, channels, wirings, expected):
    assert ["".join(source.path.name for source in group) for group, _ in
            wires.captures(files(tmp_path, **channels), wirings)] == expected


@pytest.mark.parametrize("names, cause", [("CH1 CH2", "once for each file"),
                                          ("CH1", "name c in exactly one --wires")])
def test_wires_that_do_not_match_the_files_are_refused(tmp_path, names, cause):
    with pytest.raises(ToolError, match=cause):
        wires.captures(files(tmp_path, a=names, b=names, c=names), ["vdd=a", "vdd=b"])


def boxes(group):
    """Each label's rectangle. A digit of DejaVu Sans Bold is 0.7 of its size wide."""
    for label in group.iterfind("{*}text"):
        size, y = float(label.get("font-size", 12)), float(label.get("y"))
        width = len(label.text) * size * (0.65 if label.get("font-weight") else 0.58)
        left = float(label.get("x")) - width * {"middle": 0.5, "end": 1}.get(
            label.get("text-anchor"), 0)
        yield label.text, (left, left + width), (y - size, y)


def test_diagram_has_a_legend_and_no_labels_that_overlap():
    board = Board(PANELS["b140xw03"], 0, cycles=1)
    board.rate, board.volts["vdd"] = 20000, 5
    board.ms.update(vdd_to_lvds=110, pwm_to_en=120, en_to_pwm=130, vled_to_pwm=4)
    recording = board.recording()
    svg = ElementTree.fromstring(picture.render(
        [judge.check(recording, board.sheet)], [recording.channels], ["a.csv"]))
    for group in svg.iterfind("{*}g"):
        for (one, *box), (other, *next_box) in combinations(boxes(group), 2):
            assert any(a[1] <= b[0] or b[1] <= a[0] for a, b in zip(box, next_box)), (
                one, other)
    assert "unknown" in [label.text for label in svg.iterfind(".//{*}text")]
    assert diagram.COLOURS["unknown"] in [
        swatch.get("fill") for swatch in svg.iterfind(".//{*}rect")]
