# SPDX-License-Identifier: GPL-2.0-only
"""What several test files say."""

import csv
from collections import namedtuple
from pathlib import Path

import pytest

from auo_lvds.sheets import PANELS
from lab.host import BUILD, ROOT, attempt
from lab.rig.session import LOAD, REST

every_panel = pytest.mark.parametrize("model", PANELS)

UP = ["vdd+", "lvds+", "vled+", "pwm+", "led-enable+"]
DOWN = ["led-enable-", "pwm-", "vled-", "lvds-", "vdd-"]
LIT = ("vdd", "lvds", "vled", "pwm", "led-enable")
# Loaded, and past the off time that a probe may have to assume.
READY = (LOAD, REST)
# The encoder and the display probe from a work item, which can run after insmod ends.
DISPLAY_PROBES = "sleep 10"
KEEP = "auo,keep-splash;"

DEVICE = "/sys/devices/platform/panel"
BACKLIGHT = "/sys/class/backlight/panel"
DEBUGFS = "/sys/kernel/debug/auo-lvds-panel"
OVERRIDE = "$(echo /sys/kernel/debug/dri/0/LVDS-*)/edid_override"
BOUND = f"sh test -e {DEVICE}/driver"
SUSPEND = "write /sys/power/state mem"
IDLE = "write /sys/power/state freeze"
SIMPLEDRM = "sh insmod /m/drm_sysfb_helper.ko; insmod /m/simpledrm.ko"
# Each rail's name, and how many hold it on.
USERS = ("sh for r in /sys/class/regulator/*; do "
         "read name <$r/name; read n <$r/num_users; echo $name $n; done")

CM4_BRIDGE = "/i2c-mux0/i2c@1/bridge@2c"
SLOW_VCC = """&{/} { vcc: vcc { compatible = "regulator-fixed"; gpio = <&gpio 5 0>;
    startup-delay-us = <40000>; }; }; &{%s} { vcc-supply = <&vcc>; };""" % CM4_BRIDGE


def brightness(level, device=BACKLIGHT):
    return f"write {device}/brightness {level}"


def bl_power(on, device=BACKLIGHT):
    return f"write {device}/bl_power {0 if on else 4}"


def param(name, value):
    return f"write /sys/module/vboard/parameters/{name} {value}"


def bench(word):
    return f"write /sys/devices/platform/bench/do {word}"


def held_rails(step):
    users = dict(line.split() for line in step.output.splitlines())
    assert "vdd" in users
    return [rail for rail in ("vdd", "vled", "vedid")
            if users.get(rail, "0") != "0"]


def near(ms):
    """At or just over a floor, and never under it."""
    return pytest.approx(ms + 1, abs=1)


def sheet_edid(model):
    return bytes.fromhex(
        (Path(__file__).parent / f"edid/{model}.hex").read_text())


def patched(edid, at, *values):
    """With some bytes changed, and the checksum good again."""
    block = bytearray(edid[:127])
    block[at:at + len(values)] = values
    return bytes(block + bytes([-sum(block) % 256]))


def timing(clock_khz, hactive, htotal, vactive, vtotal):
    """A panel-timing node with these totals, and porches like no sheet's."""
    return f"""panel-timing {{ clock-frequency = <{clock_khz * 1000}>;
        hactive = <{hactive}>; hfront-porch = <1>; hsync-len = <1>;
        hback-porch = <{htotal - hactive - 2}>;
        vactive = <{vactive}>; vfront-porch = <1>; vsync-len = <1>;
        vback-porch = <{vtotal - vactive - 2}>; }};"""


def modes(step):
    """The preferred mode, or None, and the set of all."""
    rows = step.values("mode")
    preferred = [row[:5] for row in rows if row[5]]
    assert len(preferred) == bool(rows)
    return next(iter(preferred), None), {row[:5] for row in rows}


def blob(step):
    return bytes.fromhex("".join(record.text for record in step.of("edid")))


def override(edid):
    """In one write, as debugfs wants it."""
    return (f"sh echo {patched(edid, 126, 0).hex()} | xxd -r -p >/edid; "
            f"cat /edid >{OVERRIDE}")


FIELD_FILE = ROOT.parent / "shared/edid/field.tsv"
FIELD = pytest.mark.skipif(
    not FIELD_FILE.exists(), reason="../shared/edid/field.tsv is absent: "
    "the real panels' EDIDs are not part of this project")
# An eDP panel has no mode that we could light.
Row = namedtuple("Row", "id edid mode")


def field_rows():
    with FIELD_FILE.open() as file:
        return [Row(row["id"], bytes.fromhex(row["edid"]),
                    row["displayport"] != "1" and tuple(int(row[column]) for column in (
                        "clock_khz", "hactive", "htotal", "vactive", "vtotal")))
                for row in csv.DictReader(file, delimiter="\t")]


def command(*words):
    """With its bytecode kept, which halves the time of each run."""
    done = attempt(["python3", "-E", "-X", f"pycache_prefix={BUILD}/pycache",
                    ROOT / "tools/auo-lvds", *words])
    assert "Traceback" not in done.stdout, done.stdout
    return done
