// SPDX-License-Identifier: GPL-2.0-only
/* Reporting, files, modules, sleep and shell commands. */

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "guest.h"

/* Into the kernel log, in the same form and on the same clock as the board's edges. */
void report(const char *format, ...)
{
	static int kmsg = -1;
	struct timespec now;
	char text[900];
	va_list args;
	int at;

	clock_gettime(CLOCK_BOOTTIME, &now);
	if (kmsg < 0)
		kmsg = open("/dev/kmsg", O_WRONLY | O_CLOEXEC);

	at = sprintf(text, "<6>vb %lld ", now.tv_sec * 1000000000LL + now.tv_nsec);
	va_start(args, format);
	vsnprintf(text + at, sizeof(text) - at - 1, format, args);
	va_end(args);
	strcat(text, "\n");

	if (write(kmsg, text, strlen(text)) < 0)
		perror("/dev/kmsg");
}

int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	int ret;

	if (fd < 0)
		return -errno;

	ret = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

int load_module(const char *path)
{
	int fd = open(path, O_RDONLY);
	int ret = fd < 0 || syscall(SYS_finit_module, fd, "", 0) ? -errno : 0;

	close(fd);

	return ret;
}

/* Returns the command's exit status. */
int run_shell(const char *command)
{
	char line[2048];
	FILE *output;
	int status;

	snprintf(line, sizeof(line), "exec 2>&1; %s", command);
	output = popen(line, "r");
	if (!output)
		return -errno;

	while (fgets(line, 800, output))
		report("out %.*s", (int)strcspn(line, "\n"), line);

	status = pclose(output);

	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void sleep_us(unsigned long us)
{
	struct timespec span = { us / 1000000, us % 1000000 * 1000 };

	while (nanosleep(&span, &span) && errno == EINTR)
		;
}
