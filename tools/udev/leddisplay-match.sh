#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Tell udev which file of /etc/leddisplay names the tty that it is handling,
# by its device node or by any of its links.

for file in /etc/leddisplay/*.conf; do
	[ -e "$file" ] || continue
	name=$(basename "$file" .conf)
	case $name in
	*[!A-Za-z0-9_.-]*)
		logger -t leddisplay "$file: name it with letters, digits, '_', '.' and '-' only"
		continue
		;;
	esac
	if ! port=$("@BINDIR@/leddisplayctl" attach --config "$file" --check 2>&1); then
		logger -t leddisplay -- "$port"
		continue
	fi

	for path in "$DEVNAME" ${DEVLINKS:-}; do
		[ "$path" = "$port" ] || continue
		echo "LEDDISPLAY_CONFIG=$name"
		exit 0
	done
done
