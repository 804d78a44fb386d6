#!/usr/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# A guest's first process: set the system up, then run /job.

/usr/bin/busybox --install -s /usr/bin
export PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8
mkdir -p /dev /etc /proc /root /run /sys /tmp
chmod 1777 /tmp
ln -s /usr/bin/modprobe /usr/sbin/modprobe
printf '%s\n' root:x:0:0::/root:/bin/sh nobody:x:65534:65534::/:/bin/sh >/etc/passwd
printf '%s\n' root:x:0: dialout:x:20: nogroup:x:65534: >/etc/group
mount -t devtmpfs dev /dev
mkdir /dev/pts
ln -s /proc/self/fd /dev/fd
ln -s fd/0 /dev/stdin
ln -s fd/1 /dev/stdout
ln -s fd/2 /dev/stderr
mount -t devpts -o ptmxmode=666 devpts /dev/pts
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t debugfs debug /sys/kernel/debug
mount -t tracefs trace /sys/kernel/tracing

# shellcheck source=/dev/null
. /job
reboot -f
