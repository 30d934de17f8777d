// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: all that decides whether the chips can give light.
 *
 * The chips are given power with their outputs gated off, and the gates open
 * only once they hold a picture. No input is high while VCC is off, as it would feed
 * the chip, which could then miss its power-on reset.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/time64.h>

#include "board/bus.h"
#include "board/dimmers.h"
#include "board/gclk.h"
#include "board/power.h"
#include "board/supplies.h"
#include "chain.h"

/* The one data sheet that gives a start-up time has 50 us as typical. */
#define TLC_START_UP_US		200

/**
 * struct tlc_power - the power of a chain, under the chain's lock
 * @chain: the chain
 * @vcc: the logic supply
 * @vled: the LEDs' supply
 * @vcc_notifier: tells when @vcc really goes off, which others that share it can put off
 * @gclk: the grayscale clock
 * @latch: the latch GPIO, or NULL
 * @blank: the blanking GPIOs, or NULL
 * @enable: the enable GPIO, or NULL
 * @reset: the reset GPIO, or NULL
 * @inherited: the chips are as a boot loader left them, and its light is to be kept
 * @claimed: we drive the pins
 * @on: they have power and their clock
 * @dark: they were powered down holding a dark picture
 * @unblanked: @blank lets light through
 */
struct tlc_power {
	struct tlc_chain *chain;
	struct tlc_supply vcc;
	struct tlc_supply vled;
	struct notifier_block vcc_notifier;
	struct tlc_gclk gclk;
	struct gpio_desc *latch;
	struct gpio_descs *blank;
	struct gpio_desc *enable;
	struct gpio_desc *reset;
	bool inherited;
	bool claimed;
	bool on;
	bool dark;
	bool unblanked;
};

/* Take every input low. With VCC given up, nothing else of ours moves a pin. */
static void tlc_power_park(struct tlc_power *power)
{
	if (!power->claimed)
		return;

	tlc_gclk_stop(&power->gclk);
	tlc_pwm_park(&power->gclk.pwm);
	tlc_dimmers_park(power->chain);

	gpiod_set_raw_value_cansleep(power->reset, 0);
	gpiod_set_raw_value_cansleep(power->enable, 0);
	gpiod_set_raw_value_cansleep(power->latch, 0);
	for (unsigned int i = 0; power->blank && i < power->blank->ndescs; i++)
		gpiod_set_raw_value_cansleep(power->blank->desc[i], 0);
}

static int tlc_vcc_event(struct notifier_block *block, unsigned long event, void *data)
{
	struct tlc_power *power = container_of(block, struct tlc_power, vcc_notifier);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		tlc_power_park(power);

	/* Whoever shares VCC may switch it on while our gates are parked open. */
	if ((event & REGULATOR_EVENT_ENABLE) && power->claimed && power->chain->desc->starts_random)
		tlc_set_blank(power->chain, true);

	return NOTIFY_OK;
}

static void tlc_power_put(void *chain)
{
	struct tlc_power *power = tlc_core(chain)->power;

	/* Some controllers unbind their devices at shutdown, which a retained LED must outlast. */
	bool outlasts = power->on && system_state > SYSTEM_RUNNING;

	/* Otherwise a consumer cannot leave a regulator enabled, not even for such an LED. */
	if (!outlasts) {
		tlc_supply_disable(&power->vled);
		tlc_supply_disable(&power->vcc);
	}

	if (power->vcc_notifier.notifier_call)
		regulator_unregister_notifier(power->vcc.regulator, &power->vcc_notifier);
	if (outlasts)
		return;

	/* Whoever shares VCC may switch it off once we are gone. */
	if (power->vcc_notifier.notifier_call && power->dark &&
	    regulator_is_enabled(power->vcc.regulator) > 0)
		tlc_power_park(power);

	gpiod_put(power->enable);
	gpiod_put(power->reset);
	if (power->blank)
		gpiod_put_array(power->blank);
	gpiod_put(power->latch);
	pwm_put(power->gclk.pwm.device);
	regulator_put(power->vled.regulator);
	regulator_put(power->vcc.regulator);
	tlc_dimmers_put(chain);
}

/* Get all that can be had without any effect on the board. */
int tlc_power_init(struct tlc_chain *chain)
{
	const struct tlc_desc *desc = chain->desc;
	struct device *dev = chain->dev;
	struct tlc_power *power;
	int blanks, ret;

	chain->has_blank = tlc_has_gpio(chain, "blank");
	blanks = chain->has_blank ? gpiod_count(dev, "blank") : 0;
	if (chain->has_blank && blanks < 1)
		return tlc_refuse(chain, NULL, "blank-gpios", "names no GPIO");

	if (blanks > desc->max_blank_gpios)
		return tlc_refuse(chain, NULL, "blank-gpios", "a %s takes at most %u",
				  desc->name, desc->max_blank_gpios);

	power = devm_kzalloc(dev, sizeof(*power), GFP_KERNEL);
	if (!power)
		return -ENOMEM;

	tlc_core(chain)->power = power;
	power->chain = chain;

	ret = devm_add_action(dev, tlc_power_put, chain);
	if (ret)
		return ret;

	ret = tlc_dimmers_get(chain) ?: tlc_supply_get(dev, &power->vcc, "vcc") ?:
	      tlc_supply_get(dev, &power->vled, "vled");
	if (!ret && desc->max_gclk_hz)
		ret = tlc_gclk_get(chain, &power->gclk);

	/* A device-tree node with no such property is offered any regulator called "vcc". */
	if (ret || !power->vcc.regulator ||
	    (dev_of_node(dev) && !device_property_present(dev, "vcc-supply")))
		return ret;

	power->vcc_notifier.notifier_call = tlc_vcc_event;

	return regulator_register_notifier(power->vcc.regulator, &power->vcc_notifier);
}

/* No PWM tells what it will do in suspend. */
void tlc_power_advise(struct tlc_chain *chain)
{
	bool gclk = tlc_core(chain)->power->gclk.pwm.name;

	tlc_for_each_led(chain) {
		if (led->retain_suspended &&
		    (gclk || tlc_dimmers_of(chain, led->lamps, led->num_lamps))) {
			tlc_warn(chain, led->node, "retain-state-suspended",
				 "rests on a PWM, and many stop in suspend or refuse it: %s",
				 gclk ? "take GCLK from clocks" : "put such LEDs on no dimmer");
			return;
		}
	}
}

static int tlc_get_gpio(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	struct gpio_desc *found = gpiod_get_optional(dev, name, GPIOD_ASIS);

	if (IS_ERR(found))
		return dev_err_probe(dev, PTR_ERR(found), "cannot get %s-gpios\n", name);

	*gpio = found;

	return 0;
}

/* Drive a gate to @dark. GPIO lines may be held through a reboot, so their gates stay as found. */
static int tlc_drive_gate(struct tlc_chain *chain, struct gpio_desc *gate, bool dark)
{
	int found = chain->has_lines && gate ? gpiod_get_value_cansleep(gate) : -ENODATA;

	return gpiod_direction_output(gate, found < 0 ? dark : found);
}

/* Once VCC is on, bring the GPIOs to their safe levels. No chip acts on a falling latch. */
static int tlc_drive_gpios(struct tlc_chain *chain, struct tlc_power *power)
{
	int ret;

	ret = tlc_drive_gate(chain, power->reset, 1) ?: tlc_drive_gate(chain, power->enable, 0);
	for (unsigned int i = 0; power->blank && i < power->blank->ndescs && !ret; i++)
		ret = tlc_drive_gate(chain, power->blank->desc[i], !power->inherited);

	return ret ?: tlc_bus_use_latch(chain, power->latch,
					power->inherited && chain->desc->latch_idles_high);
}

/* A boot loader's light can be taken over only if it was not blanked. */
static bool tlc_can_inherit(struct tlc_chain *chain, struct tlc_power *power)
{
	struct gpio_descs *blank = power->blank;
	struct tlc_lamp *lamp = chain->lamps;

	while (lamp < tlc_lamps_end(chain) && !lamp->keep)
		lamp++;

	if (lamp == tlc_lamps_end(chain) || (blank && gpiod_get_value_cansleep(blank->desc[0])))
		return false;

	/* Raising a latch that idles high, and was not left so, would latch junk. */
	if (!chain->desc->latch_idles_high || gpiod_get_value_cansleep(power->latch) > 0)
		return true;

	dev_warn(chain->dev, "default-state: \"keep\" means off, as the latch is not high\n");

	return false;
}

/* Get the GPIOs. Those that a boot loader's light rests on are driven only once all are ours. */
int tlc_power_claim(struct tlc_chain *chain)
{
	struct tlc_power *power = tlc_core(chain)->power;
	struct device *dev = chain->dev;
	struct gpio_descs *blank;
	int ret;

	ret = tlc_get_gpio(dev, "latch", &power->latch);
	if (ret)
		return ret;

	blank = gpiod_get_array_optional(dev, "blank", GPIOD_ASIS);
	if (IS_ERR(blank))
		return dev_err_probe(dev, PTR_ERR(blank), "cannot get blank-gpios\n");

	power->blank = blank;
	if (chain->has_latch != !!power->latch || chain->has_blank != !!blank)
		return tlc_refuse(chain, NULL, chain->has_blank != !!blank ? "blank-gpios" :
				  "latch-gpios", "names no GPIO");

	if (chain->desc->has_reset)
		ret = tlc_get_gpio(dev, "reset", &power->reset);
	if (!ret && chain->desc->has_enable)
		ret = tlc_get_gpio(dev, "enable", &power->enable);
	if (ret)
		return ret;

	power->inherited = tlc_can_inherit(chain, power);

	ret = tlc_supply_enable(&power->vcc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot power the chips\n");

	power->claimed = true;
	ret = tlc_drive_gpios(chain, power);
	if (ret)
		return dev_err_probe(dev, ret, "cannot drive the GPIOs\n");

	/*
	 * A regulator on one of our lines takes the chain's lock under its own. So such
	 * a chain switches its supplies only while it has no lines, and is not locked.
	 */
	ret = chain->has_lines ? tlc_supply_enable(&power->vled) : 0;

	return ret ? dev_err_probe(dev, ret, "cannot power the chips\n") : 0;
}

int tlc_set_blank(const struct tlc_chain *chain, bool dark)
{
	struct tlc_power *power = tlc_core(chain)->power;
	int ret = 0;

	if (dark)
		power->unblanked = false;

	for (unsigned int i = 0; power->blank && i < power->blank->ndescs; i++)
		ret = gpiod_set_value_cansleep(power->blank->desc[i], dark) ?: ret;

	return ret;
}
EXPORT_SYMBOL_GPL(tlc_set_blank);

struct gpio_descs *tlc_power_blank_gpios(const struct tlc_chain *chain)
{
	return tlc_core(chain)->power->blank;
}

bool tlc_power_is_on(const struct tlc_chain *chain)
{
	return tlc_core(chain)->power->on;
}

bool tlc_power_is_inherited(const struct tlc_chain *chain)
{
	return tlc_core(chain)->power->inherited;
}

/* What a boot loader set is not to be kept after all, or no longer. */
void tlc_power_disown(struct tlc_chain *chain)
{
	tlc_core(chain)->power->inherited = false;
	tlc_dimmers_disown(chain);
}

static void tlc_cut_supplies(struct tlc_chain *chain, struct tlc_power *power)
{
	if (chain->has_lines)
		return;

	tlc_supply_disable(&power->vled);

	/* A chip select that serves as the latch rests high, and is not ours to lower. */
	if (chain->has_latch)
		tlc_supply_disable(&power->vcc);
}

int tlc_power_on(struct tlc_chain *chain)
{
	struct tlc_power *power = tlc_core(chain)->power;
	int ret;

	power->dark = false;

	ret = power->vcc.on ? 0 : tlc_supply_enable(&power->vcc) ?: tlc_drive_gpios(chain, power);
	if (!ret && !power->inherited)
		ret = tlc_dimmers_shut(chain);
	if (ret)
		return ret;

	ret = tlc_supply_enable(&power->vled);
	if (ret) {
		tlc_cut_supplies(chain, power);
		return ret;
	}

	ret = tlc_gclk_start(chain, &power->gclk) ?: gpiod_set_value_cansleep(power->enable, 1);
	if (ret)
		return ret;

	fsleep(TLC_START_UP_US);

	ret = gpiod_set_value_cansleep(power->reset, 0);
	power->on = !ret;

	return ret;
}

int tlc_power_open(struct tlc_chain *chain)
{
	struct tlc_power *power = tlc_core(chain)->power;
	int ret;

	ret = tlc_dimmers_open(chain);
	if (ret || power->unblanked)
		return ret;

	ret = tlc_set_blank(chain, false);
	power->unblanked = !ret;

	return ret;
}

/* A picture takes effect at the end of a PWM cycle, which needs the clock. */
static void tlc_await_picture(struct tlc_chain *chain)
{
	fsleep(div_u64(tlc_cycle_ns(chain), NSEC_PER_USEC));
}

/* Leave just the retained LEDs lit for a suspend, in which any PWM may stop. */
void tlc_power_rest(struct tlc_chain *chain, unsigned long dimmers_in_use)
{
	if (tlc_core(chain)->power->gclk.pwm.name)
		tlc_await_picture(chain);

	tlc_dimmers_stop(chain, ~dimmers_in_use);
}

/* Unless the chips are known to hold a @dark picture, the PWMs must go on gating it. */
void tlc_power_off(struct tlc_chain *chain, bool dark)
{
	struct tlc_power *power = tlc_core(chain)->power;

	if (!power->vcc.on)
		return;

	tlc_power_disown(chain);
	tlc_set_blank(chain, true);
	tlc_dimmers_shut(chain);
	gpiod_set_value_cansleep(power->reset, 1);
	gpiod_set_value_cansleep(power->enable, 0);

	if (dark)
		tlc_dimmers_stop(chain, ULONG_MAX);

	if (power->on && !power->blank)
		tlc_await_picture(chain);

	/* An output that is on when its clock stops stays on. */
	if (dark || power->blank || !power->on)
		tlc_gclk_stop(&power->gclk);

	power->dark = dark && (power->on || power->dark);
	power->on = false;
	tlc_cut_supplies(chain, power);
}
