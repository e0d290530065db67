# SPDX-License-Identifier: GPL-2.0-only
"""Other kernels and compilers, and the driver as part of a kernel tree."""

import shutil
import sys

import project
import pytest

from auo_lvds.errors import ToolError
from lab.host import CACHE, JOBS, attempt, cached, locked, run
from lab.kernels import kernel, modules, sources
from lab.targets import intree

pytestmark = pytest.mark.slow


def compile_driver(on, folder, *flags):
    """Without a vmlinux there is nothing to link against."""
    modules.copy_sources(folder)
    return attempt(on.make("-s", f"M={folder}", *flags, "panel-auo-lvds.o"))


def imports(folder):
    return set(run(["llvm-nm", "-uj", folder / "panel-auo-lvds.o"]).split())


@pytest.mark.parametrize("compiler", [(), ("LLVM=1",)], ids=["gcc", "clang"])
@pytest.mark.parametrize("arch", kernel.CROSS)
@pytest.mark.parametrize("series", ["6.1", "6.12"])
def test_builds_without_a_warning(tmp_path, series, arch, compiler):
    done = compile_driver(kernel.prepare(arch, series, *compiler), tmp_path, "W=1")
    assert (done.returncode, done.stdout) == (0, "")
    assert "drm_panel_add" in imports(tmp_path)
    assert (b"clang version" in (tmp_path / "panel-auo-lvds.o").read_bytes()) \
        == bool(compiler)


@pytest.mark.parametrize("option, named", [
    ("CONFIG_PWM", "CONFIG_PWM"), ("CONFIG_OF", "CONFIG_OF"),
    ("CONFIG_DRM_PANEL_LVDS", "CONFIG_VIDEOMODE_HELPERS")])
def test_missing_option_is_named(tmp_path, option, named):
    done = compile_driver(kernel.prepare("x86_64", "6.12", without=option), tmp_path)
    assert done.returncode and f"needs a kernel with {named}" in done.stdout
    assert "implicit" not in done.stdout


def test_later_kernels_names_are_used_where_they_exist(tmp_path):
    """No such kernel is at hand, so 6.12 is given their declarations."""
    (tmp_path / "later.h").write_text("""
        struct device_node; struct drm_bridge; enum drm_panel_orientation;
        struct drm_bridge *of_drm_find_and_get_bridge(struct device_node *np);
        void drm_bridge_put(struct drm_bridge *bridge);
        int drm_of_get_panel_orientation(const struct device_node *np,
                                         enum drm_panel_orientation *orientation);""")
    done = compile_driver(kernel.prepare("arm64", "6.12"), tmp_path,
                          f"KCPPFLAGS=-include {tmp_path}/later.h")
    assert (done.returncode, done.stdout) == (0, "")
    assert imports(tmp_path) >= {"of_drm_find_and_get_bridge", "__devm_drm_panel_alloc",
                                 "drm_of_get_panel_orientation"}
    assert not imports(tmp_path) & {"of_drm_find_bridge", "drm_panel_init", "strncpy",
                                    "of_drm_get_panel_orientation"}


def small_tree(folder, series="6.12"):
    """Only the files that adding the driver reads."""
    for name in ("MAINTAINERS", "drivers/gpu/drm/drm_panel.c", *intree.NEEDED,
                 "include/drm/drm_panel.h", f"{intree.PANEL}/Kconfig",
                 f"{intree.PANEL}/Makefile"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(sources.debian_source(series) / name, folder / name)
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def test_patches_pass_checkpatch_and_equal_in_tree(tmp_path):
    patched, added = small_tree(tmp_path / "a"), small_tree(tmp_path / "b")
    project.made("patches", f"KSRC={patched}", out=tmp_path)
    assert contents(patched) == contents(added)

    series = sorted(tmp_path.glob("patches/*.patch"))
    assert len(series) == 3
    for patch in series:
        run(["patch", "-p1", "-i", patch], cwd=patched)
        assert "Signed-off-by" not in patch.read_text()
        assert "HAVE_" not in patch.read_text()
    for _ in range(2):
        project.made("in-tree", f"KSRC={added}")
        assert contents(added) == contents(patched)

    with locked(CACHE / "in-tree"):
        tree = full_tree()
        done = attempt(["scripts/checkpatch.pl", "--strict", "--no-signoff", "--quiet",
                        "--terse", "--no-summary", *series], cwd=tree)
    assert (done.returncode, done.stdout) == (0, "")


def test_tree_that_is_too_old_is_left_alone(tmp_path):
    before = contents(small_tree(tmp_path, "6.1"))
    with pytest.raises(ToolError, match="lacks drm_edid_connector_add_modes"):
        intree.in_tree(str(tmp_path))
    assert contents(tmp_path) == before


def test_tree_from_before_devm_drm_panel_alloc(tmp_path):
    tree, source = small_tree(tmp_path / "tree"), tmp_path / "source"
    header = tree / "include/drm/drm_panel.h"
    header.write_text(header.read_text().replace("devm_drm_panel_alloc", "absent"))
    intree.in_tree(str(tree))

    modules.copy_sources(source)
    shutil.copy(tree / intree.PANEL / "panel-auo-lvds-drv.c", source / intree.PANEL)
    on = kernel.prepare("arm64", "6.12")
    assert run(on.make("-s", "W=1", f"M={source}", "panel-auo-lvds.o")) == ""
    assert "drm_panel_init" in imports(source)


def full_tree():
    """Hard links cost nothing, and in-tree replaces files without rewriting them."""
    source = sources.debian_source()
    tree = cached(CACHE / f"{source.name}-in-tree",
                  lambda path: run(["cp", "-alT", source, path]))
    intree.in_tree(str(tree))
    return tree


def test_built_in_and_run_by_kunit_py():
    """On User-Mode Linux, where DRM needs PCI over virtio for its I/O memory."""
    with locked(CACHE / "in-tree"):
        tree = full_tree()
    out = run([sys.executable, "tools/testing/kunit/kunit.py", "run", f"--jobs={JOBS}",
               f"--kunitconfig={intree.TESTS}", "--kconfig_add=CONFIG_VIRTIO_UML=y",
               "--kconfig_add=CONFIG_UML_PCI_OVER_VIRTIO=y", "auo_lvds_*"], cwd=tree)
    assert "CONFIG_DRM_PANEL_AUO_LVDS=y" in (tree / ".kunit/.config").read_text()
    assert out.count("[PASSED] auo_lvds_") == 5 and "FAILED" not in out
