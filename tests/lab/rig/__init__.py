# SPDX-License-Identifier: GPL-2.0-only
"""Boot the virtual board."""
