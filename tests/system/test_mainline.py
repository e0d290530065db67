# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds on every device tree of the newest kernel that has an LVDS panel."""

import pytest

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.hardware import devices
from auo_lvds.tree.planning import fit, sites
from auo_lvds.tree.reading import compiled, read
from lab.kernels import sources
from lab.targets import survey
from lab.trees import dtc, mainline, trial

pytestmark = pytest.mark.slow
PARTS = 4


def best_fit(tree):
    """For the first panel that is not refused, or else the last."""
    for model in trial.MODELS[:3]:
        made = fit.fit(read.parse(tree), trial.request_for(model))
        if not check.errors(made.findings):
            break
    return made


@pytest.mark.parametrize("part", range(PARTS))
def test_no_rehearsal_contradicts_an_overlay(results, part):
    """While the newest kernel is the manual's, each board must have its row there."""
    paths = [*mainline.with_lvds_panel(), *mainline.with_unfinished_panel()]
    boards = {path.stem: trial.every_panel(path, results / "logs/mainline")
              for path in paths[part::PARTS]}
    assert {(name, model): one.problems for name, board in boards.items()
            for model, one in board.items() if one.problems} == {}
    assert any(one.ran for board in boards.values() for one in board.values())

    if f"Linux {sources.resolve(sources.NEWEST)[0]} has" in survey.PAGE.read_text():
        table = survey.read_table()
        listed = {row[0] for row in table}
        assert [row for name in listed.intersection(boards)
                for row in survey.rows(name, boards[name]) if row not in table] == []


def test_every_device_of_every_chain_has_a_row():
    unknown = set()
    for path in mainline.with_lvds_panel():
        made = best_fit(path.read_bytes())
        unknown |= {found.text
                    for found in made.findings if found.code is Code.DRIVER_UNKNOWN}
    assert len(unknown) <= (0 if sources.resolve(sources.NEWEST)[0] == "7.3"
                            else 20), unknown


@pytest.mark.parametrize("part", range(PARTS))
def test_shipped_trees_get_an_overlay_that_fdtoverlay_takes(part):
    """Every device tree that names an LVDS encoder, without symbols."""
    encoders = {name for name, row in devices.DEVICES.items()
                if row.sends is devices.Signal.LVDS and not row.needs_panel_lvds}
    names = [name for name in mainline.suspects(sources.DEFAULT, encoders)
             if f"{name}.dts" in mainline.files(sources.DEFAULT)]
    fitted = 0
    for name in names[part::PARTS]:
        tree = mainline.as_shipped(name)
        try:
            made = best_fit(tree)
        except ToolError:
            # Only a device tree that records no panel's wiring may be refused.
            assert not mainline.has_lvds_panel(read.parse(tree), sources.DEFAULT), name
            continue
        merged = check.check_tree(read.parse(compiled.dtb(tree, made.text)))
        assert trial.essence(merged) == trial.essence(made.findings), name
        fitted += 1
    assert fitted > 20


def test_no_false_error_when_only_the_compatible_changes():
    """What is left is each board's own wiring, which a notebook panel may not suit."""
    true = {Code.PROPERTY_UNKNOWN, Code.VDD_VOLTAGE, Code.VLED_VOLTAGE,
            Code.PWM_FREQUENCY, Code.VDD_TOO_SLOW, Code.SIGNAL_WITHOUT_VDD,
            Code.DEVICE_DISABLED, Code.GPIO_CONFLICT, Code.PWM_CONFLICT,
            Code.NEEDS_PANEL_LVDS, Code.MAPPING_MISSING, Code.MAPPING_UNSUPPORTED,
            Code.GRAPH_ONE_WAY, Code.PWM_LEVELS_FALL, Code.CLOCK_MISMATCH,
            Code.MAPPING_MISMATCH}
    for path in mainline.with_lvds_panel():
        old = sites.every(read.parse(path.read_bytes()))[0].panel
        root = read.parse(dtc.amend(
            path.read_bytes(), f'&{{{old}}} {{ compatible = "auo,lvds-panel"; }};'))
        assert [found.line for found in check.errors(check.check_tree(root))
                if found.code not in true] == [], path.name
