# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds on every tree of the newest kernel that has an LVDS panel."""

import pytest

from auo_lvds.tree import check, encoders, panels, read
from lab.kernels import sources
from lab.targets import survey
from lab.trees import dtc, mainline

pytestmark = pytest.mark.slow
PARTS = 4


@pytest.mark.parametrize("part", range(PARTS))
def test_each_tree_is_rehearsed_or_refused(results, part):
    """While the newest kernel is the manual's, each board must be where it lists it."""
    verdicts = [survey.try_board(path, results / "logs/mainline")
                for path in mainline.with_lvds_panel()[part::PARTS]]
    assert {v.board: v.problems for v in verdicts if v.problems} == {}
    assert sum(bool(verdict.model) for verdict in verdicts) > 0.6 * len(verdicts)

    page = survey.PAGE.read_text()
    if f"Linux {sources.resolve(sources.NEWEST)[0]} has" in page:
        listed = {board.strip(";"): group.partition(" (")[0]
                  for group in page.split("\n\n") for board in group.split()}
        for verdict in verdicts:
            assert listed.get(verdict.board, survey.heading(verdict)) == \
                survey.heading(verdict), verdict


def test_no_false_error_when_only_the_compatible_changes():
    """What is left is each board's own wiring, which a notebook panel may not suit."""
    true = ("outside lvds-panel's", "without a signal", "before the signal starts",
            "VDD is switched", "which is disabled", "is claimed by", "Allwinner",
            "set data-mapping", "does not point back", "after the signal stops")
    known, trees = 0, mainline.with_lvds_panel()
    for path in trees:
        old = next(node for node in panels.lvds(read.parse(path.read_bytes()))
                   if not node.disabled_at)
        root = read.parse(dtc.amend(
            path.read_bytes(), f'&{{{old}}} {{ compatible = "auo,lvds-panel"; }};'))
        for level, text in check.check(root):
            assert level != "error" or any(words in text for words in true), path.name
        known += bool(encoders.video(panels.ours(root)[0]).encoder)
    assert known > 0.97 * len(trees) > 150
