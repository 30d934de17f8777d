// SPDX-License-Identifier: GPL-2.0-only
/* Other devices on the chains' buses, whose clocks the chips cannot help taking. */

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/prandom.h>
#include <linux/slab.h>

#include "board.h"

#define SIM_NOISE_BYTES		7

/* One of the two is NULL. */
void sim_foreign_replace(struct tlc_sim *sim, struct spi_device *old, struct spi_device *new)
{
	unsigned int i;

	guard(mutex)(&sim->foreign_lock);
	for (i = 0; i < SIM_FOREIGN_DEVICES; i++) {
		if (sim->foreign[i] == old) {
			sim->foreign[i] = new;
			return;
		}
	}
	if (new)
		dev_warn(&new->dev, "the board takes %u foreign devices\n", SIM_FOREIGN_DEVICES);
}

static void sim_foreign_done(void *done)
{
	complete(done);
}

/* A refused message is lost, as it is to a driver that sends from its interrupt handler. */
static int sim_foreign_async(struct tlc_sim *sim, struct spi_device *spi, void *buf, size_t len)
{
	struct spi_transfer xfer = { .tx_buf = buf, .len = len };
	DECLARE_COMPLETION_ONSTACK(done);
	struct spi_message message;

	spi_message_init_with_transfers(&message, &xfer, 1);
	message.complete = sim_foreign_done;
	message.context = &done;

	if (spi_async(spi, &message)) {
		sim->foreign_refusals++;
		return 0;
	}

	wait_for_completion(&done);
	return message.status;
}

unsigned int tlc_sim_foreign_refusals(struct tlc_sim *sim)
{
	guard(mutex)(&sim->foreign_lock);
	return sim->foreign_refusals;
}
EXPORT_SYMBOL_GPL(tlc_sim_foreign_refusals);

int tlc_sim_foreign_send(struct tlc_sim *sim, const void *data, size_t len)
{
	void *buf __free(kfree) = kmemdup(data, len, GFP_KERNEL);
	int ret = -ENODEV;
	unsigned int i;

	if (!buf)
		return -ENOMEM;

	guard(mutex)(&sim->foreign_lock);
	for (i = 0; i < SIM_FOREIGN_DEVICES; i++) {
		if (!sim->foreign[i])
			continue;
		if (READ_ONCE(sim->bus.async_neighbours))
			ret = sim_foreign_async(sim, sim->foreign[i], buf, len);
		else
			ret = spi_write(sim->foreign[i], buf, len);
		if (ret)
			break;
	}
	return ret;
}
EXPORT_SYMBOL_GPL(tlc_sim_foreign_send);

static int sim_stream(void *data)
{
	struct tlc_sim *sim = data;
	u8 noise[SIM_NOISE_BYTES];
	struct rnd_state rnd;

	prandom_seed_state(&rnd, 1);
	while (!kthread_should_stop()) {
		ktime_t pause = ns_to_ktime((u64)sim->stream_interval_us * NSEC_PER_USEC);

		prandom_bytes_state(&rnd, noise, sizeof(noise));
		tlc_sim_foreign_send(sim, noise, 1 + noise[0] % sizeof(noise));

		set_current_state(TASK_INTERRUPTIBLE);
		if (!kthread_should_stop())
			schedule_hrtimeout(&pause, HRTIMER_MODE_REL);
		__set_current_state(TASK_RUNNING);
	}
	return 0;
}

int tlc_sim_foreign_stream(struct tlc_sim *sim, unsigned int interval_us)
{
	struct task_struct *task;

	guard(mutex)(&sim->control_lock);
	if (sim->streamer)
		kthread_stop(sim->streamer);
	sim->streamer = NULL;
	sim->stream_interval_us = interval_us;
	if (!interval_us)
		return 0;

	task = kthread_run(sim_stream, sim, "tlc-sim-foreign");
	if (IS_ERR(task))
		return PTR_ERR(task);

	sim->streamer = task;
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_foreign_stream);
