// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's vertical sync on one of the GPIOs: high for the first tenth of each period.
 *
 * It also times the board's first chain against that, by when its first output changes.
 */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/math64.h>
#include <linux/seq_file.h>

#include "board.h"

#define SIM_VSYNC_MAX_HZ	1000

/**
 * struct sim_vsync - the source, under the board's lock
 * @sim: the board
 * @timer: makes the edges
 * @gpio: the line
 * @period_ns: its period
 * @high: its level
 * @rose_at: CLOCK_MONOTONIC at its latest rise, or 0
 * @latches: the chain's count of them then
 * @stats: what has been seen
 */
struct sim_vsync {
	struct tlc_sim *sim;
	struct hrtimer timer;
	unsigned int gpio;
	u32 period_ns;
	bool high;
	u64 rose_at;
	u64 latches;
	struct tlc_sim_vsync stats;
};

/* A period has ended. */
static void sim_vsync_count(struct sim_vsync *vsync, u64 now)
{
	struct tlc_sim_chain *chain = list_first_entry_or_null(&vsync->sim->chains,
							       struct tlc_sim_chain, link);
	struct tlc_sim_vsync *stats = &vsync->stats;

	if (chain && vsync->rose_at) {
		stats->edges++;
		stats->latched += chain->counters.latches != vsync->latches;
		if (chain->counters.last_change_ns >= vsync->rose_at) {
			u64 delay = chain->counters.last_change_ns - vsync->rose_at;

			if (!stats->changed || delay < stats->least_delay_ns)
				stats->least_delay_ns = delay;
			stats->most_delay_ns = max(stats->most_delay_ns, delay);
			stats->changed++;
		}
	}

	vsync->latches = chain ? chain->counters.latches : 0;
	vsync->rose_at = now;
}

static enum hrtimer_restart sim_vsync_edge(struct hrtimer *timer)
{
	struct sim_vsync *vsync = container_of(timer, struct sim_vsync, timer);
	struct tlc_sim *sim = vsync->sim;
	struct sim_irq *irq = &sim->irqs[vsync->gpio];
	u32 pulse_ns = vsync->period_ns / 10;
	bool raise;

	scoped_guard(sim, sim) {
		vsync->high = !vsync->high;
		sim_drive(sim, &sim->nets[SIM_GPIO0 + vsync->gpio], vsync->high);
		if (vsync->high)
			sim_vsync_count(vsync, hrtimer_get_expires(timer));

		raise = irq->requested && irq->unmasked &&
			(irq->type & (vsync->high ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING));
	}

	if (raise)
		generic_handle_domain_irq(sim->irq_domain, SIM_GPIO0 + vsync->gpio);

	hrtimer_add_expires_ns(timer, vsync->high ? pulse_ns : vsync->period_ns - pulse_ns);

	return HRTIMER_RESTART;
}

int tlc_sim_set_vsync(struct tlc_sim *sim, unsigned int gpio, unsigned int hz)
{
	struct sim_vsync *vsync = sim->vsync;

	if (gpio >= SIM_BANK_GPIOS || hz > SIM_VSYNC_MAX_HZ)
		return -EINVAL;

	guard(mutex)(&sim->control_lock);

	hrtimer_cancel(&vsync->timer);
	if (!hz)
		return 0;

	vsync->gpio = gpio;
	vsync->period_ns = NSEC_PER_SEC / hz;
	vsync->high = false;
	vsync->rose_at = 0;
	hrtimer_start(&vsync->timer, ktime_get(), HRTIMER_MODE_ABS_HARD);

	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_set_vsync);

struct tlc_sim_vsync tlc_sim_take_vsync(struct tlc_sim *sim)
{
	struct tlc_sim_vsync stats;

	guard(sim)(sim);
	stats = sim->vsync->stats;
	sim->vsync->stats = (struct tlc_sim_vsync){ };

	return stats;
}
EXPORT_SYMBOL_GPL(tlc_sim_take_vsync);

int sim_vsync_show(struct seq_file *s, void *sim)
{
	struct tlc_sim_vsync stats = tlc_sim_take_vsync(sim);

	seq_printf(s, "edges %u\nlatched %u\nchanged %u\nleast_delay_ns %llu\nmost_delay_ns %llu\n",
		   stats.edges, stats.latched, stats.changed, stats.least_delay_ns,
		   stats.most_delay_ns);
	return 0;
}

int sim_vsync_store(void *sim, int argc, char **argv)
{
	unsigned int gpio, hz;

	if (argc == 1 && !strcmp(argv[0], "off"))
		return tlc_sim_set_vsync(sim, 0, 0);
	if (argc != 2 || kstrtouint(argv[0], 0, &gpio) || kstrtouint(argv[1], 0, &hz))
		return -EINVAL;

	return tlc_sim_set_vsync(sim, gpio, hz);
}

static void sim_vsync_stop(void *timer)
{
	hrtimer_cancel(timer);
}

int sim_vsync_init(struct tlc_sim *sim)
{
	struct sim_vsync *vsync = devm_kzalloc(sim->dev, sizeof(*vsync), GFP_KERNEL);

	if (!vsync)
		return -ENOMEM;

	sim->vsync = vsync;
	vsync->sim = sim;
	hrtimer_setup(&vsync->timer, sim_vsync_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);

	return devm_add_action(sim->dev, sim_vsync_stop, &vsync->timer);
}
