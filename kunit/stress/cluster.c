// SPDX-License-Identifier: GPL-2.0-only
/* Wiring a cluster from a seed. */

#include <linux/moduleparam.h>

#include "stress.h"

#define CLUSTER_DIMMER_NS	5000000
#define CLUSTER_PATIENCE_MS	3000

unsigned int tlc_seed = 1;
module_param_named(seed, tlc_seed, uint, 0444);
MODULE_PARM_DESC(seed, "The first seed of the random tests");

const char *const cluster_colours[CLUSTER_COLOURS] = { "red", "green", "blue" };

/* The chips that cannot have each option. */
static const u32 cluster_lacking[CLUSTER_NUM_OPTIONS] = {
	[CLUSTER_CS_LATCH] = TLC_GRAY,
	[CLUSTER_NO_ERR] = TLC_591X,
	[CLUSTER_EDGE_ERR] = TLC_591X,
	[CLUSTER_NO_BLANK] = BIT(TLC_5712),
	[CLUSTER_DIMMED] = TLC_GRAY,
	[CLUSTER_CLOCK] = TLC_ALL & ~TLC_GRAY,
	[CLUSTER_TIMING_RESET] = TLC_ALL & ~TLC_GRAY,
	[CLUSTER_FEWER_BITS] = TLC_ALL & ~TLC_GRAY,
	[CLUSTER_NO_OFF_STATE] = TLC_ALL & ~BIT(TLC_5712),
	[CLUSTER_LOCKED] = TLC_ALL & ~BIT(TLC_5712),
};

struct cluster *cluster_new(struct tlc_rig *rig, unsigned int seed)
{
	struct cluster *c = kunit_kzalloc(rig->test, sizeof(*c), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, c);
	c->rig = rig;
	tlc_seed_dice(&c->dice, rig, seed);
	return c;
}

static __printf(2, 3) void cluster_add(struct cluster *c, const char *fmt, ...)
{
	size_t len = strlen(c->description);
	va_list args;

	va_start(args, fmt);
	vscnprintf(c->description + len, sizeof(c->description) - len, fmt, args);
	va_end(args);
}

const char *cluster_complain(struct cluster *c, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vscnprintf(c->complaint, sizeof(c->complaint), fmt, args);
	va_end(args);
	return c->complaint;
}

const char *cluster_dimmer(const struct cluster *c, unsigned int n)
{
	static const char *const files[TLC_NUM_CHIPS][CLUSTER_DIMMERS] = {
		[TLC_5712] = { "dimmer_pwm0", "dimmer_pwm1" },
		[TLC_5816] = { "dimmer_g1", "dimmer_g2" },
		[TLC_5916 ... TLC_5927] = { "dimmer_oe" },
	};

	if (!cluster_has(c, CLUSTER_DIMMED) && (n || !tlc_is(c->rig, BIT(TLC_5712))))
		return NULL;
	return n < CLUSTER_DIMMERS ? files[c->rig->chip->id][n] : NULL;
}

bool cluster_has_gain(const struct cluster *c)
{
	return tlc_is(c->rig, TLC_WITH_GAIN) &&
	       !(c->options & (BIT(CLUSTER_CS_LATCH) | BIT(CLUSTER_NO_BLANK) |
			       BIT(CLUSTER_DIMMED) | BIT(CLUSTER_BYTE_WIDE)));
}

static void cluster_add_dimmers(struct cluster *c)
{
	unsigned int n;

	for (n = 0; cluster_dimmer(c, n); n++)
		cluster_add(c, "%s <&pwm %u %u PWM_POLARITY_INVERTED>", n ? "," : "pwms =",
			    8 * c->rig->slot + n, CLUSTER_DIMMER_NS);
	for (n = 0; cluster_dimmer(c, n); n++)
		cluster_add(c, "%s \"%s\"", n ? "," : "; pwm-names =",
			    cluster_dimmer(c, n) + strlen("dimmer_"));
	cluster_add(c, "; ");
}

static void cluster_add_wiring(struct cluster *c)
{
	static const char *const properties[CLUSTER_NUM_OPTIONS] = {
		[CLUSTER_CS_LATCH] = TLC_NO_LATCH,
		[CLUSTER_NO_ERR] = TLC_NO_ERR,
		[CLUSTER_EDGE_ERR] = TLC_EDGE_ERR,
		[CLUSTER_NO_MISO] = TLC_NO_MISO,
		[CLUSTER_NO_BLANK] = TLC_NO_BLANK,
		[CLUSTER_CLOCK] = TLC_GCLK_CLOCK,
		[CLUSTER_SUPPLIES] = TLC_SUPPLIES,
		[CLUSTER_TIMING_RESET] = "ti,timing-reset;",
		[CLUSTER_NO_OFF_STATE] = "ti,no-off-state-diagnostics;",
		[CLUSTER_LOCKED] = "ti,lock-registers;",
	};
	unsigned int option;

	for (option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (cluster_has(c, option) && properties[option])
			cluster_add(c, "%s ", properties[option]);

	cluster_add(c, "poll-interval = <%u>; ",
		    cluster_has(c, CLUSTER_POLLED) ? CLUSTER_POLL_MS : 0);
	if (cluster_has(c, CLUSTER_SLEEPING_LATCH))
		cluster_add(c, "latch-gpios = <&expander %u GPIO_ACTIVE_HIGH>; ", c->rig->slot);
	if (cluster_has(c, CLUSTER_DIMMED))
		cluster_add_dimmers(c);

	c->max_level = c->rig->chip->max_brightness;
	if (cluster_has(c, CLUSTER_FEWER_BITS)) {
		c->max_level = tlc_roll(&c->dice, 2) ? 255 : 1023;
		cluster_add(c, "ti,grayscale-bits = <%d>; ", fls(c->max_level));
	}
}

/* Take one of @chip's outputs that *@taken, a mask of those that can be judged, lacks. */
static int cluster_pick_output(struct cluster *c, unsigned int chip, u32 *taken)
{
	unsigned int n;

	do {
		n = tlc_roll(&c->dice, hweight32(c->rig->chip->judged));
	} while (*taken & BIT(n));

	*taken |= BIT(n);
	return tlc_address(c->rig, chip, n);
}

static void cluster_add_lamp(struct cluster *c, struct cluster_lamp *lamp, u32 *taken)
{
	struct tlc_rig *rig = c->rig;
	unsigned int chip = tlc_roll(&c->dice, rig->chips);

	*lamp = (struct cluster_lamp){
		.address = cluster_pick_output(c, chip, &taken[chip]),
		.twin = -1,
		.retained = !tlc_roll(&c->dice, 8),
		.no_pull_up = tlc_is(rig, BIT(TLC_5712)) && !tlc_roll(&c->dice, 4),
	};
	cluster_add(c, "led@%x { reg = <0x%x>; %s%s%s", lamp->address, lamp->address,
		    rig->chip->led_properties, lamp->retained ? "retain-state-suspended; " : "",
		    lamp->no_pull_up ? "ti,no-pull-up; " : "");

	if (lamp == c->lamps && cluster_has(c, CLUSTER_FIRST_LAMP_ON))
		cluster_add(c, TLC_ON " ");
	if (lamp == c->lamps + CLUSTER_LAMPS - 1 && !tlc_is(rig, BIT(TLC_5816))) {
		lamp->twin = cluster_pick_output(c, chip, &taken[chip]);
		cluster_add(c, "led-sources = <0x%x 0x%x>; ", lamp->address, lamp->twin);
	}
	if ((tlc_is(rig, TLC_WITH_DC) || cluster_has_gain(c)) && !tlc_roll(&c->dice, 3)) {
		lamp->limit = (5100 + tlc_roll(&c->dice, 13900)) * (lamp->twin < 0 ? 1 : 2);
		cluster_add(c, "led-max-microamp = <%u>; ", lamp->limit);
	}
	cluster_add(c, "}; ");
}

void cluster_describe(struct cluster *c, u32 options)
{
	u32 taken[CLUSTER_MAX_CHIPS] = { };
	struct tlc_rig *rig = c->rig;
	unsigned int option;

	c->options = options;
	for (option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (tlc_is(rig, cluster_lacking[option]))
			c->options &= ~BIT(option);
	if (cluster_has(c, CLUSTER_CS_LATCH))
		c->options &= ~BIT(CLUSTER_SLEEPING_LATCH);
	if (cluster_has(c, CLUSTER_NO_ERR))
		c->options &= ~BIT(CLUSTER_EDGE_ERR);
	if (cluster_has(c, CLUSTER_NO_MISO))
		c->options &= ~BIT(CLUSTER_POLLED);
	/* The dimmers are on the pins that would blank. */
	if (cluster_has(c, CLUSTER_DIMMED) && tlc_is(rig, TLC_WITH_BLANK))
		c->options |= BIT(CLUSTER_NO_BLANK);

	tlc_sim_set_bus(rig->sim, &(struct tlc_sim_bus){
		.byte_wide = cluster_has(c, CLUSTER_BYTE_WIDE),
		.max_transfer = cluster_has(c, CLUSTER_SHORT_TRANSFERS) ? CLUSTER_SHORT_BYTES : 0,
		.wire_time = TLC_SIM_INSTANT,
	});

	c->description[0] = '\0';
	cluster_add_wiring(c);
	cluster_for_each_lamp(c)
		cluster_add_lamp(c, lamp, taken);
	tlc_rig_describe(rig, "%s", c->description);
}

static void cluster_read_defaults(struct cluster *c, unsigned int n)
{
	struct cluster_chip *chip = &c->chips[n];
	struct tlc_rig *rig = c->rig;
	unsigned int colour;
	char file[32];

	*chip = (struct cluster_chip){ .gain = 0xff };
	if (cluster_has_gain(c))
		chip->gain = tlc_read_int(rig, TLC_CHIP(n), "current_gain");

	for (colour = 0; colour < CLUSTER_COLOURS && tlc_is(rig, TLC_GRAY); colour++) {
		snprintf(file, sizeof(file), "dc_range_%s", cluster_colours[colour]);
		chip->high_range[colour] = !strcmp(tlc_read(rig, TLC_CHIP(n), file), "high");
		chip->bc[colour] = 255;
	}
}

int cluster_bind(struct cluster *c)
{
	unsigned int n;
	int ret;

	cluster_for_each_lamp(c) {
		bool on = lamp == c->lamps && cluster_has(c, CLUSTER_FIRST_LAMP_ON);

		lamp->level = on ? c->max_level : 0;
		lamp->may_light |= on;
		lamp->input = 0;
		lamp->record.announced = 0;
	}

	ret = tlc_rig_bind(c->rig);
	if (ret)
		return ret;

	/* A limit decides these; the light shows whether it decided well. */
	for (n = 0; n < c->rig->chips; n++)
		cluster_read_defaults(c, n);
	for (n = 0; n < CLUSTER_DIMMERS; n++)
		c->dimmers[n] = CLUSTER_FULL_DIMMER;

	cluster_for_each_lamp(c)
		if (tlc_is(c->rig, TLC_WITH_DC))
			lamp->dc = tlc_read_int(c->rig, lamp->address, "dot_correction");
	return 0;
}

int cluster_set(struct cluster *c, struct cluster_lamp *lamp, u32 level)
{
	lamp->level = level;
	lamp->may_light |= level;
	return tlc_write(c->rig, lamp->address, "brightness", "%u", level);
}

const char *cluster_await(struct cluster *c, const char *(*judge)(struct cluster *c))
{
	unsigned int waited = 0, ms = 1;
	const char *complaint;

	/* The odd microseconds keep this out of step with the driver's polls. */
	while ((complaint = judge(c)) && waited < CLUSTER_PATIENCE_MS) {
		fsleep(ms * USEC_PER_MSEC + 137);
		waited += ms;
		ms += ms / 2 + 1;
	}
	return complaint;
}
