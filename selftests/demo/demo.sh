#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# An emulated Pi 3 with six simulated displays on its UART: a shell beside the
# panels on a terminal, and a short tour otherwise. Its gateway is on the host's loopback.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/pi.sh"
. "$vm/network.sh"

# The first is the overlay's own.
FIRST='ldn-m1 1 digits=6'
SCALE='ldn-modbus 2 dp-mode=1'
MATRIX='bidisp3 3'
SIGN='guidance-sign 4'
MODULE='led-485 5 digits=4'
TEXT_SIGN='am03127 6'
PANEL_COLUMNS=69
NETWORK_MODULES='phy_generic dwc2 cdc_ether'

# A truck drives onto a simulated weighbridge.
scale_commands()
{
	cat <<-'END'
		leddisplay-sim --scale toledo --pty /tmp/scale '0.00 t' '18.46 t net' >/dev/null &
		leddisplayctl feed --scale toledo --input /tmp/scale --reconnect scale 2>/tmp/log &
	END
}

tour_commands()
{
	cat <<-'END'
		cd /sys/class/leddisplay
		echo 'Gate 2 open' > 2/text
		echo green > 2/color
		echo 'SLOW DOWN' > 3/text
		echo 0-9:red 10-19:green > 3/band/segments
		echo -7.25 > 4/text
		echo 'Dock 3 free' > 5/text
		echo 123.4 > 0/text
		grep . */status
	END
}

# demo_job LAST-LINE
demo_job()
{
	cat <<-END
		coldplug
		await test -e /sys/class/leddisplay/0/text
		for display in '$SCALE label=scale expire-ms=2000' '$MATRIX label=gate' \
			'$SIGN label=road' '$MODULE' '$TEXT_SIGN label=dock'; do
			echo "\$display" >/sys/class/leddisplay_bus/bus0/new_display
		done
		hostname demo
		ip link set lo up
		modprobe -a $NETWORK_MODULES
		$(network_job)
		setsid leddisplay-gateway 2>/tmp/gateway &
		$1
	END
}

add_gateway()
{
	folder=$root/etc/leddisplay/gateway
	mkdir -p "$folder"
	(umask 077 && echo "$token" >"$folder/token")
	printf '%s\n' 'http = 0.0.0.0:8080' "http-allow = $HOST_ADDRESS" 'token-file = token' \
		'modbus = 0.0.0.0:502' "modbus-allow = $HOST_ADDRESS 127.0.0.1" \
		'[unit 1]' 'display = 0' 'value-type = long' 'point = 1' >"$folder/config"
}

plc_write()
{
	echo "mbpoll -1 -0 -o 10 -p $modbus_port -a 1 -r 0 127.0.0.1 0 12345"
}

tell_of_gateway()
{
	echo "See the displays in a browser at http://127.0.0.1:$port/"
	echo "Its token is $token"
	echo "Write to display 0 as a PLC would, from another terminal of your own machine:"
	echo
	echo "    $(plc_write)"
	echo
}

boot_demo()
{
	boot_pi_on_bus -device usb-net,netdev=host \
		-netdev "$(forwarding "$port:8080" "$modbus_port:502")" "$@"
}

page_has()
{
	curl -sf --noproxy '*' "http://127.0.0.1:$port/api/displays" | grep -qF -e "$1"
}

run_commands()
{
	while read -r command; do
		echo "pi# $command"
		in_guest "$command" || die "the Pi refused that"
	done
}

tour()
{
	need curl mbpoll
	demo_job serve | pack_guest
	start_simulator --snapshot "$guest/panels" "$FIRST" "$SCALE" "$MATRIX" "$SIGN" "$MODULE" \
		"$TEXT_SIGN"
	start_guest boot_demo >"$guest/boot.log"
	scale_commands | run_commands
	in_guest "await grep -q 'stable net' /sys/class/leddisplay/1/status" || die "no weight has come"
	await grep -q '^ldn-modbus 2: "18.46" t stable net' "$guest/shown" ||
		die "the weight does not settle"
	grep '^ldn-modbus 2: "[0-9]' "$guest/shown"
	tour_commands | run_commands
	echo
	cat "$guest/panels"
	grep -q '^ldn-m1 1: "123.4"' "$guest/shown" || die "the display does not show 123.4"
	grep -q '^led-485 5: "-7.25"' "$guest/shown" || die "the LED-485 does not show -7.25"
	grep -q '^am03127 6: "Dock 3 free"' "$guest/shown" || die "the text sign does not show its text"
	await page_has '"shown":"Dock 3 free"' || die "the gateway does not show the displays"
	plc_write | sh >/dev/null || die "the gateway refuses a PLC's write"
	await grep -q '^ldn-m1 1: "1234.5"' "$guest/shown" ||
		die "the display does not show what a PLC writes"
	echo "On a terminal the demo stays, with a page for your browser."
}

# The tmux server is our own, and ends with the session, as do its two programs.
interactive()
{
	need mbpoll tmux
	columns=$(($(stty size | cut -d ' ' -f 2) - PANEL_COLUMNS - 1))
	{
		echo "You are root on an emulated Raspberry Pi 3. A scale is feeding display 1:"
		echo
		scale_commands | sed 's/^/    /'
		echo
		echo "Try these; 'exit' ends the demo."
		echo
		tour_commands | sed 's/^/    /'
		echo '    leddisplayctl list    # the labels and models: the matrix is "gate"'
		echo
		tell_of_gateway
		echo "Alt and a digit from 1 to 6 cuts a display's power, or restores it."
		echo
	} >"$root/welcome"
	demo_job "echo 123.4 >/sys/class/leddisplay/0/text; clear; cat /welcome
		$(scale_commands)
		stty cols $((columns > 20 ? columns : 80))
		PS1='pi# ' setsid cttyhack sh; modprobe bcm2835_wdt" | pack_guest

	export guest modbus_port port
	set -- tmux -u -f /dev/null -L "leddisplay-demo-$$"
	set -- "$@" new-session "$top/selftests/demo/demo.sh" --pi \;
	for digit in 1 2 3 4 5 6; do
		set -- "$@" bind -n "M-$digit" send-keys -t 1 "$digit" \;
	done
	env -u TMUX "$@" set status off \; \
		set destroy-unattached on \; \
		split-window -d -h -l "$PANEL_COLUMNS" "$build/leddisplay-sim" --switches \
		--pty "$guest/bus" "$FIRST" "$SCALE" "$MATRIX" "$SIGN" "$MODULE" "$TEXT_SIGN"
}

# The left half of the terminal.
pi_pane()
{
	trap 'tmux kill-session' EXIT
	# A trap would wait for QEMU, which would then outlive a closed terminal.
	trap - HUP
	echo 'Booting the Pi...'
	use_kernel 6.12-arm64
	dtb=$guest/pi.dtb
	await test -e "$guest/bus"
	(TIMEOUT=0 boot_demo -name demo)
}

if [ "${1:-}" = --pi ]; then
	pi_pane
	exit
fi

# A Pi restarts through its watchdog, and that ends QEMU.
STOCK_MODULES="$STOCK_MODULES bcm2835_wdt $NETWORK_MODULES"
port=$(free_port 20000-24999)
modbus_port=$(free_port 25000-29999)
token=$(head -c 16 /dev/urandom | od -An -tx1 | tr -d ' \n')
build_for_pi
new_pi demo
add_sudo
add_gateway
say BOOT "an emulated Raspberry Pi 3"
if [ -t 0 ] && [ -t 1 ]; then
	interactive
else
	tour
fi
