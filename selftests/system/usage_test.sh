#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# leddisplayctl's man page, its --help and its bash completion name the same
# commands, options and kinds of scale, and the program takes each of them.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

if [ "${1:-}" = --build ]; then
	build_for_host leddisplay-sim leddisplayctl
	exit
fi

program=$top/$out/leddisplayctl
sources=$top/tools/leddisplayctl

# complete_after WORD...: what bash offers for the last of them.
complete_after()
{
	# shellcheck disable=SC2016 # bash expands them
	bash -O extglob -c '. "$0"
		COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
		_leddisplayctl "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
		printf "%s\n" "${COMPREPLY[@]}"' "$sources/leddisplayctl.bash" "$program" "$@" | sort -u
}

# man_section COMMAND
man_section()
{
	awk -v command="$1" '/^\.S[HS] / { here = $1 == ".SS" && $2 == command } here' \
		"$sources/leddisplayctl.1" | sed 's/\\-/-/g; s/\\f.//g'
}

options_in()
{
	{ grep -o -e '--[a-z][a-z0-9-]*' || true; echo --help; } | sort -u
}

# Those in a heading or a tag, and not those that a sentence mentions.
man_options()
{
	man_section "$1" | awk '/^\.SS/ || tag; { tag = /^\.TP/ }' | options_in
}

# same LIST LIST
same()
{
	[ -n "$1" ] && [ "$1" = "$2" ] && return
	echo "# $(echo "$1" | xargs)"
	echo "# $(echo "$2" | xargs)"
	false
}

# With --help after it, an option is parsed and nothing is done. Or it refuses that as its value.
has_option()
{
	said=$("$program" "$1" "$2" --help --help 2>&1) && status=0 || status=$?
	case $status:$said in
	*'there is no option'*) ;;
	0:Usage:* | 2:*--help*) return ;;
	esac
	echo "# $1 $2: exit status $status"
	false
}

needs_value()
{
	"$program" "$1" "$2" 2>&1 </dev/null | grep -q 'needs a value'
}

options_agree()
{
	in_help=$("$program" "$1" --help | options_in)
	same "$in_help" "$(man_options "$1")" && same "$in_help" "$(complete_after "$1" --)" ||
		return
	for option in $in_help; do
		has_option "$1" "$option" || return
	done
}

# modbus begins with "read" or "write", which no option's value may use up.
values_are_no_operands()
{
	for option in $("$program" modbus --help | options_in | grep -vx -e --help); do
		set -- "$option"
		! needs_value modbus "$option" || set -- "$option" 1
		same "$(printf 'read\nwrite')" "$(complete_after modbus "$@" '')" || return
	done
}

kinds_agree()
{
	kinds=$("$program" feed --scale none 2>&1 |
		sed -n 's/.*--scale is \(.*\), or a description.*/\1/p' | tr -s ', ' '\n' | sort)
	same "$kinds" "$(complete_after feed --scale '')" &&
		same "$kinds" "$(complete_after scale --scale '')" || return
	for kind in $kinds; do
		man_section feed | grep -Eq "^\.BR? $kind( |$)" &&
			"$program" feed --scale "$kind" --help >/dev/null &&
			"$top/$out/leddisplay-sim" --scale "$kind" --help | grep -qw -e "$kind" || return
	done
}

commands=$("$program" --help | awk '/^  [a-z]/ { print $1 }' | sort)

echo 'KTAP version 1'
check "the man page has each command" \
	same "$commands" "$(awk '/^\.SS/ { print $2 }' "$sources/leddisplayctl.1" | sort -u)"
check "completion has each command" same "$commands" "$(complete_after '')"
for command in $commands; do
	check "the options of $command agree" options_agree "$command"
done
check "completion knows which options take a value" values_are_no_operands
check "the kinds of scale agree" kinds_agree
finish_without_guest
