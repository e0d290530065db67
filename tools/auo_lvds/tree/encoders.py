# SPDX-License-Identifier: GPL-2.0-only
"""What LVDS encoders can do, and when, from their drivers in Linux 6.12 and 7.3."""

from typing import NamedTuple, Optional

from auo_lvds.tree import rails
from auo_lvds.tree.fdt import Node

PIXELS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
IMX6_MAPPINGS = {"jeida-18": ("spwg", 18), "jeida-24": ("jeida", 24),
                 "vesa-24": ("spwg", 24)}


class Encoder(NamedTuple):
    family: str
    # 0: it feeds a transmitter that the tree does not describe.
    links: int
    # The driver's limits on the pixel clock; 0 where it has none.
    link_khz: int = 0
    total_khz: int = 0
    # The ports through which the driver looks for the panel. Empty: any.
    ports: tuple[int, ...] = (1,)
    # Who chooses the mapping: the panel's "driver", its "node", or the "wiring".
    mapping: str = "driver"
    # From the panel's prepare to the signal, and from its end to unprepare.
    start_ms: float = 0
    stop_ms: float = 0
    # The signal starts before prepare; it stops after unprepare.
    early: bool = False
    late: bool = False
    # An overlay can turn two links into one.
    can_unpair: bool = False


IMX6 = Encoder("i.MX6 LDB", 2, 85000, ports=(4,))
FSL = Encoder("i.MX8MP LDB", 2, 80000, ports=(1, 2), can_unpair=True)
SN65 = Encoder("SN65DSI83/84", 1, total_khz=154000, ports=(2,), start_ms=29, stop_ms=11)
RCAR = Encoder("R-Car", 1, total_khz=148500)
RGB = Encoder("parallel RGB", 0, ports=(), mapping="wiring", early=True, late=True)
EDP = Encoder("eDP bridge", 0, ports=(), mapping="wiring")

ENCODERS = {
    "allwinner,sun4i-a10-tcon": Encoder("Allwinner", 1, early=True, late=True),
    "fsl,imx6q-ldb": IMX6,
    "fsl,imx53-ldb": IMX6._replace(ports=(2,)),
    "fsl,imx6sx-ldb": FSL._replace(family="i.MX6SX LDB", links=1, ports=(1,)),
    "fsl,imx6sx-lcdif": RGB,
    "fsl,imx8mp-ldb": FSL,
    "fsl,imx93-ldb": FSL._replace(family="i.MX93 LDB", links=1, ports=(1,)),
    "lvds-encoder": Encoder("transmitter", 1, mapping="wiring"),
    "nvidia,tegra20-dc": RGB._replace(family="Tegra", early=False, late=False),
    "nxp,ptn3460": EDP._replace(start_ms=90),
    "parade,ps8625": EDP._replace(start_ms=50, stop_ms=200),
    "rockchip,px30-lvds": Encoder("PX30", 1, mapping="node"),
    "samsung,exynos4210-fimd": RGB._replace(family="Exynos FIMD", ports=(3,)),
    "st,stm32-ltdc": RGB,
    "st,stm32mp25-lvds": Encoder("STM32MP25", 2, ports=(1, 2), early=True, late=True),
    "ti,am625-dss": Encoder("AM62 OLDI", 2),
    "ti,am65x-dss": Encoder("AM65 OLDI", 1, ports=(0,), early=True, late=True),
    "ti,sn65dsi83": SN65,
    "ti,sn65dsi84": SN65._replace(links=2, ports=(2, 3), can_unpair=True),
    "toshiba,tc358764": Encoder("TC358764", 1, mapping="wiring", start_ms=20),
    **{f"renesas,r8a{soc}-lvds": RCAR for soc in (
        "7742 7743 7744 774a1 774b1 774e1 7790 7791 7793 7795 7796 77961 77965 77970 "
        "77980").split()},
    **{f"renesas,r8a{soc}-lvds": RCAR._replace(links=2, late=True, can_unpair=True)
       for soc in ("774c0", "77990", "77995")},
}
# The compatibles whose drivers are, for our purposes, one of the above.
ENCODERS |= {name: ENCODERS[same] for same, names in {
    "allwinner,sun4i-a10-tcon": (
        "allwinner,sun7i-a20-tcon0", "allwinner,sun8i-a23-tcon",
        "allwinner,sun8i-a33-tcon", "allwinner,sun8i-a83t-tcon-lcd",
        "allwinner,sun20i-d1-tcon-lcd"),
    "lvds-encoder": ("thine,thc63lvdm83d",),
    "nvidia,tegra20-dc": ("nvidia,tegra30-dc",),
    "parade,ps8625": ("parade,ps8622",),
    "ti,am625-dss": ("ti,am62p-dss",),
}.items() for name in names}


def listed(device: Node) -> Optional[Encoder]:
    return next((ENCODERS[name] for name in device.strings("compatible")
                 if name in ENCODERS), None)


def sources(device: Node) -> list[Node]:
    """The endpoints that feed a bridge. By custom its port@0 is its input."""
    return [source for end in device.endpoints
            if end.parent and end.parent.name == "port@0"
            and (source := end.target("remote-endpoint"))]


def enable_delays_ms(device: Node) -> tuple[float, float]:
    """What a gpio-delay node adds to the rise and the fall of a bridge's enable pin."""
    for provider, cells in device.specs("enable-gpios", "gpio"):
        if provider and provider.is_a("gpio-delay") and len(cells) == 3:
            return cells[1] / 1000, cells[2] / 1000
    return 0, 0


def find(device: Node) -> Optional[Encoder]:
    """The encoder as this board has it wired."""
    encoder = listed(device)
    if not encoder:
        return None
    rise_ms, fall_ms = enable_delays_ms(device)
    encoder = encoder._replace(start_ms=encoder.start_ms + rise_ms,
                               stop_ms=encoder.stop_ms + fall_ms)
    if encoder.family == "transmitter" and "powerdown-gpios" not in device \
            and not rails.rail(device, "power-supply").switch:
        # It sends for as long as the display controller gives it a clock.
        feeder = next((listed(end.device) for end in sources(device)), None) or RGB
        return encoder._replace(early=feeder.early, late=feeder.late)
    if encoder.family == SN65.family and "enable-gpios" not in device:
        return encoder._replace(late=True)
    return encoder


def channel(endpoint: Node) -> Optional[Node]:
    """The i.MX6 channel whose own mapping wins over the panel's, if there is one."""
    return next((node for node in endpoint.lineage() if "fsl,data-mapping" in node),
                None)


def forced_mapping(endpoint: Node) -> str:
    node = channel(endpoint) or Node()
    forced = node.string("fsl,data-mapping"), node.number("fsl,data-width")
    return next((name for name, pair in IMX6_MAPPINGS.items() if pair == forced), "")


class Video(NamedTuple):
    """How the picture reaches a panel."""

    # The encoder's endpoints, odd pixels first; else the node that names the panel.
    outputs: list[Node]
    device: Node
    encoder: Optional[Encoder]
    links: int


def namers(panel: Node) -> list[tuple[Node, str]]:
    """The properties that point to a panel outside the graph."""
    return [(node, name) for node in panel.root.walk() for name in node.props
            if name.rpartition(",")[2] == "panel" and node.target(name) is panel
            and not node.path.startswith(("/__", "/aliases"))]


def video(panel: Node) -> Optional[Video]:
    ends = sorted(panel.endpoints, key=lambda end: PIXELS[1] in (end.parent or end))
    outputs = [remote for end in ends if (remote := end.target("remote-endpoint"))
               and remote.target("remote-endpoint") is end]
    outputs = outputs or [node for node, name in namers(panel)
                          if name == "nvidia,panel"][:1]
    if not outputs:
        return None
    device = outputs[0].device
    return Video(outputs, device, find(device),
                 2 if "fsl,dual-channel" in device else len(outputs))
