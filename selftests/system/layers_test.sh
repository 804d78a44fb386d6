#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The rooms of tools/ neither exit nor print, and a feed's have no state outside its objects.
# It goes by what was compiled, so no macro or header can hide it.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

if [ "${1:-}" = --build ]; then
	build_for_host leddisplayctl
	exit
fi

STATELESS='board buses displays feed gateway sources survey values views'

# objects FOLDER...
objects()
{
	for folder; do
		for source in "$top/tools/$folder"/*.c; do
			source=${source#"$top/"}
			echo "$top/$out/obj/${source%.c}.o"
		done
	done
}

exits_or_prints()
{
	objects "$@" | xargs nm -A -u >"$build/layers.symbols" || return 2
	grep -E ' (exit|std(out|err)|(__)?v?printf(_chk)?|puts|putchar|perror|v?(err|warn)x?)$' \
		"$build/layers.symbols"
}

keeps_state()
{
	objects "$@" | xargs nm -A -f sysv >"$build/layers.symbols" || return 2
	grep -E '\|\.t?(bss|data)' "$build/layers.symbols" | grep -v '\.rel\.ro'
}

# never TEST FOLDER...
never()
{
	found=$("$@") && status=0 || status=$?
	[ -z "$found" ] || echo "$found" | sed 's/^/# /'
	[ "$status" = 1 ]
}

is_seen()
{
	"$@" >/dev/null
}

echo 'KTAP version 1'
# shellcheck disable=SC2086 # a list of words
{
	check "no room exits or prints" never exits_or_prints common driver libleddisplay scales $STATELESS
	check "a feed has no state in a static" never keeps_state $STATELESS
}
check "the commands are seen to print" is_seen exits_or_prints leddisplayctl/commands
check "and to have statics" is_seen keeps_state leddisplayctl/commands
finish_without_guest
