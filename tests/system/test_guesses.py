# SPDX-License-Identifier: GPL-2.0-only
"""Device trees on which a guess would be wrong. Each file's head has its result."""

import fitting
import pytest
from fitting import Result, small_tree

from auo_lvds.tree.hardware import devices

ONE, TWO = ("--panel", "b140xw03"), ("--panel", "b140rw02")
WIRED = ("--adapter", "--vdd-gpio", "gpio:5", "--pwm", "pwm")


@pytest.fixture
def overlay(tmp_path):
    def run(name, *words, more="", suffix=".dtso"):
        return fitting.overlay(tmp_path, small_tree(name, more), *words, suffix=suffix)
    return run


def test_nothing_beyond_an_unknown_device_is_enabled(overlay):
    made = overlay("nxp-imx95-second-stream", *ONE)
    assert made.node("/interleaver/channel@0").disabled_at
    assert "This enables" not in made.said
    assert made.board.chain.stages[-1].node.path == "/pixel-link"


def test_what_an_unknown_device_may_read_from_the_panel_is_kept(overlay):
    made = overlay("nxp-imx95-second-stream", *ONE, more="""
        &{/panel} { acme,lane-order = <3 2 1 0>; bus-format = <0x1011>; };
        &panel_in { acme,swing; };""")
    panel = made.board.panel
    assert panel.cells("acme,lane-order") == (3, 2, 1, 0)
    assert panel.number("bus-format") == 0x1010 and "acme,swing" in panel.endpoints[0]
    assert "/pixel-link may read acme,lane-order, bus-format" in made.header


def test_enabled_channel_is_followed(overlay):
    made = overlay("nxp-one-way-link", *ONE)
    assert made.board.chain.outputs[0].owner.name == "lvds-channel@1"
    assert made.node("/ldb-display-controller/lvds-channel@0").disabled_at


@pytest.mark.parametrize("words", [(), ("--pwm", "/pwm-lvds")], ids=["kept", "named"])
def test_spare_cell_of_pwms_is_ignored(overlay, words):
    assert overlay("pwm-spare-cell", *ONE,
                   *words).board.panel.cells("pwms")[1:] == (0, 2500000)


@pytest.mark.parametrize("name", ["allwinner-a10", "allwinner-t113"])
def test_tcon_that_has_no_lvds_in_mainline(overlay, name):
    assert overlay(name, *ONE).refuses_for("encoder-unsupported")


@pytest.mark.parametrize("compatible", [
    *(name for name in devices.DEVICES if "tcon" in name),
    "allwinner,sun8i-r40-tcon-lcd", "allwinner,sun50i-h616-tcon-lcd"])
def test_panel_lvds_is_kept_on_every_allwinner_tcon(overlay, compatible):
    made = overlay("allwinner-t113", *ONE, "--force",
                   more=f'&{{/lcd-controller}} {{ compatible = "{compatible}"; }};')
    assert made.board.panel.strings("compatible") == ["auo,b140xw03", "panel-lvds"]


def test_olimexs_two_links(overlay):
    assert overlay("allwinner-two-links", *ONE).refuses_for("link-count")
    fitted = overlay("allwinner-two-links", *TWO).board
    assert fitted.chain.links == 2
    assert "allwinner,lvds-dual-link" in fitted.panel.endpoints[0]


@pytest.mark.parametrize("compatible, code", [
    ("toshiba,tc358775", "driver-quirk"), ("acme,bridge", "driver-unknown")])
def test_encoder_that_the_user_names_is_one(overlay, compatible, code):
    made = overlay("tc358775-no-panel", *ONE, "--encoder", "/bridge", *WIRED,
                   more=f'&tc {{ compatible = "{compatible}"; }};')
    assert [end.port for end in made.board.chain.outputs] == [1]
    assert made.states.startswith("unknown") and code in made.codes[0]


def test_vled_that_is_always_on_needs_a_switch(overlay):
    made = overlay("vled-always-on", *ONE)
    assert made.states.split()[2] == "needs" and "vled-always-on" in made.codes[2]


def test_each_change_to_the_boards_backlight_is_noted(overlay):
    mode = fitting.TREES.parent / "timings/xorg-modeline.txt"
    header = overlay("brightness-floor", "--timing", mode, "--mapping",
                     "vesa-24").header
    for words in ("ran at 40000 Hz, and now runs at 400 Hz", "duty cycle was 16%",
                  "auo,pwm-range-hz and auo,pwm-min-duty-percent"):
        assert words in header


def test_even_pixels_on_the_ldbs_first_link():
    status, said = fitting.in_process("check", fitting.TREES / "ldb-swapped-links.dts")
    assert status == 1 and Result(said).refuses_for("link-order")


def test_merged_device_tree_loses_dual_channel_and_an_overlay_cannot(overlay):
    made = overlay("nxp-unpair", *ONE, suffix=".dtb")
    assert made.board.chain.links == 1 and made.board.mode.clock_khz == 74250
    assert "fsl,dual-channel" not in made.board.chain.device
    refused = overlay("nxp-unpair", *ONE, suffix=".dtbo")
    assert refused.refuses_for("link-count") and "fsl,dual-channel" in refused.said


def test_port_beside_ports_is_linked_where_the_kernel_looks(overlay):
    made = overlay("port-beside-ports", *ONE)
    assert made.board.chain.outputs[0].path == "/bridge/ports/port@2/endpoint"
    assert made.board.chain.outputs[0].port == 2 and made.states == "ok ok ok ok"


@pytest.mark.parametrize("lanes, burst_hz", [("1 2 3 4", 415800000),
                                             ("1 2", 831600000)])
def test_bridge_gets_its_hosts_lanes(overlay, lanes, burst_hz):
    made = overlay("sn65dsi83-no-lanes", *ONE, more=f"""
        &dsi_out {{ data-lanes = <{lanes}>; }};
        &{{/dsi}} {{ samsung,burst-clock-frequency = <1000000000>; }};""")
    own = made.node("/bridge/ports/port@0/endpoint")
    assert own.cells("data-lanes") == tuple(map(int, lanes.split()))
    assert made.node("/dsi").number("samsung,burst-clock-frequency") == burst_hz


def test_mainlines_dsi_host_gets_an_escape_clock(overlay):
    made = overlay("one-link-board", *ONE,
                   more='&{/dsi} { clock-names = "bus_clk", "sclk_mipi"; };')
    assert made.node("/dsi").number("samsung,esc-clock-frequency") == 10000000
    assert "escape clock of 10 MHz" in made.said


def test_rk3288_is_told_to_send_lvds(overlay):
    made = overlay("rk3288-no-output", *ONE, "--encoder", "/lvds", "--pwm", "pwm")
    assert made.node("/lvds").string("rockchip,output") == "lvds"
    assert made.board.chain.encoder.sends is devices.Signal.LVDS


@pytest.mark.parametrize("more, is_disabled", [
    ("", True), ("&{/dsi} { /delete-property/ phys; };", False)], ids=["same", "other"])
def test_dsi_host_on_the_encoders_phy_is_disabled(overlay, more, is_disabled):
    made = overlay("rk3568-shared-phy", *ONE, "--encoder", "/lvds", "--pwm", "pwm",
                   more=more)
    assert bool(made.node("/dsi").disabled_at) == is_disabled


def test_raspberry_pis_dpi_cannot_take_an_lvds_bus_format(overlay):
    assert overlay("pi-dpi", *ONE).refuses_for("dpi-format")


def test_out_of_tree_bridge_is_refused_with_what_mainline_needs(overlay):
    made = overlay("vendor-sn65dsi83", *ONE)
    assert made.refuses("data-lanes") and "Toradex" not in made.said


TOUCH = "/ { touch { vdd-supply = <&vdd>; %s }; };"


@pytest.mark.parametrize("words, more, off_us", [
    (ONE, "", 410000), (("--panel", "b116xtn04"), "", 510000),
    (ONE, "&backlight { power-supply = <&vdd>; };", 410000),
    (ONE, "&vdd { off-on-delay-us = <20000>; };", 410000),
    (ONE, "&vdd { off-on-delay-us = <900000>; };", 900000),
    (ONE, TOUCH % 'status = "disabled";', 410000), (ONE, TOUCH % "", 0),
    (ONE, "&vdd { regulator-always-on; };", 0),
    (ONE, "&vdd { startup-delay-us = <200000>; };", 0),
    ((*ONE, "--vdd-gpio", "gpio:9"), "", 0), ((*ONE, "--adapter"), "", 0),
], ids=["alone", "other-model", "old-backlight", "too-short", "longer", "disabled-user",
        "shared", "always-on", "kept-on", "own-switch", "adapter"])
def test_off_time_is_declared_where_the_panel_alone_switches_the_regulator(
        overlay, words, more, off_us):
    made = overlay("one-link-board", *words, more=more)
    assert made.node("/regulator-lcd").number("off-on-delay-us") == off_us


def test_b101uan02_switches_the_boards_vled_and_never_asks_for_24_v(overlay):
    own = overlay("two-link-board", "--panel", "b101uan02")
    adapter = overlay("two-link-board", "--panel", "b101uan02", "--adapter")
    assert own.board.panel.target("vled-supply").path == "/regulator-led"
    assert "regulator-max-microvolt" not in adapter.board.panel.target("vled-supply")
    for made in (own, adapter):
        assert "vled-voltage" not in made.codes[2] and "vled-unknown" in made.codes[2]
        assert "24000" not in made.text + made.said


def test_boards_name_cannot_end_the_comment(overlay):
    made = overlay("one-link-board", *ONE,
                   more=r'/ { model = "a */ x; /* \r\x1b[0m **// b"; };')
    assert made.header.count("/*") == 1 and r"\r\x1b[0m" in made.header
    assert "picture: ok" in made.header


def test_too_many_encoders_are_refused(overlay):
    more = "".join(f'/ {{ e{at} {{ compatible = "lvds-encoder"; }}; }};'
                   for at in range(100))
    assert overlay("one-link-board", *ONE, more=more).refuses("the maximum is 64")
