# SPDX-License-Identifier: GPL-2.0-only
"""overlay -o panel.dtsi, included in the sources of mainline's boards."""

import re

import fitting
import pytest

from auo_lvds.tree.reading import read
from lab.kernels import sources
from lab.soc import rehearsal
from lab.trees import dtc, mainline

ONE, TWO = ("--panel", "b140xw03"), ("--panel", "b140rw02")
TQ = "imx8mp-tqma8mpql-mba8mpxl"


def include_file(folder, tree, words):
    status, said = fitting.in_process("overlay", tree, *words, "-o",
                                      folder / "panel.dtsi")
    assert status == 0 and said.endswith('#include "panel.dtsi"\n'), said
    return said, (folder / "panel.dtsi").read_text()


def built(folder, board, more=""):
    """As the kernel builds it: the blob, and dtc's warnings without their places."""
    (folder / "new.dts").write_text(f'#include "{board}"\n{more}')
    blob, warnings = dtc.convert(mainline.preprocess(folder / "new.dts").encode(),
                                 f"-i{board.parent}", "-Wno-graph_child_address",
                                 "-Wno-avoid_unnecessary_addr_size",
                                 "-Wno-unit_address_vs_reg", "-I", "dts", "-O", "dtb")
    return blob, set(re.findall("Warning .*", warnings))


def references(panel):
    """Where the panel's properties lead, whatever their phandle numbers."""
    names = (*panel.supplies, *panel.gpio_lists, "pwms", "pinctrl-0", "backlight")
    return {name: str(panel.target(name)) for name in names}


@pytest.mark.parametrize("has_labels", [True, False], ids=["labels", "paths"])
@pytest.mark.parametrize("board, words", [
    (TQ, ONE), *(pytest.param(*case, marks=pytest.mark.more) for case in [
        (TQ, TWO), ("imx6q-sabrelite", ONE), ("imx6q-gw54xx", ONE),
        ("imx6q-apalis-eval", ONE), ("tegra20-acer-a500-picasso", ONE),
        ("sun8i-a83t-tbs-a711", (*ONE, "--adapter")),
        ("r8a774c0-ek874-idk-2121wr", (*TWO, "--adapter"))]),
], ids=lambda value: value if isinstance(value, str) else value[1])
def test_boards_source_takes_it_and_gets_what_the_overlay_gives(tmp_path, board, words,
                                                                has_labels):
    path = mainline.files(sources.DEFAULT)[f"{board}.dts"]
    bare, old_warnings = built(tmp_path, path)
    tree = mainline.tree(board) if has_labels else bare
    wanted = fitting.overlay(tmp_path, tree, *words)
    said, text = include_file(tmp_path, tmp_path / "board.dtb", words)

    blob, warnings = built(tmp_path, path, '#include "panel.dtsi"')
    made = fitting.result_of(said, text, read.parse(blob))
    assert made.codes == wanted.codes and made.board.mode == wanted.board.mode
    assert references(made.board.panel) == references(wanted.board.panel)
    assert ["graph_endpoint" in line for line in warnings - old_warnings] \
        == [True] * said.count("dtc will warn")
    assert not re.search(r"(-supply|gpios?|pwms|remote-endpoint|pinctrl-0) = <\d", text)
    assert ("pwms = <&{/" in text) != has_labels


@pytest.mark.parametrize("name, path", [("nxp-unpair", "/ldb-display-controller"),
                                        ("port-beside-ports", "/bridge")])
def test_flat_source_gives_its_own_labels(tmp_path, name, path):
    said, text = include_file(tmp_path, fitting.TREES / f"{name}.dts", ONE)
    made = fitting.result_of(said, text, read.parse(fitting.small_tree(name, text)))
    assert "power-supply = <&vdd>;" in text and "/plugin/" not in text
    assert made.board.chain.links == 1 and made.board.chain.device.path == path


@pytest.mark.soc
def test_from_a_boards_source_to_its_rehearsal(tmp_path, results):
    (tmp_path / "board.dtb").write_bytes(mainline.tree(TQ))
    include_file(tmp_path, tmp_path / "board.dtb", ONE)
    path = mainline.files(sources.DEFAULT)[f"{TQ}.dts"]
    blob, _ = built(tmp_path, path, '#include "panel.dtsi"')
    run = rehearsal.rehearse(read.parse(blob), results / "logs/include-file.log")
    assert run.problems == [] and run.pixel_hz == pytest.approx(69300000, abs=5000)
