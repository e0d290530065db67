# SPDX-License-Identifier: GPL-2.0-only
"""Power-on and power-off, for each panel, each wiring and each build."""

from dataclasses import replace

import builds
import pytest
from common import (DOWN, READY, UP, bench, bl_power, brightness, every_panel, modes,
                    near)

from auo_lvds.sheets import PANELS
from lab.rig.board import USUAL, Board
from lab.rig.session import LOAD
from lab.targets import bench as benchmark

WIRINGS = {"pwms": Board(), "backlight": Board(dimming="pwm-backlight"),
           "vdd-alone": Board(dimming="none", wired=("vdd",))}
# On and off in ms, as worked out by hand from each sheet.
FLOORS = {"b101uan02": (240, 220), "b116xtn04": (240, 220),
          "b140rw02": (290, 220), "b140xw03": (340, 220),
          "b154sw01": (240, 220)}


@pytest.fixture(params=builds.BUILDS)
def build(request):
    return request.param


def only(board, edges):
    return [edge for edge in edges if edge[:-1] in board.lines]


@pytest.mark.every_case
@every_panel
@pytest.mark.parametrize("build, wiring", [
    (builds.OUT_OF_TREE, "pwms"),
    *(pytest.param(*pair, marks=pytest.mark.more) for pair in (
        (builds.OUT_OF_TREE, "backlight"), (builds.OUT_OF_TREE, "vdd-alone"),
        (builds.IN_TREE, "pwms"), (builds.NO_OPTIONS, "backlight")))])
def test_slow_quick_and_changed_modes(play, model, wiring):
    board = replace(WIRINGS[wiring], model=model)
    log = play(board, LOAD, "probe",
               *["on", "sleep 2000", "off", "sleep 2000"] * 2,
               *["on", "off"] * 3,
               "on 0", "on 1", "on 0", "dpms off", "dpms on", "off").log

    native, *others = PANELS[model].modes
    assert log.edges == only(board, UP + DOWN) * (7 + 2 * len(others))
    assert log.values("scanout")[5:-1] == [native, *others, *[native] * len(others)]
    assert log.each(LOAD)[0].said() == []

    on_ms, off_ms = (10, 0) if wiring == "vdd-alone" else FLOORS[model]
    assert log.each("on")[1].ms == near(on_ms)
    assert log.each("off")[1].ms == near(off_ms)


@every_panel
def test_benchmark_knows_the_floors(model):
    assert benchmark.floor(PANELS[model])[:2] == FLOORS[model]


@every_panel
@pytest.mark.parametrize("build, wiring", [
    (builds.OUT_OF_TREE, "pwms"), (builds.OUT_OF_TREE, "backlight"),
    (builds.NO_OPTIONS, "backlight")])
def test_brightness_writes_in_every_state(play, model, wiring):
    device = "/sys/class/backlight/" + ("panel" if wiring == "pwms" else wiring)
    # Only the driver's own device can keep the order through 0.
    writes = [brightness(1, device), brightness(5, device)]
    dark = [bl_power(False, device), brightness(0, device),
            bl_power(True, device), *writes]
    lit = dark if wiring == "pwms" else writes
    log = play(replace(WIRINGS[wiring], model=model), LOAD, *dark,
               bench("prepare"), *dark, bench("lvds-on"), *dark,
               bench("enable"), *lit, bench("disable"), *dark,
               bench("lvds-off"), *dark, bench("unprepare"), *dark).log

    blink = DOWN[:3] + UP[2:] if wiring == "pwms" else []
    assert log.edges == UP + blink + DOWN
    assert log.each(bench("enable"))[0].edges == UP[2:]


@pytest.mark.parametrize("model, size, subpixel, bus", [
    ("b101uan02", (217, 136), 1, (0x1011, 8)),
    ("b116xtn04", (256, 144), 1, (0x1010, 6)),
    ("b140rw02", (310, 174), 1, (0x1010, 6)),
    ("b140xw03", (309, 174), 2, (0x1010, 6)),
    ("b154sw01", (331, 207), 1, (0x1010, 6))])
def test_connector(play, model, size, subpixel, bus):
    log = play(Board(model), LOAD, "probe", "on").log
    sheet, lvds, de_high = PANELS[model], 7, 2

    assert log.values("connector") == [(lvds, *size, subpixel)]
    assert modes(log) == (sheet.modes[0], set(sheet.modes))
    assert log.values("bus") == [(*bus, de_high)]


@pytest.mark.parametrize("board", [
    Board("b101uan02", panel='compatible = "auo,b101uan01.1";'),
    Board("b140rw02", dual=False),
    Board(dimming="gpio-backlight", encoder="own"),
], ids=["cover-name", "two-links-one-port", "no-bridge"])
def test_other_descriptions_light(play, board):
    assert play(board, LOAD, "on", "off").log.edges == UP + DOWN


def test_panel_without_a_port_binds(play):
    board = Board("b140rw02", after="""/delete-node/ &{/display};
        /delete-node/ &{/encoder}; /delete-node/ &{/companion};
        &panel { /delete-node/ ports; };""")
    log = play(board, LOAD, bench("prepare"), bench("unprepare")).log
    assert log.edges == ["vdd+", "vdd-"]


@pytest.mark.parametrize("dimming, wired, on_ms, off_ms", [
    ("pwms", ("vdd",), 260, 200),
    ("pwms", ("vdd", "vled"), 280, 210),
    ("pwms", ("vdd", "led-enable"), 270, 210),
    ("none", ("vdd", "vled", "led-enable"), 280, 210),
    ("pwms", (*USUAL, "enable"), 290, 220)])
def test_only_wired_lines_cost_time(play, dimming, wired, on_ms, off_ms):
    log = play(Board("b140rw02", dimming, wired), *READY, "probe",
               "on", "off", "on", "off").log
    assert log.each("on")[0].ms == near(on_ms)
    assert log.each("off")[0].ms == near(off_ms)
    assert log.each("on")[1].ms == pytest.approx(510 + on_ms, abs=2)


def test_enable_gpio_follows_vdd(play):
    board = Board(dimming="none", wired=("vdd", "enable"))
    assert play(board, LOAD, "on", "off").log.edges == [
        "vdd+", "enable+", "lvds+", "lvds-", "enable-", "vdd-"]


def test_slow_regulators_ramp_is_not_waited_twice(play):
    board = Board("b140rw02", after="""&vdd { startup-delay-us = <30000>; };
        &vled { regulator-enable-ramp-delay = <15000>; };""")
    on = play(board, *READY, "probe", "on").log.each("on")[0]
    # The regulator core's own sleep is coarse, so measure from its return.
    assert 30 <= on.ms_to("lvds+") < 40
    assert on.ms_to("pwm+") - on.ms_to("vled+") < 30


def test_delay_before_a_rail_moves_is_not_taken_for_its_ramp(play):
    board = Board(after="&vdd { off-on-delay-us = <700000>; };")
    on = play(board, LOAD, "on", "off", "on").log.each("on")[1]
    assert on.ms_to("vdd+") > 690
    assert on.ms_to("lvds+") - on.ms_to("vdd+") == near(10)


def test_callbacks_twice_and_out_of_order(play):
    log = play(
        Board(), LOAD, bench("disable"), bench("unprepare"),
        "!" + bench("enable"), bench("prepare"), bench("prepare"),
        bench("lvds-on"), bench("enable"), bench("enable"), bench("prepare"),
        bench("disable"), bench("disable"), bench("lvds-off"),
        bench("unprepare"), bench("unprepare"), bench("disable"),
        "on", "off", warnings=True).log
    assert log.edges == (UP + DOWN) * 2
    assert log.said() == ["cannot enable a panel that is not prepared"]


def test_unprepare_without_disable_still_goes_down_in_order(play):
    outcome = play(Board(), LOAD, bench("prepare"), bench("lvds-on"),
                   bench("enable"), bench("unprepare"), bench("lvds-off"),
                   violations=True)
    step = outcome.log.each(bench("unprepare"))[0]
    assert step.edges == [*DOWN[:3], "vdd-"]
    assert step.ms == near(220)
    # The caller's doing: it did not stop the signal first.
    assert [v.split(",")[0] for v in outcome.violations] == [
        "VDD off: LVDS is on"]
