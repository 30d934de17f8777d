// SPDX-License-Identifier: GPL-2.0-only
/* Runs the parts of the benchmark that are named. */

#include <err.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#include "bench.h"

static const struct part {
	const char *name;
	void (*run)(void);
} parts[] = {
	{ "switching", bench_switching },
	{ "length", bench_length },
	{ "pictures", bench_pictures },
	{ "faults", bench_faults },
	{ "waiting", bench_waiting },
	{ "size", bench_size },
	{ "realtime", bench_realtime },
	{ "clock", bench_clock },
	{ "deadlines", bench_deadlines },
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

	if (setrlimit(RLIMIT_NOFILE, &files))
		err(1, "setrlimit");

	profile_init();

	/* The terminal is the host's, whose timing must stay out of the measurements. */
	setvbuf(stdout, NULL, _IOFBF, BUFSIZ);
	for (int i = 1; i < argc; i++) {
		find_part(argv[i])->run();
		fflush(stdout);
	}

	return 0;
}
