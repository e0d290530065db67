# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture and suite, fetched without touching the host.

An empty suite stands for the host's own sources.
"""

import re
from functools import cache
from pathlib import Path
from typing import Sequence

from auo_lvds.errors import ToolError
from lab.host import CACHE, cached, digest, locked, run, run_long

# Where the kernel's name for an architecture is not Debian's.
DEBIAN_ARCH = {"arm": "armhf"}
# In place of an architecture: the source packages.
SOURCE = "source"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


@cache
def host_arch() -> str:
    return run(["dpkg", "--print-architecture"]).strip()


@cache
def mirror() -> str:
    """Where the host gets Debian's main archive from."""
    found = run(["apt-get", *refresh(host_arch()), "indextargets", "--format",
                 "$(REPO_URI)", "Label: Debian"]).split()
    if not found:
        raise ToolError("none of apt's sources is Debian's own archive")
    return found[0]


def home(arch: str, suite: str) -> Path:
    return CACHE / "-".join(filter(None, ("apt", DEBIAN_ARCH.get(arch, arch), suite)))


def apt(arch: str, suite: str = "") -> list[str]:
    """Options that give apt a state of its own."""
    top = home(arch, suite)
    name = host_arch() if arch == SOURCE else DEBIAN_ARCH.get(arch, arch)
    options = {
        "APT::Architecture": name,
        "APT::Architectures": name,
        "APT::Sandbox::User": "root",
        "Acquire::Languages": "none",
        "Acquire::Retries": "3",
        "Dir::Cache": top / "cache",
        "Dir::State::Lists": top / "lists",
        "Dir::State::status": top / "status",
    }
    (top / "lists/partial").mkdir(parents=True, exist_ok=True)
    (top / "cache/archives/partial").mkdir(parents=True, exist_ok=True)
    (top / "status").touch()
    if suite:
        sources = top / "sources.list"
        if not sources.exists():
            kind = "deb-src" if arch == SOURCE else "deb"
            sources.write_text(
                f"{kind} [signed-by={KEYRING}] {mirror()} {suite} main\n")
        options |= {"Dir::Etc::SourceList": sources, "Dir::Etc::SourceParts": "-"}
    return [f"-o{name}={value}" for name, value in options.items()]


@cache
def refresh(arch: str, suite: str = "") -> list[str]:
    """Read the package lists, once in a process. Returns apt's options."""
    options = apt(arch, suite)
    with locked(home(arch, suite)):
        run_long(f"Reading the package lists for {arch} {suite}".strip(),
                 ["apt-get", *options, "update"], Path(f"{home(arch, suite)}.log"))
    return options


def names(arch: str, suite: str, pattern: str) -> list[str]:
    """The packages whose whole name matches."""
    listed = run(["apt-cache", *refresh(arch, suite), "pkgnames", "linux-"]).split()
    return [name for name in listed if re.fullmatch(pattern, name)]


def download(arch: str, packages: Sequence[str], into: Path,
             suite: str = "") -> list[Path]:
    run_long(f"Downloading {' '.join(packages)} for {arch}",
             ["apt-get", *refresh(arch, suite), "download", *packages],
             Path(f"{into}.log"), cwd=into)
    return sorted(into.glob("*.deb"))


def unpacked(arch: str, *packages: str, suite: str = "") -> Path:
    """A directory that holds the files of these packages."""
    def fill(path: Path) -> None:
        for deb in download(arch, packages, path, suite):
            run(["dpkg", "-x", deb, path])
            deb.unlink()

    return cached(CACHE / f"debs-{arch}-{digest(*packages, suite)}", fill)
