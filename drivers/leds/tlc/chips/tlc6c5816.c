// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5816-Q1 low-side LED switch.
 *
 * The 24-bit word turns 16 outputs on or off, or makes an odd one the diagnostic
 * input of the even one below. Every latch replaces the word in the shift
 * register with the fault flags and a CRC, and clears the flags. So there is
 * just one operation, which both writes and reads.
 *
 * Data sheet: https://www.ti.com/product/TLC6C5816-Q1
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>
#include <linux/units.h>

#include "tlc.h"

#define TLC5816_OUTPUTS			16
#define TLC5816_OUTPUTS_PER_GATE	8
#define TLC5816_GATES			2
#define TLC5816_WORD_BITS		24

/* For an even output */
#define TLC5816_PAIR(output)		(3 << (output))
#define TLC5816_DIAG(output)		BIT(16 + (output) / 2)
#define TLC5816_OPEN(output)		BIT(9 + (output))
#define TLC5816_SHORT(output)		BIT(8 + (output))

#define TLC5816_LED_FLAGS		GENMASK(23, 8)
#define TLC5816_TSD			BIT(7)
#define TLC5816_CMD_ERR			BIT(6)
#define TLC5816_CRC			GENMASK(5, 0)
#define TLC5816_CRC_BITS		6
#define TLC5816_CRC_POLYNOMIAL		0x43

/* A fault is flagged once its output has been on for typically 35 us. */
#define TLC5816_DETECT_NS		55000
/* A chip that loses its word flags nothing until the next latch, so one is not enough. */
#define TLC5816_QUIET_GAPS		2
#define TLC5816_MAX_WAITS		4

/**
 * struct tlc5816_chip - what is known of one chip
 * @diagnosed: BIT() of each output that has a diagnostic input
 * @diag_bits: the part of the word that says so
 * @never_flagged: the flags of the other pairs, which no true reply has
 * @crc: the CRC of the word that was latched last
 * @flags: every flag that it has raised during this pass of a scan
 */
struct tlc5816_chip {
	u32 diagnosed;
	u32 diag_bits;
	u32 never_flagged;
	u8 crc;
	u32 flags;
};

/**
 * struct tlc5816 - a chain
 * @latched_at: the time of the last latch
 * @quiet_gaps: how many gaps between latches in this pass let any fault show
 * @gated: BIT() of each output that a dimmer has held off at some time in it
 * @missed: a reply has been lost in it
 * @chips: the chips
 */
struct tlc5816 {
	ktime_t latched_at;
	unsigned int quiet_gaps;
	u32 gated;
	bool missed;
	struct tlc5816_chip chips[];
};

static u8 tlc5816_crc(u32 word)
{
	u32 rest = word << TLC5816_CRC_BITS;

	for (int bit = TLC5816_WORD_BITS - 1; bit >= 0; bit--)
		if (rest & BIT(bit + TLC5816_CRC_BITS))
			rest ^= TLC5816_CRC_POLYNOMIAL << bit;

	return rest;
}

/*
 * Without a latch, the word that was sent comes back, and one word in 64 ends in
 * its own CRC. Such a word has the DIAG bit of a dark pair flipped, which changes
 * the CRC and nothing else. If no pair is dark, the word is no reply that a sound
 * chip gives: it has a command error, or flags for DRAIN6 while DRAIN7 is on.
 */
static u32 tlc5816_word(const struct tlc_chain *chain, unsigned int chip)
{
	const struct tlc5816 *priv = chain->priv;
	u32 word = priv->chips[chip].diag_bits | chain->chips[chip].lit;

	if (!chain->readable || FIELD_GET(TLC5816_CRC, word) != tlc5816_crc(word))
		return word;

	for (unsigned int output = 0; output < TLC5816_OUTPUTS; output += 2)
		if (!(word & TLC5816_PAIR(output)))
			return word ^ TLC5816_DIAG(output);

	return word;
}

static void tlc5816_fill(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		put_unaligned_be24(tlc5816_word(chain, chip), tlc_tx_word(chain, chip));
}

/* However the dimmers' pulses fall, this long holds one that is long enough to judge by. */
static u32 tlc5816_quiet_ns(const struct tlc_chain *chain)
{
	u32 gap = 0;

	for (unsigned int gate = 0; gate < TLC5816_GATES; gate++) {
		const struct tlc_dimmer *dimmer = &chain->dimmers[gate];
		u32 on_ns = tlc_dimmer_settling_ns(dimmer) ? 0 : tlc_dimmer_on_ns(dimmer);

		if (dimmer->level)
			gap = max(gap, dimmer->period_ns - on_ns);
	}

	return gap + 2 * TLC5816_DETECT_NS;
}

static u32 tlc5816_gated(const struct tlc_chain *chain)
{
	u32 outputs = 0;

	for (unsigned int gate = 0; gate < TLC5816_GATES; gate++)
		if (chain->dimmers[gate].period_ns && !chain->dimmers[gate].level)
			outputs |= 0xff << gate * TLC5816_OUTPUTS_PER_GATE;

	return outputs;
}

static void tlc5816_parse_flags(u32 flags, struct tlc_findings *found)
{
	if (flags & TLC5816_TSD)
		found->faults |= BIT(TLC_OVERHEAT);
	if (flags & TLC5816_CMD_ERR)
		found->faults |= BIT(TLC_COMMAND);

	for (unsigned int output = 0; output < TLC5816_OUTPUTS; output += 2) {
		if (flags & TLC5816_OPEN(output))
			found->leds[TLC_OPEN] |= BIT(output);
		if (flags & TLC5816_SHORT(output))
			found->leds[TLC_SHORT] |= BIT(output);
	}
}

/*
 * Latch the picture, and read what that latch loaded. Returns how many chips
 * gave no reply to believe, and in @garbled whether one had a wrong CRC but 0.
 */
static int tlc5816_latch(const struct tlc_chain *chain, struct tlc_report *report, bool *garbled)
{
	struct tlc5816 *priv = chain->priv;
	int ret, wrong = 0;

	tlc5816_fill(chain);
	if (!chain->readable)
		return tlc_bus_write(chain);

	priv->gated |= tlc5816_gated(chain);
	if (ktime_to_ns(ktime_sub(ktime_get(), priv->latched_at)) >= tlc5816_quiet_ns(chain))
		priv->quiet_gaps++;

	ret = tlc_bus_ask(chain);
	priv->latched_at = ktime_get();
	report->holds_err = false;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		u32 word = get_unaligned_be24(tlc_tx_word(chain, chip));
		u32 reply = get_unaligned_be24(tlc_rx_word(chain, chip));
		u8 crc = FIELD_GET(TLC5816_CRC, reply);
		struct tlc5816_chip *c = &priv->chips[chip];
		u8 previous = c->crc;

		/* The data sheet does not say which of the two words the CRC covers. */
		c->crc = tlc5816_crc(word);
		if (ret || (crc != c->crc && crc != previous) || (reply & c->never_flagged)) {
			*garbled |= crc;
			wrong++;
		} else if (reply == word) {
			/* No latch, or by chance the CRC of the word before. The next will tell. */
			wrong++;
		} else if (reply & ~TLC5816_CRC) {
			c->flags |= reply;
			report->holds_err = true;
			tlc5816_parse_flags(reply, tlc_found(report, chip));
		}
	}
	priv->missed |= wrong;

	return ret ?: wrong;
}

/* With @known, the chips should hold the word that they were last given. */
static int tlc5816_exchange(const struct tlc_chain *chain, struct tlc_report *report, bool known)
{
	bool garbled = false;
	int ret;

	guard(tlc_bus)(chain);

	ret = tlc5816_latch(chain, report, &garbled);
	if (ret <= 0)
		return ret;

	/* A CRC of 0 is that of a chip that was cleared, and has its word again now. */
	report->link_failed = garbled && known;
	ret = tlc5816_latch(chain, report, &garbled);

	return ret > 0 ? -EBADMSG : ret;
}

static int tlc5816_write(const struct tlc_chain *chain, unsigned int what,
			 struct tlc_report *report)
{
	int ret = tlc5816_exchange(chain, report, !(what & TLC_RESTORE));

	report->link_failed |= ret == -EBADMSG;
	report->link_works = !ret;

	return ret == -EBADMSG ? 0 : ret;
}

/* The first reply has the faults that came and went, and the later ones those that last. */
static int tlc5816_sample(const struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc5816 *priv = chain->priv;
	int ret = tlc5816_exchange(chain, report, true);

	report->link_works = !ret;
	if (ret || report->purpose != TLC_SCAN)
		return ret;

	if (!report->step) {
		priv->quiet_gaps = 0;
		priv->gated = tlc5816_gated(chain);
		priv->missed = false;
		for (unsigned int chip = 0; chip < chain->num_chips; chip++)
			priv->chips[chip].flags = 0;
	}

	if (priv->quiet_gaps >= TLC5816_QUIET_GAPS || report->step == TLC5816_MAX_WAITS)
		return 0;

	return tlc_next_after(report, tlc5816_quiet_ns(chain));
}

static void tlc5816_judge(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5816 *priv = chain->priv;

	report->wants_scan = priv->quiet_gaps < TLC5816_QUIET_GAPS;
	report->doubtful = priv->missed;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_findings flagged = { }, *found = tlc_found(report, chip);

		tlc5816_parse_flags(priv->chips[chip].flags, &flagged);
		found->not_faults = (BIT(TLC_OVERHEAT) | BIT(TLC_COMMAND)) & ~flagged.faults;

		/* Either fault can turn an output or its diagnostics off. */
		if (report->wants_scan || priv->missed || flagged.faults)
			continue;

		found->leds[TLC_OK] = priv->chips[chip].diagnosed & tlc_stayed_lit(chain, chip) &
				      ~priv->gated &
				      ~(flagged.leds[TLC_OPEN] | flagged.leds[TLC_SHORT]);
	}
}

static int tlc5816_init_diagnostic(struct tlc_chain *chain, struct tlc_lamp *lamp)
{
	unsigned int chip = tlc_chip_of(chain, lamp->first);
	unsigned int output = tlc_slot_of(chain, lamp->first);
	struct tlc_dimmer *gate = &chain->dimmers[output / TLC5816_OUTPUTS_PER_GATE];
	struct tlc5816 *priv = chain->priv;

	if (output % 2)
		return tlc_refuse(chain, lamp->node, "ti,diagnostic",
				  "needs an even output, not %u", output);

	/* To turn that pin on as well would be a command error. */
	if (chain->chips[chip].used & BIT(output + 1))
		return tlc_refuse(chain, lamp->node, "ti,diagnostic",
				  "needs output %u as its input, but that has an LED", output + 1);

	chain->chips[chip].inputs |= BIT(output + 1);
	priv->chips[chip].diagnosed |= BIT(output);
	priv->chips[chip].diag_bits |= TLC5816_DIAG(output);
	priv->chips[chip].never_flagged &= ~(TLC5816_OPEN(output) | TLC5816_SHORT(output));
	if (chain->readable)
		gate->min_on_ns = min_t(u32, gate->period_ns, TLC5816_DETECT_NS);
	lamp->faults = BIT(TLC_OPEN) | BIT(TLC_SHORT);
	lamp->test_level = 1;

	return 0;
}

static int tlc5816_init(struct tlc_chain *chain)
{
	struct tlc_lamp *lamp;
	struct tlc5816 *priv;
	int ret;

	priv = devm_kzalloc(chain->dev, struct_size(priv, chips, chain->num_chips), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chain->priv = priv;
	chain->chip_faults = BIT(TLC_OVERHEAT) | BIT(TLC_COMMAND);
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		priv->chips[chip].never_flagged = TLC5816_LED_FLAGS;

	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++) {
		if (!fwnode_property_present(lamp->node, "ti,diagnostic"))
			continue;

		ret = tlc5816_init_diagnostic(chain, lamp);
		if (ret)
			return ret;
	}

	return 0;
}

static const char *const tlc5816_pins[TLC5816_OUTPUTS] = {
	"drain0", "drain1", "drain2", "drain3", "drain4", "drain5", "drain6", "drain7",
	"drain8", "drain9", "drain10", "drain11", "drain12", "drain13", "drain14", "drain15",
};

static const char *const tlc5816_dimmers[TLC5816_GATES] = { "g1", "g2" };

static const char *const tlc5816_lamp_flags[] = { "ti,diagnostic", NULL };

static const struct tlc_desc tlc5816_desc = {
	.name = "tlc6c5816",
	.pins = tlc5816_pins,
	.num_slots = TLC5816_OUTPUTS,
	.word_bytes = TLC5816_WORD_BITS / BITS_PER_BYTE,
	.max_brightness = 1,
	.max_hz = 10 * HZ_PER_MHZ,
	.max_chain_hz = 10 * HZ_PER_MHZ,
	/* SER OUT's 35 ns is typical. Allow half as much again, in half a clock. */
	.safe_hz = 8 * HZ_PER_MHZ,
	.safe_chain_hz = 6600 * HZ_PER_KHZ,
	.uses_falling_edge = true,
	.latch_ns = 200,
	.max_blank_gpios = TLC5816_GATES,
	.has_enable = true,
	.has_reset = true,
	.has_err = true,
	.dimmers = tlc5816_dimmers,
	.num_dimmers = TLC5816_GATES,
	.lamp_flags = tlc5816_lamp_flags,
	.init = tlc5816_init,
	.fill = tlc5816_fill,
	.write = tlc5816_write,
	.sample = tlc5816_sample,
	.judge = tlc5816_judge,
};

static const struct of_device_id tlc5816_of_ids[] = {
	{ .compatible = "ti,tlc6c5816", .data = &tlc5816_desc },
	{ }
};
MODULE_DEVICE_TABLE(of, tlc5816_of_ids);

static const struct spi_device_id tlc5816_spi_ids[] = {
	{ .name = "tlc6c5816", .driver_data = (kernel_ulong_t)&tlc5816_desc },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc5816_spi_ids);

static struct spi_driver tlc5816_driver =
	TLC_DRIVER("leds-tlc6c5816", tlc5816_of_ids, tlc5816_spi_ids);
module_spi_driver(tlc5816_driver);

MODULE_DESCRIPTION("TI TLC6C5816-Q1 LED driver");
MODULE_LICENSE("GPL");
