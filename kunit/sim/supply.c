// SPDX-License-Identifier: GPL-2.0-only
/* The two regulators. They start off, and power the chains that name them. */

#include <linux/module.h>
#include <linux/regulator/driver.h>

#include "board.h"

/* Enabling a regulator returns once its output is stable. */
#define SIM_RAMP_NS	100000

static int sim_supply_switch(struct regulator_dev *rdev, bool on)
{
	struct tlc_sim *sim = rdev_get_drvdata(rdev);
	int ret;

	guard(sim)(sim);
	ret = on ? sim_request(sim, TLC_SIM_SUPPLY_ENABLE) : 0;
	if (ret)
		return ret;

	sim_drive(sim, &sim->nets[rdev_get_id(rdev)], on);
	sim_pass_time(sim, SIM_RAMP_NS);
	return 0;
}

static int sim_supply_enable(struct regulator_dev *rdev)
{
	return sim_supply_switch(rdev, true);
}

static int sim_supply_disable(struct regulator_dev *rdev)
{
	return sim_supply_switch(rdev, false);
}

static int sim_supply_is_enabled(struct regulator_dev *rdev)
{
	struct tlc_sim *sim = rdev_get_drvdata(rdev);

	guard(sim)(sim);
	return sim->nets[rdev_get_id(rdev)].wave.high;
}

static const struct regulator_ops sim_supply_ops = {
	.enable = sim_supply_enable,
	.disable = sim_supply_disable,
	.is_enabled = sim_supply_is_enabled,
};

static const struct regulator_desc sim_supplies[] = {
	{
		.name = "vcc",
		.of_match = "vcc",
		.id = SIM_VCC,
		.ops = &sim_supply_ops,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = 3300000,
	}, {
		.name = "vled",
		.of_match = "vled",
		.id = SIM_VLED,
		.ops = &sim_supply_ops,
		.owner = THIS_MODULE,
		.n_voltages = 1,
		.fixed_uV = 5000000,
	},
};

int sim_supply_init(struct tlc_sim *sim)
{
	const struct regulator_config config = { .dev = sim->dev, .driver_data = sim };
	struct regulator_dev *rdev;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_supplies); i++) {
		rdev = devm_regulator_register(sim->dev, &sim_supplies[i], &config);
		if (IS_ERR(rdev))
			return PTR_ERR(rdev);
	}
	return 0;
}
