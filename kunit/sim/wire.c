// SPDX-License-Identifier: GPL-2.0-only
/*
 * A transfer's time on the wire.
 *
 * Each edge has a fixed time from the start of the transfer. The chips are
 * handed the words that are due whenever anybody takes the lock, so other pins
 * change in the right order, and the models run while the sender waits anyway.
 */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "board.h"

/* A wait shorter than this would be overslept. */
#define SIM_MIN_SLEEP_NS	60000
#define SIM_MAX_SPIN_NS		10000
#define SIM_DRY_NS		4000

static u32 sim_word_ns(const struct sim_flight *flight)
{
	return flight->xfer->bits_per_word * flight->period;
}

static u32 sim_get_word(const struct spi_transfer *xfer, unsigned int i)
{
	if (!xfer->tx_buf)
		return 0;
	if (xfer->bits_per_word <= 8)
		return ((const u8 *)xfer->tx_buf)[i];
	if (xfer->bits_per_word <= 16)
		return ((const u16 *)xfer->tx_buf)[i];
	return ((const u32 *)xfer->tx_buf)[i];
}

static void sim_put_word(const struct spi_transfer *xfer, unsigned int i, u32 word)
{
	if (!xfer->rx_buf)
		return;
	if (xfer->bits_per_word <= 8)
		((u8 *)xfer->rx_buf)[i] = word;
	else if (xfer->bits_per_word <= 16)
		((u16 *)xfer->rx_buf)[i] = word;
	else
		((u32 *)xfer->rx_buf)[i] = word;
}

/* The FIFO has run dry. The transfer goes on where it was, so the rest of it is that much later. */
static void sim_drop_cs(struct tlc_sim *sim, struct sim_flight *flight)
{
	bool selected = flight->cs->wave.high;
	u64 now = sim->now;

	/* These edges belong between two words, which may both be in the past. */
	sim->now = flight->next + SIM_GUARD_NS;
	sim_drive(sim, flight->cs, !selected);
	sim->now += SIM_DRY_NS / 2;
	sim_drive(sim, flight->cs, selected);
	sim->now = now;

	sim_pass_time(sim, SIM_DRY_NS);
	flight->next += SIM_DRY_NS;
}

static void sim_finish_clock(struct tlc_sim *sim, struct sim_flight *flight)
{
	u64 now = sim->now;

	flight->late_fall = false;
	sim->now = flight->next + flight->period / 2;
	sim_drive(sim, &sim->nets[SIM_SCK], false);
	sim->now = now;
}

/* Send the words that start before the present, and move the present past them. */
void sim_wire_catch_up(struct tlc_sim *sim)
{
	struct sim_flight *flight = &sim->flight;
	/* Nobody waits for a word that was left in the FIFO, so it counts once it has ended. */
	u64 lag = flight->xfer == &sim->fifo.xfer ? sim_word_ns(flight) : 0;

	while (flight->sent < flight->words && flight->next + lag < sim->now) {
		unsigned int bits = flight->xfer->bits_per_word;
		u32 mask = GENMASK(bits - 1, 0);
		struct tlcm_burst burst = {
			.start = flight->next,
			.period = flight->period,
			.idle_high = flight->idle_high,
		};
		unsigned int i = flight->sent;

		do {
			burst.mosi <<= bits;
			burst.mosi |= sim_get_word(flight->xfer, flight->sent++) & mask;
			burst.bits += bits;
			flight->next += sim_word_ns(flight);
		} while (!flight->gap && !flight->cs && burst.bits + bits <= 64 &&
			 flight->sent < flight->words && flight->next + lag < sim->now);

		burst.idle_high |= flight->late_fall && flight->sent == flight->words;
		sim_burst(sim, &sim->nets[SIM_SCK], flight->chain, &burst);

		for (; i < flight->sent; i++) {
			burst.bits -= bits;
			sim_put_word(flight->xfer, i, (burst.miso >> burst.bits) & mask);
		}

		if (flight->next > sim->now)
			sim_pass_time(sim, flight->next - sim->now);
		flight->next += flight->gap;

		if (flight->cs && flight->sent < flight->words)
			sim_drop_cs(sim, flight);
	}

	if (flight->late_fall && flight->sent == flight->words &&
	    flight->next + flight->period / 2 <= sim->now)
		sim_finish_clock(sim, flight);
}

/* The controller's next step waits for what is left of a transfer that has returned early. */
void sim_wire_drain(struct tlc_sim *sim)
{
	struct sim_flight *flight = &sim->flight;

	while (flight->sent < flight->words || flight->late_fall) {
		sim_pass_time(sim, flight->period / 2 + 1);
		sim_wire_catch_up(sim);
	}
}

/* Take over what the FIFO still holds of a transfer that is about to return. */
static void sim_keep_rest(struct tlc_sim *sim)
{
	struct sim_flight *flight = &sim->flight;

	flight->words -= flight->sent;
	if (flight->words)
		memcpy(sim->fifo.bytes, flight->xfer->tx_buf + flight->sent, flight->words);
	else
		flight->next = sim->now;
	flight->sent = 0;
	sim->fifo.xfer = (struct spi_transfer){
		.tx_buf = sim->fifo.bytes,
		.bits_per_word = flight->xfer->bits_per_word,
	};
	flight->xfer = flight->words ? &sim->fifo.xfer : NULL;
}

/* How many of @flight's words are still to be sent when the controller returns. */
static unsigned int sim_words_left_behind(const struct tlc_sim *sim,
					  const struct sim_flight *flight)
{
	const struct spi_transfer *xfer = flight->xfer;

	if (!sim->bus.returns_early || xfer->rx_buf || !xfer->tx_buf || xfer->bits_per_word > 8)
		return 0;
	return min_t(unsigned int, flight->words, SIM_FIFO_BYTES);
}

/* Wait for most of @left, so that little is left to simulate when it is over. */
static u64 sim_wait(enum tlc_sim_wire_time mode, u64 left)
{
	u64 start;

	if (mode == TLC_SIM_SLEEP && left >= SIM_MIN_SLEEP_NS) {
		unsigned long us = div_u64(left - (left >> 2), NSEC_PER_USEC);

		usleep_range(us - 1, us);
		return 0;
	}

	start = ktime_get_ns();
	ndelay(min_t(u64, left, SIM_MAX_SPIN_NS));
	return ktime_get_ns() - start;
}

/* Models that take no time need no head start: wait as a controller does, in one go. */
static void sim_wait_exactly(enum tlc_sim_wire_time mode, ktime_t end)
{
	if (mode == TLC_SIM_SLEEP && end - ktime_get() >= SIM_MIN_SLEEP_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&end, HRTIMER_MODE_ABS_HARD);
	}

	while (ktime_before(ktime_get(), end))
		;
}

/* Put @flight on the wire, and return when the controller would. Sleeps. */
void sim_wire_run(struct tlc_sim *sim, const struct sim_flight *flight)
{
	u64 word_ns = sim_word_ns(flight) + flight->gap;
	u64 duration, end, now, spun = 0;
	enum tlc_sim_wire_time mode;

	sim_lock(sim);
	sim_wire_drain(sim);
	duration = (flight->words - sim_words_left_behind(sim, flight)) * word_ns;
	mode = sim->bus.wire_time;
	sim_pass_time(sim, SIM_GUARD_NS);
	sim->flight = *flight;
	sim->flight.next = sim->now;
	sim->flight.late_fall = sim->bus.returns_early && !flight->idle_high;
	end = sim->locked_at;
	if (mode == TLC_SIM_INSTANT)
		sim_pass_time(sim, duration);
	else
		end += duration;
	sim_unlock(sim);

	if (sim_timeless)
		sim_wait_exactly(mode, end);

	while ((now = ktime_get_ns()) < end) {
		spun += sim_wait(mode, end - now);
		sim_lock(sim);
		sim_unlock(sim);
	}

	sim_lock(sim);
	sim_pass_time(sim, SIM_GUARD_NS);
	sim_keep_rest(sim);
	sim->times.wire_ns += flight->words * word_ns;
	sim->times.spin_ns += spun;
	sim->times.added_ns += sim->locked_at - end;
	sim_unlock(sim);
}
