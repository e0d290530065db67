# SPDX-License-Identifier: GPL-2.0-only
"""The display drivers that the sandbox can run, and the node of each."""

from typing import NamedTuple

from auo_lvds.errors import ToolError

# The registers are in the sandbox's memory, where nothing else is.
PARTS = """clock: clock { compatible = "vboard,clock"; #clock-cells = <0>; };
    block_reset: block-reset { compatible = "vboard,block-reset"; #reset-cells = <1>; };
    oldi_io: syscon@1010000 { compatible = "syscon"; reg = <0x1010000 0x200>; };"""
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
    # The panel that it lights unless another is asked for.
    model: str = "b140xw03"


VIDEOS = {
    "ltdc": Video("U-Boot's own driver for the STM32's LTDC", LTDC),
    "tidss": Video("U-Boot's own tidss driver", TIDSS, "b101uan02"),
    "ipu": Video("a stand-in for the i.MX6's IPU", 'compatible = "vboard,ipu";'),
    "lcdif": Video("a stand-in for the i.MX8MP's lcdif",
                   'compatible = "vboard,lcdif";'),
    "tegra": Video("a stand-in for Tegra's display", 'compatible = "vboard,tegra";'),
    "unknown": Video("a stand-in that has no row", 'compatible = "vboard,display";'),
}
REAL = ("ltdc", "tidss")


def real(name: str) -> Video:
    if name not in REAL:
        raise ToolError(f"VIDEO is '{name}'; the real drivers here are "
                        + " and ".join(REAL))
    return VIDEOS[name]
