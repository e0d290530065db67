# SPDX-License-Identifier: GPL-2.0-only
"""Read a device tree, in any of its forms."""
