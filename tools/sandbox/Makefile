# SPDX-License-Identifier: GPL-2.0-only
obj-y += board.o clock.o display.o
