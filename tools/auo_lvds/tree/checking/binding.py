# SPDX-License-Identifier: GPL-2.0-only
"""A panel's node against our binding, in words. A test holds this to the YAML."""

import difflib
from typing import Iterator

from auo_lvds.sheets import GENERIC, OPTION_PINS, PWM_LIMITS, PWM_RANGE, SHEETS, WAITS
from auo_lvds.timing import PARTS
from auo_lvds.tree.hardware.devices import MAPPINGS
from auo_lvds.tree.reading.fdt import Node

GENERIC_ONLY = {*WAITS, *PWM_LIMITS, "data-mirror", "reset-gpios"}
PROPERTIES = GENERIC_ONLY | set("""
    compatible power-supply enable-gpios vled-supply led-enable-gpios pwms backlight
    default-brightness vedid-supply ddc-i2c-bus cabc-gpios color-engine-gpios bist-gpios
    data-mapping auo,keep-splash width-mm height-mm label rotation""".split())
CHILDREN = {"panel-timing", "port", "ports"}
# What any node may have.
COMMON = ("status", "phandle", "linux,phandle", "pinctrl-", "bootph-", "u-boot,",
          "assigned-clock")
TIMING = ("clock-frequency", *(axis + part for axis in "hv" for part in PARTS))

OWN_WAITS = ("the driver keeps the model's own waits. Only auo,lvds-panel takes this "
             "one, as {}")
NO_WAIT = "the driver times this step itself"
# What to write instead of a vendor kernel's property.
INSTEAD = {
    "display-timings": "move its one timing up, as the node panel-timing; or, for a "
    "named model whose clock the board can make, delete it",
    "enable-delay-ms": OWN_WAITS.format("auo,signal-to-backlight-ms"),
    "disable-delay-ms": OWN_WAITS.format("auo,backlight-to-signal-off-ms"),
    "unprepare-delay-ms": OWN_WAITS.format("auo,power-off-ms"),
    "prepare-delay-ms": NO_WAIT, "init-delay-ms": NO_WAIT, "reset-delay-ms": NO_WAIT,
    "vdd-supply": "write power-supply", "vcc-supply": "write power-supply",
    "enable-gpio": "write enable-gpios",
    "rockchip,output": "delete it: two links are two ports, marked "
    "dual-lvds-odd-pixels and dual-lvds-even-pixels",
}
MAPPING_PROPERTIES = ("rockchip,data-mapping", "rockchip,data-width",
                      "fsl,data-mapping", "fsl,data-width", "bus-format", "bpc")


def instead(panel: Node, name: str, mapping: str) -> str:
    if name in MAPPING_PROPERTIES:
        kind = panel.string("rockchip,data-mapping") or panel.string("fsl,data-mapping")
        bits = panel.number("rockchip,data-width") or panel.number("fsl,data-width")
        if kind:
            mapping = "jeida-18" if bits == 18 else \
                "jeida-24" if kind == "jeida" else "vesa-24"
        return f'write data-mapping = "{mapping}"'
    near = difflib.get_close_matches(name, sorted(PROPERTIES | CHILDREN), 1, 0.8)
    return INSTEAD.get(name) or (f"did you mean {near[0]}?" if near else "delete it")


def vendors_own(node: Node) -> list[str]:
    """The properties that another driver may read from the panel's node."""
    return [name for name in node.props if name == "bus-format"
            or ("," in name and not name.startswith(("auo,", *COMMON)))]


def mistakes(panel: Node, model: str, mapping: str,
             has_stranger: bool = False) -> Iterator[str]:
    """has_stranger: a device of the chain is not known, so nor is what it reads."""
    for name in [*panel.props, *(child.name for child in panel.children)]:
        if has_stranger and name in vendors_own(panel):
            continue
        if name in GENERIC_ONLY and model != GENERIC:
            yield f"'{name}' is only for auo,lvds-panel: {model} has its own datasheet"
        elif name not in PROPERTIES | CHILDREN and not name.startswith(COMMON):
            yield f"'{name}' is not read: {instead(panel, name, mapping)}"

    others = [name for name in panel.strings("compatible")[1:] if name != "panel-lvds"]
    if others:
        yield f"compatible also has {', '.join(others)}: leave the model's alone"
    if panel.is_a("panel-lvds") and all(
            name in panel for name in ("width-mm", "height-mm", "data-mapping")) \
            and panel.child("panel-timing"):
        yield ("panel-lvds, the second compatible, would take this node: delete that "
               "compatible, or width-mm")
    if "power-supply" not in panel and model != GENERIC:
        yield "power-supply is missing"
    if "backlight" in panel and "pwms" in panel:
        yield "backlight and pwms are both set; use one"
    for name, needed in (("default-brightness", "pwms"),
                         ("vedid-supply", "ddc-i2c-bus")):
        if name in panel and needed not in panel:
            yield f"{name} needs {needed}"
    if "data-mapping" in panel and panel.string("data-mapping") not in MAPPINGS:
        yield f'data-mapping is "{panel.string("data-mapping")}", not one of ' \
            + ", ".join(MAPPINGS)
    if panel.number("rotation") not in (0, 90, 180, 270):
        yield f"rotation is {panel.number('rotation')}, not 0, 90, 180 or 270"
    spans = {**WAITS, **PWM_LIMITS, "default-brightness": (0, 255)}
    for name, (minimum, maximum) in spans.items():
        for value in (panel.cells(name) or (0,)) if name in panel else ():
            if not minimum <= value <= maximum:
                yield f"{name} is {value}, outside {minimum}-{maximum}"
    hz = panel.cells(PWM_RANGE)
    if PWM_RANGE in panel and (len(hz) != 2 or hz[0] > hz[1]):
        yield f"{PWM_RANGE} takes the least frequency, and then the greatest"
    if timing := panel.child("panel-timing"):
        if missing := [name for name in TIMING if name not in timing]:
            yield f"panel-timing lacks {', '.join(missing)}"


def blemishes(panel: Node, model: str) -> Iterator[str]:
    """What dtbs_check refuses, though the driver takes it."""
    if panel.child("port") and panel.child("ports"):
        yield "has both port and ports: keep one"
    for name in OPTION_PINS:
        if name in panel and name not in SHEETS[model].options:
            yield f"{model} has no pin for {name}: delete it"
