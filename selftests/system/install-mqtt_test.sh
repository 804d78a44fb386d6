#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine: leddisplay-mqtt from its package, set up as its page says, between
# mosquitto and simulated displays. The broker, the bridge and the bus each go and come back.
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
	# The other suites' packages, in build/deb, have no bridge.
	# shellcheck disable=SC2046 # a list of words
	quietly project_make OUT=build/mqtt $(page mqtt-install | sed -n 's/^make //p')
	exit
fi

write_files()
{
	mkdir -p build/deb broker
	cp "$build"/mqtt/deb/*.deb build/deb
	(cd broker && make_credentials && chmod 644 ./*)
	broker_config /etc/mosquitto/test 1883 8883 >broker.conf
	# Otherwise it would spare the bridge a part of the flood.
	echo 'max_queued_messages 0' >>broker.conf
	printf '%s\n' '-u displays' "-P $PASSWORD" >login
	page mqtt-first >first.sh
	page mqtt-install | grep -v ^make >install.sh
	page mqtt-folder >folder.sh
	page mqtt-plain >plain
	page mqtt-start >start.sh
	page mqtt-log >log.sh
	page mqtt-tls >tls
	page mqtt-watch >watch.sh
	page mqtt-json >json.sh
	cp "$top/selftests/system/mqtt-guest.sh" .
	# The third is not what the simulator has there, which refuses its frames.
	cat >yard.conf <<-END
		port = $DISPLAY_PORT
		baud = 19200
		format = 8E1
		response-timeout-ms = 2000
		display = ldn-modbus 1 $SIGN label=yard
		display = bidisp3 2 label="Süd #2"
		display = ldn-modbus 3 $SIGN refresh-ms=0
	END
	cat >dead.conf <<-END
		port = /dev/ttyS1
		baud = 19200
		format = 8E1
		response-timeout-ms = 10000
		display = bidisp3 1 label=dead
	END
}

is_lit()
{
	grep " $1: " "$guest/shown" | tail -n 1 | grep -qF -e "$2"
}

# lit TEXT [ADDRESS]
lit()
{
	patiently is_lit "${2:-1}" "$1"
}

never_lit()
{
	! grep -F -e "$1" "$guest/shown"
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

commands()
{
	check "the page's first command" after "$(as_user first.sh)" lit '"12.5"'
	check "JSON sets two, and keeps its digits" after "$(as_user json.sh)" lit '"1.50" color=green'
	check "the page's subscriber gets the state" \
		logged "timeout 30 sh /mnt/watch.sh | grep -m 1 -x '$ROOT/yard/text 1.50'"
	check "the state is what the file reads" \
		logged "answers yard/brightness/set 100% \"yard/brightness \$(value max_brightness)\""
	check "a message stands over the text" after "send yard/message/set STOP" lit '"STOP"'
	check "an empty one ends it" after "send yard/message/set ''" lit '"1.50"'
	check "JSON in another spelling" logged \
		"answers yard/set \"\$(printf '\\357\\273\\277{ \"Blink\": true }\\r')\" 'yard/blink 1' &&" \
		"answers yard/blink/set 0 'yard/blink 0'"
	check "a label is mapped, and a sign is read back" \
		logged "answers \"\$SOUTH/text/set\" Hello \"\$SOUTH/text Hello\""
	check "the sign has it" lit Hello 2
	check "with no label, port and address; a display's own refusal is told" \
		logged "refuses ttyUSB0-3/text/set 5 exception"
	check "another program's write is published" \
		logged "forget; leddisplayctl set yard text=77 && hears '$ROOT/yard/text 77'"
	check "so is an expiry" logged "forget; leddisplayctl set yard expired=1 &&" \
		"hears '$ROOT/yard/health expired' && hears '$ROOT/yard/text ------'"
	check "no state is retained" logged only_availability_is_retained
}

bad_input()
{
	sets 100
	before=$(wc -l <"$guest/shown")
	while IFS='|' read -r topic payload reason; do
		check "refused on $topic: $reason" logged "refuses yard/$topic $payload \"$reason\""
	done <<-'END'
		text/set|1234567|needs 7 digits
		text/set|"$(printf '1\377')"|UTF-8
		color/set|blue|red
		expire_ms/set|1|can be set, not 'expire_ms'
		area1/text/set|1|not 'area1/text'
		set|'{"text":"5","alarm":1}'|not 'alarm'
		set|'{"text":"5","color":"blue"}'|red
		set|'{"text":5'|one JSON object
		set|'{"text":5} {"text":6}'|one JSON object
		set|5|one JSON object
		set|'{"text":null}'|a string or a number
		set|'{"text":NaN}'|no number
		set|'{"text":99999999999999999999}'|too large
		set|'{"text":5,"TEXT":6}'|given twice
		set|'{"text":"5\u00006"}'|has a NUL
		text/set|"$(seq 9999)"|at most 16384 bytes
	END
	check "refused: a NUL" logged "forget; printf '5\\0006' |" \
		"mosquitto_pub -t $ROOT/yard/text/set -s && hears '$ROOT/yard/error text has a NUL in it'"
	check "none of them has changed anything" test "$(wc -l <"$guest/shown")" = "$before"
}

old_commands()
{
	check "a retained command is refused when it comes" \
		logged "refuses yard/text/set 9.01 retained -r"
	check "and when the bridge starts" logged "systemctl stop $UNIT &&" \
		"hears '$ROOT/availability offline' && send yard/message/set 9.02 -q 1 && forget &&" \
		"systemctl start $UNIT && hears_part '$ROOT/yard/error a retained' && is_connected"
	check "deleting it does not clear the text" logged \
		"send yard/text/set '' -r && answers yard/blink/set 0 'yard/blink 0' && value text | grep 100"
	check "a command comes while the bridge is stopped" logged "systemctl kill -s STOP $UNIT &&" \
		"send yard/text/set 9.03 -q 1 && sleep 5 && forget && systemctl kill -s CONT $UNIT &&" \
		"logs 'was held up' && is_connected"
	check "a new command is obeyed" sets 101
	check "and none of the old ones was" never_lit '"9.0'
}

home_assistant()
{
	check "the announcement's entities work" logged "announcement yard | entities_work"
	check "a sign's is sound too" logged "announcement S_c3_bcd_20_5f2 | grep -F '\"bidisp3\"'"
	check "it is sent again when Home Assistant starts, and then the states" logged \
		"forget; mosquitto_pub -t homeassistant/status -m online &&" \
		"hears_part '${DEVICE}yard/config {' && forget && hears '$ROOT/yard/health ok'"
}

floods()
{
	check "a flood of good and bad commands costs no memory" logged flood_costs_nothing
	check "and its last value is lit" lit '"20000"'
	check "nor does a huge message" logged huge_message_costs_nothing
}

dead_display()
{
	check "a dead display holds up no other" logged "cp /mnt/dead.conf /etc/leddisplay && forget &&" \
		"systemctl start leddisplay-attach@dead && hears '$ROOT/dead/health unknown' &&" \
		"send dead/text/set 1 && answers yard/text/set 102 'yard/text 102' &&" \
		"leddisplayctl get dead health | grep unknown"
	check "in the end it is offline, and its command has failed" logged \
		"hears_part '$ROOT/dead/error ' && hears '$ROOT/dead/availability offline' &&" \
		"refuses dead/text/set 2 offline"
	check "two displays with one label refuse commands" logged \
		"new_display 'bidisp3 2 label=yard' && logs 'is left out' &&" \
		"refuses yard/text/set 9.04 'two displays'"
	logged "forget; systemctl stop leddisplay-attach@dead; hears '$ROOT/yard/availability online'"
	check "until one of them goes" sets 103
}

outages()
{
	pid="\$(systemctl show -P MainPID $UNIT)"
	logged "first_pid=$pid"
	check "the broker restarts, with nothing retained" logged "systemctl stop mosquitto &&" \
		"rm -f /var/lib/mosquitto/* && forget && systemctl start mosquitto && is_connected &&" \
		"announcement yard"
	check "commands work again" sets 104
	check "the broker hangs, and goes on" logged "systemctl kill -s STOP mosquitto &&" \
		"logs 'does not answer' && forget && systemctl kill -s CONT mosquitto && is_connected"
	check "commands work again" sets 105
	logged forget
	unplug_adapter
	check "an unplugged display is unavailable, and stays announced" logged \
		"hears '$ROOT/yard/availability offline' && hears '$ROOT/yard/health offline' &&" \
		"refuses yard/text/set 9.05 'no such display' && announcement yard"
	plug_adapter
	check "it is plugged in again" logged "hears '$ROOT/yard/availability online'"
	check "commands work again" sets 106
	check "one process has seen all that" logged "test \$first_pid = $pid"
	check "it is killed: its will is published, and it restarts" logged "forget;" \
		"systemctl kill -s KILL $UNIT && hears '$ROOT/availability offline' && is_connected"
	logged "systemctl stop $UNIT"
	unplug_adapter
	in_guest "await test ! -e /dev/leddisplay/by-label/yard"
	check "a display that went while the bridge was away is unavailable" logged \
		"forget; systemctl start $UNIT && hears '$ROOT/yard/availability offline'"
	plug_adapter
	logged "hears '$ROOT/yard/availability online'"
	check "one that is there is unavailable until it has been read" logged \
		"systemctl stop $UNIT; forget; systemctl start $UNIT &&" \
		"hears '$ROOT/yard/availability online' &&" \
		"grep -a -m 1 '^$ROOT/yard/availability' \$HEARD | grep offline"
	check "no refused command was shown" never_lit '"9.0'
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
start_simulator "ldn-modbus 1 $SIGN" 'bidisp3 2' 'guidance-sign 3'
start_debian -serial null
in_guest '. /mnt/mqtt-guest.sh'

set_up
commands
bad_input
old_commands
home_assistant
floods
dead_display
outages
tls_and_ghosts
in_guest "journalctl -u $UNIT -o cat | tail -n 120 | sed 's/^/# /'"
in_guest "systemctl stop 'leddisplay-*'"
finish
