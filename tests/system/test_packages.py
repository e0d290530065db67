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


@pytest.mark.parametrize("series", [sources.OLDEST, sources.DEFAULT])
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
def test_lintian(tmp_path):
    project.deb(tmp_path)
    run(["lintian", "--allow-root", "--fail-on=error,warning",
         *tmp_path.glob("*.changes")])


@pytest.mark.long
@pytest.mark.more
def test_deb_installs_upgrades_and_purges(tmp_path, new_log):
    """The root is this host's architecture, and DKMS cross-compiles in it."""
    newer = project.VERSION + ".1"
    work = tmp_path / "work"
    shutil.copytree(stock.packages("6.1"), work / "kernels")
    shutil.copytree(stock.packages("6.12"), work / "kernels", dirs_exist_ok=True)
    shutil.copy(project.deb(tmp_path / "old"), work / "old.deb")
    shutil.copy(project.deb(tmp_path / "new", newer), work / "new.deb")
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
    refused = re.findall(r"needs a kernel with (\w+)",
                         (ROOT / "compat/panel-auo-lvds-compat.h").read_text())
    skipped = re.search('BUILD_EXCLUSIVE_CONFIG="(.*)"',
                        (ROOT / "dkms.conf").read_text())
    assert skipped[1].split() == refused and len(refused) == 8


@pytest.mark.long
@pytest.mark.slow
def test_debian_13(tmp_path, new_log):
    """The tests that would build a kernel from source are left to the host."""
    work = tmp_path / "work"
    shutil.copytree(stock.packages(sources.NEWEST), work / "kernels")
    shutil.copy(project.deb(tmp_path / "new"), work / "new.deb")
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
    listing = run(["rpm", "--define", f"_dbpath {tmp_path}/db", "-qlp", packages[0]])
    assert {Path(line).name for line in listing.split()} >= {
        *OVERLAYS, "dkms.conf", "drv.c", "lifetime.c", "module-setup.sh",
        "auo-lvds", "cli.py"}
    done = attempt(["rpmlint", "-r", ROOT / "packaging/rpm/rpmlintrc", *packages])
    assert done.returncode == 0 and " 0 errors, 0 warnings" in done.stdout, done.stdout


@pytest.mark.slow
def test_yocto_make_lines(tmp_path):
    """From the files that the recipes fetch, with module.bbclass's variables."""
    folder = ROOT / "packaging/yocto/meta-panel-auo-lvds/recipes-kernel/panel-auo-lvds"
    common = (folder / "panel-auo-lvds.inc").read_text()
    assert hashlib.md5((ROOT / "COPYING").read_bytes()).hexdigest() in common

    def unpack(recipe):
        text = common + (folder / f"{recipe}.bb").read_text()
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
