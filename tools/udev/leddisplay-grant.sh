#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
#
# leddisplay-grant FOLDER: let the dialout group write a display's sysfs files.
# udev's own GROUP and MODE reach only the device node.

exec find "$1" -name power -prune -o -type f -perm -u+w ! -name uevent \
	-exec chgrp dialout {} + -exec chmod g+w {} +
