# SPDX-License-Identifier: GPL-2.0-only
obj-y += lines.o node.o panel.o
