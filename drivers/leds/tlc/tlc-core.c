// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: the life of a chain.
 *
 * gpio-74x164 with leds-gpio can switch some of these chips, but it sends the
 * whole chain for each LED, and knows nothing of currents, grayscale or faults.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "tlc-core.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

#define TLC_LOG_INTERVAL	(10 * HZ)
#define TLC_LOG_BURST		5

/* Show only the LEDs that @state retains, and power down if that is none. */
static int tlc_wind_down(struct tlc_core *core, enum tlc_state state)
{
	struct tlc_chain *chain = &core->chain;
	size_t size = tlc_num_outputs(chain) * sizeof(*chain->picture);
	int ret;

	ret = tlc_enter(core, state);

	if (!core->power.on || !memchr_inv(chain->picture, 0, size)) {
		tlc_power_off(core, !ret);
		return 0;
	}

	if (!ret)
		ret = tlc_power_open(core);
	if (!ret && state == TLC_SUSPENDED)
		tlc_power_rest(core);

	return ret;
}

static bool tlc_was_reset(const struct tlc_core *core)
{
	return core->power.on && core->chain.desc->reset && !(core->pending & TLC_COLD);
}

static void tlc_stop(void *data)
{
	struct tlc_core *core = data;

	tlc_set_publishing(core, false);
	tlc_scan_stop(core);
	tlc_irq_detach(core);

	guard(mutex)(&core->lock);

	if (core->state == TLC_PROBING) {
		/* Nothing has been lit, and what a boot loader lit is left alone. */
		if (!core->handover || !core->power.on)
			tlc_power_off(core, tlc_was_reset(core));
		core->state = TLC_STOPPED;
	} else if (core->state != TLC_STOPPED) {
		tlc_wind_down(core, TLC_STOPPED);
	}
}

static void tlc_release(void *data)
{
	tlc_stop(data);
	tlc_picture_cancel(data);
}

static struct tlc_core *tlc_alloc(struct spi_device *spi)
{
	const struct tlc_desc *desc = spi_get_device_match_data(spi);
	struct device *dev = &spi->dev;
	struct tlc_core *core;
	int ret;

	if (!desc)
		return ERR_PTR(-ENODEV);

	core = devm_kzalloc(dev, sizeof(*core), GFP_KERNEL);
	if (!core)
		return ERR_PTR(-ENOMEM);

	ret = devm_mutex_init(dev, &core->lock);
	if (ret)
		return ERR_PTR(ret);

	ret = devm_mutex_init(dev, &core->scan_lock);
	if (ret)
		return ERR_PTR(ret);

	ret = devm_mutex_init(dev, &core->fault_lock);
	if (ret)
		return ERR_PTR(ret);

	core->chain.desc = desc;
	core->chain.spi = spi;
	core->chain.dev = dev;
	core->chain.max_brightness = desc->max_brightness;
	ratelimit_state_init(&core->log_limit, TLC_LOG_INTERVAL, TLC_LOG_BURST);
	ratelimit_set_flags(&core->log_limit, RATELIMIT_MSG_ON_RELEASE);
	spin_lock_init(&core->report_lock);
	tlc_picture_init(core);
	tlc_scan_init(core);
	spi_set_drvdata(spi, core);

	return core;
}

/* Whatever can be refused is refused here, before a pin has moved. */
static int tlc_describe(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	struct tlc_lamp *lamp;
	int ret;

	ret = tlc_parse_chain(core);
	if (ret)
		return ret;

	ret = tlc_bus_init(core);
	if (ret)
		return ret;

	ret = tlc_power_get(core);
	if (ret)
		return ret;

	ret = chain->desc->init(chain);
	if (ret)
		return ret;

	if (!chain->readable) {
		tlc_scan_choose_refresh(core);
		chain->chip_faults = 0;
		for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
			lamp->faults = 0;
	}
	chain->chip_faults |= BIT(TLC_LINK);

	ret = tlc_dimmers_check(core);
	if (ret)
		return ret;

	ret = tlc_calibrate(chain);
	if (ret)
		return ret;

	return tlc_parse_leds(core);
}

static int tlc_take_over(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	struct tlc_lamp *lamp;
	int ret;

	ret = chain->link_down ? -EBADMSG : chain->desc->adopt(chain);
	if (ret == -EBADMSG) {
		dev_warn(chain->dev, "default-state: \"keep\" means off, as the link is down\n");
		tlc_report_link(chain, true);
		core->handover = false;
		core->pending |= TLC_COLD;
		return 0;
	}
	if (ret)
		return ret;

	/* The limits hold whatever the boot loader thought of them. */
	for (lamp = chain->lamps; lamp < tlc_lamps_end(chain); lamp++)
		lamp->dot_correction = min_t(int, lamp->dot_correction,
					     tlc_max_dot_correction(chain, lamp));

	tlc_dimmers_adopt(core);

	return 0;
}

/* Get to know the chips, without any change to the light but to turn it off. */
static int tlc_meet_chips(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;
	int ret;

	guard(mutex)(&core->lock);

	ret = tlc_power_on(core);
	if (ret)
		return dev_err_probe(chain->dev, ret, "cannot power the chips\n");

	ret = tlc_bus_measure(core);
	if (ret)
		return ret;

	if (core->handover)
		ret = tlc_take_over(core);

	if (!ret)
		ret = tlc_reset_if_cold(core);

	if (!ret)
		ret = tlc_startup_test(core);

	return ret ? dev_err_probe(chain->dev, ret, "cannot set up the chips\n") : 0;
}

/**
 * tlc_probe() - the probe function of every chip driver
 * @spi: the chain, whose match data is a struct tlc_desc
 *
 * Return: 0 or a negative error.
 */
int tlc_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct tlc_core *core;
	int ret;

	core = tlc_alloc(spi);
	if (IS_ERR(core))
		return PTR_ERR(core);

	/* Warn only at the last attempt of a probe that is deferred. */
	ret = tlc_describe(core) ?: tlc_power_get_gpios(core);
	if (ret != -EPROBE_DEFER)
		tlc_warn_of_unused(&core->chain, !ret);
	if (ret)
		return ret;

	tlc_bus_advise(&core->chain);
	tlc_power_advise(core);

	ret = devm_add_action_or_reset(dev, tlc_release, core);
	if (ret)
		return ret;

	ret = tlc_meet_chips(core);
	if (ret)
		return ret;

	ret = tlc_leds_register(core);
	if (ret)
		return ret;

	ret = tlc_sysfs_add(core);
	if (ret)
		return ret;

	ret = tlc_hwmon_register(core);
	if (ret)
		return ret;

	ret = tlc_irq_attach(core);
	if (ret)
		return ret;

	/* Stop first at unbind: the LED core turns even retained LEDs off as they go. */
	ret = devm_add_action_or_reset(dev, tlc_stop, core);
	if (ret)
		return ret;

	if (core->chain.notice)
		dev_info(dev, "%s\n", core->chain.notice);

	/* Nothing fails past the first light. A failed first frame is retried like any other. */
	scoped_guard(mutex, &core->lock)
		tlc_enter(core, TLC_RUNNING);

	tlc_set_publishing(core, true);
	tlc_scan_start(core);
	tlc_first_scan(core);
	tlc_irq_kick(core);

	return 0;
}
EXPORT_SYMBOL_GPL(tlc_probe);

/**
 * tlc_shutdown() - the shutdown function of every chip driver
 * @spi: the chain
 */
void tlc_shutdown(struct spi_device *spi)
{
	tlc_stop(spi_get_drvdata(spi));
}
EXPORT_SYMBOL_GPL(tlc_shutdown);

static int tlc_resume(struct device *dev)
{
	struct tlc_core *core = dev_get_drvdata(dev);

	/* A failure is retried in the background, and reported as a fault. */
	scoped_guard(tlc, core) {
		/* No scan will tell whether chips that were left on have lost power. */
		if (!core->chain.readable || core->chain.desc->scan_blinks)
			core->pending |= TLC_EVERYTHING;

		tlc_enter(core, TLC_RUNNING);
	}

	tlc_scan_start(core);

	/* An edge on ERR may have been missed, and retained chips may have lost power. */
	guard(mutex)(&core->lock);
	if (!core->chain.desc->scan_blinks)
		tlc_request_scan(&core->chain);

	return 0;
}

static int tlc_suspend(struct device *dev)
{
	struct tlc_core *core = dev_get_drvdata(dev);
	int ret;

	tlc_scan_stop(core);

	scoped_guard(tlc, core)
		ret = tlc_wind_down(core, TLC_SUSPENDED);

	if (ret)
		tlc_resume(dev);

	return ret;
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(tlc_pm_ops, tlc_suspend, tlc_resume);

MODULE_DESCRIPTION("Core of the drivers for TI's daisy-chained SPI LED drivers");
MODULE_LICENSE("GPL");
