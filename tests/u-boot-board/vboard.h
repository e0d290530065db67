/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board in U-Boot's sandbox. It has the same nodes and log as Linux's. */

#ifndef __VBOARD_H
#define __VBOARD_H

#include <stdio.h>
#include <linux/types.h>

#define VBOARD_PWM	3
#define VBOARD_LVDS	5
#define VBOARD_POLL_US	200

#define vboard_log(format, ...) printf("vb %llu " format "\n", vboard_ns, ##__VA_ARGS__)

struct timespec {
	long tv_sec;
	long tv_nsec;
};

extern u64 vboard_ns;

int clock_gettime(int clock, struct timespec *now);
int usleep(unsigned int us);

void vboard_set(uint line, bool high);
void vboard_watch(void);
void vboard_enable_ldb(void);

#endif
