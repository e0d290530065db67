# SPDX-License-Identifier: GPL-2.0-only
"""Regulators as real boards have them: chained, shared, slow and failing."""

import re

import pytest
from common import DOWN, READY, UP, USERS, bench, held_rails, near, param, sheet_edid

from auo_lvds.sheets import GENERIC
from lab.rig.board import USUAL, Board
from lab.rig.pins import LINES
from lab.rig.session import DETACH, LOAD, REST, UNLOAD


def parent_of(rail):
    return f"""/ {{ vin: vin {{ compatible = "vboard,regulator";
        line = <{LINES.index("spare")}>; }}; }}; &{rail} {{ vin-supply = <&vin>; }};"""


@pytest.mark.parametrize("rail", ["vdd", "vled"])
def test_parent_that_fails_to_switch_off(play, rail):
    log = play(Board(after=parent_of(rail)), LOAD, "on", param("stuck", "spare"), "off",
               param("stuck", "none"), "on", "off", USERS, "close", DETACH, UNLOAD).log
    assert [fault.text for fault in log.of("fault")] == ["regulator-lower spare"]
    assert log.edges == (UP + DOWN) * 2
    assert held_rails(log.each(USERS)[0]) == []


def test_eeprom_rails_parent_that_fails_to_switch_off(play):
    board = Board(GENERIC, wired=(*USUAL, "vedid"), ddc="vedid",
                  eeprom=sheet_edid("b140xw03"),
                  after=parent_of("vedid"))
    log = play(board, param("stuck", "regulator-lower"), LOAD, "on", "off", USERS).log
    assert log.of("fault") and log.edges == ["vedid+", "vedid-", *UP, *DOWN]
    assert held_rails(log.each(USERS)[0]) == []


@pytest.mark.parametrize("pmic", [False, True], ids=["gpio", "pmic"])
@pytest.mark.parametrize("rails", [("vdd",), ("vled",), ("vdd", "vled")], ids="+".join)
def test_rail_that_is_only_a_wire_from_its_switch(play, rails, pmic):
    log = play(Board(indirect=rails, pmic=pmic), LOAD, REST, "on", "off", "on", "off",
               "close", DETACH, UNLOAD, LOAD, USERS).log
    assert log.edges == (UP + DOWN) * 2
    assert [step.ms for step in log.each("on")] == [near(340), near(750)]
    assert held_rails(log.each(USERS)[0]) == []


def test_eeprom_on_a_wire_from_vdds_switch_does_not_power_the_panel(play):
    board = Board(indirect=("vdd",), ddc="vdd", eeprom=sheet_edid("b140xw03"),
                  panel="power-supply = <&vdd>; vedid-supply = <&vdd_wire>;")
    assert play(board, LOAD, "sleep 100", "on", "off").log.edges == UP + DOWN


@pytest.mark.parametrize("indirect", [(), ("vdd",)], ids=["direct", "indirect"])
def test_slow_vdd_is_said_once(play, indirect):
    board = Board(indirect=indirect, after="&vdd { startup-delay-us = <100000>; };")
    log = play(board, LOAD, *["on", "off"] * 3, warnings=True, violations=True).log
    assert log.said() == log.each("on")[0].said(4) == [
        "VDD was on for 100 ms without a signal; the limit is 50 ms"]


def test_vdd_that_another_device_holds_too_long_is_said(play):
    log = play(Board(), *READY, "on", bench("hold"), "off", "sleep 80",
               bench("release"), warnings=True, violations=True).log
    assert log.said(4) == ["VDD was on for 80 ms without a signal; the limit is 50 ms"]


def test_encoder_that_may_be_too_slow_is_a_notice_and_no_warning(play):
    """This one starts its signal in time, and only then sleeps."""
    board = Board(encoder="sn65dsi84", after="&vdd { startup-delay-us = <17000>; };")
    log = play(board, LOAD, *["on", "off"] * 2).log
    [notice] = log.said()
    assert re.match(r"VDD was on for 17 to 5\d ms .* the limit is 50 ms", notice)
