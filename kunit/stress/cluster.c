// SPDX-License-Identifier: GPL-2.0-only
/* Binding a cluster's driver, and asking it for light. */

#include <linux/moduleparam.h>

#include "stress.h"

#define CLUSTER_PATIENCE_MS	3000

unsigned int tlc_seed = 1;
module_param_named(seed, tlc_seed, uint, 0444);
MODULE_PARM_DESC(seed, "The first seed of the random tests");

const char *const cluster_colours[CLUSTER_COLOURS] = { "red", "green", "blue" };

struct cluster *cluster_new(struct tlc_rig *rig, unsigned int seed)
{
	struct cluster *c = kunit_kzalloc(rig->test, sizeof(*c), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, c);
	c->rig = rig;
	c->look = CLUSTER_BY_SCAN;
	tlc_seed_dice(&c->dice, rig, seed);
	return c;
}

const char *cluster_complain(struct cluster *c, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vscnprintf(c->complaint, sizeof(c->complaint), fmt, args);
	va_end(args);
	return c->complaint;
}

static void cluster_read_chip(struct cluster *c, unsigned int n)
{
	struct cluster_chip *chip = &c->chips[n];
	struct tlc_rig *rig = c->rig;
	char file[32];

	chip->gain = cluster_has_gain(c) ? tlc_read_int(rig, TLC_CHIP(n), "current_gain") : 0xff;

	for (unsigned int colour = 0; colour < CLUSTER_COLOURS && tlc_is(rig, TLC_GRAY); colour++) {
		snprintf(file, sizeof(file), "dc_range_%s", cluster_colours[colour]);
		chip->high_range[colour] = !strcmp(tlc_read(rig, TLC_CHIP(n), file), "high");

		snprintf(file, sizeof(file), "brightness_control_%s", cluster_colours[colour]);
		chip->bc[colour] = cluster_has(c, CLUSTER_KEEP) ?
				   tlc_read_int(rig, TLC_CHIP(n), file) : 255;
	}
}

/* A lamp's own number in a file that has one for each colour. */
static u32 cluster_read_share(struct cluster *c, const struct cluster_lamp *lamp, const char *file)
{
	const char *text = tlc_read(c->rig, lamp->led, file);
	u32 values[CLUSTER_COLOURS];
	int n = 0;

	while (cluster_is_colour(c, lamp) && c->colours[n] != lamp)
		n++;
	if (sscanf(text, "%u %u %u", values, values + 1, values + 2) <= n)
		KUNIT_ASSERT_TRUE_MSG(c->rig->test, false, "%s of led@%x is \"%s\"", file,
				      lamp->led, text);
	return values[n];
}

static u32 cluster_colour_level(const struct cluster *c, const struct cluster_lamp *lamp)
{
	return DIV_ROUND_CLOSEST(c->brightness * lamp->intensity, c->max_level);
}

static void cluster_read_lamp(struct cluster *c, struct cluster_lamp *lamp)
{
	struct tlc_rig *rig = c->rig;
	u32 brightness;

	if (tlc_is(rig, TLC_WITH_DC))
		lamp->dc = cluster_read_share(c, lamp, "dot_correction");
	if (!lamp->keep)
		return;

	brightness = tlc_read_int(rig, lamp->led, "brightness");
	if (cluster_is_colour(c, lamp)) {
		c->brightness = brightness;
		lamp->intensity = cluster_read_share(c, lamp, "multi_intensity");
		brightness = cluster_colour_level(c, lamp);
	}
	lamp->asked = brightness;

	if (tlc_is(rig, BIT(TLC_5712)) && !cluster_has(c, CLUSTER_SPLIT_PWMS))
		lamp->input = tlc_read_int(rig, lamp->led, "pwm_input");
}

static void cluster_read_scale(struct cluster *c)
{
	struct cluster_scale *scale = &c->scale;
	struct tlc_rig *rig = c->rig;

	if (cluster_has(c, CLUSTER_BACKLIGHT)) {
		scale->brightness_file = tlc_backlight_file(rig, "brightness");
		scale->power_file = tlc_backlight_file(rig, "bl_power");
		scale->backlight = tlc_read_int(rig, TLC_SYS, scale->brightness_file);
	}
	if (cluster_has(c, CLUSTER_COOLING))
		scale->state_file = tlc_cooling_file(rig, "cur_state");
}

/* The chips may still hold the flags of what the last driver announced. */
static void cluster_start_afresh(struct cluster_record *record)
{
	record->was_present |= record->announced;
	record->announced = 0;
}

int cluster_bind(struct cluster *c)
{
	unsigned int n;
	int ret;

	c->state = CLUSTER_RUNNING;
	c->scale = (struct cluster_scale){ };
	c->held = false;
	c->retunings += CLUSTER_COLOURS;
	c->brightness = cluster_has(c, CLUSTER_BACKLIGHT) && !c->lamps[1].keep ? c->max_level : 0;
	cluster_for_each_line(c)
		line->on = false;
	for (n = 0; n < CLUSTER_DIMMERS; n++)
		c->dimmers[n] = CLUSTER_FULL_DIMMER;

	cluster_for_each_chip(c) {
		cluster_start_afresh(&chip->record);
		chip->test_moot = false;
	}

	cluster_for_each_lamp(c) {
		bool on = (lamp == c->lamps && cluster_has(c, CLUSTER_FIRST_LAMP_ON)) ||
			  (cluster_has(c, CLUSTER_BACKLIGHT) && !lamp->keep);

		lamp->asked = on ? c->max_level : 0;
		lamp->level = lamp->asked;
		lamp->other = lamp->level;
		lamp->may_light |= on;
		lamp->was_lit = on;
		lamp->intensity = c->max_level;
		lamp->input = !cluster_reaches(c, 0, lamp->address);
		lamp->bridged = false;
		lamp->bridge_moot = false;
		cluster_start_afresh(&lamp->record);
	}

	ret = tlc_rig_bind(c->rig);
	if (ret)
		return ret;

	/* A limit or "keep" decides these; the light shows whether it decided well. */
	for (n = 0; n < c->rig->chips; n++)
		cluster_read_chip(c, n);
	cluster_for_each_lamp(c)
		cluster_read_lamp(c, lamp);
	cluster_read_scale(c);
	cluster_ask_again(c);

	/* A probe that takes the light over has to leave its tests out. */
	cluster_note_test(c, !cluster_has(c, CLUSTER_KEEP));
	return 0;
}

void cluster_ask(struct cluster *c, struct cluster_lamp *lamp, u32 level)
{
	lamp->asked = level;
	level = cluster_shown(c, level);

	lamp->level = level;
	lamp->other = level;
	lamp->may_light |= level;
	lamp->was_lit |= level;
	if (!level)
		lamp->record.owed = 0;
	cluster_examine(c);
}

void cluster_ask_again(struct cluster *c)
{
	cluster_for_each_lamp(c)
		cluster_ask(c, lamp, lamp->asked);
}

static void cluster_ask_colours(struct cluster *c)
{
	for (unsigned int n = 0; n < CLUSTER_COLOURS; n++)
		cluster_ask(c, c->colours[n], cluster_colour_level(c, c->colours[n]));
}

int cluster_set(struct cluster *c, struct cluster_lamp *lamp, u32 brightness)
{
	if (cluster_is_colour(c, lamp)) {
		c->brightness = brightness;
		cluster_ask_colours(c);
	} else {
		cluster_ask(c, lamp, brightness);
	}
	return tlc_write(c->rig, lamp->led, "brightness", "%u", brightness);
}

int cluster_set_intensities(struct cluster *c)
{
	cluster_ask_colours(c);
	return tlc_write(c->rig, c->colours[0]->led, "multi_intensity", "%u %u %u",
			 c->colours[0]->intensity, c->colours[1]->intensity,
			 c->colours[2]->intensity);
}

void cluster_wait_for_light(struct cluster *c)
{
	fsleep(200 + (c->gclk_ns + c->pwm.step_ns) * (c->max_level + 1) / NSEC_PER_USEC);
}

const char *cluster_await(struct cluster *c, const char *(*judge)(struct cluster *c))
{
	unsigned int waited = 0, ms = 1;
	const char *complaint;

	/* The odd microseconds keep this out of step with the driver's polls. */
	while ((complaint = judge(c)) && waited < CLUSTER_PATIENCE_MS) {
		fsleep(ms * USEC_PER_MSEC + 137);
		waited += ms;
		ms += ms + 1;
		ms = min(ms, 200U);
	}
	return complaint;
}
