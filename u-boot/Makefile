# SPDX-License-Identifier: GPL-2.0-only
obj-y += boot.o bus.o displays.o ipu.o lines.o ltdc.o node.o panel.o rails.o
obj-$(CONFIG_VIDEO_TIDSS) += tidss.o
