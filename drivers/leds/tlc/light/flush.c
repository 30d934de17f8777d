// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: bringing the chips up to date, and trying again. */

#include <linux/atomic.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/jiffies.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/workqueue.h>

#include "board/dimmers.h"
#include "board/power.h"
#include "chain.h"
#include "light/flush.h"

/* The least pause between two flushes by the thread. */
#define TLC_BURST_US		200
/* After this long without one, it has left others their share of the CPU. */
#define TLC_REST_MS		100

#define TLC_MIN_RETRY_MS	10U
#define TLC_MAX_RETRY_MS	1000U

/* Attempts at the last picture before suspend or shutdown, which has no later retry. */
#define TLC_LAST_ATTEMPTS	3
/*
 * A flush sends at most three frames: a blink that a failed transfer still owes, a blink
 * merged since then, and the final level.
 */
#define TLC_MAX_ROUNDS		3

/**
 * struct tlc_flush - what is pending for the chips, under the chain's lock
 * @chain: the chain
 * @state: where it is in its life
 * @pending: as for &tlc_desc.write, and %TLC_COLD
 * @finish_at: when the driver is to get %TLC_FINISH; %KTIME_MAX for never
 * @report: what the driver sees as it writes
 * @observer: is given that, and hears of each change to @outage
 * @outage: a transfer, GPIO, PWM or regulator has failed, and no flush has succeeded since
 * @unseen: the chips have been off or unattended, and may have got a reference fault
 * @keep_dark: they hold what must not be shown
 * @primed: the chips have been given a picture since they got power
 * @waking: they have been on, under dimmers that may not be at our levels
 * @blinking: &tlc_chain.picture holds a blink that has yet to be latched
 * @writes: how often the chips have been brought up to date
 * @retry_ms: the pause before @retry_work
 * @retry_work: flushes again after a failure
 * @thread: sends a changed picture; real-time, to go ahead of whatever keeps the CPU busy
 * @asked: it has one to send; under no lock
 */
struct tlc_flush {
	struct tlc_chain *chain;
	enum tlc_state state;
	unsigned int pending;
	ktime_t finish_at;
	struct tlc_report *report;
	void (*observer)(struct tlc_chain *chain, struct tlc_report *report);
	bool outage;
	bool unseen;
	bool keep_dark;
	bool primed;
	bool waking;
	bool blinking;
	unsigned int writes;
	unsigned int retry_ms;
	struct delayed_work retry_work;
	struct task_struct *thread;
	atomic_t asked;
};

void tlc_flush_soon(struct tlc_chain *chain)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;

	if (!atomic_xchg(&flush->asked, 1))
		wake_up_process(flush->thread);
}

enum tlc_state tlc_state(const struct tlc_chain *chain)
{
	return tlc_core(chain)->flush->state;
}

unsigned int tlc_count_writes(const struct tlc_chain *chain)
{
	return tlc_core(chain)->flush->writes;
}

/* Leave @what to the next flush. */
void tlc_mark_pending(struct tlc_chain *chain, unsigned int what)
{
	tlc_core(chain)->flush->pending |= what;
}

bool tlc_in_outage(const struct tlc_chain *chain)
{
	return tlc_core(chain)->flush->outage;
}

/* During probe. @observer is called with the chain locked. */
void tlc_flush_observe(struct tlc_chain *chain,
		       void (*observer)(struct tlc_chain *chain, struct tlc_report *report))
{
	tlc_core(chain)->flush->observer = observer;
}

static void tlc_set_outage(struct tlc_flush *flush, bool outage)
{
	flush->outage = outage;
	tlc_report_begin(flush->report, TLC_WRITE);
	flush->observer(flush->chain, flush->report);
}

/* After a failed transfer, GPIO, PWM or regulator, the chips may hold anything. */
static void tlc_failed(struct tlc_chain *chain, int error)
{
	if (!tlc_in_outage(chain) && __ratelimit(&tlc_core(chain)->log_limit))
		dev_err(chain->dev, "cannot drive the chips: %pe\n", ERR_PTR(error));

	tlc_mark_pending(chain, TLC_EVERYTHING);
	tlc_set_outage(tlc_core(chain)->flush, true);
}

static void tlc_sleep_until(ktime_t when)
{
	s64 us = ktime_us_delta(when, ktime_get());

	if (us >= 0)
		usleep_range(us + 1, us + 10);
}

int tlc_wake_chips(struct tlc_chain *chain)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	int ret = 0;

	if (!tlc_power_is_on(chain)) {
		ret = tlc_power_on(chain);
		flush->primed = false;
		flush->unseen = true;
		flush->waking = chain->scalable && tlc_power_is_inherited(chain);
		tlc_mark_pending(chain, TLC_EVERYTHING);
		if (!tlc_power_is_inherited(chain))
			tlc_mark_pending(chain, TLC_COLD);
	} else if (flush->waking) {
		ret = tlc_dimmers_wake(chain);
		flush->waking = ret;
	}

	return ret;
}

int tlc_reset_if_cold(struct tlc_chain *chain)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	int ret = 0;

	if ((flush->pending & TLC_COLD) && chain->desc->reset)
		ret = chain->desc->reset(chain);
	if (!ret)
		flush->pending &= ~TLC_COLD;

	return ret;
}

/* Find a reference fault before it can overdrive a lamp. A bad link is for a scan to report. */
static int tlc_first_look(struct tlc_flush *flush)
{
	struct tlc_report *report = flush->report;
	struct tlc_chain *chain = flush->chain;
	int ret;

	if (!flush->unseen || !chain->may_need_cap || !chain->readable || chain->link_down)
		return 0;

	tlc_report_begin(report, TLC_FIRST_LOOK);
	for (; (ret = chain->desc->sample(chain, report)) > 0; report->step++)
		tlc_sleep_until(ktime_add_ns(ktime_get(), report->wait_ns));
	flush->observer(chain, report);

	return ret == -EBADMSG ? 0 : ret;
}

static int tlc_write(struct tlc_flush *flush)
{
	struct tlc_report *report = flush->report;
	struct tlc_chain *chain = flush->chain;
	int ret;

	if (flush->pending != TLC_PICTURE)
		chain->changed = tlc_all_chips(chain);
	chain->written |= flush->pending;

	tlc_report_begin(report, TLC_WRITE);
	while ((ret = chain->desc->write(chain, flush->pending, report)) > 0 &&
	       report->hold_pictures) {
		tlc_sleep_until(ktime_add_ns(ktime_get(), report->wait_ns));
		report->step++;
	}

	if (ret > 0) {
		WRITE_ONCE(flush->finish_at, ktime_add_ns(ktime_get(), report->wait_ns));
		wake_up_process(flush->thread);
	}

	flush->keep_dark = report->keep_dark;
	flush->observer(chain, report);

	return min(ret, 0);
}

static int tlc_write_pending(struct tlc_flush *flush)
{
	struct tlc_chain *chain = flush->chain;
	int ret;

	ret = tlc_reset_if_cold(chain) ?: tlc_first_look(flush) ?: tlc_write(flush);
	if (ret) {
		tlc_failed(chain, ret);
		return ret;
	}

	chain->changed = 0;
	flush->unseen = flush->pending & TLC_UNATTENDED;
	flush->pending = 0;
	flush->primed = true;
	flush->writes++;

	return 0;
}

static void tlc_finish_if_due(struct tlc_flush *flush)
{
	if (flush->finish_at == KTIME_MAX || ktime_before(ktime_get(), flush->finish_at))
		return;

	WRITE_ONCE(flush->finish_at, KTIME_MAX);
	flush->pending |= TLC_FINISH;
}

static int tlc_open_gates(struct tlc_flush *flush)
{
	return flush->keep_dark ? 0 : tlc_power_open(flush->chain);
}

static int tlc_send(struct tlc_flush *flush)
{
	int ret = flush->pending ? tlc_write_pending(flush) : 0;

	/* Chip select has latched half a frame, which must not be left showing. */
	return ret && !flush->chain->has_latch ? tlc_write_pending(flush) : ret;
}

static void tlc_take(struct tlc_flush *flush)
{
	if (tlc_picture_take(flush->chain, flush->state, &flush->blinking))
		flush->pending |= TLC_PICTURE;
}

static int tlc_send_wanted(struct tlc_flush *flush)
{
	int ret;

	/* A blink outlasts a short failure. After a long one it would come out of the blue. */
	if (flush->retry_ms == TLC_MAX_RETRY_MS)
		flush->blinking = false;

	for (int round = 0; round < TLC_MAX_ROUNDS; round++) {
		if (!flush->blinking)
			tlc_take(flush);

		ret = tlc_send(flush);
		if (ret || !flush->blinking)
			return ret;

		flush->blinking = false;
	}

	tlc_flush_soon(flush->chain);

	return 0;
}

static int tlc_update(struct tlc_flush *flush)
{
	int ret, gates = 0;

	ret = tlc_wake_chips(flush->chain);
	if (ret)
		return ret;

	ret = tlc_send_wanted(flush);

	/* Even after a failure, the last picture serves better than none. */
	if (flush->primed)
		gates = tlc_open_gates(flush);

	return ret ?: gates;
}

/* The pause grows with each retry that fails, and not with each write in between. */
static void tlc_retry_later(struct tlc_flush *flush)
{
	if (delayed_work_pending(&flush->retry_work))
		return;

	flush->retry_ms = clamp(2 * flush->retry_ms, TLC_MIN_RETRY_MS, TLC_MAX_RETRY_MS);
	queue_delayed_work(system_highpri_wq, &flush->retry_work,
			   msecs_to_jiffies(flush->retry_ms));
}

/*
 * Bring the chips up to date with the wanted picture, and with @what besides.
 * After an error that goes on in the background until it succeeds.
 */
int tlc_flush(struct tlc_chain *chain, unsigned int what)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	int ret;

	lockdep_assert_held(&tlc_core(chain)->lock);

	flush->pending |= what;
	tlc_finish_if_due(flush);
	if (flush->state != TLC_RUNNING)
		return flush->state >= TLC_SHUT_DOWN ? -ENODEV : 0;

	ret = tlc_update(flush);
	if (ret) {
		tlc_failed(chain, ret);
		tlc_retry_later(flush);
	} else if (tlc_in_outage(chain)) {
		/* Left pending, it would hold up the first retry of the next failure. */
		cancel_delayed_work(&flush->retry_work);
		flush->retry_ms = 0;
		tlc_set_outage(flush, false);
	}

	return ret;
}

/* As tlc_flush(), but also wait for what the driver has put off, with the chain unlocked. */
int tlc_flush_settled(struct tlc_chain *chain, unsigned int what)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	int ret = tlc_flush(chain, what);
	ktime_t due = flush->finish_at;

	if (ret || due == KTIME_MAX)
		return ret;

	mutex_unlock(&tlc_core(chain)->lock);
	tlc_sleep_until(due);
	mutex_lock(&tlc_core(chain)->lock);

	/* The change has been made. Should the rest of it fail, it is retried. */
	tlc_flush(chain, 0);

	return 0;
}

/* As tlc_flush(), but only if more is pending than a picture, which has the thread for it. */
int tlc_flush_pending(struct tlc_chain *chain)
{
	return tlc_core(chain)->flush->pending ? tlc_flush(chain, 0) : 0;
}

/* Send the picture as it stands, with no help from any thread: none may be running. */
static int tlc_send_last(struct tlc_flush *flush)
{
	struct tlc_chain *chain = flush->chain;
	int ret = 0;

	for (int i = 0; i < TLC_LAST_ATTEMPTS && tlc_power_is_on(chain) && flush->pending; i++) {
		flush->pending |= TLC_UNATTENDED;
		ret = tlc_send(flush);
		if (flush->finish_at != KTIME_MAX)
			tlc_sleep_until(flush->finish_at);
		tlc_finish_if_due(flush);
	}
	flush->pending &= ~TLC_UNATTENDED;

	return ret;
}

/* As tlc_flush(), for a GPIO line. */
int tlc_flush_lines(struct tlc_chain *chain, bool changed)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	int ret;

	if (flush->state == TLC_SHUT_DOWN) {
		flush->pending |= TLC_PICTURE;
		return tlc_send_last(flush);
	}

	ret = tlc_flush(chain, changed ? TLC_PICTURE : 0);

	return changed && flush->state == TLC_SUSPENDED ? -EBUSY : ret;
}

/* An operation outside the flush has failed with @error, so write everything again. */
void tlc_restore(struct tlc_chain *chain, int error)
{
	tlc_failed(chain, error);
	tlc_flush(chain, 0);
}

/* From the next flush on, show each lamp at its &tlc_lamp.test_level or more; or no longer. */
void tlc_set_testing(struct tlc_chain *chain, bool on)
{
	chain->testing = on;
	tlc_picture_retake(chain, false);
	tlc_mark_pending(chain, TLC_PICTURE);
}

/* Show only the GPIOs and the retained LEDs, and power down if that is none. */
static int tlc_wind_down(struct tlc_flush *flush)
{
	struct tlc_chain *chain = flush->chain;
	unsigned long dimmers = 0;
	bool needed;
	int ret;

	tlc_take(flush);
	ret = tlc_send_last(flush);

	for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		dimmers |= tlc_dimmers_of(chain, lamp, !!chain->picture[lamp->first]);

	/* GPIOs keep the chips on until unbind, whatever their levels. */
	needed = (chain->has_lines && flush->state != TLC_STOPPED) ||
		 memchr_inv(chain->picture, 0, tlc_num_outputs(chain) * sizeof(*chain->picture));
	if (!tlc_power_is_on(chain) || !needed) {
		tlc_power_off(chain, !ret);
		return 0;
	}

	if (!ret)
		ret = tlc_open_gates(flush);

	flush->waking = !ret && flush->state == TLC_SUSPENDED;
	if (flush->waking)
		tlc_power_rest(chain, dimmers);

	return ret;
}

/* After a failed probe nothing has been lit, and what was on before is left alone. */
static void tlc_give_up(struct tlc_flush *flush)
{
	struct tlc_chain *chain = flush->chain;
	bool on = tlc_power_is_on(chain);

	if (!chain->has_lines && (!on || !tlc_power_is_inherited(chain)))
		tlc_power_off(chain, on && chain->desc->reset && !(flush->pending & TLC_COLD));
}

/* Move on to @state, and show what it allows. A chain that has stopped stays so. */
int tlc_enter(struct tlc_chain *chain, enum tlc_state state)
{
	struct tlc_flush *flush = tlc_core(chain)->flush;
	enum tlc_state before = flush->state;

	lockdep_assert_held(&tlc_core(chain)->lock);

	if (before >= TLC_SHUT_DOWN) {
		flush->state = max(before, state);
		return 0;
	}

	flush->state = state;
	if (before == TLC_PROBING && state == TLC_STOPPED) {
		tlc_give_up(flush);
		return 0;
	}

	/* A blink from while the chain was not running is too old to show. */
	tlc_picture_retake(chain, true);
	if (state != TLC_RUNNING)
		tlc_override(chain, TLC_SHOW_ALL, false);
	flush->blinking = false;
	flush->pending |= TLC_PICTURE;

	return state == TLC_RUNNING ? tlc_flush_settled(chain, 0) : tlc_wind_down(flush);
}

/* Returns false once the thread is to end. */
static bool tlc_await_change(struct tlc_flush *flush)
{
	for (;;) {
		ktime_t due;

		set_current_state(TASK_IDLE);
		due = READ_ONCE(flush->finish_at);
		if (atomic_read(&flush->asked) || kthread_should_stop())
			break;

		if (due == KTIME_MAX)
			schedule();
		else if (!schedule_hrtimeout(&due, HRTIMER_MODE_ABS))
			break;
	}
	__set_current_state(TASK_RUNNING);

	return !kthread_should_stop();
}

static int tlc_flush_thread(void *data)
{
	struct tlc_flush *flush = data;
	u64 rested_at = 0;
	ktime_t next = 0;

	while (tlc_await_change(flush)) {
		/* After a rest no pause is owed, and the light need not wait for the clock. */
		bool busy = time_before64(get_jiffies_64(), rested_at);
		unsigned long sleeps;
		ktime_t start, end;

		/* This thread preempts a writer, so a burst of writes needs time to gather. */
		if (busy)
			tlc_sleep_until(next);

		atomic_xchg(&flush->asked, 0);
		guard(tlc)(flush->chain);

		sleeps = current->nvcsw;
		start = busy ? ktime_get() : 0;
		tlc_flush(flush->chain, 0);
		end = ktime_get();

		/* A bit-banged or polled bus never lets go of the CPU. Leave others half. */
		next = ktime_add_us(end, TLC_BURST_US);
		if (busy && current->nvcsw == sleeps)
			next = max(next, ktime_add(end, ktime_sub(end, start)));
		rested_at = get_jiffies_64() + msecs_to_jiffies(TLC_REST_MS);
	}

	return 0;
}

static void tlc_retry_work(struct work_struct *work)
{
	struct tlc_flush *flush = container_of(work, struct tlc_flush, retry_work.work);

	guard(tlc)(flush->chain);
	tlc_flush(flush->chain, 0);
}

/* Once the chain has stopped, and its LEDs are gone. */
static void tlc_flush_cancel(void *data)
{
	struct tlc_flush *flush = data;

	cancel_delayed_work_sync(&flush->retry_work);
	kthread_stop(flush->thread);
}

struct tlc_report *tlc_report_alloc(struct tlc_chain *chain)
{
	struct tlc_report *report = devm_kzalloc(chain->dev, sizeof(*report), GFP_KERNEL);

	if (!report)
		return NULL;

	report->chips = devm_kcalloc(chain->dev, chain->num_chips, sizeof(*report->chips),
				     GFP_KERNEL);

	return report->chips ? report : NULL;
}

int tlc_flush_init(struct tlc_chain *chain)
{
	struct tlc_flush *flush = devm_kzalloc(chain->dev, sizeof(*flush), GFP_KERNEL);

	if (!flush)
		return -ENOMEM;

	tlc_core(chain)->flush = flush;
	flush->chain = chain;
	flush->finish_at = KTIME_MAX;
	flush->report = tlc_report_alloc(chain);
	if (!flush->report)
		return -ENOMEM;

	INIT_DELAYED_WORK(&flush->retry_work, tlc_retry_work);

	flush->thread = kthread_run(tlc_flush_thread, flush, "tlc/%s", dev_name(chain->dev));
	if (IS_ERR(flush->thread))
		return PTR_ERR(flush->thread);

	sched_set_fifo(flush->thread);

	return devm_add_action_or_reset(chain->dev, tlc_flush_cancel, flush);
}
