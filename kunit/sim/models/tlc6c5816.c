// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5816: sixteen open drains, whose odd pins can instead watch the even ones' LEDs. */
#include "family.h"

#define OUTPUTS		16
#define PAIRS		8
#define DEGLITCH_NS	(35 * TLCM_US)
#define READY_NS	(50 * TLCM_US)
#define SER_OUT_NS	35
#define SLOW_READY_NS	(100 * TLCM_MS)

/* The fault read-back register */
#define FLAG_CMD_ERR	0x040U
#define FLAG_TSD	0x080U
#define FLAG_SHORT	0x100U
#define FLAG_OPEN	0x200U

struct drains {
	struct tlcm_chip chip;
	u32 config;
	u32 flags;
	/* The flag that each pair's comparator is timing, or 0, and since when. */
	u32 suspect[PAIRS];
	u64 suspect_since[PAIRS];
	bool flagged[PAIRS];	/* since then */
};

static struct drains *to_drains(struct tlcm_chip *chip)
{
	return (struct drains *)chip;
}

static enum tlcm_pin gate_of(unsigned int output)
{
	return output < 8 ? TLCM_BLANK : TLCM_G2;
}

/* Long division by x^6 + x + 1, as the data sheet describes it. */
static u32 crc6(u32 config)
{
	u32 rest = config << 6;
	int bit;

	for (bit = 23; bit >= 0; bit--)
		if (rest & 0x40U << bit)
			rest ^= 0x43U << bit;

	return rest;
}

static bool wants_diag(u32 config, unsigned int pair)
{
	return config & BIT(16 + pair);
}

static bool has_command_error(u32 config)
{
	unsigned int pair;

	for (pair = 0; pair < PAIRS; pair++)
		if (wants_diag(config, pair) && config & BIT(2 * pair + 1))
			return true;

	return false;
}

/* DIAG is at the anode: high if the LED is open, low if it is shorted or has no supply. */
static u32 suspected_flag(const struct drains *drains, unsigned int pair)
{
	const struct tlcm_chip *chip = &drains->chip;
	enum tlcm_led_fault load = tlcm_load(chip, 2 * pair);

	if (!wants_diag(drains->config, pair) || (drains->config >> 2 * pair & 3) != 1 ||
	    tlcm_has_fault(chip, TLCM_BROKEN_DETECTOR))
		return 0;

	/* With the switch off, any anode rises to the supply. */
	if (tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN)) {
		if (!tlcm_reads(chip, TLCM_5816_OPEN_IN_SHUTDOWN))
			return 0;
		load = TLCM_LED_OPEN;
	}

	if (load == TLCM_LED_SHORT || !tlcm_high(chip, TLCM_VLED))
		return FLAG_SHORT << 2 * pair;

	return load == TLCM_LED_OPEN ? FLAG_OPEN << 2 * pair : 0;
}

static u64 update_pair(struct drains *drains, unsigned int pair)
{
	u32 deglitch = tlcm_plays(&drains->chip, TLCM_5816_LONG_DEGLITCH) ?
		       2 * DEGLITCH_NS : tlcm_typical_ns(&drains->chip, DEGLITCH_NS);
	u32 flag = suspected_flag(drains, pair);
	u64 due;

	if (flag != drains->suspect[pair]) {
		drains->suspect[pair] = flag;
		drains->suspect_since[pair] = drains->chip.now;
		drains->flagged[pair] = false;
	}
	if (!(flag & ~drains->flags) ||
	    (drains->flagged[pair] && tlcm_plays(&drains->chip, TLCM_5816_FLAGGED_ONCE)))
		return TLCM_NEVER;

	due = tlcm_when_held(&drains->chip, gate_of(2 * pair), false, drains->suspect_since[pair],
			     deglitch);
	if (due > drains->chip.now)
		return due;

	drains->flags |= flag;
	drains->flagged[pair] = true;
	return TLCM_NEVER;
}

static u64 drains_update(struct tlcm_chip *chip)
{
	struct drains *drains = to_drains(chip);
	bool hot = tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN);
	/* The data sheet's example: a 12 V supply and 2 V across the LED. */
	u32 microamp = hot ? 0 : 10000000 / chip->ohms;
	u64 next = TLCM_NEVER;
	unsigned int i;

	if (hot)
		drains->flags |= FLAG_TSD;
	if (has_command_error(drains->config))
		drains->flags |= FLAG_CMD_ERR;

	if (!tlcm_high(chip, TLCM_CLR)) {
		drains->config = 0;
		drains->flags = 0;
	}

	for (i = 0; i < PAIRS; i++)
		next = tlcm_earlier(next, update_pair(drains, i));
	for (i = 0; i < OUTPUTS; i++)
		tlcm_drive(chip, i, drains->config & BIT(i) ? microamp : 0,
			   tlcm_low_ppm(chip, gate_of(i)));

	return next;
}

/* A flag comes straight back only if its comparator has been tripped all through this on-time. */
static void consume_flags(struct drains *drains)
{
	struct tlcm_chip *chip = &drains->chip;
	unsigned int pair;

	if (!tlcm_plays(chip, TLCM_5816_FLAGS_STICK))
		drains->flags = 0;

	for (pair = 0; pair < PAIRS; pair++) {
		u64 *since = &drains->suspect_since[pair];
		enum tlcm_pin gate = gate_of(2 * pair);
		u64 fell = tlcm_last_edge(chip, gate, false, chip->now);

		if (tlcm_get_pin(chip, gate, chip->now) ||
		    tlcm_reads(chip, TLCM_5816_READ_RESTARTS))
			*since = chip->now;
		else if ((s64)(fell - *since) > 0)
			*since = fell;
	}
}

static bool is_ready(const struct tlcm_chip *chip)
{
	s64 needed = tlcm_plays(chip, TLCM_5816_SLOW_START) ? SLOW_READY_NS :
							      tlcm_typical_ns(chip, READY_NS);
	u64 now = chip->rose[TLCM_LATCH];

	return (s64)(now - chip->rose[TLCM_VCC]) >= needed &&
	       (s64)(now - chip->fell[TLCM_EN]) >= needed;
}

static void drains_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	struct drains *drains = to_drains(chip);
	u32 covered = drains->config;
	bool meant;

	if (pin != TLCM_LATCH || !level)
		return;

	meant = tlcm_end_frame(chip);
	if (!is_ready(chip)) {
		if (meant)
			tlcm_timing_violation(chip, "RCK too soon after power-up or EN");
		return;
	}

	if (tlcm_high(chip, TLCM_CLR))
		drains->config = chip->shift[0] & 0xffffff;
	if (has_command_error(drains->config))
		tlcm_protocol_violation(chip, "a DIAG bit together with its odd DRAIN bit");

	if (!tlcm_reads(chip, TLCM_5816_CRC_OF_PREVIOUS))
		covered = drains->config;

	chip->shift[0] = drains->flags | crc6(covered) |
			 (has_command_error(covered) ? FLAG_CMD_ERR : 0);
	consume_flags(drains);
	if (!tlcm_plays(chip, TLCM_5816_LATE_FIRST_BIT))
		tlcm_present_reply(chip);
}

static bool drains_err(struct tlcm_chip *chip)
{
	return to_drains(chip)->flags;
}

enum { CONFIG, FLAGS };

static const struct tlcm_field drains_fields[] = {
	{ "config", 1, CONFIG, 0, 24 },
	{ "drain", OUTPUTS, CONFIG, 0, 1 },
	{ "diag", PAIRS, CONFIG, 16, 1 },
	{ "flags", 1, FLAGS, 0, 24 },
	{ "cmd_err", 1, FLAGS, 6, 1 },
	{ "tsd", 1, FLAGS, 7, 1 },
	{ }
};

static int drains_peek(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index)
{
	u64 word = field->source == CONFIG ? to_drains(chip)->config : to_drains(chip)->flags;

	return tlcm_get_bits(&word, field->position + index, field->width);
}

#define DRAINS_TIMING(_after_sck, _after_latch) {				\
	.sck_period = 100, .sck_pulse = 30, .sdi_setup = 15, .sdi_hold = 15,	\
	.sck_to_latch_rise = 200, .sdo_on_falling_edge = true,			\
	.sck_to_sdo = (_after_sck), .latch_to_sdo = (_after_latch),		\
}

static const struct tlcm_timing far_timing =
	DRAINS_TIMING(TLCM_WITH_MARGIN(SER_OUT_NS), TLCM_WITH_MARGIN(SER_OUT_NS));

static const struct tlcm_ops drains_ops = {
	.timing = DRAINS_TIMING(SER_OUT_NS, SER_OUT_NS),
	.far_timing = &far_timing,
	.wave_pins = BIT(TLCM_BLANK) | BIT(TLCM_G2),
	.fields = drains_fields,
	.update = drains_update,
	.edge = drains_edge,
	.err = drains_err,
	.peek = drains_peek,
};

const struct tlcm_type tlcm_tlc6c5816 = {
	.name = "tlc6c5816",
	.size = sizeof(struct drains),
	.num_outputs = OUTPUTS,
	.output_names = tlcm_drain_names,
	.shift_bits = 24,
	.pins = TLCM_COMMON_PINS | BIT(TLCM_BLANK) | BIT(TLCM_G2) | BIT(TLCM_EN) | BIT(TLCM_CLR),
	.faults = BIT(TLCM_THERMAL_SHUTDOWN) | BIT(TLCM_BROKEN_DETECTOR) | BIT(TLCM_BROKEN_ERR),
	.readings = BIT(TLCM_5816_CRC_OF_PREVIOUS) | BIT(TLCM_5816_READ_RESTARTS) |
		    BIT(TLCM_5816_OPEN_IN_SHUTDOWN) | BIT(TLCM_FAR_LIMITS),
	.contraries = BIT(TLCM_5816_LATE_FIRST_BIT) | BIT(TLCM_5816_LONG_DEGLITCH) |
		      BIT(TLCM_5816_FLAGS_STICK) | BIT(TLCM_5816_FLAGGED_ONCE) |
		      BIT(TLCM_5816_SLOW_START),
	.blank_dark_level = true,
	.has_err = true,
	.default_ohms = 1000,
	.ops = &drains_ops,
};
