// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the record of verdicts.
 *
 * Verdicts are reported with the chain locked. What has changed is published to the
 * listeners later, a fault that has already gone again included. That can take long, so
 * it is done with the chain unlocked, and never at real-time priority.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/list.h>
#include <linux/sched.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "diagnosis/verdicts.h"
#include "light/flush.h"
#include "trace.h"

/**
 * struct tlc_record - the faults of a lamp or a chip, as BIT()s
 * @glimpsed: reported since they were last published; under the report lock
 * @present: what the listeners have been told
 * @seen: what they have been told since it was last cleared
 * @culprit: the output that a lamp's events name
 * @judged: a lamp has been found sound
 */
struct tlc_record {
	u16 glimpsed;
	u16 present;
	u16 seen;
	u16 culprit;
	bool judged;
};

struct tlc_subscription {
	struct list_head node;
	const struct tlc_listener *listener;
	void *data;
};

/**
 * struct tlc_verdicts - the verdicts on a chain
 * @chain: the chain
 * @work: publishes
 * @reports: counts the reports that changed something; under the chain's lock
 * @test_failed: BIT_ULL() of each chip that the running self-test has found bad; likewise
 * @test_void: that test has not been able to tell; likewise
 * @test_result: of the last self-test; likewise
 * @report_lock: covers verdicts on their way from the chain's lock to @record_lock
 * @news: there may be reports to publish
 * @record_lock: covers the rest
 * @publishing: the listeners are ready
 * @subscriptions: the listeners, in the order in which they came
 * @records: one for each chip, then one for each lamp
 */
struct tlc_verdicts {
	struct tlc_chain *chain;
	struct work_struct work;
	unsigned int reports;
	u64 test_failed;
	bool test_void;
	enum tlc_test_result test_result;
	spinlock_t report_lock; /* what is reported */
	bool news;
	struct mutex record_lock; /* what is published */
	bool publishing;
	struct list_head subscriptions;
	struct tlc_record records[];
};

const char *const tlc_health_names[TLC_NUM_HEALTH] = {
	[TLC_UNKNOWN] = "unknown",
	[TLC_OK] = "ok",
	[TLC_OPEN] = "open",
	[TLC_SHORT] = "short",
	[TLC_GROUND] = "ground",
	[TLC_ADJACENT] = "adjacent",
	[TLC_FAILED] = "failed",
};

const char *const tlc_chip_fault_files[TLC_NUM_CHIP_FAULTS] = {
	[TLC_OVERHEAT_WARNING] = "fault_overheat_warning",
	[TLC_OVERHEAT] = "fault_overheat",
	[TLC_REFERENCE] = "fault_reference",
	[TLC_SUPPLY] = "fault_supply",
	[TLC_CLOCK] = "fault_clock",
	[TLC_RESET] = "fault_reset",
	[TLC_LINK] = "fault_link",
	[TLC_COMMAND] = "fault_command",
	[TLC_SELF_TEST] = "fault_self_test",
};

static struct tlc_record *tlc_chip_record(const struct tlc_chain *chain, unsigned int chip)
{
	return &tlc_core(chain)->verdicts->records[chip];
}

static struct tlc_record *tlc_lamp_record(const struct tlc_chain *chain,
					  const struct tlc_lamp *lamp)
{
	return tlc_chip_record(chain, chain->num_chips + (lamp - chain->lamps));
}

/* With the report lock held: something has changed, and @faults have appeared. */
static void tlc_note(struct tlc_verdicts *verdicts, struct tlc_record *record, unsigned int faults)
{
	record->glimpsed |= faults;
	WRITE_ONCE(verdicts->reports, verdicts->reports + 1);
	WRITE_ONCE(verdicts->news, true);
}

static unsigned int tlc_output_faults(const struct tlc_output *output)
{
	return (output->verdict >= TLC_OPEN ? BIT(output->verdict) : 0) |
	       (output->adjacent ? BIT(TLC_ADJACENT) : 0);
}

static void tlc_report_output(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
			      enum tlc_health verdict, bool adjacent)
{
	struct tlc_verdicts *verdicts = tlc_core(chain)->verdicts;
	struct tlc_output *output = tlc_output(chain, chip, slot);

	lockdep_assert_held(&tlc_core(chain)->lock);

	if (!output->lamp || (output->verdict == verdict && output->adjacent == adjacent))
		return;

	trace_tlc_verdict(chain->dev, chip, slot,
			  tlc_health_names[adjacent > output->adjacent ? TLC_ADJACENT : verdict]);

	spin_lock(&verdicts->report_lock);
	output->verdict = verdict;
	output->adjacent = adjacent;
	tlc_note(verdicts, tlc_lamp_record(chain, output->lamp), tlc_output_faults(output));
	spin_unlock(&verdicts->report_lock);
}

void tlc_report_led(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
		    enum tlc_health verdict)
{
	tlc_report_output(chain, chip, slot, verdict, tlc_output(chain, chip, slot)->adjacent);
}

void tlc_report_adjacent(struct tlc_chain *chain, unsigned int chip, u32 bridged)
{
	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		tlc_report_output(chain, chip, slot, tlc_output(chain, chip, slot)->verdict,
				  bridged & BIT(slot));
}

/* @faults has a BIT() for each &enum tlc_chip_fault. */
void tlc_report_chip(struct tlc_chain *chain, unsigned int chip, unsigned int faults, bool present)
{
	struct tlc_verdicts *verdicts = tlc_core(chain)->verdicts;
	struct tlc_chip *c = &chain->chips[chip];
	unsigned long changed = faults & (present ? ~c->faults : c->faults);
	unsigned int fault;

	lockdep_assert_held(&tlc_core(chain)->lock);

	if (!changed)
		return;

	for_each_set_bit(fault, &changed, TLC_NUM_CHIP_FAULTS)
		trace_tlc_chip_fault(chain->dev, chip, tlc_chip_fault_name(fault), present);

	spin_lock(&verdicts->report_lock);
	c->faults ^= changed;
	tlc_note(verdicts, tlc_chip_record(chain, chip), c->faults & changed);
	spin_unlock(&verdicts->report_lock);
}

/*
 * Every reply passes through every chip, so a broken link is the whole chain's. The
 * same fault stands for chips that cannot be driven.
 */
void tlc_report_link(struct tlc_chain *chain, bool down)
{
	bool present = down || tlc_in_outage(chain);

	chain->link_down = down;
	if (present == !!(chain->chips[0].faults & BIT(TLC_LINK)))
		return;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc_report_chip(chain, chip, BIT(TLC_LINK), present);
}

/* With @of_tests, also those that only a self-test finds and ends. */
bool tlc_any_fault(const struct tlc_chain *chain, bool of_tests)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (chain->chips[chip].faults & ~(of_tests ? 0 : BIT(TLC_SELF_TEST)))
			return true;

	for (unsigned int index = 0; index < tlc_num_outputs(chain); index++)
		if (tlc_output_faults(&chain->outputs[index]) & ~(of_tests ? 0 : BIT(TLC_ADJACENT)))
			return true;

	return false;
}

void tlc_begin_test(struct tlc_chain *chain)
{
	tlc_core(chain)->verdicts->test_failed = 0;
	tlc_core(chain)->verdicts->test_void = false;
}

void tlc_fail_test(struct tlc_chain *chain, unsigned int chip)
{
	tlc_core(chain)->verdicts->test_failed |= BIT_ULL(chip);
}

void tlc_void_test(struct tlc_chain *chain)
{
	tlc_core(chain)->verdicts->test_void = true;
}

/* A test that was not @complete can find a chip bad, but not good. */
void tlc_report_test(struct tlc_chain *chain, bool complete)
{
	struct tlc_verdicts *verdicts = tlc_core(chain)->verdicts;

	complete &= !verdicts->test_void;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		bool failed = verdicts->test_failed & BIT_ULL(chip);

		if (complete || failed)
			tlc_report_chip(chain, chip, BIT(TLC_SELF_TEST), failed);
	}

	WRITE_ONCE(verdicts->test_result,
		   complete && !tlc_any_fault(chain, true) ? TLC_TEST_PASS : TLC_TEST_FAIL);
}

enum tlc_test_result tlc_test_result(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->verdicts->test_result);
}

unsigned int tlc_count_reports(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->verdicts->reports);
}

/* Each fault that some lamp of the LED can be seen to have. */
unsigned int tlc_led_faults(const struct tlc_led *led)
{
	unsigned int faults = 0;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		faults |= led->lamps[i].faults;

	return faults;
}

unsigned int tlc_led_faults_seen(const struct tlc_led *led)
{
	unsigned int seen = 0;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		seen |= READ_ONCE(tlc_lamp_record(led->chain, &led->lamps[i])->seen);

	return seen;
}

/* Those that it has now; or if @seen, also those since they were last cleared. */
unsigned int tlc_chip_faults(const struct tlc_chain *chain, unsigned int chip, bool seen)
{
	const struct tlc_record *record = tlc_chip_record(chain, chip);

	return seen ? READ_ONCE(record->seen) : READ_ONCE(record->present);
}

/* An LED is only as good as its worst colour. */
enum tlc_health tlc_led_verdict(const struct tlc_led *led)
{
	const struct tlc_record *records = tlc_lamp_record(led->chain, led->lamps);
	unsigned int present = 0;
	bool judged = true;

	for (unsigned int i = 0; i < led->num_lamps; i++) {
		present |= READ_ONCE(records[i].present);
		judged &= READ_ONCE(records[i].judged);
	}

	if (present)
		return __ffs(present & ~BIT(TLC_ADJACENT) ?: present);

	return judged ? TLC_OK : TLC_UNKNOWN;
}

static bool tlc_link_published(const struct tlc_chain *chain)
{
	return tlc_chip_faults(chain, 0, false) & BIT(TLC_LINK);
}

enum tlc_health tlc_led_health(const struct tlc_led *led)
{
	return tlc_link_published(led->chain) ? TLC_UNKNOWN : tlc_led_verdict(led);
}

static void tlc_clear(struct tlc_chain *chain, struct tlc_record *records, unsigned int count)
{
	guard(mutex)(&tlc_core(chain)->verdicts->record_lock);

	for (unsigned int i = 0; i < count; i++)
		WRITE_ONCE(records[i].seen, records[i].present);
}

void tlc_clear_led_faults(struct tlc_led *led)
{
	tlc_clear(led->chain, tlc_lamp_record(led->chain, led->lamps), led->num_lamps);
}

void tlc_clear_chip_faults(struct tlc_chain *chain, unsigned int chip)
{
	tlc_clear(chain, tlc_chip_record(chain, chip), 1);
}

static void tlc_announce_health(struct tlc_led *led)
{
	struct tlc_subscription *sub;

	list_for_each_entry(sub, &tlc_core(led->chain)->verdicts->subscriptions, node)
		if (sub->listener->health)
			sub->listener->health(led);
}

static void tlc_announce(struct tlc_chain *chain, struct tlc_led *led, unsigned int index,
			 unsigned long faults, bool present)
{
	struct tlc_event event = { .led = led, .present = present };
	struct tlc_subscription *sub;

	for_each_set_bit(event.fault, &faults, BITS_PER_TYPE(u16)) {
		event.chip = tlc_chip_of(chain, index);
		event.slot = tlc_slot_of(chain, index);
		if (led)
			tlc_announce_health(led);

		list_for_each_entry(sub, &tlc_core(chain)->verdicts->subscriptions, node)
			if (sub->listener->fault)
				sub->listener->fault(sub->data, &event);

		/* Give whoever reads the events a chance to keep up. */
		cond_resched();
	}
}

/*
 * Publish @present, and on the way the faults in @glimpsed that have already
 * gone. The record, which the files show, is always ahead of the events.
 */
static void tlc_publish_record(struct tlc_chain *chain, struct tlc_led *led,
			       struct tlc_record *record, unsigned int present,
			       unsigned int glimpsed, unsigned int culprit)
{
	unsigned int before = record->present;
	unsigned int brief = glimpsed & ~present & ~before;

	WRITE_ONCE(record->seen, record->seen | present | brief);
	WRITE_ONCE(record->present, present | brief);
	tlc_announce(chain, led, record->culprit, before & ~present, false);

	if (!(before & present) && (present | brief))
		record->culprit = culprit;
	tlc_announce(chain, led, record->culprit, (present & ~before) | brief, true);

	WRITE_ONCE(record->present, present);
	tlc_announce(chain, led, record->culprit, brief, false);
}

static void tlc_publish_lamp(struct tlc_chain *chain, struct tlc_led *led, struct tlc_lamp *lamp)
{
	unsigned int index, glimpsed, present = 0, culprit = lamp->first;
	struct tlc_record *record = tlc_lamp_record(chain, lamp);
	enum tlc_health before = tlc_led_health(led);
	bool judged = false;

	scoped_guard(spinlock, &tlc_core(chain)->verdicts->report_lock) {
		glimpsed = record->glimpsed;
		record->glimpsed = 0;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			const struct tlc_output *output = &chain->outputs[index];

			if (!present && tlc_output_faults(output))
				culprit = index;
			present |= tlc_output_faults(output);
			judged |= output->verdict == TLC_OK;
		}
	}

	/* In this order, a lamp that goes from fault to fault never reads as ok. */
	if (!present)
		WRITE_ONCE(record->judged, judged);
	tlc_publish_record(chain, led, record, present, glimpsed, culprit);

	if (tlc_led_health(led) != before)
		tlc_announce_health(led);
}

static void tlc_publish_chips(struct tlc_chain *chain)
{
	bool link_was_down = tlc_link_published(chain);

	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_record *record = tlc_chip_record(chain, chip);
		unsigned int present, glimpsed;

		scoped_guard(spinlock, &tlc_core(chain)->verdicts->report_lock) {
			present = chain->chips[chip].faults;
			glimpsed = record->glimpsed;
			record->glimpsed = 0;
		}

		tlc_publish_record(chain, NULL, record, present, glimpsed,
				   chip * chain->desc->num_slots);
	}

	if (tlc_link_published(chain) != link_was_down)
		tlc_for_each_led(chain)
			tlc_announce_health(led);
}

static void tlc_publish_news(struct tlc_chain *chain)
{
	struct tlc_verdicts *verdicts = tlc_core(chain)->verdicts;
	bool link_was_down;

	guard(mutex)(&verdicts->record_lock);

	if (!verdicts->publishing || !READ_ONCE(verdicts->news))
		return;

	scoped_guard(spinlock, &verdicts->report_lock)
		WRITE_ONCE(verdicts->news, false);

	/* A dead link hides the verdicts, so announce them while it is up. */
	link_was_down = tlc_link_published(chain);
	if (link_was_down)
		tlc_publish_chips(chain);

	tlc_for_each_led(chain)
		for (unsigned int i = 0; i < led->num_lamps; i++)
			tlc_publish_lamp(chain, led, &led->lamps[i]);

	if (!link_was_down)
		tlc_publish_chips(chain);
}

static void tlc_publish_work(struct work_struct *work)
{
	tlc_publish_news(container_of(work, struct tlc_verdicts, work)->chain);
}

void tlc_publish_soon(struct tlc_chain *chain)
{
	queue_work(system_long_wq, &tlc_core(chain)->verdicts->work);
}

/* Return once all that has been reported is published. */
void tlc_publish(struct tlc_chain *chain)
{
	if (current->policy == SCHED_NORMAL) {
		tlc_publish_news(chain);
		return;
	}

	tlc_publish_soon(chain);
	flush_work(&tlc_core(chain)->verdicts->work);
}

void tlc_set_publishing(struct tlc_chain *chain, bool on)
{
	struct tlc_verdicts *verdicts = tlc_core(chain)->verdicts;

	scoped_guard(mutex, &verdicts->record_lock)
		verdicts->publishing = on;

	tlc_publish(chain);
}

/* During probe. Nothing is published before it ends, or once the chain has stopped. */
int tlc_listen(struct tlc_chain *chain, const struct tlc_listener *listener, void *data)
{
	struct tlc_subscription *sub = devm_kzalloc(chain->dev, sizeof(*sub), GFP_KERNEL);

	if (!sub)
		return -ENOMEM;

	sub->listener = listener;
	sub->data = data;
	list_add_tail(&sub->node, &tlc_core(chain)->verdicts->subscriptions);

	return 0;
}

static void tlc_publish_cancel(void *work)
{
	cancel_work_sync(work);
}

int tlc_verdicts_init(struct tlc_chain *chain)
{
	unsigned int count = chain->num_chips + chain->num_lamps;
	struct tlc_verdicts *verdicts;

	verdicts = devm_kzalloc(chain->dev, struct_size(verdicts, records, count), GFP_KERNEL);
	if (!verdicts)
		return -ENOMEM;

	tlc_core(chain)->verdicts = verdicts;
	verdicts->chain = chain;
	INIT_WORK(&verdicts->work, tlc_publish_work);
	spin_lock_init(&verdicts->report_lock);
	INIT_LIST_HEAD(&verdicts->subscriptions);

	return devm_mutex_init(chain->dev, &verdicts->record_lock) ?:
	       devm_add_action(chain->dev, tlc_publish_cancel, &verdicts->work);
}
