#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The runner itself: each kind of trouble in a guest must fail a suite whose
# own results are good, and for the right reason.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/virt.sh"

use_kernel "${KERNEL:?}"
if [ "${1:-}" = --build ]; then
	build_modules module-faults
	build_programs tools "$out/$arch/careless"
	exit
fi

# boot COMMANDS: run a suite of one good test and then those commands.
boot()
{
	new_guest "$kernel-runner"
	add_modules "$build/$kernel/selftests/system/faults/leddisplay-faults.ko"
	cp "$top/$out/$arch/careless" "$root/usr/bin"
	echo "run_suite sh -c 'echo 1..1; echo ok 1 good; $1'" | pack_guest
	(boot_virt -icount "$VIRTUAL_TIME") </dev/null >"$guest/log" 2>&1 || true
}

# judge [SED-SCRIPT]: the last guest's console, after that edit.
judge()
{
	sed "${1:-}" "$guest/log" | awk -v tally="$guest/tally" -f "$vm/judge.awk" >"$guest/tap"
}

passes()
{
	judge
	[ "$(cat "$guest/tally")" = '1 0' ]
}

# fails_with PATTERN [SED-SCRIPT]
fails_with()
{
	judge "${2:-}"
	! grep -q ' 0$' "$guest/tally" && grep -q -e "$1" "$guest/tap"
}

# kernel_fault NAME PATTERN
kernel_fault()
{
	boot "modprobe leddisplay-faults fault=$1"
	fails_with "$2"
}

echo 'KTAP version 1'
boot 'modprobe leddisplay-faults'
check "a clean run passes" passes
check "a failed test fails" fails_with '^not ok 1' 's/^ok 1/not &/'
check "a skip fails" fails_with 'skipped' 's/^ok 1 good/& # SKIP/'
check "a missing result fails" fails_with 'planned 2' 's/^1\.\.1/1..2/'
check "a suite without tests fails" fails_with 'no test ran' '/^1\.\.1/d; /^ok 1/d'
check "a bad exit status fails" fails_with 'status is 139' 's/^@@exit 0/@@exit 139/'
check "a missing verdict fails" fails_with 'no verdict' '/^@@end/d'
check "a warning fails" kernel_fault warn 'WARNING: .*faults_init'
if [ "$kernel" = debug ]; then
	check "a use after free fails" kernel_fault use-after-free 'KASAN: slab-use-after-free'
	check "undefined behaviour fails" kernel_fault shift 'UBSAN: shift-out-of-bounds'
	check "a lock inversion fails" kernel_fault lock-order 'circular locking'
	check "a leak fails" kernel_fault leak 'leaked memory'
fi
if [ -n "${SANITIZE:-}" ]; then
	boot 'careless read; careless add; true'
	check "a program's read past its block fails" fails_with 'heap-buffer-overflow'
	check "its undefined behaviour fails" fails_with 'signed integer overflow'
fi
TIMEOUT=10
boot 'sleep 100000000'
check "a hang fails" fails_with 'no verdict'
finish_without_guest
