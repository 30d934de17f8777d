// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: getting a PWM without disturbing it.
 *
 * Some PWM drivers stop a channel when it is requested, which leaves an active-low
 * input fully lit. Those drivers cannot read their hardware either, so the level that
 * a boot loader set could not be put back. As an early request of such a PWM tells us
 * nothing, it waits until we have a level of our own to apply.
 */

#include <linux/acpi.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/string.h>

#include "board/pwm.h"

#ifndef to_pwm_chip
#define to_pwm_chip(device)	container_of(device, struct pwm_chip, dev)
#endif

/* The PWM core has no way to ask this of a PWM that has not been requested. */
static int tlc_is_write_only_chip(struct device *dev, void *unused)
{
	struct pwm_chip *chip;

	if (!dev->class || strcmp(dev->class->name, "pwm"))
		return false;

	chip = to_pwm_chip(dev);

	return !chip->ops->get_state && !pwmchip_supports_waveform(chip);
}

/* Returns true, with the period filled in, if the request can wait. */
static bool tlc_pwm_put_off(struct tlc_chain *chain, struct tlc_pwm *pwm)
{
	struct device_node *np = dev_of_node(chain->dev);
	int index = of_property_match_string(np, "pwm-names", pwm->name);
	struct platform_device *provider;
	struct of_phandle_args spec;
	bool can_wait;

	if (index < 0 || of_parse_phandle_with_args(np, "pwms", "#pwm-cells", index, &spec))
		return false;

	provider = of_find_device_by_node(spec.np);
	of_node_put(spec.np);
	if (!provider)
		return false;

	/* The request would add this link, which is not safe once a suspend is under way. */
	can_wait = spec.args_count >= 2 &&
		   device_for_each_child(&provider->dev, NULL, tlc_is_write_only_chip) &&
		   device_link_add(chain->dev, &provider->dev, DL_FLAG_AUTOREMOVE_CONSUMER);
	put_device(&provider->dev);

	if (can_wait)
		pwm->period_ns = spec.args[1];

	return can_wait;
}

/* Before each use. */
int tlc_pwm_request(const struct tlc_chain *chain, struct tlc_pwm *pwm)
{
	struct pwm_device *device;
	struct pwm_state state;

	if (pwm->device)
		return 0;

	device = pwm_get(chain->dev, pwm->name);
	if (IS_ERR(device))
		return PTR_ERR(device);

	pwm->device = device;

	/*
	 * Of a PWM that it cannot read, the PWM core remembers what the last user applied, and
	 * would skip the same state now. The request may have stopped it, so apply another.
	 */
	if (!pwm->put_off || !pwm_is_enabled(device))
		return 0;

	pwm_get_state(device, &state);
	state.duty_cycle += state.duty_cycle == state.period;
	state.period++;

	return pwm_apply_might_sleep(device, &state);
}

/* Stop it with its output low, whatever polarity it is used with. */
void tlc_pwm_park(struct tlc_pwm *pwm)
{
	struct pwm_state state = { .period = pwm->period_ns, .enabled = true };

	if (!pwm->device)
		return;

	/* Many drivers look at nothing else once they see that a PWM is to be disabled. */
	pwm_apply_might_sleep(pwm->device, &state);
	pwm_disable(pwm->device);
}

/* During probe. @name must last as long as the chain. */
int tlc_pwm_find(struct tlc_chain *chain, struct tlc_pwm *pwm, const char *name)
{
	struct pwm_state state;
	int ret;

	/* Whatever name it is asked for, the PWM core takes the first entry of ACPI's list. */
	if (has_acpi_companion(chain->dev) && device_property_present(chain->dev, "pwms") &&
	    device_property_match_string(chain->dev, "pwm-names", name) > 0)
		return tlc_refuse(chain, NULL, "pwms", "ACPI can give only the first, and not %s",
				  name);

	pwm->name = name;
	pwm->put_off = tlc_pwm_put_off(chain, pwm);
	if (pwm->put_off)
		return 0;

	ret = tlc_pwm_request(chain, pwm);
	if (ret)
		return dev_err_probe(chain->dev, ret, "pwms: cannot get %s\n", name);

	pwm_init_state(pwm->device, &state);
	pwm->period_ns = state.period;

	return 0;
}
