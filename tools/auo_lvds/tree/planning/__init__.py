# SPDX-License-Identifier: GPL-2.0-only
"""Plan and write an overlay."""
