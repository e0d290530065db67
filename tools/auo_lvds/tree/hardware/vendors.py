# SPDX-License-Identifier: GPL-2.0-only
"""Vendors' kernels, whose drivers can share a compatible with mainline's.

The layout of the device tree tells them apart.
"""

from dataclasses import replace
from typing import Optional

from auo_lvds.tree.hardware.devices import (IMX6_LDB, OLDI, SN65DSI83, TCON, Clock,
                                            Device, controller, encoder)
from auo_lvds.tree.reading.fdt import Node

NXP = "NXP's Linux 6.1 to 6.12"
NXP_LDB = replace(encoder("NXP's LDB", NXP, Clock.FIRMWARE), links=2)
NXP_IMX8MP = replace(NXP_LDB, name="NXP's i.MX8MP LDB", clock=Clock.NXP_IMX8MP)
# Its driver knows no 18-bit bus format.
NXP_IMX93 = replace(NXP_LDB, name="NXP's i.MX93 LDB", links=1, clock=Clock.IMX93,
                    link_khz=80000, mappings=("jeida-24", "vesa-24"))
NXP_IMX95 = replace(NXP_LDB, name="NXP's i.MX95 LDB", link_khz=165000,
                    clock=Clock.IMX95, can_unpair=True)
NXP_LCDIF = replace(controller("NXP's LCDIFv3", NXP, Clock.SOC), max_width=4096)
NXP_FBDEV = replace(IMX6_LDB, source=NXP, no_panel=(
    "NXP's kernel drives this LDB with fbdev, which never uses a DRM panel",
    "Use mainline's imx-drm driver, with a mainline device tree."))
VENDOR_SN65DSI83 = replace(SN65DSI83, source="a vendor's kernel", no_panel=(
    "this node is for an out-of-tree SN65DSI83 driver, which never uses a DRM panel",
    "Use mainline's ti-sn65dsi83 (Linux 5.14 or later). It needs vcc-supply, the DSI "
    "input on ports/port@0 with data-lanes, and the panel on ports/port@2."))
ROCKCHIP = replace(encoder("Rockchip's LVDS", "Rockchip's Linux 6.1", Clock.INPUT),
                   links=2)
TI_OLDI = replace(OLDI, name="TI's OLDI", source="TI's Linux 6.1", inputs=None,
                  ports=(0, 2), width_step=2, early=True, late=True, can_unpair=False)
OLIMEX = replace(TCON, source="Olimex's Linux", links=2)
# On both ends of the one link in the graph.
ALLWINNER_PAIRED = "allwinner,lvds-dual-link"

NXP_WITH_CHANNELS = {
    "fsl,imx8mp-ldb": NXP_IMX8MP, "fsl,imx8qm-ldb": NXP_LDB, "fsl,imx8qxp-ldb": NXP_LDB,
    "fsl,imx93-ldb": NXP_IMX93}
ROCKCHIP_ONLY = [f"rockchip,{soc}-lvds"
                 for soc in ("rk3126", "rk3368", "rk3562", "rk3568")]
ROCKCHIP_SHARED = ("rockchip,px30-lvds", "rockchip,rk3288-lvds")
ROCKCHIP_ROUTE_FIXED = (6, 1, 141)
TI_DSS = ("ti,am625-dss", "ti,am62p51-dss", "ti,am62p52-dss")
# What NXP's kernels have in place of mainline's Kconfig options.
NXP_OPTIONS = {
    "fsl,imx8mm-lcdif": "IMX8MM_LCDIF_CORE", "fsl,imx8mn-lcdif": "IMX8MM_LCDIF_CORE",
    "fsl,imx8mp-lcdif1": "IMX_LCDIFV3_CORE", "fsl,imx93-lcdif": "IMX_LCDIFV3_CORE",
    "fsl,imx8mm-mipi-dsim": "DRM_IMX_SEC_DSIM",
    "fsl,imx8mn-mipi-dsim": "DRM_IMX_SEC_DSIM",
    "fsl,imx8mp-mipi-dsim": "DRM_IMX_SEC_DSIM"}
NXP_OWN_OPTIONS = {NXP_IMX8MP: "DRM_IMX8MP_LDB", NXP_IMX93: "DRM_IMX93_LDB",
                   NXP_LCDIF: "IMX_LCDIFV3_CORE"}


def routes(root: Node) -> list[Node]:
    """Where Rockchip's kernel takes over a boot logo."""
    return [route for node in root.children if node.is_a("rockchip,display-subsystem")
            for route in node.walk() if route.name.startswith("route-")]


def lvds_routes(root: Node) -> list[Node]:
    """With a logo, each of these casts any panel to Rockchip's struct panel_simple."""
    return [route for route in routes(root)
            if route.name.startswith("route-lvds") and not route.disabled_at]


def uses_fbdev(ldb: Node) -> bool:
    return any("crtc" in channel for channel in ldb.children) or any(
        node.is_a("fsl,mxc_sdc_fb") and node.string("disp_dev") == "ldb"
        and not node.disabled_at for node in ldb.root.children)


def row_of(node: Node, port: Optional[int]) -> Optional[Device]:
    """port is that of the output in question, if there is one."""
    if any(ALLWINNER_PAIRED in end for end in node.endpoints):
        return OLIMEX
    if node.is_a("fsl,imx8mp-lcdif2"):
        return NXP_LCDIF
    if node.is_a("fsl,imx95-ldb"):
        return NXP_IMX95
    if node.is_a("fsl,imx53-ldb", "fsl,imx6q-ldb", "fsl,imx6dl-ldb", "fsl,imx6sx-ldb"):
        return NXP_FBDEV if uses_fbdev(node) else None
    for name, row in NXP_WITH_CHANNELS.items():
        if node.is_a(name, f"{name}-nxp") and any(
                child.name.startswith("lvds-channel") for child in node.children):
            return row
    if node.is_a("ti,sn65dsi83") and {"ti,dsi-lanes", "ti,lvds-format"} & {*node.props}:
        return VENDOR_SN65DSI83
    if node.is_a(*ROCKCHIP_ONLY):
        return ROCKCHIP
    if node.is_a(*ROCKCHIP_SHARED) and routes(node.root):
        return ROCKCHIP
    if node.is_a(*TI_DSS) and not node.child("oldi-transmitters") \
            and port in (None, 0, 2):
        return TI_OLDI
    return None


def nxp_option(node: Node) -> Optional[str]:
    """The Kconfig option of the node's driver in NXP's kernel, if that has its own."""
    if row := row_of(node, None):
        return NXP_OWN_OPTIONS.get(row)
    return NXP_OPTIONS.get(node.string("compatible"))
