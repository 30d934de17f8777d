/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A cluster: a chain that is wired from a seed, with a reference that knows what
 * its LEDs should show and which faults may and must be reported.
 *
 * A test tells the reference what it did by changing the members, then asks it
 * to judge. Each judgement returns NULL, or what is wrong in words.
 */
#ifndef TLC_STRESS_H
#define TLC_STRESS_H

#include <linux/hash.h>
#include <linux/prandom.h>

#include "harness/scale.h"

#define CLUSTER_MAX_CHIPS	3
#define CLUSTER_MAX_SLOTS	(CLUSTER_MAX_CHIPS * TLCM_MAX_OUTPUTS)
#define CLUSTER_LAMPS		5
#define CLUSTER_COLOURS		3
#define CLUSTER_DIMMERS		2
#define CLUSTER_LINES		2
#define CLUSTER_FULL_FACTOR	1000000000
#define CLUSTER_FULL_DIMMER	10000
#define CLUSTER_POLL_MS		50
#define CLUSTER_SHORT_BYTES	7

/* The first seed of every random test; a module parameter. */
extern unsigned int tlc_seed;

/* How a cluster departs from the default wiring. A chip ignores what it cannot have. */
enum cluster_option {
	CLUSTER_CS_LATCH,
	CLUSTER_SLEEPING_LATCH,
	CLUSTER_NO_ERR,
	CLUSTER_EDGE_ERR,
	CLUSTER_NO_MISO,
	CLUSTER_NO_BLANK,
	CLUSTER_DIMMED,
	CLUSTER_CLOCK,
	CLUSTER_SUPPLIES,
	CLUSTER_BYTE_WIDE,
	CLUSTER_SHORT_TRANSFERS,
	CLUSTER_POLLED,
	CLUSTER_TIMING_RESET,
	CLUSTER_FEWER_BITS,
	CLUSTER_NO_OFF_STATE,
	CLUSTER_LOCKED,
	CLUSTER_FIRST_LAMP_ON,
	CLUSTER_MULTICOLOR,	/* the middle three lamps are one LED */
	CLUSTER_COLOUR_ORDER,	/* which has led-sources, against the order of its nodes */
	CLUSTER_KEEP,		/* most LEDs have "keep", and most retain-state-shutdown */
	CLUSTER_SPLIT_PWMS,	/* pwm0 reaches only the even chips, and pwm1 the odd ones */
	CLUSTER_OTHER_GCLK,	/* 1 to 8 MHz */
	CLUSTER_CAPACITANCE,
	CLUSTER_LARGE_RESISTOR,
	CLUSTER_BUS_HABITS,
	CLUSTER_PWM_HABITS,
	CLUSTER_BACKLIGHT,
	CLUSTER_COOLING,
	CLUSTER_GPIOS,
	CLUSTER_CELL,		/* an EEPROM has the calibration */
	CLUSTER_SCK_GPIO,	/* single clocks come from sck-gpios */
	CLUSTER_NUM_OPTIONS
};

/* What a uevent can name: an LED's faults, then a chip's. */
enum cluster_fault {
	CLUSTER_OPEN,
	CLUSTER_SHORT,
	CLUSTER_GROUND,
	CLUSTER_FAILED,
	CLUSTER_ADJACENT,
	CLUSTER_WARM,
	CLUSTER_HOT,
	CLUSTER_REFERENCE,
	CLUSTER_SUPPLY,
	CLUSTER_STOPPED,
	CLUSTER_RESET,
	CLUSTER_LINK,
	CLUSTER_COMMAND,
	CLUSTER_SELF_TEST,
	CLUSTER_NUM_FAULTS
};

/* The faults that an LED's own load can give. */
#define CLUSTER_LOADS		GENMASK(CLUSTER_FAILED, CLUSTER_OPEN)

/* How well the driver has been able to see the chips since the latest change. */
enum cluster_look {
	CLUSTER_UNWATCHED,
	CLUSTER_BY_ERR,
	CLUSTER_BY_SCAN,
	CLUSTER_BY_SELF_TEST,
};

/**
 * struct cluster_record - the faults of one LED or chip, as BIT()s of &enum cluster_fault
 * @present: those that it has now
 * @moot: those about which the chip's evidence could now point either way
 * @was_present: those that it has had since the driver could last look
 * @was_absent: those that it has been without since then
 * @was_moot: those that have been moot since then
 * @announced: those with a "fault" event and no "recovered" yet
 * @owed: brief ones that have yet to be announced
 */
struct cluster_record {
	u32 present;
	u32 moot;
	u32 was_present;
	u32 was_absent;
	u32 was_moot;
	u32 announced;
	u32 owed;
};

/**
 * struct cluster_lamp - one LED, or one colour of a multicolor LED
 * @address: its own output
 * @twin: a second output in parallel, or -1
 * @led: the address of the LED that has its files
 * @limit: its led-max-microamp, or 0
 * @retained: it has retain-state-suspended
 * @outlasts: it has retain-state-shutdown
 * @keep: it has default-state = "keep"
 * @no_pull_up: it has ti,no-pull-up
 * @cell: its byte in the EEPROM
 * @asked: the level asked for
 * @level: the level that it should show, which a lamp test or a factor of 0 overrides
 * @other: the level that alternates with it while frames stream; otherwise the same
 * @intensity: its multi_intensity
 * @dc: its dot correction
 * @input: its PWM input
 * @load: what is wrong on its own output
 * @may_light: it was asked to be lit at some time since cluster_begin()
 * @was_lit: likewise, since the driver was bound
 * @bridged: the latest adjacent-pin test had a bridge to find
 * @bridge_moot: or it may have come out either way
 * @record: its faults
 */
struct cluster_lamp {
	int address;
	int twin;
	int led;
	u32 limit;
	bool retained;
	bool outlasts;
	bool keep;
	bool no_pull_up;
	u8 cell;
	u32 asked;
	u32 level;
	u32 other;
	u32 intensity;
	u32 dc;
	u32 input;
	enum tlcm_led_fault load;
	bool may_light;
	bool was_lit;
	bool bridged;
	bool bridge_moot;
	struct cluster_record record;
};

/**
 * struct cluster_chip - one chip
 * @bc: the brightness control of each colour
 * @high_range: whether each colour has the high range of dot correction
 * @gain: its current gain
 * @damage: BIT() of each &enum tlcm_chip_fault that it has
 * @was_hot: it has been in thermal shutdown since the last scan
 * @fresh: it may have been powered up since then, which can leave any flag
 * @stale: it may not hold what it was sent, and nothing has made the driver look
 * @test_moot: the latest self-test may have failed it
 * @record: its faults
 */
struct cluster_chip {
	u32 bc[CLUSTER_COLOURS];
	u32 high_range[CLUSTER_COLOURS];
	u32 gain;
	u32 damage;
	bool was_hot;
	bool fresh;
	bool stale;
	bool test_moot;
	struct cluster_record record;
};

/**
 * struct cluster_line - a spare output that serves as a GPIO
 * @exists: the chain is a gpio-controller
 * @address: the output
 * @on: its consumer has set it
 * @may_light: it was set at some time since cluster_begin()
 * @steady: it has been set ever since then, and nothing has befallen the board
 */
struct cluster_line {
	bool exists;
	unsigned int address;
	bool on;
	bool may_light;
	bool steady;
};

/**
 * struct cluster_scale - what dims the whole chain
 * @backlight: the backlight's level
 * @blanked: its bl_power is off
 * @cooling: the cooling state
 * @brightness_file: the path of the first, for TLC_SYS
 * @power_file: of the second
 * @state_file: of the third
 */
struct cluster_scale {
	u32 backlight;
	bool blanked;
	u32 cooling;
	const char *brightness_file;
	const char *power_file;
	const char *state_file;
};

enum cluster_state {
	CLUSTER_RUNNING,
	CLUSTER_SUSPENDED,
	CLUSTER_SHUT_DOWN,
};

/**
 * struct cluster - a chain and its reference
 * @rig: the chain
 * @dice: the source of every random choice
 * @options: BIT() of each &enum cluster_option that it has
 * @bus: its SPI controller
 * @pwm: its PWM
 * @ohms: its reference resistors
 * @gclk_ns: the period of its GCLK
 * @picofarads: on each output
 * @max_level: its LEDs' max_brightness
 * @lamps: its LEDs
 * @colours: those of the multicolor LED, in the order of its files
 * @brightness: of the multicolor LED
 * @lines: its GPIOs
 * @scale: its backlight and cooling device
 * @held: a lamp test is on
 * @chips: its chips
 * @dimmers: what each of cluster_dimmer() was set to
 * @wires: the state of each signal's wire
 * @state: which LEDs should be lit
 * @look: what the verdicts are judged by
 * @streaming: frames keep coming
 * @edge_lost: an edge-triggered ERR may have fallen while its wire was broken
 * @cut_off: words have gone astray, and the driver has had no cause to find out
 * @scrambled: the chips have latched noise instead, and they may still hold it
 * @garbled: they have held noise at some time since cluster_begin()
 * @retunings: how many settings have changed since then
 * @unlimited: since then, a chip's fail-safe current may have been above a limit
 * @description: its node, after the default wiring
 * @complaint: the text that the latest judgement returned
 */
struct cluster {
	struct tlc_rig *rig;
	struct rnd_state dice;
	u32 options;
	struct tlc_sim_bus bus;
	struct tlc_sim_pwm pwm;
	u32 ohms;
	u32 gclk_ns;
	u32 picofarads;
	u32 max_level;
	struct cluster_lamp lamps[CLUSTER_LAMPS];
	struct cluster_lamp *colours[CLUSTER_COLOURS];
	u32 brightness;
	struct cluster_line lines[CLUSTER_LINES];
	struct cluster_scale scale;
	bool held;
	struct cluster_chip chips[CLUSTER_MAX_CHIPS];
	u32 dimmers[CLUSTER_DIMMERS];
	enum tlc_sim_wire wires[TLC_SIM_NUM_SIGNALS];
	enum cluster_state state;
	enum cluster_look look;
	bool streaming;
	bool edge_lost;
	bool cut_off;
	bool scrambled;
	bool garbled;
	unsigned int retunings;
	bool unlimited;
	char description[2048];
	char complaint[256];
};

/* Declares "lamp", and runs it over the cluster's lamps. */
#define cluster_for_each_lamp(c)							\
	for (struct cluster_lamp *lamp = (c)->lamps, *__end = lamp + CLUSTER_LAMPS;	\
	     lamp < __end; lamp++)

static inline struct cluster_chip *cluster_chips(struct cluster *c, struct cluster_chip **end)
{
	*end = c->chips + c->rig->chips;
	return c->chips;
}

/* Likewise "chip", over its chips. */
#define cluster_for_each_chip(c)							\
	for (struct cluster_chip *__last, *chip = cluster_chips(c, &__last);		\
	     chip < __last; chip++)

/* And "line", over its GPIOs if it has any. */
#define cluster_for_each_line(c)							\
	for (struct cluster_line *line = (c)->lines, *__end = line + CLUSTER_LINES;	\
	     line < __end && line->exists; line++)

/* Each chip has a sequence of its own, and neighbouring seeds do not start alike. */
static inline void tlc_seed_dice(struct rnd_state *dice, struct tlc_rig *rig, unsigned int seed)
{
	prandom_seed_state(dice, hash_32((seed << 4) + rig->chip->id + 1, 32));
}

/* A number below @n. */
static inline u32 tlc_roll(struct rnd_state *dice, u32 n)
{
	return prandom_u32_state(dice) % n;
}

static inline bool cluster_has(const struct cluster *c, enum cluster_option option)
{
	return c->options & BIT(option);
}

#define CLUSTER_VSYNC_GPIO	3

/* The board has one source of vsync, which goes to its first chain. */
static inline bool cluster_follows_vsync(const struct cluster *c)
{
	return IS_ENABLED(CONFIG_LEDS_TLC_VSYNC) && tlc_is(c->rig, TLC_GRAY) && !c->rig->slot;
}

static inline bool cluster_is_colour(const struct cluster *c, const struct cluster_lamp *lamp)
{
	return cluster_has(c, CLUSTER_MULTICOLOR) && lamp->led == c->lamps[1].led;
}

static inline const struct cluster_chip *cluster_chip_at(const struct cluster *c, int address)
{
	return &c->chips[address / 0x100];
}

static inline bool cluster_is_hot(const struct cluster_chip *chip)
{
	return chip->damage & BIT(TLCM_THERMAL_SHUTDOWN);
}

static inline bool cluster_lacks_reference(const struct cluster_chip *chip)
{
	return chip->damage & (BIT(TLCM_REF_OPEN) | BIT(TLCM_REF_SHORT));
}

/* No word reaches the chips as it was sent. */
static inline bool cluster_is_deaf(const struct cluster *c)
{
	return c->wires[TLCM_SCK] || c->wires[TLCM_SDI] || c->wires[TLCM_LATCH] ||
	       c->wires[TLCM_VCC];
}

/* No true reply reaches the driver. */
static inline bool cluster_is_blind(const struct cluster *c)
{
	return cluster_is_deaf(c) || c->wires[TLC_SIM_MISO] || cluster_has(c, CLUSTER_NO_MISO);
}

/* The driver rewrites chips whose link it takes to be down, and with that their evidence. */
static inline bool cluster_link_is_announced(const struct cluster *c)
{
	return c->chips[0].record.announced & BIT(CLUSTER_LINK);
}

/* wiring.c */

/* Options in a mix that has each of them often enough, and the plain wiring too. */
u32 cluster_roll_options(struct cluster *c);
/* Choose LEDs and describe the chain with @options, less those that the chip cannot have. */
void cluster_describe(struct cluster *c, u32 options);
/* The file of dimmer @n, or NULL. */
const char *cluster_dimmer(const struct cluster *c, unsigned int n);
/* Whether a TLC5916 is wired for Special mode. */
bool cluster_has_gain(const struct cluster *c);
/* Whether the board takes PWM input @n to the chip that has @address. */
bool cluster_reaches(const struct cluster *c, unsigned int n, int address);

/* cluster.c */

extern const char *const cluster_colours[CLUSTER_COLOURS];

/* The rig must be undescribed. */
struct cluster *cluster_new(struct tlc_rig *rig, unsigned int seed);
/* Probe; on success the reference starts afresh, from the settings that the files show. */
int cluster_bind(struct cluster *c);
/* Tell the reference of a lamp's level. */
void cluster_ask(struct cluster *c, struct cluster_lamp *lamp, u32 level);
/* Or that what overrides the levels has changed. */
void cluster_ask_again(struct cluster *c);
/* Write the brightness file of a lamp's LED, without waiting for the light. */
int cluster_set(struct cluster *c, struct cluster_lamp *lamp, u32 brightness);
/* Likewise the multicolor LED's intensities, as its lamps have them. */
int cluster_set_intensities(struct cluster *c);
/* Sleep for as long as a picture that is latched can take to show. */
void cluster_wait_for_light(struct cluster *c);
__printf(2, 3) const char *cluster_complain(struct cluster *c, const char *fmt, ...);
/* Repeat @judge until it is content, for longer than the driver's slowest retry. */
const char *cluster_await(struct cluster *c, const char *(*judge)(struct cluster *c));

/* light.c */

/* The current through one of a lamp's outputs at @level, by the data sheet. */
u32 cluster_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
		     u32 level);
/* The same, but at the chip's fail-safe current if it has lost its reference. */
u32 cluster_real_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
			  u32 level);
/* How far the settings leave the tightest LED below its limit, in microamps. */
int cluster_headroom(struct cluster *c);
/* The factor on the whole chain's light, of CLUSTER_FULL_FACTOR. */
u32 cluster_factor(const struct cluster *c);
/* What a lamp should show when @level is asked of it. */
u32 cluster_shown(const struct cluster *c, u32 level);
/* Which dimmer's input gates one of a lamp's outputs, or -1. */
int cluster_gate(const struct cluster *c, const struct cluster_lamp *lamp, int address);
/* Start a new stretch of history. */
void cluster_begin(struct cluster *c);
/* The light equals what was asked. */
const char *cluster_judge_light(struct cluster *c);
/* Since cluster_begin(), no LED passed its limit or lit unasked, and no chip was misused. */
const char *cluster_judge_history(struct cluster *c);
/* After a probe the EEPROM's codes are in force; after the @first, they always have been. */
const char *cluster_judge_cell(struct cluster *c, bool first);

/* damage.c */

/* Break or mend a lamp's own output, a chip or a wire. */
void cluster_set_load(struct cluster *c, struct cluster_lamp *lamp, enum tlcm_led_fault load);
void cluster_set_damage(struct cluster *c, unsigned int n, enum tlcm_chip_fault fault, bool on);
void cluster_set_wire(struct cluster *c, unsigned int signal, enum tlc_sim_wire state);
void cluster_brown_out(struct cluster *c, unsigned int n);
/* Tell the reference that a transfer has failed. */
void cluster_note_failure(struct cluster *c);
/* Tell it that the chips have run their built-in tests; @whole if to the end. */
void cluster_note_test(struct cluster *c, bool whole);
/* Tell it that the driver may be switching the supplies on. */
void cluster_note_power_up(struct cluster *c);
/* Tell it that the driver has had cause to give the chips all that they may have lost. */
void cluster_note_restored(struct cluster *c);

/* symptoms.c */

bool cluster_supply_is_weak(const struct cluster *c, const struct cluster_chip *chip);
/* Work out the faults that the chips have, after any change to the board or the settings. */
void cluster_examine(struct cluster *c);
/* Those of a lamp or chip about which the driver must be right, given &cluster.look. */
u32 cluster_lamp_shows(const struct cluster *c, const struct cluster_lamp *lamp);
u32 cluster_chip_shows(const struct cluster *c, const struct cluster_chip *chip);

/* verdicts.c */

void cluster_note(struct cluster_record *record, u32 present, u32 moot);
/* A fault has come and gone; @owed if the chip gives it away. */
void cluster_note_brief(struct cluster_record *record, enum cluster_fault fault, bool owed);
/* Take the uevents: none repeats another, or tells of what was not so. */
const char *cluster_judge_events(struct cluster *c);
/* Given those events, every fault that the chips can see stands announced, and no other. */
const char *cluster_judge_verdicts(struct cluster *c);
/* The health file of a lamp's LED agrees with them. */
const char *cluster_judge_health(struct cluster *c, const struct cluster_lamp *lamp);
/* So does the result of the self-test that has just run. */
const char *cluster_judge_self_test(struct cluster *c);
/* The driver has had its look: what has gone by now is no excuse for later events. */
void cluster_forget(struct cluster *c);

#endif
