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
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "diagnosis/err.h"
#include "diagnosis/reading.h"
#include "diagnosis/scan.h"
#include "diagnosis/verdicts.h"
#include "light/flush.h"

#define TLC_RECHECK_MS		100
/* Interrupts in quick succession that told us nothing, before the line counts as held. */
#define TLC_MAX_FRUITLESS	4
#define TLC_TEST_TIMEOUT_MS	25
/* Before the first chip is blamed for it: a busy machine can be slow with an interrupt. */
#define TLC_TEST_PATIENCE_MS	500
#define TLC_TEST_IDLE_US	1000
/* A flag can take two checks to be masked, and each leaves an edge behind. */
#define TLC_TEST_IDLE_TRIES	8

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

/**
 * struct tlc_err - one chain's place on a line, under the line's lock
 * @node: the entry in &tlc_line.chains
 * @chain: the chain
 * @line: the line
 * @report: what a check of it sees
 * @held: tlc_holds_err() when the line last looked
 */
struct tlc_err {
	struct list_head node;
	struct tlc_chain *chain;
	struct tlc_line *line;
	struct tlc_report *report;
	bool held;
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
static bool tlc_line_check(struct tlc_err *err)
{
	struct tlc_chain *chain = err->chain;
	unsigned int reports = tlc_count_reports(chain);
	int ret = tlc_read_and_watch(chain, err->report, TLC_CHECK);
	bool news, held;

	if (ret)
		return tlc_may_read(chain);

	guard(tlc)(chain);

	held = tlc_holds_err(chain);
	news = tlc_count_reports(chain) != reports;
	if (news)
		err->line->fruitless = 0;

	/* It takes a scan to tell whether a fault has gone. */
	if (news || (err->held && !held))
		tlc_request_scan(chain);

	WRITE_ONCE(err->held, held);

	return held;
}

static void tlc_line_serve(struct tlc_line *line)
{
	unsigned long pause = msecs_to_jiffies(TLC_RECHECK_MS);
	struct tlc_err *err;
	bool held = false;

	lockdep_assert_held(&line->lock);

	/* The interrupt is being requested, or freed. */
	if (list_empty(&line->chains))
		return;

	if (!line->paused) {
		bool soon = time_in_range(jiffies, line->enabled_at, line->enabled_at + pause / 2);

		line->fruitless = soon ? line->fruitless + 1 : 0;
	}

	list_for_each_entry(err, &line->chains, node)
		held |= tlc_line_check(err);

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

/* If a chain has let go of ERR at the end of a fault, listen again at once. */
static void tlc_err_fault(void *data, const struct tlc_event *event)
{
	struct tlc_err *err = data;

	if (READ_ONCE(err->held) && !tlc_holds_err(err->chain))
		mod_delayed_work(system_freezable_wq, &err->line->work, 0);
}

static const struct tlc_listener tlc_err_listener = { .fault = tlc_err_fault };

int tlc_err_attach(struct tlc_chain *chain)
{
	struct tlc_err *err;

	if (!tlc_has_err(chain))
		return 0;

	err = devm_kzalloc(chain->dev, sizeof(*err), GFP_KERNEL);
	if (!err)
		return -ENOMEM;

	err->report = tlc_report_alloc(chain);
	if (!err->report || tlc_listen(chain, &tlc_err_listener, err))
		return -ENOMEM;

	guard(mutex)(&tlc_lines_lock);

	err->chain = chain;
	err->line = tlc_line_get(chain->spi->irq);
	if (IS_ERR(err->line))
		return dev_err_probe(chain->dev, PTR_ERR(err->line),
				     "cannot get the ERR interrupt\n");

	scoped_guard(mutex, &err->line->lock)
		list_add_tail(&err->node, &err->line->chains);
	tlc_core(chain)->err = err;

	return 0;
}

/* Read the chains as if ERR had fired: one that was already low makes no edge. */
void tlc_err_kick(struct tlc_chain *chain)
{
	struct tlc_err *err = tlc_core(chain)->err;

	if (!err)
		return;

	guard(mutex)(&err->line->lock);

	cancel_delayed_work(&err->line->work);
	err->line->fruitless = 0;
	tlc_line_serve(err->line);
}

/* Once scans and publishing have stopped. */
void tlc_err_detach(struct tlc_chain *chain)
{
	struct tlc_err *err = tlc_core(chain)->err;

	if (!err)
		return;

	guard(mutex)(&tlc_lines_lock);

	scoped_guard(mutex, &err->line->lock)
		list_del(&err->node);
	tlc_core(chain)->err = NULL;

	if (list_empty(&err->line->chains))
		tlc_line_free(err->line);
}

static int tlc_force_err(struct tlc_chain *chain, unsigned int chip, bool low)
{
	int ret;

	guard(tlc)(chain);

	if (!tlc_may_read(chain))
		return -ECANCELED;

	ret = chain->desc->force_err(chain, chip, low);
	if (ret)
		tlc_restore(chain, ret);

	return ret;
}

enum tlc_line_state {
	TLC_LINE_IDLE,
	TLC_LINE_HELD,	/* low, for a fault of one of our chains */
	TLC_LINE_STUCK,	/* low, for no reason that we know */
};

/* Each picture can make a chain that has a fault flag it afresh. */
static unsigned int tlc_line_provocations(struct tlc_line *line)
{
	unsigned int count = 0;
	struct tlc_err *err;

	list_for_each_entry(err, &line->chains, node) {
		guard(mutex)(&tlc_core(err->chain)->lock);

		if (tlc_any_fault(err->chain, false))
			count += tlc_count_writes(err->chain);
	}

	return count;
}

/* An interrupt that has come counts, however long its thread takes to run. */
static bool tlc_line_fired(struct tlc_line *line)
{
	synchronize_irq(line->irq);

	return completion_done(&line->fired);
}

static enum tlc_line_state tlc_line_state(struct tlc_line *line)
{
	unsigned int provocations = tlc_line_provocations(line);
	struct tlc_err *err;

	for (int i = 0; i < TLC_TEST_IDLE_TRIES; i++) {
		list_for_each_entry(err, &line->chains, node)
			if (tlc_line_check(err))
				return TLC_LINE_HELD;

		reinit_completion(&line->fired);
		tlc_line_enable(line);
		fsleep(TLC_TEST_IDLE_US);
		if (!tlc_line_fired(line))
			return TLC_LINE_IDLE;
	}

	/* Edges that keep coming are those of a fault that keeps coming back. */
	if (irq_get_trigger_type(line->irq) & IRQ_TYPE_EDGE_BOTH)
		return TLC_LINE_HELD;

	return tlc_line_provocations(line) == provocations ? TLC_LINE_STUCK : TLC_LINE_HELD;
}

/* Returns 1 if the interrupt came, 0 if not, or an error. */
static int tlc_provoke(struct tlc_line *line, struct tlc_chain *chain, unsigned int chip,
		       unsigned int ms)
{
	bool arrived;
	int ret;

	reinit_completion(&line->fired);
	tlc_line_enable(line);

	ret = tlc_force_err(chain, chip, true);
	if (ret)
		return ret;

	arrived = wait_for_completion_timeout(&line->fired, msecs_to_jiffies(ms)) ||
		  tlc_line_fired(line);

	return tlc_force_err(chain, chip, false) ?: arrived;
}

static int tlc_test_line(struct tlc_line *line, struct tlc_chain *chain, bool probing)
{
	unsigned int patience = TLC_TEST_PATIENCE_MS;
	enum tlc_line_state state;
	int ret;

	guard(mutex)(&line->lock);

	state = tlc_line_state(line);

	/* At boot it may be a chip whose own driver has yet to come that holds it. */
	if (state == TLC_LINE_STUCK && probing) {
		dev_warn(chain->dev, "ERR is low for no known reason, and was not tested\n");
		return 0;
	}

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		ret = 0;
		if (state == TLC_LINE_IDLE)
			ret = tlc_provoke(line, chain, chip, TLC_TEST_TIMEOUT_MS);

		/* A fault that has come since leaves no edge to be made, so look again. */
		if (!ret && state == TLC_LINE_IDLE) {
			state = tlc_line_state(line);
			if (state == TLC_LINE_IDLE)
				ret = tlc_provoke(line, chain, chip, patience);
			if (state == TLC_LINE_IDLE && !ret)
				patience = TLC_TEST_TIMEOUT_MS;
		}
		if (ret < 0)
			return ret;

		guard(tlc)(chain);

		/* A line that a fault holds low shows nothing, so an earlier failure stands. */
		if (state == TLC_LINE_HELD ? chain->chips[chip].faults & BIT(TLC_SELF_TEST) : !ret)
			tlc_fail_test(chain, chip);
	}

	return 0;
}

/* Have each chip pull ERR low in turn, to prove the wire. */
int tlc_err_test(struct tlc_chain *chain, bool probing)
{
	struct tlc_err *err = tlc_core(chain)->err;
	int ret;

	if (!err || !chain->desc->force_err)
		return 0;

	ret = tlc_test_line(err->line, chain, probing);
	tlc_err_kick(chain);

	return ret;
}
