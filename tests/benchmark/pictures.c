// SPDX-License-Identifier: GPL-2.0-only
/* Whole pictures on the chips that mainline cannot drive, and no picture at all. */

#include <unistd.h>

#include "bench.h"

#define RUNS		41
#define POLL_MS		200
#define BACKLIGHT_BITS	(8 * 288)
#define STREAM_RUNS	9
/* A whole number of polls. */
#define STREAM_US	(3 * POLL_MS * 1000)
#define IDLE_US		1000000

static void backlight(struct chain *chain)
{
	double wire = 1e6 * BACKLIGHT_BITS / board_hz(BACKLIGHT);
	double clocks, wall, added, diagnostics;
	struct series frame = { };

	chain_set_poll(chain, POLL_MS);
	for (unsigned int run = 0; run < STREAM_RUNS; run++) {
		unsigned int frames = 0;

		/* The clock is a system call, so read it seldom. */
		sample_begin(BACKLIGHT);
		do
			chain_next_picture(chain);
		while (++frames % 8 || sample_elapsed() < STREAM_US);
		sample_end(&frame, TO_RETURN);

		for (enum measure m = 0; m < NUM_MEASURES; m++)
			frame.values[m][run] /= frames;
	}
	chain_set_poll(chain, 0);
	chain_expect_lit(chain, chain->num_leds);

	clocks = median(&frame, CLOCKS) / BACKLIGHT_BITS;
	wall = median(&frame, WALL);
	added = median(&frame, ADDED);
	diagnostics = (clocks - 1) * wire;

	report_title("Backlight: 8 TLC6C5716 at 3 MHz, frames back to back, a poll every %d ms",
		     POLL_MS);
	report_series("a frame", &frame);
	report_note("%.0f frames a second (%.0f with the simulator); the wire allows %.0f",
		    1e6 / wall, 1e6 / (wall + added), 1e6 / wire);
	report_note("%.0f us of wire, %.0f us of diagnostics' clocks, %.0f us of software", wire,
		    diagnostics, wall - wire - diagnostics);
	report_target(clocks <= 1.05, "at most 1.05 times the fewest clocks (%.3f)", clocks);
}

static void idle(struct chain *chain)
{
	struct series same = { }, nothing = { };
	unsigned int wakeups;

	chain_fill(chain, 100);
	usleep(2 * POLL_MS * 1000);

	for (unsigned int run = 0; run < RUNS; run++) {
		sample_begin(chain->board);
		chain_fill(chain, 100);
		sample_end(&same, TO_RETURN);
	}

	trace_wakeups();
	sample_begin(chain->board);
	chain_fill(chain, 100);
	for (unsigned int i = 0; i < chain->num_leds; i++)
		put(chain->leds[i], "100", 3);
	usleep(IDLE_US);
	sample_end(&nothing, TO_RETURN);
	wakeups = trace_wakeups_end();

	report_title("An unchanged picture on the backlight, then a second with polling off");
	report_series("same frame", &same);
	report_target(!worst(&same, CLOCKS) && !worst(&nothing, CLOCKS), "no clocks");
	report_target(!wakeups, "no wake-ups (%u)", wakeups);
}

static void telltales(struct chain *chain)
{
	struct series whole = { }, one = { };

	/* Its first scan is still to come. */
	usleep(2 * POLL_MS * 1000);

	for (unsigned int run = 0; run < RUNS; run++) {
		chain_fill(chain, 0);
		sample_begin(TELLTALES);
		chain_next_picture(chain);
		sample_end(&whole, TO_RETURN);
		chain_expect_lit(chain, chain->num_leds);

		sample_begin(TELLTALES);
		put(chain->leds[run], "256", 3);
		put(chain->sync, "1", 1);
		sample_end(&one, TO_RETURN);
	}

	report_title("16 TLC6C5712 at 3 MHz");
	report_series("whole picture", &whole);
	report_series("one level", &one);
	report_target(worst(&whole, LATCHES) <= 14, "a whole picture in at most 14 latches");
	report_target(worst(&one, LATCHES) == 1, "one LED's level in 1");
}

void bench_pictures(void)
{
	struct chain *chain = chain_open(BACKLIGHT);

	backlight(chain);
	idle(chain);
	chain_close(chain);

	chain = chain_open(TELLTALES);
	telltales(chain);
	chain_close(chain);
}
