#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# A systemd generator: have each bus behind an Ethernet converter start at boot.
# Every other bus is started by udev, when its port appears.

for file in /etc/leddisplay/*.conf; do
	name=$(basename "$file" .conf)
	case $name in
	*[!A-Za-z0-9_.-]*) continue ;;
	esac
	"@BINDIR@/leddisplayctl" attach --config "$file" --match tcp:// 2>/dev/null || continue

	unit=leddisplay-attach@$name.service
	mkdir -p "$1/multi-user.target.wants" "$1/$unit.d"
	ln -s "@UNITDIR@/leddisplay-attach@.service" "$1/multi-user.target.wants/$unit"
	# It then stops before the network does, so that the last dashes get through.
	printf '%s\n' '[Unit]' After=network.target >"$1/$unit.d/converter.conf"
done
