# SPDX-License-Identifier: GPL-2.0-only
"""What a device tree's parts are, and what their drivers do."""
