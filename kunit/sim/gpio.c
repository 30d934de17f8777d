// SPDX-License-Identifier: GPL-2.0-only
/* The board's two GPIO banks. A line keeps its direction and level when it is freed. */

#include <linux/delay.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>

#include "board.h"

/*
 * A write to a GPIO takes a tick of the host's clock, and no more, so drivers
 * must wait for the chips. A wait can seem up to a tick shorter than it was.
 */
#define SIM_GPIO_NS		(IS_ENABLED(CONFIG_UML) ? 256 : 20)
#define SIM_EXPANDER_US		50

static struct sim_net *sim_gpio_net(struct gpio_chip *gc, unsigned int offset)
{
	struct tlc_sim *sim = gpiochip_get_data(gc);

	return &sim->nets[container_of(gc, struct sim_bank, gc)->first + offset];
}

void tlc_sim_set_expander_delay(struct tlc_sim *sim, unsigned int us)
{
	WRITE_ONCE(sim->expander_delay_us, us);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_expander_delay);

/* The way to the bank's registers. */
static struct tlc_sim *sim_gpio_reach(struct gpio_chip *gc)
{
	struct tlc_sim *sim = gpiochip_get_data(gc);
	unsigned int us = SIM_EXPANDER_US + READ_ONCE(sim->expander_delay_us);

	if (gc->can_sleep)
		usleep_range(us, us + 10);
	return sim;
}

static int sim_gpio_request(struct gpio_chip *gc, unsigned int offset)
{
	return sim_acquire(gpiochip_get_data(gc), TLC_SIM_GPIO_GET);
}

static void sim_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	struct sim_net *net = sim_gpio_net(gc, offset);
	struct tlc_sim *sim = gpiochip_get_data(gc);

	sim_release(sim);

	guard(sim)(sim);
	sim_sck_gpio_used(sim, net);
	if (sim->shutting_down) {
		net->driven = false;
		sim_refresh_net(sim, net);
	}
}

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	return READ_ONCE(sim_gpio_net(gc, offset)->driven) ? GPIO_LINE_DIRECTION_OUT :
							     GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct tlc_sim *sim = sim_gpio_reach(gc);

	guard(sim)(sim);
	return sim_net_level(sim, sim_gpio_net(gc, offset));
}

static int sim_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct sim_net *net = sim_gpio_net(gc, offset);
	struct tlc_sim *sim = sim_gpio_reach(gc);

	/* spi-gpio never waits: it counts on its GPIOs being slow, and a driver can time that. */
	if (READ_ONCE(net->bit_banged))
		ndelay(2 * SIM_GUARD_NS);

	guard(sim)(sim);
	sim_drive(sim, net, value);
	sim_pass_time(sim, net->bit_banged ? SIM_GUARD_NS / 4 : SIM_GPIO_NS);
	return 0;
}

static int sim_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct tlc_sim *sim = gpiochip_get_data(gc);
	int ret;

	sim_lock(sim);
	ret = sim_request(sim, TLC_SIM_GPIO_OUTPUT);
	sim_unlock(sim);

	return ret ?: sim_gpio_set(gc, offset, value);
}

static int sim_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	struct sim_net *net = sim_gpio_net(gc, offset);
	struct tlc_sim *sim = sim_gpio_reach(gc);

	guard(sim)(sim);
	net->driven = false;
	sim_refresh_net(sim, net);
	return 0;
}

static int sim_gpio_to_irq(struct gpio_chip *gc, unsigned int offset)
{
	struct tlc_sim *sim = gpiochip_get_data(gc);

	if (gc->can_sleep)
		return -ENXIO;
	return irq_create_mapping(sim->irq_domain, SIM_GPIO0 + offset);
}

static int sim_add_bank(struct tlc_sim *sim, enum sim_node node, unsigned int first)
{
	struct sim_bank *bank = &sim->banks[first / SIM_BANK_GPIOS];

	bank->first = first;
	bank->gc = (struct gpio_chip){
		.label = node == SIM_NODE_GPIO ? "tlc-sim-gpio" : "tlc-sim-expander",
		.parent = sim->dev,
		.fwnode = of_fwnode_handle(sim->nodes[node]),
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = SIM_BANK_GPIOS,
		.can_sleep = node == SIM_NODE_EXPANDER,
		.request = sim_gpio_request,
		.free = sim_gpio_free,
		.get_direction = sim_gpio_get_direction,
		.direction_input = sim_gpio_direction_input,
		.direction_output = sim_gpio_direction_output,
		.get = sim_gpio_get,
		.set = sim_gpio_set,
		.to_irq = sim_gpio_to_irq,
	};

	return devm_gpiochip_add_data(sim->dev, &bank->gc, sim);
}

int sim_gpio_init(struct tlc_sim *sim)
{
	return sim_add_bank(sim, SIM_NODE_GPIO, SIM_GPIO0) ?:
	       sim_add_bank(sim, SIM_NODE_EXPANDER, SIM_EXPANDER0);
}
