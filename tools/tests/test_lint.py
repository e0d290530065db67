# SPDX-License-Identifier: GPL-2.0-only
"""Linters and type checkers. Each must have nothing to say."""

import sys

import project
import pytest

from lab.host import ROOT, attempt
from lab.kernels import kernel, modules, sources

PYTHON = [sys.executable, "-m"]


def silent(command, cwd=ROOT):
    done = attempt(command, cwd=cwd)
    assert done.returncode == 0 and not done.stdout, done.stdout


@pytest.mark.parametrize("patterns", [("*.c",), ("*.h", "*.dts[io]", "*.yaml",
                                                 "Kconfig")], ids=["c", "others"])
def test_checkpatch(patterns):
    """A compatible is documented in our binding, which that tree lacks.

    checkpatch must not take our .git for the kernel's.
    """
    tree = sources.debian_source()
    silent(["env", f"GIT_DIR={tree}/.git", tree / "scripts/checkpatch.pl", "--strict",
            "--quiet", "--terse", "--no-summary", f"--root={tree}",
            "--ignore=UNDOCUMENTED_DT_STRING", "-f",
            *(path.relative_to(ROOT) for path in project.files(*patterns))])


def test_w1_and_sparse(tmp_path):
    on = kernel.build(series="6.12")
    modules.copy_sources(tmp_path)
    for folder in (tmp_path, tmp_path / "tools/board"):
        silent(on.make("-s", "W=1", "C=1", f"M={folder}", "modules"))


def test_kernel_doc():
    silent([sources.debian_source() / "scripts/kernel-doc", "-none", "-Wall",
            *(ROOT / modules.DRIVER).glob("*.[ch]")])


def test_shellcheck():
    scripts = [path for path in project.files()
               if path.read_bytes().startswith((b"#!/bin/sh", b"#!/bin/bash"))]
    assert ROOT / ".ci/run" in scripts
    silent(["shellcheck", ROOT / "dkms.conf", *scripts])


def test_flake8():
    silent([*PYTHON, "flake8", "-j1", "--config=tools/setup.cfg",
            "tools/auo-lvds", *project.files("*.py")])


def test_mypy(tmp_path):
    silent([*PYTHON, "mypy", "--no-error-summary", f"--cache-dir={tmp_path}", "lab",
            "auo_lvds"], cwd=ROOT / "tools")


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
        assert f"SPDX-License-Identifier: {licence}" in path.read_text()[:99], path
