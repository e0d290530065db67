# SPDX-License-Identifier: GPL-2.0-only
"""A consumer's PWM, and what its controller can do."""

from typing import NamedTuple, Optional

from auo_lvds.tree.reading.fdt import Node


class Controller(NamedTuple):
    # The file under drivers/pwm in Linux 7.3 that this was read from.
    source: str
    # The virtual board's PWM that it is most like.
    quirks: str
    inverts: bool = True
    # Of the periods that a backlight could use. None: it has them all.
    longest_ns: Optional[int] = None


CONTROLLERS = {
    "adi,adp5585": Controller("pwm-adp5585.c", "imx27", inverts=False),
    "allwinner,sun8i-h3-pwm": Controller("pwm-sun4i.c", "imx27"),
    # 256 steps of at most 64 ticks at 133 MHz. The next that every SoC has is 16 ms.
    "atmel,hlcdc-pwm": Controller("pwm-atmel-hlcdc.c", "8-bit", longest_ns=123000),
    "brcm,bcm2835-pwm": Controller("pwm-bcm2835.c", "bcm2835"),
    "fsl,imx27-pwm": Controller("pwm-imx27.c", "imx27"),
    "fsl,imx7ulp-pwm": Controller("pwm-imx-tpm.c", "imx27"),
    "mediatek,mt8183-disp-pwm": Controller("pwm-mtk-disp.c", "imx27", inverts=False),
    "nvidia,tegra20-pwm": Controller("pwm-tegra.c", "tegra", inverts=False),
    "qcom,pm8350c-pwm": Controller("../leds/rgb/leds-qcom-lpg.c", "lpg", inverts=False),
    "renesas,pwm-rcar": Controller("pwm-rcar.c", "rcar", inverts=False),
    "renesas,tpu": Controller("pwm-renesas-tpu.c", "bcm2835"),
    "rockchip,rk2928-pwm": Controller("pwm-rockchip.c", "imx27", inverts=False),
    "rockchip,rk3328-pwm": Controller("pwm-rockchip.c", "imx27"),
    "samsung,exynos4210-pwm": Controller("pwm-samsung.c", "samsung"),
    "st,stm32-pwm": Controller("pwm-stm32.c", "stm32"),
    "ti,am3352-ecap": Controller("pwm-tiecap.c", "bcm2835"),
    "ti,am3352-ehrpwm": Controller("pwm-tiehrpwm.c", "samsung"),
    "ti,omap-dmtimer-pwm": Controller("pwm-omap-dmtimer.c", "samsung"),
}


class Pwm(NamedTuple):
    chip: Node
    cells: tuple[int, ...]

    @property
    def period_at(self) -> int:
        return int(len(self.cells) > 1)

    @property
    def channel(self) -> tuple[Node, int]:
        return self.chip, self.cells[0] if self.period_at else 0

    @property
    def period_ns(self) -> int:
        return self.cells[self.period_at] if self.cells else 0

    @property
    def inverted(self) -> bool:
        return len(self.cells) > 2 and bool(self.cells[2] & 1)

    @property
    def row(self) -> Optional[Controller]:
        return next((CONTROLLERS[name] for name in self.chip.strings("compatible")
                     if name in CONTROLLERS), None)

    @property
    def can_invert(self) -> bool:
        return len(self.cells) > 2 and (not self.row or self.row.inverts)

    def can_make(self, period_ns: int) -> bool:
        return not (self.row and self.row.longest_ns) \
            or period_ns <= self.row.longest_ns


def pwm(node: Optional[Node]) -> Optional[Pwm]:
    """The first one. The kernel ignores any cells that follow it."""
    chip = node.target("pwms") if node else None
    if not node or not chip:
        return None
    return Pwm(chip, node.cells("pwms")[1:1 + chip.number("#pwm-cells")])


def users(wanted: Pwm) -> list[Node]:
    """The enabled nodes that name this channel."""
    return [node for node in wanted.chip.root.walk()
            for chip, cells in node.specs("pwms", "pwm")
            if chip and Pwm(chip, cells).channel == wanted.channel
            and not node.disabled_at]


def has_sibling(wanted: Pwm) -> bool:
    """Whether its controller has another channel in use, which may share a period."""
    return any(chip is wanted.chip and Pwm(chip, cells).channel != wanted.channel
               for node in wanted.chip.root.walk() if not node.disabled_at
               for chip, cells in node.specs("pwms", "pwm") if chip)


def levels_fall(backlight: Node) -> bool:
    """A table that gives less duty for more light implies an inverter."""
    levels = backlight.cells("brightness-levels")
    return len(levels) > 1 and levels[0] > levels[-1]
