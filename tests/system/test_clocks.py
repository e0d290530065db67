# SPDX-License-Identifier: GPL-2.0-only
"""Where the pixel clock comes from. test_soc.py has the i.MX rules confirmed."""

from functools import partial

import fitting
import pytest
from checking import checked, error_codes, names, states
from fitting import small_tree

from auo_lvds.tree.checking.codes import Code
from lab.trees import dtc, mainline, overlays

ONE, TWO = ("--panel", "b140xw03"), ("--panel", "b140rw02")
WIRED = ("--adapter", "--pwm", "pwm2", "--encoder", "lvds_bridge")


@pytest.fixture
def overlay(tmp_path):
    return partial(fitting.overlay, tmp_path)


def test_pll_that_dsi_uses_too_is_not_retuned(overlay):
    evk = mainline.tree("imx8mp-evk")
    said = overlay(evk, *TWO, *WIRED).said
    assert error_codes(said) == {"clock-mismatch"} and "&lcdif1" in said
    assert overlay(evk, *ONE, *WIRED).board.mode.clock_khz == 74250
    alone = dtc.amend(evk, '&lcdif1 { status = "disabled"; };')
    assert overlay(alone, *TWO, *WIRED).board.mode.clock_khz == 107800


def test_imx93s_pll_gets_a_rate_of_its_table(overlay):
    made = overlay(small_tree("imx93-no-pll-rate"), *ONE)
    assert made.node("/bridge").cells("assigned-clock-rates") == (0, 484000000)
    assert made.board.mode.clock_khz == 69143 and made.states.startswith("ok")


def test_imx6s_ldb_gets_the_video_pll(overlay):
    made = overlay(small_tree("imx6-no-ldb-parent"), *TWO, "--encoder", "/ldb",
                   "--adapter")
    clocks = made.node("/clock-controller")
    assert clocks.cells("assigned-clocks")[1::2] == (33, 34)
    assert clocks.cells("assigned-clock-parents")[1::2] == (195, 195)
    assert made.states.startswith("ok") and "HDMI" in made.header


@pytest.mark.parametrize("board, model, change", [
    ("imx6q-novena", "b140rw02", "&clks { assigned-clock-parents; };"),
    ("imx8mp-evk", "b140xw03", "&media_blk_ctrl { assigned-clock-rates; };"),
    ("imx8mp-evk", "b140xw03", "&lvds_bridge { assigned-clock-parents = <&clk 56>; };"),
], ids=["no-parent", "no-rate", "another-parent"])
def test_rule_that_finds_no_rate_is_unknown(board, model, change):
    findings = checked(dtc.amend(overlays.merged(board, model), change))
    assert states(findings).startswith("unknown")
    assert names(findings, Code.CLOCK_UNKNOWN)


def test_imx95s_pll_is_not_retuned_under_a_second_panel(overlay):
    second = """&{/ldb} { assigned-clock-rates = <4158000000>, <1039500000>;
        channel@0 { reg = <0>;
            port@1 { reg = <1>; a: endpoint { remote-endpoint = <&b>; }; }; }; };
        / { second { port { b: endpoint { remote-endpoint = <&a>; }; }; }; };"""
    made = overlay(small_tree("nxp-imx95-second-stream", second), *ONE, "--node",
                   "/panel")
    assert not made.text and "clock-mismatch" in error_codes(made.said)
