# SPDX-License-Identifier: GPL-2.0-only
"""Real clients, on Debian's own kernel: the console, Weston and systemd."""

import project
import pytest
from common import BACKLIGHT, DOWN, UP, brightness

from lab.kernels import sources, stock
from lab.rig import desktop
from lab.rig.board import Board

pytestmark = pytest.mark.slow

BOARD = Board("b140rw02", pwm="imx27", params={"display_fbdev": 1})
SETTLED = ("sh udevadm settle; until systemctl -q is-active "
           "systemd-backlight@backlight:panel; do sleep 1; done; sleep 3")
BLANK = "sh setterm --term linux --blank force </dev/tty1 >/dev/tty1; sleep 2"
UNBLANK = "sh setterm --term linux --blank poke </dev/tty1 >/dev/tty1; sleep 2"
WESTON = ("sh printf '[shell]\\nlocking=false\\n' >weston.ini; XDG_RUNTIME_DIR=$PWD "
          "weston --tty=2 --use-pixman --idle-time=20 --config=$PWD/weston.ini "
          ">weston.log 2>&1 & echo $! >pid; sleep 12; cat weston.log; kill -0 $!")
IDLE, WAKE = "sleep 20000", "sleep 3000"
QUIT = "sh kill $(cat pid); sleep 5; ! kill -0 $(cat pid)"
LEVEL = f"sh cat {BACKLIGHT}/brightness"
POWER_OFF = "sh systemctl poweroff; sleep 600"


def test_console_weston_and_systemd(tmp_path, new_log):
    on = stock.kernel(sources.DEFAULT)
    deb = next(project.debs(tmp_path / "deb").glob("panel-auo-lvds-dkms_*"))
    disk = desktop.install(tmp_path, on, deb, BOARD)
    first = desktop.boot(disk, on, BOARD, [
        SETTLED, BLANK, UNBLANK, "key", WESTON, IDLE, "key", WAKE, QUIT,
        BLANK, "on", "close", UNBLANK, brightness(60), POWER_OFF], new_log())
    second = desktop.boot(disk, on, BOARD, [SETTLED, LEVEL, POWER_OFF], new_log())

    for outcome in (first, second):
        log = outcome.log
        assert [(s.command, s.result) for s in log.steps if s.result] == []
        assert outcome.violations == [] and log.said(4) == []
        assert log.edges[:5] == UP and log.each(POWER_OFF)[0].edges == DOWN
        assert log.of("reset")

    log = first.log
    assert [step.edges for step in log.each(BLANK)] == [DOWN, DOWN]
    assert log.each(UNBLANK)[0].edges == log.each("on")[0].edges == UP
    assert "LVDS-1" in log.each(WESTON)[0].output
    assert log.each(WESTON)[0].edges in ([], DOWN + UP)
    assert log.each(IDLE)[0].edges == DOWN and log.each(WAKE)[0].edges == UP
    assert log.each(QUIT)[0].edges in ([], DOWN + UP)
    assert second.log.each(LEVEL)[0].output == "60"
    assert second.log.values("duty")[-1] == log.values("duty")[-1]
