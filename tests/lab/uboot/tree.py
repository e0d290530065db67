# SPDX-License-Identifier: GPL-2.0-only
"""Debian's U-Boot source, and the driver as part of a U-Boot tree."""

from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, ROOT, cached, locked, run, run_long
from lab.kernels import debs
from lab.targets.intree import write
from lab.uboot import models

SUITE = "trixie"
VIDEO = "drivers/video"
FOLDER = f"{VIDEO}/auo_lvds"
MENU = f'source "{FOLDER}/Kconfig"\n\n'
RULE = "obj-$(CONFIG_$(PHASE_)PANEL_AUO_LVDS) += auo_lvds/\n"


def debian_source() -> Path:
    def fill(path: Path) -> None:
        run_long("Downloading U-Boot's source",
                 ["apt-get", *debs.refresh(debs.SOURCE, SUITE), "source",
                  "--download-only", "--tar-only", "u-boot"], Path(f"{path}.log"), path)
        archive = next(path.glob("*.orig.tar.*"))
        run_long(f"Unpacking {archive.name}",
                 ["tar", "--strip-components=1", "-xf", archive], Path(f"{path}.log"),
                 path)

    return cached(CACHE / "u-boot", fill)


def add(tree: Path) -> None:
    """It can be added again, to update it."""
    if not (tree / VIDEO / "panel-uclass.c").exists():
        raise ToolError(f"{tree} is not a U-Boot source tree: it has no "
                        f"{VIDEO}/panel-uclass.c")
    if "struct cyclic_info *cyclic, cyclic_func_t" not in "".join(
            path.read_text() for path in tree.glob("include/cyclic.h")):
        raise ToolError(f"{tree} is too old: its cyclic_register() is not that of "
                        "U-Boot 2025.01")
    menu = (tree / VIDEO / "Kconfig").read_text().replace(MENU, "")
    rules = (tree / VIDEO / "Makefile").read_text().replace(RULE, "")
    if "config SIMPLE_PANEL\n" not in menu:
        raise ToolError(f"found no place for the driver in {VIDEO}/Kconfig")

    files = {f"{FOLDER}/{path.name}": path.read_text()
             for path in (ROOT / "u-boot").iterdir() if path.is_file()}
    files[f"{FOLDER}/models.h"] = models.header()
    files[f"{VIDEO}/Kconfig"] = menu.replace("config SIMPLE_PANEL\n",
                                             f"{MENU}config SIMPLE_PANEL\n", 1)
    files[f"{VIDEO}/Makefile"] = rules + RULE
    write(tree, files)


def with_driver() -> Path:
    """Hard links cost nothing, and add() replaces files without rewriting them."""
    source = debian_source()
    tree = cached(CACHE / "u-boot-with-driver",
                  lambda path: run(["cp", "-alT", source, path]))
    with locked(tree):
        add(tree)
    return tree
