/* SPDX-License-Identifier: GPL-2.0-only */
/* PWMs. */

#ifndef AUO_LVDS_COMPAT_PWM_H
#define AUO_LVDS_COMPAT_PWM_H

#include <linux/pwm.h>

#ifndef AUO_LVDS_PROBING

/* Before 6.8. */
#ifndef HAVE_pwm_apply_might_sleep
#define pwm_apply_might_sleep pwm_apply_state
#endif

/* Before 6.13. Up to 6.1, the controller's callback returns nothing. */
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

#endif /* AUO_LVDS_PROBING */
#endif
