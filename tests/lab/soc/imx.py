# SPDX-License-Identifier: GPL-2.0-only
"""The i.MX SoCs' own devices, each as its driver in Linux 7.3 uses it."""

from typing import Callable, Optional

from lab.rig.encoders import mapping
from lab.soc.registers import Link, Part, Pulse, Read, Reads, field

ALL = 0xffffffff


def gpio(module: str, data: int, direction: int, level: int) -> Part:
    def pin(read: Read, number: int) -> Optional[bool]:
        return bool(read(data) >> number & 1) if read(direction) >> number & 1 else None

    return Part((module,), (Reads(level, echoed=ALL, source=data),),
                watched=(data, direction), pin=pin)


def pulse(tick_ns: float, period: int, duty: int, inverted: bool) -> Pulse:
    duty = min(duty, period)
    return Pulse(period * tick_ns, (period - duty if inverted else duty) * tick_ns)


def imx27_pwm(read: Read, channel: int, hz: int) -> Optional[Pulse]:
    control = read(0)
    if not control & 1:
        return None
    return pulse(1e9 * (field(control, 15, 4) + 1) / hz, read(0x10) + 2, read(0x0c),
                 field(control, 19, 18) == 1)


def tpm_pwm(read: Read, channel: int, hz: int) -> Optional[Pulse]:
    edges = field(read(0x20 + 8 * channel), 3, 2)
    if not edges or not field(read(0x10), 4, 3):
        return None
    return pulse(1e9 * (1 << field(read(0x10), 2, 0)) / hz, read(0x18) + 1,
                 read(0x24 + 8 * channel), edges == 1)


def ldb(control: int, phy: int, is_on: Callable[[int], bool]) -> Part:
    def lvds(read: Read) -> Optional[Link]:
        value = read(control)
        if not (value & 5 and is_on(read(phy))):
            return None
        return Link(2 if value & 0x10 else 1, mapping(value & 0xa0, value & 0x140), 7)

    return Part(("fsl-ldb",), watched=(control, phy), clock="ldb", lvds=lvds,
                in_parent=True)


def dsim_hz(read: Read, hz: int) -> float:
    """The clock lane runs at half the bit rate."""
    pll = read(0x94)
    return hz * field(pll, 13, 4) / (field(pll, 19, 14) << field(pll, 3, 1)) / 2


def imx8m_plls(*offsets: int) -> tuple[Reads, ...]:
    return tuple(Reads(offset, ones=1 << 31) for offset in offsets)


def gpc(up: int, down: int, handshake: int) -> Part:
    """Each request is done at once."""
    return Part(reads=(Reads(up, zeros=ALL), Reads(down, zeros=ALL),
                       Reads(handshake, zeros=0xffff0000)))


IMX8M_PLLS = imx8m_plls(0, 0x14, 0x28, 0x50, 0x64, 0x74, 0x84, 0x94, 0x104, 0x114)
# The boot ROM leaves the two system PLLs at 800 and 1000 MHz.
IMX8MP_SYSTEM_PLLS = (Reads(0x98, ones=200 << 12 | 3 << 4 | 1),
                      Reads(0x108, ones=250 << 12 | 3 << 4 | 1))
# Each is locked, and shows the numerator that it has taken.
IMX93_PLLS = (Reads(0x10f0, ones=1, echoed=0xfffffffc, source=0x1040, times=3,
                    step=0x200),)
# Linux may touch each clock root and each gate.
IMX93_OWNERS = (Reads(0x30, ones=0xffff0200, times=0x80, step=0x80),
                Reads(0x8030, ones=0xffff0200, times=0x100, step=0x40))

PARTS = {
    "fsl,imx8mp-anatop": Part(reads=IMX8M_PLLS + IMX8MP_SYSTEM_PLLS),
    "fsl,imx8mm-anatop": Part(reads=IMX8M_PLLS),
    "fsl,imx93-anatop": Part(reads=IMX93_PLLS),
    "fsl,imx8mp-ccm": Part(("clk-imx8mp", "pinctrl-imx8mp")),
    "fsl,imx8mm-ccm": Part(("clk-imx8mm", "pinctrl-imx8mm")),
    "fsl,imx8mn-ccm": Part(("clk-imx8mn", "pinctrl-imx8mn")),
    "fsl,imx93-ccm": Part(("clk-imx93", "pinctrl-imx93"), IMX93_OWNERS),
    "fsl,imx8mp-gpc": gpc(0xd8, 0xe4, 0x190),
    "fsl,imx8mm-gpc fsl,imx8mn-gpc": gpc(0xf8, 0x104, 0x1fc),
    "fsl,imx93-src-slice": Part(("imx93-src", "imx93-pd"),
                                (Reads(0xb4, ones=1, zeros=0x110),)),
    "fsl,imx8mp-media-blk-ctrl fsl,imx8mm-disp-blk-ctrl fsl,imx8mn-disp-blk-ctrl":
        Part(("imx8m-blk-ctrl",)),
    "fsl,imx93-media-blk-ctrl": Part(("imx93-blk-ctrl",)),

    # The mux registers of all their pads.
    "fsl,imx8mp-iomuxc fsl,imx8mm-iomuxc fsl,imx8mn-iomuxc fsl,imx93-iomuxc":
        Part(watched=tuple(range(0, 0x260, 4))),

    "fsl,imx35-gpio": gpio("gpio-mxc", 0, 4, 8),
    "fsl,imx8ulp-gpio": gpio("gpio-vf610", 0x40, 0x54, 0x50),
    # A reset is over at once.
    "fsl,imx27-pwm": Part(("pwm-imx27",), (Reads(0, zeros=8),), watched=(0, 0x0c, 0x10),
                          clock="per", pwm=imx27_pwm),
    "fsl,imx7ulp-pwm": Part(("pwm-imx-tpm",), (Reads(4, ones=4),),
                            watched=(0x10, 0x18, *range(0x20, 0x40, 4)), clock="",
                            pwm=tpm_pwm),

    # A frame has always just ended.
    "fsl,imx8mp-lcdif fsl,imx93-lcdif":
        Part(("imx-lcdif",), (Reads(0x24, ones=4), Reads(0x214, zeros=1 << 30)),
             clock="pix"),
    "fsl,imx6sx-lcdif":
        Part(("mxsfb",), (Reads(0, zeros=0xc0000001), Reads(0x10, ones=1 << 9)),
             clock="pix"),
    # Its PLL is stable, and its lanes are ready.
    "fsl,imx8mm-mipi-dsim fsl,imx8mp-mipi-dsim":
        Part(("samsung-dsim",), (Reads(4, ones=0x8000050f),), watched=(0x94,),
             clock="sclk_mipi", output_hz=dsim_hz),
    "fsl,imx8mp-ldb": ldb(0x5c, 0x128, lambda phy: bool(phy & 3)),
    "fsl,imx93-ldb": ldb(0x20, 0x24, lambda phy: phy & 3 == 1),
}
