// SPDX-License-Identifier: GPL-2.0-only
/* What every chip has: time, power, control pins, faults and ERR. */
#include "family.h"

#define LONG_AGO	(1000ULL * TLCM_MS)
/* The data sheets' test condition, and a red LED at a small current. */
#define SUPPLY_MV	5000
#define LED_MV		1800

void tlcm_protocol_violation(struct tlcm_chip *chip, const char *text)
{
	chip->counters.protocol_violations++;
	chip->counters.last_violation = text;
}

void tlcm_timing_violation(struct tlcm_chip *chip, const char *text)
{
	chip->counters.timing_violations++;
	chip->counters.last_violation = text;
}

void tlcm_update(struct tlcm_chip *chip)
{
	unsigned int i;

	if (chip->running) {
		chip->next_event = chip->type->ops->update(chip);
		return;
	}

	chip->next_event = TLCM_NEVER;
	for (i = 0; i < chip->type->num_outputs; i++)
		tlcm_drive(chip, i, 0, 0);
}

static void elapse(struct tlcm_chip *chip, u64 until)
{
	if (until <= chip->now)
		return;

	if (chip->running && chip->type->ops->elapse)
		chip->type->ops->elapse(chip, until);
	chip->now = until;
}

/* Catch up with @now. Whatever changes an input calls this before, and tlcm_update() after. */
void tlcm_sync(struct tlcm_chip *chip, u64 now)
{
	while (chip->next_event <= now && chip->next_event != TLCM_NEVER) {
		elapse(chip, chip->next_event);
		tlcm_update(chip);
	}
	elapse(chip, now);
}

/* Everything behind the common head belongs to the family, and is lost. */
static void zero_registers(struct tlcm_chip *chip)
{
	memset((u8 *)chip + sizeof(*chip), 0, chip->type->size - sizeof(*chip));
	memset(chip->shift, 0, sizeof(chip->shift));
	chip->latch_sample = false;
	tlcm_present_msb(chip, chip->now);
}

void tlcm_reset(struct tlcm_chip *chip)
{
	zero_registers(chip);
	if (chip->type->ops->reset)
		chip->type->ops->reset(chip);
}

void tlcm_init(struct tlcm_chip *chip, const struct tlcm_type *type, u64 now)
{
	unsigned int pin;

	memset(chip, 0, sizeof(*chip));
	chip->type = type;
	chip->ohms = type->default_ohms;
	chip->supply_mv = SUPPLY_MV;
	chip->led_mv = LED_MV;
	chip->now = now;
	chip->running = true;
	chip->sdi = &chip->own_sdi;
	chip->levels = BIT(TLCM_VCC) | BIT(TLCM_VLED) | BIT(TLCM_CLR) | 0x3fU << TLCM_PWM0;

	/* These may wrap: edges are only ever compared by their difference. */
	for (pin = 0; pin < TLCM_NUM_PINS; pin++) {
		chip->rose[pin] = now - LONG_AGO;
		chip->fell[pin] = now - LONG_AGO;
	}

	tlcm_reset(chip);
	tlcm_update(chip);
	tlcm_mark(chip, now);
}

static void make_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level, u64 now)
{
	if (pin == TLCM_LATCH)
		tlcm_check_latch(chip, level, now);

	if (level)
		chip->rose[pin] = now;
	else
		chip->fell[pin] = now;

	if (pin == TLCM_VCC || pin == TLCM_EN) {
		chip->running = tlcm_high(chip, TLCM_VCC) && !tlcm_high(chip, TLCM_EN);
		tlcm_reset(chip);
	}

	if (chip->running)
		chip->type->ops->edge(chip, pin, level);
}

/* Drive a control pin with @wave, or steadily at @level if that has no period. */
static void drive_pin(struct tlcm_chip *chip, enum tlcm_pin pin, const struct tlcm_wave *wave,
		      bool level, u64 now)
{
	bool was;

	if (!(chip->type->pins & BIT(pin)))
		return;
	if (!memcmp(wave, &chip->waves[pin], sizeof(*wave)) &&
	    (wave->period || level == tlcm_high(chip, pin)))
		return;

	tlcm_sync(chip, now);
	was = tlcm_get_pin(chip, pin, chip->now);
	chip->rose[pin] = tlcm_last_edge(chip, pin, true, chip->now);
	chip->fell[pin] = tlcm_last_edge(chip, pin, false, chip->now);

	chip->waves[pin] = *wave;
	chip->driven_since[pin] = chip->now;
	if (wave->period) {
		level = tlcm_get_pin(chip, pin, chip->now);
		if (chip->type->ops->wave)
			chip->type->ops->wave(chip, wave);
	}
	chip->levels = (chip->levels & ~BIT(pin)) | (u32)level << pin;

	if (level != was)
		make_edge(chip, pin, level, now);
	tlcm_update(chip);
}

void tlcm_set_pin(struct tlcm_chip *chip, enum tlcm_pin pin, bool level, u64 now)
{
	static const struct tlcm_wave steady;

	if (pin == TLCM_SCK)
		tlcm_set_sck(chip, level, now);
	else if (pin == TLCM_SDI)
		tlcm_set_sdi(chip, level, now);
	else
		drive_pin(chip, pin, &steady, level, now);
}

void tlcm_set_wave(struct tlcm_chip *chip, enum tlcm_pin pin, const struct tlcm_wave *wave,
		   u64 now)
{
	if (!wave->high || wave->high >= wave->period)
		tlcm_set_pin(chip, pin, wave->high, now);
	else if (chip->type->ops->wave_pins & BIT(pin))
		drive_pin(chip, pin, wave, false, now);
	else if (chip->type->pins & BIT(pin))
		tlcm_protocol_violation(chip, "a wave on a pin that is not meant for one");
}

void tlcm_set_resistor(struct tlcm_chip *chip, u32 ohms, u64 now)
{
	tlcm_sync(chip, now);
	chip->ohms = ohms ? ohms : 1;
	tlcm_update(chip);
}

void tlcm_set_write_only(struct tlcm_chip *chip, bool write_only)
{
	chip->write_only = write_only;
}

void tlcm_set_readings(struct tlcm_chip *chip, u32 readings, u64 now)
{
	tlcm_sync(chip, now);
	chip->readings = readings & chip->type->readings;
	tlcm_update(chip);
}

void tlcm_set_contraries(struct tlcm_chip *chip, u32 contraries, u64 now)
{
	tlcm_sync(chip, now);
	chip->contraries = contraries & chip->type->contraries;
	tlcm_update(chip);
}

int tlcm_set_chip_fault(struct tlcm_chip *chip, enum tlcm_chip_fault fault, bool present,
			u64 now)
{
	if ((unsigned int)fault >= TLCM_NUM_CHIP_FAULTS || !(chip->type->faults & BIT(fault)))
		return -EINVAL;

	tlcm_sync(chip, now);
	chip->faults = (chip->faults & ~BIT(fault)) | (u32)present << fault;
	tlcm_update(chip);

	return 0;
}

void tlcm_brown_out(struct tlcm_chip *chip, u64 now)
{
	struct tlcm_line sdo = chip->sdo;
	u64 word = chip->shift[0];

	tlcm_sync(chip, now);
	tlcm_reset(chip);
	/* The host cannot time its clocks by this, so SDO's fall is no edge to check. */
	chip->sdo = (struct tlcm_line){ 0 };

	if (tlcm_plays(chip, TLCM_5916_DIP_SPARES_SHIFT)) {
		chip->shift[0] = word;
		chip->sdo = sdo;
	}
	tlcm_update(chip);
}

void tlcm_clear(struct tlcm_chip *chip, u64 now)
{
	tlcm_sync(chip, now);
	zero_registers(chip);
	tlcm_update(chip);
}

bool tlcm_err(struct tlcm_chip *chip, u64 now)
{
	tlcm_sync(chip, now);

	return chip->running && chip->type->has_err && !tlcm_has_fault(chip, TLCM_BROKEN_ERR) &&
	       chip->type->ops->err(chip);
}

u64 tlcm_next_err_change(struct tlcm_chip *chip, u64 now)
{
	tlcm_sync(chip, now);

	return chip->next_event;
}
