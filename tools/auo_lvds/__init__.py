# SPDX-License-Identifier: GPL-2.0-only
"""The auo-lvds command. It needs Python and libfdt, and nothing of the test rig."""

VERSION = "0.5.0"
