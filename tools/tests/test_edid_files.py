# SPDX-License-Identifier: GPL-2.0-only
"""The forms of EDID that make demo takes."""

import pytest
from common import patched, sheet_edid

from auo_lvds import edidfile
from auo_lvds.errors import ToolError
from lab.host import attempt

# Runs of equal rows, and a name that reads as hex in a dump's last column.
EDID = patched(patched(sheet_edid("b140rw02"), 80, *bytes(32)), 112,
               *b"ab cd ef 01 234")
OTHER = sheet_edid("b140xw03")


def rows(data, indent=""):
    return "".join(f"{indent}{data[at:at + 16].hex()}\n"
                   for at in range(0, len(data), 16))


def xrandr(**outputs):
    return "Screen 0: minimum 320 x 200\n" + "".join(
        f"{name}-1 connected 1600x900+0+0 (0x45) normal\n\tIdentifier: 0x42\n"
        f"\tEDID: \n{rows(data, chr(9) * 2)}\tBACKLIGHT: 15 \n\t\trange: (0, 15)\n"
        for name, data in outputs.items()) + "VGA-1 disconnected (normal)\n"


def i2cdump(data):
    text = ("No size specified (using byte-data access)\n"
            "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f"
            "    0123456789abcdef\n")
    for at in range(0, 256, 16):
        row = data[at:at + 16]
        shown = "".join(chr(b) if 32 <= b < 127 else "?" for b in row)
        text += f"{at:02x}: {row.hex(' ') or 'XX ' * 15 + 'XX'}    {shown}\n"
    return text


def tool(tmp_path, *command):
    (tmp_path / "edid.bin").write_bytes(EDID)
    return attempt([*command, tmp_path / "edid.bin"]).stdout


TEXTS = {
    "spaced": EDID.hex(" "), "one-line": EDID.hex().upper(), "rows": rows(EDID),
    "c-array": ", ".join(f"0x{b:02x}" for b in EDID),
    "xrandr": xrandr(HDMI=OTHER, LVDS=EDID), "xrandr-one": xrandr(default=EDID),
    "i2cdump": i2cdump(EDID), "coloured": f"\x1b[32m{rows(EDID)}\x1b[0m",
    "edid-decode": ["edid-decode"], "xxd": ["xxd"], "xxd-p": ["xxd", "-p"],
    "xxd-g1": ["xxd", "-g1"], "xxd-a": ["xxd", "-a"], "xxd-c8": ["xxd", "-c8"],
    "xxd-u": ["xxd", "-u", "-c32"],
    "hexdump": "".join(f"{at:08x}  {EDID[at:at + 8].hex(' ')}  "
                       f"{EDID[at + 8:at + 16].hex(' ')}  |................|\n"
                       if at != 96 else "*\n" for at in range(0, 128, 16))
    + "00000080\n",
}


@pytest.mark.parametrize("form", TEXTS)
def test_text_forms_however_saved(tmp_path, form):
    text = TEXTS[form]
    text = text if isinstance(text, str) else tool(tmp_path, *text)
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le"):
        for ending in ("\n", "\r\n"):
            saved = text.replace("\n", ending).encode(encoding)
            assert edidfile.parse(saved) == EDID, (encoding, ending)


@pytest.mark.parametrize("data", [EDID, EDID * 2, EDID[:-1] + b"\0"])
def test_binary_is_taken_as_it_is(data):
    assert edidfile.parse(data) == data


REJECTED = {
    "is empty": b"",
    "found 100 bytes": EDID[:100],
    "found 127 bytes": EDID.hex(" ")[:-3].encode(),
    "line 2 has 'zz'": b"00 ff\nzz",
    "not whole bytes of hex. Give raw binary": b"\x89PNG\r\n\x1a\n" + bytes(200),
    "but an EDID starts 00 ff": EDID[::-1].hex().encode(),
    "swapped in pairs": bytes(EDID[i ^ 1] for i in range(128)).hex().encode(),
    "every byte is ff": b"\xff" * 256,
    "line 3 has XX": i2cdump(b"").encode(),
    "offset 0x20, but 0x10": i2cdump(EDID).replace("\n10:", "\n#").encode(),
    "EDIDs for HDMI-1, DP-1": xrandr(HDMI=OTHER, DP=EDID).encode(),
    "EDIDs for nothing": b"LVDS-1 connected 1600x900+0+0\n",
    "lacks its hex dump": b"Block 0, Base EDID:\n  EDID Structure Version: 1.3\n",
    "stops after 2 bytes, at 'oops'": b"edid-decode (hex):\n\n00 ff\noops\n",
    "too large": bytes(2 << 20),
}


@pytest.mark.parametrize("cause", REJECTED)
def test_anything_else_names_its_cause(tmp_path, cause):
    (tmp_path / "file").write_bytes(REJECTED[cause])
    with pytest.raises(ToolError, match=cause):
        edidfile.load(str(tmp_path / "file"))


@pytest.mark.parametrize("name, cause", [("absent", "No such file"),
                                         (".", "Is a directory")])
def test_unreadable_file(tmp_path, name, cause):
    with pytest.raises(ToolError, match=cause):
        edidfile.load(str(tmp_path / name))
