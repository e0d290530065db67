# SPDX-License-Identifier: GPL-2.0-only
"""The files in examples/, added to the board that they are written for."""

import re
from functools import cache

import pytest

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Aspect, State, state_of
from auo_lvds.tree.reading import read
from lab.host import ROOT
from lab.kernels import sources
from lab.soc import rehearsal
from lab.trees import dtc, mainline, schema

BOARD = "imx8mp-tqma8mpql-mba8mpxl.dts"
every_example = pytest.mark.parametrize(
    "name", ["single-link", "dual-link", "external-backlight", "other-panel"])


@cache
def board_source():
    return mainline.preprocess(mainline.files(sources.DEFAULT)[BOARD])


def compiled(name):
    """The example does not go through the preprocessor, so a macro would fail."""
    return dtc.build(board_source() + (ROOT / f"examples/{name}.dtsi").read_text())


def test_manual_includes_every_example():
    page = (ROOT / "Documentation/device-tree.rst").read_text()
    names = [path.name for path in ROOT.glob("examples/*")]
    assert len(names) == len(every_example.args[1])
    assert [name for name in names
            if f"literalinclude:: ../examples/{name}" not in page] == []


@every_example
def test_example_gets_four_ok_and_no_warning(name):
    findings = check.check_tree(read.parse(compiled(name)))
    assert [state_of(findings, aspect) for aspect in Aspect] == [State.OK] * 4
    assert [found for found in findings if found.level in ("error", "warning")] == []


@every_example
@pytest.mark.slow
def test_example_meets_the_binding(name):
    assert schema.validate(compiled(name)) == []


@every_example
@pytest.mark.soc
@pytest.mark.slow
def test_example_powers_on_under_the_socs_drivers(new_log, name):
    run = rehearsal.rehearse(read.parse(compiled(name)), new_log())
    assert run.problems == [] and len(run.report.wave.edges) == 20


def test_readmes_node_is_part_of_an_example():
    [node] = re.findall(r"(?s)```dts\n(.*?)```", (ROOT / "README.md").read_text())
    assert 'compatible = "auo,' in node
    assert node in (ROOT / "examples/single-link.dtsi").read_text()
