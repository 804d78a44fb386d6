# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The host's loopback reaches some ports of a guest, and the guest reaches nothing.

# As the guest sees the host.
HOST_ADDRESS=10.0.2.2

# free_port FIRST-LAST: one of those that nothing uses.
free_port()
{
	shuf -i "$1" | while read -r number; do
		grep -qis ":$(printf %04X "$number") " /proc/net/tcp /proc/net/tcp6 && continue
		echo "$number"
		break
	done
}

# forwarding HOST_PORT:GUEST_PORT...: the value of QEMU's -netdev.
forwarding()
{
	printf user,id=host,restrict=on
	for ports; do
		printf ,hostfwd=tcp:127.0.0.1:%s-:%s "${ports%:*}" "${ports#*:}"
	done
}

# For a job, once it has loaded the drivers of its card.
network_job()
{
	cat <<-END
		card() { ls /sys/class/net | grep -vx lo; }
		await card >/dev/null && ip link set "\$(card)" up &&
			ip address add ${HOST_ADDRESS%.*}.15/24 dev "\$(card)"
	END
}
