# SPDX-License-Identifier: GPL-2.0-only
"""Test kernels, built from Debian's sources or KSRC and kept in the cache."""

import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, JOBS, ROOT, cached, digest, locked, run, run_long, say
from lab.kernels.sources import numbers, source

CROSS = {"arm64": "aarch64-linux-gnu-", "arm": "arm-linux-gnueabihf-",
         "x86_64": "x86_64-linux-gnu-"}
IMAGE = {"arm64": "Image", "arm": "zImage"}
# The same code in less time, for more memory and no warnings. The modules under test
# are built without this.
HASTE = (
    "KCFLAGS=-pipe -w -Wno-all -Wno-extra -ftrack-macro-expansion=0 "
    "--param=ggc-min-heapsize=1000000",
    "GLIBC_TUNABLES=glibc.malloc.hugetlb=1:glibc.malloc.top_pad=0x1000000:"
    "glibc.malloc.trim_threshold=0x10000000:glibc.malloc.mmap_threshold=0x2000000")

# name: architecture, and the fragments in tests/kernel-configs besides "common"
FLAVOURS = {
    "board": ("arm64", ("virt", "hz250", "trace")),
    "hz100": ("arm64", ("virt", "hz100", "trace", "gcov")),
    "debug": ("arm64", ("virt", "hz100", "debug")),
    "exynos": ("arm", ("exynos",)),
}
# From this major version, "board" has real SoCs' drivers too: one build serves both.
WITH_SOCS = 7


@dataclass(frozen=True)
class Kernel:
    """A kernel that modules can be built against."""

    name: str
    arch: str
    tree: Path
    image: Path
    modules: Path
    flags: tuple[str, ...] = ()

    def make(self, *words: str) -> list[str]:
        return ["make", "-C", str(self.tree), f"-j{JOBS}", f"ARCH={self.arch}",
                f"CROSS_COMPILE={CROSS[self.arch]}", *self.flags, *words]


def fragments(*names: str) -> str:
    return "".join((ROOT / f"tests/kernel-configs/{name}.config").read_text()
                   for name in ("common", *names))


def configure(kernel: Kernel, tree: Path, wanted: str) -> None:
    """This is tinyconfig with one pass less over Kconfig, which takes seconds."""
    make = kernel.make("-C", str(tree), f"O={kernel.tree}")
    config = kernel.tree / ".config"
    base = "kernel/configs/tiny-base.config"
    if (tree / base).exists():
        run([*make, f"KCONFIG_ALLCONFIG={base}", "allnoconfig"])
    else:
        run([*make, "allnoconfig"])
    tiny = [tree / folder / "configs/tiny.config"
            for folder in ("kernel", f"arch/{kernel.arch.removesuffix('_64')}")]
    config.write_text(
        "".join(path.read_text() for path in (config, *tiny) if path.exists()) + wanted)
    run([*make, "olddefconfig"])
    got = config.read_text().splitlines()
    lost = [line for line in wanted.splitlines()
            if line.startswith("CONFIG_") and line not in got]
    if lost:
        say(f"{kernel.name} does not offer: {' '.join(lost)}")


def prepare(arch: str, series: str, *flags: str) -> Kernel:
    """Just enough of a kernel to compile a module against, but not to link it."""
    tree = source(series)
    wanted = fragments(*{"arm": ["exynos"], "x86_64": ["x86"]}.get(arch, []), "trace")
    out = CACHE / f"{tree.name}-{arch}-{digest(wanted, *flags)}"
    kernel = Kernel(out.name, arch, out, out, out, flags)

    def fill(_: Path) -> None:
        configure(kernel, tree, wanted)
        run(kernel.make("modules_prepare"))

    cached(out, fill)
    return kernel


def users_fragment() -> str:
    """The configuration that FRAGMENT adds to every test kernel."""
    name = os.environ.get("FRAGMENT")
    if not name:
        return ""
    try:
        text = (ROOT / Path(name).expanduser()).read_text()
    except (OSError, UnicodeError) as error:
        raise ToolError(f"cannot read FRAGMENT={name}: {error}") from error
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() and not line.startswith(("#", "CONFIG_")):
            raise ToolError(f"{name}, line {number}: '{line[:40]}' is not a line of a "
                            "kernel configuration")
    return f"{text}\n"


def users_flags() -> tuple[str, ...]:
    """LLVM has the kernel's own meaning: 1, a suffix such as -19, or a directory."""
    llvm = os.environ.get("LLVM")
    return (f"LLVM={llvm}", "LLVM_IAS=1") if llvm else ()


def compiler_version(arch: str) -> str:
    llvm = os.environ.get("LLVM", "")
    if not llvm:
        name = f"{CROSS[arch]}gcc"
    elif llvm.endswith("/"):
        name = f"{llvm}clang"
    else:
        name = f"clang{llvm}" if llvm.startswith("-") else "clang"
    return run([name, "--version"])


def any_built() -> bool:
    return any(CACHE.glob("*-board/built-from"))


@cache
def build(flavour: str = "board", series: str = "") -> Kernel:
    """Build a flavour, or find it in the cache."""
    arch, names = FLAVOURS[flavour]
    tree = source(series)
    ours = tree.parent == CACHE
    flags, extra = users_flags(), users_fragment()
    variant = f"-{digest(*flags, extra)}" if flags or extra else ""
    name = f"{tree.name if ours else digest(str(tree))}{variant}-{flavour}"
    out = CACHE / name
    kernel = Kernel(name, arch, out, out / f"arch/{arch}/boot/{IMAGE[arch]}",
                    out, flags)
    if flavour == "board" and ours and numbers(tree.name)[0] >= WITH_SOCS:
        names += ("soc",)
    if "virt" in names and not any(tree.glob("drivers/gpu/drm/*/simpledrm.c")):
        names += ("no-simpledrm",)
    wanted = fragments(*names) + extra
    # HASTE has options that only GCC knows.
    haste = () if flags else HASTE
    # Kbuild reuses an object, here or in a copy, only under the same flags.
    key = digest(wanted, *haste, compiler_version(arch))
    stamp = out / "built-from"
    with locked(out):
        current = stamp.exists() and stamp.read_text() == key
        # A user's tree can change under us, so make always gets a look at it.
        if not (current and ours):
            out.mkdir(exist_ok=True)
            stamp.unlink(missing_ok=True)
            if not current:
                configure(kernel, tree, wanted)
            run_long(f"Building kernel {name}",
                     kernel.make(*haste, IMAGE[arch], "modules"), Path(f"{out}.log"))
            stamp.write_text(key)
    return kernel
