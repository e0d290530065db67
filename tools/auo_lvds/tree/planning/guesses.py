# SPDX-License-Identifier: GPL-2.0-only
"""The links and the mapping of a panel whose posted timing does not give them."""

from dataclasses import replace
from typing import NamedTuple, Optional

from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, Finding, State, finding
from auo_lvds.tree.hardware import chain, panels
from auo_lvds.tree.planning.request import Request
from auo_lvds.tree.planning.sites import Site

# The clocks that LVDS receivers take on one link.
LINK_KHZ = (20000, 112000)


class Settled(NamedTuple):
    request: Request
    notes: list[str]
    # An "unknown" for each guess that is left.
    findings: list[Finding]


def old_links(asked: Request, site: Site) -> Optional[int]:
    """Those of the board's own panel, unless they could not carry this one's clock."""
    if site.is_open or not site.panel:
        return None
    links = chain.trace(site.outputs).links
    link_khz = asked.sheet.modes[0].clock_khz / links
    return links if LINK_KHZ[0] <= link_khz <= LINK_KHZ[1] else None


def old_mapping(site: Site) -> Optional[str]:
    if not site.described:
        return None
    return chain.trace(site.outputs).forced_mapping or panels.mapping_of(site.described)


def settle(asked: Request, site: Site) -> Settled:
    sheet, notes, findings = asked.sheet, [], []
    if asked.guesses_links:
        if links := old_links(asked, site):
            sheet = replace(sheet, links=links)
            notes.append(f"The timing gives no link count, so the {links} of the "
                         "board's own panel is taken. --links gives another.")
        else:
            findings.append(finding(
                Code.LINK_COUNT_GUESSED, site.encoder,
                f"{chain.LINK_NAMES[sheet.links]} is a guess from the timing",
                Aspect.PICTURE, State.UNKNOWN))
    if asked.guesses_mapping:
        if mapping := old_mapping(site):
            sheet = replace(sheet, mapping=mapping)
            notes.append(f"The timing gives no mapping, so the {mapping} of the "
                         "board's own panel is taken. --mapping gives another.")
        else:
            findings.append(finding(
                Code.MAPPING_GUESSED, site.encoder, f"{sheet.mapping} is a guess, and "
                "most 8-bit panels take vesa-24", Aspect.COLOURS, State.UNKNOWN))
    return Settled(replace(asked, sheet=sheet), notes, findings)
