// SPDX-License-Identifier: GPL-2.0-only
/* 128 LEDs on 16 TLC5916, switched by mainline's drivers and by ours. */

#include <unistd.h>

#include "bench.h"

/* Even, so that each series leaves the LEDs off. */
#define RUNS		10
#define TRACED_WRITES	20
/* Long enough for a frame an LED, even in a profile, and for the chain to count as idle. */
#define REST_US		201300

struct results {
	struct series one_led, writes, frame, trigger;
	unsigned int allocations;
};

static const char *toggle(struct chain *chain)
{
	chain->on = !chain->on;

	return chain->on ? "1" : "0";
}

static void finish(struct chain *chain, struct series *series, unsigned int leds)
{
	usleep(REST_US);
	sample_end(series);
	chain_expect_lit(chain, chain->on * leds);
}

static void one_led(struct chain *chain, struct series *series)
{
	sample_begin(chain->board);
	put(chain->leds[0], toggle(chain), 1);
	finish(chain, series, 1);
}

static void by_writes(struct chain *chain, struct series *series)
{
	const char *value = toggle(chain);

	sample_begin(chain->board);
	for (unsigned int i = 0; i < chain->num_leds; i++)
		put(chain->leds[i], value, 1);
	finish(chain, series, chain->num_leds);
}

static void by_frame(struct chain *chain, struct series *series)
{
	toggle(chain);
	sample_begin(chain->board);
	chain_fill(chain, chain->on);
	finish(chain, series, chain->num_leds);
}

static void by_trigger(struct chain *chain, struct series *series)
{
	sample_begin(chain->board);
	put(chain->trigger, toggle(chain), 1);
	finish(chain, series, chain->num_leds);
}

/* Rounded down, since the trace also sees its own end and the rest of the system. */
static unsigned int allocations_per_write(struct chain *chain)
{
	trace_memory();
	for (unsigned int i = 0; i < TRACED_WRITES; i++) {
		put(chain->leds[0], toggle(chain), 1);
		usleep(REST_US);
	}

	return trace_memory_end().allocations / TRACED_WRITES;
}

static struct results measure(enum board board)
{
	struct chain *chain = chain_open(board);
	struct results results = { };

	usleep(REST_US);
	for (unsigned int run = 0; run < RUNS; run++)
		one_led(chain, &results.one_led);
	for (unsigned int run = 0; run < RUNS; run++)
		by_writes(chain, &results.writes);
	for (unsigned int run = 0; run < RUNS && !chain->peer; run++)
		by_frame(chain, &results.frame);
	results.allocations = allocations_per_write(chain);

	chain_set_trigger(chain, chain->num_leds);
	for (unsigned int run = 0; run < RUNS; run++)
		by_trigger(chain, &results.trigger);
	chain_close(chain);

	return results;
}

static void report_speed(const char *work, const struct series *ours, const struct series *peer,
			 double limit)
{
	report(work, median(ours, TO_LATCH), median(peer, TO_LATCH), "us", SPEED, limit);
}

static void report_latches(const char *work, const struct series *ours, double limit)
{
	report(work, worst(ours, LATCHES), 0, NULL, AT_MOST, limit);
}

static void compare(const char *title, enum board peer_board, enum board our_board)
{
	struct results peer = measure(peer_board), ours = measure(our_board);

	report_title(title);
	report("One LED", best(&ours.one_led, TO_LATCH), best(&peer.one_led, TO_LATCH), "us", SPEED,
	       1);
	report_speed("128 sysfs writes", &ours.writes, &peer.writes, 1.5);
	report_speed("128 LEDs through ``frame``, against 128 writes", &ours.frame, &peer.writes,
		     50);
	report_speed("128 LEDs on one trigger", &ours.trigger, &peer.trigger, 1);
	report_latches("Latches for the sysfs writes", &ours.writes, 127);
	report_latches("Latches for ``frame``", &ours.frame, 1);
	report_latches("Latches for the trigger", &ours.trigger, 2);
	report("Allocations for a write, with sysfs's own", ours.allocations, peer.allocations,
	       NULL, AT_MOST, 1);
}

/* The controller sleeps through a frame at the slower rate, and polls at the faster. */
void bench_switching(void)
{
	compare("16 TLC5916 at 1 MHz, against mainline", SLOW_PEER, SLOW_OURS);
	compare("16 TLC5916 at 10 MHz, against mainline", FAST_PEER, FAST_OURS);
}
