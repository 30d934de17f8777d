/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TLC_SIM_COMPAT_SPI_SPI_H
#define TLC_SIM_COMPAT_SPI_SPI_H

#include_next <linux/spi/spi.h>

#ifndef TLC_HAVE_SPI_ALLOC_HOST
#define devm_spi_alloc_host		devm_spi_alloc_master
#endif

#ifndef TLC_HAVE_SPI_GET_CHIPSELECT
#define spi_get_chipselect(spi, index)	((spi)->chip_select)
#endif

#ifndef TLC_HAVE_DRIVER_ATTACH
static __maybe_unused struct {
	int (*probe)(struct spi_device *spi);
	int result;
} tlc_compat_attach;

static inline int tlc_compat_note_probe(struct spi_device *spi)
{
	tlc_compat_attach.result = tlc_compat_attach.probe(spi);
	return tlc_compat_attach.result;
}

/* The driver core used to keep probe's error to itself. For SPI, and one caller at a time. */
static inline int device_driver_attach(struct device_driver *drv, struct device *dev)
{
	struct spi_driver *driver = to_spi_driver(drv);
	int ret;

	tlc_compat_attach.probe = driver->probe;
	tlc_compat_attach.result = -EPROBE_DEFER;
	driver->probe = tlc_compat_note_probe;
	ret = device_attach(dev) > 0 ? 0 : tlc_compat_attach.result;
	driver->probe = tlc_compat_attach.probe;

	return ret == -EPROBE_DEFER ? -EAGAIN : ret;
}
#endif

#endif
