# SPDX-License-Identifier: GPL-2.0-only
"""make in-tree and make patches: the driver as part of a kernel tree."""

import os
import re
import tempfile
from pathlib import Path
from typing import Iterator

from auo_lvds.errors import ToolError
from lab.host import BUILD, ROOT, fresh, run
from lab.kernels import sources
from lab.targets import series
from lab.targets.series import Files

PANEL = "drivers/gpu/drm/panel"
TESTS = f"{PANEL}/auo-lvds-tests"
BINDING = "Documentation/devicetree/bindings/display/panel/auo,lvds-panel.yaml"
ABI = "Documentation/ABI/testing/sysfs-driver-panel-auo-lvds"
AUTHOR = ("panel-auo-lvds contributors", "panel-auo-lvds@example.org")
SECTION = "DRM DRIVER FOR AUO LVDS NOTEBOOK PANELS"

COMPAT = "panel-auo-lvds-compat.h"
# The compatibility header cannot make up for these in a tree.
NEEDED = {"include/drm/drm_edid.h": "drm_edid_connector_add_modes"}

MESSAGES = ("""dt-bindings: display: panel: Add AUO LVDS notebook panels

These panels need their backlight supply, PWM and enable pin switched in
order with the logic supply, which the simple panel binding cannot say.
One more compatible covers any other such panel.""",
            """drm/panel: Add a driver for AUO LVDS notebook panels

The datasheets limit how long VDD may be on without a signal, and order
the backlight's three lines. panel-simple and panel-lvds break both.
Each wait here is a deadline from the edge that starts it.

This has run under emulation only, not on a physical panel.""",
            *(feature.message for feature in series.FEATURES),
            """drm/panel: auo-lvds: Add KUnit tests

Cover the arithmetic on modes, delays and the PWM, the reading of EDIDs,
and each descriptor against its datasheet.""")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def ours(name: str) -> str:
    """One of our Kconfig files or Makefiles, as a part of a larger one."""
    return read(ROOT / name).partition("\n")[2]


def insert(text: str, block: str, entry: str, name: str) -> str:
    """Put a block ahead of the first entry whose name sorts after ours."""
    later = (m for m in re.finditer(entry, text, re.MULTILINE) if m[1].upper() > name)
    match = next(later, None)
    if not match:
        raise ToolError(f"found no place for {name} in the tree")
    return text[:match.start()] + block + text[match.start():]


def headers(compat: str) -> list[str]:
    return [f"include/{name}" for name in re.findall(r"#include <(.*)>", compat)]


def driver_files(tree: Path) -> Files:
    """The source is written for today's kernels. An older tree gets the header too."""
    files = {f"{PANEL}/{path.name}": read(path)
             for path in sorted((ROOT / PANEL).glob("*.[ch]"))}
    compat = read(ROOT / "compat" / COMPAT)
    declared = set(re.findall(r"\w+", re.sub(r"(?s)/\*.*?\*/", "", "".join(
        read(tree / name) for name in headers(compat)))))
    if not declared.issuperset(re.findall(r"#ifndef HAVE_(\w+)", compat)):
        have = sorted(declared.intersection(re.findall(r"HAVE_(\w+)", compat)))
        files[f"{PANEL}/{COMPAT}"] = compat.replace("_H\n\n", "_H\n\n" + "".join(
            f"#define HAVE_{name}\n" for name in have) + "\n", 1)
        main = f"{PANEL}/panel-auo-lvds.h"
        files[main] = files[main].replace('#include "',
                                          f'#include "{COMPAT}"\n#include "', 1)
    return files


def steps(tree: Path) -> Iterator[Files]:
    """The files that each patch writes."""
    for header, name in NEEDED.items():
        if not re.search(rf"\b{name}\b", read(tree / header)):
            raise ToolError(f"{header} lacks {name}(), so the driver does not fit "
                            "this tree; build it outside, with make KDIR=")

    # Start from the tree as it would be without an earlier run.
    kconfig = re.sub(r"(?m)^config DRM_PANEL_AUO_LVDS\w*\n(?:\t.*\n|\n)*", "",
                     read(tree / PANEL / "Kconfig"))
    makefile = re.sub(r"(?m)^.*(AUO_LVDS|panel-auo-lvds).*\n", "",
                      read(tree / PANEL / "Makefile"))
    people = re.sub(rf"(?m)^{SECTION}\n(?:\w:.*\n)*\n", "", read(tree / "MAINTAINERS"))

    def maintainers(*paths: str) -> Files:
        block = "{}\nM:\t{} <{}>\nS:\tMaintained\n".format(SECTION, *AUTHOR)
        block += "".join(f"F:\t{path}\n" for path in sorted(paths)) + "\n"
        return {"MAINTAINERS": insert(people, block, r"^(DRM DRIVER FOR .*)", SECTION)}

    def menus(entries: str, rules: str) -> Files:
        name = "DRM_PANEL_AUO_LVDS"
        return {f"{PANEL}/Kconfig": insert(kconfig, entries, r"^config (\w+)", name),
                f"{PANEL}/Makefile": insert(makefile, rules,
                                            r"^obj-\$\(CONFIG_(\w+)", name)}

    yield {BINDING: read(ROOT / BINDING), **maintainers(BINDING)}

    *earlier, whole = series.stages({
        **driver_files(tree), "Kconfig": ours(f"{PANEL}/Kconfig") + "\n",
        "Makefile": ours(f"{PANEL}/Makefile")})
    for files in (*earlier, whole):
        entry, rules = files.pop("Kconfig"), files.pop("Makefile")
        documents = {ABI: read(ROOT / ABI)} if files is whole else {}
        paths = {BINDING, *documents, *(re.sub(r"[ch]$", "*", name) for name in files)}
        yield {**documents, **files, **menus(entry, rules), **maintainers(*paths)}

    suite = [*(ROOT / "kunit").glob("*.[ch]"), ROOT / "kunit/Makefile",
             ROOT / "kunit/.kunitconfig"]
    yield {**{f"{TESTS}/{path.name}": read(path) for path in suite},
           **menus(entry + ours("kunit/Kconfig") + "\n", rules +
                   "obj-$(CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST) += auo-lvds-tests/\n"),
           **maintainers(*paths, f"{TESTS}/")}


def write(top: Path, files: Files) -> None:
    """Each file is replaced whole or not at all."""
    for name, text in files.items():
        path, draft = top / name, top / f"{name}.new"
        if not path.exists() or read(path) != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)


def named_tree(ksrc: str) -> Path:
    if not ksrc:
        raise ToolError("say which kernel tree, with KSRC=<tree>")
    return sources.check_tree(Path(ksrc))


def in_tree(ksrc: str) -> int:
    tree = named_tree(ksrc)
    write(tree, {name: text for files in steps(tree) for name, text in files.items()})
    print(f"Added to {tree}. Enable CONFIG_DRM_PANEL_AUO_LVDS; the KUnit suite "
          f"is in {TESTS}.")
    return 0


def patches(ksrc: str) -> int:
    """The tree is only read."""
    tree = named_tree(ksrc)
    if (tree / BINDING).exists():
        raise ToolError(f"{ksrc} has the driver already")
    every = list(steps(tree))
    git = ["git", "-c", f"user.name={AUTHOR[0]}", "-c", f"user.email={AUTHOR[1]}",
           "-c", "commit.gpgsign=false", "-c", "format.signOff=false"]
    before = {name: read(tree / name) for files in every for name in files
              if (tree / name).exists()}
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        run([*git, "init", "-q"], cwd=work)
        for message, files in zip(("base", *MESSAGES), (before, *every)):
            write(work, files)
            run([*git, "add", "-f", "."], cwd=work)
            run([*git, "commit", "-qF-"], cwd=work, stdin=message)
        made = run([*git, "format-patch", f"-{len(every)}", "-o",
                    fresh(BUILD / "patches")], cwd=work)
    for path in made.splitlines():
        print(os.path.relpath(path))
    print("Apply them with git am, and add your own sign-off.")
    return 0
