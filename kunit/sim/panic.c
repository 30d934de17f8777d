// SPDX-License-Identifier: GPL-2.0-only
/* A real panic, whose last words say how many outputs of each chain are still lit. */

#include <linux/notifier.h>
#include <linux/panic_notifier.h>

#include "board.h"

static struct tlc_sim *sim_panicking;

static int sim_last_words(struct notifier_block *block, unsigned long event, void *unused)
{
	struct tlc_sim *sim = sim_panicking;
	struct tlc_sim_chain *chain;
	char text[200] = "";
	size_t len = 0;

	scoped_guard(sim, sim) {
		list_for_each_entry(chain, &sim->chains, link) {
			unsigned int outputs = chain->type->num_outputs, lit = 0;

			for (unsigned int i = 0; i < chain->count * outputs; i++)
				lit += !!tlcm_get_light(chain->chips[i / outputs], i % outputs,
							sim->now).microamp;
			len += scnprintf(text + len, sizeof(text) - len, " %s=%u", chain->name,
					 lit);
		}
	}
	pr_emerg("tlc-sim: outputs lit after the panic:%s\n", text);

	return NOTIFY_DONE;
}

int sim_panic_store(void *sim, int argc, char **argv)
{
	/* Ahead of UML's notifier, which never returns, but after those that are there already. */
	static struct notifier_block notifier = {
		.notifier_call = sim_last_words,
		.priority = INT_MAX,
	};

	if (argc != 1 || strcmp(argv[0], "1"))
		return -EINVAL;

	sim_panicking = sim;
	atomic_notifier_chain_register(&panic_notifier_list, &notifier);
	panic("tlc-sim was asked to");
}
