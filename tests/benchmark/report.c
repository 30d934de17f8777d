// SPDX-License-Identifier: GPL-2.0-only
/* The rows of a reStructuredText table, whose head and rules are scripts/bench's. */

#include <stdarg.h>
#include <stdio.h>

#include "bench.h"

#define CELL	64

void report_title(const char *title)
{
	printf("**%s**\n", title);
}

static void format_value(char *cell, double value, const char *unit)
{
	int decimals = !unit || value >= 1000 ? 0 : *unit ? 1 : 2;

	snprintf(cell, CELL, "%.*f%s%s", decimals, value, unit && *unit ? " " : "", unit ?: "");
}

/* Returns whether the target is met. */
static bool format_target(char *cell, const struct row *row, double ratio)
{
	switch (row->bound) {
	case AT_MOST:
		snprintf(cell, CELL, "<= %.5g", row->limit);
		return row->measured <= row->limit;
	case RATIO_AT_MOST:
		snprintf(cell, CELL, "<= %gx", row->limit);
		return ratio <= row->limit;
	case RATIO_AT_LEAST:
	case SPEED:
		snprintf(cell, CELL, ">= %gx", row->limit);
		return ratio >= row->limit;
	case LATER_AT_MOST:
		snprintf(cell, CELL, "<= +%g", row->limit);
		return row->measured <= row->against + row->limit;
	default:
		return true;
	}
}

void report(struct row row, const char *format, ...)
{
	char work[CELL], measured[CELL], against[CELL], target[CELL] = "";
	double ratio = row.bound == SPEED ? row.against / row.measured : row.measured / row.against;
	bool met = format_target(target, &row, ratio);
	va_list args;

	va_start(args, format);
	vsnprintf(work, sizeof(work), format, args);
	va_end(args);
	format_value(measured, row.measured, row.unit);
	format_value(against, row.against, row.unit);

	printf("%-50s %10s", work, measured);
	if (row.against)
		printf(" %10s %6.*f", against, ratio < 10 ? 3 : 1, ratio);
	if (*target)
		printf("%*s %s%s", row.against ? 0 : 18, "", target, met ? "" : " MISSED");
	putchar('\n');
}
