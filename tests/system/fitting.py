# SPDX-License-Identifier: GPL-2.0-only
"""Run auo-lvds overlay as a user does, and check its result with dtc."""

import io
import re
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple, Optional
from unittest import mock

from auo_lvds import cli
from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.findings import verdicts
from auo_lvds.tree.reading import compiled, read
from lab.trees import dtc

TREES = Path(__file__).parent / "trees"
ASPECTS = ("picture", "colours", "backlight", "VDD's sequence")
# Only overlay knows of these: the device tree that it writes shows no guess.
GUESSES = {"link-count-guessed", "mapping-guessed"}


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

    def refuses_for(self, *codes):
        errors = "\n".join(re.findall(r"(?m)^  error: .*", self.said))
        return not self.board and set(codes) <= set(codes_in(errors))

    def refuses(self, cause):
        """For an error of the command's own, which is not a finding."""
        return not self.text and re.search(f"(?m)^error: .*{cause}", self.said)


def small_tree(name, more=""):
    """One of tests/trees, or source that may include their parts."""
    text = name if "{" in name else (TREES / f"{name}.dts").read_text()
    return dtc.build(text + more, f"-i{TREES}")


def in_process(*words):
    """The command's exit status, and all that it printed."""
    said = io.StringIO()
    with mock.patch.object(sys, "argv", ["auo-lvds", *map(str, words)]), \
            redirect_stdout(said), redirect_stderr(said):
        return cli.main(), said.getvalue()


def result_of(said, text, root, is_forced=False):
    """check must say of the new device tree what overlay said."""
    panel = next(node for node in root.children
                 if node.name.startswith("panel-auo") and not node.disabled_at)
    result, findings = Result(said, text, Board(panel)), check.check_tree(root)
    assert is_forced or check.errors(findings) == []
    assert [[code for code in codes if code not in GUESSES] for codes in result.codes] \
        == [codes_in(block) for block in verdicts(findings)]
    return result


def overlay(folder, tree, *words, suffix=".dtso"):
    (folder / "board.dtb").write_bytes(tree)
    out = folder / f"out{suffix}"
    out.unlink(missing_ok=True)
    status, said = in_process("overlay", folder / "board.dtb", *words, "-o", out)
    assert out.exists() == (status == 0)
    if status:
        return Result(said)
    if suffix == ".dtb":
        return result_of(said, None, read.load(str(out)), "--force" in words)

    text = out.read_text()
    result = result_of(said, text, read.parse(compiled.dtb(tree, text)),
                       "--force" in words)
    assert all(" ".join(block.split()) in result.header for block in result.verdicts)
    return result
