// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the life of a chain.
 *
 * gpio-74x164 with leds-gpio can switch some of these chips, but it sends the
 * whole chain for each LED, and knows nothing of currents, grayscale or faults.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>

#include "board/bus.h"
#include "board/dimmers.h"
#include "board/power.h"
#include "classes/classes.h"
#include "diagnosis/err.h"
#include "diagnosis/reading.h"
#include "diagnosis/scan.h"
#include "diagnosis/self-test.h"
#include "diagnosis/verdicts.h"
#include "light/current.h"
#include "light/flush.h"
#include "light/vsync.h"

#define TLC_LOG_INTERVAL	(10 * HZ)
#define TLC_LOG_BURST		5

/* They hear of a fault in this order, so the files are ahead of the uevent. */
static const struct tlc_class *const tlc_classes[] = {
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_BACKLIGHT), &tlc_backlight_class),
	&tlc_led_class,
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_FILES), &tlc_chain_files_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_FILES), &tlc_chip_files_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_HWMON), &tlc_hwmon_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_COOLING), &tlc_cooling_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_NVMEM), &tlc_nvmem_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST), &tlc_lamp_test_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_GPIO), &tlc_gpio_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_SHARE), &tlc_share_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_BLINK), &tlc_blink_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE), &tlc_fail_safe_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_PANIC), &tlc_panic_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_LOG), &tlc_log_class),
	PTR_IF(IS_ENABLED(CONFIG_LEDS_TLC_UEVENTS), &tlc_uevent_class),
};

static int tlc_describe_classes(struct tlc_chain *chain)
{
	int ret = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_classes) && !ret; i++)
		if (tlc_classes[i] && tlc_classes[i]->describe)
			ret = tlc_classes[i]->describe(chain);

	return ret;
}

static int tlc_add_classes(struct tlc_chain *chain)
{
	int ret = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_classes) && !ret; i++)
		if (tlc_classes[i] && tlc_classes[i]->add)
			ret = tlc_classes[i]->add(chain);

	return ret;
}

static int tlc_init_driver(struct tlc_chain *chain)
{
	int ret = chain->desc->init ? chain->desc->init(chain) : 0;

	if (!chain->readable) {
		chain->chip_faults = 0;
		for (struct tlc_lamp *lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
			lamp->faults = 0;
	}
	chain->chip_faults |= BIT(TLC_LINK);

	return ret;
}

/* Whatever can be refused is refused before the last of these moves a pin. */
static int (*const tlc_steps[])(struct tlc_chain *chain) = {
	tlc_describe_chain,
	tlc_verdicts_init,
	tlc_bus_init,
	tlc_dimmers_init,
	tlc_power_init,
	tlc_init_driver,
	tlc_dimmers_check,
	tlc_calibrate,
	tlc_describe_leds,
	tlc_picture_init,
	tlc_flush_init,
	tlc_reader_init,
	tlc_scan_init,
	tlc_vsync_init,
	tlc_describe_classes,
	tlc_power_claim,
};

static struct tlc_chain *tlc_alloc(struct spi_device *spi)
{
	const struct tlc_desc *desc = spi_get_device_match_data(spi);
	struct tlc_core *core;
	int ret;

	if (!desc) {
		dev_err(&spi->dev, "nothing says which chip this is: it needs a compatible or a modalias of this driver's\n");
		return ERR_PTR(-ENODEV);
	}

	if (!dev_fwnode(&spi->dev))
		dev_warn(&spi->dev, "has no device-tree, ACPI or software node: taken as one chip with no current limits\n");

	core = devm_kzalloc(&spi->dev, sizeof(*core), GFP_KERNEL);
	if (!core)
		return ERR_PTR(-ENOMEM);

	core->chain.desc = desc;
	core->chain.spi = spi;
	core->chain.dev = &spi->dev;
	core->chain.max_brightness = desc->max_brightness;
	core->chain.scale = TLC_SCALE_ONE;
	ratelimit_state_init(&core->log_limit, TLC_LOG_INTERVAL, TLC_LOG_BURST);
	ratelimit_set_flags(&core->log_limit, RATELIMIT_MSG_ON_RELEASE);
	spi_set_drvdata(spi, &core->chain);

	ret = devm_mutex_init(&spi->dev, &core->lock);

	return ret ? ERR_PTR(ret) : &core->chain;
}

static int tlc_take_over(struct tlc_chain *chain)
{
	int ret = chain->link_down ? -EBADMSG : chain->desc->adopt(chain);

	/* The boot loader's PWM cycle, which may be the longest, has to end first. */
	fsleep(DIV_ROUND_UP(chain->gclk_max_ns, NSEC_PER_USEC) * (chain->desc->max_brightness + 1));

	if (ret == -EBADMSG) {
		dev_warn(chain->dev, "default-state: \"keep\" means off, as the link is down\n");
		tlc_report_link(chain, true);
		tlc_power_disown(chain);
		tlc_mark_pending(chain, TLC_COLD);
		return 0;
	}

	if (!ret) {
		tlc_enforce_limits(chain);
		tlc_dimmers_adopt(chain);
	}

	return ret;
}

static int tlc_check_length(struct tlc_chain *chain)
{
	int ret = tlc_bus_measure(chain);

	tlc_report_link(chain, chain->link_down);

	return ret == -EILSEQ ? tlc_refuse_limits(chain) : ret;
}

/* The levels of hogged lines are known only once the GPIO chip is registered. */
static int tlc_check_length_late(struct tlc_chain *chain)
{
	guard(mutex)(&tlc_core(chain)->lock);

	return tlc_bus_count_moves_lines(chain) ? tlc_check_length(chain) : 0;
}

/* Get to know the chips, without any change to the light but to turn it off. */
static int tlc_detect_chips(struct tlc_chain *chain)
{
	int ret;

	guard(mutex)(&tlc_core(chain)->lock);

	ret = tlc_wake_chips(chain);
	if (ret)
		return dev_err_probe(chain->dev, ret, "cannot power the chips\n");

	ret = tlc_bus_count_moves_lines(chain) ? 0 : tlc_check_length(chain);
	if (ret)
		return ret;

	if (tlc_power_is_inherited(chain))
		ret = tlc_take_over(chain);

	if (!ret && !tlc_power_is_inherited(chain))
		ret = tlc_dimmers_fit_clock(chain) ?: tlc_reset_if_cold(chain);

	return ret ? dev_err_probe(chain->dev, ret, "cannot set up the chips\n") : 0;
}

static void tlc_stop_in(struct tlc_chain *chain, enum tlc_state state)
{
	tlc_set_publishing(chain, false);
	tlc_scan_stop(chain);
	tlc_err_detach(chain);

	guard(mutex)(&tlc_core(chain)->lock);
	tlc_enter(chain, state);
}

static void tlc_stop(void *chain)
{
	tlc_stop_in(chain, TLC_STOPPED);
}

int tlc_probe(struct spi_device *spi)
{
	struct tlc_chain *chain = tlc_alloc(spi);
	bool inherited;
	int ret = 0;

	if (IS_ERR(chain))
		return PTR_ERR(chain);

	for (unsigned int i = 0; i < ARRAY_SIZE(tlc_steps) && !ret; i++)
		ret = tlc_steps[i](chain);

	/* Warn only at the last attempt of a probe that is deferred. */
	if (IS_ENABLED(CONFIG_LEDS_TLC_HINTS) && ret != -EPROBE_DEFER)
		tlc_hint_unused(chain, !ret);
	if (ret)
		return ret;

	tlc_bus_advise(chain);
	tlc_dimmers_advise(chain);
	tlc_power_advise(chain);

	ret = devm_add_action_or_reset(chain->dev, tlc_stop, chain) ?: tlc_detect_chips(chain);
	if (ret)
		return ret;

	inherited = tlc_power_is_inherited(chain);
	ret = inherited ? 0 : tlc_startup_test(chain);
	if (ret)
		return dev_err_probe(chain->dev, ret, "cannot test the chips\n");

	ret = tlc_add_classes(chain) ?: tlc_check_length_late(chain) ?: tlc_err_attach(chain);
	if (ret)
		return ret;

	/* Stop first at unbind: the LED core turns even retained LEDs off as they go. */
	ret = devm_add_action_or_reset(chain->dev, tlc_stop, chain);
	if (ret)
		return ret;

	if (chain->notice)
		dev_info(chain->dev, "%s\n", chain->notice);

	/* Nothing fails past the first light. A failed first frame is retried like any other. */
	scoped_guard(tlc, chain)
		tlc_enter(chain, TLC_RUNNING);

	tlc_set_publishing(chain, true);
	tlc_scan_start(chain);
	tlc_first_scan(chain, inherited);
	tlc_err_kick(chain);

	return 0;
}
EXPORT_SYMBOL_GPL(tlc_probe);

void tlc_shutdown(struct spi_device *spi)
{
	tlc_stop_in(spi_get_drvdata(spi), TLC_SHUT_DOWN);
}
EXPORT_SYMBOL_GPL(tlc_shutdown);

static int tlc_resume(struct device *dev)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	bool scans = tlc_reports_faults(chain);

	/* A failure is retried in the background, and reported as a fault. */
	scoped_guard(tlc, chain) {
		/* Only a scan would tell whether chips that were left on have lost power. */
		tlc_mark_pending(chain, scans ? 0 : TLC_EVERYTHING);
		tlc_enter(chain, TLC_RUNNING);
	}

	tlc_publish(chain);
	tlc_scan_start(chain);

	/* An edge on ERR may have been missed, too. */
	guard(mutex)(&tlc_core(chain)->lock);
	if (scans)
		tlc_request_scan(chain);

	return 0;
}

static int tlc_suspend(struct device *dev)
{
	struct tlc_chain *chain = dev_get_drvdata(dev);
	int ret;

	tlc_scan_stop(chain);

	scoped_guard(tlc, chain)
		ret = tlc_enter(chain, TLC_SUSPENDED);

	if (ret)
		tlc_resume(dev);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(tlc_pm_ops, tlc_suspend, tlc_resume);

MODULE_DESCRIPTION("Core of the drivers for TI's daisy-chained SPI LED drivers");
MODULE_LICENSE("GPL");
