#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The manual's lines for a BusyBox init, with no systemd and no udev daemon.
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

new_guest inittab
add_modules "$build/$kernel/drivers/leddisplay/leddisplay.ko"
mkdir -p "${root:?}/etc/leddisplay"
{
	example embedded.md inittab
	echo '::once:/bin/sh /job'
} >"$root/etc/inittab"
printf '%s\n' 'port = /dev/ttyUSB0' 'format = 8E1' \
	'display = ldn-modbus 1 value-type=str5 label=yard expire-ms=600000' \
	>"$root/etc/leddisplay/yard.conf"
echo 'OPTIONS=--scale toledo --baud 9600 --format 7E1 --input /dev/ttyUSB1' \
	>"$root/etc/leddisplay/yard.feed"
pack_guest <"$top/selftests/system/inittab-guest.sh"
(boot_virt -icount "$VIRTUAL_TIME") </dev/null
