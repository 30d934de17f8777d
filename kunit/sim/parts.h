/* SPDX-License-Identifier: GPL-2.0-only */
/* Parts that a board may have beside its chains. Each is a node and a device of its own. */
#ifndef TLC_SIM_PARTS_H
#define TLC_SIM_PARTS_H

#include <linux/platform_device.h>

extern struct platform_driver sim_eeprom_driver;
extern struct platform_driver sim_panel_driver;
extern struct platform_driver sim_sensor_driver;

#endif
