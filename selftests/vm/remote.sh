# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Driving a guest from the host, for cases where the simulator is on the far
# side of an emulated port. The guest's end is serve() in job.sh. Needs lib.sh
# and guest.sh. File descriptors 3 and 4 are the guest's console.

: "${vm:?}" "${top:?}" "${out:?}" "${guest:=}"
. "$vm/check.sh"
children=

stop_children()
{
	for child in $children; do
		kill "$child" 2>/dev/null || true
		wait "$child" 2>/dev/null || true
	done
	children=
}
trap stop_children EXIT
trap 'exit 1' HUP INT PIPE TERM

build_simulator()
{
	build_for_host leddisplay-sim
}

# await COMMAND...: wait up to ten seconds for it to succeed.
await()
{
	for _ in $(seq 100); do
		"$@" 2>/dev/null && return
		sleep 0.1
	done
	"$@"
}

# start_simulator ARGUMENT...: on $guest/bus, with its lines in $guest/shown.
start_simulator()
{
	"$top/$out/leddisplay-sim" --plain --pty "${guest:?}/bus" "$@" >"$guest/shown" &
	children="$! $children"
	await test -e "$guest/bus" || die "the simulator did not start"
}

# shows TEXT: the simulator's latest line has it.
shows()
{
	tail -n 1 "$guest/shown" | grep -F -e "$1"
}

# Print the guest's output up to the end of a command, and return its status.
guest_reply()
{
	while IFS= read -r line <&4; do
		line=${line%"$(printf '\r')"}
		case $line in
		'@@done '*) return "${line#* }" ;;
		?*) printf '%s\n' "$line" ;;
		esac
	done
	die "the guest hung or died"
}

# start_guest COMMAND...: boot it by that command, and wait until it serves.
start_guest()
{
	mkfifo "$guest/input" "$guest/output"
	"$@" <"$guest/input" >"$guest/output" &
	children="$! $children"
	exec 3>"$guest/input" 4<"$guest/output"
	guest_reply
}

# in_guest LINE: run a line of shell there.
in_guest()
{
	printf '%s\n' "$*" >&3
	guest_reply
}

# Close the KTAP output for judge.awk, with the last guest's own verdict.
finish()
{
	echo "1..$tests"
	echo '@@exit 0'
	in_guest examine_kernel
}

finish_without_guest()
{
	printf '%s\n' "1..$tests" '@@exit 0' '@@end'
}

# boot_with_usb COMMAND...: run that QEMU with a USB controller and a monitor.
boot_with_usb()
{
	mkfifo "$guest/monitor.in"
	: >"$guest/monitor.out"
	"$@" -device qemu-xhci -monitor "pipe:$guest/monitor" \
		-chardev "serial,id=bus,path=$guest/bus"
}

# QEMU's usb-serial is an FTDI FT232.
plug_adapter()
{
	echo device_add usb-serial,id=adapter,chardev=bus,serial=LED1 >"$guest/monitor.in"
}

unplug_adapter()
{
	echo device_del adapter >"$guest/monitor.in"
}
