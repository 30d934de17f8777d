// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: when the chips are read.
 */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/property.h>

#include "tlc-core.h"

/* A driver's suspicions can be frequent and wrong, as on a shared bus. */
#define TLC_REQUEST_GAP_MS	100
#define TLC_REFRESH_MS		1000
#define TLC_WATCH_MS		200U

/**
 * tlc_wait() - let time pass in a scan, without holding up the picture
 * @chain: the locked chain, whose bus is not held
 * @ns: how long
 *
 * The chain is unlocked meanwhile, so any other operation but a second scan or
 * a test may run.
 *
 * Return: 0, or an error that the caller must return without using the bus.
 */
int tlc_wait(struct tlc_chain *chain, u64 ns)
{
	struct tlc_core *core = to_tlc_core(chain);

	mutex_unlock(&core->lock);
	tlc_publish(core);
	wait_event_hrtimeout(core->scan_wait, !READ_ONCE(core->scanning), ns_to_ktime(ns));
	mutex_lock(&core->lock);

	if (!core->scanning)
		return -ECANCELED;

	return core->bus_failed ? -EIO : 0;
}
EXPORT_SYMBOL_GPL(tlc_wait);

static void tlc_update_watch(struct tlc_core *core);

/* Run a driver operation that reads, and deal with whatever it returns. */
int tlc_read_chips(struct tlc_core *core, int (*op)(struct tlc_chain *chain))
{
	struct tlc_chain *chain = &core->chain;
	bool was_down = chain->link_down;
	int ret;

	lockdep_assert_held(&core->lock);

	if (!core->scanning)
		return -ECANCELED;

	/* A bad link hides a reset, and may have latched anything. */
	ret = tlc_flush(core, was_down ? TLC_EVERYTHING : 0);
	if (ret)
		return ret;

	ret = op(chain);
	if (!ret || ret == -EBADMSG) {
		tlc_report_link(chain, ret);
		tlc_update_watch(core);

		return tlc_flush(core, ret && !was_down ? TLC_EVERYTHING : 0);
	}

	if (ret != -ECANCELED)
		tlc_restore(core, ret);

	return ret;
}

int tlc_scan(struct tlc_core *core)
{
	int ret;

	guard(mutex)(&core->scan_lock);

	scoped_guard(mutex, &core->lock) {
		ret = tlc_read_chips(core, core->chain.desc->scan);
		if (!ret)
			tlc_irq_resume(core);
	}
	tlc_publish_wait(core);

	return ret;
}

static void tlc_queue_scan(struct delayed_work *work, unsigned long when)
{
	unsigned long now = jiffies;

	queue_delayed_work(system_long_wq, work, time_after(when, now) ? when - now : 0);
}

static unsigned int tlc_poll_ms(const struct tlc_core *core)
{
	return core->watching ? min_not_zero(core->poll_ms, TLC_WATCH_MS) : core->poll_ms;
}

/* Polls keep to a grid, so that the time they take does not stretch the interval. */
static void tlc_queue_poll(struct tlc_core *core)
{
	lockdep_assert_held(&core->lock);

	if (!core->scanning || !tlc_poll_ms(core) || delayed_work_pending(&core->poll_work))
		return;

	core->next_poll += msecs_to_jiffies(tlc_poll_ms(core));
	if (time_before_eq(core->next_poll, jiffies))
		core->next_poll = jiffies + 1;

	tlc_queue_scan(&core->poll_work, core->next_poll);
}

static void tlc_poll_work(struct work_struct *work)
{
	struct tlc_core *core = container_of(work, struct tlc_core, poll_work.work);

	if (core->chain.readable)
		tlc_scan(core);

	guard(tlc)(core);

	/* Nothing tells of a reset on a write-only chain, so assume one. */
	if (!core->chain.readable && core->scanning)
		tlc_flush(core, TLC_EVERYTHING);

	tlc_queue_poll(core);
}

static void tlc_restart_polls(struct tlc_core *core)
{
	cancel_delayed_work(&core->poll_work);
	core->next_poll = jiffies;
	tlc_queue_poll(core);
}

void tlc_set_poll_interval(struct tlc_core *core, unsigned int ms)
{
	guard(mutex)(&core->lock);

	WRITE_ONCE(core->poll_ms, ms);
	tlc_restart_polls(core);
}

/* ERR tells when a fault comes, but never when it goes. */
static void tlc_update_watch(struct tlc_core *core)
{
	unsigned int before = tlc_poll_ms(core);

	lockdep_assert_held(&core->lock);

	core->watching = core->line && (core->masked || tlc_any_fault(&core->chain, false));
	if (tlc_poll_ms(core) != before)
		tlc_restart_polls(core);
}

/**
 * tlc_watch_faults() - have the chips polled for what ERR cannot tell
 * @chain: the locked chain
 * @on: a flag is masked, so that neither its end nor its return would interrupt
 *
 * This overrides a long poll interval, or none, on a chain whose ERR is wired.
 */
void tlc_watch_faults(struct tlc_chain *chain, bool on)
{
	to_tlc_core(chain)->masked = on;
	tlc_update_watch(to_tlc_core(chain));
}
EXPORT_SYMBOL_GPL(tlc_watch_faults);

/**
 * tlc_request_scan() - have the chips scanned soon, even if polling is off
 * @chain: the locked chain
 */
void tlc_request_scan(struct tlc_chain *chain)
{
	struct tlc_core *core = to_tlc_core(chain);

	lockdep_assert_held(&core->lock);

	if (!core->scanning || !chain->readable || delayed_work_pending(&core->request_work))
		return;

	/* The range test stays right however long ago the last request was. */
	if (!time_in_range(core->next_request, jiffies,
			   jiffies + msecs_to_jiffies(TLC_REQUEST_GAP_MS)))
		core->next_request = jiffies;

	tlc_queue_scan(&core->request_work, core->next_request);
	core->next_request += msecs_to_jiffies(TLC_REQUEST_GAP_MS);
}
EXPORT_SYMBOL_GPL(tlc_request_scan);

static void tlc_request_work(struct work_struct *work)
{
	tlc_scan(container_of(work, struct tlc_core, request_work.work));
}

void tlc_scan_init(struct tlc_core *core)
{
	init_waitqueue_head(&core->scan_wait);
	INIT_DELAYED_WORK(&core->poll_work, tlc_poll_work);
	INIT_DELAYED_WORK(&core->request_work, tlc_request_work);
}

/* How often a write-only chain is written again; never, if that would blink it. */
void tlc_scan_choose_refresh(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;

	if (chain->desc->scan_blinks && !chain->fixed_settings)
		core->poll_ms = 0;
	else if (!device_property_present(chain->dev, "poll-interval"))
		core->poll_ms = TLC_REFRESH_MS;
}

void tlc_scan_start(struct tlc_core *core)
{
	guard(mutex)(&core->lock);

	WRITE_ONCE(core->scanning, true);
	tlc_restart_polls(core);
}

void tlc_scan_stop(struct tlc_core *core)
{
	scoped_guard(mutex, &core->lock)
		WRITE_ONCE(core->scanning, false);

	wake_up_all(&core->scan_wait);
	cancel_delayed_work_sync(&core->poll_work);
	cancel_delayed_work_sync(&core->request_work);

	/* One that was started from sysfs may still be on its way out. */
	guard(mutex)(&core->scan_lock);
}
