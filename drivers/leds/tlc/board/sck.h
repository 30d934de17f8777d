/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_SCK_H
#define __LEDS_TLC_SCK_H

#include <linux/types.h>

struct gpio_desc;
struct pinctrl;
struct pinctrl_state;
struct spi_device;

/**
 * struct tlc_sck - a GPIO that can drive the SPI clock, under the SPI bus lock
 * @gpio: the GPIO, or NULL
 * @pinctrl: the controller's pins, if @gpio is its SCK pin; or NULL
 * @as_gpio: their state in which that pin is a GPIO
 * @as_spi: their usual state
 * @taken: the controller may not have the wire
 */
struct tlc_sck {
	struct gpio_desc *gpio;
	struct pinctrl *pinctrl;
	struct pinctrl_state *as_gpio;
	struct pinctrl_state *as_spi;
	bool taken;
};

/* For all of these the bus must be locked, and the controller awake. */
int tlc_sck_get(struct tlc_sck *sck, struct spi_device *spi);
void tlc_sck_put(struct tlc_sck *sck);
int tlc_sck_pulse(struct tlc_sck *sck, const struct spi_device *spi);
int tlc_sck_give_back(struct tlc_sck *sck);

#endif
