// SPDX-License-Identifier: GPL-2.0-only
/* The rows of a reStructuredText table, whose head and rules are scripts/bench's. */

#include <stdio.h>

#include "bench.h"

void report_title(const char *title)
{
	printf("**%s**\n", title);
}

static void print_value(double value, const char *unit)
{
	int decimals = !unit || value >= 1000 ? 0 : *unit ? 1 : 2;

	if (unit && *unit)
		printf(" %7.*f %2s", decimals, value, unit);
	else
		printf(" %10.*f", decimals, value);
}

/* Returns whether the target is met. */
static bool print_target(double measured, double against, double ratio, enum bound bound,
			 double limit)
{
	switch (bound) {
	case AT_MOST:
		printf(" <= %.5g", limit);
		return measured <= limit;
	case RATIO_AT_MOST:
		printf(" <= %gx", limit);
		return ratio <= limit;
	case RATIO_AT_LEAST:
	case SPEED:
		printf(" >= %gx", limit);
		return ratio >= limit;
	case LATER_AT_MOST:
		printf(" <= +%g", limit);
		return measured <= against + limit;
	default:
		return true;
	}
}

void report(const char *work, double measured, double against, const char *unit, enum bound bound,
	    double limit)
{
	double ratio = bound == SPEED ? against / measured : measured / against;

	printf("%-50s", work);
	print_value(measured, unit);
	if (against) {
		print_value(against, unit);
		printf(" %6.*f", ratio < 10 ? 3 : 1, ratio);
	} else if (bound != NO_TARGET) {
		printf("%18s", "");
	}
	puts(print_target(measured, against, ratio, bound, limit) ? "" : " MISSED");
}
