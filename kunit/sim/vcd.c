// SPDX-License-Identifier: GPL-2.0-only
/* Record a chain's pins, and export them as a value change dump. */

#include <linux/export.h>
#include <linux/slab.h>

#include "board.h"

#define SIM_MAX_EDGES		(256 * 1024)
/* "#<time>\n<level><signal>\n" */
#define SIM_EDGE_CHARS		22
#define SIM_HEADER_CHARS	2048
/* Decoders need to see the idle levels before the first edge and after the last. */
#define SIM_MARGIN_NS		1000

struct sim_edge {
	u64 time : 56;
	u64 signal : 7;
	u64 level : 1;
};

/**
 * struct sim_recording - the edges of a chain's pins
 * @running: edges are being added
 * @signals: BIT() of each signal recorded
 * @initial: their levels at the start
 * @levels: their levels now
 * @count: edges so far
 * @edges: in order of time
 */
struct sim_recording {
	bool running;
	u32 signals;
	u32 initial;
	u32 levels;
	unsigned int count;
	struct sim_edge edges[SIM_MAX_EDGES];
};

void sim_record_level(struct tlc_sim_chain *chain, unsigned int signal, bool level, u64 time)
{
	struct sim_recording *rec = chain->recording;

	if (!rec || !rec->running || !(rec->signals & BIT(signal)) ||
	    level == !!(rec->levels & BIT(signal)))
		return;

	if (rec->count)
		time = max_t(u64, time, rec->edges[rec->count - 1].time);
	rec->levels ^= BIT(signal);
	rec->edges[rec->count++] = (struct sim_edge){ time, signal, level };
	rec->running = rec->count < SIM_MAX_EDGES;
}

void sim_record_burst(struct tlc_sim_chain *chain, const struct tlcm_burst *burst)
{
	unsigned int bit = burst->bits;
	u64 time = burst->start;

	if (!chain->recording)
		return;

	for (; bit--; time += burst->period) {
		sim_record_level(chain, TLCM_SCK, false, time);
		sim_record_level(chain, TLCM_SDI, (burst->mosi >> bit) & 1, time);
		sim_record_level(chain, TLC_SIM_MISO, (burst->miso >> bit) & 1, time);
		sim_record_level(chain, TLCM_SCK, true, time + burst->period / 2);
	}
	sim_record_level(chain, TLCM_SCK, burst->idle_high, time);
}

/* Clocks and PWMs are left out: they would fill the recording in milliseconds. */
static bool sim_is_recorded(struct tlc_sim_chain *chain, unsigned int signal)
{
	const struct sim_net *net = chain->nets[signal];
	const struct sim_net *pwms = &chain->sim->nets[SIM_PWM0];

	return net && signal != TLCM_GCLK && (net < pwms || net >= pwms + SIM_PWMS);
}

int tlc_sim_record(struct tlc_sim_chain *chain, bool on)
{
	struct tlc_sim *sim = chain->sim;
	struct sim_recording *rec;
	unsigned int signal;

	guard(mutex)(&sim->control_lock);
	rec = chain->recording;
	if (!rec && !on)
		return 0;
	if (!rec)
		rec = kvzalloc(sizeof(*rec), GFP_KERNEL);
	if (!rec)
		return -ENOMEM;

	guard(sim)(sim);
	chain->recording = rec;
	rec->running = on;
	if (!on)
		return 0;

	rec->count = 0;
	rec->levels = 0;
	for (signal = 0; signal < TLC_SIM_NUM_SIGNALS; signal++) {
		if (!sim_is_recorded(chain, signal))
			continue;
		rec->signals |= BIT(signal);
		if (sim_signal_level(chain, signal))
			rec->levels |= BIT(signal);
	}
	rec->initial = rec->levels;
	sim_irq_update(sim);
	return 0;
}
EXPORT_SYMBOL_GPL(tlc_sim_record);

static char *sim_print_header(char *p, const char *name, const struct sim_recording *rec)
{
	unsigned long signals = rec->signals;
	unsigned int i;

	p += sprintf(p, "$timescale 1 ns $end\n$scope module %s $end\n", name);
	for_each_set_bit(i, &signals, TLC_SIM_NUM_SIGNALS)
		p += sprintf(p, "$var wire 1 %c %s $end\n", 'A' + i,
			     i == TLCM_SDI ? "mosi" : sim_signal_name(i));
	p += sprintf(p, "$upscope $end\n$enddefinitions $end\n#0\n");
	for_each_set_bit(i, &signals, TLC_SIM_NUM_SIGNALS)
		p += sprintf(p, "%d%c\n", !!(rec->initial & BIT(i)), 'A' + i);
	return p;
}

char *tlc_sim_vcd(struct tlc_sim_chain *chain)
{
	struct tlc_sim *sim = chain->sim;
	const struct sim_recording *rec;
	unsigned int count, i;
	char *text, *p;
	u64 time = 0;

	/* Only starting afresh changes the edges that are there, and that needs this lock. */
	guard(mutex)(&sim->control_lock);
	rec = chain->recording;
	if (!rec)
		return NULL;

	sim_lock(sim);
	count = rec->count;
	sim_unlock(sim);

	text = kvmalloc(SIM_HEADER_CHARS + count * SIM_EDGE_CHARS, GFP_KERNEL);
	if (!text)
		return NULL;

	p = sim_print_header(text, chain->name, rec);
	for (i = 0; i < count; i++) {
		const struct sim_edge *edge = &rec->edges[i];
		u64 at = (u64)edge->time - rec->edges[0].time + SIM_MARGIN_NS;

		if (at != time)
			p += sprintf(p, "#%llu\n", at);
		p += sprintf(p, "%d%c\n", (int)edge->level, 'A' + (int)edge->signal);
		time = at;
	}
	sprintf(p, "#%llu\n", time + SIM_MARGIN_NS);
	return text;
}
EXPORT_SYMBOL_GPL(tlc_sim_vcd);
