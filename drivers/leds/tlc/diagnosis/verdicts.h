/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef __LEDS_TLC_VERDICTS_H
#define __LEDS_TLC_VERDICTS_H

#include "chain.h"

enum tlc_test_result {
	TLC_TEST_NONE,
	TLC_TEST_PASS,
	TLC_TEST_FAIL,
};

/**
 * struct tlc_event - a fault has come or gone, and the record shows it
 * @led: the LED that has it, or NULL for a chip's own
 * @chip: the chip
 * @slot: with @led, the output
 * @fault: with @led an &enum tlc_health, and else an &enum tlc_chip_fault
 * @present: it has come
 */
struct tlc_event {
	struct tlc_led *led;
	unsigned int chip;
	unsigned int slot;
	unsigned int fault;
	bool present;
};

/**
 * struct tlc_listener - who is told of verdicts, with the chain unlocked
 * @fault: Optional. Gets the data that tlc_listen() was given.
 * @health: Optional. tlc_led_health() has changed.
 */
struct tlc_listener {
	void (*fault)(void *data, const struct tlc_event *event);
	void (*health)(struct tlc_led *led);
};

extern const char *const tlc_health_names[TLC_NUM_HEALTH];
extern const char *const tlc_chip_fault_files[TLC_NUM_CHIP_FAULTS];

static inline const char *tlc_chip_fault_name(enum tlc_chip_fault fault)
{
	return tlc_chip_fault_files[fault] + strlen("fault_");
}

int tlc_verdicts_init(struct tlc_chain *chain);
int tlc_listen(struct tlc_chain *chain, const struct tlc_listener *listener, void *data);

/* With the chain locked */
void tlc_report_led(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
		    enum tlc_health verdict);
void tlc_report_adjacent(struct tlc_chain *chain, unsigned int chip, u32 bridged);
void tlc_report_chip(struct tlc_chain *chain, unsigned int chip, unsigned int faults, bool present);
void tlc_report_link(struct tlc_chain *chain, bool down);
void tlc_publish_soon(struct tlc_chain *chain);
void tlc_begin_test(struct tlc_chain *chain);
void tlc_fail_test(struct tlc_chain *chain, unsigned int chip);
void tlc_void_test(struct tlc_chain *chain);
void tlc_report_test(struct tlc_chain *chain, bool complete);
unsigned int tlc_count_reports(const struct tlc_chain *chain);
bool tlc_any_fault(const struct tlc_chain *chain, bool of_tests);

/* With the chain unlocked */
void tlc_set_publishing(struct tlc_chain *chain, bool on);
void tlc_publish(struct tlc_chain *chain);
void tlc_clear_led_faults(struct tlc_led *led);
void tlc_clear_chip_faults(struct tlc_chain *chain, unsigned int chip);

/* What has been published; faults are BIT()s */
enum tlc_health tlc_led_verdict(const struct tlc_led *led);
enum tlc_health tlc_led_health(const struct tlc_led *led);
unsigned int tlc_led_faults(const struct tlc_led *led);
unsigned int tlc_led_faults_seen(const struct tlc_led *led);
unsigned int tlc_chip_faults(const struct tlc_chain *chain, unsigned int chip, bool seen);
enum tlc_test_result tlc_test_result(const struct tlc_chain *chain);

#endif
