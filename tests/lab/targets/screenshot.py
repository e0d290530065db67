# SPDX-License-Identifier: GPL-2.0-only
"""make screenshot: mainline's Exynos display driver, our panel, real pixels."""

import json
import os
import socket
import tempfile
from pathlib import Path
from typing import Optional, Sequence, TextIO

from auo_lvds.errors import ToolError
from auo_lvds.sheets import model_named
from auo_lvds.trace import guestlog
from lab.host import BUILD
from lab.kernels import kernel, modules
from lab.rig import qemu, session
from lab.trees import dtc, overlays

BOARD = "exynos4210-smdkv310"
# This stands in for a boot loader, which would raise the pixel clock from 12 MHz.
FAST_CLOCK = """
    &{/} { qemu_clock: clock-qemu { compatible = "fixed-clock";
        #clock-cells = <0>; clock-frequency = <800000000>; }; };
    &fimd { clocks = <&qemu_clock>, <&qemu_clock>; };"""
DRAW = ("sh sleep 1000 | modetest -M exynos -s 'DPI-1:#0' & "
        "until grep -qs enabled /sys/kernel/debug/auo-lvds-*/summary; "
        "do usleep 50000; done; echo drawn; wait")
# A busy host takes its pictures, and so makes its vblanks, later than DRM waits for.
LATE_VBLANK = "drm_atomic_helper_wait_for_vblanks"


class Camera:
    """Takes pictures all along: QEMU makes a vblank only when it redraws."""

    def __init__(self, address: Path, log: Path, picture: Path) -> None:
        self.address, self.log, self.picture = address, log, picture
        self.monitor: Optional[TextIO] = None
        self.left = 5

    def ask(self, command: str, **arguments: str) -> None:
        assert self.monitor
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments}))
        self.monitor.flush()
        for reply in map(json.loads, self.monitor):
            if "error" in reply:
                raise ToolError(f"QEMU refused {command}: {reply['error']['desc']}")
            if "return" in reply:
                return

    def tick(self) -> None:
        try:
            if not self.monitor:
                with socket.socket(socket.AF_UNIX) as link:
                    link.settimeout(30)
                    link.connect(str(self.address))
                    self.monitor = link.makefile("rw")
                self.ask("qmp_capabilities")
            self.left -= b" out drawn" in self.log.read_bytes()
            if self.left > 0:
                self.ask("screendump", filename=os.devnull)
            elif not self.left:
                self.ask("screendump", filename=str(self.picture), format="png")
                self.ask("quit")
        except (FileNotFoundError, ConnectionError):
            pass  # QEMU is not up yet, or has ended; the caller sees which.


def shoot(model: str, picture: Path, log: Path,
          first: Sequence[str] = ()) -> guestlog.Log:
    """Run some commands, then draw modetest's pattern and save the screen."""
    on = kernel.build("exynos")
    files = {f"m/{name}.ko": path.read_bytes()
             for name, path in modules.build(on).items() if "auo" in name}
    dtb = dtc.amend(overlays.merged(BOARD, model), FAST_CLOCK)
    picture.unlink(missing_ok=True)
    # The second CPU does not come up under QEMU, hence nosmp.
    with tempfile.TemporaryDirectory() as work:
        camera = Camera(Path(work, "qmp"), log, picture)
        result = qemu.boot(
            ["qemu-system-arm", "-M", "smdkc210", "-nic", "none", "-display", "none",
             "-qmp", f"unix:{camera.address},server=on,wait=off"], on, dtb,
            [session.LOAD, *first, "sh until ls /dev/dri/card0; do sleep 1; done",
             DRAW], files, log, "console=ttySAC0 cma=64M pd_ignore_unused nosmp",
            tick=camera.tick, excused=LATE_VBLANK)
    if not picture.exists():
        raise ToolError(f"the guest ended before it drew anything; see {log}")
    return result


def screenshot(panel: str) -> int:
    model = model_named(panel or "b140xw03")
    picture = BUILD / f"screenshot/{model}.png"
    shoot(model, picture, picture.with_suffix(".log"))
    print(f"Screenshot: {os.path.relpath(picture)}")
    return 0
