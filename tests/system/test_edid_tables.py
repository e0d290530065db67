# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds edid on a datasheet's table, and on a Dell panel's two texts."""

import pytest
from common import command, every_panel, patched, sheet_edid

from auo_lvds.edid import facts, find
from auo_lvds.errors import ToolError
from lab.host import ROOT

EDID = sheet_edid("b140xw03")
DATASHEETS = ROOT.parent / "shared/datasheets"
ROWS = {"tabs": "{0:02X}\tByte {0} of 80\t{1:02X}\t{1:08b}\t{1}\t",
        "bars": "| {0:02X} | | {1:02X} | {1:08b} | {1} | 20 |",
        "spaces": "{0:X} Timing 01 (01h if unused) {1:02X} {1:08b} {1}",
        "no-binary": "0x{0:02x}  Value  0x{1:02x}"}


def table(form="tabs"):
    return [ROWS[form].format(at, byte) for at, byte in enumerate(EDID)]


def found_in(rows):
    return find.search("\n".join(["Address\tFunction\tHEX", *rows]).encode())


@pytest.mark.parametrize("form", ROWS)
def test_table_is_read(form):
    rows = table(form)
    rows[50:50] = ["", "B140XW03 V1 Document Version : 0.2 30 of 33", "Address HEX"]
    assert found_in(rows) == [find.Found(EDID)]


@pytest.mark.parametrize("row",
                         ["", "39\t\t64\t01000110\t70", "3A\t\t46\t01000110\t70"],
                         ids=["lost", "bases-disagree", "wrong-address"])
def test_garbled_row_is_named(row):
    rows = table()
    rows[0x39] = row
    with pytest.raises(ToolError, match="no valid row for byte 39"):
        found_in(rows)


@every_panel
@pytest.mark.skipif(not DATASHEETS.is_dir(), reason="the datasheets are not at hand")
def test_whole_datasheet(tmp_path, model):
    done = command("edid", DATASHEETS / f"{model}.txt", "-o", tmp_path / "bin")
    if model == "b116xtn04":
        assert "no valid row" in done.stdout and not (tmp_path / "bin").exists()
    else:
        assert (tmp_path / "bin").read_bytes() == sheet_edid(model)


def test_dells_second_text_is_no_name():
    edid = patched(sheet_edid("b116xtn04"), 108, 0, 0, 0, 0xfe, 0, *b"+:FO\x90\xe6\1\n")
    assert facts.describe(edid).name == "0MMWN B116XTN"
