#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The Python module's Fake, from the checkout. No guest is needed.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"
. "$vm/guest.sh"
. "$vm/remote.sh"

if [ "${1:-}" = --build ]; then
	need python3-pytest
	build_for_host leddisplayctl
	exit
fi

passes()
{
	PATH=$top/$out:$PATH PYTHONPATH=$top/tools/python PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 \
		-m pytest -q -W error -p no:cacheprovider "$top/selftests/python/$1" \
		>"$build/pytest.log" 2>&1 && status=0 || status=$?
	sed 's/^/# /' "$build/pytest.log"
	return "$status"
}

echo 'KTAP version 1'
check "Fake passes its pytest" passes test_fake.py
finish_without_guest
