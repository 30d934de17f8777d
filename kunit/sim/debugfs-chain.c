// SPDX-License-Identifier: GPL-2.0-only
/* A chain's debugfs files. Addresses are hexadecimal, as in a node's name. */

#include <linux/debugfs.h>
#include <linux/slab.h>

#include "debugfs.h"

static void sim_show_outputs(struct seq_file *s, struct tlc_sim_chain *chain,
			     void (*show)(struct seq_file *s, struct tlc_sim_chain *chain,
					  unsigned int address))
{
	unsigned int address;

	for (address = 0; SIM_CHIP(address) < chain->count; address++) {
		unsigned int output = SIM_OUTPUT(address);

		if (output >= chain->type->num_outputs || !chain->type->output_names[output])
			continue;
		seq_printf(s, "%x chip%u-%s ", address, SIM_CHIP(address),
			   chain->type->output_names[output]);
		show(s, chain, address);
	}
}

static void sim_show_light(struct seq_file *s, struct tlc_sim_chain *chain, unsigned int address)
{
	const struct tlcm_chip *chip = chain->chips[SIM_CHIP(address)];
	struct tlcm_light light = tlc_sim_light(chain, address);

	seq_printf(s, "%u %u %s\n", light.microamp, light.duty_ppm,
		   tlcm_led_fault_names[READ_ONCE(chip->outputs[SIM_OUTPUT(address)].fault)]);
}

static int sim_light_show(struct seq_file *s, void *chain)
{
	sim_show_outputs(s, chain, sim_show_light);
	return 0;
}

static void sim_show_history(struct seq_file *s, struct tlc_sim_chain *chain, unsigned int address)
{
	struct tlcm_history history = tlc_sim_history(chain, address);

	seq_printf(s, "%u %u %u %llu %llu\n", history.peak_microamp, history.times_lit,
		   history.times_dark, history.lit_ns, history.dark_ns);
}

static int sim_history_show(struct seq_file *s, void *chain)
{
	sim_show_outputs(s, chain, sim_show_history);
	return 0;
}

static int sim_history_store(void *chain, int argc, char **argv)
{
	if (argc != 1 || strcmp(argv[0], "0"))
		return -EINVAL;

	tlc_sim_mark(chain);
	return 0;
}

static int sim_chips_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;

	seq_printf(s, "%s %u\n", chain->type->name, chain->count);
	return 0;
}

static int sim_registers_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned int chip, n, i, count;
	const char *name;

	for (chip = 0; chip < chain->count; chip++) {
		for (n = 0; (name = tlcm_peek_name(chain->type, n, &count)); n++) {
			seq_printf(s, "%u %s", chip, name);
			for (i = 0; i < count; i++) {
				int value = tlc_sim_peek(chain, chip, name, i);

				if (value < 0)
					seq_puts(s, " -");
				else
					seq_printf(s, " %d", value);
			}
			seq_putc(s, '\n');
		}
	}
	return 0;
}

static int sim_counters_show(struct seq_file *s, void *chain)
{
	struct tlc_sim_counters c = tlc_sim_counters(chain);

	seq_printf(s, "clocks %llu\nforeign_clocks %llu\nlatches %llu\nlast_latch_ns %llu\n",
		   c.clocks, c.foreign_clocks, c.latches, c.last_latch_ns);
	seq_printf(s, "changes %llu\nlast_change_ns %llu\nlongest_hold %llu\n",
		   c.changes, c.last_change_ns, c.longest_hold);
	seq_printf(s, "transfers %llu\nfailed_transfers %llu\ninterrupts %llu\n",
		   c.transfers, c.failed_transfers, c.interrupts);
	seq_printf(s, "protocol_violations %u\ntiming_violations %u\nlast_violation %s\n",
		   c.protocol_violations, c.timing_violations, c.last_violation ?: "none");
	return 0;
}

static int sim_counters_store(void *chain, int argc, char **argv)
{
	if (argc != 1 || strcmp(argv[0], "0"))
		return -EINVAL;

	tlc_sim_reset_counters(chain);
	tlc_sim_reset_violations(chain);
	return 0;
}

static int sim_led_fault_store(void *chain, int argc, char **argv)
{
	unsigned int address;
	int fault;

	if (argc != 2 || kstrtouint(argv[0], 16, &address))
		return -EINVAL;

	fault = sysfs_match_string(tlcm_led_fault_names, argv[1]);
	return fault < 0 ? fault : tlc_sim_set_led_fault(chain, address, fault);
}

static int sim_chip_fault_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned long faults = chain->type->faults;
	unsigned int chip, i;

	for (chip = 0; chip < chain->count; chip++)
		for_each_set_bit(i, &faults, TLCM_NUM_CHIP_FAULTS)
			seq_printf(s, "%u %s %d\n", chip, tlcm_chip_fault_names[i],
				   !!(READ_ONCE(chain->chips[chip]->faults) & BIT(i)));
	return 0;
}

static int sim_chip_fault_store(void *chain, int argc, char **argv)
{
	unsigned int chip;
	bool present;
	int fault;

	if (argc != 3 || kstrtouint(argv[0], 0, &chip) || kstrtobool(argv[2], &present))
		return -EINVAL;

	fault = sysfs_match_string(tlcm_chip_fault_names, argv[1]);
	return fault < 0 ? fault : tlc_sim_set_chip_fault(chain, chip, fault, present);
}

static int sim_brown_out_store(void *chain, int argc, char **argv)
{
	unsigned int chip = TLC_SIM_ALL_CHIPS;

	if (argc != 1 || (strcmp(argv[0], "all") && kstrtouint(argv[0], 0, &chip)))
		return -EINVAL;
	return tlc_sim_brown_out(chain, chip);
}

/* TLC_SIM_NUM_SIGNALS, which no chain has, for an unknown name. */
static unsigned int sim_parse_signal(const char *word)
{
	unsigned int signal = 0;

	while (signal < TLC_SIM_NUM_SIGNALS && strcmp(word, sim_signal_name(signal)))
		signal++;
	return signal;
}

static const char *const sim_wire_names[] = {
	[TLC_SIM_WIRE_OK] = "ok",
	[TLC_SIM_WIRE_LOW] = "low",
	[TLC_SIM_WIRE_HIGH] = "high",
	[TLC_SIM_WIRE_OPEN] = "open",
};

static int sim_wires_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned int signal;

	for (signal = 0; signal < TLC_SIM_NUM_SIGNALS; signal++) {
		struct tlcm_wave wave = tlc_sim_wave(chain, signal);

		if (!sim_has_signal(chain, signal))
			continue;
		seq_printf(s, "%s %s ", sim_signal_name(signal),
			   sim_wire_names[READ_ONCE(chain->wires[signal])]);
		if (wave.period)
			seq_printf(s, "%llu/%llu\n", wave.high, wave.period);
		else
			seq_printf(s, "%d\n", tlc_sim_level(chain, signal));
	}
	return 0;
}

static int sim_wires_store(void *chain, int argc, char **argv)
{
	int state = argc == 2 ? sysfs_match_string(sim_wire_names, argv[1]) : -EINVAL;

	return state < 0 ? state : tlc_sim_set_wire(chain, sim_parse_signal(argv[0]), state);
}

static int sim_readings_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned long readings = chain->type->readings;
	unsigned int i;

	for_each_set_bit(i, &readings, TLCM_NUM_READINGS)
		seq_printf(s, "%s %d\n", tlcm_reading_names[i],
			   !!(READ_ONCE(chain->chips[0]->readings) & BIT(i)));
	return 0;
}

static int sim_readings_store(void *object, int argc, char **argv)
{
	int reading = sysfs_match_string(tlcm_reading_names, argv[0]);
	struct tlc_sim_chain *chain = object;
	unsigned long readings = READ_ONCE(chain->chips[0]->readings);
	bool on;

	if (argc != 2 || reading < 0 || !(chain->type->readings & BIT(reading)) ||
	    kstrtobool(argv[1], &on))
		return -EINVAL;

	__assign_bit(reading, &readings, on);
	tlc_sim_set_readings(chain, readings);
	return 0;
}

static int sim_contraries_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned long contraries = chain->type->contraries;
	unsigned int i;

	for_each_set_bit(i, &contraries, TLCM_NUM_CONTRARIES)
		seq_printf(s, "%s %d\n", tlcm_contrary_names[i],
			   !!(READ_ONCE(chain->chips[0]->contraries) & BIT(i)));
	return 0;
}

static int sim_contraries_store(void *object, int argc, char **argv)
{
	int contrary = sysfs_match_string(tlcm_contrary_names, argv[0]);
	struct tlc_sim_chain *chain = object;
	unsigned long contraries = READ_ONCE(chain->chips[0]->contraries);
	bool on;

	if (argc != 2 || contrary < 0 || !(chain->type->contraries & BIT(contrary)) ||
	    kstrtobool(argv[1], &on))
		return -EINVAL;

	__assign_bit(contrary, &contraries, on);
	tlc_sim_set_contraries(chain, contraries);
	return 0;
}

static int sim_picofarads_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;

	seq_printf(s, "%u\n", READ_ONCE(chain->chips[0]->picofarads));
	return 0;
}

static int sim_picofarads_store(void *chain, int argc, char **argv)
{
	u32 picofarads;

	if (argc != 1 || kstrtou32(argv[0], 0, &picofarads))
		return -EINVAL;

	tlc_sim_set_capacitance(chain, picofarads);
	return 0;
}

static int sim_millivolts_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;

	seq_printf(s, "%u %u\n", READ_ONCE(chain->chips[0]->supply_mv),
		   READ_ONCE(chain->chips[0]->led_mv));
	return 0;
}

static int sim_millivolts_store(void *chain, int argc, char **argv)
{
	u32 supply, led;

	if (argc != 2 || kstrtou32(argv[0], 0, &supply) || kstrtou32(argv[1], 0, &led))
		return -EINVAL;
	return tlc_sim_set_voltages(chain, supply, led);
}

static int sim_joined_show(struct seq_file *s, void *object)
{
	struct tlc_sim_chain *chain = object;
	unsigned int chip, first, other;

	for (chip = 0; chip < chain->count; chip++) {
		for (first = 0; first < chain->type->num_outputs; first++) {
			unsigned long others = READ_ONCE(chain->chips[chip]->outputs[first].joined);

			if (!others || __ffs(others) < first)
				continue;
			seq_printf(s, "%x", chip << 8 | first);
			for_each_set_bit(other, &others, TLCM_MAX_OUTPUTS)
				seq_printf(s, " %x", chip << 8 | other);
			seq_putc(s, '\n');
		}
	}
	return 0;
}

static int sim_joined_store(void *chain, int argc, char **argv)
{
	unsigned int address, chip = 0;
	u32 outputs = 0;
	int i;

	for (i = 0; i < argc; i++) {
		if (kstrtouint(argv[i], 16, &address) || SIM_OUTPUT(address) >= TLCM_MAX_OUTPUTS ||
		    (i && SIM_CHIP(address) != chip))
			return -EINVAL;
		chip = SIM_CHIP(address);
		outputs |= BIT(SIM_OUTPUT(address));
	}
	return tlc_sim_join_outputs(chain, chip, outputs);
}

static int sim_fail_transfer_store(void *chain, int argc, char **argv)
{
	static const char *const stages[] = {
		[TLC_SIM_BEFORE] = "before",
		[TLC_SIM_MIDWAY] = "midway",
		[TLC_SIM_AFTER] = "after",
	};
	unsigned int nth = 0, count = 0;
	int stage = TLC_SIM_BEFORE;

	if (argc == 3) {
		stage = sysfs_match_string(stages, argv[2]);
		if (stage < 0 || kstrtouint(argv[0], 0, &nth) || sim_parse_count(argv[1], &count))
			return -EINVAL;
	} else if (argc != 1 || strcmp(argv[0], "off")) {
		return -EINVAL;
	}

	tlc_sim_fail_transfer(chain, nth, count, stage);
	return 0;
}

static int sim_boot_store(void *chain, int argc, char **argv)
{
	unsigned int signal = sim_parse_signal(argv[0]);
	u64 period, duty;
	bool level;
	int len;

	if (argc == 2 && !strcmp(argv[0], "shift")) {
		len = sim_parse_bytes(argv[1]);
		if (len > 0)
			tlc_sim_shift(chain, (u8 *)argv[1], NULL, 8 * len);
		return len;
	}

	if (!sim_has_signal(chain, signal))
		return -EINVAL;
	if (argc == 2)
		return kstrtobool(argv[1], &level) ?: tlc_sim_drive(chain, signal, level);
	if (argc != 3 && (argc != 4 || strcmp(argv[3], "inverted")))
		return -EINVAL;

	return kstrtou64(argv[1], 0, &period) ?: kstrtou64(argv[2], 0, &duty) ?:
	       tlc_sim_drive_pwm(chain, signal, period, duty, argc == 4);
}

static int sim_vcd_show(struct seq_file *s, void *chain)
{
	char *text = tlc_sim_vcd(chain);

	if (!text)
		return -ENODATA;

	seq_puts(s, text);
	kvfree(text);
	return 0;
}

static int sim_vcd_store(void *chain, int argc, char **argv)
{
	bool on;

	return argc != 1 || kstrtobool(argv[0], &on) ? -EINVAL : tlc_sim_record(chain, on);
}

static const struct sim_file sim_chain_files[SIM_MAX_FILES] = {
	{ "boot", NULL, sim_boot_store,
	  "SIGNAL 0|1, SIGNAL PERIOD_NS DUTY_NS [inverted], or shift HEX" },
	{ "brown_out", NULL, sim_brown_out_store, "CHIP|all" },
	{ "chip_fault", sim_chip_fault_show, sim_chip_fault_store, "CHIP FAULT 0|1, as it lists" },
	{ "chips", sim_chips_show },
	{ "contraries", sim_contraries_show, sim_contraries_store, "READING 0|1, as it lists" },
	{ "counters", sim_counters_show, sim_counters_store, "0" },
	{ "fail_transfer", NULL, sim_fail_transfer_store,
	  "NTH COUNT|forever before|midway|after, or off" },
	{ "history", sim_history_show, sim_history_store, "0" },
	{ "joined", sim_joined_show, sim_joined_store, "ADDRESS..., of one chip; not a TLC6C5816" },
	{ "led_fault", NULL, sim_led_fault_store, "ADDRESS ok|open|short|ground|adjacent|absent" },
	{ "light", sim_light_show },
	{ "millivolts", sim_millivolts_show, sim_millivolts_store,
	  "SUPPLY LED; SUPPLY up to 8000, and LED from 1000 to SUPPLY - 700" },
	{ "picofarads", sim_picofarads_show, sim_picofarads_store, "NUMBER" },
	{ "readings", sim_readings_show, sim_readings_store, "READING 0|1, as it lists" },
	{ "registers", sim_registers_show },
	{ "vcd", sim_vcd_show, sim_vcd_store, "1 to record afresh, 0 to stop" },
	{ "wires", sim_wires_show, sim_wires_store, "SIGNAL ok|low|high|open" },
};

void sim_debugfs_add_chain(struct tlc_sim_chain *chain)
{
	sim_debugfs_create(debugfs_create_dir(chain->name, chain->sim->debugfs), sim_chain_files,
			   chain->files, chain);
}
