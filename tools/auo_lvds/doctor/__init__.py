# SPDX-License-Identifier: GPL-2.0-only
"""Say why the panel of a running board stays blank."""
