# SPDX-License-Identifier: GPL-2.0-only
"""What a check finds, the four verdicts that follow, and how both are printed."""

from enum import Enum, IntEnum
from typing import NamedTuple, Optional, Sequence

from auo_lvds.tree.checking.codes import CONSEQUENCES, Code
from auo_lvds.tree.reading.fdt import Node

ERROR, WARNING, UNKNOWN, NOTE = "error", "warning", "unknown", "note"
MAX_LISTED = 6


class Aspect(Enum):
    PICTURE = "picture"
    COLOURS = "colours"
    BACKLIGHT = "backlight"
    VDD = "VDD's sequence"


class State(IntEnum):
    """From the best to the worst."""

    OK = 0
    UNKNOWN = 1
    NEEDS = 2
    CANNOT = 3

    def __str__(self) -> str:
        return self.name.lower()


LEVELS = {State.OK: NOTE, State.UNKNOWN: UNKNOWN, State.NEEDS: WARNING,
          State.CANNOT: ERROR}


def name_of(node: Node) -> str:
    """Its label, or else its path from the nearest ancestor that has one."""
    for above in node.lineage():
        if above.parent and above.label:
            return f"&{above.label}{node.path[len(above.path):]}"
    return str(node)


def listed(names: Sequence[str]) -> str:
    """A long list is cut short, so that a finding stays one readable line."""
    if len(names) > MAX_LISTED:
        names = [*names[:MAX_LISTED - 1], f"{len(names) - MAX_LISTED + 1} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


class Finding(NamedTuple):
    code: Code
    # The node's full path, and its short name for people.
    path: str
    name: str
    # It follows the node's name, and has no full stop.
    message: str
    fix: str
    level: str
    # The verdict that it bears on, if any, and what it makes of that verdict.
    aspect: Optional[Aspect]
    state: State

    @property
    def text(self) -> str:
        return f"{self.name}: {self.message}"

    @property
    def line(self) -> str:
        return f"{self.level}: {self.text}. {self.fix} [{self.code}]"

    def as_json(self) -> dict[str, Optional[str]]:
        return {"code": str(self.code), "level": self.level, "node": self.path,
                "name": self.name, "message": self.message, "fix": self.fix,
                "verdict": self.aspect.name.lower() if self.aspect else None,
                "state": str(self.state)}


def finding(code: Code, node: Node, message: str, aspect: Optional[Aspect] = None,
            state: State = State.OK, fix: str = "", level: str = "") -> Finding:
    """By default the fix is the catalogue's, and the level follows from the state."""
    return Finding(code, str(node), name_of(node), message, fix or code.fix,
                   level or LEVELS[state], aspect, state)


def without_consequences(findings: Sequence[Finding]) -> list[Finding]:
    """A cause hides only what is no worse than itself, so no verdict changes."""
    hidden = {(code, cause.aspect, state) for cause in findings
              for code in CONSEQUENCES.get(cause.code, ())
              for state in State if state <= cause.state}
    return [found for found in findings
            if (found.code, found.aspect, found.state) not in hidden]


def state_of(findings: Sequence[Finding], aspect: Aspect) -> State:
    return max((found.state for found in findings if found.aspect is aspect),
               default=State.OK)


def verdicts(findings: Sequence[Finding]) -> list[str]:
    """Four blocks of text: a verdict's line, then its findings with the worst first."""
    worst_first = sorted(findings, key=lambda found: -found.state)
    return ["\n  ".join([f"{aspect.value}: {state_of(findings, aspect)!s}",
                         *(found.line for found in worst_first
                           if found.aspect is aspect)])
            for aspect in Aspect]


def as_json(findings: Sequence[Finding]) -> dict[str, object]:
    return {"verdicts": {aspect.name.lower(): str(state_of(findings, aspect))
                         for aspect in Aspect},
            "findings": [found.as_json() for found in findings]}
