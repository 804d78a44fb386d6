# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What the suite install-mqtt calls inside its machine, after mqtt-guest.sh.

bridge_log()
{
	journalctl -u leddisplay-mqtt -o cat
}

listen()
{
	systemd-run -u listener -E HOME -p "StandardOutput=append:$HEARD" -p Restart=always \
		mosquitto_sub -v -t "$ROOT/availability" -t "$ROOT/+/+" -t 'homeassistant/#'
}

# status FIELD: of the bridge's process.
status()
{
	awk -v field="$1:" '$1 == field { print $2 }' \
		"/proc/$(systemctl show -P MainPID leddisplay-mqtt)/status"
}

is_unprivileged()
{
	[ "$(status Uid)" -gt 0 ] && [ $((0x$(status CapBnd))) = 0 ] && [ "$(status Seccomp)" = 2 ] &&
		! runuser -u integrator cat /etc/leddisplay/mqtt/password
}

# may_open DEVICE: as a process of the unit.
may_open()
{
	# shellcheck disable=SC2016 # the inner shell expands them
	sh -c 'echo $$ >"$1/cgroup.procs" && : <"$2"' sh \
		/sys/fs/cgroup/system.slice/leddisplay-mqtt.service "$1"
}

has_no_announcement()
{
	mosquitto_pub -r -t homeassistant/marker -m 1 &&
		[ "$(retained 'homeassistant/#')" = homeassistant/marker ]
}
