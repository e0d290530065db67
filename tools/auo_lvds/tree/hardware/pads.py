# SPDX-License-Identifier: GPL-2.0-only
"""Pin multiplexing: the pads that each device claims through pinctrl, and what for."""

import re
from collections import defaultdict
from typing import Iterator, NamedTuple, Optional, Union

from auo_lvds.tree.hardware import imx_pads
from auo_lvds.tree.hardware.pwms import Pwm
from auo_lvds.tree.reading.fdt import Node, Spec

# The i.MX pin controllers whose fsl,pins has six cells per pad, and those with three.
IMX_MMIO = re.compile(r"fsl,imx(25|35|5\d|6\w+|7d|8m\w|9[13])-iomuxc.*")
IMX_SCU = re.compile(r"fsl,imx8(qm|qxp|dxl)-iomuxc")


class Pad(NamedTuple):
    controller: Node
    # The offset of its mux register, or else its name.
    key: Union[int, str]

    def __str__(self) -> str:
        return f"pad {self.key:#x}" if isinstance(self.key, int) else f"pad {self.key}"


class Setting(NamedTuple):
    """What one pinctrl group makes of a pad."""

    group: Node
    # The i.MX mux mode. None on other SoCs.
    mode: Optional[int]


def entries(node: Node, name: str, size: int) -> list[tuple[int, ...]]:
    cells = node.cells(name)
    return [cells[at:at + size] for at in range(0, len(cells) - size + 1, size)]


def pads_in(node: Node) -> Iterator[tuple[Union[int, str], Optional[int]]]:
    """The pads that one node of a group multiplexes, each with its i.MX mux mode."""
    controller = node.device
    compatible = controller.string("compatible")
    if IMX_MMIO.fullmatch(compatible):
        # A mux register of 0 stands for a pad that has none.
        yield from ((entry[0], entry[3] & imx_pads.MODE_MASK)
                    for entry in entries(node, "fsl,pins", 6) if entry[0])
    if IMX_SCU.fullmatch(compatible):
        yield from ((str(entry[0]), None) for entry in entries(node, "fsl,pins", 3))
    for bank, pin, _, _ in entries(node, "rockchip,pins", 4):
        yield f"gpio{bank}-{pin}", None
    size = 1 + (controller.number("#pinctrl-cells") or 1)
    yield from ((entry[0], None)
                for entry in entries(node, "pinctrl-single,pins", size))
    if compatible.startswith(("st,stm32", "mediatek,")):
        yield from ((str(cell >> 8), None) for cell in node.cells("pinmux"))
    if "brcm,function" in node:
        yield from ((f"gpio{pin}", None) for pin in node.cells("brcm,pins"))
    if "function" in node:
        names = (*node.strings("pins"), *node.strings("groups"))
        yield from ((name, None) for name in names if name)


def default_groups(device: Node) -> list[Node]:
    """Those that the driver core applies before the device's probe."""
    names = device.strings("pinctrl-names")
    if "default" not in names:
        return []
    return [group for group, _ in device.specs(f"pinctrl-{names.index('default')}")
            if group]


class Multiplexing:
    """The default pinctrl states of all the enabled devices of a device tree."""

    def __init__(self, root: Node) -> None:
        self.owners: dict[Node, list[Node]] = defaultdict(list)
        self.settings: dict[Pad, list[Setting]] = defaultdict(list)
        for device in root.walk():
            if "compatible" in device and not device.disabled_at:
                for group in dict.fromkeys(default_groups(device)):
                    self.owners[group].append(device)
        for group in self.owners:
            for node in group.walk():
                for key, mode in pads_in(node):
                    self.settings[Pad(node.device, key)].append(Setting(group, mode))

    def conflicts(self, devices: set[Node]) -> dict[tuple[Node, Node], Pad]:
        """One of these devices and a rival, with the first pad that both claim."""
        ours = {group: device for device in sorted(devices, key=str)
                for group in default_groups(device)
                if device in self.owners.get(group, ())}
        found: dict[tuple[Node, Node], Pad] = {}
        for pad, settings in self.settings.items():
            device = next((ours[group] for group, _ in settings if group in ours), None)
            rival = next((owner for group, _ in settings for owner in self.owners[group]
                          if owner is not device), None)
            if device and rival:
                found.setdefault((device, rival), pad)
        return found


def gpio_pad(gpio: Spec) -> Optional[tuple[Pad, int]]:
    """A GPIO's pad, and the mux mode that makes it a GPIO. None: they are not known."""
    chip, cells = gpio
    if not chip or not cells:
        return None
    for phandle, first, pin, count in entries(chip, "gpio-ranges", 4):
        controller = chip.root.phandles.get(phandle)
        soc = imx_pads.soc_of(controller) if controller else None
        if controller and soc and first <= cells[0] < first + count:
            offset = 4 * (pin + cells[0] - first)
            return Pad(controller, offset), soc.gpio_mode(offset)
    return None


def pwm_pads(pwm: Pwm) -> dict[Pad, int]:
    """Each pad that can carry this PWM, with its mux mode. Empty: it is not known."""
    address = (pwm.chip.cells("reg") or (0,))[0]
    return {Pad(node, offset): mode for node in pwm.chip.root.walk()
            if (soc := imx_pads.soc_of(node))
            for offset, mode in soc.pwms.get((address, pwm.channel[1]), {}).items()}


def is_expander(chip: Node) -> bool:
    """A chip on an I2C or SPI bus, whose pins the SoC does not multiplex."""
    bus = chip.device.parent
    return bool(bus and bus.name.startswith(("i2c", "spi")))
