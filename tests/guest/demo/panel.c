// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draw the simulated board's LEDs. Their light comes from the simulator and
 * their colours and names from the device tree; the drivers are not asked.
 * A broken LED is "><". With NO_COLOR set, brightness is drawn as shading.
 */

#define _GNU_SOURCE
#include <ctype.h>
#include <endian.h>
#include <err.h>
#include <glob.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIMULATOR	"/sys/kernel/debug/tlc-sim"
#define ADDRESSES	(64 * 0x100)
/* The current that is drawn at full brightness, unless a chain has a higher one. */
#define FULL_MICROAMP	20000
#define MARGIN		23
#define WIDTH		79
#define GRID_COLUMNS	16
#define UNLIT		0x28

struct output {
	bool exists;
	bool broken;
	double light;
};

struct spot {
	bool broken;
	double rgb[3];
};

/* In the order of LED_COLOR_ID_*. Those without a colour of their own are white. */
static const unsigned int colours[] = {
	0xffffff, 0xff2020, 0x20ff40, 0x3060ff, 0xffb000, 0x9040ff, 0xffff20, 0x600000,
	0xffffff, 0xffffff, 0xc030ff, 0xff7010, 0xff70b0, 0x20ffff, 0xb0ff20,
};

static struct output outputs[ADDRESSES];
static bool plain;
static int column;

/* Reads a file as a string, which is empty if there is no such file. */
static size_t read_file(const char *dir, const char *name, char *text, size_t size)
{
	char path[PATH_MAX];
	size_t length = 0;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	file = fopen(path, "r");
	if (file) {
		length = fread(text, 1, size - 1, file);
		fclose(file);
	}
	text[length] = '\0';
	return length;
}

static unsigned int read_cell(const char *node, const char *name, unsigned int absent)
{
	unsigned int cell;
	char bytes[sizeof(cell) + 1];

	if (read_file(node, name, bytes, sizeof(bytes)) != sizeof(cell))
		return absent;

	memcpy(&cell, bytes, sizeof(cell));
	return be32toh(cell);
}

static unsigned int node_address(const char *node)
{
	return read_cell(node, "reg", 0) % ADDRESSES;
}

static int by_address(const void *a, const void *b)
{
	return node_address(*(char *const *)a) - node_address(*(char *const *)b);
}

static glob_t led_nodes(const char *parent)
{
	char pattern[PATH_MAX];
	glob_t nodes = { 0 };

	snprintf(pattern, sizeof(pattern), "%s/*led@*", parent);
	if (!glob(pattern, 0, NULL, &nodes))
		qsort(nodes.gl_pathv, nodes.gl_pathc, sizeof(char *), by_address);
	return nodes;
}

static void read_light(const char *chain)
{
	unsigned int address, microamp, ppm, full = FULL_MICROAMP;
	static char text[ADDRESSES * 8];
	char fault[16];

	memset(outputs, 0, sizeof(outputs));
	read_file(chain, "light", text, sizeof(text));
	for (char *line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
		if (sscanf(line, "%x %*s %u %u %15s", &address, &microamp, &ppm, fault) != 4 ||
		    address >= ADDRESSES)
			errx(1, "%s/light: cannot read '%s'", chain, line);

		outputs[address].exists = true;
		outputs[address].broken = strcmp(fault, "ok");
		outputs[address].light = microamp * (ppm / 1e6);
		if (microamp > full)
			full = microamp;
	}

	for (address = 0; address < ADDRESSES; address++)
		if (outputs[address].exists)
			outputs[address].light /= full;
}

static void mix(struct spot *spot, unsigned int address, unsigned int colour)
{
	unsigned int known = sizeof(colours) / sizeof(*colours);
	unsigned int rgb = colours[colour < known ? colour : 0];
	double seen = pow(outputs[address].light, 1 / 2.2);

	spot->broken |= outputs[address].broken;
	for (int i = 0; i < 3; i++)
		spot->rgb[i] = fmin(1, spot->rgb[i] + seen * (rgb >> (16 - 8 * i) & 0xff) / 255);
}

static void mix_node(struct spot *spot, const char *node)
{
	glob_t parts = led_nodes(node);

	if (!parts.gl_pathc)
		mix(spot, node_address(node), read_cell(node, "color", 0));
	for (size_t i = 0; i < parts.gl_pathc; i++)
		mix_node(spot, parts.gl_pathv[i]);
	globfree(&parts);
}

/* Makes room for @width characters on a line that ends at @limit. */
static void advance(int width, int limit)
{
	if (column > MARGIN && column + width > limit) {
		printf("\n%*s", MARGIN, "");
		column = MARGIN;
	}
	column += width;
}

static void draw_spot(const struct spot *spot)
{
	static const char *const shades[] = { "··", "░░", "▒▒", "▓▓", "██" };
	const double *rgb = spot->rgb;

	if (spot->broken) {
		fputs("><", stdout);
	} else if (plain) {
		fputs(shades[(int)ceil(4 * fmax(rgb[0], fmax(rgb[1], rgb[2])))], stdout);
	} else {
		printf("\033[38;2");
		for (int i = 0; i < 3; i++)
			printf(";%ld", lround(UNLIT + (255 - UNLIT) * rgb[i]));
		printf("m██\033[0m");
	}
}

static void draw_node(const char *node)
{
	struct spot spot = { 0 };
	char name[32];

	/* Numbered LEDs make a bar, which needs no names. */
	if (!read_file(node, "label", name, sizeof(name)) &&
	    read_cell(node, "function-enumerator", UINT_MAX) == UINT_MAX)
		read_file(node, "function", name, sizeof(name));

	mix_node(&spot, node);
	advance(*name ? 5 + strlen(name) : 3, WIDTH);
	draw_spot(&spot);
	printf(*name ? " %s  " : " %s", name);
}

static void draw_grid(void)
{
	for (unsigned int address = 0; address < ADDRESSES; address++) {
		struct spot spot = { 0 };

		if (!outputs[address].exists)
			continue;
		mix(&spot, address, 0);
		advance(2, MARGIN + 2 * GRID_COLUMNS);
		draw_spot(&spot);
	}
}

static void draw_chain(const char *chain)
{
	char chips[32], node[64];
	glob_t nodes;

	read_file(chain, "chips", chips, sizeof(chips));
	*strchrnul(chips, ' ') = '\0';
	for (char *c = chips; *c; c++)
		*c = toupper(*c);
	printf("  %-9s %-*s", basename(chain), MARGIN - 12, chips);
	column = MARGIN;

	read_light(chain);
	snprintf(node, sizeof(node), "/sys/bus/spi/devices/%s/of_node", basename(chain));
	nodes = led_nodes(node);
	if (!nodes.gl_pathc)
		draw_grid();
	for (size_t i = 0; i < nodes.gl_pathc; i++)
		draw_node(nodes.gl_pathv[i]);
	globfree(&nodes);
	putchar('\n');
}

int main(void)
{
	const char *no_color = getenv("NO_COLOR");
	glob_t chains;

	plain = no_color && *no_color;
	if (glob(SIMULATOR "/spi*", 0, NULL, &chains))
		errx(1, "the simulator has no chain in " SIMULATOR);

	for (size_t i = 0; i < chains.gl_pathc; i++)
		draw_chain(chains.gl_pathv[i]);

	return 0;
}
