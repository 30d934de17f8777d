// SPDX-License-Identifier: GPL-2.0-only
/* Whole pictures on the chips that mainline cannot drive, and no picture at all. */

#include <err.h>
#include <unistd.h>

#include "bench.h"

#define RUNS		5
#define POLL_MS		200
/* A whole number of polls. */
#define STREAM_US	(5 * POLL_MS * 1000)
#define IDLE_US		1000000

static void one_picture(struct chain *chain)
{
	struct series series = { };

	for (unsigned int run = 0; run < RUNS; run++) {
		sample_begin(BACKLIGHT);
		chain_next_picture(chain);
		sample_end(&series);
	}

	report("A write to ``frame``, against its wire time", median(&series, WALL),
	       BACKLIGHT_FRAME_US, "us", NO_TARGET, 0);
}

static void stream(struct chain *chain)
{
	double wire = 1e6 / BACKLIGHT_FRAME_US, frames = 0, start, elapsed;

	chain_set_poll(chain, POLL_MS);
	usleep(POLL_MS * 1000 / 2);
	write_file("0", SIM_CHAIN "counters", BACKLIGHT, BACKLIGHT);

	for (start = now(); (elapsed = now() - start) < STREAM_US; frames++)
		chain_next_picture(chain);

	chain_set_poll(chain, 0);
	if (board_counter(BACKLIGHT, "changes") != frames)
		errx(1, "the backlight did not show each picture once");

	report("Frames a second, against the wire's limit", 1e6 * frames / elapsed, wire, NULL,
	       RATIO_AT_LEAST, 0.95);
	report("Clocks a picture, against one frame's", board_counter(BACKLIGHT, "clocks") / frames,
	       BACKLIGHT_CLOCKS, NULL, RATIO_AT_MOST, 1.05);
	report("Most clocks from one picture to the next", board_counter(BACKLIGHT, "longest_hold"),
	       BACKLIGHT_CLOCKS, NULL, RATIO_AT_MOST, 3.2);
}

static void idle(struct chain *chain)
{
	struct series nothing = { };
	unsigned int wakeups;

	chain_fill(chain, 100);
	usleep(2 * POLL_MS * 1000);

	trace_wakeups();
	sample_begin(chain->board);
	chain_fill(chain, 100);
	for (unsigned int i = 0; i < chain->num_leds; i++)
		put(chain->leds[i], "100", 3);
	usleep(IDLE_US);
	sample_end(&nothing);
	wakeups = trace_wakeups_end();

	report("Clocks for the same picture, with polling off", worst(&nothing, CLOCKS), 0, NULL,
	       AT_MOST, 0);
	report("Wake-ups in the second after it", wakeups, 0, NULL, AT_MOST, 0);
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
		sample_end(&whole);
		chain_expect_lit(chain, chain->num_leds);

		sample_begin(TELLTALES);
		put(chain->leds[run], "256", 3);
		put(chain->sync, "1", 1);
		sample_end(&one);
	}

	report("A whole picture", median(&whole, TO_LATCH), 0, "us", NO_TARGET, 0);
	report("Latches for a whole picture", worst(&whole, LATCHES), 0, NULL, AT_MOST, 14);
	report("Latches for one LED's level", worst(&one, LATCHES), 0, NULL, AT_MOST, 1);
}

void bench_pictures(void)
{
	struct chain *chain = chain_open(BACKLIGHT);

	report_title("Backlight: 8 TLC6C5716 at 3 MHz");
	one_picture(chain);
	stream(chain);
	idle(chain);
	chain_close(chain);

	chain = chain_open(TELLTALES);
	report_title("16 TLC6C5712 at 3 MHz");
	telltales(chain);
	chain_close(chain);
}
