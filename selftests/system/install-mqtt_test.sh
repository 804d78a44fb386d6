#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine: leddisplay-mqtt from its package, set up as its page says, between
# mosquitto and a simulated display. The suite bridge has what needs no unit.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"
. "$vm/broker.sh"

# As install-feed has them, so that the two share a machine.
PACKAGES='dkms linux-headers-amd64 openocd python3'
SIGN='value-type=str5'
UNIT=leddisplay-mqtt
ROOT=leddisplay/gate
DEVICE=homeassistant/device/leddisplay__gate__

page()
{
	example mqtt.md "$@"
}

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	need openssl
	(cached_broker >/dev/null)
	build_packages
	exit
fi

write_files()
{
	mkdir -p build/deb broker
	cp "$build"/deb/*.deb build/deb
	(cd broker && make_credentials && chmod 644 ./*)
	broker_config /etc/mosquitto/test 1883 8883 >broker.conf
	printf '%s\n' '-u displays' "-P $PASSWORD" >login
	page mqtt-first >first.sh
	page mqtt-install | grep -v ^make >install.sh
	page mqtt-folder >folder.sh
	page mqtt-plain >plain
	page mqtt-start >start.sh
	page mqtt-log >log.sh
	page mqtt-tls >tls
	cat "$top/selftests/system/mqtt-guest.sh" "$top/selftests/system/mqtt-unit-guest.sh" >guest.sh
	cat >yard.conf <<-END
		port = $DISPLAY_PORT
		baud = 19200
		format = 8E1
		response-timeout-ms = 2000
		display = ldn-modbus 1 $SIGN label=yard
	END
}

lit()
{
	patiently shows "$1"
}

# after LINE COMMAND...: run that line in the guest first.
after()
{
	logged "$1" && shift && "$@"
}

as_user()
{
	echo "runuser -l integrator -c 'sh -e /mnt/$1'"
}

# sets TEXT: from the broker to the display, and back.
sets()
{
	logged "answers yard/text/set $1 'yard/text $1'" && lit "\"$1\""
}

set_up()
{
	check "it is off until it is configured" logged \
		"systemctl is-enabled $UNIT && systemctl show -P ConditionResult $UNIT | grep -x no"
	logged "$(as_user folder.sh); cp /mnt/plain /etc/leddisplay/mqtt/config"
	check "with no password it stops, and says why" logged \
		"systemctl restart $UNIT; logs 'mqtt/password: No such file' &&" \
		"await systemctl is-failed $UNIT"
	logged "install -m 600 /mnt/broker/password /mnt/broker/ca.crt /etc/leddisplay/mqtt"
	check "it starts with no broker, and waits" \
		logged "$(as_user start.sh) && logs 'Connection refused'"
	check "the broker comes" logged "systemctl start mosquitto && listen && is_connected"
	check "the page's command shows its log" logged "$(as_user log.sh) | grep 'connected to'"
	check "it has no privilege" logged is_unprivileged
	check "and may open no serial port" logged "! may_open /dev/ttyS1 && may_open /dev/null"
	plug_adapter
	check "a display that is plugged in is offered" logged "hears '$ROOT/yard/availability online'"
	check "doctor finds no fault with the folder" \
		logged "leddisplayctl doctor --json >/tmp/found; grep . /tmp/found && ! grep mqtt /tmp/found"
}

restarts()
{
	check "the page's first command" after "$(as_user first.sh)" lit '"12.5"'
	check "it is killed: its will is published, and it restarts" logged "forget;" \
		"systemctl kill -s KILL $UNIT && hears '$ROOT/availability offline' && is_connected"
	unplug_adapter
	check "its unit lets it see a display go" logged "hears '$ROOT/yard/health offline'"
	logged forget
	plug_adapter
	check "and come back" logged "hears '$ROOT/yard/availability online'"
	check "commands work again" sets 106
}

tls_and_ghosts()
{
	check "the page's TLS" logged "cp /mnt/tls /etc/leddisplay/mqtt/config &&" \
		"echo forget-after-s = 2 >>/etc/leddisplay/mqtt/config && systemctl stop $UNIT &&" \
		"forget && $(as_user start.sh) && logs 'connected to broker.lan, port 8883' && is_connected"
	check "commands work through it" sets 107
	logged "announcement yard; forget"
	unplug_adapter
	check "a display that stays away is taken back" logged "hears '${DEVICE}yard/config (null)'"
	check "no ghost is left" logged "await has_no_announcement"
	check "removing the package stops the bridge" \
		logged "forget; dpkg --purge $UNIT && hears '$ROOT/availability offline'"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-mqtt $PACKAGES
(cd "${guest:?}/files" && write_files)

echo 'KTAP version 1'
check "the packages install" before_boot integrator 'sudo apt update; cd /mnt; sh -e install.sh'
# shellcheck disable=SC2016 # the machine's shell expands it
check "so does a broker" before_boot root 'apt install mosquitto mosquitto-clients
	systemctl disable mosquitto; cp -r /mnt/broker /etc/mosquitto/test
	cp /mnt/broker.conf /etc/mosquitto/conf.d/; cp /mnt/yard.conf /etc/leddisplay/
	for file in /root/.config/mosquitto_pub /root/.config/mosquitto_sub \
		/home/integrator/.config/mosquitto_pub; do install -D -m 644 /mnt/login $file; done
	echo gate >/etc/hostname; echo 127.0.0.1 localhost gate broker.lan >>/etc/hosts'
start_simulator "ldn-modbus 1 $SIGN"
start_debian -serial null
in_guest '. /mnt/guest.sh'

set_up
restarts
tls_and_ghosts
in_guest "journalctl -u $UNIT -o cat | tail -n 120 | sed 's/^/# /'"
in_guest "systemctl stop 'leddisplay-*'"
finish
