# SPDX-License-Identifier: GPL-2.0-only
"""The shape of the driver: a small core, and features that are whole files."""

import graphlib

from lab.host import ROOT, run
from lab.kernels import kernel, modules
from lab.targets import series


def test_core_is_at_most_1500_lines():
    lines = sum(len(path.read_text().splitlines()) for path in series.CORE.files)
    assert 1000 < lines <= 1500


def test_each_file_belongs_to_one_patch():
    assert sorted(path for part in series.PARTS for path in part.files) == \
        sorted((ROOT / modules.DRIVER).glob("*.[ch]"))


def test_no_files_call_each_other():
    """Nor in a longer circle."""
    built = modules.build(kernel.build())["panel-auo-lvds"].parent / modules.DRIVER

    def symbols(path, *flags):
        return set(run(["aarch64-linux-gnu-nm", "-j", *flags, path]).split())

    objects = [built / f"{path.stem}.o" for path in built.glob("*.c")]
    home = {name: path.stem for path in objects
            for name in symbols(path, "-g", "--defined-only")}
    calls = {path.stem: {home[name] for name in symbols(path, "-u") if name in home}
             for path in objects}
    assert "lines" in calls["seq"]
    # This raises an error that names the circle.
    graphlib.TopologicalSorter(calls).prepare()
