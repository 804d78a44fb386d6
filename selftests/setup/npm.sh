#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# npm.sh PACKAGE@VERSION...: print a folder node_modules that has those.
set -eu
vm=$(cd "${0%/*}/../vm" && pwd)
. "$vm/lib.sh"

prepare_modules()
{
	say FETCH "$*"
	quietly npm install --prefix "$PWD" --ignore-scripts --no-audit --no-fund "$@"
}

command -v npm >/dev/null || need npm
echo "$(cached "npm-$(echo "$@" | digest)" prepare_modules "$@")/node_modules"
