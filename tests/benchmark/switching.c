// SPDX-License-Identifier: GPL-2.0-only
/* 128 LEDs on 16 TLC5916, switched by mainline's drivers and by ours in turn. */

#include <fcntl.h>
#include <unistd.h>

#include "bench.h"

#define RUNS		41
#define SHORT_RUNS	401
#define TRIGGER_RUNS	15
#define TRACED_WRITES	100
/* Long enough for the chain to count as idle, and for one frame to go out. */
#define REST_US		2000
/* Long enough, on a quiet host, for a frame an LED. */
#define TRIGGER_US	40000
#define TIMEOUT_US	10000000

struct race {
	struct series peer;
	struct series ours;
};

static const char *toggle(struct chain *chain)
{
	chain->on = !chain->on;

	return chain->on ? "1" : "0";
}

/* On this kernel a write to one of the peer's LEDs returns once it is latched. */
static void by_writes(struct chain *chain, struct series *series)
{
	const char *value = toggle(chain);

	sample_begin(chain->board);
	for (unsigned int i = 0; i < chain->num_leds; i++)
		put(chain->leds[i], value, 1);
	if (!chain->peer)
		put(chain->sync, "1", 1);
	sample_end(series, chain->peer ? TO_RETURN : OVERLAPPED);

	chain_expect_lit(chain, chain->on * chain->num_leds);
}

static void by_frame(struct chain *chain, struct series *series)
{
	if (chain->peer)
		return by_writes(chain, series);

	toggle(chain);
	sample_begin(chain->board);
	chain_fill(chain, chain->on);
	sample_end(series, TO_RETURN);

	chain_expect_lit(chain, chain->on * chain->num_leds);
}

static void by_trigger(struct chain *chain, struct series *series)
{
	int fd = open_file(O_WRONLY, SIM_BOARD "trigger", chain->board);
	const char *value = toggle(chain);
	unsigned int want = chain->on * chain->num_leds;

	sample_begin(chain->board);
	put(fd, value, 1);
	do
		usleep(TRIGGER_US);
	while (chain_count_lit(chain) != want && sample_elapsed() < TIMEOUT_US);
	sample_end(series, TO_LATCH);

	chain_expect_lit(chain, want);
	close(fd);
}

static void one_led(struct chain *chain, struct series *series)
{
	const char *value = toggle(chain);

	sample_begin(chain->board);
	put(chain->leds[0], value, 1);
	usleep(REST_US);
	sample_end(series, TO_LATCH);
}

/* Take turns, and swap places every two runs, so that each goes first with on and with off. */
static struct race race(struct chain *peer, struct chain *ours, const char *title,
			void (*work)(struct chain *, struct series *), unsigned int runs)
{
	struct race result = { };

	for (unsigned int turn = 0; turn < 2 * runs; turn++) {
		usleep(REST_US);
		if ((turn ^ turn / 4) % 2)
			work(peer, &result.peer);
		else
			work(ours, &result.ours);
	}

	report_title("%s, at %.0f MHz", title, board_hz(ours->board) / 1e6);
	report_series("mainline", &result.peer);
	report_series("leds-tlc", &result.ours);
	report_ratio("ratio", &result.peer, &result.ours);

	return result;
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

static void compare(enum board peer_board, enum board our_board)
{
	struct chain *peer = chain_open(peer_board), *ours = chain_open(our_board);
	unsigned int allocations;
	struct race r;

	r = race(peer, ours, "One LED, from write to latch", one_led, SHORT_RUNS);
	chain_expect_lit(peer, peer->on);
	chain_expect_lit(ours, ours->on);
	report_target(median(&r.ours, WALL) <= median(&r.peer, WALL), "no slower than mainline");
	allocations = allocations_per_write(ours);
	report_target(allocations <= 1,
		      "no allocation but sysfs's copy of the text (%u a write; mainline %u)",
		      allocations, allocations_per_write(peer));

	/* From a picture that a toggle changes everywhere. */
	if (peer->on)
		put(peer->leds[0], toggle(peer), 1);
	chain_fill(ours, 0);
	ours->on = false;

	r = race(peer, ours, "128 LEDs through frame, against 128 writes", by_frame, RUNS);
	report_target(worst(&r.ours, LATCHES) == 1, "1 latch");
	report_target(median(&r.peer, WALL) >= 50 * median(&r.ours, WALL), "50 times as fast");

	r = race(peer, ours, "128 sysfs writes, then sync", by_writes, RUNS);
	report_target(median(&r.ours, LATCHES) < median(&r.peer, LATCHES), "fewer latches");
	report_target(median(&r.ours, WALL) < median(&r.peer, WALL), "less wall time");

	chain_set_trigger(peer);
	chain_set_trigger(ours);
	r = race(peer, ours, "128 LEDs on one trigger event", by_trigger, TRIGGER_RUNS);
	report_target(worst(&r.ours, LATCHES) <= 2, "at most 2 latches");

	chain_close(ours);
	chain_close(peer);
}

/* The controller sleeps through a frame at the slower rate, and polls at the faster. */
void bench_switching(void)
{
	compare(SLOW_PEER, SLOW_OURS);
	compare(FAST_PEER, FAST_OURS);
}
