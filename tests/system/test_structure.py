# SPDX-License-Identifier: GPL-2.0-only
"""The shape of the driver: a core, and features that are files of their own."""

import graphlib
import re
from collections import defaultdict

from lab.host import ROOT, run
from lab.kernels import kernel, modules
from lab.targets import series


def test_each_file_belongs_to_one_patch():
    assert sorted(path for part in series.PARTS for path in part.files) == \
        sorted((ROOT / modules.DRIVER).glob("*.[ch]"))


def test_no_files_call_each_other():
    """Nor in a longer circle."""
    built = modules.build(kernel.build())["panel-auo-lvds"].parent / modules.DRIVER
    objects = [f"{path.stem}.o" for path in built.glob("*.c")]

    def symbols(*flags):
        listing = run(["aarch64-linux-gnu-nm", "-A", "-P", *flags, *objects], cwd=built)
        return re.findall(r"(?m)^(\S+)\.o: (\S+)", listing)

    home = {name: file for file, name in symbols("-g", "--defined-only")}
    calls = defaultdict(set)
    for file, name in symbols("-u"):
        if name in home:
            calls[file].add(home[name])
    # An inline function leaves no symbol, so a file's header counts as a call too.
    for path in built.glob("*.[ch]"):
        for header in re.findall(r'#include "([\w-]+)\.h"', path.read_text()):
            if header not in (path.stem, "desc") and f"{header}.o" in objects:
                calls[path.stem].add(header)
    assert "lines" in calls["seq"] and "controller" in calls["tune"]
    # This raises an error that names the circle.
    graphlib.TopologicalSorter(calls).prepare()
