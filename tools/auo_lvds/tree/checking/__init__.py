# SPDX-License-Identifier: GPL-2.0-only
"""Check a device tree that has one of our panels."""
