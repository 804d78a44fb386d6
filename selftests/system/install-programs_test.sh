#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine with the packages and no checkout: the programs of the manual, in C and
# Python.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

# As install-feed has them, so that the two share a machine.
PACKAGES='dkms linux-headers-amd64 openocd python3'
DISPLAY='ldn-modbus 1 value-type=str5 digits=6'
LIBRARY=/usr/lib/x86_64-linux-gnu/libleddisplay.so.1

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	build_packages
	exit
fi

write_files()
{
	rm -r leddisplay.git
	cp "$build"/deb/*.deb .
	# Its unit has the module loaded at boot.
	rm leddisplay-mqtt*.deb
	mkdir work
	cd work
	cp "$top/selftests/python/test_fake.py" .
	example programming.md python-first >first.py
	example programming.md python-errors >errors.py
	example programming.md python-refusal >errors.txt
	example programming.md python-test >test_yard.py
	example programming.md python-pytest >test.sh
	example programming.md c-source >weigh.c
	example programming.md c-build >weigh.sh
	printf '%s\n' "port = $DISPLAY_PORT" 'format = 8E1' 'response-timeout-ms = 2000' \
		"display = $DISPLAY label=yard" >yard.conf
}

# as USER LINE: in that user's copy of the files.
as()
{
	logged "runuser -l $1 -c 'cd work && $2'"
}

# lights TEXT LINE: a member of dialout runs it, and the simulator shows that.
lights()
{
	as integrator "$2" && patiently shows "$1"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-programs $PACKAGES
(cd "${guest:?}/files" && write_files)

echo 'KTAP version 1'
check "the packages install" before_boot root \
	'apt update; apt install --no-install-recommends /mnt/*.deb g++ mypy pkgconf python3-pytest
	cp /mnt/work/yard.conf /etc/leddisplay/'
for user in integrator visitor; do
	before_boot $user 'cp -r /mnt/work .'
done
# shellcheck disable=SC2016 # the machine's shell expands them
check "the packages' examples build" before_boot integrator 'cd work
	cc -Wall -Werror -o show-weight /usr/share/doc/leddisplay-dev/examples/show-weight.c
	cc -Wall -Werror -o show-text /usr/share/doc/libleddisplay-dev/examples/show-text.c \
		$(pkg-config --cflags --libs libleddisplay)'
# shellcheck disable=SC2016 # likewise
check "the header serves C99 and C++, beside the kernel's" before_boot integrator 'cd work
	cc -std=c99 -pedantic -Wall -Wextra -Werror -include linux/leddisplay.h -c weigh.c
	c++ -Wall -Wextra -Werror -o weigh++ weigh.c $(pkg-config --cflags --libs libleddisplay)'
check "a program asks for the soname and the symbols' version" before_boot integrator \
	"ldd work/show-text | grep -F ${LIBRARY#/usr}
	objdump -T work/show-text | grep 'LEDDISPLAY_1.*leddisplay_open'"
check "mypy passes the manual's programs, and finds a float" before_boot visitor \
	"cd work; mypy --strict first.py errors.py
	sed 's/\"12.5\"/12.5/' first.py >float.py; mypy float.py | grep 'incompatible type \"float\"'"

start_simulator "$DISPLAY"
# shellcheck disable=SC2119 # it needs no arguments here
start_debian

check "the manual's test passes for a user with no rights" as visitor 'sh -e test.sh'
check "and so do those of Fake" as visitor 'python3 -m pytest -q --tb=short test_fake.py'
check "with no module loaded" in_guest "test ! -e /sys/module/leddisplay"

plug_adapter
in_guest "await test -e /dev/leddisplay/by-label/yard && udevadm settle"
check "the manual's Python shows a weight" lights '"12.5" kg stable' 'python3 first.py'
check "and takes off one that is refused" lights '"------"' 'python3 errors.py | diff - errors.txt'
check "the manual's C builds and shows a weight" lights '"37.5" kg stable' 'sh -e weigh.sh'
check "so does the library's example" lights '"40" t net' './show-text yard 40 "t net"'
check "and the ioctls' example" lights '"41" kg' './show-weight /dev/leddisplay0 41 kg'
check "another user is told what to do" \
	as visitor 'python3 first.py 2>&1 | grep "PermissionError.*join the dialout group"'
in_guest "systemctl stop leddisplay-attach@yard"
finish
