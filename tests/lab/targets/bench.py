# SPDX-License-Identifier: GPL-2.0-only
"""make bench: this driver and mainline's on one board, in guest time."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from auo_lvds.sheets import PANELS, Sheet, ramped
from auo_lvds.trace import table
from auo_lvds.tree.planning import fit
from auo_lvds.tree.planning.request import Form, Request
from auo_lvds.tree.reading import source
from lab.host import BUILD, run
from lab.kernels import kernel, modules
from lab.rig import session
from lab.rig.board import Board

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
# Loading a module and probing three drivers take time that no datasheet counts.
START_SLACK_MS = 10
LIT = ("vdd", "lvds", "vled", "pwm", "led-enable")


class Times(NamedTuple):
    """Request to light; request to VDD off; off request to light again."""

    on: float
    off: float
    again: float


def floor(sheet: Sheet) -> Times:
    """The minimum that the datasheet allows, with every signal wired."""
    on = sum(limit.minimum for limit in (
        ramped(sheet.vdd_rise, sheet.lvds_to_light),
        ramped(sheet.vled_rise, sheet.vled_to_pwm), sheet.pwm_to_en))
    off = sum(limit.minimum for limit in (
        sheet.en_to_pwm, sheet.pwm_to_vled,
        ramped(sheet.vled_fall, sheet.dark_to_lvds)))
    return Times(on, off,
                 off + ramped(sheet.vdd_fall, sheet.vdd_off).minimum + on)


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


def with_generated_overlay(model: str) -> Board:
    """A board that had a panel-lvds panel, and what auo-lvds overlay writes for it."""
    board = Board(model, "pwm-backlight", mainline="panel-lvds")
    made = fit.fit(source.parse(board.source),
                   Request(model, PANELS[model], form=Form.INCLUDE))
    return replace(board, after=made.text)


def starts() -> dict[str, tuple[Board, float]]:
    """Each way to start, and its minimum ms from the module's probe to first light."""
    sheet = PANELS["b140xw03"]
    minimum, rise_ms = floor(sheet), sheet.vdd_rise.maximum or 0
    return {
        # The driver cannot know how long VDD has been off.
        "cold": (Board(), minimum.again - minimum.off),
        "cold, with off-on-delay-us":
            (Board(after="&vdd { off-on-delay-us = <410000>; };"), minimum.on),
        "cold, with the generated overlay":
            (with_generated_overlay("b140xw03"), minimum.on),
        "after a splash":
            (Board(found=LIT), minimum.off + minimum.on - rise_ms),
    }


def measure_start(board: Board, on: kernel.Kernel, log: Path) -> float:
    """Module load to first light, with a client that sets a mode at once."""
    script = [f"load /m/{OURS}.ko", "on"]
    load, light = session.play(board, script, log, on).log.steps[2:4]
    return (light.start_ns - load.start_ns) / 1e6 + light.ms_to("led-enable+")


def size(module: Path) -> int:
    """All that is loaded, as size(1) counts it."""
    return int(run(["aarch64-linux-gnu-size", module]).splitlines()[1].split()[3])


def bench() -> int:
    rows = [["HZ", "driver", "panel", "to backlight", "to VDD off", "off to on",
             "no signal", "violations"]]
    missed = False
    for hz, flavour in FLAVOURS.items():
        entries = [(OURS, Board(model)) for model in PANELS]
        for driver, board in (*entries, *RIVALS.items()):
            times, outcome = measure(
                driver, board, kernel.build(flavour),
                BUILD / f"bench/{hz}-{driver}-{board.model}.log")
            minimum = floor(PANELS[board.model])
            rows.append([
                str(hz), driver, board.model,
                *(f"{got:.1f} ({want})" for got, want in zip(times, minimum)),
                f"{max(outcome.report.unsignalled_ms):.1f}",
                str(len(outcome.violations))])
            if driver == OURS:
                missed |= bool(outcome.violations) or not all(
                    0 <= got - want <= SLACK_MS
                    for got, want in zip(times, minimum))

    boots = [["B140XW03, HZ=250", "module load to backlight on"]]
    for at, (title, (board, minimum_ms)) in enumerate(starts().items()):
        got = measure_start(board, kernel.build(), BUILD / f"bench/start-{at}.log")
        boots.append([title, f"{got:.1f} ({minimum_ms})"])
        missed |= not 0 <= got - minimum_ms <= START_SLACK_MS

    built = modules.build(kernel.build())
    sizes = [[name, str(size(built[name]))] for name in (OURS, *RIVALS)]
    core = modules.build(kernel.build(), *modules.CORE_ALONE)[OURS]
    sizes.insert(1, [f"{OURS}, the core alone", str(size(core))])
    print("Guest ms, with the datasheet's minimum in brackets\n")
    print(table.columns(rows, right=range(3, 8)))
    print("\n" + table.columns(boots, right=(1,)))
    print("\n" + table.columns([["module, on arm64", "bytes"], *sizes], right=(1,)))
    if missed:
        print(f"\n{OURS} violated a limit, or is too far from a minimum")
    return int(missed)
