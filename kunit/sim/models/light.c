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

/* The load as a comparator sees it: the last of OK, OPEN, SHORT and GROUND that its node has. */
enum tlcm_led_fault tlcm_load(const struct tlcm_chip *chip, unsigned int output)
{
	enum tlcm_led_fault load = TLCM_LED_OK;
	u32 left = tlcm_node(chip, output);

	while (tlcm_take_output(&left, &output)) {
		enum tlcm_led_fault fault = chip->outputs[output].fault;

		if (fault == TLCM_LED_ABSENT)
			fault = TLCM_LED_OPEN;
		if (fault != TLCM_LED_ADJACENT && fault > load)
			load = fault;
	}

	return load;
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

/* BIT() of each output that the adjacent-pin test finds bridged, by mishap or by design. */
u32 tlcm_bridged_outputs(const struct tlcm_chip *chip)
{
	const struct tlcm_ops *ops = chip->type->ops;
	unsigned int i;
	u32 bridged = 0;

	for (i = 0; i < chip->type->num_outputs; i++) {
		u32 node = tlcm_node(chip, i);

		if (chip->outputs[i].fault == TLCM_LED_ADJACENT)
			bridged |= node | tlcm_node(chip, neighbour(chip->type, i));
		if (chip->outputs[i].joined && ops->flags_node && ops->flags_node(chip, node))
			bridged |= node;
	}

	return bridged;
}

static bool has_output(const struct tlcm_type *type, unsigned int output)
{
	return output < type->num_outputs && type->output_names[output];
}

int tlcm_join_outputs(struct tlcm_chip *chip, u32 outputs, u64 now)
{
	u32 left = outputs;
	unsigned int i;
	s64 charge = 0;

	if (!chip->type->ops->joins || !outputs)
		return -EINVAL;

	tlcm_sync(chip, now);
	while (tlcm_take_output(&left, &i)) {
		if (!has_output(chip->type, i))
			return -EINVAL;
		charge = chip->outputs[i].charge;
	}

	for (i = 0; i < chip->type->num_outputs; i++) {
		struct tlcm_output *out = &chip->outputs[i];

		if (outputs & BIT(i)) {
			out->joined = outputs & ~BIT(i);
			out->charge = charge;
		} else {
			out->joined &= ~outputs;
		}
	}
	tlcm_update(chip);

	return 0;
}

int tlcm_set_led_fault(struct tlcm_chip *chip, unsigned int output, enum tlcm_led_fault fault,
		       u64 now)
{
	if (!has_output(chip->type, output) || (unsigned int)fault >= TLCM_NUM_LED_FAULTS)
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
