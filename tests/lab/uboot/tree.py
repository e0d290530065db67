# SPDX-License-Identifier: GPL-2.0-only
"""make u-boot, which adds the driver to a U-Boot source, and Debian's U-Boot source.

make u-boot imports this module on any host, with only Python's standard library.
"""

from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, ROOT, cached, locked, run, run_long, write
from lab.kernels import debs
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
    """Add the driver, or update it."""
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


def add_to(usrc: str) -> int:
    if not usrc:
        raise ToolError("name the U-Boot source: make u-boot USRC=<directory>")
    add(Path(usrc).expanduser())
    print(f"Added to {usrc}, as {FOLDER}. Enable CONFIG_PANEL_AUO_LVDS.\n"
          "The driver is experimental: it has never run on a board.")
    return 0


def with_driver() -> Path:
    """Hard links cost nothing, and add() replaces files without rewriting them."""
    source = debian_source()
    tree = cached(CACHE / "u-boot-with-driver",
                  lambda path: run(["cp", "-alT", source, path]))
    with locked(tree):
        add(tree)
    return tree
