// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC5916 family: frames in Normal mode, under a PWM on OE.
 *
 * A pulse of OE that holds a single clock is a mode switch, and one at the end
 * of a frame swallows the latch. Nothing that can be read tells of that.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "tlc5916.h"

/* Enough to dwarf the time that it takes to start a transfer. */
#define TLC5916_TIMED_BYTES		256

/* The shortest pulse that OE may have now. A new level takes a period to arrive. */
static u32 tlc5916_pulse_ns(const struct tlc_chain *chain)
{
	const struct tlc_dimmer *oe = &chain->dimmers[0];
	const struct tlc5916 *priv = chain->priv;
	u32 on_ns = tlc_dimmer_on_ns(oe);

	if (ktime_before(ktime_get(), ktime_add_ns(priv->level_at, 2ULL * oe->period_ns)))
		return oe->min_on_ns;

	return on_ns && on_ns < oe->period_ns ? on_ns : U32_MAX;
}

/*
 * The pulses are long enough for the clock as it was timed, but a bit-banged
 * clock can pause anywhere, and any can slow down. So the frame is repeated until
 * its timing shows that it was latched, and at last sent with OE held high.
 */
int tlc5916_write_plain(struct tlc_chain *chain)
{
	u32 period_ns = chain->dimmers[0].period_ns, pulse_ns;
	struct tlc5916 *priv = chain->priv;
	u64 start, last_start = 0;
	u32 took, last_took = 0;
	int ret;

	if (!tlc5916_pwm_can_switch(chain))
		return tlc_bus_write(chain);

	pulse_ns = tlc5916_pulse_ns(chain);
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
		if (2 * priv->clock_ns + took - priv->quickest_ns < pulse_ns)
			return 0;

		if (!try)
			continue;

		/* Two frames within one period meet one pulse at most. */
		if (start - last_start + took < period_ns)
			return 0;

		/* Twice the same time is no pause: it is what this picture takes to bit-bang. */
		clock_ns = max_t(u32, priv->clock_ns,
				 took / (tlc_frame_bytes(chain) * BITS_PER_BYTE));
		if (2 * clock_ns + abs((s32)(took - last_took)) < pulse_ns)
			return 0;
	}

	/* The PWM may need the bus too. */
	tlc_bus_unlock(chain);
	ret = tlc_dimmers_shut(chain);
	fsleep(DIV_ROUND_UP(period_ns, NSEC_PER_USEC));
	tlc_bus_lock(chain);

	return ret ?: tlc_bus_write(chain);
}

/* max_speed_hz is only a wish, so time the clock, and make OE's pulses three clocks long. */
int tlc5916_time_clock(struct tlc_chain *chain)
{
	size_t frame = tlc_frame_bytes(chain);
	size_t len = min(TLC5916_TIMED_BYTES + frame, spi_max_transfer_size(chain->spi));
	struct tlc_dimmer *oe = &chain->dimmers[0];
	struct tlc5916 *priv = chain->priv;
	u8 *tx = devm_kzalloc(chain->dev, len, GFP_KERNEL);
	u8 *rx = devm_kzalloc(chain->dev, len, GFP_KERNEL);
	u64 clock_ns = NSEC_PER_SEC;
	int ret;

	if (!tx || !rx)
		return -ENOMEM;

	/* Bit-banging is slowest when the data changes. Chip select may latch the zeros behind. */
	memset(tx, 0x55, len - min(len, frame));

	for (int try = 0; try < TLC5916_TRIES && 3 * clock_ns > oe->min_on_ns; try++) {
		struct spi_transfer xfer = {
			.tx_buf = tx,
			.rx_buf = chain->readable ? rx : NULL,
			.len = len,
		};
		u64 start = ktime_get_ns();

		ret = spi_sync_transfer(chain->spi, &xfer, 1);
		if (ret)
			return ret;

		clock_ns = min(clock_ns, div_u64(ktime_get_ns() - start, len * BITS_PER_BYTE));
	}

	/* However slow the bus, some dimming is left. */
	priv->clock_ns = clock_ns;
	oe->min_on_ns = max(oe->min_on_ns, min(3 * priv->clock_ns, oe->period_ns / 2));

	return 0;
}
