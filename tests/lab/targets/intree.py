# SPDX-License-Identifier: GPL-2.0-only
"""make in-tree and make patches: the driver as part of a kernel tree."""

import os
import re
import tempfile
from pathlib import Path
from typing import Iterator

from auo_lvds.errors import ToolError
from lab.host import BUILD, ROOT, fresh, run, write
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

COMPAT = f"{DRIVER}/compat"
COMPAT_RULES = f"""
auo-compat-dir := $(srctree)/{COMPAT}
auo-objects := $(panel-auo-lvds-y)
include $(auo-compat-dir)/driver.mk
"""
OLDEST = (5, 10)

NAMED_BINDING = """dt-bindings: display: panel: Add AUO LVDS notebook panels

These panels need their backlight supply, PWM and enable pin switched in
order with the logic supply, which the simple panel binding cannot say."""
ANY_BINDING = """dt-bindings: display: panel: auo: Add any notebook LVDS panel

Other makers' notebook panels have the same pins, and the same order. Let
the EDID or panel-timing give the mode, and let the node give the three
long delays."""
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
a call or a stub for it. No option is needed to meet the power sequence.

The driver adds device links from the display to the panel. Such links
were twice reverted from the DRM core. Here they are the panel's own, and
a link that the driver core refuses is not an error.

All of this has run under emulation only, not on a physical panel."""


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def insert(text: str, block: str, entry: str, name: str) -> str:
    """Put a block ahead of the first entry whose name sorts after ours."""
    later = (m for m in re.finditer(entry, text, re.MULTILINE) if m[1].upper() > name)
    match = next(later, None)
    if not match:
        raise ToolError(f"found no place for {name} in the kernel source")
    return text[:match.start()] + block + text[match.start():]


def compat_sources() -> list[Path]:
    """lifetime.c protects against unloading, and is only for builds outside a tree."""
    return sorted(path for pattern in ("*compat*.h", "*.mk")
                  for path in (ROOT / "compat").glob(pattern))


def headers() -> list[str]:
    """The kernel's headers that declare what the compatibility headers look for."""
    return sorted({f"include/{name}" for path in compat_sources()
                   for name in re.findall(r"#include <(.*)>", read(path))})


def compat_files(tree: Path) -> Files:
    """The driver is written for today's kernels. An older one gets compat/ too."""
    files = {f"{COMPAT}/{path.name}": read(path) for path in compat_sources()}
    code = "".join(read(tree / name) for name in headers() if (tree / name).exists())
    declared = set(re.findall(r"\w+", re.sub(r"(?s)/\*.*?\*/", "", code)))
    if declared.issuperset(re.findall(r"#ifndef HAVE_(\w+)", "".join(files.values()))):
        return {}
    return files | {f"{COMPAT}/.gitignore": "/generated/\n"}


def check_version(tree: Path) -> None:
    numbers = re.findall(r"(?m)^(?:VERSION|PATCHLEVEL) *= *(\d+)",
                         read(tree / "Makefile"))
    if tuple(map(int, numbers)) < OLDEST:
        raise ToolError("panel-auo-lvds needs Linux {}.{} or later, and this is {}"
                        .format(*OLDEST, ".".join(numbers)))


def can_run_kunit(tree: Path) -> bool:
    """Before Linux 6.0, KUnit allows only one suite in a module."""
    return "kunit_test_suites_for_module" not in read(tree / "include/kunit/test.h")


def can_select_kms_helper(tree: Path) -> bool:
    """In Linux 5.10, a panel that selects it makes a recursive dependency."""
    bridges = tree / "drivers/gpu/drm/bridge/Kconfig"
    loop = r"config DRM_PANEL_BRIDGE\n(?:\t.*\n)*\tdepends on DRM_KMS_HELPER"
    return not (bridges.exists() and re.search(loop, read(bridges)))


def steps(tree: Path) -> Iterator[tuple[str, Files]]:
    """Each patch's message, and the files that it writes."""
    check_version(tree)
    has_suite = can_run_kunit(tree)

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
            files[f"{DRIVER}/Makefile"] += COMPAT_RULES
        if not can_select_kms_helper(tree):
            files[f"{DRIVER}/Kconfig"] = files[f"{DRIVER}/Kconfig"].replace(
                "select DRM_KMS_HELPER", "depends on DRM_KMS_HELPER || !DRM_KMS_HELPER")

        if part is series.CORE:
            files |= compat | menus((series.SYMBOL, DRIVER)) | maintainers(f"{DRIVER}/")
        if has_suite and count > MERGEABLE_PARTS:
            files |= suite(count)
        if part.feature == "OPTIONS":
            files |= documents(ABI)
        if part.feature == "GENERIC":
            yield ANY_BINDING, documents(GENERIC_BINDING)
        yield f"{part.subject}\n{part.body}", files

        if has_suite and count == MERGEABLE_PARTS:
            yield SUITE, suite(count) | maintainers(f"{TESTS}/") | menus(
                (series.SYMBOL, DRIVER), (f"{series.SYMBOL}_KUNIT_TEST", TESTS))


def all_files(tree: Path) -> Files:
    return {name: text for _, files in steps(tree) for name, text in files.items()}


def named_tree(ksrc: str) -> Path:
    if not ksrc:
        raise ToolError("say which kernel source, with KSRC=<directory>")
    return sources.check_tree(Path(ksrc))


def in_tree(ksrc: str) -> int:
    tree = named_tree(ksrc)
    files = all_files(tree)
    write(tree, files)
    # Earlier releases had these, beside the other panels' files and in the driver's.
    for stale in (*(tree / PANEL).glob("panel?auo?lvds*.[ch]"),
                  *(tree / DRIVER).glob("panel-auo-lvds-compat.h")):
        stale.unlink()
    print(f"Added the driver to {tree}. Enable CONFIG_DRM_PANEL_AUO_LVDS.")
    if can_run_kunit(tree):
        print(f"The KUnit tests are in {TESTS}.")
    else:
        print("The KUnit tests are left out: they need the KUnit of Linux 6.0.")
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
    print("Apply all but the cover letter with git am, and add your own sign-off.")
    return 0
