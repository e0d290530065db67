# SPDX-License-Identifier: GPL-2.0-only
"""Other kernels and compilers, and the driver as part of a kernel tree."""

import os
import re
import shutil
import sys

import project
import pytest

from auo_lvds.errors import ToolError
from lab.host import JOBS, ROOT, attempt, run
from lab.kernels import kernel, modules, sources, stock
from lab.targets import intree
from lab.trees import schema

pytestmark = pytest.mark.slow


def compile_driver(on, folder, *flags):
    """Without a vmlinux there is nothing to link against."""
    modules.copy_sources(folder)
    return attempt(on.make("-s", f"M={folder}", *flags, "panel-auo-lvds.o"))


def headers_of(arch, series, *compiler):
    """A kernel that the tests have anyway, where one will do."""
    if (arch, series, compiler) == ("arm64", sources.OLDEST, ()):
        return stock.kernel(series)
    if (arch, compiler) == ("arm64", ()):
        return kernel.build("board", series)
    if (arch, series, compiler) == ("arm", sources.DEFAULT, ()):
        return kernel.build("exynos", series)
    return kernel.prepare(arch, series, *compiler)


def imports(folder):
    return set(run(["llvm-nm", "-uj", folder / "panel-auo-lvds.o"]).split())


@pytest.mark.parametrize("series, arch, name", [
    ("6.1", "arm64", "gcc"), ("6.1", "arm", "clang"), ("6.1", "x86_64", "gcc"),
    ("6.12", "arm64", "clang"), ("6.12", "arm", "gcc"), ("6.12", "x86_64", "clang")])
def test_builds_without_a_warning(tmp_path, series, arch, name):
    """Every pair of series, architecture and compiler meets once."""
    compiler = ["LLVM=1"] * (name == "clang")
    done = compile_driver(headers_of(arch, series, *compiler), tmp_path, "W=1")
    assert (done.returncode, done.stdout) == (0, "")
    assert "drm_panel_add" in imports(tmp_path)
    assert (b"clang version" in (tmp_path / "panel-auo-lvds.o").read_bytes()) \
        == bool(compiler)


@pytest.mark.parametrize("option", ["CONFIG_PWM", "CONFIG_OF",
                                    "CONFIG_VIDEOMODE_HELPERS"])
def test_missing_option_is_named(tmp_path, option):
    (tmp_path / "lack.h").write_text(f"#undef {option}\n")
    done = compile_driver(kernel.build(), tmp_path,
                          f"KCFLAGS=-include {tmp_path}/lack.h")
    assert done.returncode and f"needs a kernel with {option}" in done.stdout
    assert "implicit" not in done.stdout


@pytest.mark.parametrize("features", ["PWM", "OPTIONS", "SPLASH", "EDID GENERIC",
                                      "WATCH", "SLEEP VIDEO"])
def test_each_option_builds_without_the_others(tmp_path, features):
    """The last two were options once, and are in the core now."""
    done = compile_driver(kernel.build(), tmp_path, "W=1",
                          f"AUO_LVDS_FEATURES={features}")
    assert (done.returncode, done.stdout) == (0, "")
    assert not [name for name in imports(tmp_path) if "auo_lvds" in name]


def test_kernel_before_6_1_is_told_so_in_one_line(tmp_path):
    done = compile_driver(kernel.build(), tmp_path, "VERSION=5", "PATCHLEVEL=10")
    said = [line for line in done.stdout.splitlines() if not line.startswith("make")]
    assert done.returncode and len(said) == 1
    assert "needs Linux 6.1 or later, and this is 5.10" in said[0]


@pytest.mark.parametrize("arch", ["arm", "arm64"])
def test_newest_builds_without_a_warning(tmp_path, arch):
    done = compile_driver(headers_of(arch, sources.NEWEST), tmp_path, "W=1")
    assert (done.returncode, done.stdout) == (0, "")
    assert imports(tmp_path) >= {"of_drm_find_and_get_bridge", "__devm_drm_panel_alloc"}


def small_tree(folder, series=sources.NEWEST):
    """Only the files that adding the driver reads."""
    headers = intree.headers((ROOT / "compat" / intree.COMPAT).read_text())
    for name in ("MAINTAINERS", "drivers/gpu/drm/drm_panel.c", *filter(
            lambda name: (sources.debian_source(series) / name).exists(),
            [*headers, f"{schema.FOLDER}/{schema.DUAL_PORTS}"]),
            f"{intree.PANEL}/Kconfig", f"{intree.PANEL}/Makefile"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(sources.debian_source(series) / name, folder / name)
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def compile_as_in_tree(tree, series, folder):
    """The tree's own files and rules, with none of the out-of-tree build's help."""
    shutil.copytree(tree / modules.DRIVER, folder, dirs_exist_ok=True)
    features = re.findall(r"(?m)^config (\w+)", (folder / "Kconfig").read_text())[1:]
    rules = (folder / "Makefile").read_text()
    (folder / "Kbuild").write_text(
        "CONFIG_DRM_PANEL_AUO_LVDS := m\n"
        + "".join(f"CONFIG_{name} := y\nccflags-y += -DCONFIG_{name}\n"
                  for name in features)
        + rules.replace(f"$(srctree)/{modules.DRIVER}", str(folder)))
    on = headers_of("arm64", series)
    assert run(on.make("-s", "W=1", f"M={folder}", "panel-auo-lvds.o")) == ""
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
        for word in ("Signed-off-by", "HAVE_", "device_link_add", "anon_inode"):
            assert word not in text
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


def test_tree_that_is_too_old_is_left_alone(tmp_path):
    before = contents(small_tree(tmp_path, "6.1"))
    with pytest.raises(ToolError, match="lacks drm_edid_connector_add_modes"):
        intree.in_tree(str(tmp_path))
    assert contents(tmp_path) == before


def test_older_tree_gets_the_compatibility_header(tmp_path):
    tree = small_tree(tmp_path / "tree", sources.DEFAULT)
    intree.in_tree(str(tree))
    assert "of_drm_find_bridge" in compile_as_in_tree(tree, sources.DEFAULT,
                                                      tmp_path / "out")


def kunit_py(*words):
    return [sys.executable, "tools/testing/kunit/kunit.py", *words,
            f"--kunitconfig={intree.TESTS}"]


def test_kunitconfig_suits_user_mode_linux(tmp_path):
    run(kunit_py("config", f"--build_dir={tmp_path}",
                 "--kconfig_add=CONFIG_KUNIT_UML_PCI=y"),
        cwd=project.kernel_with_driver())
    assert "CONFIG_DRM_PANEL_AUO_LVDS=y" in (tmp_path / ".config").read_text()


def with_driver_mounted(command):
    """Run in the newest kernel's source, which for this command has the driver."""
    return run(["unshare", "--mount", *["--map-root-user"] * bool(os.getuid()), "sh",
                "-c", 'mount --bind "$0" "$1" && cd "$1" && shift && exec "$@"',
                project.kernel_with_driver(), sources.debian_source(sources.NEWEST),
                *command])


def test_built_in_and_run_by_kunit_py(tmp_path):
    """A copy of the test kernel's objects saves a build, if the source has one path."""
    out, cross = tmp_path / "out", kernel.CROSS["arm64"]
    run(["cp", "-a", kernel.build("board", sources.NEWEST).tree, out])
    with (out / ".config").open("a") as config:
        # kunit.py insists on the PL010.
        config.write((ROOT / "kunit/.kunitconfig").read_text() + "".join(
            f"CONFIG_SERIAL_AMBA_PL010{end}=y\n" for end in ("", "_CONSOLE")))
    with_driver_mounted(["make", "ARCH=arm64", f"CROSS_COMPILE={cross}", f"O={out}",
                         "olddefconfig"])
    said = with_driver_mounted(kunit_py(
        "run", "auo_lvds_*", f"--jobs={JOBS}", f"--build_dir={out}", "--arch=arm64",
        f"--cross_compile={cross}", *(f"--make_options={var}" for var in kernel.HASTE),
        f"--kunitconfig={shutil.copy(out / '.config', tmp_path / 'base')}"))
    assert "CONFIG_DRM_PANEL_AUO_LVDS=y" in (out / ".config").read_text()
    assert said.count("[PASSED] auo_lvds_") == 6 and "FAILED" not in said
