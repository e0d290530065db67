# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver under the real tidss and LTDC, and stubs."""

from dataclasses import replace

import pytest
from booting import BOOT, KEEP_LIT, LOADING, kept_for_linux, left_high, own
from common import DOWN, LIT, UP, timing

from auo_lvds.sheets import GENERIC, PANELS
from lab.targets.uboot import MAX_HELD_MS, board_for
from lab.uboot.sandbox import VIDEO_REMOVE

pytestmark = pytest.mark.slow

WUXGA = board_for("b101uan02")
BOARDS = {"ltdc": board_for("b116xtn04"), "tidss": WUXGA}
VESA = 'data-mapping = "vesa-24";'
either_order = pytest.mark.parametrize("panel_last", [False, True],
                                       ids=["panel-first", "panel-last"])
real_drivers = pytest.mark.parametrize("video, options", [
    ("ltdc", ()), ("ltdc", KEEP_LIT), ("tidss", ()), ("tidss", KEEP_LIT),
    ("tidss", (VIDEO_REMOVE, *KEEP_LIT)),
], ids=["ltdc", "ltdc-keep", "tidss", "tidss-keep", "tidss-keep-but-removed"])


@either_order
@real_drivers
@pytest.mark.parametrize("load_ms", [0, 225, 1000], ids=["dark", "half-lit", "lit"])
def test_real_driver_hands_over_fully_lit_or_off(u_boot, video, options, panel_last,
                                                 load_ms):
    done = u_boot(BOARDS[video], f"vboard load {load_ms}", BOOT, video=video,
                  options=options, panel_last=panel_last)
    lit = options == KEEP_LIT
    assert done.log.edges[:2] == UP[:2] and done.held_ms <= MAX_HELD_MS
    assert left_high(done) == (set(LIT) if lit else set())
    assert kept_for_linux(done) == (["vdd", "vled"] if lit else [])


@either_order
@real_drivers
def test_real_driver_through_a_reset(u_boot, video, options, panel_last):
    done = u_boot(BOARDS[video], LOADING, "reset", video=video, options=options,
                  panel_last=panel_last)
    assert done.log.edges == UP + DOWN and done.log.of("reset") and done.said == []


def test_tidss_sends_what_its_table_entry_says(u_boot):
    done = u_boot(WUXGA, LOADING, "reset", video="tidss")
    assert done.log.values("scanout") == [PANELS["b101uan02"].modes[0]]
    assert done.log.values("oldi") == [(2, 1, 1920)]


def test_tidss_would_send_two_links_and_lines_of_1920_to_any_panel(u_boot):
    """Under U-Boot's simple_panel, which refuses nothing."""
    board = own(dimming="pwm-backlight", mainline="simple-panel",
                panel=VESA + timing(70, 1366, 1500, 768, 800))
    done = u_boot(board, "reset", video="tidss", violations=True)
    assert done.log.values("oldi") == [(2, 1, 1920)]
    assert done.log.values("scanout")[0][1] == 1366


def test_real_driver_whose_probe_fails_leaves_no_power(u_boot):
    done = u_boot(own(), LOADING, "reset", display="/delete-property/ resets;")
    assert done.log.edges == ["vdd+", "vdd-"]


WRONG = {
    "tidss_drv is dual-link only, and the panel is single-link": (
        "tidss", board_for("b140xw03")),
    "tidss_drv sends only lines of 1920 pixels": ("tidss", board_for("b140rw02")),
    "tidss_drv needs data-mapping to be vesa-24": ("tidss", own("b101uan02")),
    "tidss_drv needs data-mapping to be vesa": (
        "tidss", replace(WUXGA, panel='data-mapping = "jeida-24";')),
    "2560x1600 would overrun stm32_display's frame buffer": (
        "ltdc", own(GENERIC, panel=timing(150000, 2560, 2700, 1600, 1650))),
    "lcdif sends only vesa-24, and the panel needs jeida": ("lcdif", own()),
    "lcdif is single-link only, and the panel is dual-link": ("lcdif", own("b140rw02")),
    "1920x1200 would overrun lcdif's frame buffer": ("lcdif", WUXGA),
}


@pytest.mark.parametrize("message", WRONG)
def test_wrong_picture_gets_a_message_and_no_power(u_boot, message):
    video, board = WRONG[message]
    done = u_boot(board, LOADING, BOOT, video=video)
    assert done.said[0].startswith(message) and done.log.edges == [] and done.tree


@either_order
@pytest.mark.parametrize("video, display", [
    ("lcdif", ""), ("tegra", ""), *(("unknown", f'asks = "{asks}";')
                                    for asks in ("early", "late", "never"))])
def test_signal_that_nothing_stops_stays_lit(u_boot, video, display, panel_last):
    board = own(GENERIC, panel=VESA + timing(70000, 1366, 1500, 768, 800))
    done = u_boot(board, BOOT, video=video, display=display, panel_last=panel_last)
    assert done.log.edges == UP and done.held_ms <= MAX_HELD_MS
    assert kept_for_linux(done) == ["vdd", "vled"]
    assert done.said[0].startswith("cannot switch off the LVDS transmitter")


@pytest.mark.parametrize("stops", ["", "stops;"], ids=["runs-on", "stops"])
@pytest.mark.parametrize("end", [BOOT, "reset", "vboard restart display"])
def test_driver_with_no_table_entry_never_loses_vdd(u_boot, end, stops):
    done = u_boot(own(), LOADING, end, video="unknown", violations=True,
                  display=f'compatible = "vboard,display-removed"; {stops}')
    assert done.log.edges[:8] == UP + DOWN[:3] and "vdd-" not in done.log.edges
    assert done.said[0].startswith("cannot switch off the LVDS transmitter of vboard_r")
    assert end != BOOT or kept_for_linux(done) == ["vdd"]


def test_driver_with_no_table_entry_may_have_failed_with_its_signal_on(u_boot):
    done = u_boot(own(), LOADING, video="unknown", display="fails;")
    assert done.log.edges == UP[:2]
