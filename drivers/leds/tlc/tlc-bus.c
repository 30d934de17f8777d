// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: frames, the latch, and the link.
 *
 * A chain is one long shift register. Bytes sent ahead of a frame pass right
 * through it, so a marker there comes back behind the reply, and proves that
 * the reply is whole and in step.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "tlc-core.h"
#include "trace.h"

/*
 * Where chip select is the latch, a failed transfer may latch the marker. To the
 * one chip that has addresses, each of its bytes reads a six-bit register, whose
 * value cannot pass for a write in turn.
 */
#define TLC_MARKER		0xa3859699
#define TLC_MARKER_BYTES	4

/**
 * tlc_bus_lock() - keep other clocks off the bus, from a first bit to its latch
 * @chain: the locked chain
 *
 * Where chip select is the latch this does nothing, since a locked bus makes
 * spi_async() fail for other devices. There, only each single call is atomic.
 */
void tlc_bus_lock(struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;

	if (!to_tlc_core(chain)->bus.locks)
		return;

	/* An idle controller may let SCK float. If it cannot wake, the transfer will say so. */
	if (ctlr->auto_runtime_pm)
		pm_runtime_get_sync(ctlr->dev.parent);
	spi_bus_lock(ctlr);
}
EXPORT_SYMBOL_GPL(tlc_bus_lock);

void tlc_bus_unlock(struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;

	if (!to_tlc_core(chain)->bus.locks)
		return;

	spi_bus_unlock(ctlr);
	if (ctlr->auto_runtime_pm)
		pm_runtime_put_autosuspend(ctlr->dev.parent);
}
EXPORT_SYMBOL_GPL(tlc_bus_unlock);

static int tlc_bus_sync(struct tlc_chain *chain, struct spi_transfer *xfers, unsigned int count)
{
	struct spi_message message;
	int ret;

	spi_message_init_with_transfers(&message, xfers, count);
	if (to_tlc_core(chain)->bus.locks)
		ret = spi_sync_locked(chain->spi, &message);
	else
		ret = spi_sync(chain->spi, &message);

	/* These two have meanings of their own to our callers. */
	return ret == -EBADMSG || ret == -ECANCELED ? -EIO : ret;
}

/* Describe @len bytes in pieces that the controller can take. Returns the next free transfer. */
static struct spi_transfer *tlc_bus_split(struct tlc_chain *chain, struct spi_transfer *xfer,
					  const u8 *tx, u8 *rx, size_t len)
{
	for (size_t done = 0; done < len; done += xfer++->len)
		*xfer = (struct spi_transfer) {
			.tx_buf = tx + done,
			.rx_buf = rx ? rx + done : NULL,
			.len = min(len - done, to_tlc_core(chain)->bus.max_xfer),
			.bits_per_word = 8,
		};

	if (!chain->has_latch)
		xfer[-1].delay = (struct spi_delay) { chain->desc->latch_ns, SPI_DELAY_UNIT_NSECS };

	return xfer;
}

/* Send @len bytes under one chip select, after the transfers that come before @first. */
static int tlc_bus_transfer(struct tlc_chain *chain, struct spi_transfer *first, const u8 *tx,
			    u8 *rx, size_t len)
{
	struct tlc_bus *bus = &to_tlc_core(chain)->bus;
	size_t max_message = spi_max_message_size(chain->spi);
	size_t done = 0;
	int ret = 0;

	/* If a pulse failed to end, a transparent latch would show the bits going by. */
	if (chain->latch_high && !chain->desc->latch_idles_high)
		ret = tlc_bus_set_latch(chain, false);

	while (done < len && !ret) {
		size_t size = min(len - done, max_message);
		struct spi_transfer *end;

		end = tlc_bus_split(chain, first, tx + done, rx ? rx + done : NULL, size);
		done += size;
		end[-1].cs_change = done < len;
		ret = tlc_bus_sync(chain, bus->xfers, end - bus->xfers);
	}

	if (!chain->has_latch && chain->desc->gap_us)
		udelay(chain->desc->gap_us);

	trace_tlc_frame(chain->dev, tx, rx, min_t(size_t, len, TLC_TRACE_MAX_BYTES), ret);

	return ret;
}

/**
 * tlc_bus_shift() - shift the frame in
 * @chain: a chain whose bus is held
 *
 * What the chips held is left in &tlc_chain.rx, unchecked.
 *
 * Return: 0, or the bus's error.
 */
int tlc_bus_shift(struct tlc_chain *chain)
{
	return tlc_bus_transfer(chain, to_tlc_core(chain)->bus.xfers, chain->tx, chain->rx,
				tlc_frame_bytes(chain));
}
EXPORT_SYMBOL_GPL(tlc_bus_shift);

/* The last bit of an early echo belongs to what follows the marker. */
static bool tlc_echo_is_early(u32 echo)
{
	return echo >> 1 == (TLC_MARKER & S32_MAX);
}

static void tlc_bus_explain(struct tlc_chain *chain, u32 echo)
{
	if (!__ratelimit(&to_tlc_core(chain)->log_limit))
		return;

	if (tlc_echo_is_early(echo))
		dev_warn(chain->dev, "replies arrive one bit early, so no diagnostics: on spi-gpio, add spi-cpol\n");
	else if (echo == 0 || echo == U32_MAX)
		dev_warn(chain->dev, "MISO is stuck %s; if unwired, set spi-rx-bus-width = <0>\n",
			 echo ? "high" : "low");
	else
		dev_warn(chain->dev, "replies are garbled\n");
}

static int tlc_bus_read_after(struct tlc_chain *chain, struct spi_transfer *first)
{
	struct tlc_bus *bus = &to_tlc_core(chain)->bus;
	size_t len = tlc_frame_bytes(chain);
	u32 echo;
	int ret;

	ret = tlc_bus_transfer(chain, first, bus->tx_buf, chain->rx, bus->marker_bytes + len);
	if (ret)
		return ret;

	echo = get_unaligned_be32(chain->rx + len);
	if (echo == TLC_MARKER)
		return 0;

	if (!chain->link_down)
		tlc_bus_explain(chain, echo);

	return -EBADMSG;
}

/**
 * tlc_bus_read() - shift the frame in, and a checked reply out
 * @chain: a readable chain whose bus is held
 *
 * Return: 0; -EBADMSG if the frame went in but &tlc_chain.rx cannot be trusted;
 * or the bus's error.
 */
int tlc_bus_read(struct tlc_chain *chain)
{
	return tlc_bus_read_after(chain, to_tlc_core(chain)->bus.xfers);
}
EXPORT_SYMBOL_GPL(tlc_bus_read);

/**
 * tlc_bus_ask() - latch the frame, and read the reply that this loads
 * @chain: a readable chain whose bus is held
 *
 * No other clock comes between the two, however the chain is latched. The frame
 * goes in again as the reply comes out, and chip select latches it again.
 *
 * Return: as tlc_bus_read().
 */
int tlc_bus_ask(struct tlc_chain *chain)
{
	struct tlc_bus *bus = &to_tlc_core(chain)->bus;
	const struct tlc_desc *desc = chain->desc;
	size_t len = tlc_frame_bytes(chain);
	struct spi_transfer *next;

	if (bus->locks)
		return tlc_bus_write(chain) ?: tlc_bus_read(chain);

	next = tlc_bus_split(chain, bus->xfers, chain->tx, NULL, len);
	next[-1].cs_change = 1;
	next[-1].cs_change_delay = (struct spi_delay) {
		desc->latch_ns + desc->gap_us * NSEC_PER_USEC, SPI_DELAY_UNIT_NSECS
	};
	trace_tlc_frame(chain->dev, chain->tx, NULL, min_t(size_t, len, TLC_TRACE_MAX_BYTES), 0);

	return tlc_bus_read_after(chain, next);
}
EXPORT_SYMBOL_GPL(tlc_bus_ask);

/**
 * tlc_bus_clock() - give a single clock
 * @chain: a chain whose bus is held, on a controller with one-bit words
 *
 * Return: 0, or the bus's error.
 */
int tlc_bus_clock(struct tlc_chain *chain)
{
	struct spi_transfer xfer = {
		.tx_buf = chain->tx,
		.len = 1,
		.bits_per_word = 1,
	};

	return tlc_bus_sync(chain, &xfer, 1);
}
EXPORT_SYMBOL_GPL(tlc_bus_clock);

/**
 * tlc_bus_set_latch() - drive the latch GPIO, with its set-up and hold times
 * @chain: a chain whose bus is held
 * @high: the new level
 *
 * Return: 0, or the GPIO's error.
 */
int tlc_bus_set_latch(struct tlc_chain *chain, bool high)
{
	int ret;

	ndelay(chain->desc->latch_ns);
	ret = gpiod_set_value_cansleep(to_tlc_core(chain)->bus.latch, high);
	ndelay(chain->desc->latch_ns);

	/* After an error, assume the level that needs the more care. */
	chain->latch_high = ret ? !chain->desc->latch_idles_high : high;

	return ret;
}
EXPORT_SYMBOL_GPL(tlc_bus_set_latch);

/**
 * tlc_bus_latch() - pulse the latch, unless chip select has done so
 * @chain: a chain whose bus has been held since a whole frame went in
 *
 * Return: 0, or the GPIO's error.
 */
int tlc_bus_latch(struct tlc_chain *chain)
{
	const struct tlc_desc *desc = chain->desc;
	int ret;

	if (!chain->has_latch)
		return 0;

	ret = tlc_bus_set_latch(chain, !desc->latch_idles_high);
	if (!ret)
		ret = tlc_bus_set_latch(chain, desc->latch_idles_high);
	if (desc->gap_us)
		udelay(desc->gap_us);

	return ret;
}
EXPORT_SYMBOL_GPL(tlc_bus_latch);

/**
 * tlc_bus_write() - shift the frame in and latch it
 * @chain: a chain whose bus is held
 *
 * Return: 0, or the bus's error.
 */
int tlc_bus_write(struct tlc_chain *chain)
{
	int ret;

	ret = tlc_bus_shift(chain);
	if (ret)
		return ret;

	return tlc_bus_latch(chain);
}
EXPORT_SYMBOL_GPL(tlc_bus_write);

/* One word more than the longest chain, so that no marker stays inside it. */
static size_t tlc_bus_buffer_bytes(const struct tlc_core *core)
{
	return core->bus.marker_bytes + (TLC_MAX_CHIPS + 1) * core->chain.desc->word_bytes;
}

static bool tlc_bus_is_bit_banged(const struct tlc_chain *chain)
{
	return of_device_is_compatible(dev_of_node(&chain->spi->controller->dev), "spi-gpio");
}

/* Many controllers let go of their own chip select when their FIFO runs dry. */
static bool tlc_bus_may_latch_halves(const struct tlc_chain *chain)
{
	return !chain->has_latch && !spi_get_csgpiod(chain->spi, 0);
}

/* With the reply in which the marker was not found. */
static int tlc_bus_check_garble(struct tlc_chain *chain, size_t len)
{
	u32 echo = get_unaligned_be32(chain->rx + tlc_frame_bytes(chain));
	bool stuck = !memchr_inv(chain->rx, chain->rx[0] ? U8_MAX : 0, len);
	struct tlc_lamp *lamp;

	if (stuck || tlc_echo_is_early(echo) || !tlc_bus_may_latch_halves(chain) ||
	    !chain->desc->max_dot_correction)
		return 0;

	/* Half of one word and half of the next can be any current, for any output. */
	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		if (!tlc_within_limit(chain, lamp, chain->desc->max_dot_correction))
			return tlc_refuse(chain, lamp->node, "led-max-microamp",
					  "cannot be kept, as frames arrive garbled");

	return 0;
}

/*
 * Count the chips by how long the marker takes to come back. The filler behind
 * it suits a chain of any length, in case chip select latches it.
 */
int tlc_bus_measure(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	size_t len = tlc_bus_buffer_bytes(core);
	struct tlc_bus *bus = &core->bus;
	unsigned int count;
	int ret;

	if (!chain->readable)
		return 0;

	memset(chain->tx, chain->desc->filler, len - bus->marker_bytes);
	scoped_guard(tlc_bus, chain)
		ret = tlc_bus_transfer(chain, bus->xfers, bus->tx_buf, chain->rx, len);
	if (ret)
		return dev_err_probe(chain->dev, ret, "cannot reach the chips\n");

	/* From the end, since an old marker may have been in the chain. */
	for (count = TLC_MAX_CHIPS + 1; count; count--)
		if (get_unaligned_be32(chain->rx + count * chain->desc->word_bytes) == TLC_MARKER)
			break;

	if (!count) {
		ret = tlc_bus_check_garble(chain, len);
		if (ret)
			return ret;

		tlc_bus_explain(chain, get_unaligned_be32(chain->rx + tlc_frame_bytes(chain)));
		tlc_report_link(chain, true);
	} else if (count != chain->num_chips) {
		return tlc_refuse(chain, NULL, "#daisy-chained-devices",
				  "is %u, but the chain has %u", chain->num_chips, count);
	}

	return 0;
}

static bool tlc_bus_has_miso(const struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;

	if ((chain->spi->mode & SPI_NO_RX) ||
	    (ctlr->flags & (SPI_CONTROLLER_NO_RX | SPI_CONTROLLER_HALF_DUPLEX)))
		return false;

	/* spi-gpio reads zeros without the pin, and has no flag to say so. */
	return !tlc_bus_is_bit_banged(chain) || gpiod_count(ctlr->dev.parent, "miso") > 0 ||
	       device_property_present(ctlr->dev.parent, "gpio-miso");
}

/* Warn of a bus that may work today, and fail under load or on the next board. */
void tlc_bus_advise(struct tlc_chain *chain)
{
	u32 mode = chain->spi->mode & SPI_MODE_X_MASK;

	if (tlc_bus_may_latch_halves(chain))
		dev_warn(chain->dev, "the controller's own chip select is the latch, and may let go inside a frame: give the controller cs-gpios, or the chain latch-gpios\n");

	if (mode == SPI_MODE_1 || (mode == SPI_MODE_2 && !tlc_bus_is_bit_banged(chain)))
		tlc_doubt(chain, NULL, mode == SPI_MODE_1 ? "spi-cpha" : "spi-cpol",
			  "makes this controller move MOSI as the chips sample it: remove it");
}

int tlc_bus_init(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	const struct tlc_desc *desc = chain->desc;
	u32 max_hz = chain->num_chips > 1 ? desc->max_chain_hz : desc->max_hz;
	struct spi_device *spi = chain->spi;
	struct tlc_bus *bus = &core->bus;
	size_t len;
	int ret;

	if (spi->mode & (SPI_LSB_FIRST | SPI_3WIRE))
		return tlc_refuse(chain, NULL,
				  spi->mode & SPI_3WIRE ? "spi-3wire" : "spi-lsb-first",
				  "is not how the chips talk");

	if (!spi->max_speed_hz || spi->max_speed_hz > max_hz) {
		spi->max_speed_hz = max_hz;
		ret = spi_setup(spi);
		if (ret)
			return dev_err_probe(chain->dev, ret, "cannot lower the clock to %u Hz\n",
					     max_hz);
	}

	chain->readable = tlc_bus_has_miso(chain);

	/* Whole words, so that a logic analyser's decoder stays in step. */
	bus->marker_bytes = roundup(TLC_MARKER_BYTES, desc->word_bytes);
	len = tlc_bus_buffer_bytes(core);
	bus->max_xfer = min(len, spi_max_transfer_size(spi));

	chain->has_latch = device_property_present(chain->dev, "latch-gpios");
	bus->locks = chain->has_latch || spi_max_message_size(spi) < 2 * len;

	/* The pause after a latch is owed by whoever has the bus next, too. */
	if (!chain->has_latch &&
	    spi_delay_to_ns(&spi->cs_inactive, NULL) < (int)(desc->gap_us * NSEC_PER_USEC))
		spi->cs_inactive = (struct spi_delay) { desc->gap_us, SPI_DELAY_UNIT_USECS };

	/* Each buffer is an allocation of its own, which makes it safe for DMA. */
	bus->tx_buf = devm_kzalloc(chain->dev, len, GFP_KERNEL);
	bus->xfers = devm_kcalloc(chain->dev, DIV_ROUND_UP(len, bus->max_xfer) * (2 - bus->locks),
				  sizeof(*bus->xfers), GFP_KERNEL);
	if (!bus->tx_buf || !bus->xfers)
		return -ENOMEM;

	if (chain->readable) {
		chain->rx = devm_kzalloc(chain->dev, len, GFP_KERNEL);
		if (!chain->rx)
			return -ENOMEM;
	}

	put_unaligned_be32(TLC_MARKER, bus->tx_buf);
	chain->tx = bus->tx_buf + bus->marker_bytes;

	return 0;
}
