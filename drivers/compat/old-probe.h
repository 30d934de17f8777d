/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A step ahead of each chip driver's probe, for device-tree properties that
 * the kernel is too old to know. It stands in for the kernel, or says why not.
 */
#ifndef TLC_COMPAT_OLD_PROBE_H
#define TLC_COMPAT_OLD_PROBE_H

#include <dt-bindings/leds/common.h>
#include <linux/property.h>

/* LED_COLOR_ID_MAX of today's kernels. */
#define TLC_COMPAT_COLORS	15

#ifdef SPI_NO_RX
static inline int tlc_compat_read_rx_width(struct spi_device *spi)
{
	return 0;
}
#else
#define SPI_NO_RX	BIT(31)

/* The SPI core would refuse a mode that it does not know. */
static inline int tlc_compat_spi_setup(struct spi_device *spi)
{
	u32 no_rx = spi->mode & SPI_NO_RX;
	int ret;

	spi->mode &= ~SPI_NO_RX;
	ret = spi_setup(spi);
	spi->mode |= no_rx;

	return ret;
}

#define spi_setup tlc_compat_spi_setup

static inline void tlc_compat_forget_rx_width(void *data)
{
	struct spi_device *spi = data;

	spi->mode &= ~SPI_NO_RX;
}

static inline int tlc_compat_read_rx_width(struct spi_device *spi)
{
	u32 width;

	if (device_property_read_u32(&spi->dev, "spi-rx-bus-width", &width) || width)
		return 0;

	/* Under the controller's name, where the core has called the property unsupported. */
	dev_info(&spi->controller->dev, "%pfw: the driver obeys spi-rx-bus-width = <0> itself\n",
		 dev_fwnode(&spi->dev));
	spi->mode |= SPI_NO_RX;

	return devm_add_action_or_reset(&spi->dev, tlc_compat_forget_rx_width, spi);
}
#endif

static inline void tlc_compat_check_delay(struct spi_device *spi, const char *property,
					  const struct spi_delay *delay)
{
	u32 ns;

	if (!device_property_read_u32(&spi->dev, property, &ns) && ns && !delay->value)
		dev_warn(&spi->controller->dev, "%pfw: %s: this kernel's SPI core ignores it\n",
			 dev_fwnode(&spi->dev), property);
}

/* Probe goes on to refuse such a colour, but cannot know that a newer kernel would take it. */
static inline void tlc_compat_check_color(struct device *dev, struct fwnode_handle *node)
{
	u32 color;

	if (fwnode_property_read_u32(node, "color", &color))
		return;

	if (color >= LED_COLOR_ID_MAX && color < TLC_COMPAT_COLORS)
		dev_warn(dev, "%pfw: this kernel is too old for color %u; use a label instead\n",
			 node, color);
}

static inline int tlc_compat_before_probe(struct spi_device *spi)
{
	struct fwnode_handle *led;

	tlc_compat_check_delay(spi, "spi-cs-setup-delay-ns", &spi->cs_setup);
	tlc_compat_check_delay(spi, "spi-cs-hold-delay-ns", &spi->cs_hold);
	tlc_compat_check_delay(spi, "spi-cs-inactive-delay-ns", &spi->cs_inactive);

	device_for_each_child_node(&spi->dev, led)
		tlc_compat_check_color(&spi->dev, led);

	return tlc_compat_read_rx_width(spi);
}

#undef module_spi_driver
#define module_spi_driver(name)								\
static int (*name##_own_probe)(struct spi_device *spi);					\
static int name##_old_probe(struct spi_device *spi)					\
{											\
	return tlc_compat_before_probe(spi) ?: name##_own_probe(spi);			\
}											\
static int __init name##_register(struct spi_driver *driver)				\
{											\
	name##_own_probe = driver->probe;						\
	driver->probe = name##_old_probe;						\
	return spi_register_driver(driver);						\
}											\
module_driver(name, name##_register, spi_unregister_driver)

#endif
