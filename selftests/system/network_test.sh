#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The gateway on the real driver in a guest, and on the host clients that we did not write, with
# Chromium among them. The guest's ports are reached only from the host's loopback.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/virt.sh"
. "$vm/remote.sh"
. "$vm/manual.sh"
. "$vm/network.sh"

# Unpacked, since installing them would start them on this machine.
prepare_servers()
{
	unpack nginx prometheus
	cp usr/sbin/nginx usr/bin/prometheus .
	rm -r usr
}

use_kernel 6.12-arm64
if [ "${1:-}" = --build ]; then
	need chromium chromium-driver curl fonts-dejavu-core libpcre2-8-0 mbpoll openssl \
		python3-pymodbus python3-pytest python3-selenium python3-serial-asyncio
	build_modules module
	build_programs tools
fi
servers=$(cached "servers-$(own_release)" prepare_servers)
NODE_MODULES=$("$setup/npm.sh" axe-core@4.10.2 node-red@4.0.9)
[ "${1:-}" != --build ] || exit 0

STOCK_MODULES="$STOCK_MODULES virtio_mmio virtio_net"
new_guest network
add_modules "$build/$kernel/drivers/leddisplay/leddisplay.ko"
add_sudo
example gateway.md gateway-token >"${root:?}/token.sh"
example gateway.md gateway-config | sed "s|192\\.0\\.2\\.[0-9/]*|$HOST_ADDRESS|" >"$root/config"
{
	driver_job
	echo 'modprobe -a virtio_mmio virtio_net'
	network_job
	cat "$top/selftests/clients/guest.sh"
	echo serve
} | pack_guest

EXAMPLES=${guest:?}/examples
mkdir "$EXAMPLES"
example gateway.md gateway-nginx >"$EXAMPLES/gateway-nginx"
example plc.md plc-probe >"$EXAMPLES/plc-probe"
example plc.md plc-write >"$EXAMPLES/plc-write"
example plc.md plc-health >"$EXAMPLES/plc-health"
example http.md http-write >"$EXAMPLES/http-write"
example http.md http-read >"$EXAMPLES/http-read"
example http.md http-events >"$EXAMPLES/http-events"

HTTP_PORT=$(free_port 20000-24999)
MODBUS_PORT=$(free_port 25000-29999)
start_guest boot_virt -device virtio-net-device,netdev=host \
	-netdev "$(forwarding "$HTTP_PORT:8080" "$MODBUS_PORT:502")"

# The tests take the guest's console over meanwhile.
export EXAMPLES HTTP_PORT MODBUS_PORT NODE_MODULES SCREENSHOTS="$guest"
# shellcheck disable=SC2086 # a list of words
PATH=$servers:$PATH PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 -m pytest -q -rA --tb=short \
	--show-capture=no -p no:cacheprovider ${ARGS:-} "$top/selftests/clients" >"$guest/log" 2>&1 &&
	status=0 || status=$?

echo 'KTAP version 1'
[ "$status" = 0 ] || sed 's/^/# /' "$guest/log"
grep -E '^(PASSED|FAILED|ERROR|SKIPPED) ' "$guest/log" >"$guest/verdicts" || true
while read -r verdict name _; do
	check "${name##*/}" test "$verdict" = PASSED
done <"$guest/verdicts"
check "pytest has run to its end" test "$status" = 0
in_guest clear_stage
finish
