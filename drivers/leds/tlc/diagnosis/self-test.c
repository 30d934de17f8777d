// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the self-test, on request and at start-up. */

#include <linux/errno.h>
#include <linux/mutex.h>

#include "diagnosis/err.h"
#include "diagnosis/reading.h"
#include "diagnosis/scan.h"
#include "diagnosis/self-test.h"
#include "diagnosis/verdicts.h"
#include "light/flush.h"

static int tlc_test_read(struct tlc_chain *chain, enum tlc_purpose purpose)
{
	struct tlc_report *report = tlc_scan_report(chain);
	int ret = tlc_read_and_watch(chain, report, purpose);

	guard(tlc)(chain);
	if (report->test_void)
		tlc_void_test(chain);

	return ret;
}

/* Find out whether the link is up, and whether a fault that hides the LEDs has ended unseen. */
static int tlc_test_prepare(struct tlc_chain *chain)
{
	bool needs_scan = !chain->desc->has_err;

	scoped_guard(tlc, chain) {
		tlc_begin_test(chain);
		for (unsigned int chip = 0; chip < chain->num_chips; chip++)
			needs_scan |= !tlc_drives_leds(chain, chip);
	}

	return tlc_test_read(chain, needs_scan ? TLC_SCAN : TLC_CHECK);
}

/* Scan with every lamp bright enough to be judged. */
static int tlc_test_lamps(struct tlc_chain *chain)
{
	int ret;

	scoped_guard(tlc, chain)
		tlc_set_testing(chain, true);

	ret = tlc_test_read(chain, TLC_SCAN);

	guard(tlc)(chain);
	tlc_set_testing(chain, false);

	return tlc_flush(chain, 0) ?: ret;
}

static void tlc_conclude_test(struct tlc_chain *chain, int error)
{
	if (error == -ECANCELED)
		return;

	scoped_guard(tlc, chain)
		tlc_report_test(chain, !error && !chain->link_down);

	tlc_publish(chain);
}

int tlc_self_test(struct tlc_chain *chain)
{
	int ret;

	if (mutex_lock_interruptible(tlc_scan_lock(chain)))
		return -ERESTARTSYS;

	ret = tlc_test_prepare(chain);
	if (!ret && chain->desc->test_dark)
		ret = tlc_test_read(chain, TLC_DARK_TEST);
	if (!ret)
		ret = tlc_err_test(chain, false) ?: tlc_test_lamps(chain);

	tlc_conclude_test(chain, ret);
	mutex_unlock(tlc_scan_lock(chain));

	return ret == -EBADMSG ? 0 : ret;
}

/* The part of the start-up test that comes before any light. */
int tlc_startup_test(struct tlc_chain *chain)
{
	struct tlc_report *report = tlc_scan_report(chain);
	int ret;

	if (!chain->readable || !chain->desc->test_dark || chain->link_down)
		return 0;

	ret = tlc_read_at_probe(chain, report);
	if (report->test_void)
		tlc_void_test(chain);

	return ret;
}

/* The rest of it, and the first verdicts. What goes wrong here is a fault to report. */
void tlc_first_scan(struct tlc_chain *chain, bool inherited)
{
	bool skipped = READ_ONCE(chain->link_down);
	int ret;

	if (!chain->readable || chain->scan_blinks)
		return;

	guard(mutex)(tlc_scan_lock(chain));

	ret = tlc_test_read(chain, TLC_SCAN);
	if (inherited || !chain->desc->test_dark)
		return;

	if (!ret)
		ret = skipped ? -EBADMSG : tlc_err_test(chain, true);

	tlc_conclude_test(chain, ret);
}
