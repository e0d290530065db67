# SPDX-License-Identifier: GPL-2.0-only
"""Run auo-lvds overlay as a user does, and hold it against dtc and the check."""

import re
from pathlib import Path
from typing import NamedTuple, Optional

from common import command

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.reading import compiled, read
from lab.trees import dtc

TREES = Path(__file__).parent / "trees"
ASPECTS = ("picture", "colours", "backlight", "VDD's sequence")


def codes_in(text):
    return re.findall(r"(?m) \[([a-z0-9-]+)\]$", text)


class Result(NamedTuple):
    said: str
    # Neither is there after a refusal.
    text: Optional[str] = None
    board: Optional[Board] = None

    @property
    def verdicts(self):
        """Four blocks: each verdict's line, with the findings under it."""
        return re.findall(f"(?m)^(?:{'|'.join(ASPECTS)}): .*(?:\n  .*)*", self.said)

    @property
    def codes(self):
        """Those of the findings under each verdict, as four lists of strings."""
        return [codes_in(block) for block in self.verdicts]

    @property
    def states(self):
        return " ".join(block.split("\n")[0].split(": ")[1] for block in self.verdicts)

    @property
    def header(self):
        return " ".join(self.text.partition("*/")[0].replace("\n *", " ").split())

    def node(self, path):
        return next(node for node in self.board.panel.root.walk() if node.path == path)

    def refuses(self, cause):
        return not self.text and re.search(f"(?m)^error: .*{cause}", self.said)


def small_tree(name, more=""):
    """One of tests/trees, or source that may include their parts."""
    text = name if "{" in name else (TREES / f"{name}.dts").read_text()
    return dtc.build(text + more, f"-i{TREES}")


def overlay(folder, tree, *words):
    (folder / "board.dtb").write_bytes(tree)
    out = folder / "out.dtso"
    out.unlink(missing_ok=True)
    done = command("overlay", folder / "board.dtb", *words, "-o", out)
    assert out.exists() == (done.returncode == 0) and "Traceback" not in done.stdout
    if done.returncode:
        return Result(done.stdout)

    text = out.read_text()
    root = read.parse(compiled.dtb(tree, text))
    panel = next(node for node in root.children
                 if node.name.startswith("panel-auo") and not node.disabled_at)
    result, findings = Result(done.stdout, text, Board(panel)), check.check_tree(root)
    assert "--force" in words or check.errors(findings) == []
    assert result.codes == [codes_in(block) for block in verdicts(findings)]
    assert all(" ".join(block.split()) in result.header for block in result.verdicts)
    return result
