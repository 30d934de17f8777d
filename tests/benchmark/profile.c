// SPDX-License-Identifier: GPL-2.0-only
/* With PROFILE set, keeps the kernel's call graph of one run of each series, in /out. */

#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench.h"

/* The simulator's entry points stay, so that its time is not taken for its callers'. */
#define HIDDEN	"*:mod:tlc_sim !sim_transfer_one !sim_set_cs !sim_prepare_message " \
		"!sim_gpio_set !sim_irq_timer !sim_time_read"

static bool profiling;

void profile_init(void)
{
	profiling = getenv("PROFILE");
	if (!profiling)
		return;

	write_file("0", TRACING "tracing_on");
	write_file("256", TRACING "buffer_size_kb");
	write_file(HIDDEN, TRACING "set_ftrace_notrace");
	write_file("function_graph", TRACING "current_tracer");
	write_file("1", TRACING "options/funcgraph-tail");
	write_file("0", TRACING "options/overwrite");
}

void profile_begin(void)
{
	if (!profiling)
		return;

	close(open_file(O_WRONLY | O_TRUNC, TRACING "trace"));
	write_file("1", TRACING "tracing_on");
}

void profile_end(enum board board, bool keep)
{
	static unsigned int kept[NUM_BOARDS];
	char command[96];

	if (!profiling)
		return;

	write_file("0", TRACING "tracing_on");
	if (!keep)
		return;

	snprintf(command, sizeof(command), "cat " TRACING "trace >/out/spi%d-%u.trace", board,
		 ++kept[board]);
	if (system(command))
		errx(1, "'%s' failed", command);
}
