// SPDX-License-Identifier: GPL-2.0-only
/* An LED trigger, named after the board, whose one event reaches many LEDs. */

#include <linux/leds.h>

#include "board.h"

void tlc_sim_trigger(struct tlc_sim *sim, unsigned int brightness)
{
	led_trigger_event(sim->trigger, brightness);
}
EXPORT_SYMBOL_GPL(tlc_sim_trigger);

static void sim_trigger_remove(void *trigger)
{
	led_trigger_unregister_simple(trigger);
}

int sim_trigger_init(struct tlc_sim *sim)
{
	led_trigger_register_simple(dev_name(sim->dev), &sim->trigger);

	return devm_add_action_or_reset(sim->dev, sim_trigger_remove, sim->trigger);
}
