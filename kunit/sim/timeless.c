// SPDX-License-Identifier: GPL-2.0-only
/*
 * A clock source that stands still while the models run.
 *
 * Real chips take nothing from the CPU. The models run with interrupts off, so
 * on one CPU this hides them from every timer and from every reading of the time.
 */

#include <linux/clocksource.h>
#include <linux/cpumask.h>
#include <linux/moduleparam.h>
#include <linux/sched/clock.h>

#include "board.h"

bool sim_timeless;
module_param_named(timeless, sim_timeless, bool, 0444);
MODULE_PARM_DESC(timeless, "Stop the system's clock while the models run (one CPU only)");

static u64 sim_hidden_ns;
/* 0 while the clock runs. */
static u64 sim_stopped_at;

void sim_time_stop(void)
{
	if (sim_timeless)
		sim_stopped_at = sched_clock();
}

void sim_time_start(void)
{
	if (!sim_timeless)
		return;

	sim_hidden_ns += sched_clock() - sim_stopped_at;
	sim_stopped_at = 0;
}

static u64 sim_time_read(struct clocksource *source)
{
	unsigned long flags;
	u64 ns;

	raw_local_irq_save(flags);
	ns = (sim_stopped_at ?: sched_clock()) - sim_hidden_ns;
	raw_local_irq_restore(flags);

	return ns;
}

static struct clocksource sim_time_source = {
	.name = "tlc-sim",
	.rating = 499,
	.read = sim_time_read,
	.mask = CLOCKSOURCE_MASK(64),
	.flags = CLOCK_SOURCE_IS_CONTINUOUS,
};

int sim_time_init(void)
{
	if (!sim_timeless)
		return 0;

	if (num_possible_cpus() > 1) {
		pr_err("tlc-sim: timeless needs a machine with one CPU\n");
		return -EINVAL;
	}

	return clocksource_register_hz(&sim_time_source, NSEC_PER_SEC);
}

void sim_time_exit(void)
{
	if (sim_timeless)
		clocksource_unregister(&sim_time_source);
}
