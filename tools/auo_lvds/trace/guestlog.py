# SPDX-License-Identifier: GPL-2.0-only
"""Read a guest's console log."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

RECORD = re.compile(r"(?:^|[] ])vb (\d+) (\S+) ?(.*)")
MESSAGE = re.compile(r"(?:<(\d+)>)?(?:\[ *[\d.]+\] )?(.*)")
TROUBLE = re.compile(
    r"WARNING:|BUG:|Oops|Kernel panic|Call trace:|UBSAN:|Unable to handle"
    r"|INFO: (task|trying|rcu)|suspected memory leak|\*ERROR\*")


class Record(NamedTuple):
    """A line from the virtual board or from the guest's init."""

    ns: int
    kind: str
    text: str

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(int(word, 0) for word in self.text.split())


class Message(NamedTuple):
    """Any other line of the kernel's log."""

    level: int
    text: str


@dataclass
class Span:
    """A stretch of the log."""

    records: list[Record] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)

    def of(self, kind: str) -> list[Record]:
        return [record for record in self.records if record.kind == kind]

    def values(self, kind: str) -> list[tuple[int, ...]]:
        return [record.numbers for record in self.of(kind)]

    @property
    def edges(self) -> list[str]:
        """In short: "vdd+" is a rise and "vdd-" a fall."""
        return [r.text[:-2] + "-+"[int(r.text[-1])] for r in self.of("edge")]

    @property
    def output(self) -> str:
        return "\n".join(record.text for record in self.of("out"))

    def said(self, level: int = 7) -> list[str]:
        """What the panel driver logged, at this level or a graver one."""
        return [m.text.split(": ", 1)[1] for m in self.messages
                if m.text.startswith("panel-auo-lvds ") and m.level <= level]


@dataclass
class Step(Span):
    """What happened during one line of the script."""

    command: str = ""
    start_ns: int = 0
    end_ns: int = 0
    result: int = 0
    sleeps: int = 0

    @property
    def ms(self) -> float:
        return (self.end_ns - self.start_ns) / 1e6

    def ms_to(self, edge: str) -> float:
        """From the request to the last such edge."""
        times = dict(zip(self.edges, self.of("edge")))
        return (times[edge].ns - self.start_ns) / 1e6


@dataclass
class Log(Span):
    steps: list[Step] = field(default_factory=list)

    def each(self, prefix: str) -> list[Step]:
        return [s for s in self.steps if s.command.startswith(prefix)]

    @property
    def trouble(self) -> list[str]:
        return [m.text for m in self.messages if TROUBLE.search(m.text)]


def parse(text: str) -> Log:
    log = Log()
    for line in text.splitlines():
        if match := RECORD.search(line):
            record = Record(int(match[1]), match[2], match[3].rstrip())
            if record.kind == "do":
                log.steps.append(Step(command=record.text, start_ns=record.ns))
            elif record.kind == "done" and log.steps:
                log.steps[-1].end_ns = record.ns
                log.steps[-1].result, log.steps[-1].sleeps = record.numbers
            for span in (log, *log.steps[-1:]):
                span.records.append(record)
        elif match := MESSAGE.match(line):
            message = Message(int(match[1] or 6) % 8, match[2])
            for span in (log, *log.steps[-1:]):
                span.messages.append(message)
    return log
