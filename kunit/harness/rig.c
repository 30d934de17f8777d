// SPDX-License-Identifier: GPL-2.0-only
/* A rig's life: a fresh board, a description, a driver, and the checks at the end. */

#include <linux/clk-provider.h>
#include <linux/clk.h>
#include <linux/clkdev.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/mount.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "private.h"

/* Each bit-banged rig has a controller of its own, with a foreign device on it. */
#define TLC_BIT_BANGED_GPIO	40
#define TLC_BIT_BANGED_PINS	5

static void tlc_bench_renew(struct tlc_bench *bench)
{
	struct tlc_sim *sim = NULL;
	unsigned int i;

	device_release_driver(bench->board);
	if (device_attach(bench->board) > 0)
		sim = tlc_sim_of_device(bench->board);

	for (i = 0; i < bench->count; i++) {
		bench->rigs[i]->sim = sim;
		bench->rigs[i]->chain = NULL;
	}
	tlc_log_skip_to_end(&bench->log_start);
}

static void tlc_rig_drop_board_file(struct tlc_rig *rig)
{
	if (rig->nodes) {
		device_remove_software_node(&rig->spi->dev);
		software_node_unregister_node_group(rig->nodes);
	}
	if (rig->gpios)
		gpiod_remove_lookup_table(rig->gpios);
	if (rig->clock)
		clkdev_drop(rig->clock);
	spi_unregister_device(rig->spi);
	rig->clock = NULL;
	rig->nodes = NULL;
	rig->gpios = NULL;
}

static void tlc_rig_undescribe(struct tlc_rig *rig)
{
	tlc_rig_unbind(rig);
	if (rig->spi && !rig->overlay)
		tlc_rig_drop_board_file(rig);
	if (rig->spi)
		spi_dev_put(rig->spi);
	rig->spi = NULL;
	if (rig->overlay)
		KUNIT_EXPECT_EQ(rig->test, of_overlay_remove(&rig->overlay), 0);
}

static void tlc_rig_check_violations(struct tlc_rig *rig)
{
	struct tlc_sim_counters counters;

	if (!rig->chain || rig->allow_violations)
		return;

	counters = tlc_counters(rig);
	if (counters.protocol_violations || counters.timing_violations)
		KUNIT_FAIL(rig->test, "%s saw %u protocol and %u timing violations, such as: %s",
			   rig->name, counters.protocol_violations, counters.timing_violations,
			   counters.last_violation);
}

static void tlc_bench_clear(struct tlc_bench *bench)
{
	struct tlc_rig *first = bench->rigs[0];
	unsigned int i;

	if (!first->sim)
		return;

	tlc_sim_foreign_stream(first->sim, 0);
	tlc_sim_fail_request(first->sim, TLC_SIM_ANY_REQUEST, 0, 0, 0);
	for (i = 0; i < bench->count; i++) {
		if (!bench->rigs[i]->chain)
			continue;
		tlc_sim_on_transfer(bench->rigs[i]->chain, NULL, NULL);
		tlc_sim_fail_transfer(bench->rigs[i]->chain, 0, 0, TLC_SIM_BEFORE);
	}

	for (i = bench->count; i--;)
		tlc_rig_undescribe(bench->rigs[i]);
	if (bench->part)
		KUNIT_EXPECT_EQ(first->test, of_overlay_remove(&bench->part), 0);
	for (i = 0; i < bench->count; i++) {
		tlc_rig_check_violations(bench->rigs[i]);
		tlc_drop_events(bench->rigs[i]);
	}

	KUNIT_EXPECT_EQ_MSG(first->test, tlc_sim_resources_held(first->sim), 0U,
			    "a GPIO, PWM or interrupt was not given back");
	KUNIT_EXPECT_EQ_MSG(first->test, tlc_log_count_from(&bench->log_start, "OF: ERROR"), 0U,
			    "references to a device-tree node were unbalanced");
}

static void tlc_bench_free(struct kunit_resource *resource)
{
	struct tlc_bench *bench = resource->data;
	unsigned int i;

	if (bench->count) {
		tlc_bench_clear(bench);
		tlc_write(bench->rigs[0], TLC_SYS, "bus/spi/drivers_autoprobe", "1");
	}
	for (i = 0; i < bench->count; i++) {
		tlc_events_close(bench->rigs[i]);
		kvfree(bench->rigs[i]->texts);
		kfree(bench->rigs[i]);
	}
	if (!IS_ERR_OR_NULL(bench->sysfs))
		kern_unmount(bench->sysfs);
	put_device(bench->board);
}

int tlc_keep(struct kunit_resource *resource, void *data)
{
	resource->data = data;
	return 0;
}

static bool tlc_is_bench(struct kunit *test, struct kunit_resource *resource, void *unused)
{
	return resource->free == tlc_bench_free;
}

static struct tlc_rig *tlc_bench_add(struct tlc_bench *bench, struct kunit *test,
				     const struct tlc_param *param)
{
	struct tlc_rig *rig;

	param = param ?: test->param_value;
	KUNIT_ASSERT_NOT_NULL_MSG(test, param, "use TLC_CASE(), or pass a TLC_PARAM()");
	KUNIT_ASSERT_LT(test, bench->count, TLC_MAX_RIGS);

	rig = kzalloc_obj(*rig);
	KUNIT_ASSERT_NOT_NULL(test, rig);

	rig->test = test;
	rig->chip = param->chip;
	rig->type = tlc_sim_find_type(param->chip->name);
	rig->chips = param->chips;
	rig->readings = param->readings;
	rig->bench = bench;
	rig->slot = bench->count;
	INIT_LIST_HEAD(&rig->events);
	bench->rigs[bench->count++] = rig;

	rig->texts = kvcalloc(TLC_TEXT_BUFFERS, PAGE_SIZE, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, rig->texts);
	KUNIT_ASSERT_EQ(test, tlc_events_open(rig), 0);
	return rig;
}

struct tlc_rig *tlc_rig_new(struct kunit *test, const struct tlc_param *param)
{
	struct kunit_resource *other = kunit_find_resource(test, tlc_is_bench, NULL);
	struct tlc_bench *bench;
	struct tlc_rig *rig;

	if (other)
		kunit_put_resource(other);
	KUNIT_ASSERT_NULL_MSG(test, other, "use tlc_rig_add() or tlc_rig_reset()");

	bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, bench);
	KUNIT_ASSERT_NOT_NULL(test, kunit_alloc_resource(test, tlc_keep, tlc_bench_free,
							 GFP_KERNEL, bench));

	bench->board = bus_find_device_by_name(&platform_bus_type, NULL, "tlc-sim");
	KUNIT_ASSERT_NOT_NULL_MSG(test, bench->board, "boot with kunit/board.dts");
	bench->sysfs = tlc_mount_sysfs();
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->sysfs);

	rig = tlc_bench_add(bench, test, param);

	/* The test says when a driver probes, so that it can prepare, and learn the result. */
	TLC_WRITE(rig, TLC_SYS, "bus/spi/drivers_autoprobe", "0");
	tlc_bench_renew(bench);
	KUNIT_ASSERT_NOT_NULL(test, rig->sim);
	return rig;
}

struct tlc_rig *tlc_rig_add(struct tlc_rig *first, const struct tlc_param *param)
{
	struct tlc_rig *rig = tlc_bench_add(first->bench, first->test, param);

	rig->sim = first->sim;
	return rig;
}

void tlc_rig_reset(struct tlc_rig *rig)
{
	tlc_bench_clear(rig->bench);
	tlc_bench_renew(rig->bench);
	KUNIT_ASSERT_NOT_NULL(rig->test, rig->sim);
}

/* The start of a fragment for the rig's controller, up to where its devices go. */
static char *tlc_open_bus(const struct tlc_rig *rig)
{
	unsigned int pin = TLC_BIT_BANGED_GPIO + rig->slot * TLC_BIT_BANGED_PINS;

	if (!rig->bit_banged)
		return kstrdup("target = <&spi0>; __overlay__ {", GFP_KERNEL);

	return kasprintf(GFP_KERNEL,
			 "target-path = \"/\"; __overlay__ { spi-gpio-%u {\n"
			 "compatible = \"spi-gpio\"; #address-cells = <1>; #size-cells = <0>;\n"
			 "sck-gpios = <&gpio %u 0>; mosi-gpios = <&gpio %u 0>;\n"
			 "miso-gpios = <&gpio %u 0>; %s num-chipselects = <2>;\n"
			 "cs-gpios = <&gpio %u GPIO_ACTIVE_LOW>, <&gpio %u GPIO_ACTIVE_LOW>;\n"
			 "foreign@1 { compatible = \"tlc-sim,foreign\"; reg = <1>;\n"
			 "spi-max-frequency = <1000000>; };",
			 rig->slot, pin, pin + 1, pin + 2,
			 rig->no_miso_gpio ? "/delete-property/ miso-gpios;" : "",
			 pin + 3, pin + 4);
}

/* Controllers are numbered in the order in which they appear, after the board's own. */
static void tlc_rig_name(struct tlc_rig *rig)
{
	unsigned int bus = 1, i;

	for (i = 0; i < rig->bench->count; i++)
		bus += rig->bench->rigs[i]->bit_banged && rig->bench->rigs[i]->spi;

	if (rig->bit_banged)
		snprintf(rig->name, sizeof(rig->name), "spi%u.0", bus);
	else
		snprintf(rig->name, sizeof(rig->name), "spi0.%u", rig->slot);
}

static __printf(2, 0) void tlc_rig_vdescribe(struct tlc_rig *rig, const char *fmt, va_list args)
{
	char *wiring, *source = NULL, *text, *bus;
	struct kunit *test = rig->test;
	bool fitted = rig->chain;
	struct device *dev;

	if (rig->bit_banged && !IS_ENABLED(CONFIG_SPI_GPIO))
		kunit_skip(test, "the kernel has no spi-gpio");

	tlc_rig_undescribe(rig);
	tlc_rig_name(rig);

	wiring = tlc_default_wiring(rig);
	text = kvasprintf(GFP_KERNEL, fmt ?: "", args);
	bus = tlc_open_bus(rig);
	if (wiring && text && bus)
		source = kasprintf(GFP_KERNEL,
				   "hardware { target = <&hardware>; __overlay__ { %s { %s }; }; };\n"
				   "chain { %s led-controller@%u { %s %s %s }; %s }; };",
				   rig->name, rig->hardware ?: "", bus,
				   rig->bit_banged ? 0 : rig->slot, wiring,
				   rig->bit_banged ? "reg = <0>;" : "", text,
				   rig->bit_banged ? "};" : "");
	if (source)
		rig->overlay = tlc_apply_overlay(test, source);
	kfree(source);
	kfree(bus);
	kfree(text);
	kfree(wiring);
	KUNIT_ASSERT_GT(test, rig->overlay, 0);

	dev = bus_find_device_by_name(&spi_bus_type, NULL, rig->name);
	KUNIT_ASSERT_NOT_NULL_MSG(test, dev, "the SPI core made no %s", rig->name);
	rig->spi = to_spi_device(dev);

	rig->chain = tlc_sim_find_chain(rig->sim, rig->name);
	KUNIT_ASSERT_NOT_NULL_MSG(test, rig->chain, "the board has no chips for %s", rig->name);
	tlc_sim_set_readings(rig->chain, rig->readings);

	/* With no gate, the random picture of power-up shows until a boot loader clears it. */
	if (!fitted && tlc_is(rig, TLC_NO_RESET) && tlc_count_lit(rig)) {
		tlc_sim_clear(rig->chain);
		tlc_mark(rig);
	}
	tlc_log_mark(rig);
}

void tlc_rig_describe(struct tlc_rig *rig, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	tlc_rig_vdescribe(rig, fmt, args);
	va_end(args);
}

void tlc_rig_use_board_file(struct tlc_rig *rig, const char *modalias,
			    const struct software_node **nodes, struct gpiod_lookup_table *gpios)
{
	struct spi_board_info info = {
		.max_speed_hz = rig->chip->speed_hz,
		.chip_select = rig->slot,
	};
	struct spi_controller *ctlr = rig->spi->controller;
	struct clk *clk = clk_get(&rig->spi->dev, NULL);

	if (!IS_ERR(clk)) {
		rig->clock = clkdev_hw_create(__clk_get_hw(clk), NULL, "%s", rig->name);
		clk_put(clk);
	}

	tlc_rig_undescribe(rig);
	strscpy(info.modalias, modalias, sizeof(info.modalias));
	rig->spi = spi_dev_get(spi_new_device(ctlr, &info));
	KUNIT_ASSERT_NOT_NULL(rig->test, rig->spi);

	rig->gpios = gpios;
	if (gpios)
		gpiod_add_lookup_table(gpios);
	if (!nodes)
		return;

	KUNIT_ASSERT_EQ(rig->test, software_node_register_node_group(nodes), 0);
	rig->nodes = nodes;
	KUNIT_ASSERT_EQ(rig->test, device_add_software_node(&rig->spi->dev, nodes[0]), 0);
}

static bool tlc_drives(struct device_driver *driver, struct spi_device *spi)
{
	const struct spi_device_id *id = to_spi_driver(driver)->id_table;

	if (spi->dev.of_node)
		return of_driver_match_device(&spi->dev, driver);

	while (id && id->name[0] && strcmp(id->name, spi->modalias))
		id++;
	return id && id->name[0];
}

static int tlc_match_driver(struct device_driver *driver, void *data)
{
	struct tlc_rig *rig = data;

	if (!tlc_drives(driver, rig->spi))
		return 0;
	return device_driver_attach(driver, &rig->spi->dev) ?: 1;
}

int tlc_rig_bind(struct tlc_rig *rig)
{
	int ret;

	tlc_log_mark(rig);
	ret = bus_for_each_drv(&spi_bus_type, NULL, rig, tlc_match_driver);
	if (!ret) {
		KUNIT_FAIL(rig->test, "no driver for %s is loaded", rig->spi->modalias);
		return -ENOPKG;
	}
	tlc_await_first_cycle(rig);
	return min(ret, 0);
}

void tlc_rig_unbind(struct tlc_rig *rig)
{
	if (rig->suspended)
		tlc_rig_resume(rig);
	if (rig->spi)
		device_release_driver(&rig->spi->dev);
}

int tlc_rig_probe(struct tlc_rig *rig, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	tlc_rig_vdescribe(rig, fmt, args);
	va_end(args);

	return tlc_rig_bind(rig);
}

struct tlc_rig *tlc_rig_start(struct kunit *test, const char *fmt, ...)
{
	struct tlc_rig *rig = tlc_rig_new(test, NULL);
	va_list args;

	va_start(args, fmt);
	tlc_rig_vdescribe(rig, fmt, args);
	va_end(args);

	KUNIT_ASSERT_EQ_MSG(test, tlc_rig_bind(rig), 0, "log: %s", tlc_log(rig));
	return rig;
}

MODULE_DESCRIPTION("KUnit tests for TI's daisy-chained SPI LED drivers");
MODULE_LICENSE("GPL");
