// SPDX-License-Identifier: GPL-2.0-only
/* How closely the fail-safe picture and vsync are kept to, with scans and on a busy CPU. */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

#define POLL_MS		204
#define PROGRAM_PRIORITY 80
#define KEEPALIVE_US	20000
/* A scan takes the bus for two frames at a time. */
#define SCAN_WAIT_US	(2 * BACKLIGHT_FRAME_US)
#define EDGES_A_MISS	20

static void miss_keepalives(struct chain *chain, int misses)
{
	int fd = open_file(O_WRONLY, DEVICE "keepalive_ms", chain->board);
	double worst = 0;

	for (int i = 0; i < misses; i++) {
		double due, late;

		put(fd, "0", 1);
		due = now() + KEEPALIVE_US;
		put(fd, "20", 2);
		sleep_until(due + 10000 + i % 7 * 300);

		late = board_counter(chain->board, "last_change_ns") / 1e3 - due;
		if (late < 0)
			errx(1, "the fail-safe picture came early, or over 10 ms late");
		if (late > worst)
			worst = late;
	}
	put(fd, "0", 1);
	close(fd);

	report("From a missed keepalive to the latch", worst, 0, "us",
	       AT_MOST, 2000 + BACKLIGHT_FRAME_US + SCAN_WAIT_US);
}

static void follow_vsync(struct chain *chain, int edges)
{
	const char *seen;

	write_file("3 120", SIM_BOARD "vsync", chain->board);
	for (int i = 0; i < 10; i++)
		chain_next_picture(chain);

	/* Reading starts the counts afresh. */
	read_file(SIM_BOARD "vsync", chain->board);
	for (int i = 0; i < edges; i++)
		chain_next_picture(chain);
	seen = read_file(SIM_BOARD "vsync", chain->board);

	report("From vsync to the latch, at most", field(seen, "most_delay_ns") / 1e3, 0, "us",
	       NO_TARGET, 0);
	report("How much that varies",
	       (field(seen, "most_delay_ns") - field(seen, "least_delay_ns")) / 1e3, 0, "us",
	       AT_MOST, 200);
	report("Edges missed at 120 Hz", field(seen, "edges") - field(seen, "changed"), 0, NULL,
	       AT_MOST, 0);
	write_file("off", SIM_BOARD "vsync", chain->board);
}

void bench_deadlines(void)
{
	int edges = atoi(getenv("FRAMES") ?: "1");
	struct chain *chain = chain_open(CLUSTER);

	chain_set_poll(chain, POLL_MS);
	set_priority(PROGRAM_PRIORITY);
	load_start(REAL_TIME);

	report_title("PREEMPT_RT: 8 TLC6C5724, with scans and load");
	miss_keepalives(chain, edges / EDGES_A_MISS + 1);
	follow_vsync(chain, edges);

	load_stop();
	set_priority(0);
	chain_close(chain);
}
