# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Reading the manual's examples. Documentation/testing.md says how they are marked.

: "${top:?}"

# example PAGE NAME: the block that has this name after its language.
example()
{
	page=$top/Documentation/$1
	[ "$1" != README.md ] || page=$top/$1
	awk -v name="$2" '/^```/ { inside = !inside; wanted = inside && $2 == name; next }
		wanted { print; found = 1 }
		END { exit !found }' "$page" || die "$1 has no example '$2'"
}

pages()
{
	printf '%s\n' "$top/README.md" "$top"/Documentation/*.md
}

# split_blocks FOLDER: write each block to FOLDER/PAGE:LINE, and print "PAGE:LINE LANGUAGE NAME".
split_blocks()
{
	mkdir -p "$1"
	pages | while read -r page; do
		awk -v folder="$1" -v page="${page##*/}" '
			/^```/ && !file { file = folder "/" page ":" NR; print page ":" NR, substr($0, 4); next }
			/^```/ { close(file); file = "" }
			file { print >file }' "$page"
	done
}

# prose: all pages without their blocks, each line after "PAGE:LINE ".
prose()
{
	pages | while read -r page; do
		awk -v page="${page##*/}" '/^```/ { inside = !inside; next }
			!inside { print page ":" NR, $0 }' "$page"
	done
}
