// SPDX-License-Identifier: GPL-2.0-only
/*
 * Put chips on the board for an SPI device. Each property is taken from the
 * node under "hardware" that is named after the device, or else from the
 * device's own node. What makes no sense is left unwired: refusing a bad
 * description is the driver's job.
 */

#include <linux/of.h>
#include <linux/of_irq.h>
#include <linux/slab.h>

#include "board.h"

#define SIM_POWER_UP_NS		NSEC_PER_MSEC

struct sim_plan {
	struct tlc_sim *sim;
	struct tlc_sim_chain *chain;
	struct device_node *hardware;
	struct device_node *told;
};

static struct device_node *sim_source(const struct sim_plan *plan, const char *property)
{
	return of_find_property(plan->hardware, property, NULL) ? plan->hardware : plan->told;
}

static bool sim_has(const struct sim_plan *plan, const char *property)
{
	return of_find_property(sim_source(plan, property), property, NULL);
}

static void sim_read_u32(const struct sim_plan *plan, const char *property, unsigned int index,
			 u32 *value)
{
	of_property_read_u32_index(sim_source(plan, property), property, index, value);
}

/* The net that a specifier names, if it is one of the board's. Drops the specifier's node. */
static struct sim_net *sim_resolve(struct tlc_sim *sim, struct of_phandle_args *spec)
{
	static const struct {
		unsigned int first;
		unsigned int count;
	} providers[] = {
		[SIM_NODE_GPIO] = { SIM_GPIO0, SIM_BANK_GPIOS },
		[SIM_NODE_EXPANDER] = { SIM_EXPANDER0, SIM_BANK_GPIOS },
		[SIM_NODE_PWM] = { SIM_PWM0, SIM_PWMS },
		[SIM_NODE_GCLK] = { SIM_GCLK, 1 },
		[SIM_NODE_VCC] = { SIM_VCC, 1 },
		[SIM_NODE_VLED] = { SIM_VLED, 1 },
	};
	unsigned int n = spec->args_count ? spec->args[0] : 0;
	struct sim_net *net = NULL;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(providers); i++)
		if (spec->np == sim->nodes[i] && n < providers[i].count)
			net = &sim->nets[providers[i].first + n];

	of_node_put(spec->np);
	return net;
}

static struct sim_net *sim_lookup(struct tlc_sim *sim, struct device_node *np,
				  const char *property, const char *cells, unsigned int index)
{
	struct of_phandle_args spec;

	if (!np || of_parse_phandle_with_args(np, property, cells, index, &spec))
		return NULL;
	return sim_resolve(sim, &spec);
}

static struct sim_net *sim_plan_net(const struct sim_plan *plan, const char *property,
				    const char *cells, unsigned int index)
{
	return sim_lookup(plan->sim, sim_source(plan, property), property, cells, index);
}

static struct sim_net *sim_plan_gpio(const struct sim_plan *plan, const char *property,
				     unsigned int index)
{
	return sim_plan_net(plan, property, "#gpio-cells", index);
}

static struct sim_net *sim_bus_gpio(struct tlc_sim *sim, struct spi_device *spi,
				    const char *property, unsigned int index)
{
	return sim_lookup(sim, spi->controller->dev.of_node, property, "#gpio-cells", index);
}

/* On the board's controller, or on one that bit-bangs the board's GPIOs. */
bool sim_is_on_board(struct tlc_sim *sim, struct spi_device *spi)
{
	return spi->controller == sim->ctlr || sim_bus_gpio(sim, spi, "sck-gpios", 0);
}

static void sim_wire_bus(const struct sim_plan *plan, struct spi_device *spi)
{
	struct sim_net **nets = plan->chain->nets;
	unsigned int cs = spi_get_chipselect(spi, 0);
	struct tlc_sim *sim = plan->sim;
	u32 rx_width = 1;
	unsigned int i;

	nets[TLC_SIM_CS] = sim_bus_gpio(sim, spi, "cs-gpios", cs);
	if (spi->controller == sim->ctlr) {
		struct sim_net *sck_gpio = sim_plan_gpio(plan, "sck-gpios", 0);

		if (sck_gpio)
			sck_gpio->on_sck = true;
		nets[TLCM_SCK] = &sim->nets[SIM_SCK];
		nets[TLCM_SDI] = &sim->nets[SIM_MOSI];
		nets[TLC_SIM_MISO] = &sim->nets[SIM_MISO];
		if (!nets[TLC_SIM_CS] && cs < SIM_CHIP_SELECTS)
			nets[TLC_SIM_CS] = &sim->nets[SIM_CS0 + cs];
	} else {
		nets[TLCM_SCK] = sim_bus_gpio(sim, spi, "sck-gpios", 0);
		nets[TLCM_SDI] = sim_bus_gpio(sim, spi, "mosi-gpios", 0);
		nets[TLC_SIM_MISO] = sim_bus_gpio(sim, spi, "miso-gpios", 0);
	}

	sim_read_u32(plan, "spi-rx-bus-width", 0, &rx_width);
	if (!rx_width)
		nets[TLC_SIM_MISO] = NULL;
	for (i = 0; i < plan->chain->count; i++)
		tlcm_set_write_only(plan->chain->chips[i], !nets[TLC_SIM_MISO]);

	/* A chain with no chip select is always selected. */
	plan->chain->cs_high = sim_has(plan, "spi-cs-high");
	plan->chain->rest[TLC_SIM_CS].high = plan->chain->cs_high == !nets[TLC_SIM_CS];

	nets[TLCM_LATCH] = sim_plan_gpio(plan, "latch-gpios", 0);
	if (!nets[TLCM_LATCH]) {
		nets[TLCM_LATCH] = nets[TLC_SIM_CS];
		plan->chain->rest[TLCM_LATCH] = plan->chain->rest[TLC_SIM_CS];
	}
}

static void sim_wire_pwms(const struct sim_plan *plan)
{
	static const char *const inputs[TLCM_NUM_PINS][3] = {
		[TLCM_BLANK] = { "g1", "oe", "g" },
		[TLCM_G2] = { "g2" },
		[TLCM_GCLK] = { "gclk" },
		[TLCM_PWM0] = { "pwm0" },
		[TLCM_PWM1] = { "pwm1" },
		[TLCM_PWM2] = { "pwm2" },
		[TLCM_PWM3] = { "pwm3" },
		[TLCM_PWM4] = { "pwm4" },
		[TLCM_PWM5] = { "pwm5" },
	};
	struct device_node *np = sim_source(plan, "pwm-names");
	struct tlc_sim_chain *chain = plan->chain;
	unsigned int pin, i;
	int index;

	for (pin = 0; pin < TLCM_NUM_PINS; pin++) {
		for (i = 0; i < ARRAY_SIZE(inputs[pin]) && inputs[pin][i]; i++) {
			index = of_property_match_string(np, "pwm-names", inputs[pin][i]);
			if (index >= 0)
				chain->nets[pin] = sim_plan_net(plan, "pwms", "#pwm-cells", index);
		}
	}

	/* The chip pulls these up, which is dark. A board grounds those that it does not drive. */
	for (pin = TLCM_PWM0; pin <= TLCM_PWM5; pin++)
		chain->rest[pin].high = chain->nets[pin] || sim_has(plan, "floating-pwm-inputs");
}

static void sim_wire_clock(const struct sim_plan *plan)
{
	struct tlc_sim_chain *chain = plan->chain;
	struct device_node *np;
	u32 hz = 0;

	if (!chain->nets[TLCM_GCLK])
		chain->nets[TLCM_GCLK] = sim_plan_net(plan, "clocks", "#clock-cells", 0);
	if (chain->nets[TLCM_GCLK])
		return;

	/* Somebody else's clock, such as a fixed-clock, always runs. */
	np = of_parse_phandle(sim_source(plan, "clocks"), "clocks", 0);
	of_property_read_u32(np, "clock-frequency", &hz);
	of_node_put(np);
	chain->rest[TLCM_GCLK] = sim_clock_wave(hz);
}

static void sim_wire_gate(struct tlc_sim_chain *chain, unsigned int pin, struct sim_net *gpio)
{
	if (chain->nets[pin])
		chain->gates[pin] = gpio;
	else
		chain->nets[pin] = gpio;

	/* A gate that the host can drive is pulled dark; any other is tied lit. */
	chain->rest[pin].high = chain->type->blank_dark_level == !!chain->nets[pin];
}

static void sim_wire_gates(const struct sim_plan *plan)
{
	struct sim_net *first = sim_plan_gpio(plan, "blank-gpios", 0);
	struct sim_net *second = sim_plan_gpio(plan, "blank-gpios", 1);
	struct sim_net *enable = sim_plan_gpio(plan, "enable-gpios", 0);
	struct tlc_sim_chain *chain = plan->chain;
	struct sim_net **nets = chain->nets;

	/* To gpio-74x164, OE is the enable pin. */
	if (!first && !sim_has_signal(chain, TLCM_EN))
		first = enable;

	/* One GPIO serves both gates; if just one of them has a PWM, it serves the other. */
	if (!second && sim_has_signal(chain, TLCM_G2)) {
		if (nets[TLCM_BLANK] || !nets[TLCM_G2])
			second = first;
		if (nets[TLCM_BLANK] && !nets[TLCM_G2])
			first = NULL;
	}
	sim_wire_gate(chain, TLCM_BLANK, first);
	sim_wire_gate(chain, TLCM_G2, second);

	nets[TLCM_EN] = enable;
	chain->rest[TLCM_EN].high = !!enable;
	nets[TLCM_CLR] = sim_plan_gpio(plan, "reset-gpios", 0);
	chain->rest[TLCM_CLR].high = true;
}

static void sim_wire_supply(const struct sim_plan *plan, unsigned int pin, const char *property)
{
	plan->chain->nets[pin] = sim_plan_net(plan, property, NULL, 0);
	plan->chain->rest[pin].high = !plan->chain->nets[pin];
}

static void sim_wire_err(const struct sim_plan *plan)
{
	struct device_node *np = sim_source(plan, "interrupts-extended");
	struct of_phandle_args spec;

	if (of_irq_parse_one(np, 0, &spec))
		return;

	if (spec.np == plan->sim->nodes[SIM_NODE_GPIO])
		plan->chain->nets[TLC_SIM_ERR] = sim_resolve(plan->sim, &spec);
	else
		of_node_put(spec.np);
}

static const struct tlcm_type *sim_plan_type(const struct sim_plan *plan)
{
	const struct tlcm_type *type = NULL;
	const char *name;
	int i = 0;

	if (!of_property_read_string(plan->hardware, "chip", &name)) {
		type = tlcm_find_type(name);
		if (!type)
			dev_err(plan->sim->dev, "%pOF: chip \"%s\" is unknown\n", plan->hardware,
				name);
		return type;
	}

	if (of_device_is_compatible(plan->told, "fairchild,74hc595"))
		return &tlcm_tlc5916;

	while (!type && !of_property_read_string_index(plan->told, "compatible", i++, &name))
		if (str_has_prefix(name, "ti,"))
			type = tlcm_find_type(name + strlen("ti,"));
	return type;
}

static u32 sim_read_readings(struct device_node *np)
{
	u32 readings = 0;
	unsigned int i;

	for (i = 0; i < TLCM_NUM_READINGS; i++)
		if (of_property_match_string(np, "readings", tlcm_reading_names[i]) >= 0)
			readings |= BIT(i);
	return readings;
}

static int sim_fit_chips(const struct sim_plan *plan)
{
	struct tlc_sim_chain *chain = plan->chain;
	size_t size = ALIGN(chain->type->size, sizeof(u64));
	u32 readings = sim_read_readings(plan->hardware);
	u64 now = ktime_get_ns();
	u32 count = 1, ohms = 0, picofarads = 0;
	unsigned int i;
	void *memory;

	sim_read_u32(plan, "registers-number", 0, &count);
	sim_read_u32(plan, "#daisy-chained-devices", 0, &count);
	sim_read_u32(plan, "pin-picofarads", 0, &picofarads);
	chain->count = clamp_val(count, 1, TLC_SIM_MAX_CHIPS);

	memory = kvcalloc(chain->count, size, GFP_KERNEL);
	if (!memory)
		return -ENOMEM;

	for (i = 0; i < chain->count; i++) {
		chain->chips[i] = memory + i * size;
		tlcm_init(chain->chips[i], chain->type, now);
		tlcm_set_readings(chain->chips[i], readings, now);
		tlcm_set_capacitance(chain->chips[i], picofarads, now);
		if (i)
			tlcm_connect(chain->chips[i - 1], chain->chips[i]);

		/* The last resistor given stands for the rest. */
		sim_read_u32(plan, "ti,iref-ohms", i, &ohms);
		if (ohms)
			tlcm_set_resistor(chain->chips[i], ohms, now);
	}
	return 0;
}

/* The chips start from reset with every input settled, and with nothing counted. */
static void sim_power_up(struct tlc_sim_chain *chain)
{
	struct tlc_sim *sim = chain->sim;
	unsigned int i;

	guard(sim)(sim);
	list_add_tail(&chain->link, &sim->chains);

	for (i = 0; i < TLC_SIM_NUM_SIGNALS; i++) {
		if (!sim_has_signal(chain, i)) {
			chain->nets[i] = NULL;
			chain->gates[i] = NULL;
			continue;
		}
		if (chain->nets[i] && (i == TLCM_SCK || i == TLCM_SDI || i == TLC_SIM_CS))
			chain->nets[i]->bit_banged = true;
		if (i < TLCM_NUM_PINS)
			chain->seen[i].high = tlcm_get_pin(chain->chips[0], i, sim->now);
		if (i <= TLC_SIM_CS)
			sim_refresh_signal(chain, i);
	}

	for (i = 0; i < chain->count; i++)
		tlcm_brown_out(chain->chips[i], sim->now);
	sim_pass_time(sim, SIM_POWER_UP_NS);

	chain->counters = (struct tlc_sim_counters){ };
	for (i = 0; i < chain->count; i++) {
		chain->chips[i]->counters = (struct tlcm_counters){ };
		tlcm_mark(chain->chips[i], sim->now);
	}
	sim_irq_update(sim);
}

/* "pwm0-chips = <0 2>" wires that input to those chips alone. */
static void sim_narrow_pwms(const struct sim_plan *plan)
{
	unsigned int pin, i;
	char property[16];
	u64 chips;
	u32 chip;

	for (pin = TLCM_PWM0; pin <= TLCM_PWM5; pin++) {
		snprintf(property, sizeof(property), "%s-chips", sim_signal_name(pin));
		chips = 0;
		for (i = 0; !of_property_read_u32_index(plan->hardware, property, i, &chip); i++)
			chips |= BIT_ULL(chip % TLC_SIM_MAX_CHIPS);
		if (chips)
			tlc_sim_wire_pwm_to(plan->chain, pin, chips);
	}
}

/* An LED's "led-sources" are in parallel. Those of a "multi-led" only order its colours. */
static void sim_join_sources(struct tlc_sim_chain *chain, struct device_node *np)
{
	u32 outputs[TLC_SIM_MAX_CHIPS] = { };
	unsigned int i;
	u32 address;

	for (i = 0; !of_property_read_u32_index(np, "led-sources", i, &address); i++)
		if (SIM_CHIP(address) < chain->count && SIM_OUTPUT(address) < TLCM_MAX_OUTPUTS)
			outputs[SIM_CHIP(address)] |= BIT(SIM_OUTPUT(address));

	for (i = 0; i < chain->count; i++)
		if (outputs[i])
			tlc_sim_join_outputs(chain, i, outputs[i]);
}

static void sim_wire_leds(struct tlc_sim_chain *chain, struct device_node *parent)
{
	struct device_node *np;

	for_each_available_child_of_node(parent, np) {
		if (of_node_name_eq(np, "led"))
			sim_join_sources(chain, np);
		else
			sim_wire_leds(chain, np);
	}
}

static void sim_set_voltages(const struct sim_plan *plan)
{
	u32 mv[2];

	if (!of_property_read_u32_array(plan->hardware, "millivolts", mv, ARRAY_SIZE(mv)) &&
	    tlc_sim_set_voltages(plan->chain, mv[0], mv[1]))
		dev_err(plan->sim->dev, "%pOF: millivolts are out of range\n", plan->hardware);
}

static int sim_build(struct sim_plan *plan, struct spi_device *spi)
{
	const struct tlcm_type *type = sim_plan_type(plan);
	struct tlc_sim_chain *chain;
	int ret;

	if (!type)
		return 0;

	chain = kzalloc_obj(*chain);
	if (!chain)
		return -ENOMEM;

	chain->sim = plan->sim;
	chain->type = type;
	strscpy(chain->name, dev_name(&spi->dev), sizeof(chain->name));
	plan->chain = chain;

	ret = sim_fit_chips(plan);
	if (ret) {
		kfree(chain);
		return ret;
	}

	sim_wire_bus(plan, spi);
	sim_wire_pwms(plan);
	sim_wire_clock(plan);
	sim_wire_gates(plan);
	sim_wire_supply(plan, TLCM_VCC, "vcc-supply");
	sim_wire_supply(plan, TLCM_VLED, "vled-supply");
	sim_wire_err(plan);

	sim_power_up(chain);
	sim_narrow_pwms(plan);
	sim_set_voltages(plan);
	sim_wire_leds(chain, plan->told);
	sim_debugfs_add_chain(chain);
	return 0;
}

/* A device that comes back finds its chips as it left them. */
void sim_wiring_add(struct tlc_sim *sim, struct spi_device *spi)
{
	struct sim_plan plan = { .sim = sim, .told = spi->dev.of_node };
	int ret;

	if (tlc_sim_find_chain(sim, dev_name(&spi->dev)))
		return;

	plan.hardware = of_get_child_by_name(sim->nodes[SIM_NODE_HARDWARE], dev_name(&spi->dev));
	ret = sim_build(&plan, spi);
	if (ret)
		dev_err(sim->dev, "no chips for %s: %pe\n", dev_name(&spi->dev), ERR_PTR(ret));
	of_node_put(plan.hardware);
}
