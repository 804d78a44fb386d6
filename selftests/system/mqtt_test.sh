#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What of leddisplay-mqtt needs no driver: its usage and man page, its configuration
# file, and logging in to a mosquitto of our own. The suite bridge has the displays.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/broker.sh"

if [ "${1:-}" = --build ]; then
	need libmosquitto-dev mosquitto-clients openssl
	(cached_broker >/dev/null)
	build_for_host leddisplay-mqtt
	exit
fi

program=$top/$out/leddisplay-mqtt
sources=$top/tools/leddisplay-mqtt
work=$top/$out/guests/mqtt
rm -rf "$work"
mkdir -p "$work"
cd "$work"

# has FILE TEXT
has()
{
	grep -qF -e "$2" "$1" && return
	sed 's/^/# /' "$1"
	false
}

# gives STATUS TEXT ARGUMENT...
gives()
{
	expected=$1 text=$2 status=0
	shift 2
	"$program" "$@" >said 2>&1 || status=$?
	has said "$text" && [ $status = "$expected" ]
}

# takes CONTENTS TEXT, and likewise refuses. The contents may have printf's escapes.
takes()
{
	printf '%b' "$1" >config
	gives 0 "$2" --check --config "$work/config"
}

refuses()
{
	printf '%b' "$1" >config
	gives 2 "$2" --check --config "$work/config"
}

# man_tags SECTION
man_tags()
{
	awk -v section="$1" '/^\.SH/ { here = $2 == section } here && tag { print $2 }
		{ tag = /^\.TP/ }' "$sources/leddisplay-mqtt.1" | sed 's/\\-/-/g' | sort
}

same()
{
	[ -n "$1" ] && [ "$1" = "$2" ]
}

options_agree()
{
	same "$(man_tags OPTIONS)" "$("$program" --help | grep -o -e '--[a-z-]*' | sort)"
}

keys_agree()
{
	same "$(man_tags CONFIGURATION)" \
		"$("$program" --help | sed -n 's/^Its keys: //p' | tr ' ' '\n' | sort)"
}

usage_and_files()
{
	check "the options agree with the man page" options_agree
	check "so do the keys" keys_agree
	check "an unknown option is bad usage" gives 2 --help --broker
	check "so is an operand" gives 2 "'config' is no option" config
	check "a missing file is named" gives 2 'none: No such file' --config none
	check "there is no default broker" refuses 'name = a\n' 'names no broker'
	check "a bare host" takes 'broker=a' \
		"a, port 1883, without TLS; topics under leddisplay/$(uname -n | cut -d. -f1)/"
	check "TLS has its own port" takes 'broker = MQTTS://a/' 'a, port 8883, with TLS'
	check "an IPv6 address" takes 'broker = mqtt://[::1]:99' '::1, port 99, without TLS'
	check "a file from another system" takes \
		'\0357\0273\0277Broker\0302\0240= a # b\r\n; c\rNAME = "b c"\r\nforget_after_s=0' \
		'a, port 1883, without TLS; topics under leddisplay/b c/'
	check "quotes within quotes, and a no-break space, mean what they did" takes \
		'broker = a\nname = "b "c"\0302\0240d"' 'topics under leddisplay/b "c"  d/'
	printf 'a\nb\n' >two-lines
	while IFS='|' read -r contents text; do
		check "refused: $text" refuses "$contents" "$text"
	done <<-'END'
		broker = a\r\nhost = b|config:2: there is no key 'host'
		broker a|config:1: expected 'key = value'
		broker =|broker needs a value
		broker = a\nbroker = b|config:2: broker is already in line 1
		broker = ws://a|a broker is mqtt://HOST[:PORT]
		broker = mqtt://me:secret@a|or mqtts:// for TLS
		broker = a:65536|a port is a number
		broker = a:0|from 1 to 65535
		broker = a\nname = a/b|none of /+#
		broker = a\nname = \0351|a value is UTF-8
		broker = a\ndiscovery = a/+|none of +#
		broker = a\nforget-after-s = -1|forget-after-s is a number
		broker = a\npassword-file = p|password-file needs a user
		broker = a\nuser = b\npassword-file = p|mqtt/p: No such file
		broker = a\nuser = b\npassword-file = two-lines|the password alone, on one line
		broker = a\nca-file = two-lines|ca-file is for TLS
		broker = mqtts://a\nca-file = ca|mqtt/ca: No such file
		broker = mqtts://a\nkey-file = two-lines|cert-file and key-file go together
		broker = a\nproperties = a=b|properties is a list of names
		b\0000r\0000|save the file as UTF-8
	END
	check "a file with no end is refused" gives 2 'more than 65535 bytes' --config /dev/zero
}

# start_broker: on $port, with TLS on the next, and then for clients that have a certificate.
start_broker()
{
	for port in $(shuf -i 20000-30000 -n 5); do
		{
			echo "user $(id -un)"
			broker_config "$work" "$port" $((port + 1))
			printf '%s\n' "listener $((port + 2)) 127.0.0.1" 'require_certificate true' \
				"cafile $work/ca.crt" "certfile $work/broker.crt" "keyfile $work/broker.key"
		} >broker.conf
		"$mosquitto" -c broker.conf 2>broker.log &
		children="$! $children"
		await grep -qE 'running|Error' broker.log
		! grep -q running broker.log || return 0
	done
	die "mosquitto did not start"
}

# start_bridge LINE...
start_bridge()
{
	printf '%s\n' 'name = a_b' 'user = displays' "$@" >config
	: >log
	"$program" --config config 2>>log &
	bridge=$!
	children="$bridge $children"
}

logs()
{
	await grep -qF -e "$1" log || has log "$1"
}

stop_bridge()
{
	kill "$bridge"
	wait "$bridge" 2>/dev/null || true
	children=${children#"$bridge "}
}

# bridge_says TEXT LINE...
bridge_says()
{
	text=$1 status=0
	shift
	start_bridge "$@"
	logs "$text" || status=1
	stop_bridge
	return $status
}

client()
{
	command=$1
	shift
	"mosquitto_$command" -h 127.0.0.1 -p "$port" -u displays -P "$PASSWORD" "$@"
}

hears()
{
	await grep -qxF -e "$1" heard || has heard "$1"
}

# publishes LINE OPTION...: and that line is heard.
publishes()
{
	line=$1
	shift
	client pub "$@" && hears "$line"
}

with_a_broker()
{
	tls=mqtts://localhost:$((port + 1)) login='password-file = password'
	ghost=homeassistant/device/leddisplay__a_5fb__old/config
	stranger=homeassistant/device/leddisplay__a_5fb_5f__old/config

	check "TLS with our own authority" \
		bridge_says 'connected to' "broker = $tls" "$login" 'ca-file = ca.crt'
	check "an unknown authority is refused" \
		bridge_says 'certificate verify failed' "broker = $tls" "$login"
	check "so is a certificate for another name" bridge_says 'host name verification failed' \
		"broker = mqtts://127.0.0.1:$((port + 1))" "$login" 'ca-file = ca.crt'
	check "a broker that wants our certificate gets it" bridge_says 'connected to' \
		"broker = mqtts://localhost:$((port + 2))" "$login" 'ca-file = ca.crt' \
		'cert-file = own.crt' 'key-file = own.key'
	check "a wrong password is told" \
		bridge_says 'Not authorized' "broker = localhost:$port" 'password-file = wrong'

	client pub -r -t $stranger -m {}
	client pub -r -t $ghost -m {}
	client pub -r -t homeassistant/device/leddisplay__a_5fb___c3_9cber_20_5f2/config -m {}
	mosquitto_sub -h 127.0.0.1 -p "$port" -u displays -P "$PASSWORD" -v -t '#' >heard &
	children="$! $children"
	hears "$ghost {}"
	start_bridge "broker = localhost:$port" "$login" 'forget-after-s = 0'
	check "the bridge says that it is there" hears 'leddisplay/a_b/availability online'
	check "it takes back an announcement from an earlier run" hears "$ghost (null)"
	check "and says that such a display is not there" \
		hears 'leddisplay/a_b/Über _2/availability offline'
	check "a command for no display gets its sentence" publishes \
		'leddisplay/a_b/old/error there is no such display' -t leddisplay/a_b/old/set -m 1
	check "another machine's announcement stays" same "$(grep -cF $stranger heard)" 1
	: >heard
	stop_bridge
	check "its will says that it has gone" await grep -qa 'a_b/availability offline' heard
}

echo 'KTAP version 1'
usage_and_files

mosquitto=$(cached_broker)/mosquitto
make_credentials
echo wrong >wrong
start_broker
with_a_broker
finish_without_guest
