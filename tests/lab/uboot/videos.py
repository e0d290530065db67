# SPDX-License-Identifier: GPL-2.0-only
"""The display drivers that the sandbox can run, and the node of each."""

from typing import NamedTuple

from auo_lvds.errors import ToolError

# The registers are in the sandbox's memory, where nothing else is.
PARTS = """clock: clock { compatible = "vboard,clock"; #clock-cells = <0>; };
    block_reset: block-reset { compatible = "vboard,block-reset"; #reset-cells = <1>; };
    oldi_io: syscon@1010000 { compatible = "syscon"; reg = <0x1010000 0x200>; };
    gpr: gpr@1020000 { compatible = "fsl,imx6q-iomuxc-gpr"; reg = <0x1020000 0x38>; };
    """
LTDC = """compatible = "st,stm32-ltdc"; reg = <0x1000000 0x400>; clocks = <&clock>;
    resets = <&block_reset 0>;"""
BLOCKS = ("common", "vidl1", "vid", "ovr1", "ovr2", "vp1", "vp2")
TIDSS = f"""compatible = "ti,am625-dss"; ti,am65x-oldi-io-ctrl = <&oldi_io>;
    reg = <{" ".join(f"0x100{n}000 0x1000" for n in range(len(BLOCKS)))}>;
    reg-names = {", ".join(f'"{name}"' for name in BLOCKS)};
    clocks = <&clock>, <&clock>; clock-names = "fck", "vp1";"""


class Video(NamedTuple):
    what: str
    node: str
    # The panel that the demo uses unless another is asked for.
    model: str = "b140xw03"


VIDEOS = {
    "ltdc": Video("U-Boot's own driver for the STM32MP15's LTDC",
                  f"{LTDC} version = <0x010300>;"),
    "ltdc-150": Video("U-Boot's own driver for the 150 MHz version of the LTDC",
                      f"{LTDC} version = <0x020101>;", "b140rw02"),
    "tidss": Video("U-Boot's own tidss driver", TIDSS, "b101uan02"),
    "ipu": Video("a stub for the i.MX6's IPU", 'compatible = "vboard,ipu";'),
    "lcdif": Video("a stub for the i.MX8MP's lcdif",
                   'compatible = "vboard,lcdif";'),
    "tegra": Video("a stub for Tegra's display", 'compatible = "vboard,tegra";'),
    "unknown": Video("a stub with no table entry", 'compatible = "vboard,display";'),
}
REAL = ("ltdc", "ltdc-150", "tidss")
# These panels need more than the 90 MHz of the STM32MP15.
FASTER = {"b101uan02": "tidss", "b140rw02": "ltdc-150", "b154sw01": "ltdc-150"}


def suited_to(model: str) -> str:
    return FASTER.get(model, "ltdc")


def real(name: str) -> Video:
    if name not in REAL:
        raise ToolError(f"VIDEO is '{name}'; the real drivers here are "
                        + ", ".join(REAL))
    return VIDEOS[name]
