# SPDX-License-Identifier: GPL-2.0-only
"""Fail each supplier call and each allocation in turn."""

import pytest
from common import (DEVICE, DISPLAY_PROBES, DOWN, KEEP, LIT, UP, USERS, brightness,
                    held_rails, modes, param, sheet_edid)

from auo_lvds.sheets import GENERIC, PANELS
from lab.kernels import kernel
from lab.rig.board import USUAL, Board
from lab.rig.session import DETACH, LOAD, REATTACH, UNLOAD
from lab.targets import soak

EVERYTHING = (*USUAL, "enable", "cabc")
EDID = sheet_edid("b140xw03")
NATIVE = PANELS["b140xw03"].modes[0]


def rounds(log, marker):
    """The steps from each marker to the next, and the lines high after each."""
    groups, high = [], set()
    for step in log.steps:
        for edge in step.edges:
            (high.add if edge[-1] == "+" else high.discard)(edge[:-1])
        step.high = set(high)
        if step.command.startswith(marker) and not step.command.endswith(" 0"):
            groups.append([])
        if groups:
            groups[-1].append(step)
    return groups


def faults(steps):
    return {record.text for step in steps for record in step.of("fault")}


def first(steps, command):
    return next(step for step in steps if step.command == command)


def test_each_call_in_use(play):
    board = Board(pmic=True, wired=EVERYTHING)
    use = ["on", brightness(100), brightness(0), brightness(200),
           f"write {DEVICE}/cabc 1", "off", "dpms off", "on",
           f"write {DEVICE}/cabc 0", "off"]
    script = [line for n in range(1, 46) for line in (
        param("fail_in", n), *("?" + s for s in use), param("fail_in", 0), USERS,
        brightness(255), "on 0", "off")]
    outcome = play(board, LOAD, DISPLAY_PROBES, *script, warnings=True, violations=True)
    groups = rounds(outcome.log, param("fail_in", ""))

    assert not faults(groups[-1]), "the sweep ended before the calls did"
    assert faults(outcome.log.steps) >= {
        f"{kind}-{way} {line}" for way in ("raise", "lower") for kind, line in (
            ("regulator", "vdd"), ("regulator", "vled"), ("pwm", "pwm"),
            ("gpio", "enable"), ("gpio", "cabc"), ("gpio", "led-enable"))}
    for steps in groups:
        assert first(steps, USERS).high == set(), faults(steps)
        assert held_rails(first(steps, USERS)) == []
        assert first(steps, "on 0").high >= set(LIT), faults(steps)
        for step in steps:
            light = step.high & set(LIT[2:])
            assert len(light) in (0, 3), "the backlight is half on"

    # DRM starts the encoder even after prepare has failed.
    unpowered = sum(step.command == "on" and "lvds+" in step.edges
                    and "enable" not in step.high for step in outcome.log.steps)
    assert [v.split(",")[0] for v in outcome.violations] == \
        ["LVDS on: VDD is off"] * unpowered


@pytest.mark.parametrize("board", [
    Board(pmic=True, wired=(*EVERYTHING, "vedid"), ddc="vedid", eeprom=EDID,
          encoder="own"),
    Board(GENERIC, pmic=True, wired=EVERYTHING, ddc="vdd", eeprom=EDID,
          encoder="own"),
], ids=["named", "generic"])
def test_each_call_at_probe(play, board):
    script = [line for n in range(1, 26) for line in (
        param("fail_in", n), param("pwm_period", 0), LOAD, "sleep 100",
        param("fail_in", 0), USERS,
        f"sh [ -e {DEVICE}/driver ] || echo panel >/sys/bus/platform/drivers_probe",
        REATTACH, "on", "off", "close", DETACH, UNLOAD)]
    log = play(board, *script, warnings=True).log
    groups = rounds(log, param("fail_in", ""))

    assert not faults(groups[-1]), "the sweep ended before the calls did"
    assert {fault.split()[0] for fault in faults(log.steps)} >= {
        "pwm-request", "pwm-lower", "gpio-request", "gpio-get", "gpio-lower",
        "regulator-get", "regulator-raise", "regulator-lower", "i2c-transfer"}
    for steps in groups:
        assert first(steps, USERS).high == set(), faults(steps)
        assert held_rails(first(steps, USERS)) == []
        assert first(steps, "on").high >= set(LIT), faults(steps)
        assert first(steps, "on").values("scanout") == [NATIVE]


@pytest.mark.more
def test_each_call_at_hand_over_leaves_the_picture(play):
    board = Board(pmic=True, found=LIT, encoder="own", panel=KEEP)
    for n in range(1, 30):
        log = play(
            board, param("fail_in", n), LOAD, param("fail_in", 0),
            f"sh [ -e {DEVICE}/driver ] || "
            "echo panel >/sys/bus/platform/drivers_probe", "on", "off", USERS,
            warnings=True).log
        assert log.edges == log.each("off")[0].edges == DOWN
        assert held_rails(log.each(USERS)[0]) == []
        if not log.of("fault"):
            break
    assert 5 < n < 29


@pytest.mark.parametrize("line", ["led-enable", "pwm", "vled", "vdd"])
def test_line_stuck_high_does_not_hold_up_the_rest(play, line):
    log = play(Board(pmic=True), LOAD, "on", param("stuck", line), "off",
               param("stuck", "none"), "on", "off", USERS,
               warnings=True, violations=True).log
    stuck, freed = log.each("off")
    assert stuck.edges == [edge for edge in DOWN if edge[:-1] != line]
    assert f"cannot switch {line} off: -EIO" in stuck.said(3) or \
        f"cannot switch {line} off: -5" in stuck.said(3)
    assert freed.edges == DOWN and held_rails(log.each(USERS)[0]) == []


def test_eeprom_rail_that_fails_leaves_the_native_mode(play):
    board = Board(pmic=True, wired=(*USUAL, "vedid"), ddc="vedid", eeprom=EDID,
                  params={"stuck": "vedid"})
    log = play(board, LOAD, "on", param("stuck", "none"), "probe",
               warnings=True).log
    assert log.values("scanout") == [NATIVE] and log.of("edid")
    assert log.said(3)[0].startswith("cannot switch vedid on")


@pytest.mark.long
@pytest.mark.sanitized_only
def test_each_allocation(play):
    """With automatic probing off, the probe runs in the starved thread."""
    board = Board(GENERIC, wired=EVERYTHING, ddc="vdd", eeprom=EDID,
                  encoder="own")
    bind = "write /sys/bus/platform/drivers_probe "
    # Losing its PWM unbinds the panel, and is quicker than a module reload.
    pwm = "write /sys/bus/platform/drivers/vboard-pwm/"
    script = [LOAD, *(line for n in range(1, 400) for line in (
        f"?starve {n} {bind}panel", USERS, bind + "panel",
        f"write {DEVICE}/cabc 0", pwm + "unbind pwm", pwm + "bind pwm"))]
    script += [bind + "panel", bind + "display", "probe"]
    script += [line for n in range(1, 50)
               for line in (f"?starve {n} probe", "probe")]
    log = play(
        board, "write /sys/kernel/debug/failslab/ignore-gfp-wait N",
        "write /sys/kernel/debug/failslab/verbose 0",
        "write /sys/bus/platform/drivers_autoprobe 0", *script, "on", "off",
        "sleep 6000", *soak.FIND_LEAKS, warnings=True,
        on=kernel.build("debug"), timeout_s=900).log

    for tail, minimum in ((f"{bind}panel", 30), ("probe", 5)):
        starved = [bool(s.of("fault")) for s in log.each("starve")
                   if s.command.endswith(tail)]
        assert starved.count(True) > minimum and not starved[-1]
    assert len(rounds(log, USERS)) == 399
    for step in log.each(USERS):
        assert step.high == set() and held_rails(step) == []
    assert {modes(step)[0] for step in log.each("probe")} == {NATIVE}
    assert [e for e in log.each("on")[0].edges if e in UP] == UP
    assert log.each(soak.FIND_LEAKS[-1])[0].output == ""
