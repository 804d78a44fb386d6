# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# What the scripts of selftests/ share: progress, the cache, and Debian's
# packages. The script that sources it sets $vm to this folder.

: "${vm:?}"
top=$(cd "$vm/../.." && pwd)
setup=$top/selftests/setup
build=$top/build
# Where the programs are built, from $top. $SANITIZE asks for ASan and UBSan in them.
out=build${SANITIZE:+/sanitized}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/leddisplay
export build out setup
export LAST_RELEASE=e251bc8
PATH=$PATH:/usr/sbin:/sbin

say()
{
	printf '  %-7s %s\n' "$1" "$2" >&2
}

die()
{
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit 1
}

# digest: a short name for what is on standard input.
digest()
{
	sha256sum | cut -c1-12
}

# quietly COMMAND...: show its output only if it fails.
quietly()
{
	output=$("$@" 2>&1) && return
	printf '%s\n' "$output" | tail -n 40 >&2
	die "failed: $*"
}

# cached NAME COMMAND...: print the path of the cache's folder NAME, after
# running COMMAND in it if it is new. Checkouts share the cache, hence the lock.
# The stamp comes last, so that an interrupted run is started over.
cached()
(
	set -e
	entry=$cache/$1
	shift
	if [ ! -e "$entry/.complete" ]; then
		mkdir -p "$cache"
		exec 9>"$entry.lock"
		if ! flock -n 9; then
			say WAIT "another run is preparing $entry"
			flock 9
		fi
	fi
	if [ ! -e "$entry/.complete" ]; then
		rm -rf "$entry"
		mkdir "$entry"
		cd "$entry"
		"$@" >&2
		touch "$entry/.complete"
	fi
	echo "$entry"
)

as_root()
{
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

# need PACKAGE...: install those that this machine lacks.
need()
{
	if [ ! -e /etc/debian_version ]; then
		[ -n "${PACKAGES_INSTALLED:-}" ] && return
		die "this is not Debian. Install your system's equivalents of
	$*
and run again with PACKAGES_INSTALLED=1."
	fi

	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
	missing=
	for package; do
		echo "$installed" | grep -qxF "installed $package" || missing="$missing $package"
	done
	[ -n "$missing" ] || return 0

	say INSTALL "${missing# }"
	# A broken third-party source must not stop us; the next step tells if it matters.
	as_root apt-get -qq update >&2 || true
	# shellcheck disable=SC2086 # a list of words
	quietly as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends $missing
}

own_release()
{
	sed -n 's/^VERSION_CODENAME=//p' /etc/os-release
}

# The Debian release whose C library goes with this machine's cross compilers.
host_suite()
{
	echo "${DEBIAN_SUITE:-$(own_release)}"
}

# mirror LABEL: where this machine's apt gets the archive with that label.
mirror()
{
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | head -n 1
}

# debian_sources SUITE: the lines of a sources.list.
debian_sources()
{
	key='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	main=${DEBIAN_MIRROR:-$(mirror Debian)}
	security=${DEBIAN_SECURITY_MIRROR:-$(mirror Debian-Security)}
	[ -n "$main" ] ||
		die "apt knows no Debian mirror: run 'apt-get update', or set DEBIAN_MIRROR"

	echo "deb $key $main ${1%-backports} main"
	case $1 in
	*-backports) echo "deb $key $main $1 main" ;;
	*) [ -z "$security" ] || echo "deb $key $security $1-security main" ;;
	esac
}

# use_archive SUITE ARCH: point apt-get and apt-cache at package lists of our
# own, so that the machine needs neither that release nor that architecture.
use_archive()
{
	state=$cache/apt/$1-$2
	export APT_CONFIG="$state/apt.conf"
	# Exact versions leave the archive, so the lists are good for a day.
	[ -z "$(find "$state/updated" -mtime 0 2>/dev/null)" ] || return 0

	say APT "package lists of Debian $1 for $2"
	mkdir -p "$state/lists/partial" "$state/archives/partial" "$state/empty"
	(
		flock 8
		unset APT_CONFIG
		debian_sources "$1" >"$state/sources.list"
		: >"$state/status"
		cat >"$state/apt.conf" <<-END
			APT::Architecture "$2";
			APT::Architectures { "$2"; };
			APT::Sandbox::User "$(id -un)";
			Acquire::Languages "none";
			Acquire::Retries "3";
			Dir::Cache "$state";
			Dir::Etc::SourceList "$state/sources.list";
			Dir::Etc::SourceParts "$state/empty";
			Dir::Etc::PreferencesParts "$state/empty";
			Dir::State::Lists "$state/lists";
			Dir::State::status "$state/status";
		END
		export APT_CONFIG="$state/apt.conf"
		quietly apt-get update --error-on=any
		touch "$state/updated"
	) 8>"$state/lock"
}

# dependency PACKAGE PATTERN: the first dependency of its newest version that matches.
dependency()
{
	apt-cache depends "$1" | sed -n 's/^ *|\{0,1\}Depends: //p' | grep -m 1 -e "$2" ||
		die "$1 depends on nothing like $2"
}

# unpack PACKAGE...: download them and unpack them in the current folder.
unpack()
{
	say FETCH "$*"
	quietly apt-get download "$@"
	for deb in ./*.deb; do
		dpkg-deb -x "$deb" .
		rm "$deb"
	done
}

# unpack_root PACKAGE...: the same with all that they need, and with /usr merged. Nothing is
# configured, so this takes neither root nor an emulator.
unpack_root()
{
	mkdir -p usr/bin usr/sbin usr/lib
	# shellcheck disable=SC2046 # a list of words
	unpack $(apt-get -s --no-install-recommends install "$@" | awk '/^Inst/ { print $2 }')
	for folder in bin sbin lib; do
		[ ! -d $folder ] || cp -a --remove-destination $folder usr
		rm -rf $folder
		ln -s usr/$folder .
	done
	rm -rf usr/share usr/lib/*/gconv usr/lib/*/perl* usr/lib/udev/hwdb.d
}

prepare_dt_schema()
{
	use_archive trixie-backports "$(dpkg --print-architecture)"
	unpack dt-schema
}

# Trixie has it only in its backports, which are not ours to add to the machine.
need_dt_schema()
{
	if [ "$(own_release)" != trixie ]; then
		need dt-schema
		return
	fi

	need python3-jsonschema python3-libfdt python3-rfc3987 python3-ruamel.yaml
	unpacked=$(cached dt-schema-trixie prepare_dt_schema)
	export PATH="$unpacked/usr/bin:$PATH" PYTHONPATH="$unpacked/usr/lib/python3/dist-packages"
}

# script_of SUITE: its path, if it is a script.
script_of()
{
	find "$top/selftests" -name "$1_test.sh" | grep .
}

# Add up lines of "PASSED FAILED [SKIPPED]" into the closing line, and fail if any test did.
sum_tallies()
{
	awk '{ passed += $1; failed += $2; skipped += $3 }
		END {
			if (skipped)
				print skipped " skipped"
			print passed + 0 " passed, " failed + 0 " failed"
			exit failed || !passed
		}'
}
