# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernels: their packages, and the same unpacked."""

import re
from functools import cache
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, cached, run
from lab.kernels import debs, sources
from lab.kernels.kernel import Kernel


def release(series: str, flavour: str = "") -> tuple[str, str]:
    """The latest release of a series, as uname gives it, and its suite."""
    series, suite = sources.resolve(series)
    pattern = rf"{re.escape(series)}\.\d+(\+[a-z\d.]+|-\d+)-{flavour}arm64"
    # The signed image can reach the archive days after its headers.
    headers, images = ({name.removeprefix(prefix)
                        for name in debs.names("arm64", suite, prefix + pattern)}
                       for prefix in ("linux-headers-", "linux-image-"))
    if not headers & images:
        raise ToolError(f"Debian has no {flavour}arm64 kernel of Linux {series}")
    return max(headers & images, key=sources.numbers), suite


def packages(series: str, flavour: str = "") -> Path:
    """A folder of .deb files: image and headers, and kbuild for this host."""
    def fill(path: Path) -> None:
        name, suite = release(series, flavour)
        wanted = [f"linux-headers-{name}", f"linux-image-{name}"]
        parts = set(re.findall(
            r"Depends: <?(linux-(?:base|binary|headers|kbuild|modules)-\d[^\s:>]*)",
            run(["apt-cache", *debs.refresh("arm64", suite), "depends", *wanted])))
        kbuild = {part for part in parts if part.startswith("linux-kbuild")}
        debs.download("arm64", [*wanted, *sorted(parts - kbuild)], path, suite)
        debs.download(debs.host_arch(), sorted(kbuild), path, suite)

    return cached(CACHE / f"stock-{sources.resolve(series)[0]}-{flavour}debs", fill)


@cache
def kernel(series: str) -> Kernel:
    def fill(path: Path) -> None:
        for deb in packages(series).glob("*.deb"):
            run(["dpkg", "-x", deb, path])
        # Of all the files, only this one expects to be under /usr/src.
        makefile = next(path.glob("usr/src/*-arm64/Makefile"))
        makefile.write_text(makefile.read_text().replace("/usr/", f"{path}/usr/"))
        # The headers ask for their own release's GCC, which this host may lack.
        variables = makefile.with_name(".kernelvariables")
        if variables.exists():
            variables.write_text(re.sub(r"gcc-\d+", "gcc", variables.read_text()))
        if (path / "usr/lib/modules").exists():
            (path / "lib").symlink_to("usr/lib")

    top = cached(CACHE / f"stock-{series}", fill)
    modules = next(top.glob("lib/modules/*"))
    return Kernel(modules.name, "arm64", next(top.glob("usr/src/*-arm64")),
                  next(top.glob("boot/vmlinuz-*")), modules)
