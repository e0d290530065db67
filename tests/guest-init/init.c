// SPDX-License-Identifier: GPL-2.0-only
/*
 * Run the file "script", one command a line: as init, or as a service under another.
 *
 * Each line is reported as "do <line>" before, and as "done <result> <sleeps>"
 * after, where <sleeps> counts the times that it gave up the CPU. The commands
 * are listed in Documentation/development.rst.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "guest.h"

static int run(char *line);

/* Fail the Nth allocation that a command makes. */
static int starve(const char *nth, char *command)
{
	int fd = open("/proc/thread-self/fail-nth", O_RDWR);
	char left[16] = "";
	int ret;

	if (fd < 0 || write(fd, nth, strlen(nth)) < 0)
		return -errno;

	ret = run(command);

	if (pread(fd, left, sizeof(left) - 1, 0) < 0 || write(fd, "0", 1) < 0)
		ret = -errno;
	else if (!atoi(left))
		report("fault allocation %s", nth);
	close(fd);

	return ret;
}

static int run(char *line)
{
	const char *verb = strsep(&line, " ");
	const char *first;

	if (!strcmp(verb, "sh") && line)
		return run_shell(line);

	first = strsep(&line, " ") ?: "";

	if (!strcmp(verb, "write") && line)
		return write_file(first, line);
	if (!strcmp(verb, "starve") && line)
		return starve(first, line);
	if (!strcmp(verb, "soak") && line)
		return soak(atoi(first), atoi(line));
	if (!strcmp(verb, "load"))
		return load_module(first);
	if (!strcmp(verb, "probe"))
		return kms_probe(true);
	if (!strcmp(verb, "on"))
		return kms_on(atoi(first));
	if (!strcmp(verb, "off"))
		return kms_off();
	if (!strcmp(verb, "dpms"))
		return kms_dpms(!strcmp(first, "on"));
	if (!strcmp(verb, "key"))
		return keyboard_press();
	if (!strcmp(verb, "reboot"))
		return reboot(RB_AUTOBOOT);
	if (!strcmp(verb, "poweroff"))
		return reboot(RB_POWER_OFF);

	if (!strcmp(verb, "sleep"))
		sleep_us(atol(first) * 1000);
	else if (!strcmp(verb, "close"))
		kms_close();
	else
		return -EINVAL;

	return 0;
}

static long sleeps(void)
{
	struct rusage usage;

	getrusage(RUSAGE_THREAD, &usage);

	return usage.ru_nvcsw;
}

int main(void)
{
	static const char * const mounts[][2] = {
		{ "devtmpfs", "/dev" }, { "proc", "/proc" }, { "sysfs", "/sys" },
		{ "debugfs", "/sys/kernel/debug" }, { "tracefs", "/sys/kernel/tracing" },
	};
	FILE *script = fopen("script", "re");
	char line[1024];
	unsigned int i;

	/* Not every kernel has the last two. A command that needs one will fail. */
	for (i = 0; getpid() == 1 && i < ARRAY_SIZE(mounts); i++) {
		mkdir(mounts[i][1], 0755);
		mount(mounts[i][0], mounts[i][1], mounts[i][0], 0, NULL);
	}
	setenv("PATH", "/bin:/usr/bin", 1);

	while (script && fgets(line, sizeof(line), script)) {
		long before;
		int ret;

		line[strcspn(line, "\n")] = '\0';
		report("do %s", line);
		before = sleeps();
		ret = run(line);
		report("done %d %ld", ret, sleeps() - before);
	}

	/* The kernel panics, and QEMU ends, if a script stops without a reset. */
	return 1;
}
