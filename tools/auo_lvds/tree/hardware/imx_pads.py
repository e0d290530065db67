# SPDX-License-Identifier: GPL-2.0-only
"""The mux modes that connect an i.MX pad to a GPIO or a PWM.

A pad is named by the offset of its mux register. A test compares these tables with the
kernel's imx*-pinfunc.h.
"""

from typing import NamedTuple, Optional

from auo_lvds.tree.reading.fdt import Node

MODE_MASK = 0x7
GPIO_MODE = 5


class Soc(NamedTuple):
    # The pads whose first function, mode 0, is a GPIO.
    gpio_first: range
    # By a PWM's address and channel: each pad that can carry it, with the mux mode.
    pwms: dict[tuple[int, int], dict[int, int]]

    def gpio_mode(self, offset: int) -> int:
        return 0 if offset in self.gpio_first else GPIO_MODE


PWM1, PWM2, PWM3, PWM4 = ((0x30660000 + 0x10000 * n, 0) for n in range(4))
TPM1, TPM2 = 0x44310000, 0x44320000
TPM3, TPM4, TPM5, TPM6 = 0x424e0000, 0x424f0000, 0x42500000, 0x42510000

IMX8MM = Soc(range(0x28, 0x68), {
    PWM1: {0x2c: 1, 0x1f0: 1, 0x230: 1}, PWM2: {0x5c: 5, 0x1ec: 1, 0x22c: 1},
    PWM3: {0x60: 5, 0x1e8: 1, 0x228: 1}, PWM4: {0x64: 5, 0x1e4: 1, 0x224: 1}})
IMX8MN = Soc(range(0x28, 0x68), {
    PWM1: IMX8MM.pwms[PWM1] | {0x48: 2}, PWM2: IMX8MM.pwms[PWM2] | {0x4c: 2, 0x54: 1},
    PWM3: IMX8MM.pwms[PWM3] | {0x50: 2}, PWM4: IMX8MM.pwms[PWM4]})
IMX8MP = Soc(range(0x14, 0x54), {
    PWM1: {0x18: 1, 0x34: 2, 0x144: 2, 0x1dc: 1, 0x21c: 1},
    PWM2: {0x38: 2, 0x40: 2, 0x48: 5, 0x134: 2, 0x1d8: 1, 0x218: 1},
    PWM3: {0x3c: 2, 0x4c: 5, 0x130: 2, 0x1d4: 1, 0x214: 1},
    PWM4: {0x50: 5, 0x12c: 2, 0x1d0: 1, 0x210: 1}})
IMX93 = Soc(range(0x10, 0x88), {
    **{(TPM1, channel): {0x180 + 4 * channel: 3} for channel in range(4)},
    **{(TPM2, channel): {0x170 + 4 * channel: 3} for channel in range(4)},
    (TPM3, 0): {0x20: 1}, (TPM3, 1): {0x60: 6}, (TPM3, 2): {0x40: 1},
    (TPM3, 3): {0x70: 4}, (TPM4, 0): {0x24: 1}, (TPM4, 1): {0x64: 6},
    (TPM4, 2): {0x44: 1}, (TPM4, 3): {0x74: 4}, (TPM5, 0): {0x28: 1},
    (TPM5, 1): {0x68: 4}, (TPM5, 2): {0x58: 6}, (TPM5, 3): {0x78: 4},
    (TPM6, 0): {0x30: 4}, (TPM6, 1): {0x6c: 4}, (TPM6, 2): {0x5c: 6},
    (TPM6, 3): {0x7c: 4}})

SOCS = {"fsl,imx8mm-iomuxc": IMX8MM, "fsl,imx8mn-iomuxc": IMX8MN,
        "fsl,imx8mp-iomuxc": IMX8MP, "fsl,imx93-iomuxc": IMX93}


def soc_of(controller: Node) -> Optional[Soc]:
    return SOCS.get(controller.string("compatible"))
