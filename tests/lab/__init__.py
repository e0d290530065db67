# SPDX-License-Identifier: GPL-2.0-only
"""Host tools of panel-auo-lvds: build kernels, boot guests, judge edges."""
