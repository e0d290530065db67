# SPDX-License-Identifier: GPL-2.0-only
obj-y += boot.o bus.o displays.o lines.o node.o panel.o rails.o
