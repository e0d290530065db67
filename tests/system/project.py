# SPDX-License-Identifier: GPL-2.0-only
"""The project's own files, and copies of them to build in."""

import fnmatch
import os
import shutil

from lab.host import BUILD, CACHE, ROOT, attempt, cached, locked, run
from lab.kernels import sources
from lab.targets import intree

VERSION = run(["sh", ROOT / "packaging/version"]).strip()
SERIES = os.environ.get("SERIES", "")


def files(*patterns):
    """All but what .gitignore names, in a checkout or in a tarball."""
    ignored = [".git", *(line.strip("/") for line in
                         (ROOT / ".gitignore").read_text().split())]

    def kept(path):
        return path != BUILD and not any(
            fnmatch.fnmatch(path.name, rule)
            or fnmatch.fnmatch(str(path.relative_to(ROOT)), rule)
            for rule in ignored)

    found = []
    for folder, folders, names in os.walk(ROOT):
        folders[:] = [name for name in folders if kept(ROOT / folder / name)]
        found += filter(kept, (ROOT / folder / name for name in names))
    return sorted(path for path in found
                  if any(fnmatch.fnmatch(path.name, p) for p in patterns or "*"))


def copy(target):
    for path in files():
        (target / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, target / path.relative_to(ROOT))
    return target


def repository(target):
    """A git repository whose one commit is the working tree."""
    copy(target)
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "snapshot"]):
        run(["git", "-c", "user.name=panel-auo-lvds contributors", "-c",
             "user.email=panel-auo-lvds@example.org", "-c", "commit.gpgsign=false",
             *words], cwd=target)
    return target


def make(*words, cwd=ROOT, out=None):
    """Run make as a user would, with none of this run's own variables."""
    unset = [f"-u{name}" for name in ("PANEL", "EDID", "DTB", "ONLY", "LAB_OUT")]
    settings = [f"LAB_OUT={out}"] if out else []
    return attempt(["env", *unset, *settings, "make", *words], cwd=cwd)


def made(*words, **options):
    done = make(*words, **options)
    assert done.returncode == 0, done.stdout[-3000:]
    return done.stdout


def cross(kernel):
    return [f"KDIR={kernel.tree}", "ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-"]


def debs(folder, version=VERSION):
    """Build the Debian packages, and return the folder that holds them."""
    source = copy(folder / "source")
    changelog = source / "debian/changelog"
    changelog.write_text(changelog.read_text().replace(VERSION, version, 1))
    return debs_of(source)


def debs_of(source):
    run(["dpkg-buildpackage", "-us", "-uc"], cwd=source)
    packages = source.parent / "debs"
    packages.mkdir()
    for path in source.parent.glob("*.deb"):
        shutil.copy(path, packages)
    return packages


def kernel_with_driver():
    """Hard links cost nothing, and in-tree replaces files without rewriting them."""
    source = sources.debian_source(sources.NEWEST)
    tree = cached(CACHE / f"{source.name}-in-tree",
                  lambda path: run(["cp", "-alT", source, path]))
    with locked(CACHE / "in-tree"):
        intree.in_tree(str(tree))
    return tree
