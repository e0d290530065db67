# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the backlight: its supply, its PWM and its switches."""

from auo_lvds.tree.checking.findings import Aspect, State, Subject
from auo_lvds.tree.hardware import pwms, rails
from auo_lvds.tree.reading.fdt import Node

LIGHT = Aspect.BACKLIGHT


def supply(it: Subject) -> None:
    span = it.sheet.vled_mv
    if it.sheet.led_string_mv:
        it.unknown(LIGHT, it.panel, f"{it.model} has no LED driver, so its datasheet "
                   "does not limit VLED, which is the input of the board's LED driver")
        return
    if not span:
        it.unknown(LIGHT, it.panel, f"{it.model}'s datasheet leaves the backlight's "
                   "supply and dimming to an inverter")
        return
    node, name = it.panel, "vled-supply"
    if name not in node and it.backlight:
        node, name = it.backlight, "power-supply"
    vled, wanted = rails.rail(node, name), f"{span[0]}-{span[1]} mV"
    side, words = vled.misfit(span)
    outside = f"{name} is {words}, outside {it.model}'s {wanted}"
    if not vled.chain:
        it.needs(LIGHT, it.panel,
                 f"nothing supplies VLED: give vled-supply, at {wanted}")
    elif side > 0:
        refused = "; the driver refuses it" if node is it.panel else ""
        it.cannot(LIGHT, node, f"{outside}{refused}. VLED needs a lower rail")
    elif side < 0:
        it.needs(LIGHT, node, f"{outside}: VLED needs a higher rail")
    elif not vled.mv:
        it.unknown(LIGHT, vled.chain[0],
                   f"the tree gives no voltage; VLED takes {wanted}")
    if vled.chain and not side and not vled.switch:
        it.say(None, it.panel, "VLED is always on, so it is there before VDD and the "
               "signal, and after them. It takes a switch", LIGHT, State.NEEDS)


def period(it: Subject, node: Node, pwm: pwms.Pwm) -> None:
    hz = 1e9 / pwm.period_ns
    it.within(LIGHT, node, f"pwms period {pwm.period_ns} ns, in Hz,", hz,
              it.sheet.pwm_hz)
    if not pwm.row:
        it.unknown(LIGHT, pwm.chip, "the periods that it can make were not checked")
    elif not pwm.can_make(pwm.period_ns):
        it.cannot(LIGHT, pwm.chip,
                  f"has no period of {pwm.period_ns} ns, only ones up to "
                  f"{pwm.row.longest_ns} ns: take another PWM")
    levels = [level for level in node.cells("brightness-levels") if level]
    minimum = it.sheet.duty_at(hz)
    if it.backlight and minimum \
            and (not levels or min(levels) * 100 < minimum * max(levels)):
        it.needs(LIGHT, node, "brightness-levels allows less than "
                 f"{it.model}'s least duty, {minimum}%: raise its lowest levels")


def dimming(it: Subject) -> None:
    node = it.backlight or it.panel
    pwm = pwms.pwm(node)
    if not pwm:
        if it.sheet.pwm_hz:
            it.needs(LIGHT, node, "leaves the panel's PWM pin undriven: give the panel "
                     "pwms, or tie that pin high while the backlight is on")
        return
    count = pwm.chip.number("#pwm-cells")
    if len(pwm.cells) != count or not count:
        it.cannot(LIGHT, node,
                  f"pwms has {len(pwm.cells)} cells after the phandle, but {pwm.chip} "
                  f"has #pwm-cells = <{count}>")
    elif not pwm.period_ns:
        it.cannot(LIGHT, node, "pwms has a period of 0")
    elif pwm.inverted and not pwm.can_invert:
        it.cannot(LIGHT, node, f"pwms is inverted, which {pwm.chip}'s driver refuses")
    else:
        period(it, node, pwm)
    users = pwms.users(pwm)
    if len(users) > 1:
        it.cannot(LIGHT, pwm.chip, f"PWM {pwm.channel[1]} is claimed by "
                  + " and by ".join(map(str, users)) + ", and only one can have it")


def other_panels(backlight: Node, panel: Node) -> list[Node]:
    return [user for user in backlight.root.walk() if user is not panel
            and user.target("backlight") is backlight and not user.disabled_at]


def pwm_backlight(it: Subject, node: Node) -> None:
    pwm = pwms.pwm(node)
    if "pwms" not in node:
        it.cannot(LIGHT, node, "has no pwms, so neither it nor the panel ever probes")
    if pwm and pwms.levels_fall(node):
        text = ("brightness-levels fall, which implies an inverter: switching this "
                "backlight off then drives the PWM pin fully on")
        if pwm.can_invert:
            it.needs(LIGHT, node, f"{text}. Invert pwms, and give a rising table")
        else:
            it.cannot(LIGHT, node, f"{text}, and its PWM cannot be inverted to match. "
                      "Wire the PWM straight, and give a rising table")
    switch = rails.rail(node, "power-supply").switch
    if switch and switch is not it.vdd.switch:
        it.needs(LIGHT, node, "pwm-backlight switches power-supply after the PWM: make "
                 "it the panel's vled-supply")
    if "enable-gpios" in node and (
            node.number("post-pwm-on-delay-ms") < it.sheet.pwm_to_en.minimum
            or node.number("pwm-off-delay-ms") < it.sheet.en_to_pwm.minimum):
        it.needs(LIGHT, node, "switches enable-gpios too close to the PWM: make it the "
                 "panel's led-enable-gpios")


def switches(it: Subject) -> None:
    if node := it.backlight:
        for other in other_panels(node, it.panel)[:1]:
            it.cannot(LIGHT, node, f"also lights {other}, so its order cannot be kept: "
                      "disable that panel first")
        if node.is_a("pwm-backlight"):
            pwm_backlight(it, node)
    elif "pwms" not in it.panel and "led-enable-gpios" not in it.panel \
            and not rails.rail(it.panel, "vled-supply").switch:
        it.needs(LIGHT, it.panel,
                 "nothing can darken the backlight, so it is lit while the signal "
                 "starts and stops: give pwms, led-enable-gpios or a switched "
                 "vled-supply")


CHECKS = (switches, supply, dimming)
