# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the graph, the links, the mapping and the clock."""

from auo_lvds.sheets import GENERIC
from auo_lvds.tree import clocks, encoders
from auo_lvds.tree.encoders import PIXELS
from auo_lvds.tree.findings import Subject

# A clock that is this close to the mode's does for it.
TOLERANCE = 0.005


def graph(it: Subject) -> None:
    for endpoint in it.panel.endpoints:
        remote = endpoint.target("remote-endpoint")
        if not remote or remote.target("remote-endpoint") is not endpoint:
            it.say("error", endpoint, f"{remote or 'its remote-endpoint'} does not "
                   "point back")
    if not it.video and not it.panel.endpoints:
        it.say("warning", it.panel, "has no port, and from Linux 6.12 LVDS encoders "
               "find their panel through one, not by fsl,panel")
    if it.video and not it.video.encoder:
        it.say("note", it.video.device, "not an encoder that this check knows: see its "
               "driver for links, clock and order")


def links(it: Subject) -> None:
    marks = sorted(mark for node in it.panel.walk() for mark in PIXELS if mark in node)
    if marks and it.sheet.links == 1:
        it.say("error", it.panel, f"has {marks[0]}, but {it.model} has 1 link")
    if not it.video or not it.video.encoder:
        return
    outputs, device, encoder, count = it.video
    assert encoder
    if len(outputs) == 2 and marks != sorted(PIXELS):
        it.say("error", it.panel, f"two links need {' and '.join(PIXELS)}")
    if encoder.links and count > encoder.links:
        it.say("error", device, f"drives {encoder.links} link, not {count}")
    if encoder.links and it.sheet.links not in (0, count):
        it.say("error", it.panel, f"{it.model} has {it.sheet.links} link(s), but "
               f"{device} sends {count}")
    if encoder.ports and any(end.port not in encoder.ports for end in outputs):
        it.say("error", device, "the driver looks for its panel on "
               f"port@{encoder.ports[0]}")
    if encoder.family == "Allwinner" and not it.panel.is_a("panel-lvds"):
        it.say("error", it.panel, "Allwinner's driver sends LVDS only to a node that "
               'is compatible with "panel-lvds": add that after the model')


def mapping(it: Subject) -> None:
    if not it.video:
        return
    sent = encoders.forced_mapping(it.video.outputs[0]) \
        or it.panel.string("data-mapping")
    if it.video.encoder and it.video.encoder.mapping == "node" and not sent:
        it.say("error", it.panel, f"{it.video.device} does not ask the panel's driver: "
               "set data-mapping")
    if sent and it.sheet.modes and \
            sent.startswith("vesa") != it.sheet.mapping.startswith("vesa"):
        it.say("error", it.panel, f"is sent {sent}, but {it.model} takes "
               f"{it.sheet.mapping}")


def timing(it: Subject) -> None:
    node, mode = it.panel.child("panel-timing"), it.mode
    if it.model == GENERIC and not node and "ddc-i2c-bus" not in it.panel:
        it.say("warning", it.panel, "has neither panel-timing nor ddc-i2c-bus, so it "
               "stays dark without drm.edid_firmware=")
    if node and mode:
        for why in it.sheet.misfits(mode):
            it.say("error", node, why)


def clock(it: Subject) -> None:
    mode = it.mode
    if not (mode and mode.clock_khz and it.video and it.video.encoder):
        return
    _, device, encoder, count = it.video
    assert encoder
    most = encoder.total_khz or encoder.link_khz * count
    if most and mode.clock_khz > most:
        it.say("error", device, f"the clock is {mode.clock_khz} kHz, above its {most} "
               f"on {count} link(s)")

    possible = clocks.possible_khz(it.video)
    offered = [mode] if it.panel.child("panel-timing") else it.sheet.modes
    for khz in (each.clock_khz for each in offered if possible):
        _, nearest = min((abs(rate - mode.clock_khz), rate) for rate in possible)
        if all(abs(rate / khz - 1) > TOLERANCE for rate in possible):
            it.say("warning", device, f"its clock cannot make {khz} kHz; give a "
                   f"panel-timing for {nearest:.0f}")

    want_hz = mode.clock_khz * 1000 * clocks.BITS_A_CLOCK // count
    for node, _, hz in clocks.assigned(device, clocks.IMX8MP_LDB)[:1]:
        if device.is_a("fsl,imx8mp-ldb") and abs(hz / want_hz - 1) > TOLERANCE:
            it.say("error", node, f"assigned-clock-rates gives the LDB {hz} Hz, but "
                   f"seven times a link's clock is {want_hz}")
    if encoder.family == "Exynos FIMD":
        it.say("note", device, "its driver refuses a mode above twice sclk_fimd, which "
               "only the boot loader can raise")
    if encoder.family == encoders.IMX6.family and mode.hactive % 8:
        it.say("note", device, f"the IPU sends {mode.hactive + -mode.hactive % 8} "
               f"pixels a line, not {mode.hactive}")


CHECKS = (graph, links, mapping, timing, clock)
