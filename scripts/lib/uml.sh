# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Changes that make User-mode Linux a fit test machine. They stay inside arch/um, so that the
# subsystems which the drivers meet are the kernel's own.

# KASAN takes a stack trace at each allocation, and UML makes one by looking up every word on the
# stack among the modules, under lockdep. A range check finds the same calls much faster.
speed_up_stack_traces() {
	sed -i -e 's,^#include <linux/module.h>,#include <linux/mm.h>\n&,' \
		-e 's,__kernel_text_address(addr),core_kernel_text(addr) || is_vmalloc_addr((void *)addr),' \
		"$1/arch/um/kernel/stacktrace.c"
}

# UML in 6.1 walks a new process's mappings without their lock, and lockdep says so at every boot.
lock_mappings_at_fork() {
	sed -i -e '/^void force_flush_all/,/^}/s,^\tfor_each_vma,\tmmap_read_lock(mm);\n&,' \
		-e '/^void force_flush_all/,/^}/s,^},\tmmap_read_unlock(mm);\n&,' "$1/arch/um/kernel/tlb.c"
}

# UML in 5.10 waits under a spinlock for the lock of a new program's mappings, which is always
# free. Lockdep says so at every boot, and then stops checking.
take_free_lock_at_exec() {
	sed -i 's/mmap_write_lock_nested(new, SINGLE_DEPTH_NESTING)/BUG_ON(!mmap_write_trylock(new))/' \
		"$1/arch/um/include/asm/mmu_context.h"
}

# Where time is skipped, UML in 5.10 panics if a delay in an interrupt outlasts the one that it
# has interrupted. As later kernels do, take the interrupt once the first delay is over.
finish_delays_first() {
	local call='time_travel_update_time(next, idle)'
	local masked="({ unsigned long f; local_irq_save(f); $call; local_irq_restore(f); })"

	sed -i "/^void time_travel_ndelay/i #define $call $masked" \
		"$1/arch/um/kernel/time.c"
}

# In 5.10 kmemleak is not told that the initrd is freed, and gives up when its pages are reused.
hide_initrd_from_kmemleak() {
	sed -i -e 's,^#include <linux/initrd.h>,&\n#include <linux/kmemleak.h>,' \
		-e 's,^\tinitrd_start = ,\tkmemleak_free(area);\n&,' "$1/arch/um/kernel/initrd.c"
}

# UML without emulated PCI has no spare interrupts, and not the HAS_IOMEM that SPI depends on.
make_room_for_devices() {
	sed -i 's/^config NO_IOMEM$/config NO_IOPORT_MAP/' "$1/arch/um/Kconfig"
	sed -i 's/^#define NR_IRQS.*/#define NR_IRQS 128/' "$1/arch/um/include/asm/irq.h"
}

add_device_tree() {
	sed -i 's/^\tselect HAVE_UID16$/&\n\tselect OF_EARLY_FLATTREE if OF/' "$1/arch/um/Kconfig"
	sed -i "\$r $TOP/scripts/configs/uml-dtb.c" "$1/arch/um/kernel/initrd.c"
	sed -i -e 's/^void __init setup_arch/void read_dtb(void);\n\n&/' \
		-e 's/^\tread_initrd();/&\n\tread_dtb();/' "$1/arch/um/kernel/um_arch.c"
}

# source_mend SERIES DIR: edits only by "sed -i", which replaces a link and spares what it names.
source_mend() {
	speed_up_stack_traces "$2"
	if [ "$1" = 5.10 ]; then
		take_free_lock_at_exec "$2"
		finish_delays_first "$2"
		hide_initrd_from_kmemleak "$2"
	fi
	[ "$1" != 6.1 ] || lock_mappings_at_fork "$2"
	[ -e "$2/arch/um/drivers/virt-pci.c" ] || make_room_for_devices "$2"
	[ -e "$2/arch/um/kernel/dtb.c" ] || add_device_tree "$2"
}
