// SPDX-License-Identifier: GPL-2.0-only
/* The CPU time that one LED takes on the longest chain and on the shortest, the wire aside. */

#include <err.h>
#include <unistd.h>

#include "bench.h"

#define RUNS		12
#define REST_US		1300
/* For the scan that follows a probe. */
#define SETTLE_US	400000

/* The program's own sleep is measured by itself, and taken off. The best runs had no tick. */
static double one_led(enum board board, const char *const levels[2])
{
	struct chain *chain = chain_open(board);
	struct series write = { }, sleep = { };

	write_file("wire_time off", SIM_BOARD "bus", board);
	usleep(SETTLE_US);

	for (unsigned int run = 0; run < RUNS; run++) {
		sample_begin(board);
		put(chain->leds[0], levels[run % 2], 3);
		usleep(REST_US);
		sample_end(&write);

		sample_begin(board);
		usleep(REST_US);
		sample_end(&sleep);
	}

	if (!median(&write, LATCHES))
		errx(1, "spi%d.0 latched nothing", board);
	chain_close(chain);

	return best(&write, CPU) - best(&sleep, CPU);
}

static void compare(const char *chip, enum board many, enum board one, const char *const levels[2])
{
	report(chip, one_led(many, levels), one_led(one, levels), "us", RATIO_AT_MOST, 2);
}

void bench_length(void)
{
	static const char *const dimmed[] = { "100", "200" }, *const switched[] = { "001", "000" };

	report_title("CPU time of one LED: 64 chips against one");
	compare("TLC6C5724", GRAY_64, GRAY_1, dimmed);
	compare("TLC6C5712", TELLTALES_64, TELLTALES_1, dimmed);
	compare("TLC5916", SWITCHES_64, SWITCHES_1, switched);
}
