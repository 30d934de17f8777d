/* SPDX-License-Identifier: GPL-2.0-only */
/* Descriptions and steps that the suites for all chips have in common. */
#ifndef TLC_STEPS_H
#define TLC_STEPS_H

#include "harness.h"

#define TLC_NO_BLANK	"/delete-property/ blank-gpios;"
#define TLC_NO_ERR	"/delete-property/ interrupts-extended;"
#define TLC_NO_IREF	"/delete-property/ ti,iref-ohms;"
#define TLC_NO_LATCH	"/delete-property/ latch-gpios;"
#define TLC_NO_PWMS	"/delete-property/ pwms; /delete-property/ pwm-names;"
#define TLC_NO_MISO	"spi-rx-bus-width = <0>;"
#define TLC_NO_POLL	"poll-interval = <0>;"
#define TLC_ON_DEMAND	TLC_NO_ERR "poll-interval = <0>;"
#define TLC_EDGE_ERR	"interrupts-extended = <&gpio 0 IRQ_TYPE_EDGE_FALLING>;"
#define TLC_SUPPLIES	"vcc-supply = <&vcc>; vled-supply = <&vled>;"
#define TLC_GCLK_CLOCK	TLC_NO_PWMS "clocks = <&gclk>;"
#define TLC_ON		"default-state = \"on\";"

TLC_PARAMS(tlc_each_extreme, TLC_ALL, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(tlc_each_single, TLC_ALL, TLC_FIRST_READINGS, 1)
TLC_PARAMS(tlc_each_judge, TLC_WITH_HEALTH, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc_judge_extremes, TLC_WITH_HEALTH, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(tlc_each_gray, TLC_GRAY, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc_each_with_dc, TLC_WITH_DC, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc_each_dc_extreme, TLC_WITH_DC, TLC_EXTREME_READINGS, 2)
TLC_PARAMS(tlc_each_with_err, TLC_WITH_ERR, TLC_EXTREME_READINGS, 2)

/* Describe and bind; or the test ends. */
#define TLC_PROBE(rig, ...)									\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_ASSERT_EQ_MSG(__rig->test, tlc_rig_probe(__rig, __VA_ARGS__), 0,		\
				    "log: %s", tlc_log(__rig));					\
	} while (0)

static inline void tlc_must_bind(struct tlc_rig *rig)
{
	KUNIT_ASSERT_EQ_MSG(rig->test, tlc_rig_bind(rig), 0, "log: %s", tlc_log(rig));
}

/* Describe the chain with more @properties, and two lit LEDs on each chip. */
static inline void tlc_describe_lit(struct tlc_rig *rig, const char *properties)
{
	tlc_rig_describe(rig, "%s %s", properties, tlc_led_nodes(rig, 2, TLC_ON));
}

static inline struct tlc_rig *tlc_start_lit(struct kunit *test, const char *properties)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_describe_lit(rig, properties);
	tlc_must_bind(rig);
	return rig;
}

/* The last of those LEDs; the first is at address 0. */
static inline unsigned int tlc_last(const struct tlc_rig *rig)
{
	return tlc_address(rig, rig->chips - 1, 1);
}

/* As tlc_set(), but also waits out a PWM cycle on chips that show what is latched only then. */
static inline void tlc_show(struct tlc_rig *rig, unsigned int address, unsigned int brightness)
{
	tlc_set(rig, address, brightness);
	if (rig->readings & BIT(TLCM_GRAY_GS_NEXT_CYCLE))
		fsleep(DIV_ROUND_UP(4096 * rig->chip->pwm_period_ns, NSEC_PER_USEC));
}

static inline void tlc_set_full(struct tlc_rig *rig, unsigned int address)
{
	tlc_show(rig, address, rig->chip->max_brightness);
}

/* Take an LED's current off its default, on the chips that have a setting for it. */
static inline void tlc_lower_current(struct tlc_rig *rig, unsigned int address)
{
	if (tlc_is(rig, TLC_WITH_DC))
		TLC_WRITE(rig, address, "dot_correction", "40");
	if (tlc_is(rig, TLC_WITH_GAIN))
		TLC_WRITE(rig, TLC_CHIP(address / 0x100), "current_gain", "200");
}

/* An output's mean current. */
static inline u32 tlc_mean_microamp(struct tlc_rig *rig, unsigned int address)
{
	struct tlcm_light light = tlc_light(rig, address);

	return div_u64((u64)light.microamp * light.duty_ppm, TLCM_FULL_DUTY);
}

/* What health reads for @fault, on a chip that can see it. */
static inline const char *tlc_verdict(const struct tlc_rig *rig, enum tlcm_led_fault fault)
{
	return tlc_is(rig, TLC_591X) ? "failed" : tlc_sim_names.led_faults[fault];
}

static inline void tlc_break(struct tlc_rig *rig, unsigned int address, enum tlcm_led_fault fault)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_led_fault(rig->chain, address, fault), 0);
}

static inline void tlc_break_chip(struct tlc_rig *rig, unsigned int chip,
				  enum tlcm_chip_fault fault, bool present)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_set_chip_fault(rig->chain, chip, fault, present), 0);
}

static inline void tlc_fail_transfers(struct tlc_rig *rig, unsigned int count)
{
	tlc_sim_fail_transfer(rig->chain, !!count, count, TLC_SIM_BEFORE);
}

struct tlc_ambush {
	struct tlc_rig *rig;
	void (*action)(struct tlc_rig *rig);
	int countdown;
};

static inline void tlc_spring_ambush(void *data)
{
	struct tlc_ambush *ambush = data;

	if (!ambush->countdown--)
		ambush->action(ambush->rig);
}

/* Scan, with @action at that @transfer, counted from 0. Returns false if there are not so many. */
static inline bool tlc_scan_with(struct tlc_rig *rig, void (*action)(struct tlc_rig *rig),
				 int transfer)
{
	struct tlc_ambush *ambush = kunit_kzalloc(rig->test, sizeof(*ambush), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, ambush);
	*ambush = (struct tlc_ambush) { rig, action, transfer };
	tlc_sim_on_transfer(rig->chain, tlc_spring_ambush, ambush);
	tlc_scan(rig);
	tlc_sim_on_transfer(rig->chain, NULL, NULL);

	return ambush->countdown < 0;
}

/* What befalls the board for one transfer of a scan. */
struct tlc_mishap {
	struct tlc_rig *rig;
	void (*set)(struct tlc_rig *rig, bool on);
	int countdown;
};

static inline void tlc_count_down(void *data)
{
	struct tlc_mishap *mishap = data;

	if (--mishap->countdown == 0 || mishap->countdown == -1)
		mishap->set(mishap->rig, !mishap->countdown);
}

/* Scan with it @set for the @nth transfer. Returns false if none came after that. */
static inline bool tlc_scan_during(struct tlc_rig *rig, void (*set)(struct tlc_rig *rig, bool on),
				   int nth)
{
	static struct tlc_mishap mishap;

	mishap = (struct tlc_mishap) { rig, set, nth };
	tlc_sim_on_transfer(rig->chain, tlc_count_down, &mishap);
	tlc_write(rig, TLC_CHAIN, "fault_scan", "1");
	tlc_sim_on_transfer(rig->chain, NULL, NULL);
	set(rig, false);

	return mishap.countdown < 0;
}

/* A frame with every slot at @level, which lasts until the test ends. */
static inline u16 *tlc_flat_frame(struct tlc_rig *rig, u16 level)
{
	u16 *frame = kunit_kcalloc(rig->test, tlc_frame_slots(rig), sizeof(*frame), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, frame);
	memset16(frame, level, tlc_frame_slots(rig));
	return frame;
}

static inline void tlc_show_frame(struct tlc_rig *rig, const u16 *frame)
{
	KUNIT_ASSERT_EQ(rig->test, tlc_write_frame(rig, frame), 0);
}

static inline const char *tlc_self_test_result(struct tlc_rig *rig)
{
	TLC_WRITE(rig, TLC_CHAIN, "self_test", "1");
	return tlc_read(rig, TLC_CHAIN, "self_test");
}

/* Hold the outputs dark from outside, or let them light, whatever the chips have latched. */
static inline void tlc_gate(struct tlc_rig *rig, bool lit)
{
	u32 period = rig->chip->pwm_period_ns;
	bool level = rig->type->blank_dark_level != lit;

	if (tlc_is(rig, BIT(TLC_5712))) {
		tlc_sim_drive_pwm(rig->chain, TLCM_PWM0, period, lit ? period : 0, true);
		return;
	}
	tlc_sim_drive(rig->chain, TLCM_BLANK, level);
	tlc_sim_drive(rig->chain, TLCM_G2, level);
}

/* What health reads for a sound LED that is lit. */
static inline const char *tlc_sound(const struct tlc_rig *rig)
{
	return tlc_is(rig, TLC_WITH_HEALTH) ? "ok" : "unknown";
}

/* The chain of tlc_describe_lit() shows what it is told, and finds an open LED if it can. */
static inline void tlc_expect_working(struct tlc_rig *rig)
{
	const char *open = tlc_verdict(rig, TLCM_LED_OPEN);
	unsigned int led = tlc_last(rig);

	tlc_show(rig, led, 0);
	TLC_EXPECT_DARK(rig, led);
	tlc_set_full(rig, led);
	TLC_EXPECT_LIT(rig, led);
	tlc_scan(rig);
	TLC_EXPECT_FILE(rig, led, "health", tlc_sound(rig));

	if (tlc_is(rig, TLC_WITH_HEALTH)) {
		tlc_break(rig, led, TLCM_LED_OPEN);
		tlc_scan(rig);
		TLC_EXPECT_FILE(rig, led, "health", open);
		TLC_EXPECT_FILE(rig, 0, "health", "ok");
		TLC_EXPECT_EVENT(rig, led, "fault", open, 100);

		tlc_break(rig, led, TLCM_LED_OK);
		tlc_scan(rig);
		TLC_EXPECT_EVENT(rig, led, "recovered", open, 100);
	}
	TLC_EXPECT_NO_EVENT(rig);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_lit(rig), 2 * rig->chips);
	KUNIT_EXPECT_EQ(rig->test, tlc_count_ever_lit(rig), 2 * rig->chips);
}

#endif
