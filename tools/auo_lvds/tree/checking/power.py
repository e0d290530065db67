# SPDX-License-Identifier: GPL-2.0-only
"""Checks of VDD: its voltage, its switch, and its time without a signal."""

from typing import Optional

from auo_lvds.sheets import GENERIC, WAITS, Sheet
from auo_lvds.tree.checking.findings import Aspect, State, Subject
from auo_lvds.tree.hardware import rails, suppliers
from auo_lvds.tree.hardware.chain import Order
from auo_lvds.tree.reading.fdt import Node

VDD = Aspect.VDD


def voltage(it: Subject) -> None:
    span = it.sheet.vdd_mv
    assert span
    for name in ("power-supply", "vedid-supply"):
        side, words = rails.rail(it.panel, name).misfit(span)
        if side:
            refused = "; the driver refuses it" if side > 0 else ""
            it.cannot(VDD, it.panel,
                      f"{name} is {words}, outside {it.model}'s {span[0]}-{span[1]} "
                      f"mV{refused}. It needs a 3.3 V rail of its own")
    mv = it.vdd.mv
    if not it.vdd.misfit(span)[0] and not (mv and span[0] <= mv[0] <= mv[1] <= span[1]):
        it.unknown(VDD, it.vdd.chain[0] if it.vdd.chain else it.panel,
                   "the tree does not fix VDD's voltage: measure 3.3 V at the "
                   "connector before you plug the panel in")


def too_slow(sheet: Sheet, vdd: rails.Rail, order: Order) -> Optional[str]:
    """Why a switched VDD would be on for too long without a signal, if it would."""
    name, ramp_ms = vdd.ramp
    rise_ms = max(ramp_ms, sheet.vdd_rise.maximum or 0)
    if rise_ms + order.start_ms > (sheet.vdd_to_lvds.maximum or 0):
        why = f"{name} of {vdd.switch}" if ramp_ms == rise_ms else "its rise"
        if order.start_ms:
            why += f", and {order.start_ms:g} ms for the bridges and their supplies"
        return (f"VDD is on for {rise_ms + order.start_ms:g} ms before the signal "
                f"starts, and the limit is {sheet.vdd_to_lvds.maximum} ms: "
                f"{rise_ms:g} ms "
                f"for {why}")
    if order.stop_ms > (sheet.lvds_to_vdd.maximum or 0):
        return (f"the bridges keep VDD on for {order.stop_ms:g} ms after the signal "
                f"stops, and the limit is {sheet.lvds_to_vdd.maximum} ms")
    return None


def out_of_turn(order: Order) -> Optional[str]:
    """How a signal runs outside the time that the panel has power, if it does."""
    ways = []
    if order.early:
        ways.append("starts before the panel's prepare")
    if order.late:
        ways.append("stops after the panel's unprepare")
    return " and ".join(ways) or None


def holders(it: Subject) -> list[Node]:
    """The other devices that keep VDD on when the panel lets go."""
    if not it.vdd.switch or "enable-gpios" in it.panel:
        return []
    # These let go before the panel does.
    own = [it.panel, it.backlight, it.chain.device if it.chain else None]
    return [node for node in suppliers.holders(it.vdd.switch) if node not in own]


def always_on(it: Subject) -> None:
    text = "VDD is always on, so its off time and its 50 ms limits are not kept"
    if how := out_of_turn(it.order):
        text += f". It takes a switch, and an encoder other than one whose signal {how}"
    elif too_slow(it.sheet, rails.Rail(()), it.order):
        text += ". It takes a switch, and bridges that start and stop within that time"
    else:
        text += ". It takes a switch of its own that rises within 10 ms"
    it.say(None, it.panel, text, VDD, State.NEEDS)


def sequence(it: Subject) -> None:
    if it.model == GENERIC and any(name in it.panel for name in WAITS):
        it.say("note", it.panel, f"waits {it.sheet.lvds_to_light.minimum} ms from "
               f"signal to backlight, {it.sheet.dark_to_lvds.minimum} ms from "
               "backlight off to "
               f"signal off, and {it.sheet.vdd_off.minimum} ms with VDD off")
    if not it.switched:
        always_on(it)
        return
    if others := holders(it):
        more = f" and {len(others) - 1} more" if others[1:] else ""
        it.needs(VDD, it.vdd.switch or it.panel,
                 f"VDD is held on by {others[0]}{more}, so it is not switched: give "
                 "the panel a switch of its own")
    if why := too_slow(it.sheet, it.vdd, it.order):
        it.cannot(VDD, it.panel, why)
    if not it.chain:
        it.unknown(VDD, it.panel, "no encoder is linked to it")
        return
    if how := out_of_turn(it.order):
        it.cannot(VDD, it.panel,
                  f"VDD is switched, but the signal of {it.chain.device} {how}, so it "
                  "would drive a panel with no power. Keep VDD on, with "
                  "regulator-always-on and no enable-gpios")
    for node, row in it.chain.stages:
        if not row:
            it.unknown(VDD, node, "when its signal starts and stops was not checked")
        elif row.vdd_doubt:
            it.say("warning", node, row.vdd_doubt, VDD, State.UNKNOWN)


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
                   "lacks regulator-boot-on, so the kernel cuts it under the splash of "
                   f"{screen or 'the boot loader'}")


CHECKS = (voltage, sequence, splash)
