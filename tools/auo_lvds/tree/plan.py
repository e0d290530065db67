# SPDX-License-Identifier: GPL-2.0-only
"""Decide whether, and how, a panel can take the place of a board's own."""

from dataclasses import dataclass, field
from math import ceil
from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import Mode, Sheet
from auo_lvds.tree import check, check_power, clocks, encoders, panels, pwms, rails
from auo_lvds.tree.encoders import Video
from auo_lvds.tree.fdt import Node

# How far from a panel's own clock a board's fixed one may be.
MOST_DETUNE = 0.10
# A period that suits every sheet. Some controllers have too few steps in a short one.
DEFAULT_PERIOD_NS, FASTEST_HZ = 2500000, 1000


def old_panel(root: Node, path: str) -> Node:
    every = panels.lvds(root)
    enabled = [node for node in every if not node.disabled_at]
    for node in enabled:
        if path in ("", node.path):
            return node
    if enabled:
        raise ToolError(f"{path} is not one of the tree's LVDS panels: "
                        + ", ".join(node.path for node in enabled))
    if every:
        raise ToolError(f"the tree's LVDS panel {every[0]} is disabled: apply the "
                        "board's own display overlay first")
    raise ToolError("the tree has no LVDS panel whose wiring could be kept: apply the "
                    "board's own display overlay first, or describe the panel by hand")


@dataclass
class Plan:
    old: Node
    sheet: Sheet
    video: Video
    # VDD is to stay on, whatever switch it has.
    hold_vdd: str = ""
    # The pwm-backlight whose lines move to the panel, and its PWM's new cells.
    moved: Optional[Node] = None
    pwm_cells: tuple[int, ...] = ()
    vled: Optional[Node] = None
    # Given only where the board cannot make every one of the panel's modes.
    timing: Optional[Mode] = None
    # What the tree cannot tell, and the user must look at.
    notes: list[str] = field(default_factory=list)


def plan_links(old: Node, sheet: Sheet) -> Video:
    video = encoders.video(old)
    if not video:
        raise ToolError(f"{old} is linked to no encoder: give it a port")
    if off := video.outputs[0].disabled_at:
        raise ToolError(f"{old} hangs on {off}, which is disabled: enable that first")
    encoder = video.encoder
    if sheet.links > video.links and not (encoder and not encoder.links):
        more = "it can drive two: if the board has the second, describe it first" \
            if encoder and encoder.links > 1 else "it takes another encoder"
        raise ToolError(f"{sheet.title} needs two links, and {video.device} has one in "
                        f"this tree; {more}")
    if sheet.links < video.links:
        if not (encoder and encoder.can_unpair):
            raise ToolError(f"{sheet.title} has one link, and {video.device} is set up "
                            "for two, which an overlay cannot undo: change the tree")
        first = min(video.outputs,
                    key=lambda end: (end.port, "renesas,companion" not in end.device))
        video = video._replace(outputs=[first], device=first.device, links=1)
    return video


def plan_vdd(plan: Plan) -> None:
    vdd, span = rails.rail(plan.old, "power-supply"), plan.sheet.vdd_mv
    side, words = vdd.misfit(span)
    if side and span:
        raise ToolError(f"power-supply is {words}, and {plan.sheet.title} takes "
                        f"{span[0]}-{span[1]} mV: it needs a 3.3 V rail of its own")
    if not vdd.mv or not span or vdd.mv[0] < span[0] or vdd.mv[1] > span[1]:
        plan.notes.append("The tree does not fix VDD's voltage. Measure 3.3 V at the "
                          "connector before you plug the panel in.")
    if vdd.switch or "enable-gpios" in plan.old:
        plan.hold_vdd = check_power.out_of_turn(plan.video.encoder)
        why = check_power.too_slow(plan.sheet, vdd, plan.video.encoder)
        if why and not plan.hold_vdd:
            raise ToolError(f"{why}. Measure what the board needs, and lower that time")


def plan_backlight(plan: Plan) -> None:
    node, sheet = plan.old.target("backlight"), plan.sheet
    pwm = pwms.pwm(node or plan.old)
    if not node:
        if not panels.model_of(plan.old):
            plan.notes.append("The tree has no backlight. Add pwms or "
                              "led-enable-gpios, "
                              "or it is lit while the signal starts and stops.")
        node = plan.old
    elif not (pwm and node.is_a("pwm-backlight")):
        return
    elif users := [user for user in node.root.walk() if user.target("backlight") is node
                   and user is not plan.old and not user.disabled_at]:
        raise ToolError(f"{node} also lights {users[0]}, so its order cannot be kept: "
                        "disable that panel first")
    else:
        plan.moved = node

    if pwm:
        cells = list(pwm.cells)
        slowest, fastest = sheet.pwm_hz or (0, FASTEST_HZ)
        if not pwm.period_ns or \
                not slowest <= 1e9 / pwm.period_ns <= min(fastest, FASTEST_HZ):
            cells[pwm.period_at] = DEFAULT_PERIOD_NS
        if pwms.levels_fall(node):
            if not pwm.can_invert:
                raise ToolError(f"the brightness-levels of {node} fall, which implies "
                                "an inverter, and its PWM cannot be inverted to match: "
                                "wire the PWM straight, and give a rising table")
            cells[2] ^= 1
        plan.pwm_cells = tuple(cells)
    plan_vled(plan, rails.rail(node, "power-supply" if plan.moved else "vled-supply"))


def plan_vled(plan: Plan, vled: rails.Rail) -> None:
    span, vdd = plan.sheet.vled_mv, rails.rail(plan.old, "power-supply")
    side, words = vled.misfit(span)
    wanted = f"{span[0]}-{span[1]} mV" if span else "a supply"
    if side > 0:
        raise ToolError(f"the backlight's supply is {words}, and {plan.sheet.title} "
                        f"takes {wanted}: it needs a lower rail")
    shared = bool(vled.chain) and (vled.switch or vled.chain[0]) in vdd.chain
    if vled.chain and not shared and (vled.switch or not side):
        plan.vled = vled.chain[0]
    if side or shared:
        plan.notes.append("The backlight's supply in the tree is "
                          f"{words or 'VDD itself'}"
                          f". The panel's VLED pins need {wanted} from elsewhere.")


def fitted(sheet: Sheet, clock_khz: int) -> Mode:
    """At another clock, with the even line length that keeps the frame rate."""
    native = sheet.modes[0]
    htotal = native.htotal
    if sheet.htotal:
        htotal = native.htotal * clock_khz // native.clock_khz // 2 * 2
        htotal = min(max(htotal, sheet.htotal[0]), sheet.htotal[1])
    return native._replace(clock_khz=clock_khz, htotal=htotal)


def plan_clock(plan: Plan) -> None:
    video, sheet, native = plan.video, plan.sheet, plan.sheet.modes[0]
    possible = clocks.possible_khz(video)
    most = video.encoder and (video.encoder.total_khz
                              or video.encoder.link_khz * video.links)
    if not possible or clocks.can_retune(video):
        if not possible and not (most and native.clock_khz > most):
            return
        possible = [min(native.clock_khz, most or native.clock_khz)]

    # Rounded up, since a divider gives the greatest rate that is not above the request.
    modes = [fitted(sheet, ceil(khz)) for khz in possible if not most or khz <= most]
    modes.sort(key=lambda mode: abs(mode.clock_khz - native.clock_khz))
    if not modes or sheet.misfits(modes[0]) \
            or abs(modes[0].clock_khz / native.clock_khz - 1) > MOST_DETUNE:
        nearest = modes[0].clock_khz if modes else ceil(min(possible))
        raise ToolError(f"{sheet.title} needs about {native.clock_khz} kHz, and the "
                        f"nearest that {video.device} can make is {nearest}: give its "
                        "clock another parent or rate")
    plan.timing = modes[0]


def make_plan(root: Node, sheet: Sheet, path: str = "") -> Plan:
    old = old_panel(root, path)
    if not root.labels:
        raise ToolError("the tree has no symbols, so no overlay can refer to it: "
                        "compile it with dtc -@, or the kernel's with DTC_FLAGS=-@")
    plan = Plan(old, sheet, plan_links(old, sheet))
    encoder = plan.video.encoder
    if not encoder:
        plan.notes.append(f"{plan.video.device} is not an encoder that auo-lvds knows. "
                          "See its driver for the clock and the order of its signal.")
    elif encoder.mapping == "wiring":
        plan.notes.append("The board's transmitter sends what it is wired for, and "
                          "this "
                          f"panel needs {sheet.mapping} on {sheet.links} link(s). "
                          "Check "
                          "the schematic.")
    others = [node.path for node in panels.lvds(root)
              if node is not old and not node.disabled_at]
    if others and not path:
        plan.notes.append(f"This replaces {old}. --node chooses {' or '.join(others)}.")
    for chip, text in check.shared_pins(root, {old, old.target("backlight") or old}):
        raise ToolError(f"{chip}: {text}. Each line needs a pin of its own")
    plan_vdd(plan)
    plan_backlight(plan)
    plan_clock(plan)
    return plan
