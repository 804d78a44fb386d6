#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The manual's links lead somewhere, and none of its commands escapes the tests.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/manual.sh"

if [ "${1:-}" = --build ]; then
	build_simulator
	project_make build/leddisplayctl
	exit
fi

blocks=$build/guests/pages
rm -rf "$blocks"

# none COMMAND...: it finds nothing to complain of.
none()
{
	! "$@" 2>&1 | sed 's/^/# /' | grep .
}

# anchors FILE: as GitHub makes them of the headings.
anchors()
{
	sed -n 's/^##* //p' "$1" | tr '[:upper:] ' '[:lower:]-' | tr -cd 'a-z0-9_\n-'
}

broken_links()
{
	pages | while read -r page; do
		grep -o '\]([^)]*)' "$page" | sed 's/^..//; s/.$//; /^https*:/d' | while read -r link; do
			file=${page%/*}/${link%%#*}
			[ -n "${link%%#*}" ] || file=$page
			case $link in
			*'#'*) anchors "$file" | grep -qxF -e "${link#*#}" ;;
			*) [ -e "$file" ] ;;
			esac || echo "${page##*/}: $link"
		done
	done
}

unlisted_pages()
{
	for page in "$top"/Documentation/*.md; do
		grep -qF "(Documentation/${page##*/})" "$top/README.md" || echo "${page##*/}"
	done
}

# is_in_ci COMMAND: .ci/run makes that target, and so runs any one suite of it.
is_in_ci()
{
	case $1 in
	.ci/run) ;;
	'make test SUITE='*) ls "$top"/selftests/*/"${1#*=}"_test.* >/dev/null ;;
	*) grep -qE "^(make|counted) ${1#make }( </dev/null)?\$" "$top/.ci/run" ;;
	esac
}

# is_taken PAGE NAME: a suite asks for that example, itself or through a function for that page.
is_taken()
{
	for suite in "$top"/selftests/system/*_test.sh; do
		grep -qE -e "^[^#]*(example|types) $1 $2( |\)|\$)" "$suite" && return
		grep -q -e "example $1 \"\\$" "$suite" &&
			grep -qE -e "^[^#]*(page|site) $2( |\$)" "$suite" && return
	done
	false
}

# The suite manual runs those with no name.
unrun_blocks()
{
	split_blocks "$blocks" >"$blocks.list"
	[ -s "$blocks.list" ] || echo 'no blocks were found'
	awk '$3 && $3 != "ci" { sub(/:.*/, "", $1); if (seen[$1, $3]++) print "twice:", $0 }' \
		"$blocks.list"
	while read -r block language name; do
		case $language:$name in
		sh: | console: | ini:/* | text: | dts: | c: | json:) ;;
		sh:ci)
			sed 's/ *#.*//' "$blocks/$block" | while read -r command; do
				is_in_ci "$command" || echo "$block: .ci/run has no '$command'"
			done
			;;
		?*:?*)
			is_taken "${block%:*}" "$name" || echo "$block: no suite takes '$name'"
			;;
		*) echo "$block: it needs a known language, or a name" ;;
		esac
	done <"$blocks.list"
}

commands_in_prose()
{
	programs='sudo|apt|cat|cd|cp|dmesg|echo|grep|journalctl|ls|modinfo|modprobe|systemctl|uname'
	programs="$programs|ldattach|leddisplay-sim|leddisplay-mqtt|leddisplay-gateway|mosquitto_.ub|python3|udevadm"
	prose | grep -E "^[^ ]+ ( {4}|	| *(\`\`\`|~~~))|\`($programs) [^\`]*\`"
}

# in_prose PROGRAM: its first arguments.
in_prose()
{
	prose | grep -o "\`$1 [^\`]*\`" | tr -d '`' | sed 's/ -l / /' | cut -d ' ' -f 2 | sort -u
}

unknown_targets()
{
	in_prose make | grep -vxF -e "$(make -s -C "$top" help | awk '/^  [a-z]/ { print $1 }')"
}

# The table of displays that are described already.
refused_lines()
{
	sed -n '/^## Displays that are described/,/^## From/ s/^|[^|]*|\([^|]*\)|.*/\1/p' \
		"$top/Documentation/generic.md" | grep -o "\`[^\`]*\`" | tr -d '`' >"$blocks.lines"
	[ -s "$blocks.lines" ] || echo 'no lines were found'
	while read -r line; do
		"$build/leddisplayctl" try "$line" text=1 >/dev/null || echo "$line"
	done <"$blocks.lines"
}

unknown_man_pages()
{
	in_prose man | while read -r name; do
		[ -e "$top/$name" ] || ls "$top/tools/$name/$name".[1-8] >/dev/null || echo "$name"
	done
}

echo 'KTAP version 1'
check "each link leads to a file and a heading" none broken_links
check "the README lists each page" none unlisted_pages
check "a suite runs each block of commands" none unrun_blocks
check "no other program's command stands outside a block" none commands_in_prose
check "each target of make that is named exists" none unknown_targets
check "and so does each man page" none unknown_man_pages
check "the driver takes each display that a page describes" none refused_lines
finish_without_guest
