# SPDX-License-Identifier: GPL-2.0-only
"""Each shipped overlay, on its board's real device tree: checked, and rehearsed."""

import re
from collections import Counter

import project
import pytest
from common import sheet_edid

from auo_lvds.sheets import GENERIC, PANELS, ramped
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.findings import Aspect, state_of
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.reading import read
from lab.host import ROOT, attempt
from lab.rig import rehearsal
from lab.trees import dtc, mainline, overlays, schema


def dtc_warnings(blob):
    """But for two matters of style that a board's device tree forces on an overlay."""
    lines = dtc.convert(blob, "-Wno-graph_child_address",
                        "-Wno-avoid_unnecessary_addr_size",
                        "-I", "dtb", "-O", "dtb")[1].splitlines()
    return {line.partition("Warning ")[2] for line in lines if "Warning " in line}


def pairs(quick):
    """make test takes only these, and not those that need a second kernel's source."""
    return [pytest.param(board, model, marks=pytest.mark.more)
            if board in overlays.LATER
            or (board, model) not in quick else (board, model)
            for board, model in overlays.PAIRS]


def test_every_overlay_is_covered_and_builds_quietly():
    assert len(overlays.PAIRS) == len(list(overlays.DTS.glob("*.dtso")))
    assert len({board for board, _ in overlays.PAIRS}) >= 13
    boards = Counter(model for _, model in overlays.PAIRS)
    assert all(boards[model] >= 2 for model in PANELS) and boards[GENERIC]
    assert "Warning" not in (overlays.built() / "log").read_text()


@pytest.mark.parametrize("board, model", pairs(overlays.PAIRS))
def test_overlay_gets_the_manuals_verdicts(board, model):
    tree = overlays.merged(board, model)
    root = read.parse(tree)
    findings = check.check_tree(root)
    assert check.errors(findings) == []
    page = (ROOT / "Documentation/device-tree.rst").read_text()
    row = re.search(rf"{board}((?:, (?:ok|needs|unknown)){{4}})\n", page)[1]
    want = dict(zip(Aspect, row.split(", ")[1:]))
    if model == GENERIC:
        want[Aspect.PICTURE] = "unknown"
    elif model in ("b101uan02", "b154sw01") and board != "exynos4210-smdkv310":
        want[Aspect.BACKLIGHT] = "unknown"
    assert {aspect: str(state_of(findings, aspect)) for aspect in Aspect} == want
    assert dtc_warnings(tree) <= dtc_warnings(overlays.base(board))

    fitted = Board(panels.ours(root)[0])
    if switch := fitted.vdd.switch:
        off_time = ramped(fitted.sheet.vdd_fall, fitted.sheet.vdd_off)
        assert switch.number("off-on-delay-us") == off_time.minimum * 1000


@pytest.mark.every_case
@pytest.mark.parametrize("board, model", pairs(dict(reversed(overlays.PAIRS)).items()))
def test_overlay_is_rehearsed(new_log, board, model):
    root = read.parse(overlays.merged(board, model))
    fitted = Board(panels.ours(root)[0])
    panel = model
    if model == GENERIC:
        panel = "b140xw03" if fitted.chain.links == 1 else "b140rw02"
    run = rehearsal.rehearse(root, new_log(), sheet_edid(panel) * (model == GENERIC))
    assert fitted.model == model and run.violations == []
    mode = fitted.mode or PANELS[panel].modes[0]
    assert run.outcome.log.values("scanout") == [mode] * 2
    assert run.outcome.log.said(4) == []


@pytest.mark.parametrize("board, model", [
    pair for pair in overlays.PAIRS if pair[0] in overlays.RASPBERRY_PI])
def test_vc4_leaves_the_raspberry_pis_mode_as_it_is(board, model):
    """vc4 takes the slowest division of 3 GHz that is not below the mode's bit rate."""
    mode = Board(panels.ours(read.parse(overlays.merged(board, model)))[0]).mode
    bits = 24 // (2 if board.startswith("rpi4") else 4)
    lane_hz = 3000000000 // (3000000000 // (mode.clock_khz * 1000 * bits))
    assert lane_hz // bits // 1000 == mode.clock_khz and lane_hz <= 1e9
    assert 54 < mode.hz < 61


def test_raspberry_pis_parameters_point_at_their_pins():
    """Each is a phandle, a property and a byte offset, as the firmware reads them."""
    blob = (overlays.built() / "rpi4-sn65dsi84-b140xw03.dtbo").read_bytes()
    root, found = read.from_blob(blob), {}
    parameters = root.child("__overrides__")
    for name, value in parameters.props.items():
        prop, offset = value[4:-1].decode().split(":")
        found[name] = parameters.target(name).cells(prop)[int(offset) // 4]
    assert found == dict(addr=0x2c, bridge_gpio=17, vdd_gpio=22, led_gpio=27,
                         pwm_gpio=12, pwm_func=4, pwm_channel=0)
    assert root.is_a("brcm,bcm2711")


def test_bindings_and_their_examples_pass_dt_schema(tmp_path):
    bindings = [schema.folder() / "display/panel" / path.name
                for path in schema.BINDINGS]
    assert schema.doc_validate(*bindings) == ""

    for binding in bindings[::2]:
        (tmp_path / "example.dts").write_text(schema.examples(binding))
        tree = dtc.build(mainline.preprocess(tmp_path / "example.dts"))
        assert len(re.findall(rb"auo,[bl][1v]", tree)) == 2
        assert schema.validate(tree) == []


@pytest.mark.skipif(schema.OLD, reason="Debian 12's dt-schema is too old for today's "
                    "kernels; make test-all runs this in a Debian 13 root")
def test_newest_kernels_own_dt_binding_check(tmp_path):
    out = attempt([*schema.tools(), "make", "-s", "-C", project.kernel_with_driver(),
                   f"O={tmp_path}", "dt_binding_check",
                   "DT_SCHEMA_FILES="
                   + ":".join(path.name for path in schema.BINDINGS)])
    ours = [line for line in out.stdout.splitlines() if "auo," in line]
    assert (out.returncode, ours) == (0, []), out.stdout
    assert len(list(tmp_path.rglob("auo,*.example.dtb"))) == 2


@pytest.mark.parametrize("change, valid", [
    ("", True), ("auo,keep-splash;", True), ("vdd-supply = <&gpio>;", False),
    ("auo,power-off-ms = <1000>;", False), ("backlight = <&gpio>;", False),
    ('compatible = "auo,b140xw03", "panel-lvds";', True),
    ('compatible = "auo,lvds-panel"; auo,power-off-ms = <1000>;', True),
    ('compatible = "auo,lvds-panel"; auo,power-off-ms = <10>;', False)])
@pytest.mark.more
def test_check_agrees_with_the_binding(change, valid):
    tree = dtc.amend(overlays.merged("rpi4-sn65dsi84", "b140xw03"),
                     f"&auo_panel {{ {change} }};")
    errors = check.errors(check.check_tree(read.parse(tree)))
    assert (not errors, not schema.validate(tree)) == (valid, valid)
