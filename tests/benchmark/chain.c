// SPDX-License-Identifier: GPL-2.0-only
/* The chains of board.dts, through sysfs. */

#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/types.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "bench.h"

#define GPIO_LEDS	"/sys/bus/platform/devices/leds%d/"

static const struct {
	const char *driver;
	double hz;
	unsigned int leds;
	unsigned int slots;
	unsigned int max_level;
} boards[] = {
	[SLOW_PEER] = { "74x164", 1e6, 128, 0, 1 },
	[SLOW_OURS] = { "leds-tlc5916", 1e6, 128, 128, 1 },
	[FAST_PEER] = { "74x164", 10e6, 128, 0, 1 },
	[FAST_OURS] = { "leds-tlc5916", 10e6, 128, 128, 1 },
	[SWITCHES_1] = { "leds-tlc5916", 10e6, 8, 8, 1 },
	[SWITCHES_64] = { "leds-tlc5916", 10e6, 64 * 8, 64 * 8, 1 },
	[BACKLIGHT] = { "leds-tlc6c5724", 3e6, 8 * 16, 8 * 24, 4095 },
	[GRAY_1] = { "leds-tlc6c5724", 3e6, 24, 24, 4095 },
	[GRAY_6] = { "leds-tlc6c5724", 3e6, 6 * 24, 6 * 24, 4095 },
	[GRAY_64] = { "leds-tlc6c5724", 3e6, 64 * 24, 64 * 24, 4095 },
	[TELLTALES] = { "leds-tlc6c5712", 3e6, 16 * 12, 16 * 12, 256 },
	[TELLTALES_1] = { "leds-tlc6c5712", 3e6, 12, 12, 256 },
	[TELLTALES_64] = { "leds-tlc6c5712", 3e6, 64 * 12, 64 * 12, 256 },
	[TELLTALES_LATCH] = { "leds-tlc6c5712", 3e6, 16 * 12, 16 * 12, 256 },
	[VIDEO] = { "leds-tlc6c5724", 3e6, 12 * 16, 12 * 24, 4095 },
	[BIT_BANGED] = { "leds-tlc6c5724", 3e6, 16 * 16, 16 * 24, 4095 },
	[PAIR] = { "leds-tlc5916", 1e6, 128, 128, 1 },
	[CLUSTER] = { "leds-tlc6c5724", 3e6, 8 * 24, 8 * 24, 4095 },
};

static bool is_peer(enum board board)
{
	return !boards[board].slots;
}

static void tell_spi_driver(enum board board, const char *file)
{
	char name[16];

	snprintf(name, sizeof(name), "spi%d.0", board);
	write_file(name, "/sys/bus/spi/drivers/%s/%s", boards[board].driver, file);
}

static void tell_platform_driver(const char *driver, const char *device, enum board board,
				 const char *file)
{
	char name[16];

	snprintf(name, sizeof(name), "%s%d", device, board);
	write_file(name, "/sys/bus/platform/drivers/%s/%s", driver, file);
}

static void tell_led_driver(enum board board, const char *file)
{
	if (is_peer(board))
		tell_platform_driver("leds-gpio", "leds", board, file);
	else
		tell_spi_driver(board, file);
}

void board_plug(enum board board)
{
	tell_platform_driver("tlc-sim", "tlc-sim", board, "bind");
	if (board == BIT_BANGED)
		tell_platform_driver("spi_gpio", "spi-gpio", board, "bind");
	if (is_peer(board))
		tell_spi_driver(board, "bind");
}

void board_unplug(enum board board)
{
	if (board == BIT_BANGED)
		tell_platform_driver("spi_gpio", "spi-gpio", board, "unbind");
	tell_platform_driver("tlc-sim", "tlc-sim", board, "unbind");
}

void board_bind(enum board board)
{
	tell_led_driver(board, "bind");
}

void board_unbind(enum board board)
{
	tell_led_driver(board, "unbind");
}

double board_counter(enum board board, const char *name)
{
	return field(read_file(SIM_CHAIN "counters", board, board), name);
}

unsigned int board_leds(enum board board)
{
	return boards[board].leds;
}

double board_hz(enum board board)
{
	return boards[board].hz;
}

static glob_t find_leds(enum board board)
{
	char pattern[64];
	glob_t leds;

	snprintf(pattern, sizeof(pattern), is_peer(board) ? GPIO_LEDS "leds/*" : DEVICE "leds/*",
		 board);
	if (glob(pattern, 0, NULL, &leds) || leds.gl_pathc != board_leds(board))
		errx(1, "%s does not match %u LEDs", pattern, board_leds(board));

	return leds;
}

struct chain *chain_open(enum board board)
{
	struct chain *chain = calloc(1, sizeof(*chain));
	glob_t leds;

	if (!chain)
		err(1, "calloc");

	board_plug(board);
	board_bind(board);
	chain->board = board;
	chain->peer = is_peer(board);
	chain->trigger = open_file(O_WRONLY, SIM_BOARD "trigger", board);

	leds = find_leds(board);
	for (char **led = leds.gl_pathv; *led; led++)
		chain->leds[chain->num_leds++] = open_file(O_WRONLY, "%s/brightness", *led);
	globfree(&leds);

	if (!chain->peer) {
		chain->frame = open_file(O_WRONLY, DEVICE "frame", board);
		chain->sync = open_file(O_WRONLY, DEVICE "sync", board);
		chain_set_poll(chain, 0);
	}

	return chain;
}

void chain_close(struct chain *chain)
{
	for (unsigned int i = 0; i < chain->num_leds; i++)
		close(chain->leds[i]);
	close(chain->trigger);

	if (!chain->peer) {
		close(chain->frame);
		close(chain->sync);
	}

	board_unbind(chain->board);
	board_unplug(chain->board);
	free(chain);
}

void chain_set_poll(struct chain *chain, unsigned int ms)
{
	char text[16];

	snprintf(text, sizeof(text), "%u", ms);
	write_file(text, DEVICE "poll_interval_ms", chain->board);
}

void chain_start_timer(struct chain *chain, unsigned int led, const char *ms)
{
	glob_t leds = find_leds(chain->board);

	write_file("timer", "%s/trigger", leds.gl_pathv[led]);
	write_file(ms, "%s/delay_on", leds.gl_pathv[led]);
	write_file(ms, "%s/delay_off", leds.gl_pathv[led]);
	globfree(&leds);
}

void chain_set_trigger(struct chain *chain, unsigned int count)
{
	glob_t leds = find_leds(chain->board);
	char name[16];

	snprintf(name, sizeof(name), "tlc-sim%d", chain->board);
	for (unsigned int i = 0; i < count; i++)
		write_file(name, "%s/trigger", leds.gl_pathv[i]);
	globfree(&leds);
}

void chain_switch_lamps(struct chain *chain)
{
	chain->on = !chain->on;
	put(chain->trigger, chain->on ? "255" : "000", 3);
}

static void show_ramp(struct chain *chain, unsigned int first, unsigned int steps)
{
	unsigned int slots = boards[chain->board].slots;
	__le16 frame[MAX_OUTPUTS];

	for (unsigned int i = 0; i < slots; i++)
		frame[i] = htole16(first + (i + chain->step) % steps);

	if (pwrite(chain->frame, frame, slots * sizeof(*frame), 0) < 0)
		err(1, "frame");
}

void chain_fill(struct chain *chain, unsigned int level)
{
	show_ramp(chain, level, 1);
}

void chain_next_picture(struct chain *chain)
{
	unsigned int quarter = boards[chain->board].max_level / 4;

	chain->step++;
	show_ramp(chain, quarter, 2 * quarter);
}

static unsigned int chain_count_lit(struct chain *chain)
{
	const char *line = read_file(SIM_CHAIN "light", chain->board, chain->board);
	unsigned int microamp, lit = 0;

	for (; sscanf(line, "%*s %*s %u", &microamp) == 1; line = strchr(line, '\n') + 1)
		lit += microamp > 0;

	return lit;
}

/* A figure for work that was not done would be worthless. */
void chain_expect_lit(struct chain *chain, unsigned int count)
{
	unsigned int lit = chain_count_lit(chain);

	if (lit != count)
		errx(1, "spi%d.0 has %u LEDs lit, not %u", chain->board, lit, count);
}
