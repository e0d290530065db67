/* SPDX-License-Identifier: GPL-2.0-only */
/* The PWM controller that the panel's node names. */

#ifndef AUO_LVDS_CONTROLLER_H
#define AUO_LVDS_CONTROLLER_H

#include <linux/pwm.h>

#include "desc.h"

/**
 * struct auo_lvds_pwm_quirks - what a controller's driver does differently
 * @blocks_suspend: it refuses system suspend while a channel is enabled
 * @read_leaks_clock: each read of a running channel takes a clock reference for good
 */
struct auo_lvds_pwm_quirks {
	bool blocks_suspend;
	bool read_leaks_clock;
};

/**
 * struct auo_lvds_pwm - the PWM, guarded by the sequencer's lock
 * @dev: the panel's device
 * @limits: what the panel accepts
 * @device: from pwms
 * @quirks: of its controller
 * @lit: its state while the backlight is on
 * @touched: we have programmed it
 * @said_busy: the log has said why the controller refuses to be programmed
 * @keeps_running: stopping it might drive the panel's pin high
 * @period_tuned: the period that the controller produces has been read
 * @coarse: the controller rounds the duty cycle in large steps
 * @checked_duty_ns: the lowest duty cycle that has been read back, or 0
 * @step_tuned: the size of a step has been measured
 * @step_ns: that size, or 0 if it is unknown
 */
struct auo_lvds_pwm {
	struct device *dev;
	const struct auo_lvds_pwm_limits *limits;
	struct pwm_device *device;
	struct auo_lvds_pwm_quirks quirks;
	struct pwm_state lit;
	bool touched;
	bool said_busy;
	bool keeps_running;
	bool period_tuned;
	bool coarse;
	u32 checked_duty_ns;
	bool step_tuned;
	u32 step_ns;
};

void auo_lvds_controller_find_quirks(struct auo_lvds_pwm *pwm);
int auo_lvds_controller_apply(struct auo_lvds_pwm *pwm, bool enabled, u32 duty_ns);
int auo_lvds_controller_read(struct auo_lvds_pwm *pwm, struct pwm_state *state);

#endif
