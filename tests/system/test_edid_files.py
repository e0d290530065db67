# SPDX-License-Identifier: GPL-2.0-only
"""auo-lvds edid, and the forms of EDID that it and make demo take."""

import random
from pathlib import Path

import fitting
import pytest
from common import command, every_panel, patched, sheet_edid

from auo_lvds.edid import find
from auo_lvds.errors import ToolError
from lab.host import attempt

# Runs of equal rows, and a name that reads as hex in a dump's last column.
EDID = patched(patched(sheet_edid("b140rw02"), 80, *bytes(32)), 112,
               *b"ab cd ef 01 23")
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
    "od": ["od", "-tx1"], "od-z": ["od", "-Ax", "-tx1z"], "od-words": ["od", "-x"],
    "od-longs": ["od", "-tx4"], "colons": EDID.hex(":"), "column": EDID.hex("\n"),
    "escapes": '"' + "".join(f"\\x{b:02x}" for b in EDID) + '"',
    "twelve-a-row": "".join(f"> > {EDID[at:at + 12].hex(' ')}\n>\n"
                            for at in range(0, 128, 12)),
    "prose": "Can a 20 be bad? I add a face:\n" + rows(EDID, "    ") + "ab cd, Ed 42\n",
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
            assert find.choose(find.search(saved), 0).data == EDID, (encoding, ending)


@pytest.mark.parametrize("data", [EDID, EDID * 2, b"junk" + EDID + b"\r\n"],
                         ids=["plain", "wrapped", "embedded"])
def test_binary(data):
    assert find.search(data) == [find.Found(EDID)]


@pytest.mark.parametrize("paste", sorted(Path(__file__).parent.glob("edid/pastes/*")),
                         ids=lambda path: path.name)
def test_as_people_post_it(tmp_path, paste):
    done = command("edid", paste, "-o", tmp_path / "bin")
    assert (tmp_path / "bin").read_bytes() == OTHER
    assert "mode: 1366x768 at 60.10 Hz: 69300 kHz" in done.stdout
    assert "links: 1" in done.stdout and "compatible: auo,b140xw03" in done.stdout
    assert ("warning" in done.stdout) == ("lost" in paste.name)


@pytest.mark.parametrize("content, said, written", [
    (b"\1" + EDID[1:], "byte 0 of the header was 01, and is corrected to 00", EDID),
    (patched(EDID, 126, 1), "1 extension(s) are announced and 0 found", EDID),
    (xrandr(HDMI=OTHER, LVDS=EDID).encode(), "holds 2 different EDIDs", EDID),
    (EDID[:-1] + b"\0", "bad checksum: the last byte is 00", None),
    (OTHER + EDID, "choose with auo-lvds edid --index", None),
    (patched(EDID, 20, 0x95), "an eDP panel", None),
], ids=["header", "extension", "two", "checksum", "two-unnamed", "edp"])
def test_nothing_is_guessed_in_silence(tmp_path, content, said, written):
    (tmp_path / "in").write_bytes(content)
    done = command("edid", tmp_path / "in", "-o", tmp_path / "out")
    assert said in done.stdout and done.returncode == (not written)
    assert [path.read_bytes()
            for path in tmp_path.glob("out")] == [written][:bool(written)]


def test_options_settle_what_was_refused(tmp_path):
    (tmp_path / "in").write_bytes(OTHER + EDID[:-1] + b"\0")
    done = command("edid", tmp_path / "in", "--index=2", "--fix-checksum", "-o",
                   tmp_path / "out")
    assert "links: 2" in done.stdout and (tmp_path / "out").read_bytes() == EDID
    assert "also the input" in command("edid", tmp_path / "out", "-o",
                                       tmp_path / "out").stdout


def said_of(tmp_path, edid):
    (tmp_path / "in").write_bytes(edid)
    return fitting.in_process("edid", tmp_path / "in")[1]


@every_panel
def test_each_datasheets_edid_is_recognised(tmp_path, model):
    said = said_of(tmp_path, sheet_edid(model))
    assert f"compatible: auo,{model}" in said
    assert ("model: probably" in said) == (model not in ("b140xw03", "b154sw01"))


@every_panel
def test_id_and_timing_must_both_match(tmp_path, model):
    edid = sheet_edid(model).replace(b"B1", b"X1")
    assert "model: probably" in said_of(tmp_path, patched(edid, 0))
    for at in (8, 10, 54, 57):
        said = said_of(tmp_path, patched(edid, at, edid[at] ^ 4))
        assert "probably" not in said and "compatible: auo,lvds-panel" in said


def test_extension_is_kept():
    whole = patched(EDID, 126, 1) + patched(bytes(128), 0, 0x02, 3, 4)
    assert find.search(i2cdump(whole).encode()) == [find.Found(whole)]


def test_a_changed_digit_never_passes_for_another_edid():
    dice, text = random.Random(1), i2cdump(EDID)
    for _ in range(300):
        at = dice.randrange(len(text))
        changed = text[:at] + dice.choice("0f x\n") + text[at + 1:]
        try:
            every = find.search(changed.encode())
        except ToolError:
            continue
        assert all(found.data == EDID or found.notes for found in every), at


REJECTED = {
    "is empty": b"",
    "found 100 bytes": EDID[:100],
    "found 127 bytes": EDID.hex(" ")[:-3].encode(),
    "neither as bytes nor as hex": b"\x89PNG\r\n\x1a\n" + bytes(200),
    "rows of ff": b"\xff" * 256,
    "has only XX": i2cdump(b"").encode(),
    "byte 9 is XX": i2cdump(EDID).replace(" 06 af", " 06 XX").encode(),
    "found 112 bytes": rows(EDID[:16] + EDID[32:]).encode(),
    "lacks its hex dump": b"Block 0, Base EDID:\n  EDID Structure Version: 1.3\n",
    "too large": bytes(5 << 20),
}


@pytest.mark.parametrize("cause", REJECTED)
def test_anything_else_names_its_cause(tmp_path, cause):
    (tmp_path / "file").write_bytes(REJECTED[cause])
    with pytest.raises(ToolError, match=cause):
        find.load(str(tmp_path / "file"))


@pytest.mark.parametrize("name, cause", [("absent", "No such file"),
                                         (".", "Is a directory")])
def test_unreadable_file(tmp_path, name, cause):
    with pytest.raises(ToolError, match=cause):
        find.load(str(tmp_path / name))
