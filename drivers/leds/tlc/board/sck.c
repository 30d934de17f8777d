// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: single clocks from a GPIO.
 *
 * The GPIO is a second pin on the clock's wire, or the controller's own SCK pin,
 * borrowed through its pinctrl state "gpio". On some SoCs any use of a GPIO, even
 * freeing it, takes the pin from the controller. So each use lies between a switch
 * to that state and a switch back.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/pinctrl/consumer.h>
#include <linux/spi/spi.h>
#include <linux/time64.h>

#include "board/sck.h"

static int tlc_sck_select(struct tlc_sck *sck, struct pinctrl_state *state)
{
	return sck->pinctrl ? pinctrl_select_state(sck->pinctrl, state) : 0;
}

/* With no state "gpio" the GPIO is a second pin, and the controller's pins are left alone. */
static void tlc_sck_find_states(struct tlc_sck *sck, struct device *controller)
{
	struct pinctrl *pinctrl = pinctrl_get(controller);

	if (IS_ERR_OR_NULL(pinctrl))
		return;

	sck->as_gpio = pinctrl_lookup_state(pinctrl, "gpio");
	sck->as_spi = pinctrl_lookup_state(pinctrl, PINCTRL_STATE_DEFAULT);
	if (IS_ERR(sck->as_gpio) || IS_ERR(sck->as_spi))
		pinctrl_put(pinctrl);
	else
		sck->pinctrl = pinctrl;
}

/* After an error too, the caller owes a tlc_sck_put(). */
int tlc_sck_get(struct tlc_sck *sck, struct spi_device *spi)
{
	struct gpio_desc *gpio;
	int ret;

	tlc_sck_find_states(sck, spi->controller->dev.parent);
	ret = tlc_sck_select(sck, sck->as_gpio);
	if (ret)
		return ret;

	gpio = gpiod_get(&spi->dev, "sck", GPIOD_IN);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	sck->gpio = gpio;

	return tlc_sck_select(sck, sck->as_spi);
}

void tlc_sck_put(struct tlc_sck *sck)
{
	if (sck->gpio) {
		tlc_sck_select(sck, sck->as_gpio);
		gpiod_put(sck->gpio);
	}

	tlc_sck_select(sck, sck->as_spi);
	if (sck->pinctrl)
		pinctrl_put(sck->pinctrl);

	*sck = (struct tlc_sck) { };
}

/* Give one clock, and keep the wire for the next. MOSI is at whatever level it rests at. */
int tlc_sck_pulse(struct tlc_sck *sck, const struct spi_device *spi)
{
	unsigned long half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, spi->max_speed_hz);
	bool idle = spi->mode & SPI_CPOL;
	int ret;

	if (!sck->taken) {
		/* A controller may return before its last edge. */
		ndelay(half_ns);
		sck->taken = true;
		ret = tlc_sck_select(sck, sck->as_gpio) ?: gpiod_direction_output(sck->gpio, idle);
		if (ret)
			return ret;
	}

	ndelay(half_ns);
	ret = gpiod_set_value_cansleep(sck->gpio, !idle);
	ndelay(half_ns);
	ret = gpiod_set_value_cansleep(sck->gpio, idle) ?: ret;
	ndelay(half_ns);

	return ret;
}

/* Before the next transfer, and before the bus is unlocked. */
int tlc_sck_give_back(struct tlc_sck *sck)
{
	int ret;

	if (!sck->taken)
		return 0;

	ret = gpiod_direction_input(sck->gpio);
	ret = tlc_sck_select(sck, sck->as_spi) ?: ret;
	sck->taken = ret;

	return ret;
}
