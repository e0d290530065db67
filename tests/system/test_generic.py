# SPDX-License-Identifier: GPL-2.0-only
"""auo,lvds-panel without a good EEPROM: panel-timing, overrides, and given waits."""

import re
from dataclasses import replace

import pytest
from common import (BOUND, DEBUGFS, DOWN, FIELD, OVERRIDE, READY, UP, blob, field_rows,
                    modes, near, override, param, patched, sheet_edid, timing)

from auo_lvds.sheets import GENERIC, PANELS
from auo_lvds.trace import saved
from lab.rig.board import Board
from lab.rig.session import LOAD
from lab.targets import bench

GOOD = sheet_edid("b140xw03")
NATIVE = PANELS["b140xw03"].modes[0]
OTHER = sheet_edid("b116xtn04")
FALLBACK = (70000, 1366, 1500, 768, 800)
SUMMARY = f"sh cat {DEBUGFS}/summary"
EVENTS = "sh cat /sys/kernel/uevent_seqnum"
EEPROMS = {"no-ddc": {}, "blank": dict(ddc="vdd", eeprom=b"\xff" * 128),
           "corrupt": dict(ddc="vdd", eeprom=GOOD[:-1] + b"\x55"),
           "good": dict(ddc="vdd", eeprom=GOOD)}


@pytest.mark.parametrize("more, flags", [
    ("", 0x2), ("data-mirror;", 0x22),
    ("panel-timing { de-active = <0>; pixelclk-active = <1>; };", 0x45)])
def test_node_written_for_panel_lvds(play, more, flags):
    """Beside the compatible, this is the node that the benchmark gives panel-lvds."""
    theirs = bench.RIVALS["panel-lvds"]
    board = replace(theirs, model=GENERIC, mainline="", after=f"&panel {{ {more} }};")
    log = play(board, *READY, "probe", "on", "off").log
    native = PANELS["b116xtn04"].modes[0]
    assert modes(log) == (native, {native}) and log.said() == []
    assert log.values("connector")[0][1:3] == (256, 144)
    assert log.values("bus") == [(0x1010, 6, flags)]
    assert log.edges == UP + DOWN and log.each("on")[0].ms == near(340)


def test_reset_pin_is_set_as_panel_lvds_sets_it(play):
    board = Board(GENERIC, panel="reset-gpios = <&gpio 20 0>;" + timing(*FALLBACK))
    assert [pin.text for pin in play(board, LOAD, "on").log.of("pin")] == ["spare 1"]


def test_no_mode_from_anywhere_stays_dark_and_says_what_to_provide(play):
    log = play(Board(GENERIC), LOAD, "probe", "!on", "probe", warnings=True).log
    [message] = log.said()
    assert all(word in message for word in
               ("stays off", "panel-timing", "ddc-i2c-bus", "drm.edid_firmware="))
    assert log.edges == [] and log.of("mode") == []


@pytest.mark.parametrize("way", ["firmware", "debugfs"])
@pytest.mark.parametrize("eeprom", EEPROMS)
def test_override(play, eeprom, way):
    firmware = way == "firmware"
    log = play(Board(GENERIC, **EEPROMS[eeprom]), LOAD, "sleep 10",
               "sleep 0" if firmware else override(
                   OTHER), "probe", "on", "probe", "off",
               SUMMARY, files={"lib/firmware/panel.bin": OTHER},
               cmdline="drm.edid_firmware=panel.bin" * firmware,
               warnings=eeprom in ("blank", "corrupt")).log
    want = PANELS["b116xtn04"].modes
    for step in log.each("probe"):
        assert modes(step) == (want[0], set(want)) and blob(step) == OTHER
    assert log.values("scanout") == [want[0]] and log.edges[-10:] == UP + DOWN
    assert log.said(3) == [] and "mode: override" in log.output
    assert sum(line.startswith("EDID override AUO") for line in log.said()) == 1


def test_override_is_mended_and_can_be_taken_back(play):
    """Established and standard timings, and a sync that overruns the blanking."""
    edid = patched(patched(OTHER, 35, 0x21, 0x08, 0x00, 0x81, 0xc0), 62, 160, 60)
    log = play(Board(GENERIC, **EEPROMS["good"]), LOAD, "probe", override(edid),
               "probe",
               f"sh printf reset >{OVERRIDE}", "probe").log
    before, during, after = log.each("probe")
    assert modes(during)[1] == set(PANELS["b116xtn04"].modes) and blob(during) == edid
    assert modes(before) == modes(after) == (NATIVE, {NATIVE}) and blob(after) == GOOD


@pytest.mark.parametrize("model, edid, cause", [
    (GENERIC, patched(GOOD, 19, 4, 0x95), "an eDP panel, not LVDS"),
    (GENERIC, patched(GOOD, 54, *bytes(18)), "no detailed timing"),
    ("b140xw03", sheet_edid("b140rw02"), "wrong panel fitted")],
    ids=["edp", "no-timing", "wrong-panel"])
def test_override_meets_an_eeproms_checks(play, model, edid, cause):
    log = play(Board(model, panel=timing(*FALLBACK)), LOAD, "probe", override(edid),
               "probe", "probe", "on", warnings=True).log
    [message] = log.said()
    assert message.startswith("EDID override") and message.endswith(cause)
    assert modes(log.each("probe")[-1]) == (FALLBACK, {FALLBACK})


def test_override_adds_to_a_named_model_but_is_not_preferred(play):
    log = play(Board(), LOAD, "sleep 10", override(OTHER), "probe").log
    assert modes(log) == (NATIVE, {NATIVE, *PANELS["b116xtn04"].modes})


@FIELD
@pytest.mark.more
def test_field_edids_as_overrides(play):
    rows = [row for row in field_rows()[::10] if row.mode]
    log = play(Board(GENERIC, dual=True), LOAD, "sleep 10", *(
        line for row in rows
        for line in (override(row.edid[:128]), "probe", "on", "off")
    ), warnings=True).log
    assert len(rows) > 40 and log.said(3) == []
    assert log.values("scanout") == [row.mode for row in rows]
    assert log.edges == (UP + DOWN) * len(rows)


@pytest.mark.parametrize("delay_ms, said", [(25, 0), (40, 1), (70, 1)])
def test_slow_rail_does_not_cost_the_picture(play, delay_ms, said):
    board = Board(GENERIC, **EEPROMS["good"],
                  after=f"&vdd {{ startup-delay-us = <{delay_ms * 1000}>; }};")
    outcome = play(board, LOAD, "on", "off", warnings=True, violations=True)
    assert outcome.log.values("scanout") == [NATIVE]
    assert len(outcome.log.said(4)) == said == bool(outcome.violations)
    assert all("the limit is 50 ms" in line for line in outcome.log.said(4))
    assert all("after VDD on, not" in found for found in outcome.violations)


@pytest.mark.parametrize("model, node, edid, events", [
    (GENERIC, timing(*FALLBACK), GOOD, 1), ("b140xw03", "", OTHER, 1),
    ("b140xw03", "", GOOD, 0), ("b140xw03", timing(*FALLBACK), OTHER, 0),
], ids=["generic", "other-modes", "same-modes", "timing-alone"])
def test_late_edid_sends_a_hotplug_event_if_it_changes_the_modes(play, model, node,
                                                                 edid,
                                                                 events):
    log = play(Board(model, ddc="vdd", panel=node), *READY, "probe",
               param("eeprom", edid.hex()), EVENTS, "on", EVENTS, "probe", "off", "on",
               EVENTS, warnings=model == GENERIC).log
    start, late, end = (int(step.output) for step in log.each(EVENTS))
    before, after = map(modes, log.each("probe"))
    assert late - start == end - start == events == (before != after)


WAITS = (120, 80, 1000)


def test_given_waits_are_kept_shown_and_traced(play):
    board = Board(GENERIC, waits=WAITS, panel=timing(*FALLBACK))
    save = "sh cat /sys/kernel/tracing/trace"
    log = play(board, LOAD, "write /sys/kernel/tracing/events/panel_auo_lvds/enable 1",
               "on", "off", "on", SUMMARY, save).log
    assert log.each("off")[0].ms == near(30 + 80)
    assert log.each("on")[1].ms == near(1010 + 40 + 120)
    for name, ms in (("VDD off to on", 1010), ("video to backlight", 120),
                     ("off: VLED to video", 90)):
        assert re.search(rf"(?m)^{name} .* ms  >= {ms}$", log.each(SUMMARY)[0].output)

    trace = log.each(save)[0].output
    report = saved.judge(trace, "")
    assert report.violations == []
    assert {120, 90, 1010} <= {gap.limit.minimum for gap in report.gaps}
    # As the first release saved it, with no waits: those of the strictest sheet hold.
    assert len(saved.judge(re.sub(r" waits_ms=\S+", "", trace), "").violations) == 3


@pytest.mark.parametrize("line, message", [
    ("auo,signal-to-backlight-ms = <0>;", "is 0, outside 10-2000"),
    ("auo,backlight-to-signal-off-ms = <200000>;", "is 200000, outside 10-2000"),
    ("auo,power-off-ms = <66536>;", "is 66536, outside 100-5000"),
    ("auo,power-off-ms;", "is 0, outside 100-5000")])
def test_absurd_wait_is_refused(play, line, message):
    log = play(Board(GENERIC, panel=line), LOAD, "!" + BOUND, warnings=True).log
    assert log.said(3)[0].endswith(f"{re.split('[ ;]', line)[0]} {message}")
    assert log.edges == []


def test_named_model_keeps_its_own_sheet(play):
    log = play(Board(panel="auo,signal-to-backlight-ms = <50>;"), *READY, "probe", "on",
               warnings=True).log
    assert log.said() == ["auo,signal-to-backlight-ms not used: b140xw03 has its own "
                          "datasheet"]
    assert log.each("on")[0].ms == near(340)
