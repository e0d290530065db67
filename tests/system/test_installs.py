# SPDX-License-Identifier: GPL-2.0-only
"""The command does its main job, however it was installed. pip uses no network.

test_packages.py does the same for the Debian package.
"""

import re
import sys
import zipfile
from importlib.util import find_spec
from pathlib import Path

import project
import pytest

from lab.host import ROOT, attempt, run
from lab.trees import mainline

DATA = ROOT / "tests/system"
DEBIANS_WHEELS = "/usr/share/python-wheels"


def does_its_main_job(programs, work):
    """The folder of programs is not on PATH, and the checkout is not on Python's."""
    def command(*words):
        return ["env", "-uPYTHONPATH", programs / "auo-lvds", *words]

    assert run(command("--version")) == f"auo-lvds {project.VERSION}\n"
    (work / "board.dtb").write_bytes(mainline.tree("imx6q-sabrelite"))
    run(command("overlay", "board.dtb", "--panel=b140xw03", "-o", "new.dtb"), cwd=work)
    assert b"auo,b140xw03" in (work / "new.dtb").read_bytes()
    assert re.search(r"(?m)^ *picture: +ok", run(command("check", "new.dtb"), cwd=work))
    assert "1366x768" in run(command("edid", DATA / "edid/b140xw03.hex"))
    assert " 0 violations" in run(command("trace", DATA / "release-1.trace"))

    # Without a file, doctor must find the report script, and run it on this host.
    out = attempt(command("doctor"), cwd=work).stdout
    assert re.search(r"(?m)^(cause|unknown): ", out) and "error:" not in out, out
    assert (programs / "auo-lvds-report").read_bytes() == (
        ROOT / "tools/auo-lvds-report").read_bytes()


@pytest.fixture
def offline(tmp_path):
    """An environment for pip in which Debian's libfdt is the package pylibfdt."""
    with zipfile.ZipFile(tmp_path / "pylibfdt-1-py3-none-any.whl", "w") as wheel:
        for module in ("libfdt", "_libfdt"):
            path = Path(find_spec(module).origin)
            wheel.write(path, path.name)
        for name, text in (
                ("METADATA", "Metadata-Version: 2.1\nName: pylibfdt\nVersion: 1\n"),
                ("WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n"),
                ("RECORD", "")):
            wheel.writestr(f"pylibfdt-1.dist-info/{name}", text)
    return ["env", "-uPYTHONPATH", "PIP_CONFIG_FILE=/dev/null", "PIP_NO_INDEX=1",
            "PIP_NO_CACHE_DIR=1", f"PIP_FIND_LINKS={tmp_path} {DEBIANS_WHEELS}"]


def origin_of(kind, folder):
    if kind == "git":
        # pipx accepts only a URL that has a host.
        return f"git+file://localhost{project.repository(folder / 'repository')}"
    return project.copy(folder / "checkout")


def new_venv(folder, *flags):
    """Return its pip, which runs from a wheel because installing pip is slow."""
    run([sys.executable, "-m", "venv", "--without-pip", *flags, folder])
    return [folder / "bin/python", next(Path(DEBIANS_WHEELS).glob("pip-*.whl")) / "pip"]


def test_make_tools_install(tmp_path):
    project.made("tools_install", f"DESTDIR={tmp_path}", "PREFIX=/usr")
    does_its_main_job(tmp_path / "usr/bin", tmp_path)

    page = attempt(["env", "LC_ALL=C", "man", "--warnings", "-l",
                    tmp_path / "usr/share/man/man1/auo-lvds.1"])
    assert "troff" not in page.stdout
    for name in ("overlay", "check", "doctor", "edid", "trace"):
        done = attempt([tmp_path / "usr/bin/auo-lvds", name, "--help"], cwd=tmp_path)
        assert done.returncode == 0 and f"auo-lvds {name}" in page.stdout
        assert [flag for flag in re.findall(r"--[a-z-]+", done.stdout)
                if flag not in page.stdout and flag != "--help"] == []


@pytest.mark.parametrize("origin", [pytest.param("checkout", marks=pytest.mark.more),
                                    pytest.param("git", marks=pytest.mark.slow)])
def test_pip_in_a_virtual_environment(tmp_path, offline, origin):
    """The environment has only the declared dependencies, so it has no NumPy."""
    programs = tmp_path / "venv/bin"
    run([*offline, *new_venv(programs.parent), "install", origin_of(origin, tmp_path)])
    does_its_main_job(programs, tmp_path)

    site = next(tmp_path.glob("venv/lib/*/site-packages"))
    tools = ROOT / "tools"
    assert {path.relative_to(site) for path in site.glob("auo_lvds/**/*.py")} == {
        path.relative_to(tools) for path in tools.glob("auo_lvds/**/*.py")}
    metadata = next(site.glob("auo_lvds-*/METADATA")).read_text()
    assert re.search(r"Requires-Dist: numpy ?; extra == .captures.", metadata)
    done = attempt([*offline, programs / "auo-lvds", "trace", "--panel=b140xw03",
                    DATA / "captures/owon.csv"])
    assert done.returncode == 1 and "needs NumPy" in done.stdout


@pytest.mark.slow
def test_pip_with_the_hosts_libfdt(tmp_path, offline):
    pip = new_venv(tmp_path / "venv", "--system-site-packages")
    run([*offline, *pip, "install", "--no-deps", origin_of("checkout", tmp_path)])
    does_its_main_job(tmp_path / "venv/bin", tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("origin", ["checkout", "git"])
def test_pipx(tmp_path, offline, origin):
    run([*offline, f"PIPX_HOME={tmp_path}/pipx", f"PIPX_BIN_DIR={tmp_path}/bin",
         "pipx", "install", origin_of(origin, tmp_path)])
    does_its_main_job(tmp_path / "bin", tmp_path)
