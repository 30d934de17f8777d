/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board, as tests see it.
 *
 * An address is chip * 0x100 + output. Levels are electrical: true is high.
 * Every function may be called from any context unless it says that it sleeps.
 * The pointers last until the board is unbound.
 */
#ifndef TLC_SIM_H
#define TLC_SIM_H

#include <linux/limits.h>
#include <linux/types.h>

#include "models/model.h"

struct device;
struct tlc_sim;
struct tlc_sim_chain;

#define TLC_SIM_MAX_CHIPS	64
#define TLC_SIM_ALL_CHIPS	UINT_MAX
#define TLC_SIM_FOREVER		UINT_MAX

/* A chain's signals are the chips' inputs (&enum tlcm_pin), and these. */
enum {
	TLC_SIM_CS = TLCM_NUM_PINS,
	TLC_SIM_MISO,
	TLC_SIM_ERR,
	TLC_SIM_NUM_SIGNALS
};

enum tlc_sim_wire {
	TLC_SIM_WIRE_OK,
	TLC_SIM_WIRE_LOW,
	TLC_SIM_WIRE_HIGH,
	TLC_SIM_WIRE_OPEN,	/* the far end rests at its pull; MISO and ERR read high */
};

enum tlc_sim_wire_time {
	TLC_SIM_SLEEP,		/* long transfers sleep, as with DMA; short ones spin */
	TLC_SIM_SPIN,
	TLC_SIM_INSTANT,	/* the board's clock jumps ahead instead */
};

/* When a transfer fails, relative to its bits. */
enum tlc_sim_stage {
	TLC_SIM_BEFORE,
	TLC_SIM_MIDWAY,
	TLC_SIM_AFTER,
};

/* What a driver can ask of the board, and be refused. */
enum tlc_sim_request {
	TLC_SIM_GPIO_GET,
	TLC_SIM_GPIO_OUTPUT,
	TLC_SIM_PWM_GET,
	TLC_SIM_PWM_APPLY,
	TLC_SIM_CLOCK_GET,
	TLC_SIM_CLOCK_ENABLE,
	TLC_SIM_SUPPLY_ENABLE,
	TLC_SIM_IRQ_GET,
	TLC_SIM_SPI_SETUP,
	TLC_SIM_ANY_REQUEST,
};

/**
 * struct tlc_sim_bus - what kind of SPI controller the board has; zeros are the default
 * @byte_wide: it takes 8-bit words only, not words of 1 to 32 bits
 * @late_sampling: it reads MISO after the rising edge in mode 0, as spi-gpio does
 * @cs_drops: its own chip selects let go between the words of a transfer
 * @sck_floats: SCK takes noise once the controller has been idle for a millisecond
 * @shutdown_unbinds: its shutdown unbinds its devices, whose GPIOs then float
 * @async_neighbours: the foreign devices send with spi_async()
 * @returns_early: a transfer with no receive buffer returns while its last words are in the
 *	FIFO, and any other before SCK's last fall
 * @no_rx: it cannot receive, and says so
 * @sck_muxed: a chain's sck-gpios is the SCK pin itself, and not a second pin on its wire.
 *	Set it before a driver binds; it lasts as long as the board.
 * @mosi_rests_low: between transfers MOSI is low, and does not keep its last bit
 * @mosi_rests_high: or high
 * @max_transfer: the most bytes in one transfer; 0 for any number
 * @real_hz: it runs no faster than this, and does not say so; 0 for as asked
 * @wire_time: how a transfer passes its time
 */
struct tlc_sim_bus {
	bool byte_wide;
	bool late_sampling;
	bool cs_drops;
	bool sck_floats;
	bool shutdown_unbinds;
	bool async_neighbours;
	bool returns_early;
	bool no_rx;
	bool sck_muxed;
	bool mosi_rests_low;
	bool mosi_rests_high;
	u32 max_transfer;
	u32 real_hz;
	enum tlc_sim_wire_time wire_time;
};

/**
 * struct tlc_sim_pwm - what kind of PWM the board has; zeros are the default
 * @no_invert: it refuses inverted polarity
 * @no_readback: its state cannot be read
 * @refuses_suspend: it refuses to suspend while a channel is enabled
 * @stops_low: its outputs are low during suspend
 * @stops_high: or high
 * @late_duty: a new duty waits for the end of the running period
 * @request_stops: requesting a channel stops it, with its output low
 * @step_ns: it rounds its times to the nearest multiple of this; 0 for exact
 */
struct tlc_sim_pwm {
	bool no_invert;
	bool no_readback;
	bool refuses_suspend;
	bool stops_low;
	bool stops_high;
	bool late_duty;
	bool request_stops;
	u32 step_ns;
};

/**
 * struct tlc_sim_counters - one chain's counts since it appeared, or the last reset
 * @clocks: rising edges of SCK made for this chain
 * @foreign_clocks: those made for other devices on its bus
 * @latches: rising edges of the latch pin
 * @transfers: its transfers on the board's controller, failed ones included
 * @failed_transfers: those that were made to fail
 * @interrupts: raised on its ERR line
 * @last_latch_ns: CLOCK_MONOTONIC at the latest latch
 * @changes: latches that changed the light of the first chip's first output
 * @last_change_ns: CLOCK_MONOTONIC at the latest of those
 * @longest_hold: the most @clocks from one of those to the next
 * @protocol_violations: of the chips' protocol, or of the controller's rules
 * @timing_violations: edges that came too soon
 * @last_violation: a static text about one of the latest violations, or NULL
 */
struct tlc_sim_counters {
	u64 clocks;
	u64 foreign_clocks;
	u64 latches;
	u64 transfers;
	u64 failed_transfers;
	u64 interrupts;
	u64 last_latch_ns;
	u64 changes;
	u64 last_change_ns;
	u64 longest_hold;
	u32 protocol_violations;
	u32 timing_violations;
	const char *last_violation;
};

/**
 * struct tlc_sim_times - what the board has cost since it was bound
 * @wire_ns: the time that the controller's bits take on the wire
 * @model_ns: CPU time spent simulating
 * @spin_ns: CPU time spent waiting out wire time
 * @added_ns: delay that real hardware would not have caused: the part of
 *	@model_ns that wire time did not absorb, and transfers that woke late
 */
struct tlc_sim_times {
	u64 wire_ns;
	u64 model_ns;
	u64 spin_ns;
	u64 added_ns;
};

/* The models export nothing themselves: other modules reach their names and types by these. */
struct tlc_sim_names {
	const char *const *led_faults;
	const char *const *readings;
};

extern const struct tlc_sim_names tlc_sim_names;
const struct tlcm_type *tlc_sim_find_type(const char *name);

/* The board behind a bound "test,tlc-sim" platform device. */
struct tlc_sim *tlc_sim_of_device(struct device *dev);
/* The chain behind the SPI device of that name, or NULL. It outlives the device. */
struct tlc_sim_chain *tlc_sim_find_chain(struct tlc_sim *sim, const char *name);

/* Sleeps. */
void tlc_sim_set_bus(struct tlc_sim *sim, const struct tlc_sim_bus *bus);
/* Before a driver asks for a channel. */
void tlc_sim_set_pwm(struct tlc_sim *sim, const struct tlc_sim_pwm *pwm);
/* What the PWM does when the system suspends, after its consumers, and resumes, before them. */
int tlc_sim_suspend_pwm(struct tlc_sim *sim);
void tlc_sim_resume_pwm(struct tlc_sim *sim);
/* Make each access to the sleeping GPIOs take this much longer. */
void tlc_sim_set_expander_delay(struct tlc_sim *sim, unsigned int us);
void tlc_sim_set_clock_rate(struct tlc_sim *sim, u32 hz);
struct tlc_sim_times tlc_sim_times(struct tlc_sim *sim);

/*
 * Refuse @count requests of @kind with @err, starting with the @nth from now
 * (1 is the next; 0 refuses none). Replaces the previous order.
 */
void tlc_sim_fail_request(struct tlc_sim *sim, enum tlc_sim_request kind, unsigned int nth,
			  unsigned int count, int err);
/* How many requests the latest order has refused. */
unsigned int tlc_sim_failed_requests(struct tlc_sim *sim);
/* How many GPIOs, PWMs and interrupts are requested now. */
unsigned int tlc_sim_resources_held(struct tlc_sim *sim);

/* Have each "tlc-sim,foreign" device send these bytes through the SPI core. Sleeps. */
int tlc_sim_foreign_send(struct tlc_sim *sim, const void *data, size_t len);
/* Have them keep sending noise, @interval_us apart; 0 stops that. Sleeps. */
int tlc_sim_foreign_stream(struct tlc_sim *sim, unsigned int interval_us);
/* How often spi_async() has refused them. */
unsigned int tlc_sim_foreign_refusals(struct tlc_sim *sim);

/* Give @brightness to every LED whose trigger is the board's name, in one event. */
void tlc_sim_trigger(struct tlc_sim *sim, unsigned int brightness);

/**
 * struct tlc_sim_vsync - how the board's first chain has followed the vsync source
 * @edges: the periods that have ended
 * @latched: those in which it latched
 * @changed: those in which the light of its first output changed
 * @least_delay_ns: the least time from a period's rising edge to its last such change
 * @most_delay_ns: the most
 */
struct tlc_sim_vsync {
	u32 edges;
	u32 latched;
	u32 changed;
	u64 least_delay_ns;
	u64 most_delay_ns;
};

/* Put a display's vertical sync on a GPIO, starting with a rising edge; 0 Hz ends it. Sleeps. */
int tlc_sim_set_vsync(struct tlc_sim *sim, unsigned int gpio, unsigned int hz);
/* What has been seen since the last call. */
struct tlc_sim_vsync tlc_sim_take_vsync(struct tlc_sim *sim);

/* Light. An address that the chain lacks is dark. */
struct tlcm_light tlc_sim_light(struct tlc_sim_chain *chain, unsigned int address);
struct tlcm_history tlc_sim_history(struct tlc_sim_chain *chain, unsigned int address);
/* Start the history of every output afresh. */
void tlc_sim_mark(struct tlc_sim_chain *chain);

/* A signal's level now, at the chips. ERR is as the host sees it. */
bool tlc_sim_level(struct tlc_sim_chain *chain, unsigned int signal);
/* What the host puts on a signal: a square wave, or a steady level if the period is 0. */
struct tlcm_wave tlc_sim_wave(struct tlc_sim_chain *chain, unsigned int signal);
/* A chip's register; see tlcm_peek(). */
int tlc_sim_peek(struct tlc_sim_chain *chain, unsigned int chip, const char *name,
		 unsigned int index);

struct tlc_sim_counters tlc_sim_counters(struct tlc_sim_chain *chain);
/* Zero all but the violations, which a test must not lose by accident. */
void tlc_sim_reset_counters(struct tlc_sim_chain *chain);
void tlc_sim_reset_violations(struct tlc_sim_chain *chain);

/* Faults. These return -EINVAL for what the chain cannot have. */
int tlc_sim_set_led_fault(struct tlc_sim_chain *chain, unsigned int address,
			  enum tlcm_led_fault fault);
int tlc_sim_set_chip_fault(struct tlc_sim_chain *chain, unsigned int chip,
			   enum tlcm_chip_fault fault, bool present);
/* @chip may be TLC_SIM_ALL_CHIPS. */
int tlc_sim_brown_out(struct tlc_sim_chain *chain, unsigned int chip);
/* Stuck MISO, a broken ERR wire, a dead GCLK, a stopped PWM input, and so on. */
int tlc_sim_set_wire(struct tlc_sim_chain *chain, unsigned int signal, enum tlc_sim_wire state);
/* Of every output pin, with its wiring. Joined outputs have it once. */
void tlc_sim_set_capacitance(struct tlc_sim_chain *chain, u32 picofarads);
/* The LED supply while it is on, and the voltage across a lit LED; see tlcm_set_voltages(). */
int tlc_sim_set_voltages(struct tlc_sim_chain *chain, u32 supply_mv, u32 led_mv);
/* Wire outputs of one chip, a BIT() for each, to one LED; see tlcm_join_outputs(). */
int tlc_sim_join_outputs(struct tlc_sim_chain *chain, unsigned int chip, u32 outputs);
/* Wire a PWM input only to the chips in @chips, a BIT_ULL() for each. The others pull it up. */
int tlc_sim_wire_pwm_to(struct tlc_sim_chain *chain, unsigned int signal, u64 chips);
/* BIT() of each &enum tlcm_reading to play. */
void tlc_sim_set_readings(struct tlc_sim_chain *chain, u32 readings);
void tlc_sim_set_contraries(struct tlc_sim_chain *chain, u32 contraries);

/* As tlc_sim_fail_request(), with -EIO, for this chain's transfers on the board's controller. */
void tlc_sim_fail_transfer(struct tlc_sim_chain *chain, unsigned int nth, unsigned int count,
			   enum tlc_sim_stage stage);
/*
 * Call @hook before each of those transfers, with chip select asserted, from
 * the thread that makes it. It may sleep. NULL removes it.
 */
void tlc_sim_on_transfer(struct tlc_sim_chain *chain, void (*hook)(void *data), void *data);

/*
 * Act as a boot loader. What these set lasts until a driver changes it, and a
 * driver can read it back. They return -ENOENT if nothing drives the signal.
 * tlc_sim_drive() also switches a supply, or the GCLK clock, on and off.
 */
int tlc_sim_drive(struct tlc_sim_chain *chain, unsigned int signal, bool level);
int tlc_sim_drive_pwm(struct tlc_sim_chain *chain, unsigned int signal, u64 period_ns,
		      u64 duty_ns, bool inverted);
/* Latch zeros into chips that power up with a random picture. */
void tlc_sim_clear(struct tlc_sim_chain *chain);
/* Clock @bits bits at 1 MHz, from the top bit of @tx[0]. @rx may be NULL, or @tx. */
void tlc_sim_shift(struct tlc_sim_chain *chain, const u8 *tx, u8 *rx, unsigned int bits);

/* Start recording the chain's pins afresh, or stop. Sleeps. */
int tlc_sim_record(struct tlc_sim_chain *chain, bool on);
/* The recording as VCD text, which the caller frees with kvfree(); or NULL. Sleeps. */
char *tlc_sim_vcd(struct tlc_sim_chain *chain);

#endif
