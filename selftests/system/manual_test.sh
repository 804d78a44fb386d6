#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Type the manual's examples into a guest with simulated displays. Each must succeed, and
# print what the page says.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"
. "$vm/manual.sh"

use_kernel 6.12-arm64
if [ "${1:-}" = --build ]; then
	build_modules module
	build_programs tools
	exit
fi

# Files with a path, and commands that neither have a name nor need a board.
our_blocks()
{
	split_blocks "$1" | grep -E ' (sh|console|ini /.*)$' | while read -r block rest; do
		head -n 1 "$1/$block" | grep -qE '^# Needs a (board|Raspberry Pi|BeagleBone)' ||
			echo "$block $rest"
	done
}

in_man_pages()
{
	sed -n '/^\.EX/,/^\.EE/ { s/\\-/-/g; s/\\(aq/'"'"'/g; s/\\e/\\/g; s/^\$ //; p; }' \
		"$top"/tools/*/*.1 | grep -E '^(sudo )?(leddisplayctl|leddisplay-sim) '
}

# Without sudo or an operand, a sentence only names a command.
in_sentences()
{
	prose | grep -o "\`\(sudo \)\?leddisplayctl [^\`]*\`" | tr -d '`' |
		grep -E '^sudo |^leddisplayctl [a-z]+ .*\<[^- ]' |
		grep -vE '\<[A-Z]{3,}\>|^leddisplayctl (modbus [a-z]+|[a-z]+( --[a-z-]+)+)$'
}

in_advice()
{
	grep -oh "'\(sudo \)\?leddisplayctl [^'%A-Z]*'" -r --include='*.c' "$top/tools" |
		tr -d "'"
}

new_guest manual
add_modules "$build/$kernel/drivers/leddisplay/leddisplay.ko"
add_sudo
mkdir "${root:?}/blocks"
our_blocks "$root/blocks" >"$root/blocks/list"
{
	in_man_pages
	in_sentences
	in_advice
} | sort -u >"$root/mentions"
echo 'run_suite type_manual' | cat "$top/selftests/system/manual-guest.sh" - | pack_guest
(boot_virt -icount "$VIRTUAL_TIME") </dev/null
