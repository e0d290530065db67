# SPDX-License-Identifier: GPL-2.0-only
"""The ways from the virtual display controller to the panel, as device tree source."""

from typing import Callable, NamedTuple, Optional, Sequence

from auo_lvds.trace.guestlog import Log
from lab.rig.pins import gpio

CELLS = "#address-cells = <1>; #size-cells = <0>;"
LOGIC = 'logic: logic { compatible = "regulator-fixed"; regulator-name = "logic"; };'


class Sent(NamedTuple):
    """What an encoder's registers say."""

    links: int
    mapping: str
    swapped: bool = False


def end(label: str, remote: str, more: str = "") -> str:
    return f"{label}: endpoint {{ remote-endpoint = <&{remote}>; {more} }};"


def port(number: int, body: str) -> str:
    return f"port@{number} {{ reg = <{number}>; {body} }};"


def outputs(first: int, links: int) -> str:
    return "".join(port(first + at, end(f"lvds_out{at}", f"panel_in{at}"))
                   for at in range(links))


def display(remote: str, label: str = "rgb_out", more: str = "") -> str:
    return f"""display: display {{ compatible = "vboard,display"; {more}
        port {{ {end(label, remote)} }}; }};"""


def own(links: int) -> str:
    return display("panel_in0", "lvds_out0", "own-encoder;")


def transmitter(links: int) -> str:
    """A second link has an encoder of its own, which is found first but never used."""
    second = f"""companion {{ compatible = "lvds-encoder"; power-supply = <&logic>;
        ports {{ {CELLS} {port(1, end("lvds_out1", "panel_in1"))} }}; }};"""
    return f"""{display("rgb_in")} {LOGIC} {second * (links - 1)}
        encoder: encoder {{ compatible = "lvds-encoder"; power-supply = <&logic>;
            powerdown-gpios = {gpio("lvds", 1)};
            ports {{ {CELLS} {port(0, end("rgb_in", "rgb_out"))}
                {outputs(1, 1)} }}; }};"""


def sn65dsi84(links: int) -> str:
    return f"""{display("dsi_in")} {LOGIC}
        dsi: dsi {{ compatible = "vboard,dsi";
            port {{ {end("dsi_out", "dsi_in")} }}; }};
        i2c {{ compatible = "vboard,i2c"; {CELLS}
            encoder: bridge@2d {{ compatible = "ti,sn65dsi84"; reg = <0x2d>;
                enable-gpios = {gpio("bridge")}; vcc-supply = <&logic>;
                ports {{ {CELLS}
                    {port(0, end("dsi_in", "dsi_out", "data-lanes = <1 2 3 4>;"))}
                    {outputs(2, links)} }}; }}; }};"""


def ldb(soc: str, signal: str) -> Callable[[int], str]:
    return lambda links: f"""{display("rgb_in")}
        ldb_clock: ldb-clock {{ compatible = "fixed-clock"; #clock-cells = <0>;
            clock-frequency = <500000000>; }};
        syscon {{ compatible = "vboard,syscon", "syscon"; signal = <{signal}>;
            encoder: encoder {{ compatible = "fsl,{soc}-ldb";
                clocks = <&ldb_clock>; clock-names = "ldb";
                ports {{ {CELLS} {port(0, end("rgb_in", "rgb_out"))}
                    {outputs(1, links)} }}; }}; }};"""


def mapping(bits24: int, jeida: int) -> str:
    return "jeida-18" if not bits24 else "jeida-24" if jeida else "vesa-24"


def written(log: Log, register: int) -> int:
    return next(value for at, value in log.values("reg") if at == register and value)


def sn65_sent(log: Log) -> Sent:
    value = written(log, 0x18)
    return Sent(1 if value & 0x10 else 2, mapping(value & 0x08, value & 0x02),
                bool(written(log, 0x1a) & 0x40))


def ldb_sent(register: int) -> Callable[[Log], Sent]:
    def read(log: Log) -> Sent:
        value = written(log, register)
        return Sent(2 if value & 0x10 else 1, mapping(value & 0xa0, value & 0x140))
    return read


class Wiring(NamedTuple):
    nodes: Callable[[int], str]
    modules: tuple[str, ...] = ()
    sent: Optional[Callable[[Log], Sent]] = None

    def source(self, marks: Sequence[str]) -> tuple[str, str]:
        """What goes in the panel's node, one port a mark, and what beside it."""
        nodes = self.nodes(len(marks))
        ports = [mark + end(f"panel_in{at}",
                            f"lvds_out{at}") * (f"lvds_out{at}:" in nodes)
                 for at, mark in enumerate(marks)]
        if len(ports) == 1:
            return f"port {{ {ports[0]} }};", nodes
        return f"ports {{ {CELLS} {port(0, ports[0])} {port(1, ports[1])} }};", nodes


WIRING = {
    "own": Wiring(own),
    "lvds-encoder": Wiring(transmitter, ("lvds-codec",)),
    "sn65dsi84": Wiring(sn65dsi84, ("ti-sn65dsi83",), sn65_sent),
    "imx6sx-ldb": Wiring(ldb("imx6sx", "0x18 5 0"), ("fsl-ldb",), ldb_sent(0x18)),
    "imx8mp-ldb": Wiring(ldb("imx8mp", "0x128 3 0"), ("fsl-ldb",), ldb_sent(0x5c)),
    "imx93-ldb": Wiring(ldb("imx93", "0x24 1 2"), ("fsl-ldb",), ldb_sent(0x20)),
}
