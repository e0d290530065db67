# SPDX-License-Identifier: GPL-2.0-only
"""Build U-Boot's sandbox with the virtual board, and play a boot on it."""

import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple, Sequence

from auo_lvds.errors import ToolError
from auo_lvds.trace import guestlog
from lab.host import (CACHE, ENV, JOBS, ROOT, cached, digest, locked, run, run_long,
                      write)
from lab.rig import session
from lab.rig.board import Board
from lab.trees import dtc
from lab.uboot import tree, videos

BOARD = "board/sandbox"
KEEP_LIT = "CONFIG_PANEL_AUO_LVDS_KEEP_LIT"
VIDEO_REMOVE = "CONFIG_VIDEO_REMOVE"
# Only ARM has this header, which tidss includes, and only ARM gives the LTDC its SZ_2M.
STUB = "arch/sandbox/include/asm/utils.h"
SIZE = "-DSZ_2M=0x00200000"
BASE = """/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; model = "vboard";
    memory { device_type = "memory"; reg = <0 0x8000000>; };
    chosen { stdout-path = "/serial"; };
    serial { compatible = "sandbox,serial"; bootph-all; };
    timer { compatible = "sandbox,timer"; clock-frequency = <1000000>; bootph-all; };
    reset { compatible = "vboard,reset"; }; };"""


def make(source: Path, out: Path, *words: str) -> list[str]:
    return ["make", "-C", str(source), f"O={out}", f"-j{JOBS}", "NO_SDL=1",
            "NO_PYTHON=1", *words]


def configure(source: Path, out: Path, defconfig: str, more: str, *flags: str) -> None:
    run(make(source, out, *flags, defconfig))
    with (out / ".config").open("a") as config:
        config.write(more)
    run(make(source, out, *flags, "olddefconfig"))


@cache
def build(options: tuple[str, ...] = ()) -> Path:
    """All choices of options share their objects, and each program is kept."""
    parts = sorted((ROOT / "tests/u-boot-board").iterdir())
    out = CACHE / "u-boot-sandbox"
    with locked(out):
        source = tree.with_driver()
        rules = (tree.debian_source() / BOARD / "Makefile").read_text()
        write(source, {f"{BOARD}/Makefile": rules + "obj-y += vboard/\n", STUB: "\n",
                       **{f"{BOARD}/vboard/{path.name}": path.read_text()
                          for path in parts}})
        wanted = (ROOT / "tests/u-boot-board/sandbox.config").read_text()
        wanted += "".join(f"{option}=y\n" for option in options)

        def fill(path: Path) -> None:
            configure(source, out, "tools-only_defconfig", wanted)
            run_long("Building U-Boot's sandbox",
                     make(source, out, f"KCFLAGS=-pipe -g0 {SIZE}", "u-boot"),
                     Path(f"{out}.log"))
            shutil.copy(out / "u-boot", path)

        key = digest(wanted, *(path.read_bytes() for path in (
            *parts, *sorted((source / tree.FOLDER).iterdir()))))
        return cached(CACHE / f"u-boot-{key}", fill) / "u-boot"


class Boot(NamedTuple):
    outcome: session.Outcome
    # The device tree that Linux would get, if the boot came that far.
    tree: bytes

    @property
    def log(self) -> guestlog.Log:
        return self.outcome.log

    @property
    def said(self) -> list[str]:
        """The panel driver's messages."""
        return [message.text.partition(": ")[2] for message in self.log.messages
                if message.text.startswith("panel: ")]

    @property
    def held_ms(self) -> float:
        """From the display's probe to the main loop. Only the panel takes time."""
        return self.log.each("probe")[0].ms


def source_of(board: Board, video: str, display: str, panel_last: bool) -> str:
    """A node stands where it is first named. Devices are removed in that order."""
    first = "display { };" if panel_last else "panel { };"
    return f"""{BASE} / {{ {videos.PARTS} {first} }}; {board.source}
        &display {{ bootph-all; starts-at-ms = <600>; {videos.VIDEOS[video].node} }};
        &display {{ {display} }};"""


def play(board: Board, commands: Sequence[str], log: Path, video: str = "",
         display: str = "", options: tuple[str, ...] = (),
         panel_last: bool = False) -> Boot:
    """The board's encoder must be "own". display is more source for that node."""
    program = build(options)
    video = video or videos.suited_to(board.model)
    log.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work, log.open("w") as out:
        Path(work, "tree.dtb").write_bytes(dtc.build(
            source_of(board, video, display, panel_last)))
        try:
            done = subprocess.run([program, "-d", "tree.dtb", "-c", ";".join(commands)],
                                  cwd=work, env=ENV, stdin=subprocess.DEVNULL,
                                  stdout=out,
                                  stderr=subprocess.STDOUT, timeout=60)
        except subprocess.TimeoutExpired as error:
            raise ToolError(f"U-Boot hung; its log is {log}") from error
        if done.returncode:
            raise ToolError(f"U-Boot ended with status {done.returncode}; see {log}")
        saved = Path(work, "linux.dtb")
        return Boot(session.judge(board,
                                  guestlog.parse(log.read_text(errors="replace"))),
                    saved.read_bytes() if saved.exists() else b"")
