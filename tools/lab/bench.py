# SPDX-License-Identifier: GPL-2.0-only
"""make bench: this driver and mainline's on one board, in guest time."""

from pathlib import Path
from typing import NamedTuple

from . import kernel, modules, session, table
from .board import Board
from .host import BUILD, run
from .sheets import PANELS, Sheet, ramped

OURS = "panel-auo-lvds"
# Mainline has none of the five. Its nearest entry is for the same glass size.
RIVALS = {
    "panel-simple": Board("b116xtn04", "pwm-backlight",
                          mainline="auo,b116xw03"),
    "panel-lvds": Board("b116xtn04", "pwm-backlight", mainline="panel-lvds",
                        panel="""
        width-mm = <256>; height-mm = <144>; data-mapping = "jeida-18";
        panel-timing { clock-frequency = <72800000>;
            hactive = <1366>; hfront-porch = <48>; hsync-len = <32>;
            hback-porch = <82>; vactive = <768>; vfront-porch = <3>;
            vsync-len = <6>; vback-porch = <16>; };"""),
}
FLAVOURS = {250: "board", 100: "hz100"}
SLACK_MS = 2
NO_TRACEPOINTS = "KCFLAGS=-DNOTRACE"


class Times(NamedTuple):
    """Request to light; request to VDD off; off request to light again."""

    on: float
    off: float
    again: float


def floor(sheet: Sheet) -> Times:
    """The least that the sheet allows, with every line wired."""
    on = sum(limit.least for limit in (
        ramped(sheet.vdd_rise, sheet.lvds_to_light),
        ramped(sheet.vled_rise, sheet.vled_to_pwm), sheet.pwm_to_en))
    off = sum(limit.least for limit in (
        sheet.en_to_pwm, sheet.pwm_to_vled,
        ramped(sheet.vled_fall, sheet.dark_to_lvds)))
    return Times(on, off,
                 off + ramped(sheet.vdd_fall, sheet.vdd_off).least + on)


def measure(driver: str, board: Board, on: kernel.Kernel,
            log: Path) -> tuple[Times, session.Outcome]:
    """The pauses outlast panel-simple's autosuspend."""
    outcome = session.play(board, [
        f"sh insmod /m/{driver}.ko", "probe", "sleep 3000",
        "on", "sleep 1000", "off", "sleep 3000",
        "on", "sleep 1000", "off", "on", "sleep 1000", "off", "sleep 3000",
    ], log, on)
    ons, offs = outcome.log.each("on"), outcome.log.each("off")

    def until(start_ns: int, edge: str) -> float:
        return next(record.ns - start_ns for record in outcome.log.of("edge")
                    if record.ns > start_ns and record.text == edge) / 1e6

    return Times(until(ons[0].start_ns, "led-enable 1"),
                 until(offs[0].start_ns, "vdd 0"),
                 until(offs[1].start_ns, "led-enable 1")), outcome


def size(module: Path) -> tuple[int, int]:
    """Bytes in .text and .data sections; and in all that is loaded."""
    tool = "aarch64-linux-gnu-size"
    rows = [line.split() for line in run([tool, "-A", module]).splitlines()]
    return (sum(int(row[1]) for row in rows if len(row) == 3
                and row[0].endswith((".text", ".data", ".bss"))),
            int(run([tool, module]).splitlines()[1].split()[3]))


def bench() -> int:
    rows = [["HZ", "driver", "panel", "to light", "to VDD off", "off to on",
             "no signal", "violations"]]
    missed = False
    for hz, flavour in FLAVOURS.items():
        entries = [(OURS, Board(model)) for model in PANELS]
        for driver, board in (*entries, *RIVALS.items()):
            times, outcome = measure(
                driver, board, kernel.build(flavour),
                BUILD / f"bench/{hz}-{driver}-{board.model}.log")
            least = floor(PANELS[board.model])
            rows.append([
                str(hz), driver, board.model,
                *(f"{got:.1f} ({want})" for got, want in zip(times, least)),
                f"{max(outcome.report.unsignalled_ms):.1f}",
                str(len(outcome.violations))])
            if driver == OURS:
                missed |= bool(outcome.violations) or not all(
                    0 <= got - want <= SLACK_MS
                    for got, want in zip(times, least))

    built = modules.build(kernel.build(), NO_TRACEPOINTS)
    sizes = [[name, *map(str, size(built[name]))] for name in (OURS, *RIVALS)]
    print("Guest ms, with the datasheet's floor in brackets\n")
    print(table.columns(rows, right=range(3, 8)))
    print("\nBytes, on arm64, without tracepoints\n")
    print(table.columns([["module", ".text + .data", "all loaded"], *sizes],
                        right=(1, 2)))
    if missed:
        print(f"\n{OURS} broke a limit, or is over {SLACK_MS} ms from a floor")
    return int(missed)
