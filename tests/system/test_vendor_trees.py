# SPDX-License-Identifier: GPL-2.0-only
"""The layouts of vendors' kernels, in the small device trees of trees/."""

import fitting
import pytest
from checking import checked, error_codes, names
from fitting import small_tree

from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.reading import compiled
from lab.trees import dtc

ONE, TWO, WIDE = "b140xw03", "b140rw02", "b101uan02"
CELLS = "#address-cells = <1>; #size-cells = <0>;"
IMX95 = f"""/dts-v1/; /include/ "parts.dtsi"
    / {{ ldb {{ compatible = "fsl,imx95-ldb"; {CELLS}
            assigned-clock-rates = <4158000000>, <1039500000>;
            channel@0 {{ reg = <0>; {CELLS}
                port@1 {{ reg = <1>; a: endpoint {{ remote-endpoint = <&c>; }}; }}; }};
            channel@1 {{ reg = <1>; {CELLS}
                port@1 {{ reg = <1>; b: endpoint {{ remote-endpoint = <&d>; }}; }}; }};
        }};
        lcd {{ compatible = "example,wide"; power-supply = <&vdd>; ports {{ {CELLS}
            port@0 {{ reg = <0>; dual-lvds-odd-pixels;
                c: endpoint {{ remote-endpoint = <&a>; }}; }};
            port@1 {{ reg = <1>; dual-lvds-even-pixels;
                d: endpoint {{ remote-endpoint = <&b>; }}; }}; }}; }}; }};"""


@pytest.fixture
def overlay(tmp_path):
    def run(name, model, more=""):
        return fitting.overlay(tmp_path, small_tree(name, more), "--panel", model)
    return run


@pytest.mark.parametrize("name, needed", [
    ("dsi-panel", "LVDS"), ("nxp-imx6-fbdev", "fbdev.*imx-drm"),
    ("vendor-sn65dsi83", "ti-sn65dsi83.*vcc-supply.*data-lanes.*port@2")])
def test_refusal_names_what_is_needed(overlay, name, needed):
    made = overlay(name, ONE)
    assert made.refuses(needed) and "Toradex" not in made.said


def test_nxps_second_link_cannot_be_removed_by_an_overlay(overlay):
    made = overlay("nxp-imx8mp-two-links", ONE)
    assert not made.text and "link-count" in error_codes(made.said)


def test_nxps_forced_clock_needs_a_change_to_its_driver(overlay):
    made = overlay("nxp-imx8mp-two-links", TWO)
    assert made.states.startswith("needs") and made.codes[0] == ["clock-forced"]


def test_nxps_imx8mp_gets_the_clock_that_its_driver_forces(overlay):
    assert overlay("nxp-imx8mp-one-link", ONE).board.mode.clock_khz == 74250
    assert overlay("nxp-imx8mp-two-links", WIDE).board.mode.clock_khz == 148500


@pytest.mark.parametrize("compatible", ["imx8qm-ldb", "imx8qxp-ldb", "imx93-ldb",
                                        "imx93-ldb-nxp"])
def test_nxps_channel_gets_the_mapping(overlay, compatible):
    made = overlay("nxp-imx8qm", ONE,
                   f'&{{/ldb}} {{ compatible = "fsl,{compatible}"; }};')
    assert made.board.chain.forced_mapping == ("jeida-24" if "93" in compatible
                                               else "jeida-18")
    assert "NXP" in made.board.chain.encoder.source
    assert "driver-unknown" in made.codes[0]


@pytest.mark.parametrize("model, links, khz", [(TWO, 2, 107800), (ONE, 1, 69300)])
def test_nxps_imx95_gets_its_pll_retuned(overlay, model, links, khz):
    made = overlay(IMX95, model)
    vco, pll = made.node("/ldb").cells("assigned-clock-rates")
    assert made.board.chain.links == links and pll == khz * 7000 and vco % pll == 0
    assert bool(made.node("/ldb/channel@1").disabled_at) == (links == 1)


@pytest.mark.parametrize("soc", ["rk3568", "px30", "rk3288"])
def test_rockchips_route_is_disabled_and_an_error_otherwise(overlay, soc):
    change = f'&lvds {{ compatible = "rockchip,{soc}-lvds"; }};'
    made, route = overlay("rockchip-rk3568", ONE,
                          change), "/display-subsystem/route/route-lvds"
    assert made.board.chain.links == 1 and made.node(route).disabled_at

    merged = compiled.dtb(small_tree("rockchip-rk3568", change), made.text)
    merged = dtc.amend(merged, f'&{{{route}}} {{ status = "okay"; }};')
    for version, casts in (((), True), ((6, 1, 75), True), ((6, 1, 141), False)):
        findings = checked(merged, Config(frozenset(), version))
        assert bool(names(findings, Code.ROCKCHIP_ROUTE)) == casts


def test_rockchips_two_links(overlay):
    paired = "&lvds { rockchip,dual-channel; };"
    assert overlay("rockchip-rk3568", TWO, paired).board.chain.links == 2
    assert overlay("rockchip-rk3568", ONE, paired).text is None


@pytest.mark.parametrize("soc", ["am625", "am62p51"])
def test_tis_signal_comes_early_so_vdd_is_held_on(overlay, soc):
    made = overlay("ti-am62-6.1", ONE, f'&{{/dss}} {{ compatible = "ti,{soc}-dss"; }};')
    assert "regulator-always-on" in made.node("/regulator-lcd")
    assert made.states == "ok ok needs needs" and "TI's Linux" in made.header


def test_panel_on_tis_parallel_port_is_no_lvds_panel(overlay):
    change = """&{/dss/ports/port@0} { reg = <1>; };
        &{/panel} { compatible = "example,rgb"; /delete-property/ data-mapping; };"""
    assert overlay("ti-am62-6.1", ONE, change).refuses("LVDS")
