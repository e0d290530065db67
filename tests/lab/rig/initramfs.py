# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root file system."""

from functools import cache
from pathlib import Path
from typing import Mapping, Sequence

from lab.host import BUILD, ROOT, cached, digest, run
from lab.kernels import debs
from lab.kernels.kernel import CROSS

MODETEST = ("libc6", "libdrm2", "libdrm-tests")
MODETEST_FILES = ("modetest", "ld-linux*", "libc.so.6", "libm.so.6",
                  "libdrm.so.2")


def archive(files: Mapping[str, bytes]) -> bytes:
    """Pack executable files, and their directories, as a "newc" cpio."""
    folders = {str(up) for name in files for up in Path(name).parents}
    entries = [(name, 0o40755, b"") for name in sorted(folders - {"."})]
    entries += [(name, 0o100755, data) for name, data in files.items()]
    out = bytearray()
    for name, mode, data in [*entries, ("TRAILER!!!", 0, b"")]:
        fields = (0, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(name) + 1, 0)
        header = "070701" + "".join(f"{field:08x}" for field in fields)
        for part in (f"{header}{name}\0".encode(), data):
            out += part
            out += bytes(-len(out) % 4)
    return bytes(out)


@cache
def init(arch: str) -> bytes:
    sources = sorted((ROOT / "tests/guest-init").glob("*.[ch]"))
    key = digest(*(source.read_bytes() for source in sources))
    folder = cached(BUILD / f"guest/{arch}-{key}", lambda path: run(
        [f"{CROSS[arch]}gcc", "-static", "-s", "-O2", "-pthread",
         "-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-o", path / "init",
         *(source for source in sources if source.suffix == ".c")]))
    return (folder / "init").read_bytes()


def modetest(arch: str) -> dict[str, bytes]:
    """libdrm's modetest and what it links to, as Debian builds them."""
    top = debs.unpacked(arch, *MODETEST)
    found = (next(p for p in sorted(top.rglob(pattern)) if p.is_file())
             for pattern in MODETEST_FILES)
    return {f"{'bin' if path.name == 'modetest' else 'lib'}/{path.name}":
            path.read_bytes() for path in found}


def build(arch: str, script: Sequence[str],
          files: Mapping[str, bytes]) -> bytes:
    """Debian's busybox runs its other applets from inside its shell."""
    busybox = next(debs.unpacked(arch, "busybox-static").glob("**/bin/busybox"))
    extra = modetest(arch) if any("modetest" in s for s in script) else {}
    return archive({"init": init(arch), "bin/sh": busybox.read_bytes(),
                    "script": "".join(f"{s}\n" for s in script).encode(),
                    **extra, **files})
