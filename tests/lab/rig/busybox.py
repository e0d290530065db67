# SPDX-License-Identifier: GPL-2.0-only
"""A BusyBox with only the options that both Buildroot and Yocto enable by default."""

import re
import shutil
import tempfile
from functools import cache
from pathlib import Path

from auo_lvds.errors import ToolError
from lab.host import CACHE, JOBS, cached, digest, run, run_long
from lab.kernels import debs
from lab.kernels.kernel import CROSS

SUITE = "trixie"
OPTIONS = Path(__file__).with_name("busybox-options.txt")
# Kconfig enables these whatever the list says. None adds a command or an option to one.
IMPLIED = ("HAVE_DOT_CONFIG", "FEATURE_SYSLOG", "TRY_LOOP_CONFIGURE")
# The guest's folder for this BusyBox. Its other commands still run under Debian's.
FOLDER = "/small"
INSTALL = (f"sh for name in $({FOLDER}/busybox --list); do "
           f"ln -s busybox {FOLDER}/$name; done")
SHELL = f"PATH={FOLDER} {FOLDER}/sh"


def debian_source() -> Path:
    def fill(path: Path) -> None:
        run_long("Downloading BusyBox's source",
                 ["apt-get", *debs.refresh(debs.SOURCE, SUITE), "source",
                  "--download-only", "--tar-only", "busybox"],
                 Path(f"{path}.log"), path)
        archive = next(path.glob("*.orig.tar.bz2"))
        run(["tar", "--strip-components=1", "-xf", archive], path)

    return cached(CACHE / "busybox-source", fill)


def listed_options() -> list[str]:
    return re.sub(r"#.*", "", OPTIONS.read_text()).split()


def configure(make: list[str], config: Path, options: list[str]) -> None:
    run([*make, "allnoconfig"])
    text = config.read_text()
    for option in options:
        text = text.replace(f"# CONFIG_{option} is not set", f"CONFIG_{option}=y")
    # Of the alternatives in a choice, allnoconfig has enabled the first.
    text = re.sub(r"(?m)^CONFIG_(\w+)=y$", lambda found: found[0] if found[1] in options
                  else f"# CONFIG_{found[1]} is not set", text)
    config.write_text(text)
    run([*make, "oldconfig"], stdin="\n" * text.count("\n"))

    enabled = re.findall(r"(?m)^CONFIG_(\w+)=y$", config.read_text())
    extra = set(enabled) - {*options, *IMPLIED}
    if extra:
        raise ToolError(f"BusyBox enabled options that {OPTIONS.name} does not list: "
                        + " ".join(sorted(extra)))


@cache
def build() -> Path:
    """Build it statically for arm64, or find it in the cache."""
    options = [*listed_options(), "STATIC"]

    def fill(path: Path) -> None:
        with tempfile.TemporaryDirectory() as work:
            make = ["make", "-C", str(debian_source()), f"O={work}", f"-j{JOBS}",
                    f"CROSS_COMPILE={CROSS['arm64']}"]
            configure(make, Path(work, ".config"), options)
            run_long("Building BusyBox", [*make, "busybox"], Path(f"{path}.log"))
            for name in ("busybox", ".config"):
                shutil.copy(Path(work, name), path)

    return cached(CACHE / f"busybox-arm64-{digest(*options)}", fill) / "busybox"


def files() -> dict[str, bytes]:
    """What the guest needs for INSTALL, after which SHELL runs a script."""
    return {f"{FOLDER[1:]}/busybox": build().read_bytes()}
