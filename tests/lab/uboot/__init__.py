# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver: add it to a U-Boot source, and run it in the sandbox."""
