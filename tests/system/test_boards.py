# SPDX-License-Identifier: GPL-2.0-only
"""The boards that a device in their display pipeline defeats: fixed or refused."""

import fitting
import pytest
from checking import error_codes

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code
from lab.trees import mainline

pytestmark = pytest.mark.more

ONE, TWO, WIDE = "b140xw03", "b140rw02", "b101uan02"
AQUILA = "k3-am69-aquila-clover-panel-cap-touch-10inch-dsi"
MICROGEA = "stm32mp157a-microgea-stm32mp1-microdev2.0-of7"
VERDIN = "imx8mm-verdin-wifi-dev-dsi-to-lvds-panel-cap-touch-10inch"


@pytest.fixture
def overlay(tmp_path):
    def run(board, model, *words):
        return fitting.overlay(tmp_path, mainline.tree(board, "newest"), "--panel",
                               model, *words)
    return run


@pytest.mark.parametrize("board, model, code", [
    ("ls1021a-tqmls1021a-mbls1021a-lvds-tm070jvhg33", ONE, "mode-unsupported"),
    (MICROGEA, TWO, "clock-limit"),
    ("stm32mp157a-icore-stm32mp1-ctouch2-of10", ONE, "clock-mismatch"),
    ("tegra20-paz00", WIDE, "link-count"),
    ("exynos5250-arndale", ONE, "mapping-mismatch"),
    ("omap4-samsung-espresso10", ONE, "mapping-mismatch"),
    ("imx91-tqma9131-mba91xxca-lvds-tm070jvhg33", ONE, "mapping-mismatch"),
    ("exynos4412-p4note-n8010", ONE, "mapping-mismatch"),
    ("at91-nattis-2-natte-2", ONE, "pwm-invalid"),
    ("r8a77951-salvator-x-panel-aa104xd12", ONE, "pwm-levels-fall"),
])
def test_refused(overlay, board, model, code):
    made = overlay(board, model)
    assert not made.text and code in error_codes(made.said), made.said


@pytest.mark.parametrize("board", [AQUILA, "omap4-samsung-espresso7"])
def test_1368_pixels_where_1366_cannot_be_sent(overlay, board):
    made = overlay(board, ONE, "--force")
    assert made.board.mode == (69300, 1368, 1436, 768, 803)
    assert "mode-out-of-range" not in made.codes[0]
    assert [found.level for found in check.check_tree(made.board.panel.root)
            if found.code is Code.WIDTH_PADDED] == ["note"]


def test_pwm_that_the_user_names_is_wired_straight(overlay):
    """The board's falling table of brightness was for its own panel."""
    made = overlay("r8a77951-salvator-x-panel-aa104xd12", ONE, "--adapter", "--pwm",
                   "pwm1")
    assert made.states.startswith("ok ok")
    assert made.board.panel.cells("pwms")[-1] == 2500000


def test_old_panel_shows_that_a_hidden_transmitter_has_one_link(overlay):
    assert overlay("tegra20-paz00", "b116xtn04").verdicts[0] == "picture: ok"


def test_px30_gets_the_mapping_that_its_kernels_agree_on(overlay):
    made = overlay("px30-ringneck-haikou-haikou-lvds-9904379", ONE)
    assert made.board.panel.string("data-mapping") == "jeida-24"
    assert "colours: ok" in made.verdicts


def test_jeida_24_where_the_encoder_lacks_jeida_18(overlay):
    made = overlay("stm32mp257f-ev1", ONE)
    assert made.board.panel.string("data-mapping") == "jeida-24"
    assert "colours: ok" in made.verdicts
    assert "pwm-missing" in made.codes[2]


def test_tegra_gets_a_clock_that_it_can_divide(overlay):
    mode = overlay("tegra20-paz00", "b116xtn04").board.mode
    assert mode.clock_khz == 72000 == 2 * 216000 // (2 * 216000 // mode.clock_khz)


def test_period_that_the_controller_has_is_kept(overlay):
    panel = overlay("at91-nattis-2-natte-2", "b116xtn04").board.panel
    assert panel.cells("pwms")[2] == 100000


@pytest.mark.parametrize("board", [
    "r8a774a1-hihope-rzg2m-ex-idk-1110wr", "r8a774c0-ek874-idk-2121wr", "imx53-ppd",
    "imx6ul-var-som-concerto", "talos-evk-lvds-auo,g133han01"])
def test_backlight_that_no_panel_named_is_taken_over(overlay, board):
    made = overlay(board, ONE, "--force")
    panel = made.board.panel
    assert "backlight" in panel or 1000000 <= panel.cells("pwms")[2] <= 10000000
    conflicts = {"gpio-conflict", "pwm-conflict", "pad-conflict"}
    assert conflicts.isdisjoint(error_codes(made.said))


def test_vdd_that_a_touch_controller_holds_on(overlay):
    made = overlay(VERDIN, ONE)
    assert "vdd-shared" in made.codes[3] and "&atmel_mxt_ts" in made.verdicts[3]


def test_r_cars_colour_module_gets_its_back_porch(overlay):
    h = overlay("r8a774c0-ek874-idk-2121wr", ONE).board.timing.h
    assert h.sync + h.back >= 20
    h = overlay("r8a77990-ebisu-panel-aa104xd12", ONE, "--force").board.timing.h
    assert h.sync + h.back >= 45 and sum(h) == 1436


def test_one_of_the_am62s_two_links(overlay):
    made = overlay("k3-am625-sk-microtips-mf101hie-panel", ONE)
    oldi = made.board.chain.device
    assert oldi.cells("ti,companion-oldi") == (0,) and "ti,secondary-oldi" not in oldi
    assert oldi.parent.child("oldi@1").disabled_at


def test_receiver_is_no_panel(overlay):
    assert overlay("r8a7743-iwg20d-q7", ONE).refuses("lvds-receiver")
