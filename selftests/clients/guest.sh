# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# What the tests of the suite network call inside their guest.

YARD='ldn-modbus 1 value-type=str5'
BUS=/sys/class/leddisplay_bus/bus0

# start NAME COMMAND...
start()
{
	local name="$1"

	shift
	"$@" >"/tmp/$name" 2>&1 </tmp/keys &
	echo $! >"/run/$name"
}

signal()
{
	kill -s "$2" "$(cat "/run/$1")"
}

stop()
{
	[ -e "/run/$1" ] || return 0
	signal "$1" TERM
	wait "$(cat "/run/$1")"
	rm "/run/$1"
}

start_gateway()
{
	start gateway leddisplay-gateway && await grep -q 'modbus at' /tmp/gateway
}

# A generous timeout, since the host may be busy.
plug()
{
	printf '%s\n' 'port = /dev/ttyUSB0' 'baud = 19200' 'format = 8E1' 'response-timeout-ms = 500' \
		"display = $YARD label=yard" 'display = bidisp3 2 label=andon' \
		'display = guidance-sign 3 label=road' 'display = am03127 4 label=dock' \
		'display = ldn-m1 5 digits=6 label="<img src=x onerror=alert(1)>&amp;"' \
		'display = ldn-ascii 6 digits=4 label=tank' >/tmp/bus.conf
	start bus leddisplayctl attach --config /tmp/bus.conf && await test -e /sys/class/leddisplay/5
}

set_stage()
{
	hostname signs
	sh -e /token.sh && cp /config /etc/leddisplay/gateway && mkfifo /tmp/keys || return
	exec 5<>/tmp/keys
	start shown leddisplay-sim --plain --switches --pty /dev/ttyUSB0 "$YARD" 'bidisp3 2' \
		'guidance-sign 3' 'am03127 4' 'ldn-m1 5 digits=6' 'ldn-ascii 6 digits=4'
	await test -e /dev/ttyUSB0 && plug && start_gateway
}

clear_stage()
{
	stop gateway
	stop bus
	stop shown
}

# switch PLACE: cuts that display's power, or restores it.
switch()
{
	printf %s "$1" >&5
}

# lit ADDRESS: the simulator's latest line for it.
lit()
{
	grep " $1: " /tmp/shown | tail -n 1
}

crowd()
{
	for address in $(seq 7 247); do
		echo "ldn-m1 $address digits=6 label=bay$address" >$BUS/new_display || return
	done
}
