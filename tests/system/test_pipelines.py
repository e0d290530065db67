# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds check follows the graph and the bridges' properties as the kernel does."""

import cProfile
import pstats

import pytest
from checking import checked, names
from common import timing
from fitting import small_tree

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect
from auo_lvds.tree.checking.kconfig import Config
from auo_lvds.tree.reading import read
from auo_lvds.tree.reading.fdt import Node

OURS = '&{/panel} { compatible = "auo,b140xw03"; };'
FALLBACK = '&{/panel} { compatible = "auo,b140xw03", "panel-lvds"; };'
FAST = f"""&{{/panel}} {{ compatible = "auo,lvds-panel";
    {timing(85000, 1366, 1700, 768, 830)} }};"""
NO_BUS_FORMAT = "&{/panel} { /delete-property/ bus-format; };"
BEHIND_TRANSMITTER = """/ { transmitter { compatible = "lvds-encoder"; ports {
        port@0 { reg = <0>; rgb: endpoint { remote-endpoint = <&dpi_out>; }; };
        port@1 { reg = <1>; lvds: endpoint { remote-endpoint = <&panel_in>; }; };
    }; }; };
    &dpi_out { remote-endpoint = <&rgb>; }; &panel_in { remote-endpoint = <&lvds>; };"""
ON_ROCKCHIP = """/ { panel { compatible = "auo,b140xw03"; power-supply = <&vdd>;
        port { panel_in: endpoint { remote-endpoint = <&out>; }; }; }; };
    &lvds { status = "okay"; ports { port@1 { reg = <1>;
        out: endpoint { remote-endpoint = <&panel_in>; }; }; }; };"""
TC358775 = """&bridge { compatible = "toshiba,tc358775"; };
    &{/bridge/ports/port@2} { reg = <1>; };"""
NEW_TCON = '&{/lcd-controller} { compatible = "allwinner,sun55i-a523-tcon-lcd"; };'

# A device tree of trees/, a change to it, and the errors under "picture".
CASES = {
    "one link": ("one-link-board", OURS, []),
    "two links": ("two-link-board", '&panel { compatible = "auo,b140rw02"; };', []),
    "a second link, and its marks": ("two-link-board", OURS, [Code.LINK_COUNT]),
    "port beside ports": ("port-beside-ports", OURS, [Code.PORT_IGNORED]),
    "no lanes": ("sn65dsi83-no-lanes", OURS, [Code.DSI_LANES]),
    "five lanes": ("one-link-board", OURS + "&bridge_in { data-lanes = <1 2 3 4 5>; };",
                   [Code.DSI_LANES]),
    "no escape clock": ("one-link-board",
                        OURS + '&{/dsi} { clock-names = "bus_clk", "sclk_mipi"; };',
                        [Code.DSI_ESCAPE_CLOCK]),
    "the host's lanes": ("sn65dsi83-no-lanes", OURS + TC358775, []),
    "endpoint 1": ("one-link-board", OURS + "&link_a { reg = <1>; };",
                   [Code.ENCODER_PORT]),
    "T113": ("allwinner-t113", FALLBACK, [Code.ENCODER_UNSUPPORTED]),
    "new TCON": ("allwinner-t113", OURS + NEW_TCON, [Code.NEEDS_PANEL_LVDS]),
    "new TCON with panel-lvds": ("allwinner-t113", FALLBACK + NEW_TCON, []),
    "NXP's i.MX93": ("nxp-imx93", FAST, [Code.CLOCK_LIMIT]),
    "DPI": ("pi-dpi", OURS + NO_BUS_FORMAT, [Code.DPI_FORMAT]),
    "DPI with a transmitter": ("pi-dpi", OURS + NO_BUS_FORMAT + BEHIND_TRANSMITTER,
                               [Code.DPI_FORMAT]),
    "shared PHY": ("rk3568-shared-phy", ON_ROCKCHIP, [Code.PHY_CONFLICT]),
    "own PHY": ("rk3568-shared-phy", ON_ROCKCHIP + '&{/dsi} { status = "disabled"; };',
                []),
}


@pytest.mark.parametrize("case", CASES)
def test_errors_in_the_picture(case):
    name, change, codes = CASES[case]
    assert [found.code for found in check.errors(checked(small_tree(name, change)))
            if found.aspect is Aspect.PICTURE] == codes


@pytest.mark.parametrize("version, refused", [((7, 3, 8), True), ((7, 4, 0), False)])
def test_channel_b_alone_works_from_linux_7_4(version, refused):
    tree = small_tree("one-link-board",
                      OURS + "&{/bridge/ports/port@2} { reg = <3>; };")
    findings = checked(tree, Config(frozenset(), version))
    assert bool(names(findings, Code.ENCODER_PORT)) == refused


def crowded(count, fill):
    """With this many more children of the root. fill() gets each, and its phandle."""
    root = read.parse(small_tree("one-link-board", OURS)).copy()
    for number in range(1000, 1000 + count):
        node = Node(f"node{number}", root)
        node.props["phandle"] = number.to_bytes(4, "big")
        fill(node, number)
    return root


def consumer(node, number):
    node.props.update(node.root.child("backlight").props, phandle=node.props["phandle"])
    node.props["vdd-supply"] = node.root.child("panel").props["power-supply"]
    node.props |= {"pinctrl-names": b"default\0", "function": b"gpio\0",
                   "pinctrl-0": (1000).to_bytes(4, "big"), "pins": b"a\0b\0"}


def test_work_is_linear_in_the_number_of_nodes():
    """Counted in calls, which do not depend on the host's speed."""
    def calls(count):
        root, profile = crowded(count, consumer), cProfile.Profile()
        findings = profile.runcall(check.check_tree, root)
        assert max(len(found.line) for found in findings) < 600
        return pstats.Stats(profile).total_calls

    small, medium, large = map(calls, (50, 100, 150))
    assert large - medium == pytest.approx(medium - small, rel=0.02)


def panel(node, number):
    node.props["compatible"] = b"auo,b140xw03\0"


def parent_regulator(node, number):
    node.root.child("regulator-lcd").props["vin-supply"] = (1000).to_bytes(4, "big")
    node.props["vin-supply"] = (number + 1).to_bytes(4, "big")


def supplier(node, number):
    node.root.child("bridge").props[f"v{number}-supply"] = node.props["phandle"]


def endpoint(node, number):
    port = Node(f"port@{number}", node.root.child("panel"))
    Node("endpoint", port).props["remote-endpoint"] = node.props["phandle"]


@pytest.mark.parametrize("fill, maximum", [(panel, 16), (parent_regulator, 32),
                                           (supplier, 256), (endpoint, 8)])
def test_what_would_take_more_than_linear_time_is_limited(fill, maximum):
    with pytest.raises(ToolError, match=rf"\b{maximum}\b"):
        check.check_tree(crowded(maximum + 2, fill))
