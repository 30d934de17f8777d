/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a test needs to put a chain on the simulated board and use it as a user
 * would: through the device tree, sysfs, uevents, the log and the light.
 *
 *	static void a_lit_led_gives_light(struct kunit *test)
 *	{
 *		struct tlc_rig *rig = tlc_rig_start(test, "led@0 { reg = <0>; };");
 *
 *		tlc_set(rig, 0, rig->chip->max_brightness);
 *		TLC_EXPECT_LIT(rig, 0);
 *	}
 *
 *	TLC_CASE(a_lit_led_gives_light, tlc_each_chip),
 *
 * A rig is torn down when its test ends. That fails the test if the chips saw a
 * protocol or timing violation, or if the driver kept a GPIO, PWM or interrupt.
 */
#ifndef TLC_HARNESS_H
#define TLC_HARNESS_H

#include <kunit/test.h>
#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/kmsg_dump.h>
#include <linux/leds.h>
#include <linux/of.h>
#include <linux/spi/spi.h>
#include <uapi/linux/uleds.h>

#include "sim/tlc-sim.h"

/* Chips and parameters */

enum tlc_chip_id {
	TLC_5724, TLC_5716, TLC_5712, TLC_5816, TLC_5916, TLC_5917, TLC_5925, TLC_5926, TLC_5927,
	TLC_5947, TLC_598, TLC_596,
	TLC_NUM_CHIPS
};

#define TLC_ALL		GENMASK(TLC_NUM_CHIPS - 1, 0)
#define TLC_GRAY	(BIT(TLC_5724) | BIT(TLC_5716))
#define TLC_NARROW	(BIT(TLC_5916) | BIT(TLC_5917))
#define TLC_WIDE	(BIT(TLC_5925) | BIT(TLC_5926) | BIT(TLC_5927))
/* The TLC5916's whole family. */
#define TLC_591X	(TLC_NARROW | TLC_WIDE)
#define TLC_WITH_GAIN	(TLC_591X & ~BIT(TLC_5925))
#define TLC_NO_SHORTS	(BIT(TLC_5916) | BIT(TLC_5925) | BIT(TLC_5926))
/* The TLC6C598 and TPIC6C596. */
#define TLC_59X		(BIT(TLC_598) | BIT(TLC_596))
#define TLC_WITH_DC	(TLC_GRAY | BIT(TLC_5712))
/* Those with a PWM of their own for each output. */
#define TLC_WITH_PWM	(TLC_GRAY | BIT(TLC_5947))
#define TLC_WITH_LEVELS	(TLC_WITH_PWM | BIT(TLC_5712))
#define TLC_ON_OFF	(TLC_ALL & ~TLC_WITH_LEVELS)
#define TLC_WITH_ERR	(TLC_WITH_DC | BIT(TLC_5816))
#define TLC_WITH_HEALTH	(TLC_WITH_ERR | TLC_WITH_GAIN)
/* Those whose current can be set, and those whose current is at least known. */
#define TLC_ADJUSTABLE	(TLC_WITH_DC | TLC_WITH_GAIN)
#define TLC_WITH_IREF	(TLC_ADJUSTABLE | BIT(TLC_5947))
#define TLC_WITH_DIMMER	(TLC_ALL & ~TLC_WITH_PWM)
/* Those that power up with a random picture. They answer nothing, not even a latch. */
#define TLC_NO_RESET	(BIT(TLC_5947) | TLC_59X)
#define TLC_WITH_BLANK	(TLC_ALL & ~BIT(TLC_5712))

/**
 * struct tlc_chip - one kind of chip
 * @id: which
 * @name: such as "tlc6c5724"
 * @slots: its 16-bit numbers in the frame file
 * @max_brightness: by default
 * @judged: BIT() of each output that an LED can be diagnosed on
 * @led_properties: what an LED's node needs for that
 * @speed_hz: the SPI clock in the default wiring
 * @ohms: ti,iref-ohms in the default wiring, or 0
 * @pwm_period_ns: of GCLK or of PWM0 in the default wiring, or 0
 */
struct tlc_chip {
	enum tlc_chip_id id;
	const char *name;
	unsigned int slots;
	unsigned int max_brightness;
	u32 judged;
	const char *led_properties;
	u32 speed_hz;
	u32 ohms;
	u32 pwm_period_ns;
};

extern const struct tlc_chip tlc_chips[TLC_NUM_CHIPS];

/**
 * struct tlc_param - the chain that a case runs on
 * @chip: its kind of chip
 * @chips: its length
 * @readings: BIT() of each &enum tlcm_reading that the models play
 */
struct tlc_param {
	const struct tlc_chip *chip;
	unsigned int chips;
	u32 readings;
};

#define TLC_PARAM(id, length)	(&(const struct tlc_param){ &tlc_chips[id], length })

enum tlc_readings {
	TLC_FIRST_READINGS,	/* only the first reading of each open point */
	TLC_EXTREME_READINGS,	/* that, then the other reading of all of them */
	TLC_EACH_READING,	/* those two, then the other reading of each by itself */
};

struct tlc_generator {
	u32 chips;
	enum tlc_readings readings;
	unsigned int lengths[8];
	unsigned int position;
	struct tlc_param param;
};

const void *tlc_generate(struct tlc_generator *generator, const void *prev, char *desc);

/* What KUnit gives a parameter generator before its description. */
#ifndef TLC_GENERATOR_ARGS
#define TLC_GENERATOR_ARGS	struct kunit *test, const void *prev
#endif

/* Define a generator over a mask of chips, an &enum tlc_readings, and chain lengths. */
#define TLC_PARAMS(name, chip_mask, reading_set, ...)					\
	static __maybe_unused const void *(name)(TLC_GENERATOR_ARGS, char *desc)	\
	{										\
		static struct tlc_generator name##_state = {				\
			(chip_mask), (reading_set), { __VA_ARGS__ }			\
		};									\
											\
		return tlc_generate(&name##_state, prev, desc);				\
	}

#define TLC_CASE(test_case, generator)						\
	{ .run_case = (test_case), .name = #test_case, .generate_params = (generator) }

TLC_PARAMS(tlc_each_chip, TLC_ALL, TLC_FIRST_READINGS, 2)
TLC_PARAMS(tlc_each_length, TLC_ALL, TLC_FIRST_READINGS, 1, 2, 5)

/* Rigs */

#define TLC_TEXT_BUFFERS	8

struct clk_lookup;
struct gpio_descs;
struct gpiod_lookup_table;
struct tlc_bench;

/**
 * struct tlc_rig - one chain, and the driver's device for it
 * @test: the test that it belongs to
 * @chip: its kind of chip
 * @type: that chip's model, with its outputs' names and the faults that it can have
 * @chips: its length
 * @readings: what the models play
 * @sim: the board
 * @chain: the chips; valid once the rig is described
 * @spi: the device; valid while the rig is described
 * @name: the device's name; valid once the rig is described
 * @hardware: set before describing: properties of the chips that are really
 *	there, where those differ from the description
 * @bit_banged: set before describing: use the kernel's spi-gpio, or skip the test
 * @no_miso_gpio: likewise: give that spi-gpio no miso-gpios
 * @allow_violations: do not fail the test for protocol or timing violations
 */
struct tlc_rig {
	struct kunit *test;
	const struct tlc_chip *chip;
	const struct tlcm_type *type;
	unsigned int chips;
	u32 readings;
	struct tlc_sim *sim;
	struct tlc_sim_chain *chain;
	struct spi_device *spi;
	char name[16];
	const char *hardware;
	bool bit_banged;
	bool no_miso_gpio;
	bool allow_violations;

	/* private: */
	struct tlc_bench *bench;
	unsigned int slot;
	int overlay;
	const struct software_node **nodes;
	struct gpiod_lookup_table *gpios;
	struct clk_lookup *clock;
	bool suspended;
	struct kmsg_dump_iter log_start;
	struct socket *uevents;
	struct list_head events;
	atomic_t next_text;
	char *texts;
};

/* A fresh board with nothing on it yet. @param NULL takes the case's own parameter. */
struct tlc_rig *tlc_rig_new(struct kunit *test, const struct tlc_param *param);
/* Another chain on @first's board: the same bus and ERR line, and other pins of its own. */
struct tlc_rig *tlc_rig_add(struct tlc_rig *first, const struct tlc_param *param);

/*
 * Add the chain's node, with no driver bound. The text follows the default
 * wiring (see chips.c), so it can replace a property, or remove one with
 * "/delete-property/ name;". It takes strings, [bytes], and <cells> of numbers,
 * the board's &labels and the constants in dts.c. @fmt NULL adds nothing.
 *
 * The chips are fitted and wired by the first description. Describing again
 * unbinds the driver and replaces the node, and leaves the chips as they are.
 */
__printf(2, 3) void tlc_rig_describe(struct tlc_rig *rig, const char *fmt, ...);
/*
 * Replace a described rig's device by one that a board file made, with no driver bound.
 * @nodes has the chain's own first and ends with NULL; it and @gpios may be NULL.
 * The device keeps its clock.
 */
void tlc_rig_use_board_file(struct tlc_rig *rig, const char *modalias,
			    const struct software_node **nodes, struct gpiod_lookup_table *gpios);
/* Add @nodes under the root, once for each board. */
void tlc_fit_part(struct tlc_rig *rig, const char *nodes);
/*
 * Before a description: put an EEPROM on the board, with more @properties and
 * one cell of @bytes. Returns the cell's phandle.
 */
u32 tlc_fit_eeprom(struct tlc_rig *rig, const u8 *bytes, unsigned int len, const char *properties);
/* For other nodes to refer to a chain, give its description this, and them tlc_phandle(). */
#define TLC_HAS_PHANDLE	"phandle = <1>;"

static inline u32 tlc_phandle(const struct tlc_rig *rig)
{
	return rig->spi->dev.of_node->phandle;
}

/* Request the spare outputs at these addresses, as a board file's consumer would. */
struct gpio_descs *tlc_request_lines(struct tlc_rig *rig, const unsigned int *addresses,
				     unsigned int count);
/* Probe, and return the result. Starts the rig's log afresh. */
int tlc_rig_bind(struct tlc_rig *rig);
void tlc_rig_unbind(struct tlc_rig *rig);
/* Describe and bind. */
__printf(2, 3) int tlc_rig_probe(struct tlc_rig *rig, const char *fmt, ...);
/* A new rig for the case's parameter, described and bound; or the test ends. */
__printf(2, 3) struct tlc_rig *tlc_rig_start(struct kunit *test, const char *fmt, ...);
/* Tear the board down with the usual checks, and leave its rigs undescribed on a fresh one. */
void tlc_rig_reset(struct tlc_rig *rig);

static inline bool tlc_is(const struct tlc_rig *rig, u32 chip_mask)
{
	return chip_mask & BIT(rig->chip->id);
}

#define TLC_ADDRESS(chip, output)	((chip) * 0x100 + (output))

/* The address of @chip's @n-th output on which an LED can be diagnosed; each has 8 or more. */
unsigned int tlc_address(const struct tlc_rig *rig, unsigned int chip, unsigned int n);
/* The node of an LED at @address that can be diagnosed, with more @properties or NULL. */
const char *tlc_led_node(struct tlc_rig *rig, unsigned int address, const char *properties);
/* Such nodes for the first @per_chip of those outputs on every chip. */
const char *tlc_led_nodes(struct tlc_rig *rig, unsigned int per_chip, const char *properties);

/* The first address from @address on that is an output of the chain, or -1. */
int tlc_next_output(const struct tlc_rig *rig, int address);
/* Step *@address, from -1, to the next output; returns false after the last. */
bool tlc_step_output(const struct tlc_rig *rig, int *address);

static inline int *tlc_before_outputs(int *address)
{
	*address = -1;
	return address;
}

/* Run the int @address over every output of the chain. */
#define tlc_for_each_output(rig, address)					\
	for (int *__at = tlc_before_outputs(&(address)); tlc_step_output(rig, __at);)

/*
 * Power. Suspending skips the test on a kernel without CONFIG_PM_SLEEP. The
 * board's PWM follows the chain into suspend, and may refuse.
 */

int tlc_rig_suspend(struct tlc_rig *rig);
int tlc_rig_resume(struct tlc_rig *rig);
void tlc_rig_shutdown(struct tlc_rig *rig);

/*
 * Files. @where is an LED's address (a multi-led's first), or one of these.
 * The functions assert nothing, so any thread may call them at any time.
 */

#define TLC_CHAIN	(-1)
#define TLC_HWMON	(-2)
#define TLC_SYS		(-3)		/* paths from /sys */
#define TLC_CHIP(n)	(-4 - (int)(n))

/* Return 0 or an error. */
__printf(4, 5) int tlc_write(struct tlc_rig *rig, int where, const char *file,
			     const char *fmt, ...);
/* The text less its last newline, or such as "error -2"; good for the next seven reads. */
const char *tlc_read(struct tlc_rig *rig, int where, const char *file);
/* The number, or an error. */
long tlc_read_int(struct tlc_rig *rig, int where, const char *file);
/* One read() or write(); returns what that does. */
ssize_t tlc_read_raw(struct tlc_rig *rig, int where, const char *file, void *buf, size_t len,
		     loff_t offset);
ssize_t tlc_write_raw(struct tlc_rig *rig, int where, const char *file, const void *buf,
		      size_t len, loff_t offset);
/* The permission bits, or an error. */
int tlc_mode(struct tlc_rig *rig, int where, const char *file);
bool tlc_exists(struct tlc_rig *rig, int where, const char *file);
/* Wait up to @ms for a file to read @want; returns what it read last. */
const char *tlc_await(struct tlc_rig *rig, int where, const char *file, const char *want,
		      unsigned int ms);

/* Write or read the frame file as tlc_frame_slots() numbers; return 0 or an error. */
int tlc_write_frame(struct tlc_rig *rig, const u16 *levels);
int tlc_read_frame(struct tlc_rig *rig, u16 *levels);

static inline unsigned int tlc_frame_slots(const struct tlc_rig *rig)
{
	return rig->chips * rig->chip->slots;
}

static inline unsigned int tlc_frame_slot(const struct tlc_rig *rig, unsigned int address)
{
	return address / 0x100 * rig->chip->slots + address % 0x100;
}

/* The N of the hwmon <kind>N_label that reads @label, or -ENOENT. */
int tlc_hwmon_channel(struct tlc_rig *rig, const char *kind, const char *label);
/* What that channel's <kind>N_<attribute> reads, or an error. */
long tlc_hwmon_read(struct tlc_rig *rig, const char *kind, const char *label,
		    const char *attribute);

/* The LED's class device, or NULL. It lasts until the driver is unbound. */
struct led_classdev *tlc_led(struct tlc_rig *rig, unsigned int address);
unsigned int tlc_count_leds(struct tlc_rig *rig);

/* Open and read a file for poll(), until the test ends. Asserts that it can. */
struct file *tlc_watch(struct tlc_rig *rig, int where, const char *file);
/* Whether poll() reports a change since the last call. */
bool tlc_woken(struct file *watch);

/* TLC_WRITE() ends the test if the write fails. */
#define TLC_WRITE(rig, ...)									\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_ASSERT_EQ(__rig->test, tlc_write(__rig, __VA_ARGS__), 0);			\
	} while (0)

#define TLC_EXPECT_FILE(rig, where, file, want)							\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_EXPECT_STREQ(__rig->test, tlc_read(__rig, where, file), want);		\
	} while (0)

#define TLC_EXPECT_INT(rig, where, file, want)							\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_EXPECT_EQ(__rig->test, tlc_read_int(__rig, where, file), (long)(want));	\
	} while (0)

#define TLC_EXPECT_SOON(rig, where, file, want, ms)						\
	do {											\
		struct tlc_rig *__rig = (rig);							\
		const char *__want = (want);							\
												\
		KUNIT_EXPECT_STREQ(__rig->test, tlc_await(__rig, where, file, __want, ms),	\
				   __want);							\
	} while (0)

/* Common steps, which end the test if they fail. */

/* Write an LED's brightness, then tlc_sync(). */
void tlc_set(struct tlc_rig *rig, unsigned int address, unsigned int brightness);
/* Write the sync file. */
void tlc_sync(struct tlc_rig *rig);
/* Write the fault_scan file. */
void tlc_scan(struct tlc_rig *rig);

/* Light */

static inline struct tlcm_light tlc_light(struct tlc_rig *rig, unsigned int address)
{
	return tlc_sim_light(rig->chain, address);
}

static inline bool tlc_lit(struct tlc_rig *rig, unsigned int address)
{
	return tlc_light(rig, address).microamp;
}

/* Since the chips were fitted, or tlc_mark(). */
static inline struct tlcm_history tlc_history(struct tlc_rig *rig, unsigned int address)
{
	return tlc_sim_history(rig->chain, address);
}

static inline struct tlc_sim_counters tlc_counters(struct tlc_rig *rig)
{
	return tlc_sim_counters(rig->chain);
}

/* Start the history and the counters afresh. */
void tlc_mark(struct tlc_rig *rig);
/* How many outputs are lit now; and how many were at any time in their history. */
unsigned int tlc_count_lit(struct tlc_rig *rig);
unsigned int tlc_count_ever_lit(struct tlc_rig *rig);
/* Wait up to @ms for an output to be lit, or dark; returns whether it is. */
bool tlc_await_light(struct tlc_rig *rig, unsigned int address, bool lit, unsigned int ms);

/* A TLC5947's longest PWM cycle; and the time from BLANK's fall to its first. */
#define TLC_5947_CYCLE_NS	1706667ULL
#define TLC_5947_START_US	3

/* For after a step that may have lifted the blanking. */
static inline void tlc_await_first_cycle(struct tlc_rig *rig)
{
	if (tlc_is(rig, BIT(TLC_5947)))
		udelay(TLC_5947_START_US);
}

enum tlc_claim { TLC_LIT, TLC_DARK, TLC_STAYED_LIT, TLC_STAYED_DARK };

void tlc_expect_light(struct tlc_rig *rig, unsigned int address, enum tlc_claim claim,
		      const char *file, int line);
void tlc_expect_near(struct kunit *test, const char *what, s64 got, s64 want, s64 slack,
		     const char *file, int line);

#define __TLC_LIGHT(rig, address, claim) tlc_expect_light(rig, address, claim, __FILE__, __LINE__)
#define TLC_EXPECT_LIT(rig, address)		__TLC_LIGHT(rig, address, TLC_LIT)
#define TLC_EXPECT_DARK(rig, address)		__TLC_LIGHT(rig, address, TLC_DARK)
#define TLC_EXPECT_STAYED_LIT(rig, address)	__TLC_LIGHT(rig, address, TLC_STAYED_LIT)
#define TLC_EXPECT_STAYED_DARK(rig, address)	__TLC_LIGHT(rig, address, TLC_STAYED_DARK)
#define TLC_EXPECT_NEAR(test, got, want, slack)					\
	tlc_expect_near(test, #got, got, want, slack, __FILE__, __LINE__)

/* uevents with a TLC_EVENT key, as a netlink socket receives them */

#define TLC_ANYWHERE	INT_MIN

/**
 * struct tlc_event - a uevent; a key that it lacks is "" or -1
 * @action: ACTION
 * @subsystem: SUBSYSTEM
 * @device: the last part of DEVPATH
 * @event: TLC_EVENT
 * @fault: TLC_FAULT
 * @chip: TLC_CHIP
 * @output: TLC_OUTPUT
 */
struct tlc_event {
	char action[16];
	char subsystem[16];
	char device[LED_MAX_NAME_SIZE];
	char event[16];
	char fault[24];
	int chip;
	int output;
};

/* Take the oldest event, waiting up to @ms for one. */
bool tlc_next_event(struct tlc_rig *rig, struct tlc_event *event, unsigned int ms);
/*
 * Take the oldest "change" event with that TLC_EVENT and TLC_FAULT (NULL for any)
 * from an output's address, TLC_CHIP(n) or TLC_ANYWHERE, waiting up to @ms.
 */
bool tlc_take_event(struct tlc_rig *rig, int where, const char *event, const char *fault,
		    unsigned int ms);
/* Take them all, and return how many there were. */
unsigned int tlc_drop_events(struct tlc_rig *rig);
/* The events not taken yet, in words; "" if there are none. Lasts as tlc_read()'s text. */
const char *tlc_pending_events(struct tlc_rig *rig);

#define TLC_EXPECT_EVENT(rig, where, event, fault, ms)						\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_EXPECT_TRUE_MSG(__rig->test,						\
				      tlc_take_event(__rig, where, event, fault, ms),		\
				      "instead: %s", tlc_pending_events(__rig));		\
	} while (0)

#define TLC_EXPECT_NO_EVENT(rig)								\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_EXPECT_STREQ(__rig->test, tlc_pending_events(__rig), "");			\
	} while (0)

/*
 * The log: lines that name the rig's device, since tlc_rig_bind() or
 * tlc_log_mark(). The SPI core's own line for each failed transfer is left out.
 */

void tlc_log_mark(struct tlc_rig *rig);
/* How many lines contain both texts; NULL matches any line. */
unsigned int tlc_log_count(struct tlc_rig *rig, const char *text, const char *also);
/* The lines, as many as fit a page. Lasts as tlc_read()'s text. */
const char *tlc_log(struct tlc_rig *rig);

/* Exactly one line contains both texts, such as a node's and a property's name. */
#define TLC_EXPECT_LOGGED(rig, text, also)							\
	do {											\
		struct tlc_rig *__rig = (rig);							\
												\
		KUNIT_EXPECT_EQ_MSG(__rig->test, tlc_log_count(__rig, text, also), 1U,		\
				    "log: %s", tlc_log(__rig));					\
	} while (0)

#endif
