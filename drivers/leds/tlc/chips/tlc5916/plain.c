// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916 family: frames in Normal mode, under a PWM on OE.
 *
 * A pulse of OE that holds a single clock is a mode switch, and one at the end
 * of a frame swallows the latch. Nothing that can be read tells of that.
 */

#include <linux/ktime.h>
#include <linux/minmax.h>

#include "tlc5916.h"

/*
 * The pulses are long enough for the clock as it was timed, but a bit-banged
 * clock can pause anywhere, and any can slow down. So the frame is repeated until
 * its timing shows that it was latched.
 */
int tlc5916_write_plain(const struct tlc_chain *chain)
{
	const struct tlc_dimmer *oe = &chain->dimmers[0];
	struct tlc5916 *priv = chain->priv;
	u64 start, last_start = 0;
	u32 pulse_ns, took, last_took = 0;
	int ret;

	if (!tlc5916_pwm_can_switch(chain))
		return tlc_bus_write(chain);

	pulse_ns = tlc_dimmer_on_ns(oe);
	if (tlc_dimmer_settling_ns(oe))
		pulse_ns = oe->min_on_ns;
	else if (!pulse_ns || pulse_ns == oe->period_ns)
		return tlc_bus_write(chain);

	for (int try = 0; try < TLC5916_TRIES; try++, last_start = start, last_took = took) {
		u32 clock_ns;

		start = ktime_get_ns();
		ret = tlc_bus_shift(chain);
		took = min_t(u64, ktime_get_ns() - start, NSEC_PER_SEC);
		ret = ret ?: tlc_bus_latch(chain);
		if (ret)
			return ret;

		/* No pulse fits between three clocks, even if all the delay came there. */
		priv->quickest_ns = min(priv->quickest_ns, took);
		if (2 * chain->clock_ns + took - priv->quickest_ns < pulse_ns)
			return 0;

		if (!try)
			continue;

		/* Two frames within one period meet one pulse at most. */
		if (start - last_start + took < oe->period_ns)
			return 0;

		/* Twice the same time is no pause: it is what this picture takes to bit-bang. */
		clock_ns = max_t(u32, chain->clock_ns,
				 took / (tlc_frame_bytes(chain) * BITS_PER_BYTE));
		if (2 * clock_ns + abs((s32)(took - last_took)) < pulse_ns)
			return 0;
	}

	return TLC5916_UNSURE;
}
