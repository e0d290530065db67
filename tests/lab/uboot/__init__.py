# SPDX-License-Identifier: GPL-2.0-only
"""The U-Boot driver: add it to a tree, and run it in the sandbox."""
