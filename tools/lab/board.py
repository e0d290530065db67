# SPDX-License-Identifier: GPL-2.0-only
"""One wiring of the virtual board: its device tree and module parameters."""

from dataclasses import dataclass, field
from typing import Iterable, Mapping, Union

from .sheets import SHEETS

# The GPIO numbers of tools/board/vboard.h.
LINES = ("vdd", "enable", "vled", "pwm", "led-enable", "lvds", "cabc",
         "color-engine", "bist", "vedid")
RAILS = {"vdd": "power", "vled": "vled", "vedid": "vedid"}
GPIOS = ("enable", "led-enable", "cabc", "color-engine", "bist")
USUAL = ("vdd", "vled", "led-enable")


def mask(lines: Iterable[str]) -> int:
    return sum(1 << LINES.index(line) for line in set(lines))


def gpio(line: str, flags: int = 0) -> str:
    return f"<&gpio {LINES.index(line)} {flags}>"


@dataclass(frozen=True)
class Board:
    model: str = "b140xw03"
    # "pwms", "pwm-backlight", "gpio-backlight" or "none"
    dimming: str = "pwms"
    # The rails and GPIOs that the panel's node names.
    wired: tuple[str, ...] = USUAL
    period_ns: int = 1000000
    inverted: bool = False
    # The lines that the boot loader left high.
    found: tuple[str, ...] = ()
    always_on: tuple[str, ...] = ()
    # What powers the EEPROM: "vdd", "vedid" or "always". Empty: no DDC bus.
    ddc: str = ""
    eeprom: bytes = b""
    # Rails that can fail, and know no voltage, instead of regulator-fixed.
    pmic: bool = False
    own_encoder: bool = False
    # Describe two links whatever the model; None follows the model.
    dual: Union[bool, None] = None
    # Instead of our binding: one of mainline's, whose backlight has VLED.
    mainline: str = ""
    # Device tree source for the panel's node, and for after the whole tree.
    panel: str = ""
    after: str = ""
    params: Mapping[str, object] = field(default_factory=dict)

    @property
    def lines(self) -> set[str]:
        """Everything that reaches the connector."""
        return {*self.wired, "lvds", *["pwm"][:self.dimming != "none"]}

    @property
    def arguments(self) -> str:
        needs = {"vdd": {"vdd", "enable"} & self.lines, "vedid": {"vedid"}}
        high = {*self.found, *self.always_on}
        params: dict[str, object] = {
            "levels": mask(high),
            "eeprom_needs": mask(needs.get(self.ddc, ())),
            **({"eeprom": self.eeprom.hex()} if self.eeprom else {})}
        if self.inverted or "pwm" in high:
            # Behind an inverter, dark is a pin that is always high.
            params |= {"pwm_inverter": int(self.inverted), "pwm_enabled": 1,
                       "pwm_period": self.period_ns,
                       "pwm_duty": self.period_ns // (1 + ("pwm" in high))}
        return " ".join(f"{k}={v}"
                        for k, v in {**params, **self.params}.items())

    def rail(self, line: str) -> str:
        vled_mv = SHEETS[self.model].vled_mv or (12000, 12000)
        uv = sum(vled_mv) * 500 if line == "vled" else 3300000
        text = f'{line}: {line} {{ regulator-name = "{line}";'
        if self.pmic:
            return text + ' compatible = "vboard,regulator"; };'
        return text + f"""
            compatible = "regulator-fixed"; enable-active-high;
            gpio = {gpio(line)};
            regulator-min-microvolt = <{uv}>;
            regulator-max-microvolt = <{uv}>;
            {"regulator-boot-on;" * (line in self.found + self.always_on)}
            {"regulator-always-on;" * (line in self.always_on)} }};"""

    def backlight(self) -> tuple[str, str]:
        """What goes in the panel's node, and what beside it."""
        pwms = f"pwms = <&pwm 0 {self.period_ns} {int(self.inverted)}>;"
        if self.dimming in ("pwms", "none"):
            return pwms * (self.dimming == "pwms"), ""
        body = f"gpios = {gpio('pwm')};"
        if self.dimming == "pwm-backlight":
            body = (pwms + "brightness-levels = <0 20 40 80 160 255>;"
                    "default-brightness-level = <4>;")
        if self.mainline:
            body += (f"enable-gpios = {gpio('led-enable')};"
                     "power-supply = <&vled>;")
        return "backlight = <&backlight>;", f"""backlight: backlight {{
            compatible = "{self.dimming}"; {body} }};"""

    def ports(self) -> str:
        link = "panel_in: endpoint { remote-endpoint = <&lvds_out>; };"
        dual = SHEETS[self.model].links == 2
        if not (dual if self.dual is None else self.dual):
            return f"port {{ {link} }};"
        return f"""ports {{ #address-cells = <1>; #size-cells = <0>;
            port@0 {{ reg = <0>; dual-lvds-odd-pixels; {link} }};
            port@1 {{ reg = <1>; dual-lvds-even-pixels; }}; }};"""

    def video(self) -> str:
        out = "lvds_out: endpoint { remote-endpoint = <&panel_in>; };"
        if self.own_encoder:
            return f"""display {{ compatible = "vboard,display"; own-encoder;
                port {{ {out} }}; }};"""
        return f"""
            display {{ compatible = "vboard,display"; port {{
                rgb_out: endpoint {{ remote-endpoint = <&rgb_in>; }}; }}; }};
            logic: logic {{ compatible = "regulator-fixed";
                regulator-name = "logic"; }};
            encoder {{ compatible = "lvds-encoder"; power-supply = <&logic>;
                powerdown-gpios = {gpio("lvds", 1)};
                ports {{ #address-cells = <1>; #size-cells = <0>;
                    port@0 {{ reg = <0>; rgb_in: endpoint {{
                        remote-endpoint = <&rgb_out>; }}; }};
                    port@1 {{ reg = <1>; {out} }}; }}; }};"""

    @property
    def source(self) -> str:
        """To follow the source of QEMU's own tree."""
        named = ["vdd"] if self.mainline else self.wired
        dimming, backlight = self.backlight()
        wires = [f"{RAILS[n]}-supply = <&{n}>;" for n in named if n in RAILS]
        wires += [f"{n}-gpios = {gpio(n)};" for n in named if n in GPIOS]
        return f"""/ {{
            gpio: gpio {{ compatible = "vboard,gpio"; gpio-controller;
                #gpio-cells = <2>; }};
            pwm: pwm {{ compatible = "vboard,pwm"; #pwm-cells = <3>; }};
            ddc: ddc {{ compatible = "vboard,ddc"; }};
            {"".join(self.rail(n) for n in self.wired if n in RAILS)}
            {backlight}
            bench: bench {{ compatible = "vboard,bench"; subject = <&panel>;
                shared-supply = <&vdd>; }};
            panel: panel {{
                compatible = "{self.mainline or f"auo,{self.model}"}";
                {" ".join(wires)} {dimming}
                {"ddc-i2c-bus = <&ddc>;" * bool(self.ddc)}
                {self.ports()}
            }};
            {self.video()}
        }};
        &panel {{ {self.panel} }};
        {self.after}"""
