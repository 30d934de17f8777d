/* SPDX-License-Identifier: GPL-2.0-only */
/* debugfs files that show text and take commands of a few words. */
#ifndef TLC_SIM_DEBUGFS_H
#define TLC_SIM_DEBUGFS_H

#include <linux/seq_file.h>

#include "board.h"

/**
 * struct sim_file - one file; a table of them ends with an empty one
 * @name: its name
 * @show: prints it, or NULL
 * @store: takes what was written, as one word or more, or NULL
 * @usage: what @store takes, for the log when it refuses
 */
struct sim_file {
	const char *name;
	int (*show)(struct seq_file *s, void *object);
	int (*store)(void *object, int argc, char **argv);
	const char *usage;
};

/* @handle is an array with room for the table. */
void sim_debugfs_create(struct dentry *dir, const struct sim_file *file,
			struct sim_handle *handle, void *object);
/* A count, or "forever". */
int sim_parse_count(const char *word, unsigned int *count);
/* Turn hexadecimal digits into bytes where they stand; returns how many. */
int sim_parse_bytes(char *word);

#endif
