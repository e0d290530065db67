# SPDX-License-Identifier: GPL-2.0-only
"""One wiring of the virtual board: its device tree and module parameters."""

from dataclasses import dataclass, field
from typing import Mapping, Union

from auo_lvds.sheets import PWM_DUTY, PWM_RANGE, SHEETS, WAITS, Sheet, sheet_for
from auo_lvds.tree.hardware.chain import PIXELS
from lab.rig import encoders
from lab.rig.pins import LINES, gpio, mask

RAILS = {"vdd": "power", "vled": "vled", "vedid": "vedid"}
GPIOS = ("enable", "led-enable", "cabc", "color-engine", "bist")
DIMMERS = {"pwm-backlight": ("pwm_bl",), "gpio-backlight": ("gpio_backlight",)}
USUAL = ("vdd", "vled", "led-enable")

PARTS = """
    gpio: gpio { compatible = "vboard,gpio"; gpio-controller; #gpio-cells = <2>; };
    pwm: pwm { compatible = "vboard,pwm"; #pwm-cells = <3>; };
    ddc: ddc { compatible = "vboard,ddc"; };"""
STM32 = '&pwm { compatible = "vboard,pwm", "st,stm32-pwm"; };'
# The habits of real PWM controllers, as parameters of tests/virtual-board/pwm.c.
PWMS: dict[str, dict[str, object]] = {
    "perfect": {},
    "rcar": dict(pwm_unreadable=1, pwm_steps=1023, pwm_no_zero=1, pwm_no_invert=1),
    "samsung": dict(pwm_unreadable=1, pwm_no_stop=1, pwm_latches=1),
    "bcm2835": dict(pwm_unreadable=1),
    "dwc": dict(pwm_no_ends=1),
    "imx27": dict(pwm_steps=65535, pwm_latches=1),
    "stm32": dict(pwm_steps=65535, pwm_latches=1, pwm_no_suspend=1),
    "tegra": dict(pwm_unreadable=1, pwm_steps=256, pwm_no_stop=1, pwm_no_invert=1),
    "8-bit": dict(pwm_steps=255),
    "lpg": dict(pwm_coarse=1, pwm_no_invert=1),
}


@dataclass(frozen=True)
class Board:
    model: str = "b140xw03"
    # "pwms", "pwm-backlight", "gpio-backlight" or "none"
    dimming: str = "pwms"
    # The rails and GPIOs that the panel's node names.
    wired: tuple[str, ...] = USUAL
    period_ns: int = 1010000
    inverted: bool = False
    # The lines that the boot loader left high.
    found: tuple[str, ...] = ()
    always_on: tuple[str, ...] = ()
    # Those of the rails that were left high whose nodes lack regulator-boot-on.
    no_boot_on: tuple[str, ...] = ()
    # The rails that the panel names through a regulator-fixed with no GPIO.
    indirect: tuple[str, ...] = ()
    # A key of PWMS.
    pwm: str = "perfect"
    # What powers the EEPROM: "vdd", "vedid" or "always". Empty: no DDC bus.
    ddc: str = ""
    eeprom: bytes = b""
    # Rails that can fail, and know no voltage, instead of regulator-fixed.
    pmic: bool = False
    # A key of encoders.WIRING.
    encoder: str = "lvds-encoder"
    # Describe two links whatever the model; None follows the model.
    dual: Union[bool, None] = None
    # Instead of our binding: one of mainline's, whose backlight has VLED.
    mainline: str = ""
    # The waits that the node gives, in the order of sheets.WAITS.
    waits: tuple[int, ...] = ()
    # The least and the most Hz, and the least duty, where the node gives them.
    pwm_limits: tuple[int, ...] = ()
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
                        for k, v in {**params, **PWMS[self.pwm], **self.params}.items())

    def rail(self, line: str) -> str:
        vled_mv = SHEETS[self.model].vled_mv or (12000, 12000)
        uv = sum(vled_mv) * 500 if line == "vled" else 3300000
        text = f"""{line}: {line} {{ regulator-name = "{line}";"""
        wire = f"""{line}_wire: {line}-wire {{ compatible = "regulator-fixed";
            regulator-name = "{line}-wire"; vin-supply = <&{line}>; }};"""
        wire *= line in self.indirect
        if self.pmic:
            return text + f"""compatible = "vboard,regulator";
                line = <{LINES.index(line)}>; }}; {wire}"""
        boot_on = line in {*self.found, *self.always_on} - {*self.no_boot_on}
        return text + f"""
            compatible = "regulator-fixed"; enable-active-high;
            gpio = {gpio(line)};
            regulator-min-microvolt = <{uv}>;
            regulator-max-microvolt = <{uv}>;
            {"regulator-boot-on;" * boot_on}
            {"regulator-always-on;" * (line in self.always_on)} }}; {wire}"""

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

    @property
    def marks(self) -> list[str]:
        """For each of the panel's ports."""
        dual = self.sheet.links == 2 if self.dual is None else self.dual
        return [f"{mark};" for mark in PIXELS] if dual else [""]

    @property
    def sheet(self) -> Sheet:
        return sheet_for(self.model, self.waits, self.pwm_limits)

    @property
    def moving(self) -> set[str]:
        return self.lines - set(self.always_on)

    @property
    def twins(self) -> dict[str, str]:
        return {}

    @property
    def modules(self) -> list[str]:
        """Mainline's drivers that this wiring needs."""
        return [*encoders.WIRING[self.encoder].modules, *DIMMERS.get(self.dimming, ())]

    @property
    def source(self) -> str:
        """To follow the source of QEMU's own tree."""
        named = ["vdd"] if self.mainline else self.wired
        dimming, backlight = self.backlight()
        wires = [f"{RAILS[n]}-supply = <&{n}{'_wire' * (n in self.indirect)}>;"
                 for n in named if n in RAILS]
        wires += [f"{n}-gpios = {gpio(n)};" for n in named if n in GPIOS]
        wires += [f"{name} = <{ms}>;" for name, ms in zip(WAITS, self.waits)]
        if self.pwm_limits:
            slowest, fastest, duty = self.pwm_limits
            wires.append(f"{PWM_RANGE} = <{slowest} {fastest}>; {PWM_DUTY} = <{duty}>;")
        ports, video = encoders.WIRING[self.encoder].source(self.marks)
        return f"""/ {{
            {PARTS}
            {"".join(self.rail(n) for n in self.wired if n in RAILS)}
            {backlight}
            bench: bench {{ compatible = "vboard,bench"; subject = <&panel>; }};
            panel: panel {{
                compatible = "{self.mainline or f"auo,{self.model}"}";
                {" ".join(wires)} {dimming}
                {"ddc-i2c-bus = <&ddc>;" * bool(self.ddc)}
                {ports}
            }};
            {video}
        }};
        {STM32 if self.pwm == "stm32" else ""}
        &panel {{ {self.panel} }};
        {self.after}"""
