/* SPDX-License-Identifier: GPL-2.0-only */
/* GPIOs. */

#ifndef AUO_LVDS_COMPAT_GPIO_H
#define AUO_LVDS_COMPAT_GPIO_H

#include <linux/gpio/consumer.h>

#ifndef AUO_LVDS_PROBING

/* Before 6.19, two nodes cannot share a GPIO, and setting one may return nothing. */
#ifndef HAVE_gpiod_is_shared
#define gpiod_is_shared(gpio) ((void)(gpio), false)
#define gpiod_set_value_cansleep gpiod_direction_output
#endif

#endif /* AUO_LVDS_PROBING */
#endif
