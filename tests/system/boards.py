# SPDX-License-Identifier: GPL-2.0-only
"""Seeded boards as an 8-bit scope sees them: RC ramps, noise, steps and aliases."""

import math
from pathlib import Path

import numpy as np

from auo_lvds.capture import judge, load
from auo_lvds.capture.samples import Block, Source

# From 10% to 90% of an RC ramp, and from its start to each, in time constants.
RAMP, TO_10, TO_90 = math.log(9), math.log(1 / 0.9), math.log(10)


class Samples(Source):
    def __init__(self, times_s, volts):
        self.path, self.names = Path("board"), list(volts)
        self.block = Block(times_s, dict(enumerate(volts.values())), 1)

    def blocks(self, channels):
        yield self.block


class Board:
    """Well within its sheet, until its values are changed. Times are in ms."""

    def __init__(self, sheet, seed):
        self.sheet, self.dice = sheet, np.random.default_rng(seed)
        pick = self.dice.uniform
        self.ms = {"vdd_rise": pick(1.5, 4), "vdd_fall": pick(1.5, 4),
                   "vled_rise": pick(1.5, 4), "vled_fall": pick(1.5, 4),
                   "vdd_to_lvds": pick(15, 35), "lvds_to_vdd": pick(15, 35)}
        for rule in ("lvds_to_light", "vled_to_pwm", "pwm_to_en", "en_to_pwm",
                     "pwm_to_vled", "dark_to_lvds", "vdd_off"):
            self.ms[rule] = getattr(sheet, rule).minimum + pick(15, 30)
        low, high = sheet.vled_mv or (10000, 14000)
        self.volts = {"vdd": pick(3.22, 3.38), "pwm": 3.3, "led_en": 3.3,
                      "vled": (low + (high - low) * pick(0.4, 0.6)) / 1000}
        self.pwm_hz, self.duty, self.rate = pick(400, 800), pick(0.3, 0.7), 100000
        # None: one leg against ground. Else the differential clock's alias, in Hz.
        self.beat_hz = self.dice.choice([None, pick(60, 300), pick(1000, 30000)])
        self.noise = pick(0.001, 0.003)
        # Each takes the times, the volts of every line, and the times of the edges.
        self.faults = []

    def schedule(self):
        """Two cycles: when each line's switch is thrown, on and off."""
        ms, now, at = self.ms, self.ms["vdd_off"] + 120, {}

        def ramp(line, way):
            nonlocal now
            tau = ms[f"{line}_{way}"] / RAMP
            at.setdefault(line, []).append(now - TO_10 * tau)
            now += RAMP * tau

        def edge(line, after):
            nonlocal now
            now += ms[after]
            at.setdefault(line, []).append(now)

        for _ in range(2):
            ramp("vdd", "rise")
            edge("lvds", "vdd_to_lvds")
            now += ms["lvds_to_light"]
            ramp("vled", "rise")
            edge("pwm", "vled_to_pwm")
            edge("led_en", "pwm_to_en")
            now += 150
            # The PWM stops as a pulse ends, so that its last edge is at the time meant.
            if not callable(self.duty):
                periods = (now + ms["en_to_pwm"] - at["pwm"][-1]) * self.pwm_hz / 1000
                now += (self.duty - periods % 1) * 1000 / self.pwm_hz
            at["led_en"].append(now)
            edge("pwm", "en_to_pwm")
            now += ms["pwm_to_vled"]
            ramp("vled", "fall")
            # A sheet with no limit for that fall counts the next gap from its start.
            if not self.sheet.vled_fall.maximum:
                now -= ms["vled_fall"]
            edge("lvds", "dark_to_lvds")
            now += ms["lvds_to_vdd"]
            ramp("vdd", "fall")
            now += ms["vdd_off"]
        return at, now - ms["vdd_off"] + 200

    def line(self, name, t, at):
        on = np.searchsorted(at, t, "right") % 2 == 1
        since = t - np.array([0, *at])[np.searchsorted(at, t, "right")]
        if name in ("vdd", "vled"):
            rise, fall = (self.ms[f"{name}_{way}"] / RAMP for way in ("rise", "fall"))
            share = np.where(on, 1 - np.exp(-since / rise), np.exp(-since / fall))
            return self.volts[name] * share * (t >= at[0])
        if name == "lvds" and self.beat_hz:
            return on * 0.35 * np.sin(
                2e-3 * np.pi * self.beat_hz * t + self.dice.random())
        if name == "pwm":
            duty = self.duty(t) if callable(self.duty) else self.duty
            on &= since * self.pwm_hz / 1000 % 1 < duty
        return on * self.volts.get(name, 1.2)

    def samples(self):
        self.at, end_ms = self.schedule()
        t = np.arange(0, end_ms, 1000 / self.rate)
        volts = {name: self.line(name, t, at) for name, at in self.at.items()}
        for fault in self.faults:
            fault(t, volts, self.at)
        for name, ideal in volts.items():
            screen = max(2, 1.5 * np.ptp(ideal))
            noisy = ideal + self.dice.normal(0, self.noise * screen, len(t))
            volts[name] = np.rint(noisy / screen * 256) * screen / 256
        return Samples(t / 1000, volts)

    def recording(self):
        return load.recording([self.samples()], "", self.sheet)

    def judged(self):
        return judge.check(self.recording(), self.sheet)
