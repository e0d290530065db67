// SPDX-License-Identifier: GPL-2.0-only
/*
 * Time that does not depend on the host. These take the place of the C
 * library's functions: a sleep takes no real time, and a look at the clock 0.1 us.
 */

#include "vboard.h"

u64 vboard_ns;

int clock_gettime(int clock, struct timespec *now)
{
	vboard_watch();
	vboard_ns += 100;
	now->tv_sec = vboard_ns / 1000000000;
	now->tv_nsec = vboard_ns % 1000000000;

	return 0;
}

int usleep(unsigned int us)
{
	vboard_watch();
	vboard_ns += us * 1000ULL;
	vboard_watch();

	return 0;
}
