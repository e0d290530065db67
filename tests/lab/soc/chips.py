# SPDX-License-Identifier: GPL-2.0-only
"""The chips that boards have on an I2C bus, each as its driver in Linux 7.3 uses it."""

from typing import Optional

from lab.rig.encoders import mapping
from lab.soc.registers import Link, Part, Pulse, Read, Reads, field

# With this bit in a register's number, an expander goes on to the next register.
INCREMENT = 0x80
SN65_RESET = 0x09


def expander(banks: int) -> Part:
    """Its inputs, outputs, polarities and directions follow each other."""
    output, direction = banks, 3 * banks

    def pin(read: Read, number: int) -> Optional[bool]:
        bank, bit = divmod(number, 8)
        if read(direction + bank) >> bit & 1:
            return None
        return bool(read(output + bank) >> bit & 1)

    watched = (*range(output, output + banks), *range(direction, direction + banks))
    return Part(("gpio-pca953x",),
                tuple(Reads(first, echoed=0xff, source=output, times=banks, step=1)
                      for first in (0, INCREMENT)),
                tuple((first + offset, 0xff) for offset in watched
                      for first in (0, INCREMENT)), watched, INCREMENT, pin=pin)


def adp5585_pin(read: Read, number: int) -> Optional[bool]:
    bank, bit = divmod(number, 6)
    return bool(read(0x23 + bank) >> bit & 1) if read(0x27 + bank) >> bit & 1 else None


def adp5585_pwm(read: Read, channel: int, hz: int) -> Optional[Pulse]:
    off_us, on_us = (read(low) | read(low + 1) << 8 for low in (0x2f, 0x31))
    return Pulse((on_us + off_us) * 1000, on_us * 1000) if read(0x33) & 1 else None


def sn65_lvds(read: Read) -> Optional[Link]:
    if not read(SN65_RESET) & 1:
        return None
    value = read(0x18)
    return Link(1 if value & 0x10 else 2, mapping(value & 0x08, value & 0x02),
                field(read(0x0b), 7, 3) + 1)


def pca9450(device_id: int) -> Part:
    """BUCK4, which boards take their 3.3 V from, starts there."""
    return Part(("pca9450-regulator",), resets=((0, device_id), (0x1a, 0x6c)))


PARTS = {
    "nxp,pca9534 nxp,pca9538 nxp,pca9554 nxp,pcal6408 ti,tca6408 ti,tca9538 ti,tca9554":
        expander(1),
    "nxp,pca9535 nxp,pca9539 nxp,pca9555 nxp,pcal6416 nxp,pcal9555a ti,tca6416 "
    "ti,tca9535 ti,tca9539": expander(2),
    "nxp,pcal6524 ti,tca6424": expander(4),
    "adi,adp5585": Part(("adp5585", "gpio-adp5585", "pwm-adp5585"),
                        (Reads(0x15, echoed=0xff, source=0x23, times=2, step=1),),
                        ((0, 0x20),), (0x23, 0x24, 0x27, 0x28, *range(0x2f, 0x34)),
                        pin=adp5585_pin, pwm=adp5585_pwm),
    "nxp,pca9450a": pca9450(0x10),
    "nxp,pca9450b nxp,pca9450c": pca9450(0x30),
    "nxp,pca9451a nxp,pca9452": pca9450(0x90),
    "nxp,pf8100 nxp,pf8121a nxp,pf8200":
        Part(("pf8x00-regulator",), resets=((0, 0x42),)),
    "nxp,pca9543 nxp,pca9544 nxp,pca9545 nxp,pca9546 nxp,pca9547 nxp,pca9548":
        Part(("i2c-mux-pca954x",)),
    # Its PLL is locked.
    "ti,sn65dsi83 ti,sn65dsi84":
        Part(("ti-sn65dsi83",), (Reads(0x0a, ones=0x80),),
             watched=(SN65_RESET, 0x0b, 0x18), lvds=sn65_lvds),
}
