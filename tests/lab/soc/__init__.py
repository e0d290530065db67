# SPDX-License-Identifier: GPL-2.0-only
"""A board's whole tree under its SoC's own drivers, over registers that are memory."""
