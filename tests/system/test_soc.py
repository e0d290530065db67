# SPDX-License-Identifier: GPL-2.0-only
"""make rehearse: whole device trees, whose SoCs' own drivers check the overlays."""

import re

import fitting
import project
import pytest
from checking import checked, names
from common import timing

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.reading import compiled, read
from lab.soc import parts, rehearsal
from lab.targets import rehearse as target
from lab.trees import dtc, mainline, overlays

pytestmark = pytest.mark.soc

TQ, TQ93 = "imx8mp-tqma8mpql-mba8mpxl", "imx93-tqma9352-mba93xxla"
PANEL, BLK_CTRL = "&{/panel-auo}", "&{/soc@0/bus@32c00000/blk-ctrl@32ec0000}"
SHIPPED = [pair for pair in overlays.PAIRS if pair[0].startswith(("imx8m", "imx93"))]


def written(tmp_path, tree, *words):
    made = fitting.overlay(tmp_path, tree, *words)
    assert made.verdicts[0] == "picture: ok", made.said
    return compiled.dtb(tree, made.text)


def pll_at(hz):
    return BLK_CTRL + f"""{{
        assigned-clock-rates = <500000000 200000000 0 0 500000000 {hz}>; }};"""


@pytest.fixture
def rehearse(results, request):
    name = re.sub(r"\W+", "-", request.node.name)
    return lambda tree: rehearsal.rehearse(read.parse(tree),
                                           results / f"logs/{name}.log")


@pytest.mark.parametrize("board, model", SHIPPED)
def test_shipped_overlay(rehearse, board, model):
    run = rehearse(overlays.merged(board, model))
    sheet = PANELS[model]
    assert run.problems == run.unchecked_pads == [] and run.log.said(4) == []
    assert run.sent[:2] == (sheet.links, sheet.mapping)
    assert run.link_hz * sheet.links == pytest.approx(run.mode.clock_khz * 1000,
                                                      rel=1e-3)
    assert len(run.report.wave.edges) >= 12
    if sheet.pwm_hz and "pwms" in run.board.panel:
        period, duty = run.report.wave.duties[-1][1:3]
        assert duty < 0.07 * period


@pytest.mark.parametrize("model", PANELS)
def test_each_panel_gets_its_own_clock_on_the_walk_throughs_board(rehearse, tmp_path,
                                                                  model):
    run = rehearse(written(tmp_path, mainline.as_shipped(TQ), "--panel", model))
    assert run.problems == [] and len(run.report.wave.edges) == 20
    assert run.pixel_hz == pytest.approx(PANELS[model].modes[0].clock_khz * 1000,
                                         abs=5000)
    assert run.link_hz * PANELS[model].links == run.pixel_hz


@pytest.mark.parametrize("words, change, mbit", [
    (("--panel", "b140rw02"),
     pll_at(1039500000) + PANEL + f"{{ {timing(99000, 1600, 1808, 900, 912)} }};",
     99),
    (("--panel", "b116xtn04"),
     pll_at(14 * 76660000) + PANEL + f"{{ {timing(76660, 1366, 1610, 768, 793)} }};",
     76.66),
], ids=["half-a-divider", "one-hz-short"])
def test_wrong_clock_fails_the_rehearsal_and_the_check(rehearse, tmp_path, words,
                                                       change, mbit):
    tree = dtc.amend(written(tmp_path, mainline.as_shipped(TQ), *words), change)
    run = rehearse(tree)
    assert run.problems == run.misfits and len(run.misfits) == 1
    assert 7 * run.link_hz == pytest.approx(mbit * 1e6)
    assert names(checked(tree), Code.CLOCK_MISMATCH)


def test_clock_that_the_pll_would_miss_is_moved_to_one_that_it_makes(rehearse,
                                                                     tmp_path):
    (tmp_path / "timing").write_text(timing(76660, 1366, 1610, 768, 793))
    run = rehearse(written(tmp_path, mainline.as_shipped(TQ), "--timing",
                           tmp_path / "timing", "--mapping", "jeida-18", "--links",
                           "1"))
    assert run.problems == [] and run.link_hz == run.pixel_hz
    assert 0 < abs(run.pixel_hz - 76660000) <= 5000


def test_imx93_gets_a_rate_for_its_pll(rehearse, tmp_path):
    tree = written(tmp_path, mainline.as_shipped(TQ93, "newest"), "--panel", "b140xw03")
    run = rehearse(tree)
    assert run.problems == [] and 7 * run.link_hz == pytest.approx(484e6)
    assert {"pca953x", "pwm-imx-tpm"} & set(run.drivers.values())

    unset = dtc.amend(tree,
                      f"&{{{run.board.chain.device}}} {{ assigned-clock-rates; }};")
    run = rehearse(unset)
    assert run.pixel_hz == 0 and run.misfits


def test_device_without_a_driver_passes_nothing(rehearse):
    run = rehearse(dtc.amend(overlays.merged(TQ, "b140xw03"),
                             '&pwm2 { compatible = "acme,pwm"; };'))
    assert re.search("pwm@30670000 .* acme,pwm", str(run.unknown))
    assert re.search("/panel-auo .*pwm", str(run.unknown))
    assert not run.sent and not run.report.gaps


@pytest.mark.parametrize("change, fact", [
    ("&pinctrl_pwm2 { fsl,pins = <0x134 0x394 0 5 0 0x14>; };", "pwm@30670000"),
    ("&pinctrl_lvdsdisplay { fsl,pins = <0x130 0x390 0 0 0 0x10>; };", "0x130")],
    ids=["pwm-as-gpio", "gpio-as-other"])
def test_pad_with_another_function_fails_the_rehearsal_and_the_check(rehearse, change,
                                                                     fact):
    tree = dtc.amend(overlays.merged(TQ, "b140xw03"), change)
    run = rehearse(tree)
    assert len(run.problems) == 1 and fact in run.wrong_pads[0]
    assert names(checked(tree), Code.PAD_FUNCTION)


def test_pad_that_no_driver_sets_is_not_passed(rehearse):
    run = rehearse(dtc.amend(overlays.merged(TQ, "b140xw03"),
                             PANEL + "{ led-enable-gpios = <&gpio1 2 0>; };"
                             '&wdog1 { status = "disabled"; };'))
    assert run.unchecked_pads == ["led-enable-gpios of /panel-auo"]


def test_each_of_two_panels_is_run(tmp_path, capsys):
    """The second is on the LDB's other channel, with a mapping that it cannot take."""
    (tmp_path / "two.dtb").write_bytes(dtc.amend(overlays.merged(TQ, "b140xw03"), """
        &{/} { second { compatible = "auo,b140xw03"; data-mapping = "vesa-24";
            power-supply = <&reg_vcc_3v3>;
            port { second_in: endpoint { remote-endpoint = <&ldb_lvds_ch1>; }; }; }; };
        &ldb_lvds_ch1 { remote-endpoint = <&second_in>; };"""))
    assert target.rehearse(str(tmp_path / "two.dtb"), "") == 1
    runs = dict(run.split("\n", 1)
                for run in capsys.readouterr().out.split("\npanel: ")[1:])
    assert {panel: "VIOLATION" in text for panel, text in runs.items()} == {
        "/panel-auo": False, "/second": True}


@pytest.mark.parametrize("name, more", [
    ("nxp-imx8mp-one-link", '/ { compatible = "fsl,imx8mp"; };'),
    ("one-link-board", """/ { compatible = "fsl,imx8mm";
        display-subsystem { compatible = "fsl,imx-display-subsystem"; }; };""")],
    ids=["imx8mp", "imx8mm"])
def test_vendors_layout_is_not_run(rehearse, name, more):
    tree = fitting.small_tree(name, more)
    assert not parts.can_run(read.parse(tree))
    with pytest.raises(ToolError, match="vendor"):
        rehearse(tree)


def test_make_rehearse(tmp_path):
    tree = overlays.merged(TQ, "b140rw02")
    (tmp_path / "good.dtb").write_bytes(tree)
    out = project.made("rehearse", f"DTB={tmp_path}/good.dtb")
    for words in ("real driver: imx-lcdif for", "pixel clock: 107.8 MHz", "PWM: 1000",
                  "link clock: 53.9 MHz, or 377.3 Mbit/s", "dual-link, jeida-18",
                  "20 edges, 0 violations"):
        assert words in out

    (tmp_path / "vesa.dtb").write_bytes(
        dtc.amend(tree, PANEL + '{ data-mapping = "vesa-24"; };'))
    (tmp_path / "imx6.dtb").write_bytes(overlays.merged("imx6q-novena", "b140rw02"))
    for name, words in (("vesa", "VIOLATION: vesa-24"),
                        ("imx6", "fsl,imx6q")):
        done = project.make("rehearse", f"DTB={tmp_path}/{name}.dtb")
        assert done.returncode and words in done.stdout
