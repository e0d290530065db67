# SPDX-License-Identifier: GPL-2.0-only
"""Seeded boards, and what an 8-bit oscilloscope on a real bench makes of them."""

import math
from pathlib import Path

import numpy as np

from auo_lvds.capture import judge, load
from auo_lvds.capture.samples import Block, Source

# From 10% to 90% of an RC ramp, and from its start to each, in time constants.
RAMP, TO_10, TO_90 = math.log(9), math.log(1 / 0.9), math.log(10)
COMMON_MODE, SWING = 1.2, 0.35
# The converter's samples for each saved one, in peak-detect and high-resolution mode.
OVERSAMPLING = 6


class Samples(Source):
    def __init__(self, times_s, volts):
        self.path, self.names = Path("board"), list(volts)
        self.block = Block(times_s, dict(enumerate(volts.values())), 1)

    def blocks(self, channels):
        yield self.block._replace(values={at: self.block.values[at] for at in channels})

    def save(self, path):
        np.savetxt(path, np.c_[(self.block.times_s, *self.block.values.values())],
                   "%.6f", ",", header=",".join(["Time", *self.names]), comments="")
        return path


class Board:
    """Well within its datasheet, until its values are changed. Times are in ms."""

    def __init__(self, sheet, seed, cycles=2):
        self.sheet, self.dice = sheet, np.random.default_rng(seed)
        self.cycles, pick = cycles, self.dice.uniform
        self.ms = {"vdd_rise": pick(1.5, 4), "vdd_fall": pick(1.5, 4),
                   "vled_rise": pick(1.5, 4), "vled_fall": pick(1.5, 4),
                   "vdd_to_lvds": pick(15, 35), "lvds_to_vdd": pick(15, 35)}
        for rule in ("lvds_to_light", "vled_to_pwm", "pwm_to_en", "en_to_pwm",
                     "pwm_to_vled", "dark_to_lvds", "vdd_off"):
            self.ms[rule] = getattr(sheet, rule).minimum + pick(15, 30)
        low, high = sheet.vled_mv or (10000, 14000)
        self.volts = {"vdd": pick(3.27, 3.33), "pwm": 3.3, "led_en": 3.3,
                      "vled": (low + (high - low) * pick(0.4, 0.6)) / 1000}
        self.pwm_hz, self.duty, self.rate = pick(400, 800), pick(0.3, 0.7), 100000
        # None: one leg against ground. Else the differential clock's alias, in Hz.
        self.beat_hz = self.dice.choice([None, pick(60, 300), pick(1000, 30000)])
        self.noise = pick(0.001, 0.003)
        # Each takes the times, the volts of every signal, and the times of the edges.
        self.faults = []
        # If set, LVDS rests at its common-mode level for this long around its clock.
        self.rest_ms = 0

        # The bench. By signal: the channel's offset, its gain, the ends of its screen,
        # the height of its spikes, and its threshold if it is a logic channel.
        self.offset, self.gain, self.floor, self.ceiling = {}, {}, {}, {}
        self.spikes, self.threshold = {}, {}
        self.mode = "normal"
        self.probes = ("vdd", "lvds", "vled", "pwm", "led_en")
        # Takes the times of the edges, and returns the capture's start and end.
        self.window = lambda at: (0, math.inf)

    def miscalibrate(self):
        """Give every channel 50 to 150 mV of offset, and 2 to 3% of gain error."""
        for name in self.probes:
            offset, error = self.dice.uniform((0.05, 0.02), (0.15, 0.03)) \
                * self.dice.choice((-1, 1), 2)
            self.offset[name], self.gain[name] = offset, 1 + error

    def schedule(self):
        """When each signal's switch is thrown, on and off."""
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

        for _ in range(self.cycles):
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
            # With no limit for that fall, the next interval counts from its start.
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
            return on * SWING * np.sin(
                2e-3 * np.pi * self.beat_hz * t + self.dice.random())
        if name == "lvds":
            widened = np.add(at, np.resize((-self.rest_ms, self.rest_ms), len(at)))
            driven = np.searchsorted(widened, t, "right") % 2 == 1
            side = self.dice.choice((-1, 1), len(t))
            return driven * COMMON_MODE + on * side * SWING / 2
        if name == "pwm":
            duty = self.duty(t) if callable(self.duty) else self.duty
            on &= since * self.pwm_hz / 1000 % 1 < duty
        return on * self.volts[name]

    def add_spikes(self, name, t, volts):
        """One or two samples long, at each edge of every other signal."""
        for other, edges in self.at.items():
            if other != name:
                for at in np.searchsorted(t, [ms for ms in edges if ms > t[0]]):
                    volts[at:at + self.dice.integers(1, 3)] += self.spikes[name]

    def acquire(self, name, t, ideal):
        """What the instrument saves of one signal."""
        screen = max(2, 1.5 * np.ptp(ideal))
        volts = ideal * self.gain.get(name, 1.0) + self.offset.get(name, 0)
        volts += self.dice.normal(0, self.noise * screen, len(t))
        if name in self.spikes:
            self.add_spikes(name, t, volts)
        if name in self.threshold:
            return (volts > self.threshold[name]).astype(float)
        volts = np.rint(volts / screen * 256) * screen / 256
        volts = np.clip(volts, self.floor.get(name, -math.inf),
                        self.ceiling.get(name, math.inf))
        if self.mode == "peak-detect":
            groups = volts.reshape(-1, 2 * OVERSAMPLING)
            return np.c_[groups.min(axis=1), groups.max(axis=1)].ravel()
        if self.mode == "high-resolution":
            return volts.reshape(-1, OVERSAMPLING).mean(axis=1)
        return volts

    def samples(self):
        self.at, end_ms = self.schedule()
        start_ms, stop_ms = self.window(self.at)
        factor = 1 if self.mode == "normal" else OVERSAMPLING
        pairs = int((min(stop_ms, end_ms) - start_ms) * self.rate / 2000)
        t = start_ms + np.arange(2 * pairs * factor) * 1000 / (self.rate * factor)
        volts = {name: self.line(name, t, at) for name, at in self.at.items()}
        for fault in self.faults:
            fault(t, volts, self.at)
        return Samples(t[::factor] / 1000, {name: self.acquire(name, t, volts[name])
                                            for name in self.probes})

    def recording(self):
        return load.recording([self.samples()], "", self.sheet)

    def judged(self):
        return judge.check(self.recording(), self.sheet)


def held(line, volts, start, ms):
    """A fault. start is an edge's signal and number, and the ms after that edge."""
    def fault(t, lines, at):
        first = at[start[0]][start[1]] + start[2]
        lines[line][(t >= first) & (t < first + ms)] = volts
    return fault
