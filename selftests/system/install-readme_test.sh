#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A newcomer on a bare Debian: the README's commands as printed, and those of the pages
# that it leads to, from a clone to an echo that a display shows.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2119 # it needs no arguments here
	build_for_debian
	exit
fi

# types PAGE NAME: before the machine boots, where there is a network.
types()
{
	before_boot integrator "cd leddisplay; $(example "$@")"
}

# runs NAME: the script of that name, in a new login of the user's.
runs()
{
	logged "runuser -l integrator -c 'sh -e /mnt/$1.sh'"
}

# is_shown_after NAME
is_shown_after()
{
	in_guest "leddisplayctl set scale text=0" && await shows '"0"' &&
		runs "$1" && await shows '"123.4"'
}

write_files()
{
	example README.md first-echo >first-echo.sh
	example installing.md join-group >join-group.sh
	example installing.md purge >purge.sh
	example usb.md usb-name >usb-name.sh
	example usb.md usb-start >usb-start.sh
	example usb.md usb-write >usb-write.sh
	example configuration.md apply-file >apply-file.sh
	example troubleshooting.md read-logs >read-logs.sh
	# The simulator has to wait for the host's processors; a display does not.
	example usb.md /etc/leddisplay/yard.conf |
		sed "s|/dev/serial/by-id/.*|$DISPLAY_PORT\\nresponse-timeout-ms = 2000|" >yard.conf
}

new_debian install-readme
(cd "${guest:?}/files" && write_files)

echo 'KTAP version 1'
check "a clone is made on $(host_suite)" clone_before_boot
check "the headers install" types README.md pc-headers
check "the packages build and install" types README.md install-packages
check "the page on installing has the same commands" \
	test "$(example README.md install-packages)" = "$(example installing.md install-packages)"

start_simulator 'ldn-m1 1 digits=6'
# shellcheck disable=SC2119 # it needs no arguments here
start_debian
in_guest "gpasswd -d integrator dialout"
check "the user joins the group" runs join-group
plug_adapter
in_guest "await test -e $DISPLAY_PORT"
check "and finds the adapter's name" runs usb-name
in_guest "cp /mnt/yard.conf /etc/leddisplay/"
check "the bus's file is checked and started" runs usb-start
check "the module is the one that DKMS built" in_guest "modinfo -n leddisplay | grep /dkms/"
check "the display shows the README's echo" is_shown_after first-echo
check "the file is applied again" runs apply-file
check "the display shows what the tool sets" is_shown_after usb-write
check "the system's log tells of the bus" runs read-logs
check "the packages are removed" runs purge
check "all of them" in_guest "! dpkg -l | grep leddisplay"
finish
