# SPDX-License-Identifier: GPL-2.0-only
"""Tarball, Debian, RPM, Yocto and Buildroot. Nothing is installed on the host."""

import hashlib
import os
import re
import shutil
from pathlib import Path

import project
import pytest
import throwaway
from common import DOWN, UP

from lab.host import ROOT, attempt, run
from lab.kernels import kernel, modules, sources, stock
from lab.rig import qemu, session
from lab.rig.board import Board
from lab.trees import dtc, mainline, overlays

RELEASE = f"panel-auo-lvds-{project.VERSION}"
OVERLAYS = {f"{board}-{model}.dtbo" for board, model in overlays.PAIRS}
PACKAGES = {f"panel-auo-lvds-{part}" for part in ("dkms", "overlays", "tools")}
# Release 0.4.0, the last in which one package held everything.
SINGLE_PACKAGE = "58c2e9a"
LAYER = ROOT / "packaging/yocto/meta-panel-auo-lvds"
RECIPES = LAYER / "recipes-kernel/panel-auo-lvds"
BUILDROOT = ROOT / "packaging/buildroot/package/panel-auo-lvds"


def names(folder, pattern):
    return {path.name for path in folder.rglob(pattern)}


def tarball(folder):
    project.made("dist", cwd=project.repository(folder / "repository"))
    return folder / f"repository/build/{RELEASE}.tar.gz"


@pytest.mark.parametrize("origin", ["tarball", "clone"])
@pytest.mark.slow
def test_builds_and_installs_elsewhere(tmp_path, origin):
    """Debian's kernel has no KUnit, so the driver is built alone."""
    run(["tar", "-xf", tarball(tmp_path)], cwd=tmp_path)
    run(["git", "clone", "-q", f"file://{tmp_path}/repository", "clone"], cwd=tmp_path)
    source = tmp_path / (RELEASE if origin == "tarball" else "clone")
    project.made("install", "dtbs_install", *project.cross(stock.kernel("6.12")),
                 f"INSTALL_MOD_PATH={tmp_path}/root", f"DESTDIR={tmp_path}/root",
                 "CONFIG_MODULE_SIG_ALL=", cwd=source)
    assert [name.partition(".")[0] for name in names(tmp_path / "root", "*.ko*")] \
        == ["panel-auo-lvds"]
    assert names(tmp_path / "root", "*.dtbo") == OVERLAYS


@pytest.mark.parametrize("series", ["6.1", sources.DEFAULT])
@pytest.mark.slow
def test_debians_own_kernel_loads_it_by_modalias(tmp_path, new_log, series):
    on, board = stock.kernel(series), Board("b140rw02")
    built = modules.build(on)
    folder = tmp_path / "lib/modules" / on.name
    folder.mkdir(parents=True)
    for name in modules.with_needs(built, [*session.HELPERS, *board.modules, "vboard",
                                           "panel-auo-lvds"]):
        (folder / f"{name}.ko").write_bytes(modules.content(built[name]))
    run(["depmod", "-b", tmp_path, on.name])

    coldplug = ("sh for f in /sys/bus/platform/devices/*/modalias; do "
                "modprobe -q $(cat $f); done; grep -o ^panel_auo_lvds /proc/modules")
    log = qemu.boot(
        qemu.virt(memory_mb=1024), on,
        dtc.build(session.virt_source(1) + board.source),
        [f"sh modprobe vboard {board.arguments}", coldplug, "sh uname -r",
         "on", "off", "on", "poweroff"],
        {str(path.relative_to(tmp_path)): path.read_bytes()
         for path in folder.iterdir()}, new_log(), timeout_s=600)
    assert log.output.split() == ["panel_auo_lvds", on.name]
    assert log.edges == (UP + DOWN) * 2
    assert session.judge(board, log).violations == []


@pytest.mark.more
def test_debian_packages_are_clean(tmp_path):
    packages = project.debs(tmp_path)
    run(["lintian", "--allow-root", "--fail-on=error,warning",
         *tmp_path.glob("*.changes")])
    depends = {path.name.partition("_")[0]: run(["dpkg-deb", "-f", path, "Depends"])
               for path in packages.iterdir()}
    assert set(depends) == PACKAGES
    assert re.fullmatch(r"dkms( \(.*\))?\n", depends["panel-auo-lvds-dkms"])
    assert depends["panel-auo-lvds-overlays"].strip() == ""

    run(["git", "init", "-q"], cwd=tmp_path / "source")
    unignored = run(["git", "ls-files", "-zo", "--exclude-standard"],
                    cwd=tmp_path / "source").strip("\0").split("\0")
    assert {ROOT / name for name in unignored} == set(project.files())


@pytest.mark.slow
def test_upgrade_from_the_single_package_loses_nothing(tmp_path, new_log):
    if attempt(["git", "cat-file", "-e", SINGLE_PACKAGE], cwd=ROOT).returncode:
        pytest.skip(f"this copy of the project lacks commit {SINGLE_PACKAGE}, which is "
                    "the release to upgrade from")
    work = tmp_path / "work"
    run(["git", "archive", "--prefix=old/source/", "-o", tmp_path / "old.tar",
         SINGLE_PACKAGE], cwd=ROOT)
    run(["tar", "-xf", "old.tar"], cwd=tmp_path)
    shutil.copytree(project.debs_of(tmp_path / "old/source"), work / "old")
    shutil.copytree(project.debs(tmp_path / "new"), work / "new")
    (work / "new/Packages").write_text("".join(
        run(["dpkg-deb", "-f", path]) + f"Filename: ./{path.name}\n"
        f"Size: {path.stat().st_size}\n"
        f"SHA256: {hashlib.sha256(path.read_bytes()).hexdigest()}\n\n"
        for path in sorted(work.glob("new/*.deb"))))
    (work / "board.dtb").write_bytes(mainline.tree("imx6q-sabrelite"))
    lines = throwaway.run_in(
        "bookworm", ["device-tree-compiler", "dkms", "python3-libfdt", "python3-numpy"],
        work, ["deb-upgrade", project.VERSION], new_log())
    assert lines.count("deb-upgrade: ok") == 6


@pytest.mark.long
@pytest.mark.slow
def test_deb_installs_upgrades_and_purges(tmp_path, new_log):
    """The root is this host's architecture, and DKMS cross-compiles in it."""
    newer = project.VERSION + ".1"
    work = tmp_path / "work"
    shutil.copytree(stock.packages("6.1"), work / "kernels")
    shutil.copytree(stock.packages("6.12"), work / "kernels", dirs_exist_ok=True)
    shutil.copytree(project.debs(tmp_path / "old"), work / "old")
    shutil.copytree(project.debs(tmp_path / "new", newer), work / "new")
    shutil.copytree(stock.packages("6.12", "cloud-"), work / "kernels",
                    dirs_exist_ok=True)
    (work / "board.dtb").write_bytes(mainline.tree("imx6q-sabrelite"))
    project.copy(work / "checkout")
    lines = throwaway.run_in("bookworm", (
        "device-tree-compiler dkms dracut-core gcc-aarch64-linux-gnu initramfs-tools "
        "libelf1 libssl3 pahole python3-libfdt python3-numpy xz-utils "
        "zstd").split(), work, ["dkms-life", project.VERSION, newer], new_log())
    assert lines.count("dkms-life: ok") == 5


def test_dkms_skips_all_that_the_build_refuses():
    compat = "".join(path.read_text() for path in project.files()
                     if ROOT / "compat" in path.parents)
    refused = re.findall(r"needs a kernel with (CONFIG_\w+)", compat)
    skipped = re.search('BUILD_EXCLUSIVE_CONFIG="(.*)"',
                        (ROOT / "dkms.conf").read_text())
    assert skipped[1].split() == refused and len(refused) == 8


def test_dkms_gets_all_of_compat_but_no_build_product(tmp_path):
    source = project.copy(tmp_path / "source")
    for name in ("generated/features.h", "lifetime.o", ".lifetime.o.cmd", "new/probe"):
        (source / "compat" / name).parent.mkdir(exist_ok=True)
        (source / "compat" / name).touch(mode=0o755)
    project.made("dkms_install", f"DESTDIR={tmp_path}", cwd=source)
    compat = tmp_path / "usr/src" / RELEASE / "compat"
    wanted = {path.relative_to(ROOT / "compat") for path in project.files()
              if ROOT / "compat" in path.parents}
    assert {path.relative_to(compat) for path in compat.rglob("*")
            if path.is_file()} == wanted | {Path("new/probe")}
    assert os.access(compat / "new/probe", os.X_OK)


def test_kbuild_shares_makes_jobs(tmp_path):
    (tmp_path / "Makefile").write_text("modules modules_install:\n\t@echo did $@\n")
    out = project.made("-j2", "install", f"KDIR={tmp_path}")
    assert "did modules_install" in out and "jobserver" not in out


def test_yocto_and_buildroot_turn_on_the_same_kernel_options():
    yocto = re.findall(r"(?m)^(CONFIG_\w+)=",
                       (RECIPES / "panel-auo-lvds.cfg").read_text())
    buildroot = re.findall(r"KCONFIG_ENABLE_OPT,(\w+)",
                           (BUILDROOT / "panel-auo-lvds.mk").read_text())
    assert yocto == buildroot
    assert {"CONFIG_REGULATOR_FIXED_VOLTAGE", "CONFIG_HIGH_RES_TIMERS",
            "CONFIG_DEBUG_FS"} < set(yocto)


def test_yocto_and_buildroot_have_the_hash_of_the_licence():
    licence = (ROOT / "COPYING").read_bytes()
    assert hashlib.md5(licence).hexdigest() in (
        RECIPES / "panel-auo-lvds.inc").read_text()
    assert f"{hashlib.sha256(licence).hexdigest()}  COPYING" in (
        BUILDROOT / "panel-auo-lvds.hash").read_text()


def test_yocto_adds_kernel_options_and_keeps_those_that_are_on(tmp_path):
    text = (LAYER / "recipes-kernel/linux/linux-panel-auo-lvds.inc").read_text()
    task = re.search(r"(?ms)^do_configure:append\(\) {$(.*?)^}", text)[1]
    config = tmp_path / ".config"
    config.write_text("CONFIG_DRM=m\nCONFIG_DRM_PANEL_LVDS=y\n"
                      "# CONFIG_PWM is not set\n# CONFIG_PWM_GPIO is not set\n")
    assert run(["env", f"B={tmp_path}", "KERNEL_CONFIG_COMMAND=echo olddefconfig",
                f"PANEL_AUO_LVDS_FRAGMENT={RECIPES}/panel-auo-lvds.cfg",
                "sh", "-ec", task]) == "olddefconfig\n"
    assert [line for line in config.read_text().splitlines()
            if "DRM" in line or "PWM" in line] == [
        "CONFIG_DRM=m", "CONFIG_DRM_PANEL_LVDS=y", "# CONFIG_PWM_GPIO is not set",
        "CONFIG_PWM=y"]


@pytest.mark.long
@pytest.mark.slow
def test_debian_13(tmp_path, new_log):
    """The tests that would build a kernel from source are left to the host."""
    work = tmp_path / "work"
    shutil.copytree(stock.packages(sources.NEWEST), work / "kernels")
    shutil.copytree(project.debs(tmp_path / "new"), work / "new")
    project.copy(work / "checkout")
    (work / "only").write_text(os.environ.get(
        "DEBIAN_13_ONLY", "binding or test_edid_files or test_make_demo_says"))
    lines = throwaway.run_in("trixie", ["make"], work, ["debian-13"], new_log())
    assert "B140XW03 V1: 20 edges, 0 violations" in lines
    assert any(re.match(r"\d\d+ passed, 0 failed", line) for line in lines)
    newest = sources.resolve(sources.NEWEST)[0]
    assert any(line.startswith(f"debian-13: DKMS built for {newest}.")
               for line in lines)


@pytest.mark.slow
def test_rpm(tmp_path):
    """The host's packages are not in RPM's database, hence --nodeps."""
    run(["rpmbuild", "-ta", "--nodeps", "--define", f"_topdir {tmp_path}", "--define",
         f"_dbpath {tmp_path}/db", tarball(tmp_path)])
    packages = sorted(tmp_path.glob("*RPMS/**/*.rpm"))

    def query(part, flag):
        package = next(tmp_path.glob(f"RPMS/*/panel-auo-lvds-{part}-*.rpm"))
        out = run(["rpm", "--define", f"_dbpath {tmp_path}/db", "-qp", flag, package])
        return {Path(word).name for word in out.split()}

    assert query("dkms", "-l") > {"dkms.conf", "drv.c", "module-setup.sh"}
    assert query("overlays", "-l") > OVERLAYS
    assert query("tools", "-l") > {"auo-lvds", "auo-lvds-report", "cli.py"}
    assert not any("python" in word for word in query("dkms", "--requires"))
    assert query("dkms", "--recommends") == PACKAGES - {"panel-auo-lvds-dkms"}
    assert query("tools", "--requires") > {"dtc", "python3-libfdt"}
    done = attempt(["rpmlint", "-r", ROOT / "packaging/rpm/rpmlintrc", *packages])
    assert done.returncode == 0 and " 0 errors, 0 warnings" in done.stdout, done.stdout


@pytest.mark.slow
def test_yocto_make_lines(tmp_path):
    """From the files that the recipes fetch, with module.bbclass's variables."""
    common = (RECIPES / "panel-auo-lvds.inc").read_text()

    def unpack(recipe):
        text = common + (RECIPES / f"{recipe}.bb").read_text()
        (tmp_path / recipe).mkdir()
        run(["cp", "-r", "--parents", *re.findall(r"file://([\w/-]+);subdir", text),
             tmp_path / recipe],
            cwd=project.copy(tmp_path / "top"))
        return tmp_path / recipe, text

    on, image = kernel.build(), tmp_path / "image"
    source, _ = unpack("panel-auo-lvds")
    tools = [f"{name}=aarch64-linux-gnu-{tool}" for name, tool in (
        ("CC", "gcc"), ("LD", "ld.bfd"), ("OBJCOPY", "objcopy"), ("STRIP", "strip"))]
    make = ["env", "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-", "make",
            f"KERNEL_SRC={sources.source()}", f"O={on.tree}", "KBUILD_EXTRA_SYMBOLS=",
            *tools]
    run([*make, f"KERNEL_PATH={sources.source()}", "KERNEL_VERSION=6.12",
         "AR=aarch64-linux-gnu-ar"], cwd=source)
    run([*make, "DEPMOD=echo", f"MODLIB={image}/lib/modules/6.12",
         f"INSTALL_FW_PATH={image}/lib/firmware", "modules_install"], cwd=source)
    assert names(image, "*.ko") == {"panel-auo-lvds.ko"}
    assert (source / "Module.symvers").exists()

    for recipe in ("panel-auo-lvds-overlays", "panel-auo-lvds-report"):
        source, text = unpack(recipe)
        for line in re.findall(r"oe_runmake (.*)", text):
            run(["env", "BUILD_CPP=gcc -E", f"D={image}",
                 f"DEPLOYDIR={tmp_path}/deploy",
                 "prefix=/usr", "sh", "-c", f"make {line}"], cwd=source)
    assert names(image / "usr/bin", "*") == {"auo-lvds-report"}
    assert names(image / "boot/overlays", "*") == OVERLAYS
    assert names(tmp_path / "deploy/overlays", "*") == OVERLAYS


@pytest.mark.slow
def test_buildroot_make_lines(tmp_path):
    """The package's own commands, then those of the kernel-module infrastructure."""
    on, source = kernel.build(), project.copy(tmp_path / "build")
    kbuild = (f"$(MAKE) -C {on.tree} ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu- "
              f"INSTALL_MOD_PATH={tmp_path}/target $(PANEL_AUO_LVDS_MODULE_MAKE_OPTS) "
              "PWD=$(@D)/. M=$(@D)/.")
    (tmp_path / "Makefile").write_text(f"""
BR2_EXTERNAL_PANEL_AUO_LVDS_PATH = {source}/packaging/buildroot
HOST_DIR = /usr
HOSTCPP = cpp
BINARIES_DIR = {tmp_path}/images
TARGET_DIR = {tmp_path}/target
KCONFIG_ENABLE_OPT = grep -q '^$(1)=[ym]' {on.tree}/.config
include $(BR2_EXTERNAL_PANEL_AUO_LVDS_PATH)/external.mk
{source}/.stamp:
\ttest $(PANEL_AUO_LVDS_VERSION) = {project.VERSION}
\t$(PANEL_AUO_LVDS_LINUX_CONFIG_FIXUPS)
\t$(PANEL_AUO_LVDS_BUILD_CMDS)
\t{kbuild} modules
\t{kbuild} modules_install
\t$(PANEL_AUO_LVDS_INSTALL_TARGET_CMDS)
\t$(PANEL_AUO_LVDS_INSTALL_IMAGES_CMDS)
""")
    project.made(cwd=tmp_path)
    assert names(tmp_path / "target", "*.ko") == {"panel-auo-lvds.ko"}
    assert names(tmp_path / "target/usr/bin", "*") == {"auo-lvds-report"}
    assert names(tmp_path / "images/overlays", "*") == OVERLAYS
