# SPDX-License-Identifier: GPL-2.0-only
"""A panel's facts stand in sheets.py. Whatever repeats them must agree."""

import csv
import re
import sys

import pytest
from common import command, every_panel, sheet_edid

from auo_lvds import timing
from auo_lvds.sheets import GENERIC, PANELS, SHEETS, WAITS
from auo_lvds.tree.checking import binding
from auo_lvds.tree.hardware import devices, panels, pwms
from lab.host import ROOT, attempt
from lab.kernels import modules, sources
from lab.targets import bench
from lab.trees import mainline, schema


def table(page, first_row):
    """A csv-table of the manual, as each row's cells by its title."""
    text = (ROOT / "Documentation" / page).read_text()
    body = re.search(rf"(?ms)^   \"?{first_row}.*?\n\n", text)[0]
    return {row[0]: [cell.replace("\\", "") for cell in row[1:]] for row in csv.reader(
        map(str.strip, body.strip().splitlines()), skipinitialspace=True)}


def span(pair, unit=1):
    return "-".join(f"{value / unit:g}" for value in pair) if pair else "–"


@every_panel
def test_overlays_macros(model):
    sheet, native = PANELS[model], PANELS[model].modes[0]
    macros = {name: value.strip('"') for name, value in re.findall(
        r"#define PANEL_(\w+)\s+(\S+)",
        (ROOT / f"dts/panels/{model}.dtsi").read_text())}
    want = dict(COMPATIBLE=f"auo,{model}", LINKS=sheet.links, MAPPING=sheet.mapping,
                CLOCK_HZ=native.clock_khz * 1000, HACTIVE=native.hactive,
                HTOTAL=native.htotal, VACTIVE=native.vactive, VTOTAL=native.vtotal,
                **{"MIN_HTOTAL": sheet.htotal[0]} if sheet.htotal else {})
    assert {name: macros[name] for name in want} == {k: str(v) for k, v in want.items()}
    for value, limits in ((1e9 / int(macros["PWM_NS"]), sheet.pwm_hz),
                          (int(macros["VLED_UV"]) / 1000, sheet.vled_mv)):
        assert not limits or limits[0] <= value <= limits[1]


def test_manuals_table_of_panels():
    rows = table("panels.rst", "Datasheet revision")
    for title, cell in {
        "Pixels": lambda s: f"{s.modes[0].hactive}x{s.modes[0].vactive}",
        "Links": lambda s: str(s.links), "Mapping": lambda s: s.mapping,
        "Native clock, kHz": lambda s: str(s.modes[0].clock_khz),
        "Native totals": lambda s: f"{s.modes[0].htotal}x{s.modes[0].vtotal}",
        "Second mode": lambda s: f"{s.modes[1].hz:.0f} Hz" if s.modes[1:] else "none",
        "Clock window, MHz": lambda s: span(s.clock_khz, 1000),
        "Horizontal total": lambda s: span(s.htotal),
        "Vertical total": lambda s: span(s.vtotal),
        "Least rate, Hz": lambda s: str(s.min_hz or "–"),
        "VLED, V": lambda s: span(s.vled_mv or s.led_string_mv, 1000),
        "PWM, Hz": lambda s: span(s.pwm_hz),
        "Least duty": lambda s: f"{s.min_duty}%" if s.min_duty else "–",
    }.items():
        assert [text.partition(" (")[0] for text in rows[title]] == \
            [cell(sheet) for sheet in PANELS.values()], title


def test_manuals_table_of_waits():
    *rows, floors = table("sequence.rst", "VDD's rise").values()
    names = ("vdd_rise vdd_to_lvds lvds_to_light vled_rise vled_to_pwm pwm_to_en "
             "en_to_pwm pwm_to_vled vled_fall dark_to_lvds lvds_to_vdd vdd_fall "
             "vdd_off").split()
    assert len(rows) == len(names)
    for row, name in zip(rows, names):
        for text, sheet in zip(row, SHEETS.values(), strict=True):
            symbol, minimum, maximum = getattr(sheet, name)
            ms = f"{minimum}-{maximum}" if minimum and maximum else maximum or minimum
            assert text.partition(",")[0] == (f"{ms} {symbol}" if symbol else "–"), name
    assert floors == ["{} / {}".format(*bench.floor(sheet))
                      for sheet in SHEETS.values()]


def test_check_knows_the_bindings_properties_and_ranges():
    from ruamel.yaml import YAML  # dt-schema brings it.

    named, _, known = (YAML(typ="safe").load(path)["properties"]
                       for path in schema.BINDINGS)
    assert set(known) == binding.PROPERTIES | binding.CHILDREN
    assert set(known) - set(named) == binding.GENERIC_ONLY
    assert {name: (known[name]["minimum"], known[name]["maximum"])
            for name in WAITS} == WAITS
    sheet = SHEETS[GENERIC]
    assert [known[name]["default"] for name in WAITS] == [
        limit.minimum
        for limit in (sheet.lvds_to_light, sheet.dark_to_lvds, sheet.vdd_off)]


def test_manual_names_the_pwms_whose_zero_duty_is_a_pulse():
    page = (ROOT / "Documentation/backlight.rst").read_text()
    assert all(name in page for name in ("pwm-samsung", "pwm-omap-dmtimer", "pwm-twl"))


def test_list_of_panel_simples_lvds_panels():
    formats = {"RGB666_1X7X3_SPWG": "jeida-18", "RGB888_1X7X4_JEIDA": "jeida-24",
               "RGB888_1X7X4_SPWG": "vesa-24"}
    for name, bus_format in mainline.simple_panels(sources.DEFAULT).items():
        assert panels.LISTED[name] == formats[bus_format], name


@pytest.mark.more
def test_each_rows_source_is_a_file_of_the_kernel():
    """A later kernel than the rows' own may have moved one."""
    tops = [sources.debian_source(series) / "drivers"
            for series in (sources.DEFAULT, sources.NEWEST)]
    files = [*(f"gpu/drm/{row.source}" for row in devices.DEVICES.values()),
             *(f"pwm/{row.source}" for row in pwms.CONTROLLERS.values())]
    assert [name
            for name in files if not any((top / name).exists() for top in tops)] == []


@pytest.mark.parametrize("model", [name for name in PANELS if name != "b101uan02"])
def test_porches_and_syncs_are_those_of_the_sheets_edid(tmp_path, model):
    (tmp_path / "edid").write_bytes(sheet_edid(model))
    decoded = attempt(["edid-decode", tmp_path / "edid"]).stdout
    native = timing.native(PANELS[model])
    axes = re.findall(r"front +(\d+) .sync +(\d+) .back +(\d+) .pol (.)", decoded)
    assert axes[:2] == [
        (*map(str, axis[1:]), "P" if letter in native.high else "N")
        for letter, axis in zip("hv", (native.h, native.v))]


@every_panel
def test_porches_and_syncs_are_those_that_the_driver_offers(model):
    source = (ROOT / modules.DRIVER / "desc.c").read_text()
    first = source.partition(f"{model}_modes[]")[2].partition("}")[0]
    native = timing.native(PANELS[model])
    assert [native.h, native.v] == [
        tuple(map(int, total.split("+")))
        for total in re.findall(r"\.[hv]total = ([\d +]+)", first)]
    assert native.high == "".join(re.findall(r"FLAG_P([HV])SYNC", first)).lower()


def test_version_is_the_changelogs():
    version = re.search(r"\((.*)\)", (ROOT / "debian/changelog").read_text())[1]
    assert command("--version").stdout == f"auo-lvds {version}\n"


def test_command_uses_nothing_of_the_rig():
    text = "".join(path.read_text() for path in ROOT.glob("tools/auo_lvds/**/*.py"))
    used = set(re.findall(r"(?m)^\s*(?:from (\w+)\S* import|import (\w+))", text))
    assert {a or b for a, b in used} - sys.stdlib_module_names == {"auo_lvds", "libfdt",
                                                                   "numpy"}


def test_only_a_capture_needs_numpy():
    def without_numpy(*words):
        return attempt([sys.executable, "-B", "-c", "import sys; sys.modules['numpy'] "
                        "= None; from auo_lvds.cli import main; sys.exit(main())",
                        "trace", *words],
                       cwd=ROOT / "tools").stdout

    assert " 0 violations" in without_numpy("../tests/system/release-1.trace")
    assert "install python3-numpy" in without_numpy("../tests/system/captures/owon.csv")
