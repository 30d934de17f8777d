/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the harness share. */
#ifndef TLC_HARNESS_PRIVATE_H
#define TLC_HARNESS_PRIVATE_H

#include <kunit/resource.h>

#include "harness.h"

#define TLC_MAX_RIGS	4

/**
 * struct tlc_bench - the board that a test's rigs share
 * @board: its platform device
 * @sysfs: a mount of sysfs
 * @log_start: where the log stood when the board was fresh
 * @part: the overlay of tlc_fit_part(), or 0
 * @rigs: by chip select
 * @count: of @rigs
 */
struct tlc_bench {
	struct device *board;
	struct vfsmount *sysfs;
	struct kmsg_dump_iter log_start;
	int part;
	struct tlc_rig *rigs[TLC_MAX_RIGS];
	unsigned int count;
};

/* chips.c: the default wiring as source text, to be freed with kfree() */
char *tlc_default_wiring(const struct tlc_rig *rig);

/* dts.c: apply an overlay given as source; returns its id, or fails the test and returns 0 */
int tlc_apply_overlay(struct kunit *test, const char *source);

/* events.c */
int tlc_events_open(struct tlc_rig *rig);
void tlc_events_close(struct tlc_rig *rig);

/* files.c */
struct vfsmount *tlc_mount_sysfs(void);
char *tlc_text_buffer(struct tlc_rig *rig);
/* Sleep a little and return true, unless @deadline has passed. */
bool tlc_wait_until(ktime_t deadline);

/* log.c */
void tlc_log_skip_to_end(struct kmsg_dump_iter *iter);
unsigned int tlc_log_count_from(const struct kmsg_dump_iter *start, const char *text);

/* rig.c: a KUnit resource's init, for data that is ready */
int tlc_keep(struct kunit_resource *resource, void *data);

#endif
