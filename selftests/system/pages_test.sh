#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The manual's links lead somewhere, and none of its commands escapes the tests.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/remote.sh"
. "$vm/manual.sh"

[ "${1:-}" != --build ] || exit 0

blocks=$build/guests/pages
rm -rf "$blocks"

# none COMMAND...: it finds nothing to complain of.
none()
{
	! "$@" | sed 's/^/# /' | grep .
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

# The suite manual runs those with no name.
unrun_blocks()
{
	split_blocks "$blocks" | while read -r block language name; do
		case $language:$name in
		sh: | console: | ini:* | text: | dts: | c: | json:) ;;
		sh:ci)
			sed 's/ *#.*//' "$blocks/$block" | while read -r command; do
				is_in_ci "$command" || echo "$block: .ci/run has no '$command'"
			done
			;;
		?*:?*)
			grep -qE -e " $name( |\)|\$)" "$top"/selftests/system/install*_test.sh ||
				echo "$block: no suite takes '$name'"
			;;
		*) echo "$block: it needs a known language, or a name" ;;
		esac
	done
}

commands_in_prose()
{
	programs='sudo|apt|cat|cd|cp|dmesg|echo|grep|journalctl|ls|modinfo|modprobe|systemctl|uname'
	prose | grep -E "^[^ ]+     [^ ]|\`($programs) [^\`]*\`"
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
finish_without_guest
