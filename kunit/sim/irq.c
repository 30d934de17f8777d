// SPDX-License-Identifier: GPL-2.0-only
/* Interrupts from the GPIOs that ERR is wired to. A timer raises them, in hard IRQ context. */

#include <linux/bitmap.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/of.h>

#include "board.h"

#define SIM_IRQ_LATENCY_NS	5000

/* The interrupt on a chain's ERR, or NULL. */
static struct sim_irq *sim_chain_irq(struct tlc_sim_chain *chain)
{
	struct sim_net *net = chain->nets[TLC_SIM_ERR];
	struct tlc_sim *sim = chain->sim;

	return net ? &sim->irqs[net - &sim->nets[SIM_GPIO0]] : NULL;
}

static bool sim_irq_is_due(const struct sim_irq *irq)
{
	if (!irq->requested || !irq->unmasked)
		return false;
	if (irq->type & IRQ_TYPE_EDGE_BOTH)
		return irq->pending;
	return irq->low != (irq->type == IRQ_TYPE_LEVEL_HIGH);
}

static void sim_irq_look_at(struct tlc_sim *sim, u64 time)
{
	time = max(time, sim->now + SIM_IRQ_LATENCY_NS);
	if (time == TLCM_NEVER || time - sim->ahead >= sim->irq_timer_due)
		return;

	sim->irq_timer_due = time - sim->ahead;
	hrtimer_start(&sim->irq_timer, sim->irq_timer_due, HRTIMER_MODE_ABS_HARD);
}

/* Sample every ERR line that somebody watches, and see to the next change. */
void sim_irq_update(struct tlc_sim *sim)
{
	struct tlc_sim_chain *chain;
	u64 next = TLCM_NEVER;
	unsigned int i;

	list_for_each_entry(chain, &sim->chains, link) {
		struct sim_irq *irq = sim_chain_irq(chain);
		bool watched = irq && irq->requested;

		if (chain->recording)
			sim_record_level(chain, TLC_SIM_ERR, sim_signal_level(chain, TLC_SIM_ERR),
					 sim->now);
		else if (!watched)
			continue;

		for (i = 0; i < chain->count; i++)
			next = min(next, tlcm_next_err_change(chain->chips[i], sim->now));
		if (!watched)
			continue;

		if (irq->low == sim_net_level(sim, chain->nets[TLC_SIM_ERR])) {
			irq->low = !irq->low;
			if (irq->type & (irq->low ? IRQ_TYPE_EDGE_FALLING : IRQ_TYPE_EDGE_RISING))
				irq->pending = true;
		}
		if (sim_irq_is_due(irq))
			next = sim->now;
	}

	sim_irq_look_at(sim, next);
}

static enum hrtimer_restart sim_irq_timer(struct hrtimer *timer)
{
	struct tlc_sim *sim = container_of(timer, struct tlc_sim, irq_timer);
	DECLARE_BITMAP(due, SIM_BANK_GPIOS) = { };
	struct tlc_sim_chain *chain;
	unsigned int i;

	sim_lock(sim);
	sim->irq_timer_due = TLCM_NEVER;
	sim_irq_update(sim);
	list_for_each_entry(chain, &sim->chains, link) {
		struct sim_irq *irq = sim_chain_irq(chain);

		if (irq && sim_irq_is_due(irq)) {
			chain->counters.interrupts++;
			__set_bit(irq - sim->irqs, due);
		}
	}
	for_each_set_bit(i, due, SIM_BANK_GPIOS)
		sim->irqs[i].pending = false;
	sim_unlock(sim);

	for_each_set_bit(i, due, SIM_BANK_GPIOS)
		generic_handle_domain_irq(sim->irq_domain, SIM_GPIO0 + i);

	return HRTIMER_NORESTART;
}

static struct sim_irq *sim_irq_of(struct irq_data *d)
{
	struct tlc_sim *sim = irq_data_get_irq_chip_data(d);

	return &sim->irqs[irqd_to_hwirq(d) - SIM_GPIO0];
}

static void sim_irq_set_flag(struct irq_data *d, bool *flag, bool value)
{
	struct tlc_sim *sim = irq_data_get_irq_chip_data(d);

	guard(sim)(sim);
	*flag = value;
	if (value)
		sim_irq_update(sim);
}

static void sim_irq_mask(struct irq_data *d)
{
	sim_irq_set_flag(d, &sim_irq_of(d)->unmasked, false);
}

static void sim_irq_unmask(struct irq_data *d)
{
	sim_irq_set_flag(d, &sim_irq_of(d)->unmasked, true);
}

static int sim_irq_retrigger(struct irq_data *d)
{
	sim_irq_set_flag(d, &sim_irq_of(d)->pending, true);
	return 1;
}

/* The timer has taken the edge already. */
static void sim_irq_ack(struct irq_data *d)
{
}

static int sim_irq_set_type(struct irq_data *d, unsigned int type)
{
	struct tlc_sim *sim = irq_data_get_irq_chip_data(d);

	irq_set_handler_locked(d, type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);

	guard(sim)(sim);
	sim_irq_of(d)->type = type;
	return 0;
}

static int sim_irq_request(struct irq_data *d)
{
	struct tlc_sim *sim = irq_data_get_irq_chip_data(d);
	struct sim_irq *irq = sim_irq_of(d);
	int ret;

	ret = sim_acquire(sim, TLC_SIM_IRQ_GET);
	if (ret)
		return ret;

	/* A line that is low already makes no edge. */
	guard(sim)(sim);
	irq->low = !sim_net_level(sim, &sim->nets[irqd_to_hwirq(d)]);
	irq->pending = false;
	irq->requested = true;
	return 0;
}

static void sim_irq_release(struct irq_data *d)
{
	sim_irq_set_flag(d, &sim_irq_of(d)->requested, false);
	sim_release(irq_data_get_irq_chip_data(d));
}

static const struct irq_chip sim_irq_chip = {
	.name = "tlc-sim",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_retrigger = sim_irq_retrigger,
	.irq_set_type = sim_irq_set_type,
	.irq_request_resources = sim_irq_request,
	.irq_release_resources = sim_irq_release,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int sim_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t hwirq)
{
	irq_set_chip_data(irq, domain->host_data);
	irq_set_chip_and_handler(irq, &sim_irq_chip, handle_level_irq);
	irq_set_noprobe(irq);
	return 0;
}

static int sim_irq_xlate(struct irq_domain *domain, struct device_node *np, const u32 *spec,
			 unsigned int size, unsigned long *hwirq, unsigned int *type)
{
	if (size != 2 || spec[0] >= SIM_BANK_GPIOS)
		return -EINVAL;

	*hwirq = SIM_GPIO0 + spec[0];
	*type = spec[1] & IRQ_TYPE_SENSE_MASK;
	return 0;
}

static const struct irq_domain_ops sim_irq_domain_ops = {
	.map = sim_irq_map,
	.xlate = sim_irq_xlate,
};

static void sim_irq_remove(void *data)
{
	struct tlc_sim *sim = data;
	unsigned int i;

	hrtimer_cancel(&sim->irq_timer);
	for (i = 0; i < SIM_BANK_GPIOS; i++)
		irq_dispose_mapping(irq_find_mapping(sim->irq_domain, SIM_GPIO0 + i));
	irq_domain_remove(sim->irq_domain);
}

int sim_irq_init(struct tlc_sim *sim)
{
	hrtimer_setup(&sim->irq_timer, sim_irq_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	sim->irq_timer_due = TLCM_NEVER;

	sim->irq_domain = irq_domain_create_linear(of_fwnode_handle(sim->nodes[SIM_NODE_GPIO]),
						   SIM_GPIO0 + SIM_BANK_GPIOS,
						   &sim_irq_domain_ops, sim);
	if (!sim->irq_domain)
		return -ENOMEM;

	return devm_add_action_or_reset(sim->dev, sim_irq_remove, sim);
}
