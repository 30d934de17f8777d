// SPDX-License-Identifier: GPL-2.0-only
/* The simulated board and the harness, driven by hand with no driver bound. */

#include <linux/clk.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/mm.h>
#include <linux/of_irq.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "harness/inspect.h"

/* Two plain shift registers: chip select is the latch, and OE is tied low. */
#define PLAIN		"/delete-property/ latch-gpios; /delete-property/ blank-gpios;"
#define TWO_5916	TLC_PARAM(TLC_5916, 2)

static struct tlc_rig *describe(struct kunit *test, const struct tlc_param *param, const char *text)
{
	struct tlc_rig *rig = tlc_rig_new(test, param);

	tlc_rig_describe(rig, "%s", text);
	return rig;
}

/* Send 16 bits, and return the 16 that came back or an error. */
static int exchange(struct tlc_rig *rig, u16 word)
{
	u8 *buf = kunit_kzalloc(rig->test, 2, GFP_KERNEL);
	struct spi_transfer xfer = { .tx_buf = buf, .rx_buf = buf, .len = 2 };

	KUNIT_ASSERT_NOT_NULL(rig->test, buf);
	buf[0] = word >> 8;
	buf[1] = word;
	return spi_sync_transfer(rig->spi, &xfer, 1) ?: buf[0] << 8 | buf[1];
}

/* Which outputs of two TLC5916 are lit; the first byte sent ends up in chip 1. */
static int picture(struct tlc_rig *rig)
{
	return tlc_lit_pattern(rig, false);
}

static struct gpio_desc *take_gpio(struct tlc_rig *rig, const char *name, enum gpiod_flags flags)
{
	struct gpio_desc *gpio = gpiod_get(&rig->spi->dev, name, flags);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(rig->test, gpio);
	return gpio;
}

static void chip_select_latches_a_frame(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, PLAIN);
	u64 before = ktime_get_ns();

	exchange(rig, 0x8003);

	KUNIT_EXPECT_EQ(test, picture(rig), 0x8003);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, 16);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).latches, 1);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers, 1);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).last_latch_ns, before);
	KUNIT_EXPECT_LE(test, tlc_counters(rig).last_latch_ns, ktime_get_ns());
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 3);
}

static void gpios_latch_and_blank_and_keep_their_levels(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, "blank-gpios = <&expander 3 0>;");
	struct gpio_desc *latch = take_gpio(rig, "latch", GPIOD_OUT_LOW);
	struct gpio_desc *blank;

	exchange(rig, 0x1234);
	gpiod_set_value(latch, 1);
	udelay(1);
	gpiod_set_value(latch, 0);
	KUNIT_EXPECT_EQ_MSG(test, picture(rig), 0, "OE should be pulled up");

	gpiod_put(take_gpio(rig, "blank", GPIOD_OUT_LOW));
	KUNIT_EXPECT_EQ(test, picture(rig), 0x1234);

	blank = take_gpio(rig, "blank", GPIOD_ASIS);
	KUNIT_EXPECT_TRUE(test, gpiod_cansleep(blank));
	KUNIT_EXPECT_EQ(test, gpiod_get_direction(blank), 0);
	KUNIT_EXPECT_EQ(test, gpiod_get_value_cansleep(blank), 0);
	KUNIT_EXPECT_EQ(test, tlc_sim_resources_held(rig->sim), 2);
	gpiod_put(blank);
	gpiod_put(latch);
}

static void miso_returns_the_previous_frame_unless_it_is_stuck(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, "");

	exchange(rig, 0xa53c);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0xa53c), 0xa53c);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_LOW);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0xa53c), 0);
	tlc_sim_set_wire(rig->chain, TLC_SIM_MISO, TLC_SIM_WIRE_OPEN);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0xa53c), 0xffff);
}

static void the_chips_can_differ_from_their_description(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TWO_5916);

	rig->hardware = "#daisy-chained-devices = <1>;";
	tlc_rig_describe(rig, NULL);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0xa53c), 0x00a5);
}

static void spi_gpio_reads_one_bit_early_unless_the_clock_idles_high(struct kunit *test)
{
	struct tlc_rig *rig = tlc_rig_new(test, TWO_5916);

	rig->bit_banged = true;
	tlc_rig_describe(rig, PLAIN "/delete-property/ spi-cpol;");
	exchange(rig, 0x253c);
	KUNIT_EXPECT_EQ(test, picture(rig), 0x253c);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0), 0x253c << 1);

	tlc_rig_describe(rig, PLAIN);
	exchange(rig, 0x253c);
	KUNIT_EXPECT_EQ(test, exchange(rig, 0), 0x253c);
}

static void a_transfer_takes_its_time_on_the_wire(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, PLAIN "spi-max-frequency = <10000>;");
	u64 start = ktime_get_ns();

	exchange(rig, 1);
	KUNIT_EXPECT_GE(test, ktime_get_ns() - start, 1600000);
	KUNIT_EXPECT_EQ(test, tlc_sim_times(rig->sim).wire_ns, 1600000);

	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .wire_time = TLC_SIM_INSTANT });
	tlc_mark(rig);
	exchange(rig, 2);
	KUNIT_EXPECT_EQ(test, picture(rig), 2);
	KUNIT_EXPECT_GE(test, tlc_history(rig, 0).lit_ns, 1600000);
}

static void the_controller_enforces_its_word_and_transfer_sizes(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, PLAIN);
	u8 *bits = kunit_kzalloc(test, 3, GFP_KERNEL);
	struct spi_transfer xfer = { .tx_buf = bits, .len = 3, .bits_per_word = 1 };
	bool refused;

	KUNIT_ASSERT_NOT_NULL(test, bits);
	bits[0] = 1;
	KUNIT_EXPECT_EQ(test, spi_sync_transfer(rig->spi, &xfer, 1), 0);
	KUNIT_EXPECT_EQ(test, picture(rig), 4);

	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){ .byte_wide = true, .max_transfer = 1 });
	KUNIT_EXPECT_EQ(test, spi_sync_transfer(rig->spi, &xfer, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, spi_max_transfer_size(rig->spi), 1);

	/* Newer SPI cores split a long transfer; older ones leave it to be refused. */
	tlc_mark(rig);
	refused = exchange(rig, 0) == -EMSGSIZE;
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).transfers, refused ? 1 : 2);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).clocks, refused ? 0 : 16);
	rig->allow_violations = true;
}

static void a_buffer_on_the_stack_and_a_fast_clock_are_violations(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, "");
	u8 byte = 0;

	rig->allow_violations = true;
	spi_write(rig->spi, &byte, 1);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).protocol_violations, 1);
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).timing_violations, 0);

	rig->spi->max_speed_hz = 50000000;
	exchange(rig, 0x5555);
	KUNIT_EXPECT_GT(test, tlc_counters(rig).timing_violations, 0);
}

static void a_transfer_fails_before_midway_or_after_its_bits(struct kunit *test)
{
	static const int shown[] = { 0x1122, 0x2233, 0x3344 };
	struct tlc_rig *rig = describe(test, TWO_5916, PLAIN);
	enum tlc_sim_stage stage;

	for (stage = TLC_SIM_BEFORE; stage <= TLC_SIM_AFTER; stage++) {
		tlc_sim_fail_transfer(rig->chain, 2, 1, stage);
		KUNIT_EXPECT_GE(test, exchange(rig, 0x1122), 0);
		KUNIT_EXPECT_EQ(test, exchange(rig, 0x3344), -EIO);
		KUNIT_EXPECT_EQ(test, picture(rig), shown[stage]);
		KUNIT_EXPECT_GE(test, exchange(rig, 0), 0);
	}
	KUNIT_EXPECT_EQ(test, tlc_counters(rig).failed_transfers, 3);
}

static void every_chain_on_the_bus_takes_every_clock(struct kunit *test)
{
	struct tlc_rig *first = describe(test, TWO_5916, "");
	struct tlc_rig *second = tlc_rig_add(first, TLC_PARAM(TLC_5916, 1));

	tlc_rig_describe(second, NULL);
	exchange(second, 0x1234);
	KUNIT_EXPECT_EQ(test, exchange(first, 0x5678), 0x1234);
	KUNIT_EXPECT_EQ(test, exchange(second, 0x9abc), 0x789a);

	KUNIT_EXPECT_EQ(test, tlc_sim_foreign_send(first->sim, "\xde", 1), 0);
	KUNIT_EXPECT_EQ(test, exchange(first, 0), 0xbcde);
	KUNIT_EXPECT_EQ(test, tlc_counters(first).foreign_clocks, 40);

	KUNIT_ASSERT_EQ(test, tlc_sim_foreign_stream(first->sim, 100), 0);
	msleep(20);
	KUNIT_EXPECT_GT(test, tlc_counters(first).foreign_clocks, 40);
}

static void a_boot_loader_s_pwm_dims_and_can_be_read_back(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, TLC_NO_BLANK
				       "pwms = <&pwm 5 1000000 1>; pwm-names = \"oe\";");
	struct pwm_device *pwm;
	struct pwm_state state;

	tlc_sim_shift(rig->chain, "\x80\x01", NULL, 16);
	tlc_sim_drive(rig->chain, TLCM_LATCH, true);
	tlc_sim_drive(rig->chain, TLCM_LATCH, false);
	tlc_sim_drive_pwm(rig->chain, TLCM_BLANK, 1000000, 250000, true);
	KUNIT_EXPECT_EQ(test, picture(rig), 0x8001);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 250000);

	pwm = pwm_get(&rig->spi->dev, "oe");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, pwm);
	pwm_get_state(pwm, &state);
	KUNIT_EXPECT_EQ(test, state.duty_cycle, 250000);

	state.duty_cycle = 500000;
	tlc_sim_fail_request(rig->sim, TLC_SIM_PWM_APPLY, 1, 1, -EIO);
	KUNIT_EXPECT_EQ(test, pwm_apply_might_sleep(pwm, &state), -EIO);
	KUNIT_EXPECT_EQ(test, pwm_apply_might_sleep(pwm, &state), 0);
	KUNIT_EXPECT_EQ(test, tlc_light(rig, 0).duty_ppm, 500000);

	tlc_sim_set_wire(rig->chain, TLCM_BLANK, TLC_SIM_WIRE_OPEN);
	TLC_EXPECT_DARK(rig, 0);
	pwm_put(pwm);
}

static void the_clock_runs_while_it_is_enabled(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TLC_PARAM(TLC_5724, 1), TLC_GCLK_CLOCK);
	struct clk *clk;

	tlc_sim_fail_request(rig->sim, TLC_SIM_ANY_REQUEST, 1, 1, -EPROBE_DEFER);
	KUNIT_EXPECT_EQ(test, PTR_ERR(clk_get(&rig->spi->dev, NULL)), -EPROBE_DEFER);
	clk = clk_get(&rig->spi->dev, NULL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, clk);

	tlc_sim_set_clock_rate(rig->sim, 2000000);
	KUNIT_EXPECT_EQ(test, clk_get_rate(clk), 2000000);
	KUNIT_ASSERT_EQ(test, clk_prepare_enable(clk), 0);
	KUNIT_EXPECT_EQ(test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, 500);
	clk_disable_unprepare(clk);
	KUNIT_EXPECT_EQ(test, tlc_sim_wave(rig->chain, TLCM_GCLK).period, 0);
	clk_put(clk);
}

static void the_chips_lose_their_picture_with_their_supply(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, PLAIN "vcc-supply = <&vcc>;");
	struct regulator *vcc = regulator_get(&rig->spi->dev, "vcc");

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, vcc);
	KUNIT_ASSERT_EQ(test, regulator_enable(vcc), 0);
	exchange(rig, 0x0ff0);
	KUNIT_EXPECT_EQ(test, picture(rig), 0x0ff0);

	KUNIT_EXPECT_EQ(test, regulator_disable(vcc), 0);
	KUNIT_ASSERT_EQ(test, regulator_enable(vcc), 0);
	KUNIT_EXPECT_EQ(test, picture(rig), 0);
	KUNIT_EXPECT_EQ(test, regulator_disable(vcc), 0);
	regulator_put(vcc);
}

/* Stops a level's storm at the third interrupt. */
static irqreturn_t count_interrupt(int irq, void *count)
{
	if (atomic_inc_return(count) == 3)
		disable_irq_nosync(irq);
	return IRQ_HANDLED;
}

/* How often the second of two chains interrupts the first one's handler by overheating. */
static int interrupts_from_heat(struct kunit *test, const char *type, enum tlc_sim_wire wire)
{
	struct tlc_rig *rig = tlc_rig_new(test, TLC_PARAM(TLC_5816, 1));
	struct tlc_rig *hot = tlc_rig_add(rig, TLC_PARAM(TLC_5816, 2));
	atomic_t count = ATOMIC_INIT(0);
	int irq;

	tlc_rig_describe(rig, "interrupts-extended = <&gpio 0 %s>;", type);
	tlc_rig_describe(hot, "/delete-property/ enable-gpios;");
	tlc_sim_set_wire(hot->chain, TLC_SIM_ERR, wire);

	irq = of_irq_get(rig->spi->dev.of_node, 0);
	KUNIT_ASSERT_EQ(test, request_irq(irq, count_interrupt, 0, "err", &count), 0);
	msleep(20);
	KUNIT_EXPECT_EQ(test, atomic_read(&count), 0);

	tlc_sim_set_chip_fault(hot->chain, 1, TLCM_THERMAL_SHUTDOWN, true);
	msleep(50);
	free_irq(irq, &count);
	return atomic_read(&count);
}

static void a_shared_err_level_interrupts_for_as_long_as_it_lasts(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, interrupts_from_heat(test, "IRQ_TYPE_LEVEL_LOW", TLC_SIM_WIRE_OK), 3);
}

static void an_err_edge_interrupts_once(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, interrupts_from_heat(test, "IRQ_TYPE_EDGE_FALLING", TLC_SIM_WIRE_OK),
			1);
}

static void a_broken_err_wire_never_interrupts(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, interrupts_from_heat(test, "IRQ_TYPE_LEVEL_LOW", TLC_SIM_WIRE_OPEN),
			0);
}

static void a_recording_has_each_edge_at_its_time(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, "spi-max-frequency = <1000000>;");
	char *vcd;

	KUNIT_ASSERT_EQ(test, tlc_sim_record(rig->chain, true), 0);
	tlc_sim_shift(rig->chain, "\x80", NULL, 2);
	vcd = tlc_sim_vcd(rig->chain);
	KUNIT_ASSERT_NOT_NULL(test, vcd);

	KUNIT_EXPECT_NOT_NULL(test, strstr(vcd, "A sck $end\n$var wire 1 B mosi $end\n"));
	KUNIT_EXPECT_STREQ(test, strstr(vcd, "#1000\n") ?: vcd,
			   "#1000\n1B\n#1500\n1A\n#2000\n0A\n0B\n#2500\n1A\n#3000\n0A\n#4000\n");
	kvfree(vcd);
}

static void a_description_reaches_the_live_tree_as_written(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, TWO_5916, "ti,iref-ohms = <1 0x2>, <3>;"
				       "a { }; b { }; c { s = \"x\", \"y\"; }; /delete-node/ b;");
	struct device_node *np = rig->spi->dev.of_node;
	u32 cells[3] = { };

	KUNIT_EXPECT_EQ(test, of_property_read_u32_array(np, "ti,iref-ohms", cells, 3), 0);
	KUNIT_EXPECT_EQ(test, cells[0] * 100 + cells[1] * 10 + cells[2], 123);
	KUNIT_ASSERT_EQ(test, of_get_child_count(np), 2);
	KUNIT_EXPECT_STREQ(test, np->child->full_name, "a");
	KUNIT_EXPECT_EQ(test, of_property_match_string(np->child->sibling, "s", "y"), 1);
}

static void the_harness_sees_files_uevents_and_the_log(struct kunit *test)
{
	char *keys[4] = { "TLC_EVENT=fault", "TLC_FAULT=link", "TLC_CHIP=1", NULL };
	struct tlc_rig *rig = describe(test, TWO_5916, "");
	struct file *watch = tlc_watch(rig, TLC_CHAIN, "modalias");

	TLC_EXPECT_FILE(rig, TLC_CHAIN, "modalias", "spi:tlc5916");
	TLC_EXPECT_FILE(rig, TLC_CHAIN, "nothing", "error -2");
	KUNIT_EXPECT_EQ(test, tlc_mode(rig, TLC_CHAIN, "modalias"), 0444);
	KUNIT_EXPECT_EQ(test, tlc_write(rig, TLC_CHAIN, "modalias", "1"), -EACCES);

	KUNIT_EXPECT_FALSE(test, tlc_woken(watch));
	sysfs_notify(&rig->spi->dev.kobj, NULL, "modalias");
	KUNIT_EXPECT_TRUE(test, tlc_woken(watch));
	KUNIT_EXPECT_FALSE(test, tlc_woken(watch));

	kobject_uevent_env(&rig->spi->dev.kobj, KOBJ_CHANGE, keys);
	KUNIT_EXPECT_FALSE(test, tlc_take_event(rig, TLC_CHIP(0), NULL, NULL, 0));
	TLC_EXPECT_EVENT(rig, TLC_CHIP(1), "fault", "link", 0);
	TLC_EXPECT_NO_EVENT(rig);

	dev_info(&rig->spi->dev, "a line for the harness\n");
	TLC_EXPECT_LOGGED(rig, "a line", "harness");
	tlc_log_mark(rig);
	KUNIT_EXPECT_EQ(test, tlc_log_count(rig, NULL, NULL), 0);
}

static void a_reset_gives_fresh_dark_chips(struct kunit *test)
{
	struct tlc_rig *rig = describe(test, NULL, "");

	tlc_sim_set_led_fault(rig->chain, 0, TLCM_LED_GROUND);
	TLC_EXPECT_LIT(rig, 0);

	tlc_rig_reset(rig);
	tlc_rig_describe(rig, NULL);
	KUNIT_EXPECT_EQ(test, tlc_count_ever_lit(rig), 0);
}

static struct kunit_case tlc_sim_cases[] = {
	KUNIT_CASE(chip_select_latches_a_frame),
	KUNIT_CASE(gpios_latch_and_blank_and_keep_their_levels),
	KUNIT_CASE(miso_returns_the_previous_frame_unless_it_is_stuck),
	KUNIT_CASE(the_chips_can_differ_from_their_description),
	KUNIT_CASE(spi_gpio_reads_one_bit_early_unless_the_clock_idles_high),
	KUNIT_CASE(a_transfer_takes_its_time_on_the_wire),
	KUNIT_CASE(the_controller_enforces_its_word_and_transfer_sizes),
	KUNIT_CASE(a_buffer_on_the_stack_and_a_fast_clock_are_violations),
	KUNIT_CASE(a_transfer_fails_before_midway_or_after_its_bits),
	KUNIT_CASE(every_chain_on_the_bus_takes_every_clock),
	KUNIT_CASE(a_boot_loader_s_pwm_dims_and_can_be_read_back),
	KUNIT_CASE(the_clock_runs_while_it_is_enabled),
	KUNIT_CASE(the_chips_lose_their_picture_with_their_supply),
	KUNIT_CASE(a_shared_err_level_interrupts_for_as_long_as_it_lasts),
	KUNIT_CASE(an_err_edge_interrupts_once),
	KUNIT_CASE(a_broken_err_wire_never_interrupts),
	KUNIT_CASE(a_recording_has_each_edge_at_its_time),
	KUNIT_CASE(a_description_reaches_the_live_tree_as_written),
	KUNIT_CASE(the_harness_sees_files_uevents_and_the_log),
	TLC_CASE(a_reset_gives_fresh_dark_chips, tlc_each_chip),
	{ }
};

static struct kunit_suite tlc_sim_suite = {
	.name = "tlc-sim",
	.test_cases = tlc_sim_cases,
};

kunit_test_suite(tlc_sim_suite);
