// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C598 and TPIC6C596: shift registers with eight low-side switches.
 *
 * Data sheets: https://www.ti.com/product/TLC6C598
 *              https://www.ti.com/product/TPIC6C596
 */

#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/units.h>

#include "tlc.h"

static const char *const tlc598_pins[] = {
	"drain0", "drain1", "drain2", "drain3", "drain4", "drain5", "drain6", "drain7",
};

static const char *const tlc598_dimmers[] = { "g" };

#define TLC598_FAMILY					\
	TLC_SWITCHES,					\
	.pins = tlc598_pins,				\
	.num_slots = ARRAY_SIZE(tlc598_pins),		\
	.word_bytes = 1,				\
	.max_hz = 10 * HZ_PER_MHZ,			\
	.max_chain_hz = 10 * HZ_PER_MHZ,		\
	.latch_ns = 40,					\
	.max_blank_gpios = 1,				\
	.has_reset = true,				\
	.starts_random = true,				\
	.dimmers = tlc598_dimmers,			\
	.num_dimmers = ARRAY_SIZE(tlc598_dimmers)

static const struct tlc_desc tlc598_desc = {
	.name = "tlc6c598",
	TLC598_FAMILY,
	/* SER OUT's 49 ns is typical. Allow half as much again, and a set-up, in half a clock. */
	.safe_hz = 5 * HZ_PER_MHZ,
	.safe_chain_hz = 5 * HZ_PER_MHZ,
};

static const struct tlc_desc tpic596_desc = {
	.name = "tpic6c596",
	TLC598_FAMILY,
};

static const struct of_device_id tlc598_of_ids[] = {
	{ .compatible = "ti,tlc6c598", .data = &tlc598_desc },
	{ .compatible = "ti,tpic6c596", .data = &tpic596_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc598_of_ids);

static const struct spi_device_id tlc598_spi_ids[] = {
	{ .name = "tlc6c598", .driver_data = (kernel_ulong_t)&tlc598_desc },
	{ .name = "tpic6c596", .driver_data = (kernel_ulong_t)&tpic596_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc598_spi_ids);

static struct spi_driver tlc598_driver = TLC_DRIVER("leds-tlc6c598", tlc598_of_ids, tlc598_spi_ids);
module_spi_driver(tlc598_driver);

MODULE_DESCRIPTION("TI TLC6C598 and TPIC6C596 LED driver");
MODULE_LICENSE("GPL");
