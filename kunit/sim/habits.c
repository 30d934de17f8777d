// SPDX-License-Identifier: GPL-2.0-only
/* The habits of the board's SPI controller and PWM, by name: in the device tree and in debugfs. */

#include <linux/of.h>
#include <linux/seq_file.h>

#include "board.h"

struct sim_habits {
	struct tlc_sim_bus bus;
	struct tlc_sim_pwm pwm;
};

#define SIM_HABIT(node, part, member, property, is_number) \
	{ node, #member, property, offsetof(struct sim_habits, part.member), is_number }

static const struct sim_habit {
	enum sim_node node;
	const char *name;
	const char *property;
	size_t offset;
	bool is_number;
} sim_habits[] = {
	SIM_HABIT(SIM_NODE_SPI, bus, byte_wide, "byte-wide", false),
	SIM_HABIT(SIM_NODE_SPI, bus, late_sampling, "late-sampling", false),
	SIM_HABIT(SIM_NODE_SPI, bus, cs_drops, "cs-drops", false),
	SIM_HABIT(SIM_NODE_SPI, bus, sck_floats, "sck-floats", false),
	SIM_HABIT(SIM_NODE_SPI, bus, shutdown_unbinds, "shutdown-unbinds", false),
	SIM_HABIT(SIM_NODE_SPI, bus, async_neighbours, "async-neighbours", false),
	SIM_HABIT(SIM_NODE_SPI, bus, returns_early, "returns-early", false),
	SIM_HABIT(SIM_NODE_SPI, bus, no_rx, "no-rx", false),
	SIM_HABIT(SIM_NODE_SPI, bus, sck_muxed, "sck-muxed", false),
	SIM_HABIT(SIM_NODE_SPI, bus, mosi_rests_low, "mosi-rests-low", false),
	SIM_HABIT(SIM_NODE_SPI, bus, mosi_rests_high, "mosi-rests-high", false),
	SIM_HABIT(SIM_NODE_SPI, bus, max_transfer, "max-transfer-bytes", true),
	SIM_HABIT(SIM_NODE_SPI, bus, real_hz, "real-hz", true),
	SIM_HABIT(SIM_NODE_PWM, pwm, no_invert, "no-invert", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, no_readback, "no-readback", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, refuses_suspend, "refuses-suspend", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, stops_low, "stops-low", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, stops_high, "stops-high", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, late_duty, "late-duty", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, request_stops, "request-stops", false),
	SIM_HABIT(SIM_NODE_PWM, pwm, step_ns, "step-ns", true),
};

static const struct sim_habit *const sim_habits_end = sim_habits + ARRAY_SIZE(sim_habits);

static struct sim_habits sim_get_habits(struct tlc_sim *sim)
{
	guard(sim)(sim);
	return (struct sim_habits){ .bus = sim->bus, .pwm = sim->pwm };
}

static void sim_put_habits(struct tlc_sim *sim, const struct sim_habits *habits)
{
	tlc_sim_set_bus(sim, &habits->bus);
	tlc_sim_set_pwm(sim, &habits->pwm);
}

void sim_habits_init(struct tlc_sim *sim)
{
	struct sim_habits habits = { };
	const struct sim_habit *habit;

	for (habit = sim_habits; habit < sim_habits_end; habit++) {
		struct device_node *np = sim->nodes[habit->node];
		void *value = (void *)&habits + habit->offset;

		if (habit->is_number)
			of_property_read_u32(np, habit->property, value);
		else
			*(bool *)value = of_property_read_bool(np, habit->property);
	}
	sim_put_habits(sim, &habits);
}

void sim_habits_show(struct seq_file *s, struct tlc_sim *sim, enum sim_node node)
{
	struct sim_habits habits = sim_get_habits(sim);
	const struct sim_habit *habit;

	for (habit = sim_habits; habit < sim_habits_end; habit++) {
		void *value = (void *)&habits + habit->offset;

		if (habit->node == node)
			seq_printf(s, "%s %u\n", habit->name,
				   habit->is_number ? *(u32 *)value : *(bool *)value);
	}
}

int sim_habit_set(struct tlc_sim *sim, enum sim_node node, const char *name, const char *text)
{
	struct sim_habits habits = sim_get_habits(sim);
	const struct sim_habit *habit;

	for (habit = sim_habits; habit < sim_habits_end; habit++) {
		void *value = (void *)&habits + habit->offset;
		int ret;

		if (habit->node != node || strcmp(habit->name, name))
			continue;

		ret = habit->is_number ? kstrtou32(text, 0, value) : kstrtobool(text, value);
		if (!ret)
			sim_put_habits(sim, &habits);
		return ret;
	}
	return -EINVAL;
}
