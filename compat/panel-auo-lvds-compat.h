/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between kernels, for the out-of-tree build.
 *
 * Kbuild puts this ahead of each source file, so the driver never mentions it.
 * Distributions backport, so each test is for a name, not for a version: see
 * features.mk. The versions below say only when mainline changed.
 */

#ifndef PANEL_AUO_LVDS_COMPAT_H
#define PANEL_AUO_LVDS_COMPAT_H

#if !IS_ENABLED(CONFIG_OF)
#error "panel-auo-lvds needs a kernel with CONFIG_OF"
#endif
#if !IS_ENABLED(CONFIG_DRM)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM"
#endif
#if !IS_ENABLED(CONFIG_DRM_PANEL)
#error "panel-auo-lvds needs a kernel with CONFIG_DRM_PANEL (see CONFIG_DRM_PANEL_LVDS)"
#endif
#if !IS_ENABLED(CONFIG_VIDEOMODE_HELPERS)
#error "panel-auo-lvds needs a kernel with CONFIG_VIDEOMODE_HELPERS (see CONFIG_DRM_PANEL_LVDS)"
#endif
#if !IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
#error "panel-auo-lvds needs a kernel with CONFIG_BACKLIGHT_CLASS_DEVICE"
#endif
#if !IS_ENABLED(CONFIG_GPIOLIB)
#error "panel-auo-lvds needs a kernel with CONFIG_GPIOLIB"
#endif
#if defined(CONFIG_DRM_PANEL_AUO_LVDS_PWM) && !IS_ENABLED(CONFIG_PWM)
#error "panel-auo-lvds needs a kernel with CONFIG_PWM"
#endif
#if !IS_ENABLED(CONFIG_REGULATOR)
#error "panel-auo-lvds needs a kernel with CONFIG_REGULATOR"
#endif

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/suspend.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_property.h>

#ifndef AUO_LVDS_PROBING

/* Every display driver selects it, so without it there is nobody to tell. */
#if !IS_ENABLED(CONFIG_DRM_KMS_HELPER)
#define drm_kms_helper_hotplug_event(drm) ((void)(drm))
#endif

/* Before 6.2. */
#include <kunit/visibility.h>
#ifndef EXPORT_SYMBOL_IF_KUNIT
#define EXPORT_SYMBOL_IF_KUNIT(symbol) EXPORT_SYMBOL_NS_GPL(symbol, EXPORTED_FOR_KUNIT_TESTING)
#endif

/* Private to the driver core in some kernels. */
#ifndef HAVE_get_dev_from_fwnode
#define get_dev_from_fwnode(fwnode) get_device((fwnode)->dev)
#endif

/* Before 6.3. */
#ifndef HAVE_of_property_present
#define of_property_present of_property_read_bool
#endif

/*
 * Before 6.3, drm_edid_connector_update() added the modes as well. The connector's
 * property also held debugfs's override, and took no other EDID meanwhile.
 */
#ifndef HAVE_drm_edid_connector_add_modes
static inline int auo_lvds_edid_update(struct drm_connector *connector,
				       const struct drm_edid *edid)
{
#ifdef HAVE_override_edid
	bool overridden = connector->override_edid;
	int ret;

	connector->override_edid = overridden && !edid;
	ret = drm_connector_update_edid_property(connector, drm_edid_raw(edid));
	connector->override_edid = overridden;

	return ret;
#else
	return drm_connector_update_edid_property(connector, drm_edid_raw(edid));
#endif
}

#define drm_edid_connector_update auo_lvds_edid_update

static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return drm_add_edid_modes(connector, connector->edid_blob_ptr->data);
}
#endif

/* Before 6.4. */
#if !IS_ENABLED(CONFIG_SUSPEND) && !defined(pm_suspend_target_state)
#define pm_suspend_target_state PM_SUSPEND_ON
#endif

/* Before 6.8. */
#ifndef HAVE_pwm_apply_might_sleep
#define pwm_apply_might_sleep pwm_apply_state
#endif

/*
 * Before 6.11, a platform driver's remove() returns an int. This rewrites the
 * head of its definition into a wrapper of whichever type the kernel wants.
 */
#if defined(HAVE_remove_new) || !defined(HAVE_pwm_apply_might_sleep)
#define AUO_LVDS_REMOVED typeof(((struct platform_driver *)NULL)->remove(NULL))
#define AUO_LVDS_WRAP(name, ...) name##_void(__VA_ARGS__);		\
	static AUO_LVDS_REMOVED name(__VA_ARGS__)			\
	{ return name##_void(pdev), (AUO_LVDS_REMOVED)0; }		\
	static void name##_void(__VA_ARGS__)
#define auo_lvds_remove(...) AUO_LVDS_WRAP(auo_lvds_remove, __VA_ARGS__)
#endif

/* Before 6.13. In 6.1 the driver's callback returns nothing. */
#ifndef HAVE_pwm_get_state_hw
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

	memset(state, 0, sizeof(*state));
	pwm->chip->ops->get_state(pwm->chip, pwm, state);

	return 0;
}
#endif

/* Before 6.13, a supply can be had only in the name of the device that it feeds. */
#ifndef HAVE_devm_of_regulator_get_optional
static inline void auo_lvds_regulator_put(void *supply)
{
	regulator_put(supply);
}

static inline struct regulator *devm_of_regulator_get_optional(struct device *dev,
							       struct device_node *np,
							       const char *id)
{
	struct device *owner = get_dev_from_fwnode(of_fwnode_handle(np));
	struct regulator *supply = owner ? regulator_get_optional(owner, id) : ERR_PTR(-ENODEV);

	put_device(owner);
	if (!IS_ERR(supply) && devm_add_action_or_reset(dev, auo_lvds_regulator_put, supply))
		return ERR_PTR(-ENOMEM);

	return supply;
}
#endif

/* Before 6.16. This is the only use of drm_panel_init(), which 7.2 hides. */
#ifndef HAVE_devm_drm_panel_alloc
static inline void *auo_lvds_panel_alloc(struct device *dev, size_t size, size_t offset,
					 const struct drm_panel_funcs *funcs, int connector_type)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!outer)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(outer + offset, dev, funcs, connector_type);

	return outer;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	auo_lvds_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

/* Before 6.19, two nodes cannot share a GPIO. */
#ifndef HAVE_gpiod_is_shared
#define gpiod_is_shared(gpio) ((void)(gpio), false)
#endif

/* Before 7.0, a bridge that is looked up is not counted. */
#ifndef HAVE_of_drm_find_and_get_bridge
#define of_drm_find_and_get_bridge of_drm_find_bridge
#define drm_bridge_put(bridge) ((void)(bridge))
#endif

/* Before 7.3. */
#ifndef HAVE_drm_of_get_panel_orientation
#define drm_of_get_panel_orientation of_drm_get_panel_orientation
#endif

#endif /* AUO_LVDS_PROBING */
#endif
