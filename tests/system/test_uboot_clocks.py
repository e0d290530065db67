# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver gives the panel no power if its pixel clock would be wrong."""

from dataclasses import replace

import pytest
from booting import BOOT, LOADING, own
from common import DOWN, UP, timing

from auo_lvds.sheets import GENERIC
from lab.targets.uboot import board_for

pytestmark = pytest.mark.slow

# As in the AM625's own device tree, where vp1 is the serial clock divided by 7.
DIVIDED = replace(board_for("b101uan02"), after="""/ { divider: divider {
    compatible = "fixed-factor-clock"; clocks = <&clock>; #clock-cells = <0>;
    clock-div = <7>; clock-mult = <1>; }; };""")
FROM_DIVIDER = "clocks = <&clock>, <&divider>;"


def divided_from(model, source_mhz):
    return replace(board_for(model),
                   after=f"&clock {{ source-hz = <{source_mhz}000000>; }};")


def generic(clock_khz):
    return own(GENERIC, panel=timing(clock_khz, 1366, 1500, 768, 800))


def test_tidss_clock_that_cannot_be_set_gets_no_power(u_boot):
    done = u_boot(DIVIDED, LOADING, BOOT, display=FROM_DIVIDER)
    assert done.log.edges == [] and done.tree
    assert done.said[0].startswith("the pixel clock is 42857 kHz")


def test_tidss_clock_that_is_already_right_need_not_be_set(u_boot):
    done = u_boot(DIVIDED, LOADING, "reset", display=f"""{FROM_DIVIDER}
        assigned-clocks = <&clock>; assigned-clock-rates = <1069040000>;""")
    assert done.log.edges == UP + DOWN and done.said == []
    assert done.log.values("scanout")[0][0] == 152720


@pytest.mark.parametrize("model, source_mhz, clock_khz", [
    ("b140xw03", 594, 66000), ("b116xtn04", 594, 66000)])
def test_clock_that_is_near_enough_is_accepted(u_boot, model, source_mhz, clock_khz):
    done = u_boot(divided_from(model, source_mhz), LOADING, "reset")
    assert done.log.edges == UP + DOWN and done.said == []
    assert done.log.values("scanout")[0][0] == clock_khz


@pytest.mark.parametrize("board, message", [
    (divided_from("b140xw03", 124),
     "the pixel clock is 62000 kHz, outside 62370-76230 kHz"),
    (replace(divided_from("b116xtn04", 128), panel=timing(66000, 1366, 1400, 768, 780)),
     "the pixel clock is 64000 kHz, outside 65000-72600 kHz"),
], ids=["far-from-the-mode", "outside-the-datasheet"])
def test_clock_that_is_too_slow_gets_no_power(u_boot, board, message):
    done = u_boot(board, LOADING, BOOT)
    assert done.log.edges == [] and done.said[0] == message


@pytest.mark.parametrize("board, version, maximum_khz", [
    (board_for("b101uan02"), 0x010300, 90000), (board_for("b140rw02"), 0x010300, 90000),
    (board_for("b154sw01"), 0x010300, 90000), (generic(90001), 0x040100, 90000),
    (board_for("b140xw03"), 0x010200, 65000),
    (board_for("b101uan02"), 0x020101, 150000)])
def test_clock_above_the_ltdcs_maximum_gets_no_power(u_boot, board, version,
                                                     maximum_khz):
    """The limits are pad_max_freq_hz in Linux's ltdc.c."""
    done = u_boot(board, LOADING, BOOT, video="ltdc", display=f"version = <{version}>;")
    assert done.log.edges == []
    assert f"maximum pixel clock is {maximum_khz} kHz" in done.said[0]


def test_clock_at_the_ltdcs_maximum_is_accepted(u_boot):
    assert u_boot(generic(90000), LOADING, "reset").log.edges == UP + DOWN
