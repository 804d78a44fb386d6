#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# test.sh [SUITE...]: build the suites, and run them in guests.
#
#   NAME      selftests/*/NAME_test.c on the timed wire, or selftests/*/NAME_test.sh
#   NAME-32   the same C program, built for 32 bits, on the 64-bit kernel
#   kunit     the KUnit module
#   A+B       C programs that share a guest
#
# $KERNEL is a name that kernel.sh knows, $ARGS goes to the kselftest harness,
# and $TIMEOUT is the seconds that a guest may take. $SANITIZE builds the programs
# with ASan and UBSan.
set -eu
vm=$(cd "${0%/*}" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"

STOCK=6.12-arm64
export KERNEL="${KERNEL:-$STOCK}"
results=$top/$out/results/$KERNEL

names()
{
	for file; do
		basename "${file%_test.*}"
	done
}

is_program()
{
	names "$top"/selftests/*/*_test.c | grep -qxF -e "$1"
}

# Booting and the search for leaks take longer than most suites, so several share a guest.
in_groups()
{
	xargs -n "$1" | tr ' ' +
}

# The debug kernel cannot sleep, and its checkers outlast a character at 57600 baud. It is many
# times slower, so of the tools' and the models' suites it has those that ask most of the core.
# The models take no lock, and meet ASan in the fuzzers and in the suite try.
debug_suites()
{
	{
		names "$top"/selftests/*/*_test.c |
			grep -vxF -e suspend -e timing -e "$(tools_suites)" -e "$(models_suites)"
		echo alpha bidisp3 guidance_sign converter ctl_bus library
	} | in_groups 5
	echo runner usb chardev-32 kunit
}

models_suites()
{
	names "$top"/selftests/models/*_test.c
}

tools_suites()
{
	names "$top"/selftests/tools/*_test.c
}

# The scripts that are left out are too slow for every run.
stock_suites()
{
	names "$top"/selftests/*/*_test.c | in_groups 5
	names "$top"/selftests/*/*_test.sh | grep -vE '^(install|embedded|bridge|display|network)'
	echo chardev-32
}

# Most scripts choose their own kernels, or need none.
all_suites()
{
	case $KERNEL${SANITIZE:+-sanitized} in
	*-sanitized) echo bridge && tools_suites | in_groups 5 && echo mqtt python usage runner ;;
	"$STOCK") stock_suites ;;
	debug) debug_suites ;;
	*) names "$top"/selftests/*/*_test.c | in_groups 5 ;;
	esac
}

# Each script builds for itself, so that it alone fetches no more than it needs.
build_suites()
{
	modules='' programs='' programs_32=''
	for suite; do
		if [ "$suite" = kunit ]; then
			[ "$KERNEL" = debug ] || die "only the debug kernel has KUnit: use 'make test-debug'"
			modules='module-kunit'
		elif is_program "$suite"; then
			programs="$programs ${suite}_test"
		elif is_program "${suite%-32}"; then
			programs_32="$programs_32 ${suite%-32}_test"
		elif script=$(script_of "$suite"); then
			"$script" --build
		else
			die "no suite '$suite'. There are: $(all_suites | tr + ' ' | xargs)"
		fi
	done
	[ -n "$modules$programs$programs_32" ] || return 0

	use_kernel "$KERNEL"
	# shellcheck disable=SC2046,SC2086 # lists of words
	{
		build_modules module module-wire $modules
		build_programs tools $(test_programs $programs)
		[ -z "$programs_32" ] ||
			(use_arch armhf && build_programs $(test_programs $programs_32))
	}
}

test_programs()
{
	for program; do
		echo "$out/$arch/selftests/$program"
	done
}

# run SUITE: print its results as they come.
run()
{
	"$vm/suite.sh" "$1" 2>&1 | tee "$results/$1.log" |
		awk -v tally="$results/$1.tally" -v partial="${ARGS:+1}" -f "$vm/judge.awk"
}

# run_quietly SUITE: print a line for it, and its results only if it fails.
run_quietly()
{
	start=$(date +%s)
	run "$@" >"$results/$1.tap"
	read -r passed failed <"$results/$1.tally"
	if [ "$failed" = 0 ]; then
		say PASS "$1: $passed tests, $(($(date +%s) - start)) s"
	else
		grep -Ev '^ *ok |^# +(RUN|OK) ' "$results/$1.tap" || true
		say FAIL "$1: $failed of its tests; see ${results#"$top/"}/$1.log"
	fi
}

if [ "${1:-}" = --worker ]; then
	run_quietly "$2"
	exit
fi

# shellcheck disable=SC2046 # a list of words
[ $# != 0 ] || set -- $(all_suites)
need_qemu
# shellcheck disable=SC2046 # a list of words
(build_suites $(echo "$@" | tr + ' '))

mkdir -p "$results"
for suite; do
	# This stands if the worker dies.
	echo 0 1 >"$results/$suite.tally"
done
say TEST "$*"
if [ $# = 1 ]; then
	run "$1"
else
	printf '%s\n' "$@" | xargs -n 1 -P "${JOBS:-$(nproc)}" "$0" --worker || true
fi

for suite; do
	cat "$results/$suite.tally"
done | sum_tallies
