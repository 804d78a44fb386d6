# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What ASan and UBSan find fails a suite, also in a program whose end no test looks at.
# This runs on the host and in a guest.

# watch_sanitizers FOLDER [ASAN_OPTIONS]
watch_sanitizers()
{
	reports=$1
	rm -rf "$reports"
	mkdir -p "$reports"
	# Some tests run a program as another user.
	chmod 1777 "$reports"
	export ASAN_OPTIONS="log_path=$reports/asan:${2:-}" \
		UBSAN_OPTIONS="log_path=$reports/ubsan:print_stacktrace=1"
}

report_sanitizers()
{
	for report in "$reports"/*; do
		[ -e "$report" ] || continue
		head -n 60 "$report" | sed 's/^/# /'
		echo "@@fault a sanitizer has found a fault"
	done
}
