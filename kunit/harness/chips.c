// SPDX-License-Identifier: GPL-2.0-only
/* The chips, how a test wires each by default, and the parameters made from them. */

#include <linux/bitops.h>
#include <linux/slab.h>

#include "private.h"

#define TLC_PINS_PER_RIG	8
#define TLC_WIRING_CHARS	1024

const struct tlc_chip tlc_chips[TLC_NUM_CHIPS] = {
	{ TLC_5724, "tlc6c5724", 24, 4095, 0xffffff, "", 3000000, 2400, 250 },
	{ TLC_5716, "tlc6c5716", 24, 4095, 0xb6db6d, "", 3000000, 2400, 250 },
	{ TLC_5712, "tlc6c5712", 12, 256, 0xfff, "", 3000000, 30725, 5000000 },
	{ TLC_5816, "tlc6c5816", 16, 1, 0x5555, "ti,diagnostic;", 1000000 },
	{ TLC_5916, "tlc5916", 8, 1, 0xff, "", 3000000, 1000 },
	{ TLC_5917, "tlc5917", 8, 1, 0xff, "", 3000000, 1000 },
	{ TLC_5925, "tlc5925", 16, 1, 0xffff, "", 3000000 },
	{ TLC_5926, "tlc5926", 16, 1, 0xffff, "", 3000000, 1000 },
	{ TLC_5927, "tlc5927", 16, 1, 0xffff, "", 3000000, 1000 },
	{ TLC_5947, "tlc5947", 24, 4095, 0xffffff, "", 3000000, 2460 },
	{ TLC_598, "tlc6c598", 8, 1, 0xff, "", 3000000 },
	{ TLC_596, "tpic6c596", 8, 1, 0xff, "", 3000000 },
};

/*
 * Everything that diagnostics need, and about 20 mA an output. ERR is GPIO 0.
 * The first rig has GPIOs 8 to 15 and PWMs 0 to 7; the next has the next eight.
 */
char *tlc_default_wiring(const struct tlc_rig *rig)
{
	unsigned int pwm = rig->slot * TLC_PINS_PER_RIG, gpio = pwm + TLC_PINS_PER_RIG;
	char *text = kmalloc(TLC_WIRING_CHARS, GFP_KERNEL), *p = text;
	const struct tlc_chip *chip = rig->chip;

	if (!text)
		return NULL;

	p += sprintf(p, "compatible = \"ti,%s\"; reg = <%u>; spi-max-frequency = <%u>;",
		     chip->name, rig->slot, chip->speed_hz);
	p += sprintf(p, "#address-cells = <1>; #size-cells = <0>; #daisy-chained-devices = <%u>;",
		     rig->chips);
	p += sprintf(p, "latch-gpios = <&gpio %u GPIO_ACTIVE_HIGH>;", gpio);
	if (tlc_is(rig, TLC_WITH_ERR))
		p += sprintf(p, "interrupts-extended = <&gpio 0 IRQ_TYPE_LEVEL_LOW>;");
	if (rig->bit_banged && tlc_is(rig, TLC_GRAY | TLC_591X))
		p += sprintf(p, "spi-cpol;");
	if (chip->ohms)
		p += sprintf(p, "ti,iref-ohms = <%u>;", chip->ohms);

	switch (chip->id) {
	case TLC_5724:
	case TLC_5716:
		p += sprintf(p, "blank-gpios = <&gpio %u GPIO_ACTIVE_LOW>;", gpio + 1);
		sprintf(p, "pwms = <&pwm %u %u 0>; pwm-names = \"gclk\";", pwm,
			chip->pwm_period_ns);
		break;
	case TLC_5712:
		sprintf(p, "pwms = <&pwm %u %u PWM_POLARITY_INVERTED>; pwm-names = \"pwm0\";", pwm,
			chip->pwm_period_ns);
		break;
	case TLC_5816:
		p += sprintf(p, "blank-gpios = <&gpio %u 0>, <&gpio %u 0>;", gpio + 1, gpio + 2);
		p += sprintf(p, "enable-gpios = <&gpio %u GPIO_ACTIVE_LOW>;", gpio + 3);
		sprintf(p, "reset-gpios = <&gpio %u GPIO_ACTIVE_LOW>;", gpio + 4);
		break;
	case TLC_598:
	case TLC_596:
		p += sprintf(p, "reset-gpios = <&gpio %u GPIO_ACTIVE_LOW>;", gpio + 4);
		fallthrough;
	default:
		sprintf(p, "blank-gpios = <&gpio %u GPIO_ACTIVE_HIGH>;", gpio + 1);
	}
	return text;
}

/* The place of @mask's @n-th set bit; it has more than @n. */
static unsigned int tlc_nth_bit(u32 mask, unsigned int n)
{
	while (n--)
		mask &= mask - 1;
	return __ffs(mask);
}

unsigned int tlc_address(const struct tlc_rig *rig, unsigned int chip, unsigned int n)
{
	KUNIT_ASSERT_LT(rig->test, n, hweight32(rig->chip->judged));
	return TLC_ADDRESS(chip, tlc_nth_bit(rig->chip->judged, n));
}

int tlc_next_output(const struct tlc_rig *rig, int address)
{
	const struct tlcm_type *type = rig->type;

	for (; address < TLC_ADDRESS(rig->chips, 0); address++)
		if (address % 0x100 < type->num_outputs && type->output_names[address % 0x100])
			return address;
	return -1;
}

bool tlc_step_output(const struct tlc_rig *rig, int *address)
{
	*address = tlc_next_output(rig, *address + 1);
	return *address >= 0;
}

static int tlc_print_led(char *buf, size_t size, const struct tlc_rig *rig, unsigned int address,
			 const char *properties)
{
	return snprintf(buf, size, "led@%x { reg = <0x%x>; %s %s };", address, address,
			rig->chip->led_properties, properties ?: "");
}

static char *tlc_alloc_leds(struct tlc_rig *rig, unsigned int count, const char *properties,
			    size_t *size)
{
	char *text;

	*size = count * tlc_print_led(NULL, 0, rig, UINT_MAX, properties) + 1;
	text = kunit_kzalloc(rig->test, *size, GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(rig->test, text);
	return text;
}

const char *tlc_led_node(struct tlc_rig *rig, unsigned int address, const char *properties)
{
	size_t size;
	char *text = tlc_alloc_leds(rig, 1, properties, &size);

	tlc_print_led(text, size, rig, address, properties);
	return text;
}

const char *tlc_led_nodes(struct tlc_rig *rig, unsigned int per_chip, const char *properties)
{
	size_t size, len = 0;
	char *text = tlc_alloc_leds(rig, rig->chips * per_chip, properties, &size);
	unsigned int i;

	for (i = 0; i < rig->chips * per_chip; i++)
		len += tlc_print_led(text + len, size - len, rig,
				     tlc_address(rig, i / per_chip, i % per_chip), properties);
	return text;
}

static u32 tlc_open_points(const struct tlc_chip *chip)
{
	return tlc_sim_find_type(chip->name)->readings;
}

static unsigned int tlc_count_readings(const struct tlc_generator *generator, unsigned int id)
{
	u32 open = tlc_open_points(&tlc_chips[id]);

	if (generator->readings == TLC_FIRST_READINGS || !open)
		return 1;
	if (generator->readings == TLC_EXTREME_READINGS || hweight32(open) == 1)
		return 2;
	return 2 + hweight32(open);
}

static const void *tlc_pick(struct tlc_param *param, unsigned int reading, char *desc)
{
	u32 open = tlc_open_points(param->chip);
	const char *name = "";

	param->readings = 0;
	if (reading == 1) {
		param->readings = open;
		name = " all_other_readings";
	} else if (reading) {
		param->readings = BIT(tlc_nth_bit(open, reading - 2));
		name = tlc_sim_names.readings[__ffs(param->readings)];
	}

	snprintf(desc, KUNIT_PARAM_DESC_SIZE, "%s x%u%s%s", param->chip->name, param->chips,
		 reading > 1 ? " " : "", name);
	return param;
}

const void *tlc_generate(struct tlc_generator *generator, const void *prev, char *desc)
{
	unsigned int id, i, n;

	generator->position = prev ? generator->position + 1 : 0;
	n = generator->position;

	for (id = 0; id < TLC_NUM_CHIPS; id++) {
		unsigned int readings = tlc_count_readings(generator, id);

		if (!(generator->chips & BIT(id)))
			continue;
		for (i = 0; i < ARRAY_SIZE(generator->lengths) && generator->lengths[i]; i++) {
			if (n < readings) {
				generator->param.chip = &tlc_chips[id];
				generator->param.chips = generator->lengths[i];
				return tlc_pick(&generator->param, n, desc);
			}
			n -= readings;
		}
	}
	return NULL;
}
