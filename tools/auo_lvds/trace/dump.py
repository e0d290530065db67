# SPDX-License-Identifier: GPL-2.0-only
"""Write edges as a value change dump, to lay beside a capture."""

from auo_lvds.trace.waveform import Waveform

# The checker's name for each line, in power-on order, and the user's.
WIRES = {"vdd": "vdd", "lvds": "lvds", "vled": "vled", "pwm": "pwm",
         "led-enable": "led_en"}


def render(wave: Waveform, names: dict[str, str]) -> str:
    """The lines that have a name, from the start of the recording's clock."""
    codes = {line: chr(ord("A") + at) for at, line in enumerate(names)
             if line in wave.lines}
    text = ["$version auo-lvds $end", "$timescale 1 ns $end",
            "$scope module panel $end"]
    text += [f"$var wire 1 {code} {names[line]} $end" for line, code in codes.items()]
    text += ["$upscope $end", "$enddefinitions $end", "#0"]
    text += [f"{int(line in wave.found)}{code}" for line, code in codes.items()]
    for edge in wave.edges:
        if edge.line in codes:
            text += [f"#{edge.ns}", f"{int(edge.high)}{codes[edge.line]}"]
    text.append(f"#{wave.end_ns}")
    return "\n".join(text) + "\n"
