// SPDX-License-Identifier: GPL-2.0-only
/* TLC6C5724 and TLC6C5716: latches, commands and the PWM generator. */
#include "tlc6c5724.h"

enum gray_command {
	DETECTOR_TEST	= 0x535,
	APS_CHECK	= 0x53a,
	NEGATE		= 0x55a,
	SID_READ	= 0x5a3,
	CONTROL_READ	= 0x5ac,
	GS_READ		= 0x5af,
	ERROR_CLEAR	= 0xa53,
	GLOBAL_RESET	= 0xa5c,
};

static u32 output_microamp(const struct gray *gray, unsigned int output)
{
	const struct tlcm_chip *chip = &gray->chip;
	u64 dc = tlcm_get_bits(gray->control, 7 * output, 7);
	u64 bc = tlcm_get_bits(gray->control, GRAY_BC + 8 * (output % 3), 8);
	u64 base = gray_control_bit(gray, GRAY_DC_RANGE + output % 3) ? 127 : 0;
	u64 microvolt = 1200000 * 40, ohms = chip->ohms;

	if (!chip->type->output_names[output] || tlcm_has_fault(chip, TLCM_THERMAL_SHUTDOWN))
		return 0;

	/* The fail-safe current, which may be more than the resistor gave. */
	if (tlcm_gray_reference_open(chip) || tlcm_gray_reference_short(chip)) {
		microvolt = tlcm_reads(chip, TLCM_FAR_LIMITS) ? 13000 : 10000;
		ohms = 1;
	}

	/* In thirds of the range. */
	return div64_u64(microvolt * (base + 2 * dc) * bc, ohms * 3 * 127 * 255);
}

static u32 output_on_clocks(const struct gray *gray, unsigned int output, u32 cycle)
{
	u32 gs = tlcm_get_bits(gray->gs_in_use, 12 * output, 12);

	if (gs >= cycle && tlcm_reads(&gray->chip, TLCM_GRAY_GS_SATURATES))
		return cycle - 1;

	return gs & (cycle - 1);
}

/* How many GCLKs from now the counter next becomes @count. */
static u32 clocks_until(const struct gray *gray, u32 count)
{
	return count > gray->count ? count - gray->count : count + gray_cycle(gray) - gray->count;
}

static bool is_counting(const struct gray *gray)
{
	if (gray->stopped && tlcm_reads(&gray->chip, TLCM_GRAY_STAYS_STOPPED))
		return false;

	return tlcm_high(&gray->chip, TLCM_BLANK) &&
	       (gray->count < gray_cycle(gray) || gray_control_bit(gray, GRAY_AUTO_REPEAT));
}

static void use_new_gs(struct gray *gray)
{
	memcpy(gray->gs_in_use, gray->gs, sizeof(gray->gs));
	gray->gs_pending = false;
}

static void restart_counter(struct gray *gray)
{
	gray->count = 0;
	gray->repeated = false;
	gray->stopped = false;
}

/* How many of @clocks lead to the last time that they take a sample; all, if they never do. */
static u64 clocks_to_last_sample(const struct gray *gray, unsigned int which, u64 clocks)
{
	u32 first = clocks_until(gray, gray_sample_clock(gray, which));

	return clocks < first ? clocks : clocks - ((clocks - first) & (gray_cycle(gray) - 1));
}

/*
 * Only the last of the @clocks can start a cycle with new GS, or stop the counter:
 * gray_update() sees to that.
 */
static void count_clocks(struct gray *gray, u64 clocks)
{
	u32 cycle = gray_cycle(gray);
	unsigned int which;

	if (!clocks || !is_counting(gray))
		return;

	if (!gray_control_bit(gray, GRAY_AUTO_REPEAT))
		clocks = tlcm_earlier(clocks, cycle - gray->count);
	if (gray->gs_pending && clocks >= clocks_until(gray, 1))
		use_new_gs(gray);

	while (clocks) {
		u64 step = tlcm_earlier(clocks_to_last_sample(gray, 0, clocks),
					clocks_to_last_sample(gray, 1, clocks));

		tlcm_gray_clock_pins(gray, step);
		gray->repeated |= gray->count + step > cycle;
		gray->count = ((gray->count + step - 1) & (cycle - 1)) + 1;
		clocks -= step;

		for (which = 0; which < 2; which++)
			if (gray->count == gray_sample_clock(gray, which))
				tlcm_gray_sample(gray, which);
	}
}

static void gray_elapse(struct tlcm_chip *chip, u64 until)
{
	const struct tlcm_wave *gclk = &chip->waves[TLCM_GCLK];
	struct gray *gray = to_gray(chip);

	if (is_counting(gray) && gclk->period)
		count_clocks(gray, tlcm_count_rises(gclk, chip->now, until));
	else
		tlcm_gray_rest_pins(gray, is_counting(gray) ? gray->count : 0, until - chip->now);
}

/* When the counter next changes the light or ERR. */
static u64 next_counter_event(const struct gray *gray)
{
	u32 clocks = ~0U;

	if (!is_counting(gray))
		return TLCM_NEVER;

	if (gray->gs_pending)
		clocks = clocks_until(gray, 1);
	if (!gray_control_bit(gray, GRAY_AUTO_REPEAT))
		clocks = tlcm_earlier(clocks, clocks_until(gray, gray_cycle(gray)));
	if (!gray_control_bit(gray, GRAY_LED_ERR_MASK)) {
		clocks = tlcm_earlier(clocks, clocks_until(gray, gray_sample_clock(gray, 0)));
		clocks = tlcm_earlier(clocks, clocks_until(gray, gray_sample_clock(gray, 1)));
	}

	if (clocks == ~0U)
		return TLCM_NEVER;

	return tlcm_nth_rise(&gray->chip.waves[TLCM_GCLK], gray->chip.now, clocks);
}

static u64 gray_update(struct tlcm_chip *chip)
{
	struct gray *gray = to_gray(chip);
	bool counting = is_counting(gray);
	u32 cycle = gray_cycle(gray);
	unsigned int i;

	gray->stopped = gray->count && !counting;
	if (gray->gs_pending && (!gray->count || !tlcm_reads(chip, TLCM_GRAY_GS_NEXT_CYCLE)))
		use_new_gs(gray);

	for (i = 0; i < GRAY_OUTPUTS; i++) {
		u32 on = output_on_clocks(gray, i, cycle), duty = 0;

		/* Without GCLK, an output stays as the counter left it: dark, or fully on. */
		if (counting && chip->waves[TLCM_GCLK].period)
			duty = on * TLCM_FULL_DUTY / cycle;
		else if (counting && gray->count && gray->count <= on)
			duty = TLCM_FULL_DUTY;

		gray->on_clocks[i] = on;
		gray->microamp[i] = output_microamp(gray, i);
		tlcm_drive(chip, i, gray->microamp[i], duty);
	}

	return tlcm_earlier(tlcm_gray_update_status(gray), next_counter_event(gray));
}

static void drop_green_fields(struct gray *gray)
{
	unsigned int i;

	for (i = 1; i < GRAY_OUTPUTS; i += 3) {
		tlcm_put_bits(gray->gs, 12 * i, 12, 0);
		tlcm_put_bits(gray->control, 7 * i, 7, 0);
	}
	tlcm_put_bits(gray->control, GRAY_BC + 8, 8, 0);
	tlcm_put_bits(gray->control, GRAY_DC_RANGE + 1, 1, 0);
}

/* Copy the 205 control bits, and leave the bits above them alone. */
static void copy_control(u64 *to, const u64 *from)
{
	memcpy(to, from, 3 * sizeof(*to));
	tlcm_put_bits(to, 192, GRAY_CONTROL_BITS - 192, from[3]);
}

static void write_gs(struct gray *gray)
{
	memcpy(gray->gs, gray->chip.shift, sizeof(gray->gs));
	gray->gs_pending = true;
	if (gray_control_bit(gray, GRAY_TIMING_RESET))
		restart_counter(gray);

	copy_control(gray->chip.shift, gray->control);
}

static void write_control(struct gray *gray)
{
	copy_control(gray->control, gray->chip.shift);

	/* A shorter counter keeps the low bits. */
	if (gray->count)
		gray->count = ((gray->count - 1) & (gray_cycle(gray) - 1)) + 1;
}

/* Returns false if the shift register holds no command. */
static bool run_command(struct gray *gray)
{
	u64 *shift = gray->chip.shift;

	switch (tlcm_get_bits(shift, GRAY_BITS - 12, 12)) {
	case GS_READ:
		if (tlcm_plays(&gray->chip, TLCM_GRAY_GS_READS_ZERO))
			memset(shift, 0, sizeof(gray->gs));
		else
			memcpy(shift, gray->gs, sizeof(gray->gs));
		break;
	case CONTROL_READ:
		copy_control(shift, gray->control);
		break;
	case SID_READ:
		tlcm_gray_get_status(gray, shift);
		break;
	case ERROR_CLEAR:
		tlcm_gray_get_status(gray, shift);
		tlcm_gray_clear_errors(gray);
		break;
	case APS_CHECK:
		tlcm_gray_start_test(gray, GRAY_APS_TEST);
		break;
	case DETECTOR_TEST:
		tlcm_gray_start_test(gray, GRAY_DETECTOR_TEST);
		break;
	case NEGATE:
		gray->negate = !gray->negate;
		break;
	case GLOBAL_RESET:
		tlcm_reset(&gray->chip);
		break;
	default:
		return false;
	}

	return true;
}

static void latch(struct gray *gray)
{
	struct tlcm_chip *chip = &gray->chip;
	bool decodes = chip->latch_sample != tlcm_plays(chip, TLCM_GRAY_COMMANDS_LIKE_GS);

	tlcm_end_frame(chip);

	if (!decodes || !run_command(gray)) {
		if (chip->latch_sample)
			write_control(gray);
		else
			write_gs(gray);
	}

	if (tlcm_reads(chip, TLCM_GRAY_GREEN_READS_ZERO))
		drop_green_fields(gray);
	tlcm_present_reply(chip);
}

static void gray_edge(struct tlcm_chip *chip, enum tlcm_pin pin, bool level)
{
	struct gray *gray = to_gray(chip);

	if (pin == TLCM_LATCH && level) {
		latch(gray);
	} else if (pin == TLCM_GCLK && level) {
		count_clocks(gray, 1);
	} else if (pin == TLCM_BLANK && level) {
		tlcm_check_gap(chip, chip->fell[pin], chip->rose[pin], 80, "BLANK low time");
		tlcm_gray_abort_tests(gray);
	} else if (pin == TLCM_BLANK) {
		restart_counter(gray);
	}
}

static void gray_wave(struct tlcm_chip *chip, const struct tlcm_wave *wave)
{
	if (wave->period < 125 || wave->high < 40 || wave->period - wave->high < 40)
		tlcm_timing_violation(chip, "GCLK above 8 MHz, or a pulse under 40 ns");
}

static void gray_reset(struct tlcm_chip *chip)
{
	tlcm_put_bits(to_gray(chip)->control, GRAY_LED_ERR_MASK, 1, 1);
}

/* The pins of a pixel run G, R, B. */
static unsigned int gray_neighbour(unsigned int output)
{
	return output % 3 ? output - output % 3 : output + 2;
}

/* The test is taken to set odd pins against even ones, as the TLC6C5712's does. */
static bool gray_flags_node(const struct tlcm_chip *chip, u32 node)
{
	/* Every other pin: G0, B0, R1, G2, B2, R3 and so on. */
	const u32 alternate = 0x38e38e;

	return tlcm_reads(chip, TLCM_GRAY_ANY_BRIDGE) || (node & alternate && node & ~alternate);
}

enum { CONTROL, GS, STATUS, GS_BITS, NEGATE_BIT };

static const struct tlcm_field gray_fields[] = {
	{ "gs", GRAY_OUTPUTS, GS, 0, 12 },
	{ "dc", GRAY_OUTPUTS, CONTROL, 0, 7 },
	{ "bc", 3, CONTROL, GRAY_BC, 8 },
	{ "dc_range", 3, CONTROL, GRAY_DC_RANGE, 1 },
	{ "auto_repeat", 1, CONTROL, GRAY_AUTO_REPEAT, 1 },
	{ "timing_reset", 1, CONTROL, GRAY_TIMING_RESET, 1 },
	{ "gs_mode", 1, CONTROL, GRAY_GS_MODE, 2 },
	{ "gs_bits", 1, GS_BITS, 0, 0 },
	{ "aps_time", 1, CONTROL, 199, 1 },
	{ "aps_current", 1, CONTROL, 200, 1 },
	{ "lsd_voltage", 1, CONTROL, GRAY_LSD_VOLTAGE, 1 },
	{ "lod_voltage", 1, CONTROL, GRAY_LOD_VOLTAGE, 1 },
	{ "slew_rate", 1, CONTROL, 203, 1 },
	{ "led_err_mask", 1, CONTROL, GRAY_LED_ERR_MASK, 1 },
	{ "negate", 1, NEGATE_BIT, 0, 0 },
	{ "lod_lsd_flag", 1, STATUS, 206, 3 },
	{ "iof", 1, STATUS, 209, 1 },
	{ "isf", 1, STATUS, 210, 1 },
	{ "aps_flag", 1, STATUS, 211, 3 },
	{ "ptw", 1, STATUS, 214, 1 },
	{ "tef", 1, STATUS, 215, 1 },
	{ }
};

static int gray_peek(struct tlcm_chip *chip, const struct tlcm_field *field, unsigned int index)
{
	const struct gray *gray = to_gray(chip);
	u64 status[GRAY_WORDS];
	const u64 *words[] = { [CONTROL] = gray->control, [GS] = gray->gs, [STATUS] = status };

	if (field->source == NEGATE_BIT)
		return gray->negate;
	if (field->source == GS_BITS)
		return gray_counter_bits(gray);

	tlcm_gray_get_status(gray, status);
	return tlcm_get_bits(words[field->source], field->position + index * field->width,
			     field->width);
}

static const struct tlcm_ops gray_ops = {
	.timing = {
		.sck_period = 250, .sck_pulse = 60, .sdi_setup = 55, .sdi_hold = 55,
		.latch_high = 80, .latch_low = 80, .sck_to_latch_rise = 85, .sck_to_latch_fall = 55,
		.latch_to_sck = 200, .sck_to_sdo = 200, .latch_to_sdo = 220,
	},
	.joins = true,
	.wave_pins = BIT(TLCM_GCLK),
	.fields = gray_fields,
	.reset = gray_reset,
	.update = gray_update,
	.elapse = gray_elapse,
	.edge = gray_edge,
	.wave = gray_wave,
	.err = tlcm_gray_err,
	.neighbour = gray_neighbour,
	.flags_node = gray_flags_node,
	.peek = gray_peek,
};

static const char *const tlc6c5724_names[GRAY_OUTPUTS] = {
	"outr0", "outg0", "outb0", "outr1", "outg1", "outb1", "outr2", "outg2", "outb2",
	"outr3", "outg3", "outb3", "outr4", "outg4", "outb4", "outr5", "outg5", "outb5",
	"outr6", "outg6", "outb6", "outr7", "outg7", "outb7",
};

static const char *const tlc6c5716_names[GRAY_OUTPUTS] = {
	"outr0", NULL, "outb0", "outr1", NULL, "outb1", "outr2", NULL, "outb2",
	"outr3", NULL, "outb3", "outr4", NULL, "outb4", "outr5", NULL, "outb5",
	"outr6", NULL, "outb6", "outr7", NULL, "outb7",
};

#define GRAY_TYPE(_name, _outputs, _faults, _readings) {				\
	.name = _name,									\
	.size = sizeof(struct gray),							\
	.num_outputs = GRAY_OUTPUTS,							\
	.output_names = _outputs,							\
	.shift_bits = GRAY_BITS,							\
	.pins = TLCM_COMMON_PINS | BIT(TLCM_BLANK) | BIT(TLCM_GCLK),			\
	.faults = BIT(TLCM_THERMAL_WARNING) | BIT(TLCM_THERMAL_SHUTDOWN) |		\
		  BIT(TLCM_REF_OPEN) | BIT(TLCM_REF_SHORT) | BIT(TLCM_BROKEN_ERR) |	\
		  BIT(TLCM_BROKEN_DETECTOR) | BIT(TLCM_STUCK_STATUS) |			\
		  BIT(TLCM_BROKEN_ADJACENT) | (_faults),				\
	.readings = BIT(TLCM_GRAY_GS_NEXT_CYCLE) | BIT(TLCM_GRAY_GS_SATURATES) |	\
		    BIT(TLCM_GRAY_SLOW_OUTPUTS) | BIT(TLCM_GRAY_RESERVED_ONES) |	\
		    BIT(TLCM_GRAY_NEG_WITH_SAMPLE) | BIT(TLCM_GRAY_FAILURE_STICKS) |	\
		    BIT(TLCM_GRAY_SLOW_TESTS) | BIT(TLCM_FAR_LIMITS) |			\
		    BIT(TLCM_GRAY_STAYS_STOPPED) | BIT(TLCM_GRAY_ANY_BRIDGE) |		\
		    BIT(TLCM_GRAY_TEST_NEEDS_SUPPLY) | (_readings),			\
	.contraries = BIT(TLCM_GRAY_COMMANDS_LIKE_GS) | BIT(TLCM_GRAY_WEAK_PULL_UP) |	\
		      BIT(TLCM_GRAY_LATE_FIRST_SAMPLE) | BIT(TLCM_GRAY_GS_READS_ZERO) |	\
		      BIT(TLCM_GRAY_OVERLONG_TESTS),					\
	.has_err = true,								\
	.default_ohms = 2400,								\
	.ops = &gray_ops,								\
}

const struct tlcm_type tlcm_tlc6c5724 = GRAY_TYPE("tlc6c5724", tlc6c5724_names, 0, 0);
const struct tlcm_type tlcm_tlc6c5716 =
	GRAY_TYPE("tlc6c5716", tlc6c5716_names, BIT(TLCM_UNUSED_PIN_SHORT),
		  BIT(TLCM_GRAY_APS_UNUSED_REVERSED) | BIT(TLCM_GRAY_GREEN_READS_ZERO));
