// SPDX-License-Identifier: GPL-2.0-only
/* The board's own debugfs files. */

#include <linux/debugfs.h>

#include "debugfs.h"

static const char *const sim_wire_times[] = {
	[TLC_SIM_SLEEP] = "sleep",
	[TLC_SIM_SPIN] = "spin",
	[TLC_SIM_INSTANT] = "off",
};

static const char *const sim_requests[] = {
	[TLC_SIM_GPIO_GET] = "gpio_get",
	[TLC_SIM_GPIO_OUTPUT] = "gpio_output",
	[TLC_SIM_PWM_GET] = "pwm_get",
	[TLC_SIM_PWM_APPLY] = "pwm_apply",
	[TLC_SIM_CLOCK_GET] = "clock_get",
	[TLC_SIM_CLOCK_ENABLE] = "clock_enable",
	[TLC_SIM_SUPPLY_ENABLE] = "supply_enable",
	[TLC_SIM_IRQ_GET] = "irq_get",
	[TLC_SIM_SPI_SETUP] = "spi_setup",
	[TLC_SIM_ANY_REQUEST] = "any",
};

static struct tlc_sim_bus sim_get_bus(struct tlc_sim *sim)
{
	guard(sim)(sim);
	return sim->bus;
}

static int sim_bus_show(struct seq_file *s, void *sim)
{
	sim_habits_show(s, sim, SIM_NODE_SPI);
	seq_printf(s, "wire_time %s\n", sim_wire_times[sim_get_bus(sim).wire_time]);
	return 0;
}

static int sim_bus_store(void *sim, int argc, char **argv)
{
	struct tlc_sim_bus bus = sim_get_bus(sim);
	int ret;

	if (argc != 2)
		return -EINVAL;
	if (strcmp(argv[0], "wire_time"))
		return sim_habit_set(sim, SIM_NODE_SPI, argv[0], argv[1]);

	ret = sysfs_match_string(sim_wire_times, argv[1]);
	if (ret < 0)
		return ret;

	bus.wire_time = ret;
	tlc_sim_set_bus(sim, &bus);
	return 0;
}

static int sim_pwm_show(struct seq_file *s, void *sim)
{
	sim_habits_show(s, sim, SIM_NODE_PWM);
	return 0;
}

static int sim_pwm_store(void *sim, int argc, char **argv)
{
	return argc == 2 ? sim_habit_set(sim, SIM_NODE_PWM, argv[0], argv[1]) : -EINVAL;
}

static int sim_shut_device_down(struct device *dev, void *unused)
{
	device_lock(dev);
	if (dev->bus && dev->bus->shutdown)
		dev->bus->shutdown(dev);
	else if (dev->driver && dev->driver->shutdown)
		dev->driver->shutdown(dev);
	device_unlock(dev);
	return 0;
}

/* As much of a power-off as the chains notice, after which the light can still be read. */
static int sim_shutdown_store(void *object, int argc, char **argv)
{
	struct tlc_sim *sim = object;

	if (argc != 1 || strcmp(argv[0], "1"))
		return -EINVAL;

	system_state = SYSTEM_POWER_OFF;
	device_for_each_child(&sim->ctlr->dev, NULL, sim_shut_device_down);
	sim_spi_shutdown(sim);
	system_state = SYSTEM_RUNNING;
	return 0;
}

static int sim_times_show(struct seq_file *s, void *sim)
{
	struct tlc_sim_times times = tlc_sim_times(sim);

	seq_printf(s, "wire_ns %llu\nmodel_ns %llu\nspin_ns %llu\nadded_ns %llu\n",
		   times.wire_ns, times.model_ns, times.spin_ns, times.added_ns);
	return 0;
}

static int sim_foreign_show(struct seq_file *s, void *sim)
{
	seq_printf(s, "refused %u\n", tlc_sim_foreign_refusals(sim));
	return 0;
}

static int sim_foreign_store(void *sim, int argc, char **argv)
{
	unsigned int interval_us;
	int len;

	if (argc != 2)
		return -EINVAL;

	if (!strcmp(argv[0], "every"))
		return kstrtouint(argv[1], 0, &interval_us) ?:
		       tlc_sim_foreign_stream(sim, interval_us);

	len = strcmp(argv[0], "send") ? -EINVAL : sim_parse_bytes(argv[1]);
	return len < 0 ? len : tlc_sim_foreign_send(sim, argv[1], len);
}

static int sim_requests_show(struct seq_file *s, void *sim)
{
	seq_printf(s, "failed %u\nheld %u\n", tlc_sim_failed_requests(sim),
		   tlc_sim_resources_held(sim));
	return 0;
}

static int sim_requests_store(void *sim, int argc, char **argv)
{
	unsigned int nth = 0, count = 0, err = 0;
	int kind = TLC_SIM_ANY_REQUEST;

	if (argc == 4) {
		kind = sysfs_match_string(sim_requests, argv[0]);
		if (kind < 0 || kstrtouint(argv[1], 0, &nth) || sim_parse_count(argv[2], &count) ||
		    kstrtouint(argv[3], 0, &err) || !err || err > MAX_ERRNO)
			return -EINVAL;
	} else if (argc != 1 || strcmp(argv[0], "off")) {
		return -EINVAL;
	}

	tlc_sim_fail_request(sim, kind, nth, count, -err);
	return 0;
}

static int sim_trigger_store(void *sim, int argc, char **argv)
{
	u16 brightness;

	if (argc != 1 || kstrtou16(argv[0], 0, &brightness))
		return -EINVAL;

	tlc_sim_trigger(sim, brightness);
	return 0;
}

static const struct sim_file sim_board_files[SIM_MAX_FILES] = {
	{ "bus", sim_bus_show, sim_bus_store,
	  "HABIT VALUE, as it lists, or wire_time sleep|spin|off" },
	{ "fail_request", sim_requests_show, sim_requests_store,
	  "KIND NTH COUNT|forever ERRNO, or off" },
	{ "foreign", sim_foreign_show, sim_foreign_store, "send HEX, or every MICROSECONDS" },
	{ "panic", NULL, sim_panic_store, "1" },
	{ "pwm", sim_pwm_show, sim_pwm_store, "HABIT VALUE, as it lists" },
	{ "shutdown", NULL, sim_shutdown_store, "1" },
	{ "times", sim_times_show },
	{ "trigger", NULL, sim_trigger_store, "BRIGHTNESS" },
	{ "vsync", sim_vsync_show, sim_vsync_store, "GPIO HZ, or off" },
};

void sim_debugfs_add_board(struct tlc_sim *sim)
{
	sim->debugfs = debugfs_create_dir(dev_name(sim->dev), NULL);
	sim_debugfs_create(sim->debugfs, sim_board_files, sim->files, sim);
}
