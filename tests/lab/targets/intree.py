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
from lab.kernels.modules import DRIVER
from lab.targets import series
from lab.trees import schema

Files = dict[str, str]

PANEL = "drivers/gpu/drm/panel"
TESTS = f"{PANEL}/auo-lvds-tests"
BINDINGS = "Documentation/devicetree/bindings/display/panel"
COMMON_BINDING = f"{BINDINGS}/auo,lvds-common.yaml"
BINDING = f"{BINDINGS}/auo,b140xw03.yaml"
GENERIC_BINDING = f"{BINDINGS}/auo,lvds-panel.yaml"
ABI = "Documentation/ABI/testing/sysfs-driver-panel-auo-lvds"
AUTHOR = ("panel-auo-lvds contributors", "panel-auo-lvds@example.org")
SECTION = "DRM DRIVER FOR AUO LVDS NOTEBOOK PANELS"

COMPAT = "panel-auo-lvds-compat.h"
# The compatibility header cannot make up for these in a tree.
NEEDED = {"include/drm/drm_edid.h": "drm_edid_connector_add_modes"}

NAMED_BINDING = """dt-bindings: display: panel: Add AUO LVDS notebook panels

These panels need their backlight supply, PWM and enable pin switched in
order with the logic supply, which the simple panel binding cannot say."""
ANY_BINDING = """dt-bindings: display: panel: auo: Add any notebook LVDS panel

Other makers' notebook panels have the same pins, and the same order. Let
the EDID or panel-timing give the mode, and the node the long waits."""
SUITE = """drm/panel: auo-lvds: Add KUnit tests

Cover the arithmetic on modes, delays and the PWM, and each descriptor
against its datasheet."""
# The core and the PWM. With their binding and their tests, they are four patches.
MERGEABLE_PARTS = 2
COVER_SUBJECT = "drm/panel: Add a driver for AUO LVDS notebook panels"
COVER = """\
These panels may have power without a signal for 50 ms at most, and need
their backlight's supply, PWM and enable pin switched in order.
panel-simple and panel-lvds can do neither.

Patches 1 to 4 can be merged by themselves: the binding, the driver, the
PWM backlight and the KUnit tests. The rest is optional. Each later patch
adds a part behind a Kconfig option of its own, and no earlier patch has
a call or a stub for it. The core does keep the mask of lines that the
splash patch spares.

All of this has run under emulation only, not on a physical panel."""


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def insert(text: str, block: str, entry: str, name: str) -> str:
    """Put a block ahead of the first entry whose name sorts after ours."""
    later = (m for m in re.finditer(entry, text, re.MULTILINE) if m[1].upper() > name)
    match = next(later, None)
    if not match:
        raise ToolError(f"found no place for {name} in the tree")
    return text[:match.start()] + block + text[match.start():]


def headers(compat: str) -> list[str]:
    return [f"include/{name}" for name in re.findall(r"#include <(.*)>", compat)]


def compat_files(tree: Path) -> Files:
    """The source is written for today's kernels. An older tree gets the header too."""
    files = {}
    compat = read(ROOT / "compat" / COMPAT)
    declared = set(re.findall(r"\w+", re.sub(r"(?s)/\*.*?\*/", "", "".join(
        read(tree / name) for name in headers(compat)))))
    if not declared.issuperset(re.findall(r"#ifndef HAVE_(\w+)", compat)):
        have = sorted(declared.intersection(re.findall(r"HAVE_(\w+)", compat)))
        licence, _, rest = compat.partition("\n")
        files[f"{DRIVER}/{COMPAT}"] = "\n".join(
            [licence, *(f"#define HAVE_{name}" for name in have), rest])
    return files


def steps(tree: Path) -> Iterator[tuple[str, Files]]:
    """Each patch's message, and the files that it writes."""
    for header, name in NEEDED.items():
        if name not in read(tree / header):
            raise ToolError(f"{header} lacks {name}(), so the driver does not fit "
                            "this tree; build it outside, with make KDIR=")

    # Start from the tree as it would be without an earlier run, of any release.
    kconfig = re.sub(r"(?m)^(config DRM_PANEL_AUO_LVDS\w*|source .*auo-lvds.*)\n"
                     r"(?:\t.*\n|\n)*", "", read(tree / PANEL / "Kconfig"))
    makefile = re.sub(r"(?m)^.*(AUO_LVDS|panel-auo-lvds).*\n", "",
                      read(tree / PANEL / "Makefile"))
    people = re.sub(rf"(?m)^{SECTION}\n(?:\w:.*\n)*\n", "", read(tree / "MAINTAINERS"))
    paths: list[str] = []

    def maintainers(*more: str) -> Files:
        paths.extend(more)
        block = "{}\nM:\t{} <{}>\nS:\tMaintained\n".format(SECTION, *AUTHOR)
        block += "".join(f"F:\t{path}\n" for path in sorted(paths)) + "\n"
        return {"MAINTAINERS": insert(people, block, r"^(DRM DRIVER FOR .*)", SECTION)}

    def menus(*folders: tuple[str, str]) -> Files:
        entries = "".join(f'source "{folder}/Kconfig"\n\n' for _, folder in folders)
        rules = "".join(f"obj-$(CONFIG_{symbol}) += {Path(folder).name}/\n"
                        for symbol, folder in folders)
        name = series.SYMBOL
        return {f"{PANEL}/Kconfig": insert(kconfig, entries, r"^config (\w+)", name),
                f"{PANEL}/Makefile": insert(makefile, rules,
                                            r"^obj-\$\(CONFIG_(\w+)", name)}

    def documents(*names: str) -> Files:
        files = {name: read(ROOT / name) for name in names}
        if not (tree / schema.FOLDER / schema.DUAL_PORTS).exists():
            files = {name: schema.without_dual_ports(text)
                     for name, text in files.items()}
        return files | maintainers(*names)

    def suite(count: int) -> Files:
        rules = series.as_of(count, ROOT / "kunit/Makefile")
        files = {f"{TESTS}/{path.name}": read(path)
                 for path in (ROOT / "kunit").iterdir()
                 if path.name in ("Kconfig", ".kunitconfig") or path.suffix == ".h"
                 or (path.suffix == ".c" and f"{path.stem}.o" in rules)}
        return files | {f"{TESTS}/Makefile": rules}

    yield NAMED_BINDING, documents(COMMON_BINDING, BINDING)

    compat = compat_files(tree)
    for count, part in enumerate(series.PARTS, 1):
        paths_so_far = [path for each in series.PARTS[:count] for path in each.files]
        paths_so_far += [ROOT / DRIVER / "Kconfig", ROOT / DRIVER / "Makefile"]
        files = {f"{DRIVER}/{path.name}": series.as_of(count, path)
                 for path in paths_so_far}
        if compat:
            files[f"{DRIVER}/Makefile"] += \
                f"ccflags-y += -include $(srctree)/{DRIVER}/{COMPAT}\n"

        if part is series.CORE:
            files |= compat | menus((series.SYMBOL, DRIVER)) | maintainers(f"{DRIVER}/")
        if count > MERGEABLE_PARTS:
            files |= suite(count)
        if part.feature == "OPTIONS":
            files |= documents(ABI)
        if part.feature == "GENERIC":
            yield ANY_BINDING, documents(GENERIC_BINDING)
        yield f"{part.subject}\n{part.body}", files

        if count == MERGEABLE_PARTS:
            yield SUITE, suite(count) | maintainers(f"{TESTS}/") | menus(
                (series.SYMBOL, DRIVER), (f"{series.SYMBOL}_KUNIT_TEST", TESTS))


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
    write(tree, {name: text for _, files in steps(tree)
                 for name, text in files.items()})
    # Earlier releases kept the driver's files beside the other panels'.
    for stale in (tree / PANEL).glob("panel?auo?lvds*.[ch]"):
        stale.unlink()
    print(f"Added to {tree}. Enable CONFIG_DRM_PANEL_AUO_LVDS; the KUnit suite "
          f"is in {TESTS}.")
    return 0


def patches(ksrc: str) -> int:
    """The tree is only read."""
    tree = named_tree(ksrc)
    if (tree / GENERIC_BINDING).exists():
        raise ToolError(f"{ksrc} has the driver already")
    every = list(steps(tree))
    git = ["git", "-c", f"user.name={AUTHOR[0]}", "-c", f"user.email={AUTHOR[1]}",
           "-c", "commit.gpgsign=false", "-c", "format.signOff=false"]
    before = {name: read(tree / name) for _, files in every for name in files
              if (tree / name).exists()}
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        run([*git, "init", "-q"], cwd=work)
        for message, files in (("base", before), *every):
            write(work, files)
            run([*git, "add", "-f", "."], cwd=work)
            run([*git, "commit", "-qF-"], cwd=work, stdin=message)
        made = run([*git, "format-patch", "--cover-letter", f"-{len(every)}", "-o",
                    fresh(BUILD / "patches")], cwd=work)
    cover = Path(made.splitlines()[0])
    cover.write_text(read(cover).replace("*** SUBJECT HERE ***", COVER_SUBJECT)
                     .replace("*** BLURB HERE ***", COVER), encoding="utf-8")
    for path in made.splitlines():
        print(os.path.relpath(path))
    print("Apply them with git am, but for the cover letter, and add your own "
          "sign-off.")
    return 0
