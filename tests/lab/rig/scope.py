# SPDX-License-Identifier: GPL-2.0-only
"""What an oscilloscope would save of a waveform: ramps, pulses, noise and steps."""

import random
from dataclasses import dataclass, field
from itertools import cycle, islice
from typing import Iterator

from auo_lvds.trace.dump import WIRES
from auo_lvds.trace.waveform import Waveform

VOLTS = {"vdd": 3.3, "lvds": 1.2, "vled": 12.0, "pwm": 3.3, "led-enable": 3.3}
# A prime, so that the noise keeps no step with anything.
NOISES = 10007


@dataclass
class Scope:
    wave: Waveform
    step_ns: int = 10000
    lines: tuple[str, ...] = tuple(WIRES)
    volts: dict[str, float] = field(default_factory=lambda: dict(VOLTS))
    # From 0 to 100%, for each rail's rise and fall.
    ramp_ms: float = 2.5
    noise: float = 0.02
    # LVDS is one leg of its clock against the other, rather than against ground.
    differential: bool = False
    # The PWM's period and its high time. Without them it is at full duty.
    pulses_ns: tuple[int, ...] = ()

    def stretches(self, line: str) -> Iterator[tuple[bool, int]]:
        """Each level in turn and its number of samples."""
        high, at = line in self.wave.found, 0
        for edge in self.wave.edges:
            if edge.line == line:
                until = -(-edge.ns // self.step_ns)
                yield high, until - at
                high, at = edge.high, until
        yield high, self.wave.end_ns // self.step_ns - at

    def column(self, line: str) -> Iterator[str]:
        dice, full = random.Random(line), self.volts[line]

        def cell(share: float) -> str:
            volts = (share + dice.gauss(0, self.noise)) * full
            return f"{round(volts / full * 200) * full / 200:.2e}"

        steady = {high: [cell(high) for _ in range(NOISES)] for high in (False, True)}
        if line == "lvds":
            sides = (-0.3, 0.3) if self.differential else (0.85, 1.15)
            steady[True] = [cell(dice.choice(sides)) for _ in range(NOISES)]
        if line == "pwm" and self.pulses_ns:
            period, width = (ns // self.step_ns for ns in self.pulses_ns)
            steady[True] = [cell(at % period < width) for at in range(7 * period)]

        level = float(line in self.wave.found)
        slope = self.step_ns / (self.ramp_ms * 1e6)
        for high, count in self.stretches(line):
            while line in ("vdd", "vled") and count and level != high:
                level = min(level + slope, 1) if high else max(level - slope, 0)
                count -= 1
                yield cell(level)
            yield from islice(cycle(steady[high]), count)

    def csv(self) -> Iterator[str]:
        """As a Rigol writes it, with the samples' numbers in the first column."""
        count = len(self.lines)
        yield f"X,{''.join(f'CH{n + 1},' for n in range(count))}Start,Increment,\n"
        yield f"Sequence,{'Volt,' * count}0.000000e+00,{self.step_ns / 1e9:e}\n"
        for at, cells in enumerate(zip(*map(self.column, self.lines))):
            yield f"{at},{','.join(cells)},\n"

    @property
    def wires(self) -> str:
        return ",".join(f"{WIRES[line]}=CH{n}" for n, line in enumerate(self.lines, 1))
