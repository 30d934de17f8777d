// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: reading the chips, and what to believe of it.
 *
 * A flag that a chip has raised is a fault, and is believed at once. But a chip that
 * was reset, or never got the request, raises no flags either. So each pass of a scan
 * samples, then verifies that the chips are intact, and only then has the driver judge
 * what the absence of a flag means. The chain is unlocked while the chips need time.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/wait.h>

#include "board/dimmers.h"
#include "diagnosis/reading.h"
#include "diagnosis/verdicts.h"
#include "light/vsync.h"

/* A gray chip may need two to find its clock back, and one each to judge, to lift and to dip. */
#define TLC_MAX_JUDGED		5
/* With the passes that a reset or a new setting has spoilt. */
#define TLC_MAX_PASSES		8

/* While a chip has one of these, its LEDs are judged wrongly or not at all. */
#define TLC_BLINDING_FAULTS	(TLC_DARKENING_FAULTS | BIT(TLC_CLOCK) | BIT(TLC_REFERENCE))

/**
 * struct tlc_reader - the reading of a chain, under the chain's lock
 * @lock: one reading at a time, but a check may run while a scan waits for the chips
 * @allowed: the chips may be read
 * @wait: cuts a wait short when @allowed is cleared
 * @was_reset: BIT_ULL() of each chip that was found reset, and is yet to be restored
 * @holds_err: see &tlc_report.holds_err
 * @masks_faults: see &tlc_report.masks_faults
 */
struct tlc_reader {
	struct mutex lock; /* the steps of a reading that follow each other closely */
	bool allowed;
	wait_queue_head_t wait;
	u64 was_reset;
	bool holds_err;
	bool masks_faults;
};

bool tlc_may_read(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->reader->allowed);
}

bool tlc_holds_err(const struct tlc_chain *chain)
{
	return READ_ONCE(tlc_core(chain)->reader->holds_err);
}

bool tlc_masks_faults(const struct tlc_chain *chain)
{
	return tlc_core(chain)->reader->masks_faults;
}

/* With the chain locked. A reading that is under way ends at its next wait. */
void tlc_allow_reading(struct tlc_chain *chain, bool allowed)
{
	WRITE_ONCE(tlc_core(chain)->reader->allowed, allowed);
	wake_up_all(&tlc_core(chain)->reader->wait);
}

static void tlc_believe_leds(struct tlc_chain *chain, unsigned int chip,
			     const struct tlc_findings *found)
{
	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++) {
		enum tlc_health standing = tlc_output(chain, chip, slot)->verdict;

		/* Flags stay set until read, so of two the one that is not the verdict is later. */
		for (enum tlc_health verdict = 0; verdict < TLC_NUM_HEALTH; verdict++)
			if (verdict != standing && verdict != TLC_ADJACENT &&
			    (found->leds[verdict] & BIT(slot)))
				tlc_report_led(chain, chip, slot, verdict);
	}
}

/* It is reported once the chip has been restored, and so is over as soon as it is known. */
static void tlc_report_reset(struct tlc_chain *chain, unsigned int chip)
{
	tlc_report_chip(chain, chip, BIT(TLC_RESET), true);
	tlc_report_chip(chain, chip, BIT(TLC_RESET), false);
}

static void tlc_believe_chip(struct tlc_chain *chain, unsigned int chip, struct tlc_report *report)
{
	const struct tlc_findings *found = &report->chips[chip];
	unsigned int before = chain->chips[chip].faults;

	tlc_report_chip(chain, chip, found->faults, true);
	if (tlc_drives_leds(chain, chip))
		tlc_believe_leds(chain, chip, found);
	if (found->tested_bridges)
		tlc_report_adjacent(chain, chip, found->leds[TLC_ADJACENT]);
	tlc_report_chip(chain, chip, found->not_faults & ~found->faults, false);

	if (found->test_failed)
		tlc_fail_test(chain, chip);

	if (found->was_reset && report->purpose == TLC_WRITE) {
		chain->written |= TLC_RESTORE;
		tlc_report_reset(chain, chip);
	} else if (found->was_reset) {
		tlc_core(chain)->reader->was_reset |= BIT_ULL(chip);
	}

	report->doubtful |= before & ~chain->chips[chip].faults & TLC_BLINDING_FAULTS;

	/* The currents have changed, and with them the cap that keeps the limits. */
	if ((before ^ chain->chips[chip].faults) & BIT(TLC_REFERENCE)) {
		chain->written |= TLC_SETTINGS;
		tlc_mark_pending(chain, chain->may_need_cap ? TLC_SETTINGS : 0);
	}
}

/* Take the findings out of a report, into the record of verdicts. */
void tlc_believe(struct tlc_chain *chain, struct tlc_report *report)
{
	while (report->found) {
		unsigned int chip = tlc_pop_chip(&report->found);

		tlc_believe_chip(chain, chip, report);
		report->chips[chip] = (struct tlc_findings) { };
	}

	if (report->link_failed)
		tlc_report_link(chain, true);
	if (report->link_works)
		tlc_report_link(chain, false);
	report->link_failed = false;
	report->link_works = false;
}

/* Let the time pass that a step has asked for. */
static int tlc_wait(struct tlc_chain *chain, struct tlc_report *report)
{
	struct tlc_core *core = tlc_core(chain);
	struct tlc_reader *reader = core->reader;
	bool for_chips = report->wait_ns > TLC_GIVE_WAY_NS;

	if (!report->wait_ns)
		return 0;

	/* No picture could show during a test in the dark. */
	if (report->hold_pictures || report->purpose == TLC_DARK_TEST) {
		fsleep(DIV_ROUND_UP_ULL(report->wait_ns, NSEC_PER_USEC));
		return 0;
	}

	mutex_unlock(&core->lock);
	if (for_chips)
		mutex_unlock(&reader->lock);

	tlc_publish(chain);
	wait_event_hrtimeout(reader->wait, !tlc_may_read(chain), ns_to_ktime(report->wait_ns));

	if (for_chips)
		mutex_lock(&reader->lock);
	mutex_lock(&core->lock);
	tlc_await_gap(chain);

	if (!tlc_may_read(chain))
		return -ECANCELED;

	return tlc_in_outage(chain) ? -EIO : 0;
}

/* Take an operation through its steps. */
static int tlc_run(struct tlc_chain *chain, struct tlc_report *report,
		   int (*op)(const struct tlc_chain *chain, struct tlc_report *report))
{
	struct tlc_reader *reader = tlc_core(chain)->reader;
	int result, ret = 0;

	report->step = 0;
	do {
		report->wait_ns = 0;
		report->hold_pictures = false;
		report->holds_err = reader->holds_err;
		report->masks_faults = reader->masks_faults;
		result = op(chain, report);
		WRITE_ONCE(reader->holds_err, report->holds_err);
		reader->masks_faults = report->masks_faults;

		tlc_believe(chain, report);
		if (report->needs_pulses)
			ret = tlc_dimmers_pulse_idle(chain, true);
		else if (result >= 0 && report->purpose != TLC_DARK_TEST)
			ret = tlc_flush_pending(chain);

		ret = ret ?: tlc_wait(chain, report);
		report->needs_pulses = false;
		report->step += result == TLC_NEXT;
	} while (result > 0 && !ret);

	return result < 0 ? result : ret;
}

/* Start the record of what stays steady. */
static void tlc_begin_pass(struct tlc_chain *chain)
{
	for (unsigned int index = 0; index < tlc_num_outputs(chain); index++) {
		chain->outputs[index].lowest = chain->picture[index];
		chain->outputs[index].highest = chain->picture[index];
	}

	chain->written = 0;
	chain->scanning = true;
}

static int tlc_restore_chips(struct tlc_chain *chain)
{
	struct tlc_reader *reader = tlc_core(chain)->reader;
	int ret = tlc_flush(chain, TLC_EVERYTHING);

	while (reader->was_reset && !ret)
		tlc_report_reset(chain, tlc_pop_chip(&reader->was_reset));

	return ret;
}

static int tlc_rewrite(struct tlc_chain *chain, struct tlc_report *report)
{
	if (report->rewrite)
		chain->changed = tlc_all_chips(chain);

	return tlc_flush_settled(chain, report->rewrite ? TLC_PICTURE : 0);
}

/* Sets &tlc_report.doubtful if another pass may settle more. */
static int tlc_pass(struct tlc_chain *chain, struct tlc_report *report)
{
	const struct tlc_desc *desc = chain->desc;
	bool was_altered = report->altered;
	int ret;

	report->altered = false;
	ret = tlc_run(chain, report, desc->sample);
	if (!ret && desc->verify)
		ret = tlc_run(chain, report, desc->verify);
	if (ret)
		return ret;

	/* What does not read back even after a restore has been lost on the link. */
	if (report->altered && was_altered)
		return -EBADMSG;

	/* A link that has come back may have done so halfway through the last restore. */
	report->doubtful = report->altered || tlc_core(chain)->reader->was_reset ||
			   (chain->link_down && desc->verify);
	if (!report->altered)
		tlc_report_link(chain, false);
	if (report->doubtful)
		return tlc_restore_chips(chain);

	if (report->purpose != TLC_SCAN || !desc->judge)
		return 0;

	report->doubtful = chain->written & (TLC_SETTINGS | TLC_RESTORE);
	if (!report->doubtful) {
		report->last_pass = ++report->judged == TLC_MAX_JUDGED;
		desc->judge(chain, report);
		tlc_believe(chain, report);
	}

	return 0;
}

static int tlc_passes(struct tlc_chain *chain, struct tlc_report *report)
{
	bool scan = report->purpose == TLC_SCAN;
	int ret;

	do {
		ret = scan ? tlc_rewrite(chain, report) : 0;
		if (ret || !tlc_may_read(chain))
			return ret ?: -ECANCELED;

		if (scan)
			tlc_begin_pass(chain);
		ret = tlc_pass(chain, report);
	} while (!ret && report->doubtful && !report->last_pass && ++report->pass < TLC_MAX_PASSES);

	return ret;
}

static int tlc_test_dark(struct tlc_chain *chain, struct tlc_report *report)
{
	int ret = tlc_run(chain, report, chain->desc->test_dark);

	tlc_mark_pending(chain, TLC_PICTURE | TLC_SETTINGS);

	return tlc_dimmers_pulse_idle(chain, false) ?: ret;
}

/*
 * Read the chips, and put right what that finds. Returns -EBADMSG if the link is down, and
 * -ECANCELED if the chain is being suspended or stopped.
 */
int tlc_take_reading(struct tlc_chain *chain, struct tlc_report *report, enum tlc_purpose purpose)
{
	bool was_down;
	int ret;

	guard(mutex)(&tlc_core(chain)->reader->lock);
	guard(tlc)(chain);

	tlc_await_gap(chain);
	tlc_report_begin(report, purpose);
	if (!tlc_may_read(chain))
		return -ECANCELED;

	/* A bad link hides a reset, and may have latched anything. */
	was_down = chain->link_down;
	ret = tlc_flush(chain, was_down ? TLC_EVERYTHING : 0);
	if (ret)
		return ret;

	ret = purpose == TLC_DARK_TEST ? tlc_test_dark(chain, report) : tlc_passes(chain, report);
	if (purpose == TLC_SCAN)
		chain->scanning = false;

	if (ret == -EBADMSG) {
		tlc_report_link(chain, true);
		tlc_mark_pending(chain, !was_down || report->keep_dark ? TLC_EVERYTHING : 0);
	} else if (ret && ret != -ECANCELED) {
		tlc_restore(chain, ret);
		return ret;
	}

	return tlc_rewrite(chain, report) ?: ret;
}

/* The tests that need the outputs off, before the first light. */
int tlc_read_at_probe(struct tlc_chain *chain, struct tlc_report *report)
{
	int ret;

	guard(tlc)(chain);

	tlc_report_begin(report, TLC_DARK_TEST);
	ret = tlc_test_dark(chain, report);
	if (ret != -EBADMSG)
		return ret;

	tlc_report_link(chain, true);

	return 0;
}

int tlc_reader_init(struct tlc_chain *chain)
{
	struct tlc_reader *reader = devm_kzalloc(chain->dev, sizeof(*reader), GFP_KERNEL);

	if (!reader)
		return -ENOMEM;

	tlc_core(chain)->reader = reader;
	init_waitqueue_head(&reader->wait);

	return devm_mutex_init(chain->dev, &reader->lock);
}
