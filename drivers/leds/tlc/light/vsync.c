// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI daisy-chained SPI LED drivers: pictures in step with a display.
 *
 * Each edge holds the picture until the next, so other flushes send only what must
 * not wait. The interrupt's own thread sends the picture, which makes the time from
 * an edge to the latch independent of whoever wrote it.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/wait.h>

#include "chain.h"
#include "light/vsync.h"

#define TLC_VSYNC_TIMEOUT_MS	100
/* A step of a scan takes up to three frames, and some time on the CPU. */
#define TLC_STEP_FRAMES		3
#define TLC_STEP_SLACK_NS	(300 * NSEC_PER_USEC)
/* A scan that always wakes too late for the gap must get its turn in the end. */
#define TLC_MAX_GAPS		16

/**
 * struct tlc_vsync - a display's vertical sync, under the chain's lock
 * @chain: the chain
 * @resets_timing: each edge is to restart the PWM cycle, which takes a frame
 * @step_ns: the time that a step of a scan needs
 * @arriving: an edge has come, and its thread is waiting for the lock; set without it
 * @edge: when the last edge came
 * @gap_end: the last time at which such a step can start, and be done by the next edge
 * @has_gap: the last edge's picture was latched before then
 * @change: is to be called at the next edge in place of a flush, or NULL
 * @flushes: counts the flushes that writers wait for
 * @error: of the last of them
 * @wait: wakes those writers
 * @timeout: sends the picture if the edges stop
 * @hurry: fires at @gap_end; see tlc_await_gap()
 */
struct tlc_vsync {
	struct tlc_chain *chain;
	bool resets_timing;
	u64 step_ns;
	bool arriving;
	ktime_t edge;
	ktime_t gap_end;
	bool has_gap;
	int (*change)(struct tlc_chain *chain);
	unsigned int flushes;
	int error;
	wait_queue_head_t wait;
	struct hrtimer timeout;
	struct hrtimer hurry;
};

static void tlc_vsync_flush(struct tlc_vsync *vsync)
{
	struct tlc_chain *chain = vsync->chain;

	tlc_core(chain)->picture->held_until = 0;
	vsync->error = vsync->change ? vsync->change(chain) : tlc_flush(chain, 0);
	vsync->change = NULL;
	WRITE_ONCE(vsync->flushes, vsync->flushes + 1);
	wake_up_all(&vsync->wait);
}

static irqreturn_t tlc_vsync_thread(int irq, void *data)
{
	struct tlc_vsync *vsync = data;
	struct tlc_chain *chain = vsync->chain;
	ktime_t edge = ktime_get(), timeout = ktime_add_ms(edge, TLC_VSYNC_TIMEOUT_MS);

	/* A writer of higher priority that knows of no edge may never leave us the lock. */
	WRITE_ONCE(vsync->arriving, true);
	guard(tlc)(chain);
	WRITE_ONCE(vsync->arriving, false);

	if (vsync->resets_timing)
		tlc_mark_pending(chain, TLC_PICTURE);
	tlc_vsync_flush(vsync);

	/* The next period is taken to be as long as the last. */
	vsync->gap_end = edge + (edge - vsync->edge) - vsync->step_ns;
	vsync->has_gap = ktime_get() < vsync->gap_end;
	vsync->edge = edge;

	tlc_core(chain)->picture->held_until = timeout;
	hrtimer_start(&vsync->timeout, timeout, HRTIMER_MODE_ABS_HARD);

	return IRQ_HANDLED;
}

static bool tlc_follows_vsync(const struct tlc_chain *chain)
{
	struct tlc_core *core = tlc_core(chain);

	return core->vsync && tlc_state(chain) == TLC_RUNNING &&
	       (READ_ONCE(core->vsync->arriving) || tlc_picture_is_held(core->picture));
}

/* Returns once the next edge has had its flush, or else after one for the edge that never came. */
static int tlc_await_edge(struct tlc_vsync *vsync)
{
	struct tlc_core *core = tlc_core(vsync->chain);
	ktime_t left = core->picture->held_until - ktime_get();
	unsigned int before = vsync->flushes;

	if (READ_ONCE(vsync->arriving))
		left = ms_to_ktime(TLC_VSYNC_TIMEOUT_MS);

	mutex_unlock(&core->lock);
	wait_event_hrtimeout(vsync->wait, READ_ONCE(vsync->flushes) != before, left);
	mutex_lock(&core->lock);

	if (vsync->flushes == before)
		tlc_vsync_flush(vsync);

	return vsync->error;
}

/*
 * As tlc_flush(), but at the next edge if edges are coming. @change, unless it is NULL, is
 * called then instead, and flushes. Only one such function can be waiting.
 */
int tlc_flush_in_step(struct tlc_chain *chain, int (*change)(struct tlc_chain *chain))
{
	struct tlc_vsync *vsync = tlc_core(chain)->vsync;

	if (!tlc_follows_vsync(chain))
		return change ? change(chain) : tlc_flush(chain, 0);

	if (change)
		vsync->change = change;

	return tlc_await_edge(vsync);
}

/* Wait until a step of a scan can be done before the next edge. */
void tlc_await_gap(struct tlc_chain *chain)
{
	struct tlc_vsync *vsync = tlc_core(chain)->vsync;

	for (int gaps = 0; gaps < TLC_MAX_GAPS && tlc_follows_vsync(chain); gaps++) {
		/*
		 * A scan has no priority, and may be preempted in its step. So have the
		 * real-time thread ask for the lock, which on PREEMPT_RT lends it one in time.
		 */
		if (ktime_get() < vsync->gap_end) {
			hrtimer_start(&vsync->hurry, vsync->gap_end, HRTIMER_MODE_ABS_HARD);
			return;
		}

		/* On a bus too slow for a gap, just after a picture is the best time there is. */
		if (gaps && !vsync->has_gap)
			return;

		tlc_await_edge(vsync);
	}
}

static enum hrtimer_restart tlc_vsync_timeout(struct hrtimer *timer)
{
	tlc_flush_soon(container_of(timer, struct tlc_vsync, timeout)->chain);

	return HRTIMER_NORESTART;
}

static enum hrtimer_restart tlc_vsync_hurry(struct hrtimer *timer)
{
	tlc_flush_soon(container_of(timer, struct tlc_vsync, hurry)->chain);

	return HRTIMER_NORESTART;
}

static void tlc_vsync_cancel(void *data)
{
	struct tlc_vsync *vsync = data;

	hrtimer_cancel(&vsync->timeout);
	hrtimer_cancel(&vsync->hurry);
}

int tlc_vsync_init(struct tlc_chain *chain)
{
	u64 bits = TLC_STEP_FRAMES * tlc_frame_bytes(chain) * BITS_PER_BYTE;
	struct device *dev = chain->dev;
	struct tlc_vsync *vsync;
	struct gpio_desc *gpio;
	unsigned long edge;
	int irq, ret;

	gpio = chain->desc->max_gclk_hz ? devm_gpiod_get_optional(dev, "vsync", GPIOD_IN) : NULL;
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get vsync-gpios\n");
	if (!gpio)
		return 0;

	irq = gpiod_to_irq(gpio);
	if (irq == -EPROBE_DEFER)
		return irq;
	if (irq < 0) {
		tlc_warn(chain, NULL, "vsync-gpios", "does nothing, as that GPIO cannot interrupt");
		return 0;
	}

	vsync = devm_kzalloc(dev, sizeof(*vsync), GFP_KERNEL);
	if (!vsync)
		return -ENOMEM;

	tlc_core(chain)->vsync = vsync;
	vsync->chain = chain;
	vsync->resets_timing = device_property_present(dev, "ti,timing-reset");
	vsync->step_ns = div_u64(bits * NSEC_PER_SEC, chain->spi->max_speed_hz ?: U32_MAX) +
			 TLC_STEP_SLACK_NS;
	init_waitqueue_head(&vsync->wait);
	hrtimer_setup(&vsync->timeout, tlc_vsync_timeout, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	hrtimer_setup(&vsync->hurry, tlc_vsync_hurry, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);

	edge = gpiod_is_active_low(gpio) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	ret = devm_add_action(dev, tlc_vsync_cancel, vsync) ?:
	      devm_request_threaded_irq(dev, irq, NULL, tlc_vsync_thread, edge | IRQF_ONESHOT,
					dev_name(dev), vsync);

	return ret ? dev_err_probe(dev, ret, "cannot get the interrupt of vsync-gpios\n") : 0;
}
