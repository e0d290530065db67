# SPDX-License-Identifier: GPL-2.0-only
"""Compile device trees: ours, and mainline's."""
