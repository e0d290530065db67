# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver cuts VDD only when the LVDS transmitter is off.

tests/u-boot-board/soc.c takes the meaning of "off" from Linux's drivers.
"""

import pytest
from booting import BOOT, KEEP_LIT, LOADING, kept_for_linux, own
from common import DOWN, UP

from lab.rig.pins import gpio
from lab.targets.uboot import MAX_HELD_MS, board_for

pytestmark = pytest.mark.slow

WUXGA = board_for("b101uan02")
RIGHT_SIZE, WRONG_SIZE = "size = <1366 768>;", "size = <1024 768>;"
either_end = pytest.mark.parametrize("end", [BOOT, "reset"], ids=["boot", "reset"])


@either_end
def test_tidss_transmitters_go_off_before_vdd_and_come_back(u_boot, end):
    done = u_boot(WUXGA, LOADING, "vboard restart display", LOADING, end)
    assert done.log.edges == (UP + DOWN) * 2


def test_tidss_without_its_power_control_gets_no_power(u_boot):
    done = u_boot(WUXGA, LOADING, BOOT,
                  display="/delete-property/ ti,am65x-oldi-io-ctrl;")
    assert done.log.edges == []
    assert done.said[0] == "tidss_drv needs ti,am65x-oldi-io-ctrl"


def with_encoder(properties):
    node = f'encoder {{ compatible = "lvds-encoder"; {properties} }};'
    return own(after=f"/ {{ {node} }};")


def test_ltdc_encoder_with_a_powerdown_pin_keeps_vdd(u_boot):
    done = u_boot(with_encoder(f"powerdown-gpios = {gpio('spare')};"), LOADING, BOOT)
    assert done.log.edges == UP and kept_for_linux(done) == ["vdd", "vled"]
    assert done.said[0].startswith("cannot switch off the LVDS transmitter")


def test_ltdc_encoder_without_a_powerdown_pin_stops_with_the_ltdc(u_boot):
    done = u_boot(with_encoder(""), LOADING, BOOT)
    assert done.log.edges == UP + DOWN and done.said == []


@pytest.mark.parametrize("options", [(), KEEP_LIT], ids=["down", "keep"])
@either_end
def test_ldb_goes_on_after_vdd_and_off_before_it(u_boot, end, options):
    done = u_boot(own(), LOADING, end, video="ipu", display=RIGHT_SIZE, options=options)
    assert done.log.edges == UP + DOWN and done.held_ms <= MAX_HELD_MS
    assert done.said == []


def test_ldb_in_another_mode_is_switched_off(u_boot):
    done = u_boot(own(), LOADING, BOOT, video="ipu", display=WRONG_SIZE)
    assert done.log.edges == UP[:2] + DOWN[3:]
    assert done.said == ["fsl_imx6q_ipu sends 1024x768, and the panel has 1366x768"]


def test_ldb_that_is_on_before_vdd_gets_a_warning(u_boot):
    done = u_boot(own(), LOADING, "reset", video="ipu", violations=True,
                  display=f"{RIGHT_SIZE} ldb-on-early;")
    assert done.log.edges == ["lvds+", "vdd+", *UP[2:], *DOWN]
    assert done.said == ["the board's code has enabled the LVDS transmitter before VDD"]


@pytest.mark.parametrize("board, display", [
    (own(), 'panel-variable = "HDMI"; ldb-on-early;'),
    (own(after='&vled { status = "disabled"; };'), ""),
], ids=["hdmi-chosen", "bad-node"])
def test_ldb_is_not_left_driving_a_panel_that_has_no_power(u_boot, board, display):
    done = u_boot(board, LOADING, video="ipu", display=RIGHT_SIZE + display,
                  violations=True)
    assert done.log.edges == ["lvds+", "lvds-"]


def test_ipu_without_the_ldbs_register_gets_no_power(u_boot):
    board = own(after="/delete-node/ &gpr;")
    done = u_boot(board, LOADING, BOOT, video="ipu", display=RIGHT_SIZE,
                  violations=True)
    assert "vdd+" not in done.log.edges
    assert done.said[0] == "fsl_imx6q_ipu needs the iomuxc-gpr node"


@pytest.mark.parametrize("size", [RIGHT_SIZE, WRONG_SIZE], ids=["same", "other"])
@pytest.mark.parametrize("display, edges", [
    ('panel-variable = "HDMI";', []), ("hdmi-detected;", ["vdd+", "vdd-"]),
], ids=["chosen", "detected"])
def test_hdmi_stays_on_and_the_panel_off(u_boot, display, edges, size):
    done = u_boot(own(), LOADING, video="ipu", display=size + display)
    assert done.log.values("hdmi") == [(1,)]
    assert done.log.edges == edges
