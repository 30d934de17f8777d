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

#include "harness/steps.h"

#define CLUSTER_MAX_CHIPS	3
#define CLUSTER_LAMPS		5
#define CLUSTER_COLOURS		3
#define CLUSTER_DIMMERS		2
#define CLUSTER_FULL_DIMMER	10000
#define CLUSTER_POLL_MS		20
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
	CLUSTER_NUM_OPTIONS
};

/* What a uevent can name: an LED's faults, then a chip's. */
enum cluster_fault {
	CLUSTER_OPEN,
	CLUSTER_SHORT,
	CLUSTER_GROUND,
	CLUSTER_FAILED,
	CLUSTER_WARM,
	CLUSTER_HOT,
	CLUSTER_RESET,
	CLUSTER_LINK,
	CLUSTER_COMMAND,
	CLUSTER_NUM_FAULTS
};

/**
 * struct cluster_record - the faults of one LED or chip, as BIT()s of &enum cluster_fault
 * @present: those that it has now
 * @was_present: those that it has had since the driver could last look
 * @was_absent: those that it has been without since then
 * @announced: those with a "fault" event and no "recovered" yet
 * @owed: brief ones that have yet to be announced
 */
struct cluster_record {
	u32 present;
	u32 was_present;
	u32 was_absent;
	u32 announced;
	u32 owed;
};

/**
 * struct cluster_lamp - one LED
 * @address: its own output
 * @twin: a second output in parallel, or -1
 * @limit: its led-max-microamp, or 0
 * @retained: it has retain-state-suspended
 * @no_pull_up: it has ti,no-pull-up
 * @level: the brightness asked for
 * @dc: its dot correction
 * @input: its PWM input
 * @load: what is wrong on its own output
 * @may_light: it was asked to be lit at some time since cluster_begin()
 * @record: its faults
 */
struct cluster_lamp {
	int address;
	int twin;
	u32 limit;
	bool retained;
	bool no_pull_up;
	u32 level;
	u32 dc;
	u32 input;
	enum tlcm_led_fault load;
	bool may_light;
	struct cluster_record record;
};

/**
 * struct cluster_chip - one chip
 * @bc: the brightness control of each colour
 * @high_range: whether each colour has the high range of dot correction
 * @gain: its current gain
 * @stale: it lost its registers, and the driver has had no way to notice
 * @record: its faults
 */
struct cluster_chip {
	u32 bc[CLUSTER_COLOURS];
	u32 high_range[CLUSTER_COLOURS];
	u32 gain;
	bool stale;
	struct cluster_record record;
};

/**
 * struct cluster - a chain and its reference
 * @rig: the chain
 * @dice: the source of every random choice
 * @options: BIT() of each &enum cluster_option that it has
 * @max_level: its LEDs' max_brightness
 * @lamps: its LEDs
 * @chips: its chips
 * @dimmers: what each of cluster_dimmer() was set to
 * @suspended: only retained LEDs should be lit
 * @miso_stuck: no reply gets through
 * @garbled: since cluster_begin(), chip select has latched a failed transfer
 * @description: its node, after the default wiring
 * @complaint: the text that the latest judgement returned
 */
struct cluster {
	struct tlc_rig *rig;
	struct rnd_state dice;
	u32 options;
	u32 max_level;
	struct cluster_lamp lamps[CLUSTER_LAMPS];
	struct cluster_chip chips[CLUSTER_MAX_CHIPS];
	u32 dimmers[CLUSTER_DIMMERS];
	bool suspended;
	bool miso_stuck;
	bool garbled;
	char description[2048];
	char complaint[256];
};

/* Declares "lamp", and runs it over the cluster's LEDs. */
#define cluster_for_each_lamp(c)							\
	for (struct cluster_lamp *lamp = (c)->lamps, *__end = lamp + CLUSTER_LAMPS;	\
	     lamp < __end; lamp++)

/* Each chip has a sequence of its own, and neighbouring seeds do not start alike. */
static inline void tlc_seed_dice(struct rnd_state *dice, struct tlc_rig *rig, unsigned int seed)
{
	prandom_seed_state(dice, hash_32(seed * TLC_NUM_CHIPS + rig->chip->id + 1, 32));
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

/* cluster.c */

extern const char *const cluster_colours[CLUSTER_COLOURS];

/* The rig must be undescribed. */
struct cluster *cluster_new(struct tlc_rig *rig, unsigned int seed);
/* Choose LEDs and describe the chain with @options, less those that the chip cannot have. */
void cluster_describe(struct cluster *c, u32 options);
/* Probe; on success the reference starts afresh, from the driver's default settings. */
int cluster_bind(struct cluster *c);
/* The file of dimmer @n, or NULL. */
const char *cluster_dimmer(const struct cluster *c, unsigned int n);
/* Whether a TLC5916 is wired for Special mode. */
bool cluster_has_gain(const struct cluster *c);
/* Ask for a level through the brightness file, without waiting for it. */
int cluster_set(struct cluster *c, struct cluster_lamp *lamp, u32 level);
__printf(2, 3) const char *cluster_complain(struct cluster *c, const char *fmt, ...);
/* Repeat @judge until it is content, for longer than the driver's slowest retry. */
const char *cluster_await(struct cluster *c, const char *(*judge)(struct cluster *c));

/* reference.c */

/* The current through one of a lamp's outputs at @level, by the data sheet. */
u32 cluster_microamp(const struct cluster *c, const struct cluster_lamp *lamp, int address,
		     u32 level);
/* How far the settings leave the tightest LED below its limit, in microamps. */
int cluster_headroom(struct cluster *c);
/* The setting of the dimmer that gates a lamp, or -1 if none does. */
int cluster_lamp_dimmer(const struct cluster *c, const struct cluster_lamp *lamp);
/* Start a new stretch of history. */
void cluster_begin(struct cluster *c);
/* The light equals what was asked. */
const char *cluster_judge_light(struct cluster *c);
/* Since cluster_begin(), no LED passed its limit or lit unasked, and no chip was misused. */
const char *cluster_judge_history(struct cluster *c);

/* verdicts.c */

/* Break or mend a lamp's own output. */
void cluster_set_load(struct cluster *c, struct cluster_lamp *lamp, enum tlcm_led_fault load);
void cluster_note(struct cluster_record *record, u32 present);
/* A fault has come and gone; @owed if the chip gives it away. */
void cluster_note_brief(struct cluster_record *record, enum cluster_fault fault, bool owed);
/* Tell the reference that a transfer has failed. */
void cluster_note_failure(struct cluster *c);
/* Take the uevents: none repeats another, or tells of what was not so. */
const char *cluster_judge_events(struct cluster *c);
/* Given those events, every fault that the chips can see stands announced, and no other. */
const char *cluster_judge_verdicts(struct cluster *c);
/* A lamp's health file agrees with them. */
const char *cluster_judge_health(struct cluster *c, const struct cluster_lamp *lamp);
/* The driver has looked: what has gone by now is no excuse for later events. */
void cluster_forget(struct cluster *c);

#endif
