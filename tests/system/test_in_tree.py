# SPDX-License-Identifier: GPL-2.0-only
"""The driver as part of a kernel's source: make in-tree, make patches and kunit.py."""

import re
import shlex
import shutil
import sys

import builds
import project
import pytest
from builds import headers_of, imports

from auo_lvds.errors import ToolError
from lab.host import JOBS, attempt, run
from lab.kernels import kernel, modules, sources
from lab.targets import intree
from lab.trees import schema

pytestmark = pytest.mark.slow


def small_tree(folder, series=sources.NEWEST):
    """Only the files that adding the driver reads."""
    source = sources.debian_source(series)
    optional = [*intree.headers(), f"{schema.FOLDER}/{schema.DUAL_PORTS}"]
    for name in ("MAINTAINERS", "Makefile", "drivers/gpu/drm/drm_panel.c",
                 "include/kunit/test.h", f"{intree.PANEL}/Kconfig",
                 f"{intree.PANEL}/Makefile",
                 *(name for name in optional if (source / name).exists())):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source / name, folder / name)
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def compile_as_in_tree(tree, series, folder):
    files = {str(name): data.decode() for name, data in contents(tree).items()}
    assert builds.compile_as_in_tree(files, headers_of("arm64", series), folder,
                                     "panel-auo-lvds.o") == ""
    assert not [name for name in imports(folder) if "auo_lvds" in name]
    return imports(folder)


def test_each_patch_builds_and_passes_checkpatch(tmp_path):
    patched, added = small_tree(tmp_path / "a"), small_tree(tmp_path / "b")
    project.made("patches", f"KSRC={patched}", out=tmp_path)
    assert contents(patched) == contents(added)

    cover, *patches = sorted(tmp_path.glob("patches/*.patch"))
    assert len(patches) == 10 and "The rest is optional" in cover.read_text()
    assert "KUnit" in patches[3].name
    assert not re.search(r"(?i)auo_lvds_(splash|eeprom|generic|watch|debugfs|options_)",
                         "".join(patch.read_text() for patch in patches[:4]))
    assert "lvds-panel" not in patches[0].read_text() + patches[1].read_text()
    calls = []
    for patch in patches:
        text = patch.read_text()
        run(["patch", "-p1", "-i", patch], cwd=patched)
        if f"b/{modules.DRIVER}/Makefile" in text:
            calls.append(compile_as_in_tree(patched, sources.NEWEST,
                                            tmp_path / patch.name[:4]))
        for word in ("Signed-off-by", "HAVE_", "anon_inode"):
            assert word not in text
    assert "device_link_add" in calls[0]
    assert ["devm_pwm_get" in names for names in calls] == [False] + [True] * 6
    for _ in range(2):
        project.made("in-tree", f"KSRC={added}")
        assert contents(added) == contents(patched)

    # checkpatch asks about MAINTAINERS for every new file, though the folder is there.
    assert f"F:\t{modules.DRIVER}/\n" in (patched / "MAINTAINERS").read_text()
    done = attempt(["scripts/checkpatch.pl", "--strict", "--no-signoff", "--quiet",
                    "--terse", "--no-summary", "--ignore=FILE_PATH_CHANGES", *patches],
                   cwd=project.kernel_with_driver())
    assert (done.returncode, done.stdout) == (0, "")


def test_tree_with_an_earlier_release_is_brought_up_to_date(tmp_path):
    old, new = small_tree(tmp_path / "old"), small_tree(tmp_path / "new")
    panel = old / intree.PANEL
    (panel / "panel-auo-lvds-drv.c").touch()
    with (panel / "Makefile").open("a") as rules:
        rules.write("obj-$(CONFIG_DRM_PANEL_AUO_LVDS) += panel-auo-lvds.o\n"
                    "panel-auo-lvds-y := \\\n\tpanel-auo-lvds-drv.o\n")
    with (panel / "Kconfig").open("a") as entries:
        entries.write('config DRM_PANEL_AUO_LVDS\n\ttristate "AUO"\n')
    for tree in (old, new):
        intree.in_tree(str(tree))
    assert contents(old) == contents(new)


def test_kernel_that_is_too_old_is_left_alone(tmp_path):
    makefile = small_tree(tmp_path, sources.OLDEST) / "Makefile"
    makefile.write_text(makefile.read_text().replace("LEVEL = 10", "LEVEL = 4"))
    before = contents(tmp_path)
    with pytest.raises(ToolError, match="needs Linux 5.10 or later, and this is 5.4$"):
        intree.in_tree(str(tmp_path))
    assert contents(tmp_path) == before


@pytest.mark.parametrize("series", sources.RELEASED)
def test_older_kernel_builds_it_with_its_own_rules(tmp_path, series):
    """Hard links are safe, because make in-tree replaces a file that it changes."""
    tree, out = tmp_path / "linux", tmp_path / "out"
    run(["cp", "-alT", sources.debian_source(series), tree])
    project.made("in-tree", f"KSRC={tree}")
    has_suite = series != sources.OLDEST
    assert (tree / intree.TESTS).exists() == has_suite

    out.mkdir()
    on = kernel.Kernel(series, "arm64", out, out, out)
    kernel.configure(on, tree, kernel.fragments("trace")
                     + "CONFIG_DRM_PANEL_AUO_LVDS=y\n"
                     + "CONFIG_DRM_PANEL_AUO_LVDS_KUNIT_TEST=y\n" * has_suite)
    # The kernel's own files may warn at W=1, so they are built first.
    run(on.make("W=1", "prepare"))
    folders = [f"{modules.DRIVER}/", *[f"{intree.TESTS}/"] * has_suite]
    assert run(on.make("-s", "W=1", *folders)) == ""
    assert (out / modules.DRIVER / "generic.o").exists()
    assert (out / intree.TESTS / "gaps-test.o").exists() == has_suite


def test_the_manuals_kunit_command(tmp_path):
    """It builds User-Mode Linux with the driver built in, and runs the suites there."""
    pages = "".join(path.read_text() for path in project.files("*.rst"))
    command, = re.findall(r"(?m)^ +(tools/testing/kunit/kunit.py run .*)",
                          pages.replace("\\\n", " "))
    said = run([sys.executable, *shlex.split(command), f"--build_dir={tmp_path}",
                f"--jobs={JOBS}"], cwd=project.kernel_with_driver())
    assert "CONFIG_DRM_PANEL_AUO_LVDS=y" in (tmp_path / ".config").read_text()
    assert said.count("[PASSED] auo_lvds_") == 6 and "FAILED" not in said
