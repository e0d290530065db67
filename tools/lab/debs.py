# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture, fetched without touching the host."""

from pathlib import Path
from typing import Sequence

from .host import CACHE, cached, digest, locked, run, run_long

# Where the kernel's name for an architecture is not Debian's.
DEBIAN_ARCH = {"arm": "armhf"}


def apt(arch: str) -> list[str]:
    """Options that give apt a state of its own, with the host's sources."""
    home = CACHE / f"apt-{arch}"
    options = {
        "APT::Architecture": DEBIAN_ARCH.get(arch, arch),
        "APT::Architectures": DEBIAN_ARCH.get(arch, arch),
        "APT::Sandbox::User": "root",
        "Acquire::Languages": "none",
        "Acquire::Retries": "3",
        "Dir::Cache": home / "cache",
        "Dir::State::Lists": home / "lists",
        "Dir::State::status": home / "status",
    }
    (home / "lists/partial").mkdir(parents=True, exist_ok=True)
    (home / "cache/archives/partial").mkdir(parents=True, exist_ok=True)
    (home / "status").touch()
    return [f"-o{name}={value}" for name, value in options.items()]


def refresh(arch: str) -> list[str]:
    options = apt(arch)
    with locked(CACHE / f"apt-{arch}"):
        run_long(f"Reading the {arch} package lists",
                 ["apt-get", *options, "update"], CACHE / f"apt-{arch}.log")
    return options


def download(arch: str, packages: Sequence[str], into: Path) -> list[Path]:
    run_long(f"Downloading {' '.join(packages)} for {arch}",
             ["apt-get", *apt(arch), "download", *packages],
             Path(f"{into}.log"), cwd=into)
    return sorted(into.glob("*.deb"))


def unpacked(arch: str, *packages: str) -> Path:
    """A directory that holds the files of these packages."""
    def fill(path: Path) -> None:
        refresh(arch)
        for deb in download(arch, packages, path):
            run(["dpkg", "-x", deb, path])
            deb.unlink()

    return cached(CACHE / f"debs-{arch}-{digest(*packages)}", fill)
