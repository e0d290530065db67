# SPDX-License-Identifier: GPL-2.0-only
"""Get kernels, and build them and the modules."""
