#!/usr/bin/busybox sh
# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
#
# A guest's first process: set the system up, then run /job with these functions.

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

# Load the drivers that the serial devices ask for, as udev would.
coldplug()
{
	cat /sys/bus/serial/devices/*/modalias | while read -r alias; do
		modprobe "$alias"
	done
}

# await COMMAND...: wait up to a minute for it to succeed.
await()
{
	for _ in $(seq 300); do
		"$@" 2>/dev/null && return
		sleep 0.2
	done
	"$@"
}

# Run each line that the host sends; the other end is in remote.sh.
serve()
{
	stty -echo
	echo '@@done 0'
	while read -r line; do
		eval "$line" </dev/null
		printf '\n@@done %d\n' $?
	done
}

# Unload our modules, and print what judge.awk wants to know about the kernel.
examine_kernel()
{
	grep -o '^leddisplay[a-z_]*' /proc/modules | sort | while read -r module; do
		rmmod "$module" || echo "@@fault $module cannot be unloaded"
	done

	leaks=/sys/kernel/debug/kmemleak
	if [ -e $leaks ]; then
		# It reports what is five seconds old and has been lost for two scans.
		sleep 6
		echo scan >$leaks && echo scan >$leaks || echo "@@fault kmemleak has stopped"
		sed 's/^/@@leak /' $leaks
	fi
	if grep -qs 'debug_locks: *0' /proc/lockdep_stats; then
		echo "@@fault lockdep has stopped"
	fi
	dmesg | sed 's/^/@@kernel /'
	echo '@@end'
}

# run_suite COMMAND...
run_suite()
{
	dmesg -c | grep -E 'BUG:|WARNING:' | sed 's/^/@@kernel /'
	# Through a pipe, since the harness puts each test in a background process group.
	{
		"$@" </dev/null 2>&1
		echo "@@exit $?"
	} | cat
	examine_kernel
}

run_kunit()
{
	modprobe leddisplay-kunit || return
	dmesg | sed -n 's/^\[[ 0-9.]*\] //; /^KTAP version/,$p'
}

# shellcheck source=/dev/null
. /job
reboot -f
