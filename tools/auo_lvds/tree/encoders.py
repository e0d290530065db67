# SPDX-License-Identifier: GPL-2.0-only
"""What LVDS encoders can do, read from their drivers in Linux 6.12."""

from typing import NamedTuple, Optional

from auo_lvds.tree.fdt import Node

IMX6QDL_CLK_LDB_DI0_SEL = 33
IMX6QDL_CLK_PLL3_USB_OTG = 172
IMX6_PLL3_HZ = 480000000
IMX8MP_VIDEO_PLL1 = 20
IMX6_MAPPINGS = {("spwg", 18): "jeida-18", ("jeida", 24): "jeida-24",
                 ("spwg", 24): "vesa-24"}


class Encoder(NamedTuple):
    # 0: it feeds a transmitter that the tree does not describe.
    links: int
    # The driver's limits on the pixel clock; 0 where it has none.
    link_khz: int = 0
    total_khz: int = 0
    # The port through which the driver looks for the panel.
    ports: tuple[int, ...] = (1,)
    # It takes the mapping from the panel's node, not from the panel's driver.
    reads_mapping: bool = False


ENCODERS = {
    "fsl,imx6q-ldb": Encoder(2, 85000, ports=(4,)),
    "fsl,imx8mp-ldb": Encoder(2, 80000, ports=(1, 2)),
    "lvds-encoder": Encoder(1),
    "renesas,r8a774c0-lvds": Encoder(2, total_khz=148500),
    "renesas,r8a77990-lvds": Encoder(2, total_khz=148500),
    "rockchip,px30-lvds": Encoder(1, reads_mapping=True),
    "samsung,exynos4210-fimd": Encoder(0, ports=(3,)),
    "ti,sn65dsi83": Encoder(1, total_khz=154000, ports=(2,)),
    "ti,sn65dsi84": Encoder(2, total_khz=154000, ports=(2, 3)),
}


def find(device: Node) -> Optional[Encoder]:
    return next((ENCODERS[name] for name in device.strings("compatible")
                 if name in ENCODERS), None)


def forced_mapping(endpoint: Node) -> str:
    """An i.MX6 channel's own properties win over the panel's."""
    for node in endpoint.lineage():
        if "fsl,data-mapping" in node.props:
            return IMX6_MAPPINGS.get((node.string("fsl,data-mapping"),
                                      node.number("fsl,data-width")), "")
    return ""


def assigned(node: Node, clock: int, name: str) -> int:
    """A clock's assigned rate or parent, where each clock has one cell."""
    values = node.cells(name)[1::2] if "parents" in name else node.cells(name)
    return dict(zip(node.cells("assigned-clocks")[1::2], values)).get(clock, 0)


def bit_rates(device: Node) -> list[float]:
    """The bits a second that a link can carry. Empty: any, or not known."""
    names = device.strings("compatible")
    if "fsl,imx6q-ldb" in names and (clocks := device.target("clocks")):
        if assigned(clocks, IMX6QDL_CLK_LDB_DI0_SEL,
                    "assigned-clock-parents") == IMX6QDL_CLK_PLL3_USB_OTG:
            return [IMX6_PLL3_HZ]
    if "fsl,imx8mp-ldb" in names:
        for node in device.lineage():
            if hz := assigned(node, IMX8MP_VIDEO_PLL1, "assigned-clock-rates"):
                return [hz / divider for divider in range(1, 9)]
    return []
