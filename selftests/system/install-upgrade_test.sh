#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A site that was set up with the last release's packages is upgraded, and boots with its
# weight on the display. $LEDDISPLAY_RELEASED is the commit of another release to start from.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

RELEASED=${LEDDISPLAY_RELEASED:-e251bc8}
DISPLAY='ldn-modbus 1 value-type=str5'
PACKAGES='build-essential debhelper device-tree-compiler dh-dkms dh-python dkms libjson-c-dev
	libmodbus-dev libmosquitto-dev libudev-dev linux-headers-amd64 pkgconf python3'

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	exit
fi

# install_from COMMIT
install_from()
{
	before_boot integrator "git clone leddisplay $1/source; cd $1/source; git checkout $1;
		dpkg-buildpackage -b -us -uc; sudo apt install ../*.deb"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-upgrade $PACKAGES
mkdir "${guest:?}/files/etc"
cat >"$guest/files/etc/yard.conf" <<-END
	port = $DISPLAY_PORT
	format = 8E1
	response-timeout-ms = 2000
	display = $DISPLAY label=yard
END
echo "OPTIONS=--scale toledo --baud 9600 --format 7E1 --input $SCALE_PORT" \
	>"$guest/files/etc/yard.feed"
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")

echo 'KTAP version 1'
clone_before_boot
check "the released packages install on $(host_suite)" install_from "$RELEASED"
check "the site is set up" before_boot root \
	'cp /mnt/etc/* /etc/leddisplay/; systemctl enable leddisplay-feed@yard'
check "the new packages install over them" install_from "$(git -C "$top" rev-parse HEAD)"
check "the site's files are as they were" before_boot root 'diff -r /mnt/etc /etc/leddisplay'

start_simulator "$DISPLAY"
start_scale
start_debian -chardev "serial,id=scale,path=$guest/scale"
weigh 12340
plug_adapter
plug_scale
check "the unit is still enabled, and shows the weight" patiently shows '"12340" kg stable'
check "the module is the new one, and the only one" \
	in_guest "dkms status leddisplay | cut -d, -f1 | xargs | grep -x leddisplay/$version"
check "and so is the tool" in_guest "leddisplayctl --version | grep -F $version"
in_guest "systemctl stop leddisplay-feed@yard leddisplay-attach@yard"
finish
