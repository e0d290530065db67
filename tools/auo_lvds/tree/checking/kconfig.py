# SPDX-License-Identifier: GPL-2.0-only
"""Read a kernel's configuration."""

import re
from typing import NamedTuple

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.tree.reading import containers

MAX_BYTES = 4 << 20
OPTION = re.compile(r"(?m)^[ \t]*CONFIG_(\w+)[ \t]*=[ \t]*[ym]\b")
# As in "# Linux/arm64 5.4.210 Kernel Configuration".
HEADER = re.compile(r"(?m)^# Linux/\w+ (\d{1,3})\.(\d{1,3})\.(\d{1,4})")


class Config(NamedTuple):
    # Those that are y or m, without "CONFIG_".
    options: frozenset[str]
    # Empty if the file does not state it.
    version: tuple[int, ...] = ()


def load(name: str) -> Config:
    data = textfile.read(name, MAX_BYTES)
    try:
        data = containers.unpacked(data, MAX_BYTES)
        if len(data) > MAX_BYTES:
            raise ToolError(f"it unpacks to more than the maximum of {MAX_BYTES} bytes")
        text = textfile.decode(data)
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    options = frozenset(OPTION.findall(text))
    if not options:
        raise ToolError(f"{name} is not a kernel configuration: no line sets a CONFIG_ "
                        "option. Give .config, /boot/config-* or /proc/config.gz")
    # Kconfig itself writes this one, so a file of only the differences lacks it.
    if "HAS_IOMEM" not in options:
        raise ToolError(f"{name} is a defconfig or a fragment, which leaves out what "
                        "is on by default. Give the .config that is made from it")
    header = HEADER.search(text)
    return Config(options, tuple(map(int, header.groups())) if header else ())
