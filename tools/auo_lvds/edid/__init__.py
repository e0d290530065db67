# SPDX-License-Identifier: GPL-2.0-only
"""EDIDs: find one in a file, and say what it describes."""
