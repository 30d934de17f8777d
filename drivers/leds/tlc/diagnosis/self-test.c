// SPDX-License-Identifier: GPL-2.0-only
/* TI daisy-chained SPI LED drivers: the self-test, on request and at start-up. */

#include <linux/errno.h>
#include <linux/mutex.h>

#include "diagnosis/err.h"
#include "diagnosis/scan.h"
#include "diagnosis/self-test.h"
#include "diagnosis/verdicts.h"
#include "light/flush.h"

static int tlc_test_dark(struct tlc_chain *chain)
{
	int ret = chain->desc->test_dark(chain);

	tlc_mark_pending(chain, TLC_PICTURE | TLC_SETTINGS);

	return ret;
}

/* Scan with every lamp bright enough to be judged. */
static int tlc_test_lamps(struct tlc_chain *chain)
{
	int ret, restored;

	guard(tlc)(chain);

	tlc_set_testing(chain, true);
	ret = tlc_read_chips(chain, chain->desc->scan);

	tlc_set_testing(chain, false);
	restored = tlc_flush(chain, 0);

	return ret ?: restored;
}

static void tlc_conclude_test(struct tlc_chain *chain, int error)
{
	bool complete = !error;

	if (error == -ECANCELED)
		return;

	scoped_guard(mutex, &tlc_core(chain)->lock) {
		complete &= !chain->link_down && !chain->test_void;
		chain->test_void = false;

		for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
			bool failed = chain->chips[chip].test_failed;

			if (complete || failed)
				tlc_report_chip(chain, chip, TLC_SELF_TEST, failed);
			chain->chips[chip].test_failed = false;
		}

		tlc_report_test(chain, complete);
	}

	tlc_publish_wait(chain);
}

int tlc_self_test(struct tlc_chain *chain)
{
	int ret;

	guard(mutex)(tlc_scan_lock(chain));

	/* Find out first whether the link is up, so that no test is silently skipped. */
	scoped_guard(tlc, chain) {
		ret = tlc_read_chips(chain, chain->desc->check ?: chain->desc->scan);
		if (!ret && chain->link_down)
			ret = -EBADMSG;
		if (!ret && chain->desc->test_dark)
			ret = tlc_read_chips(chain, tlc_test_dark);
		if (!ret && chain->link_down)
			ret = -EBADMSG;
	}

	if (!ret)
		ret = tlc_err_test(chain, false);
	if (!ret)
		ret = tlc_test_lamps(chain);

	tlc_conclude_test(chain, ret);

	return ret == -EBADMSG ? 0 : ret;
}

/* The part of the start-up test that comes before any light, with the chain locked. */
int tlc_startup_test(struct tlc_chain *chain)
{
	int ret;

	if (!chain->readable || !chain->desc->test_dark || chain->link_down)
		return 0;

	ret = tlc_test_dark(chain);
	if (ret != -EBADMSG)
		return ret;

	tlc_report_link(chain, true);

	return 0;
}

/* The rest of it, and the first verdicts. What goes wrong here is a fault to report. */
void tlc_first_scan(struct tlc_chain *chain, bool inherited)
{
	int ret;

	if (!chain->readable || chain->scan_blinks)
		return;

	guard(mutex)(tlc_scan_lock(chain));

	scoped_guard(tlc, chain) {
		bool skipped = chain->link_down;

		ret = tlc_read_chips(chain, chain->desc->scan);
		if (!ret && skipped)
			ret = -EBADMSG;
	}

	if (inherited || !chain->desc->test_dark)
		return;

	if (!ret)
		ret = tlc_err_test(chain, true);

	tlc_conclude_test(chain, ret);
}
