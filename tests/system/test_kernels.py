# SPDX-License-Identifier: GPL-2.0-only
"""Other kernels, architectures and compilers, and the target for kernel CI."""

import re
from xml.etree import ElementTree

import project
import pytest
from builds import headers_of, imports
from common import DOWN, UP

from auo_lvds.errors import ToolError
from lab.host import ROOT, attempt, run
from lab.kernels import kernel, modules, sources, stock
from lab.rig import session
from lab.rig.board import Board

slow = pytest.mark.slow


def compile_driver(on, folder, *flags):
    """Without a vmlinux there is nothing to link against."""
    modules.copy_sources(folder)
    return attempt(on.make("-s", f"M={folder}", *flags, "panel-auo-lvds.o"))


@pytest.mark.long
@pytest.mark.more
def test_builds_against_every_series_that_debian_offers(tmp_path):
    for series in [*sources.RELEASED, *sources.offered()]:
        done = compile_driver(headers_of("arm64", series), tmp_path / series, "W=1")
        assert (series, done.returncode, done.stdout) == (series, 0, "")
        assert "drm_panel_add" in imports(tmp_path / series)


@pytest.mark.long
@pytest.mark.more
def test_panel_powers_on_under_debians_oldest_kernel(new_log):
    outcome = session.play(Board(encoder="own"),
                           [session.LOAD, "sh uname -r", "on", "off", "on"], new_log(),
                           stock.kernel(sources.OLDEST))
    assert outcome.log.output.startswith(f"{sources.OLDEST}.")
    assert outcome.log.edges == (UP + DOWN) * 2
    assert outcome.violations == [] and outcome.log.said(4) == []


@slow
@pytest.mark.parametrize("series, arch, name", [
    ("5.10", "arm", "gcc"), ("6.1", "arm", "clang"), ("6.1", "x86_64", "gcc"),
    ("6.12", "arm64", "clang"), ("6.12", "arm", "gcc"), ("6.12", "x86_64", "clang")])
def test_builds_without_a_warning(tmp_path, series, arch, name):
    compiler = ["LLVM=1"] * (name == "clang")
    done = compile_driver(headers_of(arch, series, *compiler), tmp_path, "W=1")
    assert (done.returncode, done.stdout) == (0, "")
    assert "drm_panel_add" in imports(tmp_path)
    assert (b"clang version" in (tmp_path / "panel-auo-lvds.o").read_bytes()) \
        == bool(compiler)


@slow
@pytest.mark.parametrize("option", ["CONFIG_PWM", "CONFIG_OF",
                                    "CONFIG_VIDEOMODE_HELPERS"])
def test_missing_option_is_named(tmp_path, option):
    (tmp_path / "lack.h").write_text(f"#undef {option}\n")
    done = compile_driver(kernel.build(), tmp_path,
                          f"KCFLAGS=-include {tmp_path}/lack.h")
    assert done.returncode and f"needs a kernel with {option}" in done.stdout
    assert "implicit" not in done.stdout


@slow
@pytest.mark.parametrize("features", ["PWM", "OPTIONS", "SPLASH", "EDID GENERIC",
                                      "WATCH", "SLEEP VIDEO"])
def test_each_option_builds_without_the_others(tmp_path, features):
    """The last two were options once, and are in the core now."""
    done = compile_driver(kernel.build(), tmp_path, "W=1",
                          f"AUO_LVDS_FEATURES={features}")
    assert (done.returncode, done.stdout) == (0, "")
    assert not [name for name in imports(tmp_path) if "auo_lvds" in name]


@pytest.mark.more
def test_kernel_that_is_too_old_is_told_so_in_one_line(tmp_path):
    done = compile_driver(kernel.build(), tmp_path, "VERSION=5", "PATCHLEVEL=4")
    said = [line for line in done.stdout.splitlines() if not line.startswith("make")]
    assert done.returncode and len(said) == 1
    assert "needs Linux 5.10 or later, and this is 5.4" in said[0]


@pytest.mark.parametrize("release, builds", [
    ("4.19.0-27-arm64", False), ("5.4.70-2.3.0", False), ("5.9.16", False),
    ("5.10.0-32-arm64", True), ("5.15.71", True), ("6.1.0", True), ("10.0.1", True)])
def test_dkms_skips_a_kernel_that_is_too_old(release, builds):
    """DKMS 3.0 reads the file below a function that has a $kernelver of its own."""
    said = run(["bash", "-c", """kernelver=$1
        safe_source() { . "$0"; }
        read_conf() { local kernelver=other; safe_source; }; read_conf
        [[ $1 =~ $BUILD_EXCLUSIVE_KERNEL ]]; echo $? $AUTOINSTALL""",
                ROOT / "dkms.conf", release])
    assert said.split() == (["0", "yes"] if builds else ["1"])


@slow
@pytest.mark.parametrize("arch", ["arm", "arm64"])
def test_newest_builds_without_a_warning(tmp_path, arch):
    done = compile_driver(headers_of(arch, sources.NEWEST), tmp_path, "W=1")
    assert (done.returncode, done.stdout) == (0, "")
    assert imports(tmp_path) >= {"of_drm_find_and_get_bridge", "__devm_drm_panel_alloc"}


@slow
@pytest.mark.long
def test_kernel_ci_with_clang_and_a_fragment(tmp_path):
    (tmp_path / "extra.config").write_text('CONFIG_LOCALVERSION="-fragment"\n')
    out = project.made("kernel-ci", f"KSRC={sources.debian_source()}", "LLVM=1",
                       f"FRAGMENT={tmp_path}/extra.config",
                       "ONLY=test_kunit or test_enable_gpio_follows_vdd", out=tmp_path)
    assert out.splitlines()[-1] == "4 passed, 0 failed, 0 skipped"
    results = tmp_path / "results/kernel-ci"
    assert len(ElementTree.parse(results / "junit.xml").findall(".//testcase")) == 4
    assert (results / "kunit.ktap").read_text().startswith("KTAP version 1\n1..6\n")
    assert re.fullmatch(r"KTAP version 1\n1..4\n(ok \d test_\S+\n){4}",
                        (results / "results.ktap").read_text())
    assert re.search(r"Linux version \S+-fragment .*clang version",
                     next(results.glob("logs/*")).read_text())


def test_fragment_that_is_no_configuration_is_refused(tmp_path, monkeypatch):
    (tmp_path / "extra").write_text("CONFIG_KASAN=y\nKASAN y\n")
    monkeypatch.setenv("FRAGMENT", str(tmp_path / "extra"))
    with pytest.raises(ToolError, match="line 2: 'KASAN y'"):
        kernel.users_fragment()
