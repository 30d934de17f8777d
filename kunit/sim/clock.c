// SPDX-License-Identifier: GPL-2.0-only
/* The clock that can serve as GCLK. */

#include <linux/of.h>

#include "board.h"

static struct tlc_sim *sim_of_clock(struct clk_hw *hw)
{
	return container_of(hw, struct tlc_sim, gclk);
}

/* A clock of that rate as a wave; a steady low for 0. */
struct tlcm_wave sim_clock_wave(u32 hz)
{
	u32 period = hz ? max(DIV_ROUND_CLOSEST((u32)NSEC_PER_SEC, hz), 2U) : 0;

	return (struct tlcm_wave){ .period = period, .high = period / 2 };
}

void sim_clock_run(struct tlc_sim *sim, bool on)
{
	sim_drive_wave(sim, &sim->nets[SIM_GCLK], sim_clock_wave(on ? sim->gclk_hz : 0));
}

void tlc_sim_set_clock_rate(struct tlc_sim *sim, u32 hz)
{
	guard(sim)(sim);
	sim->gclk_hz = hz;
	sim_clock_run(sim, sim->nets[SIM_GCLK].wave.period);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_clock_rate);

static int sim_clock_enable(struct clk_hw *hw)
{
	struct tlc_sim *sim = sim_of_clock(hw);
	int ret;

	guard(sim)(sim);
	ret = sim_request(sim, TLC_SIM_CLOCK_ENABLE);
	if (!ret)
		sim_clock_run(sim, true);
	return ret;
}

static void sim_clock_disable(struct clk_hw *hw)
{
	struct tlc_sim *sim = sim_of_clock(hw);

	guard(sim)(sim);
	sim_clock_run(sim, false);
}

static unsigned long sim_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return READ_ONCE(sim_of_clock(hw)->gclk_hz);
}

static const struct clk_ops sim_clock_ops = {
	.enable = sim_clock_enable,
	.disable = sim_clock_disable,
	.recalc_rate = sim_clock_recalc_rate,
};

static struct clk_hw *sim_clock_get(struct of_phandle_args *spec, void *data)
{
	struct tlc_sim *sim = data;
	int ret;

	guard(sim)(sim);
	ret = sim_request(sim, TLC_SIM_CLOCK_GET);
	return ret ? ERR_PTR(ret) : &sim->gclk;
}

static void sim_clock_remove(void *np)
{
	of_clk_del_provider(np);
}

int sim_clock_init(struct tlc_sim *sim)
{
	struct device_node *np = sim->nodes[SIM_NODE_GCLK];
	const struct clk_init_data init = {
		.name = dev_name(sim->dev),
		.ops = &sim_clock_ops,
		.flags = CLK_GET_RATE_NOCACHE,
	};
	int ret;

	of_property_read_u32(np, "clock-frequency", &sim->gclk_hz);
	sim->gclk.init = &init;

	ret = devm_clk_hw_register(sim->dev, &sim->gclk);
	if (ret)
		return ret;

	ret = of_clk_add_hw_provider(np, sim_clock_get, sim);
	if (ret)
		return ret;

	return devm_add_action_or_reset(sim->dev, sim_clock_remove, np);
}
