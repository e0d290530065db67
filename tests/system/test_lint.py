# SPDX-License-Identifier: GPL-2.0-only
"""Linters and type checkers. Each must have nothing to say."""

import sys

import project
import pytest

from lab.host import ROOT, attempt
from lab.kernels import kernel, modules, sources
from lab.soc import guest

PYTHON = [sys.executable, "-m"]


def silent(command, cwd=ROOT):
    done = attempt(command, cwd=cwd)
    assert done.returncode == 0 and not done.stdout, done.stdout


@pytest.mark.long
@pytest.mark.parametrize("for_u_boot, flag", [
    pytest.param(False, "--no-tree", id="linux"),
    pytest.param(False, "--tree", id="linux-with-tree", marks=pytest.mark.slow),
    pytest.param(True, "--tree", id="u-boot")])
def test_checkpatch(for_u_boot, flag):
    """A compatible is documented in our binding, which that tree lacks.

    In U-Boot, ENOSYS is the answer of a device that lacks an operation. checkpatch
    must not take our .git for the kernel's. --tree doubles its time, for two more
    checks: of <asm/> includes, and of files that MAINTAINERS calls obsolete.
    """
    tree = sources.debian_source()
    files = [path.relative_to(ROOT)
             for path in project.files("*.[ch]", "*.dts[io]", "*.yaml", "Kconfig")]
    silent(["env", f"GIT_DIR={tree}/.git", tree / "scripts/checkpatch.pl", "--strict",
            "--quiet", "--terse", "--no-summary", f"--root={tree}", flag,
            f"--ignore={'ENOSYS' if for_u_boot else 'UNDOCUMENTED_DT_STRING'}", "-f",
            *(path for path in files if (path.parent.name == "u-boot") == for_u_boot)])


@pytest.mark.parametrize("flags", [
    pytest.param((), id="whole"),
    pytest.param(modules.CORE_ALONE, id="core", marks=pytest.mark.more)])
def test_w1(flags):
    built = modules.build(kernel.build(series="6.12"), *flags)["panel-auo-lvds"]
    assert (built.parent / modules.WARNINGS).read_text() == ""


@pytest.mark.long
@pytest.mark.parametrize("folder, target", [
    pytest.param("", "panel-auo-lvds.o", id="driver"),
    pytest.param("", "panel-auo-lvds-test.o", id="kunit", marks=pytest.mark.more),
    pytest.param("tests/virtual-board", "vboard.o", id="board", marks=pytest.mark.more),
    pytest.param("tests/virtual-soc", "vsoc.o", id="soc", marks=pytest.mark.more)])
def test_sparse(folder, target):
    """With C=2, make checks every file, and compiles none of them again."""
    on = kernel.build(series="6.12")
    top = modules.build(on)["panel-auo-lvds"].parent
    silent(on.make("-s", "W=1", "C=2", f"M={top / folder}", target))


@pytest.mark.soc
def test_w1_on_the_newest_kernel():
    built = modules.build(guest.newest())["panel-auo-lvds"]
    assert (built.parent / modules.WARNINGS).read_text() == ""


def test_kernel_doc():
    silent([sources.debian_source() / "scripts/kernel-doc", "-none", "-Wall",
            *(ROOT / modules.DRIVER).glob("*.[ch]")])


def test_shellcheck():
    scripts = [path for path in project.files()
               if path.read_bytes().startswith((b"#!/bin/sh", b"#!/bin/bash"))]
    assert ROOT / ".ci/run" in scripts
    silent(["shellcheck", ROOT / "dkms.conf", *scripts])


def test_flake8():
    silent([*PYTHON, "flake8", "-j1", "--config=tests/setup.cfg",
            "tools/auo-lvds", *project.files("*.py")])


def test_mypy(tmp_path):
    silent([*PYTHON, "mypy", "--no-error-summary", f"--cache-dir={tmp_path}", "lab",
            "../tools/auo_lvds"], cwd=ROOT / "tests")


def test_yamllint():
    rules = sources.debian_source() / "Documentation/devicetree/bindings/.yamllint"
    silent(["yamllint", "--strict", "-c", rules, *project.files("*.yaml")])


def test_sphinx(tmp_path):
    silent([*PYTHON, "sphinx", "-q", "-W", "-n", "Documentation", tmp_path])


def test_sources_name_their_licence():
    sources = project.files("*.[ch]", "*.py", "*.rst", "*.dts[io]", "*.mk", "*.bb",
                            "*.config", "*.yaml", "Makefile", "K[bc]*")
    dual = "(GPL-2.0-only OR BSD-2-Clause)"
    for path in sources:
        licence = dual if path.suffix in (".dtsi", ".dtso", ".yaml") else "GPL-2.0-only"
        # Buildroot wants its own banner first.
        head = path.read_text()[:300 if "buildroot" in path.parts else 99]
        assert f"SPDX-License-Identifier: {licence}" in head, path
