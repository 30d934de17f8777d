// SPDX-License-Identifier: GPL-2.0-only
/* How late a real-time program's frames and warning lamp are, on an idle CPU and on a busy one. */

#include <err.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

/* Not a whole number of periods, or an idle CPU would meet each scan at the same point. */
#define POLL_MS		204
#define MAX_LATER_US	2000
/* Only the heaviest load, which includes the other, gets the full run: each is dear. */
#define LIGHT_PERIODS	1000

/* Below the threads of interrupts. */
#define HOG_PRIORITY	10
#define ORDINARY_HOGS	4
/* A real-time hog that never paused would have the kernel throttle the writer too. */
#define HOG_BUSY_US	20000
#define HOG_PAUSE_US	3100

static pthread_t threads[ORDINARY_HOGS + 1];
static unsigned int hogs;
static atomic_bool loaded;

static void *ordinary_hog(void *unused)
{
	set_priority(0);
	while (loaded)
		burn();

	return unused;
}

static void *real_time_hog(void *unused)
{
	set_priority(HOG_PRIORITY);
	while (loaded) {
		for (int us = 0; us < HOG_BUSY_US; us += 100)
			burn();
		usleep(HOG_PAUSE_US);
	}

	return unused;
}

void load_start(enum load load)
{
	hogs = load == IDLE ? 0 : ORDINARY_HOGS + (load == REAL_TIME);
	loaded = true;
	for (unsigned int i = 0; i < hogs; i++)
		if (pthread_create(&threads[i], NULL,
				   i < ORDINARY_HOGS ? ordinary_hog : real_time_hog, NULL))
			errx(1, "cannot start a thread");
}

void load_stop(void)
{
	loaded = false;
	for (unsigned int i = 0; i < hogs; i++)
		pthread_join(threads[i], NULL);
}

static double under_load(enum load load, struct chain *chain, void (*change)(struct chain *))
{
	int periods = atoi(getenv("FRAMES") ?: "1");
	double worst;

	if (load != REAL_TIME && periods > LIGHT_PERIODS)
		periods = LIGHT_PERIODS;

	load_start(load);
	worst = worst_delay(chain, change, periods);
	load_stop();

	return worst;
}

static void compare(const char *title, struct chain *chain, void (*change)(struct chain *))
{
	double idle;

	chain_set_poll(chain, POLL_MS);
	set_priority(WRITER_PRIORITY);

	report_title(title);
	idle = under_load(IDLE, chain, change);
	report("Ordinary load, against none", under_load(ORDINARY, chain, change), idle, "us",
	       LATER_AT_MOST, MAX_LATER_US);
	report("Real-time load, against none", under_load(REAL_TIME, chain, change), idle, "us",
	       LATER_AT_MOST, MAX_LATER_US);

	set_priority(0);
}

void bench_realtime(void)
{
	struct chain *chain = chain_open(BACKLIGHT);

	compare("PREEMPT_RT: worst delay of a backlight frame", chain, chain_next_picture);
	chain_close(chain);

	chain = chain_open(TELLTALES);
	chain_set_trigger(chain, 1);
	compare("PREEMPT_RT: worst delay of a triggered lamp", chain, chain_switch_lamps);
	chain_close(chain);
}
