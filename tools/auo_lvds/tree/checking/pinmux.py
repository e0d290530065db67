# SPDX-License-Identifier: GPL-2.0-only
"""Checks of the pin multiplexing, as far as the device tree shows it."""

from typing import Iterator, NamedTuple, Optional

from auo_lvds.tree.checking import resources
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.checking.codes import Code
from auo_lvds.tree.checking.findings import Aspect, listed, name_of
from auo_lvds.tree.hardware import pads, pwms, rails
from auo_lvds.tree.hardware.pads import Multiplexing
from auo_lvds.tree.reading.fdt import Node, Spec


class Gpio(NamedTuple):
    """A GPIO of the SoC that the power sequence switches."""

    node: Node
    name: str
    spec: Spec
    aspect: Aspect

    def __str__(self) -> str:
        return f"{self.name} of {name_of(self.node)}"


def behind_delay(spec: Spec) -> Spec:
    chip, cells = spec
    if chip and cells and chip.is_a("gpio-delay"):
        return next(iter(chip.specs("gpios", "gpio")[cells[0]:]), spec)
    return spec


def gpios(board: Board) -> Iterator[Gpio]:
    bridges = [stage.node for stage in board.chain.stages] if board.chain else []
    wanted = [(node, name, Aspect.PICTURE) for node in bridges
              for name in node.gpio_lists]
    wanted += [(board.panel, name,
                Aspect.VDD if name == "enable-gpios" else Aspect.BACKLIGHT)
               for name in board.panel.gpio_lists]
    if board.backlight:
        wanted += [(board.backlight, name, Aspect.BACKLIGHT)
                   for name in board.backlight.gpio_lists]
    wanted += [(node, rails.gpio_of(node), aspect)
               for node, aspect in resources.regulators(board).items()
               if "regulator-always-on" not in node]
    for node, name, aspect in wanted:
        for spec in map(behind_delay, node.specs(name, "gpio")[:1]):
            if spec.provider and not pads.is_expander(spec.provider):
                yield Gpio(node, name, spec, aspect)


def soc_pwm(board: Board) -> Optional[pwms.Pwm]:
    pwm = pwms.pwm(board.backlight or board.panel)
    return pwm if pwm and not pads.is_expander(pwm.chip) else None


def check_gpio(board: Board, muxing: Multiplexing, gpio: Gpio) -> bool:
    """Returns whether the device tree shows what its pad is."""
    found = pads.gpio_pad(gpio.spec)
    if not found or found[0] not in muxing.settings:
        return False
    pad, gpio_mode = found
    for group, mode in muxing.settings[pad]:
        if mode != gpio_mode:
            board.cannot(gpio.aspect, Code.PAD_FUNCTION, gpio.node,
                         f"{gpio.name} is on {pad}, which {name_of(group)} of "
                         f"{name_of(muxing.owners[group][0])} sets to mux mode {mode}",
                         "Use another GPIO, or disable that device, or set the pad to "
                         f"mux mode {gpio_mode}.")
            break
    return True


def check_pwm(board: Board, muxing: Multiplexing, pwm: pwms.Pwm) -> bool:
    """Returns whether the pads that can carry it are known."""
    choices = pads.pwm_pads(pwm)
    if not choices or pwm.chip.disabled_at:
        return False
    found = [(pad, setting) for pad in choices
             for setting in muxing.settings.get(pad, ())]
    if any(setting.mode == choices[pad] for pad, setting in found):
        return True
    own = pads.default_groups(pwm.chip)
    for pad, (group, mode) in found:
        if group in own:
            board.cannot(Aspect.BACKLIGHT, Code.PAD_FUNCTION, group,
                         f"sets {pad} to mux mode {mode}, so it is not the output of "
                         f"{name_of(pwm.chip)}", f"Set it to mux mode {choices[pad]}.")
            return True
    board.needs(Aspect.BACKLIGHT, Code.PAD_MISSING, pwm.chip,
                f"no pinctrl group connects its channel {pwm.channel[1]} to a pad")
    return True


def conflicts(board: Board, muxing: Multiplexing) -> None:
    for (device, rival), pad in muxing.conflicts(set(resources.needed(board))).items():
        message = (f"{pad} is also claimed by {name_of(rival)}, so the second of the "
                   "two fails its probe")
        # A GPIO controller normally probes first, so it is the rival that fails.
        if "gpio-controller" in device:
            board.warn(Code.PAD_CONFLICT, device, message)
        else:
            board.cannot(Aspect.PICTURE, Code.PAD_CONFLICT, device, message)


def multiplexing(board: Board) -> None:
    muxing = Multiplexing(board.panel.root)
    conflicts(board, muxing)
    unchecked = [str(gpio) for gpio in gpios(board)
                 if not check_gpio(board, muxing, gpio)]
    if (pwm := soc_pwm(board)) and not check_pwm(board, muxing, pwm):
        unchecked.append(f"the output of {name_of(pwm.chip)}")
    if unchecked:
        board.note(Code.PINMUX_NOT_CHECKED, board.panel,
                   f"the pin multiplexing was not checked for {listed(unchecked)}")


CHECKS = (multiplexing,)
