# SPDX-License-Identifier: GPL-2.0-only
"""A probe switches off nothing that another enabled node names."""

import pytest
from common import DEVICE, DOWN, UP, sheet_edid

from auo_lvds.sheets import GENERIC
from lab.rig.board import USUAL, Board
from lab.rig.pins import LINES, gpio
from lab.rig.session import LOAD


def other(properties):
    """A second panel, whose probe is deferred for ever for want of its DDC bus."""
    return f"""/ {{ absent: absent {{ }};
        other: other {{ compatible = "auo,b140xw03"; ddc-i2c-bus = <&absent>;
            {properties} }}; }};"""


PARENT = f"""/ {{ vin: vin {{ compatible = "vboard,regulator";
    line = <{LINES.index("spare")}>; }}; }}; &vdd {{ vin-supply = <&vin>; }};"""
SHARED = {
    "vdd": Board(found=("vdd",), after=other("power-supply = <&vdd>;")),
    "vled": Board(found=("vdd", "vled"),
                  after=other("power-supply = <&logic>; vled-supply = <&vled>;")),
    "through-a-wire": Board(found=("vdd",), indirect=("vdd",),
                            after=other("power-supply = <&vdd>;")),
    "parent": Board(found=("vdd", "spare"), pmic=True,
                    after=PARENT + other("power-supply = <&vin>;")),
    "backlight": Board(found=("vdd", "vled", "pwm"), dimming="gpio-backlight",
                       after=other("power-supply = <&logic>; backlight = "
                                   "<&backlight>;")),
    "gpio": Board(found=("vdd", "enable"), wired=(*USUAL, "enable"),
                  after=f"/ {{ touch {{ reset-gpios = {gpio('enable', 1)}; }}; }};"),
    "edid-pulse": Board(GENERIC, found=("vdd",), wired=("vdd", "enable"), ddc="vdd",
                        eeprom=sheet_edid("b140xw03"),
                        after=other("power-supply = <&vdd>;")),
    "vedid": Board(found=("vedid",), wired=(*USUAL, "vedid"), ddc="vedid",
                   eeprom=sheet_edid("b140xw03"),
                   after=other("power-supply = <&vedid>;")),
}


@pytest.mark.parametrize("what", SHARED)
def test_probe_spares_what_is_shared_and_a_modeset_then_drives_it(play, what):
    board = SHARED[what]
    log = play(board, LOAD, "sleep 20000", f"sh ls {DEVICE}/driver", "on", "off", "on",
               violations=what == "edid-pulse").log
    before = log.steps[:log.steps.index(log.each("on")[0])]
    cut = [edge[:-1] for step in before for edge in step.edges if edge[-1] == "-"]
    assert not set(cut) & set(board.found)
    assert [pin for step in before for pin in step.of("pin")] == []
    assert "vdd-" in log.each("off")[0].edges
    assert set(log.each("on")[1].edges) == {f"{n}+" for n in board.lines - {"vedid"}}


@pytest.mark.parametrize("tree", [
    other('power-supply = <&vdd>; status = "disabled";'),
    "&vdd { vin-supply = <&logic>; };"], ids=["disabled", "parent-has-no-switch"])
def test_what_only_seems_shared_goes_down(play, tree):
    log = play(Board(found=("vdd",), after=tree), LOAD, "on").log
    assert log.edges == ["vdd-", *UP, *DOWN]
