#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The Python module's Display on the real driver, and Fake against it.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"

use_kernel 6.12-arm64
if [ "${1:-}" = --build ]; then
	"$setup/clients-root.sh" >/dev/null
	build_modules module
	build_programs tools
	exit
fi

new_guest display
add_modules "$build/$kernel/drivers/leddisplay/leddisplay.ko"
add_clients
cp "$build/$arch/libleddisplay.so.1" "${root:?}/usr/lib"
cp -r "$top/tools/python/leddisplay" "$top"/selftests/python/*.py "$root"
{
	driver_job
	cat <<-'END'
		passes()
		{
			python3 -m pytest -q --tb=short -p no:cacheprovider "/$1" >/tmp/log
			status=$?
			sed 's/^/# /' /tmp/log
			return $status
		}

		checks()
		{
			echo 'KTAP version 1'
			check "Display passes its tests" passes test_display.py
			check "Fake and the driver agree on every model" passes test_same.py
			echo "1..$tests"
		}

		run_suite checks
	END
} | pack_guest
(boot_virt -icount "$VIRTUAL_TIME") </dev/null
