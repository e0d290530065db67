/* SPDX-License-Identifier: GPL-2.0-only */
/* The guest's init. Functions that can fail return 0 or a negative errno. */

#ifndef GUEST_H
#define GUEST_H

#include <stdbool.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))

/* system.c */
void report(const char *format, ...);
int write_file(const char *path, const char *text);
int load_module(const char *path);
int run_shell(const char *command);
void sleep_us(unsigned long us);

/* keyboard.c */
int keyboard_press(void);

/* kms.c */
int kms_probe(bool verbose);
int kms_on(unsigned int index);
int kms_off(void);
int kms_dpms(bool on);
void kms_close(void);

/* soak.c */
int soak(unsigned int seed, unsigned int operations);

#endif
