# SPDX-License-Identifier: GPL-2.0-only
"""Run auo-lvds overlay as a user does, and hold it against dtc and the check."""

import re
from pathlib import Path
from typing import NamedTuple, Optional

from common import command

from auo_lvds.tree.checking import check
from auo_lvds.tree.checking.findings import Subject, verdicts
from auo_lvds.tree.reading import compiled, read
from lab.trees import dtc

TREES = Path(__file__).parent / "trees"
ASPECTS = ("picture", "colours", "backlight", "VDD's sequence")


class Result(NamedTuple):
    said: str
    # Neither is there after a refusal.
    text: Optional[str] = None
    it: Optional[Subject] = None

    @property
    def verdicts(self):
        return re.findall(f"(?m)^(?:{'|'.join(ASPECTS)}): .*", self.said)

    @property
    def states(self):
        return " ".join(line.split(": ")[1] for line in self.verdicts)

    @property
    def header(self):
        return " ".join(self.text.partition("*/")[0].replace("\n *", " ").split())

    def node(self, path):
        return next(node for node in self.it.panel.root.walk() if node.path == path)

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
    result, findings = Result(done.stdout, text, Subject(panel)), check.judge(root)
    assert "--force" in words or check.errors(findings) == []
    assert result.verdicts == verdicts(findings)
    assert all(line in result.header for line in result.verdicts)
    return result
