// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a walk that use a chain as a backlight, a cooling device, a lamp test or GPIOs. */

#include <linux/gpio/consumer.h>

#include "walk.h"

#define WALK_MAX_BACKLIGHT	4095
#define WALK_COOLING_STATES	4
#define WALK_POWER_DOWN		4
#define WALK_LONG_TEST_S	3600

/* A factor is still wanted after an error, as a picture is. */
static void walk_write_factor(struct walk *w, const char *path, u32 value)
{
	walk_tell(w, "%s = %u", kbasename(path), value);
	cluster_ask_again(w->c);
	walk_expect_result(w, tlc_write(w->c->rig, TLC_SYS, path, "%u", value));
}

bool walk_backlight(struct walk *w)
{
	struct cluster_scale *scale = &w->c->scale;

	if (!cluster_has(w->c, CLUSTER_BACKLIGHT))
		return false;

	if (scale->blanked ? walk_roll(w, 4) : !walk_roll(w, 10)) {
		scale->blanked = !scale->blanked;
		walk_write_factor(w, scale->power_file, scale->blanked ? WALK_POWER_DOWN : 0);
	} else {
		scale->backlight = walk_roll_level(w, WALK_MAX_BACKLIGHT);
		walk_write_factor(w, scale->brightness_file, scale->backlight);
	}
	return true;
}

bool walk_cooling(struct walk *w)
{
	struct cluster_scale *scale = &w->c->scale;

	if (!cluster_has(w->c, CLUSTER_COOLING))
		return false;

	scale->cooling = walk_roll(w, WALK_COOLING_STATES);
	walk_write_factor(w, scale->state_file, scale->cooling);
	return true;
}

bool walk_lamp_test(struct walk *w)
{
	struct cluster *c = w->c;
	int ret;

	/* It hides what the other steps ask for, so it starts seldom. */
	if (!IS_ENABLED(CONFIG_LEDS_TLC_LAMP_TEST) || (!c->held && walk_roll(w, 8)))
		return false;

	c->held = !c->held;
	cluster_ask_again(c);
	walk_tell(w, "the lamp test %s", c->held ? "starts" : "ends");
	ret = tlc_write(c->rig, TLC_CHAIN, "lamp_test", "%u", c->held ? WALK_LONG_TEST_S : 0);
	walk_expect_result(w, ret);

	if (ret) {
		c->held = false;
		cluster_ask_again(c);
	}
	return true;
}

bool walk_gpio(struct walk *w)
{
	struct cluster_line *line = &w->c->lines[walk_roll(w, CLUSTER_LINES)];
	bool before = line->on;
	struct gpio_descs *gpio;
	int ret;

	if (!cluster_has(w->c, CLUSTER_GPIOS))
		return false;

	line->on = walk_roll(w, 3);
	line->may_light |= line->on;
	line->steady &= line->on;
	walk_tell(w, "the GPIO on output %x = %d", line->address, line->on);

	gpio = tlc_request_lines(w->c->rig, &line->address, 1);
	walk_expect_result(w, PTR_ERR_OR_ZERO(gpio));
	ret = gpiod_direction_output(gpio->desc[0], line->on);
	gpiod_put_array(gpio);
	walk_expect_result(w, ret);

	/* A request that fails changes nothing. */
	if (ret)
		line->on = before;
	return true;
}
