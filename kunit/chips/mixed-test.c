// SPDX-License-Identifier: GPL-2.0-only
/* Chips that are described as their relatives: what the manual says of that. */

#include "harness/inspect.h"

#define AS(fitted)	"chip = \"" fitted "\";"

static void a_relative_with_the_same_words_works(struct kunit *test)
{
	static const struct {
		enum tlc_chip_id described;
		const char *fitted;
	} rows[] = {
		{ TLC_5916, AS("tlc5917") }, { TLC_5917, AS("tlc5916") },
		{ TLC_5926, AS("tlc5927") }, { TLC_598, AS("tpic6c596") },
	};
	struct tlc_rig *rig = NULL;

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct tlc_param param = { &tlc_chips[rows[i].described], 2 };

		rig = rig ? tlc_rig_add(rig, &param) : tlc_rig_new(test, &param);
		rig->hardware = rows[i].fitted;
		tlc_describe_lit(rig, TLC_NO_POLL);
		tlc_must_bind(rig);
		tlc_expect_working(rig);
	}
}

static void a_tlc5926_taken_for_two_tlc5916_passes_a_limit(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5916, 2));

	rig->hardware = AS("tlc5926") "#daisy-chained-devices = <1>;";
	rig->allow_violations = true;
	TLC_PROBE(rig, "ti,iref-ohms = <720>;"
		  "led@100 { reg = <0x100>; led-max-microamp = <10000>;" TLC_ON "};");
	TLC_EXPECT_NEAR(test, tlc_sim_light(rig->chain, 8).microamp, 26045, 1);
}

static struct kunit_case mixed_cases[] = {
	KUNIT_CASE(a_relative_with_the_same_words_works),
	KUNIT_CASE(a_tlc5926_taken_for_two_tlc5916_passes_a_limit),
	{ }
};

static struct kunit_suite mixed_suite = {
	.name = "tlc-mixed",
	.test_cases = mixed_cases,
};

kunit_test_suite(mixed_suite);
