// SPDX-License-Identifier: GPL-2.0-only
/* The board's SPI controller. The SPI core does chip select, cs_change and delays for it. */

#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/sched/task_stack.h>

#include "board.h"

#define SIM_MIN_SPEED_HZ	1000
#define SIM_MAX_SPEED_HZ	50000000
#define SIM_AUTOSUSPEND_MS	1
#define SIM_NOISE_PERIOD_NS	10000

static bool sim_dma_safe(const void *buf)
{
	return !buf || (virt_addr_valid(buf) && !object_is_on_stack(buf));
}

static void sim_violation(struct tlc_sim_chain *chain, const char *what)
{
	chain->counters.protocol_violations++;
	chain->counters.last_violation = what;
}

/* Decide how much of a chain's transfer goes out, and what becomes of it. */
static int sim_judge_transfer(struct spi_device *spi, struct sim_flight *flight)
{
	struct tlc_sim_chain *chain = flight->chain;
	struct spi_transfer *xfer = flight->xfer;
	struct tlc_sim *sim = chain->sim;

	guard(sim)(sim);
	chain->counters.transfers++;

	if (!sim_dma_safe(xfer->tx_buf) || !sim_dma_safe(xfer->rx_buf))
		sim_violation(chain, "an SPI buffer is not safe for DMA");
	if ((spi->mode & SPI_MODE_X_MASK) == SPI_MODE_1)
		sim_violation(chain, "in SPI mode 1 the data changes as the chips sample it");
	if ((spi->mode & SPI_MODE_X_MASK) == SPI_MODE_2 && !sim->bus.late_sampling)
		sim_violation(chain, "in SPI mode 2 the data changes as the chips sample it");
	if (sim->bus.max_transfer && xfer->len > sim->bus.max_transfer) {
		sim_violation(chain, "a transfer is longer than the controller allows");
		flight->words = 0;
		return -EMSGSIZE;
	}

	if (!sim_failure_due(&chain->failure))
		return 0;

	chain->counters.failed_transfers++;
	if (chain->failure_stage == TLC_SIM_BEFORE)
		flight->words = 0;
	else if (chain->failure_stage == TLC_SIM_MIDWAY)
		flight->words /= 2;
	return -EIO;
}

/* Any device's transfer goes nowhere while the clock is a GPIO's, and each chain counts that. */
static void sim_check_clock(struct tlc_sim *sim, struct sim_flight *flight)
{
	struct tlc_sim_chain *chain;
	const char *obstacle;

	guard(sim)(sim);
	obstacle = sim_sck_obstacle(sim);
	if (!obstacle)
		return;

	flight->words = 0;
	list_for_each_entry(chain, &sim->chains, link)
		if (chain->nets[TLCM_SCK] == &sim->nets[SIM_SCK])
			sim_violation(chain, obstacle);
}

static void sim_call_hook(struct tlc_sim_chain *chain)
{
	void (*hook)(void *data);
	void *data;

	sim_lock(chain->sim);
	hook = chain->hook;
	data = chain->hook_data;
	sim_unlock(chain->sim);

	if (hook)
		hook(data);
}

static int sim_transfer_one(struct spi_controller *ctlr, struct spi_device *spi,
			    struct spi_transfer *xfer)
{
	struct tlc_sim *sim = spi_controller_get_devdata(ctlr);
	u32 hz = min_not_zero(xfer->speed_hz, READ_ONCE(sim->bus.real_hz));
	struct sim_flight flight = {
		.xfer = xfer,
		.chain = tlc_sim_find_chain(sim, dev_name(&spi->dev)),
		.words = xfer->len / roundup_pow_of_two(DIV_ROUND_UP(xfer->bits_per_word, 8)),
		.period = DIV_ROUND_UP(NSEC_PER_SEC, hz),
		.idle_high = spi->mode & SPI_CPOL,
	};
	int ret = 0;

	if (hz == xfer->speed_hz)
		xfer->effective_speed_hz = NSEC_PER_SEC / flight.period;
	if (READ_ONCE(sim->bus.cs_drops) && !spi_get_csgpiod(spi, 0))
		flight.cs = &sim->nets[SIM_CS0 + spi_get_chipselect(spi, 0)];
	flight.gap = max(spi_delay_to_ns(&xfer->word_delay, xfer), 0);

	if (flight.chain) {
		sim_call_hook(flight.chain);
		ret = sim_judge_transfer(spi, &flight);
	}
	if (READ_ONCE(sim->sck.gpio) || READ_ONCE(sim->sck.mux))
		sim_check_clock(sim, &flight);
	if (flight.words)
		sim_wire_run(sim, &flight);
	return ret;
}

static void sim_drive_guarded(struct tlc_sim *sim, struct sim_net *net, bool level)
{
	guard(sim)(sim);
	if (net->wave.high == level)
		return;

	sim_pass_time(sim, SIM_GUARD_NS);
	sim_drive(sim, net, level);
	sim_pass_time(sim, SIM_GUARD_NS);
}

static void sim_await_fifo(struct tlc_sim *sim)
{
	guard(sim)(sim);
	sim_wire_drain(sim);
}

/* The controller's own chip select follows the last bit, but the CPU does not wait for that. */
static void sim_set_cs(struct spi_device *spi, bool level)
{
	struct tlc_sim *sim = spi_controller_get_devdata(spi->controller);
	struct sim_net *net = &sim->nets[SIM_CS0 + spi_get_chipselect(spi, 0)];
	struct tlc_sim_chain *chain = tlc_sim_find_chain(sim, dev_name(&spi->dev));

	if (chain && chain->nets[TLCM_LATCH] == net)
		sim_await_fifo(sim);
	sim_drive_guarded(sim, net, level);
}

/* Changing the clock's polarity is an edge, which the chips take like any other. */
static int sim_prepare_message(struct spi_controller *ctlr, struct spi_message *msg)
{
	struct tlc_sim *sim = spi_controller_get_devdata(ctlr);

	sim_await_fifo(sim);
	sim_drive_guarded(sim, &sim->nets[SIM_SCK], msg->spi->mode & SPI_CPOL);
	return 0;
}

static int sim_setup(struct spi_device *spi)
{
	struct tlc_sim *sim = spi_controller_get_devdata(spi->controller);

	guard(sim)(sim);
	return sim_request(sim, TLC_SIM_SPI_SETUP);
}

static size_t sim_max_transfer_size(struct spi_device *spi)
{
	struct tlc_sim *sim = spi_controller_get_devdata(spi->controller);

	return READ_ONCE(sim->bus.max_transfer) ?: SIZE_MAX;
}

/* The controller has let go of SCK, which picks up a few edges. */
void sim_spi_float(struct tlc_sim *sim)
{
	struct tlcm_burst burst = { .period = SIM_NOISE_PERIOD_NS };
	struct sim_net *sck = &sim->nets[SIM_SCK];

	guard(sim)(sim);
	sim_pass_time(sim, burst.period);
	burst.bits = 1 + sim->noise++ % 5;
	burst.mosi = sim->nets[SIM_MOSI].wave.high ? U64_MAX : 0;
	burst.start = sim->now;
	burst.idle_high = sck->wave.high;
	sim_burst(sim, sck, NULL, &burst);
	sim_pass_time(sim, (burst.bits + 1) * burst.period);
}

static int sim_unbind_device(struct device *dev, void *unused)
{
	device_release_driver(dev);
	return 0;
}

void sim_spi_shutdown(struct tlc_sim *sim)
{
	if (!READ_ONCE(sim->bus.shutdown_unbinds))
		return;

	WRITE_ONCE(sim->shutting_down, true);
	device_for_each_child(&sim->ctlr->dev, NULL, sim_unbind_device);
	WRITE_ONCE(sim->shutting_down, false);
}

void tlc_sim_set_bus(struct tlc_sim *sim, const struct tlc_sim_bus *bus)
{
	if (bus->sck_muxed)
		sim_sck_add_mux(sim);

	if (bus->sck_floats)
		pm_runtime_allow(sim->dev);
	else
		pm_runtime_forbid(sim->dev);

	guard(sim)(sim);
	sim->bus = *bus;
	sim->ctlr->flags = bus->no_rx ? SPI_CONTROLLER_NO_RX : 0;
	sim->ctlr->bits_per_word_mask = bus->byte_wide ? SPI_BPW_MASK(8) :
							 SPI_BPW_RANGE_MASK(1, 32);
}
EXPORT_SYMBOL_GPL(tlc_sim_set_bus);

void tlc_sim_fail_transfer(struct tlc_sim_chain *chain, unsigned int nth, unsigned int count,
			   enum tlc_sim_stage stage)
{
	guard(sim)(chain->sim);
	chain->failure = (struct sim_failure){ .nth = nth, .count = count };
	chain->failure_stage = stage;
}
EXPORT_SYMBOL_GPL(tlc_sim_fail_transfer);

void tlc_sim_on_transfer(struct tlc_sim_chain *chain, void (*hook)(void *data), void *data)
{
	guard(sim)(chain->sim);
	chain->hook = hook;
	chain->hook_data = data;
}
EXPORT_SYMBOL_GPL(tlc_sim_on_transfer);

static void sim_spi_stop_pm(void *dev)
{
	pm_runtime_forbid(dev);
	pm_runtime_dont_use_autosuspend(dev);
	pm_runtime_disable(dev);
}

/* The caller registers the controller, once the board is ready for its devices. */
int sim_spi_init(struct tlc_sim *sim)
{
	struct device_node *np = sim->nodes[SIM_NODE_SPI];
	struct spi_controller *ctlr;
	unsigned int i;

	ctlr = devm_spi_alloc_host(sim->dev, 0);
	if (!ctlr)
		return -ENOMEM;

	spi_controller_set_devdata(ctlr, sim);
	device_set_node(&ctlr->dev, of_fwnode_handle(np));
	ctlr->num_chipselect = SIM_CHIP_SELECTS;
	ctlr->max_native_cs = SIM_CHIP_SELECTS;
	ctlr->use_gpio_descriptors = true;
	ctlr->auto_runtime_pm = true;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH;
	ctlr->min_speed_hz = SIM_MIN_SPEED_HZ;
	ctlr->max_speed_hz = SIM_MAX_SPEED_HZ;
	ctlr->setup = sim_setup;
	ctlr->set_cs = sim_set_cs;
	ctlr->prepare_message = sim_prepare_message;
	ctlr->transfer_one = sim_transfer_one;
	ctlr->max_transfer_size = sim_max_transfer_size;
	sim->ctlr = ctlr;

	sim->nets[SIM_SCK].driven = true;
	for (i = SIM_CS0; i < SIM_CS0 + SIM_CHIP_SELECTS; i++)
		sim->nets[i] = (struct sim_net){ .wave.high = true, .driven = true };

	pm_runtime_set_active(sim->dev);
	pm_runtime_forbid(sim->dev);
	pm_runtime_set_autosuspend_delay(sim->dev, SIM_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(sim->dev);
	pm_runtime_enable(sim->dev);
	sim_habits_init(sim);

	return devm_add_action_or_reset(sim->dev, sim_spi_stop_pm, sim->dev);
}
