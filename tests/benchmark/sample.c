// SPDX-License-Identifier: GPL-2.0-only
/* What one run of some work costs, and statistics over many. */

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "bench.h"

#define SHORT_SLEEP_US	100

struct totals {
	double clocks;
	double latches;
	double last_latch;
	double simulated;
	double added;
};

static enum board sampled;
static struct totals before;
static double started, idle_before;
/* Reading the clock twice puts one system call into every interval. */
static double clock_cost;

/* Tasks' own CPU times go by the tick here, but idle time is kept exactly. */
static double idle_time(void)
{
	return field(read_file("/proc/timer_list"), ".idle_sleeptime") / 1e3;
}

static struct totals read_totals(void)
{
	struct totals totals;
	const char *text;

	text = read_file(SIM_BOARD "times", sampled);
	totals.simulated = (field(text, "model_ns") + field(text, "spin_ns")) / 1e3;
	totals.added = field(text, "added_ns") / 1e3;

	text = read_file(SIM_CHAIN "counters", sampled, sampled);
	totals.clocks = field(text, "clocks");
	totals.latches = field(text, "latches");
	totals.last_latch = field(text, "last_latch_ns") / 1e3;

	return totals;
}

void sample_begin(enum board board)
{
	sampled = board;
	idle_before = idle_time();
	before = read_totals();
	started = now();
}

double sample_elapsed(void)
{
	return now() - started - clock_cost;
}

void sample_end(struct series *series, enum timing timing)
{
	double elapsed = sample_elapsed();
	struct totals after = read_totals();
	double wall = timing == TO_LATCH ? after.last_latch - started : elapsed;
	double added = timing == OVERLAPPED ? 0 : after.added - before.added;
	unsigned int i = series->count++;

	assert(i < MAX_SAMPLES);
	series->values[CLOCKS][i] = after.clocks - before.clocks;
	series->values[LATCHES][i] = after.latches - before.latches;
	series->values[WALL][i] = wall - added;
	series->values[CPU][i] = elapsed - (idle_time() - idle_before) -
				 (after.simulated - before.simulated);
	series->values[ADDED][i] = added;
}

static int compare(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

double quantile(const struct series *series, enum measure measure, double q)
{
	double sorted[MAX_SAMPLES];

	memcpy(sorted, series->values[measure], sizeof(sorted));
	qsort(sorted, series->count, sizeof(*sorted), compare);

	return sorted[(unsigned int)(q * (series->count - 1) + 0.5)];
}

double median(const struct series *series, enum measure measure)
{
	return quantile(series, measure, 0.5);
}

double worst(const struct series *series, enum measure measure)
{
	return quantile(series, measure, 1);
}

void sample_calibrate(void)
{
	struct series calls = { .count = MAX_SAMPLES }, sleeps = calls;
	struct utsname system;

	for (unsigned int i = 0; i < MAX_SAMPLES; i++) {
		double first = now(), second = now();

		usleep(SHORT_SLEEP_US);
		sleeps.values[WALL][i] = now() - second;
		calls.values[WALL][i] = second - first;
	}

	clock_cost = median(&calls, WALL);
	uname(&system);
	printf("Linux %s: a system call takes %.1f us, and a sleep of %d us takes %.0f us\n",
	       system.release, clock_cost, SHORT_SLEEP_US, median(&sleeps, WALL) - clock_cost);
}
