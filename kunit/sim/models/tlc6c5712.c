// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5712, the chip that dims by dot correction: registers, commands and outputs. */
#include "tlc6c5712.h"

#define WRITE_BASE	0x40
#define READ_BASE	0x80
#define PWM_PINS	(0x3fU << TLCM_PWM0)

/* STATUS1 */
#define LOCK_CORR	0x01
#define LOCK_MASK	0x02
#define LOCK_MAP	0x04
#define LOCK_MISC	0x08

/* The registers that can be written, their bits, and the lock on them. */
static const struct dot_block {
	u8 first, count, bits, lock;
} dot_blocks[] = {
	{ DOT_MAP, 6, 0x3f, LOCK_MAP },
	{ DOT_CORR, 12, 0xff, LOCK_CORR },
	{ DOT_CH_ON_MASK, 8, 0x3f, LOCK_MASK },
	{ DOT_PWM_FAULT_MASK, 1, 0x3f, LOCK_MASK },
	{ DOT_DIS_PULL_UP, 2, 0x3f, 0 },
	{ DOT_ERROR_MASK, 1, 0xff, LOCK_MASK },
	{ DOT_MISC, 1, 0x1f, LOCK_MISC },
};

static void write_misc(struct dot *dot, u8 data)
{
	struct tlcm_chip *chip = &dot->chip;
	u8 running = dot->regs[DOT_MISC] & DOT_ADJ_START;

	if (data & DOT_ADJ_START && !running) {
		bool slow = tlcm_reads(chip, TLCM_5712_SLOW_ADJACENT);

		dot->adjacent_unsupplied = false;
		dot->adjacent_end = chip->now + (slow ? 5 * TLCM_MS : 200 * TLCM_US);
		if (tlcm_plays(chip, TLCM_5712_OVERLONG_TEST))
			dot->adjacent_end = chip->now + 500 * TLCM_MS;
		if (dot_channels(dot, DOT_CH_ON_MASK) != 0xfff)
			tlcm_protocol_violation(chip, "adjacent-pin test with a channel active");
	}

	if (data & DOT_FORCE_ERR && tlcm_reads(chip, TLCM_5712_FORCE_ERR_LATCHES))
		dot->err_forced = true;

	dot->regs[DOT_MISC] = data | running;
}

/* Returns what is wrong with the write, or NULL. */
static const char *write_register(struct dot *dot, unsigned int reg, u8 data)
{
	const struct dot_block *block = dot_blocks;

	while (reg - block->first >= block->count)
		if (++block == dot_blocks + ARRAY_SIZE(dot_blocks))
			return "undefined address, or a command with the wrong key";

	if (dot->regs[DOT_STATUS1] & block->lock)
		return "write to a locked register";

	if (reg == DOT_MISC)
		write_misc(dot, data & block->bits);
	else
		dot->regs[reg] = data & block->bits;

	if (reg == DOT_ERROR_MASK && data & DOT_TSD)
		return "TSD_MASK set: no thermal shutdown";

	return data & ~block->bits ? "reserved bits set" : NULL;
}

static const char *write_word(struct dot *dot, u16 word)
{
	static const struct { u16 lock, unlock; u8 flag; } locks[] = {
		{ 0x68a5, 0x6ccc, LOCK_MAP },
		{ 0x6955, 0x6d33, LOCK_CORR },
		{ 0x6aaa, 0x6e3c, LOCK_MASK },
		{ 0x6b5a, 0x6fc3, LOCK_MISC },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(locks); i++) {
		if (word == locks[i].lock)
			dot->regs[DOT_STATUS1] |= locks[i].flag;
		else if (word == locks[i].unlock)
			dot->regs[DOT_STATUS1] &= ~locks[i].flag;
		else
			continue;
		return NULL;
	}

	switch (word) {
	case 0x6169:
		dot->regs[DOT_STATUS0] &= ~DOT_POR;
		return NULL;
	case 0x6266:
		tlcm_dot_reset_status(dot);
		return NULL;
	case 0x6399:
		tlcm_reset(&dot->chip);
		dot->regs[DOT_STATUS0] |= DOT_POR;
		return NULL;
	default:
		return write_register(dot, (word >> 8) - WRITE_BASE, word & 0xff);
	}
}

static void latch(struct dot *dot)
{
	struct tlcm_chip *chip = &dot->chip;
	u16 word = chip->shift[0] & 0xffff;
	unsigned int reg = (word >> 8) - READ_BASE;
	bool meant = tlcm_end_frame(chip);

	if (reg < DOT_NUM_REGISTERS) {
		chip->shift[0] = tlcm_dot_read(dot, reg);
		if (tlcm_plays(chip, TLCM_5712_DATA_IN_HIGH_BYTE))
			chip->shift[0] <<= 8;
		else if (tlcm_reads(chip, TLCM_5712_ADDRESS_ECHO))
			chip->shift[0] |= word & 0xff00;
		if (reg == DOT_STATUS0 && tlcm_plays(chip, TLCM_5712_STATUS_READ_UNLOCKS))
			dot->regs[DOT_STATUS1] = 0;
	} else {
		const char *wrong = write_word(dot, word);

		if (wrong && meant)
			tlcm_protocol_violation(chip, wrong);
		if (tlcm_reads(chip, TLCM_5712_WRITE_REPLY_ONES))
			chip->shift[0] = 0xffff;
		else if (tlcm_reads(chip, TLCM_5712_WRITE_REPLY_ZERO))
			chip->shift[0] = 0;
	}

	tlcm_present_reply(chip);
}

static void dot_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	/* A bit is sampled as SCK rises, but enters the register only as it falls. */
	unsigned int waiting = tlcm_high(chip, TLCM_SCK);
	u64 sample = chip->shift[0] & waiting;

	if (pin == TLCM_VCC)
		to_dot(chip)->regs[DOT_STATUS0] |= DOT_POR;
	if (pin != TLCM_LATCH || !level)
		return;

	chip->shift[0] >>= waiting;
	latch(to_dot(chip));
	chip->shift[0] = chip->shift[0] << waiting | sample;
}

u32 tlcm_dot_microamp(const struct dot *dot, unsigned int output)
{
	/* 1.229 V times 500; or the most of the fail-safe current's 7.5 to 14 mA */
	u64 microvolt = dot_is_fail_safe(dot) ? 14000 : 614500000;
	u64 ohms = dot_is_fail_safe(dot) ? 1 : dot->chip.ohms;

	return div64_u64(microvolt * (dot->regs[DOT_CORR + output] + 1), 256 * ohms);
}

static u64 dot_update(struct tlcm_chip *chip)
{
	struct dot *dot = to_dot(chip);
	u64 next = tlcm_dot_update_status(dot);
	u32 dark = dot_channels(dot, DOT_CH_ON_MASK);
	unsigned int i;

	/* The adjacent-pin test takes the outputs over. */
	if (dot_is_shut_down(dot) ||
	    (dot->regs[DOT_MISC] & DOT_ADJ_START && dot->adjacent_end > chip->now)) {
		dark = ~0U;
		if (dot->adjacent_end > chip->now)
			next = tlcm_earlier(next, dot->adjacent_end);
	}

	for (i = 0; i < DOT_OUTPUTS; i++) {
		u32 duty = dark & BIT(i) ? 0 : tlcm_low_ppm(chip, dot_gate(dot, i));

		tlcm_drive(chip, i, tlcm_dot_microamp(dot, i), duty);
	}

	return next;
}

static void dot_wave(struct tlcm_chip *chip, const struct tlcm_wave *wave)
{
	if (chip->write_only)
		return;

	if (wave->period - wave->high < DOT_MIN_ON_NS || wave->high < DOT_MIN_OFF_NS)
		tlcm_timing_violation(chip, "PWM on for under 5 us or off for under 40 us");
}

static void dot_reset(struct tlcm_chip *chip)
{
	struct dot *dot = to_dot(chip);

	memset(&dot->regs[DOT_CH_ON_MASK], 0x3f, DOT_SHORT_FAULT - DOT_CH_ON_MASK);
	dot->regs[DOT_PWM_FAULT_MASK] = 0x3f;
	dot->regs[DOT_STATUS0] = tlcm_plays(chip, TLCM_5712_SILENT_RESET) ? 0 : DOT_POR;
	dot->monitors_since = chip->now;
}

/* OUT5 and OUT11 each end a row of pins. */
static unsigned int dot_neighbour(unsigned int output)
{
	return output % 6 == 5 ? output - 1 : output + 1;
}

static bool dot_flags_node(const struct tlcm_chip *chip, u32 node)
{
	return node & 0x555 && node & 0xaaa;
}

/* A field's source is its first register, and several fields fill six bits of each. */
static const struct tlcm_field dot_fields[] = {
	{ "register", 256, 0, 0, 0 },
	{ "pwm_map", DOT_OUTPUTS, DOT_MAP, 0, 3 },
	{ "dc", DOT_OUTPUTS, DOT_CORR, 0, 8 },
	{ "ch_on_mask", DOT_OUTPUTS, DOT_CH_ON_MASK, 0, 1 },
	{ "short_mask", DOT_OUTPUTS, DOT_SHORT_MASK, 0, 1 },
	{ "ground_mask", DOT_OUTPUTS, DOT_GROUND_MASK, 0, 1 },
	{ "open_mask", DOT_OUTPUTS, DOT_OPEN_MASK, 0, 1 },
	{ "dis_pull_up", DOT_OUTPUTS, DOT_DIS_PULL_UP, 0, 1 },
	{ "pwm_fault_mask", DOT_PWMS, DOT_PWM_FAULT_MASK, 0, 1 },
	{ "status0", 1, DOT_STATUS0, 0, 8 },
	{ "por_flag", 1, DOT_STATUS0, 6, 1 },
	{ "error_mask", 1, DOT_ERROR_MASK, 0, 8 },
	{ "tsd_mask", 1, DOT_ERROR_MASK, 0, 1 },
	{ "lock_corr", 1, DOT_STATUS1, 0, 1 },
	{ "lock_mask", 1, DOT_STATUS1, 1, 1 },
	{ "lock_map", 1, DOT_STATUS1, 2, 1 },
	{ "lock_misc", 1, DOT_STATUS1, 3, 1 },
	{ "wls_th", 1, DOT_MISC, 0, 1 },
	{ "force_err", 1, DOT_MISC, 1, 1 },
	{ "slow_slew_rate", 1, DOT_MISC, 2, 1 },
	{ "adj_diag_start", 1, DOT_MISC, 3, 1 },
	{ "dis_off_fault_diag", 1, DOT_MISC, 4, 1 },
	{ }
};

static int dot_peek(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index)
{
	const struct dot *dot = to_dot(chip);
	unsigned int each, value;

	/* "register" takes a read address. */
	if (!field->width)
		return index - READ_BASE < DOT_NUM_REGISTERS ?
		       tlcm_dot_read(dot, index - READ_BASE) : -EINVAL;

	each = field->width < 6 ? 6 / field->width : 1;
	value = tlcm_dot_read(dot, field->source + index / each);

	return value >> (field->position + index % each * field->width) & (BIT(field->width) - 1);
}

static const struct tlcm_ops dot_ops = {
	.timing = {
		.sck_period = 100, .sck_pulse = 50, .sdi_setup = 75, .sdi_hold = 75,
		.latch_high = 380, .sck_to_latch_rise = 200, .latch_to_sck = 3000,
		.sck_to_sdo = 75, .latch_to_sdo = 3000, .sdo_on_falling_edge = true,
	},
	.joins = true,
	.wave_pins = PWM_PINS,
	.fields = dot_fields,
	.reset = dot_reset,
	.update = dot_update,
	.edge = dot_edge,
	.wave = dot_wave,
	.err = tlcm_dot_err,
	.neighbour = dot_neighbour,
	.flags_node = dot_flags_node,
	.peek = dot_peek,
};

const struct tlcm_type tlcm_tlc6c5712 = {
	.name = "tlc6c5712",
	.size = sizeof(struct dot),
	.num_outputs = DOT_OUTPUTS,
	.output_names = tlcm_out_names,
	.shift_bits = 16,
	.pins = TLCM_COMMON_PINS | PWM_PINS,
	.faults = BIT(TLCM_THERMAL_WARNING) | BIT(TLCM_THERMAL_SHUTDOWN) | BIT(TLCM_REF_OPEN) |
		  BIT(TLCM_REF_SHORT) | BIT(TLCM_WEAK_SUPPLY) | BIT(TLCM_SAGGING_SUPPLY) |
		  BIT(TLCM_BROKEN_DETECTOR) | BIT(TLCM_BROKEN_ADJACENT) | BIT(TLCM_BROKEN_ERR),
	.readings = BIT(TLCM_5712_ADDRESS_ECHO) | BIT(TLCM_5712_WRITE_REPLY_ZERO) |
		    BIT(TLCM_5712_WRITE_REPLY_ONES) | BIT(TLCM_5712_A8_HIGH_CHANNELS) |
		    BIT(TLCM_5712_OPEN_AS_GROUND) | BIT(TLCM_5712_GROUND_ALSO_OPEN) |
		    BIT(TLCM_5712_ANY_FLAGS_LATCH) | BIT(TLCM_5712_MASK_HIDES_THERMAL) |
		    BIT(TLCM_5712_WEAK_SUPPLY_OPENS) | BIT(TLCM_5712_FORCE_ERR_LATCHES) |
		    BIT(TLCM_5712_FORCE_ERR_SURVIVES) | BIT(TLCM_5712_SLOW_ADJACENT) |
		    BIT(TLCM_5712_MONITOR_RESTARTS) | BIT(TLCM_FAR_LIMITS) |
		    BIT(TLCM_5712_LATE_MONITOR) | BIT(TLCM_5712_JUDGES_EARLY),
	.contraries = BIT(TLCM_5712_PULL_UP_REVERSED) | BIT(TLCM_5712_DATA_IN_HIGH_BYTE) |
		      BIT(TLCM_5712_STATUS_READ_UNLOCKS) | BIT(TLCM_5712_SILENT_RESET) |
		      BIT(TLCM_5712_OVERLONG_TEST) | BIT(TLCM_5712_LONG_ON_TIME) |
		      BIT(TLCM_5712_LONG_OFF_TIME) | BIT(TLCM_5712_LOW_CURRENT_SHORTS) |
		      BIT(TLCM_5712_DARK_NEEDS_EDGES),
	.has_err = true,
	.default_ohms = 30725,
	.ops = &dot_ops,
};
