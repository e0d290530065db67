# SPDX-License-Identifier: GPL-2.0-only
"""Suspend and a boot splash, under the real drivers of the i.MX8M Plus and i.MX93."""

from functools import cache

import builds
import fitting
import pytest
from common import IDLE, SUSPEND

from auo_lvds.trace import checker
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import panels
from auo_lvds.tree.reading import compiled, read
from lab.kernels import modules
from lab.rig.session import LOAD
from lab.soc import guest
from lab.soc.lines import Connector
from lab.trees import dtc, mainline

pytestmark = pytest.mark.soc

IMX8MP, IMX93 = "imx8mp-tqma8mpql-mba8mpxl", "imx93-tqma9352-mba93xxla"
DISPLAY_DRIVERS = ("fsl-ldb", "imx-lcdif")
FRAMEBUFFER = """&{/} { framebuffer@60000000 { compatible = "simple-framebuffer";
    reg = <0 0x60000000 0 0x300000>; width = <1024>; height = <768>;
    stride = <4096>; format = "x8r8g8b8"; }; };"""


@pytest.fixture(scope="module")
def tree_of(tmp_path_factory):
    """The board with a B140XW03. On both boards, VDD's switch is enable-gpios."""
    @cache
    def fitted(name):
        tree = mainline.as_shipped(name, "newest")
        made = fitting.overlay(tmp_path_factory.mktemp("tree"), tree, "--panel",
                               "b140xw03")
        return compiled.dtb(tree, made.text)

    def amended(name, period_ns=5000000, boot_on=False, more=""):
        panel = panels.ours(read.parse(fitted(name)))[0]
        chip, channel, _, *flags = panel.cells("pwms")
        cells = " ".join(map(str, (chip, channel, period_ns, *flags)))
        more += f"&{{{panel.path}}} {{ pwms = <{cells}>; }};"
        for supply in ("power-supply", "vled-supply") if boot_on else ():
            more += f"&{{{panel.target(supply).path}}} {{ regulator-boot-on; }};"
        return dtc.amend(fitted(name), more)

    return amended


class Run:
    def __init__(self, tree, log, script, **options):
        root = read.parse(tree)
        self.board = Board(panels.ours(root)[0])
        self.log = guest.play(root, self.board.chain.stages[-1].node, script, log,
                              **options)
        self.wave = Connector(self.board, self.log).waveform(
            self.log.each(guest.SETTLE)[0].end_ns)
        self.violations = checker.check(self.wave, self.board.sheet).violations

    def high_at(self, ns):
        levels = {line: line in self.wave.found for line in self.wave.lines}
        levels |= {edge.line: edge.high for edge in self.wave.edges if edge.ns <= ns}
        return {line for line, high in levels.items() if high}

    @property
    def high_while_asleep(self):
        asleep, = self.log.of("asleep")
        return self.high_at(asleep.ns)

    @property
    def high_at_the_end(self):
        return self.high_at(self.log.each("poweroff")[0].start_ns)

    @property
    def registers(self):
        """What a boot loader would have written to show the same picture."""
        end_ns = self.log.each("poweroff")[0].start_ns
        return dict(record.numbers for record in self.log.of("write")
                    if record.ns < end_ns)


def insmod(module):
    """With the modules that it needs, some of which may be loaded already."""
    names = modules.with_needs(modules.build(guest.newest()), [module])
    return "sh " + "; ".join(f"insmod /m/{name}.ko" for name in names)


@pytest.fixture
def boot(new_log):
    return lambda tree, *script, **options: Run(tree, new_log(), script, **options)


@pytest.mark.parametrize("build", [builds.IN_TREE, builds.OUT_OF_TREE])
@pytest.mark.parametrize("name", [IMX93, pytest.param(IMX8MP, marks=pytest.mark.slow)])
def test_vdd_is_off_during_suspend(boot, tree_of, name, build):
    """The i.MX93 board switches VDD with an I2C expander, whose driver is a module.

    The display's drivers load last, so their probes are never deferred. Without device
    links, the display then keeps its place, and is suspended after the expander.
    """
    run = boot(tree_of(name), *map(insmod, ("panel-auo-lvds", *DISPLAY_DRIVERS)), "on",
               guest.REPORT, SUSPEND, without=DISPLAY_DRIVERS,
               files=builds.files(build, guest.newest()))
    assert run.log.each(SUSPEND)[0].result == 0 and run.high_while_asleep == set()
    assert run.high_at_the_end == run.wave.lines
    assert run.violations == [] and run.log.said(4) == []


@pytest.mark.parametrize("name", [IMX93, pytest.param(IMX8MP, marks=pytest.mark.slow)])
def test_splash_is_taken_over(boot, tree_of, name):
    splash = boot(tree_of(name), LOAD, "on").registers
    run = boot(tree_of(name, boot_on=True), LOAD, "on", guest.REPORT, registers=splash)
    assert run.wave.found == run.wave.lines == run.high_at_the_end
    assert not [edge for edge in run.wave.edges if edge.line == "enable"
                and edge.ns < run.log.each("poweroff")[0].start_ns]
    # The encoder's probe stops the signal under the backlight, before we can know.
    assert [found for found in run.violations if "LVDS off" not in found] == []


def test_splash_whose_pwm_cannot_be_taken_over_ends_off(boot, tree_of):
    """The boot loader's 1 kHz needs another prescaler than the device tree's 200 Hz."""
    splash = boot(tree_of(IMX93, 1000000), LOAD, "on").registers
    run = boot(tree_of(IMX93, boot_on=True), LOAD, "on", guest.REPORT, registers=splash)
    assert run.wave.found == run.wave.lines
    assert not run.high_at_the_end & {"enable", "vled", "led-enable"}
    assert "period of 5000000 ns: the boot loader" in run.log.said(3)[0]


def test_splash_under_simpledrm_lets_the_system_suspend_to_idle(boot, tree_of):
    splash = boot(tree_of(IMX93), LOAD, "on").registers
    run = boot(tree_of(IMX93, boot_on=True, more=FRAMEBUFFER), insmod("simpledrm"),
               LOAD, "sh ls /dev/dri/card0", guest.REPORT, IDLE, registers=splash,
               without=DISPLAY_DRIVERS)
    assert [step.result for step in run.log.steps[-4:-1]] == [0, 0, 0]
    assert run.high_while_asleep == {"enable", "lvds"}
    assert run.high_at_the_end == run.wave.lines
    assert "VDD stays on during suspend" in run.log.said(4)[0]
