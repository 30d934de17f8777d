// SPDX-License-Identifier: GPL-2.0-only
/* The simulated board's platform driver, its clock and its lock. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pm.h>
#include <linux/slab.h>

#include "board.h"
#include "parts.h"

static const char *const sim_node_names[SIM_NUM_NODES] = {
	[SIM_NODE_GPIO] = "gpio",
	[SIM_NODE_EXPANDER] = "expander",
	[SIM_NODE_PWM] = "pwm",
	[SIM_NODE_GCLK] = "gclk",
	[SIM_NODE_VCC] = "vcc",
	[SIM_NODE_VLED] = "vled",
	[SIM_NODE_HARDWARE] = "hardware",
	[SIM_NODE_SPI] = "spi",
};

void sim_lock(struct tlc_sim *sim)
	__acquires(&sim->lock)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&sim->lock, flags);
	sim_time_stop();
	sim->lock_flags = flags;
	sim->locked_at = ktime_get_ns();
	sim->now = sim->locked_at + sim->ahead;
	sim_wire_catch_up(sim);
}

void sim_unlock(struct tlc_sim *sim)
	__releases(&sim->lock)
{
	u64 spent = ktime_get_ns() - sim->locked_at;

	sim->times.model_ns += spent;
	if (!sim->flight.xfer)
		sim->times.added_ns += spent;
	sim_time_start();
	raw_spin_unlock_irqrestore(&sim->lock, sim->lock_flags);
}

/* Let time pass for the chips without anybody waiting for it. */
void sim_pass_time(struct tlc_sim *sim, u64 ns)
{
	sim->ahead += ns;
	sim->now += ns;
}

bool sim_failure_due(struct sim_failure *failure)
{
	if (failure->nth > 1) {
		failure->nth--;
		return false;
	}
	if (!failure->nth || !failure->count)
		return false;
	if (failure->count != TLC_SIM_FOREVER)
		failure->count--;
	return true;
}

/* Under the lock. Returns the error to refuse a request with, or 0. */
int sim_request(struct tlc_sim *sim, enum tlc_sim_request kind)
{
	if (sim->failure_kind != kind && sim->failure_kind != TLC_SIM_ANY_REQUEST)
		return 0;
	if (!sim_failure_due(&sim->failure))
		return 0;

	sim->failed_requests++;
	return sim->failure_err;
}

/* A request for something that sim_release() gives back. */
int sim_acquire(struct tlc_sim *sim, enum tlc_sim_request kind)
{
	int ret;

	guard(sim)(sim);
	ret = sim_request(sim, kind);
	if (!ret)
		sim->resources_held++;
	return ret;
}

void sim_release(struct tlc_sim *sim)
{
	guard(sim)(sim);
	sim->resources_held--;
}

void tlc_sim_fail_request(struct tlc_sim *sim, enum tlc_sim_request kind, unsigned int nth,
			  unsigned int count, int err)
{
	guard(sim)(sim);
	sim->failure = (struct sim_failure){ .nth = nth, .count = count };
	sim->failure_kind = kind;
	sim->failure_err = err;
	sim->failed_requests = 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_fail_request);

unsigned int tlc_sim_failed_requests(struct tlc_sim *sim)
{
	guard(sim)(sim);
	return sim->failed_requests;
}
EXPORT_SYMBOL_GPL(tlc_sim_failed_requests);

unsigned int tlc_sim_resources_held(struct tlc_sim *sim)
{
	guard(sim)(sim);
	return sim->resources_held;
}
EXPORT_SYMBOL_GPL(tlc_sim_resources_held);

struct tlc_sim_times tlc_sim_times(struct tlc_sim *sim)
{
	guard(sim)(sim);
	return sim->times;
}
EXPORT_SYMBOL_GPL(tlc_sim_times);

struct tlc_sim *tlc_sim_of_device(struct device *dev)
{
	return dev_get_drvdata(dev);
}
EXPORT_SYMBOL_GPL(tlc_sim_of_device);

/* Runs before any driver sees the device, so its chips are there to be probed. */
static int sim_spi_notify(struct notifier_block *nb, unsigned long action, void *dev)
{
	struct tlc_sim *sim = container_of(nb, struct tlc_sim, spi_notifier);
	struct spi_device *spi = to_spi_device(dev);

	if (action == BUS_NOTIFY_DEL_DEVICE)
		sim_foreign_replace(sim, spi, NULL);
	if (action != BUS_NOTIFY_ADD_DEVICE || !spi->dev.of_node || !sim_is_on_board(sim, spi))
		return NOTIFY_DONE;

	if (of_device_is_compatible(spi->dev.of_node, "tlc-sim,foreign"))
		sim_foreign_replace(sim, NULL, spi);
	else
		sim_wiring_add(sim, spi);
	return NOTIFY_OK;
}

/* The chips outlast every provider, since those drive pins while they go. */
static void sim_free(void *data)
{
	struct tlc_sim_chain *chain, *next;
	struct tlc_sim *sim = data;
	unsigned int i;

	list_for_each_entry_safe(chain, next, &sim->chains, link) {
		kvfree(chain->recording);
		kvfree(chain->chips[0]);
		kfree(chain);
	}
	for (i = 0; i < SIM_NUM_NODES; i++)
		of_node_put(sim->nodes[i]);
}

static void sim_stop_watching(void *data)
{
	struct tlc_sim *sim = data;

	bus_unregister_notifier(&spi_bus_type, &sim->spi_notifier);
	debugfs_remove_recursive(sim->debugfs);
	tlc_sim_foreign_stream(sim, 0);
}

static int sim_watch(struct tlc_sim *sim)
{
	int ret;

	sim_debugfs_add_board(sim);
	sim->spi_notifier.notifier_call = sim_spi_notify;
	ret = bus_register_notifier(&spi_bus_type, &sim->spi_notifier);
	if (ret) {
		debugfs_remove_recursive(sim->debugfs);
		return ret;
	}

	return devm_add_action_or_reset(sim->dev, sim_stop_watching, sim);
}

static int sim_probe(struct platform_device *pdev)
{
	static int (*const parts[])(struct tlc_sim *sim) = {
		/* An spi-gpio can bring its devices as soon as there are GPIOs: watch first. */
		sim_irq_init, sim_sck_init, sim_spi_init, sim_trigger_init, sim_vsync_init,
		sim_watch, sim_gpio_init, sim_pwm_init, sim_clock_init, sim_supply_init,
	};
	struct device *dev = &pdev->dev;
	struct tlc_sim *sim;
	unsigned int i;
	int ret;

	sim = devm_kzalloc(dev, sizeof(*sim), GFP_KERNEL);
	if (!sim)
		return -ENOMEM;

	sim->dev = dev;
	raw_spin_lock_init(&sim->lock);
	mutex_init(&sim->foreign_lock);
	mutex_init(&sim->control_lock);
	INIT_LIST_HEAD(&sim->chains);
	platform_set_drvdata(pdev, sim);

	ret = devm_add_action_or_reset(dev, sim_free, sim);
	if (ret)
		return ret;

	for (i = 0; i < SIM_NUM_NODES; i++) {
		sim->nodes[i] = of_get_child_by_name(dev->of_node, sim_node_names[i]);
		if (!sim->nodes[i])
			return dev_err_probe(dev, -EINVAL, "%pOF has no \"%s\" node\n",
					     dev->of_node, sim_node_names[i]);
	}

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		ret = parts[i](sim);
		if (ret)
			return dev_err_probe(dev, ret, "%ps failed\n", parts[i]);
	}

	return devm_spi_register_controller(dev, sim->ctlr);
}

static int sim_suspend(struct device *dev)
{
	return spi_controller_suspend(tlc_sim_of_device(dev)->ctlr);
}

static int sim_resume(struct device *dev)
{
	return spi_controller_resume(tlc_sim_of_device(dev)->ctlr);
}

/* Only a controller with sck_floats is ever let go idle. */
static int sim_idle(struct device *dev)
{
	sim_spi_float(tlc_sim_of_device(dev));
	return 0;
}

static const struct dev_pm_ops sim_pm_ops = {
	.suspend = sim_suspend,
	.resume = sim_resume,
	.runtime_suspend = sim_idle,
};

static void sim_shutdown(struct platform_device *pdev)
{
	sim_spi_shutdown(platform_get_drvdata(pdev));
}

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "test,tlc-sim" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_of_match);

static struct platform_driver sim_driver = {
	.driver = {
		.name = "tlc-sim",
		.of_match_table = sim_of_match,
		.pm = &sim_pm_ops,
	},
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

static struct platform_driver *const sim_drivers[] = {
	&sim_eeprom_driver, &sim_sensor_driver, &sim_pwm_driver, &sim_driver, &sim_panel_driver,
};

static int __init sim_init(void)
{
	int ret = sim_time_init();

	if (ret)
		return ret;

	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret)
		sim_time_exit();
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	sim_time_exit();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated board for TI's daisy-chained SPI LED drivers");
MODULE_LICENSE("GPL");
