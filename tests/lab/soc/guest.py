# SPDX-License-Identifier: GPL-2.0-only
"""Boot a board's whole tree, load its SoC's drivers, and run a script."""

from pathlib import Path
from typing import Mapping, Optional, Sequence

from auo_lvds.trace.guestlog import Log
from auo_lvds.tree.reading.fdt import Node
from lab.kernels import kernel, modules, sources
from lab.rig import qemu
from lab.soc import parts, tree

REPORT = "write /sys/module/vsoc/parameters/report 1"
# Linux uses only the first part. QEMU allocates only what is touched of the rest.
MEMORY_MB = 5120
CMDLINE = "mem=256M cma=48M deferred_probe_timeout=1"
# Past that timeout, and any off time.
SETTLE = "sleep 1500"


def newest() -> kernel.Kernel:
    return kernel.build(series=sources.NEWEST)


def play(root: Node, controller: Node, script: Sequence[str], log: Path,
         without: Sequence[str] = (), cmdline: str = "",
         files: Optional[Mapping[str, bytes]] = None, excused: str = "",
         registers: Optional[Mapping[int, int]] = None) -> Log:
    """Every driver but the panel's is loaded first, unless without names its module."""
    built = modules.build(newest())
    wanted = [name for _, part in parts.enabled(root) for name in part.modules
              if name not in without]
    # In the order of their rows, so clocks and power come before their users.
    known = [name for part in parts.PARTS.values() for name in part.modules]
    names = modules.with_needs(built, ["vsoc", *sorted(wanted, key=known.index)])
    script = [*(f"load /m/{name}.ko" for name in names), SETTLE, *script, "poweroff"]
    text = " ".join(script)
    content = {f"m/{name}.ko": modules.content(path) for name, path in built.items()
               if f"/m/{name}.ko" in text}
    return qemu.boot(qemu.virt(1, MEMORY_MB, ",gic-version=3"), newest(),
                     tree.bootable(root, controller, registers or {}), script,
                     {**content, **(files or {})}, log, f"{CMDLINE} {cmdline}",
                     excused=excused)
