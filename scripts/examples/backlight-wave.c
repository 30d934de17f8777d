// SPDX-License-Identifier: GPL-2.0-only
/*
 * Send ripples across a backlight of 16 by 8 zones, through the frame file of
 * eight TLC6C5716 with 12-bit grayscale. Each chip drives one row.
 *
 *	cc -o backlight-wave backlight-wave.c -lm
 *	./backlight-wave /sys/bus/spi/devices/spi0.0/frame 90
 */

#include <endian.h>
#include <err.h>
#include <fcntl.h>
#include <linux/types.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define ROWS		8
#define COLUMNS		16
#define SLOTS		24
#define MAX_BRIGHTNESS	4095
#define PAUSE_US	33000

/* OUTRn has slot 3n and OUTBn slot 3n + 2. The TLC6C5716 ignores those between. */
static int slot(int column)
{
	return column / 2 * 3 + column % 2 * 2;
}

static unsigned int ripple(int row, int column, long step)
{
	double distance = hypot(row - (ROWS - 1) / 2.0, column - (COLUMNS - 1) / 2.0);
	double seen = (1 + cos(0.9 * distance - 0.25 * step)) / 2;

	/* Brightness is lit time, to which the eye is not linear. */
	return lround(MAX_BRIGHTNESS * pow(seen, 2.2));
}

int main(int argc, char **argv)
{
	__le16 frame[ROWS][SLOTS] = { 0 };
	char *end = NULL;
	long steps = argc == 3 ? strtol(argv[2], &end, 10) : 0;
	int fd;

	if (steps < 1 || *end)
		errx(2, "usage: backlight-wave FRAME-FILE NUMBER-OF-FRAMES");

	fd = open(argv[1], O_WRONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);

	for (long step = 0; step < steps; step++) {
		for (int row = 0; row < ROWS; row++)
			for (int column = 0; column < COLUMNS; column++)
				frame[row][slot(column)] = htole16(ripple(row, column, step));

		/* The whole picture, at offset 0. This returns once the chips have it. */
		if (pwrite(fd, frame, sizeof(frame), 0) != sizeof(frame))
			err(1, "cannot write a frame for %d chips to %s", ROWS, argv[1]);

		usleep(PAUSE_US);
	}

	return 0;
}
