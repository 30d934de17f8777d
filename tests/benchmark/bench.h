/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the benchmark share. Times are in microseconds. */
#ifndef BENCH_H
#define BENCH_H

#include <stdbool.h>
#include <stddef.h>

#define MAX_OUTPUTS	(64 * 24)
#define MAX_SAMPLES	512

/* file.c. These end the program on any error. */

int open_file(int flags, const char *format, ...);
void put(int fd, const void *data, size_t len);
void write_file(const char *text, const char *format, ...);
/* The file's start, until the next call. */
const char *read_file(const char *format, ...);
/* The number that follows @key in @text. */
double field(const char *text, const char *key);
double now(void);

/* chain.c */

/* The boards of board.dts. */
enum board { SLOW_PEER, SLOW_OURS, FAST_PEER, FAST_OURS, BACKLIGHT, SHORT, LONG, TELLTALES };

/**
 * struct chain - a bound chain
 * @board: its board
 * @peer: mainline drives it
 * @num_leds: the length of @leds
 * @leds: each LED's brightness file, after chain_open()
 * @frame: the frame file, likewise
 * @sync: the sync file, likewise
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
	bool on;
	unsigned int step;
};

/* For the formats above, with a board's number: once, once, and twice. */
#define DEVICE		"/sys/bus/spi/devices/spi%d.0/"
#define SIM_BOARD	"/sys/kernel/debug/tlc-sim%d/"
#define SIM_CHAIN	SIM_BOARD "spi%d.0/"

/* Bind or unbind only the driver that registers the LEDs. */
void board_tell_led_driver(enum board board, const char *file);
void board_bind(enum board board);
void board_unbind(enum board board);
unsigned int board_leds(enum board board);
double board_hz(enum board board);
/* Bind, and open the files; polling is left off. */
struct chain *chain_open(enum board board);
void chain_close(struct chain *chain);
void chain_set_poll(struct chain *chain, unsigned int ms);
void chain_set_trigger(struct chain *chain);
void chain_fill(struct chain *chain, unsigned int level);
/* Show a picture in which every LED is lit, and at another level than before. */
void chain_next_picture(struct chain *chain);
unsigned int chain_count_lit(struct chain *chain);
void chain_expect_lit(struct chain *chain, unsigned int count);

/* sample.c */

/* WALL and CPU leave out the simulator; ADDED is what was taken off WALL for it. */
enum measure { CLOCKS, LATCHES, WALL, CPU, ADDED, NUM_MEASURES };

struct series {
	unsigned int count;
	double values[NUM_MEASURES][MAX_SAMPLES];
};

/*
 * How a sample's wall time is taken. Where other work goes on beside the bus,
 * the simulator's delays may have cost nothing, so they are not taken off.
 */
enum timing { TO_RETURN, TO_LATCH, OVERLAPPED };

void sample_calibrate(void);
void sample_begin(enum board board);
/* The time since sample_begin(). */
double sample_elapsed(void);
void sample_end(struct series *series, enum timing timing);
double quantile(const struct series *series, enum measure measure, double q);
double median(const struct series *series, enum measure measure);
double worst(const struct series *series, enum measure measure);

/* report.c */

void report_columns(void);
void report_title(const char *format, ...);
void report_series(const char *name, const struct series *series);
void report_ratio(const char *name, const struct series *a, const struct series *b);
void report_note(const char *format, ...);
void report_target(bool met, const char *format, ...);
void report_total(void);

/* trace.c */

/**
 * struct memory - the kernel's allocations during a trace
 * @allocations: how many were made
 * @asked: the bytes that the driver itself asked devres for
 * @given: all that it still has, as the allocator rounded it up
 * @others: the bytes that the kernel's cores still have, likewise
 * @peer_only: the part of @others that is for GPIOs and their devres
 * @file: the size of one sysfs file
 */
struct memory {
	unsigned int allocations;
	double asked;
	double given;
	double others;
	double peer_only;
	double file;
};

void trace_memory(void);
struct memory trace_memory_end(void);
void trace_wakeups(void);
/* How many of the drivers' work items ran. */
unsigned int trace_wakeups_end(void);

/* The parts: switching.c, pictures.c, faults.c and size.c */

void bench_switching(void);
void bench_pictures(void);
void bench_faults(void);
void bench_size(void);

#endif
