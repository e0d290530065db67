# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds-report under the BusyBox of Buildroot and Yocto, and on the host."""

import pytest
from common import param
from reporting import (BOARD, REPORT, SCRIPT, SMALL_REPORT, codes, diagnosis_of,
                       guest_for)

from auo_lvds.doctor import report
from auo_lvds.tree.checking import check
from auo_lvds.tree.reading import read
from lab.host import run
from lab.rig import busybox
from lab.rig.session import LOAD
from lab.trees import dtc, overlays

# The commands that the script needs, and a part that needs each.
COMMANDS = {"cat": "backlights", "dmesg": "log", "find": "tree", "grep": "tree",
            "ls": "devices", "od": "tree", "readlink": "connectors", "sort": "devices",
            "uname": "kernel", "wc": "tree", "xargs": "tree"}
# What debugfs shows of another display, on the first CRTC of the same card.
OTHER_CRTC = ('crtc[90]: crtc-9\n\tactive=1\n\tmode: "1920x1080": 60 148500 1920 2008 '
              "2052 2200 1080 1084 1089 1125 0x48 0x5\n")
OTHER_CONNECTOR = "connector[91]: HDMI-A-1\n\tcrtc=crtc-9\n"


@pytest.fixture
def reports(play):
    """Run a script, and return the reports that it has written."""
    def write(*lines, files=None, **options):
        script, needed = guest_for([LOAD, *lines])
        log = play(BOARD, *script, files=needed | (files or {}), **options).log
        return [step.output for step in log.steps if "/auo-lvds-report" in step.command]
    return write


@pytest.mark.parametrize("write_report", [
    pytest.param(REPORT, id="debian", marks=pytest.mark.more),
    pytest.param(SMALL_REPORT, id="small", marks=pytest.mark.slow)])
def test_healthy_and_then_faulty(reports, write_report):
    healthy, faulty = reports(
        "on", write_report, "off", param("stuck", "led-enable"), "?on", write_report,
        param("stuck", "none"), warnings=True, violations=True)
    assert codes(diagnosis_of(healthy)) == []
    assert codes(diagnosis_of(faulty)) == ["power-on-failed"]


@pytest.mark.slow
def test_command_that_fails_is_reported_and_is_no_fault(reports):
    """od is missing, and each other command fails without a message."""
    lines = []
    for name in COMMANDS:
        path = f"{busybox.FOLDER}/{name}"
        lines += [f"sh rm {path}" if name == "od" else f"sh ln -sf /fails {path}",
                  SMALL_REPORT, f"sh ln -sf busybox {path}"]
    texts = reports("on", *lines, files={"fails": b"#!/bin/sh\nexit 2\n"})
    for (name, part), text in zip(COMMANDS.items(), texts, strict=True):
        assert f"\nfailed {part} " in text, name
        assert set(codes(diagnosis_of(text))) == {"part-missing"}, name


@pytest.mark.slow
def test_each_connector_gets_the_mode_of_its_own_crtc(reports):
    """The virtual board has one CRTC, so another is added to a copy of its state."""
    [text] = reports(
        "on", "sh cat /crtc /sys/kernel/debug/dri/0/state /connector >/state; "
        "mount -t ramfs none /sys/kernel/debug && cd /sys/kernel/debug && "
        "mkdir -p dri/0 && cp /state dri/0 && touch devices_deferred", SMALL_REPORT,
        files={"crtc": OTHER_CRTC.encode(), "connector": OTHER_CONNECTOR.encode()})
    assert report.parse(text).scanouts_khz == {"card0-LVDS-1": {69300},
                                               "card0-HDMI-A-1": {148500}}


@pytest.mark.slow
def test_only_the_displays_parameters_are_reported(reports):
    wanted = ["video=DP-1:d", "drm.debug=0", "fbcon=map:0", "cma=8M"]
    [text] = reports(SMALL_REPORT, cmdline=f'a=1 b="x video=2" {" ".join(wanted)} '
                     "uvcvideo=3 -- video=4")
    assert report.parse(text).parameters == wanted


# Suppliers outside the SoC's bus, as on boards with SCMI and on Tegra.
FAR_SUPPLIERS = """&{/} {
    firmware { scmi { far_supply: regulator { regulator-name = "far"; }; }; };
    far_iommu: memory-controller { #iommu-cells = <0>; }; };
    &lcdif2 { iommus = <&far_iommu>; vdd-supply = <&far_supply>; };"""


@pytest.mark.parametrize("board", [
    pytest.param(board, marks=() if board == "imx8mp-evk" else pytest.mark.slow)
    for board in overlays.BOARDS])
@pytest.mark.more
def test_what_is_left_out_of_the_device_tree_causes_no_error(tmp_path, board):
    tree = overlays.merged(board, dict(overlays.PAIRS)[board])
    root = read.parse(dtc.amend(tree, FAR_SUPPLIERS) if board == "imx8mp-evk" else tree)
    for node in root.walk():
        folder = tmp_path / node.path[1:]
        folder.mkdir(exist_ok=True)
        for name, value in node.props.items():
            (folder / name).write_bytes(value)
    text = SCRIPT.read_text().replace("/sys/firmware/devicetree/base", str(tmp_path))
    reported = report.parse(run(["sh", "-c", text])).root

    whole = {node.path: node.props for node in root.walk()}
    assert all(node.props.items() <= whole[node.path].items()
               for node in reported.walk())
    assert check.errors(check.check_tree(reported)) == []
