# SPDX-License-Identifier: GPL-2.0-only
"""Find the panels in a tree: ours, and the LVDS panel that a board comes with."""

from auo_lvds.errors import ToolError
from auo_lvds.sheets import ALIASES, SHEETS, WAITS, Sheet, sheet_for
from auo_lvds.tree import encoders
from auo_lvds.tree.fdt import Node

# The entries of panel-simple whose connector is LVDS, in Linux 7.3, by vendor.
SIMPLE = """
    ampire, am-1280800n3tzqw-t00h am-1280800w8tzqw-t00h auo, b101aw03 b116xw03
    g101evn010 g104sn02 g104stn01 g121ean01 g133han01 g156han04 g156xtn01 g185han01
    g190ean01 p238han01 p320hvn03 t215hvn01 boe, av101hdt-a10 av123z7m-n17
    bp082wx1-100 bp101wx1-100 ev121wxm-n10-1850 hv070wsa-100 chefree, ch101olhlwh-002
    chunghwa, claa070wp03xg claa101wa01a claa101wb01 dlc, dlc0700yzg-1 dlc1010gig edt,
    etml0700y5dha etml1010g3dra evervision, vgg644804 hannstar, hsd070pww1 hsd100pxn1
    hsd101pww2 hsd156juw2 innolux, g070ace-l01 g070ace-lh3 g070y2-l01 g101ice-l01
    g121i1-l01 g121x1-l03 g121xce-l01 g150xge-l05 g156hce-l01 n156bge-l21 jutouch,
    jt070tm041 jt101tm023 koe, tx26d202vm0bwa tx31d200vm0baa kyo, tcg070wvlq
    tcg121xglp lg, lb070wv8 lincolntech, lcd185-101ct logictechno, lt170410-2whc
    microchip, ac69t88a microtips, mf-101hiebcaf0 mf-103hieb0ga0 mitsubishi,
    aa070mc01-ca1 multi-inno, mi0700a2t-30 mi1010ait-1cp mi1010z1t-1cp11 nec,
    nl12880bc20-05 nl6448bc33-70c nlt, nl13676bc25-03f nl192108ac18-02d nvd, 9128
    powertip, ph128800t004-zza01 ph128800t006-zhc01 raystar, rff500f-awh-dnn rocktech,
    rk101ii01d-ct samsung, ltl101al01 ltl106al01 ltn101nt05 satoz, sat050at40h12r2
    sharp, lq101k1ly04 startek, kd070hdfld092 tianma, p0700wxf1mbaa tm070jdhg30
    tm070jdhg34-00 tm070jvhg33 tm070rvhg71 topland, tian-g07017-01 toshiba,
    lt089ac29000 urt, umsh-8596md-11t umsh-8596md-19t vivax, tpc9150-panel waveshare,
    10.1inch-c-panel 11.9inch-panel 3.4inch-c-panel 4.0inch-c-panel 5.0inch-d-panel
    6.25inch-panel 7.0inch-e-panel 7.0inch-h-panel 7.9inch-panel 8.0inch-c-panel
    8.8inch-panel yes-optoelectronics, ytc700tlag-05-201c
"""


def lvds_compatibles() -> set[str]:
    found, vendor = {"panel-lvds"}, ""
    for word in SIMPLE.split():
        if word.endswith(","):
            vendor = word
        else:
            found.add(vendor + word)
    return found


def model_of(node: Node) -> str:
    names = (name[4:] for name in node.strings("compatible")
             if name.startswith("auo,"))
    return next((model for model in (ALIASES.get(name, name) for name in names)
                 if model in SHEETS), "")


def sheet_of(panel: Node) -> Sheet:
    return sheet_for(model_of(panel), [panel.number(name) for name in WAITS])


def ours(root: Node) -> list[Node]:
    every = [node for node in root.walk() if model_of(node)]
    enabled = [node for node in every if not node.disabled_at]
    if not enabled:
        raise ToolError(f"{every[0].disabled_at} is disabled" if every else
                        "no node has one of the compatibles "
                        + ", ".join(f"auo,{model}" for model in SHEETS)
                        + "; auo-lvds overlay can add one")
    return enabled


def ends_an_lvds_link(node: Node) -> bool:
    """A panel that is not in our list still shows itself by where it hangs."""
    if "panel" not in node.name + "".join(node.strings("compatible")):
        return False
    video = encoders.video(node)
    return bool(video and video.encoder and video.encoder.links
                and video.outputs[0].port in video.encoder.ports
                and not video.encoder.family.startswith(("Allwinner", "AM6")))


def lvds(root: Node) -> list[Node]:
    """Enabled or not."""
    known = lvds_compatibles()
    return [node for node in root.walk() if "compatible" in node and (
        known.intersection(node.strings("compatible")) or model_of(node)
        or ends_an_lvds_link(node))]
