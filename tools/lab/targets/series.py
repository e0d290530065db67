# SPDX-License-Identifier: GPL-2.0-only
"""The driver as a series of patches: what each adds, and how to leave it out.

The source has every feature. An earlier patch's state is that source, less the
files and the statements of the later ones.
"""

import re
from typing import NamedTuple

from auo_lvds.errors import ToolError

Files = dict[str, str]
COMMENT = r"(?:/\*(?:(?!\*/).)*\*/\n)?"


def function(name: str) -> str:
    """Its definition, with the comment above it."""
    return rf"\n{COMMENT}[a-z][^\n;]*\b{name}\([^;{{]*\)\n\{{\n.*?\n\}}\n"


def prototype(name: str) -> str:
    return rf"^[a-z][^\n;]*\b{name}\([^;]*;\n"


def section(part: str) -> str:
    """A file's prototypes in the driver's header."""
    return rf"/\* panel-auo-lvds-{part}\.c \*/\n.*?\n\n"


def probe_step(name: str) -> str:
    return rf"\tret = {name}\(lvds\);\n\tif \(ret\)\n\t\treturn ret;\n\n"


def line(words: str) -> str:
    return rf"^[^\n]*{words}[^\n]*\n"


class Feature(NamedTuple):
    message: str
    # The parts that are wholly its own, as in panel-auo-lvds-<part>.c and .h.
    parts: tuple[str, ...]
    # The end of a file's name, and what in that file is the feature's.
    cuts: dict[str, tuple[str, ...]]


FEATURES = (
    Feature("""drm/panel: auo-lvds: Drive the backlight's PWM

pwm-backlight starts the PWM before its supply, the reverse of these
sheets, and knows neither their range nor their least duty. With pwms in
the panel's node, register a backlight device that keeps all three.""",
            ("backlight", "duty", "pwm"), {
                "lvds.h": (section("backlight"), section("pwm"),
                           prototype("auo_lvds_seq_set_duty"), line(r"[@*]pwm[:;]"),
                           line("pwm_lit"), line("dimmed"), line("linux/pwm.h")),
                "debugfs.c": (r'lines->pwm \? "pwms" : ',),
                "drv.c": (probe_step("auo_lvds_pwm_get"),
                          probe_step("auo_lvds_backlight_register")),
                "handover.c": (r"\tif \(lines->pwm\)\n.*?\n",),
                "lines.c": (r"\telse if \([^\n]*lines->pwm\)\n.*?\n",),
                "seq.c": (function("auo_lvds_seq_set_duty"), r"!seq->dimmed && ",
                          r"\tif \(auo_lvds_pwm_suspend.*?;\n"),
                "trace.h": (r"TRACE_EVENT\(auo_lvds_duty.*?\n\n",)}),
    Feature("""drm/panel: auo-lvds: Add a compatible for any notebook LVDS panel

Take the mode from an EDID or from panel-timing, and keep the longest
waits of the five known panels unless the device tree gives its own.""",
            ("generic",), {
                "lvds.h": (section("generic"),),
                "ddc.c": (function("auo_lvds_ddc_pulse"),
                          r"/\* What is kept in hand.*?BLOCK_MS[^\n]*\n",
                          r"\tif [^\n]*\n\t\treturn auo_lvds_ddc_fetch.*?\n\n",
                          function("auo_lvds_ddc_fetch")),
                "desc.c": (r"/\*\n \* Any notebook LVDS panel.*?\n\};\n\n",
                           line('"auo,lvds-panel"')),
                "drv.c": (probe_step("auo_lvds_generic_parse"),),
                "Kconfig": (r", or for any other notebook LVDS panel",)}),
    Feature("""drm/panel: auo-lvds: Add the option pins

Some of the panels have inputs for an adaptive backlight, a colour engine
and a self-test. Like every input, they may be high only while VDD is.""",
            ("sysfs",), {
                "lvds.h": (section("sysfs"), prototype("auo_lvds_seq_set_option")),
                "debugfs.c": (r"static int auo_lvds_bist_get.*?ATTRIBUTE[^\n]*\n\n",
                              r"\tif \([^\n]*AUO_LVDS_BIST\)\)\n.*?\n"),
                "drv.c": (line("dev_groups"),),
                "lines.c": (r"AUO_LVDS_OPTIONS \| ",),
                "seq.c": (function("auo_lvds_seq_set_option"),)}),
)


def without(files: Files, feature: Feature) -> Files:
    own = "panel-auo-lvds-(?:" + "|".join(feature.parts) + r")\.[cho]"
    kept = {name: re.sub(rf"(?m)^\t{own} \\\n", "", text)
            for name, text in files.items() if not re.search(f"{own}$", name)}
    for end, patterns in feature.cuts.items():
        name = next(name for name in kept if name.endswith(end))
        for pattern in patterns:
            kept[name], count = re.subn(f"(?ms){pattern}", "", kept[name])
            if not count:
                raise ToolError(f"the series is out of date: {name} lacks /{pattern}/")
    return kept


def stages(files: Files) -> list[Files]:
    """The driver with the five panels alone, and then with each feature more."""
    every = [files]
    for feature in reversed(FEATURES):
        every.insert(0, without(every[0], feature))
    return every
