# SPDX-License-Identifier: GPL-2.0-only
"""--kernel-config, and the options that it knows."""

import gzip
import re
from posixpath import normpath

import fitting
import pytest
from common import command
from fitting import Result

from auo_lvds.tree.hardware import devices, drivers, pwms
from lab.host import run
from lab.kernels import kbuild, sources, stock
from lab.trees import mainline, overlays

TQ = "imx8mp-tqma8mpql-mba8mpxl"


@pytest.fixture
def check(tmp_path):
    """With a kernel that has what the command's own note lists, less and plus some."""
    (tmp_path / "a.dtb").write_bytes(overlays.merged(TQ, "b140xw03"))
    [note] = re.findall("(?m)^note: .*kernel needs.*",
                        command("check", tmp_path / "a.dtb").stdout)

    def with_config(lacking=None, more=(), pack=bytes):
        options = [*re.findall(r"CONFIG_(\w+)", note), "HAS_IOMEM", *more]
        (tmp_path / "config").write_bytes(pack("".join(
            f"# CONFIG_{name} is not set\n" if name == lacking else f"CONFIG_{name}=m\n"
            for name in options).encode()))
        return Result(command("check", tmp_path / "a.dtb", "--kernel-config",
                              tmp_path / "config").stdout)
    return with_config


@pytest.mark.parametrize("lacking, states", [
    (None, "ok ok ok ok"), ("DRM_FSL_LDB", "needs ok ok ok"),
    ("CLK_IMX8MP", "needs ok ok ok"), ("DRM_PANEL", "needs ok ok ok"),
    ("PWM_IMX27", "needs ok needs ok"),
    ("REGULATOR_FIXED_VOLTAGE", "needs ok needs needs")])
def test_option_that_is_lacking_is_named(check, lacking, states):
    done = check(lacking, pack=gzip.compress)
    assert done.states == states
    assert not lacking or f"lacks CONFIG_{lacking}" in done.verdicts[0]


def test_driver_in_the_kernels_tree_needs_its_own_options(check):
    own = "DRM_PANEL_AUO_LVDS"
    assert f"lacks CONFIG_{own}_PWM" in check(more=[own]).verdicts[0]
    assert check(more=[own, f"{own}_PWM"]).states == "ok ok ok ok"


def test_file_that_is_no_whole_configuration(check):
    assert "a defconfig or a fragment" in check("HAS_IOMEM").said
    assert "no kernel configuration" in check(pack=lambda data: b"hello\n").said


@pytest.mark.more
def test_debians_own_kernel_cannot_light_the_walk_throughs_board(tmp_path):
    (tmp_path / "a.dtb").write_bytes(mainline.as_shipped(TQ))
    said = fitting.Result(command(
        "overlay", tmp_path / "a.dtb", "--panel", "b140xw03", "-o", tmp_path / "b.dtb",
        "--kernel-config", stock.kernel(sources.DEFAULT).tree / ".config").stdout)
    assert re.match("picture: needs: .*CONFIG_DRM_FSL_LDB.*CONFIG_DRM_IMX_LCDIF",
                    said.verdicts[0])


def test_every_row_has_its_options():
    named = {*(f"gpu/drm/{row.source}"
               for row in (*devices.DEVICES.values(), devices.OLDI)),
             *(normpath(f"pwm/{row.source}") for row in pwms.CONTROLLERS.values()),
             *drivers.OTHERS.values()}
    assert named == set(drivers.BUILT)


@pytest.mark.more
def test_options_are_those_of_the_newest_kernels_makefiles_and_kconfig():
    top = sources.debian_source(sources.NEWEST) / "drivers"
    declared = set(run(["grep", "-rhoP", r"^(menu)?config \K\w+", "--include=Kconfig*",
                        top]).split())
    assert declared >= {*drivers.OURS.options, *drivers.WITH_PWM_AND_PINS.values()}
    for source, (module, options) in drivers.BUILT.items():
        assert (top / source).exists() and declared >= set(options.split()), source
        assert kbuild.built_from(top / source) == (module, set(options.split())), source
