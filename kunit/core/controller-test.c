// SPDX-License-Identifier: GPL-2.0-only
/* The habits of real SPI controllers. */

#include "harness/steps.h"

#define LIMITED		2
#define LIMIT		2000

TLC_PARAMS(without_latch, TLC_ALL & ~TLC_GRAY, TLC_FIRST_READINGS, 2)
TLC_PARAMS(resetting_to_dark, TLC_ALL & ~TLC_NO_RESET, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc5712, BIT(TLC_5712), TLC_EACH_READING, 1, 2, 3)
TLC_PARAMS(with_replies, BIT(TLC_5712) | BIT(TLC_5816), TLC_EXTREME_READINGS, 2)

static struct tlc_rig *new_rig(struct kunit *test, struct tlc_sim_bus bus)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	tlc_sim_set_bus(rig->sim, &bus);
	return rig;
}

static struct tlc_rig *start(struct kunit *test, struct tlc_sim_bus bus, const char *wiring)
{
	struct tlc_rig *rig = new_rig(test, bus);

	tlc_describe_lit(rig, wiring);
	tlc_must_bind(rig);
	return rig;
}

static void only_a_controllers_own_chip_select_as_the_latch_is_warned_of(struct kunit *test)
{
	struct tlc_rig *rig = tlc_start_lit(test, TLC_NO_LATCH);

	TLC_EXPECT_LOGGED(rig, "cs-gpios", "latch-gpios");

	tlc_rig_reset(rig);
	TLC_PROBE(rig, NULL);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "cs-gpios", NULL), 0);

	tlc_rig_reset(rig);
	rig->bit_banged = true;
	TLC_PROBE(rig, TLC_NO_LATCH);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, "cs-gpios", NULL), 0);
}

static void a_chip_select_that_lets_go_never_passes_a_limit(struct kunit *test)
{
	struct tlc_rig *rig = new_rig(test, (struct tlc_sim_bus){ .cs_drops = true });
	/* A chip that wipes its shift register at each write takes no word, and looks stuck. */
	bool deaf = rig->readings & (BIT(TLCM_5712_WRITE_REPLY_ZERO) |
				     BIT(TLCM_5712_WRITE_REPLY_ONES));

	rig->allow_violations = true;
	tlc_rig_describe(rig, TLC_NO_LATCH "%s led@2 { reg = <2>; led-max-microamp = <%u>; %s };",
			 tlc_led_nodes(rig, 2, TLC_ON "ti,dot-correction = <0x48>;"), LIMIT,
			 TLC_ON);

	/* The second probe finds whatever the first has left. */
	for (unsigned int i = 0; i < 2; i++) {
		int ret = tlc_rig_bind(rig);

		KUNIT_EXPECT_TRUE(test, ret == -EINVAL || (deaf && !ret));
		TLC_EXPECT_LOGGED(rig, deaf ? "MISO is stuck" : "led@2: led-max-microamp", NULL);
		TLC_EXPECT_LOGGED(rig, "cs-gpios", "latch-gpios");
		msleep(300);
		KUNIT_EXPECT_LE(test, tlc_history(rig, LIMITED).peak_microamp, LIMIT);
		tlc_rig_unbind(rig);
	}
}

static void a_stuck_wire_is_no_reason_to_refuse_a_limit(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5712, 2));

	rig->allow_violations = true;
	for (unsigned int i = 0; i < 5; i++) {
		unsigned int wire = i < 2 ? TLC_SIM_MISO : TLCM_SDI;

		rig->readings = i == 4 ? BIT(TLCM_5712_WRITE_REPLY_ONES) : 0;
		tlc_rig_describe(rig, TLC_NO_LATCH "%s",
				 tlc_led_node(rig, LIMITED, TLC_ON "led-max-microamp = <2000>;"));
		tlc_sim_shift(rig->chain, (const u8[]){ 0x12, 0x34, 0x56, 0x78 }, NULL, 32);
		tlc_sim_set_wire(rig->chain, wire, i % 2 ? TLC_SIM_WIRE_HIGH : TLC_SIM_WIRE_LOW);
		tlc_must_bind(rig);

		tlc_sim_set_wire(rig->chain, wire, TLC_SIM_WIRE_OK);
		tlc_scan(rig);
		TLC_EXPECT_NEAR(test, tlc_light(rig, LIMITED).microamp, LIMIT - 40, 40);
	}
}

static void a_latch_gpio_does_not_mind_such_a_chip_select(struct kunit *test)
{
	tlc_expect_working(start(test, (struct tlc_sim_bus){ .cs_drops = true }, TLC_NO_POLL));
}

static unsigned int refusals_beside(struct tlc_rig *rig, const char *wiring)
{
	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .async_neighbours = true });
	tlc_describe_lit(rig, wiring);
	KUNIT_ASSERT_EQ(rig->test, tlc_sim_foreign_stream(rig->sim, 90), 0);
	tlc_must_bind(rig);

	for (unsigned int i = 0; i < 20; i++)
		tlc_set(rig, 0, i % 2 * rig->chip->max_brightness);
	tlc_expect_working(rig);
	KUNIT_EXPECT_GT(rig->test, tlc_counters(rig).foreign_clocks, 0);

	return tlc_sim_foreign_refusals(rig->sim);
}

static void spi_async_works_beside_a_chain_that_chip_select_latches(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	KUNIT_EXPECT_EQ(test, refusals_beside(rig, TLC_NO_LATCH TLC_NO_POLL
					      "spi-max-frequency = <200000>;"), 0);
}

static void beside_a_latch_gpio_it_is_refused_and_the_light_is_safe(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5816, 2));

	KUNIT_EXPECT_GT(test, refusals_beside(rig, TLC_NO_POLL "spi-max-frequency = <200000>;"), 0);
}

static void spi_gpio_without_miso_gives_a_write_only_chain(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->bit_banged = true;
	rig->no_miso_gpio = true;
	tlc_describe_lit(rig, TLC_NO_ERR);
	tlc_must_bind(rig);
	msleep(250);

	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
	TLC_EXPECT_FILE(rig, 0, "health", "unknown");
	TLC_EXPECT_INT(rig, TLC_CHIP(0), "fault_link", 0);
	TLC_EXPECT_NO_EVENT(rig);
	KUNIT_EXPECT_STREQ(test, tlc_log(rig), "");
}

static void a_write_only_chain_gets_over_a_reset_by_itself(struct kunit *test)
{
	struct tlc_rig *rig = start(test, (struct tlc_sim_bus){ .byte_wide = true }, TLC_NO_MISO);
	struct tlcm_light light = tlc_light(rig, 0);

	tlc_mark(rig);
	tlc_sim_brown_out(rig->chain, 0);
	TLC_EXPECT_DARK(rig, 0);
	msleep(2100);

	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).microamp, light.microamp);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, light.duty_ppm);
	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 1);
	TLC_EXPECT_STAYED_LIT(rig, tlc_last(rig));
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);
}

static void noise_on_an_idle_sck_is_never_latched(struct kunit *test)
{
	struct tlc_rig *rig = start(test, (struct tlc_sim_bus){ .sck_floats = true }, TLC_NO_POLL
				    "latch-gpios = <&expander 0 GPIO_ACTIVE_HIGH>;");

	if (!IS_ENABLED(CONFIG_PM))
		kunit_skip(test, "without runtime PM the controller is never idle");

	/* An expander on a busy bus takes longer than the controller stays awake. */
	tlc_sim_set_expander_delay(rig->sim, 25 * USEC_PER_MSEC);
	tlc_expect_working(rig);
	tlc_sim_set_expander_delay(rig->sim, 0);
	msleep(20);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).foreign_clocks, 0);
}

static void modes_that_move_mosi_on_the_sampling_edge_are_warned_of(struct kunit *test)
{
	static const char *const properties[] = { "spi-cpol", "spi-cpha" };
	struct tlc_rig *rig = tlc_rig_new(test, NULL);

	rig->allow_violations = true;
	for (unsigned int i = 0; i < ARRAY_SIZE(properties); i++) {
		TLC_PROBE(rig, "%s;", properties[i]);
		TLC_EXPECT_LOGGED(rig, properties[i], "remove it");
		KUNIT_EXPECT_GT(test, tlc_counters(rig).protocol_violations, 0);
		tlc_rig_reset(rig);
	}
}

static void a_clock_far_slower_than_asked_will_do(struct kunit *test)
{
	tlc_expect_working(start(test, (struct tlc_sim_bus){ .real_hz = 100000 }, TLC_NO_POLL));
}

static void a_chain_with_miso_gets_over_a_reset_by_itself_too(struct kunit *test)
{
	struct tlc_rig *rig = start(test, (struct tlc_sim_bus){ .byte_wide = true }, "");

	tlc_mark(rig);
	tlc_sim_brown_out(rig->chain, 0);
	TLC_EXPECT_DARK(rig, 0);
	KUNIT_EXPECT_TRUE(test, tlc_await_light(rig, 0, true, 1200));
	msleep(2100);

	KUNIT_EXPECT_EQ(test, tlc_history(rig, 0).times_lit, 1);
	TLC_EXPECT_STAYED_LIT(rig, tlc_last(rig));
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);
}

static void check_early_return(struct kunit *test, struct tlc_sim_bus bus, const char *wiring)
{
	struct tlc_rig *rig = new_rig(test, bus);

	TLC_PROBE(rig, "spi-max-frequency = <20000>; %s %s", wiring,
		  tlc_led_nodes(rig, 2, TLC_ON));
	KUNIT_EXPECT_EQ(test, tlc_count_lit(rig), 2 * rig->chips);
	tlc_show(rig, 0, 0);
	TLC_EXPECT_DARK(rig, 0);
	TLC_EXPECT_LIT(rig, tlc_last(rig));
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 2 * rig->chips);
	TLC_EXPECT_NO_EVENT(rig);
}

static void the_latch_waits_for_the_last_edge_of_the_clock(struct kunit *test)
{
	check_early_return(test, (struct tlc_sim_bus){ .returns_early = true }, "");
}

static void and_without_miso_for_the_words_in_the_fifo(struct kunit *test)
{
	check_early_return(test, (struct tlc_sim_bus){ .returns_early = true }, TLC_NO_MISO);
}

static void also_on_a_controller_that_cannot_receive(struct kunit *test)
{
	check_early_return(test, (struct tlc_sim_bus){ .returns_early = true, .no_rx = true }, "");
}

static struct kunit_case tlc_controller_cases[] = {
	TLC_CASE(only_a_controllers_own_chip_select_as_the_latch_is_warned_of, without_latch),
	TLC_CASE(a_chip_select_that_lets_go_never_passes_a_limit, tlc5712),
	KUNIT_CASE(a_stuck_wire_is_no_reason_to_refuse_a_limit),
	TLC_CASE(a_latch_gpio_does_not_mind_such_a_chip_select, tlc_each_chip),
	TLC_CASE(spi_async_works_beside_a_chain_that_chip_select_latches, with_replies),
	KUNIT_CASE(beside_a_latch_gpio_it_is_refused_and_the_light_is_safe),
	TLC_CASE(spi_gpio_without_miso_gives_a_write_only_chain, tlc_each_chip),
	TLC_CASE(a_write_only_chain_gets_over_a_reset_by_itself, resetting_to_dark),
	TLC_CASE(noise_on_an_idle_sck_is_never_latched, tlc_each_chip),
	TLC_CASE(modes_that_move_mosi_on_the_sampling_edge_are_warned_of, tlc_each_gray),
	TLC_CASE(a_clock_far_slower_than_asked_will_do, tlc_each_chip),
	TLC_CASE(a_chain_with_miso_gets_over_a_reset_by_itself_too, resetting_to_dark),
	TLC_CASE(the_latch_waits_for_the_last_edge_of_the_clock, tlc_each_chip),
	TLC_CASE(and_without_miso_for_the_words_in_the_fifo, tlc_each_chip),
	TLC_CASE(also_on_a_controller_that_cannot_receive, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_controller_suite = {
	.name = "tlc-controller",
	.test_cases = tlc_controller_cases,
};

kunit_test_suite(tlc_controller_suite);
