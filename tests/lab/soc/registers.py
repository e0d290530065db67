# SPDX-License-Identifier: GPL-2.0-only
"""What a row of parts.py is made of, and where a node's registers are."""

from dataclasses import dataclass
from typing import Callable, NamedTuple, Optional

from auo_lvds.tree.reading.fdt import Node

# The SoC is moved up by this much, as tests/virtual-soc/mmio.c expects.
MMIO_BASE = 1 << 32
# Above that, each I2C bus has room for 256 registers at each address.
I2C_BASE, I2C_BUS_STEP, I2C_CHIP_STEP = 1 << 40, 1 << 16, 1 << 8
I2C_CONTROLLERS = ("fsl,imx21-i2c", "fsl,imx7ulp-lpi2c")

# A device's register, by its offset, as it was last written.
Read = Callable[[int], int]


class Reads(NamedTuple):
    """The bits of a register that are not what was written there."""

    offset: int
    ones: int = 0
    zeros: int = 0
    # These bits are those of the register at another offset.
    echoed: int = 0
    source: int = 0
    # The same for this many registers, so many bytes apart.
    times: int = 1
    step: int = 4


class Pulse(NamedTuple):
    period_ns: float
    high_ns: float


class Link(NamedTuple):
    """What an encoder sends."""

    links: int
    mapping: str
    # Its input clock over the clock of one link.
    divider: float


@dataclass(frozen=True)
class Part:
    modules: tuple[str, ...] = ()
    reads: tuple[Reads, ...] = ()
    # Of a chip on an I2C bus: the registers that do not start at 0, with their values.
    resets: tuple[tuple[int, int], ...] = ()
    # The registers that the functions below read.
    watched: tuple[int, ...] = ()
    # Each of those also answers at an offset that is this much higher.
    alias: int = 0
    # The name of the clock that it counts, or divides.
    clock: Optional[str] = None
    # A pin's level, by its number. None: it is an input.
    pin: Optional[Callable[[Read, int], Optional[bool]]] = None
    # A channel's output, from its number and the clock's rate. None: it is stopped.
    pwm: Optional[Callable[[Read, int, int], Optional[Pulse]]] = None
    # None: it sends nothing.
    lvds: Optional[Callable[[Read], Optional[Link]]] = None
    # The clock that it gives the next device, from the rate of its own.
    output_hz: Optional[Callable[[Read, int], float]] = None
    # It has no registers of its own, and uses those of its parent node.
    in_parent: bool = False


def field(value: int, top: int, bottom: int) -> int:
    return value >> bottom & (1 << top - bottom + 1) - 1


def buses(root: Node) -> list[Node]:
    return [node for node in root.walk() if node.is_a(*I2C_CONTROLLERS)]


def bus_base(bus: Node) -> int:
    return I2C_BASE + buses(bus.root).index(bus) * I2C_BUS_STEP


def base_of(node: Node) -> int:
    """These SoCs' buses translate no address. A multiplexer's channels are one bus."""
    address = (node.cells("reg") or (0,))[0]
    for above in node.lineage():
        if above is not node and above.is_a(*I2C_CONTROLLERS):
            return bus_base(above) + address * I2C_CHIP_STEP
    return MMIO_BASE + address
