# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernels: their packages, and the same unpacked."""

import re
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, cached, run
from lab.kernels import debs
from lab.kernels.kernel import Kernel

META = {"6.1": "arm64", "6.12": "6.12-arm64"}


def dependencies(options: list[str], package: str, pattern: str) -> list[str]:
    names = re.findall(f"Depends: <?({pattern}[^\\s:>]*)",
                       run(["apt-cache", *options, "depends", package]))
    if not names:
        raise ToolError(f"Debian's {package} does not depend on {pattern}")
    return names


def packages(series: str) -> Path:
    """A folder of .deb files: image, headers, and kbuild for this host."""
    def fill(path: Path) -> None:
        options = debs.refresh("arm64")
        headers = dependencies(options, f"linux-headers-{META[series]}",
                               "linux-headers-")[0]
        debs.download("arm64", [
            headers, headers.replace("-headers-", "-image-"),
            *dependencies(options, headers, "linux-headers-")], path)
        host = run(["dpkg", "--print-architecture"]).strip()
        debs.refresh(host)
        debs.download(host, dependencies(options, headers, "linux-kbuild-"), path)

    return cached(CACHE / f"stock-{series}-debs", fill)


def kernel(series: str) -> Kernel:
    def fill(path: Path) -> None:
        for deb in packages(series).glob("*.deb"):
            run(["dpkg", "-x", deb, path])
        # Of all the files, only this one expects to be under /usr/src.
        makefile = next(path.glob("usr/src/*-arm64/Makefile"))
        makefile.write_text(makefile.read_text().replace("/usr/", f"{path}/usr/"))
        if (path / "usr/lib/modules").exists():
            (path / "lib").symlink_to("usr/lib")
        run(["depmod", "-b", path, next(path.glob("lib/modules/*")).name])

    top = cached(CACHE / f"stock-{series}", fill)
    modules = next(top.glob("lib/modules/*"))
    return Kernel(modules.name, "arm64", next(top.glob("usr/src/*-arm64")),
                  next(top.glob("boot/vmlinuz-*")), modules)
