// SPDX-License-Identifier: GPL-2.0-only
/* A command to play the boot, and the marks around the display's part of it */

#include <command.h>
#include <dm.h>
#include <env.h>
#include <event.h>
#include <i2c.h>
#include <ipu_pixfmt.h>
#include <os.h>
#include <panel.h>
#include <vsprintf.h>
#include <asm/global_data.h>
#include <asm/test.h>
#include <dm/device-internal.h>
#include <dm/root.h>
#include <linux/delay.h>

#include "vboard.h"

DECLARE_GLOBAL_DATA_PTR;

static bool vboard_probing;

/* Spies run in the order of their names. This one must come before the panel's. */
static int a_vboard_probe_begins(void *ctx, struct event *event)
{
	struct udevice *dev = event->data.dm.dev;

	if (vboard_probing || device_get_uclass_id(dev) != UCLASS_VIDEO)
		return 0;

	/* the time that the boot has taken so far */
	vboard_ns = max(vboard_ns, dev_read_u32_default(dev, "starts-at-ms", 0) * 1000000ULL);
	/* as a saved environment would have it */
	env_set("panel", dev_read_string(dev, "panel-variable"));
	sandbox_set_enable_memio(true);
	vboard_probing = true;
	vboard_log("do probe");
	if (dev_read_bool(dev, "ldb-on-early"))
		vboard_enable_ldb();

	return 0;
}

static int vboard_main_loop_begins(void)
{
	vboard_watch();
	vboard_log("done 0 0");

	return 0;
}

EVENT_SPY_FULL(EVT_DM_PRE_PROBE, a_vboard_probe_begins);
EVENT_SPY_SIMPLE(EVT_LAST_STAGE_INIT, vboard_main_loop_begins);

/* What an i.MX6's bootm does to devices. Linux's device tree is a copy of ours. */
static int vboard_boot(const char *file)
{
	static char fdt[0x10000] __aligned(8);
	struct event_ft_fixup fixup = { };

	if (fdt_open_into(gd->fdt_blob, fdt, sizeof(fdt)))
		return CMD_RET_FAILURE;

	fixup.tree = oftree_from_fdt(fdt);
	event_notify(EVT_FT_FIXUP, &fixup, sizeof(fixup));
	/* as arch_preboot_os() does; only the IPU's stub reacts to it */
	ipuv3_fb_shutdown();
	dm_remove_devices_active();

	/* a signal that has been told to stop does so while the kernel starts */
	usleep(20000);

	vboard_log("done 0 0");
	os_exit(os_write_file(file, fdt, sizeof(fdt)) != 0);
}

/*
 * A block driver polls its controller, and cyclic functions run at each poll. On a
 * board with an I2C bus, that is kept busy instead.
 */
static void vboard_load(uint ms)
{
	struct udevice *chip = NULL;
	uint polls;

	i2c_get_chip_for_busnum(0, 0x20, 1, &chip);
	for (polls = 0; polls < ms * 1000 / VBOARD_POLL_US; polls++) {
		if (chip)
			dm_i2c_reg_read(chip, 0);
		else
			udelay(VBOARD_POLL_US);
	}
}

static int do_vboard(struct cmd_tbl *cmdtp, int flag, int argc, char *const argv[])
{
	struct udevice *dev;
	int ret = 0;

	if (argc != 3)
		return CMD_RET_USAGE;

	vboard_log("do %s %s", argv[1], argv[2]);
	if (!strcmp(argv[1], "boot"))
		return vboard_boot(argv[2]);

	if (!strcmp(argv[1], "load"))
		vboard_load(dectoul(argv[2], NULL));
	else if (!strcmp(argv[1], "restart"))
		ret = uclass_get_device_by_name(UCLASS_VIDEO, argv[2], &dev) ?:
		      device_remove(dev, DM_REMOVE_NORMAL) ?: device_probe(dev);
	else
		ret = uclass_first_device_err(UCLASS_PANEL, &dev) ?:
		      panel_set_backlight(dev, dectoul(argv[2], NULL));
	vboard_watch();
	vboard_log("done %d 0", ret);

	return 0;
}

U_BOOT_CMD(vboard, 3, 0, do_vboard, "play a boot",
	   "load <ms> - take this long, as loading a kernel would\n"
	   "vboard light <percent> - set the brightness\n"
	   "vboard restart <name> - remove a video device, and probe it again\n"
	   "vboard boot <file> - hand over, save Linux's device tree, and exit");
