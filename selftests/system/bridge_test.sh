#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# leddisplay-mqtt between mosquitto and simulated displays, on the real driver. The broker,
# the bridge and the bus each go and come back. The suite install-mqtt has its unit.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"
. "$vm/manual.sh"

use_kernel 6.12-arm64
if [ "${1:-}" = --build ]; then
	"$setup/clients-root.sh" >/dev/null
	build_modules module
	build_programs tools mqtt
	exit
fi

new_guest bridge
add_modules "$build/$kernel/drivers/leddisplay/leddisplay.ko"
add_clients
example mqtt.md mqtt-first >"${root:?}/first.sh"
example mqtt.md mqtt-json >"$root/json.sh"
example mqtt.md mqtt-watch >"$root/watch.sh"
{
	driver_job
	# ASan holds a megabyte of freed memory back, and makes each leaked byte cost many.
	if [ -n "${SANITIZE:-}" ]; then echo SLACK_KB=1500; else echo SLACK_KB=300; fi
	cat "$top/selftests/system/mqtt-guest.sh" "$top/selftests/system/bridge-guest.sh"
	echo 'run_suite check_bridge'
} | pack_guest
(boot_virt -icount "$VIRTUAL_TIME") </dev/null
