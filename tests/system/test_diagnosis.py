# SPDX-License-Identifier: GPL-2.0-only
"""What doctor concludes from a healthy board's report, once a few facts are changed."""

import json
import sys

import pytest
from reporting import changed, codes, diagnosis_of

from auo_lvds import cli
from auo_lvds.doctor import report, script
from auo_lvds.doctor.codes import Code
from auo_lvds.errors import ToolError

NO_CARD = ["connector", "scanout"]
NO_ENCODER = [*NO_CARD, "device syscon:encoder"]
UNBOUND = "device syscon:encoder - /syscon/encoder"
NO_LDB_DRIVER = "loaded panel-auo-lvds"
SIMPLEDRM = "connector card0-Unknown-1 chosen:framebuffer@0 connected enabled On 1"
OFF = "connector card0-LVDS-1 display connected disabled Off 1"
DISCONNECTED = "connector card0-LVDS-1 display disconnected disabled Off 0"
PAD = "log 3 imx pinctrl: pin PAD7 already requested by {}; cannot claim for {}"


def compatible(name):
    return ["node /panel", "prop compatible " + f"{name}\0".encode().hex(),
            "device panel - /panel"]


# The codes, the patterns of the lines that are dropped, and the lines that are added.
CASES = {
    "module-not-loaded":
        (["driver-not-loaded"], [*NO_ENCODER, "loaded"], [UNBOUND, NO_LDB_DRIVER]),
    "loaded-and-silent": (["device-unbound"], NO_ENCODER, [UNBOUND]),
    "built-in-and-silent":
        (["device-unbound"], [*NO_ENCODER, "loaded"], [UNBOUND, "loaded imx8mp-ldb"]),
    "unbound-and-drivers-unknown":
        (["device-unbound", "part-missing"], [*NO_ENCODER, "loaded"],
         [UNBOUND, "failed drivers awk: not found"]),
    "probe-failed-in-5.10":
        (["probe-failed"], NO_ENCODER,
         [UNBOUND, "log 4 fsl-ldb: probe of syscon:encoder failed with error -5"]),
    "deferred": (["probe-deferred"], NO_ENCODER, [UNBOUND, "deferred syscon:encoder"]),
    "pad-lost":
        (["pad-taken"], NO_ENCODER, [UNBOUND, PAD.format("sai", "syscon:encoder")]),
    "pad-won": ([], [], [PAD.format("syscon:encoder", "sai")]),
    "only-simpledrm": (["no-connector"], NO_CARD, [SIMPLEDRM]),
    "only-hdmi": (["no-connector"], NO_CARD,
                  ["connector card0-HDMI-A-1 hdmi connected enabled On 9"]),
    "simpledrm-too": ([], [], [SIMPLEDRM]),
    "second-display":
        ([], [], ["connector card0-HDMI-A-1 display connected enabled On 9",
                  "scanout card0-HDMI-A-1 148500"]),
    "two-lvds": (["connector-unknown"], [], [OFF.replace("LVDS-1", "LVDS-2")]),
    "nomodeset": (["nomodeset"], NO_CARD, ["parameter nomodeset", SIMPLEDRM]),
    "nomodeset-ignored": ([], [], ["parameter nomodeset"]),
    "nomodeset-in-5.10": (["no-connector"], [*NO_CARD, "kernel"],
                          ["parameter nomodeset", "kernel 5.10.72"]),
    "forced-off": (["connector-forced-off"], NO_CARD,
                   [DISCONNECTED, "parameter video=LVDS-1:1366x768@60d,rotate=180"]),
    "another-forced-off": (["connector-disconnected"], NO_CARD,
                           [DISCONNECTED, "parameter video=HDMI-A-1:d"]),
    "no-modes": (["no-modes"], NO_CARD, [OFF.replace("Off 1", "Off 0")]),
    "little-cma": (["cma-too-small"], NO_CARD, [OFF, "cma 4096"]),
    "enough-cma": (["mode-not-set"], NO_CARD, [OFF, "cma 8192"]),
    "little-cma-but-on": ([], [], ["cma 4096"]),
    "modeset-errors": (["modeset-errors"], NO_CARD, [OFF, "log 3 lcdif display: oh"]),
    "pll": (["pll-not-locked"], [],
            ["log 3 sn65dsi83 syscon:encoder: failed to lock PLL, ret=-110"]),
    "pll-of-another-device":
        ([], [], ["log 3 sn65dsi83 2-002c: failed to lock PLL, ret=-110"]),
    "any-wording": (["power-on-failed"], ["summary panel state"],
                    ["summary panel state: off", "log 3 panel-auo-lvds panel: oh"]),
    "off-and-silent": (["panel-not-enabled"], ["summary panel state"],
                       ["summary panel state: prepared"]),
    "no-timing": (["no-timing"], ["summary panel mode"], ["summary panel mode: none"]),
    "dpms": (["dpms-off"], ["connector"], [OFF.replace("disabled", "enabled")]),
    "blanked": (["backlight-blanked"], [], ["backlight panel panel 255 4"]),
    "link-clock": (["clock-rate-wrong"], [], ["clock media_ldb 69300000"]),
    "outside": (["interval-outside"], [],
                ["summary panel VDD to video 67.532 ms <= 50 OUTSIDE"]),
    "other-driver": (["other-driver"], [], ["device panel panel-lvds /panel"]),
    "no-summary": (["summary-missing"], ["summary"], []),
    "no-scanout": (["mode-unknown"], ["scanout"], []),
    "no-clock": (["clock-unknown"], ["clock media_ldb"], []),
    "capitals": (["compatible-misspelled"], ["device panel"],
                 compatible("AUO,B140XW03")),
    "vendor-misspelled": (["compatible-misspelled"], ["device panel"],
                          compatible("aou,b140xw03")),
    "panel-simples-own": (["no-panel-node"], ["device panel"],
                          compatible("auo,b116xw03")),
    "disabled": (["panel-disabled"], ["device panel"],
                 ["node /panel", "prop status " + b"disabled\0".hex()]),
}


@pytest.mark.parametrize("case", CASES)
def test_findings(case):
    expected, drop, add = CASES[case]
    assert codes(diagnosis_of(changed("format-2", drop, add))) == expected


@pytest.mark.parametrize("expected, drop, add", [
    (["device-unbound", "old-report"], NO_ENCODER, [UNBOUND]),
    (["no-connector", "old-report"], NO_CARD, [SIMPLEDRM]),
    (["driver-not-loaded"], ["device panel", "loaded"], ["device panel - /panel"]),
    (["mode-unknown"], [], ["scanout card0-LVDS-1 148500"]),
    (["part-missing"], ["log"], ["unreadable log"]),
    (["old-report"], [], ["node /display", "prop iommus 00000077"]),
], ids=["unbound", "simpledrm", "not-loaded", "second-display", "no-log",
        "supplier-left-out"])
def test_findings_in_format_1(expected, drop, add):
    assert codes(diagnosis_of(changed("format-1", drop, add))) == expected


@pytest.mark.parametrize("part", report.PARTS)
def test_part_that_failed_is_unknown_and_no_fault(part):
    diagnosis = diagnosis_of(changed("format-2", add=[f"failed {part} cat: I/O error"]))
    assert codes(diagnosis) == ["part-missing"]
    assert "cat: I/O error" in diagnosis.findings[0].message


def test_log_is_quoted_for_the_pipeline_only():
    ours = ["reg-fixed-voltage vled: a supplier's warning", "lcdif display: an error"]
    diagnosis = diagnosis_of(changed("format-2", ["log"], [
        f"log 4 {ours[0]}", "log 3 fec 30be0000.ethernet: an error",
        "log 6 lcdif display: some news", f"log 3 {ours[1]}"]))
    assert diagnosis.log == ours


def doctor(monkeypatch, capsys, *words):
    monkeypatch.setattr(sys, "argv", ["auo-lvds", "doctor", *map(str, words)])
    return cli.main(), capsys.readouterr().out


@pytest.mark.parametrize("text, result, status, start", [
    (changed("format-2"), "no-cause", 0, "No cause"),
    (changed("format-2", ["summary"]), "unknown", 0, "No cause"),
    (changed("format-2", NO_CARD), "problem", 1, "problem: /panel: "),
    (changed("format-1-stuck"), "cause", 1, "cause: /panel: "),
], ids=["no-cause", "unknown", "problem", "cause"])
def test_output(monkeypatch, capsys, tmp_path, text, result, status, start):
    (tmp_path / "report").write_text(text)
    plain = doctor(monkeypatch, capsys, tmp_path / "report")
    as_json = doctor(monkeypatch, capsys, tmp_path / "report", "--json")
    assert plain[0] == as_json[0] == status and plain[1].startswith(start)
    answer = json.loads(as_json[1])
    assert answer["result"] == result
    assert len(answer["findings"]) == (result != "no-cause")
    for found in answer["findings"]:
        assert found["code"] in map(str, Code)
        assert "{level}: {node}: {message}. {fix} [{code}]".format(**found) \
            in plain[1].splitlines()


def test_without_a_file_it_reads_this_system(monkeypatch, capsys):
    status, output = doctor(monkeypatch, capsys, "--json")
    assert status == 1
    assert json.loads(output)["findings"][0]["code"] in ("no-device-tree",
                                                         "no-panel-node")


def test_script_is_found_beside_the_command(monkeypatch, tmp_path):
    monkeypatch.setattr(script, "__file__", str(tmp_path / "lib/a/b/script.py"))
    monkeypatch.setattr(script.sysconfig, "get_path", lambda name: tmp_path / "none")
    monkeypatch.setattr(sys, "argv", [str(tmp_path / "auo-lvds")])
    with pytest.raises(ToolError, match="cannot find auo-lvds-report"):
        script.find()
    (tmp_path / script.NAME).touch()
    assert script.find() == tmp_path / script.NAME
