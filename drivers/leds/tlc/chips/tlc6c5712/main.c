// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5712-Q1 constant-current LED driver.
 *
 * Data sheet: https://www.ti.com/product/TLC6C5712-Q1
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/units.h>

#include "tlc6c5712.h"

static u32 tlc5712_nanoamps(const struct tlc_chip *chip, unsigned int output, u8 dc)
{
	return DIV_ROUND_UP_ULL(TLC5712_NANOAMP_OHMS * (dc + 1), TLC5712_STEPS * chip->iref_ohms);
}

/* The current of a code, in a unit that the chips of a chain have in common. */
static u32 tlc5712_weight(const struct tlc_chip *chip, u8 code)
{
	return chip->iref_ohms ? tlc5712_nanoamps(chip, 0, code) : code + 1;
}

static bool tlc5712_was_lit(const struct tlc5712_chip *c, unsigned int output)
{
	return !(tlc5712_get_pair(c->read, TLC5712_OFF_PAIR) & BIT(output));
}

/* The level that gives a lamp the current that it has now, under its own calibration. */
static unsigned int tlc5712_read_level(const struct tlc_chain *chain, const struct tlc_lamp *lamp)
{
	u64 now = 0, full = 0;
	unsigned int index;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		unsigned int chip = tlc_chip_of(chain, index), output = tlc_slot_of(chain, index);
		const struct tlc5712_chip *c = tlc5712_chip(chain, chip);

		full += tlc5712_weight(&chain->chips[chip], lamp->dot_correction);
		if (tlc5712_was_lit(c, output))
			now += tlc5712_weight(&chain->chips[chip], c->read[TLC5712_CORR(output)]);
	}

	if (!now)
		return 0;

	return DIV64_U64_ROUND_CLOSEST(min(now, full) * TLC5712_STEPS, full) ?: 1;
}

static void tlc5712_adopt_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	unsigned int index, output = tlc_slot_of(chain, lamp->first);
	unsigned int input, level = tlc5712_read_level(chain, lamp);
	u8 code = tlc5712_code(lamp, level, TLC_SCALE_ONE);
	struct tlc5712_chip *c = tlc5712_chip(chain, tlc_chip_of(chain, lamp->first));

	input = c->read[TLC5712_MAP(output)] >> TLC5712_MAP_SHIFT(output) & TLC5712_MAP_INPUT;
	if (!fwnode_property_present(lamp->node, "ti,pwm-input"))
		lamp->input = input < TLC5712_INPUTS ? input : 0;

	lamp->kept_level = level;

	/* Outputs in parallel are evened out. Those that give way go first, for the sum's sake. */
	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		c = tlc5712_chip(chain, tlc_chip_of(chain, index));
		output = tlc_slot_of(chain, index);

		if (tlc5712_was_lit(c, output))
			tlc5712_set(c, TLC5712_CORR(output),
				    min(c->read[TLC5712_CORR(output)], code));
	}
}

static int tlc5712_adopt(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	int ret;

	ret = tlc5712_read(chain, GENMASK_ULL(TLC5712_OFF_PAIR + 1, TLC5712_MAP(0)));
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc5712_chip *c = tlc5712_chip(chain, chip);

		c->fresh = true;
		c->locks = TLC5712_LOCKS;

		for (unsigned int reg = TLC5712_MAP(0); reg <= TLC5712_MAP(11); reg++)
			c->regs[reg] = c->read[reg];

		/* One that is about to go dark must not get brighter first. */
		for (unsigned int output = 0; output < TLC5712_OUTPUTS; output++)
			if (tlc5712_was_lit(c, output))
				c->regs[TLC5712_CORR(output)] = c->read[TLC5712_CORR(output)];
	}

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (lamp->keep)
			tlc5712_adopt_lamp(chain, lamp);

	return tlc5712_sync(chain) ?: tlc5712_command(chain, TLC5712_RESET_POR);
}

static int tlc5712_init_lamp(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	bool no_pull_up = fwnode_property_present(lamp->node, "ti,no-pull-up");
	struct tlc5712 *priv = chain->priv;
	unsigned int index;
	u32 input = 0;
	int ret;

	ret = tlc_read_u32(chain, lamp->node, "ti,pwm-input", 0, TLC5712_INPUTS - 1, &input);
	if (ret)
		return ret;

	/* Chip select latches a failed transfer too, whose stray word may be a current. */
	if (lamp->limit && !chain->has_latch)
		priv->locks |= TLC5712_LOCK_CORR;

	lamp->input = input;
	lamp->faults = BIT(TLC_OPEN) | BIT(TLC_SHORT) | BIT(TLC_GROUND) | BIT(TLC_ADJACENT);
	if (no_pull_up || (priv->misc & TLC5712_NO_OFF_DIAG))
		lamp->test_level = TLC5712_STEPS;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
		struct tlc5712_chip *c = &priv->chips[tlc_chip_of(chain, index)];
		unsigned int output = tlc_slot_of(chain, index);

		/* The first write lowers this to the calibration. */
		c->regs[TLC5712_CORR(output)] = U8_MAX;
		if (no_pull_up)
			c->no_pull_up |= BIT(output);
	}

	return 0;
}

static int tlc5712_parse_options(struct tlc_chain *chain)
{
	struct tlc5712 *priv = chain->priv;
	bool slow = false;
	int ret;

	ret = tlc_read_slew_rate(chain, &slow);
	if (ret)
		return ret;
	if (slow)
		priv->misc |= TLC5712_SLOW_SLEW;

	ret = tlc_read_either(chain, "ti,supply-threshold-microvolt", 4200000, 2770000);
	if (ret < 0)
		return ret;
	if (ret)
		priv->misc |= TLC5712_WLS_LOW;

	if (device_property_present(chain->dev, "ti,no-off-state-diagnostics"))
		priv->misc |= TLC5712_NO_OFF_DIAG;

	priv->locks = device_property_present(chain->dev, "ti,lock-registers") ?
		      TLC5712_LOCKS : TLC5712_LOCK_MAP | TLC5712_LOCK_MISC;

	return 0;
}

static int tlc5712_init(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	struct tlc5712 *priv;
	int ret;

	priv = devm_kzalloc(chain->dev, struct_size(priv, chips, chain->num_chips), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chain->priv = priv;
	chain->chip_faults = BIT(TLC_OVERHEAT_WARNING) | BIT(TLC_OVERHEAT) | BIT(TLC_REFERENCE) |
			     BIT(TLC_SUPPLY) | BIT(TLC_RESET) | BIT(TLC_SELF_TEST);

	for (unsigned int input = 0; input < TLC5712_INPUTS; input++) {
		struct tlc_dimmer *dimmer = &chain->dimmers[input];

		if (dimmer->period_ns >= TLC5712_MONITOR_MIN_NS)
			return tlc_refuse(chain, NULL, "pwms",
					  "pwm%u needs a period under 17 ms, or its monitor trips",
					  input);

		if (dimmer->period_ns)
			chain->chip_faults |= BIT(TLC_CLOCK);

		if (chain->readable) {
			dimmer->min_on_ns = TLC5712_MIN_ON_NS;
			dimmer->min_off_ns = TLC5712_MIN_OFF_NS;
		}
	}

	ret = tlc5712_parse_options(chain);
	if (ret)
		return ret;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		ret = tlc5712_init_lamp(chain, lamp);
		if (ret)
			return ret;
	}

	return 0;
}

static const char *const tlc5712_pins[TLC5712_OUTPUTS] = {
	"out0", "out1", "out2", "out3", "out4", "out5",
	"out6", "out7", "out8", "out9", "out10", "out11",
};

static const char *const tlc5712_dimmers[TLC5712_INPUTS] = {
	"pwm0", "pwm1", "pwm2", "pwm3", "pwm4", "pwm5",
};

static const char *const tlc5712_properties[] = {
	"ti,slew-rate", "ti,supply-threshold-microvolt", NULL
};

static const char *const tlc5712_flags[] = {
	"ti,lock-registers", "ti,no-off-state-diagnostics", NULL
};

static const char *const tlc5712_lamp_properties[] = { "ti,pwm-input", NULL };
static const char *const tlc5712_lamp_flags[] = { "ti,no-pull-up", NULL };

static const struct tlc_desc tlc5712_desc = {
	.name = "tlc6c5712",
	.pins = tlc5712_pins,
	.num_slots = TLC5712_OUTPUTS,
	.word_bytes = 2,
	.filler = TLC5712_FILLER,
	.max_brightness = TLC5712_STEPS,
	.max_dot_correction = TLC5712_STEPS - 1,
	/* 75 ns of set-up in half a clock, and in a chain 75 ns of SDO's delay as well. */
	.max_hz = 6600 * HZ_PER_KHZ,
	.max_chain_hz = 3300 * HZ_PER_KHZ,
	.safe_hz = 6 * HZ_PER_MHZ,
	.safe_chain_hz = 3 * HZ_PER_MHZ,
	.uses_falling_edge = true,
	.needs_mode_0 = true,
	.latch_ns = 400,
	.gap_us = 3,
	.has_err = true,
	.scales = true,
	/* 75 to 10 mA */
	.min_iref_ohms = 8130,
	.max_iref_ohms = TLC5712_MAX_OHMS,
	.fallback_ohms = TLC5712_FAIL_SAFE_OHMS,
	.dimmers = tlc5712_dimmers,
	.num_dimmers = TLC5712_INPUTS,
	.maps_dimmers = true,
	.properties = tlc5712_properties,
	.flags = tlc5712_flags,
	.lamp_properties = tlc5712_lamp_properties,
	.lamp_flags = tlc5712_lamp_flags,
	.init = tlc5712_init,
	.nanoamps = tlc5712_nanoamps,
	.adopt = tlc5712_adopt,
	.reset = tlc5712_reset,
	.write = tlc5712_write,
	.sample = tlc5712_sample,
	.verify = tlc5712_verify,
	.judge = tlc5712_judge,
	.test_dark = tlc5712_test_dark,
	.force_err = tlc5712_force_err,
};

static const struct of_device_id tlc5712_of_ids[] = {
	{ .compatible = "ti,tlc6c5712", .data = &tlc5712_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5712_of_ids);

static const struct spi_device_id tlc5712_spi_ids[] = {
	{ .name = "tlc6c5712", .driver_data = (kernel_ulong_t)&tlc5712_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5712_spi_ids);

static struct spi_driver tlc5712_driver =
	TLC_DRIVER("leds-tlc6c5712", tlc5712_of_ids, tlc5712_spi_ids);
module_spi_driver(tlc5712_driver);

MODULE_DESCRIPTION("TI TLC6C5712-Q1 LED driver");
MODULE_LICENSE("GPL");
