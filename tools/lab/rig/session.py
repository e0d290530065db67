# SPDX-License-Identifier: GPL-2.0-only
"""Run a script on the virtual board, and judge what reached the panel."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Mapping, Optional, Sequence

from auo_lvds.sheets import sheet_for
from auo_lvds.trace import checker, guestlog, waveform
from lab.host import run
from lab.kernels import kernel, modules
from lab.rig import qemu
from lab.rig.board import Board
from lab.trees import dtc

LOAD = "sh insmod /m/panel-auo-lvds.ko"
UNLOAD = "sh rmmod panel-auo-lvds"
DETACH = "write /sys/bus/platform/drivers/vboard-display/unbind display"
# The encoders come back by themselves with the panel. A display may not.
REATTACH = "sh echo display >/sys/bus/platform/drivers_probe 2>/dev/null || :"
# Longer than any off time, which the driver also keeps from the boot or its probe.
REST = "sleep 600"
HELPERS = ("drm_kms_helper", "drm_shmem_helper")


@dataclass
class Outcome:
    log: guestlog.Log
    report: checker.Report

    @property
    def violations(self) -> list[str]:
        return self.report.violations


@cache
def virt_source(cpus: int) -> str:
    with tempfile.TemporaryDirectory() as work:
        run(qemu.virt(cpus, options=f",dumpdtb={work}/virt.dtb"))
        return dtc.source_of(Path(work, "virt.dtb").read_bytes())


@cache
def stripped(module: Path) -> bytes:
    """Debug kernels' modules are mostly debug info. Signed ones stay whole."""
    data = module.read_bytes()
    if b".debug_info" not in data or data.endswith(b"signature appended~\n"):
        return data
    with tempfile.NamedTemporaryFile() as out:
        run(["aarch64-linux-gnu-strip", "-g", "-o", out.name, module])
        return Path(out.name).read_bytes()


def judge(board: Board, log: guestlog.Log) -> Outcome:
    wave = waveform.from_board(log, board.lines - set(board.always_on))
    return Outcome(log, checker.check(wave, sheet_for(board.model, board.waits)))


def play(board: Board, script: Sequence[str], log: Path,
         on: Optional[kernel.Kernel] = None, cpus: int = 1,
         flags: Sequence[str] = (), cmdline: str = "", timeout_s: float = 120,
         rest: bool = True, early_ms: int = 0,
         files: Optional[Mapping[str, bytes]] = None) -> Outcome:
    """Bring the board up, without a panel driver, and run the script.

    A module is in the guest's /m if the script names it there. The board comes
    early_ms after the kernel's start, and then rests for longer than any off time.
    """
    on = on or kernel.build()
    built = modules.build(on, *flags) | modules.borrow(on, board.modules)
    names = [name for name in (*HELPERS, *board.modules) if name in built]
    setup = "".join(f"insmod /m/{name}.ko && " for name in names)
    setup = f"usleep {early_ms * 1000}; " * bool(early_ms) + setup
    script = [f"sh {setup}insmod /m/vboard.ko {board.arguments}",
              REST if rest else "sleep 0", *script]
    if script[-1] not in ("poweroff", "reboot"):
        script.append("poweroff")
    text = " ".join(script)
    content = {f"m/{name}.ko": stripped(path) for name, path in built.items()
               if f"/m/{name}.ko" in text}
    big = not on.name.endswith(("-board", "-hz100"))
    return judge(board, qemu.boot(
        qemu.virt(cpus, 512 if big else 256), on,
        dtc.build(virt_source(cpus) + board.source), script,
        {**content, **(files or {})}, log, cmdline, timeout_s))
