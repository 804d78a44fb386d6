# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What a job can call inside a guest.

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
	# The newline ends whatever probing the UART has left on the console.
	printf '\n@@done 0\n'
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
	# On arm64 the search for leaks takes seconds at each exit, however small the program.
	watch_sanitizers /run/sanitizers detect_leaks=0:quarantine_size_mb=1
	# Through a pipe, since the harness puts each test in a background process group.
	{
		"$@" </dev/null 2>&1
		echo "@@exit $?"
	} | cat
	report_sanitizers
	examine_kernel
}

# run_programs ARGUMENTS PROGRAM...: fails if any does.
run_programs()
{
	arguments=$1 status=0
	shift
	for program; do
		# shellcheck disable=SC2086 # a list of words
		"$program" $arguments || status=$?
	done
	return $status
}

run_kunit()
{
	modprobe leddisplay-kunit || return
	dmesg | sed -n 's/^\[[ 0-9.]*\] //; /^KTAP version/,$p'
}
