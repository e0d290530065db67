# SPDX-License-Identifier: GPL-2.0-only
"""scripts/install-packages on different hosts. Stubs replace apt, dpkg and sudo."""

import os
import pty
import shutil
import subprocess
import sys

import pytest

from lab.host import ROOT

DEBIAN = 'ID=debian\nVERSION_ID="12"\nPRETTY_NAME="Debian 12"'
UBUNTU = 'ID=ubuntu\nID_LIKE=debian\nVERSION_ID="24.04"\nPRETTY_NAME="Ubuntu 24.04"'
OLD_DEBIAN = 'ID=debian\nVERSION_ID="11"\nPRETTY_NAME="Debian 11"'
FEDORA = 'ID=fedora\nVERSION_ID=42\nPRETTY_NAME="Fedora 42"'
SCRIPT = ROOT / "scripts/install-packages"
INSTALL = "apt-get -q install -y --no-install-recommends"


class Host:
    """A PATH with a few basic programs and no package installed."""

    def __init__(self, folder, release=DEBIAN, uid=0):
        self.bin = folder / "bin"
        self.bin.mkdir()
        self.add("cut", "env", "sed", "sort", "tr")
        (folder / "os-release").write_text(release)
        grep = shutil.which("grep")
        self.stub("grep", f'[ "$3" != /etc/os-release ] || '
                  f'set -- "$1" "$2" {folder}/os-release; exec {grep} "$@"')
        self.stub("id", f"echo {uid}")
        self.stub("sudo", 'printf "sudo "; "$@"')
        if release != FEDORA:
            self.stub("apt-get", 'echo "apt-get $*"')
            self.stub("dpkg-query", "echo installed make; echo config-files bc")

    def add(self, *programs):
        for name in programs:
            (self.bin / name).symlink_to(shutil.which(name))

    def stub(self, name, body):
        (self.bin / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.bin / name).chmod(0o755)

    def run(self, *command, stdin=subprocess.DEVNULL, **variables):
        env = {"PATH": str(self.bin), "PYTHON": sys.executable, **variables}
        done = subprocess.run(command, env=env, stdin=stdin, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, cwd=ROOT, timeout=60)
        return done.returncode, done.stdout

    def installs(self, target, **variables):
        status, out = self.run(SCRIPT, target, **variables)
        assert status == 0, out
        return set(out.partition(INSTALL)[2].split())


@pytest.mark.parametrize("uid, prefix", [(0, ""), (1000, "sudo ")])
def test_without_a_terminal_missing_packages_are_installed(tmp_path, uid, prefix):
    host = Host(tmp_path, uid=uid)
    assert host.run(SCRIPT, "in-tree") == (0, "")
    assert host.run(SCRIPT, "patches")[1].splitlines() == [
        "make patches needs these Debian packages, which are not installed: git",
        f"{prefix}apt-get -q update", f"{prefix}{INSTALL} git"]


@pytest.mark.parametrize("setting, typed, asks, installs, status", [
    ("", "y\n", True, True, 0), ("", "Yes\n", True, True, 0),
    ("", "n\n", True, False, 1), ("", "\n", True, False, 1),
    ("", "\x04", True, False, 1), ("yes", "n\n", False, True, 0),
    ("no", "y\n", False, False, 0), ("0", "y\n", False, False, 1)])
def test_from_a_terminal_it_asks(tmp_path, setting, typed, asks, installs, status):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, typed.encode())
    code, out = Host(tmp_path).run(SCRIPT, "demo", stdin=terminal,
                                   INSTALL_PACKAGES=setting)
    os.close(keyboard)
    os.close(terminal)
    assert ("[y/N]" in out, "apt-get -q" in out, code) == (asks, installs, status)


def test_installing_can_be_turned_off(tmp_path):
    status, out = Host(tmp_path).run(SCRIPT, "demo", INSTALL_PACKAGES="no")
    assert status == 0 and "qemu-system-arm" in out and "apt-get" not in out


@pytest.mark.parametrize("release", [UBUNTU, OLD_DEBIAN, FEDORA],
                         ids=["ubuntu", "debian-11", "fedora"])
def test_qemu_targets_stop_before_installing_on_another_host(tmp_path, release):
    host, name = Host(tmp_path, release), release.split('"')[-2]
    for target in ("demo", "kernel-ci", "test", "u-boot-demo"):
        status, out = host.run(SCRIPT, target)
        assert status == 1 and "apt-get" not in out
        assert f"needs Debian 12 or 13, and this host is {name}." in out


def test_ubuntu_gets_the_packages_of_a_target_that_runs_anywhere(tmp_path):
    assert Host(tmp_path, UBUNTU).installs("patches") == {"git"}


def test_without_dpkg_a_target_says_what_it_lacks(tmp_path):
    host = Host(tmp_path, FEDORA)
    host.stub("bare-python", "exit 1")
    for target, python, package in (
            ("in-tree", "absent", "python3"), ("u-boot", "absent", "python3"),
            ("patches", "bare-python", "git"),
            ("docs", "bare-python", "python3-sphinx")):
        status, out = host.run(SCRIPT, target, PYTHON=python)
        assert status == 1 and f"Debian names: {package}\n" in out
    # Only some files need libfdt or NumPy, and the command says so itself.
    for target in ("check-dtb", "check-trace"):
        assert host.run(SCRIPT, target, PYTHON="bare-python") == (0, "")

    host.add("git")
    for target in ("in-tree", "patches", "u-boot", "docs"):
        assert host.run(SCRIPT, target) == (0, "")


@pytest.mark.parametrize("module", ["targets.intree", "uboot.tree"])
def test_targets_that_run_anywhere_import_nothing_of_debians(module):
    """-S hides the distribution's modules, and the hook refuses its files and tools."""
    subprocess.run([sys.executable, "-BSc", f"""
import pathlib, sys

def refuse(event, args):
    if event == "subprocess.Popen" or (event == "open" and "/etc/" in str(args[0])):
        raise FileNotFoundError(args[0])

exists = pathlib.Path.exists
pathlib.Path.exists = lambda path: path.name != "debian_version" and exists(path)
sys.addaudithook(refuse)
import lab.{module}
"""], env={"PYTHONPATH": f"{ROOT}/tools:{ROOT}/tests", "HOME": "/"}, check=True)


def test_kernel_ci_installs_only_what_it_needs(tmp_path):
    host = Host(tmp_path)
    wanted = host.installs("kernel-ci", KSRC="linux")
    assert wanted > {"bc", "gcc-aarch64-linux-gnu", "qemu-system-arm",
                     "python3-pytest-xdist"}
    assert not wanted & {"make", "linux-source-6.12", "flake8", "sparse", "clang"}
    assert host.installs("kernel-ci", KSRC="linux", LLVM="1") - wanted == {
        "clang", "lld", "llvm"}
    assert host.installs("kernel-ci") - wanted == {"linux-source-6.12"}


def test_with_ksrc_only_the_linters_need_debians_kernel_source(tmp_path):
    host = Host(tmp_path)
    for target in ("demo", "kunit", "bench", "soak", "coverage", "test"):
        wanted = host.installs(target, KSRC="linux")
        assert ("linux-source-6.12" in wanted) == (target == "test")
