# SPDX-License-Identifier: GPL-2.0-only
"""make soak: random operations on two CPUs, under the kernel's sanitizers."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS, model_named
from auo_lvds.trace import table
from lab.host import BUILD, JOBS, ROOT, say
from lab.kernels import kernel, modules
from lab.rig import session
from lab.rig.board import PWMS, USUAL, Board
from lab.rig.pins import mask

# Shrinking a cache also empties KASAN's quarantine of it.
WEIGH = ("sh for f in /sys/kernel/slab/*/shrink; do echo 1 >$f; done; "
         "awk 'NR > 2 { s += $2 * $4 } END { print s }' /proc/slabinfo")
SETTLE = ["off", "sleep 6000"]
# kmemleak reports an object only once two scans have found it unchanged.
FIND_LEAKS = [*["write /sys/kernel/debug/kmemleak scan"] * 2,
              "sh cat /sys/kernel/debug/kmemleak"]
# Slab use wanders by tens of KiB. A leak of 16 bytes an operation is past this.
FLAT_KIB = 128
WATCHERS = ("KASAN", "UBSAN", "PROVE_LOCKING", "DEBUG_KMEMLEAK", "SLUB_DEBUG")


class Result(NamedTuple):
    edges: int
    early_kib: int
    late_kib: int
    problems: list[str]


def watched_kernel() -> kernel.Kernel:
    """Without its sanitizers, a kernel's silence would prove nothing."""
    built = kernel.build("debug")
    config = (built.tree / ".config").read_text().splitlines()
    for option in WATCHERS:
        if f"CONFIG_{option}=y" not in config:
            raise ToolError(f"the soak needs CONFIG_{option}, which "
                            f"{built.name} does not offer")
    return built


def draw(model: str, seed: int) -> Board:
    """A board with the quirks that this seed gives its parts."""
    dice = random.Random(seed)

    def some(*names: str) -> tuple[str, ...]:
        return tuple(name for name in names if dice.random() < 0.5)

    pwm = dice.choice(list(PWMS))
    # A disabled PWM is dark only where a resistor pulls it the right way.
    inverted = "pwm_no_invert" not in PWMS[pwm] and dice.random() < 0.3
    slowest, fastest = PANELS[model].pwm_hz or (200, 1000)
    return Board(
        model, wired=(*USUAL, "cabc", *some("enable")), pwm=pwm, inverted=inverted,
        period_ns=10**9 // dice.randint(slowest, fastest), pmic=dice.random() < 0.3,
        indirect=some("vdd", "vled"), ddc="vdd",
        encoder=dice.choice(["lvds-encoder", "own", "sn65dsi84"]),
        eeprom=bytes.fromhex((ROOT / f"tests/system/edid/{model}.hex").read_text()),
        params={"pwm_floats": int(inverted),
                "gpio_unreadable": mask(some("led-enable", "cabc"))})


def quirks(board: Board) -> str:
    return ", ".join([
        f"{board.pwm} PWM" + ", inverted" * board.inverted, board.encoder,
        *["PMIC"] * board.pmic, *(f"indirect {rail}" for rail in board.indirect),
        *["own switch"] * ("enable" in board.wired),
        *["unreadable GPIO"] * bool(board.params["gpio_unreadable"])])


def soak_one(model: str, operations: int, seed: int, log: Path,
             sanitizers: bool = True) -> Result:
    """With sanitizers, memory is weighed after a tenth of the work, and after all."""
    early = operations // 10
    weigh = [*SETTLE, WEIGH] * sanitizers
    board = draw(model, seed)
    if modules.absent(kernel.build(), board.modules):
        say(f"This kernel has no driver for {board.encoder}, so lvds-encoder is used.")
        board = replace(board, encoder="lvds-encoder")
    if sanitizers:
        # They add up to 21 ms of CPU time to an SN65DSI84's start, which on a 100 kHz
        # bus has 18 ms to spare. So that time stands in for the bus's.
        board = replace(board, params={**board.params, "bridge_khz": 0})
    outcome = session.play(
        board,
        [session.LOAD, f"soak {seed} {early}", *weigh,
         f"soak {seed + 1} {operations - early}", *weigh, *FIND_LEAKS * sanitizers],
        log, watched_kernel() if sanitizers else kernel.build(), cpus=2,
        cmdline="" if sanitizers else session.WIPE_FREED,
        timeout_s=300 + operations / 4)

    before, after = [int(step.output) // 1024
                     for step in outcome.log.each(WEIGH)] or (0, 0)
    problems = [*outcome.violations, *outcome.log.said(4)]
    problems += [f"'{step.command}' gave {step.result}"
                 for step in outcome.log.steps if step.result]
    for leaks in outcome.log.each(FIND_LEAKS[-1]):
        problems += leaks.output.splitlines()[:1]
    if after - before > FLAT_KIB:
        problems.append(f"slab memory grew by {after - before} KiB")
    return Result(len(outcome.log.edges), before, after, problems)


def soak(panel: str, operations: str, seed: str) -> int:
    if not (operations or "1").isdigit() or not (seed or "1").isdigit():
        raise ToolError("OPS and SEED must be whole numbers")
    count, models = int(operations or 10000), list(PANELS)
    chosen = [model_named(panel)] if panel else models
    modules.build(watched_kernel())

    def one(model: str) -> Result:
        own_seed = int(seed or 1) + 2 * models.index(model)
        say(f"Soaking {model}: {count} operations; {quirks(draw(model, own_seed))} ...")
        return soak_one(model, count, own_seed, BUILD / f"soak/{model}.log")

    with ThreadPoolExecutor(JOBS) as pool:
        results = dict(zip(chosen, pool.map(one, chosen)))
    print(table.columns([
        ["panel", "edges", f"KiB at {count // 10}", f"KiB at {count}",
         "problems"],
        *([model, *map(str, result[:3]), str(len(result.problems))]
          for model, result in results.items())], right=range(1, 5)))
    for model, result in results.items():
        for problem in result.problems[:10]:
            print(f"{model}: {problem}")
    return int(any(result.problems for result in results.values()))
