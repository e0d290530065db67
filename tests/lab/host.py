# SPDX-License-Identifier: GPL-2.0-only
"""Where things live on the host, and how commands run there."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, Sequence, Union

from auo_lvds.errors import ToolError

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LAB_OUT") or ROOT / "build").resolve()
CACHE = Path(
    os.environ.get("LAB_CACHE")
    or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    / "panel-auo-lvds").resolve()
JOBS = len(os.sched_getaffinity(0))

# make hands its own variables down; a kernel build must not inherit them.
INHERITED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "ARCH",
             "CROSS_COMPILE", "KDIR", "KBUILD_OUTPUT")
ENV = {k: v for k, v in os.environ.items() if k not in INHERITED}
# Debian's Python modules belong to Debian's python3, so it goes first.
ENV["PATH"] = f"/usr/bin:{ENV.get('PATH', '')}:/usr/sbin:/sbin"
# Huge pages spare the compiler many faults.
ENV.setdefault("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1")

Command = Sequence[Union[str, Path]]


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def digest(*parts: Union[str, bytes]) -> str:
    data = b"\0".join(p.encode() if isinstance(p, str) else p for p in parts)
    return hashlib.sha256(data).hexdigest()[:12]


def attempt(command: Command, cwd: Union[Path, None] = None,
            stdin: str = "") -> "subprocess.CompletedProcess[str]":
    """Run a command, with its two output streams merged."""
    try:
        return subprocess.run(command, cwd=cwd, env=ENV, input=stdin,
                              stdout=subprocess.PIPE, text=True,
                              stderr=subprocess.STDOUT, errors="replace")
    except FileNotFoundError as error:
        raise ToolError(f"cannot run {command[0]}: {error}") from error


def run(command: Command, cwd: Union[Path, None] = None,
        stdin: str = "") -> str:
    """Run a command that must succeed, and return its output."""
    done = attempt(command, cwd, stdin)
    if done.returncode:
        words = " ".join(map(str, command))
        raise ToolError(f"'{words}' failed:\n{done.stdout[-4000:]}")
    return done.stdout


def run_long(title: str, command: Command, log: Path,
             cwd: Union[Path, None] = None) -> None:
    """Run a slow command into a log, with a line of progress now and then."""
    say(f"{title} ...")
    start = time.monotonic()
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w") as out, subprocess.Popen(
            command, cwd=cwd, env=ENV, stdin=subprocess.DEVNULL, stdout=out,
            stderr=subprocess.STDOUT) as child:
        while child.returncode is None:
            try:
                child.wait(30)
            except subprocess.TimeoutExpired:
                last = log.read_text(errors="replace").splitlines()[-1:]
                say(f"  {time.monotonic() - start:4.0f} s  "
                    + "".join(last).strip()[:66])
    if child.returncode:
        tail = log.read_text(errors="replace").splitlines()[-25:]
        raise ToolError("\n".join([f"{title} failed; see {log}", *tail]))
    say(f"{title}: done in {time.monotonic() - start:.0f} s")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep parallel tests, and other checkouts, out of one directory."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(path: Path, fill: Callable[[Path], object]) -> Path:
    """Return a directory, filling it first unless that was done to the end."""
    done = Path(f"{path}.done")
    with locked(path):
        if not (done.exists() and path.exists()):
            done.unlink(missing_ok=True)
            fill(fresh(path))
            done.touch()
    return path


def fresh(path: Path) -> Path:
    """Return an empty directory."""
    if path.exists():
        shutil.rmtree(path)
    path.mkdir(parents=True)
    return path


def write(top: Path, files: dict[str, str]) -> None:
    """Each file is replaced whole or not at all."""
    for name, text in files.items():
        path, draft = top / name, top / f"{name}.new"
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)
