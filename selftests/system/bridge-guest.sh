# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The guest's side of the suite bridge, after mqtt-guest.sh.

SIGN='value-type=str5'
SOUTH='Süd _2'
export GONE_ENTITY='"color":{"platform":"select"}'
DEVICE=homeassistant/device/leddisplay__gate__

write_files()
{
	echo 127.0.0.1 localhost broker.lan >/etc/hosts
	echo 'broker = localhost' >/tmp/config
	# With a limit on its queue it would spare the bridge a part of the flood.
	printf '%s\n' 'listener 1883 127.0.0.1' 'allow_anonymous true' 'user root' \
		'max_queued_messages 0' >/tmp/broker.conf
	# The third is not what the simulator has there, which refuses its frames.
	cat >/tmp/yard.conf <<-END
		port = /dev/ttyUSB0
		baud = 19200
		format = 8E1
		display = ldn-modbus 1 $SIGN label=yard
		display = bidisp3 2 label="Süd #2"
		display = ldn-modbus 3 $SIGN refresh-ms=0
	END
	cat >/tmp/dead.conf <<-END
		port = /dev/ttyUSB1
		baud = 19200
		format = 8E1
		response-timeout-ms = 10000
		display = bidisp3 1 label=dead
	END
}

# start NAME COMMAND...: as an init would, with its output in /tmp/NAME.
start()
{
	local name="$1"

	shift
	"$@" >>"/tmp/$name" 2>&1 &
	echo $! >"/run/$name"
}

# signal NAME SIGNAL
signal()
{
	kill -s "$2" "$(cat "/run/$1")"
}

# stop NAME [SIGNAL]
stop()
{
	signal "$1" "${2:-TERM}"
	wait "$(cat "/run/$1")" 2>/dev/null
	rm "/run/$1"
}

start_broker()
{
	start broker mosquitto -c /tmp/broker.conf
}

start_bridge()
{
	start bridge leddisplay-mqtt --config /tmp/config
}

# plug BUS
plug()
{
	start "$1" leddisplayctl attach --config "/tmp/$1.conf"
}

bridge_log()
{
	cat /tmp/bridge
}

# holds DESCRIPTION LINE...: check that line of shell, and show its output if it fails.
holds()
{
	local description="$1"

	shift
	check "$description" logged "$*"
}

logged()
{
	eval "$1" >/tmp/log 2>&1 && return
	sed 's/^/# /' /tmp/log
	false
}

is_lit()
{
	grep " $1: " /tmp/shown | tail -n 1 | grep -qF -e "$2"
}

# lit TEXT [ADDRESS]
lit()
{
	await is_lit "${2:-1}" "$1"
}

never_lit()
{
	! grep -F -e "$1" /tmp/shown
}

# sets TEXT: from the broker to the display, and back.
sets()
{
	answers yard/text/set "$1" "yard/text $1" && lit "\"$1\""
}

value()
{
	leddisplayctl get yard "$1"
}

# bus_of LABEL: its folder.
bus_of()
{
	realpath "$(dirname "$(grep -lx "$1" /sys/class/leddisplay/*/label)")/device"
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
    "leddisplay/gate/availability", "leddisplay/gate/yard/presence"]
assert len({part["unique_id"] for part in parts.values()}) == 9
assert parts["shown"]["availability"][1]["topic"] == "leddisplay/gate/yard/availability"
assert parts["shown"]["state_topic"] == "leddisplay/gate/yard/shown"
assert parts["error"]["state_topic"] == "leddisplay/gate/yard/error"
assert "untried" in parts["health"]["value_template"]
assert parts["clear_message"]["command_topic"] == "leddisplay/gate/yard/set"
assert json.loads(parts["clear_message"]["payload_press"]) == {"message": ""}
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
	seq "$1" | mosquitto_pub -t "$ROOT/yard/text/set" -l &&
		seq "$1" | mosquitto_pub -t "$ROOT/yard/color/set" -l &&
		answers yard/blink/set 0 'yard/blink 0'
}

send_huge_message()
{
	head -c 20000000 /dev/zero | mosquitto_pub -q 1 -t "$ROOT/yard/text/set" -s &&
		answers yard/text/set 20001 'yard/text 20001'
}

peak_memory()
{
	awk '$1 == "VmHWM:" { print $2 }' "/proc/$(cat /run/bridge)/status"
}

# costs_nothing COMMAND...: the bridge's peak grows by less than $SLACK_KB.
costs_nothing()
{
	peak=$(peak_memory)
	"$@" || return
	echo "from $peak kB to $(peak_memory) kB"
	[ "$(peak_memory)" -lt $((peak + ${SLACK_KB:?})) ]
}

# No state is retained, and nothing tells when a subscriber is ready.
is_watched()
{
	sets 2 && sets 1.50 && grep -x "$ROOT/yard/text 1.50" /tmp/watcher
}

set_up()
{
	hostname gate
	ip link set lo up
	write_files
	start shown leddisplay-sim --plain --pty /dev/ttyUSB0 \
		"ldn-modbus 1 $SIGN" 'bidisp3 2' 'guidance-sign 3'
	start nobody leddisplay-sim --plain --pty /dev/ttyUSB1 'bidisp3 9'
	start_bridge
	holds "it starts with no broker, and waits" "logs 'Connection refused'"
	start_broker
	await send nobody/set 1
	start heard mosquitto_sub -v -t "$ROOT/availability" -t "$ROOT/+/+" -t 'homeassistant/#'
	holds "the broker comes" is_connected
	plug yard
	holds "a display that is plugged in is offered" "hears '$ROOT/yard/availability online'"
}

commands()
{
	holds "the page's first command" "sh -e /first.sh && lit '\"12.5\"'"
	holds "JSON sets two, and keeps its digits" "sh -e /json.sh && lit '\"1.50\" color=green'"
	start watcher sh -c "exec $(cat /watch.sh)"
	holds "the page's subscriber gets the state" await is_watched
	stop watcher
	holds "the state is what the file reads" \
		"answers yard/brightness/set 100% 'yard/brightness $(value max_brightness)'"
	holds "a message stands over the text" "send yard/message/set STOP && lit '\"STOP\"'"
	holds "and is what is shown" "hears '$ROOT/yard/shown STOP'"
	holds "an empty one ends it" "send yard/message/set '' && lit '\"1.50\"'"
	holds "so does the payload of the button" "answers yard/message/set STOP 'yard/shown STOP' &&" \
		"answers yard/set '{\"message\":\"\"}' 'yard/shown 1.50'"
	holds "JSON in another spelling" \
		"answers yard/set '$(printf '\357\273\277{ "Blink": true }\r')' 'yard/blink 1' &&" \
		"answers yard/blink/set 0 'yard/blink 0'"
	holds "a label is mapped, and a sign is read back" \
		"answers '$SOUTH/text/set' Hello '$SOUTH/text Hello'"
	check "the sign has it" lit Hello 2
	holds "with no label, port and address; a display's own refusal is told" \
		"refuses $(cat "$(bus_of yard)/port")-3/text/set 5 exception"
	holds "another program's write is published" \
		"forget; leddisplayctl set yard text=77 && hears '$ROOT/yard/text 77'"
	holds "so is an expiry" "forget; leddisplayctl set yard expired=1 &&" \
		"hears '$ROOT/yard/health expired' && hears '$ROOT/yard/text ------'"
	check "no state is retained" test "$(retained 'leddisplay/#' 2>/dev/null)" = "$ROOT/availability"
}

bad_input()
{
	sets 100
	before=$(wc -l </tmp/shown)
	while IFS='|' read -r topic payload reason; do
		holds "refused on $topic: $reason" "refuses yard/$topic $payload \"$reason\""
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
	holds "refused: a NUL" "forget; printf '5\\0006' |" \
		"mosquitto_pub -t $ROOT/yard/text/set -s && hears '$ROOT/yard/error text has a NUL in it'"
	check "none of them has changed anything" test "$(wc -l </tmp/shown)" = "$before"
}

old_commands()
{
	holds "a retained command is refused when it comes" "refuses yard/text/set 9.01 retained -r"
	holds "and when the bridge starts" "stop bridge;" \
		"hears '$ROOT/availability offline' && send yard/message/set 9.02 -q 1 && forget &&" \
		"start_bridge && hears_part '$ROOT/yard/error a retained' && is_connected"
	holds "deleting it does not clear the text" \
		"send yard/text/set '' -r && answers yard/blink/set 0 'yard/blink 0' && value text | grep 100"
	holds "a command comes while the bridge is stopped" "signal bridge STOP &&" \
		"send yard/text/set 9.03 -q 1 && sleep 5 && forget && signal bridge CONT &&" \
		"logs 'was held up' && is_connected"
	holds "a new command is obeyed" sets 101
	check "and none of the old ones was" never_lit '"9.0'
}

home_assistant()
{
	holds "the announcement's entities work" "announcement yard | entities_work"
	holds "a sign's is sound too" "announcement S_c3_bcd_20_5f2 | grep -F '\"bidisp3\"'"
	holds "it is sent again when Home Assistant starts, and then the states" \
		"forget; mosquitto_pub -t homeassistant/status -m online &&" \
		"hears_part '${DEVICE}yard/config {' && forget && hears '$ROOT/yard/health ok'"
}

# The simulator is stopped, so the command waits for its reply.
clearing()
{
	start slow leddisplay-sim --plain --pty /dev/ttyUSB2 'bidisp3 1'
	await test -e /dev/ttyUSB2
	sed 's/USB1/USB2/; s/dead/wiped/' /tmp/dead.conf >/tmp/wiped.conf
	holds "a sign is being cleared" "forget; plug wiped && hears '$ROOT/wiped/presence online' &&" \
		"leddisplayctl set wiped text=1 && signal slow STOP &&" \
		"start clearer leddisplayctl set wiped clear=1 && sleep 1"
	holds "its command holds up no other" \
		"seq 100 | mosquitto_pub -t $ROOT/wiped/text/set -l && sets 99 && signal clearer 0"
	holds "and the latest is carried out afterwards" "signal slow CONT && hears '$ROOT/wiped/shown 100'"
	stop wiped
	stop slow
}

floods()
{
	holds "a flood of good and bad commands costs no memory" \
		"flood 2000 && costs_nothing flood 20000"
	check "and its last value is lit" lit '"20000"'
	holds "nor does a huge message" costs_nothing send_huge_message
}

dead_display()
{
	holds "a dead display holds up no other" \
		"forget; plug dead && hears '$ROOT/dead/health unknown' &&" \
		"send dead/text/set 1 && answers yard/text/set 102 'yard/text 102' &&" \
		"leddisplayctl get dead health | grep unknown"
	holds "in the end it is offline, and its command has failed" \
		"hears_part '$ROOT/dead/error ' && hears '$ROOT/dead/availability offline' &&" \
		"refuses dead/text/set 2 offline"
	holds "it is still present, so Home Assistant gives it commands" \
		"forget; hears '$ROOT/dead/presence online' && hears '$ROOT/dead/availability offline'"
	holds "two displays with one label refuse commands" \
		"echo bidisp3 2 label=yard >$(bus_of dead)/new_display && logs 'is left out' &&" \
		"refuses yard/text/set 9.04 'two displays'"
	holds "until one of them goes" \
		"forget; stop dead; hears '$ROOT/yard/availability online' && sets 103"
}

properties()
{
	stop bridge
	printf '%s\n' 'broker = localhost' 'properties = text area*/text clear' >/tmp/config
	forget
	start_bridge
	holds "properties lets an area be set" "is_connected && send '$SOUTH/area1/text/set' 7 &&" \
		"await sh -c 'leddisplayctl get \"Süd #2\" area1/shown | grep -x 7'"
	holds "and no longer the colour" "refuses yard/color/set red \"not 'color'\""
	holds "an entity that is not offered is taken back" \
		"await eval 'announcement yard | grep -F \"\$GONE_ENTITY\"'"
	holds "and never a command" "refuses '$SOUTH/clear/set' 1 'is a command'"
}

outages()
{
	holds "the broker restarts, with nothing retained" \
		"stop broker; forget; start_broker && is_connected && announcement yard"
	holds "commands work again" sets 104
	holds "the broker hangs, and goes on" "signal broker STOP &&" \
		"logs 'does not answer' && forget && signal broker CONT && is_connected"
	holds "commands work again" sets 105
	holds "an unplugged display is unavailable, and stays announced" "forget; stop yard;" \
		"hears '$ROOT/yard/availability offline' && hears '$ROOT/yard/health offline' &&" \
		"refuses yard/text/set 9.05 'no such display' && announcement yard"
	holds "it is plugged in again" "plug yard && hears '$ROOT/yard/availability online'"
	holds "commands work again" sets 106
	holds "it is killed, and its will is published" \
		"forget; stop bridge KILL; hears '$ROOT/availability offline'"
	holds "a display that went while the bridge was away is unavailable" \
		"stop yard; forget; start_bridge && hears '$ROOT/yard/availability offline'"
	holds "one that is there is unavailable until it has been read" \
		"plug yard && hears '$ROOT/yard/availability online' &&" \
		"{ stop bridge; forget; start_bridge; } && hears '$ROOT/yard/availability online' &&" \
		"grep -a -m 1 '^$ROOT/yard/availability' $HEARD | grep offline"
	check "no refused command was shown" never_lit '"9.0'
}

check_bridge()
{
	echo 'KTAP version 1'
	set_up
	commands
	bad_input
	old_commands
	home_assistant
	clearing
	floods
	dead_display
	outages
	properties
	for name in bridge yard heard broker shown nobody; do
		stop $name
	done
	echo "1..${tests:?}"
}
