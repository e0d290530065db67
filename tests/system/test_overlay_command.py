# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds overlay: what it keeps of a board's wiring, what it fixes, and its flags."""

from functools import partial

import fitting
import pytest
from common import command, sheet_edid

from auo_lvds.errors import ToolError
from auo_lvds.tree.hardware import clocks
from auo_lvds.tree.planning import sites
from auo_lvds.tree.reading import compiled, read
from lab.trees import dtc, mainline, overlays

NEWEST = "newest"
TQ = "imx8mp-tqma8mpql-mba8mpxl"
MBA8MPXL = f"{TQ}-lvds-g133han01"
ONE, TWO = ("--panel", "b140xw03"), ("--panel", "b140rw02")
NOTEBOOK = fitting.TREES.parent / "timings/more/notebook-1366.txt"
PINS = ("--vdd-gpio", "gpio1:10", "--led-en-gpio", "gpio1:8:low", "--pwm", "pwm2")


@pytest.fixture
def overlay(tmp_path):
    return partial(fitting.overlay, tmp_path)


@pytest.mark.more
def test_backlights_lines_move_and_the_boards_are_kept(overlay):
    tree = mainline.tree(MBA8MPXL, NEWEST)
    old = sites.every(read.parse(tree))[0].panel
    light = old.target("backlight")
    made = overlay(tree, *TWO)
    fitted, panel = made.board, made.board.panel

    assert made.states == "ok ok ok ok" and len(made.text.splitlines()) < 120
    assert "backlight" not in panel and fitted.chain.links == 2
    for new, node, name in [("power-supply", old, "power-supply"),
                            ("enable-gpios", old, "enable-gpios"),
                            ("vled-supply", light, "power-supply"),
                            ("led-enable-gpios", light, "enable-gpios")]:
        assert panel.cells(new) == node.cells(name)
    assert panel.cells("pinctrl-0") == old.cells("pinctrl-0") + light.cells("pinctrl-0")
    assert made.node(old.path).disabled_at and made.node(light.path).disabled_at
    assert clocks.source_of(fitted.chain).makes(107800)
    assert fitted.mode == fitted.sheet.modes[0]
    assert "fits only" not in made.header


@pytest.mark.more
def test_one_link_of_two(overlay):
    fitted = overlay(mainline.tree(MBA8MPXL, NEWEST), "--panel", "B140XW03").board
    assert [end.port for end in fitted.chain.outputs] == [1]


def test_fixed_clock_gets_a_timing_and_the_encoder_the_mapping(overlay):
    fitted = overlay(mainline.tree("imx6q-sabresd"), "--panel", "b116xtn04").board
    assert fitted.mode.clock_khz == 68572 and 60 <= fitted.mode.hz < 60.3
    assert fitted.panel.string("data-mapping") == "jeida-18"
    assert fitted.chain.forced_mapping == "jeida-18"


@pytest.mark.more
def test_any_other_panel_from_its_edid(overlay, tmp_path):
    (tmp_path / "edid").write_text(sheet_edid("b101uan02").hex(" "))
    made = overlay(mainline.tree(MBA8MPXL, NEWEST), "--edid", tmp_path / "edid")
    fitted = made.board
    assert made.codes[:2] == [["link-count-guessed"], ["mapping-guessed"]]
    assert fitted.model == "lvds-panel"
    assert fitted.mode == (157600, 1920, 2100, 1200, 1250)
    assert fitted.panel.string("data-mapping") == "vesa-24"
    assert (fitted.panel.number("width-mm"), fitted.chain.links) == (216, 2)
    assert overlay(mainline.tree("imx6q-sabrelite"), "--edid",
                   tmp_path / "edid").refuses_for("link-count")


def test_edid_that_states_six_bits_settles_the_mapping(overlay, tmp_path):
    (tmp_path / "edid").write_bytes(sheet_edid("b116xtn04"))
    words = (fitting.small_tree("one-link-board"), "--edid", tmp_path / "edid")
    assert overlay(*words).states == "unknown ok ok ok"
    assert overlay(*words, "--links", "1").states == "ok ok ok ok"


def test_vdd_stays_on_under_a_signal_that_comes_early(overlay):
    made = overlay(mainline.tree("sun8i-a83t-tbs-a711"), *ONE, "--adapter")
    assert not made.board.switched and made.board.panel.is_a("panel-lvds")
    assert made.states.endswith("needs")


def test_vdd_stays_on_where_its_rail_is_slow(overlay):
    made = overlay(mainline.tree("tegra20-acer-a500-picasso"), *ONE)
    assert not made.board.switched and "vdd-always-on" in made.codes[3]


def test_one_of_our_own_can_be_replaced(overlay):
    fitted = overlay(overlays.merged("rpi-cm4-sn65dsi84", "b140rw02"), "--panel",
                     "b154sw01").board
    assert (fitted.model, fitted.mode.clock_khz) == ("b154sw01", 125000)
    assert "pwms" in fitted.panel and "led-enable-gpios" in fitted.panel


@pytest.mark.parametrize("board, words, links", [
    ("imx6q-sabrelite", ONE, 1), (TQ, ONE, 1), (TQ, TWO, 2), ("imx6q-gw54xx", ONE, 1),
    ("imx53-tx53-x13x", (*TWO, "--pwm", "pwm@53fb8000"), 2),
    ("imx6q-apalis-eval", ONE, 1),
], ids=["enabled", "no-compatible", "no-compatible-two", "display-timings",
        "display-timings-two", "disabled"])
def test_tree_as_it_is_shipped(overlay, board, words, links):
    tree = mainline.as_shipped(board)
    assert not read.parse(tree).labels
    made = overlay(tree, *words)
    assert made.board.chain.links == links and "pwms" in made.board.panel
    assert not any(node.disabled_at for node, _ in made.board.chain.stages)
    assert "fits only the device tree that it was made from" in made.header


@pytest.mark.parametrize("board, words, code, flag", [
    ("imx6dl-b105pv2", ONE, "vdd-voltage", "--adapter"),
    ("px30-engicam-px30-core-ctouch2-of10", ONE, "vdd-voltage", "--adapter"),
    ("imx6q-sabrelite", TWO, "link-count", "--force"),
    ("exynos5250-arndale", ("--timing", NOTEBOOK), "mapping-mismatch", "--mapping"),
])
def test_finding_that_refuses_names_a_flag(overlay, board, words, code, flag):
    made = overlay(mainline.tree(board), *words)
    assert made.refuses_for(code) and flag in made.said.rpartition("]")[2]


@pytest.mark.parametrize("board, words, cause", [
    ("imx8mp-evk", ONE,
     "encoder lvds_bridge.*no LVDS panel.*--vdd-gpio, --led-en-gpio"),
    ("imx8mp-evk", (*ONE, "--encoder", "pwm2"), "not one of the board's LVDS encoders"),
    ("imx8mp-evk", (*ONE, "--pwm", "gpio1"), "not a PWM controller.* has pwm1"),
    ("imx8mp-evk", (*ONE, "--vdd-gpio", "gpio1"), "--vdd-gpio: .* CHIP:PIN"),
    ("imx8mp-evk", (*ONE, "--led-en-gpio", "nope:1"), "no nodes are called nope"),
    ("imx6q-sabrelite", (*ONE, "--node", "/x"), "not one of .* panels: /panel-lvds0"),
    ("imx6q-sabrelite", (*ONE, "--mapping", "vesa-24"), "a model has its own"),
    ("bcm2711-rpi-4-b", ONE, "no LVDS panel, and no LVDS encoder"),
    ("imx6q-sabrelite", ("--panel", "b999"), "unknown panel"),
], ids=lambda value: value[:30] if isinstance(value, str) else "")
def test_refusal_says_what_would_have_to_change(overlay, board, words, cause):
    made = overlay(mainline.tree(board), *words)
    assert made.refuses(cause), made.said


def test_force_writes_what_was_refused_and_keeps_the_verdict(overlay):
    tree = mainline.tree("exynos5250-arndale")
    refused, forced = overlay(tree, *ONE), overlay(tree, *ONE, "--force")
    assert refused.refuses_for("mapping-mismatch") and "--force" in refused.said
    assert forced.verdicts == refused.verdicts and "colours: cannot" in forced.header


def test_adapter_takes_the_place_of_a_5_v_rail(overlay):
    made = overlay(mainline.tree("imx6dl-b105pv2"), *ONE, "--adapter")
    assert made.board.vdd.mv == (3300, 3300) and len(made.board.vdd.chain) == 1
    assert "Do not connect the board's own panel rail of 5000 mV" in made.header
    assert "vled-always-on" in made.codes[2] and "vdd-always-on" in made.codes[3]


def test_flags_wire_a_board_that_has_only_an_encoder(overlay):
    made = overlay(mainline.tree("imx8mp-evk"), *ONE, *PINS, "--adapter")
    panel = made.board.panel
    assert made.states == "ok ok needs ok"
    assert "sets no pin multiplexing" in made.header
    assert panel.cells("enable-gpios")[1:] == (10, 0)
    assert panel.cells("led-enable-gpios")[1:] == (8, 1)
    assert panel.target("pwms").name == "pwm@30670000"


def test_flags_take_paths_in_a_tree_without_symbols(overlay):
    made = overlay(mainline.as_shipped("imx8mp-evk"), *TWO, "--encoder", "bridge@5c",
                   "--pwm", "/soc@0/bus@30400000/pwm@30680000", "--force")
    assert made.board.chain.links == 2
    assert not made.board.panel.target("pwms").disabled_at


@pytest.mark.parametrize("words, links", [(ONE, 1), (TWO, 2)], ids=["one", "two"])
@pytest.mark.more
def test_am62s_unlinked_transmitters_are_linked(overlay, words, links):
    made = overlay(mainline.tree("k3-am625-beagleplay", NEWEST), *words, "--encoder",
                   "oldi0")
    assert made.board.chain.links == links and made.states.startswith("ok ok")


@pytest.mark.parametrize("form", ["dtb", "dts", "labels"])
def test_one_command_writes_the_overlay_or_the_merged_tree(tmp_path, form):
    """Source with labels gets the numbers that dtc itself will give it."""
    source = (fitting.TREES / "ti-am62-6.1.dts").read_text()
    tree = dtc.build(source, f"-i{fitting.TREES}")
    given = tmp_path / "board"
    given.write_bytes(tree if form == "dtb" else dtc.source_of(tree).encode())
    if form == "labels":
        given = fitting.TREES / "ti-am62-6.1.dts"
    for name in ("a.dtso", "a.dtbo", "a.dtb"):
        assert command("overlay", given, *ONE, "-o", tmp_path / name).returncode == 0
    dtbo = (tmp_path / "a.dtbo").read_bytes()
    assert dtbo == dtc.build((tmp_path / "a.dtso").read_text(), "-@")
    assert dtc.source_of((tmp_path / "a.dtb").read_bytes()) == \
        dtc.source_of(compiled.apply(tree, dtbo))
    assert command("check", tmp_path / "a.dtb").returncode == 0


def test_without_dtc_the_error_names_its_package(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(ToolError, match="install device-tree-compiler"):
        compiled.dtbo("")
