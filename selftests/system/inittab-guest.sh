# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The guest's side of the suite inittab. As the first process it becomes BusyBox's init,
# which then runs it again beside the manual's lines.

shows()
{
	tail -n 1 /tmp/shown | grep -qF -e "$1"
}

plug_adapter()
{
	leddisplay-sim --plain --pty /dev/ttyUSB0 'ldn-modbus 1 value-type=str5' >/tmp/shown &
	adapter=$!
}

# plug_scale WEIGHT
plug_scale()
{
	leddisplay-sim --scale toledo --pty /dev/ttyUSB1 "$1" </dev/null >/dev/null &
	scale=$!
}

checks()
{
	echo 'KTAP version 1'
	sleep 10
	plug_adapter
	plug_scale 12340
	check "ports that come late show the weight" await shows '"12340" kg stable'
	kill "$scale"
	check "a scale that goes leaves dashes" await shows '"------"'
	plug_scale 500
	check "and is read when it is back" await shows '"500" kg stable'
	kill "$adapter"
	wait "$adapter"
	plug_adapter
	check "so is the displays' adapter used again" await shows '"500" kg stable'

	check "the feed is killed" kill -KILL "$(ps | awk '/[l]eddisplayctl feed/ { print $1 }')"
	kill "$scale"
	wait "$scale"
	plug_scale 760
	check "and started again" await shows '"760" kg stable'

	# init ends both at once when they leave its table, as it does at a shutdown.
	echo '::once:/bin/sh /job' >/etc/inittab
	kill -HUP 1
	check "an orderly end takes the number off" await shows '"------"'
	await test ! -e /sys/class/leddisplay_bus/bus0
	kill "$adapter" "$scale"
	echo "1..${tests:?}"
}

[ $$ != 1 ] || exec init
run_suite checks
reboot -f
