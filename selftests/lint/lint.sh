#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# lint.sh [FILE...]: every static check that applies to those files, or to all.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"

# Bookworm has no ruff, and each version has rules of its own.
RUFF_VERSION=0.16.9
KERNEL_CODE='^(drivers|include|selftests/(wire|kunit|system/faults))/.*\.[ch]$'

cd "$top"
if [ $# = 0 ]; then
	files=$(find .ci ./* -name build -prune -o -type f ! -name '*.mod.c' -print | sed 's|^\./||')
else
	files=$(find "$@" -type f)
fi
failures=

# lint NAME PATTERN: run the function NAME on the files that match, if there are any.
lint()
{
	matches=$(echo "$files" | grep -E "$2") || return 0
	say LINT "$1"
	# shellcheck disable=SC2086 # a list of words
	"$1" $matches || failures="$failures $1"
}

# Checkpatch knows user space by the path tools/, where mainline keeps its selftests.
# Their iterators name a cursor twice, as the kernel's own do, and so do the stand-ins
# for its macros and two macros of the driver.
checkpatch_exceptions()
{
	case $1 in
	*/driver/kernel.h | */driver/core-basics.h | */walk/kernel.h)
		echo --ignore MACRO_ARG_REUSE,MACRO_ARG_UNUSED,MACRO_ARG_PRECEDENCE,COMPLEX_MACRO
		;;
	*/core/part.h | */models/options.h)
		echo --ignore MACRO_ARG_REUSE
		;;
	selftests/*)
		echo "$1" | grep -Eq "$KERNEL_CODE" ||
			echo --ignore PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,MACRO_ARG_REUSE
		;;
	esac
}

# Checkpatch is slow, so remember the contents that it has passed.
checkpatch()
{
	source=$("$setup/kernel.sh" source) || return
	mkdir -p "$build/checkpatch"
	# shellcheck disable=SC2016 # the inner shell expands them
	for file; do
		stamp=$build/checkpatch/$(cat .checkpatch.conf "$file" | digest)-${file##*/}
		[ -e "$stamp" ] || echo "$stamp" "$(checkpatch_exceptions "$file")" "$file"
	done | xargs -r -L 1 -P "$(nproc)" sh -c 'stamp=$1; shift; "$0" "$@" && touch "$stamp"' \
		"$source/scripts/checkpatch.pl"
}

shell_scripts()
{
	shellcheck -x -P "$vm" "$@"
}

prepare_ruff()
{
	say FETCH "ruff $RUFF_VERSION"
	if command -v micromamba >/dev/null; then
		quietly micromamba create -y -p "$PWD/env" -c conda-forge "ruff=$RUFF_VERSION"
	else
		need python3-venv
		quietly /usr/bin/python3 -m venv env
		quietly env/bin/pip install --only-binary :all: "ruff==$RUFF_VERSION"
	fi
}

python_style()
{
	ruff=$(cached "ruff-$RUFF_VERSION" prepare_ruff)/env/bin/ruff || return
	"$ruff" check --no-cache --quiet "$@" && "$ruff" format --no-cache --quiet --diff "$@"
}

python_types()
{
	need mypy
	mypy --strict --no-error-summary --cache-dir "$build/mypy" "$@"
}

page_tools()
{
	"$setup/npm.sh" eslint@9.9.1 @eslint/js@9.9.1 globals@15.9.0 typescript@5.9.3
}

page_style()
{
	modules=$(page_tools) || return
	NODE_PATH=$modules "$modules/.bin/eslint" --max-warnings 0 \
		-c selftests/lint/eslint.config.cjs "$@"
}

page_types()
{
	modules=$(page_tools) || return
	"$modules/.bin/tsc" --noEmit --allowJs --checkJs --strict --target es2022 --module es2022 "$@"
}

sparse_and_warnings()
{
	CHECKS='C=2 CF=-Wsparse-error'
	for name in 6.1-armhf 6.12-arm64; do
		use_kernel $name
		build_modules module module-wire || return
	done
	use_kernel debug
	build_modules module-kunit module-faults
}

# No two files of the driver call each other, however indirectly. It needs the build above.
circles()
{
	find "$build/6.12-arm64/drivers/leddisplay" -type l -name '*.c' | sed 's/c$/o/' | xargs aarch64-linux-gnu-nm -A -g | awk '
		{ sub(/:.*/, "", $1) }
		$(NF - 1) == "U" { uses[$1 " " $NF] }
		$(NF - 1) != "U" { home[$NF] = $1 }
		END { for (use in uses) { split(use, u); if (u[2] in home) print u[1], home[u[2]] } }' |
		tsort >"$build/file-order" && [ -s "$build/file-order" ]
}

# Nor do two folders of the tools include each other.
tool_circles()
{
	grep -o '^#include "[a-z]*/' tools/*/*.[ch] tools/leddisplayctl/*/*.[ch] |
		sed 's|.*/\([a-z-]*\)/[^/]*:.*"\(.*\)/$|\1 \2|' |
		tsort >"$build/folder-order" && [ -s "$build/folder-order" ]
}

# dt-doc-validate reports on its output and not by its status.
binding()
{
	mkdir -p "$build/binding"
	for file; do
		example=$build/binding/$(basename "$file" .yaml)
		{
			dt-doc-validate -u "$top/Documentation/devicetree/bindings" "$top/$file"
			dt-extract-example "$file" >"$example.dts"
			cpp -nostdinc -undef -x assembler-with-cpp "$example.dts" |
				dtc -Wno-unit_address_vs_reg -Wno-avoid_unnecessary_addr_size \
					-o "$example.dtb"
			dt-validate -s "${file%/*}" "$example.dtb"
		} 2>&1 | grep . && return 1
	done
	return 0
}

packages()
{
	build_packages && lintian --fail-on error,warning "$build"/deb/*.changes
}

# Checkpatch leaves a cache of names in the folder that it runs in.
trap 'rm -f .checkpatch-camelcase.*' EXIT

need device-tree-compiler lintian perl python3-ply shellcheck sparse
need_dt_schema
lint checkpatch '\.[ch]$'
lint shell_scripts '\.(sh|bash|postinst|prerm)$|^\.ci/run$'
lint python_style '\.py$'
lint python_types '^tools/.*\.py$'
lint page_style '\.c?js$'
lint page_types '^tools/.*\.js$'
lint sparse_and_warnings "$KERNEL_CODE"
lint circles '^drivers/.*\.[ch]$'
lint tool_circles '^tools/.*\.[ch]$'
lint binding '^Documentation/devicetree/.*\.yaml$'
lint packages '^debian/'
[ -z "$failures" ] || die "failed:$failures"
