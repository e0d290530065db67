# SPDX-License-Identifier: GPL-2.0-only
"""A panel's node checked against the binding. A test compares this with the YAML."""

import difflib

from auo_lvds.sheets import GENERIC, OPTION_PINS, PWM_LIMITS, PWM_RANGE, SHEETS, WAITS
from auo_lvds.timing import PARTS
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import ERROR, Aspect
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
# How many unknown names get a finding each.
MAX_UNREAD = 20

OWN_DELAYS = ("Delete it: the driver uses the model's own delays. Only auo,lvds-panel "
              "takes this one, as {}.")
NO_DELAY = "Delete it: the driver times this step itself."
# What to write instead of a vendor kernel's property.
INSTEAD = {
    "display-timings": "Move its one timing up, as the node panel-timing. For a named "
    "model whose clock the board can make, delete it.",
    "enable-delay-ms": OWN_DELAYS.format("auo,signal-to-backlight-ms"),
    "disable-delay-ms": OWN_DELAYS.format("auo,backlight-to-signal-off-ms"),
    "unprepare-delay-ms": OWN_DELAYS.format("auo,power-off-ms"),
    "prepare-delay-ms": NO_DELAY, "init-delay-ms": NO_DELAY, "reset-delay-ms": NO_DELAY,
    "vdd-supply": "Write power-supply.", "vcc-supply": "Write power-supply.",
    "enable-gpio": "Write enable-gpios.",
    "rockchip,output": "Delete it. A dual-link panel has two ports, marked "
    "dual-lvds-odd-pixels and dual-lvds-even-pixels.",
}
MAPPING_PROPERTIES = ("rockchip,data-mapping", "rockchip,data-width",
                      "fsl,data-mapping", "fsl,data-width", "bus-format", "bpc")


def instead(panel: Node, name: str, mapping: str) -> str:
    if name in MAPPING_PROPERTIES:
        kind = panel.string("rockchip,data-mapping") or panel.string("fsl,data-mapping")
        bits = panel.number("rockchip,data-width") or panel.number("fsl,data-width")
        if kind and bits == 18:
            mapping = "jeida-18"
        elif kind:
            mapping = "jeida-24" if kind == "jeida" else "vesa-24"
        return f'Write data-mapping = "{mapping}".'
    near = difflib.get_close_matches(name, sorted(PROPERTIES | CHILDREN), 1, 0.8)
    return INSTEAD.get(name) or (f"Did you mean {near[0]}?" if near else "Delete it.")


def vendors_own(node: Node) -> list[str]:
    """The properties that another driver may read from the panel's node."""
    return [name for name in node.props if name == "bus-format"
            or ("," in name and not name.startswith(("auo,", *COMMON)))]


def mistake(board: Board, code: Code, message: str, fix: str = "") -> None:
    """An error that editing the panel's node fixes."""
    board.needs(Aspect.PICTURE, code, board.panel, message, fix, ERROR)


def names(board: Board) -> None:
    panel, model = board.panel, board.model
    # What a driver that we do not know reads from the panel's node is not known either.
    excused = set(vendors_own(panel) if board.chain and board.chain.unknown_device
                  else ())
    unread = []
    for name in [*panel.props, *(child.name for child in panel.children)]:
        if name in GENERIC_ONLY and model != GENERIC:
            mistake(board, Code.PROPERTY_NOT_FOR_MODEL,
                    f"'{name}' is only for auo,lvds-panel, and {model} has its own "
                    "datasheet")
        elif name not in PROPERTIES | CHILDREN and name not in excused \
                and not name.startswith(COMMON):
            unread.append(name)
    for name in unread[:MAX_UNREAD]:
        mistake(board, Code.PROPERTY_UNKNOWN, f"'{name}' is not read",
                instead(panel, name, board.sheet.mapping))
    if more := unread[MAX_UNREAD:]:
        mistake(board, Code.PROPERTY_UNKNOWN, f"{len(more)} more names are not read")


def compatible(board: Board) -> None:
    panel = board.panel
    others = [name for name in panel.strings("compatible")[1:] if name != "panel-lvds"]
    if others:
        mistake(board, Code.COMPATIBLE_CONFLICT,
                f"compatible also has {', '.join(others)}",
                "Keep only the model's compatible string.")
    if panel.is_a("panel-lvds") and panel.child("panel-timing") and all(
            name in panel for name in ("width-mm", "height-mm", "data-mapping")):
        mistake(board, Code.COMPATIBLE_CONFLICT,
                "the panel-lvds driver could bind to this node",
                'Delete "panel-lvds" from compatible, or delete width-mm.')


def combinations(board: Board) -> None:
    panel = board.panel
    if "power-supply" not in panel and board.model != GENERIC:
        mistake(board, Code.PROPERTY_MISSING, "power-supply is missing")
    if "backlight" in panel and "pwms" in panel:
        mistake(board, Code.PROPERTY_CONFLICT, "backlight and pwms are both set")
    for name, needed in (("default-brightness", "pwms"),
                         ("vedid-supply", "ddc-i2c-bus")):
        if name in panel and needed not in panel:
            mistake(board, Code.PROPERTY_MISSING, f"{name} needs {needed}")
    if timing := panel.child("panel-timing"):
        if missing := [name for name in TIMING if name not in timing]:
            mistake(board, Code.PROPERTY_MISSING,
                    f"panel-timing lacks {', '.join(missing)}")


def values(board: Board) -> None:
    panel, invalid = board.panel, Code.PROPERTY_INVALID
    if "data-mapping" in panel and panel.string("data-mapping") not in MAPPINGS:
        mistake(board, invalid, f'data-mapping is "{panel.string("data-mapping")}", '
                f"not one of {', '.join(MAPPINGS)}")
    if panel.number("rotation") not in (0, 90, 180, 270):
        mistake(board, invalid,
                f"rotation is {panel.number('rotation')}, not 0, 90, 180 or 270")
    spans = {**WAITS, **PWM_LIMITS, "default-brightness": (0, 255)}
    for name, (minimum, maximum) in spans.items():
        for value in (panel.cells(name) or (0,)) if name in panel else ():
            if not minimum <= value <= maximum:
                mistake(board, invalid,
                        f"{name} is {value}, outside {minimum}-{maximum}")
    hz = panel.cells(PWM_RANGE)
    if PWM_RANGE in panel and (len(hz) != 2 or hz[0] > hz[1]):
        mistake(board, invalid, f"{PWM_RANGE} is not a range",
                "Give the minimum frequency, and then the maximum.")


def warnings(board: Board) -> None:
    """What dtbs_check refuses, though the driver accepts it."""
    panel = board.panel
    if panel.child("port") and panel.child("ports"):
        board.warn(Code.PROPERTY_CONFLICT, panel, "has both port and ports")
    for name in OPTION_PINS:
        if name in panel and name not in SHEETS[board.model].options:
            board.warn(Code.PROPERTY_NOT_FOR_MODEL, panel,
                       f"{board.model} has no pin for {name}")


CHECKS = (names, compatible, combinations, values, warnings)
