// SPDX-License-Identifier: GPL-2.0-only
/* Seeded random device-tree values and sysfs input: a clear refusal, or a correct result. */

#include <linux/moduleparam.h>

#include "stress.h"

#define NOT_GRAY	(TLC_ALL & ~TLC_GRAY)
#define WRITES_A_ROUND	10

static unsigned int rounds = 40;
module_param(rounds, uint, 0444);
MODULE_PARM_DESC(rounds, "Random descriptions for each chip; ten times as many writes are made");

/* Within @min to @max, at and beside those, or anywhere. */
static u32 roll_around(struct rnd_state *dice, u32 min, u32 max)
{
	static const u32 powers[] = { 0, BIT(8), BIT(16), BIT(31) };
	u32 any = prandom_u32_state(dice);

	switch (tlc_roll(dice, 6)) {
	case 0:
		return min - 1 + any % 3;
	case 1:
		return max - 1 + any % 3;
	case 2:
		return any >> tlc_roll(dice, 32);
	case 3:
		return powers[any % ARRAY_SIZE(powers)] - tlc_roll(dice, 2);
	default:
		return min + any % (max - min + 1);
	}
}

enum place { IN_CHAIN, IN_LED };

enum rule {
	RANGE,		/* min to max are right, and all else is wrong */
	ENDS,		/* min and max are */
	EVEN,		/* the even numbers from min to max are */
	NO_NUMBER,	/* it is a word */
	UNRULED,	/* the rest of the description decides; min to max are typical */
};

static const struct fuzzed_property {
	const char *name;
	u32 chips;
	enum place place;
	enum rule rule;
	u32 min;
	u32 max;
} properties[] = {
	{ "#daisy-chained-devices", TLC_ALL, IN_CHAIN, RANGE, 1, 1 },
	{ "poll-interval", TLC_ALL, IN_CHAIN, UNRULED, 0, 1000 },
	{ "ti,iref-ohms", TLC_GRAY, IN_CHAIN, RANGE, 960, 24000 },
	{ "ti,iref-ohms", BIT(TLC_5712), IN_CHAIN, RANGE, 8130, 61450 },
	{ "ti,iref-ohms", TLC_NARROW, IN_CHAIN, RANGE, 157, 6250 },
	{ "ti,iref-ohms", TLC_WIDE, IN_CHAIN, RANGE, 157, 3750 },
	{ "ti,grayscale-bits", TLC_GRAY, IN_CHAIN, EVEN, 8, 12 },
	{ "ti,slew-rate", TLC_WITH_DC, IN_CHAIN, NO_NUMBER },
	{ "ti,open-threshold-microvolt", TLC_GRAY, IN_CHAIN, ENDS, 300000, 500000 },
	{ "ti,short-threshold-microvolt", TLC_GRAY, IN_CHAIN, ENDS, 300000, 700000 },
	{ "ti,adjacent-test-microamp", TLC_GRAY, IN_CHAIN, ENDS, 20, 40 },
	{ "ti,adjacent-test-us", TLC_GRAY, IN_CHAIN, ENDS, 10, 20 },
	{ "ti,supply-threshold-microvolt", BIT(TLC_5712), IN_CHAIN, ENDS, 2770000, 4200000 },
	{ "pwms", TLC_GRAY, IN_CHAIN, RANGE, 125, 1000000 },
	{ "pwms", BIT(TLC_5712), IN_CHAIN, UNRULED, 46000, 17000000 },
	{ "reg", TLC_ALL, IN_LED, UNRULED, 0, 24 },
	{ "led-sources", TLC_ALL, IN_LED, UNRULED, 0, 24 },
	{ "led-max-microamp", TLC_ALL, IN_LED, UNRULED, 1, 30000 },
	{ "ti,dot-correction", TLC_GRAY, IN_LED, RANGE, 0, 127 },
	{ "ti,dot-correction", BIT(TLC_5712), IN_LED, RANGE, 0, 255 },
	{ "ti,pwm-input", BIT(TLC_5712), IN_LED, RANGE, 0, 5 },
	{ "default-state", TLC_ALL, IN_LED, NO_NUMBER },
	{ "default-brightness", TLC_ALL, IN_LED, UNRULED, 0, 4095 },
	{ "max-brightness", TLC_ALL, IN_LED, UNRULED, 1, 4095 },
	{ "color", TLC_ALL, IN_LED, UNRULED, 0, 16 },
};

/**
 * struct description - random properties for a chain with LEDs at 0 and at 2
 * @text: those of the chain, and those of the second LED
 * @used: BIT() of the index of each
 * @wrong: some property is certainly wrong
 * @doubtful: some property may be
 * @second: the second LED's address
 * @twin: an output in parallel with it, or that address again
 * @limit: its led-max-microamp
 */
struct description {
	char text[2][200];
	unsigned long used;
	bool wrong;
	bool doubtful;
	u32 second;
	u32 twin;
	u32 limit;
};

static bool obeys(const struct fuzzed_property *p, u32 value)
{
	if (p->rule == ENDS)
		return value == p->min || value == p->max;
	return p->rule != NO_NUMBER && value >= p->min && value <= p->max &&
	       (p->rule != EVEN || !(value % 2));
}

static void add_property(struct description *d, struct tlc_rig *rig, struct rnd_state *dice)
{
	static const char *const misshapen[] = { "", " = \"x\"", " = [01 02 03]", " = [ff]" };
	const struct fuzzed_property *p;
	char value[48];
	size_t len;
	u32 number;

	do {
		p = &properties[tlc_roll(dice, ARRAY_SIZE(properties))];
	} while (!tlc_is(rig, p->chips) || __test_and_set_bit(p - properties, &d->used));

	number = roll_around(dice, p->min, p->max);
	snprintf(value, sizeof(value), " = <%u>", number);
	if (p->rule == UNRULED)
		d->doubtful = true;
	else if (!obeys(p, number))
		d->wrong = true;

	if (!strcmp(p->name, "pwms")) {
		snprintf(value, sizeof(value), " = <&pwm 0 %u %d>", number, tlc_is(rig, NOT_GRAY));
	} else if (!tlc_roll(dice, 6)) {
		strscpy(value, misshapen[tlc_roll(dice, ARRAY_SIZE(misshapen))], sizeof(value));
		d->wrong |= p->rule != UNRULED;
	} else if (!strcmp(p->name, "led-sources")) {
		snprintf(value, sizeof(value), " = <2 %u>", number);
		d->twin = number;
	} else if (!strcmp(p->name, "reg")) {
		d->second = number;
	} else if (!strcmp(p->name, "led-max-microamp")) {
		d->limit = number;
	}

	len = strlen(d->text[p->place]);
	snprintf(d->text[p->place] + len, sizeof(d->text[0]) - len, "%s%s; ", p->name, value);
}

static const char *judge_refusal(struct description *d, struct tlc_rig *rig, int ret)
{
	unsigned int i;

	if (!d->wrong && !d->doubtful)
		return "a sound description is refused";
	if (ret != -EINVAL)
		return "the error is not EINVAL";
	if (tlc_count_ever_lit(rig))
		return "it lit an LED";

	for_each_set_bit(i, &d->used, ARRAY_SIZE(properties))
		if (tlc_log_count(rig, properties[i].name, NULL))
			return NULL;
	return "the log does not name the property";
}

static const char *judge_acceptance(struct description *d, struct tlc_rig *rig)
{
	u16 levels[TLCM_MAX_OUTPUTS];
	u32 microamp = 0;
	int address;

	if (d->wrong)
		return "a wrong description is accepted";
	if (tlc_count_leds(rig) != 2 || tlc_next_output(rig, d->second & 0xff) != d->second)
		return "the LEDs are not those described";

	memset(levels, 0xff, sizeof(levels));
	if (tlc_write_frame(rig, levels) || !tlc_await_light(rig, 0, true, 1000))
		return "the first LED does not light";

	tlc_for_each_output(rig, address) {
		u32 peak = tlc_history(rig, address).peak_microamp;

		if (address == d->second || address == d->twin)
			microamp += peak;
		else if (address && peak)
			return "an output with no LED lit";
	}
	return microamp > d->limit ? "the second LED passed its limit" : NULL;
}

static void a_random_description_is_refused_by_name_or_works(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	unsigned int round, n, accepted = 0;
	struct rnd_state dice;
	const char *complaint;
	int ret;

	tlc_seed_dice(&dice, rig, tlc_seed);
	rig->hardware = "#daisy-chained-devices = <1>;";

	for (round = 0; round < rounds; round++) {
		struct description d = { .second = 2, .twin = U32_MAX, .limit = U32_MAX };

		for (n = 1 + tlc_roll(&dice, 2); n; n--)
			add_property(&d, rig, &dice);

		ret = tlc_rig_probe(rig, "%s led@0 { reg = <0>; }; led@2 { reg = <2>; %s };",
				    d.text[IN_CHAIN], d.text[IN_LED]);
		complaint = ret ? judge_refusal(&d, rig, ret) : judge_acceptance(&d, rig);
		KUNIT_EXPECT_TRUE_MSG(test, !complaint, "%s, seed %u: %s%sgave %d: %s; log: %s",
				      rig->chip->name, tlc_seed, d.text[IN_CHAIN], d.text[IN_LED],
				      ret, complaint, tlc_log(rig));
		accepted += !ret;
		tlc_rig_reset(rig);
	}

	kunit_info(test, "%s: %u of %u accepted\n", rig->chip->name, accepted, rounds);
}

static const struct fuzzed_file {
	const char *name;
	u32 chips;
	int where;
	u32 min;
	u32 max;
	bool reads_back;
} files[] = {
	{ "sync", TLC_ALL, TLC_CHAIN, 1, 1 },
	{ "fault_scan", TLC_ALL, TLC_CHAIN, 1, 1 },
	{ "self_test", TLC_ALL, TLC_CHAIN, 1, 1 },
	{ "fault_clear", TLC_ALL, TLC_CHIP(0), 1, 1 },
	{ "fault_clear", TLC_WITH_HEALTH, 0, 1, 1 },
	{ "poll_interval_ms", TLC_ALL, TLC_CHAIN, 0, INT_MAX, true },
	{ "dimmer_pwm0", BIT(TLC_5712), TLC_CHAIN, 0, 10000, true },
	{ "dot_correction", TLC_GRAY, 0, 0, 127, true },
	{ "dot_correction", BIT(TLC_5712), 0, 0, 255, true },
	{ "pwm_input", BIT(TLC_5712), 0, 0, 5, true },
	{ "brightness_control_red", TLC_GRAY, TLC_CHIP(0), 0, 255, true },
	{ "current_gain", TLC_WITH_GAIN, TLC_CHIP(0), 0, 255, true },
	/* It takes words, so no number is in range. */
	{ "dc_range_red", TLC_GRAY, TLC_CHIP(0), 1, 0 },
};

/* Write @value into @text, perhaps spoiling it. Returns whether it is still a number. */
static bool spell(char *text, size_t size, struct rnd_state *dice, u32 value)
{
	size_t len, i;

	len = scnprintf(text, size, tlc_roll(dice, 2) ? "%u" : "%#x", value);
	if (tlc_roll(dice, 3)) {
		if (tlc_roll(dice, 2))
			strlcat(text, "\n", size);
		return true;
	}

	switch (tlc_roll(dice, 6)) {
	case 0:
		snprintf(text, size, "-%u", value ?: 1);
		break;
	case 1:
		snprintf(text, size, "%llu", value + (1ULL << 32));
		break;
	case 2:
		snprintf(text, size, "%u %u", value, value);
		break;
	case 3:
		strscpy(text, tlc_roll(dice, 2) ? "\n" : "0x", size);
		break;
	case 4:
		memset(text, '9', size - 1);
		text[size - 1] = '\0';
		break;
	default:
		text[len++] = "z.%!\xff"[tlc_roll(dice, 5)];
		for (i = tlc_roll(dice, 40); i; i--)
			text[len++] = 1 + tlc_roll(dice, 255);
		text[len] = '\0';
	}
	return false;
}

static void write_at_random(struct tlc_rig *rig, struct rnd_state *dice, char *text)
{
	struct tlcm_light light = tlc_light(rig, 0);
	struct kunit *test = rig->test;
	const struct fuzzed_file *f;
	const char *before;
	bool sound;
	ssize_t ret;
	u32 value;

	do {
		f = &files[tlc_roll(dice, ARRAY_SIZE(files))];
	} while (!tlc_is(rig, f->chips));

	value = roll_around(dice, f->min, max(f->min, f->max));
	sound = spell(text, PAGE_SIZE, dice, value) && value >= f->min && value <= f->max;
	before = tlc_read(rig, f->where, f->name);
	ret = tlc_write_raw(rig, f->where, f->name, text, strlen(text), 0);

	KUNIT_EXPECT_EQ_MSG(test, ret, sound ? (ssize_t)strlen(text) : -EINVAL,
			    "%s, seed %u: \"%*pE\" to %s", rig->chip->name, tlc_seed,
			    (int)strnlen(text, 40), text, f->name);
	if (ret < 0) {
		TLC_EXPECT_FILE(rig, f->where, f->name, before);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).microamp, light.microamp);
		KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, light.duty_ppm);
	} else if (f->reads_back) {
		TLC_EXPECT_INT(rig, f->where, f->name, value);
	}

	/* A poll would dip or blink the LED just as it is compared. */
	if (ret > 0)
		TLC_WRITE(rig, TLC_CHAIN, "poll_interval_ms", "0");
}

static void a_random_write_takes_effect_or_changes_nothing(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	char *text = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct rnd_state dice;
	unsigned int i;

	KUNIT_ASSERT_NOT_NULL(test, text);
	TLC_PROBE(rig, TLC_NO_POLL "%s", tlc_led_node(rig, 0, NULL));
	tlc_seed_dice(&dice, rig, tlc_seed);
	tlc_set(rig, 0, DIV_ROUND_UP(rig->chip->max_brightness, 2));

	for (i = 0; i < rounds * WRITES_A_ROUND; i++)
		write_at_random(rig, &dice, text);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 1);
}

static void a_frame_of_any_other_size_or_offset_is_refused(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; };");
	size_t size = tlc_frame_slots(rig) * sizeof(__le16), len;
	u8 *bytes = kunit_kzalloc(test, 2 * PAGE_SIZE, GFP_KERNEL);
	struct rnd_state dice;
	unsigned int i;
	loff_t offset;
	ssize_t ret;

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	memset(bytes, 0xff, 2 * PAGE_SIZE);
	tlc_seed_dice(&dice, rig, tlc_seed);

	for (i = 0; i < rounds; i++) {
		len = roll_around(&dice, size, size) % (2 * PAGE_SIZE) ?: 1;
		offset = len == size || tlc_roll(&dice, 2) ? 1 + tlc_roll(&dice, 2 * size) : 0;
		ret = tlc_write_raw(rig, TLC_CHAIN, "frame", bytes, len, offset);
		KUNIT_EXPECT_EQ_MSG(test, ret, -EINVAL, "%zu bytes at %lld", len, offset);
	}
	tlc_sync(rig);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static struct kunit_case tlc_fuzz_cases[] = {
	TLC_CASE(a_random_description_is_refused_by_name_or_works, tlc_each_single),
	TLC_CASE(a_random_write_takes_effect_or_changes_nothing, tlc_each_single),
	TLC_CASE(a_frame_of_any_other_size_or_offset_is_refused, tlc_each_single),
	{ }
};

static struct kunit_suite tlc_fuzz_suite = {
	.name = "tlc-stress-fuzz",
	.test_cases = tlc_fuzz_cases,
};

kunit_test_suite(tlc_fuzz_suite);
