# SPDX-License-Identifier: GPL-2.0-only
"""make u-boot-demo and make u-boot-bench."""

from dataclasses import replace
from pathlib import Path

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS, Mode, model_named
from auo_lvds.trace import table
from lab.host import BUILD
from lab.rig.board import Board
from lab.targets import demo
from lab.uboot import sandbox, videos

# The kinds of display driver, by when they ask for the backlight.
KINDS = {"early": "asks before the signal", "late": "asks after the signal",
         "never": "never asks"}
SCRIPT = ("vboard load 1000", "reset")
MAX_HELD_MS = 12
SIMPLE = Board("b140xw03", "pwm-backlight", encoder="own", mainline="simple-panel")


def board_for(model: str) -> Board:
    mapping = PANELS[model].mapping
    return Board(model, encoder="own", panel=f'data-mapping = "{mapping}";')


def light(panel: str, video: str) -> int:
    model = model_named(panel or videos.real(video or "ltdc").model)
    video = video or videos.suited_to(model)
    chosen = videos.real(video)
    name = BUILD / "demo" / f"u-boot-{model}"
    # Twice, so that the off time shows too.
    script = (SCRIPT[0], "vboard restart display", *SCRIPT)
    boot = sandbox.play(board_for(model), script, Path(f"{name}.log"), video)
    if not boot.log.of("scanout"):
        reasons = boot.said or [f"see {name}.log"]
        raise ToolError(f"the panel stays off: {reasons[0]}")
    print(f"The display driver is {chosen.what}, unchanged, over registers that are "
          "memory.")
    print(f"It set {Mode(*boot.log.values('scanout')[0])}, and the boot was held up "
          f"for {boot.held_ms:.1f} ms.\n")
    return demo.show(boot.outcome.report, name)


def measure(board: Board, video: str, display: str = "") -> tuple[float, int]:
    """How long the boot is held up, and the violations."""
    boot = sandbox.play(board, SCRIPT, BUILD / "bench/u-boot.log", video, display)
    # Whatever the cyclic function takes makes the load that much longer.
    idle = sandbox.play(replace(board, panel='status = "disabled";'), SCRIPT,
                        BUILD / "bench/u-boot-idle.log", video)
    slower_ms = boot.log.each("load")[0].ms - idle.log.each("load")[0].ms
    return boot.held_ms + slower_ms, len(boot.outcome.violations)


def bench() -> int:
    rows = [["driver", "panel", "display driver", "boot held up, ms", "violations"]]
    missed = False
    for model in PANELS:
        video = videos.suited_to(model)
        held_ms, count = measure(board_for(model), video)
        rows.append(["auo_lvds", model, video, f"{held_ms:.1f}", str(count)])
        missed |= count > 0 or held_ms > MAX_HELD_MS
    for kind, words in KINDS.items():
        held_ms, count = measure(SIMPLE, "unknown", f'asks = "{kind}";')
        rows.append(["simple_panel", SIMPLE.model, f"a stub that {words}",
                     f"{held_ms:.1f}", str(count)])
    print(table.columns(rows, right=(3, 4)))
    return int(missed)
