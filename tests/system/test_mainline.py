# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds on every tree of the newest kernel that has an LVDS panel."""

import pytest

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import check
from auo_lvds.tree.hardware import devices
from auo_lvds.tree.planning import fit, sites
from auo_lvds.tree.reading import compiled, read
from lab.kernels import sources
from lab.targets import survey
from lab.trees import dtc, mainline, trial

pytestmark = pytest.mark.slow
PARTS = 4
TRUE_REFUSALS = ("no LVDS panel whose wiring could be kept", "no LVDS encoder",
                 "does not say which encoder")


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

    page = survey.PAGE.read_text()
    if f"Linux {sources.resolve(sources.NEWEST)[0]} has" in page:
        rows = [survey.row(*pair) for pair in boards.items() if f'"{pair[0]}"' in page]
        assert [row for row in rows if row not in page] == []


def test_every_device_of_every_chain_has_a_row():
    unknown = set()
    for path in mainline.with_lvds_panel():
        made = best_fit(path.read_bytes())
        unknown |= {found.text
                    for found in made.findings if "not checked" in found.text}
    assert len(unknown) <= (0 if sources.resolve(sources.NEWEST)[0] == "7.3"
                            else 20), unknown


@pytest.mark.parametrize("part", range(PARTS))
def test_shipped_trees_get_an_overlay_that_fdtoverlay_takes(part):
    """Every tree that names an LVDS encoder, without symbols, finished or not."""
    encoders = {name for name, row in devices.DEVICES.items()
                if row.sends is devices.Signal.LVDS and not row.needs_panel_lvds}
    names = [name for name in mainline.suspects(sources.DEFAULT, encoders)
             if f"{name}.dts" in mainline.files(sources.DEFAULT)]
    fitted = 0
    for name in names[part::PARTS]:
        tree = mainline.as_shipped(name)
        try:
            made = best_fit(tree)
        except ToolError as error:
            assert any(words in str(error) for words in TRUE_REFUSALS), name
            continue
        assert check.check_tree(read.parse(compiled.dtb(tree, made.text))) \
            == made.findings, name
        fitted += 1
    assert fitted > 20


def test_no_false_error_when_only_the_compatible_changes():
    """What is left is each board's own wiring, which a notebook panel may not suit."""
    true = ("outside lvds-panel's", "without a signal", "before the signal starts",
            "VDD is switched", "which is disabled", "is claimed by", "Allwinner",
            "set data-mapping", "does not point back", "after the signal stops",
            "brightness-levels fall", "burst mode", "is sent vesa-24")
    for path in mainline.with_lvds_panel():
        old = sites.every(read.parse(path.read_bytes()))[0].panel
        root = read.parse(dtc.amend(
            path.read_bytes(), f'&{{{old}}} {{ compatible = "auo,lvds-panel"; }};'))
        for text in check.errors(check.check_tree(root)):
            assert " is not read" in text \
                or any(words in text for words in true), path.name
