#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Print the folder of a small arm64 root with Debian's own udev and systemd, which
# runs /job on the console once it has booted.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"

PACKAGES='systemd udev kmod bsdutils coreutils dash findutils grep sed util-linux
	~n^libevent-core ~n^libevent-extra libgmp10 libjson-c5 libmodbus5'

add_users()
{
	printf '%s\n' root:x:0:0::/root:/bin/sh integrator:x:1000:20::/:/bin/sh >etc/passwd
	printf '%s\n' root:x:0: tty:x:5: dialout:x:20: >etc/group
}

add_job()
{
	cat >etc/systemd/system/job.service <<-'END'
		[Unit]
		After=basic.target
		[Service]
		ExecStart=/bin/sh /job
		StandardInput=tty
	END
	mkdir -p etc/systemd/system/multi-user.target.wants
	ln -s ../job.service etc/systemd/system/multi-user.target.wants
	# The console is the job's alone.
	ln -s /dev/null etc/systemd/system/getty.target
	echo ShowStatus=no >>etc/systemd/system.conf
	ln -s lib/systemd/systemd init
	echo 0123456789abcdef0123456789abcdef >etc/machine-id
	echo ID=debian >etc/os-release
}

prepare_root()
{
	use_archive "$(host_suite)" arm64
	mkdir root
	cd root
	# shellcheck disable=SC2086 # a list of words
	unpack_root $PACKAGES
	mkdir -p dev proc root run sys tmp
	add_users
	add_job
}

echo "$(cached "systemd-$(host_suite)-$(digest <"$setup/systemd-root.sh")" prepare_root)/root"
