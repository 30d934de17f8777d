// SPDX-License-Identifier: GPL-2.0-only
/* Blinks and fades on the drivers' own clock. */

#include <err.h>
#include <glob.h>
#include <stdio.h>
#include <unistd.h>

#include "bench.h"

#define SWITCHES_CLOCKS	128
#define PERIODS		10
#define HALF_PERIOD_MS	13
#define EDGES		1000
#define PAIRED_EDGES	100
#define FADE_SECONDS	4

/* Write to a file of each of the first @count LEDs of a board, in the order of their names. */
static void tell_leds(enum board board, unsigned int count, const char *file, const char *text)
{
	char pattern[64];
	glob_t leds;

	snprintf(pattern, sizeof(pattern), board == SLOW_PEER || board == FAST_PEER ?
		 "/sys/bus/platform/devices/leds%d/leds/*" : DEVICE "leds/*", board);
	if (glob(pattern, 0, NULL, &leds) || leds.gl_pathc < count)
		errx(1, "%s does not match %u LEDs", pattern, count);

	for (unsigned int i = 0; i < count; i++)
		write_file(text, "%s/%s", leds.gl_pathv[i], file);
	globfree(&leds);
}

static struct series watch(enum board board, double us)
{
	struct series series = { };

	sample_begin(board);
	usleep(us);
	sample_end(&series);

	return series;
}

/* The timer trigger's own period is a second. What an idle system takes is not the drivers'. */
static struct series blink_all(enum board board)
{
	struct chain *chain = chain_open(board);
	struct series idle, series;

	usleep(1e6);
	idle = watch(board, PERIODS * 1e6);
	tell_leds(board, chain->num_leds, "trigger", "timer");
	usleep(1.25e6);
	series = watch(board, PERIODS * 1e6);
	series.values[CPU][0] -= best(&idle, CPU);
	chain_close(chain);

	return series;
}

static void compare_blinking(const char *title, enum board peer_board, enum board our_board)
{
	struct series peer = blink_all(peer_board), ours = blink_all(our_board);

	report_title(title);
	report("Latches a period", best(&ours, LATCHES) / PERIODS, best(&peer, LATCHES) / PERIODS,
	       NULL, AT_MOST, 2);
	report("CPU time a period", best(&ours, CPU) / PERIODS, best(&peer, CPU) / PERIODS, "us",
	       SPEED, 20);
}

/* Returns when the blink was asked for. */
static double start_blink(const char *led)
{
	char ms[16];
	double asked;

	snprintf(ms, sizeof(ms), "%d", HALF_PERIOD_MS);
	write_file("timer", "%s/trigger", led);
	write_file(ms, "%s/delay_on", led);
	asked = now();
	write_file(ms, "%s/delay_off", led);

	return asked;
}

static double last_change(unsigned int chip_select)
{
	return field(read_file(SIM_BOARD "spi%d.%u/counters", PAIR, PAIR, chip_select),
		     "last_change_ns") / 1e3;
}

static void time_edges(void)
{
	double wire = SWITCHES_CLOCKS * 1e6 / board_hz(PAIR), half = HALF_PERIOD_MS * 1e3;
	struct chain *chain = chain_open(PAIR);
	char name[16], led[64];
	double due, apart = 0;

	snprintf(led, sizeof(led), "/sys/class/leds/spi%d.0::chip0-out0", PAIR);
	due = start_blink(led) + EDGES * half;
	sleep_until(due + half / 2);
	if (last_change(0) < due)
		errx(1, "the edge came early, or not at all");
	report("Delay of a blink's 1,000th edge", last_change(0) - due, 0, "us", AT_MOST,
	       1000 + wire);

	snprintf(name, sizeof(name), "spi%d.1", PAIR);
	write_file(name, "/sys/bus/spi/drivers/leds-tlc5916/bind");
	snprintf(led, sizeof(led), "/sys/class/leds/%s::chip0-out0", name);
	start_blink(led);
	while (due < now() + half)
		due += half;

	for (unsigned int edge = 0; edge < PAIRED_EDGES; edge++, due += half) {
		double gap;

		sleep_until(due + half / 2);
		gap = __builtin_fabs(last_change(0) - last_change(1));
		if (gap > apart)
			apart = gap;
	}
	report("Between the edges of two chains on one bus", apart, 0, "us", AT_MOST, 200 + wire);

	chain_close(chain);
}

static void fade_all(void)
{
	struct chain *chain = chain_open(CLUSTER);
	struct series series;

	tell_leds(CLUSTER, chain->num_leds, "trigger", "pattern");
	tell_leds(CLUSTER, chain->num_leds, "hw_pattern", "0 1000 4095 1000\n");
	usleep(1e5);
	series = watch(CLUSTER, FADE_SECONDS * 1e6);
	chain_close(chain);

	report_title("192 outputs fading on 8 TLC6C5724 at 3 MHz");
	report("Steps a second, against 100",
	       best(&series, CLOCKS) / BACKLIGHT_CLOCKS / FADE_SECONDS, 100, NULL,
	       RATIO_AT_LEAST, 1);
	report("Percent of a CPU", 100 * best(&series, CPU) / best(&series, WALL), 0, "",
	       AT_MOST, 3);
}

void bench_clock(void)
{
	compare_blinking("128 LEDs blinking at 1 MHz, against mainline", SLOW_PEER, SLOW_OURS);
	compare_blinking("128 LEDs blinking at 10 MHz, against mainline", FAST_PEER, FAST_OURS);
	report_title("Blinks on 16 TLC5916 at 1 MHz");
	time_edges();
	fade_all();
}
