# SPDX-License-Identifier: GPL-2.0-only
"""Start the panel from every state that its lines can be found in, and read as.

The driver sees only what the lines read as. So the guest makes one start for each
combination of reads, and records every time that a line is driven. That record is
then laid over each combination of true levels, which gives the edges that the panel
would have seen.
"""

import itertools
import re
from enum import Enum
from pathlib import Path
from typing import Iterator, NamedTuple

from auo_lvds.sheets import PANELS
from auo_lvds.trace import checker
from auo_lvds.trace.waveform import Edge, Waveform
from lab.rig import session
from lab.rig.board import Board
from lab.rig.pins import LINES, gpio, mask

# It has a least time between every two lines.
MODEL = "b140rw02"
RAILS = ("vdd", "vled")
LIT = (*RAILS, "enable", "pwm", "led-enable")
OPTION = "bist"
WIRED = (*LIT, OPTION)
RUN = ("sh while read s; do echo $s >/sys/devices/platform/sweep/start || exit; "
       "done </starts")


class Read(Enum):
    LOW = "low"
    HIGH = "high"
    UNREADABLE = "unreadable"


Reads = dict[str, Read]


class Start(NamedTuple):
    reads: Reads
    # The lines that are truly high.
    high: set[str]
    # Those that are high when enable has returned, and after unprepare.
    lit: set[str]
    left: set[str]
    edges: list[Edge]

    def violations(self) -> list[str]:
        wave = Waveform({*WIRED, "lvds"}, self.high, self.edges)
        return checker.check(wave, PANELS[MODEL]).violations

    def misled(self, keep_splash: bool) -> bool:
        """Whether the driver was told something false, by a read or by the tree."""
        for line, read in self.reads.items():
            if read is (Read.LOW if line in self.high else Read.HIGH):
                return True
            # The regulator core takes a rail that cannot be read for one that is off.
            if read is Read.UNREADABLE and line in RAILS and line in self.high:
                return True

        # auo,keep-splash promises that a panel which looks lit is not just half on.
        looks_lit = all(self.reads[line] is not Read.LOW for line in LIT)
        half_on = bool(self.high.intersection(LIT)) and not self.high.issuperset(LIT)
        return keep_splash and looks_lit and half_on


def board_for(active_low: bool, keep_splash: bool) -> Board:
    pins = ("enable", "led-enable", OPTION)
    node = "".join(f"{pin}-gpios = {gpio(pin, int(active_low))};" for pin in pins)
    if keep_splash:
        node += "auo,keep-splash;"
    return Board(
        MODEL, wired=(*RAILS, *pins), pmic=True, encoder="own", inverted=active_low,
        panel=node, params={"gpio_active_low": mask(pins) if active_low else 0,
                            "pwm_floats": int(active_low)},
        after="""&display { status = "disabled"; };
            / { sweep { compatible = "vboard,sweep"; subject = <&panel>; }; };""")


def true_levels(reads: Reads) -> Iterator[set[str]]:
    """Each set of lines that may be high. The signal runs only on a lit panel."""
    for levels in itertools.product((False, True), repeat=len(WIRED)):
        high = set(itertools.compress(WIRED, levels))
        # The regulator core never switches on a rail that reads as on, for any driver.
        if any(reads[rail] is Read.HIGH and rail not in high for rail in RAILS):
            continue
        if high.issuperset(LIT):
            high.add("lvds")
        yield high


def drives_in(record: str) -> list[Edge]:
    """virtual-board/sweep.c describes the record. Its "lit" becomes an edge too."""
    drives, ns = [], 0
    for us, letter in re.findall(r"(\d+)(\D)|lit", record):
        ns += 1000 * int(us or 0)
        line = LINES[ord(letter.lower()) - ord("a")] if letter else "lit"
        drives.append(Edge(line, letter.isupper(), ns))
    return drives


def replay(reads: Reads, found: set[str], drives: list[Edge]) -> Start:
    high, lit, edges = set(found), set(), []
    for drive in drives:
        if drive.line == "lit":
            lit = set(high)
        elif drive.high != (drive.line in high):
            high ^= {drive.line}
            edges.append(drive)
    return Start(reads, found, lit, high, edges)


def run(active_low: bool, keep_splash: bool, log: Path) -> Iterator[Start]:
    board = board_for(active_low, keep_splash)
    every = [dict(zip(WIRED, reads))
             for reads in itertools.product(Read, repeat=len(WIRED))]
    text = ""
    for reads in every:
        high = mask(line for line in WIRED if reads[line] is Read.HIGH)
        unreadable = mask(line for line in WIRED if reads[line] is Read.UNREADABLE)
        text += f"{high} {unreadable} {board.period_ns}\n"

    outcome = session.play(board, [session.LOAD, RUN], log,
                           files={"starts": text.encode()})
    for reads, record in zip(every, outcome.log.of("start"), strict=True):
        drives = drives_in(record.text)
        for found in true_levels(reads):
            yield replay(reads, found, drives)
