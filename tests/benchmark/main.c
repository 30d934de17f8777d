// SPDX-License-Identifier: GPL-2.0-only
/* Runs the parts of the benchmark that are named, or all of them. */

#include <err.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "bench.h"

static const struct part {
	const char *name;
	void (*run)(void);
} parts[] = {
	{ "switching", bench_switching },
	{ "pictures", bench_pictures },
	{ "faults", bench_faults },
	{ "size", bench_size },
	{ }
};

static const struct part *find_part(const char *name)
{
	for (const struct part *part = parts; part->name; part++)
		if (!strcmp(part->name, name))
			return part;

	errx(2, "no part is called '%s'", name);
}

int main(int argc, char **argv)
{
	const struct rlimit files = { 2 * MAX_OUTPUTS, 2 * MAX_OUTPUTS };

	for (int i = 1; i < argc; i++)
		find_part(argv[i]);

	/* Timer slack would stretch only the transfers that this process makes itself. */
	if (setrlimit(RLIMIT_NOFILE, &files) || prctl(PR_SET_TIMERSLACK, 1))
		err(1, "cannot set up the process");
	setlinebuf(stdout);

	sample_calibrate();
	report_columns();

	for (int i = 1; i < argc; i++)
		find_part(argv[i])->run();
	for (const struct part *part = parts; argc == 1 && part->name; part++)
		part->run();

	report_total();

	return 0;
}
