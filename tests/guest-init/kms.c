// SPDX-License-Identifier: GPL-2.0-only
/* A DRM client for a card with one connector and one CRTC. */

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <drm/drm.h>
#include <drm/drm_mode.h>

#include "guest.h"

#define MAX_CARDS	4

static struct card {
	int fd;
	__u32 crtc, connector, fb, dpms;
	__u32 fb_width, fb_height;
	unsigned int num_modes;
	struct drm_mode_modeinfo modes[32];
} card = { .fd = -1 };

static int call(unsigned long request, void *argument)
{
	return ioctl(card.fd, request, argument) ? -errno : 0;
}

void kms_close(void)
{
	if (card.fd >= 0)
		close(card.fd);
	card = (struct card){ .fd = -1 };
}

static bool kms_try_open(unsigned int minor)
{
	struct drm_mode_card_res res = {
		.crtc_id_ptr = (uintptr_t)&card.crtc,
		.connector_id_ptr = (uintptr_t)&card.connector,
		.count_crtcs = 1,
		.count_connectors = 1,
	};
	struct drm_mode_get_connector get = { .count_modes = 1 };
	char path[32];

	snprintf(path, sizeof(path), "/dev/dri/card%u", minor);
	card.fd = open(path, O_RDWR | O_CLOEXEC);

	/* The node appears a moment before its connector does. This does not probe. */
	if (card.fd >= 0 && !call(DRM_IOCTL_MODE_GETRESOURCES, &res)) {
		get.connector_id = card.connector;
		get.modes_ptr = (uintptr_t)card.modes;
		if (!call(DRM_IOCTL_MODE_GETCONNECTOR, &get))
			return true;
	}

	kms_close();

	return false;
}

/* After a reload the card comes back from deferred probing, maybe renumbered. */
static int kms_open(void)
{
	unsigned int try;

	for (try = 1; card.fd < 0 && !kms_try_open((try - 1) % MAX_CARDS); try++) {
		if (try == 2000 * MAX_CARDS)
			return -ENODEV;
		if (!(try % MAX_CARDS))
			sleep_us(500);
	}

	return 0;
}

static void report_edid(__u32 id)
{
	unsigned char data[256];
	struct drm_mode_get_blob blob = { .blob_id = id };
	char hex[2 * sizeof(data) + 1];
	unsigned int i;

	if (!id || call(DRM_IOCTL_MODE_GETPROPBLOB, &blob) || blob.length > sizeof(data))
		return;

	blob.data = (uintptr_t)data;
	if (call(DRM_IOCTL_MODE_GETPROPBLOB, &blob))
		return;

	for (i = 0; i < blob.length; i++)
		sprintf(&hex[2 * i], "%02x", data[i]);
	report("edid %s", hex);
}

/* The first call makes the kernel probe the connector. The second fetches the result. */
int kms_probe(bool verbose)
{
	struct drm_mode_get_connector get = { 0 };
	__u64 values[32];
	__u32 ids[32];
	unsigned int i;
	int ret;

	ret = kms_open();
	if (ret)
		return ret;

	get.connector_id = card.connector;
	ret = call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
	if (ret)
		return ret;
	if (get.count_modes > ARRAY_SIZE(card.modes) || get.count_props > ARRAY_SIZE(ids))
		return -E2BIG;

	get.count_modes = ARRAY_SIZE(card.modes);
	get.count_encoders = 0;
	get.modes_ptr = (uintptr_t)card.modes;
	get.props_ptr = (uintptr_t)ids;
	get.prop_values_ptr = (uintptr_t)values;
	ret = call(DRM_IOCTL_MODE_GETCONNECTOR, &get);
	if (ret)
		return ret;

	card.num_modes = get.count_modes;
	if (verbose)
		report("connector %u %u %u %u", get.connector_type, get.mm_width, get.mm_height,
		       get.subpixel);

	for (i = 0; verbose && i < card.num_modes; i++) {
		const struct drm_mode_modeinfo *m = &card.modes[i];

		report("mode %u %u %u %u %u %d", m->clock, m->hdisplay, m->htotal, m->vdisplay,
		       m->vtotal, !!(m->type & DRM_MODE_TYPE_PREFERRED));
	}

	for (i = 0; i < get.count_props; i++) {
		struct drm_mode_get_property property = { .prop_id = ids[i] };

		ret = call(DRM_IOCTL_MODE_GETPROPERTY, &property);
		if (ret)
			return ret;

		if (!strcmp(property.name, "DPMS"))
			card.dpms = ids[i];
		else if (verbose && !strcmp(property.name, "EDID"))
			report_edid(values[i]);
		else if (verbose && !strcmp(property.name, "panel orientation"))
			report("orientation %llu", values[i]);
	}

	return 0;
}

static int kms_cover(const struct drm_mode_modeinfo *mode)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_fb_cmd fb = {
		.width = dumb.width, .height = dumb.height, .bpp = 32, .depth = 24,
	};
	int ret;

	if (card.fb_width >= fb.width && card.fb_height >= fb.height)
		return 0;

	ret = call(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	if (ret)
		return ret;

	fb.pitch = dumb.pitch;
	fb.handle = dumb.handle;
	ret = call(DRM_IOCTL_MODE_ADDFB, &fb);
	if (ret)
		return ret;

	card.fb = fb.fb_id;
	card.fb_width = fb.width;
	card.fb_height = fb.height;

	return 0;
}

/* The kernel lists the preferred mode first. @index wraps round. */
int kms_on(unsigned int index)
{
	struct drm_mode_crtc set = { .count_connectors = 1, .mode_valid = 1 };
	int ret = card.num_modes ? 0 : kms_probe(false);

	if (ret)
		return ret;
	if (!card.num_modes)
		return -ENOENT;

	set.mode = card.modes[index % card.num_modes];
	ret = kms_cover(&set.mode);
	if (ret)
		return ret;

	set.set_connectors_ptr = (uintptr_t)&card.connector;
	set.crtc_id = card.crtc;
	set.fb_id = card.fb;

	return call(DRM_IOCTL_MODE_SETCRTC, &set);
}

int kms_off(void)
{
	struct drm_mode_crtc set = { 0 };
	int ret = kms_open();

	set.crtc_id = card.crtc;

	return ret ?: call(DRM_IOCTL_MODE_SETCRTC, &set);
}

int kms_dpms(bool on)
{
	struct drm_mode_connector_set_property set = {
		.value = on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF,
	};
	int ret = card.dpms ? 0 : kms_probe(false);

	set.prop_id = card.dpms;
	set.connector_id = card.connector;

	return ret ?: call(DRM_IOCTL_MODE_SETPROPERTY, &set);
}
