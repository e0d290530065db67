# SPDX-License-Identifier: GPL-2.0-only
"""What doctor finds, and how it is printed."""

from typing import NamedTuple, Optional

from auo_lvds.doctor.codes import CAUSE, PROBLEM, UNKNOWN, Code

MEASURE = """\
No cause was found. Software cannot see the cable, the pin multiplexing, the voltages or
the LVDS signal itself. Shine a torch on the glass. If a picture is there, measure VLED,
LED_EN and the PWM at the connector. If none is, measure VDD and the LVDS clock pair."""
INCOMPLETE = "No cause was found, but the report is not complete."


class Finding(NamedTuple):
    code: Code
    # The node's path. None: it is about the whole system.
    node: Optional[str]
    # It follows the node's path, and has no full stop.
    message: str
    # If it is more exact than the catalogue's.
    own_fix: str = ""

    @property
    def fix(self) -> str:
        return self.own_fix or self.code.fix

    @property
    def line(self) -> str:
        where = f"{self.node}: " if self.node else ""
        return f"{self.code.level}: {where}{self.message}. {self.fix} [{self.code}]"

    def as_json(self) -> dict[str, Optional[str]]:
        return {"code": str(self.code), "level": self.code.level, "node": self.node,
                "message": self.message, "fix": self.fix}


class Diagnosis(NamedTuple):
    # The first fault of each panel, and then what is unknown.
    findings: list[Finding]
    # The log's warnings and errors for the devices of the display pipeline.
    log: list[str]

    @property
    def result(self) -> str:
        levels = {found.code.level for found in self.findings}
        return next((level for level in (CAUSE, PROBLEM, UNKNOWN) if level in levels),
                    "no-cause")

    @property
    def has_fault(self) -> bool:
        return self.result in (CAUSE, PROBLEM)

    def lines(self) -> list[str]:
        lines = [found.line for found in self.findings]
        if not self.has_fault:
            incomplete = any(found.code is Code.PART_MISSING for found in self.findings)
            lines.insert(0, INCOMPLETE if incomplete else MEASURE)
        return lines + [f"log: {text}" for text in self.log]

    def as_json(self) -> dict[str, object]:
        return {"format": 1, "result": self.result,
                "findings": [found.as_json() for found in self.findings],
                "log": self.log}
