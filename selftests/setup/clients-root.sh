#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Print a folder with Debian's Python, pytest and mosquitto for arm64, to add to a guest's root.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"

prepare_root()
{
	use_archive "$(own_release)" arm64
	unpack_root mosquitto mosquitto-clients python3-pytest
	# Each guest would otherwise compile what it imports.
	quietly /usr/bin/python3 -m compileall -q -j 0 usr/lib/python3*
}

need python3
echo "$(cached "clients-$(own_release)-$(digest <"$0")" prepare_root)/usr"
