# SPDX-License-Identifier: GPL-2.0-only
"""How a tool fails."""


class ToolError(Exception):
    """A failure whose message is all that the user needs."""
