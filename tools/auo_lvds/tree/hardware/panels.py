# SPDX-License-Identifier: GPL-2.0-only
"""Our own panels in a device tree, and what a board's own panel tells of its wiring."""

from typing import Iterator, Optional

from auo_lvds.errors import ToolError
from auo_lvds.sheets import (ALIASES, LINK_MAX_KHZ, PWM_DUTY, PWM_RANGE, SHEETS, WAITS,
                             Sheet, sheet_for)
from auo_lvds.tree.hardware.devices import MAPPINGS
from auo_lvds.tree.reading.fdt import Node

# The LVDS entries of panel-simple in Linux 7.3, by mapping and vendor. A name is needed
# only behind a transmitter that is wired for one mapping, or that has no node.
SIMPLE = {
    "jeida-18": """
        auo, b101aw03 b116xw03 g101evn010 chunghwa, claa070wp03xg claa101wa01a
        claa101wb01 dlc, dlc0700yzg-1 evervision, vgg644804 hannstar, hsd070pww1
        hsd100pxn1 innolux, g121i1-l01 g121x1-l03 n156bge-l21 koe, tx31d200vm0baa
        multi-inno, mi0700a2t-30 mi1010z1t-1cp11 nec, nl6448bc33-70c samsung,
        ltn101nt05 urt, umsh-8596md-11t umsh-8596md-19t vivax, tpc9150-panel""",
    "jeida-24": """
        auo, g133han01 boe, bp082wx1-100 bp101wx1-100 microchip, ac69t88a sharp,
        lq101k1ly04 toshiba, lt089ac29000""",
    "vesa-24": """
        ampire, am-1280800n3tzqw-t00h am-1280800w8tzqw-t00h auo, g104sn02 g104stn01
        g121ean01 g156han04 g156xtn01 g185han01 g190ean01 p238han01 p320hvn03
        t215hvn01 boe, av101hdt-a10 av123z7m-n17 ev121wxm-n10-1850 hv070wsa-100
        chefree, ch101olhlwh-002 dlc, dlc1010gig edt, etml0700y5dha etml1010g3dra
        hannstar, hsd101pww2 hsd156juw2 innolux, g070ace-l01 g070ace-lh3 g070y2-l01
        g101ice-l01 g121xce-l01 g150xge-l05 g156hce-l01 jutouch, jt070tm041
        jt101tm023 koe, tx26d202vm0bwa kyo, tcg070wvlq tcg121xglp lg, lb070wv8
        lincolntech, lcd185-101ct logictechno, lt170410-2whc microtips,
        mf-101hiebcaf0 mf-103hieb0ga0 mitsubishi, aa070mc01-ca1 multi-inno,
        mi1010ait-1cp nec, nl12880bc20-05 nlt, nl13676bc25-03f nl192108ac18-02d nvd,
        9128 powertip, ph128800t004-zza01 ph128800t006-zhc01 raystar, rff500f-awh-dnn
        rocktech, rk101ii01d-ct samsung, ltl101al01 ltl106al01 satoz, sat050at40h12r2
        startek, kd070hdfld092 tianma, p0700wxf1mbaa tm070jdhg30 tm070jdhg34-00
        tm070jvhg33 tm070rvhg71 topland, tian-g07017-01 waveshare, 10.1inch-c-panel
        11.9inch-panel 3.4inch-c-panel 4.0inch-c-panel 5.0inch-d-panel 6.25inch-panel
        7.0inch-e-panel 7.0inch-h-panel 7.9inch-panel 8.0inch-c-panel 8.8inch-panel
        yes-optoelectronics, ytc700tlag-05-201c""",
}
# Those whose clock is above 85 MHz, and which may have two links.
FAST = """
    auo, g133han01 g156han04 g185han01 g190ean01 p238han01 p320hvn03 t215hvn01 boe,
    av123z7m-n17 innolux, g156hce-l01 koe, tx26d202vm0bwa lincolntech, lcd185-101ct
    microtips, mf-101hiebcaf0 mf-103hieb0ga0 nlt, nl192108ac18-02d"""
BUS_FORMATS = {0x1010: "jeida-18", 0x1011: "vesa-24", 0x1012: "jeida-24"}
MAX_PANELS = 16


def compatibles(words: str) -> Iterator[str]:
    vendor = ""
    for word in words.split():
        if word.endswith(","):
            vendor = word
        else:
            yield vendor + word


LISTED = {name: mapping for mapping, words in SIMPLE.items()
          for name in compatibles(words)}


def model_of(node: Node) -> str:
    names = (name[4:] for name in node.strings("compatible")
             if name.startswith("auo,"))
    return next((model for model in (ALIASES.get(name, name) for name in names)
                 if model in SHEETS), "")


def sheet_of(panel: Node) -> Sheet:
    slowest, fastest, *_ = (*panel.cells(PWM_RANGE), 0, 0)
    return sheet_for(model_of(panel), [panel.number(name) for name in WAITS],
                     (slowest, fastest, panel.number(PWM_DUTY)))


def limited(panels: list[Node]) -> list[Node]:
    """Checking a panel takes several passes over the whole device tree."""
    if len(panels) > MAX_PANELS:
        raise ToolError(f"the device tree has {len(panels)} enabled panels, more than "
                        f"the maximum of {MAX_PANELS}")
    return panels


def ours(root: Node) -> list[Node]:
    every = [node for node in root.walk() if model_of(node)]
    enabled = [node for node in every if not node.disabled_at]
    if not enabled:
        raise ToolError(f"{every[0].disabled_at} is disabled" if every else
                        "no node has one of the compatibles "
                        + ", ".join(f"auo,{model}" for model in SHEETS)
                        + "; auo-lvds overlay can add one")
    return limited(enabled)


def mapping_of(node: Node) -> Optional[str]:
    if node.string("data-mapping") in MAPPINGS:
        return node.string("data-mapping")
    return next((LISTED[name] for name in node.strings("compatible") if name in LISTED),
                BUS_FORMATS.get(node.number("bus-format")))


def says_lvds(node: Node) -> bool:
    return node.is_a("panel-lvds") or bool(model_of(node) or mapping_of(node))


def has_one_link(node: Node) -> bool:
    """Whether it surely has, by its clock."""
    if timing := node.child("panel-timing"):
        return 0 < timing.number("clock-frequency") <= LINK_MAX_KHZ * 1000
    return node.is_a(*LISTED) and not node.is_a(*compatibles(FAST))


def former(output: Node, panel: Optional[Node] = None) -> Optional[Node]:
    """The board's own panel. An overlay can only disable it, so it is still there."""
    others = [node for node in output.root.walk()
              if node is not panel and says_lvds(node)]
    if "nvidia,panel" in output:
        others = [node for node in others if not node.endpoints]
    else:
        others = [node for node in others if any(
            end.target("remote-endpoint") is output for end in node.endpoints)]
    others.sort(key=lambda node: bool(model_of(node)))
    return others[0] if others else None
