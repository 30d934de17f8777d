// SPDX-License-Identifier: GPL-2.0-only
/* What a frame, a lamp and an ordinary task wait for while the chain has other work. */

#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "bench.h"

#define POLL_MS		200
/* For the scan that follows a probe. */
#define SETTLE_US	400000

#define FRAMES		240
#define LEVELS		(FRAMES / 2)
#define LEVEL_STEP	60
/* A little over two periods, so that the levels come at every point between two frames. */
#define LEVEL_US	(2 * PERIOD_US + PERIOD_US / LEVELS)

#define LAMP_PERIODS	360
#define MAX_LAMP_US	2000

#define SHARE_US	(3 * POLL_MS * 1000)
/* The LED whose changes the simulator counts. By name it follows the eight blue ones. */
#define OUTR0		8

/* Up, and down again. */
static void *ramp(void *unused)
{
	int fd = open_file(O_WRONLY, "/sys/class/backlight/spi%d.0/brightness", VIDEO);
	double start = now();
	char text[16];

	set_priority(0);
	for (int i = 0; i < LEVELS; i++) {
		int steps = i < LEVELS / 2 ? i : LEVELS - 1 - i;

		sleep_until(start + i * LEVEL_US);
		put(fd, text, sprintf(text, "%d", 500 + steps * LEVEL_STEP));
	}
	if (now() > start + LEVELS * LEVEL_US)
		errx(1, "the backlight's level did not keep up");
	close(fd);

	return unused;
}

/* A write to the frame file returns once it is latched. */
static void video(void)
{
	struct chain *chain = chain_open(VIDEO);
	double start, longest = 0;
	unsigned int late = 0;
	pthread_t thread;

	usleep(SETTLE_US);
	chain_set_poll(chain, POLL_MS);
	set_priority(WRITER_PRIORITY);
	if (pthread_create(&thread, NULL, ramp, NULL))
		errx(1, "cannot start a thread");

	start = now();
	for (int i = 1; i <= FRAMES; i++) {
		double due = start + i * PERIOD_US, delay;

		sleep_until(due);
		chain_next_picture(chain);
		delay = now() - due;
		late += delay > PERIOD_US;
		if (delay > longest)
			longest = delay;
	}

	set_priority(0);
	pthread_join(thread, NULL);
	chain_expect_lit(chain, chain->num_leds);
	chain_close(chain);

	report_title("12 TLC6C5716: 120 frames, 60 levels a second");
	report("Late frames, of 240", late, 0, NULL, AT_MOST, 0);
	report("Worst delay of a frame, against its period", longest, PERIOD_US, "us", NO_TARGET,
	       0);
}

/* One scan follows another, so that the lamp meets every step of one. */
static void lamp(const char *work, enum board board)
{
	struct chain *chain = chain_open(board);

	chain_set_trigger(chain, 1);
	usleep(SETTLE_US);
	chain_set_poll(chain, 1);
	set_priority(WRITER_PRIORITY);
	report(work, worst_delay(chain, chain_switch_lamps, LAMP_PERIODS), 0, "us", AT_MOST,
	       MAX_LAMP_US);
	set_priority(0);
	chain_close(chain);
}

static double burns_a_second(void)
{
	double start = now(), burns = 0;

	for (; now() - start < SHARE_US; burns++)
		burn();

	return 1e6 * burns / (now() - start);
}

static void share(void)
{
	struct chain *chain = chain_open(BIT_BANGED);
	double alone, beside, changes;

	usleep(SETTLE_US);
	alone = burns_a_second();

	chain_set_poll(chain, POLL_MS);
	chain_start_timer(chain, OUTR0, "1");
	write_file("0", SIM_CHAIN "counters", BIT_BANGED, BIT_BANGED);
	beside = burns_a_second();
	changes = board_counter(BIT_BANGED, "changes");
	if (!changes)
		errx(1, "spi%d.0 did not blink", BIT_BANGED);
	chain_close(chain);

	report_title("A 1 ms timer on 16 TLC6C5716 over spi-gpio");
	report("An ordinary task's work, against an idle chain", beside, alone, NULL,
	       RATIO_AT_LEAST, 0.45);
	report("Changes of the LED a second", changes * 1e6 / SHARE_US, 0, NULL, NO_TARGET, 0);
}

void bench_waiting(void)
{
	video();

	report_title("A lamp behind scans on 16 TLC6C5712, at worst");
	lamp("Chip select as the latch", TELLTALES);
	lamp("A latch GPIO", TELLTALES_LATCH);

	share();
}
