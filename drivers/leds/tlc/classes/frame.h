/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_FRAME_H
#define __LEDS_TLC_FRAME_H

#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include "chain.h"
#include "light/picture.h"

static inline size_t tlc_picture_bytes(const struct tlc_chain *chain)
{
	return tlc_num_outputs(chain) * sizeof(__le16);
}

/*
 * Want the little-endian level in each lamp's slot, but for LEDs that another driver
 * has taken. If @sparse, a slot of 0xffff leaves its lamp alone too.
 */
static inline void tlc_want_frame(struct tlc_chain *chain, const u8 *frame, bool sparse)
{
	struct tlc_picture *picture = tlc_core(chain)->picture;
	const struct tlc_lamp *lamps = chain->lamps;
	unsigned int lamp = 0;

	spin_lock_irq(&picture->lock);

	tlc_for_each_led(chain) {
		unsigned int end = lamp + led->num_lamps;

		if (led_sysfs_is_disabled(led->cdev)) {
			lamp = end;
			continue;
		}

		for (; lamp < end; lamp++) {
			u16 level = get_unaligned_le16(frame + lamps[lamp].first * sizeof(__le16));

			if (sparse && level == U16_MAX)
				continue;

			level = min(level, led->max_brightness);
			tlc_want(picture, lamp, level);
			if (!led->multicolor)
				led->cdev->brightness = level;
		}
	}

	spin_unlock_irq(&picture->lock);
}

#endif
