/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI daisy-chained SPI LED drivers: a chain, as the core knows it.
 *
 * Each part of the core keeps its state to itself. Their locks, outermost first:
 *
 *   the scan's		one scan or self-test at a time, its waits included
 *   the ERR line's
 *   the reader's	one reading at a time, but for its waits for the chips
 *   the chain's	the chips and all that describes them; held for frames, not waits
 *   the SPI bus lock
 *   the picture's, and the verdicts' report lock
 *
 * The verdicts' record lock is never taken under the chain's, so that sending
 * events does not hold up the light.
 */
#ifndef __LEDS_TLC_CHAIN_H
#define __LEDS_TLC_CHAIN_H

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spi/spi.h>

#include "tlc.h"

/* What an LED shows once a keepalive has been missed. */
enum tlc_fail_safe {
	TLC_FAIL_SAFE_NONE,
	TLC_FAIL_SAFE_OFF,
	TLC_FAIL_SAFE_ON,
	TLC_FAIL_SAFE_BLINK,
};

/**
 * struct tlc_led - the description of one LED
 * @cdev: its class device, which only the classes may touch
 * @chain: its chain
 * @node: its firmware node, or NULL; for use during probe
 * @lamps: its lamps: one, or one for each colour
 * @max_brightness: the highest level; the LED core lets firmware change its copy
 * @first_brightness: the level that it starts at, unless @keep
 * @num_lamps: the length of @lamps
 * @fail_safe: an &enum tlc_fail_safe
 * @multicolor: its node has components, even if only one
 * @keep: it starts at the light that a boot loader left, which may be none
 * @retain_suspended: it stays lit during suspend
 * @retain_shutdown: it stays lit after shutdown and unbind
 */
struct tlc_led {
	struct led_classdev *cdev;
	struct tlc_chain *chain;
	struct fwnode_handle *node;
	struct tlc_lamp *lamps;
	u16 max_brightness;
	u16 first_brightness;
	u8 num_lamps;
	u8 fail_safe;
	bool multicolor;
	bool keep;
	bool retain_suspended;
	bool retain_shutdown;
};

/* A chain, and the way from it to each part's own state. */
struct tlc_core {
	struct tlc_chain chain;
	struct mutex lock; /* the chips, and @chain */
	struct tlc_led *leds; /* ended by an empty one */
	struct tlc_led *leds_end;
	struct ratelimit_state log_limit;

	struct tlc_verdicts *verdicts;
	struct tlc_bus *bus;
	struct tlc_dimmers *dimmers;
	struct tlc_power *power;
	struct tlc_picture *picture;
	struct tlc_scale *scale;
	struct tlc_flush *flush;
	struct tlc_reader *reader;
	struct tlc_scan *scan;
	struct tlc_err *err;
	struct tlc_clock *clock;
	struct tlc_vsync *vsync;
	struct tlc_keepalive *keepalive;
};

static inline struct tlc_core *tlc_core(const struct tlc_chain *chain)
{
	return container_of(chain, struct tlc_core, chain);
}

DEFINE_GUARD(tlc, struct tlc_chain *, mutex_lock(&tlc_core(_T)->lock),
	     mutex_unlock(&tlc_core(_T)->lock))

#define tlc_for_each_led(_chain) \
	for (struct tlc_led *led = tlc_core(_chain)->leds; led->chain; led++)

static inline unsigned int tlc_num_outputs(const struct tlc_chain *chain)
{
	return chain->num_chips * chain->desc->num_slots;
}

/* The dimming input of an output. Unless lamps choose, the inputs share the outputs evenly. */
static inline unsigned int tlc_input_of(const struct tlc_chain *chain, unsigned int index)
{
	const struct tlc_desc *desc = chain->desc;

	return desc->maps_dimmers ? chain->outputs[index].lamp->input :
				    tlc_slot_of(chain, index) * desc->num_dimmers / desc->num_slots;
}

static inline bool tlc_can_have_lines(const struct tlc_desc *desc)
{
	return IS_ENABLED(CONFIG_LEDS_TLC_GPIO) && desc->max_brightness == 1;
}

/* A refresh that finds nothing is not worth a blink, unless a reset lights random LEDs. */
static inline bool tlc_can_poll(const struct tlc_chain *chain)
{
	return chain->readable || !chain->scan_blinks || chain->desc->starts_random;
}

/* ERR says only that there is something to read. */
static inline bool tlc_has_err(const struct tlc_chain *chain)
{
	return chain->desc->has_err && chain->readable && chain->spi->irq > 0;
}

/* Whether a scan can find more than a broken link, and leaves the light alone. */
static inline bool tlc_reports_faults(const struct tlc_chain *chain)
{
	return chain->chip_faults & ~BIT(TLC_LINK);
}

/* An operation's report has no findings between calls, as the core takes them out. */
static inline void tlc_report_begin(struct tlc_report *report, enum tlc_purpose purpose)
{
	*report = (struct tlc_report) { .purpose = purpose, .chips = report->chips };
}

const char *tlc_read_string(const struct fwnode_handle *node, const char *property);
bool tlc_has_gpio(const struct tlc_chain *chain, const char *name);
bool tlc_node_is_enabled(struct fwnode_handle *node);
bool tlc_is_led_node(struct fwnode_handle *node);
bool tlc_is_multicolor(struct fwnode_handle *node);
int tlc_describe_chain(struct tlc_chain *chain);
int tlc_describe_leds(struct tlc_chain *chain);
void tlc_hint_unused(struct tlc_chain *chain, bool accepted);

#endif
