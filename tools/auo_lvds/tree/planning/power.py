# SPDX-License-Identifier: GPL-2.0-only
"""Plan VDD and the backlight, from the board's own wiring and the user's flags."""

from typing import Optional

from auo_lvds.sheets import GENERIC, PWM_DUTY, PWM_RANGE, WAITS, ramped, sheet_for
from auo_lvds.tree.checking import light as check_light, power as check_power
from auo_lvds.tree.hardware import panels, pwms, rails, suppliers
from auo_lvds.tree.planning import request
from auo_lvds.tree.planning.plan import DISABLED, Plan
from auo_lvds.tree.reading.fdt import Node, Spec

# A period that suits every datasheet. Some controllers have few steps in a short one.
DEFAULT_PERIOD_NS, FASTEST_HZ = 2500000, 1000
VDD_NAMES = ("power-supply", "vdd-supply", "vcc-supply")
BACKLIGHTS = ("pwm-backlight", "gpio-backlight")


def pin(node: Node, *names: str) -> Optional[Spec]:
    return next((spec for name in names for spec in node.specs(name, "gpio")
                 if spec.provider), None)


def vdd(plan: Plan) -> None:
    old, asked = plan.old, plan.request
    rail = rails.rail(old, next((name for name in VDD_NAMES if name in old), ""))
    plan.vdd_pin = pin(old, "enable-gpios", "enable-gpio")
    if asked.adapter:
        voltage = f" of {rail.mv[1]:g} mV" if rail.mv else ""
        plan.notes.append("The adapter supplies VDD and VLED. Do not connect the "
                          f"board's own panel rail{voltage}, or its backlight's, to "
                          "the panel.")
        rail = rails.Rail(())
        # The board's pin may still enable something between it and the connector.
        plan.held_pin, plan.vdd_pin = plan.vdd_pin, None
    if asked.vdd_gpio:
        plan.vdd_pin = request.gpio(plan.root, "--vdd-gpio", asked.vdd_gpio)
        if plan.held_pin and plan.held_pin.provider is plan.vdd_pin.provider \
                and plan.held_pin.cells[:-1] == plan.vdd_pin.cells[:-1]:
            plan.held_pin = None
    plan.vdd = rail.chain[0] if rail.chain else None
    if not rail.switch and not plan.vdd_pin:
        return

    order = plan.chain.order(rail)
    if how := check_power.out_of_turn(order):
        plan.notes.append(f"VDD is kept on, because the encoder's signal {how}.")
    elif why := check_power.too_slow(asked.sheet, rail, order):
        plan.notes.append(f"VDD is kept on. If it is switched, {why}.")
    else:
        return
    plan.is_vdd_kept_on = True
    plan.held_pin, plan.vdd_pin = plan.vdd_pin or plan.held_pin, None
    if rail.switch:
        plan.edits.set(rail.switch, "regulator-always-on;")


def off_time(plan: Plan) -> None:
    """Let the regulator core count VDD's off time, from the regulator's own probe.

    Otherwise the panel's driver must count it from its probe, which comes later. The
    delay would also hold up any other user of the regulator.
    """
    switch = rails.upward(plan.vdd).switch
    if not switch or not switch.is_a("regulator-fixed") or plan.vdd_pin \
            or plan.is_vdd_kept_on:
        return
    if not set(suppliers.holders(switch)) <= {plan.old, plan.moved}:
        return
    sheet = plan.request.sheet
    if plan.request.model == GENERIC:
        sheet = sheet_for(GENERIC, [plan.old.number(name) for name in WAITS])
    off_us = round(ramped(sheet.vdd_fall, sheet.vdd_off).minimum * 1000)
    if switch.number("off-on-delay-us") < off_us:
        plan.edits.set(switch, f"off-on-delay-us = <{off_us}>;", "With the panel's off "
                       "time declared here, a cold boot need not wait for it.")


def unclaimed_backlight(plan: Plan) -> Optional[Node]:
    """Once it has a phandle, a pwm-backlight that no panel names starts off."""
    if plan.pwm:
        return next((node for node in pwms.users(plan.pwm) if node.is_a(*BACKLIGHTS)),
                    None)
    named = {node.target("backlight") for node in plan.root.walk()
             if "backlight" in node and not node.disabled_at}
    spare = [node for node in plan.root.walk() if node.is_a(*BACKLIGHTS)
             and not node.disabled_at and node not in named]
    if len(spare) > 1:
        plan.notes.append(f"No panel names {' or '.join(map(str, spare))}. If one of "
                          "them is this panel's, give its PWM with --pwm.")
    elif spare:
        plan.notes.append(f"No panel named {spare[0]}. It is the only backlight, so "
                          "this panel takes it.")
        return spare[0]
    return None


def with_period(plan: Plan, pwm: pwms.Pwm) -> pwms.Pwm:
    sheet = plan.request.sheet
    is_given = plan.request.model == panels.model_of(plan.old) == GENERIC \
        and PWM_RANGE in plan.old
    slowest, fastest = (panels.sheet_of(plan.old) if is_given else sheet).pwm_hz \
        or (0, FASTEST_HZ)
    choices = [DEFAULT_PERIOD_NS]
    hz = 1e9 / pwm.period_ns if pwm.period_ns else None
    if hz and slowest <= hz <= fastest:
        # A controller rounds a period down, so one at the limit may come out over it.
        is_easy = hz <= FASTEST_HZ and hz < 0.99 * fastest
        is_kept = is_easy or is_given or pwms.has_sibling(pwm)
        choices.insert(0 if is_kept else 1, pwm.period_ns)
    cells = list(pwm.cells)
    cells[pwm.period_at] = next(filter(pwm.can_make, choices), DEFAULT_PERIOD_NS)
    return pwm._replace(cells=tuple(cells))


def take_signals(plan: Plan, node: Node) -> bool:
    """If possible, move a backlight's signals to the panel, which orders them."""
    pwm = pwms.pwm(node)
    if check_light.other_panels(node, plan.old):
        return False
    if node.is_a("gpio-backlight") and plan.pwm:
        plan.led_pin = pin(node, "gpios")
    elif node.is_a("pwm-backlight"):
        if pwm and (not plan.pwm or plan.pwm.channel == pwm.channel):
            # With --pwm, the user has said that the PWM is wired straight.
            if pwms.levels_fall(node) and not plan.request.pwm:
                if not pwm.can_invert:
                    plan.pwm = None
                    return False
                pwm = pwm._replace(cells=(*pwm.cells[:2], pwm.cells[2] ^ 1))
            plan.pwm = pwm
        plan.led_pin = pin(node, "enable-gpios", "enable-gpio")
    else:
        return False
    plan.moved = node
    plan.edits.set(node, DISABLED, "The panel's driver takes over this backlight's "
                   "signals, to switch them in the datasheet's order.")
    return True


def vled(plan: Plan, rail: rails.Rail) -> None:
    if plan.request.adapter or not rail.chain:
        return
    side = rail.side_of(plan.request.sheet.vled_mv)
    vdd_chain = rails.upward(plan.vdd).chain
    is_vdd = (rail.switch or rail.chain[0]) in vdd_chain
    # One that is too low may still switch the converter that makes VLED.
    if not is_vdd and (rail.switch or side >= 0):
        plan.vled = rail.chain[0]
    else:
        words = check_power.voltage_of(rail, side) if side else "VDD itself"
        plan.notes.append("The backlight's supply in the device tree is "
                          f"{words}, so VLED must come from elsewhere.")


def note_changes(plan: Plan, new: pwms.Pwm, before: Node) -> None:
    """All that the board's own backlight did otherwise."""
    sheet, old, changes = plan.request.sheet, pwms.pwm(before), []
    if old and old.channel == new.channel and old.period_ns not in (0, new.period_ns):
        changes.append(f"Its PWM ran at {1e9 / old.period_ns:.0f} Hz, and now runs at "
                       f"{1e9 / new.period_ns:.0f} Hz.")
    if old and old.channel == new.channel and old.inverted != new.inverted:
        changes.append("Its PWM's polarity is reversed.")
    if levels := before.cells("brightness-levels"):
        floor = 100 * min(levels) / (max(levels) or 1)
        if floor > sheet.min_duty:
            changes.append(f"Its minimum duty cycle was {floor:.0f}%, and is now "
                           f"{sheet.min_duty or 1}%.")
        changes.append("The driver's 255 levels replace its brightness-levels.")
    if {"default-brightness-level", "default-brightness"} & set(before.props):
        changes.append("It starts at full brightness, unless you add "
                       "default-brightness.")
    if {"post-pwm-on-delay-ms", "pwm-off-delay-ms"} & set(before.props):
        changes.append("The panel's delays replace its own.")
    if changes and plan.request.model == GENERIC:
        changes.append(f"If its LED driver needs otherwise, give the node {PWM_RANGE} "
                       f"and {PWM_DUTY}, and pwms its period.")
    if changes:
        plan.notes.append(f"The backlight of {before} changes. {' '.join(changes)}")


def backlight(plan: Plan) -> None:
    old, asked = plan.old, plan.request
    if asked.pwm:
        plan.pwm = request.pwm(plan.root, asked.pwm)
    node = old.target("backlight")
    if not node and "pwms" not in old:
        node = unclaimed_backlight(plan)

    if not node:
        plan.pwm = plan.pwm or pwms.pwm(old)
    elif not take_signals(plan, node) and not plan.pwm:
        plan.backlight = node
    plan.led_pin = pin(old, "led-enable-gpios") or plan.led_pin
    if asked.led_en_gpio:
        plan.led_pin = request.gpio(plan.root, "--led-en-gpio", asked.led_en_gpio)
    if plan.pwm and plan.pwm.cells:
        plan.pwm = with_period(plan, plan.pwm)
        note_changes(plan, plan.pwm, plan.moved or old)
    vled(plan, rails.rail(old, "vled-supply") if "vled-supply" in old
         else rails.rail(plan.moved, "power-supply"))
