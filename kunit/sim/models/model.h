/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Pin-level chip models: the one interface that every chip presents.
 *
 * A model takes pin changes and time, and nothing else. It does not allocate,
 * lock or sleep; the caller serialises all calls on a chain. Times are in
 * nanoseconds. Edges are checked against each other by the times given; for all
 * else, a time earlier than one the chip has seen counts as that one. Levels are
 * electrical: true is high. Whatever happens between two calls is worked out by
 * the second, so queries change the state too.
 */
#ifndef TLCM_MODEL_H
#define TLCM_MODEL_H

#include "port.h"

#define TLCM_MAX_OUTPUTS	24
#define TLCM_NEVER		(~0ULL)
#define TLCM_FULL_DUTY		1000000U
/* A grounded LED burns steadily. The chip has no say in its current, so this is a token. */
#define TLCM_GROUND_MICROAMP	1U

/*
 * Inputs. A chip ignores those that it lacks. After tlcm_init() both supplies
 * are on, CLR and PWM0 to PWM5 are high, and the other pins are low. EN and CLR
 * are active low, so the 5816 is then running.
 */
enum tlcm_pin {
	TLCM_SCK,
	TLCM_SDI,
	TLCM_LATCH,	/* LATCH, RCK or LE */
	TLCM_BLANK,	/* BLANK, OE or G1; see tlcm_type.blank_dark_level */
	TLCM_G2,
	TLCM_EN,
	TLCM_CLR,
	TLCM_GCLK,
	TLCM_PWM0,
	TLCM_PWM1,
	TLCM_PWM2,
	TLCM_PWM3,
	TLCM_PWM4,
	TLCM_PWM5,
	TLCM_VCC,	/* the logic supply; rising is a power-on reset */
	TLCM_VLED,	/* the LEDs' supply */
	TLCM_NUM_PINS
};

/* What is wrong with the load on one output. */
enum tlcm_led_fault {
	TLCM_LED_OK,
	TLCM_LED_OPEN,
	TLCM_LED_SHORT,		/* across the LED: the pin sits at the LED supply */
	TLCM_LED_GROUND,	/* the pin is tied to ground; see TLCM_GROUND_MICROAMP */
	TLCM_LED_ADJACENT,	/* the pin is bridged to the one beside it */
	TLCM_LED_ABSENT,	/* no LED is fitted */
	TLCM_NUM_LED_FAULTS
};

/* What is wrong with a chip. Each lasts until it is taken away. */
enum tlcm_chip_fault {
	TLCM_THERMAL_WARNING,
	TLCM_THERMAL_SHUTDOWN,	/* hot enough for the warning as well */
	TLCM_REF_OPEN,
	TLCM_REF_SHORT,
	TLCM_WEAK_SUPPLY,	/* the LED supply is below every threshold */
	TLCM_SAGGING_SUPPLY,	/* the LED supply is 3.5 V: between the 5712's thresholds */
	TLCM_BROKEN_DETECTOR,	/* the open and short comparators never trip */
	TLCM_STUCK_STATUS,	/* the open and short registers keep their value */
	TLCM_BROKEN_ADJACENT,	/* the adjacent-pin test never ends */
	TLCM_UNUSED_PIN_SHORT,	/* 5716: a pin with no output is bridged */
	TLCM_BROKEN_ERR,	/* ERR never pulls low */
	TLCM_NUM_CHIP_FAULTS
};

/*
 * Readings: points that the data sheets leave open. Each bit selects the other
 * reading of one; tlcm_type.readings has those that matter to a chip. A driver
 * has to be right under every combination.
 */
enum tlcm_reading {
	TLCM_GRAY_APS_UNUSED_REVERSED,	/* order of the 5716's unused pins' APS bits */
	TLCM_5712_ADDRESS_ECHO,		/* a reply's high byte is the address, not 0 */
	TLCM_5712_WRITE_REPLY_ZERO,	/* zeros follow a write, not the word itself */
	TLCM_5712_WRITE_REPLY_ONES,	/* ones follow a write; beats the one above */
	TLCM_5712_A8_HIGH_CHANNELS,	/* A8h holds channels 6-11, and A9h 0-5 */
	TLCM_5816_CRC_OF_PREVIOUS,	/* the CRC covers the word latched before */
	TLCM_5916_FIRST_READ_ZERO,	/* the first error read after power-up is 0 */
	TLCM_GRAY_GS_NEXT_CYCLE,	/* new GS waits for the next PWM cycle */
	TLCM_GRAY_GS_SATURATES,		/* GS past a short counter is full, not cut */
	TLCM_GRAY_SLOW_OUTPUTS,		/* a sample sees the pin of up to 400 ns before */
	TLCM_GRAY_RESERVED_ONES,	/* reserved status bits read 1 */
	TLCM_GRAY_NEG_WITH_SAMPLE,	/* NEG1 and NEG2 change with their samples */
	TLCM_GRAY_FAILURE_STICKS,	/* ERROR clear spares a failure whose cause lasts */
	TLCM_GRAY_GREEN_READS_ZERO,	/* the 5716 does not store its reserved fields */
	TLCM_5712_OPEN_AS_GROUND,	/* with no pull-up, a dark open LED reads as grounded */
	TLCM_5712_GROUND_ALSO_OPEN,	/* a grounded output sets its open flag too */
	TLCM_5712_ANY_FLAGS_LATCH,	/* masking a channel does not drop an ANY flag */
	TLCM_5712_MASK_HIDES_THERMAL,	/* a masked thermal flag reads 0 */
	TLCM_5712_WEAK_SUPPLY_OPENS,	/* a weak supply makes sound LEDs read as open */
	TLCM_5712_FORCE_ERR_LATCHES,	/* writing 0 to FORCE_ERR does not release ERR */
	TLCM_5712_FORCE_ERR_SURVIVES,	/* RESET_STATUS does not clear FORCE_ERR */
	TLCM_5712_SLOW_ADJACENT,	/* the adjacent-pin test takes 5 ms, not 200 us */
	TLCM_5712_MONITOR_RESTARTS,	/* RESET_STATUS restarts the PWM monitors */
	TLCM_5816_READ_RESTARTS,	/* a read clears a lasting fault for 35 us */
	TLCM_GRAY_SLOW_TESTS,		/* the built-in tests take 8 ms, not 90 us */
	TLCM_5816_OPEN_IN_SHUTDOWN,	/* open flags can be set during thermal shutdown */
	TLCM_FAR_LIMITS,		/* each figure is its table's worst, or has a margin */
	TLCM_GRAY_STAYS_STOPPED,	/* AUTO_REPEAT does not restart a stopped counter */
	TLCM_GRAY_ANY_BRIDGE,		/* joined pins of one parity are flagged too */
	TLCM_GRAY_TEST_NEEDS_SUPPLY,	/* the LOD-LSD self-test fails with no LED supply */
	TLCM_5712_LATE_MONITOR,		/* a steady PWM input is flagged after 23 ms */
	TLCM_5712_JUDGES_EARLY,		/* a pin has 5 us to fall and 40 us to rise */
	TLCM_NUM_READINGS
};

/*
 * Contrary readings: chips that no driver could serve without knowing of it.
 * Each denies one thing that has to be taken on trust until a real chip is tried.
 */
enum tlcm_contrary {
	TLCM_GRAY_COMMANDS_LIKE_GS,	/* a command needs LATCH low at the last clock */
	TLCM_GRAY_LATE_FIRST_SAMPLE,	/* the first sample is at GCLK 17, not 9 */
	TLCM_GRAY_WEAK_PULL_UP,		/* an open LED's pin stays low for 40 us more */
	TLCM_GRAY_GS_READS_ZERO,	/* a GS read gives zeros */
	TLCM_GRAY_OVERLONG_TESTS,	/* the built-in tests take 500 ms */
	TLCM_5712_PULL_UP_REVERSED,	/* DIS_PULL_UP = 1 turns the pull-up on */
	TLCM_5712_DATA_IN_HIGH_BYTE,	/* a read's data comes first in the next frame */
	TLCM_5712_STATUS_READ_UNLOCKS,	/* a read of STATUS0 opens every lock */
	TLCM_5712_SILENT_RESET,		/* a brown-out does not set the POR flag */
	TLCM_5712_OVERLONG_TEST,	/* the adjacent-pin test takes 500 ms */
	TLCM_5712_LONG_ON_TIME,		/* detection needs 20 us on, not 5 */
	TLCM_5712_LONG_OFF_TIME,	/* detection needs 160 us off, not 40 */
	TLCM_5712_LOW_CURRENT_SHORTS,	/* below code 4, a sound LED reads as shorted */
	TLCM_5816_LATE_FIRST_BIT,	/* SER OUT keeps its level until a clock falls */
	TLCM_5816_LONG_DEGLITCH,	/* a fault takes 70 us to be flagged, not 35 */
	TLCM_5816_FLAGS_STICK,		/* a latch does not clear the flags */
	TLCM_5816_FLAGGED_ONCE,		/* a lasting fault does not come back */
	TLCM_5816_SLOW_START,		/* the chip is ready after 100 ms, not 50 us */
	TLCM_5916_EXTRA_CLOCK,		/* a one-bit word arrives as two clocks */
	TLCM_5916_ERRORS_DO_NOT_CHAIN,	/* ones follow a chip's own error bits */
	TLCM_5916_SLOW_DETECTION,	/* a current is detected after 100 ms, not 2 us */
	TLCM_5916_DIP_SPARES_SHIFT,	/* the shift register outlasts a brown-out */
	TLCM_5712_DARK_NEEDS_EDGES,	/* a deactivated channel is judged only under PWM */
	TLCM_NUM_CONTRARIES
};

/**
 * struct tlcm_wave - a square wave on an input
 * @period: the period; 0 stands for a steady level, which is high if @high is
 * @high: time high in each period; 0, or @period and more, is a steady level
 * @start: the time of any one rising edge, past or future
 */
struct tlcm_wave {
	u64 period;
	u64 high;
	u64 start;
};

/**
 * struct tlcm_light - what one LED emits now
 * @microamp: its current during the on-time; 0 if it is dark
 * @duty_ppm: the on-time's share of the PWM period; 0 if it is dark
 *
 * An LED under PWM counts as lit for the whole period, as it does to the eye.
 */
struct tlcm_light {
	u32 microamp;
	u32 duty_ppm;
};

/**
 * struct tlcm_history - what one LED has emitted since tlcm_mark()
 * @peak_microamp: the highest current while lit
 * @min_microamp: the lowest current; 0 if it was ever dark
 * @min_duty_ppm: the lowest duty; 0 if it was ever dark
 * @max_duty_ppm: the highest duty
 * @times_lit: changes from dark to lit, however short
 * @times_dark: changes from lit to dark, however short
 * @lit_ns: time lit
 * @dark_ns: time dark
 */
struct tlcm_history {
	u32 peak_microamp;
	u32 min_microamp;
	u32 min_duty_ppm;
	u32 max_duty_ppm;
	u32 times_lit;
	u32 times_dark;
	u64 lit_ns;
	u64 dark_ns;
};

/**
 * struct tlcm_counters - counts since tlcm_init(); the caller may zero them
 * @protocol_violations: things done that the data sheet forbids or leaves undefined
 * @timing_violations: edges that came too soon
 * @last_violation: a static text for the latest of either kind, or NULL
 */
struct tlcm_counters {
	u32 protocol_violations;
	u32 timing_violations;
	const char *last_violation;
};

struct tlcm_ops;

/**
 * struct tlcm_type - one kind of chip
 * @name: such as "tlc6c5724"
 * @size: bytes of state that tlcm_init() needs, aligned for a u64
 * @num_outputs: output numbers run below this; 24 on the 5716 too
 * @output_names: lower-case pin names, NULL where the chip has no such output
 * @shift_bits: the length of the shift register
 * @pins: BIT() of each &enum tlcm_pin that it has
 * @faults: BIT() of each &enum tlcm_chip_fault that it can have
 * @readings: BIT() of each &enum tlcm_reading that matters to it
 * @contraries: BIT() of each &enum tlcm_contrary that it can play
 * @blank_dark_level: the level of TLCM_BLANK and TLCM_G2 that darkens it
 * @has_err: it has an ERR pin
 * @default_ohms: the resistor after tlcm_init(); with open drains, each LED's own
 * @ops: private to the models
 */
struct tlcm_type {
	const char *name;
	size_t size;
	unsigned int num_outputs;
	const char *const *output_names;
	unsigned int shift_bits;
	u32 pins;
	u32 faults;
	u32 readings;
	u32 contraries;
	bool blank_dark_level;
	bool has_err;
	u32 default_ohms;
	const struct tlcm_ops *ops;
};

/* A data line, which is @before until @at and @after from then on. */
struct tlcm_line {
	u64 at;
	bool before;
	bool after;
};

static inline bool tlcm_line_level(const struct tlcm_line *line, u64 now)
{
	return now >= line->at ? line->after : line->before;
}

struct tlcm_output {
	enum tlcm_led_fault fault;
	u32 joined;	/* BIT() of each other output on its node */
	s64 charge;
	struct tlcm_light light;
	struct tlcm_history history;
	u64 since;
};

/*
 * The head of every chip's state. The caller may read the first nine members,
 * and the first two of each output; the rest is the models' own.
 */
struct tlcm_chip {
	const struct tlcm_type *type;
	struct tlcm_counters counters;
	u32 faults;
	u32 readings;
	u32 contraries;
	u32 ohms;
	u32 picofarads;
	u32 supply_mv;
	u32 led_mv;

	u64 now;
	u64 next_event;
	u64 frame_clocks;
	u32 levels;
	bool running;
	bool write_only;
	bool latch_sample;
	u64 shift[6];
	const struct tlcm_line *sdi;
	struct tlcm_line own_sdi;
	struct tlcm_line sdo;
	u64 rose[TLCM_NUM_PINS];
	u64 fell[TLCM_NUM_PINS];
	u64 driven_since[TLCM_NUM_PINS];
	struct tlcm_wave waves[TLCM_NUM_PINS];
	struct tlcm_output outputs[TLCM_MAX_OUTPUTS];
};

/**
 * struct tlcm_burst - up to 64 evenly spaced clocks
 * @mosi: the data; bit @bits - 1 goes first
 * @bits: the number of clocks, 1 to 64
 * @start: when the first bit is put on SDI, with SCK low (SCK falls then if it
 *	was high); each rising edge comes half a period after its bit
 * @period: of the clock; the burst ends at @start + @bits * @period
 * @idle_high: SCK stays high at the end; otherwise it falls then
 * @miso: returns the last chip's SDO at each rising edge, in @mosi's order
 * @miso_late: returns what SDO settles to after each rising edge
 */
struct tlcm_burst {
	u64 mosi;
	unsigned int bits;
	u64 start;
	u32 period;
	bool idle_high;
	u64 miso;
	u64 miso_late;
};

extern const struct tlcm_type tlcm_tlc6c5724, tlcm_tlc6c5716, tlcm_tlc6c5712;
extern const struct tlcm_type tlcm_tlc6c5816, tlcm_tlc5916, tlcm_tlc5917;
extern const struct tlcm_type tlcm_tlc5925, tlcm_tlc5926, tlcm_tlc5927;
extern const struct tlcm_type tlcm_tlc5947, tlcm_tlc6c598, tlcm_tpic6c596;

/* Every type, then NULL. */
extern const struct tlcm_type *const tlcm_types[];
/* Short lower-case names, for files and logs. */
extern const char *const tlcm_pin_names[TLCM_NUM_PINS];
extern const char *const tlcm_led_fault_names[TLCM_NUM_LED_FAULTS];
extern const char *const tlcm_chip_fault_names[TLCM_NUM_CHIP_FAULTS];
extern const char *const tlcm_reading_names[TLCM_NUM_READINGS];
extern const char *const tlcm_contrary_names[TLCM_NUM_CONTRARIES];

/* The type of that name, or NULL. */
const struct tlcm_type *tlcm_find_type(const char *name);

/* Make @type->size bytes at @chip a chip that was powered up some time ago. */
void tlcm_init(struct tlcm_chip *chip, const struct tlcm_type *type, u64 now);
/* Wire @from's SDO to @to's SDI, with its delay. TLCM_SDI of @to is then ignored. */
void tlcm_connect(struct tlcm_chip *from, struct tlcm_chip *to);
void tlcm_set_resistor(struct tlcm_chip *chip, u32 ohms, u64 now);
/* Of every output node; 0 after tlcm_init(). Only the gray chips and the 5712 mind. */
void tlcm_set_capacitance(struct tlcm_chip *chip, u32 picofarads, u64 now);
/*
 * The LED supply while it is on, and the voltage across a lit LED, for the same
 * chips; 5 V and 1.8 V after tlcm_init(). Returns -EINVAL unless the supply is at
 * most 8 V, the LED takes at least 1 V, and 0.7 V is left for the output.
 */
int tlcm_set_voltages(struct tlcm_chip *chip, u32 supply_mv, u32 led_mv, u64 now);
/*
 * Wire @outputs, a BIT() for each, in parallel to one LED. They leave the nodes that
 * they were on, so a single output is set apart. Returns -EINVAL for an output that
 * the chip lacks, and on open drains.
 */
int tlcm_join_outputs(struct tlcm_chip *chip, u32 outputs, u64 now);
/* Nobody can read the chip, so a limit that only its diagnostics need is none. */
void tlcm_set_write_only(struct tlcm_chip *chip, bool write_only);
void tlcm_set_readings(struct tlcm_chip *chip, u32 readings, u64 now);
void tlcm_set_contraries(struct tlcm_chip *chip, u32 contraries, u64 now);

/* Drive a pin steadily, which ends any wave on it. */
void tlcm_set_pin(struct tlcm_chip *chip, enum tlcm_pin pin, bool level, u64 now);
/* Put a wave on GCLK, OE, G1, G2 or PWM0 to PWM5. Other pins take steady ones only. */
void tlcm_set_wave(struct tlcm_chip *chip, enum tlcm_pin pin, const struct tlcm_wave *wave,
		   u64 now);
/* A wave's level at @now. */
bool tlcm_wave_level(const struct tlcm_wave *wave, u64 now);
/* An input's level, also under a wave. */
bool tlcm_get_pin(const struct tlcm_chip *chip, enum tlcm_pin pin, u64 now);

/* Drive a pin of @count connected chips at once; @chips[0] is at the host's MOSI. */
void tlcm_chain_set_pin(struct tlcm_chip *const *chips, unsigned int count, enum tlcm_pin pin,
			bool level, u64 now);
/* The same as making each edge with tlcm_chain_set_pin(), and much faster. */
void tlcm_chain_shift(struct tlcm_chip *const *chips, unsigned int count,
		      struct tlcm_burst *burst);

/* SDO at @now. At the time of an edge it still has the level from before. */
static inline bool tlcm_sdo(const struct tlcm_chip *chip, u64 now)
{
	return tlcm_line_level(&chip->sdo, now);
}

/* SDO once the latest edge has propagated: what a bit-banging host reads. */
static inline bool tlcm_sdo_settled(const struct tlcm_chip *chip)
{
	return chip->sdo.after;
}

/* Whether the chip pulls ERR low. A change of SCK or SDI never alters this. */
bool tlcm_err(struct tlcm_chip *chip, u64 now);
/* The first time after @now at which ERR may change by itself, or TLCM_NEVER. */
u64 tlcm_next_err_change(struct tlcm_chip *chip, u64 now);

/* These two return -EINVAL for an output or a fault that the chip cannot have. */
int tlcm_set_led_fault(struct tlcm_chip *chip, unsigned int output, enum tlcm_led_fault fault,
		       u64 now);
int tlcm_set_chip_fault(struct tlcm_chip *chip, enum tlcm_chip_fault fault, bool present,
			u64 now);
/* A dip of the logic supply: the chip loses its registers. */
void tlcm_brown_out(struct tlcm_chip *chip, u64 now);
/* Darken a chip that has no reset, as a boot loader would by latching zeros. */
void tlcm_clear(struct tlcm_chip *chip, u64 now);

/* @output is below @chip->type->num_outputs. */
struct tlcm_light tlcm_get_light(struct tlcm_chip *chip, unsigned int output, u64 now);
struct tlcm_history tlcm_get_history(struct tlcm_chip *chip, unsigned int output, u64 now);
/* Start every output's history afresh. */
void tlcm_mark(struct tlcm_chip *chip, u64 now);

/*
 * Look at a register without disturbing it. @index is the output, colour group
 * or address where the name has several, else 0. Returns the value, -ENOENT for
 * an unknown name or -EINVAL for a bad index.
 */
int tlcm_peek(struct tlcm_chip *chip, const char *name, unsigned int index, u64 now);
/* The @n-th name that tlcm_peek() knows, and its number of indices; NULL past the last. */
const char *tlcm_peek_name(const struct tlcm_type *type, unsigned int n, unsigned int *count);

#endif
