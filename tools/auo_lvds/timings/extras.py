# SPDX-License-Identifier: GPL-2.0-only
"""What a timing's text says about its panel, besides the nine numbers."""

import re
from typing import Optional

from auo_lvds.errors import ToolError

CELL = r"\s*=\s*<\s*(0x[\da-f]{1,16}|\d{1,10})\s*>"
BUS_FORMATS = {
    "jeida-18": r"rgb666_1x7x3_spwg|bus-format\s*=\s*<\s*(0x1010|4112)\s*>|,depth:18\b",
    "vesa-24": r"rgb888_1x7x4_spwg|bus-format\s*=\s*<\s*(0x1011|4113)\s*>",
    "jeida-24": r"rgb888_1x7x4_jeida|bus-format\s*=\s*<\s*(0x1012|4114)\s*>",
}
LINKS = {
    1: r'rockchip,output\s*=\s*"lvds"|\bscreen_lvds\b',
    2: r'dual-lvds-(odd|even)-pixels|dual-channel\s*;|"duallvds"|split-mode\s*;'
       r"|lvds-dual-link|\bscreen_dual_lvds",
}
# The properties of a panel-timing, and C's words for a 0 and for a 1 in each.
POLARITIES = {
    "de-active": ("de_low", "de_high"),
    "pixelclk-active": ("pixdata_(drive_)?negedge|pixdata_sample_posedge",
                        "pixdata_(drive_)?posedge|pixdata_sample_negedge"),
    "syncclk-active": ("_sync_(drive_)?negedge", "_sync_(drive_)?posedge"),
}
SIZES = (rf"(?s)(?=.*width-mm{CELL})(?=.*height-mm{CELL})",
         r"(?s)(?=.*\.width(?:_mm)?\s*=\s*(\d{1,5})\b)"
         r"(?=.*\.height(?:_mm)?\s*=\s*(\d{1,5})\b)",
         r"(?s).*?\b(\d{1,5}) ?mm x (\d{1,5}) ?mm")
DELAYS = ("the driver has its own delays, which auo,signal-to-backlight-ms, "
          "auo,backlight-to-signal-off-ms and auo,power-off-ms change")
# What is not carried over, and why.
LEFT_OUT = {
    r"(?<![a-z])[a-z]+-delay-ms|\.delay\b": DELAYS,
    r"doublescan|doubleclk|dblscan|dblclk": "a notebook panel takes no such mode",
    r"\brotation\b": "add it to the new node yourself",
    r"swap[a-z-]{0,40}(?=\s*[;=])": "a node cannot say that",
    r"\b[hv]border\s+[1-9]": "a border is taken for blanking",
}


def number(text: str) -> int:
    return int(text, 16 if "x" in text else 10)


def one_of(found: set[str], what: str, flag: str) -> Optional[str]:
    if len(found) > 1:
        raise ToolError(f"it gives the {what} as {' and as '.join(sorted(found))}: "
                        f"keep one, or give {flag}")
    return min(found, default=None)


def fex_values(text: str, *names: str) -> set[str]:
    """Those of a FEX that selects LVDS. Any other has them too, as zeros."""
    if not re.search(r"\blcd_if ?= ?<?3\b", text):
        return set()
    return set(re.findall(rf"\blcd_lvds_(?:{'|'.join(names)}) ?= ?<?([01])\b", text))


def fex_mappings(text: str) -> set[str]:
    is_18_bit = fex_values(text, "bitwidth", "colordepth")
    found = {"jeida-18"} if "1" in is_18_bit else set()
    if "0" in is_18_bit:
        found |= {"jeida-24" if mode == "1" else "vesa-24"
                  for mode in fex_values(text, "mode")}
    return found


def mapping(text: str) -> Optional[str]:
    """Vendors give a kind and a width. At 18 bits, the kinds are the same."""
    found = set(re.findall(r'data-mapping\s*=\s*"(jeida-18|jeida-24|vesa-24)"', text))
    found |= {name for name, words in BUS_FORMATS.items() if re.search(words, text)}
    widths = {number(width) for width in re.findall(f"data-width{CELL}", text)}
    if 18 in widths:
        found.add("jeida-18")
    if 24 in widths:
        found |= {"jeida-24" if kind == "jeida" else "vesa-24"
                  for kind in re.findall(r'data-mapping\s*=\s*"(jeida|vesa|spwg)"',
                                         text)}
    return one_of(found | fex_mappings(text), "mapping", "--mapping")


def links(text: str) -> Optional[int]:
    found = {str(count) for count, words in LINKS.items() if re.search(words, text)}
    found |= {"2" if dual == "1" else "1" for dual in fex_values(text, "ch", "if")}
    count = one_of(found, "links", "--links")
    return int(count) if count else None


def polarities(own: str, text: str) -> dict[str, int]:
    """From the timing's own text, or from the panel_desc that comes with it."""
    found = {}
    for name, words in POLARITIES.items():
        if given := re.search(name + CELL, own):
            found[name] = number(given[1])
        for level, word in enumerate(words):
            if re.search(word, text):
                found.setdefault(name, level)
    return found


def size_mm(text: str) -> Optional[tuple[int, int]]:
    for pattern in SIZES:
        if given := re.match(pattern, text):
            return number(given[1]), number(given[2])
    return None


def is_mirrored(text: str) -> bool:
    return bool(re.search(r"data-mirror\s*;|data_lsb_to_msb", text))


def left_out(text: str) -> list[str]:
    return [f"{given[0].strip('.')} is not carried over: {why}"
            for words, why in LEFT_OUT.items() if (given := re.search(words, text))]
