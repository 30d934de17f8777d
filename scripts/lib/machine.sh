# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# The two machines that boot a kernel. Each takes a directory that holds initramfs and board.dtb,
# writes the kernel's log to kernel.log there, and lets the guest see out/ and no other host file.
# The guest's terminal is standard output, and standard input too if INTERACTIVE is set.

# Sets QEMU to the command for the kernel's architecture.
qemu_choose() {
	case $KARCH in
	arm) QEMU=(qemu-system-arm -M "virt,highmem=off" -cpu cortex-a15) ;;
	*) QEMU=(qemu-system-aarch64 -M virt -cpu cortex-a53) ;;
	esac
	QEMU+=(-m 1G -nodefaults -display none)
	# Two CPUs would take turns on one count of instructions, and each would see the other's.
	if [ -n "${ICOUNT-}" ]; then
		QEMU+=(-smp 1 -icount "shift=0,sleep=off")
	else
		QEMU+=(-smp 2)
	fi
}

# qemu_tree DIR: prints the source of the machine's own device tree.
qemu_tree() {
	need qemu-system-arm
	qemu_choose
	logged "$1/qemu.log" "${QEMU[@]}" -M dumpdtb="$1/qemu.dtb"
	dtc -q -O dts "$1/qemu.dtb"
}

uml_tree() {
	echo '/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; };'
}

# qemu_boot DIR SECONDS [KERNEL-ARG]...
qemu_boot() {
	local dir=$1 seconds=$2 signal=on disk=()
	shift 2

	qemu_choose
	[ -z "$INTERACTIVE" ] || signal=off
	[ -z "$DISK" ] || disk=(-drive "id=disk,if=none,format=raw,cache=unsafe,file=$DISK"
		-device "virtio-blk-device,drive=disk")
	timeout --foreground -k 5 "$seconds" "${QEMU[@]}" "${disk[@]}" -no-reboot \
		-kernel "$KIMAGE" -initrd "$dir/initramfs" -dtb "$dir/board.dtb" \
		-append "console=ttyAMA0 panic=-1 cryptomgr.notests $*" \
		-serial "file:$dir/kernel.log" \
		-chardev "stdio,id=terminal,signal=$signal" \
		-device virtio-serial-device -device virtconsole,chardev=terminal \
		-fsdev "local,id=out,path=$dir/out,security_model=none" \
		-device virtio-9p-device,fsdev=out,mount_tag=out
}

uml_has() {
	grep -qx "CONFIG_$1=y" "$KDIR/.config"
}

# uml_boot DIR SECONDS [KERNEL-ARG]...
uml_boot() {
	local dir=$1 seconds=$2 input=null pin=()
	shift 2

	[ -z "$INTERACTIVE" ] || input=fd:0
	! uml_has SMP || set -- ncpus=2 seccomp=on "$@"
	# Each system call goes to and fro between two processes, which is dearer between two cores.
	uml_has SMP || pin=(${TLC_CORE:+taskset -c "$TLC_CORE"})
	# A dying UML signals its whole process group, so it gets a session of its own.
	(
		ulimit -c 0
		exec timeout --foreground -k 5 "$seconds" setsid "${pin[@]}" "$KIMAGE" mem=1G \
			initrd="$dir/initramfs" dtb="$dir/board.dtb" hostfs="$dir/out" uml_dir="$dir" \
			con=null con0=null,fd:2 "con1=$input,fd:1" kunit.enable=1 kunit.autorun=1 "$@" \
			2>>"$dir/kernel.log"
	)
}
