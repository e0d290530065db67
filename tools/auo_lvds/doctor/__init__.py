# SPDX-License-Identifier: GPL-2.0-only
"""Say why a running board's panel is dark."""
