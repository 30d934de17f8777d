// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5947: 24 constant-current sinks, with 12-bit PWM from an internal oscillator.
 *
 * Each latch darkens every output until the next PWM cycle begins. So a picture that
 * the chips hold is not latched again, and each one is left to show for a whole cycle.
 *
 * Data sheet: https://www.ti.com/product/TLC5947
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc.h"

#define TLC5947_OUTPUTS		24
#define TLC5947_LEVEL_BITS	12
/* 4096 counts of an oscillator that may be as slow as 2.4 MHz */
#define TLC5947_CYCLE_NS	1707000
#define TLC5947_NANOAMP_OHMS	49200000000ULL

static u32 tlc5947_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dot_correction)
{
	return DIV_ROUND_UP_ULL(TLC5947_NANOAMP_OHMS, chip->iref_ohms);
}

/* The scale darkens no LED that is lit. */
static u32 tlc5947_scaled(const struct tlc_chain *chain, u16 level)
{
	return DIV_ROUND_CLOSEST_ULL(mul_u32_u32(level, chain->scale), TLC_SCALE_ONE) ?: !!level;
}

/* The last chip's OUT23 goes first, and two outputs take three bytes. */
static void tlc5947_fill(const struct tlc_chain *chain)
{
	const u16 *level = tlc_levels(chain, chain->num_chips);

	for (u8 *tx = chain->tx; level != chain->picture; level -= 2, tx += 3)
		put_unaligned_be24(tlc5947_scaled(chain, level[-1]) << TLC5947_LEVEL_BITS |
				   tlc5947_scaled(chain, level[-2]), tx);
}

static int tlc5947_show(const struct tlc_chain *chain, struct tlc_report *report,
			int (*shift)(const struct tlc_chain *chain))
{
	int ret;

	scoped_guard(tlc_bus, chain)
		ret = shift(chain) ?: tlc_bus_latch(chain);
	if (ret)
		return ret;

	/* The only state is the frame that was latched last. */
	memcpy(chain->priv, chain->tx, tlc_frame_bytes(chain));
	report->hold_pictures = true;

	return tlc_next_after(report, 2 * TLC5947_CYCLE_NS);
}

static int tlc5947_write(const struct tlc_chain *chain, unsigned int what,
			 struct tlc_report *report)
{
	if (report->step)
		return 0;

	tlc5947_fill(chain);
	if (!(what & TLC_RESTORE) && !memcmp(chain->priv, chain->tx, tlc_frame_bytes(chain)))
		return 0;

	return tlc5947_show(chain, report, tlc_bus_shift);
}

/* There is only the link to check, but a chip may need its picture back. */
static int tlc5947_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	if (report->step)
		return 0;

	tlc5947_fill(chain);

	return tlc5947_show(chain, report, tlc_bus_read);
}

static int tlc5947_init(struct tlc_chain *chain)
{
	chain->scan_blinks = true;
	chain->priv = devm_kzalloc(chain->dev, tlc_frame_bytes(chain), GFP_KERNEL);

	return chain->priv ? 0 : -ENOMEM;
}

static const char *const tlc5947_pins[TLC5947_OUTPUTS] = {
	"out0", "out1", "out2", "out3", "out4", "out5", "out6", "out7",
	"out8", "out9", "out10", "out11", "out12", "out13", "out14", "out15",
	"out16", "out17", "out18", "out19", "out20", "out21", "out22", "out23",
};

static const struct tlc_desc tlc5947_desc = {
	.name = "tlc5947",
	.pins = tlc5947_pins,
	.num_slots = TLC5947_OUTPUTS,
	.word_bytes = TLC5947_OUTPUTS * TLC5947_LEVEL_BITS / BITS_PER_BYTE,
	.max_brightness = BIT(TLC5947_LEVEL_BITS) - 1,
	.max_hz = 30 * HZ_PER_MHZ,
	.max_chain_hz = 15 * HZ_PER_MHZ,
	/* SOUT takes up to 25 ns of half a clock to reach MISO. */
	.safe_hz = 15 * HZ_PER_MHZ,
	.latch_ns = 100,
	.max_blank_gpios = 1,
	.starts_random = true,
	.scales = true,
	.min_iref_ohms = 1600,
	.max_iref_ohms = 24600,
	.init = tlc5947_init,
	.nanoamps = tlc5947_nanoamps,
	.write = tlc5947_write,
	.sample = tlc5947_sample,
};

static const struct of_device_id tlc5947_of_ids[] = {
	{ .compatible = "ti,tlc5947", .data = &tlc5947_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5947_of_ids);

static const struct spi_device_id tlc5947_spi_ids[] = {
	{ .name = "tlc5947", .driver_data = (kernel_ulong_t)&tlc5947_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5947_spi_ids);

static struct spi_driver tlc5947_driver =
	TLC_DRIVER("leds-tlc5947", tlc5947_of_ids, tlc5947_spi_ids);
module_spi_driver(tlc5947_driver);

MODULE_DESCRIPTION("TI TLC5947 LED driver");
MODULE_LICENSE("GPL");
