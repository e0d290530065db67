# SPDX-License-Identifier: GPL-2.0-only
"""Build the driver and the virtual board, in a copy of their sources."""

import lzma
import re
import shutil
import tempfile
from functools import cache
from pathlib import Path
from typing import Mapping, Sequence

from lab.host import BUILD, CACHE, ROOT, cached, digest, fresh, locked, run
from lab.kernels import sources
from lab.kernels.kernel import Kernel

DRIVER = "drivers/gpu/drm/panel/auo-lvds"
# Flags for build(), which then leaves every feature out.
CORE_ALONE = ("AUO_LVDS_FEATURES=",)
SOURCES = ("Kbuild", "compat/*.*", f"{DRIVER}/*", "kunit/*",
           "tests/virtual-board/*", "tests/virtual-board/compat/*.*",
           "tests/virtual-soc/*")
# Encoder drivers that a kernel may have been built without.
BORROWED = ("fsl-ldb", "lvds-codec", "ti-sn65dsi83")
BRIDGES = "drivers/gpu/drm/bridge"
# The file, beside the module, that has what the compiler said.
WARNINGS = "warnings"
PRODUCTS = (".o", ".ko", ".mod", ".cmd", ".d")


def source_files() -> list[Path]:
    return sorted(path for pattern in SOURCES for path in ROOT.glob(pattern)
                  if path.suffix not in PRODUCTS and not path.is_dir())


def copy_sources(target: Path) -> Path:
    """Kbuild writes beside the sources, so each kernel needs its own copy."""
    for source in source_files():
        copy = target / source.relative_to(ROOT)
        if not copy.exists() or copy.read_bytes() != source.read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, copy)
    return target


def test_modules(kernel: Kernel) -> list[str]:
    """The folders of those that this kernel can have."""
    if "CONFIG_TRACE_MMIO_ACCESS=y" in (kernel.tree / ".config").read_text():
        return ["tests/virtual-board", "tests/virtual-soc"]
    return ["tests/virtual-board"]


@cache
def build(kernel: Kernel, *flags: str) -> dict[str, Path]:
    """Return every module that a guest could load, by name."""
    work = BUILD / "modules" / f"{kernel.name}-{digest(*flags)}"
    with locked(work):
        # Even a make that has nothing to do takes seconds.
        stamp, key = work / "built-from", digest(
            str(kernel.image.stat().st_mtime_ns),
            *(path.name.encode() + path.read_bytes() for path in source_files()))
        if not stamp.exists() or stamp.read_text() != key:
            # make would not repeat a warning about a file that has not changed.
            if not (work / WARNINGS).exists() or (work / WARNINGS).read_text():
                fresh(work)
            stamp.unlink(missing_ok=True)
            (work / WARNINGS).unlink(missing_ok=True)
            copy_sources(work)
            said = run(kernel.make("-s", "W=1", f"M={work}", *flags, "modules"))
            if kernel.arch == "arm64" and flags != CORE_ALONE:
                for folder in test_modules(kernel):
                    said += run(kernel.make("-s", "W=1", f"M={work / folder}",
                                            "modules"))
            (work / WARNINGS).write_text(said)
            stamp.write_text(key)
    others = build(kernel) if flags == CORE_ALONE else {}
    return others | {path.name.partition(".")[0]: path for top in (kernel.modules, work)
                     for pattern in ("*.ko", "*.ko.xz") for path in top.rglob(pattern)}


def source_of(kernel: Kernel) -> Path:
    """Debian's own kernels come with their headers only."""
    tree = kernel.tree / "source"
    if (tree / "drivers").exists():
        return tree
    return sources.debian_source(".".join(kernel.name.split(".")[:2]))


def absent(kernel: Kernel, names: Sequence[str]) -> list[str]:
    """Those of mainline's encoder drivers that are newer than this kernel."""
    return [name for name in names if name in BORROWED and name not in build(kernel)
            and not (source_of(kernel) / f"{BRIDGES}/{name}.c").exists()]


def borrow(kernel: Kernel, names: Sequence[str]) -> dict[str, Path]:
    """Build those of mainline's drivers that the kernel lacks, from its source."""
    def one(name: str) -> Path:
        text = (source_of(kernel) / f"{BRIDGES}/{name}.c").read_bytes()

        def fill(path: Path) -> None:
            (path / f"{name}.c").write_bytes(text)
            (path / "Kbuild").write_text(f"obj-m := {name}.o\n")
            run(kernel.make(f"M={path}", "modules"))

        key = digest(text, (kernel.tree / "Module.symvers").read_bytes())
        return cached(CACHE / f"{kernel.name}-{name}-{key}", fill) / f"{name}.ko"

    return {name: one(name) for name in names
            if name in BORROWED and name not in build(kernel)}


@cache
def content(module: Path) -> bytes:
    """Debug kernels' modules are mostly debug info. Signed ones stay whole."""
    data = module.read_bytes()
    if module.suffix == ".xz":
        return lzma.decompress(data)
    if b".debug_info" not in data or data.endswith(b"signature appended~\n"):
        return data
    with tempfile.NamedTemporaryFile() as out:
        run(["aarch64-linux-gnu-strip", "-g", "-o", out.name, module])
        return Path(out.name).read_bytes()


def with_needs(built: Mapping[str, Path], names: Sequence[str]) -> list[str]:
    """Those that are not built in, each after the modules that it needs."""
    order: list[str] = []
    for name in filter(built.__contains__, names):
        needs = re.search(rb"\0depends=([^\0]*)", content(built[name]))
        order += [*with_needs(built, needs[1].decode().split(",") if needs else []),
                  name]
    return list(dict.fromkeys(order))
