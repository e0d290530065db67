# SPDX-License-Identifier: GPL-2.0-only
obj-y += board.o clock.o expander.o play.o pwm.o soc.o stubs.o
