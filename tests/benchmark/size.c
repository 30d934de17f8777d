// SPDX-License-Identifier: GPL-2.0-only
/* Memory, module sizes, and how the cost of each LED grows with the length of a chain. */

#include <stdlib.h>

#include "bench.h"

#define FRAME_RUNS	3
#define MAX_GROWTH	1.2
/* What leds-gpio keeps beside each struct led_classdev. */
#define LEDS_GPIO_BYTES	(3 * sizeof(void *))
/* Of the chain's thread. It is made of pages, which the tracepoints do not follow. */
#define STACK_BYTES	16384

/* @budget is in bytes for each LED. */
static const struct chain_size {
	const char *name;
	enum board board;
	double budget;
} chains[] = {
	{ "16 TLC5916", SLOW_OURS, 1630 },
	{ "16 TLC6C5712", TELLTALES, 5430 },
	{ "8 TLC6C5716", BACKLIGHT, 5400 },
	{ "6 TLC6C5724", GRAY_6, 5090 },
	{ "64 TLC6C5724", GRAY_64, 4540 },
	{ }
};

static const char *const modules[] = {
	"leds_tlc_core", "leds_tlc6c5724", "leds_tlc6c5712", "leds_tlc6c5816", "leds_tlc5916", NULL
};

static struct memory probe_memory(enum board board)
{
	struct memory memory;

	board_plug(board);
	trace_memory();
	board_bind(board);
	memory = trace_memory_end();
	board_unbind(board);
	board_unplug(board);

	return memory;
}

/* What any LED costs: one of leds-gpio, less that driver's own and the link to its node. */
static double class_bytes(void)
{
	struct memory peer = probe_memory(SLOW_PEER);

	return (peer.held - peer.peer_only + peer.asked) / board_leds(SLOW_PEER) -
	       LEDS_GPIO_BYTES - peer.file;
}

static void memory(double *bytes)
{
	double class = class_bytes();

	report_title("Bytes for each LED");
	report("The LED class's own, left out below", class, 0, NULL, NO_TARGET, 0);
	for (const struct chain_size *c = chains; c->name; c++) {
		double held = probe_memory(c->board).held + STACK_BYTES;

		bytes[c->board] = held / board_leds(c->board) - class;
		report(c->name, bytes[c->board], 0, NULL, AT_MOST, c->budget);
	}

	report_title("Bytes of each module");
	for (const char *const *name = modules; *name; name++)
		report(*name, atof(read_file("/sys/module/%s/coresize", *name)), 0, NULL,
		       NO_TARGET, 0);
}

static double probe_time(enum board board)
{
	struct series series = { };

	board_plug(board);
	sample_begin(board);
	board_bind(board);
	sample_end(&series);
	board_unbind(board);
	board_unplug(board);

	return median(&series, WALL) / board_leds(board);
}

static double frame_time(enum board board)
{
	struct chain *chain = chain_open(board);
	struct series series = { };

	for (unsigned int run = 0; run < FRAME_RUNS; run++) {
		sample_begin(board);
		chain_next_picture(chain);
		sample_end(&series);
	}
	chain_close(chain);

	return median(&series, WALL) / board_leds(board);
}

static void report_growth(const char *work, double many, double few, const char *unit)
{
	report(work, many, few, unit, RATIO_AT_MOST, MAX_GROWTH);
}

void bench_size(void)
{
	double bytes[NUM_BOARDS];

	memory(bytes);
	report_title("For each LED: 64 TLC6C5724 against 6");
	report_growth("Bytes", bytes[GRAY_64], bytes[GRAY_6], NULL);
	report_growth("Probe", probe_time(GRAY_64), probe_time(GRAY_6), "us");
	report_growth("A frame", frame_time(GRAY_64), frame_time(GRAY_6), "us");
}
