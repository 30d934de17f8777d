// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the ERR line.
 *
 * ERR is open-drain, and stays low while some faults last. The interrupt is
 * therefore disabled from the moment it fires until the chips have let go, and
 * they are polled meanwhile. Chains that share a line share all of that, or a
 * fault on one would hide those on the others.
 */

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "tlc-core.h"

#define TLC_RECHECK_MS		100
/* Interrupts in quick succession that told us nothing, before the line counts as held. */
#define TLC_MAX_FRUITLESS	4
#define TLC_TEST_TIMEOUT_MS	25
#define TLC_TEST_IDLE_US	1000
#define TLC_TEST_IDLE_TRIES	3

/**
 * struct tlc_line - one ERR interrupt
 * @node: the entry in tlc_lines
 * @irq: the interrupt
 * @disabled: how often the handler has disabled it
 * @fired: completed by the handler, for the self-test
 * @work: reads the chains
 * @lock: covers the rest, and is held while @work runs
 * @chains: the chains on this line
 * @fruitless: see TLC_MAX_FRUITLESS
 * @paused: @work is next run by its timer
 * @enabled_at: when the interrupt was last enabled, in jiffies
 */
struct tlc_line {
	struct list_head node;
	int irq;
	atomic_t disabled;
	struct completion fired;
	struct delayed_work work;
	struct mutex lock; /* the members below */
	struct list_head chains;
	unsigned int fruitless;
	bool paused;
	unsigned long enabled_at;
};

static LIST_HEAD(tlc_lines);
static DEFINE_MUTEX(tlc_lines_lock);

static irqreturn_t tlc_irq_handler(int irq, void *data)
{
	struct tlc_line *line = data;

	disable_irq_nosync(irq);
	atomic_inc(&line->disabled);
	mod_delayed_work(system_freezable_wq, &line->work, 0);
	complete(&line->fired);

	return IRQ_HANDLED;
}

static void tlc_line_enable(struct tlc_line *line)
{
	line->enabled_at = jiffies;

	for (int count = atomic_xchg(&line->disabled, 0); count; count--)
		enable_irq(line->irq);
}

/* Read one chain. Returns true if it may still be holding the line. */
static bool tlc_line_check(struct tlc_line *line, struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	unsigned int reports;

	guard(tlc)(core);

	if (!core->scanning)
		return false;

	reports = core->reports;

	if (tlc_read_chips(core, chain->desc->check) || chain->link_down)
		return true;

	if (core->reports != reports)
		line->fruitless = 0;

	/* It takes a scan to tell whether a fault has gone. */
	if (core->reports != reports || (core->held_line && !chain->err_held))
		tlc_request_scan(chain);

	core->held_line = chain->err_held;

	return chain->err_held;
}

static void tlc_line_serve(struct tlc_line *line)
{
	unsigned long pause = msecs_to_jiffies(TLC_RECHECK_MS);
	struct tlc_core *core;
	bool held = false;

	lockdep_assert_held(&line->lock);

	/* The interrupt is being requested, or freed. */
	if (list_empty(&line->chains))
		return;

	if (!line->paused) {
		bool soon = time_in_range(jiffies, line->enabled_at, line->enabled_at + pause / 2);

		line->fruitless = soon ? line->fruitless + 1 : 0;
	}

	list_for_each_entry(core, &line->chains, line_node)
		held |= tlc_line_check(line, core);

	/* Something else may hold the line too, or the wire may be shorted. */
	line->paused = held || (!line->paused && line->fruitless >= TLC_MAX_FRUITLESS);
	if (line->paused)
		queue_delayed_work(system_freezable_wq, &line->work, pause);
	else
		tlc_line_enable(line);
}

static void tlc_line_work(struct work_struct *work)
{
	struct tlc_line *line = container_of(work, struct tlc_line, work.work);

	guard(mutex)(&line->lock);

	/* A self-test may have dealt with the interrupt meanwhile. */
	if (line->paused || atomic_read(&line->disabled))
		tlc_line_serve(line);
}

static struct tlc_line *tlc_line_get(int irq)
{
	struct tlc_line *line;
	int ret;

	list_for_each_entry(line, &tlc_lines, node)
		if (line->irq == irq)
			return line;

	line = kzalloc_obj(*line);
	if (!line)
		return ERR_PTR(-ENOMEM);

	line->irq = irq;
	line->enabled_at = jiffies;
	init_completion(&line->fired);
	INIT_DELAYED_WORK(&line->work, tlc_line_work);
	mutex_init(&line->lock);
	INIT_LIST_HEAD(&line->chains);

	/* Threaded, like the other devices on a slow bus that may share the line. */
	ret = request_threaded_irq(irq, NULL, tlc_irq_handler, IRQF_SHARED | IRQF_ONESHOT,
				   "leds-tlc", line);
	if (ret) {
		kfree(line);
		return ERR_PTR(ret);
	}

	list_add(&line->node, &tlc_lines);

	return line;
}

static void tlc_line_free(struct tlc_line *line)
{
	free_irq(line->irq, line);
	cancel_delayed_work_sync(&line->work);

	/* For the others who share it. With our handler in place this could be a storm. */
	if (irq_has_action(line->irq))
		tlc_line_enable(line);

	list_del(&line->node);
	mutex_destroy(&line->lock);
	kfree(line);
}

int tlc_irq_attach(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	struct tlc_line *line;

	/* ERR says only that there is something to read. */
	if (!chain->desc->has_err || !chain->readable || chain->spi->irq <= 0)
		return 0;

	guard(mutex)(&tlc_lines_lock);

	line = tlc_line_get(chain->spi->irq);
	if (IS_ERR(line))
		return dev_err_probe(chain->dev, PTR_ERR(line), "cannot get the ERR interrupt\n");

	scoped_guard(mutex, &line->lock)
		list_add_tail(&core->line_node, &line->chains);
	core->line = line;

	return 0;
}

/* Read the chains as if ERR had fired: one that was already low makes no edge. */
void tlc_irq_kick(struct tlc_core *core)
{
	if (!core->line)
		return;

	guard(mutex)(&core->line->lock);

	cancel_delayed_work(&core->line->work);
	core->line->fruitless = 0;
	tlc_line_serve(core->line);
}

/* After a scan, with the chain locked: if it has let go of ERR, listen again at once. */
void tlc_irq_resume(struct tlc_core *core)
{
	if (core->held_line && !core->chain.err_held)
		mod_delayed_work(system_freezable_wq, &core->line->work, 0);
}

/* Once scans have stopped. */
void tlc_irq_detach(struct tlc_core *core)
{
	struct tlc_line *line = core->line;

	if (!line)
		return;

	guard(mutex)(&tlc_lines_lock);

	scoped_guard(mutex, &line->lock)
		list_del(&core->line_node);
	core->line = NULL;

	if (list_empty(&line->chains))
		tlc_line_free(line);
}

static int tlc_force_err(struct tlc_core *core, unsigned int chip, bool low)
{
	int ret;

	guard(tlc)(core);

	if (!core->scanning)
		return -ECANCELED;

	ret = core->chain.desc->force_err(&core->chain, chip, low);
	if (ret)
		tlc_restore(core, ret);

	return ret;
}

enum tlc_line_state {
	TLC_LINE_IDLE,
	TLC_LINE_HELD,	/* low, for a fault of one of our chains */
	TLC_LINE_STUCK,	/* low, for no reason that we know */
};

static enum tlc_line_state tlc_line_state(struct tlc_line *line)
{
	struct tlc_core *core;

	for (int i = 0; i < TLC_TEST_IDLE_TRIES; i++) {
		list_for_each_entry(core, &line->chains, line_node)
			if (tlc_line_check(line, core))
				return TLC_LINE_HELD;

		reinit_completion(&line->fired);
		tlc_line_enable(line);
		fsleep(TLC_TEST_IDLE_US);
		if (!completion_done(&line->fired))
			return TLC_LINE_IDLE;
	}

	return TLC_LINE_STUCK;
}

/* Returns 1 if the interrupt came, 0 if not, or an error. */
static int tlc_provoke(struct tlc_core *core, unsigned int chip)
{
	struct tlc_line *line = core->line;
	bool arrived;
	int ret;

	reinit_completion(&line->fired);
	tlc_line_enable(line);

	ret = tlc_force_err(core, chip, true);
	if (ret)
		return ret;

	arrived = wait_for_completion_timeout(&line->fired, msecs_to_jiffies(TLC_TEST_TIMEOUT_MS));

	return tlc_force_err(core, chip, false) ?: arrived;
}

static int tlc_test_line(struct tlc_core *core, bool probing)
{
	struct tlc_chain *chain = &core->chain;
	enum tlc_line_state state;
	int ret;

	guard(mutex)(&core->line->lock);

	state = tlc_line_state(core->line);

	/* At boot it may be a chip whose own driver has yet to come that holds it. */
	if (state == TLC_LINE_STUCK && probing) {
		dev_warn(chain->dev, "ERR is low for no known reason, and was not tested\n");
		return 0;
	}

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_chip *c = &chain->chips[chip];

		ret = state == TLC_LINE_IDLE ? tlc_provoke(core, chip) : 0;

		/* A fault that has come since leaves no edge to be made, so look again. */
		if (!ret && state == TLC_LINE_IDLE) {
			state = tlc_line_state(core->line);
			if (state == TLC_LINE_IDLE)
				ret = tlc_provoke(core, chip);
		}
		if (ret < 0)
			return ret;

		/* A line that a fault holds low shows nothing, so an earlier failure stands. */
		if (state == TLC_LINE_HELD)
			c->test_failed |= READ_ONCE(c->faults) & BIT(TLC_SELF_TEST);
		else if (!ret)
			c->test_failed = true;
	}

	return 0;
}

/* Have each chip pull ERR low in turn, to prove the wire. */
int tlc_irq_test(struct tlc_core *core, bool probing)
{
	int ret;

	if (!core->line || !core->chain.desc->force_err)
		return 0;

	ret = tlc_test_line(core, probing);
	tlc_irq_kick(core);

	return ret;
}
