// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send ripples across a backlight, through its chain's frame file. The zones are the
 * chain's LEDs in the order of their slots, 16 to a row.
 *
 *	cc -o backlight-wave backlight-wave.c -lm
 *	./backlight-wave /sys/bus/spi/devices/spi0.0/frame 90
 */

#define _GNU_SOURCE
#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/types.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define COLUMNS		16
#define MAX_SLOTS	(64 * 24)
#define PAUSE_US	33000
/* With vsync the write does the waiting. This only matters while the display is off. */
#define VSYNC_PAUSE_US	1000
#define RADIANS_A_SECOND 7.5

/* The highest level of the zone in each slot; 0 where there is none. */
static unsigned int max_levels[MAX_SLOTS];

static unsigned int read_number(const char *dir, const char *name, unsigned int max)
{
	unsigned int number;
	char path[512];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	file = fopen(path, "r");
	if (!file)
		err(1, "%s", path);
	if (fscanf(file, "%u", &number) != 1 || number > max)
		errx(1, "%s holds no number up to %u", path, max);
	fclose(file);

	return number;
}

/* In the chain's directory. Returns how many there are. */
static unsigned int find_zones(unsigned int slots)
{
	unsigned int count;
	glob_t leds;

	if (glob("leds/*", 0, NULL, &leds))
		errx(1, "the chain has no LEDs");

	for (char **led = leds.gl_pathv; *led; led++)
		max_levels[read_number(*led, "frame_slot", slots - 1)] =
			read_number(*led, "max_brightness", 0xffff);
	count = leds.gl_pathc;
	globfree(&leds);

	return count;
}

static double ripple(unsigned int zone, unsigned int rows, double seconds)
{
	double distance = hypot(zone / COLUMNS - (rows - 1) / 2.0,
				zone % COLUMNS - (COLUMNS - 1) / 2.0);
	double seen = (1 + cos(0.9 * distance - RADIANS_A_SECOND * seconds)) / 2;

	/* Brightness is lit time, to which the eye is not linear. */
	return pow(seen, 2.2);
}

int main(int argc, char **argv)
{
	__le16 frame[MAX_SLOTS] = { 0 };
	char *end = NULL;
	long steps = argc == 3 ? strtol(argv[2], &end, 10) : 0;
	unsigned int slots, rows, pause_us;
	int fd;

	if (steps < 1 || *end)
		errx(2, "usage: backlight-wave FRAME-FILE NUMBER-OF-FRAMES");

	fd = open(argv[1], O_WRONLY);
	if (fd < 0 || chdir(dirname(strdupa(argv[1]))))
		err(1, "%s", argv[1]);

	slots = read_number(".", "frame_slots", MAX_SLOTS);
	rows = (find_zones(slots) + COLUMNS - 1) / COLUMNS;
	pause_us = access("of_node/vsync-gpios", F_OK) ? PAUSE_US : VSYNC_PAUSE_US;

	while (steps--) {
		unsigned int zone = 0;
		struct timespec now;

		clock_gettime(CLOCK_MONOTONIC, &now);
		for (unsigned int slot = 0; slot < slots; slot++)
			if (max_levels[slot])
				frame[slot] = htole16(lround(max_levels[slot] *
					ripple(zone++, rows, now.tv_sec + now.tv_nsec / 1e9)));

		/* The whole picture, at offset 0. This returns once the chips have it. */
		if (pwrite(fd, frame, slots * sizeof(*frame), 0) < 0)
			err(1, "cannot write a frame to %s", argv[1]);

		usleep(pause_us);
	}

	return 0;
}
