# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# A client of the bridge, for the guests of the suites bridge and install-mqtt. Each of them
# has a function bridge_log, and a subscriber that appends to $HEARD.

export HOME=/root
ROOT=leddisplay/gate
HEARD=/tmp/heard

forget()
{
	: >$HEARD
}

tell_what_was_heard()
{
	bridge_log | tail -n 8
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
	bridge_log | grep -F -e "$1"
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

# retained FILTER: their topics.
retained()
{
	mosquitto_sub -t "$1" --retained-only -F %t -W 5
}

# announcement ID
announcement()
{
	mosquitto_sub -t "homeassistant/device/leddisplay__gate__$1/config" -C 1 -W 60
}
