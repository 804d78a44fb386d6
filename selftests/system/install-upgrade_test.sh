#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A site that was set up with the last release's packages is upgraded, and boots with its
# weight on the display. That one boot also has each of the units at work, since it is the
# Debian machine that CI runs. $LEDDISPLAY_RELEASED is the commit of another release.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"
. "$vm/manual.sh"

RELEASED=${LEDDISPLAY_RELEASED:-$LAST_RELEASE}
DISPLAY='ldn-modbus 1 value-type=str5'
# As install-feed has them, so that the two share a machine.
PACKAGES='dkms linux-headers-amd64 openocd python3'
BUS=leddisplay-attach@yard
FEED=leddisplay-feed@yard
METRICS=/var/lib/prometheus/node-exporter/leddisplay.prom

prepare_release()
{
	mkdir source
	git -C "$top" archive "$RELEASED" | tar -x -C source
	say BUILD "the packages of $RELEASED"
	quietly env -u MAKEFLAGS -u MAKELEVEL make -C source deb MQTT=1
	mv source/build/deb/*.deb .
	rm -r source
}

released=$(cached "release-$RELEASED-$(own_release)" prepare_release)
if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	build_packages
	exit
fi

write_files()
{
	mkdir -p old new etc/mqtt
	cp "$released"/*.deb old
	cp "$build"/deb/*.deb new
	cat >etc/yard.conf <<-END
		port = $DISPLAY_PORT
		format = 8E1
		response-timeout-ms = 2000
		display = $DISPLAY label=yard
	END
	echo "OPTIONS=--scale toledo --baud 9600 --format 7E1 --input $SCALE_PORT" >etc/yard.feed
	example gateway.md gateway-token >token.sh
	example gateway.md gateway-config | sed 's/192.0.2.10/127.0.0.1/' >config
	example gateway.md gateway-start >start.sh
	printf '%s\n' 'broker = localhost' 'name = gate' >etc/mqtt/config
}

# shellcheck disable=SC2086 # a list of words
new_debian "install-upgrade-$RELEASED" $PACKAGES
(cd "${guest:?}/files" && write_files)
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")

echo 'KTAP version 1'
check "the packages of $RELEASED install" before_boot root \
	'apt update; apt install --no-install-recommends /mnt/old/*.deb mosquitto mosquitto-clients'
# The first release has no unit for a feed, so its site gets one after the upgrade.
if [ -e "$root/lib/systemd/system/leddisplay-feed@.service" ]; then
	before="systemctl enable $FEED" after=true
else
	before=true after="systemctl enable $FEED"
fi
check "the site is set up" before_boot root "cp -r /mnt/etc/* /etc/leddisplay/; $before"
check "the new packages install over them" \
	before_boot root "apt install --no-install-recommends /mnt/new/*.deb; $after"
check "the site's files are as they were" before_boot root 'diff -r /mnt/etc /etc/leddisplay'
before_boot root 'apt install --no-install-recommends mbpoll
	mkdir /srv/gateway; cp /mnt/config /mnt/token.sh /mnt/start.sh /srv/gateway'

start_simulator "$DISPLAY"
start_scale
start_debian -chardev "serial,id=scale,path=$guest/scale"
weigh 12340
plug_adapter
plug_scale
check "udev starts the bus, and the feed's unit shows the weight" patiently shows '"12340" kg stable'
check "the module is the new one, and the only one" \
	in_guest "dkms status leddisplay | cut -d, -f1 | xargs | grep -x leddisplay/$version"
check "and so is the tool" in_guest "leddisplayctl --version | grep -F $version"

in_guest "leddisplayctl set yard expire_ms=5000; systemctl stop $FEED"
check "the weight expires after the feed's end" patiently shows '"------"'
in_guest "leddisplayctl set yard expire_ms=0"
check "a member of dialout writes by the label's link" user_writes 7 /dev/leddisplay/by-label/yard
check "another user cannot" is_denied visitor /dev/leddisplay/by-label/yard
check "a reload of a bad file fails, and one of a good file is applied" logged \
	"echo 'retries = many' >>/etc/leddisplay/yard.conf; ! systemctl reload $BUS &&" \
	"sed -i 's/= many/= 4/' /etc/leddisplay/yard.conf && systemctl reload $BUS &&" \
	"grep -x 4 /sys/class/leddisplay_bus/bus0/retries && test -s /run/leddisplay-applied/bus0"
check "the number has stayed through both" in_guest "leddisplayctl get yard text | grep -x 7"
check "the bridge's unit takes a command" logged \
	"is_set() { mosquitto_pub -t leddisplay/gate/yard/text/set -m 8 &&" \
	"leddisplayctl get yard text | grep -x 8; }; await is_set"
check "and the display shows it" patiently shows '"8"'
check "with no file the bridge stays off" logged \
	"rm /etc/leddisplay/mqtt/config && systemctl restart leddisplay-mqtt &&" \
	"systemctl is-active leddisplay-mqtt | grep -x inactive"
check "the gateway is off until it has a file" logged \
	"systemctl is-active leddisplay-gateway | grep -x inactive"
check "the page's commands start its unit" logged \
	"cd /srv/gateway && sh -e token.sh && cp config /etc/leddisplay/gateway && sh -e start.sh"
check "it takes a write at port 502" logged "await mbpoll -1 -0 -o 10 -r 0 127.0.0.1 0 95"
check "and the display shows it" patiently shows '"9.5"'
check "it is not root" logged \
	"! grep '^Uid:.0' /proc/\$(systemctl show -P MainPID leddisplay-gateway)/status"
check "the unit for metrics writes its file" logged \
	"mkdir -p ${METRICS%/*} && systemctl start leddisplay-metrics &&" \
	"grep -x 'leddisplay_displays 1' $METRICS"
in_guest "systemctl stop 'leddisplay-*'"
finish
