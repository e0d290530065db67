# SPDX-License-Identifier: GPL-2.0-only
"""--kernel-config, and the options that it knows."""

import gzip
import re
from posixpath import normpath

import fitting
import pytest
from checking import checked, names, states
from common import command
from fitting import TREES, Result, small_tree

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import kconfig
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.hardware import devices, drivers, pwms
from lab.host import run
from lab.kernels import kbuild, sources, stock
from lab.trees import mainline, overlays

TQ = "imx8mp-tqma8mpql-mba8mpxl"
HEADER = "#\n# Linux/arm64 {} Kernel Configuration\n#\n"
NXP_BOARD = '''&gpio { compatible = "fsl,imx35-gpio"; }; &{/panel} {
    compatible = "auo,b140xw03"; data-mapping = "jeida-24"; };'''


@pytest.fixture
def check(tmp_path):
    """With a kernel that has what the command's own note lists, less and plus some."""
    tree = overlays.merged(TQ, "b140xw03")
    [note] = [found.message for found in checked(tree)
              if found.code is Code.KERNEL_NOT_CHECKED]

    def with_config(lacking=None, more=(), pack=bytes, header=HEADER.format("6.12.9")):
        options = [*re.findall(r"CONFIG_(\w+)", note), "HAS_IOMEM", *more]
        (tmp_path / "config").write_bytes(pack((header + "".join(
            f"# CONFIG_{name} is not set\n" if name == lacking else f"CONFIG_{name}=m\n"
            for name in options)).encode()))
        return checked(tree, kconfig.load(str(tmp_path / "config")))
    return with_config


def missing(findings):
    return {option for found in findings if found.code is Code.KERNEL_OPTION_MISSING
            for option in re.findall(r"CONFIG_(\w+)", found.message)}


@pytest.mark.parametrize("lacking, wanted", [
    (None, "ok ok ok ok"), ("DRM_FSL_LDB", "needs ok ok ok"),
    ("CLK_IMX8MP", "needs ok ok ok"), ("DRM_PANEL", "needs ok ok ok"),
    ("PWM_IMX27", "needs ok needs ok"),
    ("REGULATOR_FIXED_VOLTAGE", "needs ok needs needs")])
def test_option_that_is_lacking_is_named(check, lacking, wanted):
    findings = check(lacking, pack=gzip.compress)
    assert states(findings) == wanted and missing(findings) == {lacking} - {None}


def test_driver_in_the_kernel_source_needs_its_own_options(check):
    own = "DRM_PANEL_AUO_LVDS"
    assert missing(check(more=[own])) == {f"{own}_PWM"}
    assert states(check(more=[own, f"{own}_PWM"])) == "ok ok ok ok"


@pytest.mark.parametrize("header, codes", [
    (HEADER.format("5.9.16"), [Code.KERNEL_TOO_OLD]), (HEADER.format("5.10.0"), []),
    (HEADER.format("7.3.0-rc1"), []), ("", [Code.KERNEL_VERSION_UNKNOWN])],
    ids=["5.9", "5.10", "7.3", "none"])
def test_kernels_version(check, header, codes):
    assert [found.code for found in check(header=header)] == codes


def test_command_refuses_linux_5_4(tmp_path):
    (tmp_path / "a.dtb").write_bytes(overlays.merged(TQ, "b140xw03"))
    done = command("check", tmp_path / "a.dtb", "--kernel-config",
                   TREES / "linux-5.4.config")
    assert done.returncode == 1 and Result(done.stdout).codes[0] == ["kernel-too-old"]


@pytest.mark.parametrize("option", ["DRM_FBDEV_EMULATION", "FRAMEBUFFER_CONSOLE"])
def test_kernel_without_a_console_gets_a_note(check, option):
    [note] = check(option)
    assert (note.code, note.level) == (Code.KERNEL_NO_CONSOLE, "note")
    assert option in note.message


@pytest.mark.parametrize("name, option", [
    ("nxp-imx93", "IMX_LCDIFV3_CORE"), ("nxp-imx93", "DRM_IMX93_LDB"),
    ("one-link-board", "DRM_IMX_SEC_DSIM"), ("one-link-board", "IMX8MM_LCDIF_CORE")])
def test_nxps_kernel_is_asked_for_its_own_options(name, option):
    tree, config = small_tree(name, NXP_BOARD), kconfig.load(str(TREES / "nxp.config"))
    findings = checked(tree, config)
    assert missing(findings) == {"BACKLIGHT_PWM"}
    assert not names(findings, Code.KERNEL_OPTION_UNKNOWN)
    without = kconfig.Config(config.options - {option})
    assert missing(checked(tree, without)) == {"BACKLIGHT_PWM", option}


@pytest.mark.parametrize("words, cause", [
    ({"lacking": "HAS_IOMEM"}, "defconfig"),
    ({"pack": lambda data: b"\n" * 200000}, "CONFIG_"),
    ({"pack": lambda data: gzip.compress(data + b"\n" * kconfig.MAX_BYTES)},
     str(kconfig.MAX_BYTES))], ids=["fragment", "blank", "too-large"])
def test_file_that_is_no_whole_configuration(check, words, cause):
    with pytest.raises(ToolError, match=cause):
        check(**words)


@pytest.mark.more
def test_debians_own_kernel_cannot_drive_the_walk_throughs_board(tmp_path):
    (tmp_path / "a.dtb").write_bytes(mainline.as_shipped(TQ))
    said = fitting.Result(command(
        "overlay", tmp_path / "a.dtb", "--panel", "b140xw03", "-o", tmp_path / "b.dtb",
        "--kernel-config", stock.kernel(sources.DEFAULT).tree / ".config").stdout)
    assert said.states.startswith("needs")
    assert re.search("(?s)CONFIG_DRM_FSL_LDB.*CONFIG_DRM_IMX_LCDIF", said.verdicts[0])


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
