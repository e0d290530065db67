# SPDX-License-Identifier: GPL-2.0-only
"""Build the driver and the virtual board, in a copy of their sources."""

import shutil
from functools import cache
from pathlib import Path

from .host import BUILD, ROOT, digest, locked, run
from .kernel import Kernel

SOURCES = ("Kbuild", "compat/*.*", "drivers/gpu/drm/panel/*", "kunit/*",
           "tools/board/*")
PRODUCTS = (".o", ".ko", ".mod", ".cmd", ".d")


def copy_sources(target: Path) -> Path:
    """Kbuild writes beside the sources, so each kernel needs its own copy."""
    for pattern in SOURCES:
        for source in ROOT.glob(pattern):
            copy = target / source.relative_to(ROOT)
            if source.suffix in PRODUCTS or source.is_dir():
                continue
            if not copy.exists() or copy.read_bytes() != source.read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, copy)
    return target


@cache
def build(kernel: Kernel, *flags: str) -> dict[str, Path]:
    """Return every module that a guest could load, by name."""
    work = BUILD / "modules" / f"{kernel.name}-{digest(*flags)}"
    with locked(work):
        copy_sources(work)
        run(kernel.make(f"M={work}", *flags, "modules"))
        if kernel.arch == "arm64":
            run(kernel.make(f"M={work}/tools/board", "modules"))
    return {path.stem: path for top in (kernel.modules, work)
            for path in top.rglob("*.ko")}
