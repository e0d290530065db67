# SPDX-License-Identifier: GPL-2.0-only
"""A panel's timing, in the forms in which people meet and post one."""
