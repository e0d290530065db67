# SPDX-License-Identifier: GPL-2.0-only
"""Late suppliers, and mistakes in a device tree, as the driver meets them."""

import pytest
from common import BOUND, DOWN, UP, modes, timing

from auo_lvds.sheets import PANELS
from lab.rig.board import USUAL, Board
from lab.rig.session import LOAD

FIXED = "reg-fixed-voltage"


def volts(rail, uv):
    return (f"&{rail} {{ regulator-min-microvolt = <{uv}>; "
            f"regulator-max-microvolt = <{uv}>; }};")


@pytest.mark.parametrize("board, driver, device, name", [
    (Board(), FIXED, "vdd", "power-supply"),
    (Board(), FIXED, "vled", "vled-supply"),
    (Board(), "vboard-pwm", "pwm", "pwms"),
    (Board(dimming="pwm-backlight"), "pwm-backlight", "backlight", "backlight"),
    (Board(pmic=True, encoder="own"), "vboard-gpio", "gpio",
     "led-enable-gpios"),
    (Board(ddc="always"), "vboard-ddc", "ddc", "ddc-i2c-bus"),
    (Board(ddc="vedid", wired=(*USUAL, "vedid")), FIXED, "vedid", "vedid-supply"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_late_supplier_defers_by_name(play, board, driver, device, name):
    """With fw_devlink the core defers for us, so it is turned off."""
    control = f"write /sys/bus/platform/drivers/{driver}"
    log = play(
        board, f"{control}/unbind {device}", LOAD, "!" + BOUND,
        "sh cat /sys/kernel/debug/devices_deferred", f"{control}/bind {device}",
        "sleep 100", BOUND, "on", "off", cmdline="fw_devlink=off",
        warnings=bool(board.ddc)).log
    assert f"cannot get {name}" in log.output
    assert log.each(LOAD)[0].edges == []
    assert [edge for edge in log.edges if "vedid" not in edge] == UP + DOWN


REFUSED = {
    "power-supply is 5000 mV, outside 3000-3600 mV":
        Board(after=volts("vdd", 5000000)),
    "power-supply is 3601 mV, outside 3000-3600 mV":
        Board(after=volts("vdd", 3600001)),
    "vled-supply is 24000 mV, outside 7000-21000 mV":
        Board(after=volts("vled", 24000000)),
    "vedid-supply is 5000 mV, outside 3000-3600 mV":
        Board(ddc="vedid", wired=(*USUAL, "vedid"), after=volts("vedid", 5000000)),
    "backlight and pwms are both set; use one":
        Board(dimming="gpio-backlight", panel="pwms = <&pwm 0 1000000 0>;",
              after="&backlight { default-on; };", found=("pwm",)),
    'data-mapping is "vesa-18", not jeida-18, jeida-24 or vesa-24':
        Board(panel='data-mapping = "vesa-18";'),
    "ports has dual-lvds-odd/even-pixels, but b140xw03 has 1 link":
        Board(dual=True),
    "rotation is 45, not 0, 90, 180 or 270": Board(panel="rotation = <45>;"),
    "pwms gives no period": Board("b154sw01", period_ns=0),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused_before_any_power(play, message):
    log = play(REFUSED[message], LOAD, "!" + BOUND, warnings=True,
               violations="both set" in message).log
    assert log.said(3)[0].endswith(message)
    assert log.each(LOAD)[0].edges == []


WARNED = {
    "power-supply is 2800 mV, outside 3000-3600 mV":
        Board(after=volts("vdd", 2800000)),
    "vled-supply is 5000 mV, outside 7000-21000 mV":
        Board(after=volts("vled", 5000000)),
    "pwms period is 50000 ns, outside 1000000-10000000 ns; using 1007813":
        Board(period_ns=50000),
    "pwms period is 20000000 ns, outside 62500-7692307 ns; using 7632210":
        Board("b101uan02", period_ns=20000000),
    "default-brightness is 1000, outside 0-255; using the maximum":
        Board(panel="default-brightness = <1000>;"),
    'data-mapping is "vesa-24", but b140xw03 needs jeida-18 or jeida-24':
        Board(panel='data-mapping = "vesa-24";'),
    'data-mapping is "jeida-18", but b101uan02 needs vesa-24':
        Board("b101uan02", panel='data-mapping = "jeida-18";'),
    "panel-timing not used: horizontal total is 1390, outside 1396-2047":
        Board(panel=timing(69300, 1366, 1390, 768, 803)),
    "panel-timing not used: vertical total is 1250, outside 1210-1240":
        Board("b101uan02", panel=timing(157600, 1920, 2100, 1200, 1250)),
    "panel-timing not used: clock-frequency (kHz) is 76360, outside 128000-170000":
        Board("b101uan02", panel=timing(76360, 1920, 2100, 1200, 1212)),
    "panel-timing not used: refresh rate (Hz) is 30, under 50":
        Board("b140rw02", panel=timing(53900, 1600, 1970, 900, 912)),
    "panel-timing not used: hactive is 1280, outside 1366-1366":
        Board(panel=timing(69300, 1280, 1436, 768, 803)),
    "panel-timing not used: hactive is 1367, outside 1366-1366":
        Board(panel=timing(69300, 1367, 1436, 768, 803)),
    "panel-timing not used: a property is missing or malformed":
        Board(panel=timing(69300, 1366, 1436 + 65536, 768, 803)),
}


@pytest.mark.parametrize("message", WARNED)
def test_warned_and_lit_natively(play, message):
    board = WARNED[message]
    log = play(board, LOAD, "on", "off", warnings=True).log
    assert log.said() == [message] and log.said(3) == []
    assert log.edges == UP + DOWN
    assert log.values("scanout") == [PANELS[board.model].modes[0]]


def test_1368_pixels_are_sent_with_a_notice(play):
    mode = (69300, 1368, 1436, 768, 803)
    log = play(Board(panel=timing(*mode)), LOAD, "on", "off").log
    assert log.said(5) == ["hactive is 1368, not 1366: no datasheet covers that"]
    assert log.values("scanout") == [mode] and log.said(4) == []


@pytest.mark.parametrize("board", [
    Board(pmic=True),
    Board(after=volts("vdd", 3600000) + volts("vled", 7000000)),
    Board("b154sw01", period_ns=10000, after=volts("vled", 48000000)),
], ids=["unknown-voltage", "at-the-bounds", "no-range-stated"])
def test_accepted_in_silence(play, board):
    log = play(board, LOAD, "on", "off").log
    assert log.said() == [] and log.edges == UP + DOWN


def test_missing_power_supply_binds_as_with_panel_simple(play):
    board = Board(always_on=("vdd",), panel="/delete-property/ power-supply;")
    log = play(board, LOAD, "on", "off", warnings=True).log
    assert log.edges == UP[1:] + DOWN[:-1]


def test_panel_timing_inside_the_window_is_the_only_mode(play):
    mode = (100000, 1600, 1800, 900, 920)
    log = play(Board("b140rw02", panel=timing(*mode)), LOAD, "probe", "on").log
    assert modes(log) == (mode, {mode})
    assert log.values("scanout") == [mode]


def test_jeida_24_suits_an_18_bit_panel(play):
    log = play(Board(panel='data-mapping = "jeida-24";'), LOAD, "on").log
    assert log.values("bus")[0][:2] == (0x1012, 6)


@pytest.mark.parametrize("degrees, orientation",
                         [(0, 0), (180, 1), (270, 2), (90, 3)])
def test_rotation(play, degrees, orientation):
    log = play(Board(panel=f"rotation = <{degrees}>;"), LOAD, "probe").log
    assert log.values("orientation") == [(orientation,)]
