/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip family provides, and what the common code does for it. */
#ifndef TLCM_FAMILY_H
#define TLCM_FAMILY_H

#include "model.h"

#define TLCM_US		1000U
#define TLCM_MS		1000000U
/* Longer than any pin takes to settle. */
#define TLCM_SETTLED_NS	(4000ULL * TLCM_MS)

/* The margin on a time for which a data sheet has only a typical figure. */
#define TLCM_WITH_MARGIN(ns)	(((ns) * 3 + 1) / 2)

#define TLCM_COMMON_PINS \
	(BIT(TLCM_SCK) | BIT(TLCM_SDI) | BIT(TLCM_LATCH) | BIT(TLCM_VCC) | BIT(TLCM_VLED))

/* The serial interface's worst-case times in nanoseconds: minima, and two delays. */
struct tlcm_timing {
	u32 sck_period;
	u32 sck_pulse;
	u32 sdi_setup;
	u32 sdi_hold;
	u32 latch_high;
	u32 latch_low;
	u32 sck_to_latch_rise;
	u32 sck_to_latch_fall;
	u32 latch_to_sck;
	u32 sck_to_sdo;
	u32 latch_to_sdo;
	bool sdo_on_falling_edge;
	bool latches_with_sck_high;	/* that edge moves nothing but SDO */
};

/* A name for tlcm_peek(). What the last three mean is up to the family. */
struct tlcm_field {
	const char *name;
	u16 count;
	u16 source;
	u16 position;
	u16 width;
};

/**
 * struct tlcm_ops - a chip family; every hook acts at the chip's own time
 * @timing: of the serial interface
 * @far_timing: takes its place under TLCM_FAR_LIMITS; optional
 * @joins: outputs can be wired in parallel
 * @wave_pins: BIT() of each pin that can take a wave
 * @fields: the names for tlcm_peek(), ended by one with no name
 * @reset: set what is not zero after a power-on reset; optional
 * @update: draw the consequences of the state and the inputs, and set the light.
 *	Returns the next time at which it must run even if no input changes.
 * @elapse: time passes up to @until with no input changed; optional
 * @edge: a pin other than SCK and SDI has changed
 * @wave: a wave was put on a pin; optional
 * @clock: SCK rose at @now and a bit was shifted in; optional
 * @can_skip_clocks: whether @clock would do nothing from @from to @until
 * @err: whether ERR is pulled low; optional
 * @neighbour: the output on the pin beside @output; optional
 * @flags_node: whether the adjacent-pin test flags these joined outputs; optional
 * @peek: the value of a field
 */
struct tlcm_ops {
	struct tlcm_timing timing;
	const struct tlcm_timing *far_timing;
	bool joins;
	u32 wave_pins;
	const struct tlcm_field *fields;
	void (*reset)(struct tlcm_chip *chip);
	u64 (*update)(struct tlcm_chip *chip);
	void (*elapse)(struct tlcm_chip *chip, u64 until);
	void (*edge)(struct tlcm_chip *chip, enum tlcm_pin pin, bool level);
	void (*wave)(struct tlcm_chip *chip, const struct tlcm_wave *wave);
	void (*clock)(struct tlcm_chip *chip, u64 now);
	bool (*can_skip_clocks)(struct tlcm_chip *chip, u64 from, u64 until);
	bool (*err)(struct tlcm_chip *chip);
	unsigned int (*neighbour)(unsigned int output);
	bool (*flags_node)(const struct tlcm_chip *chip, u32 node);
	int (*peek)(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index);
};

extern const char *const tlcm_out_names[], *const tlcm_drain_names[];

/* A pin's level, if it carries no wave. */
static inline bool tlcm_high(const struct tlcm_chip *chip, enum tlcm_pin pin)
{
	return chip->levels & BIT(pin);
}

static inline bool tlcm_has_fault(const struct tlcm_chip *chip, enum tlcm_chip_fault fault)
{
	return chip->faults & BIT(fault);
}

static inline bool tlcm_reads(const struct tlcm_chip *chip, enum tlcm_reading reading)
{
	return chip->readings & BIT(reading);
}

static inline bool tlcm_plays(const struct tlcm_chip *chip, enum tlcm_contrary contrary)
{
	return chip->contraries & BIT(contrary);
}

/* A time for which the data sheet has only a typical figure. */
static inline u32 tlcm_typical_ns(const struct tlcm_chip *chip, u32 ns)
{
	return tlcm_reads(chip, TLCM_FAR_LIMITS) ? TLCM_WITH_MARGIN(ns) : ns;
}

/* BIT() of @output and of each that is in parallel with it. */
static inline u32 tlcm_node(const struct tlcm_chip *chip, unsigned int output)
{
	return chip->outputs[output].joined | BIT(output);
}

/* Move the lowest of @outputs to @output. Returns false if there is none. */
static inline bool tlcm_take_output(u32 *outputs, unsigned int *output)
{
	if (!*outputs)
		return false;

	*output = __builtin_ctz(*outputs);
	*outputs &= *outputs - 1;
	return true;
}

/* The charge that holds a pin @millivolts below the LED supply; see pin.c. */
static inline s64 tlcm_charge(const struct tlcm_chip *chip, u32 millivolts)
{
	return (s64)chip->picofarads * millivolts;
}

static inline bool tlcm_is_warm(const struct tlcm_chip *chip)
{
	return chip->faults & (BIT(TLCM_THERMAL_WARNING) | BIT(TLCM_THERMAL_SHUTDOWN));
}

static inline u64 tlcm_earlier(u64 a, u64 b)
{
	return a < b ? a : b;
}

static inline u64 tlcm_later(u64 a, u64 b)
{
	return a > b ? a : b;
}

/* chip.c */
void tlcm_sync(struct tlcm_chip *chip, u64 now);
void tlcm_update(struct tlcm_chip *chip);
void tlcm_reset(struct tlcm_chip *chip);
void tlcm_protocol_violation(struct tlcm_chip *chip, const char *text);
void tlcm_timing_violation(struct tlcm_chip *chip, const char *text);

/* Count a timing violation unless @now is at least @least after @then. */
static inline void tlcm_check_gap(struct tlcm_chip *chip, u64 then, u64 now, u32 least,
				  const char *text)
{
	if ((s64)(now - then) < (s64)least)
		tlcm_timing_violation(chip, text);
}

/* light.c */
void tlcm_drive(struct tlcm_chip *chip, unsigned int output, u32 microamp, u32 duty_ppm);
enum tlcm_led_fault tlcm_load(const struct tlcm_chip *chip, unsigned int output);
u32 tlcm_bridged_outputs(const struct tlcm_chip *chip);

/* pin.c */
u32 tlcm_pull_up_microamp(const struct tlcm_chip *chip);
s64 tlcm_move_pin(const struct tlcm_chip *chip, enum tlcm_led_fault load, s64 charge,
		  s64 microamp, u64 ns);

/* serial.c */
u64 tlcm_get_bits(const u64 *words, unsigned int position, unsigned int width);
void tlcm_put_bits(u64 *words, unsigned int position, unsigned int width, u64 value);
void tlcm_set_sck(struct tlcm_chip *chip, bool level, u64 now);
void tlcm_set_sdi(struct tlcm_chip *chip, bool level, u64 now);
void tlcm_check_latch(struct tlcm_chip *chip, bool level, u64 now);
bool tlcm_end_frame(struct tlcm_chip *chip);
void tlcm_present_msb(struct tlcm_chip *chip, u64 at);
void tlcm_present_reply(struct tlcm_chip *chip);

/* wave.c */
u64 tlcm_count_rises(const struct tlcm_wave *wave, u64 after, u64 until);
u64 tlcm_nth_rise(const struct tlcm_wave *wave, u64 after, u32 n);
u64 tlcm_last_edge(const struct tlcm_chip *chip, enum tlcm_pin pin, bool rising, u64 now);
u64 tlcm_next_edge(const struct tlcm_chip *chip, enum tlcm_pin pin, u64 now);
u64 tlcm_when_held(const struct tlcm_chip *chip, enum tlcm_pin pin, bool level, u64 from,
		   u32 length);
u32 tlcm_low_ppm(const struct tlcm_chip *chip, enum tlcm_pin pin);

#endif
