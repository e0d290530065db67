# SPDX-License-Identifier: GPL-2.0-only
"""What a kernel's own Makefiles say of a source file."""

import re
from pathlib import Path
from typing import NamedTuple, Optional

RULE = re.compile(r"(?m)^\s*([\w-]+?)-(?:y|objs|\$\(CONFIG_(\w+)\))\s*[:+]?=(.*)")


class Built(NamedTuple):
    module: str
    # Those that its object and its module hang on, but not their folders.
    options: set[str]


def rule_for(folder: Path, target: str) -> Optional[tuple[str, str]]:
    """The list that has this object, and the option for that."""
    text = (folder / "Makefile").read_text() if (folder / "Makefile").exists() else ""
    for owner, option, words in RULE.findall(text.replace("\\\n", " ")):
        names = {target, f"$({target.removesuffix('.o')}-y)"}
        if names.intersection(words.split()) and f"{owner}.o" != target:
            return owner, option
    return None


def built_from(source: Path) -> Built:
    for folder in source.parents:
        target = str(source.relative_to(folder).with_suffix(".o"))
        options = set()
        while rule := rule_for(folder, target):
            owner, option = rule
            options |= {option} - {""}
            if owner == "obj":
                return Built(Path(target).stem, options)
            target = f"{owner}.o"
    raise LookupError(f"no Makefile builds {source}")
