# SPDX-License-Identifier: GPL-2.0-only
"""make check-dtb: hold a board's device tree against panel and encoder."""

from typing import NamedTuple, Optional

from auo_lvds import textfile
from auo_lvds.errors import ToolError
from auo_lvds.sheets import ALIASES, SHEETS, Mode, Range
from auo_lvds.tree import encoders, fdt
from auo_lvds.tree.fdt import Node
from lab.trees import dtc, schema

SUPPLIERS = ("-supply", "gpios", "gpio", "pwms", "backlight", "ddc-i2c-bus", "phys")
PIXELS = ("dual-lvds-odd-pixels", "dual-lvds-even-pixels")
EEPROM_ADDRESS = 0x50


class Finding(NamedTuple):
    level: str
    text: str


def model_of(node: Node) -> str:
    names = (name[4:] for name in node.strings("compatible")
             if name.startswith("auo,"))
    return next((model for model in (ALIASES.get(name, name) for name in names)
                 if model in SHEETS), "")


class PanelCheck:
    def __init__(self, panel: Node) -> None:
        self.panel = panel
        self.model = model_of(panel)
        self.sheet = SHEETS[self.model]
        self.findings: list[Finding] = []
        self.visited: set[Node] = set()

    def say(self, level: str, node: Node, text: str) -> None:
        self.findings.append(Finding(level, f"{node}: {text}"))

    def within(self, node: Node, what: str, value: float, span: Range,
               level: str = "error") -> None:
        if span and not span[0] <= value <= span[1]:
            self.say(level, node, f"{what} is {value:g}, outside {self.model}'s "
                     f"{span[0]}-{span[1]}")

    def needs(self, user: Node, how: str, node: Optional[Node]) -> None:
        """A disabled supplier, however far off, defers the probe for ever."""
        if not node:
            self.say("error", user, f"{how} points to no node")
        elif node.disabled_at:
            self.say("error", user, f"{how} needs {node.disabled_at}, "
                     "which is disabled")
        else:
            self.suppliers(node)

    def suppliers(self, node: Node) -> None:
        if node in self.visited:
            return
        self.visited.add(node)
        for name in node.props:
            if name.endswith(SUPPLIERS) and not name.startswith(("#", "ngpios")) \
                    and any(node.cells(name)[:1]) and "nr-gpios" not in name:
                self.needs(node, name, node.target(name))

    def voltages(self) -> None:
        for name, span in (("power-supply", self.sheet.vdd_mv),
                           ("vedid-supply", self.sheet.vdd_mv),
                           ("vled-supply", self.sheet.vled_mv)):
            rail = self.panel.target(name)
            uv = rail.number("regulator-min-microvolt") if rail else 0
            if rail and span and 0 < uv == rail.number("regulator-max-microvolt"):
                self.within(self.panel, f"{name} in mV", uv / 1000, span,
                            "error" if uv > span[1] * 1000 else "warning")

    def dimming(self) -> None:
        node = self.panel.target("backlight") or self.panel
        chip, cells = node.target("pwms"), node.cells("pwms")[1:]
        if not chip:
            return
        count = chip.number("#pwm-cells")
        if len(cells) != count or not count:
            self.say("error", node, f"pwms has {len(cells)} cells after the "
                     f"phandle, but {chip} has #pwm-cells = <{count}>")
            return

        period_ns = cells[count > 1]
        if not period_ns:
            self.say("error", node, "pwms has a period of 0")
            return
        self.within(node, f"pwms period {period_ns} ns, in Hz,", 1e9 / period_ns,
                    self.sheet.pwm_hz)
        if node is self.panel:
            return

        levels = [level for level in node.cells("brightness-levels") if level]
        least = self.sheet.duty_at(1e9 / period_ns)
        if least and (not levels or min(levels) * 100 < least * max(levels)):
            self.say("warning", node, "brightness-levels allows less than "
                     f"{self.model}'s least duty, {least}%")
        rail = node.target("power-supply")
        if rail and {"gpio", "gpios"} & set(rail.props) \
                and "regulator-always-on" not in rail.props:
            self.say("warning", node, "pwm-backlight switches power-supply after "
                     "the PWM: make it the panel's vled-supply")

    def ddc(self) -> None:
        bus = self.panel.target("ddc-i2c-bus")
        for node in bus.children if bus else ():
            if node.cells("reg") == (EEPROM_ADDRESS,) and not node.disabled_at:
                self.say("error", node, "has the EDID's address on ddc-i2c-bus")

    def graph(self) -> list[Node]:
        """Return the encoder's endpoints that are linked both ways."""
        remotes = []
        for endpoint in self.panel.endpoints:
            remote = endpoint.target("remote-endpoint")
            if not remote or remote.target("remote-endpoint") is not endpoint:
                self.say("error", endpoint, f"{remote or 'its remote-endpoint'} "
                         "does not point back")
                continue
            remotes.append(remote)
            self.needs(endpoint, "the link", remote)
            self.upstream(remote.device)
        if not self.panel.endpoints:
            self.say("warning", self.panel, "has no port, and in Linux 6.12 LVDS "
                     "encoders find their panel through one, not by fsl,panel")
        return remotes

    def upstream(self, device: Node) -> None:
        """By custom, a bridge's port@0 is its input."""
        self.suppliers(device)
        sources = [source for end in device.endpoints
                   if end.parent and end.parent.name == "port@0"
                   and (source := end.target("remote-endpoint"))]
        if sources and all(source.disabled_at for source in sources):
            self.say("error", device, f"its input {sources[0].disabled_at} "
                     "is disabled")

    def links(self, remotes: list[Node], encoder: encoders.Encoder) -> int:
        device = remotes[0].device
        marks = sorted(mark for node in self.panel.walk() for mark in PIXELS
                       if mark in node.props)
        links = 2 if "fsl,dual-channel" in device.props else len(remotes)
        if len(remotes) == 2 and marks != sorted(PIXELS):
            self.say("error", self.panel, f"two links need {' and '.join(PIXELS)}")
        if encoder.links and links > encoder.links:
            self.say("error", device, f"drives {encoder.links} link, not {links}")
        if encoder.links and self.sheet.links not in (0, links):
            self.say("error", self.panel, f"{self.model} has {self.sheet.links} "
                     f"link(s), but {device} sends {links}")
        for port in (remote.parent for remote in remotes if remote.parent):
            if port.number("reg") not in encoder.ports:
                self.say("error", port, "the driver looks for its panel on "
                         f"port@{encoder.ports[0]}")
        return links

    def mapping(self, remote: Node, encoder: Optional[encoders.Encoder]) -> None:
        sent = encoders.forced_mapping(remote) or self.panel.string("data-mapping")
        if encoder and encoder.reads_mapping and not sent:
            self.say("error", self.panel, f"{remote.device} does not ask the "
                     "panel's driver: set data-mapping")
        if sent and self.sheet.modes and \
                sent.startswith("vesa") != self.sheet.mapping.startswith("vesa"):
            self.say("error", self.panel, f"is sent {sent}, but {self.model} "
                     f"takes {self.sheet.mapping}")

    def mode(self) -> Optional[Mode]:
        """The mode that the driver will prefer, if the tree can tell."""
        node = self.panel.child("panel-timing")
        if not node:
            return next(iter(self.sheet.modes), None)
        h, v = (sum(node.number(axis + part) for part in (
            "active", "front-porch", "sync-len", "back-porch")) for axis in "hv")
        mode = Mode(node.number("clock-frequency") // 1000,
                    node.number("hactive"), h, node.number("vactive"), v)
        for native in self.sheet.modes[:1]:
            self.within(node, "hactive", mode.hactive, (native.hactive,) * 2)
            self.within(node, "vactive", mode.vactive, (native.vactive,) * 2)
        self.within(node, "the horizontal total", h, self.sheet.htotal)
        self.within(node, "the vertical total", v, self.sheet.vtotal)
        self.within(node, "the clock in kHz", mode.clock_khz, self.sheet.clock_khz)
        if mode.clock_khz * 1000 < self.sheet.least_hz * h * v:
            self.say("error", node, f"the rate is {mode.clock_khz * 1e3 / h / v:.1f} "
                     f"Hz, under {self.model}'s {self.sheet.least_hz}")
        return mode

    def clock(self, mode: Mode, links: int, device: Node,
              encoder: encoders.Encoder) -> None:
        most = encoder.total_khz or encoder.link_khz * links
        if most and mode.clock_khz > most:
            self.say("error", device, f"the clock is {mode.clock_khz} kHz, above "
                     f"its {most} on {links} link(s)")
        rates = [rate / 7000 * links for rate in encoders.bit_rates(device)]
        nearest = min(rates, key=lambda khz: abs(khz - mode.clock_khz), default=0)
        if rates and abs(nearest / (mode.clock_khz or 1) - 1) > 0.005:
            self.say("warning", device, f"its clock cannot make {mode.clock_khz} "
                     f"kHz; give a panel-timing for {nearest:.0f}")

    def run(self) -> list[Finding]:
        self.suppliers(self.panel)
        self.voltages()
        self.dimming()
        self.ddc()
        mode = self.mode()
        if remotes := self.graph():
            device = remotes[0].device
            encoder = encoders.find(device)
            self.mapping(remotes[0], encoder)
            if not encoder:
                self.say("note", device, "not an encoder that this check knows: "
                         "see its driver for links and clock")
                return self.findings
            links = self.links(remotes, encoder)
            if mode:
                self.clock(mode, links, device, encoder)
        return self.findings


def dtc_warnings(dtb: bytes) -> set[str]:
    lines = dtc.convert(dtb, "-I", "dtb", "-O", "dtb")[1].splitlines()
    return {line.partition("Warning ")[2] for line in lines if "Warning " in line}


def check(dtb: bytes) -> list[Finding]:
    ours = [node for node in fdt.parse(dtb).walk() if model_of(node)]
    panels = [node for node in ours if not node.disabled_at]
    if not panels:
        raise ToolError(f"{ours[0].disabled_at} is disabled" if ours else
                        "no node has one of the compatibles "
                        + ", ".join(f"auo,{model}" for model in SHEETS))
    findings = [found for panel in panels for found in PanelCheck(panel).run()]
    # Some mainline trees put properties on the endpoint that nothing reads.
    findings += [Finding("warning" if "endpoint: Unevaluated" in line else "error",
                         f"binding: {line}") for line in schema.validate(dtb)]
    findings += [Finding("warning", f"dtc {line}") for line in sorted(dtc_warnings(dtb))
                 if any(f"{panel}{end}" in line for panel in panels for end in ":/'")]
    return list(dict.fromkeys(findings))


def check_dtb(name: str) -> int:
    if not name:
        raise ToolError("say which file: make check-dtb DTB=<file>")
    dtb = textfile.read(name, 16 << 20)
    try:
        findings = check(dtb)
    except ToolError as error:
        raise ToolError(f"{name}: {error}") from error
    for finding in findings:
        print(f"{finding.level}: {finding.text}")
    levels = [finding.level for finding in findings]
    print(f"{name}: {levels.count('error')} error(s), "
          f"{levels.count('warning')} warning(s)")
    return int("error" in levels)
