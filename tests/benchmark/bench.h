/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the benchmark share. Times are in microseconds. */
#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_OUTPUTS	(64 * 24)
#define MAX_SAMPLES	32

/* file.c. These end the program on any error. */

int open_file(int flags, const char *format, ...);
void put(int fd, const void *data, size_t len);
void write_file(const char *text, const char *format, ...);
/* The file's start, until the next call. */
const char *read_file(const char *format, ...);
/* The number that follows @key in @text. */
double field(const char *text, const char *key);
double now(void);
void sleep_until(double us);
/* Keep the CPU busy for about 100 us. */
void burn(void);
/* Of the calling thread: SCHED_FIFO, or 0 for an ordinary one. */
void set_priority(int priority);

/* chain.c */

/* The boards of board.dts. */
enum board {
	SLOW_PEER, SLOW_OURS, FAST_PEER, FAST_OURS, SWITCHES_1, SWITCHES_64,
	BACKLIGHT, GRAY_1, GRAY_6, GRAY_64, TELLTALES, TELLTALES_1, TELLTALES_64,
	TELLTALES_LATCH, VIDEO, BIT_BANGED,
	PAIR, CLUSTER,
	NUM_BOARDS
};

#define BACKLIGHT_CLOCKS	(8 * 288)
#define BACKLIGHT_FRAME_US	768

/**
 * struct chain - a bound chain
 * @board: its board
 * @peer: mainline drives it
 * @num_leds: the length of @leds
 * @leds: each LED's brightness file, in the order of their names
 * @frame: the frame file
 * @sync: the sync file
 * @trigger: the file that fires the board's trigger
 * @on: the state that its LEDs were last switched to
 * @step: counts the pictures that chain_next_picture() has made
 */
struct chain {
	enum board board;
	bool peer;
	unsigned int num_leds;
	int leds[MAX_OUTPUTS];
	int frame;
	int sync;
	int trigger;
	bool on;
	unsigned int step;
};

/* For the formats above, with a board's number: once, once, and twice. */
#define DEVICE		"/sys/bus/spi/devices/spi%d.0/"
#define SIM_BOARD	"/sys/kernel/debug/tlc-sim%d/"
#define SIM_CHAIN	SIM_BOARD "spi%d.0/"

/* Make the board, and take it away: the kernel has GPIO numbers for only a few at once. */
void board_plug(enum board board);
void board_unplug(enum board board);
/* Bind and unbind the driver that registers the LEDs. */
void board_bind(enum board board);
void board_unbind(enum board board);
unsigned int board_leds(enum board board);
double board_hz(enum board board);
/* One of the simulator's counters. */
double board_counter(enum board board, const char *name);
/* Plug, bind, and open the files; polling is left off. */
struct chain *chain_open(enum board board);
void chain_close(struct chain *chain);
void chain_set_poll(struct chain *chain, unsigned int ms);
/* Have one of &chain.leds blink, @ms on and @ms off. */
void chain_start_timer(struct chain *chain, unsigned int led, const char *ms);
/* Give the first @count LEDs to the board's trigger. */
void chain_set_trigger(struct chain *chain, unsigned int count);
/* Switch the LEDs that have that trigger. */
void chain_switch_lamps(struct chain *chain);
void chain_fill(struct chain *chain, unsigned int level);
/* Show a picture in which every LED is lit, and at another level than before. */
void chain_next_picture(struct chain *chain);
void chain_expect_lit(struct chain *chain, unsigned int count);

/* sample.c */

/* From sample_begin(): WALL runs to sample_end(), and TO_LATCH to the last latch before it. */
enum measure { CLOCKS, LATCHES, WALL, TO_LATCH, CPU, NUM_MEASURES };

struct series {
	unsigned int count;
	double values[NUM_MEASURES][MAX_SAMPLES];
};

void sample_begin(enum board board);
void sample_end(struct series *series);
double best(const struct series *series, enum measure measure);
double median(const struct series *series, enum measure measure);
double worst(const struct series *series, enum measure measure);

/* The time from one frame of a display to the next. */
#define PERIOD_US	(1e6 / 120)
/* Of whoever writes those: above the threads of interrupts. */
#define WRITER_PRIORITY	80

/* Make a @change in each period. Returns the longest time from when one is due to its latch. */
double worst_delay(struct chain *chain, void (*change)(struct chain *), int periods);

/* report.c */

/* What a row's target bounds. The ratio is @measured over @against, but for %SPEED. */
enum bound { NO_TARGET, AT_MOST, RATIO_AT_MOST, RATIO_AT_LEAST, SPEED, LATER_AT_MOST };

void report_title(const char *title);
/* @against may be 0 for nothing. @unit is NULL for a count. */
void report(const char *work, double measured, double against, const char *unit, enum bound bound,
	    double limit);

/* profile.c */

#define TRACING		"/sys/kernel/tracing/"

void profile_init(void);
void profile_begin(void);
void profile_end(enum board board, bool keep);

/* trace.c */

/**
 * struct memory - the kernel's allocations during a trace
 * @allocations: how many were made
 * @asked: the bytes that the driver itself asked devres for
 * @held: all that is not freed, as the allocator rounded it up
 * @peer_only: the part of @held that is leds-gpio's, or for its GPIOs and devres
 * @file: the size of one sysfs file
 */
struct memory {
	unsigned int allocations;
	double asked;
	double held;
	double peer_only;
	double file;
};

void trace_memory(void);
struct memory trace_memory_end(void);
void trace_wakeups(void);
/* How many of the drivers' work items ran. */
unsigned int trace_wakeups_end(void);

/* realtime.c */

enum load { IDLE, ORDINARY, REAL_TIME };

void load_start(enum load load);
void load_stop(void);

/* The parts, each in the file of its name */

void bench_switching(void);
void bench_length(void);
void bench_pictures(void);
void bench_faults(void);
void bench_waiting(void);
void bench_size(void);
void bench_realtime(void);
void bench_clock(void);
void bench_deadlines(void);

#endif
