# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the rails, the backlight and their timing."""

from typing import Optional

from auo_lvds.sheets import GENERIC, WAITS, Sheet
from auo_lvds.tree import pwms, rails
from auo_lvds.tree.encoders import Encoder
from auo_lvds.tree.findings import Subject


def voltages(it: Subject) -> None:
    for name, span in (("power-supply", it.sheet.vdd_mv),
                       ("vedid-supply", it.sheet.vdd_mv),
                       ("vled-supply", it.sheet.vled_mv)):
        side, words = rails.rail(it.panel, name).misfit(span)
        if span and side:
            it.say("error" if side > 0 else "warning", it.panel,
                   f"{name} is {words}, outside {it.model}'s {span[0]}-{span[1]} mV"
                   + "; the driver refuses it" * (side > 0))


def too_slow(sheet: Sheet, vdd: rails.Rail, encoder: Optional[Encoder]) -> str:
    """Why a switched VDD would be on for too long without a signal, if it would."""
    name, ramp_ms = vdd.ramp
    start_ms, stop_ms = (encoder.start_ms, encoder.stop_ms) if encoder else (0, 0)
    rise_ms = max(ramp_ms, sheet.vdd_rise.most or 0)
    if rise_ms + start_ms > (sheet.vdd_to_lvds.most or 0):
        why = f"{name} of {vdd.switch}" if ramp_ms == rise_ms else "its rise"
        return (f"VDD is on for {rise_ms + start_ms:g} ms before the signal starts, "
                f"and the limit is {sheet.vdd_to_lvds.most} ms: {rise_ms:g} ms for "
                f"{why}"
                + f", and {start_ms:g} ms in the encoder" * bool(start_ms))
    if stop_ms > (sheet.lvds_to_vdd.most or 0):
        return (f"the encoder keeps VDD on for {stop_ms:g} ms after the signal stops, "
                f"and the limit is {sheet.lvds_to_vdd.most} ms")
    return ""


def out_of_turn(encoder: Optional[Encoder]) -> str:
    """How an encoder's signal runs outside the time that the panel has power."""
    return " and ".join(["starts before the panel's prepare"] * encoder.early
                        + ["stops after the panel's unprepare"] * encoder.late
                        ) if encoder else ""


def sequence(it: Subject) -> None:
    if it.model == GENERIC and any(name in it.panel for name in WAITS):
        it.say("note", it.panel, f"waits {it.sheet.lvds_to_light.least} ms from signal "
               f"to backlight, {it.sheet.dark_to_lvds.least} ms from backlight off to "
               f"signal off, and {it.sheet.vdd_off.least} ms with VDD off")
    if not it.switched:
        return
    encoder = it.video.encoder if it.video else None
    if why := too_slow(it.sheet, it.vdd, encoder):
        it.say("error", it.panel, why)
    if it.video and (how := out_of_turn(encoder)):
        it.say("error", it.panel, f"VDD is switched, but the signal of "
               f"{it.video.device} {how}, so it would drive a panel with no power. "
               "Keep VDD on, with regulator-always-on and no enable-gpios")
    if it.video and it.video.device.is_a("rockchip,px30-lvds"):
        it.say("warning", it.video.device, "its driver leaves the PHY on, which may "
               "drive the panel while VDD is off: measure that, or keep VDD on")


def splash(it: Subject) -> None:
    """A boot loader may enable a framebuffer node that is disabled here."""
    screen = next((node for node in it.panel.root.walk()
                   if node.is_a("simple-framebuffer")), None)
    if not screen and "auo,keep-splash" not in it.panel:
        return
    for rail in (it.vdd, rails.rail(it.panel, "vled-supply"),
                 rails.rail(it.backlight, "power-supply")):
        if rail.switch and "regulator-boot-on" not in rail.switch:
            it.say("warning", rail.switch,
                   "lacks regulator-boot-on, so the kernel cuts "
                   f"it under the splash of {screen or 'the boot loader'}")


def period(it: Subject) -> None:
    node = it.backlight or it.panel
    pwm = pwms.pwm(node)
    if not pwm:
        return
    count = pwm.chip.number("#pwm-cells")
    if len(pwm.cells) != count or not count:
        it.say("error", node, f"pwms has {len(pwm.cells)} cells after the phandle, "
               f"but {pwm.chip} has #pwm-cells = <{count}>")
    elif not pwm.period_ns:
        it.say("error", node, "pwms has a period of 0")
    elif pwm.inverted and not pwm.can_invert:
        it.say("error", node, f"pwms is inverted, which {pwm.chip}'s driver refuses")
    else:
        hz = 1e9 / pwm.period_ns
        it.within(node, f"pwms period {pwm.period_ns} ns, in Hz,", hz, it.sheet.pwm_hz)
        levels = [level for level in node.cells("brightness-levels") if level]
        least = it.sheet.duty_at(hz)
        if it.backlight and least and (not levels
                                       or min(levels) * 100 < least * max(levels)):
            it.say("warning", node, "brightness-levels allows less than "
                   f"{it.model}'s least duty, {least}%")


def backlight(it: Subject) -> None:
    node = it.backlight
    switches = ["pwms" in it.panel, "led-enable-gpios" in it.panel,
                rails.rail(it.panel, "vled-supply").switch]
    if node and node.is_a("pwm-backlight"):
        supply = rails.rail(node, "power-supply").switch
        switches += [not pwms.levels_fall(node), "enable-gpios" in node, supply]
        if pwms.levels_fall(node):
            it.say("warning", node,
                   "brightness-levels fall, which implies an inverter: "
                   "switching this backlight off then drives the PWM pin fully on")
        if supply and supply is not it.vdd.switch:
            it.say("warning", node, "pwm-backlight switches power-supply after "
                   "the PWM: make it the panel's vled-supply")
    elif node:
        switches.append(True)
    if not any(switches):
        it.say("warning", it.panel, "nothing can darken the backlight, so it is lit "
               "while the signal starts and stops: give pwms, led-enable-gpios or a "
               "switched vled-supply")


CHECKS = (voltages, sequence, splash, period, backlight)
