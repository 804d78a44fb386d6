# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# The results of a suite that is a script, on the host or in a guest.

tests=0

# check DESCRIPTION COMMAND...: one KTAP result.
check()
{
	description=$1
	shift
	tests=$((tests + 1))
	if "$@"; then
		echo "ok $tests $description"
	else
		echo "not ok $tests $description"
	fi
}
