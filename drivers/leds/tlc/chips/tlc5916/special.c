// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916 family: gains and error reads, in Special mode.
 *
 * A chip that loses power is back in Normal mode at the highest gain, with its
 * outputs off. Only its emptied shift register tells of that. So where SDO is
 * wired, each frame checks the one before it, and OE goes low only on what has
 * been checked.
 */

#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/delay.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "tlc5916.h"

#define TLC5916_MIN_OE_US		1
#define TLC5916_DETECT_US		2
#define TLC5916_CANARY			0x5a

static u32 tlc5916_get_word(const struct tlc_chain *chain, const u8 *frame, unsigned int chip)
{
	const u8 *word = frame + (tlc_rx_word(chain, chip) - chain->rx);
	u32 value = 0;

	for (unsigned int i = 0; i < chain->desc->word_bytes; i++)
		value = value << BITS_PER_BYTE | word[i];

	return value;
}

static int tlc5916_shift(const struct tlc_chain *chain)
{
	size_t len = tlc_frame_bytes(chain);
	struct tlc5916 *priv = chain->priv;
	int ret;

	ret = tlc_bus_shift(chain);
	if (!ret && priv->checking &&
	    (memcmp(chain->rx, priv->held, len - 1) ||
	     (chain->rx[len - 1] ^ priv->held[len - 1]) & ~priv->unknown))
		ret = TLC5916_UNSURE;

	memcpy(priv->held, chain->tx, len);
	priv->unknown = 0;

	return ret;
}

static int tlc5916_flood(const struct tlc_chain *chain, u8 byte)
{
	memset(chain->tx, byte, tlc_frame_bytes(chain));

	return tlc5916_shift(chain);
}

static bool tlc5916_clocks_have_data(const struct tlc_chain *chain)
{
	return tlc_bus_single_clocks(chain) == TLC_CLOCKS_WITH_DATA;
}

/*
 * Check what the chips hold, and leave ones there, whose loss is sure to show. Clocks from
 * a GPIO may not be wired at all, so for those leave ones that five clocks move to the top.
 */
static int tlc5916_check(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	if (!priv->checking)
		return 0;

	return tlc5916_flood(chain, tlc5916_clocks_have_data(chain) ? U8_MAX : GENMASK(4, 0));
}

/* Zeros are safe to latch in either mode: they are no light, or the least gain. */
static int tlc5916_latch_zeros(const struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret, latched;

	ret = tlc5916_flood(chain, 0);
	if (ret < 0)
		return ret;

	latched = tlc_bus_latch(chain);
	if (!latched)
		priv->keep_dark = false;

	return latched ?: ret;
}

/* Give one clock. If it has data, that is the lowest bit of the frame's first byte. */
static int tlc5916_clock(const struct tlc_chain *chain)
{
	size_t last = tlc_frame_bytes(chain) - 1;
	struct tlc5916 *priv = chain->priv;

	for (size_t i = 0; i < last; i++)
		priv->held[i] = priv->held[i] << 1 | priv->held[i + 1] >> 7;
	priv->held[last] = priv->held[last] << 1 | (chain->tx[0] & 1);
	priv->unknown = priv->unknown << 1 | (tlc5916_clocks_have_data(chain) ? 0 : 1);

	return tlc_bus_clock(chain);
}

/* Give @count clocks with OE low, the first after @us. This lights what is latched. */
static int tlc5916_clock_lit(const struct tlc_chain *chain, unsigned int count, unsigned int us)
{
	int ret;

	ret = tlc_set_blank(chain, false);
	udelay(us);
	while (count-- && !ret)
		ret = tlc5916_clock(chain);

	return tlc_set_blank(chain, true) ?: ret;
}

/* The last three clocks of a mode switch. LE at the middle one chooses the mode. */
static int tlc5916_choose_mode(const struct tlc_chain *chain, bool special)
{
	int ret;

	ret = tlc5916_clock(chain);
	if (ret)
		return ret;

	if (special) {
		ret = tlc_bus_set_latch(chain, true) ?: tlc5916_clock(chain);
		ret = tlc_bus_set_latch(chain, false) ?: ret;
	} else {
		ret = tlc5916_clock(chain);
	}

	return ret ?: tlc5916_clock(chain);
}

/* OE is low at the second of five clocks. A switch to Normal mode erases a stored overheating. */
static int tlc5916_switch_mode(const struct tlc_chain *chain, bool special)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	ret = tlc5916_clock(chain) ?: tlc5916_clock_lit(chain, 1, TLC5916_MIN_OE_US);
	if (!ret)
		ret = tlc5916_choose_mode(chain, special);

	priv->normal = !ret && !special;

	return ret;
}

/*
 * Latch the picture where the gains are in doubt. It must not be lit before they
 * are set, and to come back to Normal mode for it would erase the errors. But LE
 * still works just after the OE pulse of the switch to Special mode, so that
 * pulse takes the picture's last bit. The chips are left at the least gain.
 */
static int tlc5916_latch_unlit(const struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	u8 carry = 0;
	int ret;

	tlc5916_fill_picture(chain);
	for (size_t i = 0; i < tlc_frame_bytes(chain); i++) {
		u8 byte = chain->tx[i];

		chain->tx[i] = carry << 7 | byte >> 1;
		carry = byte & 1;
	}

	ret = tlc5916_shift(chain);
	if (ret < 0)
		return ret;

	priv->normal = false;
	chain->tx[0] = carry;
	ret = tlc5916_clock_lit(chain, 1, TLC5916_MIN_OE_US);
	if (ret)
		return ret;

	priv->keep_dark = true;
	chain->tx[0] = 1;

	return tlc_bus_latch(chain) ?: tlc5916_choose_mode(chain, true) ?:
	       tlc5916_latch_zeros(chain);
}

/* A chip that missed the switch would take its gain for a picture, so check before any light. */
static int tlc5916_set_gains(const struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	ret = tlc5916_switch_mode(chain, true);
	if (ret)
		return ret;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		priv->gains[chip] = chain->chips[chip].settings[TLC5916_SET_GAIN];
		tlc5916_put_word(chain, chip, bitrev8(priv->gains[chip]));
	}

	return tlc5916_shift(chain) ?: tlc_bus_latch(chain) ?: tlc5916_check(chain);
}

/* In Special mode, the third clock with OE low loads a 1 for each output that conducts. */
static int tlc5916_read_errors(const struct tlc_chain *chain, u8 next_fill)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	ret = tlc5916_clock_lit(chain, 3, TLC5916_DETECT_US);
	if (ret)
		return ret;

	memset(chain->tx, next_fill, tlc_frame_bytes(chain));
	memset(priv->held, next_fill, tlc_frame_bytes(chain));
	priv->unknown = 0;
	ret = tlc_bus_read(chain);

	return ret == -EBADMSG ? TLC5916_UNSURE : ret;
}

static bool tlc5916_all_conduct(const struct tlc_chain *chain)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (tlc5916_get_word(chain, chain->rx, chip) != chain->chips[chip].lit)
			return false;

	return true;
}

/*
 * Find error bits that two reads agree on. The first read after
 * power-up can be all zeros. A chip that has fallen back to Normal mode gives
 * what was shifted in, which is ones and zeros by turns.
 */
static int tlc5916_find_errors(const struct tlc_chain *chain)
{
	size_t len = tlc_frame_bytes(chain);
	struct tlc5916 *priv = chain->priv;
	bool sound;
	int ret;

	ret = tlc5916_read_errors(chain, 0);
	if (ret)
		return ret;

	sound = tlc5916_all_conduct(chain);
	ret = tlc5916_read_errors(chain, U8_MAX);
	memcpy(priv->errors, chain->rx, len);
	if (ret || (sound && tlc5916_all_conduct(chain)))
		return ret;

	ret = tlc5916_read_errors(chain, U8_MAX);
	if (ret)
		return ret;

	/* No chip finds a current in an output that is off. */
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (tlc5916_get_word(chain, chain->rx, chip) & ~chain->chips[chip].lit)
			return TLC5916_UNSURE;

	return memcmp(chain->rx, priv->errors, len) ? TLC5916_UNSURE : 0;
}

/* Only a scan calls an LED sound, so that a failure lasts until somebody asks again. */
static void tlc5916_report_errors(const struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc5916 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		u32 good = tlc5916_get_word(chain, priv->errors, chip);
		struct tlc_findings *found = tlc_found(report, chip);

		found->leds[TLC_FAILED] |= chain->chips[chip].lit & ~good;
		if (report->purpose == TLC_SCAN)
			found->leds[TLC_OK] = chain->chips[chip].lit & good;
	}
}

/* Set the gains, see both modes at work, and come back with the error bits. */
static int tlc5916_examine(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	ret = tlc5916_set_gains(chain) ?: tlc5916_find_errors(chain);
	if (ret)
		return ret;

	/* Again, as error bits of zero could have hidden a reset. */
	ret = tlc5916_set_gains(chain) ?: tlc5916_switch_mode(chain, false);
	if (ret)
		return ret;

	/* With LE stuck high this loads the error bits, and the next frame finds the top five. */
	return tlc5916_flood(chain, priv->errors[0] >= 0xf8 ? TLC5916_CANARY : U8_MAX) ?:
	       tlc5916_clock_lit(chain, 3, TLC5916_DETECT_US);
}

static bool tlc5916_is_lowered(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	return memchr_inv(priv->gains, TLC5916_GAIN_POWER_UP, chain->num_chips);
}

/* Where a reset would change a gain, leave a pattern for the next frame to push out. */
static int tlc5916_latch_picture(const struct tlc_chain *chain)
{
	int ret;

	ret = tlc_bus_latch(chain);
	if (ret || !chain->readable || !tlc5916_is_lowered(chain))
		return ret;

	return tlc5916_flood(chain, TLC5916_CANARY);
}

/* Another device's clocks spoil the pattern too. Unless @wary, that is not worth a blink. */
static bool tlc5916_gains_are_intact(const struct tlc_chain *chain, bool wary)
{
	const struct tlc5916 *priv = chain->priv;

	if (wary && chain->readable && !priv->proven)
		return false;

	if (!tlc5916_is_lowered(chain))
		return true;

	if (!chain->readable)
		return !wary;

	if (wary)
		return !memchr_inv(chain->rx, TLC5916_CANARY, tlc_frame_bytes(chain));

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (!tlc5916_get_word(chain, chain->rx, chip))
			return false;

	return true;
}

static bool tlc5916_gains_have_changed(const struct tlc_chain *chain)
{
	const struct tlc5916 *priv = chain->priv;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (priv->gains[chip] != chain->chips[chip].settings[TLC5916_SET_GAIN])
			return true;

	return false;
}

/* Latch something that is safe to light: if it can be judged, the picture. */
static int tlc5916_prepare(const struct tlc_chain *chain, bool judge, bool intact)
{
	const struct tlc5916 *priv = chain->priv;
	int ret;

	if (judge && intact)
		return tlc_bus_latch(chain) ?: tlc5916_check(chain);

	/* A read at the least gain judges nothing, but finds a chip that has lost the picture. */
	if (judge)
		return tlc5916_latch_unlit(chain) ?: tlc5916_check(chain) ?:
		       tlc5916_find_errors(chain);

	ret = priv->normal && !chain->readable ? 0 : tlc5916_latch_zeros(chain);

	return ret < 0 ? ret : tlc5916_check(chain);
}

/* With the gains in doubt, the picture's last bit has to go in by a single clock. */
static bool tlc5916_can_judge(const struct tlc_chain *chain, bool intact)
{
	const struct tlc5916 *priv = chain->priv;

	return priv->normal && priv->proven && (intact || tlc5916_clocks_have_data(chain));
}

/*
 * Set the gains and then the picture, in the dark. Errors that this erases are
 * reported. If the gains are @intact, the picture has been shifted in already.
 */
static int tlc5916_rewrite(const struct tlc_chain *chain, bool intact, struct tlc_report *report)
{
	struct tlc5916 *priv = chain->priv;
	bool judge = tlc5916_can_judge(chain, intact);
	int ret;

	/* After a failure, OE may have gone low only just now. */
	udelay(TLC5916_MIN_OE_US);

	ret = tlc_set_blank(chain, true) ?: tlc5916_prepare(chain, judge, intact);
	if (!ret && priv->checking)
		ret = tlc5916_examine(chain);
	else if (!ret)
		ret = tlc5916_set_gains(chain) ?: tlc5916_switch_mode(chain, false);

	if (!ret) {
		tlc5916_fill_picture(chain);
		ret = tlc5916_shift(chain);
	}

	if (!ret) {
		if (judge)
			tlc5916_report_errors(chain, report);
		ret = tlc5916_latch_picture(chain);
	}

	priv->proven = !ret && priv->checking;
	if (ret == TLC5916_UNSURE) {
		priv->normal = false;
		priv->keep_dark = true;
	}

	return ret;
}

/* Latch zeros, so that gains in doubt are then set in the dark, with no LED lit to be judged. */
int tlc5916_reset_special(const struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	priv->checking = false;
	ret = tlc5916_flood(chain, 0);
	if (ret)
		return ret;

	if (!tlc5916_gains_are_intact(chain, true))
		priv->normal = false;

	return tlc5916_latch_picture(chain);
}

/* Leave the chips dark, and in Normal mode if they can hear, for the next try to start from. */
static int tlc5916_give_up(const struct tlc_chain *chain)
{
	struct tlc5916 *priv = chain->priv;
	int ret;

	priv->checking = false;
	ret = tlc5916_latch_zeros(chain) ?: tlc5916_switch_mode(chain, false) ?:
	      tlc5916_latch_zeros(chain);
	priv->normal = false;
	priv->keep_dark = true;

	return ret;
}

int tlc5916_write_special(const struct tlc_chain *chain, bool restore, struct tlc_report *report)
{
	bool changed = tlc5916_gains_have_changed(chain);
	struct tlc5916 *priv = chain->priv;
	bool intact = false;
	int ret;

	if (priv->normal) {
		priv->checking = chain->readable && priv->limited;
		tlc5916_fill_picture(chain);
		ret = tlc5916_shift(chain);
		if (ret < 0)
			return ret;

		intact = tlc5916_gains_are_intact(chain, priv->limited || restore || changed);
	}

	if (intact && !changed) {
		ret = tlc5916_latch_picture(chain);
		if (ret <= 0)
			return ret;

		priv->normal = false;
	}

	/* The last try goes unchecked, as the LEDs must work with MISO broken. */
	ret = TLC5916_UNSURE;
	for (int try = 1; ret == TLC5916_UNSURE; try++) {
		/* If MISO is sound, sck-gpios may not be wired, and the gain would pass a limit. */
		if (try == TLC5916_TRIES && priv->limited && !tlc5916_clocks_have_data(chain) &&
		    !tlc_bus_read(chain)) {
			report->wants_scan = !chain->link_down;
			ret = tlc5916_give_up(chain);
			break;
		}

		priv->checking = chain->readable && try < TLC5916_TRIES;
		ret = tlc5916_rewrite(chain, intact, report);
	}

	report->link_failed = !ret && chain->readable && !priv->proven;
	report->link_works = priv->proven;

	return ret;
}

/* The picture has just been shifted in, with a checked reply. */
int tlc5916_scan_special(const struct tlc_chain *chain, struct tlc_report *report)
{
	bool intact = tlc5916_gains_are_intact(chain, true);
	struct tlc5916 *priv = chain->priv;
	int ret;

	memcpy(priv->held, chain->tx, tlc_frame_bytes(chain));
	priv->checking = true;

	/* Only a write lets the light through again. */
	report->rewrite = priv->keep_dark;

	for (int try = 0; try < TLC5916_TRIES; try++) {
		bool judges = tlc5916_can_judge(chain, intact);

		ret = tlc5916_rewrite(chain, intact, report);
		if (ret < 0 || (!ret && judges))
			return ret;

		/* The gains have just been set, so the next try can latch the picture as usual. */
		intact = !ret && !tlc5916_clocks_have_data(chain);
		if (intact) {
			tlc5916_fill_picture(chain);
			ret = tlc5916_shift(chain);
			if (ret < 0)
				return ret;

			intact = !ret;
		}
	}

	return -EBADMSG;
}
