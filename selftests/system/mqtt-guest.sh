# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What the suite install-mqtt calls inside its machine.

export HOME=/root SOUTH='Süd _2'
ROOT=leddisplay/gate
HEARD=/tmp/heard

# What the bridge publishes goes to $HEARD.
listen()
{
	systemd-run -u listener -E HOME -p StandardOutput=append:$HEARD -p Restart=always \
		mosquitto_sub -v -t "$ROOT/availability" -t "$ROOT/+/+" -t 'homeassistant/#'
}

forget()
{
	: >$HEARD
}

tell_what_was_heard()
{
	journalctl -u leddisplay-mqtt -o cat -n 8
	tail -n 20 $HEARD | cut -c 1-150
	false
}

hears()
{
	await grep -qaxF -e "$1" $HEARD || tell_what_was_heard
}

hears_part()
{
	await grep -qaF -e "$1" $HEARD || tell_what_was_heard
}

has_logged()
{
	journalctl -u leddisplay-mqtt -o cat | grep -F -e "$1"
}

logs()
{
	await has_logged "$1" || tell_what_was_heard
}

# A retained "online" may be an earlier connection's, so this also waits for an answer.
is_connected()
{
	hears "$ROOT/availability online" && await is_answering
}

is_answering()
{
	send nobody/set 1 && grep -qa "^$ROOT/nobody/error" $HEARD
}

# send TOPIC PAYLOAD [OPTION...]
send()
(
	topic=$1 payload=$2
	shift 2
	mosquitto_pub -t "$ROOT/$topic" -m "$payload" "$@"
)

# answers TOPIC PAYLOAD LINE
answers()
{
	forget && send "$1" "$2" && hears "$ROOT/$3"
}

# refuses TOPIC PAYLOAD REASON [OPTION...]
refuses()
(
	topic=$1 payload=$2 reason=$3
	shift 3
	forget && send "$topic" "$payload" "$@" &&
		{ await grep -a "^$ROOT/${topic%%/*}/error .*$reason" $HEARD || tell_what_was_heard; }
)

value()
{
	leddisplayctl get yard "$1"
}

# new_display LINE: on the bus that nothing answers on.
new_display()
{
	port=$(grep -lx ttyS1 /sys/class/leddisplay_bus/*/port) && echo "$1" >"${port%/*}/new_display"
}

# status FIELD: of the bridge's process.
status()
{
	awk -v field="$1:" '$1 == field { print $2 }' \
		"/proc/$(systemctl show -P MainPID leddisplay-mqtt)/status"
}

is_unprivileged()
{
	[ "$(status Uid)" -gt 0 ] && [ $((0x$(status CapBnd))) = 0 ] && [ "$(status Seccomp)" = 2 ] &&
		! runuser -u integrator cat /etc/leddisplay/mqtt/password
}

# may_open DEVICE: as a process of the unit.
may_open()
{
	# shellcheck disable=SC2016 # the inner shell expands them
	sh -c 'echo $$ >"$1/cgroup.procs" && : <"$2"' sh \
		/sys/fs/cgroup/system.slice/leddisplay-mqtt.service "$1"
}

# retained FILTER: their topics.
retained()
{
	mosquitto_sub -t "$1" --retained-only -F %t -W 5
}

only_availability_is_retained()
{
	[ "$(retained 'leddisplay/#')" = $ROOT/availability ]
}

has_no_announcement()
{
	mosquitto_pub -r -t homeassistant/marker -m 1 &&
		[ "$(retained 'homeassistant/#')" = homeassistant/marker ]
}

# announcement ID
announcement()
{
	mosquitto_sub -t "homeassistant/device/leddisplay__gate__$1/config" -C 1 -W 60
}

# From an announcement: an entity's command topic, a payload that it may send, and its state topic.
list_entities()
{
	python3 -c 'import json, sys
device = json.load(sys.stdin)
parts = device["components"]
assert device["device"]["identifiers"] and device["origin"]["name"]
assert device["availability_mode"] == "all"
assert [each["topic"] for each in device["availability"]] == [
    "leddisplay/gate/availability", "leddisplay/gate/yard/availability"]
assert len({part["unique_id"] for part in parts.values()}) == 6
assert parts["health"]["availability"] == device["availability"][:1]
assert parts["health"]["state_topic"] == "leddisplay/gate/yard/health"
assert parts["message"]["command_topic"] == "leddisplay/gate/yard/message/set"
for part in parts.values():
    for payload in {
        "text": ["42"],
        "select": part.get("options"),
        "switch": [part.get("payload_on"), part.get("payload_off")],
        "number": [part.get("min"), part.get("max")],
    }.get(part["platform"], []):
        print(part["command_topic"], payload, part["state_topic"])'
}

entities_work()
{
	list_entities >/tmp/entities && [ "$(wc -l </tmp/entities)" = 9 ] || return
	while read -r command payload state; do
		forget && mosquitto_pub -t "$command" -m "$payload" && hears "$state $payload" || return
	done </tmp/entities
}

# flood COUNT: texts, and then as many bad colours.
flood()
{
	seq "$1" | mosquitto_pub -t $ROOT/yard/text/set -l &&
		seq "$1" | mosquitto_pub -t $ROOT/yard/color/set -l &&
		answers yard/blink/set 0 'yard/blink 0'
}

# costs_nothing COMMAND...: the same process's peak grows by less than 300 kB.
costs_nothing()
{
	pid=$(status Pid) peak=$(status VmHWM)
	"$@" || return
	echo "# from $peak kB to $(status VmHWM) kB" >/dev/ttyS0
	[ "$(status Pid)" = "$pid" ] && [ "$(status VmHWM)" -lt $((peak + 300)) ]
}

flood_costs_nothing()
{
	flood 200 && costs_nothing flood 20000
}

send_huge_message()
{
	head -c 20000000 /dev/zero | mosquitto_pub -q 1 -t $ROOT/yard/text/set -s &&
		answers yard/text/set 20001 'yard/text 20001'
}

huge_message_costs_nothing()
{
	costs_nothing send_huge_message
}
