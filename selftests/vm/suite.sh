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
[ ! -x "$vm/${suite}_test.sh" ] || exec "$vm/${suite}_test.sh"

use_kernel "${KERNEL:?}"
new_guest "$kernel-$suite"
case $suite in
kunit)
	add_modules "$build/$kernel/selftests/kunit/leddisplay-kunit.ko"
	echo 'run_suite run_kunit' | pack_guest
	;;
*)
	add_wire_modules
	program=${suite%-32}_test
	case $suite in
	*-32)
		cp -an "$(use_arch armhf && userland)/root/usr/lib" "$root/usr"
		cp "$build/armhf/selftests/$program" "$root/usr/bin"
		;;
	*)
		cp "$build/$arch/selftests/$program" "$root/usr/bin"
		;;
	esac
	(cd "$root" && copy_from "$top" Documentation/ABI)
	{
		wire_job
		echo "run_suite $program ${ARGS:-}"
	} | pack_guest
	;;
esac
boot_with_wire
