// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the self-test, on request and at start-up.
 */

#include <linux/errno.h>
#include <linux/mutex.h>

#include "tlc-core.h"

static int tlc_test_dark(struct tlc_chain *chain)
{
	int ret = chain->desc->test_dark(chain);

	to_tlc_core(chain)->pending |= TLC_PICTURE | TLC_SETTINGS;

	return ret;
}

/* Scan with every lamp bright enough to be judged. */
static int tlc_test_lamps(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret, restored;

	guard(tlc)(core);

	chain->testing = true;
	tlc_retake(core);
	ret = tlc_read_chips(core, chain->desc->scan);

	chain->testing = false;
	tlc_retake(core);
	restored = tlc_flush(core, 0);

	return ret ?: restored;
}

static void tlc_conclude_test(struct tlc_core *core, int error)
{
	struct tlc_chain *chain = &core->chain;
	bool complete = !error;

	if (error == -ECANCELED)
		return;

	scoped_guard(mutex, &core->lock) {
		complete &= !chain->link_down;

		for (unsigned int chip = 0; chip < chain->num_chips; chip++) {
			bool failed = chain->chips[chip].test_failed;

			if (complete || failed)
				tlc_report_chip(chain, chip, TLC_SELF_TEST, failed);
			chain->chips[chip].test_failed = false;
		}

		WRITE_ONCE(core->test_result,
			   complete && !tlc_any_fault(chain, true) ? TLC_TEST_PASS : TLC_TEST_FAIL);
	}

	tlc_publish_wait(core);
}

int tlc_self_test(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret;

	guard(mutex)(&core->scan_lock);

	/* Find out first whether the link is up, so that no test is silently skipped. */
	scoped_guard(tlc, core) {
		ret = tlc_read_chips(core, chain->desc->check ?: chain->desc->scan);
		if (!ret && chain->link_down)
			ret = -EBADMSG;
		if (!ret && chain->desc->test_dark)
			ret = tlc_read_chips(core, tlc_test_dark);
		if (!ret && chain->link_down)
			ret = -EBADMSG;
	}

	if (!ret)
		ret = tlc_irq_test(core, false);
	if (!ret)
		ret = tlc_test_lamps(core);

	tlc_conclude_test(core, ret);

	return ret == -EBADMSG ? 0 : ret;
}

static bool tlc_tests_at_startup(const struct tlc_core *core)
{
	return core->chain.readable && core->chain.desc->test_dark && !core->handover;
}

/* The part of the start-up test that comes before any light, with the chain locked. */
int tlc_startup_test(struct tlc_core *core)
{
	int ret;

	if (!tlc_tests_at_startup(core) || core->chain.link_down)
		return 0;

	ret = tlc_test_dark(&core->chain);
	if (ret != -EBADMSG)
		return ret;

	tlc_report_link(&core->chain, true);

	return 0;
}

/* The rest of it, and the first verdicts. What goes wrong here is a fault to report. */
void tlc_first_scan(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret;

	if (!chain->readable || chain->desc->scan_blinks)
		return;

	guard(mutex)(&core->scan_lock);

	scoped_guard(tlc, core) {
		bool skipped = chain->link_down;

		ret = tlc_read_chips(core, chain->desc->scan);
		if (!ret && skipped)
			ret = -EBADMSG;
	}

	if (!tlc_tests_at_startup(core))
		return;

	if (!ret)
		ret = tlc_irq_test(core, true);

	tlc_conclude_test(core, ret);
}
