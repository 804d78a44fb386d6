# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# QEMU's virt machine. Needs lib.sh and guest.sh.

: "${top:?}" "${build:?}"

# Any complaint stops the kernel, which then prints its whole log.
STRICT='loglevel=3 panic=-1 oops=panic panic_on_warn=1 panic_print=0x20'
STRICT="$STRICT softlockup_panic=1 sysctl.kernel.hung_task_panic=1"

# Time counts instructions and skips idleness, so the host's load cannot be seen.
VIRTUAL_TIME=shift=0,sleep=off

# qemu_virt OPTION...: become QEMU, for $TIMEOUT seconds at most.
qemu_virt()
{
	case ${arch:?} in
	arm64) set -- qemu-system-aarch64 -M virt -cpu cortex-a53 "$@" ;;
	armhf) set -- qemu-system-arm -M virt,highmem=off -cpu cortex-a15 "$@" ;;
	esac
	exec timeout --foreground "${TIMEOUT:-900}" "$@" -m 512 -nodefaults -display none -no-reboot
}

# boot_virt OPTION...: become $guest, with its console on standard input and output.
boot_virt()
{
	qemu_virt -kernel "${kernel_dir:?}/image" -initrd "${guest:?}/initrd" -serial stdio \
		-append "console=ttyAMA0 nokaslr pty.legacy_count=0 $STRICT" "$@"
}

# boot_with_wire: run $guest in virtual time, with the timed wire in its device tree.
boot_with_wire()
{
	(qemu_virt -icount "$VIRTUAL_TIME" -machine dumpdtb="$guest/virt.dtb") 2>/dev/null
	dtc -q -@ -o "$guest/wire.dtbo" "$top/selftests/wire/wire.dtso"
	fdtoverlay -i "$guest/virt.dtb" -o "$guest/wire.dtb" "$guest/wire.dtbo"
	(boot_virt -icount "$VIRTUAL_TIME" -dtb "$guest/wire.dtb") </dev/null
}

# The start of a job: the caller's LEDDISPLAY_* variables, then the driver.
driver_job()
{
	export -p | grep '^export LEDDISPLAY_' || true
	echo 'modprobe leddisplay'
}

wire_job()
{
	echo 'modprobe leddisplay-wire'
	driver_job
}

add_wire_modules()
{
	add_modules "$build/${kernel:?}/drivers/leddisplay/leddisplay.ko" \
		"$build/$kernel/selftests/wire/leddisplay-wire.ko"
}
