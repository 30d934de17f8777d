// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's output. */

#include <stdarg.h>
#include <stdio.h>

#include "bench.h"

#define ROW	"  %-14s %8s %8s  %-24s %-24s %9s\n"
#define CELL	32

static unsigned int targets, missed;

static void print_line(const char *prefix, const char *format, va_list args)
{
	fputs(prefix, stdout);
	vprintf(format, args);
	putchar('\n');
}

void report_columns(void)
{
	puts("Medians, with quartiles in brackets; times in us, less the simulator's.\n");
	printf(ROW, "", "clocks", "latches", "wall", "CPU", "simulator");
}

void report_title(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line("\n", format, args);
	va_end(args);
}

void report_series(const char *name, const struct series *series)
{
	char cells[NUM_MEASURES][CELL];

	for (enum measure m = 0; m < NUM_MEASURES; m++)
		snprintf(cells[m], CELL, m == WALL || m == CPU ? "%.0f (%.0f-%.0f)" : "%.0f",
			 median(series, m), quantile(series, m, 0.25), quantile(series, m, 0.75));

	printf(ROW, name, cells[CLOCKS], cells[LATCHES], cells[WALL], cells[CPU], cells[ADDED]);
}

/* The spread is that of the ratios of runs that were made side by side. */
void report_ratio(const char *name, const struct series *a, const struct series *b)
{
	struct series ratios = { .count = a->count };
	char cells[ADDED][CELL];

	for (enum measure m = 0; m < ADDED; m++) {
		for (unsigned int i = 0; i < ratios.count; i++)
			ratios.values[m][i] = a->values[m][i] / b->values[m][i];

		snprintf(cells[m], CELL, m < WALL ? "%.2f" : "%.2f (%.2f-%.2f)",
			 median(a, m) / median(b, m), quantile(&ratios, m, 0.25),
			 quantile(&ratios, m, 0.75));
	}

	printf("  %-14s %8s %8s  %-24s %s\n", name, cells[CLOCKS], cells[LATCHES], cells[WALL],
	       cells[CPU]);
}

void report_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line("  ", format, args);
	va_end(args);
}

void report_target(bool met, const char *format, ...)
{
	va_list args;

	targets++;
	missed += !met;

	va_start(args, format);
	print_line(met ? "  met: " : "  MISSED: ", format, args);
	va_end(args);
}

void report_total(void)
{
	report_title("%u of %u targets met", targets - missed, targets);
}
