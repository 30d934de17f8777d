// SPDX-License-Identifier: GPL-2.0-only
/* Wiring a cluster from a seed. */

#include "stress.h"

#define CLUSTER_DIMMER_NS	5000000

#define ONLY(chips)		(TLC_ALL & ~(chips))
#define LACKING_WITHOUT(class)	(IS_ENABLED(CONFIG_LEDS_TLC_##class) ? 0 : TLC_ALL)

#define CLUSTER_SCALED		(BIT(CLUSTER_BACKLIGHT) | BIT(CLUSTER_COOLING))

/**
 * struct cluster_choice - one option
 * @one_in: how seldom a random cluster has it; 0 if it follows from the others
 * @lacking: the chips that cannot have it
 * @property: what it adds to the chain's node, if that is all
 */
struct cluster_choice {
	u32 one_in;
	u32 lacking;
	const char *property;
};

static const struct cluster_choice cluster_choices[CLUSTER_NUM_OPTIONS] = {
	[CLUSTER_CS_LATCH] = { 4, TLC_GRAY, TLC_NO_LATCH },
	[CLUSTER_SLEEPING_LATCH] = { 5 },
	[CLUSTER_NO_ERR] = { 4, ONLY(TLC_WITH_ERR), TLC_NO_ERR },
	[CLUSTER_EDGE_ERR] = { 3, ONLY(TLC_WITH_ERR), TLC_EDGE_ERR },
	[CLUSTER_NO_MISO] = { 10, 0, TLC_NO_MISO },
	[CLUSTER_NO_BLANK] = { 4, BIT(TLC_5712), TLC_NO_BLANK },
	[CLUSTER_DIMMED] = { 3, TLC_WITH_PWM },
	[CLUSTER_CLOCK] = { 3, ONLY(TLC_GRAY), TLC_GCLK_CLOCK },
	[CLUSTER_SUPPLIES] = { 3, 0, TLC_SUPPLIES },
	[CLUSTER_BYTE_WIDE] = { 4 },
	[CLUSTER_SHORT_TRANSFERS] = { 6 },
	[CLUSTER_POLLED] = { 3 },
	[CLUSTER_TIMING_RESET] = { 2, ONLY(TLC_GRAY), "ti,timing-reset;" },
	[CLUSTER_FEWER_BITS] = { 3, ONLY(TLC_GRAY) },
	[CLUSTER_NO_OFF_STATE] = { 3, ONLY(BIT(TLC_5712)), "ti,no-off-state-diagnostics;" },
	[CLUSTER_LOCKED] = { 3, ONLY(BIT(TLC_5712)), "ti,lock-registers;" },
	[CLUSTER_FIRST_LAMP_ON] = { 3 },
	[CLUSTER_MULTICOLOR] = { 3, IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR) ? 0 : TLC_ALL },
	[CLUSTER_COLOUR_ORDER] = { 2 },
	[CLUSTER_KEEP] = { 2 },
	[CLUSTER_SPLIT_PWMS] = { 4, ONLY(BIT(TLC_5712)) },
	[CLUSTER_OTHER_GCLK] = { 2, ONLY(TLC_GRAY) },
	[CLUSTER_CAPACITANCE] = { 2, ONLY(TLC_GRAY) },
	[CLUSTER_LARGE_RESISTOR] = { 4, ONLY(TLC_GRAY) },
	[CLUSTER_BUS_HABITS] = { 2 },
	[CLUSTER_PWM_HABITS] = { 2 },
	[CLUSTER_BACKLIGHT] = { 6, LACKING_WITHOUT(BACKLIGHT), TLC_BACKLIGHT },
	[CLUSTER_COOLING] = { 6, LACKING_WITHOUT(COOLING), TLC_COOLING },
	[CLUSTER_GPIOS] = { 6, LACKING_WITHOUT(GPIO) | TLC_WITH_LEVELS,
			    "gpio-controller; #gpio-cells = <2>;" },
	[CLUSTER_CELL] = { 3, LACKING_WITHOUT(NVMEM) | ONLY(TLC_WITH_DC) },
	[CLUSTER_SCK_GPIO] = { 0, ONLY(TLC_WITH_GAIN), "sck-gpios = <&gpio 39 0>;" },
};

/* Any one of these takes a TLC5916's gain and verdicts away. */
#define CLUSTER_ON_OFF_ONLY	(BIT(CLUSTER_CS_LATCH) | BIT(CLUSTER_NO_BLANK) | \
				 BIT(CLUSTER_DIMMED) | BIT(CLUSTER_BYTE_WIDE) | \
				 BIT(CLUSTER_GPIOS) | CLUSTER_SCALED)

static u32 roll(struct cluster *c, u32 n)
{
	return tlc_roll(&c->dice, n);
}

u32 cluster_roll_options(struct cluster *c)
{
	u32 options = 0;

	for (unsigned int option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (cluster_choices[option].one_in && !roll(c, cluster_choices[option].one_in))
			options |= BIT(option);

	if (tlc_is(c->rig, TLC_591X) && roll(c, 2)) {
		if (options & (BIT(CLUSTER_BYTE_WIDE) | BIT(CLUSTER_NO_BLANK)))
			options |= BIT(CLUSTER_SCK_GPIO);
		options &= ~CLUSTER_ON_OFF_ONLY;
	}
	return options;
}

static __printf(2, 3) void cluster_add(struct cluster *c, const char *fmt, ...)
{
	size_t len = strlen(c->description);
	va_list args;

	va_start(args, fmt);
	vscnprintf(c->description + len, sizeof(c->description) - len, fmt, args);
	va_end(args);
}

const char *cluster_dimmer(const struct cluster *c, unsigned int n)
{
	static const char *const files[TLC_NUM_CHIPS][CLUSTER_DIMMERS] = {
		[TLC_5712] = { "dimmer_pwm0", "dimmer_pwm1" },
		[TLC_5816] = { "dimmer_g1", "dimmer_g2" },
		[TLC_5916 ... TLC_5927] = { "dimmer_oe" },
		[TLC_598 ... TLC_596] = { "dimmer_g" },
	};

	if (!cluster_has(c, CLUSTER_DIMMED) && (n || !tlc_is(c->rig, BIT(TLC_5712))))
		return NULL;
	return n < CLUSTER_DIMMERS ? files[c->rig->chip->id][n] : NULL;
}

bool cluster_has_gain(const struct cluster *c)
{
	return tlc_is(c->rig, TLC_WITH_GAIN) && !(c->options & CLUSTER_ON_OFF_ONLY);
}

bool cluster_reaches(const struct cluster *c, unsigned int n, int address)
{
	return !cluster_has(c, CLUSTER_SPLIT_PWMS) || address / 0x100 % 2 == n;
}

static void cluster_choose_options(struct cluster *c, u32 options)
{
	c->options = options;
	for (unsigned int option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (tlc_is(c->rig, cluster_choices[option].lacking))
			c->options &= ~BIT(option);

	if (cluster_has(c, CLUSTER_CS_LATCH))
		c->options &= ~BIT(CLUSTER_SLEEPING_LATCH);
	if (cluster_has(c, CLUSTER_NO_ERR))
		c->options &= ~BIT(CLUSTER_EDGE_ERR);
	if (!cluster_has(c, CLUSTER_MULTICOLOR))
		c->options &= ~BIT(CLUSTER_COLOUR_ORDER);
	if (cluster_has(c, CLUSTER_GPIOS))
		c->options &= ~(BIT(CLUSTER_DIMMED) | CLUSTER_SCALED);
	if (cluster_has(c, CLUSTER_SPLIT_PWMS) ||
	    (c->options & CLUSTER_SCALED && tlc_is(c->rig, TLC_ON_OFF)))
		c->options |= BIT(CLUSTER_DIMMED);
	/* The dimmers are on the pins that would blank. */
	if (cluster_has(c, CLUSTER_DIMMED) && tlc_is(c->rig, TLC_WITH_BLANK))
		c->options |= BIT(CLUSTER_NO_BLANK);
}

static void cluster_choose_bus(struct cluster *c)
{
	bool cs_latch = cluster_has(c, CLUSTER_CS_LATCH);

	c->bus = (struct tlc_sim_bus){
		.byte_wide = cluster_has(c, CLUSTER_BYTE_WIDE) || cluster_has(c, CLUSTER_SCK_GPIO),
		.max_transfer = cluster_has(c, CLUSTER_SHORT_TRANSFERS) ? CLUSTER_SHORT_BYTES : 0,
		.wire_time = TLC_SIM_INSTANT,
	};
	if (cluster_has(c, CLUSTER_SCK_GPIO)) {
		c->bus.sck_muxed = roll(c, 2) && IS_ENABLED(CONFIG_PINMUX);
		c->bus.mosi_rests_low = !roll(c, 3);
		c->bus.mosi_rests_high = !roll(c, 3);
	}
	if (!cluster_has(c, CLUSTER_BUS_HABITS))
		return;

	c->bus.late_sampling = !roll(c, 3);
	/* As the latch, such a chip select leaves a chain of no use at all. */
	c->bus.cs_drops = !roll(c, 3) && !cs_latch;
	/* LE is a transparent latch, and chip select rests high. */
	c->bus.sck_floats = !roll(c, 3) && !(cs_latch && tlc_is(c->rig, TLC_591X));
	c->bus.async_neighbours = !roll(c, 3);
	c->bus.returns_early = !roll(c, 3);
	c->bus.real_hz = roll(c, 3) ? 0 : 300000 + roll(c, 700000);
	/* Transfers that sleep let a fault come in the middle of one, but cost more to simulate. */
	if (!roll(c, 6))
		c->bus.wire_time = TLC_SIM_SLEEP;
	/* No real bus is slow and yet takes no time, and under a PWM on OE that time matters. */
	if (c->bus.real_hz && tlc_is(c->rig, TLC_591X) && cluster_has(c, CLUSTER_DIMMED))
		c->bus.wire_time = TLC_SIM_SLEEP;
}

static void cluster_choose_pwm(struct cluster *c)
{
	c->pwm = (struct tlc_sim_pwm){ };
	if (!cluster_has(c, CLUSTER_PWM_HABITS))
		return;

	c->pwm.no_invert = !roll(c, 2);
	c->pwm.no_readback = !roll(c, 2);
	c->pwm.request_stops = c->pwm.no_readback && roll(c, 2);
	c->pwm.step_ns = roll(c, 3) ? 0 : 100;

	switch (roll(c, 5)) {
	case 0:
		c->pwm.refuses_suspend = true;
		break;
	case 1:
		c->pwm.stops_low = true;
		break;
	case 2:
		/* It would feed chips whose VCC is off, and no driver could prevent that. */
		c->pwm.stops_high = !cluster_has(c, CLUSTER_SUPPLIES);
		break;
	}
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

static void cluster_add_gclk(struct cluster *c)
{
	static const u32 periods[] = { 125, 250, 500, 1000 };

	c->gclk_ns = c->rig->chip->pwm_period_ns;
	if (cluster_has(c, CLUSTER_OTHER_GCLK))
		c->gclk_ns = periods[roll(c, ARRAY_SIZE(periods))];

	if (cluster_has(c, CLUSTER_CLOCK)) {
		tlc_sim_set_clock_rate(c->rig->sim, NSEC_PER_SEC / c->gclk_ns);
		return;
	}

	/* A PWM that rounds cannot make the fastest clock. */
	if (c->pwm.step_ns)
		c->gclk_ns = max(c->gclk_ns, 250U);
	cluster_add(c, "pwms = <&pwm %u %u 0>; ", 8 * c->rig->slot, c->gclk_ns);
}

static void cluster_add_wiring(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;

	for (unsigned int option = 0; option < CLUSTER_NUM_OPTIONS; option++)
		if (cluster_has(c, option) && cluster_choices[option].property)
			cluster_add(c, "%s ", cluster_choices[option].property);

	cluster_add(c, "poll-interval = <%u>; ",
		    cluster_has(c, CLUSTER_POLLED) ? CLUSTER_POLL_MS : 0);
	if (cluster_has(c, CLUSTER_SLEEPING_LATCH))
		cluster_add(c, "latch-gpios = <&expander %u GPIO_ACTIVE_HIGH>; ", rig->slot);
	if (cluster_has(c, CLUSTER_DIMMED))
		cluster_add_dimmers(c);
	if (tlc_is(rig, TLC_GRAY))
		cluster_add_gclk(c);
	if (c->bus.late_sampling && tlc_is(rig, TLC_GRAY | TLC_591X))
		cluster_add(c, "spi-cpol; ");

	c->ohms = rig->chip->ohms;
	if (cluster_has(c, CLUSTER_LARGE_RESISTOR)) {
		c->ohms = 4 * rig->chip->ohms;
		cluster_add(c, "ti,iref-ohms = <%u>; ", c->ohms);
	}

	c->max_level = rig->chip->max_brightness;
	if (cluster_has(c, CLUSTER_FEWER_BITS)) {
		c->max_level = roll(c, 2) ? 255 : 1023;
		cluster_add(c, "ti,grayscale-bits = <%d>; ", fls(c->max_level));
	}
}

/* Take one of @chip's outputs that *@taken, a mask of those that can be judged, lacks. */
static int cluster_pick_output(struct cluster *c, unsigned int chip, u32 *taken)
{
	unsigned int n;

	do {
		n = roll(c, hweight32(c->rig->chip->judged));
	} while (*taken & BIT(n));

	*taken |= BIT(n);
	return tlc_address(c->rig, chip, n);
}

/* From a quarter of the full current to nearly all of it. */
static u32 cluster_roll_limit(struct cluster *c)
{
	return (5100 + roll(c, 13900)) * c->rig->chip->ohms / c->ohms;
}

static void cluster_choose_lamp(struct cluster *c, struct cluster_lamp *lamp, u32 *taken)
{
	struct tlc_rig *rig = c->rig;
	unsigned int chip = roll(c, rig->chips), n = lamp - c->lamps;
	bool on = !n && cluster_has(c, CLUSTER_FIRST_LAMP_ON);

	*lamp = (struct cluster_lamp){ .twin = -1 };
	lamp->address = cluster_pick_output(c, chip, &taken[chip]);
	lamp->led = lamp->address;
	lamp->retained = !roll(c, 8);
	lamp->outlasts = cluster_has(c, CLUSTER_KEEP) && roll(c, 3);
	lamp->keep = cluster_has(c, CLUSTER_KEEP) && roll(c, 3) && !on;
	lamp->no_pull_up = tlc_is(rig, BIT(TLC_5712)) && !roll(c, 4);

	if (n == CLUSTER_LAMPS - 1 && !tlc_is(rig, BIT(TLC_5816) | TLC_59X))
		lamp->twin = cluster_pick_output(c, chip, &taken[chip]);
	if ((tlc_is(rig, TLC_WITH_DC) || cluster_has_gain(c)) && !roll(c, 3))
		lamp->limit = cluster_roll_limit(c) * (lamp->twin < 0 ? 1 : 2);

	if (cluster_has(c, CLUSTER_MULTICOLOR) && n > 1 && n <= CLUSTER_COLOURS) {
		lamp->led = lamp[-1].led;
		lamp->retained = lamp[-1].retained;
		lamp->outlasts = lamp[-1].outlasts;
		lamp->keep = lamp[-1].keep;
	}
}

static void cluster_add_states(struct cluster *c, const struct cluster_lamp *lamp)
{
	if (lamp->retained)
		cluster_add(c, "retain-state-suspended; ");
	if (lamp->outlasts)
		cluster_add(c, "retain-state-shutdown; ");
	if (lamp->keep)
		cluster_add(c, "default-state = \"keep\"; ");
	if (lamp == c->lamps && cluster_has(c, CLUSTER_FIRST_LAMP_ON))
		cluster_add(c, TLC_ON " ");
}

static void cluster_add_lamp(struct cluster *c, const struct cluster_lamp *lamp)
{
	static const char *const colours[CLUSTER_COLOURS] = { "RED", "GREEN", "BLUE" };

	cluster_add(c, "led@%x { reg = <0x%x>; %s", lamp->address, lamp->address,
		    c->rig->chip->led_properties);
	if (cluster_is_colour(c, lamp))
		cluster_add(c, "color = <LED_COLOR_ID_%s>; ", colours[lamp - c->lamps - 1]);
	else
		cluster_add_states(c, lamp);

	if (lamp->no_pull_up)
		cluster_add(c, "ti,no-pull-up; ");
	if (cluster_has(c, CLUSTER_SPLIT_PWMS))
		cluster_add(c, "ti,pwm-input = <%d>; ", cluster_reaches(c, 1, lamp->address));
	if (lamp->twin >= 0)
		cluster_add(c, "led-sources = <0x%x 0x%x>; ", lamp->address, lamp->twin);
	if (lamp->limit)
		cluster_add(c, "led-max-microamp = <%u>; ", lamp->limit);
	cluster_add(c, "}; ");
}

static void cluster_add_multicolor(struct cluster *c)
{
	struct cluster_lamp *first = &c->lamps[1];
	unsigned int n;

	cluster_add(c, "multi-led@%x { reg = <0x%x>; color = <LED_COLOR_ID_RGB>; ", first->led,
		    first->led);
	cluster_add(c, "function = \"status\"; #address-cells = <1>; #size-cells = <0>; ");
	cluster_add_states(c, first);

	for (n = 0; n < CLUSTER_COLOURS; n++)
		c->colours[n] = first + n;
	if (cluster_has(c, CLUSTER_COLOUR_ORDER)) {
		for (n = CLUSTER_COLOURS - 1; n; n--) {
			unsigned int other = roll(c, n + 1);

			swap(c->colours[n], c->colours[other]);
		}
		cluster_add(c, "led-sources = <0x%x 0x%x 0x%x>; ", c->colours[0]->address,
			    c->colours[1]->address, c->colours[2]->address);
	}

	for (n = 0; n < CLUSTER_COLOURS; n++)
		cluster_add_lamp(c, first + n);
	cluster_add(c, "}; ");
}

/* The bytes of slots with no LED are anybody's. */
static void cluster_add_cell(struct cluster *c)
{
	struct tlc_rig *rig = c->rig;
	u8 bytes[CLUSTER_MAX_SLOTS];

	prandom_bytes_state(&c->dice, bytes, sizeof(bytes));
	cluster_for_each_lamp(c) {
		lamp->cell = roll(c, tlc_is(rig, TLC_GRAY) ? 128 : 256);
		bytes[tlc_frame_slot(rig, lamp->address)] = lamp->cell;
	}

	cluster_add(c, "nvmem-cells = <%u>; nvmem-cell-names = \"dot-correction\"; ",
		    tlc_fit_eeprom(rig, bytes, tlc_frame_slots(rig), ""));
}

/* What the description does not tell. */
static void cluster_solder(struct cluster *c)
{
	static const u32 picofarads[] = { 30, 150, 470, 1000 };
	struct tlc_sim_chain *chain = c->rig->chain;

	if (cluster_has(c, CLUSTER_SPLIT_PWMS)) {
		tlc_sim_wire_pwm_to(chain, TLCM_PWM0, BIT(0) | BIT(2));
		tlc_sim_wire_pwm_to(chain, TLCM_PWM1, BIT(1));
	}

	if (cluster_has(c, CLUSTER_CAPACITANCE)) {
		c->picofarads = picofarads[roll(c, ARRAY_SIZE(picofarads))];
		tlc_sim_set_capacitance(chain, c->picofarads);
	}
}

void cluster_describe(struct cluster *c, u32 options)
{
	u32 taken[CLUSTER_MAX_CHIPS] = { };

	cluster_choose_options(c, options);
	cluster_choose_bus(c);
	cluster_choose_pwm(c);
	tlc_sim_set_bus(c->rig->sim, &c->bus);
	tlc_sim_set_pwm(c->rig->sim, &c->pwm);

	c->description[0] = '\0';
	cluster_add_wiring(c);
	if (cluster_follows_vsync(c))
		cluster_add(c, "vsync-gpios = <&gpio %u 0>;", CLUSTER_VSYNC_GPIO);
	if (IS_ENABLED(CONFIG_LEDS_TLC_FAIL_SAFE))
		cluster_add(c, "ti,fail-safe = \"on\";");
	cluster_for_each_lamp(c)
		cluster_choose_lamp(c, lamp, taken);
	for (unsigned int n = 0; n < CLUSTER_LINES && cluster_has(c, CLUSTER_GPIOS); n++) {
		unsigned int chip = roll(c, c->rig->chips);

		c->lines[n].exists = true;
		c->lines[n].address = cluster_pick_output(c, chip, &taken[chip]);
	}
	if (cluster_has(c, CLUSTER_CELL))
		cluster_add_cell(c);

	cluster_for_each_lamp(c) {
		if (!cluster_is_colour(c, lamp))
			cluster_add_lamp(c, lamp);
		else if (lamp->address == lamp->led)
			cluster_add_multicolor(c);
	}

	tlc_rig_describe(c->rig, "%s", c->description);
	cluster_solder(c);
}
