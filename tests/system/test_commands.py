# SPDX-License-Identifier: GPL-2.0-only
"""The make targets, as a user runs them."""

import re
import sys
from xml.etree import ElementTree

import project
import pytest
from common import patched, sheet_edid

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from lab.host import BUILD, ROOT
from lab.kernels import kernel, sources
from lab.rig import session
from lab.rig.board import Board
from lab.targets import demo, suite


@pytest.mark.more
@pytest.mark.parametrize("model", ["b140xw03", "b101uan02"])
def test_demo(model):
    out = project.made("demo", f"PANEL={model}")
    native = PANELS[model].modes[0]
    assert f"modetest set {native.hactive}x{native.vactive} at 60." in out
    assert f"{PANELS[model].title}: 20 edges, 0 violations" in out
    wait_ms = PANELS[model].lvds_to_light.minimum
    assert re.search(rf"VLED on +LVDS on +{wait_ms}\.\d\d +>= {wait_ms}", out)
    edges = re.search(r"Edges: (.*)", out)[1]
    assert "20 edges, 0 violations" in project.made("check-trace", f"TRACE={edges}",
                                                    f"PANEL={model}")
    words = "".join(ElementTree.parse(ROOT / re.search(r"diagram: (.*)", out)[1])
                    .getroot().itertext())
    assert f"\u2265 {wait_ms} (T" in words


@pytest.mark.more
def test_demo_with_a_users_edid(tmp_path):
    path = tmp_path / "my panel.txt"
    path.write_text(sheet_edid("b116xtn04").hex(" "), encoding="utf-16")
    out = project.made("demo", f"EDID={path}")
    assert 'driver: EDID AUO 0x405c' in out and "72800 kHz" in out
    assert "any LVDS panel: 22 edges, 0 violations" in out

    path.write_bytes(patched(sheet_edid("b116xtn04"), 20, 0x95))
    done = project.make("demo", f"EDID={path}")
    assert done.returncode and "an eDP panel" in done.stdout
    assert "error: the panel stays off" in done.stdout


@pytest.mark.parametrize("words, message", [
    (["demo", "PANEL=b999"], "the known ones are " + ", ".join(PANELS)),
    (["demo", "EDID=COPYING"], "no EDID in COPYING: the header"),
    (["demo", "DTB=README.md"], "README.md: not a device tree"),
    (["check-dtb"], "DTB=<file>"),
    (["check-dtb", "DTB=README.md"], "README.md: not a device tree"),
    (["check-trace", "TRACE=absent"], "cannot read absent"),
    (["in-tree", "KSRC=dts"], "dts is not a kernel source tree"),
    (["test", "KSRC=dts"], "dts is not a kernel source tree"),
    (["soak", "OPS=many"], "whole numbers"),
    (["KDIR=/absent"], "No kernel at /absent")], ids=lambda v: str(v)[:30])
def test_bad_input_is_named(words, message):
    done = project.make(*words)
    assert done.returncode and message in done.stdout
    assert "Traceback" not in done.stdout


def test_check_trace_takes_the_virtual_boards_log(play, tmp_path):
    outcome = play(Board("b140rw02"), session.LOAD, "on")
    log = tmp_path / "log"
    log.write_text("".join(f"[ 1.0] vb {r.ns} {r.kind} {r.text}\r\n"
                           for r in outcome.log.records))
    assert "10 edges, 0 violations" in project.made(
        "check-trace", f"TRACE={log}", "PANEL=b140rw02", out=tmp_path)
    done = project.make("check-trace", f"TRACE={log}", "PANEL=b140xw03", out=tmp_path)
    assert done.returncode and "VIOLATION" in done.stdout


def test_help_lists_every_target():
    phony = re.search(r"(?m)^\.PHONY: (.*)", project.make("-pq", "help").stdout)[1]
    listed = set(re.findall(r"(?m)^  make ([\w-]+)", project.made("help")))
    assert listed == set(phony.split()) - {"modules", "kdir", "help"}


@pytest.mark.more
def test_hung_guest_is_stopped_and_its_log_kept(new_log):
    log = new_log()
    with pytest.raises(ToolError, match=f"hung.*{log.name}"):
        session.play(Board(), ["sh while :; do :; done"], log, timeout_s=4)
    assert "do sh while" in log.read_text()


def test_kernel_warning_fails_a_run(new_log):
    with pytest.raises(ToolError, match="kernel said 'WARNING: on purpose"):
        session.play(Board(), ["sh echo WARNING: on purpose >/dev/kmsg"], new_log())


@pytest.mark.more
def test_modetest_failure_is_not_taken_for_light(monkeypatch):
    monkeypatch.setattr(demo, "MODETEST", "sh modetest -M absent -s 'LVDS-1:#0'")
    monkeypatch.setattr(demo, "demo_kernel", kernel.build)
    monkeypatch.setattr(demo, "BUILD", BUILD / "demo/broken")
    with pytest.raises(ToolError, match="stays off"):
        demo.demo("b140xw03", "", "")


@pytest.mark.more
def test_make_and_make_install(tmp_path):
    source, root = project.copy(tmp_path / "source"), tmp_path / "root"
    flags = project.cross(kernel.build())
    project.made("-j2", *flags, cwd=source)
    assert sorted(path.name for path in source.glob("*.ko")) == [
        "panel-auo-lvds-test.ko", "panel-auo-lvds.ko"]

    project.made("install", *flags, f"INSTALL_MOD_PATH={root}", cwd=source)
    aliases = next(root.glob("lib/modules/*/modules.alias")).read_text()
    assert "auo,b140xw03 panel_auo_lvds" in aliases

    project.made("clean", cwd=source)
    assert sum(path.is_file() for path in source.rglob("*")) == len(project.files())


def test_make_kunit():
    out = project.made("kunit")
    assert "ok 1 picture_matches_datasheet" in out
    assert re.search(r"(?m)^[1-9]\d passed, 0 failed$", out)


def test_first_make_test_says_how_long_it_will_take(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(kernel, "CACHE", tmp_path)
    monkeypatch.setattr(sources, "source", sys.exit)
    with pytest.raises(SystemExit):
        suite.test("")
    assert re.search(r"likely to take \d+ to \d+ minutes", capsys.readouterr().err)
