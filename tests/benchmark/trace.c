// SPDX-License-Identifier: GPL-2.0-only
/* Counts allocations and wake-ups from the kernel's tracepoints. */

#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

/* A buffer of its own, which run.sh makes. */
#define EVENTS		TRACING "instances/bench/"
#define LINE		512

struct block {
	unsigned long address;
	struct memory size;
};

static void trace_start(const char *events)
{
	write_file("16384", EVENTS "buffer_size_kb");
	write_file("0", EVENTS "options/context-info");
	write_file("0", EVENTS "options/hash-ptr");
	write_file("0", EVENTS "tracing_on");
	write_file(events, EVENTS "set_event");
	write_file("1", EVENTS "tracing_on");
}

/* Reading the pipe empties the buffer for the next trace. */
static FILE *trace_stop(void)
{
	write_file("0", EVENTS "tracing_on");
	write_file("0", EVENTS "events/enable");
	if (field(read_file(EVENTS "per_cpu/cpu0/stats"), "overrun"))
		errx(1, "the trace buffer is too small");

	return fdopen(open_file(O_RDONLY | O_NONBLOCK, EVENTS "trace_pipe"), "r");
}

void trace_memory(void)
{
	trace_start("kmalloc kmem_cache_alloc kfree kmem_cache_free devres_log");
}

static int compare_blocks(const void *a, const void *b)
{
	const struct block *x = a, *y = b;

	return (x->address > y->address) - (x->address < y->address);
}

/* The line names the caller, and its module. */
static struct memory size_of_allocation(const char *line)
{
	double given = field(line, "bytes_alloc=");

	return (struct memory) {
		.held = given,
		.peer_only = strstr(line, "gpio") || strstr(line, "devm_led") ? given : 0,
	};
}

static void add(struct memory *sum, const struct memory *size, int sign)
{
	sum->held += sign * size->held;
	sum->peer_only += sign * size->peer_only;
}

static struct block *find_block(void **tree, unsigned long address)
{
	struct block *block = calloc(1, sizeof(*block)), **found;

	if (!block)
		err(1, "calloc");

	block->address = address;
	found = tsearch(block, tree, compare_blocks);
	if (!found)
		err(1, "tsearch");
	if (*found != block)
		free(block);

	return *found;
}

struct memory trace_memory_end(void)
{
	FILE *trace = trace_stop();
	struct memory sum = { };
	void *tree = NULL;
	char line[LINE];

	while (fgets(line, sizeof(line), trace)) {
		const char *pointer = strstr(line, "ptr=");
		struct block *block;

		/* devres rounds a size up before kmalloc sees it. */
		if (strstr(line, " ADD ") && strstr(line, "devm_kzalloc_release"))
			sum.asked += field(line, "devm_kzalloc_release");
		if (!pointer)
			continue;

		block = find_block(&tree, strtoul(pointer + strlen("ptr="), NULL, 16));
		add(&sum, &block->size, -1);
		block->size = (struct memory) { };

		if (strstr(line, "bytes_alloc=")) {
			block->size = size_of_allocation(line);
			add(&sum, &block->size, 1);
			sum.allocations++;
			if (strstr(line, "kernfs_new_node") && strstr(line, "kmem_cache_alloc"))
				sum.file = block->size.held;
		}
	}

	tdestroy(tree, free);
	fclose(trace);

	return sum;
}

void trace_wakeups(void)
{
	trace_start("workqueue_execute_start sched_wakeup");
}

unsigned int trace_wakeups_end(void)
{
	FILE *trace = trace_stop();
	unsigned int count = 0;
	char line[LINE];

	while (fgets(line, sizeof(line), trace))
		count += strstr(line, "function tlc") || strstr(line, "comm=tlc/");
	fclose(trace);

	return count;
}
