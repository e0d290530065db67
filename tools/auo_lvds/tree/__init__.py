# SPDX-License-Identifier: GPL-2.0-only
"""A board's device tree: read it, check it, write an overlay for it."""
