# SPDX-License-Identifier: GPL-2.0-only
"""make u-boot, and the table of panels that it writes. Nothing here needs U-Boot."""

import re
import shutil
import sys

import project
import pytest

from auo_lvds.errors import ToolError
from auo_lvds.sheets import PANELS
from lab.host import ROOT, attempt
from lab.uboot import models, tree

# What make u-boot looks for in a U-Boot source.
SOURCE = {
    "include/cyclic.h": "void f(struct cyclic_info *cyclic, cyclic_func_t func);\n",
    f"{tree.VIDEO}/Kconfig": "config SIMPLE_PANEL\n",
    f"{tree.VIDEO}/Makefile": "",
    f"{tree.VIDEO}/panel-uclass.c": "",
}
# Runs the target, and fails if it starts a program or reads a file in /etc.
WATCHED = """
import runpy, sys

def watch(event, arguments):
    assert event != "subprocess.Popen", arguments
    assert event != "open" or not str(arguments[0]).startswith("/etc/"), arguments

sys.addaudithook(watch)
sys.path[:0] = ["tools", "tests"]
sys.argv[1:] = ["u-boot"]
runpy.run_module("lab", run_name="__main__")
"""


@pytest.fixture
def source(tmp_path):
    for name, text in SOURCE.items():
        path = tmp_path / "u-boot" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return tmp_path / "u-boot"


def test_make_u_boot_works_without_dpkg_and_can_be_repeated(source, tmp_path):
    for name in ("cut", "grep", "make", "sh", "tr", "uname"):
        (tmp_path / name).symlink_to(shutil.which(name))
    done = attempt(["env", f"PATH={tmp_path}", "make", "u-boot", f"USRC={source}"],
                   ROOT)
    assert done.returncode == 0 and "experimental" in done.stdout, done.stdout
    assert (source / tree.FOLDER / "models.h").read_text() == models.header()

    tree.add(source)
    for name in ("Kconfig", "Makefile"):
        assert (source / tree.VIDEO / name).read_text().count("auo_lvds/") == 1


def test_make_u_boot_needs_only_the_standard_library(source):
    done = attempt(["env", f"USRC={source}", sys.executable, "-B", "-S", "-c", WATCHED],
                   ROOT)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name, message", [
    ("include/cyclic.h", "is too old"),
    (f"{tree.VIDEO}/Kconfig", "found no place for the driver")])
def test_unsuitable_source_is_refused(source, name, message):
    (source / name).write_text("")
    with pytest.raises(ToolError, match=message):
        tree.add(source)
    assert not (source / tree.FOLDER).exists()


def test_other_directory_is_refused():
    assert "is not a U-Boot source tree" in project.make("u-boot", "USRC=dts").stdout


@pytest.mark.parametrize("model", PANELS)
def test_table_has_the_datasheets_supply_limits(model):
    entry = models.header().partition(f"auo_model {model} = {{")[2].partition("\n};")[0]
    limits = {name: (int(low), int(high)) for name, low, high
              in re.findall(r"\.(\w+_mv) = \{ (\d+), (\d+) \}", entry)}
    assert limits["vdd_mv"] == PANELS[model].vdd_mv
    assert limits.get("vled_mv") == PANELS[model].vled_mv


def test_field_that_linux_has_renamed_is_an_error():
    text = (ROOT / models.DRIVER / "desc.c").read_text()
    with pytest.raises(ToolError, match="has vdd_off_ms$"):
        models.wanted_fields(text.replace(".vdd_off_ms", ".power_off_ms"))


def test_manual_names_each_option_that_the_driver_depends_on():
    needs = re.search("depends on (.*)", (ROOT / "u-boot/Kconfig").read_text())[1]
    manual = (ROOT / "Documentation/u-boot.rst").read_text()
    assert all(f"``CONFIG_{name}``" in manual
               for name in ("VIDEO", *needs.split(" && ")))
