# SPDX-License-Identifier: GPL-2.0-only
"""The module and the Kconfig options of each known device's driver, in Linux 7.3."""

from posixpath import normpath
from typing import NamedTuple, Optional

from auo_lvds.tree.hardware import chain, panels, pwms
from auo_lvds.tree.reading.fdt import Node

# By the file under drivers/ that an entry of devices.py, pwms.py or OTHERS names.
BUILT = {
    "clk/imx/clk-imx6q.c": ("clk-imx6q", "CLK_IMX6Q"),
    "clk/imx/clk-imx8mm.c": ("clk-imx8mm", "CLK_IMX8MM"),
    "clk/imx/clk-imx8mn.c": ("clk-imx8mn", "CLK_IMX8MN"),
    "clk/imx/clk-imx8mp.c": ("clk-imx8mp", "CLK_IMX8MP"),
    "clk/imx/clk-imx93.c": ("clk-imx93", "CLK_IMX93"),
    "gpio/gpio-aggregator.c": ("gpio-aggregator", "GPIO_AGGREGATOR"),
    "gpio/gpio-davinci.c": ("gpio-davinci", "GPIO_DAVINCI"),
    "gpio/gpio-mxc.c": ("gpio-mxc", "GPIO_MXC"),
    "gpio/gpio-pca953x.c": ("gpio-pca953x", "GPIO_PCA953X"),
    "gpio/gpio-rcar.c": ("gpio-rcar", "GPIO_RCAR"),
    "gpio/gpio-rockchip.c": ("gpio-rockchip", "GPIO_ROCKCHIP"),
    "gpio/gpio-vf610.c": ("gpio-vf610", "GPIO_VF610"),
    "gpu/drm/atmel-hlcdc/atmel_hlcdc_dc.c": ("atmel-hlcdc-dc", "DRM_ATMEL_HLCDC"),
    "gpu/drm/bridge/analogix/analogix_dp_core.c": ("analogix_dp", "DRM_ANALOGIX_DP"),
    "gpu/drm/bridge/cadence/cdns-dsi-core.c": ("cdns-dsi", "DRM_CDNS_DSI"),
    "gpu/drm/bridge/fsl-ldb.c": ("fsl-ldb", "DRM_FSL_LDB"),
    "gpu/drm/bridge/imx/imx8qm-ldb.c": ("imx8qm-ldb", "DRM_IMX8QM_LDB"),
    "gpu/drm/bridge/imx/imx8qxp-ldb.c": ("imx8qxp-ldb", "DRM_IMX8QXP_LDB"),
    "gpu/drm/bridge/imx/imx93-pdfc.c":
        ("imx93-pdfc", "DRM_IMX93_PARALLEL_DISP_FMT_CONVERTER"),
    "gpu/drm/bridge/lontium-lt9211.c": ("lontium-lt9211", "DRM_LONTIUM_LT9211"),
    "gpu/drm/bridge/lvds-codec.c": ("lvds-codec", "DRM_LVDS_CODEC"),
    "gpu/drm/bridge/nwl-dsi.c": ("nwl-dsi", "DRM_NWL_MIPI_DSI"),
    "gpu/drm/bridge/nxp-ptn3460.c": ("nxp-ptn3460", "DRM_NXP_PTN3460"),
    "gpu/drm/bridge/parade-ps8622.c": ("parade-ps8622", "DRM_PARADE_PS8622"),
    "gpu/drm/bridge/samsung-dsim.c": ("samsung-dsim", "DRM_SAMSUNG_DSIM"),
    "gpu/drm/bridge/tc358764.c": ("tc358764", "DRM_TOSHIBA_TC358764"),
    "gpu/drm/bridge/tc358767.c": ("tc358767", "DRM_TOSHIBA_TC358767"),
    "gpu/drm/bridge/tc358768.c": ("tc358768", "DRM_TOSHIBA_TC358768"),
    "gpu/drm/bridge/tc358775.c": ("tc358775", "DRM_TOSHIBA_TC358775"),
    "gpu/drm/bridge/ti-sn65dsi83.c": ("ti-sn65dsi83", "DRM_TI_SN65DSI83"),
    "gpu/drm/exynos/exynos_drm_fimd.c": ("exynosdrm", "DRM_EXYNOS DRM_EXYNOS_FIMD"),
    "gpu/drm/fsl-dcu/fsl_dcu_drm_rgb.c": ("fsl-dcu-drm", "DRM_FSL_DCU"),
    "gpu/drm/imx/ipuv3/imx-ldb.c": ("imx-ldb", "DRM_IMX_LDB"),
    "gpu/drm/imx/ipuv3/ipuv3-crtc.c": ("imxdrm", "DRM_IMX"),
    "gpu/drm/imx/ipuv3/parallel-display.c":
        ("parallel-display", "DRM_IMX_PARALLEL_DISPLAY"),
    "gpu/drm/mediatek/mtk_crtc.c": ("mediatek-drm", "DRM_MEDIATEK"),
    "gpu/drm/mediatek/mtk_ddp_comp.c": ("mediatek-drm", "DRM_MEDIATEK"),
    "gpu/drm/mediatek/mtk_dsi.c": ("mediatek-drm", "DRM_MEDIATEK"),
    "gpu/drm/msm/disp/dpu1/dpu_crtc.c": ("msm", "DRM_MSM DRM_MSM_DPU DRM_MSM_KMS"),
    "gpu/drm/msm/dsi/dsi_host.c": ("msm", "DRM_MSM DRM_MSM_DSI DRM_MSM_KMS"),
    "gpu/drm/mxsfb/lcdif_kms.c": ("imx-lcdif", "DRM_IMX_LCDIF"),
    "gpu/drm/mxsfb/mxsfb_kms.c": ("mxsfb", "DRM_MXSFB"),
    "gpu/drm/omapdrm/dss/dpi.c": ("omapdrm", "DRM_OMAP OMAP2_DSS_DPI"),
    "gpu/drm/renesas/rcar-du/rcar_du_crtc.c": ("rcar-du-drm", "DRM_RCAR_DU"),
    "gpu/drm/renesas/rcar-du/rcar_lvds.c": ("rcar_lvds", "DRM_RCAR_LVDS"),
    "gpu/drm/rockchip/dw-mipi-dsi-rockchip.c":
        ("rockchipdrm", "DRM_ROCKCHIP ROCKCHIP_DW_MIPI_DSI"),
    "gpu/drm/rockchip/rockchip_drm_vop.c": ("rockchipdrm", "DRM_ROCKCHIP ROCKCHIP_VOP"),
    "gpu/drm/rockchip/rockchip_lvds.c": ("rockchipdrm", "DRM_ROCKCHIP ROCKCHIP_LVDS"),
    "gpu/drm/stm/dw_mipi_dsi-stm.c": ("dw_mipi_dsi-stm", "DRM_STM_DSI"),
    "gpu/drm/stm/ltdc.c": ("stm-drm", "DRM_STM"),
    "gpu/drm/stm/lvds.c": ("lvds", "DRM_STM_LVDS"),
    "gpu/drm/sun4i/sun4i_tcon.c": ("sun4i-tcon", "DRM_SUN4I"),
    "gpu/drm/sun4i/sun8i_mixer.c": ("sun8i-mixer", "DRM_SUN8I_MIXER"),
    "gpu/drm/tegra/rgb.c": ("tegra-drm", "DRM_TEGRA"),
    "gpu/drm/tidss/tidss_dispc.c": ("tidss", "DRM_TIDSS"),
    "gpu/drm/tidss/tidss_oldi.c": ("tidss", "DRM_TIDSS"),
    "gpu/drm/tilcdc/tilcdc_crtc.c": ("tilcdc", "DRM_TILCDC"),
    "gpu/drm/vc4/vc4_dpi.c": ("vc4", "DRM_VC4"),
    "gpu/drm/vc4/vc4_dsi.c": ("vc4", "DRM_VC4"),
    "i2c/busses/i2c-imx-lpi2c.c": ("i2c-imx-lpi2c", "I2C_IMX_LPI2C"),
    "i2c/busses/i2c-imx.c": ("i2c-imx", "I2C_IMX"),
    "i2c/muxes/i2c-mux-pca954x.c": ("i2c-mux-pca954x", "I2C_MUX_PCA954x"),
    "leds/rgb/leds-qcom-lpg.c": ("leds-qcom-lpg", "LEDS_QCOM_LPG"),
    "mfd/adp5585.c": ("adp5585", "MFD_ADP5585"),
    "pinctrl/freescale/pinctrl-imx6q.c": ("pinctrl-imx6q", "PINCTRL_IMX6Q"),
    "pinctrl/freescale/pinctrl-imx8mm.c": ("pinctrl-imx8mm", "PINCTRL_IMX8MM"),
    "pinctrl/freescale/pinctrl-imx8mn.c": ("pinctrl-imx8mn", "PINCTRL_IMX8MN"),
    "pinctrl/freescale/pinctrl-imx8mp.c": ("pinctrl-imx8mp", "PINCTRL_IMX8MP"),
    "pinctrl/freescale/pinctrl-imx93.c": ("pinctrl-imx93", "PINCTRL_IMX93"),
    "pmdomain/imx/gpcv2.c": ("gpcv2", "IMX_GPCV2_PM_DOMAINS"),
    "pmdomain/imx/imx8m-blk-ctrl.c": ("imx8m-blk-ctrl", "IMX8M_BLK_CTRL"),
    "pmdomain/imx/imx93-blk-ctrl.c": ("imx93-blk-ctrl", "IMX9_BLK_CTRL"),
    "pmdomain/imx/imx93-pd.c": ("imx93-pd", "SOC_IMX9"),
    "pwm/pwm-adp5585.c": ("pwm-adp5585", "PWM_ADP5585"),
    "pwm/pwm-atmel-hlcdc.c": ("pwm-atmel-hlcdc", "PWM_ATMEL_HLCDC_PWM"),
    "pwm/pwm-bcm2835.c": ("pwm-bcm2835", "PWM_BCM2835"),
    "pwm/pwm-imx-tpm.c": ("pwm-imx-tpm", "PWM_IMX_TPM"),
    "pwm/pwm-imx27.c": ("pwm-imx27", "PWM_IMX27"),
    "pwm/pwm-mtk-disp.c": ("pwm-mtk-disp", "PWM_MTK_DISP"),
    "pwm/pwm-omap-dmtimer.c": ("pwm-omap-dmtimer", "PWM_OMAP_DMTIMER"),
    "pwm/pwm-rcar.c": ("pwm-rcar", "PWM_RENESAS_RCAR"),
    "pwm/pwm-renesas-tpu.c": ("pwm-renesas-tpu", "PWM_RENESAS_TPU"),
    "pwm/pwm-rockchip.c": ("pwm-rockchip", "PWM_ROCKCHIP"),
    "pwm/pwm-samsung.c": ("pwm-samsung", "PWM_SAMSUNG"),
    "pwm/pwm-stm32.c": ("pwm-stm32", "PWM_STM32"),
    "pwm/pwm-sun4i.c": ("pwm-sun4i", "PWM_SUN4I"),
    "pwm/pwm-tegra.c": ("pwm-tegra", "PWM_TEGRA"),
    "pwm/pwm-tiecap.c": ("pwm-tiecap", "PWM_TIECAP"),
    "pwm/pwm-tiehrpwm.c": ("pwm-tiehrpwm", "PWM_TIEHRPWM"),
    "regulator/fixed.c": ("fixed", "REGULATOR_FIXED_VOLTAGE"),
    "regulator/gpio-regulator.c": ("gpio-regulator", "REGULATOR_GPIO"),
    "regulator/pca9450-regulator.c": ("pca9450-regulator", "REGULATOR_PCA9450"),
    "regulator/pf8x00-regulator.c": ("pf8x00-regulator", "REGULATOR_PF8X00"),
    "regulator/pfuze100-regulator.c": ("pfuze100-regulator", "REGULATOR_PFUZE100"),
    "regulator/pwm-regulator.c": ("pwm-regulator", "REGULATOR_PWM"),
    "soc/imx/imx93-src.c": ("imx93-src", "SOC_IMX9"),
    "video/backlight/gpio_backlight.c": ("gpio_backlight", "BACKLIGHT_GPIO"),
    "video/backlight/pwm_bl.c": ("pwm_bl", "BACKLIGHT_PWM"),
}
# What a display's devices wait for: rails, pins, buses, clocks and power domains.
OTHERS = {
    "regulator-fixed": "regulator/fixed.c",
    "regulator-gpio": "regulator/gpio-regulator.c",
    "pwm-regulator": "regulator/pwm-regulator.c",
    "nxp,pca9450a nxp,pca9450b nxp,pca9450c nxp,pca9451a":
        "regulator/pca9450-regulator.c",
    "nxp,pf8100 nxp,pf8121a nxp,pf8200": "regulator/pf8x00-regulator.c",
    "fsl,pfuze100 fsl,pfuze200": "regulator/pfuze100-regulator.c",
    "pwm-backlight": "video/backlight/pwm_bl.c",
    "gpio-backlight": "video/backlight/gpio_backlight.c",
    "fsl,imx35-gpio": "gpio/gpio-mxc.c",
    "fsl,imx8ulp-gpio": "gpio/gpio-vf610.c",
    "nxp,pca9534 nxp,pca9535 nxp,pca9538 nxp,pca9554 nxp,pca9555 nxp,pcal6408 "
    "nxp,pcal6416 nxp,pcal6524 ti,tca6408 ti,tca6416 ti,tca6424":
        "gpio/gpio-pca953x.c",
    "gpio-delay": "gpio/gpio-aggregator.c",
    "renesas,rcar-gen2-gpio renesas,rcar-gen3-gpio": "gpio/gpio-rcar.c",
    "rockchip,gpio-bank": "gpio/gpio-rockchip.c",
    "ti,keystone-gpio": "gpio/gpio-davinci.c",
    "adi,adp5585": "mfd/adp5585.c",
    "fsl,imx21-i2c": "i2c/busses/i2c-imx.c",
    "fsl,imx7ulp-lpi2c": "i2c/busses/i2c-imx-lpi2c.c",
    "nxp,pca9543 nxp,pca9546 nxp,pca9548": "i2c/muxes/i2c-mux-pca954x.c",
    "fsl,imx6q-ccm": "clk/imx/clk-imx6q.c",
    "fsl,imx8mm-ccm": "clk/imx/clk-imx8mm.c",
    "fsl,imx8mn-ccm": "clk/imx/clk-imx8mn.c",
    "fsl,imx8mp-ccm": "clk/imx/clk-imx8mp.c",
    "fsl,imx93-ccm": "clk/imx/clk-imx93.c",
    "fsl,imx6q-iomuxc": "pinctrl/freescale/pinctrl-imx6q.c",
    "fsl,imx8mm-iomuxc": "pinctrl/freescale/pinctrl-imx8mm.c",
    "fsl,imx8mn-iomuxc": "pinctrl/freescale/pinctrl-imx8mn.c",
    "fsl,imx8mp-iomuxc": "pinctrl/freescale/pinctrl-imx8mp.c",
    "fsl,imx93-iomuxc": "pinctrl/freescale/pinctrl-imx93.c",
    "fsl,imx8mm-gpc fsl,imx8mn-gpc fsl,imx8mp-gpc": "pmdomain/imx/gpcv2.c",
    "fsl,imx8mm-disp-blk-ctrl fsl,imx8mn-disp-blk-ctrl fsl,imx8mp-media-blk-ctrl":
        "pmdomain/imx/imx8m-blk-ctrl.c",
    "fsl,imx93-media-blk-ctrl": "pmdomain/imx/imx93-blk-ctrl.c",
    "fsl,imx93-src-slice": "pmdomain/imx/imx93-pd.c",
    "fsl,imx93-src": "soc/imx/imx93-src.c",
}
SOURCES = {name: source for names, source in OTHERS.items() for name in names.split()}
# The ADP5585's pins and its PWM are one node, with a driver each.
WITH_PWM_AND_PINS = {"adi,adp5585": "GPIO_ADP5585"}
# What an older kernel has in place of an option.
FORMERLY = {"PWM_RENESAS_RCAR": "PWM_RCAR", "DRM_MSM_KMS": "DRM_MSM"}
# These need no driver, or have one in every kernel.
DRIVERLESS = ("simple-bus", "fixed-clock", "fixed-factor-clock", "simple-mfd")


class Driver(NamedTuple):
    module: str
    options: tuple[str, ...]


# Built outside the kernel source, it needs these. panel-lvds selects the last two.
OURS = Driver("panel-auo-lvds", (
    "OF", "DRM", "BACKLIGHT_CLASS_DEVICE", "GPIOLIB", "PWM", "REGULATOR", "DRM_PANEL",
    "VIDEOMODE_HELPERS"))


def sources_of(node: Node) -> list[str]:
    found = [SOURCES[name] for name in node.strings("compatible")
             if name in SOURCES][:1]
    if (row := chain.row_of(node)) and row.is_mainline:
        found.append(f"gpu/drm/{row.source}")
    if controller := pwms.Pwm(node, ()).row:
        found.append(normpath(f"pwm/{controller.source}"))
    return found


def driver_of(node: Node) -> Optional[Driver]:
    """None: it is not known."""
    if panels.model_of(node):
        return OURS
    built = [BUILT[source] for source in sources_of(node)]
    if not built:
        return None
    options = [option for _, words in built for option in words.split()]
    options += [option for name, option in WITH_PWM_AND_PINS.items() if node.is_a(name)]
    return Driver(built[0][0], tuple(options))


def spell_out(options: tuple[str, ...]) -> str:
    return " and ".join(f"CONFIG_{option}" for option in options)
