# SPDX-License-Identifier: GPL-2.0-only
"""A PWM that a node names, and what its controller's driver is like."""

from typing import NamedTuple, Optional

from auo_lvds.tree.fdt import Node

# The kind that each controller is most like, from its driver in Linux 6.12.
KINDS = {"brcm,bcm2835-pwm": "bcm2835", "fsl,imx27-pwm": "imx27",
         "fsl,imx7ulp-pwm": "imx27", "nvidia,tegra20-pwm": "tegra",
         "renesas,pwm-rcar": "rcar", "rockchip,rk3328-pwm": "imx27",
         "samsung,exynos4210-pwm": "samsung", "st,stm32-pwm": "stm32",
         "ti,am3352-ehrpwm": "samsung"}
CANNOT_INVERT = ("rcar", "tegra")


class Pwm(NamedTuple):
    chip: Node
    cells: tuple[int, ...]

    @property
    def period_at(self) -> int:
        return int(len(self.cells) > 1)

    @property
    def period_ns(self) -> int:
        return self.cells[self.period_at] if self.cells else 0

    @property
    def inverted(self) -> bool:
        return len(self.cells) > 2 and bool(self.cells[2] & 1)

    @property
    def kind(self) -> str:
        return next((KINDS[name] for name in self.chip.strings("compatible")
                     if name in KINDS), "")

    @property
    def can_invert(self) -> bool:
        return len(self.cells) > 2 and self.kind not in CANNOT_INVERT


def pwm(node: Optional[Node]) -> Optional[Pwm]:
    chip = node.target("pwms") if node else None
    return Pwm(chip, node.cells("pwms")[1:]) if node and chip else None


def levels_fall(backlight: Node) -> bool:
    """A table that gives less duty for more light implies an inverter."""
    levels = backlight.cells("brightness-levels")
    return len(levels) > 1 and levels[0] > levels[-1]
