# SPDX-License-Identifier: GPL-2.0-only
"""Boot a guest, with no network, and keep its log."""

import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Callable, Mapping, Optional, Sequence

from auo_lvds.errors import ToolError
from auo_lvds.trace import guestlog
from lab.host import ENV
from lab.kernels.kernel import Kernel
from lab.rig import initramfs

CMDLINE = ("loglevel=8 console_msg_format=syslog printk.devkmsg=on panic=-1 "
           "oops=panic")
# Filling tracefs is three quarters of a test kernel's boot.
NO_TRACEFS = "initcall_blacklist=tracer_init_tracefs,trace_eval_init,trace_eval_sync"


def virt(cpus: int = 1, memory_mb: int = 256, options: str = "") -> list[str]:
    """Guest time counts instructions, 1 ns each, and skips idle time."""
    return ["qemu-system-aarch64", "-M", f"virt{options}", "-cpu",
            "cortex-a53", "-smp", str(cpus), "-m", str(memory_mb),
            "-icount", "shift=0,sleep=off", "-nic", "none", "-display", "none",
            "-nodefaults"]


def boot(machine: Sequence[str], kernel: Kernel, dtb: bytes,
         script: Sequence[str], files: Mapping[str, bytes], log: Path,
         cmdline: str = "", timeout_s: float = 120,
         tick: Optional[Callable[[], None]] = None,
         excused: str = "") -> guestlog.Log:
    """Run a script. A hang, a kernel warning or an early end is an error.

    tick is called again and again while the guest runs. A warning from the function
    that excused names is no error.
    """
    timeout_s = float(os.environ.get("LAB_TIMEOUT") or timeout_s)
    if not any("tracing" in line for line in script):
        cmdline += f" {NO_TRACEFS}"
    log.parent.mkdir(parents=True, exist_ok=True)
    log.write_text("")
    with tempfile.TemporaryDirectory() as work:
        Path(work, "dtb").write_bytes(dtb)
        Path(work, "initrd").write_bytes(
            initramfs.build(kernel.arch, script, files))
        command = [*machine, "-kernel", str(kernel.image), "-dtb", "dtb",
                   "-initrd", "initrd", "-append", f"{CMDLINE} {cmdline}",
                   "-serial", f"file:{log}", "-no-reboot"]
        deadline = time.monotonic() + timeout_s
        with open(Path(work, "errors"), "w+") as errors, subprocess.Popen(
                command, cwd=work, env=ENV, stdin=subprocess.DEVNULL,
                stderr=errors) as qemu:
            try:
                while qemu.poll() is None:
                    if time.monotonic() > deadline:
                        raise ToolError(f"the guest hung: stopped after "
                                        f"{timeout_s:g} s; its log is {log}")
                    if tick:
                        tick()
                    time.sleep(0.02 if tick else 0.004)
            finally:
                qemu.kill()
            if qemu.returncode:
                errors.seek(0)
                raise ToolError(f"QEMU failed: {errors.read()}")

    result = guestlog.parse(log.read_text(errors="replace"))
    for before, trouble in zip(["", *result.trouble], result.trouble):
        heading = before if trouble.startswith("Call trace:") else trouble
        if not (excused and excused in heading):
            raise ToolError(f"the guest's kernel said '{trouble}'; see {log}")
    if len(result.steps) != len(script):
        raise ToolError(f"the guest ran {len(result.steps)} of {len(script)} "
                        f"commands; see {log}")
    return result
