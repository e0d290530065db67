# SPDX-License-Identifier: GPL-2.0-only
"""Write U-Boot's table of panels from the Linux driver's descriptors."""

import re

from auo_lvds.errors import ToolError
from lab.host import ROOT
from lab.kernels.modules import DRIVER

SOURCES = ("desc.c", "generic.c", "generic.h")
# U-Boot's name for a field, where it is not the same.
RENAMED = {"hz": "pwm_hz"}
# These members are computed from the mode and the bus format.
DERIVED = ("timing", "vesa")
AXES = {"h": ("hdisplay", "hsync_start", "hsync_end", "htotal"),
        "v": ("vdisplay", "vsync_start", "vsync_end", "vtotal")}
PARTS = ("active", "front_porch", "sync_len", "back_porch")


def fields(text: str) -> dict[str, str]:
    """Each designated value that has no designators of its own. The first one wins."""
    found = re.findall(r"\.(\w+) = (\{[^{}.]*\}|[^,{}]+)", text)
    return {name: value.strip() for name, value in reversed(found)}


def entry(name: str, value: int) -> str:
    return f".timing.{name} = {{ {value}, {value}, {value} }},"


def timing(mode: dict[str, str]) -> list[str]:
    lines = [entry("pixelclock", int(mode["clock"]) * 1000)]
    flags = ["DISPLAY_FLAGS_DE_HIGH"]
    for axis, names in AXES.items():
        ends = [sum(map(int, mode[name].split("+"))) for name in names]
        for part, start, end in zip(PARTS, [0, *ends], ends):
            lines.append(entry(axis + part, end - start))
        high = f"DRM_MODE_FLAG_P{axis.upper()}SYNC" in mode["flags"]
        flags.append(f"DISPLAY_FLAGS_{axis.upper()}SYNC_{'HIGH' if high else 'LOW'}")
    return [*lines, ".timing.flags = " + " |\n\t\t\t".join(flags) + ","]


def wanted_fields(source: str) -> list[str]:
    """The members of U-Boot's struct that are copied. Linux's others are left out."""
    model = (ROOT / "u-boot/auo_lvds.h").read_text().partition("struct auo_model {")[2]
    names = re.findall(r"(\w+)[,;]", re.sub(r"/\*.*\*/", "", model.partition("};")[0]))
    wanted = [name for name in names if name not in DERIVED]
    known = {RENAMED.get(name, name) for name in fields(source)}
    # Otherwise a limit that Linux has renamed would silently become 0.
    if missing := [name for name in wanted if name not in known]:
        raise ToolError(f"no descriptor in {DRIVER} has {', '.join(missing)}")
    return wanted


def header() -> str:
    source = "".join((ROOT / DRIVER / name).read_text() for name in SOURCES)
    tables = dict(re.findall(r"(?s)struct \w+ (\w+)(?:\[\])? = \{(.*?)\n\};", source))
    ids = re.findall(r'\.compatible = ("[^"]+"), \.data = &(\w+)', source)
    if not ids or not all(name in tables for _, name in ids):
        raise ToolError(f"cannot read the descriptors in {DRIVER}")
    wanted = wanted_fields(source)

    text = ("/* SPDX-License-Identifier: GPL-2.0-only */\n"
            "/* Written by \"make u-boot\" from the Linux driver's descriptors */\n")
    for name in dict.fromkeys(name for _, name in ids):
        given = {RENAMED.get(key, key): value
                 for key, value in fields(tables[name]).items()}
        lines = timing(fields(tables[given["modes"]])) if "modes" in given else []
        lines += [f".{key} = {given[key]}," for key in wanted if key in given]
        if given["bus_format"] == "MEDIA_BUS_FMT_RGB888_1X7X4_SPWG":
            lines.append(".vesa = true,")
        text += f"\nstatic const struct auo_model {name} = {{\n"
        text += "".join(f"\t{line}\n" for line in lines) + "};\n"
    text += "\nconst struct udevice_id auo_lvds_ids[] = {\n"
    text += "".join(f"\t{{ .compatible = {compatible}, .data = (ulong)&{name} }},\n"
                    for compatible, name in ids)
    return text + "\t{ }\n};\n"
