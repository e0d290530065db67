# SPDX-License-Identifier: GPL-2.0-only
"""Turn an oscilloscope's or a logic analyser's file into edges."""
