# SPDX-License-Identifier: GPL-2.0-only
"""What Linux does with each device between a frame buffer and a panel.

Each table entry was read from its source, a file under drivers/gpu/drm in Linux 7.3.
None has run on the real device. vendors.py has the entries for other kernels.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Optional

MAPPINGS = ("jeida-18", "jeida-24", "vesa-24")


class Signal(Enum):
    LVDS = auto()
    # Parallel. An LVDS panel here implies a transmitter that has no node.
    RGB = auto()
    DSI = auto()
    # eDP, or whatever links two parts of one SoC.
    OTHER = auto()


class Chooser(Enum):
    """Who chooses the LVDS mapping."""

    PANELS_DRIVER = auto()
    PANELS_NODE = auto()
    WIRING = auto()


class Lanes(Enum):
    """The endpoint from which a DSI bridge's driver must be able to read data-lanes."""

    OWN = auto()
    OWN_OR_HOSTS = auto()


class Clock(Enum):
    """Where a device's pixel clock comes from. clocks.py has a rule for each."""

    INPUT = "the device that feeds it"
    OWN_PLL = "a PLL of its own, which its driver sets for the mode"
    FIRMWARE = "the SoC's firmware, which is asked for the mode's"
    SOC = "the SoC's clock tree, whose driver was not read"
    RCAR = "a divider of the SoC's clock or of dclkin.0, whichever comes nearer"
    IMX6 = "the parent that assigned-clock-parents gives the LDB"
    IMX8MP = "the i.MX8MP's video PLL, at its assigned-clock-rates"
    IMX93 = "the i.MX93's video PLL, at its assigned-clock-rates"
    IMX95 = "the LDB's PLL, at its assigned-clock-rates"
    NXP_IMX8MP = "a rate that NXP's driver forces"
    TEGRA = "a divider of the clock that is named parent"
    BURST = "the DSI lanes, at samsung,burst-clock-frequency"
    VC4 = "a divider of a 3 GHz PLL"


@dataclass(frozen=True)
class Device:
    name: str
    source: str
    sends: Signal
    clock: Clock
    # The ports of its inputs. None: it is the display controller.
    inputs: Optional[tuple[int, ...]] = (0,)
    # The ports on which its driver looks for what comes next, one a link. None: any.
    ports: Optional[tuple[int, ...]] = None
    # It looks only at endpoint 0 of those ports.
    first_endpoint: bool = False
    lanes: Optional[Lanes] = None
    # The maximum of LVDS links. None: that depends on a part that has no node.
    links: Optional[int] = None

    # Its limits, where its driver has any.
    link_khz: Optional[int] = None
    max_khz: Optional[int] = None
    min_link_khz: int = 0
    # It divides its clock from the DSI lanes', each of which may carry this much.
    lane_kbit: Optional[int] = None
    # It runs the lanes this much faster than the mode asks for.
    burst_factor: float = 1
    # It cannot send other widths than multiples of this; it pads them to this.
    width_step: int = 1
    pads_to: int = 1
    max_width: Optional[int] = None
    # From the start of the horizontal sync to the end of the line.
    min_hback: int = 0
    min_vsync: int = 0
    min_vback: int = 0

    chooser: Chooser = Chooser.PANELS_DRIVER
    # What it can send. If it has only one, it sends that whatever it is asked.
    mappings: tuple[str, ...] = MAPPINGS
    # One of those, for which mainline and the vendor's kernel set different registers.
    doubtful: Optional[str] = None

    # What it adds from the panel's prepare to the signal, and from the signal's end to
    # unprepare. Early is before prepare, and late after unprepare.
    start_ms: float = 0
    stop_ms: float = 0
    early: bool = False
    late: bool = False

    # An overlay can turn its two links into one.
    can_unpair: bool = False
    # Its probe fails if its first link is to have the even pixels.
    odd_first: bool = False
    # It sends LVDS only to a node that is compatible with "panel-lvds", else RGB.
    needs_panel_lvds: bool = False
    # Why it cannot drive a DRM panel that is linked to it, and the fix.
    no_panel: Optional[tuple[str, str]] = None
    # Why it sends no usable picture if the panel has an LVDS bus format.
    no_lvds_format: Optional[str] = None
    # What its source leaves open.
    picture_doubt: Optional[str] = None
    vdd_doubt: Optional[str] = None

    @property
    def is_mainline(self) -> bool:
        return self.source.endswith(".c")


def encoder(name: str, source: str, clock: Clock,
            ports: tuple[int, ...] = (1,)) -> Device:
    return Device(name, source, Signal.LVDS, clock, ports=ports, links=len(ports))


def parallel(name: str, source: str, clock: Clock) -> Device:
    """Its clock runs with the CRTC, which most kernels start before any prepare."""
    return Device(name, source, Signal.RGB, clock, chooser=Chooser.WIRING, early=True,
                  late=True)


def parallel_controller(name: str, source: str, clock: Clock) -> Device:
    return replace(parallel(name, source, clock), inputs=None)


def controller(name: str, source: str, clock: Clock) -> Device:
    return Device(name, source, Signal.OTHER, clock, inputs=None)


def dsi_host(name: str, source: str, clock: Clock) -> Device:
    return Device(name, source, Signal.DSI, clock)


INPUT, OWN_PLL, SOC = Clock.INPUT, Clock.OWN_PLL, Clock.SOC

IMX6_LDB = replace(encoder("i.MX6 LDB", "imx/ipuv3/imx-ldb.c", Clock.IMX6, (4,)),
                   links=2, inputs=(0, 1, 2, 3), link_khz=85000)
FSL_LDB = replace(encoder("i.MX6SX LDB", "bridge/fsl-ldb.c", SOC), link_khz=80000,
                  first_endpoint=True)
IMX8MP_LDB = replace(FSL_LDB, name="i.MX8MP LDB", ports=(1, 2), links=2,
                     clock=Clock.IMX8MP, can_unpair=True, odd_first=True)
SN65DSI83 = replace(encoder("SN65DSI83", "bridge/ti-sn65dsi83.c", INPUT, (2,)),
                    max_khz=154000, min_link_khz=25000, lane_kbit=1000000,
                    start_ms=29, stop_ms=11, first_endpoint=True, lanes=Lanes.OWN)
RCAR_LVDS = replace(encoder("R-Car LVDS", "renesas/rcar-du/rcar_lvds.c", INPUT),
                    max_khz=148500)
RCAR_DU = replace(controller("R-Car DU", "renesas/rcar-du/rcar_du_crtc.c", Clock.RCAR),
                  min_hback=20, min_vback=3)
RCAR_DU_WITH_CMM = replace(RCAR_DU, min_hback=45)
TRANSMITTER = replace(encoder("LVDS transmitter", "bridge/lvds-codec.c", INPUT),
                      chooser=Chooser.WIRING, first_endpoint=True)
OLDI = replace(encoder("AM62 OLDI", "tidss/tidss_oldi.c", Clock.FIRMWARE), links=2,
               can_unpair=True)
TIDSS = replace(parallel_controller("TI DSS", "tidss/tidss_dispc.c", Clock.FIRMWARE),
                width_step=2)
AM65_OLDI = replace(encoder("AM65 OLDI", TIDSS.source, Clock.FIRMWARE, (0,)),
                    inputs=None, width_step=2, early=True, late=True)
ROCKCHIP_LVDS = replace(encoder("Rockchip LVDS", "rockchip/rockchip_lvds.c", INPUT),
                        chooser=Chooser.PANELS_NODE)
ROCKCHIP_RGB = parallel("Rockchip RGB", ROCKCHIP_LVDS.source, INPUT)
TEGRA = Device("Tegra", "tegra/rgb.c", Signal.RGB, Clock.TEGRA, inputs=None,
               chooser=Chooser.WIRING)
LTDC = replace(parallel_controller("STM32 LTDC", "stm/ltdc.c", SOC), max_khz=90000,
               max_width=2048)
EDP_BRIDGE = Device("PTN3460", "bridge/nxp-ptn3460.c", Signal.LVDS, INPUT,
                    inputs=(0, 1))
TCON = replace(encoder("Allwinner TCON", "sun4i/sun4i_tcon.c", SOC), early=True,
               late=True, mappings=("jeida-18", "vesa-24"), needs_panel_lvds=True)
OTHER_TCON = replace(TCON, picture_doubt="mainline's driver does not know this TCON, "
                     "so its LVDS support was not checked")
IMX8Q_LDB = replace(encoder("i.MX8QM LDB", "bridge/imx/imx8qm-ldb.c", Clock.FIRMWARE),
                    links=2, link_khz=150000)

ROWS = {
    # LVDS encoders
    "allwinner,sun7i-a20-tcon0 allwinner,sun8i-a23-tcon allwinner,sun8i-a33-tcon "
    "allwinner,sun8i-a83t-tcon-lcd": TCON,
    "allwinner,sun4i-a10-tcon allwinner,sun5i-a13-tcon allwinner,sun6i-a31-tcon "
    "allwinner,sun6i-a31s-tcon allwinner,sun7i-a20-tcon allwinner,sun8i-v3s-tcon "
    "allwinner,sun9i-a80-tcon-lcd allwinner,sun20i-d1-tcon-lcd":
        replace(TCON, no_panel=(
            "mainline's driver has no LVDS support for this TCON, and fails to bind to "
            "a panel-lvds node", "Use a kernel that adds LVDS support for this SoC.")),
    "fsl,imx6q-ldb": IMX6_LDB,
    "fsl,imx53-ldb": replace(IMX6_LDB, name="i.MX53 LDB", ports=(2,), inputs=(0, 1),
                             clock=SOC),
    "fsl,imx6sx-ldb": FSL_LDB,
    "fsl,imx8mp-ldb": IMX8MP_LDB,
    "fsl,imx93-ldb": replace(FSL_LDB, name="i.MX93 LDB", clock=Clock.IMX93),
    "fsl,imx8qm-ldb": IMX8Q_LDB,
    "fsl,imx8qxp-ldb": replace(IMX8Q_LDB, name="i.MX8QXP LDB", max_khz=170000,
                               source="bridge/imx/imx8qxp-ldb.c"),
    "lontium,lt9211":
        replace(encoder("LT9211", "bridge/lontium-lt9211.c", OWN_PLL, (2, 3)),
                max_khz=176000, min_link_khz=12500, start_ms=230, stop_ms=11,
                can_unpair=True, lanes=Lanes.OWN),
    "lvds-encoder thine,thc63lvdm83d": TRANSMITTER,
    "nxp,ptn3460": replace(EDP_BRIDGE, chooser=Chooser.WIRING, start_ms=90,
                           picture_doubt="it offers the mode of its own EDID"),
    "parade,ps8622 parade,ps8625":
        replace(EDP_BRIDGE, name="PS8622/5", source="bridge/parade-ps8622.c", links=1,
                mappings=("jeida-18",), start_ms=50, stop_ms=200),
    " ".join(f"renesas,r8a{soc}-lvds" for soc in (
        "7742 7743 7744 774a1 774b1 774e1 7790 7791 7793 7795 7796 77961 77965 77970 "
        "77980").split()): RCAR_LVDS,
    "renesas,r8a774c0-lvds renesas,r8a77990-lvds renesas,r8a77995-lvds":
        replace(RCAR_LVDS, clock=OWN_PLL, links=2, late=True, can_unpair=True),
    "rockchip,px30-lvds": replace(
        ROCKCHIP_LVDS, doubtful="jeida-18", vdd_doubt="its driver leaves the PHY on, "
        "which may drive the panel while VDD is off"),
    "rockchip,rk3288-lvds": replace(ROCKCHIP_LVDS, links=2),
    "st,stm32mp25-lvds":
        replace(encoder("STM32MP25 LVDS", "stm/lvds.c", OWN_PLL, (1, 2)),
                mappings=("jeida-24", "vesa-24"), early=True, late=True),
    "ti,sn65dsi83": SN65DSI83,
    "ti,sn65dsi84": replace(SN65DSI83, name="SN65DSI84", ports=(2, 3), links=2,
                            can_unpair=True),
    "toshiba,tc358764": replace(encoder("TC358764", "bridge/tc358764.c", INPUT),
                                mappings=("vesa-24",), start_ms=20),
    "toshiba,tc358765 toshiba,tc358775": replace(
        encoder("TC358765/75", "bridge/tc358775.c", INPUT, (1, 2)), link_khz=135000,
        start_ms=60, stop_ms=30, lanes=Lanes.OWN_OR_HOSTS,
        picture_doubt="its driver gives each link a third or a sixth of the DSI "
        "clock, whatever the lanes and the mode"),

    # DSI hosts
    "brcm,bcm2711-dsi1": replace(dsi_host("VC4 DSI", "vc4/vc4_dsi.c", Clock.VC4),
                                 inputs=None),
    "fsl,imx8mm-mipi-dsim fsl,imx8mp-mipi-dsim samsung,exynos5410-mipi-dsi "
    "samsung,exynos4210-mipi-dsi":
        dsi_host("Samsung DSIM", "bridge/samsung-dsim.c", Clock.BURST),
    "fsl,imx8mq-nwl-dsi": dsi_host("NWL DSI", "bridge/nwl-dsi.c", OWN_PLL),
    "mediatek,mt8188-dsi": dsi_host("MediaTek DSI", "mediatek/mtk_dsi.c", OWN_PLL),
    "qcom,mdss-dsi-ctrl": dsi_host("Qualcomm DSI", "msm/dsi/dsi_host.c", OWN_PLL),
    "rockchip,rk3399-mipi-dsi": replace(
        dsi_host("Rockchip DSI", "rockchip/dw-mipi-dsi-rockchip.c", OWN_PLL),
        burst_factor=1.25),
    "st,stm32-dsi": replace(dsi_host("STM32 DSI", "stm/dw_mipi_dsi-stm.c", OWN_PLL),
                            burst_factor=1.2),
    # A line of 24-bit pixels must fill whole 32-bit words.
    "ti,j721e-dsi":
        replace(dsi_host("Cadence DSI", "bridge/cadence/cdns-dsi-core.c", OWN_PLL),
                inputs=(1,), width_step=4, min_vsync=2, min_vback=2),
    "toshiba,tc358768 toshiba,tc358778":
        replace(dsi_host("TC358768/78", "bridge/tc358768.c", OWN_PLL), stop_ms=50),

    # Parallel outputs
    "atmel,hlcdc-display-controller":
        replace(parallel_controller("HLCDC", "atmel-hlcdc/atmel_hlcdc_dc.c", SOC),
                max_width=2048),
    "brcm,bcm2835-dpi": replace(
        parallel_controller("VC4 DPI", "vc4/vc4_dpi.c", SOC),
        no_lvds_format="its driver chooses the pins by the panel's bus format, and "
        "falls back to 9 bits for an LVDS one, even behind an lvds-encoder"),
    "fsl,imx-parallel-display": replace(
        parallel("i.MX parallel display", "imx/ipuv3/parallel-display.c", INPUT),
        inputs=(0, 1)),
    "fsl,imx6sx-lcdif fsl,imx28-lcdif":
        parallel_controller("i.MX LCDIF", "mxsfb/mxsfb_kms.c", SOC),
    "fsl,ls1021a-dcu": replace(
        parallel_controller("Freescale DCU", "fsl-dcu/fsl_dcu_drm_rgb.c", SOC),
        width_step=16, max_width=2031, no_panel=(
            "its driver never prepares a panel that is linked to it directly",
            "Describe the transmitter, as an lvds-encoder node.")),
    "nvidia,tegra20-dc nvidia,tegra30-dc": TEGRA,
    "nxp,imx93-pdfc": parallel("i.MX93 PDFC", "bridge/imx/imx93-pdfc.c", INPUT),
    "rockchip,rk3188-vop rockchip,px30-vop-big rockchip,px30-vop-lit "
    "rockchip,rk3288-vop":
        replace(parallel_controller("Rockchip VOP", "rockchip/rockchip_drm_vop.c", SOC),
                max_width=2048),
    "samsung,exynos4210-fimd": replace(
        parallel_controller("Exynos FIMD", "exynos/exynos_drm_fimd.c", SOC), ports=(3,),
        picture_doubt="its driver refuses a mode above twice sclk_fimd, which only the "
        "boot loader can raise"),
    "st,stm32-ltdc": LTDC,
    "st,stm32mp251-ltdc st,stm32mp255-ltdc": replace(LTDC, max_khz=150000),
    "ti,am33xx-tilcdc":
        replace(parallel_controller("TI LCDC", "tilcdc/tilcdc_crtc.c", SOC),
                width_step=16, max_width=2048, max_khz=126000),
    "ti,am625-dss ti,am62p-dss ti,am65x-dss ti,j721e-dss": TIDSS,
    "ti,omap4-dss": replace(parallel_controller("OMAP DPI", "omapdrm/dss/dpi.c", SOC),
                            width_step=8),
    "toshiba,tc358767": replace(parallel("TC358767", "bridge/tc358767.c", OWN_PLL),
                                max_khz=100000, start_ms=60),

    # Controllers, and their parts, whose signal only feeds another device
    "allwinner,sun8i-a83t-de2-mixer-0 allwinner,sun8i-a83t-de2-mixer-1":
        controller("Allwinner mixer", "sun4i/sun8i_mixer.c", SOC),
    "fsl,imx53-ipu fsl,imx6q-ipu fsl,imx6qp-ipu":
        replace(controller("i.MX IPU", "imx/ipuv3/ipuv3-crtc.c", SOC), pads_to=8),
    "samsung,exynos5-dp": Device("Exynos DP", "bridge/analogix/analogix_dp_core.c",
                                 Signal.OTHER, INPUT, inputs=(1,)),
    "fsl,imx8mp-lcdif fsl,imx93-lcdif":
        controller("i.MX LCDIFv3", "mxsfb/lcdif_kms.c", SOC),
    " ".join(f"mediatek,mt8188-disp-{part}" for part in (
        "aal", "ccorr", "color", "dither", "gamma", "postmask", "rdma")):
        Device("MediaTek display path", "mediatek/mtk_ddp_comp.c", Signal.OTHER, INPUT),
    "mediatek,mt8188-disp-ovl": controller("MediaTek OVL", "mediatek/mtk_crtc.c", SOC),
    "qcom,sm6150-dpu": controller("Qualcomm DPU", "msm/disp/dpu1/dpu_crtc.c", SOC),
    " ".join(f"renesas,du-r8a{soc}" for soc in (
        "7742 7743 7744 774a1 774b1 774c0 774e1 7790 7791 7793 7795 7796 77961 77965 "
        "77970 77980 77990 77995").split()): RCAR_DU,
}
DEVICES = {name: row for names, row in ROWS.items() for name in names.split()}
