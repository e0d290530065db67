// SPDX-License-Identifier: GPL-2.0-only
/* A keyboard, to wake a compositor with. */

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/uinput.h>

#include "guest.h"

static int keyboard = -1;

/* udev takes a device for a keyboard only if it has the first few dozen keys. */
static int keyboard_plug(void)
{
	struct uinput_setup setup = { .name = "keyboard" };
	int key, failed;

	keyboard = open("/dev/uinput", O_WRONLY | O_CLOEXEC);
	failed = keyboard < 0 || ioctl(keyboard, UI_SET_EVBIT, EV_KEY);
	for (key = KEY_ESC; !failed && key <= KEY_SPACE; key++)
		failed = ioctl(keyboard, UI_SET_KEYBIT, key);

	failed = failed || ioctl(keyboard, UI_DEV_SETUP, &setup) || ioctl(keyboard, UI_DEV_CREATE);

	return failed ? -errno : 0;
}

/* The first call only plugs it in. */
int keyboard_press(void)
{
	static const struct input_event events[] = {
		{ .type = EV_KEY, .code = KEY_SPACE, .value = 1 }, { .type = EV_SYN },
		{ .type = EV_KEY, .code = KEY_SPACE, .value = 0 }, { .type = EV_SYN },
	};

	if (keyboard < 0)
		return keyboard_plug();

	return write(keyboard, events, sizeof(events)) < 0 ? -errno : 0;
}
