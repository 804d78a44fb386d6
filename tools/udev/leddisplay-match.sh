#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Tell udev which file of /etc/leddisplay names the tty that it is handling, by its
# device node or by any of its links, or the UART of the bus that it is handling.
# A file that cannot be parsed is logged here; any other mistake, by the file's unit.

ANOTHER_PORT=5

set --
for path in "$DEVNAME" ${DEVLINKS:-}; do
	set -- "$@" --match "$path"
done

for file in /etc/leddisplay/*.conf; do
	[ -e "$file" ] || continue
	name=$(basename "$file" .conf)
	case $name in
	*[!A-Za-z0-9_.-]*)
		logger -t leddisplay "$file: name it with letters, digits, '_', '.' and '-' only"
		continue
		;;
	esac

	error=$("@BINDIR@/leddisplayctl" attach --config "$file" "$@" 2>&1)
	case $? in
	0) echo "LEDDISPLAY_CONFIG=$name" && exit 0 ;;
	"$ANOTHER_PORT") ;;
	*) logger -t leddisplay -- "$error" ;;
	esac
done
