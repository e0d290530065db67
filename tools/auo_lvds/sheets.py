# SPDX-License-Identifier: GPL-2.0-only
"""The limits in the panels' datasheets.

No limit here comes from the driver: the driver is checked against them.
A symbol of "*" is a value that the datasheet lacks, taken from the other models.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Optional, Sequence

from auo_lvds.errors import ToolError

Range = Optional[tuple[int, int]]
# The fastest link in any of the datasheets.
LINK_MAX_KHZ = 85000
# Some controllers cannot send 1366 pixels, and send 1368. No datasheet covers that.
PADDED_WIDTHS = {1368: 1366}
OPTION_PINS = CABC, COLOR_ENGINE, BIST = ("cabc-gpios", "color-engine-gpios",
                                          "bist-gpios")


class Limit(NamedTuple):
    symbol: str
    minimum: float = 0
    maximum: Optional[int] = None


class Mode(NamedTuple):
    clock_khz: int
    hactive: int
    htotal: int
    vactive: int
    vtotal: int

    @property
    def hz(self) -> float:
        return self.clock_khz * 1000 / (self.htotal * self.vtotal or 1)

    def __str__(self) -> str:
        return (f"{self.hactive}x{self.vactive} at {self.hz:.2f} Hz: {self.clock_khz} "
                f"kHz, totals {self.htotal}x{self.vtotal}")


@dataclass(frozen=True)
class Sheet:
    """A default applies where the datasheet gives no value. Times are in ms.

    VDD's limits are from section 5.1.1 of each, and the backlight's from 5.2.2.
    """

    title: str
    lvds_to_light: Limit
    links: int = 0
    mapping: str = "jeida-18"
    modes: tuple[Mode, ...] = ()
    # The first mode's front porch and sync, across and then down; and its high syncs.
    # They are not limits. They come from the datasheet's EDID, if that has this mode.
    porches: Optional[tuple[int, int, int, int]] = None
    high_syncs: str = ""
    # The timing limits, in whole pixels.
    clock_khz: Range = None
    htotal: Range = None
    vtotal: Range = None
    min_hz: int = 0
    vdd_mv: Range = (3000, 3600)
    vdd_ripple_mv: int = 100
    vled_mv: Range = None
    # A panel with no LED driver of its own has this across its LED strings. Its VLED is
    # the input of the board's LED driver, which the datasheet does not limit.
    led_string_mv: Range = None
    # For each input: the maximum low level, and the minimum and maximum high level.
    pwm_mv: Optional[tuple[int, int, int]] = None
    led_en_mv: Optional[tuple[int, int, int]] = None
    pwm_hz: Range = None
    min_duty: int = 0
    # Below this many Hz, this minimum duty cycle applies instead.
    slow_duty: Range = None
    # The option pins that it has, by their properties.
    options: tuple[str, ...] = ()
    vdd_rise: Limit = Limit("*", maximum=10)
    vdd_to_lvds: Limit = Limit("*", maximum=50)
    vled_rise: Limit = Limit("*", maximum=10)
    vled_to_pwm: Limit = Limit("*", 10)
    pwm_to_en: Limit = Limit("*", 10)
    en_to_pwm: Limit = Limit("*", 10)
    pwm_to_vled: Limit = Limit("*", 10)
    vled_fall: Limit = Limit("", maximum=0)
    dark_to_lvds: Limit = Limit("*", 200)
    lvds_to_vdd: Limit = Limit("*", maximum=50)
    vdd_fall: Limit = Limit("*", maximum=10)
    vdd_off: Limit = Limit("*", 500)
    # Each supply's minimum rise time, where the datasheet gives one.
    vdd_min_rise: float = 0
    vled_min_rise: float = 0

    def duty_at(self, hz: float) -> int:
        if self.slow_duty and hz < self.slow_duty[0]:
            return self.slow_duty[1]
        return self.min_duty

    def rail_mv(self, line: str) -> Range:
        return {"vdd": self.vdd_mv, "vled": self.vled_mv}.get(line)

    def input_levels(self, line: str) -> Optional[tuple[int, int, int]]:
        return {"pwm": self.pwm_mv, "led-enable": self.led_en_mv}.get(line)

    def misfits(self, mode: Mode) -> list[str]:
        """The timing limits that a mode violates. A padded width is allowed."""
        spans = [("the horizontal total", mode.htotal, self.htotal),
                 ("the vertical total", mode.vtotal, self.vtotal),
                 ("the clock in kHz", mode.clock_khz, self.clock_khz)]
        for native in self.modes[:1]:
            width = mode.hactive
            if PADDED_WIDTHS.get(width) == native.hactive:
                width = native.hactive
            spans += [("hactive", width, (native.hactive, native.hactive)),
                      ("vactive", mode.vactive, (native.vactive, native.vactive))]
        found = [f"{what} is {value}, outside {self.title}'s {span[0]}-{span[1]}"
                 for what, value, span in spans
                 if span and not span[0] <= value <= span[1]]
        if mode.hz < self.min_hz:
            found.append(f"the rate is {mode.hz:.1f} Hz, under {self.title}'s "
                         f"{self.min_hz}")
        return found


def ramped(ramp: Limit, wait: Limit) -> Limit:
    """A recorded edge is a switch being thrown: allow the slowest ramp."""
    symbol = "+".join(filter(None, (ramp.symbol, wait.symbol)))
    return Limit(symbol, (ramp.maximum or 0) + wait.minimum, wait.maximum)


PANELS = {
    "b101uan02": Sheet(
        "B101UAN02", links=2, mapping="vesa-24",
        # Its EDID has too many lines, so the vertical porches are the driver's choice.
        modes=(Mode(152720, 1920, 2100, 1200, 1212),), porches=(60, 60, 4, 4),
        clock_khz=(128000, 170000), htotal=(2068, 2280), vtotal=(1210, 1240),
        pwm_mv=(800, 2500, 5500), led_en_mv=(800, 2500, 5500),
        led_string_mv=(21600, 26400), pwm_hz=(130, 16000), min_duty=5, options=(CABC,),
        vdd_rise=Limit("T1", maximum=10), vdd_to_lvds=Limit("T2", maximum=50),
        lvds_to_light=Limit("T3", 200), dark_to_lvds=Limit("T4", 200),
        lvds_to_vdd=Limit("T5", maximum=50), vdd_fall=Limit("T6", maximum=10),
        vdd_off=Limit("T7", 500), vdd_min_rise=0.5),
    "b116xtn04": Sheet(
        "B116XTN04.0", links=1,
        modes=(Mode(72800, 1366, 1528, 768, 793),
               Mode(59200, 1366, 1554, 768, 793)),
        porches=(48, 32, 3, 6), high_syncs="h",
        clock_khz=(65000, 80000), htotal=(1396, 2000), vtotal=(776, 948),
        pwm_mv=(800, 2000, 5500), led_en_mv=(800, 2000, 5500),
        min_hz=40, vled_mv=(6000, 21000), pwm_hz=(180, 10000), min_duty=5,
        slow_duty=(5000, 1), options=(CABC, BIST), lvds_to_light=Limit("T3", 200),
        # Note 2: a faster rise can blow the panel's fuse.
        vdd_min_rise=0.5, vled_min_rise=0.5),
    "b140rw02": Sheet(
        "B140RW02 V2", links=2,
        modes=(Mode(107800, 1600, 1970, 900, 912),
               Mode(71870, 1600, 1970, 900, 912)), porches=(64, 42, 3, 3),
        htotal=(1680, 4094), vtotal=(908, 2047), min_hz=50,
        pwm_mv=(800, 2500, 5500), led_en_mv=(800, 2500, 5500),
        vled_mv=(6000, 21000), pwm_hz=(200, 20000), min_duty=5,
        vdd_rise=Limit("T1", maximum=10), vdd_to_lvds=Limit("T2", maximum=50),
        lvds_to_light=Limit("T3", 250), dark_to_lvds=Limit("T4", 200),
        lvds_to_vdd=Limit("T5", maximum=50), vdd_fall=Limit("T6", maximum=10),
        vdd_off=Limit("T7", 500), vled_to_pwm=Limit("T8", 10),
        pwm_to_en=Limit("T9", 10, 180), en_to_pwm=Limit("T10", 10, 180),
        pwm_to_vled=Limit("T11", 10), vled_rise=Limit("T12", maximum=10),
        vdd_min_rise=0.5, vled_min_rise=0.5),
    "b140xw03": Sheet(
        "B140XW03 V1", links=1, modes=(Mode(69300, 1366, 1436, 768, 803),),
        porches=(38, 22, 3, 6), htotal=(1396, 2047), vtotal=(776, 1023),
        pwm_mv=(800, 2500, 5000), led_en_mv=(800, 2500, 5500),
        vled_mv=(7000, 21000), pwm_hz=(100, 1000), min_duty=5,
        options=(CABC, COLOR_ENGINE),
        vdd_rise=Limit("T1", maximum=10), vdd_to_lvds=Limit("T2", maximum=50),
        lvds_to_light=Limit("T3", 300), vled_rise=Limit("T4", maximum=10),
        vled_to_pwm=Limit("T5", 10), pwm_to_en=Limit("T6", 10),
        en_to_pwm=Limit("T7", 0), pwm_to_vled=Limit("T8", 10),
        vled_fall=Limit("T9", maximum=10), dark_to_lvds=Limit("T10", 200),
        lvds_to_vdd=Limit("T11", maximum=50), vdd_fall=Limit("T12", maximum=10),
        vdd_off=Limit("T13", 400), vdd_min_rise=0.5, vled_min_rise=0.5),
    # The minimum of T1, and T3, T4 and T6, are as in the notes under the table.
    "b154sw01": Sheet(
        "B154SW01 V9", links=2,
        modes=(Mode(122000, 1680, 1904, 1050, 1066),
               Mode(101670, 1680, 1904, 1050, 1066)), porches=(32, 64, 1, 3),
        clock_khz=(80000, 160000), min_hz=50,
        vdd_rise=Limit("T1", maximum=10), vdd_to_lvds=Limit("T2", maximum=50),
        lvds_to_vdd=Limit("T3", maximum=50), vdd_off=Limit("T4", 400),
        lvds_to_light=Limit("T5", 200), dark_to_lvds=Limit("T6", 200),
        vdd_fall=Limit("T7", maximum=10), vdd_min_rise=0.5),
}

# An unknown panel is held to the strictest of the five.
GENERIC = "lvds-panel"
SHEETS = {
    **PANELS,
    GENERIC: replace(
        Sheet("any LVDS panel", Limit("*", 300)), vled_mv=(7000, 21000),
        pwm_mv=(800, 2500, 5000), led_en_mv=(800, 2500, 5500), options=OPTION_PINS,
        pwm_hz=(200, 1000), min_duty=5, pwm_to_en=Limit("*", 10, 180),
        en_to_pwm=Limit("*", 10, 180), vled_fall=Limit("*", maximum=10),
        vdd_min_rise=0.5, vled_min_rise=0.5),
}
ALIASES = {"b101uan01.1": "b101uan02"}
# The delays that a device tree may give auo,lvds-panel, with their ranges in ms.
WAITS = {"auo,signal-to-backlight-ms": (10, 2000),
         "auo,backlight-to-signal-off-ms": (10, 2000), "auo,power-off-ms": (100, 5000)}
# The same for its PWM: two frequencies in Hz, and a duty in percent.
PWM_RANGE, PWM_DUTY = "auo,pwm-range-hz", "auo,pwm-min-duty-percent"
PWM_LIMITS = {PWM_RANGE: (50, 200000), PWM_DUTY: (1, 50)}


def sheet_for(model: str, waits: Sequence[int] = (), pwm: Sequence[int] = ()) -> Sheet:
    """With what a node gives: its delays, and its PWM's two frequencies and duty.

    A value of 0 is one that is not given. A named model takes none.
    """
    sheet = SHEETS[model]
    if model != GENERIC:
        return sheet
    if waits:
        light, dark, off = (Limit("given", ms) if ms else own for ms, own in zip(
            waits, (sheet.lvds_to_light, sheet.dark_to_lvds, sheet.vdd_off)))
        sheet = replace(sheet, lvds_to_light=light, dark_to_lvds=dark, vdd_off=off)
    if len(pwm) == 3:
        slowest, fastest, duty = pwm
        sheet = replace(sheet, pwm_hz=(slowest, fastest) if fastest else sheet.pwm_hz,
                        min_duty=duty or sheet.min_duty)
    return sheet


def model_named(name: str, known: dict[str, Sheet] = PANELS) -> str:
    model = name.strip().lower().removeprefix("auo,")
    model = ALIASES.get(model, model)
    if model not in known:
        raise ToolError(f"unknown panel '{name}'; the known ones are "
                        + ", ".join(known))
    return model
