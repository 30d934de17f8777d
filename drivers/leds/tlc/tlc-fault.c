// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: from verdicts to files and events.
 *
 * Chip drivers report with the chain locked. What has changed is published
 * after it is unlocked, a fault that has already gone again included.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/kobject.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "tlc-core.h"
#include "trace.h"

const char *const tlc_health_names[TLC_NUM_HEALTH] = {
	[TLC_UNKNOWN] = "unknown",
	[TLC_OK] = "ok",
	[TLC_OPEN] = "open",
	[TLC_SHORT] = "short",
	[TLC_GROUND] = "ground",
	[TLC_ADJACENT] = "adjacent",
	[TLC_FAILED] = "failed",
};

const char *const tlc_chip_fault_files[TLC_NUM_CHIP_FAULTS] = {
	[TLC_OVERHEAT_WARNING] = "fault_overheat_warning",
	[TLC_OVERHEAT] = "fault_overheat",
	[TLC_REFERENCE] = "fault_reference",
	[TLC_SUPPLY] = "fault_supply",
	[TLC_CLOCK] = "fault_clock",
	[TLC_RESET] = "fault_reset",
	[TLC_LINK] = "fault_link",
	[TLC_COMMAND] = "fault_command",
	[TLC_SELF_TEST] = "fault_self_test",
};

static const char *tlc_chip_fault_name(enum tlc_chip_fault fault)
{
	return tlc_chip_fault_files[fault] + strlen("fault_");
}

/* With the report lock held: something has changed, and @faults have appeared. */
static void tlc_note(struct tlc_core *core, struct tlc_faults *record, unsigned int faults)
{
	record->glimpsed |= faults;
	core->reports++;
	WRITE_ONCE(core->news, true);
}

static unsigned int tlc_output_faults(const struct tlc_output *output)
{
	return (tlc_is_fault(output->verdict) ? BIT(output->verdict) : 0) |
	       (output->adjacent ? BIT(TLC_ADJACENT) : 0);
}

static void tlc_report_output(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
			      enum tlc_health verdict, bool adjacent)
{
	struct tlc_output *output = tlc_output(chain, chip, slot);
	struct tlc_core *core = to_tlc_core(chain);

	lockdep_assert_held(&core->lock);

	if (!output->lamp || (output->verdict == verdict && output->adjacent == adjacent))
		return;

	trace_tlc_verdict(chain->dev, chip, slot,
			  tlc_health_names[adjacent > output->adjacent ? TLC_ADJACENT : verdict]);

	spin_lock(&core->report_lock);
	output->verdict = verdict;
	output->adjacent = adjacent;
	tlc_note(core, &output->lamp->record, tlc_output_faults(output));
	spin_unlock(&core->report_lock);
}

/**
 * tlc_report_led() - give the verdict on one output
 * @chain: the locked chain
 * @chip: the chip's number
 * @slot: the output's number; one with no lamp is ignored
 * @verdict: anything but %TLC_ADJACENT. It stands until the next.
 */
void tlc_report_led(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
		    enum tlc_health verdict)
{
	tlc_report_output(chain, chip, slot, verdict, tlc_output(chain, chip, slot)->adjacent);
}
EXPORT_SYMBOL_GPL(tlc_report_led);

/**
 * tlc_report_ok() - give the verdict that some outputs of a chip are sound
 * @chain: the locked chain
 * @chip: the chip's number
 * @outputs: BIT() of each
 */
void tlc_report_ok(struct tlc_chain *chain, unsigned int chip, u32 outputs)
{
	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++)
		if (outputs & BIT(slot))
			tlc_report_led(chain, chip, slot, TLC_OK);
}
EXPORT_SYMBOL_GPL(tlc_report_ok);

/**
 * tlc_report_flagged() - give the verdict of flags that stay set until read
 * @chain: the locked chain
 * @chip: the chip's number
 * @slot: the output's number
 * @open: its open flag
 * @shorted: its short flag
 *
 * If both are set, the one that is not the standing verdict is the later.
 */
void tlc_report_flagged(struct tlc_chain *chain, unsigned int chip, unsigned int slot,
			bool open, bool shorted)
{
	enum tlc_health standing = tlc_output(chain, chip, slot)->verdict;

	if (open && standing != TLC_OPEN)
		tlc_report_led(chain, chip, slot, TLC_OPEN);
	if (shorted && standing != TLC_SHORT)
		tlc_report_led(chain, chip, slot, TLC_SHORT);
}
EXPORT_SYMBOL_GPL(tlc_report_flagged);

/* Whether the board itself ties an odd pin of @chip to an even one, for this lamp. */
static bool tlc_bridged_by_design(const struct tlc_chain *chain, const struct tlc_lamp *lamp,
				  unsigned int chip, u32 odd_pins)
{
	unsigned int index;
	u32 pins = 0;

	for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index))
		if (tlc_chip_of(chain, index) == chip)
			pins |= BIT(tlc_slot_of(chain, index));

	return (pins & odd_pins) && (pins & ~odd_pins);
}

/**
 * tlc_report_adjacent() - give the result of one chip's adjacent-pin test
 * @chain: the locked chain
 * @chip: the chip's number
 * @bridged: BIT() of each output that the test flagged
 * @odd_pins: BIT() of each output on an odd pin. The test looks for a path
 *	between odd and even pins, which outputs in parallel can have by design.
 */
void tlc_report_adjacent(struct tlc_chain *chain, unsigned int chip, u32 bridged, u32 odd_pins)
{
	for (unsigned int slot = 0; slot < chain->desc->num_slots; slot++) {
		struct tlc_output *output = tlc_output(chain, chip, slot);

		if (output->lamp)
			tlc_report_output(chain, chip, slot, output->verdict,
					  (bridged & BIT(slot)) &&
					  !tlc_bridged_by_design(chain, output->lamp, chip,
								 odd_pins));
	}
}
EXPORT_SYMBOL_GPL(tlc_report_adjacent);

/**
 * tlc_report_chip() - say whether a chip has a fault now
 * @chain: the locked chain
 * @chip: the chip's number
 * @fault: the fault
 * @present: whether it has it
 */
void tlc_report_chip(struct tlc_chain *chain, unsigned int chip, enum tlc_chip_fault fault,
		     bool present)
{
	struct tlc_core *core = to_tlc_core(chain);
	struct tlc_chip *c = &chain->chips[chip];

	lockdep_assert_held(&core->lock);

	if (present == !!(c->faults & BIT(fault)))
		return;

	trace_tlc_chip_fault(chain->dev, chip, tlc_chip_fault_name(fault), present);

	spin_lock(&core->report_lock);
	c->faults ^= BIT(fault);
	tlc_note(core, &c->record, c->faults & BIT(fault));
	spin_unlock(&core->report_lock);
}
EXPORT_SYMBOL_GPL(tlc_report_chip);

/**
 * tlc_report_passing() - tell of a fault that a chip has had, and has no longer
 * @chain: the locked chain
 * @chip: the chip's number
 * @fault: the fault
 */
void tlc_report_passing(struct tlc_chain *chain, unsigned int chip, enum tlc_chip_fault fault)
{
	tlc_report_chip(chain, chip, fault, true);
	tlc_report_chip(chain, chip, fault, false);
}
EXPORT_SYMBOL_GPL(tlc_report_passing);

/* Every reply passes through every chip, so a broken link is the whole chain's. */
void tlc_update_link(struct tlc_core *core)
{
	struct tlc_chain *chain = &core->chain;

	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		tlc_report_chip(chain, chip, TLC_LINK, chain->link_down || core->bus_failed);
}

/**
 * tlc_report_link() - say whether the chain's replies can be trusted
 * @chain: the locked chain
 * @down: they cannot
 *
 * The core does this itself for an operation that reads.
 */
void tlc_report_link(struct tlc_chain *chain, bool down)
{
	if (chain->link_down == down)
		return;

	chain->link_down = down;
	tlc_update_link(to_tlc_core(chain));
}
EXPORT_SYMBOL_GPL(tlc_report_link);

/* With @of_tests, also those that only a self-test finds and ends. */
bool tlc_any_fault(const struct tlc_chain *chain, bool of_tests)
{
	for (unsigned int chip = 0; chip < chain->num_chips; chip++)
		if (chain->chips[chip].faults & ~(of_tests ? 0 : BIT(TLC_SELF_TEST)))
			return true;

	for (unsigned int index = 0; index < tlc_num_outputs(chain); index++)
		if (tlc_output_faults(&chain->outputs[index]) & ~(of_tests ? 0 : BIT(TLC_ADJACENT)))
			return true;

	return false;
}

/* Each fault that some lamp of the LED can be seen to have. */
unsigned int tlc_led_faults(const struct tlc_led *led)
{
	unsigned int faults = 0;

	for (unsigned int i = 0; i < led->num_lamps; i++)
		faults |= led->lamps[i].faults;

	return faults;
}

/* The latest published verdict. An LED is only as good as its worst colour. */
enum tlc_health tlc_led_verdict(const struct tlc_led *led)
{
	enum tlc_health verdict = TLC_OK;

	for (unsigned int i = 0; i < led->num_lamps; i++) {
		unsigned int present = READ_ONCE(led->lamps[i].record.present);

		if (present)
			return __ffs(present);
		if (!READ_ONCE(led->lamps[i].judged))
			verdict = TLC_UNKNOWN;
	}

	return verdict;
}

static bool tlc_link_published(const struct tlc_core *core)
{
	return READ_ONCE(core->chain.chips[0].record.present) & BIT(TLC_LINK);
}

enum tlc_health tlc_led_health(const struct tlc_led *led)
{
	return tlc_link_published(led->core) ? TLC_UNKNOWN : tlc_led_verdict(led);
}

void tlc_clear_faults(struct tlc_core *core, struct tlc_faults *record)
{
	guard(mutex)(&core->fault_lock);

	WRITE_ONCE(record->seen, record->present);
}

/* Whose faults are being published: a lamp's, or else a chip's. */
struct tlc_subject {
	struct tlc_core *core;
	struct tlc_lamp *lamp;
	unsigned int chip;
};

static void tlc_send_uevent(struct device *dev, const char *fault, bool present,
			    unsigned int chip, int slot)
{
	char event_key[24], fault_key[32], chip_key[24], output_key[24];
	char *envp[5] = { event_key, fault_key, chip_key, slot < 0 ? NULL : output_key };

	snprintf(event_key, sizeof(event_key), "TLC_EVENT=%s", present ? "fault" : "recovered");
	snprintf(fault_key, sizeof(fault_key), "TLC_FAULT=%s", fault);
	snprintf(chip_key, sizeof(chip_key), "TLC_CHIP=%u", chip);
	snprintf(output_key, sizeof(output_key), "TLC_OUTPUT=%d", slot);
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, envp);
}

static void tlc_notify_health(struct tlc_led *led)
{
	sysfs_notify(&led->mc.led_cdev.dev->kobj, NULL, "health");
}

static void tlc_announce(const struct tlc_subject *subject, unsigned long faults, bool present)
{
	struct tlc_chain *chain = &subject->core->chain;
	struct tlc_lamp *lamp = subject->lamp;
	unsigned int fault;

	for_each_set_bit(fault, &faults, BITS_PER_TYPE(u16)) {
		if (lamp) {
			tlc_notify_health(lamp->led);
			tlc_hwmon_notify_led(lamp->led);
			tlc_send_uevent(lamp->led->mc.led_cdev.dev, tlc_health_names[fault],
					present, tlc_chip_of(chain, lamp->culprit),
					tlc_slot_of(chain, lamp->culprit));
		} else {
			tlc_hwmon_notify_chip(subject->core, subject->chip, fault);
			tlc_send_uevent(chain->dev, tlc_chip_fault_name(fault), present,
					subject->chip, -1);
		}
	}
}

/*
 * Publish @present, and on the way the faults in @glimpsed that have already
 * gone. The record, which the files show, is always ahead of the events.
 */
static void tlc_publish_record(const struct tlc_subject *subject, struct tlc_faults *record,
			       unsigned int present, unsigned int glimpsed, unsigned int culprit)
{
	unsigned int before = record->present;
	unsigned int brief = glimpsed & ~present & ~before;

	WRITE_ONCE(record->seen, record->seen | present | brief);
	WRITE_ONCE(record->present, present | brief);
	tlc_announce(subject, before & ~present, false);

	if (subject->lamp && !(before & present) && (present | brief))
		subject->lamp->culprit = culprit;
	tlc_announce(subject, (present & ~before) | brief, true);

	WRITE_ONCE(record->present, present);
	tlc_announce(subject, brief, false);
}

static void tlc_publish_lamp(struct tlc_core *core, struct tlc_lamp *lamp)
{
	const struct tlc_subject subject = { .core = core, .lamp = lamp };
	const struct tlc_chain *chain = &core->chain;
	unsigned int index, glimpsed, present = 0, culprit = lamp->first;
	enum tlc_health before = tlc_led_health(lamp->led);
	bool judged = false;

	scoped_guard(spinlock, &core->report_lock) {
		glimpsed = lamp->record.glimpsed;
		lamp->record.glimpsed = 0;

		for (index = lamp->first; index != TLC_NO_OUTPUT; index = tlc_next(chain, index)) {
			const struct tlc_output *output = &chain->outputs[index];

			if (!present && tlc_output_faults(output))
				culprit = index;
			present |= tlc_output_faults(output);
			judged |= output->verdict == TLC_OK;
		}
	}

	/* In this order, a lamp that goes from fault to fault never reads as ok. */
	if (!present)
		WRITE_ONCE(lamp->judged, judged);
	tlc_publish_record(&subject, &lamp->record, present, glimpsed, culprit);

	if (tlc_led_health(lamp->led) != before)
		tlc_notify_health(lamp->led);
}

static void tlc_publish_chips(struct tlc_core *core)
{
	bool link_was_down = tlc_link_published(core);
	struct tlc_subject subject = { .core = core };
	struct tlc_led *led;

	for (; subject.chip < core->chain.num_chips; subject.chip++) {
		struct tlc_chip *chip = &core->chain.chips[subject.chip];
		unsigned int present, glimpsed;

		scoped_guard(spinlock, &core->report_lock) {
			present = chip->faults;
			glimpsed = chip->record.glimpsed;
			chip->record.glimpsed = 0;
		}

		tlc_publish_record(&subject, &chip->record, present, glimpsed, 0);
	}

	if (tlc_link_published(core) != link_was_down)
		for (led = core->leds; led; led = led->next)
			tlc_notify_health(led);
}

/* Return once all that has been reported is published, by whoever. */
void tlc_publish_wait(struct tlc_core *core)
{
	struct tlc_lamp *lamp;
	bool link_was_down;

	guard(mutex)(&core->fault_lock);

	if (!core->publishing || !READ_ONCE(core->news))
		return;

	scoped_guard(spinlock, &core->report_lock)
		WRITE_ONCE(core->news, false);

	/* A dead link hides the verdicts, so announce them while it is up. */
	link_was_down = tlc_link_published(core);
	if (link_was_down)
		tlc_publish_chips(core);

	for (lamp = core->chain.lamps; lamp < tlc_lamps_end(&core->chain); lamp++)
		tlc_publish_lamp(core, lamp);

	if (!link_was_down)
		tlc_publish_chips(core);
}

void tlc_publish(struct tlc_core *core)
{
	if (READ_ONCE(core->news))
		tlc_publish_wait(core);
}

void tlc_set_publishing(struct tlc_core *core, bool on)
{
	scoped_guard(mutex, &core->fault_lock)
		core->publishing = on;

	tlc_publish(core);
}
