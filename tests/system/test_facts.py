# SPDX-License-Identifier: GPL-2.0-only
"""The panels' facts are in sheets.py. Every file that repeats them must agree."""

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
    """A csv-table of the manual, as a list of cells for each row's title."""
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


def columns_agree(rows, cells):
    """A remark in brackets is not compared, and nor is a trailing ".0"."""
    for title, cell in cells.items():
        assert [re.sub(r"\.0\b| \(.*", "", text) for text in rows[title]] == \
            [cell(sheet) for sheet in PANELS.values()], title


def test_manuals_table_of_models():
    columns_agree(table("panels.rst", "Datasheet revision"), {
        "Resolution": lambda s: f"{s.modes[0].hactive}x{s.modes[0].vactive}",
        "LVDS links": lambda s: str(s.links), "Mapping": lambda s: s.mapping,
        "Native pixel clock, kHz": lambda s: str(s.modes[0].clock_khz),
        "Native totals": lambda s: f"{s.modes[0].htotal}x{s.modes[0].vtotal}",
        "Second mode": lambda s: f"{s.modes[1].hz:.0f} Hz" if s.modes[1:] else "none",
        "Pixel clock range, MHz": lambda s: span(s.clock_khz, 1000),
        "Horizontal total range": lambda s: span(s.htotal),
        "Vertical total range": lambda s: span(s.vtotal),
        "Minimum refresh rate, Hz": lambda s: str(s.min_hz or "–"),
    })


def test_manuals_table_of_supplies():
    columns_agree(table("panels.rst", "VDD, V"), {
        "VDD, V": lambda s: span(s.vdd_mv, 1000),
        "VDD maximum ripple, mV peak to peak": lambda s: str(s.vdd_ripple_mv),
        "VDD minimum rise time, ms": lambda s: str(s.vdd_min_rise or "–"),
        "VDD maximum rise time, ms": lambda s: str(s.vdd_rise.maximum),
        "VDD maximum fall time, ms": lambda s: str(s.vdd_fall.maximum),
        "VLED, V": lambda s: span(s.vled_mv, 1000),
        "VLED minimum rise time, ms": lambda s: str(s.vled_min_rise or "–"),
        "VLED maximum rise time, ms": lambda s: str(s.vled_rise.maximum),
        "PWM high level, V": lambda s: span(s.pwm_mv and s.pwm_mv[1:], 1000),
        "LED_EN high level, V": lambda s: span(s.led_en_mv and s.led_en_mv[1:], 1000),
        "PWM frequency, Hz": lambda s: span(s.pwm_hz),
        "Minimum duty cycle": lambda s: f"{s.min_duty}%" if s.min_duty else "–",
    })


def test_readmes_table_of_panels():
    rows = re.findall(r"(?m)^\| B\w+ \|.*?(\d+x\d+) \| (\w+)-link.*`auo,(\w+)`",
                      (ROOT / "README.md").read_text())
    assert rows == [(f"{sheet.modes[0].hactive}x{sheet.modes[0].vactive}",
                     {1: "single", 2: "dual"}[sheet.links], model)
                    for model, sheet in PANELS.items()]


def test_manuals_table_of_delays():
    *rows, floors = table("power-sequence.rst", "VDD rise time").values()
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
    page = (ROOT / "Documentation/device-tree.rst").read_text()
    assert all(name in page for name in ("pwm-samsung", "pwm-omap-dmtimer", "pwm-twl"))


def test_list_of_panel_simples_lvds_panels():
    formats = {"RGB666_1X7X3_SPWG": "jeida-18", "RGB888_1X7X4_JEIDA": "jeida-24",
               "RGB888_1X7X4_SPWG": "vesa-24"}
    for name, bus_format in mainline.simple_panels(sources.DEFAULT).items():
        assert panels.LISTED[name] == formats[bus_format], name


@pytest.mark.more
def test_each_entrys_source_is_a_file_of_the_kernel():
    """A kernel that is newer than the entries may have moved a file."""
    tops = [sources.debian_source(series) / "drivers"
            for series in (sources.DEFAULT, sources.NEWEST)]
    files = [*(f"gpu/drm/{row.source}" for row in devices.DEVICES.values()),
             *(f"pwm/{row.source}" for row in pwms.CONTROLLERS.values())]
    assert [name
            for name in files if not any((top / name).exists() for top in tops)] == []


@pytest.mark.parametrize("model", [name for name in PANELS if name != "b101uan02"])
def test_porches_and_syncs_are_those_of_the_datasheets_edid(tmp_path, model):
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
