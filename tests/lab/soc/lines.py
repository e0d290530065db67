# SPDX-License-Identifier: GPL-2.0-only
"""Follow the drivers' writes, to the levels on the panel's connector."""

from typing import Callable, Optional

from auo_lvds.trace.guestlog import Log
from auo_lvds.trace.waveform import Duty, Edge, Waveform
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import imx_pads, pwms, rails
from auo_lvds.tree.hardware.pads import Pad
from auo_lvds.tree.reading.fdt import Node, Spec
from lab.rig.board import GPIOS
from lab.soc import chips, parts, tree
from lab.soc.registers import Link, Pulse, Read

Level = Callable[[], bool]
ACTIVE_LOW = 1
SETTLED_NS = 2_000_000


class Unreadable(Exception):
    """A signal comes from this node, whose registers no table entry explains."""


def settled(pulses: list[tuple[int, Optional[Pulse]]]) -> list[Duty]:
    """A running PWM is changed by several writes. What lies between is not checked."""
    duties = []
    for (_, before), (ns, pulse), (next_ns, _) in zip(pulses, pulses[1:], pulses[2:]):
        if pulse and (not before or next_ns - ns > SETTLED_NS):
            duties.append(Duty(ns, round(pulse.period_ns), round(pulse.high_ns)))
    return duties


class Connector:
    def __init__(self, board: Board, log: Log) -> None:
        self.board, self.log = board, log
        self.written = {parts.base_of(node) + offset: value
                        for node, part in parts.enabled(board.panel.root)
                        for offset, value in part.resets}
        self.aliases = {parts.base_of(node) + offset + part.alias: part.alias
                        for node, part in parts.enabled(board.panel.root)
                        for offset in part.watched}
        clocked = tree.clocked(board.panel.root)
        # The first rate that is reported for each node's clock, with the panel on.
        self.hz = {clocked[at]: hz for at, hz in reversed(log.values("clock"))}
        self.levels: dict[str, Level] = {}
        self.unreadable: dict[str, str] = {}
        self.pulse: Callable[[], Optional[Pulse]] = lambda: None
        # What the encoder sent when it started, and the clock that it was given.
        self.link: Optional[Link] = None
        self.link_input_hz: Optional[float] = None
        self.wire()

    def reader(self, node: Node) -> Read:
        base = parts.base_of(node)
        return lambda offset: self.written.get(base + offset, 0)

    def pin(self, spec: Spec, low: Optional[bool] = None) -> Level:
        """A pin that nobody has driven counts as off."""
        chip, cells = spec
        assert chip
        if chip.is_a("gpio-delay"):
            return self.pin(chip.specs("gpios", "gpio")[cells[0]])
        part = parts.part_of(chip)
        if not part or not part.pin:
            raise Unreadable(chip)
        level, read = part.pin, self.reader(chip)
        active = not (cells[-1] & ACTIVE_LOW if low is None else low)
        return lambda: level(read, cells[0]) == active

    def gpio(self, node: Node, name: str) -> Level:
        return self.pin(node.specs(name, "gpio")[0])

    def rail(self, rail: rails.Rail) -> Level:
        """It is on while each of its switches is."""
        switches = []
        while node := rail.switch:
            if not rails.is_discrete(node):
                raise Unreadable(node)
            switches.append(self.pin(node.specs(rails.gpio_of(node), "gpio")[0],
                                     "enable-active-high" not in node))
            rail = rails.Rail(rail.chain[rail.chain.index(node) + 1:])
        return lambda: all(is_on() for is_on in switches)

    def pwm(self, pwm: pwms.Pwm) -> Level:
        """A stopped PWM's pin is low. An inverted one is taken to have an inverter."""
        part = parts.part_of(pwm.chip)
        if not part or not part.pwm:
            raise Unreadable(pwm.chip)
        output, read, hz = part.pwm, self.reader(pwm.chip), self.hz.get(pwm.chip) or 1

        def pulse() -> Optional[Pulse]:
            found = output(read, pwm.channel[1], hz)
            if found and pwm.inverted:
                return found._replace(high_ns=found.period_ns - found.high_ns)
            return found

        self.pulse = pulse
        return lambda: bool(found.high_ns) if (found := pulse()) else pwm.inverted

    def input_hz(self) -> Optional[float]:
        """The encoder has a clock of its own, or divides that of what feeds it."""
        assert self.board.chain
        for node, _ in self.board.chain.stages[:2]:
            part = parts.part_of(node)
            if part and node in self.hz:
                hz = node.number("samsung,pll-clock-frequency") or self.hz[node]
                return part.output_hz(self.reader(node), hz) if part.output_hz else hz
        return None

    def lvds(self, encoder: Node) -> Level:
        part = parts.part_of(encoder)
        if not part or not part.lvds:
            raise Unreadable(encoder)
        sent, read = part.lvds, self.reader(encoder)
        enable = None
        if "enable-gpios" in encoder:
            enable = self.gpio(encoder, "enable-gpios")

        def level() -> bool:
            if enable and not enable():
                self.written.pop(parts.base_of(encoder) + chips.SN65_RESET, None)
            link = sent(read)
            if link and not self.link:
                self.link, self.link_input_hz = link, self.input_hz()
            return bool(link)

        return level

    def add(self, line: str, make: Callable[..., Level], *wiring: object) -> None:
        try:
            if line not in self.levels:
                self.levels[line] = make(*wiring)
        except Unreadable as error:
            self.unreadable[line] = str(error)

    def wire(self) -> None:
        board, light = self.board, self.board.backlight or Node()
        assert board.chain
        self.add("lvds", self.lvds, board.chain.device)
        if board.vdd.switch:
            self.add("vdd", self.rail, board.vdd)
        for node, name in ((board.panel, "vled-supply"), (light, "power-supply")):
            rail = rails.rail(node, name)
            is_vdd = node is light and rail.switch is board.vdd.switch
            if rail.switch and not is_vdd:
                self.add("vled", self.rail, rail)
        pins = [(line, board.panel, f"{line}-gpios") for line in GPIOS]
        pins += [("led-enable", light, "enable-gpios"), ("pwm", light, "gpios")]
        for line, node, name in pins:
            if name in node:
                self.add(line, self.gpio, node, name)
        if pwm := pwms.pwm(board.backlight or board.panel):
            self.add("pwm", self.pwm, pwm)
        elif board.backlight and "gpios" not in light:
            self.unreadable["pwm"] = str(light)

    def mux_mode(self, pad: Pad) -> Optional[int]:
        """None: no driver has set it."""
        assert isinstance(pad.key, int)
        value = self.written.get(parts.base_of(pad.controller) + pad.key)
        return None if value is None else value & imx_pads.MODE_MASK

    def high(self) -> set[str]:
        return {line for line, level in self.levels.items() if level()}

    def waveform(self, since_ns: int) -> Waveform:
        """What came before since_ns only sets the levels that are found."""
        wave = Waveform(set(self.levels), set(), [], end_ns=self.log.records[-1].ns)
        before = wave.found = self.high()
        pulses: list[tuple[int, Optional[Pulse]]] = [(0, None)]
        for record in self.log.of("write"):
            address, value = record.numbers
            self.written[address - self.aliases.get(address, 0)] = value
            now = self.high()
            if record.ns < since_ns:
                before = wave.found = now
                continue
            wave.edges += [Edge(line, line in now, record.ns)
                           for line in self.levels if line in now ^ before]
            before, pulse = now, self.pulse() if "pwm" in now else None
            if pulse != pulses[-1][1]:
                pulses.append((record.ns, pulse))
        wave.duties = settled([*pulses, (wave.end_ns, None)])
        return wave
