// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: polls, and scans on request. */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "diagnosis/scan.h"
#include "diagnosis/verdicts.h"
#include "light/flush.h"

#define TLC_DEFAULT_POLL_MS	200
#define TLC_REFRESH_MS		1000
#define TLC_WATCH_MS		200U
/* A driver's suspicions can be frequent and wrong, as on a shared bus. */
#define TLC_REQUEST_GAP_MS	100

/**
 * struct tlc_scan - when a chain is read; under the chain's lock
 * @chain: the chain
 * @lock: one scan or self-test at a time, its waits included
 * @allowed: the chips may be read
 * @wait: cuts the wait of a scan short when @allowed is cleared
 * @masked: see tlc_watch_faults()
 * @watching: polls run until a fault has gone
 * @poll_ms: the interval that was asked for
 * @next_poll: when the next poll is due, in jiffies
 * @poll_work: the periodic scan
 * @next_request: when a driver may next have a scan, in jiffies
 * @request_work: the scan that a driver asked for
 */
struct tlc_scan {
	struct tlc_chain *chain;
	struct mutex lock; /* a scan or self-test */
	bool allowed;
	wait_queue_head_t wait;
	bool masked;
	bool watching;
	unsigned int poll_ms;
	unsigned long next_poll;
	struct delayed_work poll_work;
	unsigned long next_request;
	struct delayed_work request_work;
};

struct mutex *tlc_scan_lock(struct tlc_chain *chain)
{
	return &tlc_core(chain)->scan->lock;
}

bool tlc_may_read(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->scan->allowed);
}

int tlc_wait(struct tlc_chain *chain, u64 ns)
{
	struct tlc_core *core = tlc_core(chain);

	mutex_unlock(&core->lock);
	tlc_publish(chain);
	wait_event_hrtimeout(core->scan->wait, !tlc_may_read(chain), ns_to_ktime(ns));
	mutex_lock(&core->lock);

	if (!tlc_may_read(chain))
		return -ECANCELED;

	return tlc_in_outage(chain) ? -EIO : 0;
}
EXPORT_SYMBOL_GPL(tlc_wait);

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
	if (!scan->allowed || !tlc_poll_ms(scan) || delayed_work_pending(&scan->poll_work))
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

void tlc_watch_faults(struct tlc_chain *chain, bool on)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;
	unsigned int before = tlc_poll_ms(scan);

	/* ERR tells when a fault comes, but never when it goes. */
	scan->masked = on;
	WRITE_ONCE(scan->watching, tlc_has_err(chain) && (on || tlc_any_fault(chain, false)));
	if (tlc_poll_ms(scan) != before)
		tlc_restart_polls(scan);
}
EXPORT_SYMBOL_GPL(tlc_watch_faults);

/* A write can find a fault too, or end one. */
static void tlc_scan_fault(void *data, const struct tlc_event *event)
{
	struct tlc_scan *scan = data;

	if (event->present == READ_ONCE(scan->watching) || !tlc_has_err(scan->chain))
		return;

	guard(mutex)(&tlc_core(scan->chain)->lock);
	tlc_watch_faults(scan->chain, scan->masked);
}

static const struct tlc_listener tlc_scan_listener = { .fault = tlc_scan_fault };

/* Run a driver operation that reads, and deal with whatever it returns. */
int tlc_read_chips(struct tlc_chain *chain, int (*op)(struct tlc_chain *chain))
{
	bool restore, was_down = chain->link_down;
	int ret;

	if (!tlc_may_read(chain))
		return -ECANCELED;

	/* A bad link hides a reset, and may have latched anything. */
	ret = tlc_flush(chain, was_down ? TLC_EVERYTHING : 0);
	if (ret)
		return ret;

	ret = op(chain);
	if (!ret || ret == -EBADMSG) {
		tlc_report_link(chain, ret);
		tlc_watch_faults(chain, tlc_core(chain)->scan->masked);

		/* A driver that has lost track of its chips keeps them dark until a restore. */
		restore = ret && (!was_down || chain->keep_dark);

		return tlc_flush(chain, restore ? TLC_EVERYTHING : 0);
	}

	if (ret != -ECANCELED)
		tlc_restore(chain, ret);

	return ret;
}

/* Returns once the verdicts are published. */
int tlc_scan_now(struct tlc_chain *chain)
{
	int ret;

	guard(mutex)(tlc_scan_lock(chain));

	scoped_guard(mutex, &tlc_core(chain)->lock)
		ret = tlc_read_chips(chain, chain->desc->scan);
	tlc_publish_wait(chain);

	return ret;
}

/* An outage is the flush's to end, at its own pace. The watch is for what outlasts it. */
static bool tlc_watch_waits(struct tlc_scan *scan)
{
	guard(mutex)(&tlc_core(scan->chain)->lock);

	return tlc_in_outage(scan->chain) && tlc_poll_ms(scan) != scan->poll_ms;
}

static void tlc_poll_work(struct work_struct *work)
{
	struct tlc_scan *scan = container_of(work, struct tlc_scan, poll_work.work);
	struct tlc_chain *chain = scan->chain;

	if (chain->readable && !tlc_watch_waits(scan))
		tlc_scan_now(chain);

	guard(tlc)(chain);

	/* Nothing tells of a reset on a write-only chain, so assume one. */
	if (!chain->readable && scan->allowed)
		tlc_flush(chain, TLC_EVERYTHING);

	tlc_queue_poll(scan);
}

unsigned int tlc_poll_interval(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->scan->poll_ms);
}

void tlc_set_poll_interval(struct tlc_chain *chain, unsigned int ms)
{
	struct tlc_core *core = tlc_core(chain);

	guard(mutex)(&core->lock);

	WRITE_ONCE(core->scan->poll_ms, ms);
	tlc_restart_polls(core->scan);
}

void tlc_request_scan(struct tlc_chain *chain)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;

	lockdep_assert_held(&tlc_core(chain)->lock);

	if (!scan->allowed || !chain->readable || delayed_work_pending(&scan->request_work))
		return;

	/* The range test stays right however long ago the last request was. */
	if (!time_in_range(scan->next_request, jiffies,
			   jiffies + msecs_to_jiffies(TLC_REQUEST_GAP_MS)))
		scan->next_request = jiffies;

	tlc_queue_scan(&scan->request_work, scan->next_request);
	scan->next_request += msecs_to_jiffies(TLC_REQUEST_GAP_MS);
}
EXPORT_SYMBOL_GPL(tlc_request_scan);

static void tlc_request_work(struct work_struct *work)
{
	tlc_scan_now(container_of(work, struct tlc_scan, request_work.work)->chain);
}

void tlc_scan_start(struct tlc_chain *chain)
{
	struct tlc_core *core = tlc_core(chain);

	guard(mutex)(&core->lock);

	WRITE_ONCE(core->scan->allowed, true);
	tlc_restart_polls(core->scan);
}

void tlc_scan_stop(struct tlc_chain *chain)
{
	struct tlc_scan *scan = tlc_core(chain)->scan;

	scoped_guard(mutex, &tlc_core(chain)->lock)
		WRITE_ONCE(scan->allowed, false);

	wake_up_all(&scan->wait);
	cancel_delayed_work_sync(&scan->poll_work);
	cancel_delayed_work_sync(&scan->request_work);

	/* One that was started from sysfs may still be on its way out. */
	guard(mutex)(&scan->lock);
}

int tlc_scan_init(struct tlc_chain *chain)
{
	struct tlc_scan *scan = devm_kzalloc(chain->dev, sizeof(*scan), GFP_KERNEL);
	int ret;

	if (!scan)
		return -ENOMEM;

	tlc_core(chain)->scan = scan;
	scan->chain = chain;
	init_waitqueue_head(&scan->wait);
	INIT_DELAYED_WORK(&scan->poll_work, tlc_poll_work);
	INIT_DELAYED_WORK(&scan->request_work, tlc_request_work);

	/* Chips that report nothing are polled only to give them their picture back. */
	if (!chain->scan_blinks)
		scan->poll_ms = chain->chip_faults & ~BIT(TLC_LINK) ? TLC_DEFAULT_POLL_MS :
								      TLC_REFRESH_MS;

	ret = tlc_read_u32(chain, dev_fwnode(chain->dev), "poll-interval", 0, TLC_MAX_POLL_MS,
			   &scan->poll_ms);

	/* A refresh that finds nothing is not worth a blink. */
	if (!chain->readable && chain->scan_blinks)
		scan->poll_ms = 0;

	return ret ?: devm_mutex_init(chain->dev, &scan->lock) ?:
	       tlc_listen(chain, &tlc_scan_listener, scan);
}
