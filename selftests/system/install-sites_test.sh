#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine: the three sites of the manual, from files that were there before
# it booted, with mosquitto, ser2net and a libmodbus server. Each part dies in turn.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

# As install-feed has them, so that the two share a machine.
PACKAGES='dkms linux-headers-amd64 openocd python3'
SIGN='value-type=str5'
OFF='"------" color=red'

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	project_make build/plc
	build_packages
	exit
fi

# site NAME: as printed, but with the emulated adapters' names.
site()
{
	example sites.md "$1" | sed -E "s|/dev/serial/by-id/usb-([A-Z]+)|$BY_ID\\1-if00-port0|"
}

write_files()
{
	mkdir etc
	for file in bridge.conf bridge.feed board.conf target.feed count.feed park.conf street.conf \
		spaces.feed; do
		site /etc/leddisplay/$file >etc/$file
	done
	site bridge-ticket >ticket.py
	site bridge-stop >stop.sh
	site board-message >message.sh
	site park-broker >broker.sh
	site park-publish >publish.sh
	{
		site bridge-enable
		site board-enable
		site park-enable
	} | sed 's/ --now//' >enable.sh
	example converters.md converter-scan >scan.sh
	example converters.md converter-start >start.sh
	cat >ser2net.yaml <<-'END'
		connection: &street
		  accepter: tcp,127.0.0.1,4001
		  connector: serialdev,/dev/ttyS1,9600e81,local
	END
	# ser2net resolves no address on a machine that has none but 127.0.0.1.
	printf '%s\n' '[Service]' 'ExecStartPre=-/bin/ip address add 127.0.0.2/8 dev lo' >address.conf
	cp "$build/plc" "$build"/deb/*.deb .
}

# simulate LINE DISPLAY...: on $guest/LINE, with what they show in $guest/LINE.shown.
simulate()
{
	line=$1
	shift
	"$build/leddisplay-sim" --plain --pty "$guest/$line" "$@" >"$guest/$line.shown" &
	children="$! $children"
	await test -e "$guest/$line" || die "the simulator did not start"
}

# plug LINE
plug()
{
	serial=$(echo "$1" | tr '[:lower:]' '[:upper:]')
	echo "chardev-add serial,id=$1$tests,path=$guest/$1" >"$guest/monitor.in"
	echo "device_add usb-serial,id=$1,chardev=$1$tests,serial=$serial" >"$guest/monitor.in"
	in_guest "await test -e $BY_ID$serial-if00-port0"
}

unplug()
{
	echo "device_del $1" >"$guest/monitor.in"
}

is_lit()
{
	grep " $2: " "$guest/$1.shown" | tail -n 1 | grep -qiE -e "$3"
}

# lit PATTERN LINE:ADDRESS...: before long, each of those displays shows it.
lit()
{
	pattern=$1
	shift
	for display; do
		for try in 1 2 3 4 5 6 last; do
			await is_lit "${display%:*}" "${display#*:}" "$pattern" && break
			[ $try = last ] || continue
			tail -n 4 "$guest/${display%:*}.shown" | sed 's/^/# /'
			in_guest "journalctl -n 12 | sed 's/^/# /'"
			return 1
		done
	done
}

# after LINE COMMAND...: run that line in the guest first.
after()
{
	logged "$1" && shift && "$@"
}

as_user()
{
	echo "runuser -u integrator -- $*"
}

signal()
{
	echo "systemctl kill -s $1 $2"
}

# A killed unit comes back.
restarts()
{
	logged "pid=\$(systemctl show -P MainPID $1); $(signal KILL "$1")" &&
		in_guest "is_new() { systemctl show -P MainPID $1 | grep -qvxE \"0|\$pid\"; }; await is_new"
}

weighs()
{
	weigh "$1"
	lit "\"$1\" color=green kg stable" bridge:1 bridge:2
}

stop_stands_over_the_weight()
{
	after "$(as_user sh /mnt/stop.sh)" lit '"STOP" color=red' bridge:1 &&
		is_lit bridge 2 '"12340"' && lit '"12340"' bridge:1
}

weighbridge()
{
	unit=leddisplay-feed@bridge
	plug bridge
	plug scale
	check "weighbridge: both displays show the weight" weighs 12340
	check "a member of dialout reads it as JSON" \
		logged "$(as_user python3 /mnt/ticket.py) | grep -x '12340 kg'"
	check "and as the scale's bytes" \
		logged "$(as_user head -c 54 /run/leddisplay/bridge/port) | grep -a 12340"
	check "nobody else does" is_denied visitor /run/leddisplay/bridge/port
	check "STOP stands over the weight, and goes" stop_stands_over_the_weight
	check "the feed hangs: red dashes" after "$(signal STOP $unit)" lit "$OFF" bridge:1 bridge:2
	check "it is killed, and restarts" restarts $unit
	check "with the new weight" weighs 23450
	check "and its socket" logged "$(as_user python3 /mnt/ticket.py) | grep -x '23450 kg'"
	unplug scale
	check "the scale is unplugged: red dashes" lit "$OFF" bridge:1 bridge:2
	plug scale
	check "attach is killed, and restarts" restarts leddisplay-attach@bridge
	check "the weight is back" weighs 34560
	unplug bridge
	in_guest "await test ! -e /dev/leddisplay/by-label/entry"
	plug bridge
	check "and after a replug of the displays" weighs 45670
	check "attach is stopped: red dashes" \
		after "systemctl stop leddisplay-attach@bridge" lit "$OFF" bridge:1 bridge:2
	unplug scale
	unplug bridge
}

# board_shows TARGET COUNT
board_shows()
{
	lit "area1=\"$1\".* area2=\"$2\"" board:1
}

production_board()
{
	counter="leddisplayctl modbus write ${BY_ID}BOARD-if00-port0 2 100"
	plug board
	check "board: its message" lit '"Line 3"' board:1
	check "the count from the bus, and dashes with no PLC" after "$counter 77" board_shows -+ 77
	check "the target by Modbus TCP" \
		after "systemd-run -u plc --collect /mnt/plc 502 1200" board_shows 1200 77
	check "another message" after "$(as_user sh /mnt/message.sh)" lit '"Break"' board:1
	check "the count's feed hangs: its number alone comes off" \
		after "$(signal STOP leddisplay-feed@count)" board_shows 1200 -+
	check "it is killed, and the count is back" \
		after "$(signal KILL leddisplay-feed@count)" board_shows 1200 77
	check "the PLC hangs: the target alone comes off" after "$(signal STOP plc)" board_shows -+ 77
	check "it goes on" after "$(signal CONT plc)" board_shows 1200 77
	check "the target's feed hangs" after "$(signal STOP leddisplay-feed@target)" board_shows -+ 77
	check "and is killed" after "$(signal KILL leddisplay-feed@target)" board_shows 1200 77
	check "the PLC is killed" after "$(signal KILL plc)" board_shows -+ 77
	check "attach is killed, and restarts" restarts leddisplay-attach@board
	in_guest "await systemctl -q is-active leddisplay-attach@board"
	check "the count is back" after "$counter 78" board_shows -+ 78
	unplug board
}

publishes()
{
	logged "mosquitto_pub -r -t carpark/spaces -m '$1'"
}

# all_signs PATTERN
all_signs()
{
	lit "$1" park:1 park:2 street:1
}

# counts NUMBER SIGN...
counts()
{
	number=$1
	shift
	publishes "{\"free\":$number}" && lit "\"$number\" color=green" "$@"
}

is_held()
{
	sleep 8
	is_lit park 1 "$1"
}

car_park()
{
	unit=leddisplay-feed@spaces signs='park:1 park:2 street:1'
	will="--will-topic carpark/spaces --will-payload {} --will-retain"
	child="\$(cat /sys/fs/cgroup/system.slice/*/$unit.service/cgroup.procs | tail -n 1)"
	check "car park: the converter's bus has started at boot" \
		in_guest "systemctl is-active leddisplay-attach@street"
	plug park
	check "three signs show the count" \
		after "$(as_user sh /mnt/publish.sh)" all_signs '"42" color=green'
	check "it outlasts their expiry" is_held '"42"'
	publishes '{"free":0}'
	check "FULL is red" all_signs '"FULL" color=red'
	# shellcheck disable=SC2086 # a list of words
	{
		check "a count is green again" counts 7 $signs
		check "the publisher is killed: its will takes the count off" \
			after "timeout -s KILL 5 mosquitto_sub -t none $will; true" all_signs "$OFF"
		counts 8 $signs
		check "the feed hangs: red dashes" after "$(signal STOP $unit)" all_signs "$OFF"
		check "it is killed: the retained count is back" \
			after "$(signal KILL $unit)" all_signs '"8" color=green'
		mark=$(wc -l <"$guest/park.shown")
		check "mosquitto_sub is killed: red dashes" \
			after "kill -KILL $child" await has_shown "$OFF"
		check "and it is started again" all_signs '"8" color=green'
		check "the broker is stopped: the count is held" \
			after "systemctl stop mosquitto" is_held '"8"'
		check "the broker is back" after "systemctl start mosquitto" counts 9 $signs
		check "ser2net is killed: the other signs go on" \
			after "$(signal KILL ser2net); systemctl stop ser2net" counts 10 park:1 park:2
		check "the converter's sign keeps its count" is_lit street 1 '"9"'
		check "ser2net is back, and so is its sign" \
			after "systemctl start ser2net" lit '"10" color=green' street:1
		check "the converter's attach is killed, and restarts" restarts leddisplay-attach@street
		check "its sign follows the count" counts 11 $signs
	}
	check "doctor finds the files sound, and the converter attached" \
		logged "leddisplayctl doctor --json >/tmp/found; grep feed-display-missing /tmp/found &&" \
		"! grep -E 'bad-feed|bad-config|street.conf' /tmp/found"
	check "the converter's attach is stopped: red dashes" \
		after "systemctl stop leddisplay-attach@street" lit "$OFF" street:1
	check "scan finds the sign behind the converter" logged "$(as_user sh /mnt/scan.sh) | grep -w sem"
	check "its bus starts again" after "$(as_user sh /mnt/start.sh)" counts 12 street:1
	unplug park
}

# Since line $mark.
has_shown()
{
	tail -n "+$((mark + 1))" "$guest/park.shown" | grep -q -e "$1"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-sites $PACKAGES
(cd "${guest:?}/files" && write_files)

echo 'KTAP version 1'
check "the packages install" before_boot root 'apt update; apt install /mnt/*.deb iproute2 ser2net'
check "recipe: a broker" before_boot integrator 'sh /mnt/broker.sh'
check "the files are put in place, and the feeds' are root's alone" before_boot root \
	'cp /mnt/etc/* /etc/leddisplay/; chmod 600 /etc/leddisplay/*.feed; sh /mnt/enable.sh
	install -D -m 644 /mnt/address.conf /etc/systemd/system/ser2net.service.d/address.conf
	cp /mnt/ser2net.yaml /etc/; echo 127.0.0.1 localhost plc converter >>/etc/hosts'
# The machine comes with a port for one more adapter, which is never plugged in.
start_simulator "ldn-modbus 1 $SIGN"
simulate bridge "ldn-modbus 1 $SIGN" "ldn-modbus 2 $SIGN"
simulate board 'bidisp3 1' 'bidisp3 2'
simulate park "ldn-modbus 1 $SIGN" "ldn-modbus 2 $SIGN"
simulate street "ldn-modbus 1 $SIGN"
start_scale
start_debian -chardev "serial,id=street,path=$guest/street" -serial chardev:street

car_park
weighbridge
production_board
in_guest "journalctl -u 'leddisplay-*' -o cat | tail -n 120 | sed 's/^/# /'"
in_guest "systemctl stop 'leddisplay-*'"
finish
