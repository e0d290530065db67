# SPDX-License-Identifier: GPL-2.0-only
"""The three ways in which users build the driver. Each must be safe."""

import re
from functools import cache

import pytest

from lab.host import BUILD, cached, digest, run
from lab.kernels import kernel, modules, sources, stock
from lab.targets import intree

BUILDS = OUT_OF_TREE, IN_TREE, NO_OPTIONS = ("out-of-tree", "in-tree", "no-options")
every_build = pytest.mark.parametrize("build", BUILDS)


def headers_of(arch, series, *compiler):
    """A kernel that the tests have anyway, where one will do."""
    if (arch, compiler) == ("arm64", ()):
        if series in (sources.DEFAULT, sources.NEWEST, sources.resolve("newest")[0]):
            return kernel.build("board", series)
        if series in sources.RELEASED:
            return stock.kernel(series)
    if (arch, series, compiler) == ("arm", sources.DEFAULT, ()):
        return kernel.build("exynos", series)
    return kernel.prepare(arch, series, *compiler)


def kernel_declares(header, name):
    """Vendors backport features, so a version number would not tell."""
    return name in (sources.source() / "include" / header).read_text()


def counts_off_on_delay_from_probe():
    """Where the regulator core does not, the driver waits for the off time itself."""
    return not kernel_declares("linux/regulator/driver.h", "last_off_jiffy")


def imports(folder):
    """readelf, unlike nm, reads the objects of every architecture."""
    symbols = run(["readelf", "-sW", folder / "panel-auo-lvds.o"])
    return set(re.findall(r" UND (\w+)", symbols))


def compile_as_in_tree(files, on, folder, target="modules"):
    """Only the kernel's own files and rules are used, with every option at its default.

    Returns what the compiler said.
    """
    prefix = f"{modules.DRIVER}/"
    intree.write(folder, {name.removeprefix(prefix): text
                          for name, text in files.items() if name.startswith(prefix)})
    options = re.findall(r"(?m)^config (\w+)", files[f"{prefix}Kconfig"])[1:]
    (folder / "Kbuild").write_text(
        "CONFIG_DRM_PANEL_AUO_LVDS := m\n"
        + "".join(f"CONFIG_{name} := y\nccflags-y += -DCONFIG_{name}\n"
                  for name in options)
        + files[f"{prefix}Makefile"].replace(f"$(srctree)/{modules.DRIVER}", "$(src)"))
    return run(on.make("-s", "W=1", f"M={folder}", target))


@cache
def in_tree(on):
    files = intree.all_files((on.tree / "source").resolve())
    key = digest(str(on.image.stat().st_mtime_ns), *files.values())

    def fill(folder):
        (folder / modules.WARNINGS).write_text(compile_as_in_tree(files, on, folder))

    folder = cached(BUILD / f"modules/{on.name}-in-tree-{key}", fill)
    return folder / "panel-auo-lvds.ko"


def module(build, on):
    if build == IN_TREE:
        return in_tree(on)
    flags = modules.CORE_ALONE if build == NO_OPTIONS else ()
    return modules.build(on, *flags)["panel-auo-lvds"]


def files(build, on):
    """For a guest, in place of the usual module."""
    return {"m/panel-auo-lvds.ko": modules.content(module(build, on))}
