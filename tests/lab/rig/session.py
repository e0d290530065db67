# SPDX-License-Identifier: GPL-2.0-only
"""Run a script on the virtual board, and judge what reached the panel."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Mapping, Optional, Protocol, Sequence

from auo_lvds.sheets import Sheet
from auo_lvds.trace import checker, guestlog, waveform
from lab.host import run
from lab.kernels import kernel, modules
from lab.rig import qemu
from lab.trees import dtc

LOAD = "sh insmod /m/panel-auo-lvds.ko"
UNLOAD = "sh rmmod panel-auo-lvds"
DETACH = "write /sys/bus/platform/drivers/vboard-display/unbind display"
# The encoders come back by themselves with the panel. A display may not.
REATTACH = "sh echo display >/sys/bus/platform/drivers_probe 2>/dev/null || :"
# Longer than any off time, which the driver also keeps from the boot or its probe.
REST = "sleep 600"
# For a kernel without KASAN: a pointer that is read from freed memory is NULL.
WIPE_FREED = "init_on_free=1"
HELPERS = ("fixed",)


class Wired(Protocol):
    """A wiring of the virtual board: written by hand, or moved from a real tree."""

    @property
    def source(self) -> str: ...

    @property
    def arguments(self) -> str: ...

    @property
    def modules(self) -> list[str]: ...

    @property
    def sheet(self) -> Sheet: ...

    @property
    def moving(self) -> set[str]:
        """The lines that can move."""

    @property
    def twins(self) -> dict[str, str]:
        """Those that are on the same pin as another."""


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


def judge(board: Wired, log: guestlog.Log) -> Outcome:
    wave = waveform.from_board(log, board.moving)
    wave.edges = [edge._replace(line=line) for edge in wave.edges for line in
                  (edge.line, *(a for a, b in board.twins.items() if b == edge.line))]
    return Outcome(log, checker.check(wave, board.sheet))


def play(board: Wired, script: Sequence[str], log: Path,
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
    *names, _ = modules.with_needs(built, [*HELPERS, *board.modules, "vboard"])
    setup = "".join(f"insmod /m/{name}.ko && " for name in names)
    setup = f"usleep {early_ms * 1000}; " * bool(early_ms) + setup
    script = [f"sh {setup}insmod /m/vboard.ko {board.arguments}",
              REST if rest else "sleep 0", *script]
    if script[-1] not in ("poweroff", "reboot"):
        script.append("poweroff")
    text = " ".join(script)
    content = {f"m/{name}.ko": modules.content(path) for name, path in built.items()
               if f"/m/{name}.ko" in text}
    big = not on.name.endswith(("-board", "-hz100"))
    return judge(board, qemu.boot(
        qemu.virt(cpus, 512 if big else 256), on,
        dtc.build(virt_source(cpus) + board.source), script,
        {**content, **(files or {})}, log, cmdline, timeout_s))
