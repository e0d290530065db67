# SPDX-License-Identifier: GPL-2.0-only
"""The tracepoints and the debugfs summary, against what the board recorded."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from common import DEBUGFS, DEVICE, SUSPEND, bench, sheet_edid, timing

from auo_lvds.errors import ToolError
from auo_lvds.sheets import GENERIC
from auo_lvds.trace import diagram, saved, table
from lab.rig.board import USUAL, Board
from lab.rig.session import LOAD

START = "write /sys/kernel/tracing/events/panel_auo_lvds/enable 1"
SAVE = "sh cat /sys/kernel/tracing/trace"
SUMMARY = f"sh cat {DEBUGFS}/summary"


def event(line, level, ms, dev="panel"):
    return (f"  init-1  [000] ...1.  1.5: auo_lvds_edge: dev={dev} model=b140rw02 "
            f"line={line} level={level} boottime_ns={ms * 1000000}\n")


def test_trace_has_every_edge_that_the_board_saw(play):
    outcome = play(Board("b140rw02", wired=(*USUAL, "enable", "cabc")), LOAD, START,
                   f"write {DEVICE}/cabc 1", "on", SUSPEND, "off", SAVE)
    report = saved.judge(outcome.log.each(SAVE)[0].output, "")
    traced, seen = report.wave.edges, outcome.report.wave.edges

    assert [edge[:2] for edge in traced] == [edge[:2] for edge in seen]
    for mine, real in zip(traced, seen):
        assert (mine.unseen_ns is not None) == (mine.line == "lvds")
        # The driver gives a PWM one period to stop.
        late_ns = 50000 + 1100000 * (mine[:2] == ("pwm", False))
        assert mine.earliest_ns - late_ns <= real.ns <= mine.ns
    assert report.sheet.title == "B140RW02 V2" and report.wave.duties
    assert {gap.verdict for gap in report.gaps} == {"ok"}
    assert report.violations == []
    assert "LVDS on ?" in table.render(report)
    assert "not seen" in diagram.render(report)


def test_slow_encoder_shows_in_the_trace_and_the_summary(play):
    log = play(Board(), LOAD, START, bench("prepare"), "sleep 100",
               bench("lvds-on"), bench("enable"), SAVE, SUMMARY, bench("disable"),
               bench("lvds-off"), bench("unprepare"), violations=True).log
    report = saved.judge(log.each(SAVE)[0].output, "")
    assert [gap.verdict for gap in report.gaps] == ["unknown", "ok", "ok", "ok"]
    assert re.search(r"VDD to video +110\.\d+ ms  <= 50  OUTSIDE",
                     log.each(SUMMARY)[0].output)


def test_summary(play):
    outcome = play(Board("b140rw02", panel='label = "lid";'), LOAD, SUMMARY,
                   "on", "off", "on", SUMMARY)
    cold, lit = (step.output for step in outcome.log.each(SUMMARY))
    assert cold.splitlines() == [
        "model: b140rw02", "label: lid", "state: off", "mode: native",
        "edid: not read", "links described: 2", "dimming: pwms",
        "lines: vdd=0 ready=0 video=0 vled=0 pwm=0 led-enable=0"]
    assert "state: enabled" in lit and "OUTSIDE" not in lit

    shown = {m[1]: (float(m[2]), m[3])
             for m in re.finditer(r"(?m)^(.+?) +([\d.]+) ms  (.*)", lit)}
    for name, ms, limit in [
            ("VDD off to on", 510, ">= 510"), ("VDD to video", 10, "<= 50"),
            ("video to backlight", 250, ">= 250"), ("VLED to PWM", 20, ">= 20"),
            ("off: VLED to video", 200, ">= 200"),
            ("off: video to VDD", 0, "<= 50")]:
        assert shown[name] == (pytest.approx(ms, abs=0.5), limit)


@pytest.mark.parametrize("board, lines", [
    (Board(GENERIC, ddc="vdd", eeprom=sheet_edid("b140xw03")),
     "mode: EDID\nedid: good"),
    (Board(panel=timing(70000, 1366, 1500, 768, 800)), "mode: panel-timing")],
    ids=["edid", "panel-timing"])
def test_summary_says_where_the_mode_came_from(play, board, lines):
    assert lines in play(board, LOAD, SUMMARY).log.each(SUMMARY)[0].output


def test_trace_with_a_violation_is_drawn_in_red():
    report = saved.judge("".join(event(*e) for e in [
        ("vdd", 1, 0), ("ready", 1, 10), ("video", 1, 11), ("vled", 1, 100)]), "")
    assert len(report.violations) == 1
    texts = ElementTree.fromstring(diagram.render(report)).iterfind("{*}text")
    assert [t.text for t in texts if t.get("fill") == diagram.COLOURS["VIOLATION"]
            ] == ["89.00..90.00", "\u2265 250 (T3)", f"1. {report.violations[0]}"]


def test_trace_may_start_lit_and_hold_an_edid_pulse():
    report = saved.judge("".join(event(*e) for e in [
        ("pwm", 0, 0), ("video", 0, 200), ("ready", 0, 201), ("vdd", 0, 201),
        ("vdd", 1, 711), ("ready", 1, 721), ("ready", 0, 735), ("vdd", 0, 735)]), "")
    assert report.violations == [] and len(report.wave.edges) == 5


def test_trace_saved_with_the_first_release_still_reads():
    report = saved.judge((Path(__file__).parent / "release-1.trace").read_text(), "")
    assert len(report.wave.edges) == 20 and report.wave.duties
    assert {gap.verdict for gap in report.gaps} == {"ok"}


TWO = event("vdd", 1, 0) + event("vdd", 1, 0, "panel2")


@pytest.mark.parametrize("text, cause", [
    ("# tracer: nop\n", "no auo_lvds_edge event"),
    ("CPU:0 [LOST 12 EVENTS]\n" + TWO, "lost events"),
    (TWO, "panel, panel2: choose one"),
    (event("vdd", "x", 0), "damaged"),
    ("vb 5 edge vdd 1\n", "needs PANEL=")])
def test_unusable_trace_names_its_cause(text, cause):
    with pytest.raises(ToolError, match=cause):
        saved.judge(text, "")


def test_one_panel_of_two_can_be_chosen():
    assert len(saved.judge(TWO, "", "panel2").wave.edges) == 1
