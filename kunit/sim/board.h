/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the simulated board share. */
#ifndef TLC_SIM_BOARD_H
#define TLC_SIM_BOARD_H

#include <linux/cleanup.h>
#include <linux/clk-provider.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>

#include "tlc-sim.h"

#define SIM_BANK_GPIOS		64
#define SIM_CHIP_SELECTS	16
#define SIM_PWMS		32
#define SIM_FIFO_BYTES		8
#define SIM_FOREIGN_DEVICES	4
#define SIM_MAX_FILES		20

#define SIM_CHIP(address)	((address) >> 8)
#define SIM_OUTPUT(address)	((address) & 0xff)

/* What a controller leaves around each edge that it makes outside a burst. */
#define SIM_GUARD_NS		250

/* The board's own nodes, which a chain's node refers to. */
enum sim_node {
	SIM_NODE_GPIO,
	SIM_NODE_EXPANDER,
	SIM_NODE_PWM,
	SIM_NODE_GCLK,
	SIM_NODE_VCC,
	SIM_NODE_VLED,
	SIM_NODE_HARDWARE,
	SIM_NODE_SPI,
	SIM_NUM_NODES
};

/*
 * The host's pins. An index is also the pin's hardware interrupt number, which
 * the IRQ core takes as a hint. User-mode Linux uses the numbers below 64
 * without reserving them, so the bank that can interrupt comes second.
 */
enum {
	SIM_EXPANDER0,
	SIM_GPIO0 = SIM_EXPANDER0 + SIM_BANK_GPIOS,
	SIM_PWM0 = SIM_GPIO0 + SIM_BANK_GPIOS,
	SIM_CS0 = SIM_PWM0 + SIM_PWMS,
	SIM_SCK = SIM_CS0 + SIM_CHIP_SELECTS,
	SIM_MOSI,
	SIM_MISO,
	SIM_GCLK,
	SIM_VCC,
	SIM_VLED,
	SIM_NUM_NETS
};

/**
 * struct sim_net - one of the host's pins, and the wire on it
 * @wave: what the host drives
 * @driven: the host drives it; otherwise each chain sees its own pull
 * @bit_banged: it serves as SCK, MOSI or chip select, which matters if it is a GPIO
 * @on_sck: it is a GPIO that can drive the controller's clock
 */
struct sim_net {
	struct tlcm_wave wave;
	bool driven;
	bool bit_banged;
	bool on_sck;
};

enum sim_sck_function { SIM_SCK_SPI, SIM_SCK_GPIO, SIM_SCK_NOBODY };

/**
 * struct sim_sck - who has the controller's clock
 * @pdev: the pin multiplexer's device
 * @mux: the pin multiplexer, if the board has been given one
 * @function: what that connects the pin to
 * @gpio: the latest GPIO on the clock to be used, or NULL
 */
struct sim_sck {
	struct platform_device *pdev;
	struct pinctrl_dev *mux;
	enum sim_sck_function function;
	struct sim_net *gpio;
};

/**
 * struct sim_irq - a GPIO's interrupt
 * @type: an IRQ_TYPE_ value
 * @requested: it has a handler
 * @unmasked: it may be raised
 * @low: the line's level when last looked at
 * @pending: an edge has not been delivered yet
 */
struct sim_irq {
	unsigned int type;
	bool requested;
	bool unmasked;
	bool low;
	bool pending;
};

/**
 * struct sim_failure - an order to fail
 * @nth: attempts until the first failure, that one included; 0 for never
 * @count: failures still to come from then on
 */
struct sim_failure {
	unsigned int nth;
	unsigned int count;
};

/**
 * struct sim_flight - the transfer on the controller's wire
 * @xfer: the transfer
 * @chain: the chain that it is for, or NULL
 * @words: words to send
 * @sent: words that the chips have seen
 * @next: when the next word starts
 * @period: of the clock
 * @gap: between words
 * @idle_high: the clock's polarity
 * @cs: a chip select that lets go between words, or NULL
 * @late_fall: SCK's last fall is left to sim_wire_catch_up(), half a clock after the transfer
 */
struct sim_flight {
	struct spi_transfer *xfer;
	struct tlc_sim_chain *chain;
	unsigned int words;
	unsigned int sent;
	u64 next;
	u32 period;
	u32 gap;
	bool idle_high;
	struct sim_net *cs;
	bool late_fall;
};

/* The end of a transfer that has returned early, and whose buffer is no longer ours. */
struct sim_fifo {
	struct spi_transfer xfer;
	u8 bytes[SIM_FIFO_BYTES];
};

struct sim_bank {
	struct gpio_chip gc;
	unsigned int first;
};

/* A debugfs file, and the board or chain that it belongs to. */
struct sim_handle {
	const struct sim_file *file;
	void *object;
};

struct seq_file;
struct sim_recording;

/* All but the members that are set at creation are under the board's lock. */
struct tlc_sim_chain {
	struct tlc_sim *sim;
	struct list_head link;
	char name[16];
	const struct tlcm_type *type;
	unsigned int count;
	struct tlcm_chip *chips[TLC_SIM_MAX_CHIPS];
	struct sim_handle files[SIM_MAX_FILES];

	/* The net on each signal, or NULL. */
	struct sim_net *nets[TLC_SIM_NUM_SIGNALS];
	/* A GPIO that can darken an input over the head of the PWM on it. */
	struct sim_net *gates[TLC_SIM_NUM_SIGNALS];
	/* What a signal rests at when nothing drives it. */
	struct tlcm_wave rest[TLC_SIM_NUM_SIGNALS];
	/* What the chips were last given. */
	struct tlcm_wave seen[TLC_SIM_NUM_SIGNALS];
	enum tlc_sim_wire wires[TLC_SIM_NUM_SIGNALS];
	/* BIT_ULL() of each chip that a PWM input does not reach. */
	u64 unwired[TLC_SIM_NUM_SIGNALS];
	/* BIT() of each input that the host is driving high while VCC is switched off. */
	u32 fed;
	bool cs_high;

	struct tlc_sim_counters counters;
	u64 clocks_at_change;
	struct sim_failure failure;
	enum tlc_sim_stage failure_stage;
	void (*hook)(void *data);
	void *hook_data;
	struct sim_recording *recording;
};

struct tlc_sim {
	struct device *dev;
	struct device_node *nodes[SIM_NUM_NODES];
	struct dentry *debugfs;
	struct sim_handle files[SIM_MAX_FILES];
	struct notifier_block spi_notifier;
	struct led_trigger *trigger;
	struct spi_controller *ctlr;
	struct pwm_chip *pwm_chip;
	struct sim_bank banks[2];
	struct clk_hw gclk;
	struct irq_domain *irq_domain;
	struct hrtimer irq_timer;
	struct sim_vsync *vsync;

	/* Covers @foreign and @foreign_refusals. */
	struct mutex foreign_lock;
	struct spi_device *foreign[SIM_FOREIGN_DEVICES];
	unsigned int foreign_refusals;
	/* Covers @streamer, and every chain's recording against starting afresh. */
	struct mutex control_lock;
	struct task_struct *streamer;
	unsigned int stream_interval_us;

	/* Covers the rest, and the models. Raw, as the irq_chip operations take it. */
	raw_spinlock_t lock;
	unsigned long lock_flags;
	u64 locked_at;
	/* The board's time while the lock is held: CLOCK_MONOTONIC plus @ahead. */
	u64 now;
	u64 ahead;
	struct list_head chains;
	struct sim_net nets[SIM_NUM_NETS];
	struct sim_irq irqs[SIM_BANK_GPIOS];
	u64 irq_timer_due;
	struct pwm_state pwms[SIM_PWMS];
	struct sim_pwm_cycle *pwm_cycles;
	struct tlc_sim_pwm pwm;
	u32 gclk_hz;
	bool shutting_down;
	u32 noise;
	unsigned int expander_delay_us;
	struct tlc_sim_bus bus;
	struct sim_sck sck;
	struct sim_flight flight;
	struct sim_fifo fifo;
	struct tlc_sim_times times;
	struct sim_failure failure;
	enum tlc_sim_request failure_kind;
	int failure_err;
	unsigned int failed_requests;
	unsigned int resources_held;
};

/* board.c */
void sim_lock(struct tlc_sim *sim);
void sim_unlock(struct tlc_sim *sim);
void sim_pass_time(struct tlc_sim *sim, u64 ns);
bool sim_failure_due(struct sim_failure *failure);
int sim_request(struct tlc_sim *sim, enum tlc_sim_request kind);
int sim_acquire(struct tlc_sim *sim, enum tlc_sim_request kind);
void sim_release(struct tlc_sim *sim);

/* Take the lock, and bring the board up to the present. */
DEFINE_GUARD(sim, struct tlc_sim *, sim_lock(_T), sim_unlock(_T))

/* net.c */
const char *sim_signal_name(unsigned int signal);
bool sim_has_signal(const struct tlc_sim_chain *chain, unsigned int signal);

/* net.c; under the lock */
void sim_refresh_signal(struct tlc_sim_chain *chain, unsigned int signal);
void sim_refresh_net(struct tlc_sim *sim, struct sim_net *net);
void sim_drive_wave(struct tlc_sim *sim, struct sim_net *net, struct tlcm_wave wave);
void sim_drive(struct tlc_sim *sim, struct sim_net *net, bool level);
bool sim_net_level(struct tlc_sim *sim, struct sim_net *net);
bool sim_signal_level(struct tlc_sim_chain *chain, unsigned int signal);
void sim_burst(struct tlc_sim *sim, struct sim_net *sck, struct tlc_sim_chain *target,
	       struct tlcm_burst *burst);

/* spi.c */
void sim_spi_float(struct tlc_sim *sim);
void sim_spi_shutdown(struct tlc_sim *sim);

/* sck.c */
struct sim_net *sim_sck_override(struct tlc_sim *sim);
const char *sim_sck_obstacle(struct tlc_sim *sim);
void sim_sck_gpio_used(struct tlc_sim *sim, struct sim_net *net);
void sim_sck_add_mux(struct tlc_sim *sim);

/* wire.c */
void sim_wire_catch_up(struct tlc_sim *sim);
void sim_wire_drain(struct tlc_sim *sim);
void sim_wire_run(struct tlc_sim *sim, const struct sim_flight *flight);

/* timeless.c */
extern bool sim_timeless;
int sim_time_init(void);
void sim_time_exit(void);
void sim_time_stop(void);
void sim_time_start(void);

/* irq.c; under the lock */
void sim_irq_update(struct tlc_sim *sim);

/* habits.c */
void sim_habits_init(struct tlc_sim *sim);
void sim_habits_show(struct seq_file *s, struct tlc_sim *sim, enum sim_node node);
int sim_habit_set(struct tlc_sim *sim, enum sim_node node, const char *name, const char *value);

/* clock.c, pwm.c; under the lock */
struct tlcm_wave sim_clock_wave(u32 hz);
void sim_clock_run(struct tlc_sim *sim, bool on);
int sim_pwm_set(struct tlc_sim *sim, unsigned int channel, const struct pwm_state *state);

/* vcd.c; under the lock */
void sim_record_level(struct tlc_sim_chain *chain, unsigned int signal, bool level, u64 time);
void sim_record_burst(struct tlc_sim_chain *chain, const struct tlcm_burst *burst);

/* wiring.c, foreign.c: SPI devices come and go */
void sim_wiring_add(struct tlc_sim *sim, struct spi_device *spi);
bool sim_is_on_board(struct tlc_sim *sim, struct spi_device *spi);
void sim_foreign_replace(struct tlc_sim *sim, struct spi_device *old, struct spi_device *new);

/* panic.c, vsync.c: their files in debugfs */
int sim_panic_store(void *sim, int argc, char **argv);
int sim_vsync_show(struct seq_file *s, void *sim);
int sim_vsync_store(void *sim, int argc, char **argv);

/* debugfs-*.c */
void sim_debugfs_add_board(struct tlc_sim *sim);
void sim_debugfs_add_chain(struct tlc_sim_chain *chain);

extern struct platform_driver sim_pwm_driver;
int sim_clock_init(struct tlc_sim *sim);
int sim_gpio_init(struct tlc_sim *sim);
int sim_irq_init(struct tlc_sim *sim);
int sim_pwm_init(struct tlc_sim *sim);
int sim_sck_init(struct tlc_sim *sim);
int sim_spi_init(struct tlc_sim *sim);
int sim_supply_init(struct tlc_sim *sim);
int sim_trigger_init(struct tlc_sim *sim);
int sim_vsync_init(struct tlc_sim *sim);

#endif
