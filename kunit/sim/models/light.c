// SPDX-License-Identifier: GPL-2.0-only
/* The LEDs: their faults, the light that they give, and its history. */
#include "family.h"

static void count_time(struct tlcm_output *out, u64 now)
{
	if (out->light.microamp)
		out->history.lit_ns += now - out->since;
	else
		out->history.dark_ns += now - out->since;
	out->since = now;
}

static void note_extremes(struct tlcm_history *history, struct tlcm_light light)
{
	if (light.microamp > history->peak_microamp)
		history->peak_microamp = light.microamp;
	if (light.microamp < history->min_microamp)
		history->min_microamp = light.microamp;
	if (light.duty_ppm > history->max_duty_ppm)
		history->max_duty_ppm = light.duty_ppm;
	if (light.duty_ppm < history->min_duty_ppm)
		history->min_duty_ppm = light.duty_ppm;
}

/* The load as a comparator sees it: one of OK, OPEN, SHORT and GROUND. */
enum tlcm_led_fault tlcm_load(const struct tlcm_chip *chip, unsigned int output)
{
	enum tlcm_led_fault fault = chip->outputs[output].fault;

	if (fault == TLCM_LED_ABSENT)
		return TLCM_LED_OPEN;

	return fault == TLCM_LED_ADJACENT ? TLCM_LED_OK : fault;
}

/* The chip tries to sink this; what the LED makes of it depends on its health. */
void tlcm_drive(struct tlcm_chip *chip, unsigned int output, u32 microamp, u32 duty_ppm)
{
	enum tlcm_led_fault load = tlcm_load(chip, output);
	struct tlcm_output *out = &chip->outputs[output];
	struct tlcm_light light = { 0, 0 };

	if (tlcm_high(chip, TLCM_VLED)) {
		if (load == TLCM_LED_GROUND)
			light = (struct tlcm_light){ TLCM_GROUND_MICROAMP, TLCM_FULL_DUTY };
		else if (load == TLCM_LED_OK && microamp && duty_ppm)
			light = (struct tlcm_light){ microamp, duty_ppm };
	}

	if (light.microamp == out->light.microamp && light.duty_ppm == out->light.duty_ppm)
		return;

	count_time(out, chip->now);
	out->history.times_lit += !out->light.microamp;
	out->history.times_dark += !light.microamp;
	note_extremes(&out->history, light);
	out->light = light;
}

static unsigned int neighbour(const struct tlcm_type *type, unsigned int output)
{
	return type->ops->neighbour ? type->ops->neighbour(output) : output ^ 1;
}

/* BIT() of both ends of every bridge. */
u32 tlcm_bridged_outputs(const struct tlcm_chip *chip)
{
	unsigned int i;
	u32 bridged = 0;

	for (i = 0; i < chip->type->num_outputs; i++)
		if (chip->outputs[i].fault == TLCM_LED_ADJACENT)
			bridged |= BIT(i) | BIT(neighbour(chip->type, i));

	return bridged;
}

int tlcm_set_led_fault(struct tlcm_chip *chip, unsigned int output, enum tlcm_led_fault fault,
		       u64 now)
{
	if (output >= chip->type->num_outputs || !chip->type->output_names[output] ||
	    (unsigned int)fault >= TLCM_NUM_LED_FAULTS)
		return -EINVAL;

	tlcm_sync(chip, now);
	chip->outputs[output].fault = fault;
	tlcm_update(chip);

	return 0;
}

struct tlcm_light tlcm_get_light(struct tlcm_chip *chip, unsigned int output, u64 now)
{
	tlcm_sync(chip, now);

	return chip->outputs[output].light;
}

struct tlcm_history tlcm_get_history(struct tlcm_chip *chip, unsigned int output, u64 now)
{
	tlcm_sync(chip, now);
	count_time(&chip->outputs[output], chip->now);

	return chip->outputs[output].history;
}

void tlcm_mark(struct tlcm_chip *chip, u64 now)
{
	unsigned int i;

	tlcm_sync(chip, now);

	for (i = 0; i < chip->type->num_outputs; i++) {
		struct tlcm_output *out = &chip->outputs[i];

		out->since = chip->now;
		out->history = (struct tlcm_history){ .min_microamp = ~0U, .min_duty_ppm = ~0U };
		note_extremes(&out->history, out->light);
	}
}
