#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine with a display on one adapter and a scale on another: the
# manual's recipes as printed, and the feed's unit through a replug of each.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

DISPLAY='ldn-modbus 1 value-type=str5'
LINK=/dev/leddisplay/by-label/yard
UNIT=leddisplay-feed@yard
# openocd comes with a desktop Raspberry Pi OS, and gives FTDI adapters to the group plugdev.
PACKAGES='dkms linux-headers-amd64 openocd python3'

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	build_packages
	exit
fi

write_files()
{
	echo "leddisplayctl feed --scale toledo --input $SCALE_PORT --format 7E1 yard" >scale.sh
	example feed.md /etc/leddisplay/yard.feed | sed "s|/dev/serial/by-id/.*|$SCALE_PORT|" >yard.feed
	example feed.md feed-enable >enable.sh
	example feed.md feed-loop >loop.sh
	example feed.md feed-broker >broker.sh
	example feed.md feed-subscribe >subscribe.sh
	example feed.md feed-publish >publish.sh
	example sysfs.md value-from-python >value.py
	# No expiry, which would hide an old weight and outrun an emulated machine.
	cat >yard.conf <<-END
		port = $DISPLAY_PORT
		response-timeout-ms = 2000
		format = 8E1
		display = $DISPLAY label=yard
	END
}

unplug_scale()
{
	echo device_del scale >"$guest/monitor.in"
	in_guest "await test ! -e $SCALE_PORT"
}

plug_display()
{
	plug_adapter
	in_guest "await test -e $LINK && udevadm settle"
}

unplug_display()
{
	unplug_adapter
	in_guest "await test ! -e $LINK"
}

# user_runs PROGRAM FILE
user_runs()
{
	logged "runuser -u integrator -- $1 /mnt/$2"
}

# while_running FILE COMMAND...: a recipe that goes on until it is stopped.
while_running()
{
	logged "systemd-run --unit=recipe --uid=integrator bash /mnt/$1" || return
	shift
	status=0
	"$@" || status=1
	in_guest "systemctl stop recipe" && return $status
}

shows_one_decimal()
{
	tail -n 1 "$guest/shown" | grep -E '"[0-9]+\.[0-9]"'
}

# Again and again, since nothing tells when the subscription stands.
publishing_shows()
{
	for _ in $(seq 10); do
		user_runs bash publish.sh && await shows "$1" && return
	done
	false
}

python_shows()
{
	user_runs python3 "$1" && await shows "$2"
}

enable_unit()
{
	logged "install -m 600 /mnt/yard.feed /etc/leddisplay/ && bash /mnt/enable.sh" &&
		in_guest "test -L /etc/systemd/system/multi-user.target.wants/$UNIT.service" &&
		patiently shows "$1"
}

is_unprivileged()
{
	in_guest "pid=\$(systemctl show -P MainPID $UNIT) &&" \
		"grep '^Uid:.[1-9]' /proc/\$pid/status && grep -x 'CapEff:.0*' /proc/\$pid/status"
}

# Whatever it has shown since line $mark is dashes or that weight.
is_back_with()
{
	patiently shows "\"$1\" kg stable" &&
		! tail -n "+$((mark + 1))" "$guest/shown" | grep -v -e '"------"' -e "\"$1\" kg stable"
}

sleeps_while_waiting()
{
	in_guest "wakes() { grep ^voluntary /proc/\$pid/status; }; udevadm settle; sleep 2;" \
		"before=\$(wakes) && sleep 5 && test \"\$before\" = \"\$(wakes)\""
}

names_the_group()
{
	in_guest "runuser -u integrator -- timeout 10 bash /mnt/scale.sh 2>&1 |" \
		"grep 'Permission denied.*plugdev'"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-feed $PACKAGES
(cd "${guest:?}/files" && write_files)
cp "$build"/deb/*.deb "$guest/files"

echo 'KTAP version 1'
check "the packages install" before_boot root \
	'apt update; apt install /mnt/*.deb; cp /mnt/yard.conf /etc/leddisplay/'
check "recipe: a broker" before_boot integrator 'sh /mnt/broker.sh'
start_simulator "$DISPLAY"
start_scale
start_debian -chardev "serial,id=scale,path=$guest/scale"
check "the display's adapter is attached" plug_display
check "the scale's adapter is there" plug_scale

weigh 12340
check "a user who may not read it is told its group" names_the_group
in_guest "usermod -aG plugdev integrator"
check "a member of that group feeds the weight" while_running scale.sh patiently shows '"12340" kg stable'
check "recipe: one value from Python" python_shows value.py '"23.4"'
check "recipe: a shell loop" while_running loop.sh patiently shows_one_decimal
in_guest "leddisplayctl set yard text=0"
check "recipe: MQTT" while_running subscribe.sh publishing_shows '"23.4"'
check "recipe: a scale from boot" enable_unit '"12340" kg stable'
check "the unit is unprivileged" is_unprivileged

check "the display's adapter is unplugged" unplug_display
weigh 23450
mark=$(wc -l <"$guest/shown")
check "and plugged in again" plug_display
check "the weight is back, with no old one in between" is_back_with 23450

check "the scale's adapter is unplugged" unplug_scale
check "the weight comes off" patiently shows '"------"'
check "the feed sleeps while it waits" sleeps_while_waiting
weigh 34560
mark=$(wc -l <"$guest/shown")
check "the scale's adapter is plugged in again" plug_scale
check "the weight is back, with no old one in between" is_back_with 34560
check "one process has outlived both" in_guest "test \$pid = \$(systemctl show -P MainPID $UNIT)"

unplug_scale
unplug_display
weigh 45670
mark=$(wc -l <"$guest/shown")
check "the unit starts with neither adapter there, as at boot" \
	in_guest "systemctl restart $UNIT"
plug_scale
plug_display
check "and shows the weight when they come, under each other's numbers" is_back_with 45670
in_guest "journalctl -u $UNIT -o cat | sed 's/^/# /'"
check "removing the tools stops the unit" \
	logged "apt remove leddisplay-tools && ! systemctl is-active $UNIT"
finish
