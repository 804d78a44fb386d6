#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# suite.sh NAME: boot a guest for one suite that test.sh has built, and print
# its console for judge.awk.
set -eu
vm=$(cd "${0%/*}" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"

suite=$1
if script=$(script_of "$suite"); then
	. "$vm/sanitizers.sh"
	watch_sanitizers "$top/$out/reports/$suite"
	"$script" || true
	report_sanitizers
	exit
fi

use_kernel "${KERNEL:?}"
new_guest "$kernel-$suite"
case $suite in
kunit)
	add_modules "$build/$kernel/selftests/kunit/leddisplay-kunit.ko"
	echo 'run_suite run_kunit' | pack_guest
	;;
*)
	add_wire_modules
	programs=$(echo "${suite%-32}+" | sed 's/+/_test /g')
	folder=$top/$out/$arch/selftests
	case $suite in
	*-32)
		cp -an "$(use_arch armhf && userland)/root/usr/lib" "$root/usr"
		folder=$top/$out/armhf/selftests
		;;
	esac
	for program in $programs; do
		cp "$folder/$program" "$root/usr/bin"
	done
	(cd "$root" && copy_from "$top" Documentation/ABI)
	{
		wire_job
		echo "run_suite run_programs '${ARGS:-}' $programs"
	} | pack_guest
	;;
esac
boot_with_wire
