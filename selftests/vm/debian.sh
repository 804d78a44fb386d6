# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The Debian machine of the suites install and install-*, with real udev, systemd
# and DKMS. Needs lib.sh, guest.sh and remote.sh.

: "${vm:?}" "${top:?}" "${build:?}" "${out:?}" "${setup:?}"
. "$vm/manual.sh"

# The emulated adapters of plug_adapter and plug_scale.
BY_ID=/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_
export DISPLAY_PORT="${BY_ID}LED1-if00-port0" SCALE_PORT="${BY_ID}SCALE1-if00-port0"

# With KVM a kernel looks for its root within two seconds.
KVM_PATIENCE=15

# build_for_debian PACKAGE...: those are installed beside the bare system.
build_for_debian()
{
	machine=$("$setup/debian.sh" "$@")
	build_simulator
	# Here its message reaches the user, who sees nothing of a suite that passes.
	choose_accelerator >"$build/accelerator"
}

# new_debian NAME PACKAGE...: start $guest, with its $root unpacked. What is in
# $guest/files will be in its /mnt: so far the committed source, as leddisplay.git.
new_debian()
{
	guest=$build/guests/$1-$(host_suite)
	root=$guest/root
	shift
	machine=$("$setup/debian.sh" "$@")
	as_root rm -rf --one-file-system "$guest"
	mkdir -p "$guest/files" "$root"
	as_root tar -xf "$machine/root.tar" -C "$root"
	git clone -q --bare --no-hardlinks "$top" "$guest/files/leddisplay.git"
	echo serve | cat "$vm/job.sh" - >"$guest/files/job"
	read -r accelerator <"$build/accelerator"
}

# before_boot USER LINE: run it in $root on this machine's kernel, where there is a network,
# and where compiling takes a tenth of the time. Its output shows only if it fails.
before_boot()
{
	# shellcheck disable=SC2016 # the inner shell expands them
	as_root unshare --mount --pid --fork sh -ec 'mount --rbind /dev "$1/dev"
		mount -t proc proc "$1/proc"
		mount --bind "$2" "$1/mnt"
		exec env -i /usr/sbin/chroot "$1" /usr/sbin/runuser -l "$3" -c "$4"' \
		sh "$root" "$guest/files" "$1" "set -e; $2" </dev/null >"$guest/log" 2>&1 && return
	tail -n 30 "$guest/log" | sed 's/^/# /'
	false
}

# The user's clone is ~/leddisplay.
clone_before_boot()
{
	before_boot root 'apt update; cp -r /mnt/leddisplay.git /tmp; chown -R integrator /tmp/*.git' &&
		before_boot integrator 'git clone /tmp/leddisplay.git; rm -rf /tmp/leddisplay.git'
}

# start_debian OPTION...: make a disk of $root, and boot it with a USB controller.
start_debian()
{
	quietly as_root mke2fs -t ext4 -d "$root" "$guest/disk" 4G
	as_root chown "$(id -u)" "$guest/disk"
	as_root rm -r --one-file-system "$root"
	start_guest boot_with_usb boot_debian "$@"
	rm "$guest/disk"
}

# Inside another virtual machine /dev/kvm may open, and then run nothing.
kvm_runs_kernel()
{
	timeout --foreground -s KILL $KVM_PATIENCE qemu-system-x86_64 -accel kvm -m 256 -smp 2 \
		-nodefaults -display none -no-reboot -serial stdio -kernel "$machine/image" \
		-append 'console=ttyS0 panic=-1' </dev/null 2>&1 | grep -q 'Unable to mount root'
}

choose_accelerator()
{
	accelerator=tcg
	if [ ! -w /dev/kvm ]; then
		say EMULATE "/dev/kvm cannot be opened, so this will be slow"
	elif ! kvm_runs_kernel; then
		say EMULATE "KVM did not boot a kernel within $KVM_PATIENCE s, so this will be slow"
	else
		accelerator=kvm
	fi
	echo $accelerator
}

# boot_debian OPTION...: become $guest, with its job's terminal on standard input and output.
boot_debian()
{
	tar -c --owner=0 --group=0 -f "$guest/files.tar" -C "$guest/files" .
	exec timeout --foreground "${TIMEOUT:-7200}" qemu-system-x86_64 -accel "$accelerator" \
		-m 1024 -smp 2 -nodefaults -display none -no-reboot -serial stdio \
		-kernel "$machine/image" -initrd "$machine/initrd" \
		-append 'root=/dev/vda rw panic=-1 mitigations=off systemd.wants=job.service' \
		-drive "file=$guest/disk,format=raw,if=virtio,cache=unsafe" \
		-drive "file=$guest/files.tar,format=raw,if=virtio,readonly=on" \
		"$@" 2>"$guest/qemu.log"
}

# logged LINE: run it in the guest, and show its output only if it fails.
logged()
{
	in_guest "{ $*; } >/tmp/log 2>&1 || { tail -n 30 /tmp/log; false; }"
}

# user_writes TEXT FILE: a member of dialout does, and the simulator shows it.
user_writes()
{
	in_guest "runuser -u integrator -- sh -c 'echo $1 >$2'" && await shows "\"$1\""
}

# is_denied USER FILE
is_denied()
{
	in_guest "runuser -u $1 -- sh -c ': >$2' 2>&1 | grep 'Permission denied'"
}

# Descriptor 5 takes its loads.
start_scale()
{
	mkfifo "$guest/loads"
	"$top/$out/leddisplay-sim" --scale toledo --pty "$guest/scale" <"$guest/loads" >"$guest/sent" &
	children="$! $children"
	exec 5>"$guest/loads"
	await test -e "$guest/scale" || die "the scale did not start"
}

# weigh WEIGHT: until the scale is at rest.
weigh()
{
	echo "$1" >&5
	await grep -q "^toledo: $1 kg stable" "$guest/sent"
}

plug_scale()
{
	echo device_add usb-serial,id=scale,chardev=scale,serial=SCALE1 >"$guest/monitor.in"
	in_guest "await test -e $SCALE_PORT"
}

# An emulated machine can take a minute to start a program.
patiently()
{
	for _ in $(seq 12); do
		await "$@" >/dev/null && return
	done
	tail -n 5 "$guest/shown" | sed 's/^/# /'
	in_guest "journalctl -n 15 | sed 's/^/# /'"
	false
}
