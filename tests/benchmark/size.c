// SPDX-License-Identifier: GPL-2.0-only
/* Memory, module sizes, and how cost grows with the length of a chain. */

#include <stdlib.h>

#include "bench.h"

#define PROBE_RUNS	7
#define FRAME_RUNS	41
#define MAX_GROWTH	1.2
#define MAX_BYTES	128
/* What leds-gpio keeps beside each struct led_classdev. */
#define LEDS_GPIO_BYTES	(3 * sizeof(void *))
#define MEMORY_ROW	"%-24s %10.0f %10.0f %10.0f"

static struct memory bytes_per_led(enum board board)
{
	unsigned int leds = board_leds(board);
	struct memory memory;

	/* Leave out what the kernel caches on first use. */
	board_bind(board);
	board_tell_led_driver(board, "unbind");

	trace_memory();
	board_tell_led_driver(board, "bind");
	memory = trace_memory_end();
	board_unbind(board);

	memory.asked /= leds;
	memory.given /= leds;
	memory.others /= leds;
	memory.peer_only /= leds;

	return memory;
}

static double total(const struct memory *memory)
{
	return memory->given + memory->others;
}

static void memory(void)
{
	static const struct {
		const char *name;
		enum board board;
	} chains[] = {
		{ "16 TLC5916", SLOW_OURS },
		{ "16 TLC6C5712", TELLTALES },
		{ "8 TLC6C5716", BACKLIGHT },
		{ "6 TLC6C5724", SHORT },
		{ "64 TLC6C5724", LONG },
		{ }
	};
	struct memory peer = bytes_per_led(SLOW_PEER), ours[TELLTALES + 1];
	double classdev = peer.asked - LEDS_GPIO_BYTES;
	/* Only the peer's LEDs have nodes, and so an of_node link. */
	double class = classdev + peer.others - peer.peer_only - peer.file;
	bool asked_fits = true, total_fits = true;

	report_title("Bytes for each LED beyond the LED class's own %.0f (led_classdev: %.0f)",
		     class, classdev);
	report_note("A sysfs file takes %.0f.", peer.file);
	report_note("%-24s %10s %10s %10s", "", "asked for", "rounded up", "with files");
	report_note(MEMORY_ROW, "mainline", peer.asked - classdev, peer.given - classdev,
		    total(&peer) - class);

	for (unsigned int i = 0; chains[i].name; i++) {
		struct memory *m = &ours[chains[i].board];

		*m = bytes_per_led(chains[i].board);
		report_note(MEMORY_ROW, chains[i].name, m->asked - classdev, m->given - classdev,
			    total(m) - class);
		asked_fits &= m->asked - classdev <= MAX_BYTES;
		total_fits &= total(m) - class <= MAX_BYTES;
	}

	report_target(asked_fits, "at most %d bytes that the drivers ask for", MAX_BYTES);
	report_target(total_fits, "at most %d bytes with their sysfs and hwmon files", MAX_BYTES);
	report_target(total(&ours[LONG]) <= MAX_GROWTH * total(&ours[SHORT]),
		      "64 chips within %.1f times of 6 (%.2f)", MAX_GROWTH,
		      total(&ours[LONG]) / total(&ours[SHORT]));
}

static void module_sizes(void)
{
	static const char *const modules[] = {
		"leds_tlc_core", "leds_tlc6c5724", "leds_tlc6c5712", "leds_tlc6c5816",
		"leds_tlc5916", "gpio_74x164", "leds_gpio", NULL
	};

	report_title("Modules as loaded, in bytes");
	for (const char *const *name = modules; *name; name++)
		report_note("%-24s %10ld", *name,
			    strtol(read_file("/sys/module/%s/coresize", *name), NULL, 10));
}

static void report_growth(const char *work, const struct series *few, struct series *many)
{
	double growth;

	report_title("64 TLC6C5724 against 6: %s", work);
	report_series("6 chips", few);
	report_series("64 chips", many);

	for (enum measure m = 0; m < NUM_MEASURES; m++)
		for (unsigned int i = 0; i < many->count; i++)
			many->values[m][i] *= (double)board_leds(SHORT) / board_leds(LONG);

	report_ratio("for each LED", many, few);
	growth = median(many, WALL) / median(few, WALL);
	report_target(growth <= MAX_GROWTH, "within %.1f times for each LED", MAX_GROWTH);
}

static void probe(enum board board, struct series *series)
{
	sample_begin(board);
	board_bind(board);
	sample_end(series, TO_RETURN);
	board_unbind(board);
}

static void show(struct chain *chain, struct series *series)
{
	sample_begin(chain->board);
	chain_next_picture(chain);
	sample_end(series, TO_RETURN);
}

static void growth(void)
{
	struct series few = { }, many = { };
	struct chain *six, *sixty_four;

	for (unsigned int run = 0; run < PROBE_RUNS; run++) {
		probe(SHORT, &few);
		probe(LONG, &many);
	}
	report_growth("probe", &few, &many);

	few.count = 0;
	many.count = 0;
	six = chain_open(SHORT);
	sixty_four = chain_open(LONG);
	for (unsigned int run = 0; run < FRAME_RUNS; run++) {
		show(six, &few);
		show(sixty_four, &many);
	}
	report_growth("a frame", &few, &many);
	chain_close(sixty_four);
	chain_close(six);
}

void bench_size(void)
{
	growth();
	memory();
	module_sizes();
}
