# SPDX-License-Identifier: GPL-2.0-only
"""Judge a tree that has one of our panels."""
