// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fail each transfer of each operation in turn, and each request that probe makes.
 * Allocations fail in tests/guest/tests/leaks.sh, which also looks for lost memory.
 */

#include <linux/moduleparam.h>

#include "stress.h"

/* As much as the driver and the driver core can have to say about one failure. */
#define MOST_LOG_LINES	4
/* Enough to have every resource, to light an LED in probe, and to need each kind of frame. */
#define FULL_WIRING	(BIT(CLUSTER_SUPPLIES) | BIT(CLUSTER_FIRST_LAMP_ON))

static bool all_stages;
module_param(all_stages, bool, 0444);
MODULE_PARM_DESC(all_stages, "Fail each transfer before, midway and after, not in just one way");

TLC_PARAMS(single_cs_latch, TLC_ALL & ~TLC_GRAY, TLC_FIRST_READINGS, 1)

static struct cluster *describe(struct kunit *test, u32 options)
{
	struct cluster *c = cluster_new(tlc_rig_new(test, NULL), tlc_seed);

	cluster_describe(c, options);
	return c;
}

static const char *judge_state(struct cluster *c)
{
	return cluster_judge_verdicts(c) ?: cluster_judge_light(c);
}

static const char *judge_log(struct cluster *c)
{
	if (tlc_log_count(c->rig, NULL, NULL) > MOST_LOG_LINES)
		return cluster_complain(c, "the log floods: %s", tlc_log(c->rig));
	return NULL;
}

/* The light comes right unprompted; one scan then leaves no fault but the true ones. */
static const char *judge_recovery(struct cluster *c)
{
	const char *complaint = cluster_await(c, cluster_judge_light);

	if (complaint)
		return complaint;
	if (tlc_write(c->rig, TLC_CHAIN, "fault_scan", "1"))
		return "a scan failed afterwards";

	complaint = cluster_judge_events(c) ?: cluster_await(c, judge_state) ?:
		    cluster_judge_history(c) ?: judge_log(c);
	cluster_forget(c);
	return complaint;
}

static const char *judge_unbound(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;

	if (tlc_count_lit(rig))
		return "an LED stays lit";
	if (tlc_count_leds(rig) || tlc_exists(rig, TLC_CHAIN, "frame"))
		return "files are left";
	if (tlc_sim_resources_held(rig->sim))
		return "a GPIO, PWM or interrupt is kept";
	if (tlc_sim_level(rig->chain, TLCM_VLED) && cluster_has(c, CLUSTER_SUPPLIES))
		return "the LED supply stays on";
	if (tlc_sim_wave(rig->chain, TLCM_GCLK).period)
		return "GCLK still runs";
	return cluster_judge_history(c) ?: judge_log(c);
}

/* Whatever a probe returned, it works or it is gone; and unbinding leaves nothing. */
static const char *judge_probe(struct cluster *c, int ret)
{
	const char *complaint = ret ? NULL : judge_recovery(c);

	tlc_rig_unbind(c->rig);
	tlc_drop_events(c->rig);
	return complaint ?: judge_unbound(c);
}

/* Show one of two pictures, which differ in every LED. */
static int show(struct cluster *c, unsigned int picture)
{
	cluster_for_each_lamp(c)
		cluster_set(c, lamp, c->max_level / ((lamp - c->lamps + picture) % 2 ? 3 : 1));
	return tlc_write(c->rig, TLC_CHAIN, "sync", "1");
}

static int update(struct cluster *c)
{
	return show(c, 1);
}

static int scan(struct cluster *c)
{
	return tlc_write(c->rig, TLC_CHAIN, "fault_scan", "1");
}

static int self_test(struct cluster *c)
{
	cluster_for_each_lamp(c)
		lamp->may_light = true;
	return tlc_write(c->rig, TLC_CHAIN, "self_test", "1");
}

static int suspend_and_resume(struct cluster *c)
{
	return tlc_rig_suspend(c->rig) ?: tlc_rig_resume(c->rig);
}

/* Returns false if @operation made fewer than @nth transfers. */
static bool fail_one_transfer(struct cluster *c, int (*operation)(struct cluster *c),
			      unsigned int nth, enum tlc_sim_stage stage)
{
	struct tlc_rig *rig = c->rig;
	const char *complaint;
	bool failed;
	int ret;

	if (operation == update)
		KUNIT_ASSERT_EQ(rig->test, show(c, 0), 0);

	cluster_begin(c);
	tlc_log_mark(rig);
	tlc_sim_fail_transfer(rig->chain, nth, 1, stage);
	ret = operation(c);
	tlc_sim_fail_transfer(rig->chain, 0, 0, stage);

	failed = tlc_counters(rig).failed_transfers;
	if (failed)
		cluster_note_failure(c);

	if (ret && (ret != -EIO || !failed))
		complaint = "that is not the bus's error";
	else
		complaint = operation == cluster_bind ? judge_probe(c, ret) : judge_recovery(c);

	KUNIT_ASSERT_TRUE_MSG(rig->test, !complaint, "%s: %ps, transfer %u, stage %d gave %d: %s",
			      rig->chip->name, operation, nth, stage, ret, complaint);
	return failed;
}

static void fail_each_transfer(struct kunit *test, u32 options, int (*operation)(struct cluster *c))
{
	struct cluster *c = describe(test, options);
	unsigned int nth = 0, stage;
	bool failed;

	if (operation != cluster_bind) {
		KUNIT_ASSERT_EQ(test, cluster_bind(c), 0);
		/* One lamp is broken, so that a true verdict has to survive too. */
		cluster_set_load(c, &c->lamps[1], TLCM_LED_OPEN);
		KUNIT_ASSERT_EQ(test, cluster_set(c, &c->lamps[1], c->max_level), 0);
		KUNIT_ASSERT_STREQ(test, judge_recovery(c) ?: "", "");
	}

	do {
		nth++;
		failed = false;
		for (stage = TLC_SIM_BEFORE; stage <= TLC_SIM_AFTER; stage++)
			if (all_stages || stage == (nth + tlc_seed) % 3)
				failed |= fail_one_transfer(c, operation, nth, stage);
	} while (failed);

	KUNIT_EXPECT_GT(test, nth, 1);
	kunit_info(test, "%s: %u transfers\n", c->rig->chip->name, nth - 1);
}

static void probe_survives_any_failed_transfer_or_leaves_nothing(struct kunit *test)
{
	fail_each_transfer(test, FULL_WIRING, cluster_bind);
}

static void an_update_survives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, FULL_WIRING | BIT(CLUSTER_SHORT_TRANSFERS), update);
}

static void an_update_survives_any_that_chip_select_latches(struct kunit *test)
{
	fail_each_transfer(test, BIT(CLUSTER_CS_LATCH), update);
}

static void a_scan_survives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, FULL_WIRING, scan);
}

static void a_self_test_survives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, FULL_WIRING, self_test);
}

static void suspend_and_resume_survive_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, FULL_WIRING, suspend_and_resume);
}

static void a_dead_bus_is_logged_once_and_retried_ever_more_slowly(struct kunit *test)
{
	struct cluster *c = describe(test, FULL_WIRING);
	struct tlc_rig *rig = c->rig;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, cluster_bind(c), 0);
	tlc_log_mark(rig);
	tlc_fail_transfers(rig, TLC_SIM_FOREVER);
	cluster_note_failure(c);
	for (i = 0; i < 20; i++)
		KUNIT_EXPECT_EQ(test, show(c, i), -EIO);

	tlc_sim_reset_counters(rig->chain);
	msleep(1000);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).failed_transfers, 20);
	KUNIT_EXPECT_EQ_MSG(test, tlc_log_count(rig, NULL, NULL), 1, "log: %s", tlc_log(rig));

	tlc_fail_transfers(rig, 0);
	KUNIT_EXPECT_STREQ(test, judge_recovery(c) ?: "", "");
}

static void unbinding_on_a_dead_bus_still_darkens_the_leds(struct kunit *test)
{
	struct cluster *c = describe(test, BIT(CLUSTER_FIRST_LAMP_ON));

	KUNIT_ASSERT_EQ(test, cluster_bind(c), 0);
	tlc_sim_fail_transfer(c->rig->chain, 1, TLC_SIM_FOREVER, TLC_SIM_MIDWAY);
	KUNIT_EXPECT_EQ(test, update(c), -EIO);

	tlc_rig_unbind(c->rig);
	KUNIT_EXPECT_STREQ(test, judge_unbound(c) ?: "", "");
}

/* Binding by hand turns a deferral into EAGAIN, and the clock core any other error into ENOENT. */
static bool stands_for(struct cluster *c, int ret, int err)
{
	if (err == -EPROBE_DEFER)
		return ret == -EAGAIN;
	return ret == err || (ret == -ENOENT && tlc_log_count(c->rig, "clock", NULL));
}

static void refuse_each_request(struct kunit *test, u32 options, int err)
{
	struct cluster *c = describe(test, options);
	struct tlc_rig *rig = c->rig;
	unsigned int nth = 0, refused;
	const char *complaint;
	int ret;

	do {
		cluster_begin(c);
		tlc_sim_fail_request(rig->sim, TLC_SIM_ANY_REQUEST, ++nth, 1, err);
		ret = cluster_bind(c);
		refused = tlc_sim_failed_requests(rig->sim);
		tlc_sim_fail_request(rig->sim, TLC_SIM_ANY_REQUEST, 0, 0, 0);

		/* Once the LEDs exist, a gate that will not open is a fault, and is tried again. */
		for (unsigned int chip = 0; refused && !ret && chip < rig->chips; chip++)
			cluster_note_brief(&c->chips[chip].record, CLUSTER_LINK, false);

		if (ret && (!refused || !stands_for(c, ret, err)))
			complaint = "that is not the provider's error";
		else
			complaint = judge_probe(c, ret);
		KUNIT_ASSERT_TRUE_MSG(test, !complaint, "%s: request %u gave %d: %s; log: %s",
				      rig->chip->name, nth, ret, complaint, tlc_log(rig));
	} while (refused);

	KUNIT_EXPECT_GT(test, nth, 2);
}

static void probe_gives_everything_back_when_any_request_fails(struct kunit *test)
{
	refuse_each_request(test, FULL_WIRING | BIT(CLUSTER_CLOCK), -EIO);
}

static void probe_gives_everything_back_when_any_request_is_deferred(struct kunit *test)
{
	refuse_each_request(test, FULL_WIRING | BIT(CLUSTER_DIMMED), -EPROBE_DEFER);
}

static void probe_waits_in_silence_for_a_supply_that_has_no_driver_yet(struct kunit *test)
{
	static const char *const supplies[] = { "vcc", "vled" };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	const char *led = tlc_led_node(rig, 0, TLC_ON);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(supplies); i++) {
		tlc_rig_describe(rig, "%s-supply = <&hardware>; %s", supplies[i], led);
		KUNIT_EXPECT_EQ(test, tlc_rig_bind(rig), -EAGAIN);
		KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
		KUNIT_EXPECT_EQ(test, tlc_sim_resources_held(rig->sim), 0);
		KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
	}
}

static struct kunit_case tlc_failure_cases[] = {
	TLC_CASE(probe_survives_any_failed_transfer_or_leaves_nothing, tlc_each_single),
	TLC_CASE(an_update_survives_any_failed_transfer, tlc_each_chip),
	TLC_CASE(an_update_survives_any_that_chip_select_latches, single_cs_latch),
	TLC_CASE(a_scan_survives_any_failed_transfer, tlc_each_single),
	TLC_CASE(a_self_test_survives_any_failed_transfer, tlc_each_single),
	TLC_CASE(suspend_and_resume_survive_any_failed_transfer, tlc_each_single),
	TLC_CASE(a_dead_bus_is_logged_once_and_retried_ever_more_slowly, tlc_each_single),
	TLC_CASE(unbinding_on_a_dead_bus_still_darkens_the_leds, tlc_each_single),
	TLC_CASE(probe_gives_everything_back_when_any_request_fails, tlc_each_single),
	TLC_CASE(probe_gives_everything_back_when_any_request_is_deferred, tlc_each_single),
	TLC_CASE(probe_waits_in_silence_for_a_supply_that_has_no_driver_yet, tlc_each_single),
	{ }
};

static struct kunit_suite tlc_failure_suite = {
	.name = "tlc-stress-failure",
	.test_cases = tlc_failure_cases,
};

kunit_test_suite(tlc_failure_suite);
