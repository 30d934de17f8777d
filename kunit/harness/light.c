// SPDX-License-Identifier: GPL-2.0-only
/* Setting a rig's LEDs, and claims about their light. */

#include "private.h"

void tlc_sync(struct tlc_rig *rig)
{
	TLC_WRITE(rig, TLC_CHAIN, "sync", "1");
	tlc_await_first_cycle(rig);
}

void tlc_scan(struct tlc_rig *rig)
{
	TLC_WRITE(rig, TLC_CHAIN, "fault_scan", "1");
}

void tlc_set(struct tlc_rig *rig, unsigned int address, unsigned int brightness)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, tlc_write(rig, address, "brightness", "%u", brightness), 0,
			    "led@%x", address);
	tlc_sync(rig);
}

void tlc_mark(struct tlc_rig *rig)
{
	tlc_sim_mark(rig->chain);
	tlc_sim_reset_counters(rig->chain);
}

unsigned int tlc_count_lit(struct tlc_rig *rig)
{
	unsigned int count = 0;
	int address;

	tlc_for_each_output(rig, address)
		count += tlc_lit(rig, address);
	return count;
}

unsigned int tlc_count_ever_lit(struct tlc_rig *rig)
{
	unsigned int count = 0;
	int address;

	tlc_for_each_output(rig, address)
		count += !!tlc_history(rig, address).peak_microamp;
	return count;
}

bool tlc_await_light(struct tlc_rig *rig, unsigned int address, bool lit, unsigned int ms)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), ms);

	while (tlc_lit(rig, address) != lit)
		if (!tlc_wait_until(deadline))
			return false;
	return true;
}

/* A TLC5947 is dark for up to one cycle after each latch, whatever it is to show. */
static bool tlc_stayed_lit(struct tlc_rig *rig, const struct tlcm_history *history)
{
	u64 latches = tlc_is(rig, BIT(TLC_5947)) ? tlc_counters(rig).latches : 0;

	return history->min_microamp ||
	       (history->times_dark && history->times_dark <= latches &&
		history->times_lit == history->times_dark &&
		history->dark_ns <= history->times_dark * TLC_5947_CYCLE_NS);
}

void tlc_expect_light(struct tlc_rig *rig, unsigned int address, enum tlc_claim claim,
		      const char *file, int line)
{
	struct tlcm_history history = tlc_history(rig, address);
	struct tlcm_light light = tlc_light(rig, address);
	const struct {
		const char *words;
		bool holds;
	} claims[] = {
		[TLC_LIT] = { "be lit", light.microamp },
		[TLC_DARK] = { "be dark", !light.microamp },
		[TLC_STAYED_LIT] = { "have stayed lit", tlc_stayed_lit(rig, &history) },
		[TLC_STAYED_DARK] = { "have stayed dark", !history.peak_microamp },
	};

	if (tlc_next_output(rig, address) != address)
		KUNIT_FAIL(rig->test, "%s:%d: the chain has no output %#x", file, line, address);
	else if (!claims[claim].holds)
		KUNIT_FAIL(rig->test,
			   "%s:%d: led@%x should %s: %u uA at %u ppm; lit %u times for %llu ns, dark %u times for %llu ns",
			   file, line, address, claims[claim].words, light.microamp, light.duty_ppm,
			   history.times_lit, history.lit_ns, history.times_dark, history.dark_ns);
}

void tlc_expect_near(struct kunit *test, const char *what, s64 got, s64 want, s64 slack,
		     const char *file, int line)
{
	if (abs(got - want) > slack)
		KUNIT_FAIL(test, "%s:%d: %s is %lld, not within %lld of %lld", file, line, what,
			   got, slack, want);
}
