# SPDX-License-Identifier: GPL-2.0-only
"""Move a real board's panel onto the virtual board, with all that it depends on."""

from typing import Optional

from auo_lvds.errors import ToolError
from auo_lvds.tree.checking import power as check_power, resources
from auo_lvds.tree.checking.board import Board
from auo_lvds.tree.hardware import pwms, rails, suppliers
from auo_lvds.tree.hardware.chain import PIXELS, Chain, enable_delays_ms, order_of
from auo_lvds.tree.reading.fdt import Node
from lab.rig import encoders
from lab.rig.board import GPIOS, PARTS, PWMS, RAILS
from lab.rig.pins import LINES, PINS

REGULATOR = ("regulator-always-on", "regulator-boot-on", "startup-delay-us",
             "off-on-delay-us", "regulator-enable-ramp-delay", "enable-active-high")
BACKLIGHT = ("brightness-levels", "default-brightness-level", "num-interpolated-steps",
             "post-pwm-on-delay-ms", "pwm-off-delay-ms", "default-on")
PANEL = ("compatible", "data-", "auo,", "width-mm", "height-mm", "rotation",
         "default-brightness")
TIMING = ("clock", "h", "v", "de-", "pixelclk")
UNREADABLE = ("gpio-latch", "ti,tpic2810")
REAL_ENCODERS = {"lvds-encoder": "lvds-encoder", "ti,sn65dsi83": "sn65dsi84",
                 "ti,sn65dsi84": "sn65dsi84", "fsl,imx6sx-ldb": "imx6sx-ldb",
                 "fsl,imx8mp-ldb": "imx8mp-ldb", "fsl,imx93-ldb": "imx93-ldb"}
ACTIVE_LOW = 1


def copy(node: Node, prefixes: tuple[str, ...]) -> str:
    return "".join(f"{name} = [{value.hex()}];" for name, value in node.props.items()
                   if name.startswith(prefixes))


def wiring_for(chain: Chain) -> encoders.Wiring:
    if not chain.encoder:
        raise ToolError(f"cannot move {chain.device}: the order of its driver, for "
                        f"{chain.device.string('compatible')}, is not known")
    names = chain.device.strings("compatible") if chain.encoder.is_mainline else []
    return encoders.WIRING[next((REAL_ENCODERS[name] for name in names
                                 if name in REAL_ENCODERS), "own")]


class Transplant:
    """A wiring of the virtual board that is made from a device tree, not by hand."""

    def __init__(self, board: Board, eeprom: bytes = b"") -> None:
        self.board = board
        self.sheet = board.sheet
        # The lines that can move, and those that share a pin with another.
        self.moving = {"lvds"}
        self.twins: dict[str, str] = {}
        self.modules: list[str] = []
        self.params: dict[str, object] = {}
        self.nodes: list[str] = []
        self.after = ""
        # Which parts are mainline's drivers, which are stubs, and what is left out.
        self.real: list[str] = []
        self.stubs: list[str] = []
        self.unmodelled = ["the clock tree", "pin multiplexing", "the boot loader",
                           "voltages and their ramps"]
        self.pins: dict[object, int] = {}
        self.labels: dict[Node, str] = {}
        self.high: set[int] = set()
        self.active_low = self.unreadable = 0

        resources.enabled(board)
        if board.findings:
            raise ToolError(f"cannot move {board.findings[0].text}")
        if not board.chain:
            raise ToolError(f"cannot move {board.panel}: no encoder is linked to it")
        self.wiring = wiring_for(board.chain)
        panel = self.panel(eeprom) + self.video(board.chain)
        self.unmodelled += [f"{node}, which holds VDD on"
                            for node in check_power.holders(board)]
        self.source = f"""/ {{ {PARTS} {"".join(self.nodes)}
            panel: panel {{ {panel} }}; }}; {self.after}"""

    @property
    def arguments(self) -> str:
        params: dict[str, object]
        params = {"levels": sum(1 << pin for pin in self.high), **self.params,
                  "gpio_active_low": self.active_low,
                  "gpio_unreadable": self.unreadable}
        return " ".join(f"{name}={value}" for name, value in params.items())

    def pin(self, key: object, line: str) -> int:
        """The connector's line if one is named and the pin is new, else a spare one."""
        if key not in self.pins:
            spare = (n for n in range(LINES.index("spare"), PINS)
                     if n not in self.pins.values())
            self.pins[key] = LINES.index(line) if line else next(spare, -1)
            if self.pins[key] < 0:
                raise ToolError(f"cannot move {self.board.panel}: too many switches "
                                "feed it")
        elif line and self.pins[key] < LINES.index("bridge"):
            self.twins[line] = LINES[self.pins[key]]
        self.moving |= {line} - {""}
        return self.pins[key]

    def gpio(self, node: Node, name: str, line: str, low: Optional[bool] = None) -> str:
        chip, cells = node.specs(name, "gpio")[0]
        if not chip or not cells:
            raise ToolError(f"cannot move {node}: {name} names no GPIO")
        low = bool(cells[-1] & ACTIVE_LOW) and len(cells) > 1 if low is None else low
        pin = self.pin(suppliers.pin_of(chip, cells), line)
        self.active_low |= low << pin
        self.unreadable |= chip.is_a(*UNREADABLE) << pin
        return f"<&gpio {pin} {int(low)}>"

    def regulator(self, rail: rails.Rail, node: Node, line: str) -> str:
        """A fixed one runs as it is. A PMIC's is a switch with its voltage."""
        name, text = rails.gpio_of(node), copy(node, REGULATOR)
        if uv := node.number("regulator-max-microvolt"):
            span = self.sheet.vled_mv if line == "vled" else self.sheet.vdd_mv
            if span:
                uv = max(node.number("regulator-min-microvolt"),
                         min(uv, span[1] * 1000))
            text += "".join(f"regulator-{end}-microvolt = <{uv}>;"
                            for end in ("min", "max"))
        line = line if node is rail.switch else ""
        key: object
        if rails.is_discrete(node):
            text += 'compatible = "regulator-fixed";'
            if name:
                low = "enable-active-high" not in node
                text += f"gpio = {self.gpio(node, name, line, low)};"
            key = suppliers.pin_of(*node.specs(name, "gpio")[0]) if name else None
            self.real.append(f"regulator-fixed for {node}")
        else:
            key = node
            text += f'compatible = "vboard,regulator"; line = <{self.pin(node, line)}>;'
            self.stubs.append(f"a plain switch for {node}")
        if key and ("regulator-boot-on" in node or "regulator-always-on" in node):
            self.high.add(self.pins[key])
        return text

    def supply(self, consumer: Node, name: str, line: str) -> str:
        rail = rails.rail(consumer, name)
        if rail.switch in self.labels and line:
            self.regulator(rail, rail.switch, line)
        fresh = [node for node in rail.chain if node not in self.labels]
        self.labels |= {node: f"rail{len(self.labels) + at}"
                        for at, node in enumerate(fresh)}
        for node in fresh:
            label, parent = self.labels[node], rails.parent_of(node)
            self.nodes.append(f"""{label}: {label} {{ regulator-name = "{label}";
                {f"vin-supply = <&{self.labels[parent]}>;" if parent else ""}
                {self.regulator(rail, node, line)} }};""")
        if line and not rail.switch:
            self.high.add(LINES.index(line))
        return f"{name} = <&{self.labels[rail.chain[0]]}>;" if rail.chain else ""

    def pwm(self, node: Node) -> str:
        pwm = pwms.pwm(node)
        if not pwm:
            return ""
        kind = pwm.row.quirks if pwm.row else "imx27"
        inverter = pwm.inverted != pwms.levels_fall(node)
        self.params.update(PWMS[kind], pwm_inverter=int(inverter),
                           pwm_floats=int(pwm.inverted and inverter))
        if inverter and not pwm.inverted:
            self.high.add(LINES.index("pwm"))
        doubt = "" if pwm.row else ", whose own are not known"
        self.stubs.append(f"a PWM with the quirks of {kind} for {pwm.chip}{doubt}")
        self.moving.add("pwm")
        return f"pwms = <&pwm 0 {pwm.period_ns} {int(pwm.inverted)}>;"

    def backlight(self, node: Node) -> None:
        text = copy(node, BACKLIGHT)
        if node.is_a("pwm-backlight"):
            kind, text = "pwm-backlight", text + self.pwm(node)
            # Such a supply is VLED only if nothing else is, and it is not VDD's.
            own = "vled" not in self.moving and \
                rails.rail(node, "power-supply").switch not in self.labels
            text += self.supply(node, "power-supply", "vled" if own else "")
            if "enable-gpios" in node:
                line = "" if "led-enable" in self.moving else "led-enable"
                text += f"enable-gpios = {self.gpio(node, 'enable-gpios', line)};"
        elif node.is_a("gpio-backlight"):
            kind = "gpio-backlight"
            text += f"gpios = {self.gpio(node, 'gpios', 'pwm')};"
        else:
            kind = "gpio-backlight"
            text = f"gpios = <&gpio {self.pin(node, 'pwm')} 0>;"
        if node.is_a(kind):
            self.real.append(f"{kind} for {node}")
        else:
            self.stubs.append(f"{kind} for {node}")
        self.modules.append("pwm_bl" if kind == "pwm-backlight" else "gpio_backlight")
        self.nodes.append(f'backlight: backlight {{ compatible = "{kind}"; {text} }};')

    def panel(self, eeprom: bytes) -> str:
        panel = self.board.panel
        text = copy(panel, PANEL) + self.pwm(panel)
        text += "".join(self.supply(panel, f"{name}-supply", line)
                        for line, name in RAILS.items())
        text += "".join(f"{line}-gpios = {self.gpio(panel, f'{line}-gpios', line)};"
                        for line in GPIOS if f"{line}-gpios" in panel)
        if self.board.backlight:
            self.backlight(self.board.backlight)
            text += "backlight = <&backlight>;"
        if "ddc-i2c-bus" in panel:
            text += "ddc-i2c-bus = <&ddc>;"
            feeds = ["vedid"] if "vedid" in self.moving - set(self.twins) else \
                {"vdd", "enable"} & self.moving
            self.params["eeprom_needs"] = sum(1 << LINES.index(line) for line in feeds)
            self.params |= {"eeprom": eeprom[:256].hex()} if eeprom else {}
        if timing := panel.child("panel-timing"):
            text += f"panel-timing {{ {copy(timing, TIMING)} }};"
        return text

    def real_encoder(self, device: Node) -> list[str]:
        """Give mainline's driver the board's supply and pin, and name them."""
        self.real.append(f"{self.wiring.modules[-1]} for {device}")
        self.modules += self.wiring.modules
        moved, text = [], ""
        if self.wiring is encoders.WIRING["sn65dsi84"]:
            rise_ms, fall_ms = enable_delays_ms(device)
            self.params |= {"bridge_rise_us": int(rise_ms * 1000),
                            "bridge_fall_us": int(fall_ms * 1000)}
            moved, text = ["vcc-supply", "enable-gpios"], copy(device, ("compatible",))
        elif self.wiring is encoders.WIRING["lvds-encoder"]:
            moved = ["power-supply", "powerdown-gpios"]
        if moved:
            supply, pin = moved
            text += self.supply(device, supply, "")
            if pin not in device:
                text += f"/delete-property/ {pin};"
            self.after += f"&encoder {{ {text} }};"
        return moved

    def video(self, chain: Chain) -> str:
        outputs, device, order = chain.outputs, chain.device, self.board.order
        moved = self.real_encoder(device) if self.wiring.modules else []
        # Without its pin, the virtual transmitter has nothing to show its signal by.
        sends = not self.wiring.modules or (
            "powerdown-gpios" in moved and "powerdown-gpios" not in device)
        stubbed = chain.stages if sends else chain.stages[1:]
        shares = [order_of(stage, self.board.vdd) for stage in stubbed]
        quirks = [f"start-delay-us = <{sum(s.start_ms for s in shares) * 1000:.0f}>",
                  f"stop-delay-us = <{sum(s.stop_ms for s in shares) * 1000:.0f}>"]
        for name, has in (("own-encoder", sends), ("starts-early", order.early),
                          ("stops-late", order.late)):
            if has:
                quirks.append(name)
        self.after += f"&display {{ {'; '.join(quirks)}; }};"

        for node, row in chain.stages:
            if not row:
                self.unmodelled.append(f"{node}, whose driver is not known")
            elif (node, row) in stubbed:
                self.stubs.append(
                    f"the {row.name} driver's order and delays for {node}")
            self.unmodelled += [f"{name} of {node}"
                                for name in (*node.supplies, *node.gpio_lists)
                                if node is not device or name not in moved]

        # The encoder's ports keep their order, and the panel's their marks.
        ends = (end.target("remote-endpoint") or end
                for end in sorted(outputs, key=lambda end: end.port))
        marks = ["".join(f"{mark};" for mark in PIXELS if mark in (end.parent or end))
                 for end in ends]
        if chain.links > len(outputs) and self.sheet.links != 1:
            marks = [f"{mark};" for mark in PIXELS]
        ports, nodes = self.wiring.source(marks)
        self.nodes.append(nodes)
        return ports
