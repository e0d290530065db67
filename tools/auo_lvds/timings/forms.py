# SPDX-License-Identifier: GPL-2.0-only
"""The forms of a timing: nine numbers, in some order or by some names.

The text is in lower case. In a table entry, "c" is the clock, and "h" and "v" are the
active pixels and lines. After either, "f", "s" and "b" are the front porch, the sync
and the back porch, and "1", "2" and "t" are the sync's start, its end and the total.

To keep the time linear, no pattern starts inside a word, or skips more than REST.
"""

import ast
import operator
import re
from typing import Callable, Iterator, NamedTuple, Optional

from auo_lvds.errors import ToolError
from auo_lvds.timing import Axis, Timing

Numbers = dict[str, float]
ENDS, PORCHES = "h h1 h2 ht v v1 v2 vt", "h hf hs hb v vf vs vb"
HZ, KHZ, MHZ = 0.001, 1, 1000
N, DECIMAL = r"(\d+)", r"(\d+(?:\.\d+)?)"
REST, NEVER = ".{0,120}", "(?!)"
MAX_VALUE_LENGTH = 200
FOUR, EIGHT = r"\s+".join([N] * 4), r"\s+".join([N] * 8)
SUMS: dict[type, Callable[[int, int], int]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul,
    ast.Div: operator.floordiv}


class Found(NamedTuple):
    timing: Timing
    # Its own text, and the name that stands before that.
    text: str
    head: str = ""
    preferred: bool = False


class Style(NamedTuple):
    """How a form gives all but its nine numbers. {} stands for "h" or "v"."""

    # The kHz in one of its clock. None: it gives a period in ps.
    unit: Optional[float]
    high: str
    interlaced: str = "interlace"
    preferred: Optional[str] = None


class Row(NamedTuple):
    """The numbers stand in an order."""

    name: str
    pattern: str
    order: str
    style: Style


class Keyed(NamedTuple):
    """Each number has a name."""

    name: str
    # A name and its value.
    pattern: str
    names: dict[str, str]
    style: Style
    # What one timing's values lie between.
    bounds: str = r"\Z"
    # For a form that counts in a way of its own.
    convert: Callable[[Numbers], Numbers] = dict


def names(order: str, words: str) -> dict[str, str]:
    return dict(zip(words.split(), order.split()))


def from_fex(given: Numbers) -> Numbers:
    """Its back porches include the syncs. The A10 and A20 double the vertical total."""
    numbers = dict(given)
    if given["vt"] >= 2 * given["v"]:
        numbers["vt"] = given["vt"] // 2
    for letter in "hv":
        start = numbers[f"{letter}t"] - given[f"{letter}b"]
        numbers[f"{letter}1"] = start
        numbers[f"{letter}2"] = start + max(given[f"{letter}s"], 1)
    return numbers


XORG = Style(MHZ, r"\+{}sync")
# The last number is DRM's flags.
DRM_HIGH = {"h": "[13579bdf]", "v": "[4567cdef]"}

ROWS = (
    Row("an Xorg Modeline or xrandr --newmode",
        rf"""(?:modeline|--newmode)\s+(?:"[^"\n]*"\S*|[^\s"]+)\s+{DECIMAL}\s+{EIGHT}"""
        r"(?![ \t]*\d).*", f"c {ENDS}", XORG),
    Row("an Xorg Mode section",
        rf"dotclock\s+{DECIMAL}\s+htimings\s+{FOUR}\s+vtimings\s+{FOUR}(?:\s+flags.*)?",
        f"c {ENDS}", XORG),
    Row("xrandr --verbose",
        rf"(?<![\d.]){DECIMAL}mhz{REST}"
        rf"\sh: width {N} start {N} end {N} total {N}\b{REST}"
        rf"\sv: height {N} start {N} end {N} total {N}", f"c {ENDS}",
        XORG._replace(preferred=r"\+preferred")),
    Row("modetest", rf"\b\d+x\d+i?\s+[\d.]+\s+{EIGHT}\s+{N}\s+flags:.*",
        f"{ENDS} c", Style(KHZ, "p{}sync", preferred="preferred")),
    Row("the DRM log", rf'":?\s+\d+\s+{N}\s+{EIGHT}\s+0x\w+\s+0x\w+', f"c {ENDS}",
        Style(KHZ, r"\b0x\w*{bit}$", r"\b0x\w*[13579bdf]\w$", r"\b0x\w*[89a-f]\s+0x")),
    Row("edid-decode",
        rf"dtd\s*\d*:\s+{N}x{N}i?\s{REST}?(?<![\d.]){DECIMAL} mhz{REST}"
        rf"\shfront {N} hsync {N} hback {N}\b{REST}"
        rf"\svfront {N} vsync {N} vback {N}.*",
        "h v c hf hs hb vf vs vb", Style(MHZ, r"{}pol\s+p", r"x\d+i", r"dtd\s+1:")),
    Row("fbset's mode",
        rf"geometry\s+{N}\s+{N}\b{REST}\stimings\s+{N}\s+{FOUR}\s+{N}\s+{N}"
        r"(?:\s+(?:\wsync|laced)\s+\w+)*", "h v c hb hf vb vf hs vs",
        Style(None, r"{}sync\s+high", r"laced\s+true")),
    Row("config.txt's dpi_timings or hdmi_timings",
        rf"(?:dpi|hdmi)_timings\s*=?\s*{N}\s+\d\s+{FOUR}\s+\d\s+{N}\s+{N}\s+{N}"
        rf"(?:\s+\d+){{5}}\s+{N}", f"{PORCHES} c",
        Style(HZ, r"timings\s*=?\s*(?:\d+\s+){{{skip}}}1\s", r"\s1\s+\d+$")),
)
SUM = r"[-+*/()\s\dxa-f]+"
MEMBER = r"\.(\w+)\s*=\s*([^,;{}\s][^,;{}]*)"
KEYED = (
    Keyed("a device tree's timing node", rf"(?<![a-z-])([a-z-]+)\s*=\s*<({SUM})>",
          names(f"c {PORCHES}", "clock-frequency hactive hfront-porch hsync-len "
                "hback-porch vactive vfront-porch vsync-len vback-porch"),
          Style(HZ, r"{}sync-active\s*=\s*<\s*(0x0*)?1\s*>", r"\binterlaced\s*;"),
          "[{}]"),
    Keyed("panel-simple's drm_display_mode", MEMBER,
          names(f"c {ENDS}", "clock hdisplay hsync_start hsync_end htotal vdisplay "
                "vsync_start vsync_end vtotal"), Style(KHZ, "flag_p{}sync"), ";"),
    Keyed("panel-simple's display_timing",
          r"\.(\w+)\s*=\s*\{[^,{}]+,([^,{}]+),[^{}]+\}",
          names(f"c {PORCHES}", "pixelclock hactive hfront_porch hsync_len hback_porch "
                "vactive vfront_porch vsync_len vback_porch"),
          Style(HZ, "flags_{}sync_high"), ";"),
    Keyed("U-Boot's or fbdev's fb_videomode", MEMBER,
          names(f"c {PORCHES}", "pixclock xres right_margin hsync_len left_margin yres "
                "lower_margin vsync_len upper_margin"),
          Style(None, r"\bfb_sync_{}\w+_high_act", "fb_vmode_interlaced"), ";"),
    Keyed("Allwinner's FEX", r"\blcd_(?:hv_)?(\w+) ?= ?<?(0x[\da-f]+|\d+)",
          names("c h hs hb ht v vs vb vt", "dclk_freq x hspw hbp ht y vspw vbp vt"),
          Style(MHZ, NEVER, NEVER), r"[\[{}]", from_fex),
    Keyed("config.txt's vc4-kms-dpi-generic", r"[,=]([a-z-]+)=(\d+)",
          names(f"c {PORCHES}", "clock-frequency hactive hfp hsync hbp vactive vfp "
                "vsync vbp"), Style(HZ, r"(?s)\A(?!.*{}sync-invert)")),
    Keyed("U-Boot's VIDEO_LCD_MODE", r"\b(\w+):(\d+)(?=[,\"]|$)",
          names(f"c ps {PORCHES}", "pclk_khz pclk x ri hs le y lo vs up"),
          Style(KHZ, "sync:{sync}", "vmode:[13]"), "\n"),
)
NAMES = [row.name for row in ROWS] + [form.name for form in KEYED]


def timing_of(numbers: Numbers, style: Style, text: str) -> Timing:
    if re.search(style.interlaced, text):
        raise ToolError("its timing is interlaced, which no LVDS panel is")
    if not all(abs(value) < 1 << 40 for value in numbers.values()):
        raise ToolError("a value of its timing is too large")
    axes, high = [], ""
    for letter in "hv":
        if f"{letter}t" in numbers:
            ends = (int(numbers[letter + part]) for part in ("", "1", "2", "t"))
            axes.append(Axis.between(*ends))
        else:
            axes.append(Axis(*(int(numbers[letter + part]) for part in ("", *"fsb"))))
        if re.search(style.high.format(letter, bit=DRM_HIGH[letter],
                                       skip=1 if letter == "h" else 6,
                                       sync="[13]" if letter == "h" else "[23]"), text):
            high += letter
    if style.unit and "c" in numbers:
        khz = int(numbers["c"] * style.unit + 1e-6)
    else:
        period_ps = numbers.get("c") or numbers.get("ps")
        khz = round(1e9 / period_ps) if period_ps else 0
    return Timing(khz, axes[0], axes[1], high)


def evaluate(node: ast.expr) -> int:
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        return node.value
    if isinstance(node, ast.BinOp) and type(node.op) in SUMS:
        return SUMS[type(node.op)](evaluate(node.left), evaluate(node.right))
    raise ValueError(node)


def value_of(name: str, text: str) -> int:
    """A number or a sum. Of a device tree's three cells, the typical one."""
    if len(text) > MAX_VALUE_LENGTH:
        raise ToolError(f"its {name} is longer than the maximum of {MAX_VALUE_LENGTH} "
                        "characters")
    cells = text.split()
    if len(cells) == 3 and all(cell[0].isdigit() for cell in cells):
        cells = cells[1:2]
    words = re.sub(r"\b0(?=\d)", "0o", re.sub(r"(?<=\d)[ul]+\b", "", " ".join(cells)))
    try:
        return evaluate(ast.parse(words, mode="eval").body)
    except (SyntaxError, ValueError, ZeroDivisionError, MemoryError) as error:
        raise ToolError(f"its {name} is not a number: {text.strip()[:40]!a}") from error


def from_row(row: Row, text: str) -> Iterator[Found]:
    for match in re.finditer(row.pattern, text):
        numbers = dict(zip(row.order.split(), map(float, match.groups())))
        preferred = row.style.preferred and re.search(row.style.preferred, match[0])
        yield Found(timing_of(numbers, row.style, match[0]), match[0],
                    preferred=bool(preferred))


def from_keyed(form: Keyed, text: str) -> Iterator[Found]:
    bodies = re.split(form.bounds, text)
    for before, body in zip(["", *bodies], bodies):
        head = re.split("[;{}]", before)[-1].strip()
        given = [pair for pair in re.findall(f"(?m){form.pattern}", body)
                 if pair[0] in form.names]
        keys = {form.names[name] for name, _ in given}
        # Other things have a clock too, but a timing's node may be amended by one.
        if not keys - {"c"} and not (keys and "timing" in head):
            continue
        numbers: Numbers = {}
        for name, words in given:
            value = value_of(name, words)
            if numbers.setdefault(form.names[name], value) != value:
                raise ToolError(f"it gives {name} twice, with different values: keep "
                                "one")
        if "ps" in keys:
            keys.add("c")
        missing = [name for name, key in form.names.items() if key not in {*keys, "ps"}]
        if missing and (len(keys) > 1 or form.bounds != "\n"):
            raise ToolError(f"its timing lacks {', '.join(missing)}")
        if not missing:
            yield Found(timing_of(form.convert(numbers), form.style, body), body, head)


def search(text: str) -> list[Found]:
    """Every timing in a text that has been through live()."""
    text = text.lower()
    return [*(found for row in ROWS for found in from_row(row, text)),
            *(found for form in KEYED for found in from_keyed(form, text))]
