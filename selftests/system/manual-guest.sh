# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# The guest's side of the suite manual: a reader who types each page in, top to bottom.

# What the pages take for granted: a display of each label that they use, and a scale.
set_stage()
{
	set -- 'ldn-modbus 1 value-type=str5 label=scale expire-ms=60000' \
		'bidisp3 2 label=board' 'guidance-sign 4 label=road' 'am03127 6 label=gate'
	leddisplay-sim --pty /tmp/stage "$@" &
	leddisplay-sim --pty /dev/ttyUSB0 'ldn-m1 1 digits=6' &
	leddisplay-sim --scale toledo --pty /dev/ttyUSB1 18460 &
	await test -e /tmp/stage -a -e /dev/ttyUSB0 -a -e /dev/ttyUSB1
	leddisplayctl attach --baud 19200 --format 8E1 --display "$1" --display "$2" --display "$3" \
		--display "$4" --display 'guidance-sign 0 label=all' /tmp/stage &
	await leddisplayctl get all label
	mkdir -p /etc/leddisplay
}

# The simulator plays only the built-in kinds, so a feed's copy stands in for this one's port.
add_unknown_scale()
{
	while sleep 0.1; do
		printf '<P3;  1250.5;S>\r\n'
	done | leddisplayctl feed --numbers --copy-to /dev/ttyUSB2 gate &
	await test -e /dev/ttyUSB2
}

clear_stage()
{
	killall -q leddisplayctl ldattach
	await test ! -e /sys/class/leddisplay_bus/bus0 -a ! -e /sys/class/leddisplay_bus/bus1
	killall -q leddisplay-sim
	sleep 1
	rm -r /etc/leddisplay
}

# It keeps running, and has no complaint.
run_until_stopped()
{
	setsid sh -e "$1" 2>/tmp/errors &
	sleep 5
	case $(cat "$1") in
	*'feed --scale toledo'*) test "$(leddisplayctl get scale text)" = 18460 ;;
	*'feed --scale mine'*) test "$(leddisplayctl get scale text)" = 1250.5 ;;
	esac
	kill -TERM "-$!"
	sleep 1
	cat /tmp/errors
	test ! -s /tmp/errors
}

run_transcript()
{
	sed -n 's/^\$ //p' "$1" >/tmp/typed
	set +e
	# shellcheck source=/dev/null
	. /tmp/typed >/tmp/printed 2>&1
	set -e
	grep -v '^\$ ' "$1" | diff - /tmp/printed
}

# install_file BLOCK PATH
install_file()
{
	cp "$1" "$2"
	case $2 in
	*.conf) leddisplayctl attach --config "$2" --check ;;
	*.feed) leddisplayctl feed --config "$2" --check ;;
	*.scale) leddisplayctl scale --scale "$2" </dev/null || test $? = 4 ;;
	esac
}

report_failure()
{
	sed 's/^/# /' "/tmp/$block"
	echo "not ok $block"
}

# type_page PAGE: in one shell, which ends at the first command that fails.
type_page()
{
	set -e
	trap '[ -z "$block" ] || report_failure >>/tmp/results' EXIT
	grep "^$1:" /blocks/list >/tmp/list
	while read -r block language path <&4; do
		if [ "$language" = ini ]; then
			install_file "/blocks/$block" "$path"
		elif [ "$language" = console ]; then
			run_transcript "/blocks/$block"
		elif grep -q '# until Ctrl-C$' "/blocks/$block"; then
			run_until_stopped "/blocks/$block"
		else
			# shellcheck source=/dev/null
			. "/blocks/$block"
		fi >"/tmp/$block" 2>&1
		echo "ok $block" >>/tmp/results
		sleep 1
	done 4</tmp/list
}

# A sentence names a command without its setting, so an adapter that it names may be missing.
try_mentions()
{
	while read -r command; do
		case $command in
		*' report'*) limit=10 ;;
		*) limit=3 ;;
		esac
		echo 12.5 | sh -c "timeout $limit $command" >/tmp/output 2>&1
		status=$?
		case $command in
		leddisplay-sim*) allowed='0|143' ;;
		*' /dev/ttyUSB'*) allowed='0|143' && grep -q 'ttyUSB.*No such' /tmp/output && allowed=5 ;;
		*) allowed=0 ;;
		esac
		if echo $status | grep -qxE $allowed; then
			echo "ok ${command%%#*}"
		else
			sed 's/^/# /' /tmp/output && echo "not ok ${command%%#*}"
		fi
	done </mentions
}

type_manual()
{
	modprobe leddisplay
	cut -d : -f 1 /blocks/list | uniq >/tmp/pages
	while read -r page; do
		set_stage
		[ "$page" != scale-descriptions.md ] || add_unknown_scale
		(type_page "$page") </dev/null
		clear_stage
	done </tmp/pages >/dev/null 2>&1
	set_stage >/dev/null 2>&1
	try_mentions >>/tmp/results 2>/dev/null
	clear_stage 2>/dev/null

	echo 'KTAP version 1'
	awk '/^(not )?ok / { sub(/ok/, "ok " ++count) } 1; END { print "1.." count }' /tmp/results
	# No block was passed over, and the search for mentions still finds them.
	[ "$(grep -c '^ok .*\.md:[0-9]*$' /tmp/results)" = "$(wc -l </blocks/list)" ] &&
		[ -s /blocks/list ] && [ "$(wc -l </mentions)" -ge 5 ]
}
