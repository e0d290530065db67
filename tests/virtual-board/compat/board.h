/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between kernels that only the virtual board meets. */

#ifndef VBOARD_COMPAT_H
#define VBOARD_COMPAT_H

#include <linux/device.h>
#include <linux/hex.h>
#include <linux/hrtimer.h>
#include <linux/kmsg_dump.h>
#include <linux/pwm.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/clients/drm_fbdev_helper.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fbdev_generic.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "before-6.1.h"

#if defined(HAVE_drm_client_setup)
#define VBOARD_DRM_MORE DRM_FBDEV_SHMEM_DRIVER_OPS,
#define vboard_fbdev_setup(drm) drm_client_setup(drm, NULL)
#elif defined(HAVE_drm_fbdev_shmem_setup)
#define VBOARD_DRM_MORE
#define vboard_fbdev_setup(drm) drm_fbdev_shmem_setup(drm, 32)
#else
/* In these kernels the date must not be NULL. */
#define VBOARD_DRM_MORE .date = "0",
#define vboard_fbdev_setup(drm) drm_fbdev_generic_setup(drm, 32)
#endif

/* Linux 7.4 has only the first of these hooks. */
#ifdef HAVE_drm_atomic_helper_crtc_create_state
#define VBOARD_FIRST_STATE(kind) .atomic_create_state = drm_atomic_helper_##kind##_create_state
#else
#define VBOARD_FIRST_STATE(kind) .reset = drm_atomic_helper_##kind##_reset
#endif

#if !defined(AUO_LVDS_PROBING) && !defined(HAVE_drm_atomic_state)
#define drm_atomic_state drm_atomic_commit
#endif

#if !defined(AUO_LVDS_PROBING) && !defined(HAVE_hrtimer_setup)
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#if !defined(AUO_LVDS_PROBING) && !defined(HAVE_devm_pwmchip_alloc)
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

/* While probing, these would bring the names that are looked for into the output. */
#ifndef AUO_LVDS_PROBING

#ifndef HAVE_kmsg_dump_detail
#define VBOARD_DUMP_DETAIL enum kmsg_dump_reason
#else
#define VBOARD_DUMP_DETAIL struct kmsg_dump_detail *
#endif

/* Of two callbacks that differ in their return type, the one that @member takes. */
#define vboard_either(member, first, second) \
	__builtin_choose_expr(__same_type(member, typeof(first) *), first, second)

/* Before 5.13, a CRTC's or a plane's callback gets that object's state, not the commit. */
#define VBOARD_STATE_ARG(kind, call)							\
	typeof(__builtin_choose_expr(							\
		__same_type(((struct drm_##kind##_helper_funcs *)NULL)->atomic_##call,	\
			    void (*)(struct drm_##kind *, struct drm_##kind##_state *)),	\
		(struct drm_##kind##_state *)NULL, (struct drm_atomic_state *)NULL))

#endif /* AUO_LVDS_PROBING */
#endif
