# SPDX-License-Identifier: GPL-2.0-only
"""One line of the kernel's log: its level, its device, and what the kernel means by it.

Only the wording of the kernel's own messages is matched here, never that of our driver.
"""

import re
from typing import NamedTuple, Optional

KERN_ERR, KERN_WARNING, KERN_INFO = 3, 4, 6
# "sn65dsi83 1-002d: failed to lock PLL", where 1-002d is the device.
FROM_DEVICE = re.compile(r"(?!\[drm)\S*[^\s:] (\S+): ")
# Older kernels: "pwm-imx27: probe of 30670000.pwm failed with error -5".
OLD_PROBE_FAILURE = re.compile(r"\S+: probe of (\S+) failed with error -\d+")
PROBE_FAILURE = re.compile(r"probe (of|with driver) \S+ failed with error -\d+")
# Format 1 has no levels, so there an error is known by one of the usual words.
ERROR_WORDS = re.compile(r"(?i:error|fail|cannot|could not|unable|timed? ?out)|: -\w+$")


class Message(NamedTuple):
    level: int
    # Empty if it is not about a device.
    device: str
    # The whole line, without its time.
    text: str

    @property
    def is_error(self) -> bool:
        return self.level <= KERN_ERR

    @property
    def is_probe_failure(self) -> bool:
        return bool(PROBE_FAILURE.search(self.text))


def message(text: str, level: Optional[int] = None) -> Message:
    if level is None:
        level = KERN_ERR if ERROR_WORDS.search(text) else KERN_INFO
    found = OLD_PROBE_FAILURE.match(text) or FROM_DEVICE.match(text)
    return Message(level, found[1] if found else "", text)
