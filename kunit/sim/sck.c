// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO on the controller's clock: a second pin on the wire, which overrides the
 * controller, or the SCK pin itself behind a pin multiplexer. The multiplexer has the
 * faults of two kinds of SoC at once: the GPIO reaches the pin only in the state
 * "gpio", and yet any use of the GPIO takes the pin from the controller.
 */

#include <linux/of.h>
#include <linux/pinctrl/consumer.h>
#include <linux/pinctrl/machine.h>
#include <linux/pinctrl/pinctrl.h>
#include <linux/pinctrl/pinmux.h>
#include <linux/slab.h>

#include "board.h"

/* Under the lock. What holds the clock's wire, other than the controller; or NULL. */
struct sim_net *sim_sck_override(struct tlc_sim *sim)
{
	struct sim_net *gpio = sim->sck.gpio;

	return gpio && gpio->driven && (!sim->sck.mux || sim->sck.function == SIM_SCK_GPIO) ?
	       gpio : NULL;
}

/* Under the lock. Why the controller's clocks cannot reach the chips, or NULL. */
const char *sim_sck_obstacle(struct tlc_sim *sim)
{
	if (sim->sck.function != SIM_SCK_SPI)
		return "a transfer while the SCK pin is not the controller's";

	return sim_sck_override(sim) ? "a transfer while a GPIO drives SCK" : NULL;
}

/* Under the lock. The GPIO on @net was requested, freed, turned round or set. */
void sim_sck_gpio_used(struct tlc_sim *sim, struct sim_net *net)
{
	if (!net->on_sck)
		return;

	sim_wire_drain(sim);
	sim->sck.gpio = net;
	if (sim->sck.mux && sim->sck.function == SIM_SCK_SPI)
		sim->sck.function = SIM_SCK_NOBODY;

	if (sim_sck_override(sim) && (sim->bus.mosi_rests_low || sim->bus.mosi_rests_high))
		sim_drive(sim, &sim->nets[SIM_MOSI], sim->bus.mosi_rests_high);
	sim_refresh_net(sim, &sim->nets[SIM_SCK]);
}

#ifdef CONFIG_PINMUX

static const char *const sim_functions[] = { [SIM_SCK_SPI] = "spi", [SIM_SCK_GPIO] = "gpio" };
static const char *const sim_group = "sck";
static const struct pinctrl_pin_desc sim_pin = PINCTRL_PIN(0, "sck");

static int sim_count_groups(struct pinctrl_dev *mux)
{
	return 1;
}

static const char *sim_group_name(struct pinctrl_dev *mux, unsigned int group)
{
	return sim_group;
}

static int sim_group_pins(struct pinctrl_dev *mux, unsigned int group, const unsigned int **pins,
			  unsigned int *count)
{
	*pins = &sim_pin.number;
	*count = 1;
	return 0;
}

static int sim_node_to_map(struct pinctrl_dev *mux, struct device_node *np,
			   struct pinctrl_map **map, unsigned int *count)
{
	const char *function;
	int ret;

	ret = of_property_read_string(np, "function", &function);
	if (ret)
		return ret;

	*map = kzalloc_obj(**map);
	if (!*map)
		return -ENOMEM;

	(*map)->type = PIN_MAP_TYPE_MUX_GROUP;
	(*map)->data.mux.function = function;
	*count = 1;
	return 0;
}

static void sim_free_map(struct pinctrl_dev *mux, struct pinctrl_map *map, unsigned int count)
{
	kfree(map);
}

static int sim_count_functions(struct pinctrl_dev *mux)
{
	return ARRAY_SIZE(sim_functions);
}

static const char *sim_function_name(struct pinctrl_dev *mux, unsigned int function)
{
	return sim_functions[function];
}

static int sim_function_groups(struct pinctrl_dev *mux, unsigned int function,
			       const char *const **groups, unsigned int *count)
{
	*groups = &sim_group;
	*count = 1;
	return 0;
}

static int sim_set_mux(struct pinctrl_dev *mux, unsigned int function, unsigned int group)
{
	struct tlc_sim *sim = pinctrl_dev_get_drvdata(mux);

	guard(sim)(sim);
	sim_wire_drain(sim);
	sim->sck.function = function;
	sim_refresh_net(sim, &sim->nets[SIM_SCK]);
	return 0;
}

static const struct pinctrl_ops sim_pinctrl_ops = {
	.get_groups_count = sim_count_groups,
	.get_group_name = sim_group_name,
	.get_group_pins = sim_group_pins,
	.dt_node_to_map = sim_node_to_map,
	.dt_free_map = sim_free_map,
};

static const struct pinmux_ops sim_pinmux_ops = {
	.get_functions_count = sim_count_functions,
	.get_function_name = sim_function_name,
	.get_function_groups = sim_function_groups,
	.set_mux = sim_set_mux,
};

/* It has no owner, or a pin in use would keep the module from being unloaded. */
static struct pinctrl_desc sim_mux_desc = {
	.name = "tlc-sim-pinmux",
	.pins = &sim_pin,
	.npins = 1,
	.pctlops = &sim_pinctrl_ops,
	.pmxops = &sim_pinmux_ops,
};

/* The multiplexer stays until the board is unbound, as a driver may hold its states. */
void sim_sck_add_mux(struct tlc_sim *sim)
{
	struct pinctrl_dev *mux;

	if (sim->sck.mux)
		return;

	mux = pinctrl_register(&sim_mux_desc, &sim->sck.pdev->dev, sim);
	if (IS_ERR(mux)) {
		dev_err(sim->dev, "no pin multiplexer: %pe\n", mux);
		return;
	}

	guard(sim)(sim);
	sim->sck.mux = mux;
}

static void sim_sck_remove(void *data)
{
	struct tlc_sim *sim = data;

	if (sim->sck.mux)
		pinctrl_unregister(sim->sck.mux);
	of_node_put(sim->sck.pdev->dev.of_node);
	sim->sck.pdev->dev.of_node = NULL;
	platform_device_unregister(sim->sck.pdev);
}

/* On the board's own device, the pinctrl core would take the states for the multiplexer's hogs. */
int sim_sck_init(struct tlc_sim *sim)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(sim->dev, sim_mux_desc.name, PLATFORM_DEVID_AUTO,
					     NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	pdev->dev.of_node = of_get_child_by_name(sim->dev->of_node, "pinmux");
	sim->sck.pdev = pdev;

	return devm_add_action_or_reset(sim->dev, sim_sck_remove, sim);
}

#else

void sim_sck_add_mux(struct tlc_sim *sim)
{
	dev_err(sim->dev, "a pin multiplexer needs CONFIG_PINMUX\n");
}

int sim_sck_init(struct tlc_sim *sim)
{
	return 0;
}

#endif
