# SPDX-License-Identifier: GPL-2.0-only
"""How the subcommands report to the user and write files."""

import sys
from pathlib import Path
from typing import Optional, Sequence

from auo_lvds.errors import ToolError


def tell(level: str, lines: Sequence[str]) -> None:
    for line in lines:
        print(f"{level}: {line}", file=sys.stderr)


def save(name: str, data: bytes, *inputs: Optional[str]) -> None:
    path = Path(name)
    if path.exists() and any(given and path.samefile(given) for given in inputs):
        raise ToolError(f"{name} is also the input: name another file")
    try:
        path.write_bytes(data)
    except OSError as error:
        raise ToolError(f"cannot write {name}: {error.strerror}") from error
