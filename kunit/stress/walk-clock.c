// SPDX-License-Identifier: GPL-2.0-only
/* The steps of a walk that share a chain, blink or fade, miss a keepalive or follow vsync. */

#include "walk.h"

#define WALK_LEAVE	0xffff
#define WALK_EVENT_MS	3000
#define WALK_VSYNC_TIMEOUT_US	101000

bool walk_frame_update(struct walk *w)
{
	__le16 levels[CLUSTER_MAX_SLOTS];
	struct cluster *c = w->c;
	ssize_t ret;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_SHARE))
		return false;

	prandom_bytes_state(&c->dice, levels, sizeof(levels));
	walk_tell(w, "frame_update");
	cluster_for_each_lamp(c) {
		u32 level = walk_roll(w, 2) ? WALK_LEAVE : walk_roll_level(w, c->max_level);

		levels[tlc_frame_slot(c->rig, lamp->address)] = cpu_to_le16(level);
		if (level != WALK_LEAVE) {
			cluster_ask(c, lamp, level);
			walk_tell(w, " %x=%u", lamp->address, level);
		}
	}

	ret = tlc_write_raw(c->rig, TLC_CHAIN, "frame_update", levels,
			    tlc_frame_slots(c->rig) * sizeof(*levels), 0);
	walk_expect_result(w, min_t(ssize_t, ret, 0));
	return true;
}

/* The lamp ends dark, and the reference has been told of the levels on the way. */
bool walk_blink(struct walk *w)
{
	u32 on = walk_roll_span(w, 1, 100), off = walk_roll_span(w, 1, 100);
	u32 level = 1 + walk_roll_level(w, w->c->max_level - 1);
	struct tlc_rig *rig = w->c->rig;
	bool fades;
	int led;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_BLINK))
		return false;

	w->lamp = &w->c->lamps[walk_roll(w, CLUSTER_LAMPS)];
	led = w->lamp->led;
	for (u32 part = 0; part <= 4; part++)
		walk_expect_result(w, cluster_set(w->c, w->lamp, level * part / 4));

	fades = walk_roll(w, 2) && !tlc_write(rig, led, "trigger", "pattern");
	walk_tell(w, "led@%x %s to %u, for %u and %u ms", led, fades ? "fades" : "blinks", level,
		  on, off);
	if (fades)
		walk_expect_result(w, tlc_write(rig, led, "hw_pattern", "%u %u 0 %u\n",
						level, on, off));
	else
		walk_expect_result(w, tlc_write(rig, led, "trigger", "timer") ?:
				      tlc_write(rig, led, "delay_on", "%u", on) ?:
				      tlc_write(rig, led, "delay_off", "%u", off));

	fsleep(walk_roll(w, 3 * (on + off) * USEC_PER_MSEC));
	walk_expect_result(w, cluster_set(w->c, w->lamp, 0));
	return true;
}

static void walk_expect_keepalive(struct walk *w, const char *event)
{
	if (IS_ENABLED(CONFIG_LEDS_TLC_UEVENTS) &&
	    !tlc_take_event(w->c->rig, TLC_ANYWHERE, event, "keepalive", WALK_EVENT_MS))
		walk_insist(w, cluster_complain(w->c, "the keepalive sent no \"%s\"", event));
}

/* Every LED of a cluster is fail-safe "on", which looks like a lamp test. */
bool walk_fail_safe(struct walk *w)
{
	struct cluster *c = w->c;
	bool held = c->held;

	if (!IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE))
		return false;

	walk_tell(w, "a keepalive is missed, ");
	c->held = true;
	cluster_ask_again(c);
	walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "keepalive_ms", "20"));
	walk_expect_keepalive(w, "fault");
	walk_frame(w);
	walk_await_light(w);

	walk_tell(w, ", and is withdrawn");
	c->held = held;
	cluster_ask_again(c);
	walk_expect_result(w, tlc_write(c->rig, TLC_CHAIN, "keepalive_ms", "0"));
	walk_expect_keepalive(w, "recovered");
	return true;
}

/* A display runs for a few steps, each of which is judged. */
bool walk_vsync(struct walk *w)
{
	u32 hz = walk_roll_span(w, 24, 240);
	struct cluster *c = w->c;

	if (!cluster_follows_vsync(c))
		return false;

	walk_tell(w, "vsync at %u Hz", hz);
	walk_expect_result(w, tlc_sim_set_vsync(c->rig->sim, CLUSTER_VSYNC_GPIO, hz));
	do {
		walk_tell(w, ": ");
		walk_take(w, WALK_USE | WALK_LOOK | WALK_POWER | WALK_DAMAGE);
		walk_settle(w);
	} while (walk_roll(w, 3));

	walk_tell(w, "; vsync stops");
	walk_expect_result(w, tlc_sim_set_vsync(c->rig->sim, CLUSTER_VSYNC_GPIO, 0));
	fsleep(WALK_VSYNC_TIMEOUT_US);
	return true;
}
