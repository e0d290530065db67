# SPDX-License-Identifier: GPL-2.0-only
"""Saved board reports: old formats, pastes, damaged copies and limits."""

import gzip
import re

import pytest
from reporting import changed, codes, diagnosis_of, saved

from auo_lvds.doctor import paste, report
from auo_lvds.doctor.diagnose import MAX_PANELS, diagnose
from auo_lvds.doctor.pipeline import MAX_DEVICES
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import limits

both_formats = pytest.mark.parametrize("name", ["format-1", "format-2"])


def load(tmp_path, content):
    path = tmp_path / "report"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return report.load(str(path))


def format_1(lines):
    return "\n".join(["auo-lvds-report 1", *lines, f"end {len(lines) + 1}", ""])


def quoted(text):
    return re.sub("(?m)^", "> ", text)


PASTES = {
    "file": lambda text: text,
    "terminal": lambda text: "# auo-lvds-report\n" + text.replace("\n", "\r\n") + "# ",
    "padded": lambda text: text.replace("\n", "  \n\n").replace("\t", "    "),
    "mail": lambda text: "You wrote:\n" + quoted(text),
    "utf-16": lambda text: f"```\n{text}```\n".encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "console": lambda text: text.replace("\ndevice", "\n[ 12.345678] eth0: up\ndevice"),
}


@both_formats
@pytest.mark.parametrize("how", PASTES)
def test_healthy_report_has_no_finding(tmp_path, name, how):
    assert diagnose(load(tmp_path, PASTES[how](saved(name)))).findings == []


DAMAGE = {
    "tail-lost": (lambda text: text[:len(text) // 2], "cut short"),
    "head-lost": (lambda text: text[100:], "lacks the first line"),
    "line-lost": (lambda text: text.replace("prop enable-active-high", "", 1),
                  "some were lost"),
    "wrapped": (lambda text: re.sub("(.{60})", "\\1\n", text), "some were wrapped"),
    "not-hex": (lambda text: text.replace("prop phandle 00", "prop phandle zz", 1),
                r"line \d+ is damaged"),
    "later-format": (lambda text: re.sub(r"report \d", "report 3", text), "format 3"),
    "twice": (lambda text: text + text, "2 reports"),
}


@both_formats
@pytest.mark.parametrize("how", DAMAGE)
def test_damaged_report_is_refused(name, how):
    change, refusal = DAMAGE[how]
    with pytest.raises(ToolError, match=refusal):
        report.parse(change(saved(name)))


@pytest.mark.parametrize("name, long_lines", [("format-1", 2), ("format-2", 1)])
@pytest.mark.parametrize("how", [str, quoted])
def test_paste_that_was_cut_at_column_80_is_refused(name, long_lines, how):
    """What remains of each line is still well formed."""
    path = "/soc@0/bus@32c00000/blk-ctrl@32ec0000/bridge@5c"
    text = how(changed(name, add=[f"device 32ec0000.blk-ctrl:bridge@{n} fsl-ldb {path}"
                                  for n in range(long_lines)]))
    report.parse(text)
    with pytest.raises(ToolError, match="were cut"):
        report.parse("\n".join(line[:80] for line in text.split("\n")))


@pytest.mark.parametrize("image", ["buildroot", "yocto"])
@pytest.mark.parametrize("with_errors", [False, True])
def test_report_without_a_device_tree_shows_no_fault(image, with_errors):
    """Release 58c2e9a's script wrote these, with no stat and with no od -A."""
    text = saved(f"format-1-{image}")
    if not with_errors:
        text, count = re.subn(r"(?m)^(xargs:|od:|BusyBox|Usage:).*\n", "", text)
        assert count
    assert set(report.parse(text).failed) == {"tree"}
    assert codes(diagnosis_of(text)) == ["part-missing"]

    faulty = text.replace("backlight panel panel 255", "backlight panel panel 0")
    assert codes(diagnosis_of(faulty)) == ["brightness-zero", "part-missing"]


def test_old_driver_messages_are_still_quoted():
    diagnosis = diagnosis_of(saved("format-1-stuck"))
    assert codes(diagnosis) == ["power-on-failed"]
    assert "cannot raise led-enable: -5" in diagnosis.findings[0].message


def test_control_codes_do_not_reach_the_terminal():
    text = saved("format-1-stuck").replace("raise led", "raise\x1b]0;\x07 led")
    assert all(line.isprintable() for line in diagnosis_of(text).lines())


PANEL = "prop compatible " + b"auo,b140xw03\0".hex()


def clocks(count):
    """A panel, and its clock, which has a parent clock, and so on."""
    lines = ["node /panel", PANEL, "prop clocks 00000001"]
    for n in range(1, count + 1):
        lines += [f"node /r{n}", "prop compatible " + b"gpio-gate-clock\0".hex(),
                  f"prop phandle {n:08x}", f"prop clocks {n + 1:08x}"]
    return lines


TOO_LARGE = {
    "suppliers": (lambda: format_1(clocks(2000)), f"{MAX_DEVICES} devices"),
    "drivers": (lambda: format_1([f"loaded d{n}" for n in range(20000)]),
                f"{report.MAX_DRIVERS} drivers"),
    "deep-path": (lambda: format_1(["node " + "/a" * 2000]),
                  f"{limits.MAX_DEPTH} levels"),
    "long-line": (lambda: format_1(["node " + "/a" * 100000]),
                  f"maximum of {paste.MAX_LINE_LENGTH} characters"),
    "nodes": (lambda: format_1([f"node /n{n}" for n in range(limits.MAX_NODES + 1)]),
              f"{limits.MAX_NODES} nodes"),
    "lines": (lambda: format_1([""] * paste.MAX_LINES),
              f"maximum of {paste.MAX_LINES} lines"),
    "bytes": (lambda: "\n" * (report.MAX_BYTES + 1), str(report.MAX_BYTES)),
    "gzip": (lambda: gzip.compress(bytes(report.MAX_BYTES + 1), 1),
             str(report.MAX_BYTES)),
    "panels": (lambda: format_1([line for n in range(MAX_PANELS + 1)
                                 for line in (f"node /panel{n}", PANEL)]),
               f"maximum of {MAX_PANELS} panels"),
    "number": (lambda: format_1(["clock media_ldb " + "9" * 400]), "line 2 is damaged"),
}


@pytest.mark.parametrize("what", TOO_LARGE)
def test_limits(tmp_path, what):
    content, refusal = TOO_LARGE[what]
    with pytest.raises(ToolError, match=refusal):
        diagnose(load(tmp_path, content()))
