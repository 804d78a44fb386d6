#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# In a Debian machine: the manual's page on Prometheus, with the real node_exporter and promtool.
# Also the report, with no driver loaded and with a USB adapter.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"
. "$vm/debian.sh"

# As install-feed has them, so that the two share a machine.
PACKAGES='dkms linux-headers-amd64 openocd python3'
FOLDER=/var/lib/prometheus/node-exporter
TIMER=leddisplay-metrics.timer
FIRST='leddisplay_display_health{address="1",bus="bus0",health='

if [ "${1:-}" = --build ]; then
	# shellcheck disable=SC2086 # a list of words
	build_for_debian $PACKAGES
	build_packages
	exit
fi

# scenario NAME HEALTHY DISPLAYS TIMESTAMPS [LABELS]: what fires after five minutes of those.
scenario()
{
	cat <<-END
		- name: $1
		  input_series:
		  - { series: 'leddisplay_display_health{label="a",health="offline"}', values: '$2' }
		  - { series: leddisplay_displays, values: '$3' }
		  - { series: leddisplay_collected_timestamp_seconds, values: '$4' }
		  interval: 15s
		  alert_rule_test:
		  - { eval_time: 5m, alertname: LedDisplayInTrouble, exp_alerts: [ ${5:+exp_labels: $5} ] }
	END
}

write_files()
{
	example prometheus.md metrics-publish >publish.sh
	example prometheus.md metrics-print >print.sh
	example prometheus.md metrics-rule >leddisplay.yml
	example prometheus.md metrics-check >check.sh
	{
		printf '%s\n' 'rule_files: [ leddisplay.yml ]' tests:
		scenario healthy 0x20 2x20 0+15x20
		scenario offline 1x20 2x20 0+15x20 '{ label: a }'
		scenario unplugged 0x20 1x20 0+15x20 '{}'
		scenario 'an old file' 0x20 2x20 0x20 '{}'
		scenario 'no file' _x20 _x20 _x20 '{}'
	} >scenarios.yml
	cat >yard.conf <<-END
		port = $DISPLAY_PORT
		baud = 19200
		format = 8E1
		response-timeout-ms = 2000
		display = ldn-m1 1 digits=6 label=gate
		display = ldn-m1 2 digits=6 label=gate
		display = ldn-m1 3 digits=6 label="ż 'a' \\"
	END
	cat >scrape.py <<-'END'
		import sys
		import urllib.request

		page = "http://127.0.0.1:9100/metrics?collect[]=textfile"
		sys.stdout.buffer.write(urllib.request.urlopen(page).read())
	END
	cp "$build"/deb/*.deb .
	# Its unit has the module loaded at boot.
	rm leddisplay-mqtt*.deb
}

# serves LINE: before long node_exporter does, with no complaint about a file.
serves()
{
	logged "is_served() { python3 /mnt/scrape.py >/tmp/served && grep -xF '$1' /tmp/served; };" \
		"await is_served && grep -x 'node_textfile_scrape_error 0' /tmp/served ||" \
		"{ journalctl -n 20 -u 'leddisplay-*'; false; }"
}

# reports TEXT...: and not the adapter's serial number, a label or the file's name.
reports()
{
	logged "leddisplayctl report --seconds 3 >/tmp/report" || return
	for text; do
		logged "grep -F -e '$text' /tmp/report || { cat /tmp/report; false; }" || return
	done
	logged "! grep -E 'LED1|gate|yard' /tmp/report"
}

# shellcheck disable=SC2086 # a list of words
new_debian install-metrics $PACKAGES
(cd "${guest:?}/files" && write_files)

echo 'KTAP version 1'
check "the packages install" before_boot root 'apt update; apt install /mnt/*.deb
	apt install --no-install-recommends prometheus; systemctl disable prometheus
	command -v promtool || apt install promtool'
check "the timer is not enabled" before_boot root "[ \$(systemctl is-enabled $TIMER) = disabled ]"
check "promtool checks the rule" before_boot integrator 'cd /mnt; sh -e check.sh'
check "it fires for each trouble, an old file too, and not without" \
	before_boot integrator 'cd /mnt; promtool test rules scenarios.yml'
check "recipe: node_exporter" before_boot integrator 'head -n 1 /mnt/publish.sh | sh -e'
before_boot root 'cp /mnt/yard.conf /etc/leddisplay/'
start_simulator 'ldn-m1 1 digits=6' 'ldn-m1 2 digits=6'
# shellcheck disable=SC2119 # it needs no option
start_debian

check "the report with no driver" reports 'system: module-not-loaded' 'module in DKMS: ' \
	'display: ldn-m1 3 digits=6'
check "recipe: the timer" logged "sed 1d /mnt/publish.sh | runuser -u integrator -- sh -e"
check "with no driver there are no displays" serves 'leddisplay_displays 0'

plug_adapter
in_guest "await test -e /dev/leddisplay2"
in_guest "leddisplayctl set 0 text=12.5; leddisplayctl set 2 text=1 2>/dev/null" || true
check "node_exporter serves a display's health" serves "$FIRST\"ok\",label=\"gate\"} 1"
check "and those of a shared label and an odd one" serves 'leddisplay_displays 3'
check "promtool checks what any user can print" \
	logged "runuser -u visitor -- sh -e /mnt/print.sh >/tmp/printed &&" \
	"grep 'health=\"offline\"} 1' /tmp/printed && promtool check metrics </tmp/printed"
check "the report with an adapter" reports 'usb: 0403:6001' 'driver: ftdi_sio' \
	'display 2: no-replies' 'tx   bus0: 01 10 '

unplug_adapter
check "an unplugged adapter's displays go" serves 'leddisplay_displays 0'

in_guest "systemctl stop $TIMER leddisplay-metrics.service; cp $FOLDER/leddisplay.prom /tmp/last"
check "a run that fails leaves the last file whole" \
	logged "mount --bind /bin/false /usr/bin/leddisplayctl; ! systemctl start leddisplay-metrics &&" \
	"umount /usr/bin/leddisplayctl && cmp /tmp/last $FOLDER/leddisplay.prom"
check "the next starts afresh" \
	logged "echo half >$FOLDER/leddisplay.new; systemctl start leddisplay-metrics $TIMER &&" \
	"promtool check metrics <$FOLDER/leddisplay.prom"
check "removing the package stops the timer, and takes the file away" \
	logged "dpkg --force-depends --remove leddisplay-tools && ! systemctl is-active $TIMER &&" \
	"test ! -e $FOLDER/leddisplay.prom"
finish
