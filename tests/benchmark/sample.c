// SPDX-License-Identifier: GPL-2.0-only
/* What one run of some work costs, and statistics over a few. */

#include <assert.h>
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

/* Past what happens only at first. */
#define PROFILED_RUN	2
#define TIMEOUT_US	5e6

static enum board sampled;
static double started, idle_before, clocks_before, latches_before;

/* Tasks' own CPU times go by the tick, but idle time is kept exactly. */
static double idle_time(void)
{
	return field(read_file("/proc/timer_list"), ".idle_sleeptime") / 1e3;
}

void sample_begin(enum board board)
{
	const char *counters;

	sampled = board;
	idle_before = idle_time();
	counters = read_file(SIM_CHAIN "counters", board, board);
	clocks_before = field(counters, "clocks");
	latches_before = field(counters, "latches");
	profile_begin();
	started = now();
}

void sample_end(struct series *series)
{
	double elapsed = now() - started;
	unsigned int i = series->count++;
	const char *counters;

	assert(i < MAX_SAMPLES);
	profile_end(sampled, i == PROFILED_RUN);
	counters = read_file(SIM_CHAIN "counters", sampled, sampled);
	series->values[CLOCKS][i] = field(counters, "clocks") - clocks_before;
	series->values[LATCHES][i] = field(counters, "latches") - latches_before;
	series->values[WALL][i] = elapsed;
	series->values[TO_LATCH][i] = field(counters, "last_latch_ns") / 1e3 - started;
	series->values[CPU][i] = elapsed - (idle_time() - idle_before);
}

/* While a change is late, none falls due. */
double worst_delay(struct chain *chain, void (*change)(struct chain *), int periods)
{
	double next = now() + PERIOD_US, worst = 0;

	while (periods > 0) {
		double due = next, latched;

		sleep_until(due);
		change(chain);

		/* Look shortly before the next is due, so as not to hold this one up. */
		do {
			next += PERIOD_US;
			periods--;
			if (next - due > TIMEOUT_US)
				errx(1, "spi%d.0 never showed a change", chain->board);
			sleep_until(next - PERIOD_US / 16);
			latched = board_counter(chain->board, "last_change_ns") / 1e3;
		} while (latched < due || now() > next);

		if (latched - due > worst)
			worst = latched - due;
	}

	return worst;
}

static int compare(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

static double ranked(const struct series *series, enum measure measure, unsigned int rank)
{
	double sorted[MAX_SAMPLES];

	memcpy(sorted, series->values[measure], sizeof(sorted));
	qsort(sorted, series->count, sizeof(*sorted), compare);

	return sorted[rank];
}

double best(const struct series *series, enum measure measure)
{
	return ranked(series, measure, 0);
}

double median(const struct series *series, enum measure measure)
{
	return ranked(series, measure, series->count / 2);
}

double worst(const struct series *series, enum measure measure)
{
	return ranked(series, measure, series->count - 1);
}
