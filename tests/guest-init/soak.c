// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random operations. Two threads write the switches while this one sets modes. */

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "guest.h"

#define BACKLIGHT	"/sys/class/backlight/panel/"
#define DISPLAY		"/sys/bus/platform/drivers/vboard-display/"

static struct writer {
	pthread_t thread;
	sem_t jobs;
	unsigned int seed;
	/* jobs given so far, and whether that is all */
	atomic_uint given;
	atomic_bool last;
	int error;
} writers[2];

static int write_a_switch(unsigned int *seed)
{
	unsigned int dice = rand_r(seed) % 10;
	char level[8];

	sleep_us(rand_r(seed) % 300000);

	snprintf(level, sizeof(level), "%d", rand_r(seed) % 4 ? rand_r(seed) % 256 : 0);
	if (dice < 7)
		return write_file(BACKLIGHT "brightness", level);
	if (dice < 9)
		return write_file(BACKLIGHT "bl_power", rand_r(seed) % 3 ? "0" : "4");

	return write_file("/sys/devices/platform/panel/cabc", rand_r(seed) % 2 ? "1" : "0");
}

static void *writer_run(void *data)
{
	struct writer *writer = data;
	unsigned int done;

	for (done = 0;; done++) {
		int ret;

		while (sem_wait(&writer->jobs))
			;
		if (writer->last && done == writer->given)
			return NULL;

		/* The files come and go with a rebind. */
		ret = write_a_switch(&writer->seed);
		if (ret && ret != -ENOENT && ret != -ENODEV && ret != -ENXIO)
			writer->error = ret;
	}
}

static int unload(void)
{
	return syscall(SYS_delete_module, "panel_auo_lvds", O_NONBLOCK) ? -errno : 0;
}

/* The card is open, as a compositor would have it, so the module must stay at first. */
static int rebind(void)
{
	unsigned int tries;
	int ret;

	ret = kms_probe(false) ?: write_file(DISPLAY "unbind", "display");
	if (ret)
		return ret;
	if (unload() != -EWOULDBLOCK)
		return -EPROTO;

	/* An EDID read that the card asked for keeps it a moment longer. */
	kms_close();
	for (tries = 100; (ret = unload()) == -EWOULDBLOCK && tries; tries--)
		sleep_us(1000);
	if (ret)
		return ret;

	ret = load_module("/m/panel-auo-lvds.ko");

	/* This fails if the probe is deferred, and the card then comes later. */
	write_file("/sys/bus/platform/drivers_probe", "display");

	return ret ?: kms_probe(false);
}

static int operate(unsigned int *seed)
{
	unsigned int dice = rand_r(seed) % 100, choice = rand_r(seed);
	struct writer *writer = &writers[choice % ARRAY_SIZE(writers)];

	if (dice < 20)
		return kms_on(choice);
	if (dice < 30)
		return kms_off();
	if (dice < 45)
		return kms_dpms(choice % 3);
	if (dice < 55)
		return kms_probe(false);
	if (dice < 57)
		return write_file("/sys/power/state", "mem");
	if (dice < 59)
		return rebind();

	writer->given++;

	return sem_post(&writer->jobs) ? -errno : 0;
}

int soak(unsigned int seed, unsigned int operations)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(writers); i++) {
		writers[i] = (struct writer){ .seed = rand_r(&seed) };
		sem_init(&writers[i].jobs, 0, 0);
		if (pthread_create(&writers[i].thread, NULL, writer_run, &writers[i]))
			return -EAGAIN;
	}

	for (i = 0; !ret && i < operations; i++) {
		ret = operate(&seed);
		if (!(rand_r(&seed) % 4))
			sleep_us(rand_r(&seed) % 700000);
	}
	report("operations %u", i);

	for (i = 0; i < ARRAY_SIZE(writers); i++) {
		writers[i].last = true;
		sem_post(&writers[i].jobs);
		pthread_join(writers[i].thread, NULL);
		ret = ret ?: writers[i].error;
	}

	return ret;
}
