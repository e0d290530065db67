# SPDX-License-Identifier: GPL-2.0-only
"""overlay --timing: each form is read as its own language would, and no guess is ok."""

import random
import re

import fitting
import pytest
from common import command, patched, sheet_edid
from fitting import small_tree

from auo_lvds.errors import ToolError
from auo_lvds.timings import forms, panel
from auo_lvds.timings.live import live
from lab.trees import mainline

FOLDER = fitting.TREES.parent / "timings"
MODELINE = 'Modeline "x" 71.0 1280 1328 1360 1440 800 803 809 823 %s\n'
WXGA = ((1280, 48, 32, 80), (800, 3, 6, 14))
OTHERS = {
    "one-link-100mhz": (100000, (1024, 260, 320, 480), (768, 16, 10, 6)),
    "cvt-1366": (85250, (1368, 72, 136, 208), (768, 3, 10, 17)),
    "half-width-timing": (141860, (1920, 104, 96, 106), (1080, 15, 3, 15)),
    "half-line": (144000, (1920, 80, 32, 128), (1080, 8, 4, 19)),
    "notebook-1366": (72000, (1366, 48, 32, 74), (768, 3, 6, 13)),
    "fast-1366": (85500, (1366, 70, 143, 213), (768, 3, 3, 24)),
    "seven-inch": (49500, (1024, 136, 30, 110), (600, 18, 6, 11)),
    "rockchip-mapping": (148500, (1920, 220, 30, 30), (1080, 25, 10, 10)),
}
TEXTS = {path.stem: path.read_text() for path in sorted(FOLDER.rglob("*.txt"))} | {
    "drm-log": '[drm:drm_mode_debug_printmodeline] Modeline "1280x800": 60 71000 1280 '
    '1328 '
    "1360 1440 800 803 809 823 0x48 0xa\n",
    "dpi-overlay": "dtoverlay=vc4-kms-dpi-generic,hactive=1280,hfp=48,hsync=32,hbp=80\n"
    "dtparam=vactive=800,vfp=3,vsync=6,vbp=14,clock-frequency=71000000\n"}
C_LIKE = ("timing", "native", "commented", "patch", "panel-simple", "rockchip",
          "one-link", "half-line", "if-1", "fb-videomode")


@pytest.mark.parametrize("name", TEXTS)
def test_each_form(name):
    khz, *axes = OTHERS.get(name, (71000, *WXGA))
    timing = panel.parse(TEXTS[name]).timing
    assert timing[1:3] == tuple(axes) and abs(timing.clock_khz - khz) <= 2


def test_every_row_has_a_sample():
    texts = [live(text).lower() for text in TEXTS.values()]
    assert all(any(any(forms.from_row(row, text)) for text in texts)
               for row in forms.ROWS)
    assert all(any(any(forms.from_keyed(form, text)) for text in texts)
               for form in forms.KEYED)


def comment(rng, is_c):
    """It holds a part of any other timing, with other numbers, and marks of its own."""
    lines = re.sub(r"\d+", lambda _: str(rng.randrange(1, 2000)),
                   rng.choice(list(TEXTS.values()))).replace("*/", "").splitlines()
    start = rng.randrange(len(lines))
    lines = [line + rng.choice(["", ' "', " /*", " //", " #", " {", ' data-mirror;'])
             for line in lines[start:start + rng.randrange(1, 12)]]
    if not is_c:
        return "".join(f"# {line}\n" for line in lines)
    if rng.random() < 0.5:
        return "".join(f"\t// {line}\n" for line in lines)
    body = "".join(f" * {line}\n" for line in lines)
    return rng.choice([f"/*\n{body} */\n", f"#if 0\n{body}#endif\n"])


@pytest.mark.parametrize("name", TEXTS)
def test_comments_never_change_what_is_read(name):
    rng, lines = random.Random(name), TEXTS[name].splitlines(True)
    is_c = any(word in name for word in C_LIKE) and "dpi" not in name
    for _ in range(100):
        noisy = list(lines)
        for _ in range(rng.randrange(1, 5)):
            at = rng.randrange(len(noisy) + 1)
            text = comment(rng, is_c)
            if at and text.lstrip().startswith(("// ", "# ")) and rng.random() < 0.5:
                noisy[at - 1] = f"{noisy[at - 1].rstrip()} {text.splitlines()[0]}\n"
            else:
                noisy.insert(at, text)
        assert panel.parse("".join(noisy)) == panel.parse(TEXTS[name]), "".join(noisy)


@pytest.mark.parametrize("name, old, new, high", [
    ("xorg-modeline", "-vsync", "+vsync", "v"), ("modetest", "nhsync", "phsync", "h"),
    ("drm-log", "0xa", "0x9", "h"), ("drm-log", "0xa", "0x6", "v"),
    ("edid-decode", "Vpol N", "Vpol P", "v"), ("dpi-timings", "800 0", "800 1", "v"),
    ("fb-videomode", ".vmode", ".sync = FB_SYNC_VERT_HIGH_ACT, .vmode", "v"),
    ("u-boot-defconfig", "sync:0", "sync:3", "hv"),
    ("panel-simple-mode", "};", ".flags = DRM_MODE_FLAG_PHSYNC };", "h")])
def test_sync_polarities(name, old, new, high):
    assert panel.parse(TEXTS[name]).timing.high == ""
    assert panel.parse(TEXTS[name].replace(old, new)).timing.high == high


@pytest.mark.parametrize("name, links, mapping", [
    ("half-width-timing", 2, "jeida-24"), ("rockchip-mapping", 2, "vesa-24"),
    ("allwinner-fex", 1, "jeida-18"), ("half-line", 2, None),
    ("notebook-1366", None, None), ("fb-videomode", None, None),
    ("u-boot-defconfig", None, "jeida-18"), ("one-link-100mhz", None, None)])
def test_links_and_mapping_that_the_file_gives(name, links, mapping):
    assert panel.parse(TEXTS[name])[1:3] == (links, mapping)


@pytest.mark.parametrize("source", [
    "#if 0\nB\n#else\nA\n#endif", "#if 1 /* new */\nA\n#elif 1\nB\n#else\nB\n#endif",
    "#if 0\n#if 1\nB\n#else\nB\n#endif\nB\n#endif\nA",
    "#if 0\nB\n#elif 1\n#ifdef X\nA\n#endif\n#else\nB\n#endif", "# else\nA"])
def test_branch_that_the_preprocessor_takes(source):
    assert live(source) == "A"


def test_fex_of_a_later_soc_with_an_unused_section():
    text = TEXTS["allwinner-fex"].replace("1646", "823").replace("hv_", "").replace(
        "lvds_ch = 0", "lvds_if = 1").replace("bitwidth = 1", "colordepth = 0")
    found = panel.parse(f"{text};lcd_x = 800\nlcd_lvds_mode = 0\n"
                        "[lcd1_para]\nlcd_used = 0\nlcd_x = 0\nlcd_lvds_if = 0\n")
    assert (found.timing[1:3], found.links, found.mapping) == (WXGA, 2, "vesa-24")


HALF_LINE = 'Modeline "x" %s 960 1000 1016 1080 1080 1088 1092 1111'
WHOLE_LINE = 'Modeline "x" %s 1920 2000 2032 2160 1080 1088 1092 1111'


@pytest.mark.parametrize("text", [HALF_LINE % 72, HALF_LINE % 144, WHOLE_LINE % 72],
                         ids=["half-line", "half-line-whole-clock", "half-clock"])
def test_one_links_share_is_never_taken_for_the_panel_in_silence(text):
    with pytest.raises(ToolError, match="--links 2"):
        panel.parse(text)
    whole = panel.parse(text, links=2)
    assert whole.timing == panel.parse(WHOLE_LINE % 144).timing and whole.warnings
    assert panel.parse(text, links=1).timing == forms.search(text)[0].timing


@pytest.mark.parametrize("links", [None, 2])
def test_portrait_panel_is_no_half(links):
    text = 'Modeline "x" 148.5 1080 1120 1130 1200 1920 1940 1950 2000'
    assert panel.parse(text, links).timing.mode == (148500, 1080, 1200, 1920, 2000)


def test_file_over_the_limit_is_refused(tmp_path):
    (tmp_path / "large").write_text(TEXTS["fbset"] + " " * panel.MAX_BYTES)
    with pytest.raises(ToolError, match="too large"):
        panel.load(str(tmp_path / "large"))


@pytest.fixture
def overlay(tmp_path):
    def run(tree, text, *words):
        (tmp_path / "mode").write_text(text)
        return fitting.overlay(tmp_path, tree, "--timing", tmp_path / "mode", *words)
    return run


def test_what_a_node_can_say_is_carried_over_and_the_rest_is_named(overlay):
    text = TEXTS["display-timings"].replace("};",
                                            """de-active = <0>; vsync-active = <1>;
        pixelclk-active = <1>; }; data-mirror; width-mm = <261>; height-mm = <163>;
        bus-format = <MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA>; enable-delay-ms = <120>;""")
    done = overlay(small_tree("brightness-floor"), text)
    node = done.board.panel
    mode = node.child("panel-timing")
    assert [mode.cells(f"{name}-active")
            for name in ("de", "pixelclk", "vsync", "hsync")] \
        == [(0,), (1,), (1,), ()]
    assert "data-mirror" in node and node.string("data-mapping") == "jeida-24"
    assert (node.number("width-mm"), node.number("height-mm")) == (261, 163)
    assert re.search("warning: .*enable-delay-ms is not carried over", done.said)


@pytest.mark.parametrize("board", ["one-link-board", "two-link-board"])
@pytest.mark.parametrize("name", ["notebook-1366", "one-link-100mhz", "cvt-1366"])
def test_old_panel_is_no_evidence(overlay, board, name):
    made = overlay(small_tree(board), TEXTS[name])
    assert made.board.chain.links == 1
    assert made.board.panel.string("data-mapping") == "jeida-18"
    assert made.states == "unknown unknown ok ok"
    assert "link-count-guessed" in made.codes[0] and "mapping-guessed" in made.codes[1]
    assert "--links" in made.verdicts[0] and "--mapping" in made.verdicts[1]


def test_flags_settle_the_guesses(overlay):
    made = overlay(mainline.as_shipped("imx8mp-tqma8mpql-mba8mpxl"), TEXTS["newmode"],
                   "--links", "2", "--mapping", "vesa-24")
    assert made.states.startswith("ok ok") and made.board.chain.links == 2


@pytest.mark.parametrize("name, states, links, width", [
    ("allwinner-fex", "ok ok", 1, 1280), ("half-line", "ok unknown", 2, 1920)])
def test_file_settles_what_it_states(overlay, name, states, links, width):
    made = overlay(small_tree("two-link-board"), TEXTS[name])
    assert made.states.startswith(states)
    assert (made.board.chain.links, made.board.mode.hactive) == (links, width)


def test_nxps_imx93_gets_80_mhz_at_most(overlay):
    made = overlay(small_tree("nxp-imx93"), TEXTS["fast-1366"], "--links", "1")
    assert made.board.mode.clock_khz <= 80000 if made.board \
        else made.refuses_for("clock-limit")


def test_nxps_forced_clock_is_no_refusal(overlay):
    made = overlay(small_tree("nxp-imx8mp-one-link"), TEXTS["seven-inch"])
    assert made.states.startswith("needs") and "clock-forced" in made.codes[0]
    assert made.board.mode.clock_khz == 49500


@pytest.mark.parametrize("text, cause", [
    ("hello", "found no timing"),
    ("# " + MODELINE % "", "found no timing outside comments"),
    (MODELINE % "" + MODELINE.replace("71.0", "59.2") % "", "2 different timings"),
    (MODELINE % "interlace", "interlaced"),
    (MODELINE.replace("1328", "1200") % "", "impossible"),
    (MODELINE.replace("71.0", "71000") % "", "right unit"),
    ("t { hactive = <1280>; vactive = <800>; };",
     "lacks clock-frequency, hfront-porch"),
    (TEXTS["display-timings"] + "&timing0 { clock-frequency = <1>; };",
     "lacks hactive"),
    (TEXTS["display-timings"].replace("};", "hactive = <800>; };"), "hactive twice"),
    (TEXTS["panel-simple-mode"].replace("= 1280,", "= WIDTH,"),
     "hdisplay is not a number"),
    (TEXTS["fb-videomode"].replace("NONINTERLACED", "INTERLACED"), "interlaced"),
    (TEXTS["if-1-else"].replace("#if 1", "#ifdef FAST"), "pixelclock twice"),
    (MODELINE.replace("1440", "9" * 20000) % "", "too large"),
    (TEXTS["display-timings"].replace("1280", "9" * 20000), "maximum of 200"),
    ("9" * 20000, "found no timing"),
], ids=lambda value: value[:20])
def test_timing_that_cannot_be_used(text, cause):
    with pytest.raises(ToolError, match=re.escape(cause)):
        panel.parse(text)


def test_edid_command_points_to_the_flag():
    done = command("edid", FOLDER / "fbset.txt")
    assert done.returncode == 1 and "overlay --timing" in done.stdout


def test_edid_marks_what_it_assumes(tmp_path):
    unnamed = patched(sheet_edid("b140xw03"), 113, *b"OTHER")
    (tmp_path / "a").write_bytes(patched(patched(unnamed, 20, 0x80), 54, 0x80, 0x70))
    said = command("edid", tmp_path / "a").stdout
    for words in ("6 bits, assumed", "links: 2, assumed", "mapping: jeida-18, assumed",
                  "warning: its clock is 288000 kHz, and two links carry"):
        assert words in said
    (tmp_path / "a").write_bytes(patched(unnamed, 20, 0xa0))
    assert "mm, 8 bits\n" in command("edid", tmp_path / "a").stdout


def test_timing_that_was_copied_from_a_web_page(tmp_path):
    source = FOLDER / "more/xrandr-verbose.txt"
    (tmp_path / "copy").write_text(source.read_text().replace(" ", "\xa0"), "utf-8")
    assert panel.load(str(tmp_path / "copy")) == panel.load(str(source))
