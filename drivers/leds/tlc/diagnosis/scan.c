// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: when the chips are scanned. */

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/workqueue.h>

#include "diagnosis/reading.h"
#include "diagnosis/scan.h"
#include "diagnosis/verdicts.h"
#include "light/flush.h"
#include "light/vsync.h"

#define TLC_DEFAULT_POLL_MS	200
#define TLC_REFRESH_MS		1000
#define TLC_WATCH_MS		200U
/* A driver's suspicions can be frequent and wrong, as on a shared bus. */
#define TLC_REQUEST_GAP_MS	100
/* Scans for flashes between two polls. A running light would keep the bus busy with them. */
#define TLC_MAX_CATCHES		2

/**
 * struct tlc_scan - when a chain is read; under the chain's lock
 * @chain: the chain
 * @lock: one scan or self-test at a time, its waits included
 * @report: what they see; under @lock
 * @watching: polls run until a fault has gone
 * @poll_ms: the interval that was asked for
 * @next_poll: when the next poll is due, in jiffies
 * @poll_work: the periodic scan
 * @next_request: when a driver may next have a scan, in jiffies
 * @request_work: a scan that is not a poll
 * @awaiting: a flash of one of @missed is to get a scan
 * @catches: how many have got one since the last poll
 * @missed: for each chip, the outputs that have blinked, and that no scan has since found lit
 */
struct tlc_scan {
	struct tlc_chain *chain;
	struct mutex lock; /* a scan or self-test */
	struct tlc_report *report;
	bool watching;
	unsigned int poll_ms;
	unsigned long next_poll;
	struct delayed_work poll_work;
	unsigned long next_request;
	struct delayed_work request_work;
	bool awaiting;
	unsigned int catches;
	u32 missed[];
};

struct mutex *tlc_scan_lock(struct tlc_chain *chain)
{
	return &tlc_core(chain)->scan->lock;
}

struct tlc_report *tlc_scan_report(struct tlc_chain *chain)
{
	return tlc_core(chain)->scan->report;
}

static void tlc_queue_scan(struct delayed_work *work, unsigned long when)
{
	unsigned long now = jiffies;

	queue_delayed_work(system_long_wq, work, time_after(when, now) ? when - now : 0);
}

static unsigned int tlc_poll_ms(const struct tlc_scan *scan)
{
	return scan->watching ? min_not_zero(scan->poll_ms, TLC_WATCH_MS) : scan->poll_ms;
}

/* Polls keep to a grid, so that the time they take does not stretch the interval. */
static void tlc_queue_poll(struct tlc_scan *scan)
{
	if (!tlc_may_read(scan->chain) || !tlc_poll_ms(scan) ||
	    delayed_work_pending(&scan->poll_work))
		return;

	scan->next_poll += msecs_to_jiffies(tlc_poll_ms(scan));
	if (time_before_eq(scan->next_poll, jiffies))
		scan->next_poll = jiffies + 1;

	tlc_queue_scan(&scan->poll_work, scan->next_poll);
}

static void tlc_restart_polls(struct tlc_scan *scan)
{
	lockdep_assert_held(&tlc_core(scan->chain)->lock);

	cancel_delayed_work(&scan->poll_work);
	scan->next_poll = jiffies;
	tlc_queue_poll(scan);
}

void tlc_request_scan(struct tlc_chain *chain)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;

	lockdep_assert_held(&tlc_core(chain)->lock);

	if (!tlc_may_read(chain) || !chain->readable || delayed_work_pending(&scan->request_work))
		return;

	/* The range test stays right however long ago the last request was. */
	if (!time_in_range(scan->next_request, jiffies,
			   jiffies + msecs_to_jiffies(TLC_REQUEST_GAP_MS)))
		scan->next_request = jiffies;

	tlc_queue_scan(&scan->request_work, scan->next_request);
	scan->next_request += msecs_to_jiffies(TLC_REQUEST_GAP_MS);
}

/* ERR tells when a fault comes, but never when it goes. So poll for that, even with polling off. */
static void tlc_watch_faults(struct tlc_chain *chain)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;
	unsigned int before = tlc_poll_ms(scan);

	scan->watching = tlc_has_err(chain) &&
			 (tlc_masks_faults(chain) || tlc_any_fault(chain, false));
	if (tlc_poll_ms(scan) != before)
		tlc_restart_polls(scan);
}

/* BIT() of each of a chip's outputs on which a fault can be seen. */
static u32 tlc_diagnosed(const struct tlc_chain *chain, unsigned int chip)
{
	u32 outputs = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++) {
		const struct tlc_lamp *lamp = tlc_output(chain, chip, slot)->lamp;

		if (lamp && lamp->faults && chain->readable)
			outputs |= BIT(slot);
	}

	return outputs;
}

/*
 * An LED that blinks in step with the polls would never be judged. Scan at its next flash,
 * however many polls away that is. If scans ran short, those that got none go first.
 */
static void tlc_await_flash(struct tlc_scan *scan)
{
	bool ran_short = scan->catches == TLC_MAX_CATCHES;
	struct tlc_chain *chain = scan->chain;

	scan->catches = 0;
	scan->awaiting = false;
	for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
		struct tlc_chip *c = &chain->chips[chip];
		u32 missed = scan->missed[chip] | (ran_short ? 0 : c->flashed);

		c->flashed &= ~missed;
		scan->missed[chip] = missed & tlc_diagnosed(chain, chip) &
				     ~tlc_stayed_lit(chain, chip);
		scan->awaiting |= scan->missed[chip];
	}
}

static void tlc_catch_flash(struct tlc_scan *scan)
{
	const struct tlc_chip *chips = scan->chain->chips;
	bool caught = false;

	for (unsigned int chip = 0; chip < scan->chain->num_chips; chip++) {
		u32 flashing = scan->missed[chip] & chips[chip].flashed & chips[chip].lit;

		scan->missed[chip] &= ~flashing;
		caught |= flashing;
	}

	if (caught && tlc_may_read(scan->chain)) {
		mod_delayed_work(system_long_wq, &scan->request_work, 0);
		scan->awaiting = ++scan->catches < TLC_MAX_CATCHES;
	}
}

/* A write can find a fault too, and a failure to write is one. */
static void tlc_flushed(struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;
	unsigned int reports = tlc_count_reports(chain);

	tlc_believe(chain, report);
	tlc_report_link(chain, chain->link_down);

	if (report->wants_scan)
		tlc_request_scan(chain);
	if (scan->awaiting)
		tlc_catch_flash(scan);

	if (tlc_count_reports(chain) != reports) {
		tlc_watch_faults(chain);
		tlc_publish_soon(chain);
	}
}

/* As tlc_take_reading(). Returns once the verdicts are published. */
int tlc_read_and_watch(struct tlc_chain *chain, struct tlc_report *report, enum tlc_purpose purpose)
{
	int ret = tlc_take_reading(chain, report, purpose);

	scoped_guard(tlc, chain) {
		tlc_watch_faults(chain);
		if (report->wants_scan)
			tlc_request_scan(chain);
	}
	tlc_publish(chain);

	return ret;
}

/* A link that is down is a fault that has been reported, and no error of the scan's. */
static int tlc_scan(struct tlc_chain *chain, bool in_step)
{
	int ret = 0;

	if (mutex_lock_interruptible(tlc_scan_lock(chain)))
		return -ERESTARTSYS;

	if (in_step) {
		guard(tlc)(chain);
		ret = tlc_flush_in_step(chain, NULL);
	}

	ret = ret ?: tlc_read_and_watch(chain, tlc_scan_report(chain), TLC_SCAN);
	mutex_unlock(tlc_scan_lock(chain));

	return ret == -EBADMSG ? 0 : ret;
}

/* The caller wants verdicts on the picture that it has set, which may be waiting for vsync. */
int tlc_scan_now(struct tlc_chain *chain)
{
	return tlc_scan(chain, true);
}

/* The flush retries after a failure, at its own pace. A watch must not hurry that. */
static bool tlc_watch_waits(struct tlc_scan *scan)
{
	guard(tlc)(scan->chain);

	return tlc_in_outage(scan->chain) && tlc_poll_ms(scan) != scan->poll_ms;
}

static void tlc_poll_work(struct work_struct *work)
{
	struct tlc_scan *scan = container_of(work, struct tlc_scan, poll_work.work);
	struct tlc_chain *chain = scan->chain;

	if (chain->readable && !tlc_watch_waits(scan))
		tlc_scan(chain, false);

	guard(tlc)(chain);

	/* Nothing tells of a reset on a write-only chain, so assume one. */
	if (!chain->readable && tlc_may_read(chain))
		tlc_flush(chain, TLC_EVERYTHING);
	else
		tlc_await_flash(scan);

	tlc_queue_poll(scan);
}

static void tlc_request_work(struct work_struct *work)
{
	tlc_scan(container_of(work, struct tlc_scan, request_work.work)->chain, false);
}

unsigned int tlc_poll_interval(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->scan->poll_ms);
}

void tlc_set_poll_interval(struct tlc_chain *chain, unsigned int ms)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;

	guard(tlc)(chain);

	WRITE_ONCE(scan->poll_ms, ms);
	scan->awaiting = false;
	tlc_restart_polls(scan);
}

void tlc_scan_start(struct tlc_chain *chain)
{
	guard(tlc)(chain);

	tlc_allow_reading(chain, true);
	tlc_restart_polls(tlc_core(chain)->scan);
}

void tlc_scan_stop(struct tlc_chain *chain)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;

	scoped_guard(tlc, chain)
		tlc_allow_reading(chain, false);

	cancel_delayed_work_sync(&scan->poll_work);
	cancel_delayed_work_sync(&scan->request_work);

	/* One that was started from sysfs may still be on its way out. */
	guard(mutex)(&scan->lock);
}

int tlc_scan_init(struct tlc_chain *chain)
{
	struct tlc_scan *scan;
	int ret;

	scan = devm_kzalloc(chain->dev, struct_size(scan, missed, chain->num_chips), GFP_KERNEL);
	if (!scan)
		return -ENOMEM;

	scan->report = tlc_report_alloc(chain);
	if (!scan->report)
		return -ENOMEM;

	tlc_core(chain)->scan = scan;
	scan->chain = chain;
	INIT_DELAYED_WORK(&scan->poll_work, tlc_poll_work);
	INIT_DELAYED_WORK(&scan->request_work, tlc_request_work);
	tlc_flush_observe(chain, tlc_flushed);

	/* Chips that report nothing are polled only to give them their picture back. */
	if (!chain->scan_blinks)
		scan->poll_ms = tlc_reports_faults(chain) ? TLC_DEFAULT_POLL_MS : TLC_REFRESH_MS;

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), "poll-interval", 0, TLC_MAX_POLL_MS,
			   &scan->poll_ms);

	if (!tlc_can_poll(chain))
		scan->poll_ms = 0;

	return ret ?: devm_mutex_init(chain->dev, &scan->lock);
}
