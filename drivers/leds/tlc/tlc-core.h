/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TI daisy-chained SPI LED drivers: what the files of the core share.
 *
 * The locks, outermost first:
 *
 *   scan_lock	one scan or self-test at a time, its waits included
 *   the ERR line's lock (tlc-irq.c)
 *   lock	the chips and all that describes them; held for frames, not waits
 *   the SPI bus lock
 *   picture_lock	the wanted levels; taken in any context
 *   report_lock	verdicts on their way from under lock to under fault_lock
 *
 * fault_lock covers the faults that user space sees. It is never taken under
 * lock, so that sending events does not hold up the light.
 */
#ifndef __LEDS_TLC_CORE_H
#define __LEDS_TLC_CORE_H

#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/led-class-multicolor.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "tlc.h"

#define TLC_DIMMER_MAX		10000
#define TLC_MAX_POLL_MS		S32_MAX

/* In &tlc_core.pending only: the chips have just been given power. */
#define TLC_COLD		BIT(8)

/* Where a chain is in its life. Only a running chain uses the bus. */
enum tlc_state {
	TLC_PROBING,
	TLC_RUNNING,
	TLC_SUSPENDED,
	TLC_STOPPED,
};

enum tlc_test_result {
	TLC_TEST_NONE,
	TLC_TEST_PASS,
	TLC_TEST_FAIL,
};

/**
 * struct tlc_led - one LED class device
 * @mc: the class device; a single-colour LED uses only its led_cdev
 * @core: its chain
 * @next: the chain's next LED, or NULL
 * @node: its firmware node, or NULL; for use during probe
 * @lamps: its lamps: one, or one for each colour
 * @max_brightness: the highest level; the LED core lets firmware change its copy
 * @alarm: its hwmon current channel, if it can be judged
 * @num_lamps: the length of @lamps
 * @retain_suspended: it stays lit during suspend
 * @retain_shutdown: it stays lit after shutdown and unbind
 */
struct tlc_led {
	struct led_classdev_mc mc;
	struct tlc_core *core;
	struct tlc_led *next;
	struct fwnode_handle *node;
	struct tlc_lamp *lamps;
	u16 max_brightness;
	u16 alarm;
	u8 num_lamps;
	bool retain_suspended;
	bool retain_shutdown;
};

/**
 * struct tlc_bus - the SPI side of a chain
 * @latch: the latch GPIO, or NULL
 * @locks: an exchange is more than one message, so it needs the SPI bus lock
 * @tx_buf: room for a marker and the longest chain; &tlc_chain.tx points into it
 * @xfers: enough transfers for @tx_buf on this controller
 * @max_xfer: the most bytes in one of @xfers
 * @marker_bytes: how much of @tx_buf comes before &tlc_chain.tx
 */
struct tlc_bus {
	struct gpio_desc *latch;
	bool locks;
	u8 *tx_buf;
	struct spi_transfer *xfers;
	size_t max_xfer;
	size_t marker_bytes;
};

/**
 * struct tlc_supplies - the regulators of a chain
 * @vcc: the logic supply, or NULL
 * @vled: the LEDs' supply, or NULL
 * @on: they are enabled
 */
struct tlc_supplies {
	struct regulator *vcc;
	struct regulator *vled;
	bool on;
};

/**
 * struct tlc_power - all that decides whether the chips can give light
 * @supplies: the regulators
 * @gclk: the grayscale clock if it is a PWM
 * @clk: the grayscale clock if it is a clock
 * @clk_on: we have enabled @clk
 * @dimmers: the PWM of each of &tlc_chain.dimmers
 * @flipped: BIT() of each of @dimmers that cannot invert, so that we do
 * @inherited: BIT() of each that runs as a boot loader left it, at a level unknown
 * @blank: the blanking GPIOs, or NULL
 * @enable: the enable GPIO, or NULL
 * @reset: the reset GPIO, or NULL
 * @on: the chips have power and their clock
 * @primed: they have been given a picture since
 * @open: blanking and the dimmers let light through
 * @resting: the dimmers that no retained LED needs are off
 */
struct tlc_power {
	struct tlc_supplies supplies;
	struct pwm_device *gclk;
	struct clk *clk;
	bool clk_on;
	struct pwm_device *dimmers[TLC_MAX_DIMMERS];
	unsigned long flipped;
	unsigned long inherited;
	struct gpio_descs *blank;
	struct gpio_desc *enable;
	struct gpio_desc *reset;
	bool on;
	bool primed;
	bool open;
	bool resting;
};

/**
 * struct tlc_core - a chain, with what its chip driver has no business with
 * @chain: the chip driver's view
 * @bus: the SPI side
 * @power: supplies, clocks and gates
 * @leds: the first of the class devices
 * @handover: a boot loader's light is being taken over
 * @log_limit: for messages about the link, so that one chain cannot drown another
 * @lock: see the top of this file
 * @state: where the chain is in its life
 * @pending: what the next flush owes the chips, as for &tlc_desc.write
 * @bus_failed: a transfer has failed, and the chips have not been restored since
 * @blinking: &tlc_chain.picture holds a blink that has yet to be latched
 * @retry_ms: the pause before @retry_work
 * @retry_work: flushes again after a failure
 * @picture_lock: see the top of this file
 * @changed: the wanted levels may differ from &tlc_chain.picture
 * @flush_work: sends a changed picture
 * @flushed_at: when @flush_work last finished; for its own use
 * @scan_lock: see the top of this file
 * @scanning: scans are allowed; changed under @lock
 * @scan_wait: cuts the wait of a scan short when @scanning is cleared
 * @poll_ms: the poll interval, under @lock
 * @masked: see tlc_watch_faults(); under @lock
 * @watching: polls run until a fault has gone; under @lock
 * @next_poll: when the next poll is due, in jiffies, under @lock
 * @poll_work: the periodic scan
 * @next_request: when a driver may next have a scan, in jiffies, under @lock
 * @request_work: the scan that a driver asked for
 * @test_result: the outcome of the last self-test
 * @line: the ERR line, or NULL
 * @line_node: the entry in its list of chains
 * @held_line: &tlc_chain.err_held when the line last looked
 * @fault_lock: see the top of this file
 * @report_lock: see the top of this file
 * @news: there may be reports to publish
 * @reports: counts the reports that changed something, under @lock
 * @publishing: the files exist, so faults can be published; under @fault_lock
 * @hwmon: the hwmon device
 */
struct tlc_core {
	struct tlc_chain chain;
	struct tlc_bus bus;
	struct tlc_power power;
	struct tlc_led *leds;
	bool handover;
	struct ratelimit_state log_limit;

	struct mutex lock; /* the chips */
	enum tlc_state state;
	unsigned int pending;
	bool bus_failed;
	bool blinking;
	unsigned int retry_ms;
	struct delayed_work retry_work;

	spinlock_t picture_lock; /* the wanted levels */
	bool changed;
	struct work_struct flush_work;
	ktime_t flushed_at;

	struct mutex scan_lock; /* a scan or self-test */
	bool scanning;
	wait_queue_head_t scan_wait;
	unsigned int poll_ms;
	bool masked;
	bool watching;
	unsigned long next_poll;
	struct delayed_work poll_work;
	unsigned long next_request;
	struct delayed_work request_work;
	enum tlc_test_result test_result;

	struct tlc_line *line;
	struct list_head line_node;
	bool held_line;

	struct mutex fault_lock; /* the published faults */
	spinlock_t report_lock; /* the verdicts */
	bool news;
	unsigned int reports;
	bool publishing;
	struct tlc_hwmon *hwmon;
};

/**
 * struct tlc_file - a file of the SPI device that is made at probe
 * @attr: the attribute
 * @chip: the chip that it is about
 * @index: the dimmer, setting or fault that it is about
 */
struct tlc_file {
	struct device_attribute attr;
	u8 chip;
	u8 index;
};

/**
 * struct tlc_file_group - such files
 * @group: the attribute group
 * @name: room for its name
 * @chip: the chip that they are about
 * @count: how many of @files are in use
 * @files: the files
 */
struct tlc_file_group {
	struct attribute_group group;
	char name[16];
	unsigned int chip;
	unsigned int count;
	struct tlc_file files[];
};

static inline struct tlc_file *to_tlc_file(struct device_attribute *attr)
{
	return container_of(attr, struct tlc_file, attr);
}

static inline struct tlc_core *to_tlc_core(struct tlc_chain *chain)
{
	return container_of(chain, struct tlc_core, chain);
}

static inline struct tlc_led *to_tlc_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct tlc_led, mc.led_cdev);
}

static inline unsigned int tlc_num_outputs(const struct tlc_chain *chain)
{
	return chain->num_chips * chain->desc->num_slots;
}

static inline bool tlc_is_fault(enum tlc_health health)
{
	return health >= TLC_OPEN;
}

/* tlc-bus.c */
int tlc_bus_init(struct tlc_core *core);
void tlc_bus_advise(struct tlc_chain *chain);
int tlc_bus_measure(struct tlc_core *core);

/* tlc-current.c */
u64 tlc_lamp_nanoamps(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code);
bool tlc_within_limit(const struct tlc_chain *chain, const struct tlc_lamp *lamp, u8 code);
int tlc_calibrate(struct tlc_chain *chain);

/* tlc-dimmer.c */
int tlc_dimmers_get(struct tlc_core *core);
int tlc_dimmers_check(struct tlc_core *core);
void tlc_dimmers_adopt(struct tlc_core *core);
int tlc_dimmers_apply(struct tlc_core *core, bool open);
unsigned long tlc_lamp_dimmers(const struct tlc_chain *chain, const struct tlc_lamp *lamp);
void tlc_dimmers_rest(struct tlc_core *core);
void tlc_dimmers_disown(struct tlc_core *core);
unsigned int tlc_dimmer_level(struct tlc_core *core, unsigned int input);
int tlc_dimmer_set(struct tlc_core *core, unsigned int input, unsigned int level);

/* tlc-fault.c */
extern const char *const tlc_health_names[TLC_NUM_HEALTH];
extern const char *const tlc_chip_fault_files[TLC_NUM_CHIP_FAULTS];
void tlc_update_link(struct tlc_core *core);
bool tlc_any_fault(const struct tlc_chain *chain, bool of_tests);
void tlc_publish(struct tlc_core *core);
void tlc_set_publishing(struct tlc_core *core, bool on);
void tlc_publish_wait(struct tlc_core *core);
enum tlc_health tlc_led_verdict(const struct tlc_led *led);
enum tlc_health tlc_led_health(const struct tlc_led *led);
unsigned int tlc_led_faults(const struct tlc_led *led);
void tlc_clear_faults(struct tlc_core *core, struct tlc_faults *record);

/* Lock the chips, and publish what was reported once they are unlocked. */
DEFINE_GUARD(tlc, struct tlc_core *, mutex_lock(&_T->lock),
	     mutex_unlock(&_T->lock); tlc_publish(_T))

/* tlc-fwnode.c */
bool tlc_is_multicolor(struct fwnode_handle *node);
int tlc_parse_chain(struct tlc_core *core);
int tlc_parse_leds(struct tlc_core *core);

/* tlc-hwmon.c */
#if IS_REACHABLE(CONFIG_HWMON)
int tlc_hwmon_register(struct tlc_core *core);
void tlc_hwmon_notify_led(struct tlc_led *led);
void tlc_hwmon_notify_chip(struct tlc_core *core, unsigned int chip, enum tlc_chip_fault fault);
#else
static inline int tlc_hwmon_register(struct tlc_core *core) { return 0; }
static inline void tlc_hwmon_notify_led(struct tlc_led *led) { }
static inline void tlc_hwmon_notify_chip(struct tlc_core *core, unsigned int chip,
					 enum tlc_chip_fault fault) { }
#endif

/* tlc-irq.c */
int tlc_irq_attach(struct tlc_core *core);
void tlc_irq_kick(struct tlc_core *core);
void tlc_irq_resume(struct tlc_core *core);
void tlc_irq_detach(struct tlc_core *core);
int tlc_irq_test(struct tlc_core *core, bool probing);

/* tlc-led.c, tlc-led-sysfs.c */
extern const struct attribute_group *tlc_led_groups[];
int tlc_leds_register(struct tlc_core *core);

/* tlc-picture.c */
void tlc_picture_init(struct tlc_core *core);
void tlc_picture_cancel(struct tlc_core *core);
bool tlc_want(struct tlc_lamp *lamp, unsigned int level);
int tlc_reset_if_cold(struct tlc_core *core);
int tlc_flush_unlocked(struct tlc_core *core);
int tlc_flush(struct tlc_core *core, unsigned int what);
void tlc_restore(struct tlc_core *core, int error);
void tlc_retake(struct tlc_core *core);
int tlc_enter(struct tlc_core *core, enum tlc_state state);

/* tlc-power.c */
int tlc_power_get(struct tlc_core *core);
int tlc_power_get_gpios(struct tlc_core *core);
void tlc_power_advise(struct tlc_core *core);
int tlc_power_on(struct tlc_core *core);
int tlc_power_open(struct tlc_core *core);
void tlc_power_rest(struct tlc_core *core);
void tlc_power_off(struct tlc_core *core, bool dark);

/* tlc-scan.c */
void tlc_scan_init(struct tlc_core *core);
void tlc_scan_choose_refresh(struct tlc_core *core);
void tlc_scan_start(struct tlc_core *core);
void tlc_scan_stop(struct tlc_core *core);
void tlc_set_poll_interval(struct tlc_core *core, unsigned int ms);
int tlc_read_chips(struct tlc_core *core, int (*op)(struct tlc_chain *chain));
int tlc_scan(struct tlc_core *core);

/* tlc-self-test.c */
int tlc_startup_test(struct tlc_core *core);
void tlc_first_scan(struct tlc_core *core);
int tlc_self_test(struct tlc_core *core);

/* tlc-supply.c */
int tlc_supplies_get(struct device *dev, struct tlc_supplies *supplies);
int tlc_supplies_enable(struct tlc_supplies *supplies);
void tlc_supplies_disable(struct tlc_supplies *supplies);
void tlc_supplies_put(struct tlc_supplies *supplies);

/* tlc-sysfs.c, tlc-sysfs-chip.c */
struct tlc_file_group *tlc_file_group_alloc(struct device *dev, unsigned int count);
void tlc_file_add(struct tlc_file_group *group, const struct device_attribute *model,
		  const char *name, unsigned int index);
int tlc_sysfs_add(struct tlc_core *core);
int tlc_sysfs_add_chips(struct tlc_core *core);

/* tlc-unused.c */
void tlc_warn_of_unused(struct tlc_chain *chain, bool accepted);

/* tlc-text.c */
int tlc_parse_numbers(const char *text, unsigned int max, unsigned int *values, unsigned int count);
int tlc_parse_number(const char *text, unsigned int max, unsigned int *value);
int tlc_parse_command(const char *text);
int tlc_parse_choice(const char *text, const char *const *words, unsigned int *value);

#endif
