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
#include <linux/gpio/driver.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "board/bus.h"
#include "board/sck.h"
#include "chain.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/*
 * Where chip select is the latch, a failed transfer may latch the marker. To the
 * one chip that has addresses, each of its bytes reads a six-bit register, whose
 * value cannot pass for a write in turn.
 */
#define TLC_MARKER		0xa3859699
#define TLC_MARKER_BYTES	4U

/* The deepest FIFO that the DesignWare controller can be built with. */
#define TLC_FIFO_BYTES		256

/**
 * struct tlc_bus - the SPI side of a chain, under the chain's lock
 * @latch: the latch GPIO, or NULL
 * @sck: the GPIO that gives single clocks, if there is one
 * @locks: an exchange is more than one message, so it needs the SPI bus lock
 * @tx_buf: room for a marker and the longest chain; &tlc_chain.tx points into it
 * @rx_buf: as long as @tx_buf; NULL if there is no need or no way to receive
 * @spare_buf: unless @locks, a second one for the first frame of tlc_bus_ask()
 * @xfers: enough transfers for @tx_buf on this controller
 * @max_xfer: the most bytes in one of @xfers
 * @marker_bytes: how much of @tx_buf comes before &tlc_chain.tx
 * @clock_ns: the period of SCK; 0 if it is bit-banged, and so never outlasts a transfer
 */
struct tlc_bus {
	struct gpio_desc *latch;
	struct tlc_sck sck;
	bool locks;
	u8 *tx_buf;
	u8 *rx_buf;
	u8 *spare_buf;
	struct spi_transfer *xfers;
	size_t max_xfer;
	size_t marker_bytes;
	u32 clock_ns;
};

void tlc_bus_lock(const struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;

	if (!tlc_core(chain)->bus->locks)
		return;

	/* An idle controller may let SCK float. If it cannot wake, the transfer will say so. */
	if (ctlr->auto_runtime_pm)
		pm_runtime_get_sync(ctlr->dev.parent);
	spi_bus_lock(ctlr);
}
EXPORT_SYMBOL_GPL(tlc_bus_lock);

void tlc_bus_unlock(const struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;

	if (!tlc_core(chain)->bus->locks)
		return;

	tlc_sck_give_back(&tlc_core(chain)->bus->sck);
	spi_bus_unlock(ctlr);
	if (ctlr->auto_runtime_pm)
		pm_runtime_put_autosuspend(ctlr->dev.parent);
}
EXPORT_SYMBOL_GPL(tlc_bus_unlock);

static int tlc_bus_sync(const struct tlc_chain *chain, struct spi_transfer *xfers,
			unsigned int count)
{
	struct spi_message message;
	int ret;

	ret = tlc_sck_give_back(&tlc_core(chain)->bus->sck);
	if (ret)
		return ret;

	spi_message_init_with_transfers(&message, xfers, count);
	if (tlc_core(chain)->bus->locks)
		ret = spi_sync_locked(chain->spi, &message);
	else
		ret = spi_sync(chain->spi, &message);

	/* These two have meanings of their own to our callers. */
	return ret == -EBADMSG || ret == -ECANCELED ? -EIO : ret;
}

/*
 * A controller may return before SCK's last edge, and one that receives nothing even
 * with its FIFO full. The latch must wait for that, and chip select for its hold time too.
 */
static struct spi_delay tlc_bus_tail(const struct tlc_chain *chain, size_t len)
{
	const struct tlc_bus *bus = tlc_core(chain)->bus;
	size_t unsent = bus->rx_buf ? 0 : min_t(size_t, len, TLC_FIFO_BYTES);
	u64 ns = (u64)bus->clock_ns * (unsent * BITS_PER_BYTE + chain->desc->uses_falling_edge);

	/* Controllers round the clock down. */
	ns += ns >> 2;
	if (!chain->has_latch)
		ns += chain->desc->latch_ns;

	if (ns <= U16_MAX)
		return (struct spi_delay) { ns, SPI_DELAY_UNIT_NSECS };

	return (struct spi_delay) {
		min_t(u64, DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC), U16_MAX), SPI_DELAY_UNIT_USECS
	};
}

/* Describe @len bytes in pieces that the controller can take. Returns the next free transfer. */
static struct spi_transfer *tlc_bus_split(const struct tlc_chain *chain, struct spi_transfer *xfer,
					  const u8 *tx, size_t offset, size_t len)
{
	const struct tlc_bus *bus = tlc_core(chain)->bus;

	for (size_t at = offset; at < offset + len; at += xfer++->len)
		*xfer = (struct spi_transfer) {
			.tx_buf = tx + at,
			.rx_buf = bus->rx_buf ? bus->rx_buf + at : NULL,
			.len = min(offset + len - at, bus->max_xfer),
			.bits_per_word = 8,
		};

	xfer[-1].delay = tlc_bus_tail(chain, len);

	return xfer;
}

/* Send @len bytes under one chip select, after the transfers that come before @first. */
static int tlc_bus_transfer(const struct tlc_chain *chain, struct spi_transfer *first,
			    const u8 *tx, size_t len)
{
	struct tlc_bus *bus = tlc_core(chain)->bus;
	size_t max_message = spi_max_message_size(chain->spi);
	size_t done = 0;
	int ret = 0;

	/* If a pulse failed to end, a transparent latch would show the bits going by. */
	if (chain->latch_high && !chain->desc->latch_idles_high)
		ret = tlc_bus_set_latch(chain, false);

	while (done < len && !ret) {
		size_t size = min(len - done, max_message);
		struct spi_transfer *end;

		end = tlc_bus_split(chain, first, tx, done, size);
		done += size;
		end[-1].cs_change = done < len;
		ret = tlc_bus_sync(chain, bus->xfers, end - bus->xfers);
	}

	if (!chain->has_latch && chain->desc->gap_us)
		udelay(chain->desc->gap_us);

	trace_tlc_frame(chain->dev, tx, chain->rx, min_t(size_t, len, TLC_TRACE_MAX_BYTES), ret);

	return ret;
}

int tlc_bus_shift(const struct tlc_chain *chain)
{
	return tlc_bus_transfer(chain, tlc_core(chain)->bus->xfers, chain->tx,
				tlc_frame_bytes(chain));
}
EXPORT_SYMBOL_GPL(tlc_bus_shift);

/* The last bit of an early echo belongs to what follows the marker. */
static bool tlc_echo_is_early(u32 echo)
{
	return echo >> 1 == (TLC_MARKER & S32_MAX);
}

static void tlc_bus_explain(const struct tlc_chain *chain, u32 echo)
{
	if (!__ratelimit(&tlc_core(chain)->log_limit))
		return;

	if (tlc_echo_is_early(echo))
		dev_warn(chain->dev, "replies arrive one bit early, so no diagnostics: on spi-gpio, add spi-cpol\n");
	else if (echo == 0 || echo == U32_MAX)
		dev_warn(chain->dev, "MISO is stuck %s; if unwired, set spi-rx-bus-width = <0>\n",
			 echo ? "high" : "low");
	else
		dev_warn(chain->dev, "replies are garbled\n");
}

static int tlc_bus_read_after(const struct tlc_chain *chain, struct spi_transfer *first)
{
	struct tlc_bus *bus = tlc_core(chain)->bus;
	size_t len = tlc_frame_bytes(chain);
	u32 echo;
	int ret;

	ret = tlc_bus_transfer(chain, first, bus->tx_buf, bus->marker_bytes + len);
	if (ret)
		return ret;

	echo = get_unaligned_be32(chain->rx + len);
	if (echo == TLC_MARKER)
		return 0;

	if (!chain->link_down)
		tlc_bus_explain(chain, echo);

	return -EBADMSG;
}

int tlc_bus_read(const struct tlc_chain *chain)
{
	return tlc_bus_read_after(chain, tlc_core(chain)->bus->xfers);
}
EXPORT_SYMBOL_GPL(tlc_bus_read);

int tlc_bus_ask(const struct tlc_chain *chain)
{
	struct tlc_bus *bus = tlc_core(chain)->bus;
	const struct tlc_desc *desc = chain->desc;
	size_t len = tlc_frame_bytes(chain);
	struct spi_transfer *next;

	if (bus->locks)
		return tlc_bus_write(chain) ?: tlc_bus_read(chain);

	/* What comes back is of no use, and must not share a DMA mapping with the reply. */
	next = tlc_bus_split(chain, bus->xfers, chain->tx, 0, len);
	for (struct spi_transfer *xfer = bus->xfers; xfer < next; xfer++)
		xfer->rx_buf = bus->spare_buf + (xfer->rx_buf - (void *)bus->rx_buf);

	next[-1].cs_change = 1;
	next[-1].cs_change_delay = (struct spi_delay) {
		desc->latch_ns + desc->gap_us * NSEC_PER_USEC, SPI_DELAY_UNIT_NSECS
	};
	trace_tlc_frame(chain->dev, chain->tx, NULL, min_t(size_t, len, TLC_TRACE_MAX_BYTES), 0);

	return tlc_bus_read_after(chain, next);
}
EXPORT_SYMBOL_GPL(tlc_bus_ask);

enum tlc_clocks tlc_bus_single_clocks(const struct tlc_chain *chain)
{
	if (tlc_core(chain)->bus->sck.gpio)
		return TLC_CLOCKS_WITHOUT_DATA;

	return spi_is_bpw_supported(chain->spi, 1) ? TLC_CLOCKS_WITH_DATA : TLC_NO_CLOCKS;
}
EXPORT_SYMBOL_GPL(tlc_bus_single_clocks);

int tlc_bus_clock(const struct tlc_chain *chain)
{
	struct tlc_sck *sck = &tlc_core(chain)->bus->sck;
	struct spi_transfer xfer = {
		.tx_buf = chain->tx,
		.rx_buf = tlc_core(chain)->bus->rx_buf,
		.len = 1,
		.bits_per_word = 1,
		.delay = tlc_bus_tail(chain, 1),
	};

	return sck->gpio ? tlc_sck_pulse(sck, chain->spi) : tlc_bus_sync(chain, &xfer, 1);
}
EXPORT_SYMBOL_GPL(tlc_bus_clock);

int tlc_bus_set_latch(const struct tlc_chain *chain, bool high)
{
	int ret;

	ndelay(chain->desc->latch_ns);
	ret = gpiod_set_value_cansleep(tlc_core(chain)->bus->latch, high);
	ndelay(chain->desc->latch_ns);

	/* After an error, assume the level that needs the more care. */
	tlc_core(chain)->chain.latch_high = ret ? !chain->desc->latch_idles_high : high;

	return ret;
}
EXPORT_SYMBOL_GPL(tlc_bus_set_latch);

int tlc_bus_latch(const struct tlc_chain *chain)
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

int tlc_bus_write(const struct tlc_chain *chain)
{
	return tlc_bus_shift(chain) ?: tlc_bus_latch(chain);
}
EXPORT_SYMBOL_GPL(tlc_bus_write);

/* One word more than the longest chain, so that no marker stays inside it. */
static size_t tlc_bus_buffer_bytes(const struct tlc_chain *chain)
{
	return tlc_core(chain)->bus->marker_bytes + (TLC_MAX_CHIPS + 1) * chain->desc->word_bytes;
}

static bool tlc_bus_is_bit_banged(const struct tlc_chain *chain)
{
	return !strcmp(dev_driver_string(chain->spi->controller->dev.parent), "spi_gpio");
}

/* With no tree to walk, only the GPIO itself can tell which device it belongs to. */
static bool tlc_bus_carries_device(const struct tlc_chain *chain, const char *property)
{
	struct gpio_desc *gpio;
	struct device *dev;
	char name[16];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(property, "-"), property);
	gpio = gpiod_get(chain->dev, name, GPIOD_ASIS);
	if (!IS_ENABLED(CONFIG_GPIOLIB) || IS_ERR(gpio))
		return false;

	for (dev = gpiod_to_chip(gpio)->parent; dev && dev != &chain->spi->controller->dev;)
		dev = dev->parent;
	gpiod_put(gpio);

	return dev;
}

bool tlc_bus_carries(const struct tlc_chain *chain, const char *property)
{
	struct device_node *np, *bus = dev_of_node(&chain->spi->controller->dev);
	struct of_phandle_args gpio;
	bool found;

	if (!dev_of_node(chain->dev))
		return tlc_bus_carries_device(chain, property);

	if (of_parse_phandle_with_args_map(dev_of_node(chain->dev), property, "gpio", 0, &gpio))
		return false;

	for (np = of_get_next_parent(gpio.np); np && np != bus;)
		np = of_get_next_parent(np);

	found = np;
	of_node_put(np);

	return found;
}
EXPORT_SYMBOL_GPL(tlc_bus_carries);

/* Many controllers let go of their own chip select when their FIFO runs dry. */
static bool tlc_bus_may_latch_halves(const struct tlc_chain *chain)
{
	return !chain->has_latch && !spi_get_csgpiod(chain->spi, 0);
}

/* Chip select latches the end of the count, which must then hold the levels of the GPIO lines. */
bool tlc_bus_count_moves_lines(const struct tlc_chain *chain)
{
	return chain->has_lines && !chain->has_latch;
}

/*
 * Count the chips by how long the marker takes to come back. The filler behind
 * it suits a chain of any length, in case chip select latches it. Returns
 * -EILSEQ if the chips seem to be latching pieces of frames.
 */
static int tlc_bus_count_chips(struct tlc_chain *chain)
{
	size_t len = tlc_bus_buffer_bytes(chain), held = tlc_frame_bytes(chain);
	struct tlc_bus *bus = tlc_core(chain)->bus;
	unsigned int count;
	u32 echo;
	int ret;

	memset(chain->tx, chain->desc->filler, len - bus->marker_bytes);
	if (tlc_bus_count_moves_lines(chain)) {
		chain->desc->fill(chain);
		memcpy(bus->tx_buf + len - held, chain->tx, held);
	}

	scoped_guard(tlc_bus, chain)
		ret = tlc_bus_transfer(chain, bus->xfers, bus->tx_buf, len);
	if (ret)
		return dev_err_probe(chain->dev, ret, "cannot reach the chips\n");

	/* From the end, since an old marker may have been in the chain. */
	for (count = TLC_MAX_CHIPS + 1; count; count--)
		if (get_unaligned_be32(chain->rx + count * chain->desc->word_bytes) == TLC_MARKER)
			break;

	if (count == chain->num_chips)
		return 0;
	if (count)
		return tlc_refuse(chain, NULL, "#daisy-chained-devices",
				  "is %u, but the chain has %u", chain->num_chips, count);

	echo = get_unaligned_be32(chain->rx + held);
	if (!chain->link_down)
		tlc_bus_explain(chain, echo);
	chain->link_down = true;

	if (!memchr_inv(chain->rx, 0, len) || !memchr_inv(chain->rx + held, U8_MAX, len - held))
		return 0;

	/* A chip may answer the zeros from a stuck SDI with ones. */
	if (!memchr_inv(chain->rx, U8_MAX, held) && !memchr_inv(chain->rx + held, 0, len - held))
		return 0;

	return tlc_bus_may_latch_halves(chain) && !tlc_echo_is_early(echo) ? -EILSEQ : 0;
}

int tlc_bus_measure(struct tlc_chain *chain)
{
	int ret = chain->readable ? tlc_bus_count_chips(chain) : 0;

	/* Behind a stuck wire, what the chips held looks like garbling, but only once. */
	return ret == -EILSEQ ? tlc_bus_count_chips(chain) : ret;
}

int tlc_bus_use_latch(struct tlc_chain *chain, struct gpio_desc *latch, bool high)
{
	tlc_core(chain)->bus->latch = latch;
	chain->latch_high = high;

	return latch ? gpiod_direction_output(latch, high) : 0;
}

static bool tlc_bus_can_receive(const struct tlc_chain *chain)
{
	return !(chain->spi->controller->flags &
		 (SPI_CONTROLLER_NO_RX | SPI_CONTROLLER_HALF_DUPLEX));
}

static bool tlc_bus_has_miso(const struct tlc_chain *chain)
{
	struct spi_controller *ctlr = chain->spi->controller;
	u32 width = 1;

	/* The SPI core reads this from device tree alone. */
	device_property_read_u32(chain->dev, "spi-rx-bus-width", &width);
	if (!width || (chain->spi->mode & SPI_NO_RX) || !tlc_bus_can_receive(chain))
		return false;

	/* spi-gpio reads zeros without the pin, and has no flag to say so. */
	return !tlc_bus_is_bit_banged(chain) || gpiod_count(ctlr->dev.parent, "miso") > 0 ||
	       device_property_present(ctlr->dev.parent, "gpio-miso");
}

static u32 tlc_bus_max_hz(const struct tlc_chain *chain)
{
	return chain->num_chips > 1 ? chain->desc->max_chain_hz : chain->desc->max_hz;
}

static u32 tlc_bus_safe_hz(const struct tlc_chain *chain)
{
	return (chain->num_chips > 1 ? chain->desc->safe_chain_hz : chain->desc->safe_hz) ?:
	       tlc_bus_max_hz(chain);
}

/* Replace a clock or a mode that cannot work. */
static int tlc_bus_setup(struct tlc_chain *chain)
{
	bool asked = device_property_present(chain->dev, "spi-max-frequency");
	u32 limit = asked ? tlc_bus_max_hz(chain) : tlc_bus_safe_hz(chain);
	struct spi_device *spi = chain->spi;
	u32 mode = spi->mode, hz = spi->max_speed_hz;
	int ret;

	if (!hz || hz > limit)
		spi->max_speed_hz = tlc_bus_safe_hz(chain);

	if (chain->desc->needs_mode_0 && (mode & SPI_MODE_X_MASK)) {
		tlc_warn(chain, NULL, mode & SPI_CPOL ? "spi-cpol" : "spi-cpha",
			 "is ignored, as a %s works in mode 0 only: remove it", chain->desc->name);
		spi->mode &= ~SPI_MODE_X_MASK;
	}

	if (spi->mode == mode && spi->max_speed_hz == hz)
		return 0;

	ret = spi_setup(spi);

	return ret ? dev_err_probe(chain->dev, ret, "cannot set the clock's rate or mode\n") : 0;
}

/* Warn of a bus that may work today, and fail under load or on the next board. */
void tlc_bus_advise(struct tlc_chain *chain)
{
	u32 mode = chain->spi->mode & SPI_MODE_X_MASK;

	if (tlc_bus_may_latch_halves(chain))
		dev_warn(chain->dev, "the controller's own chip select is the latch, and may let go inside a frame: give the controller cs-gpios, or the chain latch-gpios\n");

	if (chain->spi->max_speed_hz > tlc_bus_safe_hz(chain) && !tlc_bus_is_bit_banged(chain))
		tlc_warn(chain, NULL, "spi-max-frequency",
			 "%u leaves a slow chip no margin: use %u or less",
			 chain->spi->max_speed_hz, tlc_bus_safe_hz(chain));

	if (mode == SPI_MODE_1 || (mode == SPI_MODE_2 && !tlc_bus_is_bit_banged(chain)))
		tlc_warn(chain, NULL, mode == SPI_MODE_1 ? "spi-cpha" : "spi-cpol",
			 "makes this controller move MOSI as the chips sample it: remove it");
}

static void tlc_bus_restore_no_rx(void *data)
{
	struct spi_device *spi = data;

	spi->mode |= SPI_NO_RX;
}

/*
 * A controller that receives cannot return before the last bit. So receive even
 * with MISO unwired, which costs no time, unlike waiting for a FIFO to drain.
 */
static int tlc_bus_init_rx(struct tlc_chain *chain, size_t len)
{
	struct tlc_bus *bus = tlc_core(chain)->bus;
	struct spi_device *spi = chain->spi;

	if (!chain->readable && !(bus->clock_ns && tlc_bus_can_receive(chain)))
		return 0;

	bus->rx_buf = devm_kzalloc(chain->dev, len, GFP_KERNEL);
	if (!bus->rx_buf)
		return -ENOMEM;

	if (chain->readable) {
		chain->rx = bus->rx_buf;
		bus->spare_buf = devm_kzalloc(chain->dev, bus->locks ? 0 : tlc_frame_bytes(chain),
					      GFP_KERNEL);
		return bus->spare_buf ? 0 : -ENOMEM;
	}

	if (!(spi->mode & SPI_NO_RX))
		return 0;

	spi->mode &= ~SPI_NO_RX;

	return devm_add_action_or_reset(chain->dev, tlc_bus_restore_no_rx, spi);
}

static void tlc_bus_put_sck(void *chain)
{
	guard(tlc_bus)(chain);
	tlc_sck_put(&tlc_core(chain)->bus->sck);
}

/* The chain lights its LEDs without this GPIO, so only a limit can make its lack an error. */
static int tlc_bus_init_sck(struct tlc_chain *chain)
{
	int ret;

	if (!chain->desc->uses_single_clocks || !chain->has_latch || !tlc_has_gpio(chain, "sck"))
		return 0;

	if (tlc_bus_carries(chain, "sck-gpios")) {
		tlc_warn(chain, NULL, "sck-gpios", "is behind the same SPI bus, and so of no use");
		return 0;
	}

	scoped_guard(tlc_bus, chain)
		ret = tlc_sck_get(&tlc_core(chain)->bus->sck, chain->spi);
	if (!ret)
		return devm_add_action_or_reset(chain->dev, tlc_bus_put_sck, chain);

	tlc_bus_put_sck(chain);
	if (ret == -EPROBE_DEFER)
		return dev_err_probe(chain->dev, ret, "cannot get sck-gpios\n");

	tlc_warn(chain, NULL, "sck-gpios", "cannot be had: %pe", ERR_PTR(ret));

	return 0;
}

int tlc_bus_init(struct tlc_chain *chain)
{
	const struct tlc_desc *desc = chain->desc;
	struct spi_device *spi = chain->spi;
	struct tlc_bus *bus;
	size_t len;
	int ret;

	bus = devm_kzalloc(chain->dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	tlc_core(chain)->bus = bus;
	chain->has_latch = tlc_has_gpio(chain, "latch");
	if (desc->latch_idles_high && !chain->has_latch)
		return tlc_refuse(chain, NULL, "latch-gpios", "is missing");

	if (tlc_bus_carries(chain, "latch-gpios"))
		return tlc_refuse(chain, NULL, "latch-gpios",
				  "is behind the same SPI bus, so to move it would shift the chips");

	if (spi->mode & (SPI_LSB_FIRST | SPI_3WIRE))
		return tlc_refuse(chain, NULL,
				  spi->mode & SPI_3WIRE ? "spi-3wire" : "spi-lsb-first",
				  "is not how the chips talk");

	ret = tlc_bus_setup(chain);
	if (ret)
		return ret;

	chain->readable = tlc_bus_has_miso(chain);
	if (!tlc_bus_is_bit_banged(chain))
		bus->clock_ns = DIV_ROUND_UP(NSEC_PER_SEC, spi->max_speed_hz);

	/* Whole words keep a logic analyser in step, but a long word is too dear for that. */
	bus->marker_bytes = roundup(TLC_MARKER_BYTES, min(desc->word_bytes, TLC_MARKER_BYTES));
	len = tlc_bus_buffer_bytes(chain);
	bus->max_xfer = min(len, spi_max_transfer_size(spi));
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

	put_unaligned_be32(TLC_MARKER, bus->tx_buf);
	chain->tx = bus->tx_buf + bus->marker_bytes;

	return tlc_bus_init_rx(chain, len) ?: tlc_bus_init_sck(chain);
}
