# SPDX-License-Identifier: GPL-2.0-only
"""Reading the EDID, on named models and on auo,lvds-panel."""

import random

import pytest
from common import (DOWN, FIELD, READY, UP, blob, every_panel, field_rows, modes,
                    near, param, patched, sheet_edid, timing)

from auo_lvds.sheets import GENERIC, PANELS
from lab.rig.board import USUAL, Board
from lab.rig.session import DETACH, LOAD, UNLOAD

GOOD = sheet_edid("b140xw03")
NATIVE = PANELS["b140xw03"].modes[0]
FALLBACK = (70000, 1366, 1500, 768, 800)
# This sheet's EDID is not its native mode.
B101UAN02_EDID_MODE = (157600, 1920, 2100, 1200, 1250)
BLOCK_MS = 11
PULSE = ["vdd+", "vdd-"]
every_power = pytest.mark.parametrize("power", ["vdd", "vedid", "always"])


def board_for(model, power="vdd", eeprom=GOOD, **fields):
    return Board(model, wired=USUAL + ("vedid",) * (power == "vedid"), ddc=power,
                 eeprom=eeprom, **fields)


@every_panel
@every_power
def test_named_model(play, model, power):
    edid, sheet = sheet_edid(model), PANELS[model]
    log = play(board_for(model, power, edid), *READY, "probe", "on", "probe",
               "off", *["probe"] * 5).log
    first, lit, *later = log.each("probe")
    extra = {B101UAN02_EDID_MODE} if model == "b101uan02" else set()

    # Nothing waits for the bus before first light, and VDD is not pulsed.
    on = log.each("on")[0]
    assert log.each(LOAD)[0].ms < BLOCK_MS and first.ms < 2
    assert on.ms == near(sheet.lvds_to_light.minimum + 40)
    assert [edge for edge in log.edges if "vedid" not in edge] == UP + DOWN
    assert modes(first)[0] == sheet.modes[0]

    for step in (lit, *later):
        assert blob(step) == edid
        assert modes(step) == (sheet.modes[0], {*sheet.modes, *extra})
        assert len(step.of("mode")) == len(sheet.modes) + len(extra)
        assert step.of("ddc") == [] and step.edges == []
        assert step.values("connector") == first.values("connector")
    assert log.values("ddc").count((0,)) == 1


def test_named_model_has_an_always_powered_edid_before_it_lights(play):
    log = play(board_for("b140xw03", "always"), LOAD, "sleep 20", "probe").log
    assert blob(log) == GOOD and log.edges == []


def test_named_model_offers_its_panel_timing_alone(play):
    log = play(board_for("b140xw03", panel=timing(*FALLBACK)), LOAD, "on",
               "probe").log
    assert modes(log) == (FALLBACK, {FALLBACK}) and blob(log) == GOOD


def test_vedid_on_vdds_rail_does_not_power_a_named_model(play):
    log = play(board_for("b140xw03", panel="vedid-supply = <&vdd>;"), LOAD,
               "sleep 100", "on", "probe", "off").log
    assert log.edges == UP + DOWN and blob(log) == GOOD


@every_power
@pytest.mark.parametrize("model, name, size, bus", [
    ("b101uan02", 'AUO 0x22d8 "B101UAT02.2" 1920x1200', (216, 136), (0x1011, 8)),
    ("b116xtn04", 'AUO 0x405c "0MMWN B116XTN" 1366x768', (256, 144), (0x1010, 6)),
    ("b140rw02", 'AUO 0x223e "" 1600x900', (309, 174), (0x1010, 6)),
    ("b140xw03", 'AUO 0x303c "B140XW03 V0" 1366x768', (309, 173), (0x1010, 6)),
    ("b154sw01", 'LEN 0x4053 "B154SW01 V9" 1680x1050', (331, 207), (0x1010, 6))],
    ids=list(PANELS))
def test_generic_panel(play, power, model, name, size, bus):
    edid = sheet_edid(model)
    want = [B101UAN02_EDID_MODE] if model == "b101uan02" else PANELS[model].modes
    log = play(board_for(GENERIC, power, edid, dual=PANELS[model].links == 2),
               LOAD, *["probe"] * 5, "on", "off").log
    read = {"vdd": PULSE, "vedid": ["vedid+", "vedid-"], "always": []}[power]

    assert log.said() == [f"EDID {name}"]
    assert log.edges == read + UP + DOWN
    assert log.values("ddc").count((0,)) == 1
    for step in log.each("probe"):
        assert modes(step) == (want[0], set(want)) and blob(step) == edid
        assert step.values("connector")[0][1:3] == size
    assert log.values("bus")[0][:2] == bus
    assert log.each("off")[0].ms == near(230)


def test_generic_panel_prefers_its_edid_and_obeys_data_mapping(play):
    board = board_for(GENERIC, panel='data-mapping = "jeida-24";'
                      + timing(*FALLBACK))
    log = play(board, LOAD, "probe", "on").log
    assert modes(log) == (NATIVE, {NATIVE})
    assert log.values("bus")[0][:2] == (0x1012, 8)


def test_clock_too_fast_for_one_link_is_said(play):
    log = play(board_for(GENERIC, eeprom=sheet_edid("b140rw02")), LOAD,
               warnings=True).log
    assert log.said(4) == ["EDID clock is 107800 kHz, too fast for single-link "
                           "LVDS (85000 kHz a link)"]


BAD = {
    "no answer": (b"", {}),
    "all bytes are 00": (bytes(128), {}),
    "all bytes are FF": (b"\xff" * 128, {}),
    "bad header": (patched(GOOD, 0, 1, 2, 3, 4), {}),
    "bad checksum": (GOOD[:-1] + b"\x55", {}),
    "no detailed timing": (patched(GOOD, 54, *bytes(18)), {}),
    "bus error": (GOOD, {"ddc_breaks_at": 70}),
    "an eDP panel": (patched(GOOD, 19, 4, 0x95), {}),
}


@pytest.mark.parametrize("cause", BAD)
@pytest.mark.parametrize("model, fallback, source", [
    ("b140xw03", False, "native"), (GENERIC, True, "panel-timing"),
    (GENERIC, False, "none")], ids=["named", "fallback", "dark"])
def test_unusable_edid(play, cause, model, fallback, source):
    eeprom, params = BAD[cause]
    mode = {"native": NATIVE, "panel-timing": FALLBACK, "none": None}[source]
    cycle = ["probe", "on" if mode else "!on", "probe", "off"]
    log = play(board_for(model, eeprom=eeprom, params=params,
                         panel=timing(*FALLBACK) * fallback),
               LOAD, *cycle * 2, warnings=True).log

    message, *dark = log.said()
    assert cause in message and log.said(4) == log.said()
    assert dark == log.said(3) and len(dark) == (not mode)
    if cause == "bus error" and not mode:
        # It gets another try after the off time. The last probe asks for one more.
        assert log.edges in (PULSE * 2, PULSE * 3)
    else:
        assert log.edges == PULSE * (model == GENERIC) + (UP + DOWN) * 2 * bool(mode)
    assert {modes(step)[0] for step in log.each("probe")} == {mode}
    assert log.of("edid") == []


def test_another_panels_edid_is_not_used(play):
    log = play(board_for("b140xw03", eeprom=sheet_edid("b140rw02")), LOAD, "on",
               "probe", "off", "on", warnings=True).log
    assert log.said() == ['EDID AUO 0x223e "" 1600x900 not used: '
                          "wrong panel fitted"]
    assert modes(log) == (NATIVE, {NATIVE}) and log.of("edid") == []


@pytest.mark.parametrize("model", ["b140xw03", GENERIC])
@pytest.mark.parametrize("rest, params", [
    (b"", {}), (b"\xff" * 128, {}), (bytes(128), {}),
    (b"", {"ddc_breaks_at": 128})], ids=["wraps", "ff", "00", "nak"])
def test_absent_extension_costs_only_itself(play, model, rest, params):
    log = play(board_for(model, eeprom=patched(GOOD, 126, 1) + rest, params=params),
               LOAD, "on", "probe", warnings=True).log
    assert log.said(4) == ["EDID announces 1 extension(s), but 0 can be read"]
    assert modes(log)[0] == NATIVE and blob(log) == GOOD


def test_extension_reaches_user_space(play):
    edid = patched(GOOD, 126, 1) + patched(bytes(128), 0, 0x02, 3, 4)
    log = play(board_for(GENERIC, eeprom=edid), LOAD, "probe").log
    assert blob(log) == edid and modes(log) == (NATIVE, {NATIVE})


def test_pulse_ends_on_time_though_the_bus_crawls(play):
    outcome = play(board_for(GENERIC, params={"ddc_khz": 2}), LOAD, warnings=True)
    # The read was cut short, so it gets another pulse.
    assert outcome.log.edges == PULSE * 2
    assert outcome.report.unsignalled_ms == [near(45)] * 2


def test_generic_panel_recovers_without_a_second_pulse(play):
    log = play(board_for(GENERIC, "always", b""), LOAD, "!on",
               param("eeprom", GOOD.hex()), "probe", "on", "off", warnings=True).log
    assert log.edges == PULSE + UP + DOWN


def test_monitor_habits_do_not_reach_the_modes(play):
    """Established and standard timings, and a sync that overruns the blanking."""
    edid = patched(patched(GOOD, 35, 0x21, 0x08, 0x00, 0x81, 0xc0), 62, 60, 60)
    log = play(board_for(GENERIC, eeprom=edid), LOAD, "probe", "on").log
    assert modes(log) == (NATIVE, {NATIVE}) and blob(log) == edid


def try_each(play, edids):
    """Reload the driver for each EEPROM. Returns its load, probe and modeset."""
    log = play(board_for(GENERIC, dual=True), *(line for edid in edids for line in (
        param("eeprom", edid.hex()), LOAD, "probe", "?on", "off", "close", DETACH,
        UNLOAD)), warnings=True, timeout_s=600).log
    assert len(log.each("on")) == len(edids)
    return zip(log.each(LOAD), log.each("probe"), log.each("on"))


@pytest.mark.more
def test_mutated_edids(play):
    dice, edids = random.Random(3), []
    for _ in range(100):
        edid = sheet_edid(dice.choice(list(PANELS)))
        for _ in range(dice.randint(1, 40)):
            edid = patched(edid, dice.randrange(8, 127), dice.randrange(256))
        edids.append(edid)

    lit = 0
    for edid, (load, probe, on) in zip(edids, try_each(play, edids)):
        preferred, offered = modes(probe)
        timings = {(10 * (t[0] + 256 * t[1]), h := t[2] + t[4] // 16 * 256,
                    h + t[3] + t[4] % 16 * 256, v := t[5] + t[7] // 16 * 256,
                    v + t[6] + t[7] % 16 * 256)
                   for t in (edid[at:] for at in range(54, 126, 18))}
        assert offered <= timings, edid.hex()
        assert len({(mode[1], mode[3]) for mode in offered}) <= 1
        assert bool(preferred) != any("not used" in s for s in load.said(4)), edid.hex()
        assert on.edges == UP * bool(preferred), edid.hex()
        lit += bool(preferred)
    assert 50 < lit < 100


@FIELD
@pytest.mark.slow
@pytest.mark.parametrize("half", [0, 1])
def test_field_edids(play, half):
    rows = field_rows()
    assert (len(rows), sum(not row.mode for row in rows)) == (430, 5)

    rows = rows[half::2]
    for row, (load, probe, on) in zip(rows, try_each(play, [row.edid for row in rows])):
        if not row.mode:
            assert "an eDP panel" in load.said(4)[0], row.id
            assert modes(probe)[0] is None and on.edges == []
            continue
        assert modes(probe)[0] == row.mode, row.id
        assert on.values("scanout") == [row.mode] and on.edges == UP
        assert blob(probe) == row.edid[:128]
