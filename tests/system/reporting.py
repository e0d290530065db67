# SPDX-License-Identifier: GPL-2.0-only
"""Write a board's report in a guest, and diagnose it."""

import re
from pathlib import Path

from auo_lvds.doctor import report
from auo_lvds.doctor.codes import UNKNOWN
from auo_lvds.doctor.diagnose import diagnose
from lab.host import ROOT
from lab.rig import busybox
from lab.rig.board import Board

# These were written in guests. Format 1 is from the script of release 58c2e9a.
SAVED = Path(__file__).parent / "reports"
SCRIPT = ROOT / "tools/auo-lvds-report"
# Under Debian's BusyBox, and under the one with Buildroot's and Yocto's options.
REPORT = "sh sh /auo-lvds-report"
SMALL_REPORT = f"sh {busybox.SHELL} /auo-lvds-report"
# The virtual board with the i.MX8M Plus's LDB, and clocks named as on that SoC.
BOARD = Board(encoder="imx8mp-ldb", after="""
    &ldb_clock { clock-output-names = "media_ldb"; clock-frequency = <485100000>; };
    / { pixel-clock { compatible = "fixed-clock"; #clock-cells = <0>;
        clock-output-names = "media_disp2_pix"; clock-frequency = <69300000>; }; };"""
              + "".join(f"/delete-node/ &{{/virtio_mmio@{0xa000000 + 0x200 * slot:x}}};"
                        for slot in range(32)))


def guest_for(script):
    """The script and the files that a guest needs to run it."""
    files = {"auo-lvds-report": SCRIPT.read_bytes(), "etc/passwd": b""}
    if any(busybox.FOLDER in line for line in script):
        return [busybox.INSTALL, *script], files | busybox.files()
    return script, files


def saved(name):
    return (SAVED / f"{name}.txt").read_text()


def changed(name, drop=(), add=()):
    """A saved report without the lines that start with a pattern, and with others."""
    _, *lines, _ = saved(name).splitlines()
    for pattern in drop:
        kept = [line for line in lines if not re.match(pattern, line)]
        assert kept != lines, pattern
        lines = kept
    lines += add
    end = f"end {len(lines)}"
    if name == "format-2":
        end += f" {len(''.join(''.join(lines).split()))}"
    return "\n".join([*lines, end, ""])


def diagnosis_of(text):
    return diagnose(report.parse(text))


def codes(diagnosis):
    return [str(found.code) for found in diagnosis.findings]


def faults(diagnosis):
    return [found for found in diagnosis.findings if found.code.level != UNKNOWN]
