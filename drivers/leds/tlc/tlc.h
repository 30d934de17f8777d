/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI daisy-chained SPI LED drivers: what the core offers to a chip driver.
 *
 * A chip driver is a struct tlc_desc. It turns a picture into bits, and says what the
 * chips' status bits mean. The core does the rest: it waits, retries, decides what to
 * believe, and offers all that user space can see.
 */
#ifndef __LEDS_TLC_H
#define __LEDS_TLC_H

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/kern_levels.h>
#include <linux/ktime.h>
#include <linux/pm.h>
#include <linux/types.h>

struct device;
struct fwnode_handle;
struct spi_device;
struct tlc_chain;

#define TLC_MAX_CHIPS		64
#define TLC_MAX_DIMMERS		6
#define TLC_MAX_SETTINGS	6

/* Factors on the light are fixed-point numbers, up to this. */
#define TLC_SCALE_BITS		24
#define TLC_SCALE_ONE		((u32)BIT(TLC_SCALE_BITS))

/* Verdicts on an LED. Those from TLC_OPEN on are faults. */
enum tlc_health {
	TLC_UNKNOWN,
	TLC_OK,
	TLC_OPEN,
	TLC_SHORT,
	TLC_GROUND,
	TLC_ADJACENT,
	TLC_FAILED,
	TLC_NUM_HEALTH
};

enum tlc_chip_fault {
	TLC_OVERHEAT_WARNING,
	TLC_OVERHEAT,
	TLC_REFERENCE,
	TLC_SUPPLY,
	TLC_CLOCK,
	TLC_RESET,
	TLC_LINK,
	TLC_COMMAND,
	TLC_SELF_TEST,
	TLC_NUM_CHIP_FAULTS
};

/* With one of these a chip's outputs give no current, and say nothing of their LEDs. */
#define TLC_DARKENING_FAULTS	(BIT(TLC_OVERHEAT) | BIT(TLC_SUPPLY))

/* What a call of &tlc_desc.write has to bring up to date. */
#define TLC_PICTURE		BIT(0)
#define TLC_SETTINGS		BIT(1)
#define TLC_DIMMERS		BIT(2)
#define TLC_SCALE		BIT(3)
/* Comes with all of the above: assume nothing about what the chips hold. */
#define TLC_RESTORE		BIT(4)
#define TLC_EVERYTHING		GENMASK(4, 0)
/* Nobody will be listening to ERR, which other devices may share: keep off it. */
#define TLC_UNATTENDED		BIT(5)
/* The time that an earlier call asked for is over. */
#define TLC_FINISH		BIT(6)

/* Besides 0 and errors, an operation can ask to be called after &tlc_report.wait_ns. */
#define TLC_NEXT		1	/* with the next step */
#define TLC_AGAIN		2	/* with the same step */

/* A wait that is just long enough for a picture to go first. No check runs meanwhile. */
#define TLC_GIVE_WAY_NS		50000

/* Why the chips are read. */
enum tlc_purpose {
	TLC_WRITE,		/* they are not, but replies come anyway */
	TLC_FIRST_LOOK,		/* for a reference fault, before any light */
	TLC_CHECK,		/* ERR has fallen: for what they have flagged, as fast as can be */
	TLC_SCAN,		/* for every verdict, from evidence that is gathered afresh */
	TLC_DARK_TEST,
};

/**
 * struct tlc_findings - what an operation has seen of one chip
 * @leds: for each &enum tlc_health, BIT() of the outputs that have it. Others keep
 *	their verdicts. %TLC_UNKNOWN takes one back.
 * @faults: BIT() of each &enum tlc_chip_fault that it has, or has had
 * @not_faults: likewise, those that it has been shown not to have
 * @tested_bridges: the outputs that are not among the %TLC_ADJACENT have no bridge
 * @test_failed: its own test circuits are bad
 * @was_reset: it has lost its registers; &tlc_desc.write gives them back itself
 */
struct tlc_findings {
	u32 leds[TLC_NUM_HEALTH];
	u16 faults;
	u16 not_faults;
	bool tested_bridges;
	bool test_failed;
	bool was_reset;
};

/**
 * struct tlc_report - what the core asks of an operation, and what that returns
 * @purpose: from the core: why it is called
 * @pass: from the core: which pass of a scan this is, from 0
 * @judged: from the core: how many of them have come as far as &tlc_desc.judge
 * @last_pass: from the core: none will follow
 * @step: from the core: how often the operation has returned %TLC_NEXT
 * @wait_ns: the time that the chips need before the next call, or after an error
 * @hold_pictures: no picture may go out during that time
 * @needs_pulses: with every output off: our dimmers must have edges from now on
 * @keep_dark: the chips hold what must not be shown
 * @altered: some chip's registers are not what it was given
 * @doubtful: another pass might settle more
 * @rewrite: the picture is to be written after this pass, and again after the scan
 * @wants_scan: something calls for a scan, and is no proof of a fault
 * @link_failed: a write has had a reply that cannot be right
 * @link_works: a write has had one that proves the link; taken after @link_failed
 * @holds_err: a lasting fault keeps ERR low; stays as it was unless it is set
 * @masks_faults: a mask keeps some fault off ERR until a scan lifts it; likewise
 * @test_void: the board keeps a self-test from telling anything
 * @found: BIT_ULL() of each of @chips that has something in it: see tlc_found()
 * @chips: for each chip
 */
struct tlc_report {
	enum tlc_purpose purpose;
	unsigned int pass;
	unsigned int judged;
	bool last_pass;
	unsigned int step;
	u64 wait_ns;
	bool hold_pictures;
	bool needs_pulses;
	bool keep_dark;
	bool altered;
	bool doubtful;
	bool rewrite;
	bool wants_scan;
	bool link_failed;
	bool link_works;
	bool holds_err;
	bool masks_faults;
	bool test_void;
	u64 found;
	struct tlc_findings *chips;
};

static inline struct tlc_findings *tlc_found(struct tlc_report *report, unsigned int chip)
{
	report->found |= BIT_ULL(chip);

	return &report->chips[chip];
}

static inline int tlc_next_after(struct tlc_report *report, s64 ns)
{
	report->wait_ns = ns > 0 ? ns : 0;

	return TLC_NEXT;
}

static inline int tlc_again_after(struct tlc_report *report, u64 ns)
{
	report->wait_ns = ns;

	return TLC_AGAIN;
}

/**
 * struct tlc_lamp - one LED, or one colour of a multicolor LED
 * @node: its firmware node, or NULL; for use during probe
 * @limit: the most microamps that it may be given; 0 for no limit
 * @first: the output that its node names. The others follow by &tlc_output.next.
 * @test_level: the level that a self-test must raise it to, to judge it
 * @kept_level: set by &tlc_desc.adopt: the level that a boot loader gave it
 * @kept_share: with &tlc_chain.scalable, @adopt leaves alone the settings that it
 *	dims by, and lowers this from %U16_MAX by as much as they were down
 * @dot_correction: its calibration code
 * @input: the dimmer that gates it, where that can be chosen
 * @faults: BIT() of each fault of &enum tlc_health that can be seen on it
 * @keep: take over its level from the boot loader
 */
struct tlc_lamp {
	struct fwnode_handle *node;
	u32 limit;
	u16 first;
	u16 test_level;
	u16 kept_level;
	u16 kept_share;
	u8 dot_correction;
	u8 input;
	u8 faults;
	bool keep;
};

#define TLC_NO_OUTPUT		U16_MAX

/**
 * struct tlc_output - one output pin
 * @lamp: what it drives, or NULL
 * @next: the next output of the same lamp, or %TLC_NO_OUTPUT
 * @lowest: its lowest level since the running pass of a scan began
 * @highest: likewise, its highest
 * @chip: the chip that it is on
 * @slot: its place there
 * @verdict: the latest verdict
 * @adjacent: it is bridged to another pin
 */
struct tlc_output {
	struct tlc_lamp *lamp;
	u16 next;
	u16 lowest;
	u16 highest;
	u8 chip;
	u8 slot;
	u8 verdict;
	bool adjacent;
};

/**
 * struct tlc_chip - one chip of a chain
 * @used: BIT() of each output that has a lamp
 * @joined: BIT() of each output that is in parallel with another of this chip
 * @lit: BIT() of each output that is on in the picture
 * @flashed: BIT() of each that has gone on or off since the last poll
 * @inputs: set by @init: BIT() of each other pin that cannot serve as an output
 * @iref_ohms: the current-setting resistor; 0 if it is not known
 * @settings: the values of &tlc_desc.settings
 * @faults: BIT() of each present &enum tlc_chip_fault
 */
struct tlc_chip {
	u32 used;
	u32 joined;
	u32 lit;
	u32 flashed;
	u32 inputs;
	u32 iref_ohms;
	u8 settings[TLC_MAX_SETTINGS];
	u16 faults;
};

/**
 * struct tlc_dimmer - a PWM on an input that gates outputs
 * @period_ns: its period; 0 if the board has no PWM on this input
 * @min_on_ns: set by @init: the shortest pulse that the chips can use
 * @min_on_clocks: set by @init: how many SPI clocks a pulse must span, too
 * @min_off_ns: set by @init: the shortest gap that the chips can use
 * @scale: a copy of &tlc_chain.scale, which shortens the pulses
 * @set_ns: the pulses that the PWM was last given
 * @set_at: when they last changed
 * @level: lit time in hundredths of a percent; at 0 we give it no pulses
 */
struct tlc_dimmer {
	u32 period_ns;
	u32 min_on_ns;
	u32 min_on_clocks;
	u32 min_off_ns;
	u32 scale;
	u32 set_ns;
	ktime_t set_at;
	u16 level;
};

/**
 * struct tlc_setting - a value that each chip has, and that scales its current
 * @name: the name of its file; NULL if this chip lacks it
 * @words: names of the values 0 and 1; NULL for a number from 0 to 255
 */
struct tlc_setting {
	const char *name;
	const char *const *words;
};

/**
 * struct tlc_desc - one kind of chip
 * @name: the name of the hwmon device
 * @pins: the names of its outputs; NULL where a slot has none
 * @num_slots: the length of @pins
 * @word_bytes: the length of its shift register
 * @filler: a byte that, repeated, makes a word that is harmless to latch
 * @max_brightness: the default for &tlc_chain.max_brightness
 * @max_dot_correction: the highest calibration code; 0 if there is none
 * @max_hz: the fastest SPI clock for one chip
 * @max_chain_hz: the fastest SPI clock for several
 * @safe_hz: the default in place of @max_hz, if that leaves the slowest chip no margin
 * @safe_chain_hz: likewise for @max_chain_hz
 * @uses_falling_edge: SCK's fall moves its output, so the latch must come after that
 * @needs_mode_0: that edge shifts its whole register
 * @uses_single_clocks: it calls tlc_bus_clock(), and so takes sck-gpios
 * @latch_ns: how long the latch must rest before and after each edge
 * @gap_us: the pause that must follow a latch
 * @latch_idles_high: the latch is pulsed low, so chip select cannot serve
 * @max_blank_gpios: how many blanking inputs it has
 * @has_enable: it has an enable input
 * @has_reset: it has a reset input
 * @starts_random: it has no power-on reset, and so powers up with any picture
 * @has_err: it has an ERR output
 * @scales: @write dims each lamp by what tlc_scale_left() gives for it
 * @max_gclk_hz: the fastest grayscale clock; 0 if it needs none
 * @min_iref_ohms: the least current-setting resistor
 * @max_iref_ohms: the greatest; 0 if the chip does not set the current
 * @fallback_ohms: with its resistor open or shorted, it gives at most what this one would
 * @dimmers: the names of the inputs that can take a dimming PWM
 * @num_dimmers: the length of @dimmers
 * @maps_dimmers: &tlc_lamp.input chooses among @dimmers
 * @settings: its settings
 * @num_settings: the length of @settings
 * @properties: the chain's properties that @init reads, ended by NULL; optional
 * @flags: likewise, those that have no value
 * @lamp_properties: as @properties, for a lamp
 * @lamp_flags: as @flags, for a lamp
 * @init: Optional. Read the chain's own properties and set the defaults. The lamps are
 *	known by now. Must not touch the chips.
 * @nanoamps: With @max_iref_ohms: the on-current of one output at full
 *	brightness, rounded up.
 * @adopt: Optional. Read the chips, for what the lamps marked keep show.
 * @reset: Optional. Bring chips in an unknown state to a known, dark one.
 * @fill: For on/off chips: put the words for &tlc_chain.picture in the frame.
 * @write: Make the chips show &tlc_chain.picture with the present settings. After
 *	%TLC_NEXT it is called with %TLC_FINISH, and pictures go out meanwhile.
 * @sample: Take one step of a reading. The core believes its findings at once, so
 *	they are only what a chip has flagged.
 * @verify: Optional. Take one step of finding out whether the chips are intact.
 * @judge: Optional. They are: say what the samples of this pass of a scan mean.
 * @test_dark: Optional. Take one step of the tests that need the outputs off. A
 *	write of the picture and the settings follows.
 * @force_err: Optional. Make one chip pull ERR low, or let go again.
 *
 * All operations after @init are called with the chain locked, and sleep only for the
 * bus. Those that read are called only if the chain's output is wired back, and return
 * -EBADMSG for a reply that cannot be right. After any other error the core assumes that
 * the chips hold anything, and restores them. An operation may blank the outputs; the
 * core lets the light through again once the picture is in place.
 */
struct tlc_desc {
	const char *name;
	const char *const *pins;
	unsigned int num_slots;
	unsigned int word_bytes;
	u8 filler;
	u16 max_brightness;
	u8 max_dot_correction;
	u32 max_hz;
	u32 max_chain_hz;
	u32 safe_hz;
	u32 safe_chain_hz;
	bool uses_falling_edge;
	bool needs_mode_0;
	bool uses_single_clocks;
	unsigned int latch_ns;
	unsigned int gap_us;
	bool latch_idles_high;
	unsigned int max_blank_gpios;
	bool has_enable;
	bool has_reset;
	bool starts_random;
	bool has_err;
	bool scales;
	u32 max_gclk_hz;
	u32 min_iref_ohms;
	u32 max_iref_ohms;
	u32 fallback_ohms;
	const char *const *dimmers;
	unsigned int num_dimmers;
	bool maps_dimmers;
	const struct tlc_setting *settings;
	unsigned int num_settings;
	const char *const *properties;
	const char *const *flags;
	const char *const *lamp_properties;
	const char *const *lamp_flags;

	int (*init)(struct tlc_chain *chain);
	u32 (*nanoamps)(const struct tlc_chip *chip, unsigned int output, u8 dot_correction);
	int (*adopt)(struct tlc_chain *chain);
	int (*reset)(const struct tlc_chain *chain);
	void (*fill)(const struct tlc_chain *chain);
	int (*write)(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report);
	int (*sample)(const struct tlc_chain *chain, struct tlc_report *report);
	int (*verify)(const struct tlc_chain *chain, struct tlc_report *report);
	void (*judge)(const struct tlc_chain *chain, struct tlc_report *report);
	int (*test_dark)(const struct tlc_chain *chain, struct tlc_report *report);
	int (*force_err)(const struct tlc_chain *chain, unsigned int chip, bool low);
};

/**
 * struct tlc_chain - a daisy chain of like chips
 * @desc: their kind
 * @spi: the SPI device
 * @dev: its device
 * @priv: the chip driver's own state
 * @num_chips: the length of @chips; chip 0 is at the host's MOSI
 * @chips: the chips
 * @outputs: &tlc_desc.num_slots for each chip
 * @picture: the level that each of @outputs is to show
 * @changed: for @write: BIT_ULL() of each chip that it has to work out afresh. That is
 *	all of them, unless it is given %TLC_PICTURE alone.
 * @num_lamps: the length of @lamps
 * @lamps: the lamps
 * @dimmers: one for each of &tlc_desc.dimmers
 * @gclk_ns: the period of the grayscale clock, which may change once it runs
 * @gclk_max_ns: the longest that it may be, if its PWM does not tell how it rounds
 * @scale: the factor on the mean light of every lamp; never 0
 * @scalable: @scale can be other than %TLC_SCALE_ONE; known after @init
 * @has_latch: the latch is a GPIO. If not, every transfer ends in a latch.
 * @latch_high: the level of that GPIO
 * @has_blank: the outputs can be blanked
 * @has_lines: outputs with no lamp are GPIOs, which must never be blanked
 * @readable: the chain's output is wired back
 * @fixed_settings: set by @init if the settings cannot be changed on this board
 * @scan_blinks: set by @init if a scan or a restore disturbs the light, so that polling
 *	is off by default
 * @max_brightness: the highest level; @init may lower it
 * @chip_faults: set by @init: BIT() of each &enum tlc_chip_fault it can see
 * @notice: set by @init: what the board lacks, to be logged once it is accepted
 * @scanning: a scan is under way, and &tlc_output.lowest and highest are kept
 * @testing: a self-test has raised the lamps to their &tlc_lamp.test_level
 * @written: all that @write has been given since the running pass of a scan began
 * @link_down: replies cannot be trusted
 * @may_need_cap: a reference fault could take some lamp past its limit
 * @clock_ns: with &tlc_dimmer.min_on_clocks: the period of the SPI clock, as it was timed
 * @tx: the frame to send: see tlc_tx_word()
 * @rx: the reply to the last frame: see tlc_rx_word(). NULL unless @readable.
 */
struct tlc_chain {
	const struct tlc_desc *desc;
	struct spi_device *spi;
	struct device *dev;
	void *priv;
	unsigned int num_chips;
	struct tlc_chip *chips;
	struct tlc_output *outputs;
	u16 *picture;
	u64 changed;
	unsigned int num_lamps;
	struct tlc_lamp *lamps;
	struct tlc_dimmer dimmers[TLC_MAX_DIMMERS];
	u32 gclk_ns;
	u32 gclk_max_ns;
	u32 scale;
	bool scalable;
	bool has_latch;
	bool latch_high;
	bool has_blank;
	bool has_lines;
	bool readable;
	bool fixed_settings;
	bool scan_blinks;
	u16 max_brightness;
	u16 chip_faults;
	const char *notice;
	bool scanning;
	bool testing;
	unsigned int written;
	bool link_down;
	bool may_need_cap;
	u32 clock_ns;
	u8 *tx;
	u8 *rx;
};

static inline struct tlc_lamp *tlc_lamps_end(const struct tlc_chain *chain)
{
	return chain->lamps + chain->num_lamps;
}

/* An index is a position in &tlc_chain.outputs: a chip, and a slot of that chip. */
static inline unsigned int tlc_next(const struct tlc_chain *chain, unsigned int index)
{
	return chain->outputs[index].next;
}

static inline unsigned int tlc_chip_of(const struct tlc_chain *chain, unsigned int index)
{
	return chain->outputs[index].chip;
}

static inline unsigned int tlc_slot_of(const struct tlc_chain *chain, unsigned int index)
{
	return chain->outputs[index].slot;
}

static inline struct tlc_output *tlc_output(const struct tlc_chain *chain, unsigned int chip,
					    unsigned int slot)
{
	return &chain->outputs[chip * chain->desc->num_slots + slot];
}

/* The levels of one chip's outputs. */
static inline const u16 *tlc_levels(const struct tlc_chain *chain, unsigned int chip)
{
	return &chain->picture[chip * chain->desc->num_slots];
}

static inline u64 tlc_all_chips(const struct tlc_chain *chain)
{
	return GENMASK_ULL(chain->num_chips - 1, 0);
}

static inline bool tlc_drives_leds(const struct tlc_chain *chain, unsigned int chip)
{
	return !(chain->chips[chip].faults & TLC_DARKENING_FAULTS);
}

/* BIT() of each of a chip's outputs that has been lit all through this pass of a scan. */
static inline u32 tlc_stayed_lit(const struct tlc_chain *chain, unsigned int chip)
{
	u32 outputs = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		outputs |= (u32)!!tlc_output(chain, chip, slot)->lowest << slot;

	return outputs;
}

/* Likewise, each that has been dark. */
static inline u32 tlc_stayed_dark(const struct tlc_chain *chain, unsigned int chip)
{
	u32 outputs = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		outputs |= (u32)!tlc_output(chain, chip, slot)->highest << slot;

	return outputs;
}

/* BIT() of each of a chip's outputs whose latest verdict is @verdict. */
static inline u32 tlc_judged(const struct tlc_chain *chain, unsigned int chip,
			     enum tlc_health verdict)
{
	u32 outputs = 0;

	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		outputs |= (u32)(tlc_output(chain, chip, slot)->verdict == verdict) << slot;

	return outputs;
}

/* Take the lowest chip out of a mask that is not empty. */
static inline unsigned int tlc_pop_chip(u64 *chips)
{
	unsigned int chip = __ffs64(*chips);

	*chips &= *chips - 1;

	return chip;
}

/* One cycle of the grayscale PWM, with room for a clock that runs slow; else 0. */
static inline u64 tlc_cycle_ns(const struct tlc_chain *chain)
{
	u64 ns = (u64)chain->gclk_max_ns * (chain->max_brightness + 1);

	return ns + ns / 16;
}

static inline size_t tlc_frame_bytes(const struct tlc_chain *chain)
{
	return chain->num_chips * chain->desc->word_bytes;
}

/* The word that goes first ends up in the last chip, whose reply comes first. */
static inline u8 *tlc_tx_word(const struct tlc_chain *chain, unsigned int chip)
{
	return chain->tx + (chain->num_chips - 1 - chip) * chain->desc->word_bytes;
}

static inline const u8 *tlc_rx_word(const struct tlc_chain *chain, unsigned int chip)
{
	return chain->rx + (tlc_tx_word(chain, chip) - chain->tx);
}

/* For the chip's struct spi_driver, whose match data is a struct tlc_desc. */
int tlc_probe(struct spi_device *spi);
void tlc_shutdown(struct spi_device *spi);
extern const struct dev_pm_ops tlc_pm_ops;

#define TLC_DRIVER(driver_name, of_ids, spi_ids) {					\
	.driver = {									\
		.name = (driver_name),							\
		.of_match_table = (of_ids),						\
		.pm = pm_sleep_ptr(&tlc_pm_ops),					\
	},										\
	.id_table = (spi_ids),								\
	.probe = tlc_probe,								\
	.shutdown = tlc_shutdown,							\
}

/* The operations of a chip that is only a shift register with a bit for each output. */
void tlc_switches_fill(const struct tlc_chain *chain);
int tlc_switches_reset(const struct tlc_chain *chain);
int tlc_switches_write(const struct tlc_chain *chain, unsigned int what, struct tlc_report *report);
int tlc_switches_sample(const struct tlc_chain *chain, struct tlc_report *report);

#define TLC_SWITCHES									\
	.max_brightness = 1,								\
	.fill = tlc_switches_fill,							\
	.reset = tlc_switches_reset,							\
	.write = tlc_switches_write,							\
	.sample = tlc_switches_sample

/*
 * Firmware. A message names the node (NULL for the chain's own) and the property,
 * and has no newline. tlc_refuse() gives -EINVAL, and tlc_warn() only warns.
 */
__printf(5, 6)
int tlc_property_printk(const struct tlc_chain *chain, const char *level,
			const struct fwnode_handle *node, const char *property,
			const char *fmt, ...);
#define tlc_refuse(chain, ...)	tlc_property_printk(chain, KERN_ERR, __VA_ARGS__)
#define tlc_warn(chain, ...)	tlc_property_printk(chain, KERN_WARNING, __VA_ARGS__)

/* These refuse a bad value, and leave the default alone if the property or @node is absent. */
int tlc_read_u32(const struct tlc_chain *chain, const struct fwnode_handle *node,
		 const char *property, u32 min, u32 max, u32 *value);
int tlc_read_slew_rate(const struct tlc_chain *chain, bool *slow);
/* The first values of @count settings from @first on: one set for all chips, or one for each. */
int tlc_read_settings(struct tlc_chain *chain, const char *property, unsigned int first,
		      unsigned int count);
/* Returns 0 for @normal, which is the default, and 1 for @other. */
int tlc_read_either(const struct tlc_chain *chain, const char *property, u32 normal, u32 other);

/*
 * The bus. The chips shift on every clock, so hold it from first bit to latch.
 * Where chip select is the latch that locks nothing, as other devices' spi_async()
 * would fail, and only each single call below is atomic.
 */
void tlc_bus_lock(const struct tlc_chain *chain);
void tlc_bus_unlock(const struct tlc_chain *chain);
DEFINE_GUARD(tlc_bus, const struct tlc_chain *, tlc_bus_lock(_T), tlc_bus_unlock(_T))

/* Shift the frame in. What the chips held is left in &tlc_chain.rx, unchecked. */
int tlc_bus_shift(const struct tlc_chain *chain);
/* The same, but -EBADMSG if the frame went in and the reply cannot be trusted. */
int tlc_bus_read(const struct tlc_chain *chain);
/* Pulse the latch, unless chip select has done so. */
int tlc_bus_latch(const struct tlc_chain *chain);
/* Shift and latch. */
int tlc_bus_write(const struct tlc_chain *chain);
/* Write, and read what that loads, with the same frame; chip select latches it twice. */
int tlc_bus_ask(const struct tlc_chain *chain);
/* Drive the latch GPIO, with its set-up and hold times. */
int tlc_bus_set_latch(const struct tlc_chain *chain, bool high);
/* Whether the GPIO of @property is reached over our bus, and so cannot move while that is held. */
bool tlc_bus_carries(const struct tlc_chain *chain, const char *property);

enum tlc_clocks {
	TLC_NO_CLOCKS,
	TLC_CLOCKS_WITH_DATA,		/* each shifts in bit 0 of the frame's first byte */
	TLC_CLOCKS_WITHOUT_DATA,	/* each shifts in a bit that nobody knows */
};

/* Whether this board can give single clocks, and of which kind. */
enum tlc_clocks tlc_bus_single_clocks(const struct tlc_chain *chain);
/* Give a single clock. */
int tlc_bus_clock(const struct tlc_chain *chain);

/* Light. What an operation blanks or shuts is opened again after it. */
int tlc_set_blank(const struct tlc_chain *chain, bool dark);
/* A pulse may still come for one period. */
int tlc_dimmers_shut(const struct tlc_chain *chain);
/* The length of a dimmer's pulses, within what the chips need; 0 at level 0. */
u32 tlc_dimmer_on_ns(const struct tlc_dimmer *dimmer);
/* For how long it may yet give pulses of another length: a PWM finishes its period first. */
u32 tlc_dimmer_settling_ns(const struct tlc_dimmer *dimmer);
/* What the dimmer on @input, if there is one, leaves undone of &tlc_chain.scale. */
u32 tlc_scale_left(const struct tlc_chain *chain, unsigned int input);
/* The highest code that a lamp's limit allows with the present settings, or -ERANGE. */
int tlc_max_dot_correction(const struct tlc_chain *chain, const struct tlc_lamp *lamp);
/* The factor on a lamp's full current that keeps its limit under the present reference faults. */
u32 tlc_cap(const struct tlc_chain *chain, const struct tlc_lamp *lamp);

#endif
