# SPDX-License-Identifier: GPL-2.0-only
"""make u-boot, make u-boot-demo and make u-boot-bench."""

from dataclasses import replace
from pathlib import Path

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS, Mode, model_named
from auo_lvds.trace import table
from lab.host import BUILD
from lab.rig.board import Board
from lab.targets import demo
from lab.uboot import sandbox, tree

# The kinds of display driver, by when they ask for the backlight.
KINDS = {"early": "before the signal", "late": "after the signal", "never": "never"}
SCRIPT = ("vboard load 1000", "reset")
MOST_HELD_MS = 12
SIMPLE = Board("b140xw03", "pwm-backlight", encoder="own", mainline="simple-panel")


def add(usrc: str) -> int:
    if not usrc:
        raise ToolError("say which U-Boot tree, with USRC=<tree>")
    tree.add(Path(usrc).expanduser())
    print(f"Added to {usrc}, as {tree.FOLDER}. Enable CONFIG_PANEL_AUO_LVDS.")
    return 0


def light(panel: str) -> int:
    model = model_named(panel or "b140xw03")
    name = BUILD / "demo" / f"u-boot-{model}"
    # Twice, so that the off time shows too.
    script = (SCRIPT[0], "vboard restart display", *SCRIPT)
    boot = sandbox.play(Board(model, encoder="own"), script, Path(f"{name}.log"),
                        'asks = "early";')
    if not boot.log.of("scanout"):
        raise ToolError(f"the panel stays dark; see {name}.log")
    print(f"U-Boot set {Mode(*boot.log.values('scanout')[0])}, and was held up for "
          f"{boot.held_ms:.1f} ms\n")
    return demo.show(boot.outcome.report, name)


def bench() -> int:
    rows = [["driver", "panel", "backlight asked for", "boot held up, ms",
             "violations"]]
    missed = False
    for board in (*(Board(model, encoder="own") for model in PANELS),
                  replace(SIMPLE, mainline=""), SIMPLE):
        driver = "simple_panel" if board.mainline else "auo_lvds"
        for kind, words in KINDS.items():
            boot = sandbox.play(board, SCRIPT, BUILD / "bench/u-boot.log",
                                f'asks = "{kind}";')
            # Whatever the cyclic function takes makes the load that much longer.
            idle = sandbox.play(replace(board, panel='status = "disabled";'), SCRIPT,
                                BUILD / "bench/u-boot-idle.log")
            held_ms = boot.held_ms + boot.log.each("load")[0].ms \
                - idle.log.each("load")[0].ms
            count = len(boot.outcome.violations)
            rows.append([f"{driver}, {board.dimming}", board.model, words,
                         f"{held_ms:.1f}", str(count)])
            missed |= not board.mainline and (count > 0 or held_ms > MOST_HELD_MS)
    print(table.columns(rows, right=(3, 4)))
    return int(missed)
