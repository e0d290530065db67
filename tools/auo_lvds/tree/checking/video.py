# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the picture and its colours, against every device of the chain."""

from typing import Iterator

from auo_lvds.sheets import GENERIC, PADDED_WIDTHS
from auo_lvds.timing import Timing
from auo_lvds.tree.checking.findings import Aspect, State, Subject
from auo_lvds.tree.hardware import assigned, clocks, imx_clocks, panels, vendors
from auo_lvds.tree.hardware.chain import PIXELS, Chain
from auo_lvds.tree.hardware.devices import Chooser, Clock, Device, Signal

PICTURE, COLOURS = Aspect.PICTURE, Aspect.COLOURS
PADDING = ("No datasheet covers that, but mainline's imx6dl-b155v2 sends AUO's "
           "1366-pixel G156XTN01 the same")


def graph(it: Subject) -> None:
    for end in (*it.panel.endpoints, *(it.chain.feeds if it.chain else ())):
        remote = end.target("remote-endpoint")
        if not remote or remote.target("remote-endpoint") is not end:
            it.cannot(PICTURE, end,
                      f"{remote or 'its remote-endpoint'} does not point back")
    if not it.chain:
        it.unknown(COLOURS, it.panel, "no encoder is linked to it")
    if not it.chain and not it.panel.endpoints:
        it.needs(PICTURE, it.panel,
                 "has no port, and from Linux 6.12 LVDS encoders find their panel "
                 "through one, not by fsl,panel")
    marks = [mark for node in it.panel.walk() for mark in PIXELS if mark in node]
    if marks and it.links == 1:
        it.cannot(PICTURE, it.panel, f"has {marks[0]}, but {it.model} has 1 link")
    if it.chain and len(it.chain.outputs) == 2 and sorted(marks) != sorted(PIXELS):
        it.cannot(PICTURE, it.panel, f"two links need {' and '.join(PIXELS)}")


def timing(it: Subject) -> None:
    node, mode = it.panel.child("panel-timing"), it.mode
    if it.model == GENERIC and not node and "ddc-i2c-bus" not in it.panel:
        it.needs(PICTURE, it.panel, "has neither panel-timing nor ddc-i2c-bus, so it "
                 "stays dark without drm.edid_firmware=")
    if not mode:
        it.unknown(PICTURE, it.panel,
                   "its mode comes from an EDID, which was not checked")
    if node and mode:
        if mode.hactive in PADDED_WIDTHS:
            it.say("note", node, f"hactive is {mode.hactive}. {PADDING}")
        for why in it.sheet.misfits(mode):
            it.cannot(PICTURE, node, why)


def stages(it: Subject, chain: Chain) -> None:
    for node, row in chain.stages:
        if not row:
            it.unknown(PICTURE, node,
                       f"the driver for {node.string('compatible')} was not checked")
        elif row.picture_doubt:
            it.say("note", node, row.picture_doubt, PICTURE, State.UNKNOWN)
    node, row = chain.stages[-1]
    if row and row.inputs and row.sends is Signal.LVDS:
        it.needs(PICTURE, node,
                 "nothing feeds it: link its input to a display controller")
    elif row and row.inputs:
        it.unknown(PICTURE, node, "the tree does not show what feeds it")
    if chain.encoder and chain.encoder.no_panel:
        it.cannot(PICTURE, chain.device, chain.encoder.no_panel)
    if chain.encoder is vendors.ROCKCHIP:
        for route in vendors.lvds_routes(it.panel.root):
            it.cannot(PICTURE, route, "with a boot logo, Rockchip's kernel takes any "
                      "panel for its own, and writes into our driver's memory: disable "
                      "this route")


def hidden_links(it: Subject, chain: Chain) -> None:
    former = panels.former(chain.outputs[0], it.panel)
    if not (former and panels.has_one_link(former)):
        it.unknown(PICTURE, chain.device, "the tree does not show how many LVDS links "
                   "follow it")
    elif it.links == 2:
        it.cannot(PICTURE, it.panel, f"{it.model} needs two links, and the board's "
                  f"transmitter was made for the one link of {former}")


def links(it: Subject, chain: Chain) -> None:
    row, device = chain.encoder, chain.device
    if not row:
        return
    if not row.links:
        hidden_links(it, chain)
    elif chain.links > row.links:
        it.cannot(PICTURE, device, f"drives {row.links} link, not {chain.links}")
    elif it.links and it.links != chain.links:
        if it.links == 1:
            advice = "an overlay cannot undo that, so change the tree"
        elif row.links == 2:
            advice = "it needs two links: if the board has the second, describe it"
        else:
            advice = "it needs two links, which takes another encoder"
        it.cannot(PICTURE, it.panel, f"{it.model} has {it.links} link(s), but {device} "
                  f"sends {chain.links}; {advice}")

    used = [end.port for end in chain.outputs]
    if row.lane_kbit and used == [3]:
        it.cannot(PICTURE, device,
                  "its driver cannot drive channel B alone before Linux 7.4: wire the "
                  "panel to channel A, on port@2")
    elif row.ports and not set(used) <= set(row.ports):
        it.cannot(PICTURE, device,
                  f"the driver looks for its panel on port@{row.ports[0]}")
    if row.odd_first and used != sorted(used):
        it.cannot(PICTURE, device, "its probe fails with the even pixels on its first "
                  "link: exchange the marks back, and then the two cables")
    if len(used) == 1 and device.target("ti,companion-oldi"):
        it.cannot(PICTURE, device,
                  "ti,companion-oldi asks for a second link or a second panel: set it "
                  "to <0>")
    if row.needs_panel_lvds and not it.panel.is_a("panel-lvds"):
        it.cannot(PICTURE, it.panel,
                  "Allwinner's driver sends LVDS only to a node that "
                  'is compatible with "panel-lvds": add that after the model')


def misshapen(row: Device, given: Timing) -> Iterator[str]:
    width = given.h.active
    if width % row.width_step:
        yield f"can send only a multiple of {row.width_step} pixels, not {width}"
    if row.most_width and width > row.most_width:
        yield f"can send at most {row.most_width} pixels, not {width}"
    for what, value, minimum in (
            ("hsync-len and hback-porch", given.h.sync + given.h.back, row.least_hback),
            ("vsync-len", given.v.sync, row.least_vsync),
            ("vback-porch", given.v.back, row.least_vback)):
        if value < minimum:
            yield f"needs {what} of {minimum}, and the mode has {value}"


def shape(it: Subject, chain: Chain) -> None:
    given = it.timing
    if not given:
        return
    for node, row in chain.known:
        for why in misshapen(row, given):
            it.cannot(PICTURE, node, why)
        if extra := -given.h.active % row.pads_to:
            it.say("note", node, f"sends {given.h.active + extra} pixels a line, not "
                   f"{given.h.active}. {PADDING}")


def clock_limits(it: Subject, chain: Chain) -> None:
    if not it.mode or not it.mode.clock_khz:
        return
    khz = it.mode.clock_khz
    for maximum, node, when in clocks.ceilings(chain):
        if khz > maximum:
            it.cannot(PICTURE, node,
                      f"the clock is {khz} kHz, above its {maximum}{when}")
    for node, row in chain.known:
        if khz < row.least_link_khz * chain.links:
            it.cannot(PICTURE, node, f"the clock is {khz} kHz, below its "
                      f"{row.least_link_khz} a link")
        if row.burst_factor != 1 and chain.encoder and chain.encoder.lane_kbit:
            it.cannot(PICTURE, node,
                      f"runs its lanes {row.burst_factor - 1:.0%} fast in burst mode, "
                      f"and {chain.device} divides the panel's clock from theirs")

    want_hz = khz * 1000 * imx_clocks.BITS_A_CLOCK // chain.links
    if chain.encoder and chain.encoder.clock is Clock.IMX8MP:
        given = assigned.rate_of(chain, imx_clocks.IMX8MP.ldb)
        if given and abs(given.hz / want_hz - 1) > clocks.TOLERANCE:
            it.cannot(PICTURE, given.node,
                      f"assigned-clock-rates gives the LDB {given.hz} Hz, but seven "
                      f"times a link's clock is {want_hz}")


def clock_advice(chain: Chain, source: clocks.Source, khz: int) -> str:
    if source.clock is Clock.NXP_IMX8MP:
        return "NXP's driver makes no other; mainline's fsl-ldb does"
    if tuning := clocks.tuning(chain, khz):
        node, name, values = tuning.changes[-1]
        advice = f"set {name} of {node} to {' '.join(map(str, values))}"
        if tuning.khz != khz:
            advice += f", with a panel-timing for {tuning.khz}"
        if source.clock is Clock.BURST:
            advice += f", for its {chain.lanes} lanes"
        return advice
    if source.clock is Clock.IMX8MP:
        for user in imx_clocks.other_users(chain, imx_clocks.IMX8MP):
            return (f"the video PLL also feeds {user}. Disable that, or give its clock "
                    "another parent")
    return "give its clock another parent or rate"


def clock_source(it: Subject, chain: Chain) -> None:
    mode, source = it.mode, clocks.source_of(chain)
    if not mode or not mode.clock_khz or not source:
        return
    if source.khz is None:
        it.unknown(PICTURE, source.node, f"its clock comes from {source.clock.value}, "
                   f"and the tree does not show that this makes {mode.clock_khz} kHz")
        return
    offered = [mode] if it.panel.child("panel-timing") else it.sheet.modes
    missed = [each.clock_khz for each in offered if not source.makes(each.clock_khz)]
    if not missed:
        return
    text = f"its clock cannot make {missed[0]} kHz"
    if source.khz:
        nearest = clocks.nearest_khz(chain, mode.clock_khz)
        if clocks.at_clock(it.sheet, mode, nearest):
            it.needs(PICTURE, source.node, f"{text}; give a panel-timing for {nearest}")
            return
        text += f", and the nearest is {nearest}"
    it.cannot(PICTURE, source.node,
              f"{text}: {clock_advice(chain, source, mode.clock_khz)}")


def same_colours(one: str, other: str) -> bool:
    """JEIDA's first three pairs carry the top six bits, so its two widths mix."""
    return one.startswith("vesa") == other.startswith("vesa")


def colours(it: Subject, chain: Chain) -> None:
    row, device = chain.encoder, chain.device
    given = it.panel.string("data-mapping")
    wanted = it.sheet.mapping if it.sheet.modes else given
    sent, why = chain.forced_mapping, ""
    if not row:
        it.unknown(COLOURS, device, "the mapping that it sends was not checked")
    elif row.chooser is Chooser.PANELS_NODE and not given:
        it.cannot(COLOURS, it.panel,
                  f"{device} does not ask the panel's driver: set data-mapping")
    elif row.chooser is Chooser.WIRING:
        former = panels.former(chain.outputs[0], it.panel)
        sent = panels.mapping_of(former) if former else None
        why = f". The transmitter is wired for that, as {former} shows"
        if not sent:
            it.unknown(COLOURS, device, "the tree does not show which mapping the "
                       "transmitter is wired for")
    elif not sent and (asked := given or wanted) and asked not in row.mappings:
        it.cannot(COLOURS, device, f"cannot send {asked}: set data-mapping to "
                  + " or ".join(row.mappings))

    if row and row.doubtful and row.doubtful == (given or wanted):
        it.unknown(COLOURS, device, f"kernels disagree on how it sends {row.doubtful}: "
                   'set data-mapping = "jeida-24"')

    if sent and not wanted:
        it.unknown(COLOURS, it.panel, f"is sent {sent}, and its EDID was not checked")
    elif sent and not same_colours(sent, wanted):
        it.cannot(COLOURS, it.panel,
                  f"is sent {sent}, but {it.model} takes {wanted}{why}")
    elif given and not same_colours(given, wanted):
        it.cannot(COLOURS, it.panel, f"is sent {given}, but {it.model} takes {wanted}")


def whole_chain(it: Subject) -> None:
    if it.chain:
        for each in (stages, links, shape, clock_limits, clock_source, colours):
            each(it, it.chain)


CHECKS = (graph, timing, whole_chain)
