#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine, first with the packages and then with "make install" from
# a clone: plug an adapter in, and write to the display as a plain user.
# That user also runs "make selftests".
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

TEXT=/sys/class/leddisplay/0/text
LINK=/dev/leddisplay/by-label/scale
# Suites that time nothing closely, since an emulated machine cannot keep real time.
BOARD_SUITES='abi chardev ctl ctl_bus descriptor doctor lifetime observe settings'
PACKAGES='device-tree-compiler dkms gcc libc6-dev libevent-dev libgmp-dev libjson-c-dev libmodbus-dev libudev-dev
	linux-headers-amd64 pkgconf python3'

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	build_packages
	exit
fi

plug()
{
	plug_adapter
	in_guest "await test -e $LINK && udevadm settle"
}

unplug()
{
	unplug_adapter
	in_guest "await test ! -e $LINK" &&
		in_guest "stopped() { systemctl is-active leddisplay-attach@yard | grep -qx inactive; }" &&
		in_guest "await stopped"
}

# as_user LINE: in that user's login shell.
as_user()
{
	logged "runuser -l integrator -c '$*'"
}

# The machine has no network, from which to fetch the harness.
run_selftests()
{
	as_user "make -j2 -C clone selftests KSELFTEST=/mnt/kselftest" \
		"SUITE=\"$BOARD_SUITES\""
}

refuses_selftests()
{
	! run_selftests >/dev/null && in_guest "grep 'bus0 is in use' /tmp/log"
}

old_kernel_is_passed_over()
{
	in_guest "dkms build \$(dkms status leddisplay | cut -d, -f1) -k 5.10.168-ti-r72" \
		"--kernelsourcedir /lib/modules/\$(uname -r)/build 2>/tmp/log;" \
		"test \$? = 77 && grep 'needs Linux 6.1' /tmp/log"
}

# In an emulated machine this would take an hour.
compile_before_boot()
{
	# shellcheck disable=SC2086 # a list of words
	programs=$(printf 'build/selftests/%s_test ' $BOARD_SUITES)
	before_boot root 'apt install --no-install-recommends /mnt/leddisplay-dkms*.deb' &&
		clone_before_boot &&
		before_boot integrator "mv leddisplay clone; make -j2 -C clone KSELFTEST=/mnt/kselftest \
			KVER=\$(ls /lib/modules) all overlays module-wire $programs"
}

# No file has our name, but for the job's own and the clone.
nothing_is_left()
{
	in_guest "! find / -xdev \\( -path /mnt -o -path /home \\) -prune -o" \
		"-iname '*leddisplay*' -print | grep ." &&
		in_guest "rmmod leddisplay && ! modprobe leddisplay && test ! -e /dev/leddisplay"
}

# shellcheck disable=SC2086 # a list of words
new_debian install $PACKAGES
cp "$build"/deb/*.deb "${guest:?}/files"
cat >"$guest/files/yard.conf" <<-END
	port = $DISPLAY_PORT
	baud = 19200
	format = 8E1
	response-timeout-ms = 2000
	display = ldn-m1 1 digits=6 label=scale
END
example installing.md make-install >"$guest/files/make-install"
example installing.md make-uninstall >"$guest/files/make-uninstall"
mkdir "$guest/files/kselftest"
cp "$("$setup/kernel.sh" harness)"/kselftest*.h "$guest/files/kselftest"
# Once it has booted, the machine has no network.
before_boot root 'apt update; apt install libmosquitto1 ca-certificates' || die "apt has failed"
compile_before_boot || die "the builds have failed"
start_simulator 'ldn-m1 1 digits=6'
# shellcheck disable=SC2119 # it needs no arguments here
start_debian

echo 'KTAP version 1'
check "the packages install" logged "apt install -y /mnt/*.deb"
check "DKMS built the module" in_guest "dkms status leddisplay | grep installed"
check "and passes over a kernel before 6.1" old_kernel_is_passed_over
in_guest "cp /mnt/yard.conf /etc/leddisplay/"
check "plugging the adapter in attaches it" plug
check "a dialout user writes to sysfs" user_writes 123.4 $TEXT
check "leddisplayctl doctor finds no fault" in_guest "leddisplayctl doctor"
check "and to the link by label" user_writes 56.7 $LINK
check "and with the tool" in_guest "runuser -u integrator -- sh -c '" \
	"leddisplayctl set scale expire_ms=2000 brightness=50% &&" \
	"printf \"123.4\\n123.5\\n\" | leddisplayctl feed scale'"
check "the display had the last line, and it expired" \
	await sh -c "grep -A 1 '\"123.5\"' $guest/shown | grep -e ------"
check "another user may not write to sysfs" is_denied visitor $TEXT
check "nor to the device" is_denied visitor $LINK
check "a restart returns once the display is there" \
	in_guest "systemctl restart leddisplay-attach@yard && test -e $TEXT"
check "the bus is closed to others" is_denied nobody /dev/leddisplay-bus0
check "unplugging ends the unit cleanly" unplug
check "plugging it in again attaches it" plug
check "the user writes again" user_writes 890.1 $TEXT
check "the packages are purged" logged "rm /etc/leddisplay/yard.conf && apt purge -y '*leddisplay*'"
check "nothing of them is left" nothing_is_left
unplug

check "make install works from a clone" \
	as_user "cd clone && MAKEFLAGS=-j2 sh -e /mnt/make-install && cd && mv clone moved"
in_guest "cp /mnt/yard.conf /etc/leddisplay/"
check "plugging the adapter in attaches it" plug
check "a dialout user writes to sysfs" user_writes 234.5 $TEXT
as_user "mv moved clone"
check "make selftests leaves a bus in use alone" refuses_selftests
unplug
check "make selftests passes" run_selftests
in_guest "grep -E 'Expected|^not ok|^[0-9]+ (skipped|passed)' /tmp/log | sed 's/^/# /'"
check "make uninstall works" \
	as_user "sudo rm /etc/leddisplay/yard.conf && cd clone && sh -e /mnt/make-uninstall"
check "nothing of it is left" nothing_is_left
finish
