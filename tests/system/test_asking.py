# SPDX-License-Identifier: GPL-2.0-only
"""Where a picture of a part, or a guess on its behalf, would be wrong."""

import pytest
from common import (BOUND, DOWN, READY, SUSPEND, UP, brightness, near, param,
                    sheet_edid, timing)

from auo_lvds.sheets import GENERIC, PANELS
from auo_lvds.trace import saved
from auo_lvds.tree.reading import read
from lab.kernels import modules
from lab.rig.board import USUAL, Board
from lab.rig.pins import gpio, mask
from lab.rig.session import DETACH, LOAD, UNLOAD
from lab.soc import guest, rehearsal
from lab.soc.lines import Connector
from lab.trees import dtc, mainline, overlays, trial

pytestmark = pytest.mark.more

MODE = timing(*PANELS["b140xw03"].modes[0])


@pytest.mark.parametrize("model, period_ns", [("b140rw02", 5000000),
                                              ("b140xw03", 1000000)])
def test_period_at_the_sheets_limit_is_kept_for_a_sibling_channel(play, model,
                                                                  period_ns):
    board = Board(model, pwm="bcm2835", period_ns=period_ns,
                  params={"pwm_shared_period": period_ns})
    log = play(board, LOAD, "on", "off").log
    assert log.edges == UP + DOWN and log.values("duty") == [(period_ns, period_ns)]


@pytest.mark.parametrize("pwm", ["lpg", "8-bit"])
def test_period_that_comes_out_too_short_is_lengthened(play, pwm):
    log = play(Board(pwm=pwm, period_ns=1000000), LOAD, "on", "off").log
    [(period_ns, duty_ns)] = log.values("duty")
    assert 1000000 <= period_ns == duty_ns < 1100000


def test_period_that_cannot_be_mended_is_said_and_lights(play):
    board = Board(pwm="lpg", period_ns=1000000, params={"pwm_shared_period": 1000000})
    log = play(board, LOAD, "on", "off", warnings=True, violations=True).log
    assert log.edges == UP + DOWN and log.said(4) == [
        "pwms period of 1000000 ns comes out as 851760, outside 1000000-10000000 ns"]


def test_level_1_is_the_first_of_63_steps_that_is_not_under_the_least_duty(play):
    log = play(Board(pwm="lpg", period_ns=2000000), LOAD, "on", brightness(1),
               "off").log
    period_ns, duty_ns = log.values("duty")[-1]
    assert duty_ns * 63 == period_ns * 4


def test_level_1_is_put_right_where_the_period_did_not_give_the_steps_away(play):
    log = play(Board(pwm="lpg", period_ns=63 * 5 * 3380), LOAD, "on", brightness(1),
               "off", violations=True).log
    _, low, *_, last = log.of("duty")
    assert last.numbers == (63 * 5 * 3380, 4 * 5 * 3380) and last.ns - low.ns < 3e6


@pytest.mark.parametrize("line", ["led-enable", "vled"])
def test_vdd_stays_off_under_a_line_that_is_stuck_high(play, line):
    log = play(Board(pmic=True), LOAD, "on", param("stuck", line), "off", "?on", "off",
               param("stuck", "none"), "on", warnings=True, violations=True).log
    _, stuck, freed = log.each("on")
    assert "vdd+" not in stuck.edges and freed.edges == [f"{line}-", *UP]


@pytest.mark.parametrize("busy", [1, 3])
def test_edid_is_fetched_again_after_a_busy_bus(play, busy):
    board = Board(GENERIC, ddc="vdd", eeprom=sheet_edid("b140xw03"),
                  params={"ddc_busy": busy})
    log = play(board, LOAD, "sleep 6000", "on", "off", "sleep 60000", warnings=True).log
    assert log.edges == ["vdd+", "vdd-"] * (busy + 1) + UP + DOWN


def test_bus_that_stays_broken_is_given_up_until_a_connector_probe(play):
    board = Board(GENERIC, ddc="vdd", eeprom=sheet_edid("b140xw03"),
                  params={"stuck": "ddc"})
    log = play(board, LOAD, "sleep 200000", param("stuck", "none"), "sleep 200001",
               "probe", "sleep 100", "probe", "on", warnings=True).log
    assert log.each("sleep 200001")[0].edges == [] and log.each("on")[0].edges == UP


def test_shared_vdd_that_the_regulator_core_has_cut(play):
    """Its clean-up comes 30 s after the boot, and tells no notifier."""
    board = Board(found=("vdd",), after="/ { touch { vdd-supply = <&vdd>; }; };")
    wait = "sh until grep -q disabled $(dirname $(grep -lx vdd " \
        "/sys/class/regulator/*/name))/state; do usleep 400000; done"
    log = play(board, LOAD, "sleep 28500", wait, "on", "off", warnings=True).log
    assert log.edges == ["vdd-", *UP, *DOWN]
    assert log.each("on")[0].ms == near(750)


@pytest.mark.parametrize("sleep", [[SUSPEND], ["close", DETACH, UNLOAD]],
                         ids=["suspend", "unload"])
def test_inverted_pwm_whose_stopped_pin_is_low_keeps_running(play, sleep):
    log = play(Board(pwm="imx27", inverted=True, wired=("vdd",)), LOAD, "on", "off",
               *sleep).log
    assert log.edges == ["vdd+", "lvds+", "pwm+", "pwm-", "lvds-", "vdd-"]


def test_reset_pin_is_not_driven_by_a_probe_that_defers(play):
    board = Board(GENERIC, panel="reset-gpios = <&gpio 20 0>;" + MODE,
                  after='&pwm { compatible = "acme,pwm"; };')
    log = play(board, LOAD, "sleep 100", "!" + BOUND, cmdline="fw_devlink=off").log
    assert log.of("pin") == []


def test_symbols_are_not_taken_for_references(play):
    board = Board(found=("vdd", "led-enable"),
                  after='/ { __symbols__ { gpio = "/gpio"; }; };')
    log = play(board, *READY, violations=True).log
    assert [message for message in log.messages if "__symbols__" in message.text] == []


def test_any_panels_node_gives_the_pwms_limits(play):
    tracing = "/sys/kernel/tracing"
    board = Board(GENERIC, period_ns=50000, pwm_limits=(10000, 30000, 16), panel=MODE)
    log = play(board, LOAD, f"write {tracing}/events/panel_auo_lvds/enable 1", "on",
               brightness(1), "off", f"sh cat {tracing}/trace").log
    assert log.values("duty")[-1] == (50000, 8000 + 391)
    report = saved.judge(log.output, "")
    assert report.violations == [] and report.sheet.pwm_hz == (10000, 30000)


@pytest.mark.parametrize("given, said", [
    ("auo,pwm-range-hz = <2000 1000>;",
     "auo,pwm-range-hz is 1000, outside 2000-200000"),
    ("auo,pwm-range-hz = <2000>;", "auo,pwm-range-hz is 0, outside 2000-200000"),
    ("auo,pwm-min-duty-percent = <90>;",
     "auo,pwm-min-duty-percent is 90, outside 1-50")])
def test_absurd_pwm_limit_is_refused(play, given, said):
    log = play(Board(GENERIC, panel=given + MODE), *READY, "!" + BOUND,
               warnings=True).log
    assert said in log.said(3)[0] and log.edges == []


@pytest.mark.more
@pytest.mark.parametrize("board, needs", [
    (Board(), "pwms needs CONFIG_DRM_PANEL_AUO_LVDS_PWM"),
    (Board(dimming="none", wired=("vdd", "bist")), "bist-gpios needs CONFIG_"),
    (Board(dimming="none", ddc="vdd"), "ddc-i2c-bus needs CONFIG_"),
    (Board(dimming="none", panel="auo,keep-splash;"), "auo,keep-splash needs CONFIG_"),
    (Board(GENERIC, dimming="none"), "auo,lvds-panel needs CONFIG_"),
], ids=lambda value: value.split()[0] if isinstance(value, str) else "")
def test_node_that_needs_an_absent_option_is_refused(play, board, needs):
    log = play(board, *READY, "!" + BOUND, flags=modules.CORE_ALONE, warnings=True).log
    assert needs in log.said(3)[0] and log.edges == []


@pytest.mark.more
def test_core_alone_lowers_a_pulled_up_led_en_at_its_probe(play):
    board = Board(dimming="none", found=("led-enable",),
                  params={"gpio_inputs": mask(["led-enable"])})
    log = play(board, *READY, flags=modules.CORE_ALONE).log
    assert log.each(LOAD)[0].edges == ["led-enable-"]


@pytest.mark.soc
def test_pulled_up_led_en_that_two_panels_name(play):
    """A kernel that has ARCH_QCOM makes a vote of such a pin."""
    board = Board(found=("led-enable",), params={"gpio_inputs": mask(["led-enable"])},
                  after=f"""/ {{ other {{ compatible = "auo,b140xw03";
                      power-supply = <&logic>;
                      led-enable-gpios = {gpio("led-enable")}; }}; }};""")
    log = play(board, *READY, "on", "off", on=guest.newest()).log
    assert log.edges == ["led-enable-", *UP, *DOWN]


@pytest.mark.soc
def test_regulator_gpio_whose_pin_is_spelt_enable_gpio(play):
    board = Board(wired=USUAL, after=f"""
        &vdd {{ compatible = "regulator-gpio"; /delete-property/ gpio;
            enable-gpio = {gpio("vdd")}; gpios = <&gpio 20 0>;
            states = <3300000 0>, <3300000 1>;
            vin-supply = <&logic>; }};""")
    log = play(board, "load /m/gpio-regulator.ko", *READY, "on", "off",
               on=guest.newest()).log
    assert log.edges == UP + DOWN


@pytest.mark.soc
def test_imx93s_timer_takes_the_period_that_its_other_channel_has(results):
    tree = mainline.as_shipped("imx93-tqma9352-mba93xxla", "newest")
    made = trial.fit.fit(read.parse(tree), trial.request_for("b140rw02"))
    chip = made.merged.child("panel-auo").target("pwms")
    tree = trial.compiled.dtb(tree, trial.fit.fit(read.parse(tree),
                                                  trial.request_for("b140xw03")).text)
    tree = dtc.amend(tree, f"""&{{/}} {{
        panel-auo {{ pwms = <{chip.number("phandle")} 0 1000000 0>; }};
        sibling {{ compatible = "pwm-backlight"; brightness-levels = <0 255>;
            default-brightness-level = <1>;
            pwms = <{chip.number("phandle")} 1 1000000 0>; }}; }};""")
    run = rehearsal.rehearse(read.parse(tree), results / "logs/tpm-sibling.log")
    assert run.problems == [] and run.pwm_hz == 1000


@pytest.mark.soc
def test_imx8mps_inverted_pwm_stays_dark_after_an_unbind(results):
    root = read.parse(dtc.amend(overlays.merged("imx8mp-evk", "b140xw03"),
                                "&{/panel-auo} { pwms = <&pwm2 0 2000000 1>; };"))
    fitted = rehearsal.Board(root.child("panel-auo"))
    detach = "sh cd /sys/bus/platform/drivers/fsl-ldb; echo *bridge* >unbind"
    log = guest.play(root, fitted.chain.stages[-1].node,
                     [LOAD, "on", guest.REPORT, "off", "close", detach, UNLOAD],
                     results / "logs/imx27-inverted.log")
    connector = Connector(fitted, log)
    connector.waveform(0)
    assert log.each(UNLOAD)[0].result == 0 and connector.high() == set()
