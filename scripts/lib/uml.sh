# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Changes that make User-mode Linux a fit test machine. They stay inside arch/um, so that the
# subsystems which the drivers meet are the kernel's own.

# The checkers' own code runs at every lock and allocation, and is not worth checking in turn.
# shellcheck disable=SC2034 # for those who build a kernel
UNCHECKED=(KASAN_SANITIZE_{lockdep,stacktrace,trace_preemptirq,debugobjects,kmemleak}.o=n)

# KASAN takes a stack trace at each allocation, and UML makes one by looking up every word on the
# stack among the modules, under lockdep. Frame pointers and a range check find the same calls.
speed_up_stack_traces() {
	local ahead='bp > (unsigned long)sp \&\& (bp ^ (unsigned long)sp) < THREAD_SIZE'

	sed -i -e 's,^#include <linux/module.h>,#include <linux/mm.h>\n&,' \
		-e "s,^\t\taddr = ,\t\tif ($ahead)\n\t\t\tsp = (unsigned long *)bp + 1;\n&," \
		-e 's,__kernel_text_address(addr),core_kernel_text(addr) || is_vmalloc_addr((void *)addr),' \
		"$1/arch/um/kernel/stacktrace.c"
}

# For each process of the guest UML forks, and before 6.13 that copies KASAN's page tables. The
# child can do without them if the one kernel file that it calls is not checked.
speed_up_forks() {
	sed -i '/^void kasan_map_memory/,/^}/s,^},\tmadvise(start\, len\, MADV_DONTFORK);\n&,' \
		"$1/arch/um/os-Linux/mem.c"
	sed -i '$a KASAN_SANITIZE_physmem.o := n' "$1/arch/um/kernel/Makefile"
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
	grep -q MADV_DONTFORK "$2/arch/um/os-Linux/mem.c" || speed_up_forks "$2"
	if [ "$1" = 5.10 ]; then
		take_free_lock_at_exec "$2"
		finish_delays_first "$2"
		hide_initrd_from_kmemleak "$2"
	fi
	[ "$1" != 6.1 ] || lock_mappings_at_fork "$2"
	[ -e "$2/arch/um/drivers/virt-pci.c" ] || make_room_for_devices "$2"
	[ -e "$2/arch/um/kernel/dtb.c" ] || add_device_tree "$2"
}
