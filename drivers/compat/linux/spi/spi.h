/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_COMPAT_SPI_SPI_H
#define TLC_COMPAT_SPI_SPI_H

#include_next <linux/spi/spi.h>

#ifndef SPI_MODE_X_MASK
#define SPI_MODE_X_MASK	(SPI_CPOL | SPI_CPHA)
#endif

#ifndef TLC_HAVE_SPI_MATCH_DATA
#include <linux/property.h>

static inline const void *spi_get_device_match_data(struct spi_device *spi)
{
	const void *data = device_get_match_data(&spi->dev);
	const struct spi_device_id *id = data ? NULL : spi_get_device_id(spi);

	return id ? (const void *)id->driver_data : data;
}
#endif

/* The member is a pointer, or an array of them. */
#ifndef TLC_HAVE_SPI_GET_CSGPIOD
#define spi_get_csgpiod(spi, index)	(((struct gpio_desc **)&(spi)->cs_gpiod)[index])
#endif

/* A delay that one device asks for is then given to all on its bus, which does them no harm. */
#ifndef TLC_HAVE_SPI_DEVICE_DELAYS
#define cs_setup	controller->cs_setup
#define cs_hold		controller->cs_hold
#define cs_inactive	controller->cs_inactive
#endif

/* By the time of this feature, the kernel knew all the properties that old-probe.h looks at. */
#ifndef TLC_HAVE_SPI_CS_MASK
#include "../../old-probe.h"
#endif

#endif
